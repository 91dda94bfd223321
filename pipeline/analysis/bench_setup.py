"""How a board was connected when it was measured, and so what its sweep is to be compared with."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..circuit.elements import Load
from ..spec.model import Sweep
from ..units import engineering
from .boards import Production
from .nominal import Nominal

_SAME_RESISTANCE = 0.02  # 49.9 Ω and 51 Ω both stand for 50 Ω
_NEAR_THE_TOP_DB = 20.0  # further down, the instrument's noise says more than the board does


@dataclass(frozen=True)
class Setup:
    production: Production  # of the circuit between the ends that it was measured with
    shift_db: float = 0.0  # what the instrument reads, less the gain from the source's open-circuit voltage
    as_designed: bool = True  # those ends are the design's own, so that its requirements apply
    remark: str = ""

    def predicted_db(self, frequency: Array) -> Array:
        return self.production.nominal.gain_db(frequency) + self.shift_db

    def predicted_s11_db(self, frequency: Array) -> Array | None:
        nominal = self.production.nominal
        if not nominal.circuit.source.resistance:
            return None
        reflection = np.abs(nominal.solution(frequency).reflection)
        return 20 * np.log10(np.maximum(reflection, np.finfo(float).eps))


def setup_of(sweep: Sweep, production: Production) -> Setup:
    """A file does not say if pads or probes stood between the board and the analyser, so the better fit decides."""
    if not sweep.is_s21:
        return Setup(production)
    circuit = production.nominal.circuit
    ends, ports = (circuit.source.resistance, circuit.load.resistance), sweep.port_resistances
    if all(0 < end < math.inf for end in ends):
        own = Setup(production, _s21_over_gain_db(*ends), remark=f"S21 is predicted between {_named(ends)}.")
    else:
        own = Setup(production, remark="S21 is taken as the voltage gain, as if measured with probes.")
    if ports is None or np.allclose(ports, ends, rtol=_SAME_RESISTANCE):
        return own
    return min((own, _between(ports, production.nominal)), key=lambda setup: misfit_db(sweep, setup))


def residual_db(sweep: Sweep, setup: Setup, frequency_scale: float = 1.0) -> Array:
    """Measured less predicted, at the points where the measurement is strong."""
    gain = np.array(sweep.gain_db)
    strong = gain > gain.max() - _NEAR_THE_TOP_DB
    return gain[strong] - setup.predicted_db(frequency_scale * np.array(sweep.frequency)[strong])


def misfit_db(sweep: Sweep, setup: Setup) -> float:
    return float(np.mean(np.abs(residual_db(sweep, setup))))


def _between(ports: tuple[float, float], nominal: Nominal) -> Setup:
    circuit = nominal.circuit
    outputs = (replace(circuit.output, load=Load(ports[1])), *circuit.outputs[1:])
    source = replace(circuit.source, resistance=ports[0], tolerance=0.0)
    connected = Nominal(replace(circuit, source=source, outputs=outputs), nominal.criteria)
    remark = f"S21 is predicted between the analyser's {_named(ports)}, which are not the design's own ends."
    return Setup(Production(connected), _s21_over_gain_db(*ports), as_designed=False, remark=remark)


def _s21_over_gain_db(source: float, load: float) -> float:
    return 10 * math.log10(4 * source / load)


def _named(ends: tuple[float, float]) -> str:
    return " and ".join(engineering(end, "Ω") for end in ends)
