"""`.param` and `.func`, and the value of an expression among them. A parameter is worked out only if it is used."""

import math
import re
from dataclasses import dataclass, field

from ...model.netlist import Place
from ...problems import quoted, suggestion
from .arithmetic import CONSTANTS, FUNCTIONS, Linear, NotLinearError, apply
from .expressions import Call, Expression, Probe, parse_expression, too_deep
from .limits import MAX_EXPRESSION_DEPTH, Budget
from .lines import Statement, fault
from .numbers import number

_ASSIGNED = re.compile(r"(?<![^\s,:(])([^\W\d]\w*)\s*=(?!=)")
_FUNCTION = re.compile(r"([^\W\d]\w*)\s*\(([\w\s,]*)\)\s*=?(.*)")
_SIMULATOR_VARIABLES = ("time", "s", "freq", "frequency", "hertz")


@dataclass
class _Parameter:
    text: str
    place: Place
    scope: "Scope"  # where its names are looked up
    arguments: tuple[str, ...] = ()  # of a function
    value: Linear | None = None
    in_progress: bool = False


def assignments(text: str) -> tuple[str, dict[str, str]]:
    """What comes before the first NAME=, and each value by lower-case name. A value may hold spaces."""
    before, *rest = _ASSIGNED.split(text)
    return before, {name.lower(): value.strip(" \t,") for name, value in zip(rest[::2], rest[1::2])}


@dataclass
class Scope:
    """The names that one instance of a subcircuit sees: its own, and then its caller's."""

    budget: Budget
    outer: "Scope | None" = None
    parameters: dict[str, _Parameter] = field(default_factory=dict)
    functions: dict[str, _Parameter] = field(default_factory=dict)

    def define(self, values: dict[str, str], place: Place, written_in: "Scope | None" = None) -> None:
        self.budget.words.spend(len(values), place)
        for name, text in values.items():
            self.parameters[name] = _Parameter(text, place, written_in or self)

    def declare(self, statement: Statement) -> None:
        """Takes in a `.param` or `.func` line."""
        self.budget.words.spend(1 + statement.rest.count("="), statement.place)
        self.budget.characters.spend(len(statement.rest), statement.place)
        if function := _FUNCTION.fullmatch(statement.rest):
            arguments = tuple(function[2].lower().replace(",", " ").split())
            self.functions[function[1].lower()] = _Parameter(function[3], statement.place, self, arguments)
            return
        before, values = assignments(statement.rest)
        if not values and len(spaced := before.split(None, 1)) == 2:  # LTspice lets the = go
            values = {spaced[0].lower(): spaced[1]}
        elif not values or before.strip():
            remedy = "Write `.param NAME=value` or `.func NAME(x) {expression}`."
            raise fault(statement.place, f"This `{statement.keyword}` cannot be read.", remedy)
        self.define(values, statement.place)

    def value(self, text: str, place: Place) -> float:
        try:
            result = self.linear(text, place)
        except NotLinearError:
            result = None
        if result is None or result.gains:
            message = f"The value {quoted(text)} depends on a signal, on time or on frequency."
            raise fault(place, message, "Give its small-signal value as a number.")
        return result.constant

    def linear(self, text: str, place: Place) -> Linear:
        """Raises NotLinearError if it is not."""
        result = self._read(text, place, 0)
        if not all(map(math.isfinite, (result.constant, *result.gains.values()))):
            raise fault(place, f"The value {quoted(text)} is too large.", "Check its exponent.")
        return result

    def _read(self, text: str, place: Place, depth: int) -> Linear:
        if (plain := number(text)) is not None:
            return Linear(plain)
        return self._evaluate(parse_expression(text, place, self.budget), place, depth)

    def _evaluate(self, tree: Expression, place: Place, depth: int) -> Linear:
        self.budget.steps.spend(1, place)
        if depth > MAX_EXPRESSION_DEPTH:
            raise too_deep(place)
        if isinstance(tree, Probe):
            return Linear(gains={tree: 1.0})
        if isinstance(tree, Call):
            return self._call(tree, place, depth + 1)
        if isinstance(tree, str):
            return self._look_up(tree, place, depth + 1)
        return Linear(tree)

    def _scopes(self) -> list["Scope"]:
        scopes = [self]
        while outer := scopes[-1].outer:
            scopes.append(outer)
        return scopes

    def _look_up(self, name: str, place: Place, depth: int) -> Linear:
        scopes = self._scopes()
        parameter = next((scope.parameters[name] for scope in scopes if name in scope.parameters), None)
        if parameter is None:
            if name in CONSTANTS:
                return Linear(CONSTANTS[name])
            if name in _SIMULATOR_VARIABLES:
                raise NotLinearError
            known = (each for scope in scopes for each in scope.parameters)
            remedy = suggestion(name, known, "Write a number, or define it with `.param`.")
            raise fault(place, f"{quoted(name)} is not a number or a parameter.", remedy)
        if parameter.value is None:
            if parameter.in_progress:
                raise fault(parameter.place, f"The parameter {quoted(name)} depends on itself.", "Give it a value.")
            parameter.in_progress = True
            try:
                parameter.value = parameter.scope._read(parameter.text, parameter.place, depth)
            finally:
                parameter.in_progress = False
        return parameter.value

    def _call(self, call: Call, place: Place, depth: int) -> Linear:
        if call.name in ("if", "ternary_fcn") and len(call.arguments) == 3:
            condition = self._evaluate(call.arguments[0], place, depth)
            if condition.gains:
                raise NotLinearError
            return self._evaluate(call.arguments[1 if condition.constant else 2], place, depth)
        operands = [self._evaluate(argument, place, depth) for argument in call.arguments]
        self.budget.steps.spend(sum(len(operand.gains) for operand in operands), place)
        function = next((scope.functions[call.name] for scope in self._scopes() if call.name in scope.functions), None)
        if function:
            return self._call_own(function, operands, place, depth)
        try:
            return apply(call.name, operands)
        except KeyError:
            remedy = suggestion(call.name, FUNCTIONS, "Define it with `.func`, or write the value.")
            raise fault(place, f"The function {quoted(call.name)} is not known.", remedy) from None
        except (ArithmeticError, ValueError, TypeError):
            shown = ", ".join(f"{operand.constant:g}" for operand in operands[:3])
            raise fault(place, f"`{call.name}` has no value for ({shown}).", "Check the expression.") from None

    def _call_own(self, function: _Parameter, operands: list[Linear], place: Place, depth: int) -> Linear:
        if len(operands) != len(function.arguments):
            message = f"A function of {len(function.arguments)} arguments is given {len(operands)}."
            raise fault(place, message, f"See its definition on line {function.place.line}.")
        inner = Scope(self.budget, function.scope)
        for name, operand in zip(function.arguments, operands):
            inner.parameters[name] = _Parameter("", place, inner, value=operand)
        return inner._read(function.text, function.place, depth)
