"""An axis: its range, its ticks and their labels."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...arrays import Array, Number
from ...units import engineering
from ..filters import prefix_for

_UNPREFIXED = ("dB", "%", "°", "V/V", "")
_DIGITS_OF_A_DECADE = ((1, 2, 3, 5, 7), (1, 2, 5))  # those that are labelled, where there is room
_LEAST_DECADES = 0.9  # a narrower logarithmic axis has evenly stepped labels
_ROOM = 0.06  # of the curves' range, at each end


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: tuple[tuple[float, str], ...] = ()
    minor: tuple[float, ...] = ()
    logarithmic: bool = False

    def share(self, values: Number) -> Array:
        """From 0 at the low end to 1 at the high end."""
        values, low, high = np.asarray(values, float), self.low, self.high
        if self.logarithmic:
            return np.log(np.maximum(values, 1e-300) / low) / math.log(high / low)
        return (values - low) / (high - low)


def _round_values(low: float, high: float, most: int, steps: tuple[float, ...] = (1, 2, 5, 10)) -> list[float]:
    slack = 1e-9 * (high - low)
    found = np.asarray(MaxNLocator(most, steps=steps).tick_values(low, high)).tolist()
    return [tick if abs(tick) > slack else 0.0 for tick in found if low - slack <= tick <= high + slack]


def linear(name: str, unit: str, low: float, high: float, most: int = 7) -> Axis:
    """A unit that takes an SI prefix gets it once, in the title."""
    scale, prefix = prefix_for(max(abs(low), abs(high))) if unit not in _UNPREFIXED else (1.0, "")
    steps = (1, 1.5, 3, 4.5, 9, 10) if unit == "°" and high - low > 90 else (1, 2, 5, 10)
    ticks = [(tick, f"{tick / scale:.8g}".replace("-", "−")) for tick in _round_values(low, high, most, steps)]
    return Axis(f"{name} ({prefix}{unit})" if unit else name, low, high, tuple(ticks))


def fitted(name: str, unit: str, *curves: Number, least: float = 0.0, most: int = 7) -> Axis:
    """A linear axis that holds all the curves with a little room, and spans `least` or more."""
    values = np.concatenate([np.ravel(curve) for curve in curves])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    room = max(_ROOM * (high - low), (least - high + low) / 2, 1e-6 * abs(high)) or 1.0
    return linear(name, unit, low - room, high + room, most)


def logarithmic(name: str, unit: str, low: float, high: float, most: int = 7) -> Axis:
    decades = math.log10(high / low)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)

    def multiples(*digits: int, stride: int = 1) -> list[float]:
        found = (digit * 10.0**power for power in powers if power % stride == 0 for digit in digits)
        return [tick for tick in found if low * 0.9999 <= tick <= high * 1.0001]

    if decades < _LEAST_DECADES:
        ticks, minor = _round_values(low, high, min(most, 10)), []
    else:
        stride = math.ceil(decades / (most + 1))
        digits = next((some for some in _DIGITS_OF_A_DECADE if len(some) * decades <= most + 1), (1,))
        ticks = multiples(*digits, stride=stride)
        minor = multiples(*range(2, 10)) if decades <= most else multiples(1)
    labels = [(tick, engineering(tick, "", 7).replace(" ", "")) for tick in ticks]
    return Axis(f"{name} ({unit})", low, high, tuple(labels), tuple(minor), logarithmic=True)


def fitted_logarithmic(name: str, unit: str, *curves: Array, decades: float = 4) -> Axis:
    """It holds the curves' highest point, and at most `decades` below it."""
    values = np.concatenate(curves)
    high = float(values[np.isfinite(values)].max()) * 1.5
    return logarithmic(name, unit, min(max(float(values.min()) / 1.5, high / 10**decades), high / 10), high, 5)


def frequency_axis(span: tuple[float, float], most: int = 7) -> Axis:
    return logarithmic("Frequency", "Hz", *span, most)
