"""A block's nodal equations reduced to its chain matrix, for many sets of values at once.

    [V1]    1  [A B] [V2]
    [I1] = --- [C D] [I2]      I2 flows out of the block
            N

A, B, C, D and N are polynomials in s: minors of the equations, found by one Laplace expansion. The sparsity is the
same for every sample, so each coefficient is an array over the samples and no matrix is ever factorised.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial, reduce
from itertools import product, starmap, zip_longest
from operator import or_
from random import Random
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Number
from ..parts.part import Part, Primitive
from .elements import Amplifier, Port
from .equations import Equations, Polynomial, Values, is_absent, polarities, product_of, sum_of

_PORT_UNKNOWNS = ("V1", "I1", "V2", "I2")
# By Cramer's rule: the two port unknowns whose columns each minor keeps, as bits, and its sign.
_MINORS = ((0b0110, 1), (0b1010, 1), (0b0101, -1), (0b1001, -1), (0b0011, 1))
# For each minor that a row makes: the smaller minor, the column added to it, and whether to add or subtract.
_Steps = dict[int, list[tuple[int, int, np.ufunc]]]
_Rows = dict[str, dict[str, Polynomial]]
_ROUNDING_ERROR = 1e-7
_known_terms: dict[object, list[Array]] = {}


@dataclass(frozen=True)
class Block:
    """A two-port: an active stage or a ladder branch."""

    parts: tuple[Part, ...]
    amplifiers: tuple[Amplifier, ...]
    inputs: Port
    outputs: Port
    stage: int
    strays: tuple[Primitive, ...] = ()  # what belongs to no part

    @property
    def refs(self) -> list[str]:
        return [part.ref for part in self.parts] + [amplifier.ref for amplifier in self.amplifiers]


class TwoPort(NamedTuple):
    """Coefficients with one row a sample (or a single row) and one column a power of s/scale."""

    a: Array
    b: Array
    c: Array
    d: Array
    n: Array


def two_port(block: Block, values: Values, scale: float) -> TwoPort:
    """The chain matrix of `block`, in powers of s/scale (rad/s) and normalised to stay far from overflow."""
    equations = _equations(block, values)
    terms = _present_terms(block, equations)
    minors = [
        minor[: len(present)].T * (present * scale ** np.arange(len(present)))
        for minor, present in zip(_minors(block, equations), terms)
    ]
    size = np.abs(minors[0][0]).max()
    return TwoPort(*(minor / size for minor in minors))


def _equations(block: Block, values: Values) -> Equations:
    equations = Equations(values)
    equations.add_parts(block.parts)
    equations.add_primitives(block.strays)
    for amplifier in block.amplifiers:
        equations.add_amplifier(amplifier)
    return equations


def _minors(block: Block, equations: Equations) -> list[Array]:
    """Each with one row a power of s and one column a sample."""
    arms = len(block.inputs)
    # The input is driven symmetrically, which is what a fully differential stage before it does.
    for node, sign in polarities(block.inputs):
        fed = (f"in:{node}",)
        equations.add((node,), fed, -1)
        equations.add(fed, (node,), 1)
        equations.add(fed, ("V1",), -sign / arms)
        equations.add(("I1",), fed, sign / arms)
    equations.add(("I1",), ("I1",), -1)
    equations.add(block.outputs, ("I2",), 1)
    equations.add(("V2",), block.outputs, 1)
    equations.add(("V2",), ("V2",), -1)
    named_rows: _Rows = defaultdict(dict)
    for (row, unknown), entry in equations.coefficients().items():
        named_rows[row][unknown] = entry[:1] if is_absent(entry[1]) else entry
    _eliminate_unit_pivots(named_rows)
    unknowns = list(dict.fromkeys([*_PORT_UNKNOWNS, *(name for row in named_rows.values() for name in row)]))
    column = {name: position for position, name in enumerate(unknowns)}
    rows = [{column[name]: entry for name, entry in row.items()} for row in named_rows.values()]
    samples = max(np.size(term.size) for term in equations.terms)
    expanded = _expand(rows, samples)
    every_inner = (1 << len(unknowns)) - (1 << len(_PORT_UNKNOWNS))
    return [sign * expanded.get(every_inner | kept, np.zeros((0, 1))) for kept, sign in _MINORS]


def _eliminate_unit_pivots(rows: _Rows) -> None:
    """Substitute away each inner unknown that some row gives outright, which leaves the rows polynomial."""
    for name in list(rows):
        pivot = next(
            (unknown for unknown, entry in rows[name].items() if _is_unit(entry) and unknown not in _PORT_UNKNOWNS),
            None,
        )
        if pivot is None:
            continue
        row = rows.pop(name)
        sign = -row.pop(pivot)[0]
        for entries in rows.values():
            for power, factor in enumerate(entries.pop(pivot, [])):
                for unknown, entry in row.items() if _is_there(factor) else ():
                    added = [0] * power + [product_of(factor, product_of(sign, term)) for term in entry]
                    entries[unknown] = list(starmap(sum_of, zip_longest(entries.get(unknown, []), added, fillvalue=0)))


def _is_unit(entry: Polynomial) -> bool:
    return len(entry) == 1 and isinstance(entry[0], int) and abs(entry[0]) == 1


def _is_there(coefficient: Number) -> bool:
    return isinstance(coefficient, np.ndarray) or coefficient != 0


def _expand(rows: list[dict[int, Polynomial]], samples: int) -> dict[int, Array]:
    """Minors of all the rows, keyed by their columns as bits."""
    minors = {0: np.ones((1, samples))}
    for index, steps in _expansion_plan(tuple(tuple(row) for row in rows)):
        row, grown = rows[index], {}
        terms = {column: [term for term in enumerate(entry) if _is_there(term[1])] for column, entry in row.items()}
        for columns, products in steps.items():
            total = np.zeros((max(len(minors[used]) + len(row[column]) for used, column, _ in products) - 1, samples))
            for used, column, combine in products:
                minor = minors[used]
                for power, factor in terms[column]:
                    window = total[power : power + len(minor)]
                    combine(window, product_of(factor, minor), out=window)
            grown[columns] = total
        minors = grown
    return minors


@cache
def _expansion_plan(pattern: tuple[tuple[int, ...], ...]) -> list[tuple[int, _Steps]]:
    """The rows in the order of expansion, each with the products that lead on to a wanted minor."""
    ports = (1 << len(_PORT_UNKNOWNS)) - 1
    masks = [sum(1 << column for column in row) for row in pattern]
    inner = reduce(or_, masks) & ~ports
    waiting = list(range(len(pattern)))
    plan: list[tuple[int, _Steps]] = []
    reached: Iterable[int] = [0]

    def steps_of(index: int) -> _Steps:
        closed = inner & ~reduce(or_, (masks[row] for row in waiting if row != index), 0)
        steps: _Steps = defaultdict(list)
        for used, column in product(reached, pattern[index]):
            columns = used | 1 << column
            if columns != used and not closed & ~columns and (columns & ports).bit_count() <= 2:
                steps[columns].append((used, column, np.subtract if (used >> column).bit_count() % 2 else np.add))
        return steps

    while waiting:
        # Going along the circuit, a neighbouring row at a time, keeps the number of partial minors small.
        seen = reduce(or_, (masks[row] for row, _ in plan), 0)
        index = min(waiting, key=lambda row: ((masks[row] & ~seen).bit_count(), -(masks[row] & seen).bit_count()))
        reached = steps = steps_of(index)
        waiting.remove(index)
        plan.append((index, steps))
    needed = {inner | kept for kept, _ in _MINORS}
    for _, steps in reversed(plan):
        for columns in steps.keys() - needed:
            del steps[columns]
        needed = {used for products in steps.values() for used, _, _ in products}
    return plan


def _present_terms(block: Block, equations: Equations) -> list[Array]:
    """Which coefficients of each minor are more than rounding error. The rest would give false poles and zeros."""
    key = equations.wiring, block.inputs, block.outputs
    if key not in _known_terms:
        # With unrelated values near 1, only what cancels for all values cancels.
        generic = equations.with_other_values(partial(Random(0).uniform, 1, 2))
        _known_terms[key] = [
            np.trim_zeros(np.abs(minor[:, 0]) > _ROUNDING_ERROR, "b") for minor in _minors(block, generic)
        ]
    return _known_terms[key]
