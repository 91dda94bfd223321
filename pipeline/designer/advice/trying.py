"""The remedy for a warning: the first change that is run and seen to remove its cause."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.monte_carlo import run_monte_carlo
from ...errors import UnrealisableError
from ...spec.model import OpAmp
from ...units import listed
from ..search.opamp_choice import library_parts
from ..trial import wanted_yield
from . import changes
from .changes import Change

if TYPE_CHECKING:
    from ..design import Design

# What has become of the figure, such as "the phase margin is 62°"; or None if the warning would still be given.
Result = Callable[[Analysis], str | None]

MEET_THE_REQUIREMENTS = "Meet the requirements first."
MOST_TRIES, _MOST_SWAPS = 2, 6
_EVEN_YIELD = 0.02  # that a change may lose of a yield that is short anyway
_FEW_BOARDS, _SHOWN_BY_FEW = 250, 0.98  # if so many all pass, the yield is above this with 99% confidence
_NOT_MUCH_SLOWER = 0.5  # of the GBW


def tried(design: "Design", candidates: Iterable[Change], result: Result, otherwise: str) -> str:
    """`otherwise` names what the spec cannot express, and is given when no change will do."""
    return first_cure(design, candidates, result, otherwise)[1]


def first_cure(
    design: "Design", candidates: Iterable[Change], result: Result, otherwise: str
) -> tuple[Change | None, str]:
    if not design.passed:
        return None, MEET_THE_REQUIREMENTS
    possible = (one for one in candidates if one.kept_values or design.plan)  # a netlist is taken as it is written
    in_vain = []
    for change in islice(possible, MOST_TRIES):
        outcome = design.outcome_of(change)
        words = result(outcome.analysis) if outcome and _passes(outcome.analysis) else None
        if outcome and words and keeps_its_yield(design, outcome.analysis):
            return change, f"With {outcome.words}, {words}."
        in_vain.append(change.words)
    return None, not_cured(in_vain, otherwise)


def not_cured(in_vain: Sequence[str], otherwise: str) -> str:
    return f"It is not cured with {listed(in_vain, 'or with')}. {otherwise}" if in_vain else otherwise


def bound_in_db(figure: float) -> str:
    """For a result that says "within"."""
    return f"{max(math.ceil(100 * figure), 1) / 100:.2f} dB"


def other_opamps(design: "Design", result: Result, merit: Callable[[OpAmp], float]) -> Iterator[Change]:
    """Those of the library with which the same values give the `result`. The least `merit` is tried first."""
    circuit = design.analysis.nominal.circuit
    slowest = min(model.gbw for model in circuit.opamp_models)
    parts = [part for part in library_parts(design.spec, len(circuit.amplifiers)) if part not in circuit.opamp_models]
    fast_enough = [part for part in parts if part.gbw >= _NOT_MUCH_SLOWER * slowest] or parts
    for part in sorted(fast_enough, key=merit)[:_MOST_SWAPS]:
        with suppress(UnrealisableError, ArithmeticError):
            swapped = changes.with_opamps(design.analysis, part)
            if swapped.nominal.stable and result(swapped):
                yield changes.named_opamp(design, part, swapped)


def _passes(analysis: Analysis) -> bool:
    return all(verdict.passed for verdict in analysis.nominal_verdicts)


def keeps_its_yield(design: "Design", analysis: Analysis) -> bool:
    if not (before := design.analysis.monte_carlo):
        return True
    if wanted_yield(design.spec) <= _SHOWN_BY_FEW and not design.spec.outputs:  # those are judged only together
        settings = replace(before.settings, runs=_FEW_BOARDS)
        if run_monte_carlo(analysis.production, analysis.measurements.required, settings).good.all():
            return True
    after = analysis.monte_carlo
    assert after
    least = min(wanted_yield(design.spec), before.overall.percent / 100 - _EVEN_YIELD)
    return after.overall.percent / 100 >= least and all(verdict.passed for verdict in analysis.verdicts)
