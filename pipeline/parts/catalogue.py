"""The values that can be bought: the E series of IEC 60063, a stock list or whole turns, and pairs of them."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..arrays import Array, Number
from ..spec.model import PartRules, StockItem
from ..units import significant
from .part import Part

_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
# Beyond these a part is absurd, and a design that needs one is refused unless the spec's own limits allow it.
BUILDABLE = {"R": (1.0, 1e8), "C": (1e-13, 1e-2), "L": (5e-11, 100.0)}
# Thick-film resistors, C0G capacitors and air-cored or ceramic inductors, per kelvin.
_DEFAULT_TEMPCO = {"R": 100e-6, "C": 30e-6, "L": 100e-6}
_SMALLEST_TRIM = 1 / 150  # of the larger half of a pair
_DIGITS = 9  # values that agree to so many are one
_SAME_VALUE = 1e-9  # the same, as a ratio
_DECADES = range(-18, 11)  # of a series, beyond any limit that a spec can set
_MOST_TURNS = 500  # beyond what anyone winds on a small core


def mantissas(series: str) -> list[int]:
    """One decade of a series, from 100 up."""
    count = int(series[1:])
    if count <= 24:
        return [10 * value for value in _E24[:: 24 // count]]
    rounded = (round(100 * 10 ** (step / count)) for step in range(count))
    return [920 if value == 919 else value for value in rounded]  # E192's one exception to its formula


@dataclass(frozen=True)
class Catalogue:
    """What one kind of part may be. A pair adds its halves: R and L in series, C in parallel."""

    kind: str
    rules: PartRules

    @property
    def exact(self) -> bool:
        return self.rules.series == "exact" and not self.rules.stock and not self.rules.al

    @cached_property
    def limits(self) -> tuple[float, float]:
        low, high = BUILDABLE[self.kind]
        if self.rules.stock:
            low, high = 0, math.inf
        least = self.rules.min or min(low, self.rules.max or low)
        greatest = self.rules.max or max(high, self.rules.min or high)
        return least, greatest

    @cached_property
    def singles(self) -> Array:
        """Rising. For `exact` parts these are the round values preferred wherever the choice is free."""
        if self.rules.stock:
            values = np.unique([item.value for item in self.rules.stock])
        elif self.rules.al:
            values = self.rules.al * np.arange(1, _MOST_TURNS + 1) ** 2.0
        else:
            decade = mantissas("E12" if self.exact else self.rules.series)
            values = np.array([float(f"{digits}e{power}") for power in _DECADES for digits in decade])
        low, high = self.limits
        values = values[(values >= low * (1 - _SAME_VALUE)) & (values <= high * (1 + _SAME_VALUE))]
        return np.unique([low, high]) if self.exact and not len(values) else values

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and greatest value that a place in the circuit can be given."""
        if self.exact:
            return self.limits
        return float(self.singles[0]), float(self.singles[-1]) * (2 if self.rules.pairs else 1)

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        """Rising sums of two values, and the larger half of each; both empty without `pairs`."""
        singles = self.singles if self.rules.pairs and not self.exact else np.zeros(0)
        ratio = singles / singles[:, None]
        large, small = np.nonzero((ratio <= 1) & (ratio >= _SMALLEST_TRIM))
        sums = singles[large] + singles[small]
        # Of equal sums the most even comes first, and is kept: its halves' errors average out.
        _, first = np.unique(np.round(np.log(sums), _DIGITS), return_index=True)
        return sums[first], singles[large[first]]

    def near(self, value: Array, count: int, pairs: bool = False) -> Array:
        """The `count` values around each of `value`, on a new last axis."""
        table = self.pairs[0] if pairs else self.singles
        places = np.searchsorted(table, value)[..., None] + np.arange(count) - count // 2
        return table[np.clip(places, 0, len(table) - 1)]

    def nearest(self, value: Array) -> Array:
        """The single value with the least relative error."""
        return value if self.exact else self.nearest_single(value)

    def nearest_single(self, value: Number) -> Array:
        """The same, but a round value even where parts are `exact`."""
        below, above = np.moveaxis(self.near(value, 2), -1, 0)
        return np.where(value * value < below * above, below, above)

    def nearest_in_stock(self, value: float) -> StockItem | None:
        """None without a stock list."""
        return min(self.rules.stock, key=lambda item: abs(math.log(item.value / value)), default=None)

    def is_single(self, value: Array) -> Array:
        return np.abs(self.near(value, 2) / value[..., None] - 1).min(axis=-1) < _SAME_VALUE

    def halves(self, value: float) -> tuple[float, ...]:
        """The one or two parts that make up a value from this catalogue."""
        if self.is_single(np.array(value)):
            return (float(self.singles[np.abs(self.singles - value).argmin()]),)
        if self.exact:
            return (significant(value, _DIGITS),)
        sums, larger = self.pairs
        large = float(larger[np.abs(sums - value).argmin()])
        return large, float(self.nearest(np.array(value - large)))

    def part(self, ref: str, nodes: tuple[str, str], value: float, stage: int) -> Part:
        """A part of this value, with the stock list's figures where it has them."""
        rules = self.rules
        item = next((item for item in rules.stock if math.isclose(item.value, value, rel_tol=_SAME_VALUE)), None)
        tolerance = item.tolerance if item and item.tolerance is not None else rules.tolerance
        tempcos = (item.tempco if item else None, rules.tempco, _DEFAULT_TEMPCO[self.kind])
        tempco = next(tempco for tempco in tempcos if tempco is not None)
        series = "stock" if rules.stock else "turns" if rules.al else rules.series
        return Part(
            ref,
            self.kind,
            nodes,
            value,
            ideal=value,
            tolerance=tolerance,
            series=series,
            stage=stage,
            tempco=tempco,
            stock=item,
        )


@cache
def catalogue(kind: str, rules: PartRules) -> Catalogue:
    """A catalogue whose tables are built once."""
    return Catalogue(kind, rules)
