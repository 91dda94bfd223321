"""circuit.cir, NAME.lib, and the decks that drive the circuit."""

import re
import zlib

from ..analysis.nominal import Nominal
from ..circuit.circuit import Circuit
from ..circuit.elements import GROUND, Output
from ..designer.design import Design
from ..units import significant
from .spice_circuit import input_terminals, output_terminals, source_arms, subcircuit_lines, terminals
from .spice_opamp import number
from .step import step_duration
from .text import comment, heading

_POINTS_PER_DECADE, _PROBE_POINTS_PER_DECADE = 100, 400
_FEWEST_STEPS, _MOST_STEPS = 1000, 50_000
_STEPS_PER_PERIOD = 100  # of the fastest corner
_EDGES_PER_STEP = 100  # so that the pulse's own rise does not show
_SKIP_OPERATING_POINT = (
    "* The circuit is linear, and may have no DC solution: a loop of inductors, say.",
    ".options noopac",
)


def circuit_cir(design: Design, name: str = "filter") -> str:
    """`.subckt filter`, with no source, load or analysis."""
    circuit = design.analysis.nominal.circuit
    lines = [f"* {heading(design.spec)}"]
    if circuit.dc_sources:
        lines.append("* The circuit is linear, so the supply rails are at node 0 and DC levels are left out.")
    lines += subcircuit_lines(circuit, name, {stage.number: stage.topology.name for stage in design.stages})
    return "\n".join(lines) + "\n"


def library(design: Design, name: str) -> str:
    """The same under the spec's name, so that several filters can share a simulation."""
    return circuit_cir(design, subcircuit_name(name))


def subcircuit_name(name: str) -> str:
    """Letters, digits and underscores, from a letter. A name that has no such spelling is told apart by a checksum."""
    spelt = comment(name)
    safe = re.sub(r"[^A-Za-z0-9]+", "_", spelt).strip("_")
    if "?" in spelt:
        safe = f"{safe}_{zlib.crc32(name.encode(errors='replace')):08x}".lstrip("_")
    return safe if safe[:1].isalpha() else f"filter_{safe}"


def _source_lines(circuit: Circuit) -> list[str]:
    source, lines = circuit.source, []
    for node, low, share in source_arms(input_terminals(circuit), source.floating):
        driven = f"e{node}" if source.resistance else node
        lines.append(f"E{node} {driven} {low or GROUND} source 0 {share:g}")
        if source.resistance:
            lines.append(f"R{node} {driven} {node} {number(source.resistance * abs(share))}")
    return lines


def _load_lines(output: Output) -> list[str]:
    port = tuple(output_terminals(output))
    lines = [
        f"{one.name} {' '.join(one.nodes)} {number(one.value)}"
        for one in Output(port, output.load, output.name).primitives()
    ]
    if len(port) == 2:
        lines.append(f"E{output.name} {output.name} 0 {' '.join(port)} 1")
    return lines


def _bench(design: Design, waveform: str = "") -> list[str]:
    """A 1 V source at node `source`, the filter between its terminations, and each output at the node of its name."""
    circuit = design.analysis.nominal.circuit
    return [
        f"* {heading(design.spec)}",
        ".include circuit.cir",
        f"Vsource source 0 dc 0 ac 1 {waveform}".rstrip(),
        *_source_lines(circuit),
        f"Xfilter {' '.join(terminals(circuit))} filter",
        *(line for output in circuit.outputs for line in _load_lines(output)),
    ]


def _nominals(design: Design) -> list[Nominal]:
    """The circuit as each of its outputs sees it."""
    return [one.analysis.nominal for one in design.outputs.values() or [design]]


def _probes(design: Design, *functions: str) -> str:
    outputs = design.analysis.nominal.circuit.outputs
    return " ".join(f"{function}({output.name})" for output in outputs for function in functions)


def _sweep(design: Design, points_per_decade: int) -> str:
    grids = [nominal.grid for nominal in _nominals(design)]
    start, stop = min(grid[0] for grid in grids), max(grid[-1] for grid in grids)
    return f"ac dec {points_per_decade} {number(start)} {number(stop)}"


def _ac_lines(design: Design) -> list[str]:
    sweep = _sweep(design, _POINTS_PER_DECADE)
    return [*_SKIP_OPERATING_POINT, f".{sweep}", f".print ac {_probes(design, 'vdb', 'vp')}"]


def _step(design: Design) -> tuple[str, list[str]]:
    """The source's waveform, and the analysis."""
    nominals = _nominals(design)
    duration = significant(max(map(step_duration, nominals)), 2)
    fastest = max(nominal.criteria.extent[1] for nominal in nominals)
    wanted = min(duration / _FEWEST_STEPS, 1 / (_STEPS_PER_PERIOD * fastest))
    interval = significant(max(wanted, duration / _MOST_STEPS), 2)
    edge = number(interval / _EDGES_PER_STEP)
    pulse = f"pulse(0 1 0 {edge} {edge} {number(2 * duration)} {number(4 * duration)})"
    analysis = f".tran {number(interval)} {number(duration)} 0 {number(interval)} uic"
    return pulse, [analysis, f".print tran {_probes(design, 'v')}"]


def _deck(*lines: str) -> str:
    return "\n".join([*lines, ".end"]) + "\n"


def ac_cir(design: Design) -> str:
    """The frequency response alone, since LTspice runs one analysis from a deck."""
    return _deck(*_bench(design), *_ac_lines(design))


def step_cir(design: Design) -> str:
    pulse, analysis = _step(design)
    return _deck(*_bench(design, pulse), *analysis)


def testbench_cir(design: Design) -> str:
    """The frequency and step responses; `ngspice -b testbench.cir` prints both."""
    pulse, analysis = _step(design)
    saved = f".save {_probes(design, 'v')}"
    return _deck(*_bench(design, pulse), ".options nopage", saved, *_ac_lines(design), *analysis)


def probe_cir(design: Design, frequencies_file: str) -> str:
    """An ngspice deck that writes rows of frequency, real part and imaginary part of the first output's gain."""
    output = design.analysis.nominal.circuit.output
    sweep, save = _sweep(design, _PROBE_POINTS_PER_DECADE), f"wrdata {frequencies_file} v({output.name})"
    return _deck(*_bench(design), *_SKIP_OPERATING_POINT, ".control", "set numdgt=14", sweep, save, "quit", ".endc")
