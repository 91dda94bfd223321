"""An active stage's derivation and arithmetic, from the very formulas that designed it."""

import ast
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from ..designer.design import Design
from ..synthesis.formula import names, substitute
from ..synthesis.interfaces import filter_stages
from ..synthesis.solver import design_equations
from ..synthesis.stage import Stage
from ..synthesis.topologies.networks import MOST_POLES
from ..synthesis.topology import kind_of, node_equations
from ..units import PART_UNITS
from . import filters
from .equation import DIGITS, Equation, equation, value_of, worked

_AGREES = 3e-4  # a closed form that comes this near to an ideal value is the root that was taken
_SAME = 1e-6  # values this near print alike
_LONGEST_INLINE = 60  # characters of a polynomial that stands in H(s) itself
_UNITS = {"w0": "rad/s", "wz": "rad/s", "w0/Q": "rad/s", "a1": "s", "a2": "s²", "a3": "s³", "Rp": "Ω", "T": "s"}
_UNITS |= {f"{corner}{number}": "rad/s" for corner in ("wp", "wz") for number in range(1, MOST_POLES + 1)}
_ENDS = ("Rs", "RL", "CL")
_FIGURE = Markup('<span class="together">{}<sub>{}</sub> = {}</span>')


def stage_derivations(design: Design) -> list["StageDerivation"]:
    """Of the design's own stages. Each kind is derived where it first appears on the board."""
    firsts: dict[tuple[str, bool, tuple[str, ...]], Stage] = {}
    solutions_shown: set[tuple[str, str]] = set()
    derivations: list[StageDerivation] = []
    for stage in filter_stages(design.board.stages):
        first = firsts.setdefault((stage.topology.key, bool(stage.source), stage.topology.loads), stage)
        original = next((one.stage for one in derivations if _is_copy(stage, one.stage)), None)
        derivations.append(StageDerivation(stage, first, frozenset(solutions_shown), original))
        solutions_shown.update(derivations[-1].closed_forms)
    own = {stage.number for stage in design.own_stages}
    return [one for one in derivations if one.stage.number in own]


def _is_copy(stage: Stage, other: Stage) -> bool:
    """Whether its drawing and its arithmetic would differ only in their designators."""
    if (stage.topology.key, stage.chosen, stage.biased) != (other.topology.key, other.chosen, other.biased):
        return False
    ours, theirs = stage.symbols(ideal=True), other.symbols(ideal=True)
    return ours.keys() == theirs.keys() and all(math.isclose(ours[key], theirs[key], rel_tol=_SAME) for key in ours)


@dataclass(frozen=True)
class StageDerivation:
    """Equations name parts by this stage's designators."""

    stage: Stage
    derived_for: Stage
    solutions_shown: frozenset[tuple[str, str]]
    copy_of: Stage | None = None

    @property
    def nodes(self) -> list[Equation]:
        return [self._stated(*law) for law in node_equations(self.stage.topology, bool(self.stage.source))]

    @property
    def explanation(self) -> Markup:
        """The topology's own sentence on its design equations, if it has one."""
        return Markup(self.stage.topology.explanation).format(**self._refs)

    @property
    def transfer(self) -> list[Equation]:
        """H(s), with a long numerator or denominator on a line of its own, and then the shorthand that it uses."""
        topology, apart = self.stage.topology, []
        if topology.immittance:
            return [self._stated("H(s)", "V_out/V_in", topology.transfer), self._stated(*topology.immittance)]
        named = {right: left for left, right in topology.conditions if left.isidentifier()}
        halves = []
        for name, coefficients in (("N(s)", topology.numerator), ("D(s)", topology.denominator)):
            polynomial = _polynomial([named.get(one, one) for one in coefficients])
            if len(polynomial) > _LONGEST_INLINE or ("/" in polynomial and topology.denominator != ("1",)):
                apart.append((name, polynomial))
                polynomial = name
            halves.append(polynomial)
        whole = halves[0] if halves[1] == "1" else "({})/({})".format(*halves)
        return [
            self._stated("H(s)", "V_out/V_in", whole),
            *(self._stated(*one) for one in (*apart, *topology.definitions)),
        ]

    @property
    def conditions(self) -> list[Equation]:
        return [self._stated(*one) for one in design_equations(self.stage)]

    @property
    def wanted(self) -> list[Markup]:
        """The figures that the design equations name, such as Q = 0.70711."""
        topology, symbols = self.stage.topology, self.stage.symbols()
        used = names(" ".join(side for one in (*design_equations(self.stage), *topology.solutions) for side in one))
        return [
            _FIGURE.format(name[0].replace("w", "ω"), name[1:], _plain(symbols[name], _UNITS.get(name, "")))
            for name in symbols
            if name in used and name not in (*topology.wiring, *_ENDS)
        ]

    @property
    def limits(self) -> list[Equation]:
        symbols, found = self._symbols(ideal=False), []
        for sides in self.stage.topology.limits:
            left, right = (filters.value(value_of(side, symbols), self._unit(sides[0])) for side in sides)
            found.append(equation(*map(self._designated, sides), relation="≥", remark=f"here {left} against {right}"))
        return found

    @cached_property
    def closed_forms(self) -> list[tuple[str, str]]:
        """Those that give this stage's ideal values. Of two roots only one does, and a pinned part needs none."""
        stage, symbols, found = self.stage, self._symbols(ideal=True), dict[str, str]()
        for left, right in stage.topology.solutions:
            held = all(stage.pinned.get(role) == symbols[role] for role in names(left) if role not in _ENDS)
            if not held and math.isclose(value_of(left, symbols), value_of(right, symbols), rel_tol=_AGREES):
                found.setdefault(left, right)
        return list(found.items())

    @property
    def solved(self) -> list[Equation]:
        symbols = self._symbols(ideal=True)
        return [self._worked(*one, symbols, symbolic=one not in self.solutions_shown) for one in self.closed_forms]

    @property
    def checked(self) -> list[Equation]:
        """The design equations with the chosen parts, each beside what it should come to."""
        symbols = self._symbols(ideal=False)
        return list(self._checks(symbols)) if design_equations(self.stage) else []

    def _checks(self, symbols: dict[str, float]) -> Iterator[Equation]:
        for definition in self.stage.topology.definitions:
            yield self._worked(*definition, symbols)
        for left, right in design_equations(self.stage):
            if right in symbols:  # K = G
                right = self.stage.topology.expanded(right)
            remark = f"target {_plain(value_of(left, symbols), self._unit(left))}"
            yield self._worked(left, right, symbols, remark=remark)

    def _symbols(self, ideal: bool) -> dict[str, float]:
        symbols = self.stage.symbols(ideal)
        for name, meaning in self.stage.topology.definitions:
            symbols[name] = value_of(meaning, symbols)
        return symbols

    @property
    def _refs(self) -> dict[str, str]:
        return {role: self.stage.ref(role) for role in self.stage.topology.wiring}

    def _designated(self, formula: str) -> str:
        return _tidied(substitute(formula, self._refs))

    def _stated(self, *sides: str) -> Equation:
        return equation(*map(self._designated, sides))

    def _worked(
        self, left: str, right: str, symbols: dict[str, float], symbolic: bool = False, remark: str = ""
    ) -> Equation:
        by_ref = {self._designated(name): value for name, value in symbols.items()}
        return worked(self._designated(left), self._designated(right), by_ref, self._unit(left), symbolic, remark)

    def _unit(self, formula: str) -> str:
        first = names(formula)[0]
        return PART_UNITS[kind_of(first)] if first in self.stage.topology.wiring else _UNITS.get(formula, "")


def _tidied(formula: str) -> str:
    return ast.unparse(ast.parse(formula))


def _polynomial(coefficients: Sequence[str]) -> str:
    powers = ["", "*s", *(f"*s**{power}" for power in range(2, len(coefficients)))]
    return " + ".join(f"({one}){power}" if power else one for one, power in zip(coefficients, powers) if one != "0")


def _plain(value: float, unit: str) -> str:
    """A prefix on s² would be squared too, so these take a power of ten."""
    if unit in ("s²", "s³"):
        return f"{filters.scientific(value, DIGITS)}\u00a0{unit}"
    return filters.value(value, unit, DIGITS)
