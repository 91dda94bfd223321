"""A Python expression → TeX, in pieces between which a line may break."""

import ast
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..units import engineering

_WIDEST_FRACTION, _WIDEST_PRODUCT = 62, 46  # in characters; a printed line holds about 85
_GREEK = {"w": r"\omega", "W": r"\Omega", "eps": r"\varepsilon", "tau": r"\tau", "pi": r"\pi", "beta": r"\beta"}
_NAME = re.compile(r"(eps|tau|pi|beta|GBW|.)_?(.*)")
_PLAIN_NUMBER = re.compile(r"\d|\\text\{[\d.]+\}")  # with no prefix or power of ten, so it can take an exponent
_NEEDS_A_DOT = re.compile(r"\d|\\text\{\d|\\dfrac")  # a factor that starts with a number or a fraction


def upright(text: str) -> str:
    """Matplotlib parses this in one step, where it tries every rule on each character of a group."""
    return text if len(text) == 1 and text.isdigit() else rf"\text{{{text}}}"


def symbol(name: str) -> str:
    """R101, w0 and V_out all have subscripts."""
    stem, index = _NAME.findall(name)[0]
    stem = _GREEK.get(stem, stem if len(stem) == 1 else upright(stem))
    return f"{stem}_{upright(index)}" if index else stem


def number(value: float, prefixed: bool = False) -> str:
    """With all the digits that it has: 4.7n if `prefixed`, or else 4.7×10⁻⁹."""
    if value < 0:
        return "{-}" + number(-value, prefixed)
    if value == 0 or 0.01 <= value < (1e3 if prefixed else 1e5) or (isinstance(value, int) and value < 1e9):
        return upright(f"{value:.13g}")
    digits, _, prefix = engineering(value, "", 12).partition(" ")
    if prefixed and prefix:
        return upright(digits + prefix)
    mantissa, exponent = f"{value:.11e}".split("e")
    return upright(f"{float(mantissa):.12g}") + rf"{{\times}}10^{{{int(exponent)}}}"


def width(tex: str) -> float:
    """Roughly, in characters. A fraction is as wide as its wider half."""
    before, fraction, rest = tex.partition(r"\dfrac")
    if fraction:
        upper, rest = _group(rest)
        lower, rest = _group(rest)
        return width(before) + max(width(upper), width(lower)) + width(rest)
    plain = re.sub(r"\\(text|left|right|,)|[{}_^ ]", "", tex)
    return len(re.sub(r"\\[a-zA-Z]+", "x", plain)) + 1.2 * len(re.findall(r"[-+=]|\\cdot", plain))


def _group(tex: str) -> tuple[str, str]:
    """The braced group that `tex` starts with, and what follows it."""
    depth = 0
    for end, character in enumerate(tex, 1):
        depth += (character == "{") - (character == "}")
        if not depth:
            return tex[:end], tex[end:]
    return tex, ""


def _is(node: ast.expr, *operators: type) -> bool:
    return isinstance(node, ast.BinOp | ast.UnaryOp) and isinstance(node.op, operators)


def _unsigned(node: ast.expr) -> tuple[bool, ast.expr]:
    """Whether a term is negative, and the term without the minus, which Python hangs on its first factor."""
    if isinstance(node, ast.UnaryOp):
        negative, rest = _unsigned(node.operand)
        return not negative, rest
    if isinstance(node, ast.BinOp) and _is(node, ast.Mult, ast.Div):
        negative, left = _unsigned(node.left)
        return negative, ast.BinOp(left, node.op, node.right)
    return False, node


def _terms(node: ast.expr) -> Iterator[tuple[bool, ast.expr]]:
    if isinstance(node, ast.BinOp) and _is(node, ast.Add, ast.Sub):
        yield from _terms(node.left)
        negative, last = _unsigned(node.right)
        yield from _terms(node.right) if _is(node, ast.Add) else [(not negative, last)]
    else:
        yield _unsigned(node)


def _factors(node: ast.expr) -> list[ast.expr]:
    """Whole numbers are gathered at the front: R1*(2*C1) is 2 R1 C1."""
    if not (isinstance(node, ast.BinOp) and _is(node, ast.Mult)):
        return [node]
    factors = _factors(node.left) + _factors(node.right)
    whole = {one: one.value for one in factors if isinstance(one, ast.Constant) and isinstance(one.value, int)}
    return [
        *([ast.Constant(math.prod(whole.values()))] if whole else []),
        *(one for one in factors if one not in whole),
    ]


def _bracketed(pieces: list[str], after: str = "") -> list[str]:
    whole = "".join(pieces)
    if width(whole) > _WIDEST_PRODUCT and len(pieces) > 1:
        return [f"[{pieces[0]}", *pieces[1:-1], f"{pieces[-1]}]{after}"]
    return [rf"\left({whole}\right){after}" if r"\dfrac" in whole else f"({whole}){after}"]


@dataclass(frozen=True)
class Writer:
    prefixed: bool = False  # numbers take SI prefixes
    nested: bool = False  # within a fraction or an exponent, where division is a slash

    def pieces(self, formula: str) -> list[str]:
        return self._sum(ast.parse(formula, mode="eval").body)

    def _sum(self, node: ast.expr) -> list[str]:
        pieces: list[str] = []
        for negative, term in _terms(node):
            first, *rest = self._product(term)
            sign = ("-" if negative else "+") if pieces else "{-}" * negative
            pieces += [sign + first, *rest]
        return pieces

    def _product(self, node: ast.expr) -> list[str]:
        factors = _factors(node)
        loose = (ast.Add, ast.Sub, ast.USub, *([ast.Div] if self.nested and len(factors) > 1 else []))
        pieces, *others = (_bracketed(self._sum(one)) if _is(one, *loose) else self._factor(one) for one in factors)
        broken = sum(width("".join(one)) for one in (pieces, *others)) > _WIDEST_PRODUCT
        for first, *rest in others:
            dotted = (broken and not self.nested) or _NEEDS_A_DOT.match(first)
            pieces += [(r"\cdot " if dotted else r"\,") + first, *rest]
        return pieces if broken else ["".join(pieces)]

    def _factor(self, node: ast.expr) -> list[str]:
        match node:
            case ast.Name(name):
                return [symbol(name)]
            case ast.Constant(int(value) | float(value)):
                return [number(value, self.prefixed)]
            case ast.BinOp(upper, ast.Div(), lower):
                return self._fraction(upper, lower)
            case ast.BinOp(base, ast.Pow(), exponent):
                power, pieces = f"^{{{self._inline(exponent)}}}", self._sum(base)
                plain = isinstance(base, ast.Name | ast.Call) or _PLAIN_NUMBER.fullmatch("".join(pieces))
                return ["".join(pieces) + power] if plain else _bracketed(pieces, power)
            case ast.Call(ast.Name(name), [argument]):
                return self._call(name, argument)
        raise ValueError(f"cannot typeset {ast.unparse(node)}")

    def _inline(self, node: ast.expr) -> str:
        return "".join(replace(self, nested=True)._sum(node))

    def _fraction(self, upper: ast.expr, lower: ast.expr) -> list[str]:
        if (
            not self.nested
            and width(stacked := rf"\dfrac{{{self._inline(upper)}}}{{{self._inline(lower)}}}") <= _WIDEST_FRACTION
        ):
            return [stacked]
        inner = replace(self, nested=True)
        above, below = inner._sum(upper), inner._sum(lower)
        if _is(upper, ast.Add, ast.Sub, ast.Div):
            above = _bracketed(above)
        if _is(lower, ast.Add, ast.Sub, ast.Div, ast.Mult, ast.USub):
            below = _bracketed(below)
        return [*above, "/" + below[0], *below[1:]]

    def _call(self, name: str, argument: ast.expr) -> list[str]:
        inside = self._sum(argument)
        if name == "exp":
            return [rf"e^{{{self._inline(argument)}}}"]
        if name == "sqrt":
            fits = width("".join(inside)) <= _WIDEST_FRACTION
            return [rf"\sqrt{{{''.join(inside)}}}"] if fits else _bracketed(inside, "^{1/2}")
        first, *rest = _bracketed(inside)
        return [(r"\cos" if name == "cos" else symbol(name)) + first, *rest]
