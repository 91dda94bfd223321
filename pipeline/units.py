"""Numbers, counts and lists as engineers write them."""

import math
from collections.abc import Callable, Iterable

PART_UNITS = {"R": "Ω", "C": "F", "L": "H"}
PART_NAMES = {"R": "resistors", "C": "capacitors", "L": "inductors"}  # also their keys in a spec
HALF_POWER_DB = 10 * math.log10(2)
PREFIXES = {-15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
EXACT_DIGITS = 15  # rounding to these removes only the error of scaling, as in 4.7 × 1e-9
_SURE_DECIMALS = 6  # of a last digit; less is rounding error
_LEAST_SHOWN = 5e-5  # of a figure without a prefix; less is rounding error


def significant(value: float, digits: int) -> float:
    """`value` rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def rounded_down(value: float, digits: int) -> float:
    """To so many significant digits, for a positive figure that is stated as a lower bound."""
    return _rounded_by(math.floor, value, digits)


def rounded_up(value: float, digits: int) -> float:
    """The same for an upper bound."""
    return _rounded_by(math.ceil, value, digits)


def _rounded_by(to_whole: Callable[[float], int], value: float, digits: int) -> float:
    step = 10.0 ** (math.floor(math.log10(value or 1)) + 1 - digits)
    return significant(to_whole(round(value / step, _SURE_DECIMALS)) * step, digits)


def engineering(value: float, unit: str = "", digits: int = 4) -> str:
    """`value` with an SI prefix and at most `digits` significant digits: 4.7 nF."""
    if not math.isfinite(value):
        return f"∞ {unit}".rstrip()
    rounded = significant(value, digits)
    exponent = 3 * (int(f"{rounded:e}".split("e")[1]) // 3)
    if exponent not in PREFIXES:
        return f"{rounded:.{digits}g} {unit}".rstrip()
    return f"{rounded / 10.0**exponent:.{max(digits, 3)}g} {PREFIXES[exponent]}{unit}".rstrip()


def quantity(value: float, unit: str, digits: int = 4) -> str:
    """Like `engineering`, but units that take no prefix (dB, %, °, V/V or none) are written plainly."""
    if unit not in ("dB", "%", "°", "V/V", ""):
        return engineering(value, unit, digits)
    number = f"{significant(value, digits):g}" if abs(value) >= _LEAST_SHOWN else "0"
    return (number.replace("inf", "∞") + (unit if unit in "%°" else f" {unit}")).rstrip()


def listed(words: Iterable[str], last: str = "and", most: int | None = None) -> str:
    """Words as a sentence lists them: "a, b and c"; or with `most` of 1, "a and 2 more"."""
    every = list(words)
    if most is not None and len(every) > most:
        every[most:] = [f"{len(every) - most} more"]
    *first, final = every
    return f"{', '.join(first)} {last} {final}" if first else final


def counted(count: int, noun: str) -> str:
    """With a regular plural: "1 row", "2 rows"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
