"""Passband ripple, stopband attenuation, and the distance from a curve."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from ...arrays import DB_PER_NEPER, Array
from ...errors import refusal
from ...spec.model import Band
from ..boards import Boards, Production, power_db
from ..extremes import highest, lowest, signed_range
from ..nulls import DEEPEST_NULL_DB
from .measurement import Measurement, greatest, least, open_ends

_SAME_FREQUENCY = 1e-6
_OPEN_END = "The open end is taken to reach two decades on."


class Mask:
    """Attenuation counts from the highest gain in any passband, or else from the gain that is asked for."""

    def __init__(self, production: Production) -> None:
        self._nominal = production.nominal
        self._limits = production.nominal.criteria.requirements

    @cached_property
    def _tops(self) -> list[tuple[float, float]]:
        return [greatest(self._nominal.gain_db, self._nominal, [band.span]) for band in self._limits.passband]

    @cached_property
    def _bottoms(self) -> list[tuple[float, float]]:
        return [least(self._nominal.gain_db, self._nominal, [band.span]) for band in self._limits.passband]

    @property
    def passband_tops_db(self) -> list[float]:
        return [level for _, level in self._tops]

    @property
    def top_db(self) -> float:
        """The level from which the marked circuit's attenuation counts."""
        return max(self.passband_tops_db, default=self._nominal.wanted_db)

    def tops_db(self, boards: Boards) -> Array:
        """The same for each board."""
        tops = [self._passband(boards, index)[1] for index in range(len(self._tops))]
        return np.max(tops, axis=0) if tops else np.full(len(boards), self._nominal.wanted_db)

    def alignment(self, boards: Boards, frequency: Array) -> Array:
        """Power ratios that move each board's top onto the marked one's: a passband's own, or else the highest."""
        inside = (
            np.abs(np.log(frequency / np.clip(frequency, *band.span))) < _SAME_FREQUENCY
            for band in self._limits.passband
        )
        which = sum((np.where(flags, index, 0) for index, flags in enumerate(inside, 1)), np.zeros(len(frequency), int))
        offsets = [self.top_db - self.tops_db(boards)]
        offsets += [top - self._passband(boards, index)[1] for index, top in enumerate(self.passband_tops_db)]
        if len(self._tops) == 1:  # its top is the highest too
            return np.exp(2 * offsets[0] / DB_PER_NEPER)[:, None]
        return np.exp(2 * np.column_stack(offsets) / DB_PER_NEPER)[:, np.minimum(which, len(offsets) - 1)]

    def _passband(self, boards: Boards, index: int) -> tuple[Array, Array]:
        def compute() -> tuple[Array, Array]:
            grid = boards.grid(self._limits.passband[index].span, self._tops[index][0], self._bottoms[index][0])
            power = boards.power(grid)
            bottom, top = (extreme(Boards.power, boards, grid, power) for extreme in (lowest, highest))
            return power_db(bottom), power_db(top)

        return boards.shared(("passband", index), compute)

    def _ripple(self, index: int, boards: Boards) -> Array:
        bottom, top = self._passband(boards, index)
        return np.minimum(top - bottom, DEEPEST_NULL_DB)

    def _attenuation(self, band: Band, worst_at: float, boards: Boards) -> Array:
        return self.tops_db(boards) - power_db(highest(Boards.power, boards, boards.grid(band.span, worst_at)))

    def measurements(self) -> Iterator[Measurement]:
        passbands, stopbands = self._limits.passband, self._limits.stopband
        for index, ((_, top), (where, bottom)) in enumerate(zip(self._tops, self._bottoms)):
            figure = (
                "passband",
                "Passband ripple",
                "dB",
                min(top - bottom, DEEPEST_NULL_DB),
                partial(self._ripple, index),
            )
            yield Measurement(*figure, where=where, **_band_fields(passbands, index))
        for index, band in enumerate(stopbands):
            where, leak = greatest(self._nominal.gain_db, self._nominal, [band.span])
            measure = partial(self._attenuation, band, where)
            figure = ("stopband", "Stopband attenuation", "dB", self.top_db - leak, measure)
            yield Measurement(*figure, at_most=False, where=where, **_band_fields(stopbands, index))


def _band_fields(bands: tuple[Band, ...], index: int) -> dict:
    band = bands[index]
    return {
        "limit": band.limit,
        "spans": [band.span],
        "index": index if len(bands) > 1 else None,
        "assumed_ends": open_ends(band),
        "note": _OPEN_END if open_ends(band) else "",
    }


def conformance(production: Production) -> Iterator[Measurement]:
    nominal = production.nominal
    if not (band := nominal.criteria.requirements.conformance):
        return
    if not (curve := nominal.criteria.curve):
        raise refusal("requirements.conformance", "There is no target to conform to.", "Give a `response`.")
    spans = [band.span] if band.start or band.stop else nominal.judged_spans
    where, worst = greatest(lambda at: np.abs(nominal.gain_db(at) - curve.asked_db(at)), nominal, spans)

    def error_db(boards: Boards, frequency: Array) -> Array:
        return boards.gain_db(frequency) - curve.asked_db(frequency.ravel()).reshape(frequency.shape)

    def distance(boards: Boards) -> Array:
        grids = (boards.grid(span, np.clip(where, *span)) for span in spans)
        ranges = [signed_range(error_db, boards, grid, band.limit) for grid in grids]
        return np.abs(ranges).max(axis=(0, 1))

    yield Measurement(
        "conformance",
        "Distance from the target",
        "dB",
        min(worst, DEEPEST_NULL_DB),
        distance,
        band.limit,
        True,
        where,
        spans=spans,
    )
