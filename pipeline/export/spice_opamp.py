"""An op-amp as a SPICE subcircuit of linear elements: the same model that the nodal solver uses."""

import math

from ..analysis.noise import FOUR_KT
from ..spec.model import OpAmp
from .text import comment

IDEAL_GAIN = 1e12
_LEAK = 1e12  # Ω. Some simulators call a node floating unless a resistor joins it to ground.


def number(value: float) -> str:
    """Plain exponent form, which every simulator reads alike."""
    digits, exponent = f"{value:.9e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(exponent)}"


def opamp_subcircuit(name: str, model: OpAmp, differential: bool) -> list[str]:
    lines = [f"* Op-amp: {comment(model.name)}", f".subckt {name} p n {'outp outn' if differential else 'out'}"]
    output = "d" if differential else "out"
    if model.ideal:
        # One E element of this gain would cost the simulator most of its digits.
        lines += ["G1 0 x p n 1", f"R1 x 0 {number(IDEAL_GAIN)}", f"E1 {output} 0 x 0 1"]
    else:
        outputs = 2 if differential else 1  # whose resistances are in series round the load
        lines += _inputs(model) + _gain(model, output, outputs * model.output_resistance)
    if differential:
        lines += ["* An ideal transformer splits d between the outputs and holds their mean at ground."]
        for pin, share in (("p", 0.5), ("n", -0.5)):
            lines += [f"E{pin}o o{pin} 0 d 0 {share}", f"V{pin}o o{pin} out{pin} 0", f"F{pin}o d 0 V{pin}o {share}"]
    return [*lines, f".ends {name}"]


def _inputs(model: OpAmp) -> list[str]:
    """Each noise source is the thermal noise of a resistor that stands alone. 1/f noise has no linear element."""
    lines = []
    for pin in "pn":
        if model.input_capacitance:
            lines.append(f"C{pin} {pin} 0 {number(model.input_capacitance)}")
        if model.current_noise:
            lines += [
                f"Ri{pin} i{pin} 0 1",
                f"Gi{pin} {pin} 0 i{pin} 0 {number(model.current_noise / math.sqrt(FOUR_KT))}",
            ]
    if model.voltage_noise:
        lines += ["Rv v 0 1", f"Gv 0 x v 0 {number(model.voltage_noise / math.sqrt(FOUR_KT))}"]
    return lines


def _gain(model: OpAmp, output: str, resistance: float) -> list[str]:
    lines = [
        "* A G element across its own control pins is a resistor without noise; a leak gives its node a DC path.",
        "G1 0 x p n 1",
        f"R1 x 0 {number(min(model.open_loop_gain, IDEAL_GAIN))}",
        f"C1 x 0 {number(1 / (math.tau * model.gbw))}",
    ]
    node = "x"
    if math.isfinite(model.second_pole):
        node = "y"
        lines += ["G3 0 y x y 1", f"C2 y 0 {number(1 / (math.tau * model.second_pole))}", f"R2 y 0 {number(_LEAK)}"]
    if resistance:
        return [*lines, f"G4 0 {output} {node} {output} {number(1 / resistance)}", f"R3 {output} 0 {number(_LEAK)}"]
    return [*lines, f"E1 {output} 0 {node} 0 1"]
