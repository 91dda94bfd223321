"""The target cut into first- and second-order sections, with each zero given to a pole."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from ..circuit.rational import Rational, pole_quality
from .partial_fractions import partial_fractions

_SAME = 1e-9
SAME_FREQUENCY = 1e-6
_RESPONSES_KEPT = 16  # every arrangement of a target starts from the same sections


@dataclass(frozen=True)
class Section:
    """Some of the target's poles and zeros, in rad/s. Real poles come first."""

    poles: tuple[complex, ...] = ()
    zeros: tuple[complex, ...] = ()

    @property
    def order(self) -> int:
        return len(self.poles)

    @cached_property
    def kind(self) -> str:
        """One of flat, lowpass, highpass, bandpass, notch, allpass and general."""
        if not self.zeros:
            return "lowpass" if self.poles else "flat"
        if not any(self.zeros):
            return "highpass" if len(self.zeros) == self.order else "bandpass"
        if all(zero.imag and abs(zero.real) < _SAME * abs(zero) for zero in self.zeros):
            return "notch"
        mirrored = len(self.zeros) == self.order and np.allclose(
            np.poly(self.zeros), np.poly(np.negative(self.poles)), _SAME, 0
        )
        return "allpass" if mirrored else "general"

    @cached_property
    def omega(self) -> float:
        """The natural frequency of the single pole, or of the pair."""
        pair = self.poles[-2:]
        return math.prod(map(abs, pair)) ** (1 / len(pair)) if pair else 0.0

    @cached_property
    def q(self) -> float | None:
        return self.omega / -sum(self.poles[-2:]).real if self.order > 1 else None

    @cached_property
    def zero_omega(self) -> float | None:
        finite = [abs(zero) for zero in self.zeros if zero]
        return math.prod(finite) ** (1 / len(finite)) if finite else None

    @property
    def is_full_biquad(self) -> bool:
        """Two poles and two zeros, neither at the origin."""
        return self.order == len(self.zeros) == 2 and all(self.zeros) and self.figures["b2"] > 0

    @property
    def is_symmetrical(self) -> bool:
        """Whether its zeros are at its poles' frequency, so that it has the same gain on both sides."""
        return self.is_full_biquad and math.isclose(self.omega, self.zero_omega or 0, rel_tol=SAME_FREQUENCY)

    @cached_property
    def slope(self) -> str | None:
        """Whether it is "falling" or "rising", if its poles and zeros are real, stable and alternate as an RC's do."""
        roots = sorted((*self.poles, *self.zeros), key=abs)
        if not self.zeros or any(root.imag or root.real >= 0 for root in roots):
            return None
        if any((low in self.poles) == (high in self.poles) for low, high in pairwise(roots)):
            return None
        return "falling" if roots[0] in self.poles else "rising"

    @cached_property
    def top_gain(self) -> float:
        """The gain of `shape` at infinite frequency."""
        if len(self.zeros) < self.order:
            return 0.0
        return self.shape.gain * math.prod(map(abs, self.poles)) / math.prod(abs(zero) or 1 for zero in self.zeros)

    @cached_property
    def shape(self) -> Rational:
        """Its response, with gain 1 at its reference: w0 (band-pass), else DC, or infinity if it passes no DC."""
        if self.kind == "bandpass" and self.q:
            return Rational(self.zeros, self.poles, 1 / (self.omega * self.q))
        if all(self.zeros):
            return Rational(self.zeros, self.poles, 1.0)
        finite_zeros = math.prod(abs(zero) for zero in self.zeros if zero)
        return Rational(self.zeros, self.poles, finite_zeros / math.prod(map(abs, self.poles)))

    @cached_property
    def figures(self) -> dict[str, float]:
        """The symbols that a topology's design equations use."""
        figures = {"w0": self.omega, "Q": self.q, "wz": self.zero_omega}
        if self.order == 3:
            figures |= zip(("a1", "a2", "a3"), np.poly(np.reciprocal(self.poles)).real[1:])
        if self.order == len(self.zeros) == 2 and not all(self.zeros):
            figures |= {"b0": 0.0, "b1": 0.0 - sum(self.zeros).real / self.omega, "b2": 1.0}
        elif self.order == 2 and self.zero_omega:
            figures |= zip(("b0", "b1", "b2"), [*np.poly(self.omega / np.array(self.zeros)).real, 0.0])
        if self.slope:
            figures |= partial_fractions(sorted(map(abs, self.poles)), sorted(map(abs, self.zeros)))
        return {name: float(value) + 0.0 for name, value in figures.items() if value is not None}


def cascade_order(section: Section) -> tuple[float, float]:
    """Rising Q, then rising frequency; a third-order section stands where its real pole would."""
    return round(section.q or 0, 6) if section.order == 2 else 0.0, section.omega


def split(response: Rational, wide: bool, nulls_by_hertz: bool = False) -> list[Section]:
    """Sections in cascade order. A `wide` band-pass becomes high- and low-pass sections."""
    return list(_split(response, wide, nulls_by_hertz))


@lru_cache(maxsize=_RESPONSES_KEPT)
def _split(response: Rational, wide: bool, nulls_by_hertz: bool) -> tuple[Section, ...]:
    groups = _grouped(response.poles)
    finite = [zero for zero in response.zeros if zero != 0]
    at_origin = len(response.zeros) - len(finite)
    pairs: list[tuple[complex, ...]] = [group for group in _grouped(finite) if len(group) == 2]
    _join_real_poles(groups, len(pairs) - sum(len(group) == 2 for group in groups))
    if not wide and all(zero.imag for zero in finite):
        _join_real_poles(groups, len(groups))
    zeros_of: dict[int, tuple[complex, ...]] = dict.fromkeys(range(len(groups)), ())
    # The sharpest resonance takes the nearest null, which flattens each stage most and so keeps the dynamic range.
    apart = _distance if nulls_by_hertz else _interval
    for index in sorted(zeros_of, key=lambda index: -pole_quality(groups[index][0])):
        if pairs and len(groups[index]) == 2:
            zeros_of[index] = min(pairs, key=lambda pair: apart(pair[0], groups[index][0]))
            pairs.remove(zeros_of[index])
    for zero in (zero for zero in finite if not zero.imag):
        room = [index for index in zeros_of if len(zeros_of[index]) < len(groups[index])]
        zeros_of[min(room, key=lambda index: (len(groups[index]), _distance(zero, groups[index][0])))] += (zero,)
    _share_origin(groups, zeros_of, at_origin, wide)
    return tuple(sorted((Section(group, zeros_of[index]) for index, group in enumerate(groups)), key=cascade_order))


def _grouped(roots: list[complex] | tuple[complex, ...]) -> list[tuple[complex, ...]]:
    """Real roots alone and complex ones in pairs, by rising frequency."""
    upper = sorted((complex(root) for root in roots if root.imag >= 0), key=abs)
    return [(root, root.conjugate()) if root.imag else (root,) for root in upper]


def _distance(zero: complex, pole: complex) -> float:
    return abs(complex(-abs(zero.real), zero.imag) - pole)


def _interval(zero: complex, pole: complex) -> float:
    """As a ratio. In hertz, a wide band's lower nulls would be nearer to its upper poles than their own nulls are."""
    return abs(cmath.log(complex(-abs(zero.real), zero.imag) / pole))


def _join_real_poles(groups: list[tuple[complex, ...]], count: int) -> None:
    """Make up to `count` second-order groups out of real poles."""
    for _ in range(count):
        real = [group for group in groups if len(group) == 1]
        if len(real) < 2:
            return
        groups.remove(real[-1])
        groups[groups.index(real[0])] = real[0] + real[-1]


def _share_origin(
    groups: list[tuple[complex, ...]], zeros_of: dict[int, tuple[complex, ...]], count: int, wide: bool
) -> None:
    """Zeros at the origin go to the lowest poles, or one each to the sections of a narrow band-pass."""
    bare = [index for index, zeros in zeros_of.items() if not zeros]
    one_each = not wide and count < sum(len(groups[index]) for index in bare)
    for index in (*bare, *zeros_of):
        room = len(groups[index]) - len(zeros_of[index])
        taken = min(count, room, 1 if one_each else room)
        zeros_of[index] += (0j,) * taken
        count -= taken
