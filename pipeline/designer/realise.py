"""The best circuit for one response: synthesis, snapping, and the choice among the sets of parts."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import decibels
from ..errors import UnrealisableError
from ..snapping.compensation import compensate
from ..snapping.snap import THOROUGH, Effort, round_each, snap
from ..snapping.trial_circuit import TrialCircuit
from ..spec.model import Requirements, Response, Spec
from ..synthesis.outline import Outline
from ..synthesis.preference import COMFORTABLE, FAVOURITE_RESISTANCE
from ..synthesis.stage import Stage
from ..synthesis.synthesise import Options, synthesise
from ..target.mask import left_to_mask
from ..target.target import Target, compute_target
from .trial import SEARCH_BOARDS, Trial

QUIET_IMPEDANCES = (0.25, 0.06)  # of the usual, for less noise
AGAINST_FEEDTHROUGH = 8.0  # times the usual impedance, which sends less current into the op-amp's output
_SET_BY_IMPEDANCE = {"noise", "input_impedance"}
_WORTHWHILE_ERROR_RATIO = 1.5
_FEW_BOARDS = 300  # to screen on figures that take ten times as long to measure as a mask does
_TOLERABLE_ERROR_DB = 0.025
_WORTHWHILE_BOARDS = 3  # of SEARCH_BOARDS; fewer do not make up for a worse curve, except against the hand method
_LEAST_CHANCE = 0.005  # of the boards, or one standard error if that is more


@dataclass(frozen=True)
class Realiser:
    spec: Spec
    response: Response
    effort: Effort | None = THOROUGH  # None leaves the values exact, which is quick and enough to screen a design
    options: Options = field(default_factory=Options)
    may_invert: bool = True  # whether multiple-feedback stages are tried against feedthrough
    exact: Trial | None = None  # the same response with exact values, if it has been tried: the yield to aim at
    tries_rounding: bool = True  # whether the hand method's set is among those to choose from

    def best(self) -> Trial:
        """The circuit with `options`, unless it misses a requirement that another meets or comes nearer to."""
        trial = self._with(self.options)
        if not trial.options.buffered and self._source_spoils(trial):
            trial = self._if_nearer(trial, replace(trial.options, buffered=True))
        if not trial.options.split_gain and self._gain_spoils(trial):
            trial = self._if_nearer(trial, replace(trial.options, split_gain=True))
        for remedy in self._remedies(trial):
            with suppress(UnrealisableError):
                trial = min(trial, self._with(remedy), key=lambda one: (one.shortfall, -one.share))
            if not trial.missed and not trial.weak & _SET_BY_IMPEDANCE:
                break
        return trial

    def by_hand(self) -> Trial:
        target, stages = synthesise(self.spec, compute_target(self.response), self.options)
        return Trial(self.spec, target, round_each(self.spec, target, stages).stages, self.options)

    def _with(self, options: Options) -> Trial:
        spec = self.spec
        exact = self.exact if self.exact and self.exact.options == options else None
        if exact:
            target, stages = exact.target, [replace(stage, chosen={}, tolerances={}) for stage in exact.stages]
        else:
            target, stages = synthesise(spec, compute_target(self.response), options)
        if self.effort is None:
            return Trial(spec, target, _exact(spec, target, stages), options, _screening_runs(spec.requirements))
        trials = [Trial(spec, target, one.stages, options) for one in snap(spec, target, stages, self.effort)]
        if spec.requirements == Requirements():
            return next((trial for trial in trials if trial.nominal.stable), trials[0])
        best = highest_yield(_until_as_good(trials, exact), _WORTHWHILE_BOARDS)
        is_ladder = stages[0].topology.branches  # whose sets have rounding among them already
        if is_ladder or not self.tries_rounding or best.share == 1:
            return best
        rounded = Trial(spec, target, round_each(spec, target, stages).stages, options)
        if rounded.missed:
            return highest_yield([best, rounded])
        return next((one for one in (best, *trials) if not _passes_fewer(one, rounded)), rounded)

    def _if_nearer(self, trial: Trial, options: Options) -> Trial:
        """The circuit with `options` if that is much nearer the target, and otherwise `trial`."""
        with suppress(UnrealisableError):
            outlined = Outline(self.spec, compute_target(self.response), options).stages()[1]
            if circuits_and_gains(outlined) == circuits_and_gains(trial.stages):
                return trial
            other = self._with(options)
            if other.nominal.largest_error[1] < trial.nominal.largest_error[1] / _WORTHWHILE_ERROR_RATIO:
                return other
        return trial

    def _source_spoils(self, trial: Trial) -> bool:
        first = trial.stages[0]
        if not self.spec.circuit.source or first.source or not first.topology.amplifiers:
            return False
        if left_to_mask(self.spec.response) and not trial.weak:  # no curve was asked for, so it is not worth an op-amp
            return False
        exact = self.spec.parts.resistors.series == "exact"
        tolerable = _TOLERABLE_ERROR_DB / (10 if exact else 1)
        return not first.fully_pinned and trial.nominal.largest_error[1] > tolerable

    def _gain_spoils(self, trial: Trial) -> bool:
        nominal = trial.nominal
        if self.spec.parts.fixed or len(trial.stages) < 2 or trial.target.gain == 1 or self.effort is None:
            return False
        return abs(nominal.reference_db - float(decibels(trial.target.gain))) > _TOLERABLE_ERROR_DB

    def _remedies(self, trial: Trial) -> Iterator[Options]:
        stages, options, limits = trial.stages, trial.options, self.spec.requirements
        if stages[0].topology.branches or all(stage.fully_pinned for stage in stages):
            return
        weak = trial.weak if limits.noise or limits.input_impedance else set(trial.missed)
        if "input_impedance" in weak and limits.input_impedance:
            least = limits.input_impedance.limit
            yield replace(options, input_impedance=max(1.5 * least / FAVOURITE_RESISTANCE, 2))
            yield replace(options, input_impedance=max(1.3 * least / COMFORTABLE["R"][0], 4))
            yield replace(options, buffered=True)
        if "noise" in weak:
            yield from (replace(options, impedance=scale) for scale in QUIET_IMPEDANCES if scale < options.impedance)
        if {"stopband", "stability"} & set(trial.missed) and not all(stage.opamp.ideal for stage in stages):
            if options.impedance != AGAINST_FEEDTHROUGH:
                yield replace(options, impedance=AGAINST_FEEDTHROUGH)
            followers = any(stage.topology.feeds_through for stage in stages)
            if self.may_invert and followers and self.spec.circuit.topology == "auto" and not self.spec.parts.fixed:
                yield replace(options, inverting=True)


def circuits_and_gains(stages: Sequence[Stage]) -> list[tuple[str, float]]:
    return [(stage.topology.key, stage.gain) for stage in stages]


def _passes_fewer(trial: Trial, other: Trial) -> bool:
    """A handful of rejects says little, so the worst boards' margins decide between circuits that have no more."""
    if trial.missed:
        return True
    if all(one.boards.passed + _WORTHWHILE_BOARDS >= one.boards.runs for one in (trial, other)):
        return trial.room_of_worst_boards < other.room_of_worst_boards
    return trial.share < other.share


def _until_as_good(built: Iterable[Trial], exact: Trial | None) -> Iterator[Trial]:
    for trial in built:
        yield trial
        if exact and _is_as_good(trial, exact):
            break


def _is_as_good(built: Trial, exact: Trial) -> bool:
    """Whether standard values have lost no more boards than chance would, so that other sets need not be tried."""
    chance = max(_LEAST_CHANCE, math.sqrt(exact.share * (1 - exact.share) / exact.runs))
    return exact.share > chance and built.share >= exact.share - chance


def _exact(spec: Spec, target: Target, stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """With the op-amps allowed for, and the tolerance of the nearest part in any stock list."""
    if stages[0].topology.branches:
        return tuple(stages)
    circuit = TrialCircuit(spec, target, stages)
    compensate(circuit)
    exact = []
    for stage in stages:
        values = dict(zip(stage.topology.roles, np.exp(circuit.reference[circuit.columns(stage).astype(int)]).tolist()))
        items = {role: stage.catalogue(role, spec.parts).nearest_in_stock(values[role]) for role in values}
        tolerances = {role: item.tolerance for role, item in items.items() if item and item.tolerance is not None}
        exact.append(replace(stage, chosen={role: (value,) for role, value in values.items()}, tolerances=tolerances))
    return tuple(exact)


def _screening_runs(limits: Requirements) -> int:
    slow = (limits.noise, limits.input_level, limits.input_impedance, limits.settling_time, limits.overshoot)
    return _FEW_BOARDS if any(slow) else SEARCH_BOARDS.runs


def highest_yield(circuits: Iterable[Trial], head_start: int = 0) -> Trial:
    """Of circuits for one spec, listed by preference: the one that passes most boards, among those that pass at all.

    The first has a `head_start` of so many boards.
    """
    first = next(others := iter(circuits))
    if not first.missed and first.boards.passed + head_start >= first.boards.runs:
        return first
    trials = [first, *others]
    scores = [trial.boards.passed + head_start * (place == 0) for place, trial in enumerate(trials)]
    ranked = [trials[place] for place in sorted(range(len(trials)), key=lambda place: -scores[place])]
    passing = next((trial for trial in ranked if not trial.missed), None)
    return passing or min(ranked, key=lambda trial: (not trial.meets_mask, trial.shortfall))
