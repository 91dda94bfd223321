"""A drawing as SVG."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

from ...board.drawing import symbols
from ...board.drawing.drawing import Drawing, Placed
from ...board.drawing.geometry import Box, Point
from ...board.drawing.lettering import CAP_HEIGHT, LEFT_OF_POINT, Text
from ..lettering import dejavu_width

_POINTS_PER_UNIT = 10
_MM_PER_UNIT = _POINTS_PER_UNIT * 25.4 / 72
_LINE_WIDTH = 0.8  # pt
_MARGIN, _DOT_RADIUS = 0.2, 0.18
_INK = {False: "#000", True: "#666"}  # by whether it is muted


@dataclass(frozen=True)
class Picture:
    """An `<svg>` element that can be inlined, and the size at which its text is 8 pt."""

    svg: str
    width_mm: float
    height_mm: float


def render(drawing: Drawing, title: str) -> Picture:
    view = drawing.bounds.grown(_MARGIN)
    width_mm, height_mm = round(view.width * _MM_PER_UNIT, 2), round(view.height * _MM_PER_UNIT, 2)
    numbers = (text for placed in drawing.symbols for text in placed.pin_numbers)
    shapes = [
        *map(_frame, drawing.frames),
        *(_lines([wire[:2] for wire in drawing.segments if wire.muted == muted], muted) for muted in _INK),
        *(shape for placed in drawing.symbols for shape in _symbol(placed)),
        _lines([label.outline for label in drawing.labels if label.flag]),
        *(_circle(point, _DOT_RADIUS, 'fill="#000"') for point in drawing.junctions),
        *map(_text, (*drawing.lettering, *numbers, *(label.text for label in drawing.labels))),
    ]
    return Picture(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm}mm" height="{height_mm}mm" '
        f'viewBox="{_place((view.left, view.top))} {_length(view.width)} {_length(view.height)}" '
        f'role="img" aria-label="{escape(title)}" font-family="DejaVu Sans, sans-serif" stroke-width="{_LINE_WIDTH}" '
        f'stroke-linecap="round" stroke-linejoin="round" text-rendering="geometricPrecision">{"".join(shapes)}</svg>',
        width_mm,
        height_mm,
    )


def _length(units: float) -> str:
    return f"{round(units * _POINTS_PER_UNIT, 2) + 0.0:g}"  # adding zero turns −0 into 0


def _place(point: Point) -> str:
    return f"{_length(point[0])} {_length(-point[1])}"


def _frame(box: Box) -> str:
    size = f'width="{_length(box.width)}" height="{_length(box.height)}"'
    return f'<rect x="{_length(box.left)}" y="{_length(-box.top)}" {size} fill="none" stroke="#000"/>'


def _lines(strokes: Iterable[Iterable[Point]], muted: bool = False) -> str:
    path = " ".join("M " + " L ".join(map(_place, stroke)) for stroke in strokes)
    return f'<path d="{path}" fill="none" stroke="{_INK[muted]}"/>' if path else ""


def _circle(centre: Point, radius: float, paint: str) -> str:
    return f'<circle cx="{_length(centre[0])}" cy="{_length(-centre[1])}" r="{_length(radius)}" {paint}/>'


def _symbol(placed: Placed) -> Iterator[str]:
    symbol = placed.symbol
    fill = "#fff" if symbol is symbols.PORT else "none"
    for centre, radius in symbol.circles:
        yield _circle(placed.point(centre), radius, f'fill="{fill}" stroke="{_INK[placed.muted]}"')
    leads = ((pin.at, pin.root) for pin in symbol.pins.values() if pin.length)
    yield _lines(
        (map(placed.point, stroke) for stroke in (symbol.body, *symbol.strokes, *leads) if stroke), placed.muted
    )


def _text(text: Text) -> str:
    """It is placed here, since for each `text-anchor` WeasyPrint adds an object to the PDF."""
    left = text.at[0] - LEFT_OF_POINT[text.align] * dejavu_width(text.words, text.size)
    baseline = text.at[1] - CAP_HEIGHT * text.size / 2
    style = (
        f'font-size="{_length(text.size)}"' + f' fill="{_INK[True]}"' * text.muted + ' font-weight="bold"' * text.bold
    )
    return f'<text x="{_length(left)}" y="{_length(-baseline)}" {style}>{escape(text.words)}</text>'
