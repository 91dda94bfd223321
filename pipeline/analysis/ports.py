"""A passive filter as a network analyser sees it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, squared
from ..circuit.circuit import Circuit
from ..circuit.elements import Load, Output, Port, Source
from ..circuit.nodal import NodalSolution, NodalSolver
from .boards import Production, power_db
from .measurements.match import insertion_loss_db, reflected, transmitted
from .measurements.measurement import greatest
from .nominal import Nominal

ENVELOPE_BOARDS = 300


@dataclass(frozen=True)
class Scattering:
    """Of the filter alone, between resistors."""

    frequency: Array
    references: tuple[float, float]  # ohms at each port: its termination, or the other's where it has none
    s11: Array
    s21: Array  # and s12
    s22: Array
    least_return_loss_db: float | None  # in the passband; None for a singly terminated ladder, which reflects by design


@dataclass(frozen=True)
class Match:
    """The passband's worst and best, between the design's own source and load."""

    most_loss_db: float
    least_loss_db: float
    return_loss_db: float
    vswr: float


@dataclass(frozen=True)
class PortEnvelope:
    """Each is the lowest and the highest of the boards, in dB."""

    boards: int
    s21: tuple[Array, Array]
    s11: tuple[Array, Array]


def is_terminated(circuit: Circuit) -> bool:
    """Whether it is passive with a resistance at both ends, and so is judged by the power that it passes."""
    return not circuit.active and bool(circuit.source.resistance) and math.isfinite(circuit.load.resistance)


def s21_db(nominal: Nominal, frequency: Array) -> Array:
    """The power in the load's resistance, over that which the source has to give."""
    return nominal.gain_db(frequency) + s21_over_gain_db(nominal, frequency)


def s21_over_gain_db(nominal: Nominal, frequency: Array) -> Array:
    return power_db(transmitted(np.ones(1), frequency, nominal.circuit.source.resistance, nominal.circuit.load))


def s11(nominal: Nominal, frequency: Array) -> Array:
    """With the design's own load in place."""
    return nominal.solution(frequency).reflection


def match(nominal: Nominal) -> Match | None:
    if not is_terminated(nominal.circuit):
        return None
    _, best = greatest(lambda at: s21_db(nominal, at), nominal, nominal.passband)
    _, worst = greatest(lambda at: np.abs(s11(nominal, at)), nominal, nominal.passband)
    vswr = (1 + worst) / (1 - worst) if worst < 1 else math.inf
    return Match(insertion_loss_db(nominal, nominal.passband)[1], -best, -float(power_db(np.array(worst**2))), vswr)


def port_envelope(production: Production, frequency: Array) -> PortEnvelope | None:
    """Of the first of the Monte Carlo analysis's boards, at their true levels. None with `runs: 0`."""
    nominal = production.nominal
    batch = next(production.random_boards(nominal.criteria.settings), None)
    if batch is None:
        return None

    def both(solution: NodalSolution, _: slice) -> Array:
        through = transmitted(squared(solution.gain), frequency, solution.source_resistance, nominal.circuit.load)
        return power_db(np.stack([through, reflected(solution)], axis=1))

    levels = batch.pick(slice(ENVELOPE_BOARDS)).read(frequency, both)
    lowest, highest = levels.min(axis=0), levels.max(axis=0)
    return PortEnvelope(len(levels), (lowest[0], highest[0]), (lowest[1], highest[1]))


def scattering(nominal: Nominal) -> Scattering | None:
    """None for an active filter, and for one with no resistance at either end."""
    circuit = nominal.circuit
    source, load = circuit.source.resistance, circuit.load.resistance
    if circuit.active or (not source and math.isinf(load)):
        return None
    near, far = source or load, load if math.isfinite(load) else source

    def driven(port: Port, ohms: float, other_port: Port, other_ohms: float) -> NodalSolution:
        outputs = (Output(other_port, Load(other_ohms), circuit.output.name), *circuit.outputs[1:])
        terminated = replace(circuit, source=Source(port, ohms), outputs=outputs)
        return NodalSolver(terminated, nominal.criteria.frequency).at(nominal.grid)

    forward = driven(circuit.source.port, near, circuit.output.port, far)
    backward = driven(circuit.output.port, far, circuit.source.port, near)
    through, matched = 2 * np.sqrt(near / far) * forward.gain, match(nominal)
    least = matched.return_loss_db if matched else None
    return Scattering(nominal.grid, (near, far), forward.reflection, through, backward.reflection, least)
