"""Which parts to buy closer, tried on the report's own boards."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.variables import BATCH_SIZE
from ...units import listed
from ..tolerancing import Tolerancing
from ..trial import sure_yield, wanted_yield
from .changes import Remedy
from .limits import limits_within_reach, percent

if TYPE_CHECKING:
    from ..design import Design

# What can be bought, from the easiest: the tolerance of each kind at each step.
_GRADES = (
    {"C": 0.05, "L": 0.05, "R": 0.01},
    {"C": 0.02, "L": 0.02, "R": 0.01},
    {"C": 0.01, "L": 0.01, "R": 0.01},
    {"C": 0.01, "L": 0.01, "R": 0.001},
)
_MOST_NAMED = 4  # beyond this, and with none of its kind left out, a kind is named as a whole
_FOR_THE_SPREAD = 4  # parts
_WORTHWHILE = 0.8  # of the spread, which closer parts must get below
_KIND_NAMES = {"R": "resistor", "C": "capacitor", "L": "coil"}


def yield_remedy(design: "Design") -> str:
    if any(not verdict.passed for verdict in design.analysis.verdicts if verdict.name != "yield"):
        return "Meet the other requirements first."
    remedy = tighter_parts(design)
    return remedy.text if remedy.edits else f"{remedy.text} {limits_within_reach(design)}".strip()


def tighter_parts(design: "Design") -> Remedy:
    """The fewest parts, at the loosest grade, with which this very circuit reaches the wanted yield."""
    spec, analyses = design.spec, [one.analysis for one in design.outputs.values() or [design]]
    boards = Tolerancing(analyses, replace(spec.analysis, runs=min(spec.analysis.runs, BATCH_SIZE) or BATCH_SIZE))
    best: tuple[float, dict[str, float]] | None = None
    for tighter in _steps(design):
        best = boards.share_passing(tighter), tighter
        if best[0] >= sure_yield(spec):
            break
    if best is None:
        return Remedy("The parts are as close as are sold.")
    share, tighter = best
    if share < wanted_yield(spec):
        words = _in_words(design, tighter)
        return Remedy(f"Even with {words}, only {percent(share)} of boards pass.")
    ranked, enough = boards.by_influence(tighter), min(sure_yield(spec), share)

    def first(count: int) -> dict[str, float]:
        return {place: tighter[place] for place in ranked[:count]}

    few = first(bisect_left(range(len(ranked)), True, 1, key=lambda n: boards.share_passing(first(n)) >= enough))
    text = f"With {_in_words(design, few)}, {percent(boards.share_passing(few))} of boards pass."
    return Remedy(text, {f"parts.tolerances.{place}": f"{100 * one:g}%" for place, one in few.items()})


def spread_remedy(design: "Design") -> str:
    """For a design with no requirements, whose gain varies widely."""
    analysis = design.analysis
    places = {part.ref: part.place for part in analysis.nominal.circuit.parts}
    worst = [places[one.name] for one in analysis.ranking.parts if one.name in places][:_FOR_THE_SPREAD]
    steps = [{place: step[place] for place in worst if place in step} for step in _steps(design)[:2]]
    if not (tighter := next((step for step in reversed(steps) if step), None)):
        return "The parts are as close as are sold, so lower the Q or the order."
    circuit = analysis.nominal.circuit
    parts = tuple(replace(part, tolerance=tighter.get(part.place, part.tolerance)) for part in circuit.parts)
    width = Analysis(replace(circuit, parts=parts), analysis.nominal.criteria).passband_spread_db
    result = f"{_in_words(design, tighter)}, the spread is {width or 0:.1f} dB."
    if (width or 0) < _WORTHWHILE * (analysis.passband_spread_db or 0):
        return f"With {result}"
    return f"Even with {result} Most of it comes from {analysis.ranking.parts[0].name}."


def _steps(design: "Design") -> list[dict[str, float]]:
    """At each grade that is tighter than the last, the parts that it tightens."""
    steps: list[dict[str, float]] = []
    for grade in _GRADES:
        step = {part.place: grade[part.kind] for part in design.parts if part.tolerance > grade[part.kind] * 1.001}
        if step and step not in steps:
            steps.append(step)
    return steps


def _in_words(design: "Design", tolerances: Mapping[str, float]) -> str:
    kinds = {part.place: part.kind for part in design.parts}
    phrases = []
    for tolerance in sorted(set(tolerances.values()), reverse=True):
        places = sorted(place for place, own in tolerances.items() if own == tolerance)
        whole = sorted({kinds[place] for place in places})
        all_of_them = places == sorted(place for place, kind in kinds.items() if kind in whole)
        named = listed(places)
        if all_of_them and len(places) > _MOST_NAMED:
            named = f"every {listed(_KIND_NAMES[kind] for kind in whole)}"
        phrases.append(f"{named} at {100 * tolerance:g}%")
    return ", and ".join(phrases)
