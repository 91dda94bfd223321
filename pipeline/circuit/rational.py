"""A transfer function kept as zeros and poles, never as an expanded polynomial."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from ..arrays import DB_PER_NEPER, Array, Number, log_spaced

_ON_AXIS = 1e-9
_NULL_WIDTH = 2e-3  # of its frequency, for a null that has none of its own


@cache
def crowd(count: int) -> Array:
    """Distances from a resonance in half widths: close together at its top, and reaching ten down its skirts."""
    return 0.6 * np.sinh(np.linspace(-3.5, 3.5, count))


@dataclass(frozen=True)
class Rational:
    """H(s) = gain · ∏(1 − s/z) / ∏(1 − s/p), in rad/s. A zero at the origin gives the factor s."""

    zeros: tuple[complex, ...]
    poles: tuple[complex, ...]
    gain: float

    def log(self, s: Number) -> Array:
        """ln H(s). Summing the factors' logarithms cannot overflow, and leaves the phase unwrapped."""
        s = np.asarray(s, complex)[..., None]
        zeros, poles = self._finite_zeros(), np.array(self.poles, complex)
        total = np.log(complex(self.gain)) - np.log(1 - s / poles).sum(-1) + np.log(1 - s / zeros + 1e-150).sum(-1)
        return total + (len(self.zeros) - len(zeros)) * np.log(s[..., 0] + 1e-150)

    def at(self, s: Number) -> Array:
        return np.exp(self.log(s))

    def response(self, frequency: Number) -> Array:
        return self.at(1j * math.tau * np.asarray(frequency))

    def gain_db(self, frequency: Number) -> Array:
        omega = math.tau * np.asarray(frequency, float)[..., None]

        def level(roots: Array) -> Array:
            power = (roots.real**2 + (omega - roots.imag) ** 2) / np.where(roots == 0, 1, np.abs(roots) ** 2)
            return np.log(power + 1e-300).sum(-1) / 2

        zeros, poles = np.array(self.zeros, complex), np.array(self.poles, complex)
        return DB_PER_NEPER * (math.log(abs(self.gain)) + level(zeros) - level(poles))

    def phase_deg(self, frequency: Number) -> Array:
        """Continuous, but for the 180° step at each null."""
        return np.degrees(self.log(1j * math.tau * np.asarray(frequency)).imag)

    def group_delay(self, frequency: Number) -> Array:
        """Seconds. The phase step at a perfect null is left out."""
        omega = math.tau * np.asarray(frequency, float)[..., None]

        def delay(roots: Array) -> Array:
            roots = roots[np.abs(roots.real) > _ON_AXIS * np.abs(roots)]
            return (-roots.real / (roots.real**2 + (omega - roots.imag) ** 2)).sum(-1)

        return delay(np.array(self.poles, complex)) - delay(self._finite_zeros())

    def landmarks(
        self, start: float, stop: float, per_decade: int = 40, per_root: int = 17, blur: float = 0.0
    ) -> Array:
        """Frequencies from `start` to `stop`, crowded around each resonance and null so that none hides between.

        With `blur`, the crowd around a null reaches as far as if it could move by that share of its frequency.
        """
        count = max(per_decade // 2, round(per_decade * math.log10(stop / start))) + 1
        spread, null_width = crowd(per_root), max(_NULL_WIDTH, blur)
        crowds = [
            (root.imag + max(abs(root.real), null_width * root.imag * (root in self.zeros)) * spread) / math.tau
            for root in (*self.poles, *self.zeros)
            if root.imag > abs(root.real)
        ]
        nulls = sorted(zero.imag / math.tau for zero in self.zeros if zero.imag > abs(zero.real))
        lobes = [log_spaced(low, high, per_root // 2) for low, high in pairwise(nulls)]
        grid = np.unique(np.concatenate([log_spaced(start, stop, count), *crowds, *lobes]))
        grid = grid[(grid >= start) & (grid <= stop)]
        return grid[np.append(np.diff(grid) > 1e-9 * grid[1:], True)]

    def _finite_zeros(self) -> Array:
        return np.array([zero for zero in self.zeros if zero != 0], complex)


def pole_quality(pole: complex) -> float:
    """Q of a pole and its conjugate; a real pole has 0.5."""
    return abs(pole) / (-2 * pole.real) if pole.real else math.inf
