"""TeX → one SVG path in the STIX fonts, through matplotlib's mathtext, so that no reader needs a font."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParamsDefault
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from ..arrays import Array
from .outlines import Outline, outline

_TYPESETTER = TextToPath()
_UNITS_PER_EM = 500
_TO_UNITS = np.array([1, -1]) * _UNITS_PER_EM / TextToPath.FONT_SCALE  # SVG's y runs down
_SIZE = 1.13  # in ems of the text around it, since STIX is small for its size
_PADDING = np.array([2, 120])  # at the sides; and above and below, which keeps wrapped lines apart
# The user's matplotlibrc must not change the report.
_DEFAULTS: Any = {key: rcParamsDefault[key] for key in rcParamsDefault if key.startswith(("font.", "mathtext."))}
_glyph_paths: dict[str, Any] = {}  # vertices and codes, by name
_MOST_KEPT = 2048
typeset: dict[str, str] = {}  # by TeX. Not an `lru_cache`, since it also takes in what another process has set.


def math_svg(tex: str) -> str:
    """An inline `<svg>` that sits on the baseline of the text, and scales with it."""
    if tex not in typeset:
        keep({tex: _drawn(tex)})
    return typeset[tex]


def keep(pictures: dict[str, str]) -> None:
    if len(typeset) > _MOST_KEPT:
        typeset.clear()
    typeset.update(pictures)


def _drawn(tex: str) -> str:
    shapes = _shapes(tex)
    corners = np.vstack([origin + shape.box for origin, shape in shapes])
    (left, top), (right, bottom) = corners.min(axis=0) - _PADDING, corners.max(axis=0) + _PADDING
    path = "".join(f"M{origin[0]} {origin[1]}{shape.steps}" for origin, shape in shapes)
    width, height, drop = (
        f"{length * _SIZE / _UNITS_PER_EM:.3f}em" for length in (right - left, bottom - top, -bottom)
    )
    return (
        f'<svg viewBox="{left} {top} {right - left} {bottom - top}" aria-hidden="true" '
        f'style="width:{width};height:{height};vertical-align:{drop}"><path d="{path}"/></svg>'
    )


def _shapes(tex: str) -> list[tuple[Array, Outline]]:
    """The glyphs and the rules, each with its origin."""
    with rc_context(_DEFAULTS):
        font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
        glyphs, new_paths, rules = _TYPESETTER.get_glyphs_mathtext(font, f"${tex}$", _glyph_paths, True)
    _glyph_paths.update(new_paths)
    inked = [glyph for glyph in glyphs if len(_glyph_paths[glyph[0]][0])]
    shapes = [(np.rint(_TO_UNITS * (x, y)).astype(int), _glyph(name, scale)) for name, x, y, scale in inked]
    return shapes + [(np.zeros(2, int), outline(_TO_UNITS * corners, codes)) for corners, codes in rules]


@cache
def _glyph(name: str, scale: float) -> Outline:
    vertices, codes = _glyph_paths[name]
    return outline(_TO_UNITS * scale * vertices, codes)
