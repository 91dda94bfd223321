"""The one place that reads files: size limits, encodings, and the record of what was read."""

import codecs
import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

from .problems import closest, quoted, refused

MAX_YAML_BYTES = 256 * 1024
MAX_DATA_BYTES = 4 * 1024 * 1024
YAML_SUFFIXES = (".yaml", ".yml")
DRAWING_SUFFIXES = (".asc", ".kicad_sch")  # often named where their netlist is meant
SPICE_SUFFIXES = (".cir", ".net", ".sp", ".spi", ".spice", ".ckt", ".sub", ".lib", ".mod")
_LONGEST_NAME = 200  # in a message
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    name = repr(str(path)[-_LONGEST_NAME:])
    try:
        if path.exists() and not path.is_file():  # reading a pipe or a device might never end
            raise refused(f"{name} is a folder or a device, not a file.", "Name a file.")
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except FileNotFoundError:
        raise refused(f"There is no file {name}.", _finding(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise refused(f"{name} cannot be read: {cause}.", "Check its name and its permissions.") from None
    if len(content) > limit:
        raise refused(f"{name} is larger than the limit of {limit // 1024} KiB.", "Make it smaller.")
    return content


def _finding(absent: Path) -> str:
    """The remedy: a file of the same kind with nearly that name. A name with no suffix is taken for a spec's."""
    suffixes = (absent.suffix.lower(),) if absent.suffix else YAML_SUFFIXES
    alike = {}
    with suppress(OSError):
        alike = {each.stem: each.name for each in sorted(absent.parent.iterdir()) if each.suffix.lower() in suffixes}
    meant = closest(absent.stem, alike)
    if meant is None or alike[meant] == absent.name:  # a link that leads nowhere
        return "Check its name and its folder."
    return f"Did you mean {alike[meant]!r}?"


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if 0 in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return None


def _decode_narrow(content: bytes) -> str:
    """UTF-8, with Windows-1252 for the bytes that are not, so that one stray é does not garble every Ω."""
    text = content.decode("utf-8", "surrogateescape")
    return re.sub("[\udc80-\udcff]+", lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"), text)


def decode(content: bytes, path: Path) -> str:
    """The text of a file, with LF line ends."""
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _decode_narrow(content)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise refused(f"{quoted(path.name)} is not text in a known encoding.", "Save it as UTF-8 text.", str(path), 1)
    # Ctrl-Z ends the files of some instruments.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


class Files:
    """Reads the files of one spec, and remembers them for its `Origin`."""

    def __init__(self) -> None:
        self._paths: dict[Path, None] = {}
        self._hash = hashlib.sha256()

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple(self._paths)

    @property
    def digest(self) -> str:
        return self._hash.hexdigest()

    def count(self, content: bytes) -> None:
        """Adds `content` to the digest."""
        self._hash.update(hashlib.sha256(content).digest())

    def uncounted(self, path: Path, limit: int) -> bytes:
        """The bytes of a file whose reader will itself `count` what it makes of them."""
        content = read_bytes(path, limit)
        self._paths[path] = None
        return content

    def binary(self, path: Path) -> bytes:
        content = self.uncounted(path, MAX_DATA_BYTES)
        # A text file that git has checked out with CRLF is still the same file.
        self.count(content.replace(b"\r\n", b"\n"))
        return content

    def text(self, path: Path, limit: int) -> str:
        text = decode(self.uncounted(path, limit), path)
        self.count(text.encode())
        return text


def beside(file: str | None, name: str) -> Path:
    """The path of `name` as written in `file`. Backslashes separate folders on every system."""
    path = Path(file or "").parent / name.replace("\\", "/")
    short = Path(os.path.normpath(path))
    # Dropping "folder/.." is wrong where the folder is a link.
    return short if "\0" in name or os.path.realpath(short) == os.path.realpath(path) else path


def lock_path(spec: Path) -> Path:
    return spec.with_suffix(".lock")


def stem_of(spec: Path | None) -> str:
    """What a spec's outputs are named after. Windows allows no dot or space at the end of a name."""
    return (spec.stem.strip(". ") if spec else "") or "filter"
