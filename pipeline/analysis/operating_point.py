"""Where every node rests with no signal, and how much room that leaves each op-amp."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Number
from ..circuit.elements import Amplifier
from ..circuit.equations import Values, current, source_arms, steady_levels
from ..circuit.nodal import NodalSolution
from .nominal import Nominal

_SLOWER_THAN_ANY_POLE = 1e-9  # s = 0 itself would leave a node between capacitors undefined
_BLOCKED = 1e-3
_NO_OFFSET = 1e-9  # volts; what is left behind a coupling capacitor


@dataclass(frozen=True)
class Room:
    """How far a pin may move from where it rests. It is negative if the pin rests out of range."""

    rests_at: Number
    lowest: float
    highest: float
    allowance: float = 0.0  # for offsets, either way

    @property
    def volts(self) -> Number:
        return np.minimum(self.rests_at - self.lowest, self.highest - self.rests_at) - self.allowance


def at_dc(nominal: Nominal, values: Values | None = None) -> NodalSolution:
    """The small-signal circuit at zero frequency."""
    poles = np.abs(nominal.natural_frequencies)
    return nominal.solver.nodal.at_s(np.array([_SLOWER_THAN_ANY_POLE * poles[poles > 0].min() + 0j]), values)


class OperatingPoint:
    """Of the marked circuit, or with `values` in columns, of many boards."""

    def __init__(self, nominal: Nominal, values: Values | None = None) -> None:
        self._circuit = nominal.circuit
        self._small_signal = at_dc(nominal, values)
        self._rest = self._small_signal.excited_by(steady_levels(nominal.circuit))

    def voltage(self, node: str) -> Array:
        return self._rest.voltage((node,)).real

    def current(self, ref: str) -> Array:
        return self._rest.current(ref).real

    @property
    def source_current(self) -> Array:
        """What the source supplies; for a pair, each line."""
        arms = source_arms(self._circuit.source)
        return sum((self._rest.voltage((row,)).real for row in arms), np.zeros(1)) / len(arms)

    @property
    def follows_source(self) -> bool:
        """Whether the source's own level reaches any op-amp."""
        moved = self._small_signal.excited_by(dict.fromkeys(source_arms(self._circuit.source), 1.0))
        pins = (node for amplifier in self._circuit.amplifiers for node in (amplifier.plus, *amplifier.outputs))
        return any(np.abs(moved.voltage((node,))).max() > _BLOCKED for node in pins)

    def offsets(self) -> dict[str, float]:
        """At each op-amp's output, if every known offset voltage pushes the same way."""
        amplifiers = self._circuit.amplifiers
        found = dict.fromkeys((one.ref for one in amplifiers), 0.0)
        for cause in (one for one in amplifiers if one.model.offset_voltage):
            effect = self._small_signal.excited_by({current(cause.ref): cause.model.offset_voltage})
            for amplifier in amplifiers:
                found[amplifier.ref] += float(np.abs(effect.voltage(amplifier.outputs)).max()) / len(amplifier.outputs)
        return found

    def output_rooms(self, amplifier: Amplifier, offset: float) -> list[Room]:
        """One for each output pin; none without a supply."""
        if self._circuit.supply is None:
            return []
        (low, high), (above, below) = self._circuit.supply, amplifier.model.swing_headroom
        return [Room(self.voltage(node), low + above, high - below, offset) for node in amplifier.outputs]

    def input_room(self, amplifier: Amplifier) -> Room | None:
        """None where the range is not known. An ideal op-amp's is from rail to rail."""
        headroom = (0.0, 0.0) if amplifier.model.ideal else amplifier.model.input_headroom
        if self._circuit.supply is None or headroom is None:
            return None
        low, high = self._circuit.supply
        return Room(self.voltage(amplifier.plus), low + headroom[0], high - headroom[1])


def dc_offset(nominal: Nominal) -> float | None:
    """Volts at the output if every offset, and every bias current where known, pushes the same way."""
    amplifiers = nominal.circuit.amplifiers
    if not amplifiers or any(amplifier.model.offset_voltage is None for amplifier in amplifiers):
        return None
    solution, total = at_dc(nominal), 0.0
    for amplifier in amplifiers:
        both_inputs = solution.from_current((amplifier.plus,)) + solution.from_current((amplifier.minus,))
        total += abs(solution.from_series_voltage(amplifier.ref)[0]) * (amplifier.model.offset_voltage or 0)
        total += abs(both_inputs[0]) * (amplifier.model.bias_current or 0)
    return float(total) if total > _NO_OFFSET else 0.0
