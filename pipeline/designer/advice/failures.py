"""Each verdict that fails, with a change that has been run and seen to mend the design."""

import math
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...analysis.analysis import Analysis
from ...analysis.verdicts import FATAL_KEYS, Verdict
from ...target.mask import left_to_mask
from ...target.prototype import fixed_order
from ...units import engineering, listed, quantity
from ..search.opamp_choice import library_parts
from ..trial import wanted_yield
from .advice import Advice
from .changes import Edits, Outcome, Remedy, with_opamps, written
from .instability import unstable_values
from .limits import limits_within_reach, percent
from .suspects import TIMING, suspects
from .tightening import tighter_parts

if TYPE_CHECKING:
    from ..design import Design

_EFFORT, _EFFORT_OF_A_SEARCH = 6, 2  # in designs of one stated response; a search counts as more
_MOST_SWAPS = 12
_DIGITS_OF_A_NEAR_MISS = 7
# Where nothing that could be tried will do.
_UNTRIED = {
    "stability": "Check the feedback around each op-amp.",
    "supply": "Change `circuit.supply`, or choose another op-amp.",
    "bias": "Change `circuit.input_dc` or the supply, or add `coupling: input`.",
    "least_gain": "Choose an op-amp that is stable at unity gain.",
}
_remedies: WeakKeyDictionary[Analysis, Remedy] = WeakKeyDictionary()


def misses(design: "Design") -> list[Advice]:
    """For each verdict that fails. That a circuit which oscillates meets nothing else is said only once."""
    failed = _failed(design)
    if not failed:
        return []
    remedy = remedy_for(design)
    texts = [remedy.text if remedy.edits else _short_of_a_cure(design, remedy, failed[0])]
    texts += ["The same change mends this." if remedy.edits else f"See `{failed[0].name}`."] * (len(failed) - 1)
    return [
        Advice("fail", remedy.key or FATAL_KEYS.get(one.key, f"requirements.{one.name}"), _message(design, one), text)
        for one, text in zip(failed, texts)
    ]


def _short_of_a_cure(design: "Design", remedy: Remedy, verdict: Verdict) -> str:
    last_resort = "" if remedy.key else _UNTRIED.get(verdict.key) or limits_within_reach(design)
    return f"{_conflict(design) or remedy.text} {last_resort}".strip() or "Relax the limit, or change the circuit."


def _conflict(design: "Design") -> str:
    """Where the search was free to choose any response, and still could not meet the mask and the step together."""
    spec, missed = design.spec, [one.key for one in _failed(design) if one.key != "yield"]
    all_open = design.plan and spec.response.family == "auto" and not fixed_order(spec.response)
    if not (all_open and missed and TIMING.issuperset(missed)):
        return ""
    return f"No response that was tried meets both the mask and {listed(f'`{key}`' for key in missed)}."


def remedy_for(design: "Design") -> Remedy:
    """One change for all that a failing design misses."""
    if design.analysis not in _remedies:
        _remedies[design.analysis] = _remedy(design)
    return _remedies[design.analysis]


def _failed(design: "Design") -> list[Verdict]:
    stable = design.analysis.nominal.stable
    return [one for one in design.requirements if not one.passed and (stable or one.key in FATAL_KEYS)]


def _message(design: "Design", verdict: Verdict) -> str:
    name = verdict.key
    if name == "stability":
        return f"Unstable. {verdict.note}"
    if math.isnan(verdict.value):
        return f"{verdict.label} cannot be measured. {verdict.note}".strip()
    looks_met = quantity(verdict.value, verdict.unit) == quantity(verdict.limit, verdict.unit)
    value = quantity(verdict.value, verdict.unit, _DIGITS_OF_A_NEAR_MISS if looks_met else 4)
    where = f" at {engineering(verdict.where, 'Hz')}" if verdict.where and name != "passband" else ""
    limit = f"{'at most' if verdict.at_most else 'at least'} {quantity(verdict.limit, verdict.unit)}"
    note = f" {verdict.note}" if name in (*FATAL_KEYS, "input_level") else ""
    leak = design.analysis.feedthrough if name == "stopband" else None
    if leak and (verdict.where or 0) > leak.deepest_frequency:
        note = " The signal leaks past the op-amp here."
    return f"{verdict.label}: {value}{where}; it must be {limit}.{note}"


def _remedy(design: "Design") -> Remedy:
    if not design.analysis.nominal.stable and (values := unstable_values(design)):
        return values
    tighter = tighter_parts(design) if [one.key for one in _failed(design)] == ["yield"] else None
    if tighter and tighter.edits:
        return tighter
    other = _redesigned(design) if design.plan else _with_another_opamp(design)
    return tighter if tighter and not other.edits else other


def _redesigned(design: "Design") -> Remedy:
    """A change that leaves few boards passing is only given if no later one does better."""
    tried: dict[str, None] = {}
    found: list[tuple[float, Remedy]] = []
    effort = 0
    for change in suspects(design):
        if change.words in tried:
            continue
        searches = left_to_mask(change.spec.response) or change.spec.circuit.choose_opamp
        effort += _EFFORT_OF_A_SEARCH if searches else 1
        if effort > _EFFORT:
            break
        tried[change.words] = None
        if (outcome := design.outcome_of(change)) and all(verdict.passed for verdict in outcome.analysis.verdicts):
            share, subject = _share(outcome.analysis), _new_response(design, outcome)
            found.append((share, _mended(design, outcome.words, outcome.edits, outcome.analysis, subject)))
            if searches or share >= wanted_yield(design.spec):  # a search has done what it can for the yield
                break
    if found:
        return max(found, key=lambda one: one[0])[1]
    return Remedy(f"It still fails with {listed(tried, 'or with')}." if tried else "")


def _with_another_opamp(design: "Design") -> Remedy:
    """For a netlist, whose values stay."""
    amplifiers = design.analysis.nominal.circuit.amplifiers
    if all(one.model.ideal for one in amplifiers):
        return Remedy("")
    slowest = min(one.model.gbw for one in amplifiers)
    parts = sorted(library_parts(design.spec, len(amplifiers)), key=lambda part: part.gbw < slowest)[:_MOST_SWAPS]
    for part in parts:
        other = with_opamps(design.analysis, part)
        if all(one.passed for one in other.nominal_verdicts) and all(one.passed for one in other.verdicts):
            edits = {"circuit.opamp": part.name}
            return _mended(design, written(edits), edits, other, "it")
    return Remedy(f"It still fails with each of {len(parts)} op-amps from the library." if parts else "")


def _new_response(design: "Design", outcome: Outcome) -> str:
    """A mask may move a stated frequency far, so the new one is given."""
    if not (target := outcome.target):
        return "it"
    is_freed = any(key.endswith("response.cutoff") and value is None for key, value in outcome.edits.items())
    where = f" at {engineering(target.frequency, 'Hz', 3)}" if is_freed and not target.response.series else ""
    if design.target and target.title == design.target.title:
        return f"the same response{where}" if where else "it"
    return f"{'an' if target.title[0] in 'aeiou' else 'a'} {target.title}{where}"


def _share(analysis: Analysis) -> float:
    return analysis.monte_carlo.overall.percent / 100 if analysis.monte_carlo else 1.0


def _mended(design: "Design", words: str, edits: Edits, analysis: Analysis, subject: str) -> Remedy:
    first = _failed(design)[0]
    same = next((one for one in analysis.verdicts if one.name == first.name and one.key != "yield"), None)
    reaches = f" reaches {quantity(same.value, same.unit, 3)} and" if same and len(_failed(design)) == 1 else ""
    boards = f" on {percent(_share(analysis))} of boards" if analysis.monte_carlo and analysis.verdicts else ""
    return Remedy(f"With {words}, {subject}{reaches} passes{boards}.", edits)
