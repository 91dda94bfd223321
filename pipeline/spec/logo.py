"""A logo file → `Logo`, once it is known to be the image that its name claims."""

import io
import warnings
from pathlib import PurePath
from xml.etree import ElementTree

from .model import Logo
from .problems import quoted, refused

_FORMATS = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".svg": "SVG"}
_MAX_PIXELS = 25_000_000


def read_logo(content: bytes, name: str) -> Logo:
    claimed = _FORMATS.get(PurePath(name).suffix.lower())
    if not claimed:
        raise refused(f"{quoted(name)} is not a kind of image that is supported.", "Use a .png, .jpg or .svg file.")
    if not (_is_svg(content) if claimed == "SVG" else _is_raster(content, claimed)):
        raise refused(f"{quoted(name)} is not a valid {claimed} image.", "Export it again, or correct its extension.")
    return Logo("image/svg+xml" if claimed == "SVG" else f"image/{claimed.lower()}", content)


def _is_raster(content: bytes, claimed: str) -> bool:
    from PIL import Image, ImageFile

    # WeasyPrint turns this on for the whole process when it is imported.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=[claimed]) as image:
            if image.width * image.height > _MAX_PIXELS:
                raise Image.DecompressionBombError
            image.load()
    except Image.DecompressionBombError:
        raise refused(f"The image is above the limit of {_MAX_PIXELS:,} pixels.", "Scale it down.") from None
    except (OSError, SyntaxError, ValueError):
        return False
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
    return True


def _is_svg(content: bytes) -> bool:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        return False
    for element in root.iter():
        links = (value for name, value in element.items() if name.endswith("href"))
        if not element.tag.endswith("}a") and any(not link.startswith(("#", "data:")) for link in links):
            raise refused("The SVG refers to another file, and a report fetches nothing.", "Embed that file in it.")
    return root.tag == "{http://www.w3.org/2000/svg}svg"
