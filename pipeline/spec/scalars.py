"""Reads one scalar as its place in the schema directs: `x-reader`, `minimum`, `maximum` and so on."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ..errors import SpecError
from ..units import engineering
from .model.response import NAMED_CURVES
from .problems import closest, quoted, refused, suggestion
from .schema import Rule, choices, definition
from .values import QUANTITIES, parse_quantity, tidy

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_RANGE = re.compile(r" to |\.{2,3}|…")
_UNSIGNED = r"(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?"
_COMPLEX = re.compile(rf"([+-]?{_UNSIGNED}(?=[+±-]))?([+±-]?)(?:({_UNSIGNED})[ij]|[ij]({_UNSIGNED})?)", re.ASCII)
_LEAST_SUPPLY = 0.1
_LONGEST_ROOT = 100  # characters


def read_scalar(text: str, rule: Rule) -> Any:
    """The value of `text`. Raises SpecError."""
    reader = rule["x-reader"]
    if reader == "choice":
        return _choice(text, rule)
    if reader in _READERS:
        return _READERS[reader](text)
    if text.strip().lower() in rule.get("x-infinite", ()):
        return math.inf
    return _bounded(text, rule)


def _fold(word: str) -> str:
    return re.sub(r"[\s_–-]", "", word.lower())


def _choice(text: str, rule: Rule) -> str:
    words = choices(rule)
    meanings = {word: word for word in words} | rule.get("x-aliases", {})
    for spelling, word in meanings.items():
        if _fold(spelling) == _fold(text):
            return word
    remedy = _under_another_key(text) or suggestion(meanings.get(closest(text, meanings), text), words)
    raise refused(f"{quoted(text)} is not one of the choices.", remedy)


def _under_another_key(text: str) -> str:
    """The remedy for a word such as Sallen-Key where a family is wanted. Engineers call them all a filter's type."""
    response = definition("response")["properties"]
    words_by_key = {
        "response.band": choices(response["band"]),
        "response.family": choices(response["family"]),
        "response.curve": list(NAMED_CURVES),
        "circuit.topology": choices(definition("topology")),
    }
    keys = [key for key, words in words_by_key.items() if _fold(text) in map(_fold, words)]
    return f"It is a choice for `{keys[0]}`." if len(keys) == 1 else ""


def _shown(value: float, symbol: str) -> str:
    if symbol == "%":
        return f"{value * 100:g}%"
    if symbol in ("", "dB", "V/V", "°", "°C", "ppm/K", "nH/turn²"):
        return f"{value:.10g} {symbol}".rstrip()
    return engineering(value, symbol)


def _bounded(text: str, rule: Rule) -> float:
    kind, low, high = rule["x-reader"], rule.get("minimum", -math.inf), rule.get("maximum", math.inf)
    value = parse_quantity(text, kind)
    quantity = QUANTITIES[kind]
    if kind == "integer" and not value.is_integer():
        raise refused(f"{quoted(text)} is not a whole number.", "Round it.")
    if low <= value <= high:
        return int(value) if kind == "integer" else value
    remedy = f"Use a value from {_shown(low, quantity.symbol)} to {_shown(high, quantity.symbol)}."
    if value > high or value > 0 or low < 0:
        side = "above the upper" if value > high else "below the lower"
        bare = quantity.symbol and tidy(text)[-1].isdigit() and not re.search("[A-DF-Za-df-zµ]", text)
        hint = f" A bare number is in {quantity.symbol}." if bare else ""
        raise refused(f"{quoted(text)} is {side} limit.", remedy + hint)
    if kind == "gain" and value < 0:
        remedy = (
            "Gain is a magnitude: drop the sign, or add dB if it is a loss. The report says if the circuit inverts."
        )
    elif kind in ("decibels", "attenuation") and value < 0:
        remedy = "Drop the sign: this counts decibels of loss."
    raise refused(f"{quoted(text)} must {'be greater than zero' if low else 'not be negative'}.", remedy)


def _boolean(text: str) -> bool:
    if text.lower() not in _BOOLEANS:
        raise refused(f"{quoted(text)} is not true or false.", "Write true or false.")
    return _BOOLEANS[text.lower()]


def _path(text: str) -> str:
    if not text.strip():
        raise refused("The name is empty.", "Give a name, or remove the key.")
    return text.strip()


def _rails(text: str) -> list[float]:
    try:
        return _supply(text)
    except SpecError as error:
        remedy = "Write ±15 V, a single 5 V, or the lower and the upper rail as in [-5 V, 12 V]."
        raise refused(error.problems[0].message, remedy) from None


def _supply(text: str) -> list[float]:
    plain = tidy(text)
    volts = _bounded(plain.removeprefix("±"), {**definition("voltage"), "minimum": _LEAST_SUPPLY})
    return [-volts if plain.startswith("±") else 0.0, volts]


def _supply_span(text: str) -> float:
    low, high = _supply(text)
    return high - low


def _range(read_end: Callable[[str], float], example: str, text: str) -> list[float]:
    ends = _RANGE.split(tidy(text))
    if len(ends) != 2:
        raise refused(f"{quoted(text)} is not a range.", f"Write it like {example}.")
    return [read_end(end) for end in ends]


def _frequency_range(text: str) -> list[float]:
    if re.fullmatch(r"[\d.,]+ to [\d.,]+ ?[kKmMgG].*", tidy(text)):
        raise refused(f"{quoted(text)} is ambiguous: the prefix may apply to both ends.", "Give each end its unit.")
    return _range(partial(_bounded, rule=definition("frequency")), "20 Hz to 20 kHz", text)


def _root(text: str) -> complex:
    """Of a ± pair, the upper root; the other is implied."""
    plain = tidy(text).replace(" ", "").lower().removeprefix("(").removesuffix(")")
    if not re.search("[ij]", plain):
        return complex(parse_quantity(text, "number"))
    if len(plain) > _LONGEST_ROOT or not (match := _COMPLEX.fullmatch(plain)):
        raise refused(f"{quoted(text)} is not a complex number.", "Write it like -0.5+0.866j or [-0.5, 0.866].")
    real, sign, before_j, after_j = match.groups()
    imaginary = float(before_j or after_j or 1)
    return complex(float(real or 0), -imaginary if sign == "-" else imaginary)


def _temperature(text: str) -> float:
    return _bounded(text, definition("temperature"))


_READERS: dict[str, Callable[[str], Any]] = {
    "text": str.strip,
    "path": _path,
    "boolean": _boolean,
    "root": _root,
    "supply": _rails,
    "supply_span": _supply_span,
    "supply_range": partial(_range, _supply_span, "3 to 30 V or ±5 to ±15 V"),
    "temperature_range": partial(_range, _temperature, "-40 to 85 °C"),
    "frequency_range": _frequency_range,
}
