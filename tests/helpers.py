"""Designs for the tests to share, and ngspice as their judge."""

import copy
import json
import math
import subprocess
from functools import cache
from pathlib import Path

import numpy as np

from filterwright.designer.design import design_filter
from filterwright.export.spice import circuit_cir
from filterwright.spec import load_spec

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted((ROOT / "specs").glob("*.yaml"))
EXACT = {kind: {"series": "exact"} for kind in ("resistors", "capacitors", "inductors")}
SLOW_OPAMP = {
    "gbw": 2e6,
    "open_loop_gain": 5e4,
    "output_resistance": 80,
    "second_pole": 5e6,
    "input_capacitance": 6e-12,
    "voltage_noise": 12e-9,
    "current_noise": 2e-12,
}


def designed(response, **sections):
    """The design for a spec given as keywords; the same spec is designed once."""
    return _designed(json.dumps({"response": response, **sections}))


@cache
def _designed(text):
    return design_filter(load_spec(json.loads(text)))


@cache
def example(name):
    return design_filter(load_spec(ROOT / "specs" / f"{name}.yaml"))


def edited(spec, edits):
    """`edits` go by dotted key, and None removes one."""
    spec = copy.deepcopy(spec)
    for key, value in edits.items():
        *sections, last = key.split(".")
        place = spec
        for section in sections:
            place = place.setdefault(section, {})
        if value is None:
            place.pop(last, None)
        else:
            place[last] = value
    return spec


def values(design):
    return {part.ref: part.value for part in design.parts}


def db(gain):
    return 20 * np.log10(np.abs(gain) + 1e-300)


def ngspice(design, folder, commands, drive="ac 1", common_mode=False):
    """Run `commands` on the exported circuit, on a bench written here, and return what they write to `result`."""
    circuit = design.spec.circuit
    arms = {"a": 0.5, "b": 0.5 if common_mode else -0.5} if circuit.differential else {"a": 1}
    lines = ["bench", ".include circuit.cir", f"Vin s 0 dc 0 {drive}"]
    for node, share in arms.items():
        resistor = (
            f"R{node} e{node} {node} {circuit.source * abs(share)}" if circuit.source else f"V{node} e{node} {node} 0"
        )
        lines += [f"E{node} e{node} 0 s 0 {share * (2 if common_mode else 1)}", resistor]
    low_side = "d" if circuit.differential else "0"
    lines += [f"X1 {'a b c d' if circuit.differential else 'a c'} filter", f"Eout out 0 c {low_side} 1"]
    end = "winding" if circuit.load_inductance else low_side
    if math.isfinite(circuit.load):
        lines.append(f"Rload c {end} {circuit.load}")
    if circuit.load_inductance:
        lines.append(f"Lload winding {low_side} {circuit.load_inductance}")
    if circuit.load_capacitance:
        lines.append(f"Cload c {low_side} {circuit.load_capacitance}")
    lines += [".options noopac", ".control", "set numdgt=12", *commands, "quit", ".endc", ".end"]
    (folder / "circuit.cir").write_text(circuit_cir(design), "ascii")
    (folder / "bench.cir").write_text("\n".join(lines) + "\n")
    (folder / "result").unlink(missing_ok=True)
    run = subprocess.run(["ngspice", "-b", "bench.cir"], cwd=folder, capture_output=True, text=True, timeout=120)
    assert (folder / "result").exists(), run.stdout + run.stderr
    return np.loadtxt(folder / "result", ndmin=2)


def ngspice_ac(design, folder, start, stop, per_decade=100, probe="v(out)", options=()):
    commands = [*options, f"ac dec {per_decade} {start} {stop}", f"wrdata result {probe}"]
    frequency, real, imaginary = ngspice(design, folder, commands).T
    return frequency, real + 1j * imaginary
