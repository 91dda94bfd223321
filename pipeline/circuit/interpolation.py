"""The gains of many boards from a few solutions each.

A board's numerator and denominator are polynomials of known degree, so their values at that many frequencies fix them.
Those frequencies lie at equal steps of the marked polynomial's phase, where Lagrange's basis is orthogonal: it loses no
digits on a board whose roots have moved by less than their distance from the axis. One matrix product then gives a
whole sweep of every board.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array
from .determinant import Determinant
from .equations import Values
from .rational import Rational
from .transfer import TransferSolver

_PER_DECADE, _PER_ROOT = 4, 7  # of the frequencies along which a polynomial's phase is followed
_BEYOND_THE_ROOTS = 100
_SURE_PHASE_STEP = math.pi / 2
_DELAY_STEP = 1e-5
_STEP_IN_WIDTHS = 0.6


def along_the_paths(poles: Array, movement: float) -> Array:
    """Values of ω that resolve each sharp pole, wherever within `movement` of its own frequency it goes."""
    sharp = poles[(poles.imag > 0) & (np.abs(poles.real) < movement * poles.imag)]
    counts = np.ceil(2 * movement * sharp.imag / (_STEP_IN_WIDTHS * np.abs(sharp.real))).astype(int) + 1
    paths = (pole.imag * np.exp(np.linspace(-movement, movement, count)) for pole, count in zip(sharp, counts))
    return np.concatenate([np.zeros(0), *paths])


class AxisSamples:
    """Where to sample one determinant. P(jω) = E(ω²) + jω·O(ω²), so each frequency gives two values."""

    def __init__(self, determinant: Determinant, roots: Array, movement: float) -> None:
        """`roots` are those of a usual board."""
        self.determinant, self.scale = determinant, abs(determinant.typical_s)
        roots = roots / self.scale
        sizes = np.abs(roots) if len(roots) else np.ones(1)
        count = len(roots) // 2 + 1
        # A stable likeness of the polynomial, blurred as the boards blur it.
        self.likeness = -np.maximum(np.abs(roots.real), movement * np.abs(roots)) + 1j * roots.imag
        padded = Rational((), (*self.likeness, *[-sizes.max()] * (2 * count - len(roots))), 1.0)
        span = sizes.min() / _BEYOND_THE_ROOTS / math.tau, sizes.max() * _BEYOND_THE_ROOTS / math.tau
        self.sweep = math.tau * padded.landmarks(*span, _PER_DECADE, _PER_ROOT)
        self._roots, self._movement = roots, movement
        fine = padded.landmarks(*span)
        # Not quite at the half turns, which a symmetrical response would put on its own round frequencies.
        turns = 180 * (np.arange(count) + 0.4937)
        self.omega = math.tau * np.exp(np.interp(turns, -padded.phase_deg(fine), np.log(fine)))
        gaps = self.omega[:, None] ** 2 - self.omega**2 + np.eye(count)
        self._log_gaps = np.log(gaps.astype(complex)).sum(axis=1)

    @cached_property
    def stability_sweep(self) -> Array:
        far = self.sweep[-1:] * _BEYOND_THE_ROOTS
        return np.union1d(np.concatenate([[0], self.sweep, far]), along_the_paths(self._roots, self._movement))

    @cached_property
    def marked_sizes(self) -> Array:
        """The logarithms of the marked circuit's own weights."""
        return (self.determinant.log(1j * self.scale * self.omega[:, None])[:, 0] - self._log_gaps).real

    @cached_property
    def _turn(self) -> float:
        """The polynomial is real but for this phase, which it has at `typical_s`."""
        return float(self.determinant.log(np.array([[self.scale + 0j]])).imag.item())

    def of_boards(self, values: Values) -> "SampledPolynomials":
        log_size, direction = self.determinant.polar(1j * self.scale * self.omega[:, None], values)
        log_size = log_size.T - self._log_gaps.real
        level, turn = float(log_size.max()), self._turn
        weights = np.exp(log_size - level) * direction.T * np.exp(-1j * (self._log_gaps.imag + turn))
        return SampledPolynomials(self, np.stack([weights.real, weights.imag / self.omega]), complex(level, turn))


@dataclass(frozen=True)
class SampledPolynomials:
    samples: AxisSamples
    weights: Array  # [even, odd] × board × sample
    log_factor: complex

    @property
    def digits_lost(self) -> float:
        """On the worst board. Many roots that all move one way tilt its samples, and the small ones drown."""
        even, odd = self.weights
        tilt = np.log(np.hypot(even, odd * self.samples.omega) + 1e-300) - self.samples.marked_sizes
        return float(np.ptp(tilt, axis=1).max()) / math.log(10)

    def at(self, omega: Array) -> tuple[Array, Array, Array, Array]:
        """A real and an imaginary part, then the logarithm and sign of a factor of both. `omega` is scaled."""
        gaps = omega[..., None] ** 2 - self.samples.omega**2
        nearness = 1 / gaps
        if omega.ndim == 1:
            even, odd = self.weights[0] @ nearness.T, self.weights[1] @ (nearness.T * omega)
        else:
            even, odd = np.einsum("pbk,bfk->pbf", self.weights, nearness)
            odd = odd * omega
        return even, odd, np.log(np.abs(gaps)).sum(axis=-1), np.sign(gaps).prod(axis=-1)


@dataclass(frozen=True)
class InterpolatedGains:
    """A row a board. A frequency is a row for all, or has a row for each board."""

    solver: TransferSolver
    numerator: SampledPolynomials
    denominator: SampledPolynomials

    def pick(self, rows: Array | slice) -> "InterpolatedGains":
        numerator, denominator = (
            replace(one, weights=one.weights[:, rows]) for one in (self.numerator, self.denominator)
        )
        return InterpolatedGains(self.solver, numerator, denominator)

    def _log_factor(self, omega: Array) -> Array:
        solver = self.solver
        direction = 1j * abs(solver.typical_s) / solver.typical_s
        constant = solver.typical_log_gain + self.numerator.log_factor - self.denominator.log_factor
        return constant + solver.at_origin * (np.log(omega) + np.log(direction))

    def _scaled(self, frequency: Array) -> Array:
        return math.tau * frequency / abs(self.solver.typical_s)

    def power(self, frequency: Array) -> Array:
        """|H|²"""
        omega = self._scaled(frequency)
        log_factor, squares = self._log_factor(omega).real, []
        for polynomials, sign in ((self.numerator, 1), (self.denominator, -1)):
            even, odd, log_size, _ = polynomials.at(omega)
            even *= even
            odd *= odd
            even += odd
            squares.append(even)
            log_factor = log_factor + sign * log_size
        power = np.divide(squares[0], squares[1], out=squares[0])
        power *= np.exp(np.clip(2 * log_factor, -600, 600))
        return power

    def response(self, frequency: Array) -> Array:
        omega = self._scaled(frequency)
        (above, above_odd, log_above, sign_above), (below, below_odd, log_below, sign_below) = (
            polynomials.at(omega) for polynomials in (self.numerator, self.denominator)
        )
        factor = sign_above * sign_below * np.exp(self._log_factor(omega) + log_above - log_below)
        return factor * (above + 1j * above_odd) / (below + 1j * below_odd)

    def group_delay(self, frequency: Array) -> Array:
        return _group_delay(self.response, frequency)

    def surely_stable(self, fineness: int = 1) -> Array:
        """Which boards are stable beyond doubt. The others need their poles found.

        Along the axis, a stable denominator's phase ends where its stable likeness's does (Mikhailov). Their ratio has
        only the likeness's poles, so one sweep resolves it for every board, unless it passes close to zero.
        """
        samples = self.denominator.samples
        usual = samples.stability_sweep
        sweep = np.interp(np.arange(fineness * (len(usual) - 1) + 1) / fineness, np.arange(len(usual)), usual)
        even, odd, _, sign = self.denominator.at(sweep)
        known = np.angle(1j * sweep[:, None] - samples.likeness).sum(axis=1) + np.pi * (sign < 0)
        steps = np.diff(np.arctan2(odd, even), axis=1) - np.diff(known)
        steps -= math.tau * np.rint(steps / math.tau)
        return (np.abs(steps.sum(axis=1)) < _SURE_PHASE_STEP) & (np.abs(steps).max(axis=1) < _SURE_PHASE_STEP)


@dataclass(frozen=True)
class SolvedGains:
    """The same results straight from the equations, for boards too far from the marked one to interpolate."""

    solver: TransferSolver
    values: dict[str, Array]

    def pick(self, rows: Array | slice) -> "SolvedGains":
        return SolvedGains(self.solver, {ref: value[rows] for ref, value in self.values.items()})

    def response(self, frequency: Array) -> Array:
        return np.exp(self.solver.log_gain(1j * math.tau * np.atleast_2d(frequency).T, self.values).T)

    def power(self, frequency: Array) -> Array:
        return np.abs(self.response(frequency)) ** 2 + 1e-300

    def group_delay(self, frequency: Array) -> Array:
        return _group_delay(self.response, frequency)


def _group_delay(response: Callable[[Array], Array], frequency: Array) -> Array:
    turn = np.angle(response(frequency * (1 - _DELAY_STEP)) / response(frequency * (1 + _DELAY_STEP)))
    return turn / (2 * _DELAY_STEP * math.tau * frequency)
