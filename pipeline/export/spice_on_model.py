"""The whole circuit on its supplies, with each op-amp that has a maker's model as that model."""

from collections.abc import Iterator

from ..analysis.operating_point import OperatingPoint
from ..circuit.circuit import Circuit
from ..circuit.elements import GROUND, Amplifier, ControlledSource, across
from ..parts.part import Primitive
from ..spec.model import Macromodel
from ..spec.opamps.dialects import renamed
from ..spec.opamps.pins import instance
from .spice_circuit import source_arms, source_letter
from .spice_opamp import number, opamp_subcircuit

_UNCHARGED = 1e-3  # V


def makers_model(amplifier: Amplifier) -> Macromodel | None:
    """A model has one output, so it cannot stand for a fully differential amplifier."""
    return amplifier.model.macromodel if len(amplifier.outputs) == 1 else None


class PoweredCircuit:
    """The signal is `Vsignal`, and the output is at node `result`.

    Node 0 lies midway between the rails, since many models find no operating point otherwise. The circuit's own ground
    is a node like any other. Nodes and elements are numbered, so that no name in a netlist can upset ngspice.
    """

    def __init__(self, circuit: Circuit, supply: tuple[float, float], rest: OperatingPoint) -> None:
        self.circuit, self.supply, self.rest = circuit, supply, rest
        self.centre = sum(supply) / 2
        self._numbers: dict[tuple[str, str], int] = {}

    def node(self, name: str) -> str:
        return self._named("n", name)

    def lines(self, waveform: str = "") -> list[str]:
        circuit, (low, high) = self.circuit, self.supply
        primitives = [one for part in circuit.parts for one in part.primitives()]
        primitives += [one for output in circuit.outputs for one in output.primitives()]
        return [
            "* The circuit on its op-amps' own models",
            f"Vupper upper 0 {number(high - self.centre)}",
            f"Vlower lower 0 {number(low - self.centre)}",
            f"Vground {self.node(GROUND)} 0 {number(-self.centre)}",
            f"Vsignal signal 0 dc 0 ac 1 {waveform}",
            *self._source(),
            *(line for one in (*primitives, *circuit.strays) for line in self._primitive(one)),
            *(self._element("V", one.ref, one.nodes, one.volts) for one in circuit.dc_sources),
            *map(self._controlled, circuit.controlled_sources),
            *self._couplings(),
            *self._amplifiers(),
            f"Eresult result 0 {' '.join(map(self.node, across(circuit.output.port)))} 1",
        ]

    def _named(self, letter: str, name: str) -> str:
        return f"{letter}{self._numbers.setdefault((letter, name), len(self._numbers) + 1)}"

    def _element(self, letter: str, name: str, nodes: tuple[str, ...], value: float) -> str:
        return " ".join([self._named(letter, name), *map(self.node, nodes), number(value)])

    def _primitive(self, one: Primitive) -> list[str]:
        """A capacitor's DC voltage stands in a source beside it, so that a run that starts from zero starts at rest."""
        start, end = one.nodes
        charge = (self.rest.voltage(start) - self.rest.voltage(end)).item() if one.kind == "C" else 0.0
        if abs(charge) < _UNCHARGED:
            return [self._element(one.kind, one.name, one.nodes, one.value)]
        joint = f"charge of {one.name}"
        return [
            self._element("C", one.name, (start, joint), one.value),
            self._element("V", joint, (joint, end), charge),
        ]

    def _source(self) -> Iterator[str]:
        source = self.circuit.source
        yield f"Vlevel level {self.node(GROUND)} {number(source.dc)}"
        for arm, (node, other, share) in enumerate(source_arms(source.port, source.floating)):
            low = self.node(other) if other else "level"
            driven = f"arm{arm}" if source.resistance else self.node(node)
            yield f"Earm{arm} {driven} {low} signal 0 {share:g}"
            if source.resistance:
                yield f"Rarm{arm} {driven} {self.node(node)} {number(source.resistance * abs(share))}"

    def _controlled(self, one: ControlledSource) -> str:
        letter = source_letter(one)
        sensed = [self._named("V", one.sensed_source)] if one.sensed_source else map(self.node, one.sensed_nodes or ())
        return " ".join([self._named(letter, one.ref), *map(self.node, one.nodes), *sensed, number(one.gain)])

    def _couplings(self) -> Iterator[str]:
        for one in self.circuit.couplings:
            coils = (self._named("L", coil) for coil in one.coils)
            yield " ".join([self._named("K", one.ref), *coils, number(one.coefficient)])

    def _amplifiers(self) -> Iterator[str]:
        amplifiers = self.circuit.amplifiers
        makers = dict.fromkeys(filter(None, map(makers_model, amplifiers)))
        suffixes = {maker: f"_{index}" if index else "" for index, maker in enumerate(makers)}
        yield from (renamed(maker.text, suffix) for maker, suffix in suffixes.items())
        for one in amplifiers:
            ref, pins = self._named("u", one.ref), [self.node(node) for node in (one.plus, one.minus, *one.outputs)]
            if maker := makers_model(one):
                nodes = dict(zip(("in+", "in-", "out"), pins)) | {"v+": "upper", "v-": "lower"}
                yield from instance(ref, maker.subcircuit + suffixes[maker], maker.pins, nodes)
            else:
                yield f"X{ref} {' '.join(pins)} linear_{ref}"
                yield from opamp_subcircuit(f"linear_{ref}", one.model, differential=len(one.outputs) == 2)
