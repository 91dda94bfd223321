"""A block's nodal equations reduced to its chain matrix, for many sets of values at once.

    [V1]    1  [A B] [V2]
    [I1] = --- [C D] [I2]      I2 flows out of the block
            N

A, B, C, D and N are polynomials in s: minors of the equations, found by one Laplace expansion. The sparsity is the
same for every sample, so each coefficient is an array over the samples and no matrix is ever factorised.
"""

from dataclasses import replace
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np

from ..spec.model import OpAmp
from .arrays import Array
from .equations import Equations, Polynomial, Values, polarities
from .netlist import Block, Part

_PORT_UNKNOWNS = ("V1", "I1", "V2", "I2")
# By Cramer's rule: the two port unknowns whose columns each minor keeps, as bits, and its sign.
_MINORS = ((0b0110, 1), (0b1010, 1), (0b0101, -1), (0b1001, -1), (0b0011, 1))


class TwoPort(NamedTuple):
    """Coefficients with one row a sample (or a single row) and one column a power of s/scale."""

    a: Array
    b: Array
    c: Array
    d: Array
    n: Array


def two_port(block: Block, values: Values, scale: float) -> TwoPort:
    """The chain matrix of `block`, in powers of s/scale (rad/s) and normalised to stay far from overflow."""
    minors = [
        _stacked([term if present else 0.0 for term, present in zip(minor, mask)], scale)
        for minor, mask in zip(_minors(block, values), _present_terms(_generic(block)))
    ]
    size = np.abs(minors[0][0]).max()
    return TwoPort(*(minor / size for minor in minors))


def _stacked(terms: Polynomial, scale: float) -> Array:
    if not terms:
        return np.zeros((1, 0))
    return np.column_stack(np.broadcast_arrays(*terms)) * scale ** np.arange(len(terms))


def _minors(block: Block, values: Values) -> list[Polynomial]:
    equations = Equations(block.parts, block.amplifiers, values)
    arms = len(block.inputs)
    # The input is driven symmetrically, which is what a fully differential stage before it does.
    for node, sign in polarities(block.inputs):
        equations.add(node, f"in:{node}", [-1.0])
        equations.add(f"in:{node}", node, [1.0])
        equations.add(f"in:{node}", "V1", [-sign / arms])
        equations.add("I1", f"in:{node}", [sign / arms])
    equations.add("I1", "I1", [-1.0])
    for node, sign in polarities(block.outputs):
        equations.add(node, "I2", [sign])
        equations.add("V2", node, [sign])
    equations.add("V2", "V2", [-1.0])
    unknowns = [*_PORT_UNKNOWNS, *(name for name in equations.rows if name not in _PORT_UNKNOWNS)]
    column = {name: position for position, name in enumerate(unknowns)}
    rows = [{column[name]: entry for name, entry in row.items()} for row in equations.rows.values()]
    expanded = _expand(rows)
    everything_inner = (1 << len(unknowns)) - (1 << len(_PORT_UNKNOWNS))
    return [[sign * term for term in expanded.get(everything_inner | kept, [])] for kept, sign in _MINORS]


def _expand(rows: list[dict[int, Polynomial]]) -> dict[int, Polynomial]:
    """Minors of all the rows, keyed by their columns as bits."""
    minors: dict[int, Polynomial] = {0: [1.0]}
    for index, steps in _expansion_plan(tuple(tuple(row) for row in rows)):
        grown: dict[int, Polynomial] = {}
        for used, column, negative in steps:
            _accumulate(grown.setdefault(used | 1 << column, []), minors[used], rows[index][column], negative)
        minors = grown
    return minors


def _accumulate(total: Polynomial, left: Polynomial, right: Polynomial, negative: bool) -> None:
    """total ± left·right, in place."""
    total.extend([0.0] * (len(left) + len(right) - 1 - len(total)))
    for shift, factor in enumerate(right):
        if isinstance(factor, float) and factor == 0:
            continue
        signed = -factor if negative else factor
        for power, term in enumerate(left, shift):
            total[power] = total[power] + signed * term


@cache
def _expansion_plan(pattern: tuple[tuple[int, ...], ...]) -> list[tuple[int, list[tuple[int, int, bool]]]]:
    """For each row in turn, the products that lead to a wanted minor: columns used, column added, and the sign."""
    ports = (1 << len(_PORT_UNKNOWNS)) - 1
    masks = [sum(1 << column for column in row) for row in pattern]
    waiting, seen, reached = list(range(len(pattern))), 0, {0}
    plan = []
    while waiting:
        # Taking the row that opens the fewest new columns keeps the number of partial minors small.
        index = min(waiting, key=lambda row: (masks[row] & ~seen).bit_count())
        waiting.remove(index)
        seen |= masks[index]
        closed = seen & ~ports
        for row in waiting:
            closed &= ~masks[row]
        steps = [
            (used, column, bool((used >> column).bit_count() % 2))
            for used in sorted(reached)
            for column in pattern[index]
            if not used >> column & 1 and not closed & ~(used | 1 << column)
        ]
        reached = {used | 1 << column for used, column, _ in steps}
        plan.append((index, steps))
    for _, steps in reversed(plan):
        steps[:] = [step for step in steps if step[0] | 1 << step[1] in reached]
        reached = {used for used, _, _ in steps}
    return plan


def _generic(block: Block) -> Block:
    """The same structure with unrelated values near 1, so that only what cancels for any values cancels."""
    draw = Random(0).uniform

    def like(figure: float) -> float:
        return draw(1, 2) if 0 < figure < np.inf else figure

    figures = ("gbw", "open_loop_gain", "second_pole", "output_resistance", "input_capacitance")
    parts = tuple(Part(part.ref, part.nodes, draw(1, 2), 0, 0, "", 0, 0, loss=like(part.loss)) for part in block.parts)
    amplifiers = []
    for amplifier in block.amplifiers:
        model: dict = {name: like(getattr(amplifier.model, name)) for name in figures}
        model.update(gbw=model["gbw"] / 8, second_pole=model["second_pole"] / 8)
        amplifiers.append(replace(amplifier, model=OpAmp(**model)))
    return replace(block, parts=parts, amplifiers=tuple(amplifiers))


@cache
def _present_terms(generic: Block) -> list[list[bool]]:
    """Which coefficients of each minor are more than rounding error. The rest would give false poles and zeros."""
    masks = [[abs(term) > 1e-7 for term in minor] for minor in _minors(generic, {})]
    return [mask[: max((power + 1 for power, present in enumerate(mask) if present), default=0)] for mask in masks]
