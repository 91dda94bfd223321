"""Numbers as engineers write them."""

import math
from collections.abc import Iterable

PART_UNITS = {"R": "Ω", "C": "F", "L": "H"}
PART_NAMES = {"R": "resistors", "C": "capacitors", "L": "inductors"}  # also their keys in a spec
HALF_POWER_DB = 10 * math.log10(2)
_PREFIXES = {-15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}


def engineering(value: float, unit: str = "", digits: int = 4) -> str:
    """`value` with an SI prefix and at most `digits` significant digits: 4.7 nF."""
    if not math.isfinite(value):
        return f"∞ {unit}".rstrip()
    rounded = float(f"{value:.{digits - 1}e}")
    exponent = 3 * (int(f"{rounded:e}".split("e")[1]) // 3)
    if exponent not in _PREFIXES:
        return f"{rounded:.{digits}g} {unit}".rstrip()
    return f"{rounded / 10.0**exponent:.{max(digits, 3)}g} {_PREFIXES[exponent]}{unit}".rstrip()


def quantity(value: float, unit: str, digits: int = 4) -> str:
    """Like `engineering`, but units that take no prefix (dB, %, °, V/V or none) are written plainly."""
    if unit not in ("dB", "%", "°", "V/V", ""):
        return engineering(value, unit, digits)
    number = f"{float(f'{value:.{digits}g}'):g}" if abs(value) >= 5e-5 else "0"
    return (number.replace("inf", "∞") + (unit if unit in "%°" else f" {unit}")).rstrip()


def listed(words: Iterable[str], last: str = "and") -> str:
    """Words as a sentence lists them: "a, b and c"."""
    *first, final = words
    return f"{', '.join(first)} {last} {final}" if first else final
