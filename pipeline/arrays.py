"""Array types, and the few operations on them that every stage needs."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Number = Any  # one float, or an array with one entry per sample
DB_PER_NEPER = 20 / np.log(10)

# glibc hands freed memory back to the system at once, until it has seen a larger block come and go. The solvers free
# arrays by the thousand, and would spend a quarter of their time on getting the same pages again.
_LARGE_BLOCK_BYTES = 30 * 2**20
np.empty(_LARGE_BLOCK_BYTES, np.uint8)


def decibels(gain: Number) -> Array:
    """20·log10 |gain|, with a floor so that an exact null stays finite."""
    return 20 * np.log10(np.abs(gain) + 1e-300)


def squared(gain: Array) -> Array:
    """|gain|², without taking a root first."""
    return (gain * gain.conj()).real


def log_spaced(start: float, stop: float, count: int) -> Array:
    """As `np.geomspace`, which takes ten times as long over the short grids that a search makes by the thousand."""
    points = start * (stop / start) ** _even_shares(count)
    if count > 1:
        points[-1] = stop
    return points


@cache
def _even_shares(count: int) -> Array:
    return np.linspace(0, 1, count)
