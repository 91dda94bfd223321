"""Figures from several sources → an `OpAmp`, with defaults in the place of those that the equations need."""

import math
from dataclasses import dataclass, field
from typing import Any

from ..model import OpAmp, OpAmpPackage
from ..schema import Section

_LOW_VOLTAGE = 7.0  # parts for no more than this nearly always have rail-to-rail outputs
_RAIL_TO_RAIL_HEADROOM = 0.2
_USUAL_HEADROOM = 1.5
_LABELS = ("source", "maker", "packages", "channels", "differential")
_PAIRS = ("input_headroom", "output_headroom", "supply_range")
# Two ways to state one thing. A later source that gives either one replaces both.
ALTERNATIVES = (("phase_margin", "second_pole"), ("output_headroom", "headroom"))


@dataclass(frozen=True)
class Figures:
    """Values by OpAmp's field names, and where each comes from."""

    values: Section = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)

    def updated(self, values: Section, source: str) -> "Figures":
        replaced = {name for names in ALTERNATIVES if values.keys() & names for name in names}
        return Figures(
            {name: value for name, value in self.values.items() if name not in replaced} | values,
            {name: each for name, each in self.sources.items() if name not in replaced}
            | {name: source for name in values if name not in _LABELS},
        )

    @property
    def credit(self) -> str:
        return "; ".join(dict.fromkeys(self.sources.values()))


def modelled(name: str, figures: Figures, supply: tuple[float, float] | None, in_library: bool) -> OpAmp:
    """A part that the user describes gets no invented pole or noise. One from the library gets cautious ones."""
    known = _with_derived(figures.values)
    defaults: dict[str, Any] = {
        "open_loop_gain": 1e5,
        "second_pole": 3 * known["gbw"] if in_library else math.inf,
        "output_resistance": 50.0,
        "input_capacitance": 3e-12 if in_library else 0.0,
        "gbw_tolerance": OpAmp.gbw_tolerance,
        "voltage_noise": 30e-9 if in_library else 0.0,
        "current_noise": 0.1e-12 if in_library else 0.0,
        "noise_corner": 100.0 if in_library else 0.0,
        "headroom": _assumed_headroom(known.get("supply_range"), supply, in_library),
    }
    assumed = tuple(figure for figure in defaults if figure not in known)
    return OpAmp(name, assumed=assumed, sources=tuple(figures.sources.items()), **(defaults | known))


def second_pole(bandwidth: float, phase_margin_deg: float) -> float:
    """The pole that leaves this margin in a loop that would otherwise cross over at `bandwidth`."""
    lag = math.radians(90 - phase_margin_deg)
    crossover = bandwidth * math.cos(lag)
    return crossover / math.tan(lag) if lag > 0 else math.inf


def _with_derived(values: Section) -> Section:
    known: Section = values | {name: tuple(values[name]) for name in _PAIRS if values.get(name)}
    if "packages" in known:
        known["packages"] = tuple(map(_package, known["packages"]))
    if "output_headroom" in known:
        known.setdefault("headroom", max(known["output_headroom"]))
    if "phase_margin" in known:
        bandwidth = known["gbw"] / known.get("least_gain", 1)
        known.setdefault("second_pole", second_pole(bandwidth, known["phase_margin"]))
    return known


def _package(written: str | Section) -> OpAmpPackage:
    if isinstance(written, str):
        return OpAmpPackage(written)
    return OpAmpPackage(written["name"], written.get("part_number") or "", tuple(written.get("pins") or ()))


def _assumed_headroom(rated: tuple[float, float] | None, supply: tuple[float, float] | None, in_library: bool) -> float:
    low, high = supply or (0, math.inf)
    least, greatest = rated or (math.inf, high - low)
    would_leave_no_swing = in_library and least < 2 * _USUAL_HEADROOM
    return _RAIL_TO_RAIL_HEADROOM if greatest <= _LOW_VOLTAGE or would_leave_no_swing else _USUAL_HEADROOM
