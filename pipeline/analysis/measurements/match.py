"""Insertion loss, return loss and VSWR, against the source's available power."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import Array, Number
from ...circuit.elements import Load
from ...circuit.equations import SOURCE
from ...circuit.nodal import NodalSolution
from ...errors import refusal
from ...spec.model import Band
from ..boards import Boards, Production, power_db
from ..extremes import highest, lowest
from ..nominal import Nominal
from ..nulls import DEEPEST_NULL_DB
from .measurement import Measurement, greatest, least, spans_of

_TOTAL_REFLECTION = 1 - 1e-12


def transmitted(power_gain: Array, frequency: Array, source: Number, load: Load) -> Array:
    """The share of the available power that reaches the load's resistance."""
    conductance = load.resistance / (load.resistance**2 + (math.tau * frequency * load.inductance) ** 2)
    return 4 * source * conductance * power_gain


def reflected(solution: NodalSolution) -> Array:
    """The share of it that comes back: |S11|²."""
    return np.abs(solution.reflection) ** 2


def _source_of(boards: Boards) -> Number:
    varied = boards.values.get(SOURCE)
    return boards.production.nominal.circuit.source.resistance if varied is None else varied[:, None]


def insertion_loss_db(nominal: Nominal, spans: list[tuple[float, float]]) -> tuple[float, float]:
    """Where it is worst over `spans`, and its value."""
    source, load = nominal.circuit.source.resistance, nominal.circuit.load
    where, level = least(
        lambda at: nominal.gain_db(at) + power_db(transmitted(np.ones(1), at, source, load)), nominal, spans
    )
    return where, min(-level, DEEPEST_NULL_DB)


def measurements(production: Production) -> Iterator[Measurement]:
    nominal = production.nominal
    limits, circuit = nominal.criteria.requirements, nominal.circuit
    for key, band in (
        ("insertion_loss", limits.insertion_loss),
        ("return_loss", limits.return_loss),
        ("vswr", limits.vswr),
    ):
        if band and not circuit.source.resistance:
            message = "This is measured against the source's available power, and the source has no resistance."
            raise refusal(f"requirements.{key}", message, "Set `circuit.source`, for example to 50 Ω.")
    if band := limits.insertion_loss:
        if math.isinf(circuit.load.resistance):
            raise refusal("requirements.insertion_loss", "An open load takes no power.", "Set `circuit.load`.")
        yield _insertion_loss(production, band)
    if band := limits.return_loss:
        yield _mismatch(production, band, "return_loss", "Return loss", "dB", lambda share: -power_db(share), False)
    if band := limits.vswr:
        yield _mismatch(production, band, "vswr", "VSWR", "", standing_wave_ratio, True)


def standing_wave_ratio(share: Array) -> Array:
    """From the share of the power that comes back."""
    size = np.minimum(np.sqrt(share), _TOTAL_REFLECTION)
    return (1 + size) / (1 - size)


def _insertion_loss(production: Production, band: Band) -> Measurement:
    nominal = production.nominal
    spans = spans_of(band, nominal)
    where, value = insertion_loss_db(nominal, spans)

    def share(boards: Boards, frequency: Array) -> Array:
        return transmitted(boards.power(frequency), frequency, _source_of(boards), nominal.circuit.load)

    def measure(boards: Boards) -> Array:
        return -power_db(np.min([lowest(share, boards, boards.grid(span)) for span in spans], axis=0))

    return Measurement("insertion_loss", "Insertion loss", "dB", value, measure, band.limit, True, where, spans=spans)


def _mismatch(
    production: Production, band: Band, key: str, title: str, unit: str, figure: Callable[[Array], Array], at_most: bool
) -> Measurement:
    nominal = production.nominal
    spans = spans_of(band, nominal)
    where, worst = greatest(lambda at: reflected(nominal.solution(at)), nominal, spans)

    def share(boards: Boards, frequency: Array) -> Array:
        return boards.read(frequency, lambda solution, _: reflected(solution))

    def measure(boards: Boards) -> Array:
        def compute() -> Array:
            return np.max([highest(share, boards, boards.grid(span)) for span in spans], axis=0)

        return figure(boards.shared(("reflection", *spans), compute))

    return Measurement(
        key, title, unit, float(figure(np.array(worst))), measure, band.limit, at_most, where, spans=spans
    )
