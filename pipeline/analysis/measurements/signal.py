"""Input impedance, noise, and the largest input: the figures that need every node of every board."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from ...arrays import Array
from ...errors import refusal
from ...spec.model import Band
from ..boards import Boards, Production
from ..extremes import lowest
from ..levels import compute_levels, largest_input_squared
from ..noise import compute_noise, integral, noise_band, total_density
from .measurement import Measurement, assumed_ends, least, open_ends, spans_of

_POINTS_PER_DECADE, _POINTS_PER_POLE = 5, 13
_POINTS_PER_SHARP_POLE = 41  # a resonance's noise lies far down its skirts too


def measurements(production: Production) -> Iterator[Measurement]:
    nominal = production.nominal
    limits = nominal.criteria.requirements
    if band := limits.input_impedance:
        yield _input_impedance(production, band)
    if band := limits.noise:
        yield _noise(production, band)
    if limits.input_level is not None and nominal.circuit.amplifiers:
        yield _input_level(production, limits.input_level)


def _input_impedance(production: Production, band: Band) -> Measurement:
    nominal = production.nominal
    spans = spans_of(band, nominal)
    where, value = least(nominal.input_impedance, nominal, spans)

    def squared_ohms(boards: Boards, frequency: Array) -> Array:
        return boards.read(frequency, lambda solution, _: np.abs(solution.input_impedance) ** 2)

    def measure(boards: Boards) -> Array:
        if math.isinf(value):
            return np.full(len(boards), value)
        grids = (boards.grid(span, per_decade=_POINTS_PER_DECADE) for span in spans)
        return np.sqrt(np.min([lowest(squared_ohms, boards, grid) for grid in grids], axis=0))

    return Measurement(
        "input_impedance",
        "Input impedance",
        "Ω",
        value,
        measure,
        band.limit,
        False,
        where,
        spans=spans,
        assumed_ends=assumed_ends(band, nominal),
    )


def _noise(production: Production, band: Band) -> Measurement:
    nominal = production.nominal
    stated = band.start or band.stop
    span = band.span if stated else noise_band(nominal)
    value = compute_noise(nominal, span).output_rms

    def on_the_grid(boards: Boards) -> Array:
        grid = production.few_points(span, _POINTS_PER_DECADE, _POINTS_PER_POLE)
        frequency = boards.with_own_poles(grid, _POINTS_PER_SHARP_POLE)
        return np.sqrt(integral(boards.read(frequency, lambda solution, _: total_density(solution)), frequency))

    @cache
    def correction() -> float:
        """The grid is coarse, and errs by the same share on every board."""
        marked = production.boards(np.zeros((1, len(production.variables.refs))))
        return value / float(on_the_grid(marked)[0])

    def measure(boards: Boards) -> Array:
        return correction() * on_the_grid(boards)

    assumed = open_ends(band) if stated or nominal.criteria.settings.noise_band else span
    return Measurement(
        "noise", "Output noise (rms)", "V", value, measure, band.limit, spans=[span], assumed_ends=assumed
    )


def _input_level(production: Production, limit: float) -> Measurement:
    nominal = production.nominal
    if nominal.circuit.supply is None:
        raise refusal("requirements.input_level", "The largest input depends on the supply.", "Set `circuit.supply`.")
    first = compute_levels(nominal, np.zeros(0)).first
    assert first and first.largest_input is not None

    def measure(boards: Boards) -> Array:
        grids = (boards.with_own_poles(production.few_points(span, _POINTS_PER_DECADE)) for span in nominal.passband)
        return np.sqrt(np.min([lowest(largest_input_squared, boards, grid) for grid in grids], axis=0))

    title, note = "Largest input (peak) in the passband", f"Above it, {first.ref} {first.cause}."
    return Measurement("input_level", title, "V", first.largest_input, measure, limit, False, first.frequency, note)
