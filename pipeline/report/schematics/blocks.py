"""The cascade as a block diagram."""

import math
import textwrap
from collections.abc import Sequence

from ...board.drawing import symbols
from ...board.drawing.drawing import Drawing, Placed, wires_along
from ...board.drawing.geometry import Box, Point, moved
from ...board.drawing.lettering import LINE_PITCH, NORMAL, label
from ...circuit.circuit import Circuit
from ...circuit.elements import Output
from ...synthesis.stage import Stage
from ...units import engineering, quantity
from .svg import Picture, render

_MOST_IN_A_ROW, _MOST_CORNERS = 5, 2
_WIDTH, _GAP, _ROW_GAP, _LINE = 8.5, 1.5, 2.0, LINE_PITCH * NORMAL
_DIGITS = 5
_NAME_COLUMNS = 16
_SHORTER = {
    "differential ": "",
    "multiple-feedback": "MFB",
    "first-order": "1st-order",
    "third-order": "3rd-order",
}


def block_diagram(stages: Sequence[Stage], circuit: Circuit) -> Picture:
    """A box for each stage, with the figures that it is designed for. Each of several outputs has its own rows."""
    height = math.ceil(_LINE * max(len(_name(stage) + _figures(stage)) for stage in stages) + 2.5)
    drawing = Drawing()
    for output in circuit.outputs:
        path = [stage for stage in stages if stage.leads_to(output.name)]
        top = math.floor(drawing.bounds.bottom) - _ROW_GAP if drawing.frames else 0
        drawing += _path(path, circuit, output, height).shifted(0, top - height / 2)
    return render(drawing, "Block diagram of the filter")


def _path(stages: Sequence[Stage], circuit: Circuit, output: Output, height: float) -> Drawing:
    columns = math.ceil(len(stages) / math.ceil(len(stages) / _MOST_IN_A_ROW))
    tail: Point = (-_GAP, 0)
    source = engineering(circuit.source.resistance, "Ω", _DIGITS)
    drawing = Drawing(texts=label(("Source", source), moved(tail, -0.3), "<", muted=True))
    for place, stage in enumerate(stages):
        row, column = divmod(place, columns)
        x, y = column * (_WIDTH + _GAP), -row * (height + _ROW_GAP)
        drawing += _arrow(tail, (x, y)) + _box(stage, Box(x, y - height / 2, x + _WIDTH, y + height / 2))
        tail = (x + _WIDTH, y)
    load = output.load
    figures = ((load.resistance, "Ω"), (load.inductance, "H"), (load.capacitance, "F"))
    values = [engineering(value, unit, _DIGITS) for value, unit in figures if 0 < value < math.inf]
    lines = (output.name if len(circuit.outputs) > 1 else "Load", *(values or ["open"]))
    return (
        drawing
        + _arrow(tail, moved(tail, _GAP))
        + Drawing(texts=label(lines, moved(tail, _GAP + 0.3), ">", muted=True))
    )


def _box(stage: Stage, box: Box) -> Drawing:
    top, name = (box.left + _WIDTH / 2, box.top), _name(stage)
    texts = (
        *label([f"Stage {stage.number}"], moved(top, 0, -0.45), "v", size=0.9),
        *label(name, moved(top, 0, -1.7), "v"),
        *label(_figures(stage), moved(top, 0, -2.2 - _LINE * len(name)), "v"),
    )
    return Drawing(texts=texts, frames=(box,))


def _arrow(tail: Point, head: Point) -> Drawing:
    """Straight on, or back between two rows."""
    right, left, between = tail[0] + _GAP, head[0] - _GAP, (tail[1] + head[1]) / 2
    detour = [(right, tail[1]), (right, between), (left, between), (left, head[1])] if tail[1] != head[1] else []
    return Drawing(wires_along(tail, *detour, head), (Placed(symbols.ARROW, head),))


def _name(stage: Stage) -> list[str]:
    name = stage.topology.name.partition(" with ")[0]
    for long, short in _SHORTER.items():
        name = name.replace(long, short)
    return textwrap.wrap(name, _NAME_COLUMNS, break_on_hyphens=False)


def _figures(stage: Stage) -> list[str]:
    topology, section = stage.topology, stage.section
    if count := len(topology.branches):
        return [f"{count} branch{'es' * (count > 1)}"]
    gain = f"gain {'−' * topology.inverts}{quantity(abs(stage.gain), '')}"
    if section.slope or (section.order > 1 and not topology.amplifiers):  # real roots, for which Q means little
        return [*_corners("pole", section.poles), *_corners("zero", section.zeros), gain]
    figures = [f"f₀ {_hertz(section.omega)}"] if section.order else []
    if section.q:
        figures.append(f"Q {quantity(section.q, '')}")
    if section.order == 3:
        figures.append(f"pole {_hertz(abs(section.poles[0]))}")
    if section.zero_omega and section.kind != "allpass":
        figures.append(f"{'null' if section.kind == 'notch' else 'zero'} {_hertz(section.zero_omega)}")
    return [*figures, gain]


def _corners(name: str, roots: Sequence[complex]) -> list[str]:
    omegas = sorted(abs(root) for root in roots if root)
    if len(omegas) <= _MOST_CORNERS:
        return [f"{name} {_hertz(omega)}" for omega in omegas]
    return [f"{len(omegas)} {name}s from", _hertz(omegas[0]), f"to {_hertz(omegas[-1])}"]


def _hertz(omega: float) -> str:
    return engineering(omega / math.tau, "Hz")
