"""A stage's share of the circuit, by its roles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...circuit.circuit import Circuit
from ...circuit.elements import Port
from ...parts.part import Part
from ...synthesis.stage import Stage
from ...synthesis.topology import mirrored
from ..packages import Package, Unit
from .canvas import in_series


@dataclass(frozen=True)
class BuiltStage:
    stage: Stage
    circuit: Circuit
    packages: Sequence[Package]
    names: Mapping[str, str]  # of the nets

    @cached_property
    def halves(self) -> dict[str, list[Part]]:
        """The one or two parts in each role."""
        parts = [part for part in self.circuit.parts if part.stage == self.stage.number]
        return {
            role: [one for one in parts if one.place == self.stage.ref(role)] for role in self.stage.topology.wiring
        }

    @cached_property
    def units(self) -> list[tuple[Package, Unit]]:
        """Where each of the topology's amplifiers is."""
        by_ref = {unit.amplifier.ref: (one, unit) for one in self.packages for unit in one.units if unit.amplifier}
        return [by_ref[self.stage.amplifier_ref(index)] for index in range(len(self.stage.topology.amplifiers))]

    def ends(self, role: str) -> tuple[str, str]:
        """The nets that a role lies between."""
        return self.halves[role][0].nodes[0], self.halves[role][-1].nodes[1]

    def in_series(self, role: str) -> bool:
        return in_series(self.halves[role])

    def port(self, node: str) -> Port:
        """The net of one of the topology's nodes, in each arm."""
        return tuple(self._nets[one] for one in (node, mirrored(node))[: 1 + self.stage.topology.differential])

    @cached_property
    def _nets(self) -> dict[str, str]:
        topology = self.stage.topology
        nets: dict[str, str] = {}
        for role, nodes in topology.wiring.items():
            nets |= dict(zip(nodes, self.ends(role)))
        for pins, (_, unit) in zip(topology.amplifiers, self.units):
            if amplifier := unit.amplifier:
                nets |= dict(zip(pins, (amplifier.plus, amplifier.minus, *amplifier.outputs)))
        return nets
