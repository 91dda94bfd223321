"""The whole circuit solved at once: every node's voltage, and the path from every part to the output."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Number
from .circuit import Circuit
from .elements import Amplifier, Port
from .elimination import Elimination, Factors
from .equations import (
    SOURCE,
    Equations,
    Values,
    at_frequency,
    current,
    in_batches,
    internal_voltage,
    polarities,
    source_arms,
)

# The direction of the s at which pivots are chosen and gains are fixed. No null or resonance is likely to lie there.
OFF_THE_AXIS = 0.37 + 0.91j
# Frequencies are taken this far off the axis, because a lossless resonator makes a pivot vanish on it.
_DAMPING = 1e-10


class NodalSolver:
    """A circuit's equations, ready to be solved for any values of its parts."""

    def __init__(self, circuit: Circuit, frequency: float) -> None:
        """`frequency` is any near the filter's own. Raises SingularError."""
        self.circuit, self.typical_s = circuit, OFF_THE_AXIS * math.tau * frequency
        self._coefficients = Equations.of(circuit).coefficients()
        self._elimination = Elimination.for_equations(self._coefficients, self.typical_s)

    def at(self, frequency: Array, values: Values | None = None) -> "NodalSolution":
        """`frequency` is in hertz. Values may be columns, with one row a board."""
        return self.at_s(_beside_the_axis(frequency), values)

    def at_s(self, s: Array, values: Values | None = None) -> "NodalSolution":
        coefficients = Equations.of(self.circuit, values).coefficients() if values else self._coefficients
        return NodalSolution(self.circuit, self._elimination.factorised(at_frequency(coefficients, s)), s, values or {})

    def of_boards(self, frequency: Array, values: Values) -> Iterator[tuple[slice, "NodalSolution"]]:
        """A few boards at a time, a row a board. `frequency` is one row for all of them, or has a row for each."""
        # The work is done with a column a board, so that NumPy's loops run the longer way.
        coefficients = Equations.of(self.circuit, {ref: value[None] for ref, value in values.items()}).coefficients()
        s = np.atleast_2d(_beside_the_axis(frequency))
        for rows, theirs in in_batches(coefficients, max(map(len, values.values())), s.shape[1]):
            own_s = s if len(s) == 1 else s[rows]
            factors = self._elimination.factorised(at_frequency(theirs, own_s.T))
            turned = replace(factors, entries={place: np.transpose(one) for place, one in factors.entries.items()})
            yield (
                rows,
                NodalSolution(self.circuit, turned, own_s, {ref: one[rows, None] for ref, one in values.items()}),
            )


def _beside_the_axis(frequency: Array) -> Array:
    return (1j + _DAMPING) * math.tau * np.asarray(frequency, float)


def drive(circuit: Circuit) -> dict[str, float]:
    """The right side of the equations for a source of 1 V."""
    arms = tuple(source_arms(circuit.source))
    return {row: sign / len(arms) for row, sign in polarities(arms)}


class NodalSolution:
    """The circuit between its source and loads. Results are for a source of 1 V unless they say otherwise."""

    def __init__(self, circuit: Circuit, factors: Factors, s: Array, values: Values) -> None:
        self.circuit, self.s, self.values, self._factors = circuit, s, values, factors
        self._shape = np.broadcast_shapes(np.shape(s), *{np.shape(one) for one in values.values()})

    def _read(self, solved: Mapping[str, Number], names: Port) -> Array:
        first, *second = (solved.get(name, 0) for name in names)
        found = np.asarray(first - second[0] if second else first, complex)
        return found if found.shape == self._shape else found + np.zeros(self._shape)

    @cached_property
    def _driven(self) -> dict[str, Number]:
        return self._factors.solve(drive(self.circuit))

    @cached_property
    def _adjoint(self) -> dict[str, Number]:
        """The output for a unit excitation of each row."""
        return self._factors.solve_transposed(dict(polarities(self.circuit.output.port)))

    def excited_by(self, excitation: Mapping[str, Number]) -> "NodalSolution":
        """The same circuit with these right sides in place of the source's: amperes into nodes, and volts elsewhere."""
        other = copy(self)
        other._driven = self._factors.solve(excitation)
        return other

    def voltage(self, port: Port) -> Array:
        return self._read(self._driven, port)

    @property
    def source_resistance(self) -> Number:
        return self.values.get(SOURCE, self.circuit.source.resistance)

    @property
    def gain(self) -> Array:
        return self.voltage(self.circuit.output.port)

    def current(self, ref: str) -> Array:
        """Through a coil or a DC source from its first node to its second, or out of an op-amp."""
        return self._read(self._driven, (current(ref),))

    @property
    def input_current(self) -> Array:
        arms = tuple(source_arms(self.circuit.source))
        return self._read(self._driven, arms) / len(arms)

    @property
    def input_impedance(self) -> Array:
        """Infinite where the input draws no current."""
        drawn = self.input_current
        voltage = self.voltage(self.circuit.source.port)
        return np.divide(voltage, drawn, out=np.full(drawn.shape, np.inf, complex), where=drawn != 0)

    @property
    def reflection(self) -> Array:
        """S11, against the source's resistance."""
        return 1 - 2 * self.source_resistance * self.input_current

    def from_current(self, nodes: Port) -> Array:
        """Output volts per ampere pushed into the first node and out of the second."""
        return self._read(self._adjoint, nodes)

    def from_series_voltage(self, ref: str) -> Array:
        """Output volts per volt in series with a coil, a DC source or an op-amp's input."""
        return self._read(self._adjoint, (current(ref),))

    def from_source(self) -> Array:
        """The same as `gain`, from the solution that the other paths to the output share."""
        arms = tuple(source_arms(self.circuit.source))
        return self._read(self._adjoint, arms) / len(arms)

    def from_common_mode(self) -> Array:
        """Differential output volts per volt applied to both inputs."""
        return np.sum([self._read(self._adjoint, (row,)) for row in source_arms(self.circuit.source)], axis=0)

    def feedback_factor(self, amplifier: Amplifier) -> Array:
        """β: the share of the op-amp's internal output voltage that returns to its inputs, other loops closed."""
        # Exciting the op-amp's own row sets up the circuit as a source at its output would.
        state = self.excited_by({current(amplifier.ref): 1.0})
        return state.voltage((amplifier.minus, amplifier.plus)) / state.voltage((internal_voltage(amplifier.ref),))
