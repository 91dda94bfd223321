"""An active or RC filter: its outline, with ideal values for every stage."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..errors import UnrealisableError
from ..spec.model import Spec
from ..target.target import Target
from .grouping import stage_sections
from .options import Options
from .outline import Outline
from .stage import Stage
from .values import miss_of_section, with_ideal_values

_FITS_ITS_PINS = 0.1  # in nepers, by which a pinned stage may miss its poles and zeros


def synthesise_cascade(spec: Spec, target: Target, options: Options) -> tuple[Target, list[Stage]]:
    """The target comes back too, since a circuit with no say in its gain changes an unstated one."""
    by_hertz = replace(options, nulls_by_hertz=True)
    names_parts = spec.parts.fixed or spec.parts.tolerances or spec.circuit.stages
    if not names_parts or not _sections_differ(spec, target, options, by_hertz):
        return _paired_one_way(spec, target, options)
    # The names may have been written for either way of giving the nulls to the poles.
    try:
        usual = _paired_one_way(spec, target, options)
    except UnrealisableError as refusal:
        with suppress(UnrealisableError):
            return _paired_one_way(spec, target, by_hertz)
        raise refusal from None
    if _misfit(spec, usual[1]) > _FITS_ITS_PINS:
        with suppress(UnrealisableError):
            return min(usual, _paired_one_way(spec, target, by_hertz), key=lambda one: _misfit(spec, one[1]))
    return usual


def _misfit(spec: Spec, stages: list[Stage]) -> float:
    """In nepers; and one more for each part that is given a tolerance, and is not among them."""
    absent = spec.parts.tolerances.keys() - {stage.ref(role) for stage in stages for role in stage.topology.wiring}
    return len(absent) + max((miss_of_section(stage, spec.parts) for stage in stages if stage.pinned), default=0.0)


def _sections_differ(spec: Spec, target: Target, options: Options, other: Options) -> bool:
    with suppress(UnrealisableError):
        return stage_sections(spec, target, options) != stage_sections(spec, target, other)
    return False


def _paired_one_way(spec: Spec, target: Target, options: Options) -> tuple[Target, list[Stage]]:
    outline = Outline(spec, target, options)
    try:
        return _solved(outline, None)
    except UnrealisableError as first_refusal:
        with suppress(UnrealisableError):
            for other, takers in _second_tries(outline):
                with suppress(UnrealisableError):
                    return _solved(other, takers)
        raise first_refusal from None


def _solved(outline: Outline, takers: dict[int, float] | None) -> tuple[Target, list[Stage]]:
    target, stages = outline.stages(takers)
    parts = outline.spec.parts
    return target, [with_ideal_values(stage, parts) if stage.topology.wiring else stage for stage in stages]


def _second_tries(outline: Outline) -> Iterator[tuple[Outline, dict[int, float] | None]]:
    spec, target = outline.spec, outline.whole
    # The circuits that save op-amps ask more of their values, and may not have the stages or parts that the spec names.
    if any(target.transfer.zeros) and outline.options.zeros == "usual":
        yield Outline(spec, target, replace(outline.options, zeros="precise", share_real_poles=False)), None
    # Pinned capacitors may need the gain in the stages of high Q, as equal ones do.
    if spec.parts.fixed and target.gain > 1:
        qualities = (choice.section.q or 0.5 for choice in outline.choices)
        yield outline, {index: math.log(3 - 1 / q) for index, q in enumerate(qualities) if q > 0.5}
