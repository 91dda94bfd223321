"""A stage of the filter, and the netlist that a cascade of stages makes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..circuit.catalogue import catalogue
from ..circuit.netlist import GROUND, Amplifier, Block, Netlist, Part
from ..spec.model import OpAmp, Spec
from ..target.sections import Section
from .topologies.ladder import ladder_nodes
from .topology import SECOND_ARM, Topology, mirrored


@dataclass(frozen=True)
class Stage:
    """Values are by role, and only for `topology.roles`: twins follow."""

    number: int  # from 1; an input buffer is 0
    topology: Topology
    section: Section
    gain: float  # K, at the section's own reference frequency
    opamp: OpAmp
    reason: str = ""  # why this topology
    source: float = 0.0  # Rs, where the formulas count it
    impedance: float = 1.0  # scales the range of values that the search prefers
    pinned: Mapping[str, float] = field(default_factory=dict)
    ideal: Mapping[str, float] = field(default_factory=dict)  # exact, for an ideal op-amp
    chosen: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # one part, or the halves of a pair

    @property
    def fully_pinned(self) -> bool:
        """Nothing is left to choose, so the stage is only reviewed."""
        return len(self.pinned) == len(self.topology.roles)

    def ref(self, role: str) -> str:
        """The designator of a role, such as R302 for R2."""
        return f"{role[0]}{100 * self.number + int(role[1:]):03d}"

    def amplifier_ref(self, index: int) -> str:
        second_arm = index and self.topology.differential
        return self.ref(f"U{1 + SECOND_ARM if second_arm else 1 + index}")

    def halves(self, role: str) -> tuple[float, ...]:
        """The parts in any role, twins included; before snapping, the ideal value."""
        leader = self.topology.leader(role)
        return self.chosen.get(leader) or (self.ideal[leader],)

    def symbols(self, ideal: bool = False) -> dict[str, float]:
        """Everything that the topology's formulas name but s, with the chosen or the ideal parts."""
        leader = self.topology.leader
        parts = {r: self.ideal[leader(r)] if ideal else sum(self.halves(r)) for r in self.topology.wiring}
        return {**self.section.figures, "K": self.gain, "Rs": self.source, **parts}


def inverts(stages: Sequence[Stage]) -> bool:
    return sum(stage.topology.inverts for stage in stages) % 2 == 1


def build_netlist(spec: Spec, stages: Sequence[Stage], frequency: float) -> Netlist:
    """`frequency` is where inductors have their stated Q, unless the spec says otherwise."""
    blocks = []
    for position, stage in enumerate(stages):
        before = f"o{stages[position - 1].number}" if position else "in"
        after = f"o{stage.number}" if position + 1 < len(stages) else "out"
        blocks += _Placement(spec, stage, before, after, frequency).blocks()
    return Netlist(tuple(blocks), spec.circuit.source, spec.circuit.load)


@dataclass(frozen=True)
class _Placement:
    """A stage between two named nodes of the whole circuit."""

    spec: Spec
    stage: Stage
    before: str
    after: str
    frequency: float

    def blocks(self) -> list[Block]:
        stage, topology = self.stage, self.stage.topology
        if not topology.branches:
            amplifiers = tuple(
                Amplifier(stage.amplifier_ref(index), nodes[0], nodes[1], nodes[2:], stage.opamp, stage.number)
                for index, nodes in enumerate(tuple(map(self._node, pins)) for pins in topology.amplifiers)
            )
            parts = self._parts(list(topology.wiring))
            return [Block(parts, amplifiers, self._port("in"), self._port("out"), stage.number)]
        blocks = []
        for branch, (before, after) in zip(topology.branches, ladder_nodes(topology.branches)):
            own = [role for group in branch.groups for role in group]
            roles = [role for role in topology.wiring if topology.leader(role) in own]
            blocks.append(Block(self._parts(roles), (), self._port(before), self._port(after), stage.number))
        return blocks

    def _node(self, local: str) -> str:
        if local == GROUND:
            return GROUND
        first_arm = local.removesuffix(mirrored(""))
        name = {"in": self.before, "out": self.after}.get(first_arm, f"{first_arm}_{self.stage.number}")
        return name + ("" if not self.stage.topology.differential else "p" if local == first_arm else "n")

    def _port(self, local: str) -> tuple[str, ...]:
        return tuple(map(self._node, (local, mirrored(local))[: 1 + self.stage.topology.differential]))

    def _parts(self, roles: list[str]) -> tuple[Part, ...]:
        return tuple(part for role in roles for part in self._place(role))

    def _place(self, role: str) -> list[Part]:
        stage, kind = self.stage, role[0]
        ref, halves, rules = stage.ref(role), stage.halves(role), self.spec.parts.rules(kind)
        leader = stage.topology.leader(role)
        start, end = map(self._node, stage.topology.wiring[role])
        spans = [(start, end)] * 2 if kind == "C" or len(halves) == 1 else [(start, f"j{ref}"), (f"j{ref}", end)]
        loss = math.tau * (rules.q_at or self.frequency) / rules.q if rules.q else 0.0
        parts = []
        for value, nodes, suffix in zip(halves, spans, "AB" if len(halves) == 2 else [""]):
            part = catalogue(kind, rules).part(ref + suffix, nodes, value, stage.number)
            series = "fixed" if leader in stage.pinned else part.series
            parts.append(replace(part, ideal=stage.ideal[leader] * value / sum(halves), series=series, loss=loss))
        return parts
