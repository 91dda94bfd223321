"""Continuous values with which the real circuit, with its op-amps, losses and pins, comes nearest the target."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Array
from .trial_circuit import TrialCircuit

_CLOSE_ENOUGH_DB = 0.002
_FAR_DB = 0.5  # beyond this a direct fit may find the unstable mirror image, which has the same magnitude
_SPEEDS = np.array([64, 16, 8, 4, 2, 1.4])  # so the op-amps start many times faster, and are slowed by steps
_ROUNDS, _ROUNDS_PER_SPEED = 12, 2
_RELUCTANCE = 0.1  # the dB rms that a neper of movement must win
_LONGEST_STEP = 0.5  # nepers
_STEP_SHARES = np.array([1, 0.5, 0.2, 0.05, 0])[:, None]
_STALLED = 0.98  # of the cost before the step


def compensate(trial: TrialCircuit) -> None:
    """Move the trial circuit's reference there."""
    worst, movable = np.abs(trial.error).max(), trial.free & ~trial.coarse_ratios
    if worst < _CLOSE_ENOUGH_DB or not movable.any():
        return
    point, gbw = trial.reference, trial.gbw
    for speed in _speeds_on_the_way(trial) if worst > _FAR_DB and gbw else ():
        faster = {ref: hertz * speed for ref, hertz in gbw.items()}
        point = _fitted(trial, point, movable, faster, _ROUNDS_PER_SPEED)
    trial.move_to(_fitted(trial, point, movable, gbw, _ROUNDS))


def _speeds_on_the_way(trial: TrialCircuit) -> list[float]:
    """From the slowest at which the reference is still near the target."""
    faster = {ref: hertz * _SPEEDS for ref, hertz in trial.gbw.items()}
    errors = np.abs(trial.errors(np.tile(trial.reference, (len(_SPEEDS), 1)), gbw=faster)).max(axis=1)
    return _SPEEDS[np.flatnonzero(errors <= _FAR_DB).max(initial=0) :].tolist()


def _fitted(trial: TrialCircuit, point: Array, movable: Array, gbw: Mapping[str, float], rounds: int) -> Array:
    """Gauss-Newton steps, with a spring to the ideal values. Each solves all its trial circuits as one batch."""
    lowest, highest = np.log([entry.span for entry in trial.catalogues]).T[:, movable]
    error, slopes = trial.linearised(point, gbw=gbw)
    stiffness = _RELUCTANCE**2 * len(error)

    def cost(errors: Array, points: Array) -> Array:
        return (errors**2).sum(axis=-1) + stiffness * ((points - trial.ideal) ** 2).sum(axis=-1)

    for _ in range(rounds):
        before, slopes = cost(error, point), slopes[:, movable]
        gradient = slopes.T @ error + stiffness * (point - trial.ideal)[movable]
        step = -np.linalg.solve(slopes.T @ slopes + stiffness * np.eye(len(gradient)), gradient)
        step /= max(1, np.abs(step).max() / _LONGEST_STEP)
        tries = np.tile(point, (len(_STEP_SHARES), 1))
        tries[:, movable] = np.clip(point[movable] + _STEP_SHARES * step, lowest, highest)
        point = tries[0]
        error, slopes = trial.linearised(point, gbw=gbw)
        if cost(error, point) > before * _STALLED:  # the whole step does little, so a part of it may do more
            costs = cost(trial.errors(tries, gbw=gbw), tries)
            point = tries[costs.argmin()]
            if costs.min() > before * _STALLED:
                break
            error, slopes = trial.linearised(point, gbw=gbw)
    return point
