"""The rows of a stage's two tables: its parts, and its figures as built."""

import math
from dataclasses import dataclass

from ..designer.design import Design
from ..designer.stage_figures import StageResult
from ..parts.part import Part
from ..synthesis.branch import SECOND_RESONATOR
from ..synthesis.stage import Stage
from ..synthesis.topology import kind_of, number_of, second_arm


@dataclass(frozen=True)
class PartRow:
    refs: tuple[str, ...]
    halves: tuple[Part, ...]
    ideal: float
    chosen: float
    frequency_sensitivity: float | None  # of one arm's part
    q_sensitivity: float | None


@dataclass(frozen=True)
class FigureRow:
    name: str
    unit: str
    wanted: float
    built: float | None


def figure_rows(result: StageResult) -> list[FigureRow]:
    """A network or a passive ladder is known by its real roots, and any other stage by f₀ and Q."""
    stage, wanted, built = result.stage, result.wanted, result.built
    gain = FigureRow("Gain", "", wanted.gain, built.gain)
    if stage.section.order > 1 and (stage.section.slope or not stage.topology.amplifiers):
        poles = _root_rows("Pole", stage.section.poles, result.section.poles)
        return [*poles, *_root_rows("Zero", stage.section.zeros, result.section.zeros), gain]
    figures = (
        ("f₀", "Hz", wanted.frequency, built.frequency),
        ("Q", "", wanted.q, built.q),
        ("Pole", "Hz", wanted.real_pole, built.real_pole),
        ("Zero", "Hz", wanted.zero, built.zero),
    )
    return [*(FigureRow(name, unit, aim, found) for name, unit, aim, found in figures if aim), gain]


def _root_rows(name: str, wanted: tuple[complex, ...], built: tuple[complex, ...]) -> list[FigureRow]:
    pairs = zip(sorted(map(abs, wanted)), sorted(map(abs, built)))
    return [FigureRow(name, "Hz", aim / math.tau, found / math.tau) for aim, found in pairs if aim]


def part_rows(design: Design, stage: Stage) -> list[PartRow]:
    """A pair is one row, and so are the two arms of a differential stage."""
    wiring, parts = stage.topology.wiring, design.parts
    sensitivities = {one.ref: one for result in design.stage_results for one in result.sensitivities}
    mirrors = {role: second_arm(role) for role in wiring if stage.topology.differential and second_arm(role) in wiring}
    rows = []
    for role in sorted(wiring.keys() - mirrors.values(), key=_by_branch if stage.topology.branches else _by_kind):
        halves = tuple(part for part in parts if part.place == stage.ref(role))
        slopes = [sensitivities[part.ref] for part in halves if part.ref in sensitivities]
        q_slopes = [slope.q for slope in slopes if slope.q is not None]
        rows.append(
            PartRow(
                refs=tuple(stage.ref(one) for one in (role, mirrors.get(role)) if one),
                halves=halves,
                ideal=sum(part.ideal for part in halves),
                chosen=sum(part.value for part in halves),
                frequency_sensitivity=sum(slope.frequency for slope in slopes) if slopes else None,
                q_sensitivity=sum(q_slopes) if q_slopes else None,
            )
        )
    return rows


def _by_kind(role: str) -> tuple[int, ...]:
    return "RCL".index(kind_of(role)), number_of(role)


def _by_branch(role: str) -> tuple[int, ...]:
    resonator, branch = divmod(number_of(role) - 1, SECOND_RESONATOR)
    return branch, resonator, kind_of(role) == "C"
