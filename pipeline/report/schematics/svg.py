"""A sheet as SVG.

Text is written here, not by schemdraw, which would read `$` and `<` in an op-amp's name as markup.
"""

from dataclasses import dataclass
from html import escape

from .glyphs import LINE_WIDTH, glyph
from .lettering import POINTS_PER_UNIT, Box, Label, Point
from .sheet import Sheet, Symbol, Wire

_MARGIN = 0.2
_MM_PER_UNIT = POINTS_PER_UNIT * 25.4 / 72
_INK = {False: "#000", True: "#666"}  # by whether it is muted


@dataclass(frozen=True)
class Picture:
    """An `<svg>` element that can be inlined, and the size at which its text is 8 pt."""

    svg: str
    width_mm: float
    height_mm: float


def render(sheet: Sheet) -> Picture:
    left, bottom, right, top = sheet.bounds()
    width, height = right - left + 2 * _MARGIN, top - bottom + 2 * _MARGIN
    width_mm, height_mm = round(width * _MM_PER_UNIT, 2), round(height * _MM_PER_UNIT, 2)
    symbols = sheet.symbols + [Symbol("junction", point) for point in sheet.junctions()]
    shapes = [
        *map(_frame, sheet.frames),
        *map(_wire, sheet.joined_wires()),
        *map(_symbol, symbols),
        *map(_label, sheet.labels),
    ]
    return Picture(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm}mm" height="{height_mm}mm" '
        f'viewBox="{_place((left - _MARGIN, top + _MARGIN))} {_length(width)} {_length(height)}" '
        f'role="img" aria-label="{escape(sheet.title)}" font-family="DejaVu Sans, sans-serif" '
        f'stroke-width="{LINE_WIDTH}" stroke-linecap="round" text-rendering="geometricPrecision">'
        f"{''.join(shapes)}</svg>",
        width_mm,
        height_mm,
    )


def _length(units: float) -> str:
    return f"{round(units * POINTS_PER_UNIT, 2) + 0.0:g}"  # adding zero turns −0 into 0


def _place(point: Point) -> str:
    return f"{_length(point[0])} {_length(-point[1])}"


def _frame(box: Box) -> str:
    left, bottom, right, top = box
    size = f'width="{_length(right - left)}" height="{_length(top - bottom)}"'
    return f'<rect x="{_length(left)}" y="{_length(-top)}" {size} rx="2" fill="#f4f4f4" stroke="#000"/>'


def _wire(wire: Wire) -> str:
    return f'<path d="M {_place(wire.start)} L {_place(wire.end)}" stroke="{_INK[wire.muted]}"/>'


def _symbol(symbol: Symbol) -> str:
    transform = f"translate({_place(symbol.at)})" + " rotate(-90)" * symbol.upright
    if symbol.scale != (1, 1):
        transform += f" scale({symbol.scale[0]} {symbol.scale[1]})"
    return f'<g data-symbol="{symbol.kind}" transform="{transform}">{glyph(symbol.kind, _INK[symbol.muted])}</g>'


def _label(label: Label) -> str:
    anchor = {"<": "end", ">": "start"}.get(label.side, "middle")
    lines = "".join(
        f'<text x="{_length(label.at[0])}" y="{_length(-baseline)}">{escape(line)}</text>'
        for line, baseline in zip(label.lines, label.baselines)
    )
    return f'<g font-size="{_length(label.size)}" text-anchor="{anchor}" fill="{_INK[label.muted]}">{lines}</g>'
