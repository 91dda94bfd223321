"""`requirements`, and whether the mask suits the band."""

import math
from itertools import product
from typing import Any

from .model import TWO_EDGED, Band, Requirements, Response
from .problems import Problems
from .reading import entries, spelt_out
from .schema import Section

# The ends that a passband and a stopband must state.
_ENDS: dict[str, dict[str, tuple[str, ...]]] = {
    "lowpass": {"passband": ("to",), "stopband": ("from",)},
    "highpass": {"passband": ("from",), "stopband": ("to",)},
    "bandpass": {"passband": ("from", "to")},
    "bandstop": {"stopband": ("from", "to")},
}
_LIMIT_KEYS = {"passband": "ripple", "stopband": "attenuation"}
_PLAIN_KEYS = ("gain_error", "cutoff_error", "overshoot", "rise_time")
_BANDED_KEYS = ("group_delay_variation", "input_impedance", "noise", "insertion_loss", "return_loss", "vswr")

Bands = dict[str, Band]  # by dotted key


def read_requirements(keys: Section, response: Response, source: float, problems: Problems) -> Requirements:
    band = response.band if response.is_family else ""  # other responses may have any bands on any side
    passbands, stopbands = (_mask(keys.get(name), name, band, problems) for name in ("passband", "stopband"))
    _check_sides(passbands, stopbands, band, problems)
    settling = spelt_out(keys.get("settling_time"), "limit")
    level, power = _level_and_power(keys.get("input_level"), source, problems)
    plain = {name: keys[name] for name in _PLAIN_KEYS if name in keys}
    banded: Section = {name: _banded(keys, name, problems) for name in _BANDED_KEYS}
    return Requirements(
        passband=tuple(passbands.values()),
        stopband=tuple(stopbands.values()),
        settling_time=settling.get("limit"),
        settling_band=settling.get("within", Requirements.settling_band),
        conformance=_banded(keys, "conformance", problems, limit="within"),
        input_level=level,
        input_power=power,
        min_yield=keys.get("yield"),
        **plain | banded,
    )


def _level_and_power(value: Any, source: float, problems: Problems) -> tuple[float | None, float | None]:
    """The source's open-circuit peak voltage, and its available power if the level is stated as one."""
    if not isinstance(value, dict):
        return value, None
    if not source:
        message = "A power is what the source has available, which needs its resistance."
        remedy = "Give `circuit.source`, or state the level in volts: an amplifier's 50 W into 8 Ω is 20 Vrms."
        problems.add("requirements.input_level", message, remedy)
        return None, None
    return math.sqrt(8 * source * value["power"]), value["power"]  # a matched load takes (V/2)² / 2R


def _banded(keys: Section, name: str, problems: Problems, limit: str = "limit") -> Band | None:
    return _band(spelt_out(keys.get(name), limit), limit, f"requirements.{name}", problems)


def _band(keys: Section, limit: str, key: str, problems: Problems) -> Band | None:
    if keys.get("from") and keys.get("to") and keys["from"] >= keys["to"]:
        remedy = "Swap them, or check their units."
        if keys["from"] == keys["to"]:
            remedy = "For one frequency, give a narrow band round it, as wide as that frequency may vary."
        problems.add(f"{key}.to", "`to` must be above `from`.", remedy)
        return None
    if limit not in keys or None in keys.values():
        return None
    return Band(keys[limit], keys.get("from") or None, keys.get("to"))


def _mask(value: Any, name: str, band: str, problems: Problems) -> Bands:
    """The entries that are sound."""
    bands: Bands = {}
    for key, entry in entries(value, f"requirements.{name}").items():
        if not (read := _band(entry or {}, _LIMIT_KEYS[name], key, problems)):
            continue
        missing = [end for end in _ENDS.get(band, {}).get(name, ()) if not entry.get(end)]
        if band == "allpass" and name == "stopband":
            problems.add(key, "An allpass has no stopband.", "Remove it.")
        elif missing:
            problems.add(key, f"The {name} of a {band} needs `{missing[0]}`.", "Give that frequency, above zero.")
        elif not (read.start or read.stop):
            problems.add(key, f"This {name} has no ends.", "Give `from`, `to` or both.")
        else:
            bands[key] = read
    return bands


def _is_below(lower: Band, upper: Band) -> bool:
    return (lower.stop or math.inf) < (upper.start or 0)


def _check_sides(passbands: Bands, stopbands: Bands, band: str, problems: Problems) -> None:
    before = len(problems.found)
    for (key, stopband), (other, passband) in product(stopbands.items(), passbands.items()):
        below, above = _is_below(stopband, passband), _is_below(passband, stopband)
        if not below and not above:
            message = f"The stopband overlaps or touches {other.removeprefix('requirements.')}."
            problems.add(key, message, "Leave a transition band between them.")
        elif (band == "lowpass" and below) or (band == "highpass" and above):
            message = f"The stopband of a {band} must lie {'above' if below else 'below'} its passband."
            problems.add(key, message, "Check the frequencies and `response.band`.")
    if len(problems.found) == before and band in TWO_EDGED:
        outer, inner = (stopbands, passbands) if band == "bandpass" else (passbands, stopbands)
        for key, each in outer.items():
            if len({_is_below(each, middle) for middle in inner.values()}) > 1:
                message = f"This lies inside the one band that a {band} {'passes' if band == 'bandpass' else 'stops'}."
                problems.add(key, message, "Move it outside, or use two filters.")
