"""The requirements, judged on the points of one sweep.

A point beyond a limit is a miss. A pass needs more: points across the whole band, and its edges within the limit too.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..units import HALF_POWER_DB
from .criteria import Span
from .measurements import Measurement
from .measurements.match import standing_wave_ratio, transmitted
from .nominal import Nominal

_AT_THE_EDGE = 1.001  # a ratio of frequencies; files round them
_FEWEST_IN_A_BAND = 3
_WIDEST_GAP = 3.4  # between neighbouring points: a 1-3-10 sequence just covers a band
_WIDEST_GAP_AT_A_CUTOFF = 1.3  # a straight line across it then misplaces the crossing by about 1%
_FLAT_DB = 0.05  # a point stands for the reference frequency if the prediction differs by less than this

Figure = Callable[[Array], float]  # from the values in a band


@dataclass(frozen=True)
class BenchVerdict:
    requirement: Measurement
    value: float | None  # None where the points do not settle it
    passed: bool | None
    swept: Sequence[Span] = ()  # as much of the requirement's bands as the sweep reaches

    @property
    def name(self) -> str:
        return self.requirement.name

    @property
    def label(self) -> str:
        """It claims no more of an open-ended band than was measured."""
        return replace(self.requirement, spans=self.swept).label if self.swept else self.requirement.label


class BenchJudge:
    """`gain_db` is from the source's open-circuit voltage; unless `has_true_level`, only its shape is known."""

    def __init__(
        self, nominal: Nominal, frequency: Array, gain_db: Array, s11_db: Array | None, has_true_level: bool
    ) -> None:
        self.nominal, self.frequency, self.gain_db = nominal, frequency, gain_db
        self.s11_db, self.has_true_level = s11_db, has_true_level

    def verdicts(self, requirements: Sequence[Measurement]) -> tuple[BenchVerdict, ...]:
        """For those of `requirements` that a sweep can show at all."""
        passbands = [each for each in requirements if each.key == "passband"]
        judges: dict[str, Callable[[Measurement], BenchVerdict]] = {
            "passband": lambda each: self._over_bands(each, self.gain_db, np.ptp),
            "stopband": lambda each: self._over_bands(each, self._top_db(passbands) - self.gain_db, np.min),
            "conformance": lambda each: self._over_bands(each, np.abs(self._error_db()), np.max),
            "insertion_loss": lambda each: self._over_bands(each, self._loss_db(), np.max),
            "return_loss": lambda each: self._over_bands(each, -self._reflection_db(), np.min),
            "vswr": lambda each: self._over_bands(
                each, standing_wave_ratio(10 ** (self._reflection_db() / 10)), np.max
            ),
            "gain_error": lambda each: _verdict(each, self._gain_error_db()),
            "cutoff_error": lambda each: _verdict(each, self._cutoff_error_percent()),
        }
        return tuple(self._with_swept(judges[each.key](each)) for each in requirements if each.key in judges)

    def _with_swept(self, verdict: BenchVerdict) -> BenchVerdict:
        if verdict.value is None:
            return verdict
        first, last = float(self.frequency[0]), float(self.frequency[-1])
        clipped = [(max(low, first), min(high, last)) for low, high in verdict.requirement.spans]
        return replace(verdict, swept=[(low, high) for low, high in clipped if low < high])

    def _inside(self, spans: Sequence[Span]) -> Array:
        within = [
            (self.frequency >= low / _AT_THE_EDGE) & (self.frequency <= high * _AT_THE_EDGE) for low, high in spans
        ]
        return np.logical_or.reduce(within)

    def _stated_ends(self, requirement: Measurement) -> list[float]:
        """An end that the spec left open, or that stands for DC or infinity, need not be reached."""
        limits, (low, high) = self.nominal.criteria.requirements, self.nominal.criteria.extent
        bands = (
            *limits.passband,
            *limits.stopband,
            limits.conformance,
            limits.insertion_loss,
            limits.return_loss,
            limits.vswr,
        )
        written = {end for band in bands if band for end in (band.start, band.stop)}
        ends = [end for span in requirement.spans for end in span if end not in requirement.assumed_ends]
        return [end for end in ends if end in written or low / _WIDEST_GAP <= end <= high * _WIDEST_GAP]

    def _covers(self, requirement: Measurement) -> bool:
        first, last = self.frequency[0] / _AT_THE_EDGE, self.frequency[-1] * _AT_THE_EDGE
        if not all(first <= end <= last for end in self._stated_ends(requirement)):
            return False
        before, after = self.frequency[:-1], self.frequency[1:]
        for low, high in requirement.spans:
            gaps = (after / before)[(after > low) & (before < high)]
            if self._inside([(low, high)]).sum() < _FEWEST_IN_A_BAND or gaps.max(initial=1) > _WIDEST_GAP:
                return False
        return True

    def _over_bands(self, requirement: Measurement, values: Array, figure: Figure) -> BenchVerdict:
        inside = values[self._inside(requirement.spans)]
        if not len(inside):
            return BenchVerdict(requirement, None, None)
        on_points = _verdict(requirement, figure(inside))
        if not on_points.passed:
            return on_points
        edges = np.interp(np.log(self._stated_ends(requirement)), np.log(self.frequency), values)
        with_edges = _verdict(requirement, figure(np.concatenate([inside, edges])))
        return with_edges if with_edges.passed and self._covers(requirement) else BenchVerdict(requirement, None, None)

    @property
    def _true_gain_db(self) -> Array:
        return self.gain_db if self.has_true_level else np.full_like(self.gain_db, np.nan)

    def _top_db(self, passbands: Sequence[Measurement]) -> float:
        """The level from which attenuation counts."""
        if not passbands:
            return self.nominal.wanted_db if self.has_true_level else math.nan
        if not all(map(self._covers, passbands)):
            return math.nan
        return float(self.gain_db[self._inside([span for each in passbands for span in each.spans])].max())

    def _error_db(self) -> Array:
        return self._true_gain_db - self.nominal.curve.asked_db(self.frequency)

    def _loss_db(self) -> Array:
        circuit = self.nominal.circuit
        share = transmitted(np.ones(1), self.frequency, circuit.source.resistance, circuit.load)
        return -self._true_gain_db - 10 * np.log10(share)

    def _reflection_db(self) -> Array:
        return np.full_like(self.gain_db, np.nan) if self.s11_db is None else self.s11_db

    def _reference_db(self) -> float:
        """The gain at the reference frequency, from the nearest point if the response is flat as far as that."""
        nominal = self.nominal
        nearest = np.abs(np.log(self.frequency / nominal.reference_frequency)).argmin()
        predicted_rise = nominal.reference_db - float(nominal.gain_db(self.frequency[nearest]))
        return float(self.gain_db[nearest]) + predicted_rise if abs(predicted_rise) < _FLAT_DB else math.nan

    def _gain_error_db(self) -> float:
        return abs(self._reference_db() - self.nominal.wanted_db) if self.has_true_level else math.nan

    def _cutoff_error_percent(self) -> float:
        criteria = self.nominal.criteria
        if criteria.band == "allpass":
            return math.nan
        top = (
            self.gain_db.max() - self.nominal.peak_above_centre_db
            if criteria.band == "bandpass"
            else self._reference_db()
        )
        edges = zip(criteria.half_power, criteria.edges_fall)
        errors = [self._crossing(top - HALF_POWER_DB, aim, falls) / aim - 1 for aim, falls in edges]
        return 100 * float(np.max(np.abs(errors)))

    def _crossing(self, level_db: float, expected: float, falls: bool) -> float:
        """The one nearest `expected`; NaN if there is none, or the points beside it are far apart."""
        before = (self.gain_db > level_db) == falls
        (steps,) = np.nonzero(before[:-1] & ~before[1:])
        if not len(steps):
            return math.nan
        step = steps[np.abs(np.log(self.frequency[steps] / expected)).argmin()]
        (low, high), (at_low, at_high) = self.frequency[step : step + 2], self.gain_db[step : step + 2]
        if high / low > _WIDEST_GAP_AT_A_CUTOFF:
            return math.nan
        return float(low * (high / low) ** ((level_db - at_low) / (at_high - at_low)))


def _verdict(requirement: Measurement, value: float) -> BenchVerdict:
    if math.isnan(value):
        return BenchVerdict(requirement, None, None)
    return BenchVerdict(requirement, float(value), bool(requirement.passes(np.array(value))))
