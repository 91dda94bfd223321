"""The warnings and caveats of several outputs: each output's own, said once, and those that concern them together."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ...analysis.summation import Summation
from ...units import engineering, listed
from ..advice import SEVERITIES, Advice, tighter_parts
from ..advice.trying import bound_in_db
from ..assembly import analysis_of
from ..caveats import Caveat
from ..design import Design
from ..plan import Plan
from ..trial import USUAL_YIELD
from .remedies import as_linkwitz_riley, lighter_loads, nearer_their_targets, tried_together
from .specs import written_key

if TYPE_CHECKING:
    from .design import SplitDesign

_Remark = TypeVar("_Remark", Advice, Caveat)
_UNEVEN_SUM_DB, _NOTICEABLE_DB = 0.5, 0.25


def warnings(design: "SplitDesign") -> tuple[Advice, ...]:
    """Worst first."""
    found = [*_yield_missed(design), *_sum(design), *_mutual_loading(design), *_own_warnings(design)]
    return tuple(sorted(found, key=lambda advice: SEVERITIES.index(advice.severity)))


def misses(design: "SplitDesign") -> list[Advice]:
    return [*_yield_missed(design), *_gathered(design, lambda one: one.misses)]


def caveats(design: "SplitDesign") -> tuple[Caveat, ...]:
    """A design that fails has its misses to explain it, and no caveats."""
    return (*_few_boards_pass(design), *_gathered(design, lambda one: one.caveats)) if design.passed else ()


def _gathered(design: "SplitDesign", remarks_of: Callable[[Design], Iterable[_Remark]]) -> list[_Remark]:
    """What is said at every output concerns the whole; anything else gets the names of its outputs."""
    sayers: dict[_Remark, list[str]] = {}
    for output in design.spec.outputs:
        for remark in remarks_of(design.outputs[output.name]):
            located = replace(remark, key=written_key(design.spec, output, remark.key))
            sayers.setdefault(located, []).append(output.name)
    return [
        remark if len(names) == len(design.outputs) else replace(remark, message=f"{_named(names)}: {remark.message}")
        for remark, names in sayers.items()
    ]


def _own_warnings(design: "SplitDesign") -> list[Advice]:
    """Where all outputs say the same of the op-amps, the remedy that counts is that of the one which asks most."""
    hardest = max(design.outputs.values(), key=lambda one: one.analysis.gbw_needed or 0)
    ruling = {advice.message: advice for advice in hardest.warnings if advice.key == "circuit.opamp"}
    return _gathered(design, lambda one: [ruling.get(advice.message, advice) for advice in one.warnings])


def _mutual_loading(design: "SplitDesign") -> Iterator[Advice]:
    """Of passive RC outputs, which are each designed as if alone."""
    if not (moved := _moved_by_the_others(design)):
        return

    def result(other: "SplitDesign") -> str | None:
        error = max(one.analysis.nominal.largest_error[1] for one in other.outputs.values())
        return None if _moved_by_the_others(other) else f"each is within {bound_in_db(error)} of its target"

    remedy = tried_together(design, lighter_loads(design.spec), result, "Drive it from a lower resistance.")
    amounts = listed(f"`{name}` by up to {shift:.2f} dB" for name, shift in moved.items())
    yield Advice("warning", "circuit.source", f"The other outputs load the source, which moves {amounts}.", remedy)


def _moved_by_the_others(design: "SplitDesign") -> dict[str, float]:
    """The outputs that are, noticeably; each with its shift in dB."""
    if design.spec.circuit.topology != "rc" or not design.spec.circuit.source:
        return {}
    shifts = {}
    for name, one in design.outputs.items():
        assert one.plan
        together, alone = one.analysis.nominal, analysis_of(one.spec, _alone(one.plan)).nominal
        frequency = np.concatenate([together.points(span) for span in together.judged_spans])
        shifts[name] = float(np.abs(together.gain_db(frequency) - alone.gain_db(frequency)).max())
    return {name: shift for name, shift in shifts.items() if shift > _NOTICEABLE_DB}


def _alone(plan: Plan) -> Plan:
    return replace(plan, stages=tuple(replace(stage, output="") for stage in plan.stages))


def _named(names: list[str]) -> str:
    return f"Output{'s' * (len(names) > 1)} {listed(f'`{name}`' for name in names)}"


def _yield_missed(design: "SplitDesign") -> Iterator[Advice]:
    """Where each output passes by itself, and none can say why the whole does not."""
    if all(one.passed for one in design.outputs.values()):
        for verdict in (one for one in design.requirements if not one.passed):
            message = (
                f"{verdict.value:.1f}% of boards are good at every output; it must be at least {verdict.limit:g}%."
            )
            yield Advice("fail", "requirements.yield", message, tighter_parts(design).text)


def _few_boards_pass(design: "SplitDesign") -> Iterator[Caveat]:
    """The same, for a spec that requires no yield."""
    if any(one.spec.requirements.min_yield is not None for one in design.outputs.values()):
        return
    if not design.requirements or not (joint := design.analysis.monte_carlo):
        return
    each = (one.analysis.monte_carlo for one in design.outputs.values())
    if joint.overall.percent < 100 * USUAL_YIELD <= min(one.overall.percent for one in each if one):
        message = (
            f"The marked circuit passes, but only {joint.overall.percent:.1f}% of boards are good at every output."
        )
        yield Caveat("requirements", message, f"{tighter_parts(design).text} `requirements.yield` gates the build.")


def _sum(design: "SplitDesign") -> Iterator[Advice]:
    summation = design.summation
    if not (summation and summation.adds):
        return
    if inverted := summation.inverted:
        wired = "cancel" if summation.cancels_as_wired else f"vary by {summation.ripple_as_wired_db:.1f} dB"
        message = f"{_named(inverted)} must be inverted. Added as they are, the outputs {wired} at the crossover."
        yield Advice(
            "warning", "outputs", message, "Reverse that driver's leads, or invert the signal in its amplifier."
        )
    if summation.ripple_db > _UNEVEN_SUM_DB:
        start, stop = (engineering(end, "Hz", 3) for end in summation.span)
        message = f"The sum of the outputs varies by {summation.ripple_db:.2f} dB from {start} to {stop}."
        yield Advice("warning", "outputs", message, _sum_remedy(design, summation))


def _sum_remedy(design: "SplitDesign", summation: Summation) -> str:
    def result(other: "SplitDesign") -> str | None:
        if not (theirs := other.summation) or theirs.ripple_db > _UNEVEN_SUM_DB:
            return None
        inverted = f" once {listed(f'`{name}`' for name in theirs.inverted)} is inverted" if theirs.inverted else ""
        return f"it is within {bound_in_db(theirs.ripple_db)}{inverted}"

    spec = design.spec
    if summation.meant_ripple_db < _UNEVEN_SUM_DB / 2:
        otherwise = "The parts' values or their loss are the cause."
        return f"The targets sum flat. {tried_together(design, nearer_their_targets(spec), result, otherwise)}"
    otherwise = "`linkwitz-riley` at one cutoff sums flat"
    if len(design.outputs) > 2 and design.analysis.nominal.circuit.active:
        otherwise += ", with each middle output as a list of a high-pass and a low-pass"
    elif len(design.outputs) > 2:
        otherwise += " in two ways; for more, it takes an active topology"
    flat = as_linkwitz_riley(spec, summation.crossovers[0].frequency)
    remedy = tried_together(design, flat, result, f"{otherwise}.")
    return f"The targets themselves vary by {summation.meant_ripple_db:.2f} dB. {remedy}"
