"""Numbers as SPICE reads them: `1M` is a thousandth, `1F` a femtofarad, and letters after the prefix mean nothing."""

import re

_EXPONENTS = {"t": 12, "g": 9, "meg": 6, "k": 3, "r": 0, "m": -3, "n": -9, "p": -12, "f": -15}
_EXPONENTS |= dict.fromkeys("uµμ", -6)
_MIL = 25.4e-6
UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_NUMBER = re.compile(rf"([-+]?{UNSIGNED})(meg|mil|[tgkmuµμnpf])?[^\W\d_]*")
_INFIX = re.compile(r"([0-9]+)(meg|[tgkrmuµμnpf])([0-9]+)[^\W\d_]*")  # 4k7, as LTspice and schematics have it
_LONGEST = 60


def number(word: str) -> float | None:
    if len(word) > _LONGEST:
        return None
    word = word.lower()
    if match := _INFIX.fullmatch(word):
        return float(f"{match[1]}.{match[3]}e{_EXPONENTS[match[2]]}")
    match = _NUMBER.fullmatch(word)
    if match is None:
        return None
    if match[2] == "mil":
        return float(match[1]) * _MIL
    digits, _, exponent = match[1].partition("e")
    return float(f"{digits}e{int(exponent or 0) + _EXPONENTS.get(match[2], 0)}")
