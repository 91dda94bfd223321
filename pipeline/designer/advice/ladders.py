"""What to tell the designer of an LC filter, whether it passes or not."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.measurements.measurement import greatest
from ...analysis.nominal import Nominal
from ...spec.model import PASSIVE_LC
from ...synthesis.lc.refusals import CRYSTAL_ADVICE, coupled_resonator_advice, suits_coupled_resonators
from ...units import engineering
from . import changes
from .changes import Change
from .trying import Result, tried

if TYPE_CHECKING:
    from ..design import Design

_WIDEST_SPREAD = 100  # between a ladder's coils; beyond it, no one kind of coil has a good Q at both ends
_MOSTLY = 0.5  # the share of an error that names its cause
_coupled: WeakKeyDictionary[Analysis, Change | None] = WeakKeyDictionary()  # so that it is run only once


def is_lc_design(design: "Design") -> bool:
    """A netlist is not one: it is taken as it is written."""
    return design.spec.circuit.topology in PASSIVE_LC and bool(design.stages)


def band_q(design: "Design") -> float:
    """The centre over the width; zero unless the band has two edges."""
    criteria = design.analysis.nominal.criteria
    return criteria.frequency / (criteria.edges[1] - criteria.edges[0]) if len(criteria.edges) == 2 else 0.0


def for_a_narrow_ladder(design: "Design") -> list[Change]:
    """Coupled resonators, if they suit the band and the spec allows them."""
    if design.output or not (design.target and suits_coupled_resonators(design.spec, design.target)):
        return []
    change = _coupled.setdefault(design.analysis, changes.coupled_resonators(design.spec))
    return [change] if change else []


def with_coupled_resonators(design: "Design", result: Result) -> str:
    """The remedy for a narrow ladder: what they give, or else what they would need."""
    assert design.target
    if design.passed and (candidates := for_a_narrow_ladder(design)):
        return tried(design, candidates, result, "Widen the band, or lower the order.")
    return coupled_resonator_advice(design.spec, design.target)


def _coil_values(analysis: Analysis) -> list[float]:
    return [part.value for part in analysis.nominal.circuit.parts if part.kind == "L" and part.half != "B"]


def _like_coils(analysis: Analysis) -> str | None:
    values = _coil_values(analysis)
    if max(values) > _WIDEST_SPREAD * min(values):
        return None
    least, most = (engineering(value, "H", 3) for value in (min(values), max(values)))
    return f"every coil is {least}" if least == most else f"the coils go from {least} to {most}"


def ladder_warnings(design: "Design") -> Iterator[tuple[str, str, str]]:
    """The key, the message and the remedy of each."""
    spec, target = design.spec, design.target
    if not (target and is_lc_design(design)):
        return
    coils = [part for part in design.parts if part.kind == "L" and part.half != "B"]
    values = [coil.value for coil in coils]
    if suits_coupled_resonators(spec, target) and max(values) > _WIDEST_SPREAD * min(values):
        least, most = (engineering(value, "H", 3) for value in (min(values), max(values)))
        message = f"The band is narrow for a plain ladder: its coils spread from {least} to {most}."
        yield "circuit.topology", message, with_coupled_resonators(design, _like_coils)
    qs = [math.tau * target.frequency / coil.strays.loss for coil in coils if coil.strays.loss]
    if qs and band_q(design) > min(qs):
        message = f"The band is narrower than one resonator with a Q of {min(qs):.0f}."
        yield "parts.inductors.q", message, CRYSTAL_ADVICE


def is_lossy_lc(design: "Design") -> bool:
    return is_lc_design(design) and any(part.strays.loss or part.strays.series_resistance for part in design.parts)


def is_mostly_flat_loss(design: "Design") -> bool:
    """Of its distance from the target in the passband."""
    nominal = design.analysis.nominal
    return nominal.wanted_db - nominal.reference_db > _MOSTLY * _error_over(nominal, nominal.passband)


def has_lopsided_skirts(design: "Design") -> bool:
    """Whether that is why it is far from its target."""
    if not is_lc_design(design) or design.spec.circuit.topology != "coupled-resonator":
        return False
    if is_lossy_lc(design) and is_mostly_flat_loss(design):
        return False
    nominal = design.analysis.nominal
    (where, error), (low, high) = nominal.largest_error, nominal.criteria.edges
    return not low <= where <= high and _error_over(nominal, [(low, high)]) < _MOSTLY * error


def _error_over(nominal: Nominal, spans: list[Span]) -> float:
    return greatest(lambda at: abs(nominal.error_db(at)), nominal, spans)[1]
