"""What every target offers, whether it comes from a family, a curve or a list."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..arrays import Array
from ..circuit.rational import Rational
from ..circuit.refine import maximum
from ..errors import UnrealisableError, refusal
from ..spec.model import Response
from ..units import engineering, significant
from .families import Family
from .prototype import Prototype
from .spans import Span, intersection, spans_above, union

BAND_NAMES = {
    "lowpass": "low-pass",
    "highpass": "high-pass",
    "bandpass": "band-pass",
    "bandstop": "band-stop",
    "allpass": "all-pass",
    "curve": "curve",
}
DEPTH_DB = 20.0  # errors count wherever the target is within this of its peak
ROOT_REACH = 10.0  # a pole or zero shapes the gain for a decade either side
_AT_ROOT = np.geomspace(2**-0.5, 2**0.5, 9)  # the level at a root is the highest in this octave: a null may lie on it
_ON_AXIS = 1e-9


@dataclass(frozen=True)
class Target(ABC):
    response: Response  # with nothing left to the mask, and a table's roots fitted
    transfer: Rational  # gain included; a circuit may realise it or its negative
    gain: float  # at the reference frequency

    @property
    @abstractmethod
    def title(self) -> str:
        """Such as "Bessel low-pass of order 3". It starts as it would in mid-sentence."""

    @property
    @abstractmethod
    def frequency(self) -> float:
        """The cutoff or the centre in hertz; for a curve, a frequency in the midst of it. Never 0."""

    @property
    @abstractmethod
    def reference_frequency(self) -> float | None:
        """Where `gain` holds: 0 for DC, and None for the top of the band."""

    @property
    @abstractmethod
    def edges(self) -> tuple[float, ...]:
        """The one or two edges of the band. A curve has none."""

    @property
    @abstractmethod
    def half_power(self) -> tuple[float, ...]:
        """Where the gain is 3 dB below `gain`, one for each edge. Empty if it never falls that far."""

    @abstractmethod
    def passbands(self, band: Span) -> list[Span]:
        """Its own passbands, for a spec that requires none. `band` closes their open ends."""

    @abstractmethod
    def judged_spans(self, band: Span) -> list[Span]:
        """The parts of `band` in which a circuit's error counts."""

    @property
    def band(self) -> str:
        """A key of BAND_NAMES."""
        return self.response.band

    @property
    def short_title(self) -> str:
        """Such as "low-pass" or "notch"."""
        return "notch" if self.band == "bandstop" and self.notches else BAND_NAMES[self.band]

    @property
    def gain_db(self) -> float:
        return 20 * math.log10(self.gain)

    @property
    def order(self) -> int:
        return len(self.transfer.poles)

    @property
    def components(self) -> tuple["Target", ...]:
        """The responses in series whose product it is, or itself alone."""
        return (self,)

    @property
    def q(self) -> float | None:
        """The centre over the width, if it has two edges."""
        return self.frequency / (self.edges[1] - self.edges[0]) if len(self.edges) == 2 else None

    @property
    def floor_db(self) -> float | None:
        """How far down the stopband levels off, if it does."""
        return None

    @property
    def passes_dc(self) -> bool:
        return 0 not in self.transfer.zeros

    @property
    def passes_top(self) -> bool:
        """Whether a passband runs on upwards for ever, so that only the op-amps end it."""
        return self.band not in ("lowpass", "bandpass") and len(self.transfer.zeros) == self.order

    @property
    def phase_matters(self) -> bool:
        """Whether it has an all-pass, whose errors the gain does not show."""
        return any(one.band == "allpass" for one in self.components)

    @property
    def reference_name(self) -> str:
        """The reference frequency as a sentence gives it: "at DC"."""
        if self.reference_frequency is None:
            return "at high frequency"
        return f"at {engineering(self.reference_frequency, 'Hz')}" if self.reference_frequency else "at DC"

    @cached_property
    def extent(self) -> Span:
        """The lowest and highest frequency at which the response changes."""
        places = [*self.edges, *self.half_power, *self._corners]
        return min(places), max(places)

    @cached_property
    def peak_db(self) -> float:
        return maximum(self.transfer.gain_db, self.grid(3))[1]

    @property
    def nulls(self) -> list[float]:
        """Frequencies at which the gain is zero."""
        on_axis = (zero for zero in self.transfer.zeros if zero.imag > 0 and _is_null(zero))
        return sorted({significant(zero.imag / math.tau, 12) for zero in on_axis})

    @property
    def notches(self) -> list[float]:
        """Those of `nulls` that are the whole stopband of a band-stop, such as a hum notch."""
        return sorted({one.nulls[0] for one in self.components if one.band == "bandstop" and len(one.nulls) == 1})

    @property
    def defined_span(self) -> Span | None:
        """Beyond this, a standard or a table asks for nothing."""
        return None

    @property
    def fit_error_db(self) -> float | None:
        """How far `transfer` lies from a table that it was fitted to, at the worst."""
        return None

    def wanted_db(self, frequency: Array) -> Array:
        """The gain that the spec asks for. It differs from that of `transfer` only where a table was fitted."""
        return self.transfer.gain_db(frequency)

    def grid(self, decades: float, per_decade: int = 40) -> Array:
        """Frequencies that miss no feature, reaching `decades` beyond the extent."""
        low, high = self.extent
        return self.transfer.landmarks(low / 10**decades, high * 10**decades, per_decade)

    def with_gain(self, gain: float) -> Self:
        return replace(self, transfer=replace(self.transfer, gain=self.transfer.gain * gain / self.gain), gain=gain)

    @property
    def family(self) -> Family:
        """Only where `response.is_family`."""
        raise self._no_prototype()

    @property
    def prototype(self) -> Prototype:
        """Only where `response.is_family`."""
        raise self._no_prototype()

    def _no_prototype(self) -> UnrealisableError:
        return refusal(
            "circuit.topology",
            "This topology is made from one low-pass prototype, which a curve or a list of responses does not have.",
            "Use topology `auto`, or give one response by its `band` and `family`.",
        )

    @property
    def _corners(self) -> list[float]:
        """The frequencies of the poles, and of the zeros that are neither nulls nor at the origin."""
        zeros = [zero for zero in self.transfer.zeros if not _is_null(zero)]
        return [abs(root) / math.tau for root in (*self.transfer.poles, *zeros)]

    def _near_peak(self, band: Span) -> list[Span]:
        return spans_above(self.transfer, self.peak_db - DEPTH_DB, band)

    def _near_peak_or_roots(self, band: Span) -> list[Span]:
        """Each corner counts as a peak of its own, and so does each decade between them."""
        low, high = min(self._corners), max(self._corners)
        between = np.geomspace(low, high, 2 + int(math.log(high / low, ROOT_REACH)))
        spans = self._near_peak(band)
        for corner in {*self._corners, *between.tolist()}:
            level = self.transfer.gain_db(corner * _AT_ROOT).max()
            spans += spans_above(self.transfer, level - DEPTH_DB, (corner / ROOT_REACH, corner * ROOT_REACH))
        return intersection(union(spans), [band])


def _is_null(zero: complex) -> bool:
    return abs(zero.real) <= _ON_AXIS * abs(zero)
