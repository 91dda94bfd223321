"""The parts of ladders that share one source, and so load each other. They are fitted and chosen together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import DB_PER_NEPER, Array
from ..parts.strays import states_stray_reactance
from ..spec.model import Spec
from ..synthesis.branch import in_zobel
from ..synthesis.lc.fitting import least_squares
from ..synthesis.lc.limits import Limits
from ..synthesis.lc.network import HALVES, Network, Ports, load_admittance
from ..synthesis.stage import Stage
from ..target.target import Target
from .ladder_lattice import descended, one_by_one
from .ladder_trial import LadderTrial
from .response_error import ResponseError

_EXACT_DB = 0.002
_ROOM_FOR_YIELD_DB = 0.8  # from the curve, which is short of a caveat
_MISMATCH_WEIGHT = 0.25 * DB_PER_NEPER  # a return loss of 20 dB counts as an error of 0.2 dB
_SHORTFALL_WEIGHT = 1.0  # dB, for a margin that is one standard deviation less than is sought
_SIGMAS_SOUGHT = (1.0, 3.0)
_LEAST_SIGMA = 0.005  # in a margin's own units, which are about decibels
_STRAYS_WIN = 3.0  # times the highest edge; beyond it, only a required band is held to the curve
_RELUCTANCE_LOSSLESS, _RELUCTANCE_LOSSY = 0.05, 0.5  # dB rms that a neper of movement must win
_WIDTH, _ROUNDS = 60, 2
_BOARDS, _SEED = 300, 0xD1_91E8
_GOOD_YIELD, _EVEN_YIELD = 0.98, 0.02


class Ladder(NamedTuple):
    spec: Spec  # with the real source, and this ladder's load and requirements
    target: Target
    stage: Stage  # with the parts that it would have alone


@dataclass(frozen=True)
class Tuned:
    stages: tuple[Stage, ...]
    error_db: float  # from the curves, and from the match that they imply
    miss_db: float  # by which the requirements are missed in all
    good_share: float  # of boards


def power_asked(ladder: Ladder, frequency: Array) -> Array:
    """The share of the source's available power that the target sends to the load."""
    circuit = ladder.spec.circuit
    gain = np.abs(ladder.target.transfer.response(frequency))
    return 4 * circuit.source * load_admittance(circuit, frequency).real * gain**2


def untuned_error_db(ladders: Sequence[Ladder]) -> float:
    """How much the ladders spoil each other, with the ideal values that they have alone."""
    bank = _Bank(ladders)
    return float(np.abs(bank.errors([trial.ideal for trial in bank.trials], bought=False, lossy=False)).max())


def tuned(ladders: Sequence[Ladder]) -> Tuned:
    """The values leave the curves only as far as the requirements, and then the yield, gain by it."""
    bank = _Bank(ladders)
    ideal = bank.fitted([trial.ideal for trial in bank.trials], lossy=False)
    smooth = bank.fitted(ideal, lossy=True)
    near_curves = bank.bought(smooth)
    tried = [bank.judged(points, ideal) for points in (bank.as_chosen, near_curves)]
    for sigmas in _SIGMAS_SOUGHT:
        if best_tuned(tried).good_share >= _GOOD_YIELD:
            break
        seeking = _Bank(ladders, _Sought(sigmas, np.maximum(bank.board_margins(near_curves).std(axis=0), _LEAST_SIGMA)))
        tried.append(bank.judged(seeking.bought(seeking.fitted(smooth, lossy=True)), ideal))
    return best_tuned(tried)


def best_tuned(tried: Sequence[Tuned]) -> Tuned:
    """Of those that pass, the nearest to the curves among the highest yields; if none does, simply the nearest."""
    passing = [one for one in tried if not one.miss_db] or tried
    near = [one for one in passing if one.error_db <= _ROOM_FOR_YIELD_DB] or passing
    enough = min(max(one.good_share for one in near) - _EVEN_YIELD, _GOOD_YIELD)
    return min((one for one in near if one.good_share >= enough), key=lambda one: round(one.error_db, 6))


class _Sought(NamedTuple):
    """The margin that every requirement should have."""

    sigmas: float
    sigma: Array  # of each one's margin, from board to board


class _Bank:
    """All the ladders. Points are a list, with an array of the logarithms of each ladder's values."""

    def __init__(self, ladders: Sequence[Ladder], sought: _Sought | None = None) -> None:
        """Less margin to a requirement than is `sought` counts as an error."""
        self._ladders, self._sought = ladders, sought
        self.trials = [LadderTrial(*ladder) for ladder in ladders]
        self._curves = [ResponseError(spec, target, [stage]) for spec, target, stage in ladders]
        self._limits = [Limits(spec, target) for spec, target, _ in ladders]
        grids = [*(one.frequency for one in self._curves), *(one.frequency for one in self._limits)]
        columns = [slice(*ends) for ends in pairwise(np.cumsum([0, *map(len, grids)]).tolist())]
        self._on_curves, self._on_limits = columns[: len(ladders)], columns[len(ladders) :]
        self._frequency = np.concatenate(grids)
        self._curves_end = self._on_curves[-1].stop
        taken = sum(power_asked(ladder, self._frequency[: self._curves_end]) for ladder in ladders)
        self._least_reflection = np.sqrt(np.maximum(1 - taken, 0))
        self._beyond = self._frequency > _top_frequency(ladders)
        self._least_reflection[self._beyond[: self._curves_end]] = 1.0
        self._wanted = [target.transfer.response(self._frequency) for _, target, _ in ladders]

    @property
    def as_chosen(self) -> list[Array]:
        return [np.log([sum(trial.stage.halves(role)) for role in trial.roles]) for trial in self.trials]

    def errors(self, points: Sequence[Array], bought: bool | Sequence[bool], lossy: bool = True) -> Array:
        """In dB. Any ladder may have many rows of points, and be `bought` or not by itself."""
        ports = self._ports(points, bought, lossy)
        gains = (np.where(self._beyond, wanted, own.gain) for wanted, own in zip(self._wanted, ports))
        found = [curve.errors(gain[:, at]) for curve, gain, at in zip(self._curves, gains, self._on_curves)]
        excess = np.abs(ports[0].reflection[:, : self._curves_end]) - self._least_reflection
        found.append(_MISMATCH_WEIGHT * np.maximum(excess, 0))
        if sought := self._sought:
            found.append(_SHORTFALL_WEIGHT * np.maximum(sought.sigmas - self._margins(ports) / sought.sigma, 0))
        return np.hstack(found)

    def fitted(self, start: Sequence[Array], lossy: bool) -> list[Array]:
        """The values with the least errors, if any value could be had."""
        joined, ends = np.concatenate(start), np.cumsum([len(point) for point in start])[:-1]
        reluctance = _RELUCTANCE_LOSSY if lossy else _RELUCTANCE_LOSSLESS

        def residuals(points: Array) -> Array:
            errors = self.errors(np.split(points, ends, axis=1), bought=False, lossy=lossy)
            return np.hstack([errors / math.sqrt(errors.shape[1]), reluctance * (points - joined)])

        if np.abs(self.errors(start, bought=False, lossy=lossy)).max() < _EXACT_DB:
            return list(start)
        free = np.concatenate(
            [trial.free & ~np.array(in_zobel(trial.stage.topology.branches)) for trial in self.trials]
        )
        found = np.split(least_squares(residuals, joined, free, tolerance=1e-4), ends)
        return [trial.within_range(point) for trial, point in zip(self.trials, found)]

    def bought(self, wanted: Sequence[Array]) -> list[Array]:
        """Each ladder in turn takes the parts that do best beside the others as they then stand."""
        points, settled = list(wanted), [False] * len(wanted)
        for _ in range(_ROUNDS):
            for index, ladder in enumerate(self._ladders):
                trial = _BesideOthers(ladder, self, index, list(points), list(settled))
                tries = [trial.rounded(wanted[index]), *one_by_one(trial, wanted[index], _WIDTH)]
                starts = np.array(tries + [points[index]] * settled[index])
                points[index] = descended(trial, starts[trial.demerits(starts).argmin()], trial.demerits)
                settled[index] = True
        return points

    def judged(self, points: Sequence[Array], ideal: Sequence[Array]) -> Tuned:
        stages = []
        for trial, point, own in zip(self.trials, points, ideal):
            free = {
                role: value for role, value, is_free in zip(trial.roles, np.exp(own).tolist(), trial.free) if is_free
            }
            stages.append(replace(trial.fitted_with(point), ideal={**trial.stage.ideal, **free}))
        miss = float(np.maximum(-self._margins(self._ports(points, bought=True, lossy=True)), 0).sum())
        error = float(np.abs(self.errors(points, bought=True)).max())
        return Tuned(tuple(stages), error, miss, 0.0 if miss else self._good_share(points))

    def _good_share(self, points: Sequence[Array]) -> float:
        return float((self.board_margins(points) >= 0).all(axis=1).mean()) if any(self._limits) else 1.0

    def board_margins(self, points: Sequence[Array]) -> Array:
        """A row for each random board, and a column for each requirement."""
        generator, alone = np.random.default_rng(_SEED), []
        for trial, point in zip(self.trials, points):
            kinds, own = trial.network(True).kinds, trial.stage.tolerances
            tolerances = np.array(
                [own.get(role, trial.spec.parts.rules(kinds[role]).tolerance) for role in trial.roles]
            )
            deviations = generator.uniform(-1, 1, (_BOARDS, len(point), HALVES)) * tolerances[:, None]
            alone.append(trial.network(True).boards(np.exp(point), deviations, self._frequency))
        return self._margins(self._in_parallel(alone))

    def _margins(self, ports: Sequence[Ports]) -> Array:
        found = [np.zeros((len(ports[0].gain), 0))]
        for limits, own, at in zip(self._limits, ports, self._on_limits):
            if limits:
                found.append(limits.margins(limits.readings(Ports(own.gain[:, at], own.reflection[:, at]))))
        return np.hstack(found)

    def _ports(self, points: Sequence[Array], bought: bool | Sequence[bool], lossy: bool) -> list[Ports]:
        each = [bought] * len(points) if isinstance(bought, bool) else bought
        networks: list[Network] = [trial.network(own) for trial, own in zip(self.trials, each)]
        networks = networks if lossy else [replace(network, lossy=False) for network in networks]
        return self._in_parallel([one.ports(np.exp(point), self._frequency) for one, point in zip(networks, points)])

    def _in_parallel(self, alone: Sequence[Ports]) -> list[Ports]:
        """From each ladder's ports when it has the source to itself. Their admittances add."""
        circuit = self._ladders[0].spec.circuit
        stray = 1j * math.tau * self._frequency * circuit.node_capacitance / (2 if circuit.differential else 1)
        counted_again = (len(alone) - 1) * stray * circuit.source
        admittance = sum((1 - one.reflection) / (1 + one.reflection) for one in alone) - counted_again
        reflection = (1 - admittance) / (1 + admittance)
        return [Ports(one.gain * (1 + reflection) / (1 + one.reflection), reflection) for one in alone]


class _BesideOthers(LadderTrial):
    """One ladder on trial, with the others held. Its errors are those of all."""

    def __init__(self, ladder: Ladder, bank: _Bank, index: int, points: list[Array], settled: list[bool]) -> None:
        super().__init__(*ladder)
        self._bank, self._index, self._points, self._settled = bank, index, points, settled

    def errors(self, points: Array, bought: bool = True) -> Array:
        self._points[self._index], self._settled[self._index] = points, bought
        return self._bank.errors(self._points, self._settled)

    def largest_errors(self, points: Array, bought: bool = True) -> Array:
        """Half of it is the rms, so that this ladder still improves while the worst error is another's."""
        errors = self.errors(points, bought)
        return (np.abs(errors).max(axis=1) + np.sqrt(2 * (errors**2).mean(axis=1))) / 2


def _top_frequency(ladders: Sequence[Ladder]) -> float:
    """Far above the edges, strays decide the response whatever the values are."""
    if not any(states_stray_reactance(ladder.spec) for ladder in ladders):
        return math.inf
    required = (band.span[1] for ladder in ladders for band in ladder.spec.requirements.passband)
    return max(*(_STRAYS_WIN * ladder.target.extent[1] for ladder in ladders), *required)
