"""The numerator or the denominator of a circuit's gain: the determinant of some equations, a polynomial in s."""

import decimal
import math
from collections.abc import Callable
from functools import cached_property
from random import Random

import numpy as np

from ..arrays import Array
from .elimination import Elimination
from .equations import Equations, Place, Polynomial, Values, at_frequency, in_batches
from .roots import all_roots, real_polynomial_roots

_PIVOTS_PER_LOGARITHM = 12  # so many can be multiplied without overflow
_FAR_DECADES = 20  # beyond every root that values near 1 can give; each capacitor or coil may cancel as many digits
_SHIFT = 0.7391  # of the filter's own frequency: any positive s at which no designer puts a root
FARTHEST_ROOT = 1e13  # times the filter's own frequency, or that much below it; a root beyond is at infinity, or at 0
_DAMPING_MOVES = 0.25  # of itself, since the spread of GBW moves an op-amp's own poles so far
_MOST_WIRINGS_KEPT = 512
_known_powers: dict[object, tuple[int, int]] = {}


class Determinant:
    """s^`at_origin` times a polynomial of `degree`, which is the one that the methods describe."""

    def __init__(self, equations_for: Callable[[Values | None], Equations], typical_s: complex) -> None:
        """Raises SingularError if it is zero at every frequency."""
        self._equations_for, self.typical_s = equations_for, typical_s
        equations = equations_for(None)
        self._coefficients = equations.coefficients()
        self._elimination = Elimination.for_equations(self._coefficients, typical_s)
        self._typical_pivots = list(self._elimination.pivots(at_frequency(self._coefficients, typical_s)))
        self.at_origin, highest = self._powers(equations)
        self.degree = highest - self.at_origin

    def _powers(self, equations: Equations) -> tuple[int, int]:
        """The lowest and highest power of s that the wiring leaves, from the slope far below and above every root."""
        wiring = equations.wiring
        if wiring not in _known_powers:
            if len(_known_powers) > _MOST_WIRINGS_KEPT:
                _known_powers.clear()
            draw = Random(0).randrange
            generic = equations.with_other_values(
                lambda: decimal.Decimal(draw(10**6, 3 * 10**6)).scaleb(-6)
            ).coefficients()

            def exact(decades: int) -> decimal.Decimal:
                matrix = at_frequency(generic, decimal.Decimal(10) ** decades)
                pivots = self._elimination.pivots({at: decimal.Decimal(one) for at, one in matrix.items()})
                return math.prod(pivots, start=decimal.Decimal(1))

            digits = _FAR_DECADES * (3 + sum(term.power for term in equations.terms))
            with decimal.localcontext(decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)):
                ratios = [exact(decades + 1) / exact(decades) for decades in (-_FAR_DECADES, _FAR_DECADES)]
                lowest, highest = ((2 * ratio).adjusted() for ratio in ratios)
            _known_powers[wiring] = lowest, highest
        return _known_powers[wiring]

    def log(self, s: Array, values: Values | None = None) -> Array:
        """Its logarithm, less that of the marked circuit at `typical_s`: a row a point, and a column a board.

        `s` has one column, or one for each board.
        """
        return _complex_log(*self.polar(s, values)) if values else self._log(s, self._coefficients)

    def polar(self, s: Array, values: Values) -> tuple[Array, Array]:
        """The same as the logarithm of its size, and its direction as a complex number of size 1."""
        coefficients = self._equations_for(values).coefficients()
        boards = max(map(np.size, values.values()))
        log_size, direction = np.empty((len(s), boards)), np.empty((len(s), boards), complex)
        for some, theirs in in_batches(coefficients, boards, len(s)):
            log_size[:, some], direction[:, some] = self._polar(s if s.shape[1] == 1 else s[:, some], theirs)
        return log_size, direction

    def _log(self, s: Array, coefficients: dict[Place, Polynomial]) -> Array:
        return _complex_log(*self._polar(s, coefficients))

    def _polar(self, s: Array, coefficients: dict[Place, Polynomial]) -> tuple[Array, Array]:
        relative_s = s / self.typical_s
        log_size = -self.at_origin * np.log(np.abs(relative_s))
        product = (relative_s / np.abs(relative_s)) ** -self.at_origin
        typical_product, count = 1 + 0j, 0

        def take_out_size() -> tuple[Array, Array]:
            relative = product * (1 / typical_product)
            size = np.abs(relative) + 1e-300
            return log_size + np.log(size), relative * (1 / size)

        for pivot, typical in zip(self._elimination.pivots(at_frequency(coefficients, s)), self._typical_pivots):
            if not isinstance(pivot, np.ndarray):
                continue  # it is the same for every frequency and board
            product, typical_product, count = product * pivot, typical_product * typical, count + 1
            if count == _PIVOTS_PER_LOGARITHM:
                (log_size, product), typical_product, count = take_out_size(), 1 + 0j, 0
        return take_out_size()

    @cached_property
    def roots(self) -> Array:
        """Of the marked circuit, in rad/s."""
        if not self.degree:
            return np.zeros(0, complex)
        return real_polynomial_roots(
            lambda s, _: self.log(s), self._rough_roots(self._coefficients), self.typical_s, self._limits
        )

    def roots_of_boards(self, values: Values, movement: float, near: Array) -> Array:
        """A column a board. They lie `near` these, but resonances move by about `movement` of their frequency."""
        boards = max(map(np.size, values.values()))
        if not self.degree:
            return np.zeros((0, boards), complex)

        def log_of(s: Array, which: Array) -> Array:
            return self.log(s, {ref: value[which] for ref, value in values.items()})

        starts = np.repeat(near[:, None], boards, axis=1)
        expected = np.maximum(_DAMPING_MOVES * np.abs(starts.real), movement / 2 * np.abs(starts))
        return all_roots(log_of, starts, self.typical_s, self._limits, expected)

    def roots_of_board(self, values: Values) -> Array:
        """Of one board, whose roots may be nowhere near the marked circuit's."""
        if not self.degree:
            return np.zeros(0, complex)
        coefficients = self._equations_for(values).coefficients()
        starts = self._rough_roots(coefficients)
        return real_polynomial_roots(lambda s, _: self._log(s, coefficients), starts, self.typical_s, self._limits)

    @property
    def _limits(self) -> tuple[float, float]:
        return abs(self.typical_s) / FARTHEST_ROOT, abs(self.typical_s) * FARTHEST_ROOT

    def _rough_roots(self, coefficients: dict[Place, Polynomial]) -> Array:
        """From an eigenvalue problem, which is quick but loses the digits of roots that lie far from the rest."""
        rows, columns = (np.unique(names, return_inverse=True)[1] for names in zip(*coefficients))
        steady, rising = matrices = np.zeros((2, rows.max() + 1, columns.max() + 1))
        matrices[:, rows, columns] = np.array(list(coefficients.values()), float).T
        shift = _SHIFT * abs(self.typical_s)
        shifted, dynamic = steady + shift * rising, np.flatnonzero(rising.any(axis=0))
        scale = 1 / np.abs(shifted).max(axis=1, keepdims=True)
        inverses = np.linalg.eigvals(np.linalg.solve(shifted * scale, rising[:, dynamic] * scale)[dynamic])
        roots = shift - 1 / np.where(np.abs(inverses) * self._limits[1] > 1, inverses, 1 / self._limits[1])
        return roots[np.argsort(np.abs(roots))][self.at_origin :][: self.degree].astype(complex)


def _complex_log(log_size: Array, direction: Array) -> Array:
    return log_size + 1j * np.angle(direction)
