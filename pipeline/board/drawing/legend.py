"""The notes at the foot of the schematic: what someone who has only this sheet must know to build and use the board."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...circuit.elements import Load
from ...parts.part import Part
from ...units import PART_NAMES, engineering, listed
from ..board import Board
from ..bom import DIGITS, layout_ref, percent
from ..nets import RAIL_NAMES
from ..packages import Package


def legend(board: Board) -> list[str]:
    return [_terminations(board), *_supply(board), *_parts(board), *_opamps(board.packages), *_footprints(board)]


def _terminations(board: Board) -> str:
    circuit = board.circuit
    loads = [f"{_load(output.load)} on {output.name}" for output in circuit.outputs]
    if len({output.load for output in circuit.outputs}) == 1:
        loads = [_load(circuit.load) + " on each output" * (len(loads) > 1)]
    across = ", each across the pair" if circuit.differential else ""
    source = engineering(circuit.source.resistance, "Ω", DIGITS)
    if circuit.source.dc and board.spec.circuit.coupling not in ("input", "both"):
        source += f" at {circuit.source.dc:.4g} V DC"
    return f"Designed for a source of {source}, with {listed(loads)}{across}."


def _load(load: Load) -> str:
    branches = []
    if math.isfinite(load.resistance):
        coil = f" + {engineering(load.inductance, 'H', DIGITS)}" if load.inductance else ""
        branches.append(engineering(load.resistance, "Ω", DIGITS) + coil)
    if load.capacitance:
        branches.append(engineering(load.capacitance, "F", DIGITS))
    return f"a load of {' across '.join(branches)}" if branches else "no load"


def _supply(board: Board) -> Iterator[str]:
    if not board.packages:
        if not board.stresses:
            yield "The spec states no input level, so the parts are not rated for any power."
        return
    rails, current = board.rails, board.supply_current
    levels = listed(f"{RAIL_NAMES[rail]} is {rails.level(rail) or 0:+g} V" for rail in rails.live)
    stated = levels if rails.volts else "The spec states no supply, so a split one is drawn"
    drawn = f"The board typically draws {engineering(current, 'A', 2)} at rest." if current else ""
    yield f"{stated}. {drawn or 'The supply current is not known.'}"
    yield "Put each 100 nF decoupling capacitor at its package's supply pin."


def _parts(board: Board) -> Iterator[str]:
    """The commonest grade of each kind, and the exceptions."""
    sentences = []
    for kind, name in PART_NAMES.items():
        grades = defaultdict(list)
        for part in board.circuit.parts:
            if part.kind == kind:
                grades[_grade(board, part)].append(part.ref)
        if grades:
            usual, *others = sorted(grades, key=lambda grade: -len(grades[grade]))
            exceptions = "; ".join(f"{listed(grades[grade])}, {grade}" for grade in others)
            sentences.append(f"{name.capitalize()} are {usual}" + (f", but for {exceptions}." if others else "."))
    if board.decoupling:
        sentences.append("Decoupling is X7R.")
    yield " ".join(sentences)
    if half := next((part.ref for part in board.circuit.parts if part.half), None):
        yield f"A and B are halves of one value. On the board {half} is {layout_ref(half)}: KiCad needs a digit last."


def _grade(board: Board, part: Part) -> str:
    dielectric = board.purchases[part.ref].description if part.kind == "C" else ""
    return f"{percent(part.tolerance)} {dielectric}".strip()


def _opamps(packages: Sequence[Package]) -> Iterator[str]:
    in_use = [
        f"{package.ref}{unit.letter} is {unit.amplifier.ref}"
        for package in packages
        for unit in package.units
        if unit.amplifier
    ]
    if in_use:
        yield f"In the report's text, {listed(in_use)}."
    if standard := [package.ref for package in packages if package.pinout.standard]:
        verb = "have" if len(standard) > 1 else "has"
        yield f"{listed(standard)} {verb} the standard pinout and package. Check both against the part that you fit."


def _footprints(board: Board) -> Iterator[str]:
    if unknown := [ref for ref, bought in board.purchases.items() if bought.stand_in]:
        yield f"No package is known for {listed(unknown)}. Change the stand-in footprint to that of the part you fit."
