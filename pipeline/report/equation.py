"""A printed equation. Its text is the Python expression that it was set from, which a test can evaluate."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from ..synthesis.formula import evaluate, names, substitute
from ..units import engineering
from .mathtext import math_svg
from .tex import Writer, number, upright, width

DIGITS = 5
_PREFIXED_UNITS = ("Ω", "F", "H", "Hz", "s", "rad/s")
_RELATIONS = {"=": "=", "≥": r"\geq "}
_POWERS = {"²": "^2", "³": "^3"}
_OPERATOR = r"[-+=]|\\geq|\\cdot"
_JOINED_WIDTH = 26  # characters; fewer pictures print faster, and these still fit a phone


@dataclass(frozen=True)
class Equation:
    text: str
    pieces: tuple[str, ...]  # TeX
    remark: str = ""

    @property
    def pictures(self) -> Markup:
        joined = [self.pieces[0]]
        for piece in self.pieces[1:]:
            if width(joined[-1] + piece) <= _JOINED_WIDTH:
                joined[-1] += piece
            else:
                joined.append(piece)
        return Markup(" ".join(math_svg(_spaced(tex)) for tex in joined))


def _spaced(tex: str) -> str:
    """An operator that starts a picture is spaced as one only after a thin space."""
    return rf"\,{tex}" if re.match(_OPERATOR, tex) else tex


def equation(
    *sides: str, result: tuple[float, str] | None = None, relation: str = "=", prefixed: bool = False, remark: str = ""
) -> Equation:
    """Expressions that are equal, and then perhaps their value with its unit."""
    text, pieces = f" {relation} ".join(sides), list[str]()
    for side in sides:
        first, *rest = Writer(prefixed).pieces(side)
        pieces += [_RELATIONS[relation] + first if pieces else first, *rest]
    if result:
        text += f" = {result[0]:.{DIGITS}g} {result[1]}".rstrip()
        pieces.append(f"={_quantity(*result)}")
    return Equation(text, tuple(pieces), remark)


def worked(
    left: str, formula: str, symbols: Mapping[str, float], unit: str = "", symbolic: bool = True, remark: str = ""
) -> Equation:
    """`formula` in symbols, in numbers, and its value. Numbers have the digits that a calculator needs to agree."""
    value = value_of(formula, symbols)
    for digits in range(DIGITS, 12):
        in_numbers = substitute(formula, {name: literal(symbols[name], digits) for name in names(formula)})
        if math.isclose(value_of(in_numbers, {}), value, rel_tol=10.0 ** (1 - DIGITS)):
            break
    return equation(left, *[formula] * symbolic, in_numbers, result=(value, unit), prefixed=True, remark=remark)


def value_of(formula: str, symbols: Mapping[str, float]) -> float:
    """NaN where it has none."""
    try:
        with np.errstate(all="ignore"):
            return float(evaluate(formula, symbols))
    except ZeroDivisionError:
        return math.nan


def literal(value: float, digits: int = DIGITS) -> str:
    """A rounded number for use in a formula. It is always a float, since whole numbers are the formula's own."""
    return repr(float(f"{value:.{digits}g}"))


def _quantity(value: float, unit: str) -> str:
    if unit in _PREFIXED_UNITS and 1e-15 <= abs(value) < 1e15:
        digits, unit = engineering(abs(value), unit, DIGITS).split()
        size = "{-}" * (value < 0) + upright(digits)
    else:
        size = number(float(literal(value)))
    if not unit:
        return size
    power = _POWERS.get(unit[-1], "")
    return rf"{size}\;{upright(unit[:-1] if power else unit)}{power}"
