"""Schemdraw's symbols as SVG, each drawn once about its origin and then placed by a transform."""

from collections.abc import Callable
from functools import cache, partial
from xml.etree import ElementTree

from schemdraw import Drawing, Segment, elements

from .lettering import POINTS_PER_UNIT

LINE_WIDTH = 0.8  # pt
_INCHES_PER_UNIT = 2 * POINTS_PER_UNIT / 72  # schemdraw's unit, the length of a resistor, is two of the grid's


def _two_terminal(element: Callable[[], elements.Element2Term]) -> elements.Element:
    return element().endpoints((-0.5, 0), (0.5, 0))


def _opamp() -> elements.Element:
    """The inverting input is at (0, 1) on the grid, the other at (0, −1), and the output at (4, 0)."""
    amplifier = elements.Opamp().scale(0.8)
    amplifier.segments.append(Segment([amplifier.anchors["out"], (2.5, 0)]))
    return amplifier


def _fully_differential() -> elements.Element:
    """The inverting input and the positive output are at (0, 1.25) and (4, 1.25), and VOCM is at the origin."""
    amplifier = elements.Opamp()
    edge = amplifier.anchors["out"][0] / 2
    leads = [[(edge, y), (2, y)] for y in (0.625, -0.625)]
    signs = [[(0.85, y), (1.05, y)] for y in (0.42, -0.42)] + [[(0.95, 0.32), (0.95, 0.52)]]
    amplifier.segments += [Segment(stroke) for stroke in leads + signs]
    return amplifier


def _arrowhead() -> elements.Element:
    head = elements.Element()
    head.segments.append(Segment([(0, 0), (-0.28, 0.1), (-0.28, -0.1), (0, 0)], fill="black"))
    return head


_ELEMENTS: dict[str, Callable[[], elements.Element]] = {
    "R": partial(_two_terminal, elements.ResistorIEEE),
    "C": partial(_two_terminal, elements.Capacitor),
    "L": partial(_two_terminal, elements.Inductor),
    "source": partial(_two_terminal, elements.SourceSin),
    "opamp": _opamp,
    "fda": _fully_differential,
    "ground": partial(elements.Ground, lead=False),
    "vmid": partial(elements.GroundSignal, lead=False),
    "junction": partial(elements.Dot, radius=0.085),
    "port": partial(elements.Dot, radius=0.11, open=True),
    "arrow": _arrowhead,
}


@cache
def glyph(kind: str, colour: str) -> str:
    drawing = Drawing(canvas="svg", show=False)
    drawing.config(inches_per_unit=_INCHES_PER_UNIT, color=colour, lw=LINE_WIDTH, ls="-")
    drawing.add(_ELEMENTS[kind]())
    return "".join(map(_with_attributes, drawing.draw(show=False).getsvg()))


def _with_attributes(shape: ElementTree.Element) -> str:
    """WeasyPrint reads a `style` as HTML's too, and warns of each property. Schemdraw's solid dash is not valid."""
    for declaration in shape.attrib.pop("style", "").split(";"):
        name, _, setting = declaration.partition(":")
        if setting not in ("", "-"):
            shape.set(name, setting)
    return ElementTree.tostring(shape, encoding="unicode")
