"""Quantities as engineers type them → numbers in base units. What could mean two things is refused."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NoReturn

from ..errors import SpecError
from ..units import EXACT_DIGITS, significant
from .problems import quoted, refused

_PLAIN = str.maketrans({"−": "-", "–": "-", "‑": "-", "μ": "µ", "\u2126": "Ω", "º": "°", "℃": "°C"})
_PREFIXES = {"": 0, "f": -15, "m": -3, "M": 6}
_ANY_CASE_PREFIXES = {"p": -12, "n": -9, "u": -6, "µ": -6, "k": 3, "meg": 6, "mega": 6, "g": 9}
_DIGITS = r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d+(?:_\d+)*(?:[.,]\d*)?|[.,]\d+"
_NUMBER = re.compile(rf"([+-]?) ?({_DIGITS})(?:[eE]([+-]?\d{{1,3}}))? ?([^\d.,].*|)", re.ASCII)
_LETTER_FOR_POINT = re.compile(r"(\d+|(?=[Rr]))([pnuµmkgrv]|meg)(\d+) ?(\D*)", re.ASCII | re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?![\deE])")
_LONGEST = 60
_MOST_DB = 1000  # far past every limit, and short of overflow

Conversion = Callable[[float], float]


@dataclass(frozen=True)
class Quantity:
    """A kind of value, and the units that it may be written in."""

    noun: str
    symbol: str
    example: str
    units: Mapping[str, Conversion]  # by lower-case spelling; "" is a bare number
    prefixed: bool = True
    signed: bool = True  # False where a leading ± says nothing new


def _same(*spellings: str) -> dict[str, Conversion]:
    return dict.fromkeys(spellings, float)


def _scaled(factor: float, *spellings: str) -> dict[str, Conversion]:
    return dict.fromkeys(spellings, lambda value: significant(value * factor, EXACT_DIGITS))


def _decibels_above(reference: float) -> Conversion:
    return lambda decibels: reference * 10 ** (min(decibels, _MOST_DB) / 20)


def _power_above(reference: float) -> Conversion:
    return lambda decibels: reference * 10 ** (min(decibels, _MOST_DB) / 10)


def _hertz(radians: float) -> float:
    """Rounded, so that 2π·f typed to eight digits gives f itself."""
    return significant(radians / math.tau, 8)


def _percent_as_decibels(percent: float) -> float:
    return math.copysign(20 * math.log10(1 + abs(percent) / 100), percent)


def _density(unit: str) -> dict[str, Conversion]:
    roots = ("√hz", "rthz", "sqrthz", "sqrt(hz)", "rt(hz)", "√(hz)", "roothz", "hz^0.5")
    return _same("", unit, *(f"{unit}/{root}" for root in roots))


_HERTZ = _same("", "hz", "hertz") | {"rad/s": _hertz, "rad/sec": _hertz}
_GAIN = _same("", "v/v", "x", "×") | _scaled(1e3, "v/mv") | {"db": _decibels_above(1)}
_SLEW = _same("", "v/s") | _scaled(1e3, "v/ms") | _scaled(1e6, "v/us", "v/µs") | _scaled(1e9, "v/ns")
_LEVEL = (
    _same("", "v", "vp", "vpk", "vpeak")
    | _scaled(0.5, "vpp", "vp-p", "vpk-pk")
    | _scaled(math.sqrt(2), "vrms")
    | {"dbv": _decibels_above(math.sqrt(2)), "dbu": _decibels_above(math.sqrt(2 * 0.6))}  # 0 dBu is 1 mW in 600 Ω
)
_TEMPCO = _same("", "ppm", "ppm/k", "ppm/c", "ppm/°c", "ppm/degc")
_POWER = _same("w", "watt", "watts") | {"dbm": _power_above(1e-3), "dbw": _power_above(1)}
_PER_TURN_SQUARED = ("", "/t2", "/t²", "/t^2", "/n2", "/n²", "/n^2", "/turn2", "/turn²", "/turn^2")
_CORE = _same("", *(f"nh{per}" for per in _PER_TURN_SQUARED)) | _scaled(
    1e3, *(f"{micro}h{per}" for micro in "uµ" for per in _PER_TURN_SQUARED)
)
_GAIN_ERROR: dict[str, Conversion] = {"db": float, "%": _percent_as_decibels}

QUANTITIES = {
    "frequency": Quantity("a frequency", "Hz", "10 kHz", _HERTZ),
    "resistance": Quantity("a resistance", "Ω", "4.7 kΩ", _same("", "ω", "ohm", "ohms", "r")),
    "capacitance": Quantity("a capacitance", "F", "4.7 nF", _same("", "f", "fd", "farad", "farads")),
    "inductance": Quantity("an inductance", "H", "4.7 µH", _same("", "h", "henry", "henries")),
    "time": Quantity("a time", "s", "5 µs", _same("", "s", "sec", "second", "seconds")),
    "voltage": Quantity("a voltage", "V", "1.5 V", _same("", "v", "volt", "volts")),
    "current": Quantity("a current", "A", "20 mA", _same("", "a")),
    "decibels": Quantity("a number of decibels", "dB", "0.5 dB", _same("", "db"), prefixed=False),
    "percentage": Quantity("a percentage", "%", "90%", _scaled(0.01, "%"), prefixed=False),
    "tolerance": Quantity("a percentage", "%", "1%", _scaled(0.01, "%"), prefixed=False, signed=False),
    "gain": Quantity("a gain", "V/V", "2 or 6 dB", _GAIN),
    "gain_error": Quantity("a gain error", "dB", "0.1 dB or 1%", _GAIN_ERROR, prefixed=False, signed=False),
    "number": Quantity("a plain number", "", "0.707", _same(""), prefixed=False),
    "integer": Quantity("a whole number", "", "4", _same("")),
    "temperature": Quantity("a temperature", "°C", "85 °C", _same("", "°c", "c", "°", "degc"), prefixed=False),
    "tempco": Quantity("a temperature coefficient", "ppm/K", "100 ppm/K", _TEMPCO, prefixed=False, signed=False),
    "voltage_noise": Quantity("a voltage noise density", "V/√Hz", "8 nV/√Hz", _density("v")),
    "current_noise": Quantity("a current noise density", "A/√Hz", "0.7 pA/√Hz", _density("a")),
    "slew_rate": Quantity("a slew rate", "V/s", "20 V/µs", _SLEW),
    "noise": Quantity("an rms voltage", "V", "10 µV", _same("", "v", "vrms")),
    "level": Quantity("a signal level", "V", "1 Vpk, 2 Vpp, 1 Vrms, 4 dBu or 0 dBV", _LEVEL),
    "power": Quantity("a power", "W", "10 W or 0 dBm", _POWER),
    "attenuation": Quantity("an attenuation", "dB", "40 dB or 40 dBc", _same("", "db", "dbc"), prefixed=False),
    "distance": Quantity("a number of decibels", "dB", "0.1 dB", _same("", "db"), prefixed=False, signed=False),
    "angle": Quantity("an angle", "°", "60°", _same("", "°", "deg", "degrees"), prefixed=False),
    "vswr": Quantity("a standing-wave ratio", "", "1.5 or 1.5:1", _same("", ":1"), prefixed=False),
    "inductance_factor": Quantity("an inductance factor", "nH/turn²", "4.9 nH", _CORE, prefixed=False),
}
PART_QUANTITIES = {"R": "resistance", "C": "capacitance", "L": "inductance"}


def tidy(text: str) -> str:
    """`text` with one kind of space, minus, mu, omega and ±."""
    return re.sub(r"\+/?-", "±", " ".join(text.translate(_PLAIN).split()))


def parse_quantity(text: str, kind: str) -> float:
    """The value of `text`, which is one of the `QUANTITIES`. Raises SpecError."""
    quantity = QUANTITIES[kind]
    plain = tidy(text) if quantity.signed else tidy(text).removeprefix("±").strip()
    if len(text) > _LONGEST:
        raise _unreadable(text, quantity)
    digits, exponent, suffix = _split(plain, quantity)
    prefix, unit = _prefix_and_unit(suffix, quantity) or _refuse_unit(plain, suffix, quantity)
    _refuse_milli_or_mega(plain, prefix, suffix, quantity)
    value = quantity.units[unit](float(f"{digits}e{exponent + (_exponent(prefix) or 0)}"))
    if not math.isfinite(value):
        raise _unreadable(plain, quantity)
    return value + 0.0  # no negative zero


def is_written_as(text: str, kind: str) -> bool:
    """Whether `text` spells out a unit of that kind of quantity."""
    quantity = QUANTITIES[kind]
    try:
        _, _, suffix = _split(tidy(text), quantity)
    except SpecError:
        return False
    return _is_unit_of(suffix, quantity)


def _is_unit_of(suffix: str, quantity: Quantity) -> bool:
    """A prefix alone is no unit."""
    _, unit = _prefix_and_unit(suffix, quantity) or ("", "")
    return bool(unit)


def _unreadable(text: str, quantity: Quantity) -> SpecError:
    remedy = f"Write it like {quantity.example}."
    if re.search("[¡-¯À-ÿ]", text):
        remedy += " If it looks garbled, save the file as UTF-8."
    elif text.startswith(("<", ">", "≤", "≥")):
        remedy += " A limit needs no sign of which way it holds."
    elif text.startswith("±") and quantity.symbol == "dB":
        remedy += " Ripple counts from the lowest gain to the highest, so ±0.5 dB is 1 dB."
    elif text.lower() == "auto":
        remedy += " Or leave the key out."
    return refused(f"{quoted(text)} is not {quantity.noun}.", remedy)


def _split(text: str, quantity: Quantity) -> tuple[str, int, str]:
    """The signed digits, the exponent, and what follows them."""
    if grouped := _THOUSANDS.match(text):
        whole, rest = grouped[0].replace(",", ""), text[grouped.end() :]
        could_be_decimal = grouped[0].count(",") == 1 and not rest.startswith(".")
        decimal = f" or {float(grouped[0].replace(',', '.')):g}{rest}" if could_be_decimal else ""
        message = f"{quoted(text)} is ambiguous: a comma may mark thousands or decimals."
        raise refused(message, f"Write {whole}{rest}{decimal}.")
    if coded := _LETTER_FOR_POINT.fullmatch(text):  # 4k7
        whole, letter, fraction, unit = coded.groups()
        says_ohms_twice = letter in "Rr" and _is_ohms(unit)
        return f"{whole}.{fraction}", 0, letter if says_ohms_twice else letter + unit
    if not (match := _NUMBER.fullmatch(text)):
        raise _unreadable(text, quantity)
    digits = re.sub("[ _]", "", match[2]).replace(",", ".")
    return match[1] + digits, int(match[3] or 0), match[4].replace(" ", "")


def _is_ohms(unit: str) -> bool:
    return unit.lower() in QUANTITIES["resistance"].units


def _exponent(prefix: str) -> int | None:
    return _PREFIXES.get(prefix, _ANY_CASE_PREFIXES.get(prefix.lower()))


def _prefix_and_unit(suffix: str, quantity: Quantity) -> tuple[str, str] | None:
    for length in range(1 + (len("mega") if quantity.prefixed else 0)):
        prefix, unit = suffix[:length], suffix[length:].lower()
        if unit in quantity.units and _exponent(prefix) is not None and not (prefix and unit.startswith("db")):
            return prefix, unit
    return None


def _refuse_unit(text: str, suffix: str, quantity: Quantity) -> NoReturn:
    remedy = f"Write it like {quantity.example}."
    if not suffix:
        raise refused(f"{quoted(text)} is ambiguous without its unit.", remedy)
    if other := next((each for each in QUANTITIES.values() if _is_unit_of(suffix, each)), None):
        raise refused(f"{quoted(text)} is {other.noun}, but {quantity.noun} is needed here.", remedy)
    raise _unreadable(text, quantity)


def _refuse_milli_or_mega(text: str, prefix: str, suffix: str, quantity: Quantity) -> None:
    """SPICE and old schematics ignore the case of M, so it is trusted only where nothing else is likely."""
    symbol = quantity.symbol
    if symbol == "F" and prefix in ("m", "M") and suffix != "mF":
        raise refused(f"{quoted(text)} is ambiguous: it may mean milli or micro.", "Write mF or µF.")
    doubtful_milli = prefix == "m" and symbol in ("Hz", "Ω") and suffix != f"m{symbol}"
    doubtful_mega = prefix == "M" and symbol in ("H", "s", "V", "A")
    if doubtful_milli or doubtful_mega:
        message = f"{quoted(text)} is ambiguous: it may mean milli or mega."
        raise refused(message, f"Write m{symbol} for milli" + (f" or M{symbol} for mega." if doubtful_milli else "."))
