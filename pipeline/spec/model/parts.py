"""`parts`: what each kind of part may be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from .stock import StockItem


@dataclass(frozen=True)
class PartRules:
    """What one kind of part may be."""

    series: str  # "E3" … "E192", or "exact"
    tolerance: float
    min: float | None = None
    max: float | None = None
    pairs: bool = False
    stock: tuple[StockItem, ...] = ()  # replaces `series` when not empty
    tempco: float | None = None  # per kelvin, either way
    package: str = ""
    q: float | None = None  # inductors and capacitors
    q_at: float | None = None  # the frequency of `q`; by default the cutoff or centre
    tolerances: tuple[float, ...] = ()  # all those on offer, loosest first, if there are several
    parallel_capacitance: float | None = None  # inductors only, like the next two
    self_resonance: float | None = None
    al: float | None = None  # the core's henries per turn squared
    series_inductance: float | None = None  # capacitors only

    def allows(self, value: float) -> bool:
        """Whether it lies between `min` and `max`."""
        return (self.min or 0) <= value <= (self.max or math.inf)


@dataclass(frozen=True)
class Parts:
    resistors: PartRules = PartRules("E96", 0.01)
    capacitors: PartRules = PartRules("E12", 0.05)
    inductors: PartRules = PartRules("E12", 0.05)
    fixed: Mapping[str, float] = field(default_factory=dict)  # by upper-case designator
    tolerances: Mapping[str, float] = field(default_factory=dict)  # exceptions, by upper-case designator

    def rules(self, kind: str) -> PartRules:
        """The rules for kind "R", "C" or "L"."""
        return {"R": self.resistors, "C": self.capacitors, "L": self.inductors}[kind]
