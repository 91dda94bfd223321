"""A stage's design equations, solved for whichever parts are free, from many starting points at once.

A point is the logarithms of the stage's values, in the order of `topology.roles`; a batch has one point a row.
"""

from collections.abc import Mapping
from copy import copy

import numpy as np

from ..arrays import DB_PER_NEPER, Array, Number
from ..spec.model import Parts
from . import preference
from .formula import evaluate, names
from .stage import Stage
from .topology import Equation, kind_of

SOLVED = 1e-6
_DIFFERENCE = 1e-6  # nepers, for a slope
_LONGEST_STEP = 0.7  # nepers
_STALLED = 1e-4  # a point is as near as it can come once a step changes its squared error by less than this share
_FAR_BEYOND_LIMITS = 30.0  # nepers
_LEAST_DAMPING, _DAMPING = 1e-9, 0.05  # the second is per dB² of error, up to 1
_ABOVE_ROUNDING = 1e-14  # of the squared slopes, which would swamp any fixed damping beside a pole of the equations
_UNIFORM_VARIANCE = 1 / 3  # of a part that lies anywhere within ±1
_SWAPPED_COST, _EQUAL = 0.002, 1e-4  # of two parts that are not in their usual order, and when they count as equal
# `determined` takes the rank of the slopes at a point that has no special symmetry.
_OFF_CENTRE, _LEAST_SLOPE, _RANK_TOLERANCE, _FULL_SHARE = 0.3, 1e-3, 1e-5, 1 - 1e-7
_KNEE = 0.3  # below this ratio the residual goes on as a straight line, since 1/Q and the like can be negative


def design_equations(stage: Stage) -> tuple[Equation, ...]:
    """The topology's conditions, and its gain wherever parts are free to set it."""
    topology = stage.topology
    if not names(topology.gain) or topology.gain_is_implied:
        return topology.conditions
    return (*topology.conditions, ("K", topology.gain))


class StageSolver:
    def __init__(self, stage: Stage, parts: Parts, equations: tuple[Equation, ...] | None = None) -> None:
        self.stage, self.parts, self.roles = stage, parts, stage.topology.roles
        self.equations = design_equations(stage) if equations is None else equations
        self.catalogues = [stage.catalogue(role, parts) for role in self.roles]
        self.kinds = [entry.kind for entry in self.catalogues]
        self.free = np.array([role not in stage.pinned for role in self.roles], bool)
        self.lowest, self.highest = np.log([entry.span for entry in self.catalogues]).reshape(-1, 2).T
        self._figures = stage.figures
        self._nudges = _DIFFERENCE * np.eye(len(self.roles) + 1, len(self.roles), -1)[:, None]  # none, then each part
        self._sides = [tuple(map(stage.topology.expanded, equation)) for equation in self.equations]
        self._tolerances = np.array(
            [stage.tolerances.get(role, entry.rules.tolerance) for role, entry in zip(self.roles, self.catalogues)]
        )
        # Roughly the dB that a neper of each residual costs. Snapping replaces it with the real effect.
        sharp = 1 + (stage.section.q or 0)
        self.weights = np.diag(
            [DB_PER_NEPER / 2 * (sharp if left in ("w0", "wz") else 1) for left, _ in self.equations]
        )

    def unbounded(self) -> "StageSolver":
        other = copy(self)
        other.lowest, other.highest = self.lowest - _FAR_BEYOND_LIMITS, self.highest + _FAR_BEYOND_LIMITS
        return other

    def point(self, values: Mapping[str, float]) -> Array:
        return np.log([values[role] for role in self.roles])

    def values(self, points: Array) -> dict[str, Number]:
        """Every role's value, twins included."""
        values = dict(zip(self.roles, np.exp(points.transpose(-1, *range(points.ndim - 1)), order="C")))
        return values | {twin: values[leader] for twin, leader in self.stage.topology.twins.items()}

    def symbols(self, points: Array) -> dict[str, Number]:
        return self._figures | self.values(points)

    def residuals(self, points: Array) -> Array:
        """About ln(reached/wanted) for each equation."""
        symbols = self.symbols(points)
        ratios = np.empty((*points.shape[:-1], len(self._sides)))
        for index, (left, right) in enumerate(self._sides):
            ratios[..., index] = evaluate(right, symbols) / evaluate(left, symbols)
        if ratios.min(initial=1) >= _KNEE:
            return np.log(ratios)
        return np.log(np.maximum(ratios, _KNEE)) + np.minimum(ratios / _KNEE - 1, 0)

    def linearised(self, points: Array, columns: Array | None = None) -> tuple[Array, Array]:
        """Residuals, and their derivatives by the given parts (all of them by default)."""
        nudges = self._nudges if columns is None else self._nudges[np.append(0, columns + 1)]
        residuals = self.residuals(points + nudges)
        return residuals[0], (residuals[1:] - residuals[0]).transpose(1, 2, 0) / _DIFFERENCE

    def settle(self, points: Array, free: Array, aim: Number = 0.0, steps: int = 40, stragglers: int = 0) -> Array:
        """Move the `free` parts as little as will bring the residuals to `aim`, or as near as they can come.

        So many `stragglers` may be left on their way.
        """
        points, columns = points.copy(), np.flatnonzero(free)
        aim = np.broadcast_to(aim, (len(points), len(self._sides)))
        low, high = self.lowest[columns], self.highest[columns]
        moving = np.arange(len(points) if len(columns) and self._sides else 0)
        last_miss = np.full(len(moving), np.inf)
        for _ in range(steps):
            if len(moving) <= stragglers:
                break
            unsettled = points[moving]
            residuals, slopes = self.linearised(unsettled, columns)
            error, slopes = (residuals - aim[moving]) @ self.weights.T, self.weights @ slopes
            here, miss = unsettled[:, columns], np.einsum("pe,pe->p", error, error)
            step = _least_step(slopes, error, miss)
            blocked = ((here <= low) & (step < 0)) | ((here >= high) & (step > 0))
            if (held := blocked.any(axis=1)).any():
                step[held] = _least_step(slopes[held] * ~blocked[held, None], error[held], miss[held])
            length = np.abs(step).max(axis=1)
            step *= (_LONGEST_STEP / np.maximum(length, _LONGEST_STEP))[:, None]
            points[moving[:, None], columns] = np.minimum(np.maximum(here + step, low), high)
            goes_on = (length > SOLVED) & (np.abs(miss - last_miss) > _STALLED * miss)
            moving, last_miss = moving[goes_on], miss[goes_on]
        return points

    def rounded(self, points: Array, which: Array) -> Array:
        """With each of these parts at its nearest standard value."""
        points = points.copy()
        for index in np.flatnonzero(which):
            points[:, index] = np.log(self.catalogues[index].nearest(np.exp(points[:, index])))
        return points

    def cost(self, points: Array) -> Array:
        """What is wrong with each point besides its response: its sensitivity, and its awkwardness."""
        scatter = self.weights @ self.linearised(points)[1] * self._tolerances
        return preference.SPREAD_WEIGHT * np.sqrt((scatter**2).sum(axis=(1, 2)) * _UNIFORM_VARIANCE) + self.awkwardness(
            points
        )

    def awkwardness(self, points: Array) -> Array:
        """The cost of uncomfortable values and of lopsidedness."""
        cost = np.zeros(len(points))
        for index in np.flatnonzero(self.free):
            cost += preference.discomfort(self.kinds[index], points[:, index], self.stage.impedance)
        topology, symbols = self.stage.topology, self.symbols(points)
        for left, right in topology.symmetry:
            lopsidedness = np.abs(np.log(evaluate(left, symbols) / evaluate(right, symbols)))
            cost += preference.ASYMMETRY_WEIGHT * topology.symmetry_weight * lopsidedness
        if topology.ascending:
            smaller, larger = (symbols[role] for role in topology.ascending)
            cost += _SWAPPED_COST * (smaller > larger * (1 + _EQUAL))
        return cost

    def determined(self, free: Array) -> Array:
        """Which of the `free` parts the equations fix, given the others; the rest can still be chosen at will."""
        anywhere = self.centre() + np.random.default_rng(0).uniform(-_OFF_CENTRE, _OFF_CENTRE, (1, len(self.roles)))
        slopes = self.linearised(anywhere, np.flatnonzero(free))[1][0]
        slopes /= np.linalg.norm(slopes, axis=1, keepdims=True) + _LEAST_SLOPE
        fixed = np.zeros(len(free), bool)
        fixed[free] = np.diag(np.linalg.pinv(slopes, _RANK_TOLERANCE) @ slopes) > _FULL_SHARE
        return fixed

    def centre(self) -> Array:
        """Equal resistors and equal capacitors, at the impedance that the pins suggest or else a comfortable one."""
        omega, pinned = self.stage.section.omega or 1.0, self.stage.pinned
        levels = [value if kind_of(role) == "R" else 1 / (omega * value) for role, value in pinned.items()]
        resistance = np.exp(np.mean(np.log(levels))) if levels else preference.FAVOURITE_RESISTANCE
        if not levels and self.stage.section.order:
            resistance = np.sqrt(resistance / (omega * np.clip(1 / (omega * resistance), *preference.COMFORTABLE["C"])))
        usual = {"R": max(resistance, self.stage.source), "C": 1 / (omega * resistance)}
        return self.point({role: pinned.get(role, usual[kind_of(role)]) for role in self.roles})

    def scattered(self, around: Array, count: int, width: float) -> Array:
        """The points `around`, then seeded random neighbours of them, within the parts' limits."""
        noise = np.random.default_rng(count).normal(0, width, (count, len(self.roles)))
        points = np.vstack([around, around[np.arange(count) % len(around)] + noise * self.free])
        return np.where(self.free, np.clip(points, self.lowest, self.highest), points)


def _least_step(slopes: Array, error: Array, miss: Array) -> Array:
    """The shortest least-squares step. The damping steadies it at a fold, where two solutions meet."""
    steepness = np.einsum("pec,pec->p", slopes, slopes)
    damping = _LEAST_DAMPING + _ABOVE_ROUNDING * steepness + _DAMPING * np.minimum(miss, 1.0)
    across = slopes.transpose(0, 2, 1)
    if slopes.shape[2] == 1:
        return -(across @ error[..., None])[..., 0] / (steepness + damping)[:, None]
    square = slopes @ across + damping[:, None, None] * np.eye(slopes.shape[1])
    return -(across @ np.linalg.solve(square, error[..., None]))[..., 0]
