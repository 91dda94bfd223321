"""Sparse Gaussian elimination in an order that is chosen once and then followed for any values, as SPICE does.

Each entry may be an array over boards and frequencies, so thousands of systems are solved in one pass; SciPy's sparse
solvers take one at a time. A cascade costs in proportion to its length, and feedback round it costs a little more.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from operator import itemgetter, mul, truediv
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Number
from .equations import Place, Polynomial, product_of

_CANCELLED = 1e-13  # of the terms that made an entry; less is rounding error, and no pivot
_GOOD_PIVOT = 0.03  # of the largest entry in its column
_COST_PER_DECADE = 10  # multiplications that it is worth spending on a pivot ten times better
_BALANCING_ROUNDS = 12
# One order must serve a whole sweep. A pivot that suits only the middle can lose digits at every section of a ladder.
_PROBES = np.array([1e-3, 1, 1e3])
_NOTHING = [0j] * len(_PROBES)
_Lines = dict[str, dict[str, list[complex]]]  # rows or columns, with each entry at every probe


class SingularError(ArithmeticError):
    """The equations do not fix every unknown."""

    def __init__(self, unknowns: list[str]) -> None:
        super().__init__(f"nothing determines {', '.join(unknowns)}")
        self.unknowns = unknowns


class _Step(NamedTuple):
    row: str
    unknown: str
    other_rows: tuple[str, ...]  # that hold this unknown
    other_unknowns: tuple[str, ...]  # that this row holds


@dataclass(frozen=True)
class Elimination:
    steps: tuple[_Step, ...]

    @classmethod
    def for_equations(cls, coefficients: Mapping[Place, Polynomial], typical_s: complex) -> "Elimination":
        """An order with little fill-in (Markowitz), whose pivots are large at `typical_s` and far either side of it."""
        rows: _Lines = defaultdict(dict)
        columns: _Lines = defaultdict(dict)
        for (row, unknown), entry in _balanced(coefficients, typical_s * _PROBES).items():
            rows[row][unknown] = columns[unknown][row] = entry
        steps = []
        while columns or rows:
            row, unknown = _best_pivot(rows, columns)
            across, down = rows.pop(row), columns.pop(unknown)
            pivot = across.pop(unknown)
            del down[row]
            for other_unknown in across:
                del columns[other_unknown][row]
            for other_row, below in down.items():
                del rows[other_row][unknown]
                factors = list(map(truediv, below, pivot))
                for other_unknown, beside in across.items():
                    before = rows[other_row].get(other_unknown, _NOTHING)
                    entry = list(map(_difference, before, map(mul, factors, beside)))
                    rows[other_row][other_unknown] = columns[other_unknown][other_row] = entry
            steps.append(_Step(row, unknown, tuple(down), tuple(across)))
        return cls(tuple(steps))

    def pivots(self, matrix: dict[Place, Number]) -> Iterator[Number]:
        """Their product is the determinant, up to a sign that depends only on the order. `matrix` is used up."""
        for step in self.steps:
            pivot = matrix.pop((step.row, step.unknown))
            if step.other_rows and step.other_unknowns:
                _update(matrix, step, -1 / pivot)
            # Letting go of spent entries keeps a large circuit's arrays in the cache.
            for other_row in step.other_rows:
                del matrix[other_row, step.unknown]
            for other_unknown in step.other_unknowns:
                del matrix[step.row, other_unknown]
            yield pivot

    def factorised(self, matrix: dict[Place, Number]) -> "Factors":
        """`matrix` is used up."""
        for step in self.steps:
            minus_inverse = matrix[step.row, step.unknown] = -1 / matrix[step.row, step.unknown]
            _update(matrix, step, minus_inverse)
        return Factors(self.steps, matrix)


def _update(matrix: dict[Place, Number], step: _Step, minus_inverse: Number) -> None:
    """The sign goes with the pivot, since NumPy takes as long to negate a complex array as to invert it."""
    for other_row in step.other_rows:
        factor = matrix[other_row, step.unknown] = product_of(matrix[other_row, step.unknown], minus_inverse)
        for other_unknown in step.other_unknowns:
            place, change = (other_row, other_unknown), product_of(factor, matrix[step.row, other_unknown])
            matrix[place] = matrix[place] + change if place in matrix else change


def _add(totals: dict[str, Number], name: str, amount: Number) -> None:
    totals[name] = totals[name] + amount if name in totals else amount


@dataclass(frozen=True)
class Factors:
    """What is left of the matrix: minus each inverse pivot, the rows as they stood, and minus each multiplier."""

    steps: tuple[_Step, ...]
    entries: dict[Place, Number]

    def solve(self, excitation: Mapping[str, Number]) -> dict[str, Number]:
        """The unknowns, given the right side of each row. Any that is left out is zero."""
        sums, entries = {row: -right for row, right in excitation.items()}, self.entries
        for row, unknown, other_rows, _ in self.steps:
            for other in other_rows if row in sums else ():
                _add(sums, other, entries[other, unknown] * sums[row])
        found: dict[str, Number] = {}
        for row, unknown, _, other_unknowns in reversed(self.steps):
            for other in other_unknowns:
                if other in found:
                    _add(sums, row, entries[row, other] * found[other])
            if row in sums:
                found[unknown] = sums.pop(row) * entries[row, unknown]
        return found

    def solve_transposed(self, probe: Mapping[str, Number]) -> dict[str, Number]:
        """What a unit on the right side of each row adds to the sum of the unknowns, weighted by `probe`."""
        sums, entries = {unknown: -weight for unknown, weight in probe.items()}, self.entries
        found: dict[str, Number] = {}
        for row, unknown, _, other_unknowns in self.steps:
            if unknown in sums:
                found[row] = sums.pop(unknown) * entries[row, unknown]
                for other in other_unknowns:
                    _add(sums, other, entries[row, other] * found[row])
        for row, unknown, other_rows, _ in reversed(self.steps):
            for other in other_rows:
                if other in found:
                    _add(found, row, entries[other, unknown] * found[other])
        return found


def _balanced(coefficients: Mapping[Place, Polynomial], probes: Array) -> dict[Place, list[complex]]:
    """The matrix at each probe, with rows and columns scaled to like sums, since their units differ."""
    steady, rising = np.array(list(coefficients.values()), float).T
    entries = steady[:, None] + rising[:, None] * probes
    numbers = (np.unique(names, return_inverse=True)[1] for names in zip(*coefficients))
    rows, columns = ((number[:, None] * len(probes) + np.arange(len(probes))).ravel() for number in numbers)
    flat = entries.reshape(-1)
    for _ in range(_BALANCING_ROUNDS):
        for lines in (rows, columns):
            flat /= np.bincount(lines, np.abs(flat))[lines] + 1e-300
    return dict(zip(coefficients, entries.tolist()))


def _difference(before: complex, change: complex) -> complex:
    return before - change if abs(before - change) > _CANCELLED * abs(change) else 0j


def _best_pivot(rows: _Lines, columns: _Lines) -> Place:
    fill_in = [
        ((len(rows[row]) - 1) * (len(column) - 1), row, unknown)
        for unknown, column in columns.items()
        for row, entry in column.items()
        if all(entry)
    ]
    if not fill_in:
        raise SingularError(list(columns or rows))
    fill_in.sort(key=itemgetter(0))
    best, least = fill_in[0][1:], math.inf
    for cost, row, unknown in fill_in:
        if cost == 0 or cost >= least:  # with no fill-in nothing is subtracted, so nothing is lost
            break
        largest = (max(map(abs, probed)) for probed in zip(*columns[unknown].values()))
        share = min(map(truediv, map(abs, rows[row][unknown]), largest))
        total = cost + _COST_PER_DECADE * max(math.log10(_GOOD_PIVOT / share), 0)
        if total < least:
            best, least = (row, unknown), total
    return best
