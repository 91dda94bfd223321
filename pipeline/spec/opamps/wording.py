"""An op-amp's figures as people read them."""

import math
from dataclasses import dataclass

from ...units import engineering
from ..model import OpAmp

_DIGITS = 3


@dataclass(frozen=True)
class Figure:
    field: str
    label: str
    unit: str
    measurable: bool = True  # on a maker's model


FIGURES = (
    Figure("gbw", "GBW", "Hz"),
    Figure("gbw_tolerance", "Spread of GBW", "%", measurable=False),
    Figure("open_loop_gain", "Open-loop gain", "dB"),
    Figure("second_pole", "Second pole", "Hz"),
    Figure("least_gain", "Least stable gain", ""),
    Figure("output_resistance", "Output resistance", "Ω"),
    Figure("input_capacitance", "Input capacitance", "F"),
    Figure("voltage_noise", "Voltage noise", "V/√Hz"),
    Figure("noise_corner", "Noise corner", "Hz"),
    Figure("current_noise", "Current noise", "A/√Hz"),
    Figure("slew_rate", "Slew rate", "V/µs"),
    Figure("offset_voltage", "Offset voltage", "V"),
    Figure("bias_current", "Bias current", "A"),
    Figure("input_headroom", "Input range", "V"),
    Figure("headroom", "Output swing", "V"),
    Figure("output_current", "Output current", "A"),
    Figure("supply_range", "Supply range", "V", measurable=False),
    Figure("supply_current", "Supply current", "A"),
)


def figure_text(model: OpAmp, figure: Figure) -> str:
    """For a figure that is not None."""
    value = getattr(model, figure.field)
    if figure.field == "headroom":
        return _between_rails(model.swing_headroom)
    if figure.field == "input_headroom":
        return _between_rails(value)
    if figure.field == "supply_range":
        return f"{value[0]:g} V to {value[1]:g} V"
    if figure.field == "second_pole" and math.isinf(value):
        return "none"
    if figure.unit == "%":
        return f"±{100 * value:g}%"
    if figure.unit == "dB":
        return f"{20 * math.log10(value):.0f} dB"
    if figure.unit == "V/µs":
        return f"{value / 1e6:.{_DIGITS if value < 1e9 else 6}g} V/µs"
    return engineering(value, figure.unit, _DIGITS) if figure.unit else f"{value:g}"


def _between_rails(headroom: tuple[float, float]) -> str:
    def end(rail: str, offset: float) -> str:
        return f"{rail} {'+' if offset > 0 else '−'} {abs(offset):.2g} V" if offset else rail

    return f"{end('VEE', headroom[0])} to {end('VCC', -headroom[1])}"


def supply_text(supply: tuple[float, float]) -> str:
    low, high = supply
    if low == -high:
        return f"±{high:g} V"
    return f"{high:g} V" if low == 0 else f"{low:g} V and {high:g} V"
