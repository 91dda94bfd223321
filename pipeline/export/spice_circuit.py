"""A circuit as the lines of a SPICE subcircuit, under names that every simulator takes."""

import re
from collections.abc import Mapping, Sequence

from ..circuit.circuit import Circuit
from ..circuit.elements import GROUND, Amplifier, ControlledSource, Output
from ..parts.part import Primitive
from ..spec.model import OpAmp
from .spice_opamp import number, opamp_subcircuit
from .text import comment

_LETTERS = {("voltage", True): "E", ("current", True): "G", ("voltage", False): "H", ("current", False): "F"}


def input_terminals(circuit: Circuit) -> list[str]:
    return ["inp", "inn"] if circuit.differential else ["in"]


def output_terminals(output: Output) -> list[str]:
    return [f"{output.name}p", f"{output.name}n"] if len(output.port) == 2 else [output.name]


def terminals(circuit: Circuit) -> list[str]:
    return input_terminals(circuit) + [name for output in circuit.outputs for name in output_terminals(output)]


def source_arms(nodes: Sequence[str], floating: bool) -> list[tuple[str, str | None, float]]:
    """For each arm of a source: the node that it drives, its return if that is not ground, and its share of 1 V."""
    if floating:
        return [(nodes[0], nodes[1], 1.0)]
    return [(node, None, sign / len(nodes)) for node, sign in zip(nodes, (1, -1))]


def source_letter(source: ControlledSource) -> str:
    return _LETTERS[source.gives, bool(source.sensed_nodes)]


class _Names:
    """SPICE ignores case, and a reviewed netlist may use any character."""

    def __init__(self, fixed: Mapping[str, str], reserved: list[str]) -> None:
        self._names, self._taken = dict(fixed), {name.lower() for name in (*fixed.values(), *reserved)}

    def __call__(self, name: str, letters: str = "") -> str:
        if name not in self._names:
            safe = re.sub(r"[^A-Za-z0-9_]", "_", name)
            safe = safe if safe.upper().startswith(letters) else letters + safe
            while safe.lower() in self._taken:
                safe += "_"
            self._names[name] = safe
            self._taken.add(safe.lower())
        return self._names[name]


def subcircuit_lines(circuit: Circuit, name: str, stage_names: Mapping[int, str]) -> list[str]:
    """`.subckt NAME`, then its op-amps' subcircuits. The rails are at node 0, as they are for the signal."""
    writer = _Writer(circuit, name)
    lines = [f".subckt {name} {' '.join(terminals(circuit))}"]
    groups = {(number, False): f"Stage {number}: {title}" for number, title in stage_names.items()} or {(0, False): ""}
    for (stage, support), title in (groups | {(0, True): "Bias"}).items():
        parts = [part for part in circuit.parts if (part.stage, part.support) == (stage, support)]
        own = [writer.primitive(one) for part in parts for one in part.primitives()]
        own += [writer.amplifier(one) for one in circuit.amplifiers if (one.stage, one.support) == (stage, support)]
        lines += _headed(title, own)
    lines += _headed("Strays", [writer.primitive(one) for one in circuit.strays])
    lines += [*writer.others(), f".ends {name}"]
    for (model, differential), opamp in writer.opamps.items():
        lines += opamp_subcircuit(opamp, model, differential)
    return lines


def _headed(title: str, lines: list[str]) -> list[str]:
    return [f"* {comment(title)}", *lines] if title and lines else lines


class _Writer:
    def __init__(self, circuit: Circuit, name: str) -> None:
        self._circuit = circuit
        sensed = {source.sensed_source for source in circuit.controlled_sources}
        ends = [*circuit.source.port, *(node for output in circuit.outputs for node in output.port)]
        rails = [one for one in circuit.dc_sources if GROUND in one.nodes and one.ref not in sensed]
        self._links = [one for one in circuit.dc_sources if one not in rails]
        fixed = {node: GROUND for one in rails for node in one.nodes} | {GROUND: GROUND}
        # A node that is two terminals, as in a lone shunt branch, is joined to the second.
        self._joins = []
        for node, terminal in zip(ends, terminals(circuit)):
            if fixed.setdefault(node, terminal) != terminal:
                self._joins.append((fixed[node], terminal))
        self._node, self._element = _Names(fixed, [*terminals(circuit), "gnd"]), _Names({}, [])
        kinds = dict.fromkeys((one.model, len(one.outputs) == 2) for one in circuit.amplifiers)
        self.opamps: dict[tuple[OpAmp, bool], str] = {kind: f"{name}_opamp{i}" for i, kind in enumerate(kinds, 1)}

    def _line(self, name: str, letters: str, nodes: tuple[str, ...], *rest: str) -> str:
        return " ".join([self._element(name, letters), *map(self._node, nodes), *rest])

    def primitive(self, one: Primitive) -> str:
        return self._line(one.name, one.kind, one.nodes, number(one.value))

    def amplifier(self, one: Amplifier) -> str:
        letters = "X" if one.ref.upper().startswith("U") else "XU"
        return self._line(
            one.ref, letters, (one.plus, one.minus, *one.outputs), self.opamps[one.model, len(one.outputs) == 2]
        )

    def _controlled(self, one: ControlledSource) -> str:
        through = [self._element(one.sensed_source, "V")] if one.sensed_source else []
        return self._line(
            one.ref, source_letter(one), (*one.nodes, *(one.sensed_nodes or ())), *through, number(one.gain)
        )

    def others(self) -> list[str]:
        circuit = self._circuit
        lines = [self._line(one.ref, "V", one.nodes, "0") for one in self._links]
        lines += map(self._controlled, circuit.controlled_sources)
        for one in circuit.couplings:
            lines.append(
                self._line(one.ref, "K", (), *(self._element(coil, "L") for coil in one.coils), number(one.coefficient))
            )
        return lines + [f"{self._element(f'Vjoin_{second}')} {first} {second} 0" for first, second in self._joins]
