"""How boards of a response would meet the requirements, before there is a circuit.

Each section's frequency and Q are scattered as tolerances scatter them in the usual stages. That takes about a
millisecond, where a circuit takes a hundred. A circuit's own boards then correct it, through `Forecast.calibrated`.
"""

import math
import statistics
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...analysis.measurements import Measurement
from ...analysis.monte_carlo import MonteCarlo
from ...arrays import DB_PER_NEPER, Array, log_spaced
from ...circuit.rational import crowd
from ...spec.model import PASSIVE_LC, Band, Response, Spec
from ...synthesis.options import Zeros
from ...target.spans import Span
from ...target.target import Target, compute_target
from .scattered import Scattered, scattered
from .scattered_steps import step_margins

Margins = dict[str, Array]  # by requirement, one for each board; the first board is the nominal one

_POINTS_PER_DECADE, _POINTS_PER_STOPPED_DECADE, _POINTS_PER_POLE = 6, 2, 11
_ACROSS_A_LOBE = np.array([0.25, 0.4, 0.6, 0.75])  # shares of the way from one null to the next
_LAST_LOBE = np.array([1.25, 1.45, 1.7, 2.0])  # times the outermost null: an odd order comes back to its floor there
_TAIL_PERCENT = 4  # the forecast is made to agree with a circuit at the boards that decide its yield
# These depend on the circuit, so only their trend with the response is known until one has been measured.
_TRENDS = ("noise", "input_level")
_IN_DECIBELS = ("passband", "stopband", "insertion_loss")
_AS_RATIOS = ("noise", "input_level", "group_delay_variation")


@dataclass(frozen=True)
class Forecast:
    spec: Spec
    zeros: Zeros = "usual"  # the stages that `auto` takes for them
    shifts: Mapping[str, float] = field(default_factory=dict)  # added to the margins, by requirement

    def margins(self, response: Response) -> Margins:
        """Positive where a board passes. Raises UnrealisableError."""
        found = self._uncorrected(quick_target(response))
        known = (name for name in found if name in self.shifts or name not in _TRENDS)
        return {name: found[name] + self.shifts.get(name, 0.0) for name in known}

    def share_passing(self, response: Response) -> float:
        margins = list(self.margins(response).values())
        return float((np.min(margins, axis=0) >= 0).mean()) if margins else 1.0

    def calibrated(self, response: Response, boards: MonteCarlo) -> "Forecast":
        """The forecast that agrees with the `boards` of a circuit for this response."""
        own, shifts = self._uncorrected(quick_target(response)), {}
        for spread in boards.spreads:
            name, real = spread.measurement.name, _margin(spread.measurement, spread.values)
            if name in own and real is not None and np.isfinite(real).all():
                shifts[name] = float(np.percentile(real, _TAIL_PERCENT) - np.percentile(own[name], _TAIL_PERCENT))
        return replace(self, shifts=shifts)

    def _uncorrected(self, target: Target) -> Margins:
        boards = scattered(self.spec, target, self.zeros)
        margins = self._mask(target, boards) | self._delay(target, boards) | self._signal(target, boards)
        if self.spec.circuit.topology in PASSIVE_LC:
            margins |= self._match(target, boards)
        return margins | step_margins(self.spec.requirements, target, boards)

    def _mask(self, target: Target, boards: Scattered) -> Margins:
        limits = self.spec.requirements
        ripples, lobes = _round_poles(target), _lobes(target)
        grids = [_grid(band.span, _POINTS_PER_DECADE, ripples) for band in limits.passband]
        grids += [_grid(band.span, _POINTS_PER_STOPPED_DECADE, lobes) for band in limits.stopband]
        if not grids:
            return {}
        powers = np.split(boards.power(np.concatenate(grids)), np.cumsum([len(grid) for grid in grids])[:-1], axis=1)
        passed, stopped = powers[: len(limits.passband)], powers[len(limits.passband) :]
        tops = [_decibels(power.max(axis=1)) for power in passed]
        top = np.max(tops, axis=0) if tops else target.gain_db
        margins = {}
        for index, (band, power) in enumerate(zip(limits.passband, passed)):
            ripple = tops[index] - _decibels(power.min(axis=1))
            margins[_name("passband", index, limits.passband)] = band.limit - ripple
        for index, (band, power) in enumerate(zip(limits.stopband, stopped)):
            margins[_name("stopband", index, limits.stopband)] = top - _decibels(power.max(axis=1)) - band.limit
        return margins

    def _delay(self, target: Target, boards: Scattered) -> Margins:
        if not (band := self.spec.requirements.group_delay_variation):
            return {}
        variation = np.ptp(boards.group_delay(self._across(target, band)), axis=1)
        return {"group_delay_variation": np.log(band.limit / (variation + 1e-300))}

    def _signal(self, target: Target, boards: Scattered) -> Margins:
        """Noise goes with the root of the noise bandwidth, and the largest input against the peak gain."""
        limits, margins = self.spec.requirements, {}
        if limits.noise or limits.input_level:
            frequency = target.grid(1.5, _POINTS_PER_DECADE)
            power = boards.power(frequency)
            if limits.noise:
                margins["noise"] = -np.log(power[:, 1:] @ np.diff(frequency)) / 2
            if limits.input_level:
                margins["input_level"] = -np.log(power.max(axis=1)) / 2
        return margins

    def _match(self, target: Target, boards: Scattered) -> Margins:
        """A lossless ladder passes all the power at its peaks, and reflects what it does not pass."""
        limits, margins = self.spec.requirements, {}
        if band := limits.insertion_loss:
            least = _decibels(boards.power(self._across(target, band)).min(axis=1))
            margins["insertion_loss"] = band.limit - (target.peak_db - least)
        for key, band in (("return_loss", limits.return_loss), ("vswr", limits.vswr)):
            if band:
                loss_db = max(target.peak_db - target.transfer.gain_db(self._across(target, band)).min(), 0)
                margin = _reflection(key, np.array(band.limit)) - math.sqrt(1 - 10 ** (-loss_db / 10))
                margins[key] = np.full(len(boards.gain), margin)  # scattered poles say nothing of a board's match
        return margins

    def _across(self, target: Target, band: Band) -> Array:
        """A limit with neither end holds over the passband."""
        low, high = target.extent
        passbands = [one.span for one in self.spec.requirements.passband] or target.passbands((low / 100, high * 100))
        spans = [band.span] if band.start or band.stop else passbands
        return np.concatenate([_grid(span, _POINTS_PER_DECADE, _round_poles(target)) for span in spans])


def quick_target(response: Response) -> Target:
    """Any frequency between two sides will do for the gain, and finding the best would take as long as the forecast."""
    if response.series and response.gain_at is None and all(cutoffs := [one.cutoff or 0 for one in response.series]):
        response = replace(response, gain_at=statistics.geometric_mean(cutoffs))
    return compute_target(response)


def _grid(span: Span, per_decade: int, landmarks: Array) -> Array:
    """In no order."""
    start, stop = span
    count = max(per_decade // 2, round(per_decade * math.log10(stop / start))) + 1
    return np.concatenate([log_spaced(start, stop, count), landmarks[(landmarks > start) & (landmarks < stop)]])


def _round_poles(target: Target) -> Array:
    """Where a passband ripples."""
    poles = np.array([pole for pole in target.transfer.poles if pole.imag > abs(pole.real)], complex)[:, None]
    return (poles.imag + poles.real * crowd(_POINTS_PER_POLE)).ravel() / math.tau


def _lobes(target: Target) -> Array:
    """Where a stopband comes back up, between its nulls and beyond them."""
    nulls = np.sort([zero.imag / math.tau for zero in target.transfer.zeros if zero.imag > abs(zero.real)])[:, None]
    between = nulls[:-1] * (nulls[1:] / nulls[:-1]) ** _ACROSS_A_LOBE
    return np.concatenate([between, nulls[:1] / _LAST_LOBE, nulls[-1:] * _LAST_LOBE], axis=None)


def _name(key: str, index: int, bands: tuple[Band, ...]) -> str:
    return f"{key}[{index}]" if len(bands) > 1 else key


def _decibels(power: Array) -> Array:
    return DB_PER_NEPER / 2 * np.log(power + 1e-300)


def _reflection(key: str, figure: Array) -> Array:
    return 10 ** (-figure / 20) if key == "return_loss" else 1 - 2 / (figure + 1)


def _margin(measurement: Measurement, values: Array) -> Array | None:
    """A circuit's boards in the forecast's terms. None for a figure of the step, which needs no correction."""
    key, limit = measurement.key, measurement.limit or math.nan
    if key in _IN_DECIBELS:
        return measurement.margin(values)
    if key in _AS_RATIOS:
        return np.log(limit / np.maximum(values, 1e-300)) * (1 if measurement.at_most else -1)
    if key in ("return_loss", "vswr"):
        return _reflection(key, np.array(limit)) - _reflection(key, values)
    return None
