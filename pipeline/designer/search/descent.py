"""The lowest cost of many boards' margins, from few forecasts.

The cost has kinks and plateaus, but each board's margins are nearly linear in the figures that are tuned. So those are
linearised, the cost of the linear model is minimised within a trusted distance, and each step corrects the slopes.
"""

import math
from collections.abc import Callable

import numpy as np

from ...arrays import Array

# Distances are in the figures' first steps.
_FOR_A_SLOPE, _FOR_A_GRADIENT = 0.3, 1e-4
_FIRST_TRUST, _FRESH_TRUST, _LEAST_TRUST = 2.0, 1.0, 0.2  # slopes that are measured afresh deserve at least the second
_POOR_STEP, _GOOD_STEP = 0.25, 0.6  # of the promised gain: the trust shrinks below the one, and grows above the other
_GROWTH = 1.7
_WORTH_A_STEP = 0.05  # in the cost
_ROUNDS, _STEPS_A_ROUND = 3, 5  # each round measures the slopes afresh
_MODEL_OPTIONS = {"maxiter": 12, "ftol": 5e-4}  # looser, it stops at the mouth of a narrow valley

MarginsAt = Callable[[Array], Array | None]  # requirements by boards; None where there is no response
Cost = Callable[[Array], Array]  # of a batch of margins


def descend(margins_at: MarginsAt, cost: Cost, start: Array, box: Array, enough: float) -> Array:
    """The best point found from the origin, whose margins are `start`. `box` has a row of least and of greatest values.

    It stops at a cost below `enough`.
    """
    point, margins, here, trust = np.zeros(box.shape[1]), start, float(cost(start)), _FIRST_TRUST
    for _ in range(_ROUNDS):
        if here < enough:
            break
        slopes, before, trust = _slopes(margins_at, point, margins), here, max(trust, _FRESH_TRUST)
        for _ in range(_STEPS_A_ROUND):
            step, promised = _best_step(cost, margins, slopes, np.clip(box - point, -trust, trust))
            if here < enough or here - promised < _WORTH_A_STEP:
                break
            found, length = margins_at(point + step), float(np.abs(step).max())
            there = math.inf if found is None else float(cost(found))
            kept = (here - there) / (here - promised)
            if kept < _POOR_STEP:
                trust = max(length / 2, _LEAST_TRUST)
            elif kept > _GOOD_STEP:
                trust = max(trust, _GROWTH * length)
            if found is not None:  # Broyden's correction
                slopes += np.outer(step, (found - margins).ravel() - step @ slopes) / (step @ step)
                if there < here:
                    point, margins, here = point + step, found, there
        if before - here < 2 * _WORTH_A_STEP:
            break
    return point


def _slopes(margins_at: MarginsAt, point: Array, margins: Array) -> Array:
    """A row for each figure."""
    slopes = np.zeros((len(point), margins.size))
    for row, axis in zip(slopes, np.eye(len(point))):
        for nudge in (_FOR_A_SLOPE, -_FOR_A_SLOPE):
            if (found := margins_at(point + nudge * axis)) is not None:
                row += (found - margins).ravel() / nudge
                break
    return slopes


def _best_step(cost: Cost, margins: Array, slopes: Array, box: Array) -> tuple[Array, float]:
    """On the linear model; and the cost there."""
    from scipy import optimize

    count = len(slopes)
    nudged = margins.ravel() + _FOR_A_GRADIENT * np.eye(count + 1, count, -1) @ slopes

    def with_gradient(step: Array) -> tuple[float, Array]:
        costs = cost((nudged + step @ slopes).reshape(-1, *margins.shape))
        return costs[0], (costs[1:] - costs[0]) / _FOR_A_GRADIENT

    bounds = optimize.Bounds(*box)
    found = optimize.minimize(
        with_gradient, np.zeros(count), jac=True, method="SLSQP", bounds=bounds, options=_MODEL_OPTIONS
    )
    return found.x, float(found.fun)
