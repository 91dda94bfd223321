"""Modified nodal equations, (G + s·C)·x = b, as a list of terms.

A node's row sums the currents that leave it. Coils, op-amps and voltage sources each add a current and a row. Every
value stands in one term only, so what cancels for random values cancels because of the wiring.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Number
from ..parts.part import Part, Primitive
from .circuit import Circuit
from .elements import GROUND, Amplifier, ControlledSource, Coupling, Port, Source

Values = Mapping[str, Number]  # replaces parts' values, op-amps' GBW and the source's resistance, by name
Place = tuple[str, str]  # a row and an unknown
Polynomial = list[Number]  # rising powers of s

SOURCE = "(source)"  # no designator has brackets
# Perfect coupling would put roots at infinity. This leaves a leakage that no measurement could find.
_TIGHTEST_COUPLING = 1 - 1e-11
_NUMBERS_AT_ONCE = 3_500_000  # in the matrices of a batch of boards, which then take up to 56 MB
_LEAST_POINTS_AT_ONCE = 8000  # boards times frequencies; with fewer, calling NumPy takes longer than its work


def current(ref: str, arm: int = 0) -> str:
    """The name of a current, and of the row that goes with it."""
    return f"i:{ref}:{arm}"


def internal_voltage(ref: str) -> str:
    """The name of an op-amp's voltage behind its output resistance."""
    return f"v:{ref}"


def polarities(port: Port) -> Iterable[tuple[str, int]]:
    """Each node of a port, ground apart, with its sign in the port's voltage."""
    return ((node, sign) for node, sign in zip(port, (1, -1)) if node != GROUND)


class Term(NamedTuple):
    """size · s^power times the difference of `unknowns`, added to the first of `rows` and taken from the second."""

    rows: Port
    unknowns: Port
    power: int
    size: Number  # an int stands for the wiring, and anything else for a value


class Equations:
    def __init__(self, values: Values | None = None) -> None:
        self.terms: list[Term] = []
        self._values = values or {}
        self._inductances: dict[str, Number] = {}

    @classmethod
    def of(cls, circuit: Circuit, values: Values | None = None) -> "Equations":
        """The whole circuit between its source and its loads."""
        equations = cls(values)
        equations.add_parts(circuit.parts)
        equations.add_primitives((*circuit.strays, *(one for output in circuit.outputs for one in output.primitives())))
        for amplifier in circuit.amplifiers:
            equations.add_amplifier(amplifier)
        for controlled in circuit.controlled_sources:
            equations._add_controlled_source(controlled)
        for steady in circuit.dc_sources:
            equations._add_branch(current(steady.ref), steady.nodes)
        for coupling in circuit.couplings:
            equations._add_coupling(coupling)
        equations._add_source(circuit.source)
        return equations

    def add(self, rows: Port, unknowns: Port, size: Number, power: int = 0) -> None:
        self.terms.append(Term(rows, unknowns, power, size))

    @property
    def wiring(self) -> tuple[tuple[Port, Port, int, int | None], ...]:
        """The terms without their values."""
        return tuple((*term[:3], term.size if isinstance(term.size, int) else None) for term in self.terms)

    def with_other_values(self, draw: Callable[[], Number]) -> "Equations":
        """The same wiring, with every value drawn afresh."""
        other = Equations()
        other.terms = [term if isinstance(term.size, int) else term._replace(size=draw()) for term in self.terms]
        return other

    def coefficients(self) -> dict[Place, Polynomial]:
        """G and C at each place. Where there is none, it is the int 0."""
        found: dict[Place, Polynomial] = defaultdict(lambda: [0, 0])
        for rows, unknowns, power, size in self.terms:
            for row, row_sign in polarities(rows):
                for unknown, sign in polarities(unknowns):
                    entry = found[row, unknown]
                    entry[power] = sum_of(entry[power], size) if row_sign == sign else entry[power] - size
        return dict(found)

    def add_parts(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self.add_primitives(part.primitives(self._values.get(part.ref)))

    def add_primitives(self, primitives: Iterable[Primitive]) -> None:
        for name, kind, nodes, value in primitives:
            if nodes[0] == nodes[1]:
                continue
            if kind == "R":
                self.add(nodes, nodes, 1 / value)
            elif kind == "C":
                self.add(nodes, nodes, 1.0 * value, power=1)
            else:
                self._inductances[name] = value
                self._add_branch(current(name), nodes)
                self.add((current(name),), (current(name),), -1.0 * value, power=1)

    def add_amplifier(self, amplifier: Amplifier) -> None:
        """V+ − V− = Vinternal/A(s), which needs no special case for infinite gain."""
        ref, model = amplifier.ref, amplifier.model
        own_row, inner = (current(ref),), (internal_voltage(ref),)
        delivered = tuple(current(ref, arm) for arm in range(len(amplifier.outputs)))
        self.add(own_row, (amplifier.plus, amplifier.minus), 1)
        before_second_pole = inner
        if math.isfinite(model.second_pole):
            before_second_pole = (f"u:{ref}",)
            self.add(before_second_pole, (*before_second_pole, *inner), 1)
            self.add(before_second_pole, inner, -1 / (math.tau * model.second_pole), power=1)
        if math.isfinite(model.open_loop_gain):
            self.add(own_row, before_second_pole, -1 / model.open_loop_gain)
        if math.isfinite(model.gbw):
            self.add(own_row, before_second_pole, -1 / (math.tau * self._values.get(ref, model.gbw)), power=1)

        self.add(inner, inner, 1)
        self.add(inner, amplifier.outputs, -1)
        if model.output_resistance:
            self.add(inner, delivered, -float(model.output_resistance))
        for node, through in zip(amplifier.outputs, delivered):
            self.add((node,), (through,), -1)
            if len(amplifier.outputs) == 2:
                self.add(delivered[1:], (node, amplifier.common_mode), 1)
        for node in (amplifier.plus, amplifier.minus) if model.input_capacitance else ():
            self.add((node,), (node,), float(model.input_capacitance), power=1)

    def _add_branch(self, through: str, nodes: Port) -> None:
        """A current from the first node to the second, whose row starts with the voltage between them."""
        self.add(nodes, (through,), 1)
        self.add((through,), nodes, 1)

    def _add_controlled_source(self, source: ControlledSource) -> None:
        sensed = source.sensed_nodes or (current(source.sensed_source or ""),)
        if source.gives == "voltage":
            self._add_branch(current(source.ref), source.nodes)
        if source.gain and source.gives == "voltage":
            self.add((current(source.ref),), sensed, -float(source.gain))
        elif source.gain:
            self.add(source.nodes, sensed, float(source.gain))

    def _add_coupling(self, coupling: Coupling) -> None:
        first, second = coupling.coils
        coefficient = max(min(coupling.coefficient, _TIGHTEST_COUPLING), -_TIGHTEST_COUPLING)
        mutual = coefficient * (self._inductances[first] * self._inductances[second]) ** 0.5
        for one, other in ((first, second), (second, first)) if coefficient else ():
            self.add((current(one),), (current(other),), -mutual, power=1)

    def _add_source(self, source: Source) -> None:
        arms = source_arms(source)
        for row, nodes in arms.items():
            self.add(nodes, (row,), -1)
            self.add((row,), nodes, 1)
            if source.resistance:
                self.add((row,), (row,), self._values.get(SOURCE, source.resistance) / len(arms))


def source_arms(source: Source) -> dict[str, Port]:
    """The name of each current that the source delivers, and where it goes."""
    if source.floating or len(source.port) == 1:
        return {current(SOURCE): source.port}
    return {current(SOURCE, arm): (node,) for arm, node in enumerate(source.port)}


def steady_levels(circuit: Circuit) -> dict[str, float]:
    """The right side of the equations with no signal."""
    levels = {current(source.ref): source.volts for source in circuit.dc_sources}
    return levels if circuit.source.floating else levels | dict.fromkeys(source_arms(circuit.source), circuit.source.dc)


def is_absent(coefficient: Number) -> bool:
    return isinstance(coefficient, int) and coefficient == 0


def product_of(first: Number, second: Number) -> Number:
    """The wiring puts many ones in the equations, and they need no pass over an array."""
    if not isinstance(first, np.ndarray) and first == 1:
        return second
    return first if not isinstance(second, np.ndarray) and second == 1 else first * second


def sum_of(first: Number, second: Number) -> Number:
    """Nor does a coefficient that is absent."""
    return second if is_absent(first) else first if is_absent(second) else first + second


def in_batches(
    coefficients: Mapping[Place, Polynomial], boards: int, points: int
) -> Iterator[tuple[slice, dict[Place, Polynomial]]]:
    """Those of as many boards at a time as can be solved at so many `points`."""
    step = max(1, max(_NUMBERS_AT_ONCE // len(coefficients), _LEAST_POINTS_AT_ONCE) // points)

    def of_some(one: Number, some: slice) -> Number:
        # Made complex here, once a board, or NumPy would do it again at every frequency.
        return one[..., some].astype(complex) if isinstance(one, np.ndarray) else one

    for some in (slice(first, first + step) for first in range(0, boards, step)):
        yield some, {place: [of_some(one, some) for one in both] for place, both in coefficients.items()}


def at_frequency(coefficients: Mapping[Place, Polynomial], s: Number) -> dict[Place, Number]:
    """The matrix G + s·C."""
    return {
        place: steady if is_absent(rising) else s * rising if is_absent(steady) else steady + s * rising
        for place, (steady, rising) in coefficients.items()
    }
