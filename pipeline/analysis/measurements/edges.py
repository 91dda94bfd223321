"""The gain at the reference frequency, the edges of the band, and how far each is from the target's."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...arrays import DB_PER_NEPER, Array
from ...errors import refusal
from ...units import HALF_POWER_DB, engineering
from ..boards import Boards, Production, power_db
from ..extremes import crossing, highest
from ..nulls import DEEPEST_NULL_DB
from .measurement import Measurement, unknown

_NEAR_DC = 1e-3  # of the lowest corner: the delay has settled there, and the phase still has digits to spare


def reference_db(boards: Boards) -> Array:
    nominal = boards.production.nominal

    def compute() -> Array:
        return boards.gain_db(np.array([nominal.reference_frequency]))[:, 0] + nominal.reference_shortfall_db

    return boards.shared("reference", compute)


def _delay_at_dc(boards: Boards) -> Array:
    return boards.group_delay(np.array([boards.production.nominal.criteria.extent[0] * _NEAR_DC]))[:, 0]


def _half_power(index: int, boards: Boards) -> Array:
    """The crossing nearest the one that is expected, or NaN."""
    nominal = boards.production.nominal
    criteria = nominal.criteria

    def sweep() -> tuple[Array, Array, Array]:
        grid = boards.grid(nominal.edge_window)
        power, level = boards.power(grid), reference_db(boards)
        if criteria.band == "bandpass":
            level = power_db(highest(Boards.power, boards, grid, power)) - nominal.peak_above_centre_db
        return np.log(grid), power, level[:, None] - HALF_POWER_DB

    log_grid, power, level = boards.shared("edges", sweep)
    before = (power > np.exp(2 * level / DB_PER_NEPER)) == criteria.edges_fall[index]
    rows, columns = np.nonzero(before[:, :-1] & ~before[:, 1:])
    pairs = rows[:, None], columns[:, None] + np.arange(2)
    ends = np.broadcast_to(log_grid, power.shape)[pairs]
    nearest_first = np.argsort(np.abs(ends.mean(axis=1) - math.log(criteria.half_power[index])), kind="stable")
    rows, first = np.unique(rows[nearest_first], return_index=True)
    kept, found = nearest_first[first], np.full(len(boards), np.nan)
    if len(rows):
        some, level = boards.pick(rows), level[rows]
        above = power_db(power[pairs][kept]) - level
        found[rows] = np.exp(crossing(lambda at: some.gain_db(np.exp(at)) - level, ends[kept], above))
    return found


def _edges(production: Production) -> list[Measurement]:
    """Those that the marked circuit has."""
    nominal = production.nominal
    if not nominal.half_power:
        return []
    names = [("f_3db_hz", "Half-power frequency")]
    if len(nominal.half_power) == 2:
        names = [("f_3db_low_hz", "Lower half-power frequency"), ("f_3db_high_hz", "Upper half-power frequency")]
    return [
        Measurement(key, title, "Hz", found, partial(_half_power, index))
        for index, ((key, title), found) in enumerate(zip(names, nominal.half_power))
        if found
    ]


def _delay(production: Production) -> Measurement:
    return Measurement("group_delay_s", "Group delay at DC", "s", production.nominal.group_delay, _delay_at_dc)


def general(production: Production) -> Iterator[Measurement]:
    nominal = production.nominal
    yield from _edges(production)
    yield Measurement("gain_db", "Gain", "dB", nominal.reference_db, reference_db)
    if nominal.criteria.band == "allpass":
        yield _delay(production)
    if notch := nominal.notch:

        def depth(boards: Boards) -> Array:
            return np.minimum(reference_db(boards) - boards.gain_db(np.array([notch.wanted]))[:, 0], DEEPEST_NULL_DB)

        title = f"Rejection at {engineering(notch.wanted, 'Hz')}"
        yield Measurement("rejection_db", title, "dB", notch.depth_at_wanted_db, depth, at_most=False)


def accuracy(production: Production) -> Iterator[Measurement]:
    """Without a target, the marked circuit itself is what the boards are compared with."""
    nominal = production.nominal
    limits = nominal.criteria.requirements
    if limits.gain_error is not None:

        def gain_error(boards: Boards) -> Array:
            return np.abs(reference_db(boards) - nominal.wanted_db)

        value = abs(nominal.reference_db - nominal.wanted_db)
        yield Measurement("gain_error", "Gain error", "dB", value, gain_error, limits.gain_error)
    if limits.cutoff_error is not None:
        yield _cutoff_error(production, limits.cutoff_error)


def _cutoff_error(production: Production, limit: float) -> Measurement:
    nominal = production.nominal
    criteria = nominal.criteria
    if criteria.band == "allpass":
        meant = criteria.curve.transfer if criteria.curve else nominal.transfer
        what, aims, edges = "delay at DC", [float(meant.group_delay(0.0))], [_delay(production)]
    else:
        what, aims, edges = "half-power frequency", list(criteria.half_power), _edges(production)
    if not aims:
        raise refusal("requirements.cutoff_error", "The response has no half-power edge.", "Remove this key.")

    def error(found: list[Array]) -> Array:
        return 100 * np.max([np.abs(one / aim - 1) for one, aim in zip(found, aims)], axis=0)

    def measure(boards: Boards) -> Array:
        return error([edge.measure(boards) for edge in edges])

    found_all = len(edges) == len(aims)
    value = float(error([np.array(edge.value) for edge in edges])) if found_all else math.nan
    whose = "target's" if criteria.curve else "marked circuit's"
    note = f"Measured on the {what}, against the {whose}."
    return Measurement(
        "cutoff_error", "Cutoff error", "%", value, measure if found_all else unknown, 100 * limit, note=note
    )
