"""How the templates write numbers and phrases."""

import base64
import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from markupsafe import Markup, escape

from ..spec.model import Logo
from ..units import counted, engineering, listed, quantity

UNKNOWN = "–"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FEMTO, _TERA = -5, 4  # as powers of 1000


def _typographic(text: str) -> str:
    return re.sub(r"(?<!e)-", "−", text).replace(" ", "\u00a0")


def value(number: float | None, unit: str = "", digits: int = 4) -> str:
    """A quantity that stays on one line; a dash for what is not known."""
    if number is None or math.isnan(number):
        return UNKNOWN
    return _typographic(quantity(round(number, 3) + 0.0 if unit == "dB" else number, unit, digits))


def fixed(number: float | None, places: int, unit: str = "", signed: bool = False) -> str:
    """To a number of decimal places, for columns that should line up."""
    if number is None or not math.isfinite(number):
        return value(number, unit)
    rounded = round(number, places) + 0.0
    text = f"{rounded:{'+' if signed and rounded else ''}.{places}f}"
    return _typographic(text + (unit if unit in "%°" else f" {unit}"))


def scientific(number: float, digits: int) -> str:
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    return f"{_typographic(mantissa)}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def deviation(number: float | None, wanted: float | None) -> str:
    return fixed(100 * (number / wanted - 1), 2, "%", signed=True) if number is not None and wanted else UNKNOWN


def tolerance(fraction: float | None) -> str:
    return UNKNOWN if fraction is None else f"±{100 * fraction:.3g}%"


def share(percent: float) -> str:
    """A yield, which never rounds up to 100% or down to 0%."""
    places = next((n for n in range(1, 6) if round(percent, n) not in (0, 100)), 0)
    return f"{percent:.{places}f}%"


def small_db(decibels: float) -> str:
    """An error, which is never claimed to be nothing."""
    return fixed(decibels, 3 if decibels < 10 else 1, "dB") if decibels >= 0.001 else "under\u00a00.001\u00a0dB"


def depth(decibels: float) -> str:
    from ..analysis.nulls import DEEPEST_NULL_DB  # late, since templates are compiled without NumPy

    return "perfect" if decibels >= DEEPEST_NULL_DB else fixed(decibels, 1, "dB")


def span(ends: tuple[float, float]) -> str:
    digits = 3 if ends[1] > 3 * ends[0] else 5
    return " to ".join(value(end, "Hz", digits) for end in ends)


def spans(several: Iterable[tuple[float, float]]) -> str:
    return listed(map(span, several))


def root(place: complex, scale: float = 1.0) -> str:
    """A real root, or a conjugate pair."""
    place = place / scale
    real = f"{place.real:.5g}" if abs(place.real) > 1e-9 * abs(place) else ""
    pair = f"{' ± ' if real else '±'}j{abs(place.imag):.5g}" if place.imag else ""
    return _typographic(real + pair or "0")


def prefix_for(size: float) -> tuple[float, str]:
    """The power of 1000 that suits numbers of this size, and its SI prefix."""
    thousands = math.floor(math.log10(size) / 3 + 1e-9)
    scale = 1000.0 ** min(max(thousands, _FEMTO), _TERA)
    return scale, engineering(scale).partition(" ")[2]


def between(ends: Iterable[str]) -> str:
    """A range whose ends may print alike."""
    return " to ".join(dict.fromkeys(ends))


def units_kept(text: str) -> str:
    """A line may break in a part's description, but not between a number and its sign or unit."""
    return re.sub(r"(?<=[\d≥≤]) |(?<!,) (?=[≥≤])", "\u00a0", text)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def with_code(text: str) -> Markup:
    """Our messages mark a spec's keys with backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def data_url(logo: Logo) -> str:
    return f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}"


_NUMBERS = (value, fixed, deviation, tolerance, share, small_db, depth, span, spans, root)
_PHRASES = (between, counted, listed, sentence, units_kept, with_code, data_url)
FILTERS: dict[str, Callable[..., Any]] = {one.__name__: one for one in (*_NUMBERS, *_PHRASES)}
