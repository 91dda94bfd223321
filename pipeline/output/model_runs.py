"""The ngspice runs that are made on a circuit with makers' op-amp models."""

import math
from dataclasses import replace

import numpy as np

from ..analysis.criteria import Span
from ..analysis.model_check import SimulatedStep, SineRun, sine_run
from ..analysis.noise import compute_noise, integral, total_density
from ..analysis.nominal import Nominal
from ..arrays import Array
from ..circuit.rational import pole_quality
from ..export.spice_on_model import PoweredCircuit
from ..export.spice_opamp import number
from ..spec.opamps.ngspice import Ngspice, Run, control, noise_commands

# Two ways to an operating point. Left to itself, ngspice would take whatever a transient of 10 µs leaves.
_BY_STEPPING = ("optran 1 1 1 0 0 0",)
_LOOSER = "option abstol=1e-9 vntol=1e-4 itl4=100 gmin=1e-10"
_BY_SETTLING = ("optran 0 0 0 1u 1m 0",)
_PATIENCE_S = 60
_POINTS_PER_DECADE, _POINTS_PER_Q, _MOST_POINTS_PER_DECADE = 100, 20, 4000
_NOISE_POINTS_PER_DECADE = 4
_LATCHED = 0.1  # of the supply: how far an output may rest from where our analysis puts it
_SMALL_STEP = 0.05  # volts at the output: too small to slew, and well above the simulator's tolerances
_STEP_POINTS, _EDGES_PER_POINT = 4000, 10
_STEP_LENGTH = 3  # settling times
_POINTS_PER_CYCLE = 200
_MEASURED_CYCLES, _MOST_SETTLING_CYCLES = 4, 200
_SETTLING_TIME_CONSTANTS = 10
_MERE_DRIFT = 30  # a pole this many times below the sine only moves its level, which the fit allows for


class ModelRuns:
    def __init__(self, nominal: Nominal, powered: PoweredCircuit, ngspice: Ngspice) -> None:
        self._nominal, self._powered, self._ngspice = nominal, powered, replace(ngspice, patience_s=_PATIENCE_S)
        self._setup: tuple[str, ...] = _BY_STEPPING
        poles = nominal.transfer.poles
        sharpest = max((pole_quality(pole) for pole in poles if pole.real < 0), default=0)
        self._per_decade = int(np.clip(_POINTS_PER_Q * sharpest, _POINTS_PER_DECADE, _MOST_POINTS_PER_DECADE))

    def _run(self, *commands: str, waveform: str = "") -> Run:
        deck = "\n".join([*self._powered.lines(waveform), *control(*self._setup, *commands)]) + "\n"
        return self._ngspice.run(deck, makers_model=True)

    def small_signal(self) -> tuple[Run, str]:
        """The run, and what is wrong with it, if anything. Later runs find their operating point as this one did."""
        grid = self._nominal.grid
        outputs = (f"v({self._powered.node(one.outputs[0])})" for one in self._nominal.circuit.amplifiers)
        sweep = f"ac dec {self._per_decade} {number(grid[0] / 2)} {number(grid[-1] * 2)}"
        commands = ("op", f"wrdata rest.txt {' '.join(outputs)}", sweep, "wrdata gain.txt v(result)")
        troubles = []
        for setup in (_BY_STEPPING, _BY_SETTLING, (_LOOSER, *_BY_SETTLING)):
            self._setup = setup
            run = self._run(*commands)
            if not (trouble := self._trouble(run)):
                return run, ""
            troubles.append((run, trouble))
        return max(troubles, key=lambda tried: "gain" in tried[0].tables)

    def _trouble(self, run: Run) -> str:
        if not {"rest", "gain"} <= run.tables.keys():
            return f"ngspice found no operating point. It said: {run.complaint!r}."
        circuit, (low, high) = self._nominal.circuit, self._powered.supply
        for amplifier, volts in zip(circuit.amplifiers, run.tables["rest"][0][-len(circuit.amplifiers) :]):
            found, expected = volts + self._powered.centre, self._powered.rest.voltage(amplifier.outputs[0]).item()
            if abs(found - expected) > _LATCHED * (high - low):
                return f"The output of {amplifier.ref} rests at {found:.3g} V, where {expected:.3g} V is expected."
        return ""

    def noise(self, span: Span) -> float | None:
        """The rms over `span`. The ratio to our own density is smooth, so a few frequencies give it everywhere."""
        nominal, (start, stop) = self._nominal, span
        peaks = [abs(pole) / math.tau for pole in nominal.transfer.poles if pole.imag > 0]
        count = 2 + int(_NOISE_POINTS_PER_DECADE * math.log10(stop / start))
        some = np.union1d(np.geomspace(start, stop, count), [peak for peak in peaks if start < peak < stop])
        theirs = self._run(*noise_commands("result", "vsignal", list(some), self._setup)).noise_densities(len(some))
        if not theirs:
            return None
        ratio = np.square(theirs) / total_density(nominal.solution(some))
        ours = compute_noise(nominal, span)
        scale = np.interp(np.log(ours.frequency), np.log(some), ratio)
        power = ours.output_density**2
        return ours.output_rms * math.sqrt(integral(scale * power, ours.frequency) / integral(power, ours.frequency))

    def step(self) -> SimulatedStep | None:
        metrics = self._nominal.step_metrics
        if metrics is None or not metrics.settling_time:
            return None
        length = _STEP_LENGTH * metrics.settling_time
        interval, size = length / _STEP_POINTS, _SMALL_STEP / self._nominal.criteria.gain
        trace = self._transient(f"pwl(0 0 {number(interval / _EDGES_PER_POINT)} {number(size)})", interval, 0, length)
        if trace is None:
            return None
        time, output = trace[0], (trace[1] - trace[1][0]) / size
        final = 0.0 if self._nominal.step_returns_to_zero else float(output[-1])
        return SimulatedStep(final, (), time, output)

    def sine(self, frequency: float, peak: float, theirs: Nominal) -> SineRun | None:
        omega = math.tau * frequency
        ringing = [-pole.real for pole in self._nominal.transfer.poles if abs(pole) > omega / _MERE_DRIFT]
        settling = _SETTLING_TIME_CONSTANTS / max(min(ringing, default=omega), omega / _MOST_SETTLING_CYCLES)
        start = min(math.ceil(settling * frequency), _MOST_SETTLING_CYCLES) / frequency
        stop, interval = start + _MEASURED_CYCLES / frequency, 1 / (frequency * _POINTS_PER_CYCLE)
        trace = self._transient(f"sin(0 {number(peak)} {number(frequency)})", interval, start - interval, stop)
        if trace is None:
            return None
        time = np.linspace(start, stop, _MEASURED_CYCLES * _POINTS_PER_CYCLE, endpoint=False)
        gain = complex(theirs.response(np.array(frequency)))
        return sine_run(frequency, peak, gain, time, _resampled(time, *trace))

    def _transient(self, waveform: str, interval: float, start: float, stop: float) -> tuple[Array, Array] | None:
        """None if ngspice does not reach the end."""
        analysis = f"tran {number(interval)} {number(stop)} {number(start)} {number(interval)}"
        commands = ("save v(result)", analysis, "wrdata trace.txt v(result)")
        for options in ((), (_LOOSER,)):
            table = self._run(*options, *commands, waveform=waveform).tables.get("trace")
            if table and table[-1][0] >= stop - interval:
                time, first = np.unique([row[0] for row in table], return_index=True)
                return time, np.array(table)[first, 1]
        return None


def _resampled(wanted: Array, time: Array, output: Array) -> Array:
    """Straight lines between the simulator's points would add distortion of their own."""
    from scipy.interpolate import CubicSpline

    return CubicSpline(time, output)(wanted)
