"""A target's poles and zeros on many boards, scattered as tolerances would scatter them, with no parts chosen."""

import math
import statistics
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arrays import Array
from ...spec.model import PASSIVE_LC, Spec
from ...target.sections import Section, split
from ...target.target import Target

_BOARDS, _BOARDS_FOR_TIMING = 400, 120
_DRAWS_PER_SECTION = 7
_LADDER_INDEPENDENCE = 0.25  # a ladder's poles mostly move together; this share of a cascade's scatter is their own
_PARTING = 1e-4  # moves poles that coincide apart, so that they have residues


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
        size = real**2 + imaginary**2
        damping, height = (self.dissipation - real) ** 2 / size, imaginary**2 / size
        of_pair = [(damping + height) ** 2, 2 * (damping - height) / size, 1 / size**2]
        of_real_root = [damping, 1 / size, np.zeros(size.shape)]
        return np.where(imaginary[:, :1, None] != 0, np.stack(of_pair, axis=1), np.stack(of_real_root, axis=1))

    def group_delay(self, frequency: Array) -> Array:
        """Of the poles alone: a family's zeros lie on the axis."""
        poles = with_conjugates(self.poles)[..., None] - self.dissipation
        return (-poles.real / (poles.real**2 + (math.tau * frequency - poles.imag) ** 2)).sum(axis=1)


def with_conjugates(roots: Array) -> Array:
    return np.hstack([roots, roots[:, roots[0].imag != 0].conj()])


def scattered(spec: Spec, target: Target) -> Scattered:
    """In every usual stage f0 goes as 1/√(R·R·C·C), and Q as a ratio of resistors and perhaps as √(C/C)."""
    limits, ladder = spec.requirements, spec.circuit.topology in PASSIVE_LC
    timing = (limits.overshoot, limits.rise_time, limits.settling_time, limits.group_delay_variation)
    sections = split(target.transfer, wide=_is_wide(target))
    draws = _draws(len(sections), _BOARDS_FOR_TIMING if any(limit is not None for limit in timing) else _BOARDS)
    c1, c2 = likely_tolerance(spec, "C") * draws[:2]
    r1, r2, r3, r4, r5 = likely_tolerance(spec, "L" if ladder else "R") * draws[2:]
    paired = np.array([[section.order > 1] for section in sections])
    slower = np.where(paired, (c1 + c2 + r1 + r2) / 2, c1 + r1)
    damping = r3 / 2 + np.array([[_q_follows_capacitors(spec, section)] for section in sections]) * (c2 - c1) / 2
    apart = (r4 + r5) / 2
    if ladder:
        together = slower.mean(axis=0)
        slower, damping = together + _LADDER_INDEPENDENCE * (slower - together), _LADDER_INDEPENDENCE * damping
    poles, zeros, gain = [], [], np.full(draws.shape[2], abs(target.transfer.gain))
    for index, section in enumerate(sections):
        scale = 1 / (1 + slower[index])
        poles += [_damped(pole, 1 + damping[index]) * scale for pole in section.poles if pole.imag >= 0]
        zeros += [zero * scale * (1 + apart[index]) for zero in section.zeros if zero and zero.imag >= 0]
        gain = gain / scale ** section.zeros.count(0)
    parted = np.array(poles, complex).T * (1 + _PARTING * np.arange(len(poles)))
    finite = np.array(zeros, complex).reshape(-1, len(gain)).T
    return Scattered(parted, finite, target.transfer.zeros.count(0), gain, _dissipation(spec, target) * ladder)


def likely_tolerance(spec: Spec, kind: str) -> float:
    """Of the parts that matter: those are the ones that a spec tightens by name."""
    rules = spec.parts.rules(kind)
    usual = statistics.median(item.tolerance or rules.tolerance for item in rules.stock) if rules.stock else None
    named = (tolerance for ref, tolerance in spec.parts.tolerances.items() if ref.startswith(kind))
    return min((usual or rules.tolerance, *named))


def _is_wide(target: Target) -> bool:
    return target.band == "bandpass" and (target.q or 0) < 1


def _q_follows_capacitors(spec: Spec, section: Section) -> bool:
    """Where Q goes as √(C1·C2)/(C1 + C2), and the two are about equal, their tolerance hardly moves it."""
    on_integrators = spec.circuit.topology == "tow-thomas" or (spec.circuit.prefer == "order" and section.zero_omega)
    return section.kind == "lowpass" or bool(on_integrators)


def _damped(pole: complex, factor: Array) -> Array:
    """At the same frequency, with its Q divided by `factor`."""
    if not pole.imag:
        return np.full(len(factor), pole)
    real = pole.real * factor
    return real + 1j * np.sqrt(np.maximum(abs(pole) ** 2 - real**2, (_PARTING * pole.imag) ** 2))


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
