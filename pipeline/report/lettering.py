"""The width of a figure's text, from the fonts that Matplotlib carries."""

import re
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

_NARROWER = 0.9  # Helvetica, against DejaVu Sans


def helvetica_width(text: str, size: float) -> float:
    """For a plot. Arial and Liberation Sans share its widths. Beyond ASCII it is an estimate."""
    known = _helvetica_ems()
    return size * sum(known.get(one) or _NARROWER * _dejavu_ems(one) for one in text.replace("−", "+"))


def dejavu_width(text: str, size: float) -> float:
    """For a schematic; and at most for a plot, where it stands in if a machine has none of those fonts."""
    return size * sum(map(_dejavu_ems, text))


def _font_file(*path: str) -> Path:
    return Path(matplotlib.get_data_path(), "fonts", *path)


@cache
def _helvetica_ems() -> dict[str, float]:
    metrics = _font_file("pdfcorefonts", "Helvetica.afm").read_text("latin-1")
    widths = {chr(int(code)): int(width) / 1000 for code, width in re.findall(r"^C (\d+) ; WX (\d+)", metrics, re.M)}
    return {character: width for character, width in widths.items() if character.isascii()}


@cache
def _dejavu_ems(character: str) -> float:
    """A character that DejaVu Sans lacks comes from another font, and is given a full em."""
    font = _dejavu()
    return font.load_char(ord(character)).linearHoriAdvance / 2**16 if font.get_char_index(ord(character)) else 1.0


@cache
def _dejavu() -> FT2Font:
    font = FT2Font(str(_font_file("ttf", "DejaVuSans.ttf")))
    font.set_size(1, 72)
    return font
