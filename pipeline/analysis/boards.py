"""Many boards at once, each with its parts somewhere within their tolerances."""

import math
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import DB_PER_NEPER, Array
from ..circuit.interpolation import AxisSamples, InterpolatedGains, SolvedGains, along_the_paths
from ..circuit.nodal import NodalSolution
from ..circuit.rational import crowd
from ..circuit.transfer import FactoredGains
from ..spec.model import AnalysisSettings
from .criteria import Span
from .nominal import UNDAMPED, Nominal
from .variables import Variables

_MOVEMENT = 1.25  # how far a resonance moves, over the loosest tolerance: its other parts add a little
_LEAST_MOVEMENT, _MOVEMENT_BY_GBW = 1e-4, 0.02
_TOO_SHARP = 0.1  # a pole whose damping is less than this share of its movement is found on each board
_MOST_DIGITS_LOST = 6  # by interpolating, where many poles may pass each other
_MOST_TILT = 5  # digits; boards that would lose more by interpolation are solved at every frequency
_LEAST_MISMATCH = 1e-3  # between the parts of a usual board, even if they have no tolerance
_FAR_ZERO = 1e3  # times the furthest pole
# Interpolation is trusted once it has matched the equations on so many boards and points, this far beyond the filter.
_BOARDS_TRIED, _POINTS_TRIED, _REACH_TRIED = 3, 14, 1003.0
_INTERPOLATION_ERROR, _DEEPEST_GAIN = 1e-5, 1e-14
_FINER_SWEEP = 8  # settles most doubts about stability, for far less than finding the poles
_POINTS_PER_DECADE, _POINTS_PER_POLE = 24, 17
_FAR_FROM_A_POLE = 6.0  # times its frequency, or that much below it
_POINTS_IN_CACHE = 30_000  # boards times frequencies that are worked on at once


class Production:
    """Makes boards of one circuit, and knows what they all have in common."""

    def __init__(self, nominal: Nominal) -> None:
        self.nominal, self.variables = nominal, Variables.of(nominal.circuit)
        self._points: dict[Hashable, Array] = {}

    def boards(self, deviations: Array) -> "Boards":
        """From relative deviations: a row a board, and a column for each of `variables`."""
        return Boards(self, deviations)

    def random_boards(self, settings: AnalysisSettings) -> Iterator["Boards"]:
        return map(self.boards, self.variables.draw(settings.runs, settings.seed, settings.distribution))

    @cached_property
    def movement(self) -> float:
        """About the largest share of its frequency by which a resonance moves from board to board."""
        variables = self.variables
        reaches = (
            _MOVEMENT_BY_GBW if kind == "gbw" else _MOVEMENT * tolerance
            for kind, tolerance in zip(variables.kinds, variables.tolerance.tolist())
        )
        return max(*reaches, _LEAST_MOVEMENT)

    @cached_property
    def _usual_values(self) -> dict[str, float]:
        """Of a board on which no two parts match."""
        variables = self.variables
        reach = np.maximum(variables.tolerance, _LEAST_MISMATCH)
        deviations = reach * np.random.default_rng(0).uniform(-1, 1, len(reach))
        return dict(zip(variables.refs, (variables.nominal * (1 + deviations)).tolist()))

    @cached_property
    def usual_zeros(self) -> Array:
        """Not the marked circuit's, whose matched parts may send zeros to infinity that every real board has."""
        return self.nominal.solver.numerator.roots_of_board(self._usual_values)

    @cached_property
    def follows_poles(self) -> bool:
        """Whether each board needs its own poles: a spike could hide between fixed points, or the poles are crowded."""
        poles = self.nominal.solver.denominator.roots
        reach = self.movement * np.abs(poles)
        if (np.abs(poles.real) < _TOO_SHARP * reach).any():
            return True
        distances = np.abs(1j * poles.imag[:, None] - poles)
        crowded = np.log10(np.maximum(reach / distances, 1)).sum(axis=1).max(initial=0) > _MOST_DIGITS_LOST
        return bool(crowded) or not self._interpolation_holds()

    def _interpolation_holds(self) -> bool:
        """Tried against the equations themselves, on boards with every part at an end of its tolerance."""
        solver, variables = self.nominal.solver, self.variables
        signs = np.random.default_rng(0).choice([-1, 1], (_BOARDS_TRIED, len(variables.refs)))
        values = variables.values(signs * variables.tolerance)
        low, high = self.nominal.criteria.extent
        frequency = np.geomspace(low / _REACH_TRIED, high * _REACH_TRIED, _POINTS_TRIED)
        direct = np.exp(solver.log_gain(1j * math.tau * frequency[:, None], values).T)
        errors = np.abs(self.interpolated(values).response(frequency) - direct)
        return bool((errors <= _INTERPOLATION_ERROR * np.abs(direct) + _DEEPEST_GAIN * np.abs(direct).max()).all())

    def interpolated(self, values: dict[str, Array]) -> InterpolatedGains:
        return InterpolatedGains(self.nominal.solver, *(one.of_boards(values) for one in self._samples))

    @cached_property
    def _samples(self) -> tuple[AxisSamples, AxisSamples]:
        solver = self.nominal.solver
        poles = solver.denominator.roots
        # A zero far beyond every pole may as well be a few decades beyond, which keeps the samples where they tell.
        sizes = np.abs(self.usual_zeros)
        held = np.clip(sizes, np.abs(poles).min() / _FAR_ZERO, np.abs(poles).max() * _FAR_ZERO)
        zeros = self.usual_zeros * held / sizes
        return AxisSamples(solver.numerator, zeros, self.movement), AxisSamples(
            solver.denominator, poles, self.movement
        )

    def points(self, span: Span, per_decade: int = _POINTS_PER_DECADE, per_pole: int = _POINTS_PER_POLE) -> Array:
        """Frequencies across `span` that resolve every board, but for the poles that are followed."""
        key = span, per_decade, per_pole
        if key not in self._points:
            points = self.nominal.transfer.landmarks(*span, per_decade, per_pole, blur=self.movement / 2)
            if not self.follows_poles:
                paths = along_the_paths(self.nominal.solver.denominator.roots, self.movement) / math.tau
                points = np.union1d(points, paths[(paths > span[0]) & (paths < span[1])])
            self._points[key] = points
        return self._points[key]

    def few_points(self, span: Span, per_decade: int, per_pole: int = _POINTS_PER_POLE) -> Array:
        """For a figure that is slow to solve. No signal peaks far from every pole, so there a few points will do."""
        points, poles = self.points(span, per_decade, per_pole), np.abs(self.nominal.natural_frequencies) / math.tau
        near = ((points[:, None] * _FAR_FROM_A_POLE > poles) & (points[:, None] < poles * _FAR_FROM_A_POLE)).any(axis=1)
        kept = near | (np.arange(len(points)) % per_decade == 0)
        kept[[0, len(points) // 2, -1]] = True
        return points[kept]


class Boards:
    """Results have a row a board. A frequency is one row for all of them, or has a row for each."""

    def __init__(self, production: Production, deviations: Array) -> None:
        self.production, self.deviations = production, deviations
        self._known: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.deviations)

    def pick(self, rows: Array | slice) -> "Boards":
        """Some of them, with what is known of their gains."""
        some = Boards(self.production, self.deviations[rows])
        vars(some).update({name: vars(self)[name].pick(rows) for name in ("_gains", "factored") if name in vars(self)})
        return some

    def shared(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """A result that several measurements read, computed once."""
        if key not in self._known:
            self._known[key] = compute()
        return self._known[key]

    @cached_property
    def values(self) -> dict[str, Array]:
        return self.production.variables.values(self.deviations)

    @cached_property
    def factored(self) -> FactoredGains:
        """Each board's own poles and zeros."""
        return self.production.nominal.solver.factored(
            self.values, self.production.movement, self.production.usual_zeros
        )

    @cached_property
    def _gains(self) -> FactoredGains | InterpolatedGains | SolvedGains:
        if self.production.follows_poles:
            return self.factored
        gains = self.production.interpolated(self.values)
        return gains if gains.denominator.digits_lost <= _MOST_TILT else SolvedGains(gains.solver, self.values)

    def power(self, frequency: Array) -> Array:
        """The square of the gain."""
        gains, step = self._gains, max(1, _POINTS_IN_CACHE // frequency.shape[-1])
        if len(self) <= step or not isinstance(gains, FactoredGains):
            return gains.power(frequency)
        parts = (slice(first, first + step) for first in range(0, len(self), step))
        return np.concatenate(
            [gains.pick(some).power(frequency[some] if frequency.ndim == 2 else frequency) for some in parts]
        )

    def gain_db(self, frequency: Array) -> Array:
        return power_db(self.power(frequency))

    def response(self, frequency: Array) -> Array:
        return self._gains.response(frequency)

    def group_delay(self, frequency: Array) -> Array:
        return self._gains.group_delay(frequency)

    def read(self, frequency: Array, reading: Callable[[NodalSolution, slice], Array]) -> Array:
        """`reading` of the whole nodal solution, taken for a few rows of boards at a time."""
        solutions = self.production.nominal.solver.nodal.of_boards(frequency, self.values)
        return np.concatenate([reading(solution, rows) for rows, solution in solutions])

    def grid(self, span: Span, *also: float, per_decade: int = _POINTS_PER_DECADE) -> Array:
        """Frequencies across `span` that resolve each of them, and `also` these."""
        return self.with_own_poles(np.union1d(self.production.points(span, per_decade), also))

    def with_own_poles(self, grid: Array, per_pole: int = _POINTS_PER_POLE) -> Array:
        """`grid`, which comes from `Production.points`, and a crowd around each pole that is followed."""
        if not self.production.follows_poles:
            return grid
        poles = self.factored.poles / math.tau
        reach = np.abs(poles.real) * crowd(per_pole)[-1]
        matters = (poles.imag > np.abs(poles.real)) & (poles.imag + reach > grid[0]) & (poles.imag - reach < grid[-1])
        first = np.argsort(~matters, axis=1, kind="stable")[:, : matters.sum(axis=1).max()]
        poles = np.take_along_axis(poles, first, axis=1)[..., None]
        widths = np.maximum(np.abs(poles.real), UNDAMPED * np.abs(poles))
        own = (poles.imag + widths * crowd(per_pole)).reshape(len(self), -1)
        # Every board needs as many points, so those that fall outside are spread evenly instead.
        spare = np.geomspace(grid[0], grid[-1], own.shape[1] + 2)[1:-1] * (1 + UNDAMPED)
        own = np.where((own > grid[0]) & (own < grid[-1]), own, np.minimum(spare, grid[-1]))
        return np.sort(np.hstack([np.broadcast_to(grid, (len(self), len(grid))), own]), axis=1)

    @cached_property
    def stable(self) -> Array:
        """By all the poles of each whole board, between its source and load."""
        if not self.production.nominal.circuit.active:
            return np.ones(len(self), bool)
        if isinstance(self._gains, FactoredGains):
            return _none_grows(self._gains.poles)
        stable = np.zeros(len(self), bool)
        if isinstance(self._gains, InterpolatedGains):
            stable = self._gains.surely_stable()
            if not stable.all():
                stable[~stable] = self._gains.pick(~stable).surely_stable(_FINER_SWEEP)
        if not stable.all():
            doubtful = self.pick(np.flatnonzero(~stable))
            stable[~stable] = _none_grows(
                self.production.nominal.solver.poles(doubtful.values, self.production.movement)
            )
        return stable


def _none_grows(poles: Array) -> Array:
    return np.asarray((poles.real < UNDAMPED * np.abs(poles)).all(axis=1))


def power_db(power: Array) -> Array:
    return DB_PER_NEPER / 2 * np.log(power + 1e-300)
