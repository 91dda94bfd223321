"""A target's poles and zeros on many boards, scattered as tolerances would scatter them, with no parts chosen."""

import math
import statistics
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arrays import Array, Number
from ...spec.model import PASSIVE_LC, Spec
from ...synthesis.automatic import notch_takes_friend
from ...synthesis.options import Zeros
from ...target.sections import Section, split
from ...target.target import Target

_BOARDS, _BOARDS_FOR_TIMING = 400, 120
_DRAWS_PER_SECTION = 9
_LADDER_INDEPENDENCE = 0.25  # a ladder's poles mostly move together; this share of a cascade's scatter is their own
_PARTING = 1e-4  # moves poles that coincide apart, so that they have residues
# In a Friend stage, with the values that it is usually given.
_FRIEND_Q_ON_CAPACITORS = 0.7  # they are far apart, so Q goes nearly as √(C/C)
_FRIEND_LOWPASS_FILL, _FRIEND_HIGHPASS_FILL = 3.0, 0.25  # of the s/w0 term by a resistor; the second is times Q
_NEAREST_TO_DC = 1e-4  # of (fz/f0)²; a high-pass notch's may pass through nothing


@dataclass(frozen=True)
class Scattered:
    """Roots are in rad/s, a row a board, and one stands for each conjugate pair. The first board is nominal."""

    poles: Array
    zeros: Array  # without those at the origin
    at_origin: int
    gain: Array  # as in `Rational`
    dissipation: float = 0.0  # rad/s; lossy parts move every root this far to the left

    def power(self, frequency: Array) -> Array:
        """The square of the gain. Each root's share is a quadratic in ω², so one matrix product gives all of it."""
        omega_squared = (math.tau * frequency) ** 2
        powers = np.vander(omega_squared, 3, increasing=True)
        power = np.outer((omega_squared + self.dissipation**2) ** self.at_origin, self.gain**2)
        for quadratic in self._quadratics(self.zeros):
            power *= powers @ quadratic
        for quadratic in self._quadratics(self.poles):
            power /= powers @ quadratic
        return np.abs(power).T  # at a null, rounding may leave less than nothing

    def _quadratics(self, roots: Array) -> Array:
        """For each root, three coefficients in rising powers by the boards."""
        real, imaginary = roots.real.T, roots.imag.T
        inverse = 1 / (real**2 + imaginary**2)
        damping, height = (self.dissipation - real) ** 2 * inverse, imaginary**2 * inverse
        quadratics = np.stack([(damping + height) ** 2, 2 * (damping - height) * inverse, inverse**2], axis=1)
        for index in np.flatnonzero(imaginary[:, 0] == 0):
            quadratics[index] = damping[index], inverse[index], 0 * inverse[index]
        return quadratics

    def group_delay(self, frequency: Array) -> Array:
        """Of the poles alone: a family's zeros lie on the axis."""
        poles = with_conjugates(self.poles)[..., None] - self.dissipation
        return (-poles.real / (poles.real**2 + (math.tau * frequency - poles.imag) ** 2)).sum(axis=1)


def with_conjugates(roots: Array) -> Array:
    return np.hstack([roots, roots[:, roots[0].imag != 0].conj()])


def scattered(spec: Spec, target: Target, zeros: Zeros = "usual") -> Scattered:
    """In every usual stage f0 goes as 1/√(R·R·C·C), and Q as a ratio of resistors and perhaps as √(C/C)."""
    limits, ladder = spec.requirements, spec.circuit.topology in PASSIVE_LC
    timing = (limits.overshoot, limits.rise_time, limits.settling_time, limits.group_delay_variation)
    sections = sections_of(target)
    on_friend = notches_on_friend(spec, target, sections, zeros)
    draws = _draws(len(sections), _BOARDS_FOR_TIMING if any(limit is not None for limit in timing) else _BOARDS)
    c1, c2 = likely_tolerance(spec, "C") * draws[:2]
    r1, r2, r3, *others = likely_tolerance(spec, "L" if ladder else "R") * draws[2:]
    paired = np.array([[section.order > 1] for section in sections])
    slower = np.where(paired, (c1 + c2 + r1 + r2) / 2, c1 + r1)
    on_capacitors = [[_q_on_capacitors(spec, section, friend)] for section, friend in zip(sections, on_friend)]
    damping = r3 / 2 + np.array(on_capacitors) * (c2 - c1) / 2
    if ladder:
        together = slower.mean(axis=0)
        slower, damping = together + _LADDER_INDEPENDENCE * (slower - together), _LADDER_INDEPENDENCE * damping
    scales = 1 / (1 + slower)
    places, poles = zip(*((at, pole) for at, one in enumerate(sections) for pole in one.poles if pole.imag >= 0))
    moved = _damped(np.array(poles, complex)[:, None], 1 + damping[places,]) * scales[places,]
    nulls, gain = [], np.full(draws.shape[2], abs(target.transfer.gain))
    for index, section in enumerate(sections):
        r4, r5, r6, r7 = (resistor[index] for resistor in others)
        if on_friend[index]:
            null, dc_gain = _friend_null(section, r2[index] - r1[index], r5 - r4, r6 - r7)
            nulls.append(null * scales[index])
            gain = gain * dc_gain
            continue
        nulls += [zero * scales[index] * (1 + (r4 + r5) / 2) for zero in section.zeros if zero and zero.imag >= 0]
        if at_origin := section.zeros.count(0):
            gain = gain / scales[index] ** at_origin
    parted = moved.T * (1 + _PARTING * np.arange(len(moved)))
    finite = np.array(nulls, complex).reshape(-1, len(gain)).T
    return Scattered(parted, finite, target.transfer.zeros.count(0), gain, _dissipation(spec, target) * ladder)


def sections_of(target: Target) -> list[Section]:
    """About as a cascade would cut it."""
    cancelled = sum(one.order for one in target.components) != target.order
    return [
        section
        for one in ((target,) if cancelled else target.components)
        for section in split(one.transfer, wide=one.band == "bandpass" and (one.q or 0) < 1)
    ]


def notches_on_friend(spec: Spec, target: Target, sections: list[Section], zeros: Zeros) -> list[bool]:
    """For each section. A band-stop's last high-pass notch must make up the gain, which Friend's cannot."""
    found = [notch_takes_friend(spec, target, section, zeros) for section in sections]
    highpasses = [at for at, one in enumerate(sections) if found[at] and (one.zero_omega or 0) < one.omega]
    if target.band == "bandstop" and highpasses and spec.circuit.topology == "auto":
        found[highpasses[-1]] = False
    return found


def _friend_null(section: Section, first_divider: Array, second_divider: Array, shift: Array) -> tuple[Array, Number]:
    """Its zero, and its gain at DC over the nominal, from the errors of three ratios of resistors.

    The numerator is (s/w0)² + fill·s/w0 + level. The two dividers cancel the fill, and `shift` parts the level from 1.
    """
    nominal = ((section.zero_omega or 0) / section.omega) ** 2
    highpass = nominal < 1
    level = np.maximum(nominal + (1 - nominal) * (shift + highpass * second_divider), _NEAREST_TO_DC)
    weight = _FRIEND_HIGHPASS_FILL * (section.q or 0) if highpass else _FRIEND_LOWPASS_FILL
    half_fill = weight * (first_divider - second_divider) / 2
    height = np.sqrt(np.maximum(level - half_fill**2, _NEAREST_TO_DC))
    return section.omega * (1j * height - half_fill), (height**2 + half_fill**2) / nominal if highpass else 1.0


def likely_tolerance(spec: Spec, kind: str) -> float:
    """Of the parts that matter: those are the ones that a spec tightens by name."""
    rules = spec.parts.rules(kind)
    usual = statistics.median(item.tolerance or rules.tolerance for item in rules.stock) if rules.stock else None
    named = (tolerance for ref, tolerance in spec.parts.tolerances.items() if ref.startswith(kind))
    return min((usual or rules.tolerance, *named))


def _q_on_capacitors(spec: Spec, section: Section, on_friend: bool) -> float:
    """1 where Q goes as √(C1/C2), and 0 where it goes as √(C1·C2)/(C1 + C2) with the two about equal."""
    if on_friend:
        return _FRIEND_Q_ON_CAPACITORS
    active = spec.circuit.topology not in PASSIVE_LC
    on_integrators = spec.circuit.topology == "tow-thomas" or (active and section.zero_omega is not None)
    return float(section.kind == "lowpass" or on_integrators)


def _damped(poles: Array, factor: Array) -> Array:
    """At the same frequencies, with the Q of each pair divided by `factor`."""
    real = poles.real * np.where(poles.imag, factor, 1)
    return real + 1j * np.sqrt(np.maximum(poles.real**2 + poles.imag**2 - real**2, (_PARTING * poles.imag) ** 2))


def _dissipation(spec: Spec, target: Target) -> float:
    """As if the loss were spread evenly over coils and capacitors."""
    lossy = (rules for rules in (spec.parts.inductors, spec.parts.capacitors) if rules.q)
    return sum(math.pi * (rules.q_at or target.frequency) / (rules.q or 1) for rules in lossy)


@cache
def _draws(sections: int, boards: int) -> Array:
    """The same boards for every response, so that two can be compared closely."""
    draws = np.random.default_rng(7).uniform(-1, 1, (sections, _DRAWS_PER_SECTION, boards)).swapaxes(0, 1)
    draws[..., 0] = 0
    return draws
