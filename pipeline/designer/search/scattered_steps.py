"""The margins of scattered boards on overshoot, rise and settling, in forms that change smoothly with the response."""

import math

import numpy as np

from ...analysis.transient import RISE_FROM, RISE_TO
from ...arrays import Array
from ...spec.model import Requirements
from ...target.target import Target
from .scattered import Scattered, with_conjugates

_INSTANTS = 48
_PERIODS = 1.5  # of the cutoff: they hold the first peak once the delay is over, and the largest ring after any instant


def step_margins(limits: Requirements, target: Target, boards: Scattered) -> dict[str, Array]:
    if all(limit is None for limit in (limits.overshoot, limits.rise_time, limits.settling_time)):
        return {}
    residues, window = _residues(boards), _PERIODS / target.edges[0]

    def transient(time: Array) -> Array:
        return np.einsum("bk,bkt->bt", residues, np.exp(boards.poles[..., None] * time)).real

    delay = float(boards.group_delay(np.zeros(1))[0, 0])
    early = np.linspace(0, delay + window, _INSTANTS)
    start = transient(early)
    size = (boards.gain if target.passes_dc else np.abs(start).max(axis=1))[:, None]
    margins = {}
    if limits.overshoot is not None and target.passes_dc:
        margins["overshoot"] = 10 * (limits.overshoot - (start / size).max(axis=1))
    if limits.rise_time and target.band == "lowpass":
        begins, ends = (_first_reaches(1 + start / size, early, level) for level in (RISE_FROM, RISE_TO))
        margins["rise_time"] = np.log(limits.rise_time / np.maximum(ends - begins, early[1] / _INSTANTS))
    if limits.settling_time:  # the time itself jumps from ring to ring; what is left at the limit does not
        left = np.abs(transient(limits.settling_time + np.linspace(0, window, _INSTANTS)) / size).max(axis=1)
        margins["settling_time"] = np.log(limits.settling_band / (left + limits.settling_band / 100))
    return margins


def _residues(boards: Scattered) -> Array:
    """Of H(s)/s at each pole; that of a pair is doubled."""
    poles = boards.poles
    at, own = poles[..., None], np.arange(poles.shape[1])
    others = 1 - at / with_conjugates(poles)[:, None]
    others[:, own, own] = -1
    numerator = boards.gain[:, None] * poles**boards.at_origin
    numerator = numerator * (1 - at / with_conjugates(boards.zeros)[:, None]).prod(axis=2)
    return numerator / others.prod(axis=2) * np.where(poles[0].imag, 2, 1)


def _first_reaches(curves: Array, time: Array, level: float) -> Array:
    rows, after = np.arange(len(curves)), np.maximum((curves >= level).argmax(axis=1), 1)
    below, above = curves[rows, after - 1], curves[rows, after]
    instants = time[after - 1] + time[1] * np.clip((level - below) / (above - below + math.ulp(1)), 0, 1)
    return np.where(curves.max(axis=1) >= level, instants, time[-1])
