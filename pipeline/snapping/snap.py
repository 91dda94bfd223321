"""The entry to snapping: whole sets of parts, by the joint search or by the methods that it is measured against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..spec.model import Spec
from ..synthesis.stage import Stage
from ..target.target import Target
from .beam import SCORE_DECIMALS, combine, error_cost
from .compensation import compensate
from .equal_stages import equal_groups, for_whole_group
from .ladder_parts import ladder_sets, rounded_ladder
from .population import best_first
from .stage_search import Candidates, StageSearch
from .trial_circuit import TrialCircuit

SHARING_DB = 0.04  # what it is worth to give equal stages the same parts, and the most error that it may bring
_UNLUCKY_DB, _BEYOND_LUCK_DB = 0.012, 0.04  # above the second, the op-amp or the pins are the cause
_SIMPLE_STAGE_PARTS = 4
_MANY_STAGES = 4  # with fewer there is little to cancel, and time to look harder within each


@dataclass(frozen=True)
class Effort:
    breadth: int  # partial designs alive within a stage
    per_stage: int  # candidates that each stage offers
    generations: int  # rounds of trying neighbours, in a stage with free resistors
    width: int  # combinations alive across the stages
    results: int
    for_all_stages: bool = False  # beyond a few stages, they share the breadth and the results that those would have
    slight_db: float = 0.0  # if the op-amps do less than this, one correction serves every set of parts
    second_look: int = 1  # times as many designs and candidates, for simple stages that were unlucky


THOROUGH = Effort(breadth=900, per_stage=300, generations=6, width=120, results=8, second_look=3)
QUICK = Effort(breadth=200, per_stage=60, generations=2, width=30, results=3)


@dataclass(frozen=True)
class PartSet:
    stages: tuple[Stage, ...]
    error: float  # dB, as `ResponseError` weighs it
    cost: float = 0.0  # of all else, such as awkward values, in dB of error


def snap(spec: Spec, target: Target, stages: Sequence[Stage], effort: Effort = THOROUGH) -> list[PartSet]:
    """Sets of parts, best first."""
    if stages[0].topology.branches:
        return [
            PartSet((one,), error) for one, error in ladder_sets(spec, target, stages[0], effort.width, effort.results)
        ]
    trial = TrialCircuit(spec, target, stages)
    compensate(trial)
    apart = _best_sets(trial, _each_alone(trial), effort)
    if effort.second_look > 1 and _depends_on_luck(trial) and _UNLUCKY_DB < apart[0].error < _BEYOND_LUCK_DB:
        more = effort.second_look
        wider = replace(effort, breadth=effort.breadth * more, per_stage=effort.per_stage * more)
        apart = _best_sets(trial, _each_alone(trial), wider)
    groups = equal_groups(stages)
    if all(len(group) == 1 for group in groups):
        return apart
    shared = _best_sets(trial, groups, effort)
    extra = shared[0].error + shared[0].cost - apart[0].error - apart[0].cost
    close_enough = shared[0].error <= max(SHARING_DB, apart[0].error)
    return shared if extra <= SHARING_DB and close_enough else apart


def round_each(spec: Spec, target: Target, stages: Sequence[Stage]) -> PartSet:
    """The hand method: the exact design for an ideal op-amp, with each part rounded by itself."""
    if stages[0].topology.branches:
        ladder, error = rounded_ladder(spec, target, stages[0])
        return PartSet((ladder,), error)
    trial = TrialCircuit(spec, target, stages)
    return _part_set(trial, np.concatenate([StageSearch(trial, stage).rounded() for (stage,) in _each_alone(trial)]))


def stage_by_stage(spec: Spec, target: Target, stages: Sequence[Stage]) -> PartSet:
    """Each active stage's own best candidate, with no regard to the others."""
    trial = TrialCircuit(spec, target, stages)
    compensate(trial)
    offers = _offers(trial, _each_alone(trial), THOROUGH)
    best = [offer.points[combine(trial.error, [offer], 1)[0].item()] for offer in offers]
    return _part_set(trial, np.concatenate(best))


def _depends_on_luck(trial: TrialCircuit) -> bool:
    """With no free resistor, pair or ratio to keep, all rests on capacitors that happen to suit the resistors."""
    topologies = [stage.topology for stage in trial.stages]
    simple = all(len(one.roles) <= _SIMPLE_STAGE_PARTS and not one.symmetry for one in topologies)
    return simple and not any(entry.rules.pairs for entry in trial.catalogues)


def _each_alone(trial: TrialCircuit) -> list[list[Stage]]:
    return [[stage] for stage in trial.stages if stage.topology.roles]


def _best_sets(trial: TrialCircuit, groups: list[list[Stage]], effort: Effort) -> list[PartSet]:
    """The stages of each group have the same parts."""
    offers, insistent = _offers(trial, groups, effort), _depends_on_luck(trial)
    picks, costs = combine(trial.error, offers, effort.width, insistent)
    points = np.empty((len(picks), len(trial.reference)))
    for offer, rows in zip(offers, picks.T):
        points[:, offer.columns] = offer.points[rows]
    errors = np.abs(trial.errors(points)).max(axis=1)
    best = best_first(error_cost(errors, insistent) + costs, SCORE_DECIMALS)[: _shared(effort.results, effort, groups)]
    return [PartSet(trial.fitted_with(points[row]), float(errors[row]), float(costs[row])) for row in best]


def _offers(trial: TrialCircuit, groups: list[list[Stage]], effort: Effort) -> list[Candidates]:
    breadth = _shared(effort.breadth, effort, groups) * max(1, _MANY_STAGES // len(groups))
    offers = []
    for group in groups:
        search = StageSearch(trial, group[-1], corrects=trial.uncompensated_db >= effort.slight_db)
        candidates = search.candidates(breadth, effort.per_stage, effort.generations)
        offers.append(for_whole_group(trial, group, candidates))
    return offers


def _shared(count: int, effort: Effort, groups: list[list[Stage]]) -> int:
    return count * _MANY_STAGES // max(len(groups), _MANY_STAGES) if effort.for_all_stages else count


def _part_set(trial: TrialCircuit, point: Array) -> PartSet:
    return PartSet(trial.fitted_with(point), float(np.abs(trial.errors(point[None])).max()))
