"""Whether a linear subcircuit is an op-amp, and the figures that describe it exactly, if any do."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ....units import significant
from ...model import OpAmp
from ...model.netlist import NetlistElement
from .elements import Block
from .limits import Budget
from .opamp_pins import MINUS, OTHER, OUT, OUT_MINUS, PLUS
from .small_signal import current_in, solved

_MOST_ELEMENTS, _MOST_PINS = 40, 7  # a linear model is small; a larger subcircuit is a circuit
_LEAST_GAIN = 1000
_IDEAL_GAIN = 1e9
_NEARLY_DC, _FITTED_AT = 1e-6, 1e6  # Hz
_CHECKED_AT = (1.0, 1e3, 1e5, 1e7, 1e8)
_AGREEMENT = 1e-3  # of the open-loop gain, which feedback then divides
_NEGLIGIBLE_OHMS = 1.0  # in the output
_NEGLIGIBLE_SIEMENS = {"differential": 1.1e-6, "common": 1.1e-9}  # feedback hides the first, and not the second
_ROUNDING = 1e-9
_DIGITS = 7  # of a figure, so that a GBW of 3 MHz is read back as just that
_GAIN_MATCH = 0.01  # between the two inputs


class _SingularError(Exception):
    pass


def measured_opamp(
    elements: Sequence[NetlistElement], pins: list[str], block: Block, budget: Budget
) -> tuple[tuple[str, ...], OpAmp | None] | None:
    """The role of each pin, and the figures. None if it is no op-amp."""
    if len(elements) > _MOST_ELEMENTS or not 3 <= len(pins) <= _MOST_PINS:
        return None
    budget.steps.spend(len(elements) * len(pins) ** 2, block.place)
    with suppress(_SingularError, ArithmeticError):
        roles = block.roles if OUT_MINUS in block.roles else _roles(elements, pins)
        probe = _Probe(elements, dict(zip(pins, roles)))
        if roles and abs(probe.gain(_NEARLY_DC)) >= _LEAST_GAIN:
            with_supplies = tuple(named if role == OTHER else role for role, named in zip(roles, block.roles))
            return with_supplies or roles, probe.figures(block.called)
    return None


def _roles(elements: Sequence[NetlistElement], pins: list[str]) -> tuple[str, ...]:
    """The output is the pin that two others drive with large and opposite gains."""
    for output in pins:
        others = [pin for pin in pins if pin != output]
        gains = {}
        for driven in others:
            values = solved(elements, _NEARLY_DC, {pin: float(pin == driven) for pin in others}) or {}
            gain = values.get(output, 0j)
            gains[driven] = gain.real - gain.imag  # an integrator's gain is already at −90°
        plus, minus = max(others, key=gains.__getitem__), min(others, key=gains.__getitem__)
        if gains[plus] >= _LEAST_GAIN and math.isclose(gains[plus], -gains[minus], rel_tol=_GAIN_MATCH):
            return tuple({plus: PLUS, minus: MINUS, output: OUT}.get(pin, OTHER) for pin in pins)
    return ()


@dataclass(frozen=True)
class _Probe:
    elements: Sequence[NetlistElement]
    roles: dict[str, str]  # by pin

    def figures(self, name: str) -> OpAmp | None:
        if all(abs(self.gain(frequency)) >= _IDEAL_GAIN for frequency in _CHECKED_AT):
            return OpAmp() if abs(self.output_impedance(_FITTED_AT)) <= _NEGLIGIBLE_OHMS else None
        # 1/A = constant + linear·s + square·s²
        omega, inverse = math.tau * _FITTED_AT, 1 / self.gain(_FITTED_AT)
        constant = max((1 / self.gain(_NEARLY_DC)).real, 1 / _IDEAL_GAIN)
        linear, square = inverse.imag / omega, max(constant - inverse.real, 0) / omega**2
        if linear * omega <= constant * _ROUNDING or linear**2 < 4 * constant * square:
            return None
        unity = (linear + math.sqrt(linear**2 - 4 * constant * square)) / 2  # 1/(2π·GBW)
        lag = square / unity
        impedance = self.output_impedance(_FITTED_AT)
        model = OpAmp(
            name,
            gbw=_tidy(1 / (math.tau * unity)),
            open_loop_gain=_tidy(1 / constant),
            second_pole=_tidy(1 / (math.tau * lag)) if lag * omega > _AGREEMENT**2 else math.inf,
            output_resistance=_tidy(impedance.real) if abs(impedance) > _NEGLIGIBLE_OHMS else 0.0,
            input_capacitance=_tidy(self.input_admittance(_FITTED_AT, 1).imag / omega),
            source="Measured from its linear model in the netlist, which gives no noise or limits",
        )
        return model if all(self.agrees(model, frequency) for frequency in _CHECKED_AT) else None

    def agrees(self, model: OpAmp, frequency: float) -> bool:
        inverse = (1 / model.open_loop_gain + 1j * frequency / model.gbw) * (1 + 1j * frequency / model.second_pole)
        susceptance = 1j * math.tau * frequency * model.input_capacitance
        inputs_agree = all(
            abs(self.input_admittance(frequency, sign) - susceptance) <= limit + _AGREEMENT * abs(susceptance)
            for sign, limit in ((0, _NEGLIGIBLE_SIEMENS["differential"]), (1, _NEGLIGIBLE_SIEMENS["common"]))
        )
        output_agrees = abs(self.output_impedance(frequency) - model.output_resistance) <= _NEGLIGIBLE_OHMS
        return inputs_agree and output_agrees and abs(self.gain(frequency) * inverse - 1) <= _AGREEMENT

    def gain(self, frequency: float) -> complex:
        return self._output(self._solve(frequency, {PLUS: 0.5, MINUS: -0.5}))

    def output_impedance(self, frequency: float) -> complex:
        """Of each output."""
        fed = {pin: 1.0 if role == OUT else -1.0 for pin, role in self.roles.items() if role in (OUT, OUT_MINUS)}
        return self._output(self._solve(frequency, {}, fed)) / len(fed)

    def input_admittance(self, frequency: float, minus_volts: float) -> complex:
        plus = next(pin for pin, role in self.roles.items() if role == PLUS)
        return -self._solve(frequency, {PLUS: 1, MINUS: minus_volts})[current_in(plus)]

    def _output(self, values: dict[str, complex]) -> complex:
        signs = {OUT: 1, OUT_MINUS: -1}
        return sum((signs[role] * values.get(pin, 0) for pin, role in self.roles.items() if role in signs), 0j)

    def _solve(
        self, frequency: float, volts: dict[str, float], fed: dict[str, float] | None = None
    ) -> dict[str, complex]:
        held = {pin: volts.get(role, 0.0) for pin, role in self.roles.items() if role not in (OUT, OUT_MINUS)}
        values = solved(self.elements, frequency, held, fed)
        if values is None:
            raise _SingularError
        return values


def _tidy(value: float) -> float:
    return max(significant(value, _DIGITS), 0.0)
