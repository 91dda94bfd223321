"""Lists of tolerances: the grades at which designs are compared, and then the loosest for each part."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...spec.model import PASSIVE_LC, Spec
from ...units import PART_NAMES, listed
from ..tolerancing import Tolerancing
from ..trial import MORE_BOARDS, Trial, sure_yield

_FAILURES_IN_A_ROW = 3  # parts go by rising influence, so the rest would fail too
_FURTHER_STEP = 0.25  # a part that is not ordinary is most of the expense; each step beyond adds this share
_EVEN_YIELD = 0.005  # what a design that is short of its yield anyway may give up for looser parts

Offers = dict[str, tuple[float, ...]]  # each part's tolerances, the loosest first


def graded(spec: Spec) -> list[Spec]:
    """The spec with every kind of part at the loosest tolerance of its list, at the next, and so on."""
    kinds = "LC" if spec.circuit.topology in PASSIVE_LC else "RC"
    lists = {kind: rules.tolerances for kind in kinds if (rules := spec.parts.rules(kind)).tolerances}
    specs = [spec]
    for grade in range(1, max(map(len, lists.values()), default=0)):
        rules_by_name: dict[str, Any] = {
            PART_NAMES[kind]: replace(spec.parts.rules(kind), tolerance=offered[min(grade, len(offered) - 1)])
            for kind, offered in lists.items()
        }
        specs.append(replace(spec, parts=replace(spec.parts, **rules_by_name)))
    return specs


def loosened(spec: Spec, tight: Trial) -> Trial:
    """`tight`, which was built at one grade, as a circuit for `spec` with each part as loose as holds its yield."""
    if tight.spec.parts == spec.parts:
        return tight
    loosest = replace(tight, spec=spec, stages=tuple(replace(stage, tolerances={}) for stage in tight.stages))
    if tight.missed:
        return loosest
    offers, built, twins = {}, {}, {}
    for stage in tight.stages:
        for role in stage.topology.roles:
            kind, ref = stage.catalogue(role, spec.parts).kind, stage.ref(role)
            if spec.parts.rules(kind).tolerances and ref not in spec.parts.tolerances:
                offers[ref], built[ref] = spec.parts.rules(kind).tolerances, tight.spec.parts.rules(kind).tolerance
                twins[ref] = [stage.ref(one) for one in stage.topology.wiring if stage.topology.leader(one) == role]
    chosen = _loosest_that_hold(Tolerancing([loosest.analysis], MORE_BOARDS, twins), offers, built, sure_yield(spec))
    stages = []
    for stage in loosest.stages:
        own = {role: chosen[stage.ref(role)] for role in stage.topology.roles if stage.ref(role) in chosen}
        usual = {role: stage.catalogue(role, spec.parts).rules.tolerance for role in own}
        stages.append(replace(stage, tolerances={role: own[role] for role in own if own[role] != usual[role]}))
    return replace(loosest, stages=tuple(stages))


def _loosest_that_hold(boards: Tolerancing, offers: Offers, built: dict[str, float], wanted: float) -> dict[str, float]:
    """From the grade that was `built`; or from the tightest, if a few very close parts let more be ordinary."""
    at_best = boards.share_passing(built)
    wanted = wanted if at_best >= wanted else at_best - _EVEN_YIELD
    least_first = boards.by_influence(offers)[::-1]

    def from_start(start: dict[str, float]) -> dict[str, float]:
        chosen, failures = dict(start), 0
        for ref in least_first:
            looser = (one for one in offers[ref] if one > start[ref])
            chosen[ref] = next(
                (one for one in looser if boards.share_passing(chosen | {ref: one}) >= wanted), start[ref]
            )
            failures = failures + 1 if chosen[ref] == start[ref] != offers[ref][0] else 0
            if failures == _FAILURES_IN_A_ROW:
                break
        return chosen

    def expense(chosen: dict[str, float]) -> float:
        steps = [offers[ref].index(tolerance) for ref, tolerance in chosen.items()]
        return sum(1 + _FURTHER_STEP * (step - 1) for step in steps if step)

    tightest = {ref: offered[-1] for ref, offered in offers.items()}
    return min(map(from_start, [built] if built == tightest else [built, tightest]), key=expense)


def tight_parts(trial: Trial) -> Iterator[str]:
    """A sentence, if any part is closer than the loosest on offer."""
    by_tolerance: dict[float, list[str]] = {}
    for stage in trial.stages:
        for role, tolerance in stage.tolerances.items():
            by_tolerance.setdefault(tolerance, []).append(stage.ref(role))
    if by_tolerance:
        tight = "; ".join(f"{listed(refs)} at {100 * one:g}%" for one, refs in sorted(by_tolerance.items()))
        yield f"Each part has the loosest tolerance on offer that holds the yield, which leaves {tight}."
