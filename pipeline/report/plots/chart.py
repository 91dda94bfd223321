"""Marks on two axes → SVG, in points.

Matplotlib clips and thins the curves. The few elements are written here, because its own SVG takes several times as
long to make and to print. Curves differ in dashes or weight as well as colour, so that they survive a grey printer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from markupsafe import Markup
from matplotlib.path import Path

from ...arrays import Array, Number
from ..lettering import dejavu_width, helvetica_width
from .axes import Axis
from .readout import Reading, readout_data

WIDE, STRIP, HALF, TALL, THIRD = (504, 200), (504, 140), (247, 160), (247, 180), (163, 108)
_FONT, _KEY_ROW, _SAMPLE, _KEY_GAP, _BELOW_THE_KEY = 7.5, 10, 14, 8, 3
_Y_TITLE_ROOM, _LEAST_TICK_ROOM, _X_AXIS_ROOM, _RIGHT_MARGIN, _BARE_MARGIN = 16, 17, 24, 9, 6
_FAR = 1e3  # widths of the frame; a point further out is drawn as if it were here
_LEFT_OF_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}  # the share of a text's width


@dataclass(frozen=True)
class Style:
    stroke: str = "none"
    width: float = 1.0
    dashes: str = ""
    fill: str = "none"
    marker: str = ""  # a path, relative to each point

    @property
    def is_area(self) -> bool:
        return self.fill != "none" and not self.marker

    @property
    def attributes(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f'fill="{self.fill}" stroke="{self.stroke}" stroke-width="{self.width}"{dashes}'


BLUE, RED, ORANGE, GREEN, PURPLE = "#14508c", "#b3261e", "#c25e00", "#1d7044", "#6f42a1"
BUILT, TARGET = Style(BLUE, 1.4), Style("#000", 0.9, "4 2.5")
OTHER, GUIDE, LIMIT = Style(ORANGE, 1.2, "1.3 1.7"), Style("#555", 0.6, "1.5 1.5"), Style(RED, 1.5)
ALL_BOARDS, MOST_BOARDS, FORBIDDEN = Style(fill="#cfe0f2"), Style(fill="#9dbfe3"), Style(fill="#fbe9e7")
CROSS = "m-2.6 -2.6l5.2 5.2m0 -5.2l-5.2 5.2"
PLUS = "m-4.2 0h8.4m-4.2 -4.2v8.4"
_DASHES = ("", "5 2", "1.3 1.7", "6 2 1.3 2", "9 3", "3 3", "6 2 1.3 2 1.3 2")
_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED)


def ring(radius: float) -> str:
    return f"m{-radius} 0" + "".join(f"a{radius} {radius} 0 0 0 {side * 2 * radius} 0" for side in (1, -1))


def series(index: int) -> Style:
    """The style of one of several curves of equal standing."""
    return Style(_COLOURS[index % len(_COLOURS)], 1.1, _DASHES[index % len(_DASHES)])


@dataclass(frozen=True)
class Mark:
    """A line, which NaN breaks; a polygon, if its style has a fill; or points, if it has a marker."""

    x: Number
    y: Number
    style: Style
    label: str = ""


@dataclass(frozen=True)
class Note:
    x: float
    y: float
    text: str
    anchor: str = "middle"


def between(x: Number, lower: Number, upper: Number, style: Style, label: str = "") -> Mark:
    x, lower, upper = np.broadcast_arrays(x, lower, upper)
    return Mark(np.concatenate([x, x[::-1]]), np.concatenate([lower, upper[::-1]]), style, label)


def chart(
    title: str,
    x: Axis,
    y: Axis,
    marks: Sequence[Mark],
    size: tuple[int, int] = HALF,
    notes: Iterable[Note] = (),
    readings: Sequence[Reading] = (),
) -> Markup:
    """Axes without titles give a bare drawing with no frame. `readings` are read out under the pointer."""
    tick_room = max([_LEAST_TICK_ROOM, *(helvetica_width(text, _FONT) for _, text in y.ticks)])
    left = _Y_TITLE_ROOM + tick_room if y.title else _BARE_MARGIN
    key, key_height = _key([mark for mark in marks if _is_in_view(mark, x, y)], size[0])
    bottom = size[1] - (_X_AXIS_ROOM if x.title else _BARE_MARGIN)
    frame = _Frame(x, y, left, key_height + _BELOW_THE_KEY, size[0] - _RIGHT_MARGIN, bottom)
    under_the_grid = [mark for mark in marks if mark.style.is_area and x.title]
    over_it = [mark for mark in marks if not (mark.style.is_area and x.title)]
    body = [*map(frame.draw, under_the_grid), frame.grid(), *map(frame.draw, over_it), frame.labels(), key]
    body += [_text(float(frame.across(one.x)), float(frame.down(one.y)), one.text, one.anchor) for one in notes]
    box = frame.left, frame.top, frame.right, frame.bottom
    readout = f' data-readout="{escape(readout_data(readings, x, box))}"' if readings else ""
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" width="{size[0]}pt" height="{size[1]}pt" '
        f'viewBox="0 0 {size[0]} {size[1]}" role="img" aria-label="{escape(title)}" font-size="{_FONT}" '
        f'font-family="Liberation Sans,Arial,Helvetica,sans-serif" fill="#222" stroke-linejoin="round"{readout}>'
        f"{''.join(body)}</svg>"
    )


def bare_aspect(size: tuple[int, int]) -> float:
    """The width over the height of a drawing that has no axes and one row of key, for making circles round."""
    return (size[0] - _BARE_MARGIN - _RIGHT_MARGIN) / (size[1] - _BARE_MARGIN - _KEY_ROW - _BELOW_THE_KEY)


@dataclass(frozen=True)
class _Frame:
    x: Axis
    y: Axis
    left: float
    top: float
    right: float
    bottom: float

    def across(self, x: Number) -> Array:
        return self.left + np.clip(self.x.share(x), -_FAR, _FAR) * (self.right - self.left)

    def down(self, y: Number) -> Array:
        return self.bottom - np.clip(self.y.share(y), -_FAR, _FAR) * (self.bottom - self.top)

    def place(self, x: Number, y: Number) -> Array:
        return np.column_stack(np.broadcast_arrays(self.across(x), self.down(y)))

    def draw(self, mark: Mark) -> str:
        points, style = self.place(mark.x, mark.y), mark.style
        low, high = (self.left, self.top), (self.right, self.bottom)
        if style.marker:
            inside = points[(np.clip(points, low, high) == points).all(axis=1)]
            return _path("".join(f"M{x:.1f} {y:.1f}{style.marker}" for x, y in inside), style)
        if style.is_area:
            return _path(_thinned(np.clip(points, low, high)) + "Z", style) if len(points) else ""
        # Matplotlib clips one point outside the box that it is given.
        return _path(_thinned(points, (self.left + 1, self.top + 1, self.right - 1, self.bottom - 1)), style)

    def grid(self) -> str:
        def lines(xs: Iterable[float], ys: Iterable[float]) -> str:
            upright = "".join(f"M{self.across(x):.1f} {self.top}V{self.bottom}" for x in xs)
            return upright + "".join(f"M{self.left:.1f} {self.down(y):.1f}H{self.right}" for y in ys)

        minor, major = lines(self.x.minor, self.y.minor), lines(dict(self.x.ticks), dict(self.y.ticks))
        return _path(minor, Style("#e2e2e2", 0.3)) + _path(major, Style("#bdbdbd", 0.35))

    def labels(self) -> str:
        if not self.x.title:
            return ""
        box = f"M{self.left:.1f} {self.top}H{self.right}V{self.bottom}H{self.left:.1f}Z"
        texts = [_text(float(self.across(x)), self.bottom + 10.5, text) for x, text in self.x.ticks]
        texts += [_text(self.left - 3, float(self.down(y)) + 2.6, text, "end") for y, text in self.y.ticks]
        texts.append(_text((self.left + self.right) / 2, self.bottom + 21, self.x.title))
        if self.y.title:
            texts.append(f'<g transform="rotate(-90)">{_text(-(self.top + self.bottom) / 2, 8, self.y.title)}</g>')
        return _path(box, Style("#444", 0.6)) + "".join(texts)


def _is_in_view(mark: Mark, x: Axis, y: Axis) -> bool:
    """Unless all of it lies beyond one side of the frame."""
    shares = x.share(mark.x), y.share(mark.y)
    return all((share >= 0).any() and (share <= 1).any() for share in shares)


def _thinned(points: Array, clip: tuple[float, float, float, float] | None = None) -> str:
    path = Path(points)
    path.simplify_threshold = 0.06
    cleaned = path.cleaned(remove_nans=True, clip=clip, simplify=True)
    steps = zip(np.asarray(cleaned.codes).tolist(), np.asarray(cleaned.vertices).tolist())
    return "".join(f"{'M' if code == Path.MOVETO else 'L'}{x:.1f} {y:.1f}" for code, (x, y) in steps if code)


def _key(marks: Sequence[Mark], width: int) -> tuple[str, float]:
    """Above the plot, where it hides nothing. Gives its height too."""
    start = 33 if width > HALF[0] else 8
    shapes, x, y = [], float(start), 5
    styles = {mark.label: mark.style for mark in marks if mark.label}
    if list(styles) == ["As built"]:  # which goes without saying
        styles = {}
    for label, style in styles.items():
        sample_width = 8 if style.marker else _SAMPLE
        needed = sample_width + 3 + dejavu_width(label, _FONT)
        if x + needed > width and x > start:
            x, y = start, y + _KEY_ROW
        if style.marker:
            sample = f"M{x + 4:.1f} {y}{style.marker}"
        else:
            sample = f"M{x:.1f} {y - 3}h{_SAMPLE}v6h-{_SAMPLE}z" if style.is_area else f"M{x:.1f} {y}h{_SAMPLE}"
        shapes += [_path(sample, style), _text(x + sample_width + 3, y + 2.6, label, "start")]
        x += needed + _KEY_GAP
    return "".join(shapes), y + 5


def _path(outline: str, style: Style) -> str:
    return f'<path d="{outline}" {style.attributes}/>' if outline else ""


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    """It is placed here, since for each `text-anchor` WeasyPrint adds an object to the PDF: a third of its size."""
    left = x - _LEFT_OF_ANCHOR[anchor] * helvetica_width(text, _FONT)
    return f'<text x="{left:.1f}" y="{y:.1f}">{escape(text)}</text>'
