"""A maker's model → an op-amp's figures. What the model does not show is left out."""

import cmath
import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

from ...units import engineering, significant
from ..model import Macromodel
from .large_signal import limits, slew_rate
from .measuring_circuit import Measured, MeasuringCircuit
from .ngspice import Run, Table

_LEAST_GAIN_DB = 40.0  # the weakest real op-amps have 60 dB
_LEAST_GBW = 100.0
_MOST_OFFSET = 0.1  # V; an output further than this from where it was sent has latched
_MOST_CURRENT = 0.5  # A; a model that draws more at rest is wired wrong
_GBW_GAIN = 100  # the gain at which GBW is taken, well clear of both poles
_BELOW_GBW = 100  # where a follower's input is only a capacitance
_FLAT_BELOW_GBW = 30  # where a follower's gain is still 1
_NOISE_SPAN = (10.0, 1e5)
_CURRENT_NOISE_FREQUENCY = 1e3
_IMPEDANCE_FREQUENCY = 1e6  # where datasheets state the output impedance, and feedthrough matters
_LEAST_MARGIN_DEG = 30.0  # the phase margin at the least stable gain
_NEGLIGIBLE_LAG_DEG = 0.5
# Below these, the model has no such effect, whatever ngspice's rounding and leakage give.
_FLOORS = {
    "input_capacitance": 1e-13,
    "voltage_noise": 3e-10,
    "current_noise": 1e-16,
    "offset_voltage": 1e-7,
    "bias_current": 1e-14,
    "supply_current": 1e-7,
}
_DIGITS = 4


class UnfitModelError(Exception):
    """The model does not work as an op-amp. The text says what was seen, as the predicate of a sentence."""


@dataclass(frozen=True)
class _OpenLoop:
    frequency: list[float]
    gain: list[complex]

    def index_at(self, frequency: float) -> int:
        return min(range(len(self.frequency)), key=lambda index: abs(math.log(self.frequency[index] / frequency)))

    def index_below(self, gain: float) -> int | None:
        return next((index for index, each in enumerate(self.gain) if abs(each) <= gain), None)

    @property
    def lags_deg(self) -> list[float]:
        lags = [-math.degrees(cmath.phase(self.gain[0]))]
        for before, after in pairwise(self.gain):
            lags.append(lags[-1] - math.degrees(cmath.phase(after / before)))
        return lags


@cache
def measure(model: Macromodel) -> Measured:
    """Raises UnfitModelError, or MachineError if ngspice cannot be run."""
    circuit = MeasuringCircuit(model)
    run = circuit.small_signal()
    at_rest = _at_rest(run, sum(model.supply) / 2)
    loop = _open_loop(run)
    figures = _speed(loop)
    figures |= _impedances(run, loop, figures["gbw"]) | _noise(circuit, figures["gbw"])
    figures |= limits(circuit)
    figures |= slew_rate(circuit, figures) | at_rest
    if _is_boyle_model(run, circuit, at_rest["supply_current"]):
        del figures["supply_current"], figures["offset_voltage"]
        if max(figures.get("input_headroom", [0])) <= 0:
            figures.pop("input_headroom", None)
    shown = {name: value for name, value in figures.items() if name not in _FLOORS or value > _FLOORS[name]}
    return {name: _rounded(value) for name, value in shown.items()}


def _rounded(value: Any) -> Any:
    return [_rounded(each) for each in value] if isinstance(value, list) else significant(value, _DIGITS) + 0.0


def _phasors(table: Table, vector: int = 0) -> list[complex]:
    return [complex(*row[1 + 2 * vector : 3 + 2 * vector]) for row in table]


def _at_rest(run: Run, centre: float) -> Measured:
    if "rest" not in run.tables:
        raise UnfitModelError(f"has no operating point: ngspice said {run.complaint!r}")
    output, bias, supply = run.tables["rest"][0][-3:]
    if abs(supply) > _MOST_CURRENT:
        raise UnfitModelError(f"draws {engineering(abs(supply), 'A', 3)} from its supply")
    if abs(output) > _MOST_OFFSET:
        seen = f"its output is at {centre + output:.3g} V with its input at {centre:g} V"
        raise UnfitModelError(f"latches as a follower: {seen}")
    return {"offset_voltage": abs(output), "bias_current": abs(bias), "supply_current": abs(supply)}


def _open_loop(run: Run) -> _OpenLoop:
    if not {"gain", "impedance", "input", "supply"} <= run.tables.keys():
        raise UnfitModelError(f"gives no frequency response: ngspice said {run.complaint!r}")
    table = run.tables["gain"]
    pairs = zip(_phasors(table), _phasors(table, 1), strict=True)
    gain = [-output / minus if minus else 0j for output, minus in pairs]
    gain_db = 20 * math.log10(abs(gain[0])) if gain[0] else -math.inf
    if gain_db < _LEAST_GAIN_DB or not all(gain):
        seen = f"no gain: its open-loop gain is {round(gain_db)} dB" if gain[0] else "no gain at all"
        raise UnfitModelError(f"has {seen}")
    if gain[0].real < gain[0].imag:  # the right way round, it lags by 0° to 90°
        raise UnfitModelError("inverts from in+ to out, as if its inputs were swapped")
    return _OpenLoop([row[0] for row in table], gain)


def _speed(loop: _OpenLoop) -> Measured:
    """GBW where the gain falls at 20 dB a decade, and the second pole that gives the model's lag at crossover."""
    dc_gain = abs(loop.gain[0])
    middle, unity = loop.index_below(min(_GBW_GAIN, math.sqrt(dc_gain))), loop.index_below(1)
    if middle is None or unity is None:
        raise UnfitModelError(f"still has gain at {engineering(loop.frequency[-1], 'Hz')}, so it shows no GBW")
    figures = {"open_loop_gain": dc_gain, "gbw": loop.frequency[middle] / abs((1 / loop.gain[middle]).imag)}
    if figures["gbw"] < _LEAST_GBW:
        raise UnfitModelError(f"has a GBW of only {engineering(figures['gbw'], 'Hz', 3)}")
    lags = loop.lags_deg
    too_late = next((index for index in range(middle, unity) if lags[index] > 180 - _LEAST_MARGIN_DEG), None)
    crossover = unity if too_late is None else too_late
    figures["least_gain"] = 1 if too_late is None else math.ceil(abs(loop.gain[too_late]))
    excess = min(lags[crossover], 180 - _LEAST_MARGIN_DEG) - 90
    if excess < _NEGLIGIBLE_LAG_DEG:
        return figures | {"phase_margin": 90}
    return figures | {"second_pole": loop.frequency[crossover] / math.tan(math.radians(excess))}


def _impedances(run: Run, loop: _OpenLoop, gbw: float) -> Measured:
    high = loop.index_at(min(gbw, _IMPEDANCE_FREQUENCY))
    closed_loop = _phasors(run.tables["impedance"])[high]
    low = loop.index_at(gbw / _BELOW_GBW)
    admittance = _phasors(run.tables["input"])[low]
    return {
        "output_resistance": round(abs(closed_loop * (1 + loop.gain[high])), 3),
        "input_capacitance": admittance.imag / (math.tau * loop.frequency[low]),
    }


def _noise(circuit: MeasuringCircuit, gbw: float) -> Measured:
    """e² = floor² · (1 + corner/f), through the lowest frequency and the highest at which the follower is flat."""
    high = min(_NOISE_SPAN[1], gbw / _FLAT_BELOW_GBW)
    low = min(_NOISE_SPAN[0], high / 10)
    voltage, current = circuit.noise("out", low, high), circuit.noise("plus_current", _CURRENT_NOISE_FREQUENCY)
    if not (voltage and current) or voltage[1] <= _FLOORS["voltage_noise"]:
        return {}
    at_low, at_high = voltage
    flicker = max(at_low**2 - at_high**2, 0) / (1 / low - 1 / high)
    floor_squared = max(at_high**2 - flicker / high, at_high**2 / 2)
    return {
        "voltage_noise": math.sqrt(floor_squared),
        "noise_corner": round(flicker / floor_squared, 1),
        "current_noise": current[0],
    }


def _is_boyle_model(run: Run, circuit: MeasuringCircuit, supply_current: float) -> bool:
    """Such a model draws its current through a resistor, often a wrong one, and has no true offset or input range."""
    conductance = abs(_phasors(run.tables["supply"])[0])
    return conductance * 2 * circuit.half_supply > supply_current / 2
