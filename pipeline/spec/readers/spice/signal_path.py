"""Which of a file's elements the signal meets. The others are left out."""

from ...model.netlist import (
    NetlistControlledSource,
    NetlistCoupling,
    NetlistDcSource,
    NetlistElement,
    NetlistOpAmp,
    NetlistPart,
)
from .connections import Groups, both_ways, reached
from .draft import Draft
from .drive import Drive
from .elements import GROUND, Connector, touched
from .ports import Port
from .rails import signal_grounds


class Circuits:
    """The separate circuits in a file. They may share ground and the supplies, and whatever else is in `shared`."""

    def __init__(self, draft: Draft, shared: Port = ()) -> None:
        self.grounds = signal_grounds(draft) | set(shared)
        self._by_ref = {element.ref: element for element in draft.elements}
        self._groups = Groups(
            self.live_nodes(element) for element in draft.elements if not isinstance(element, Connector)
        )

    def live_nodes(self, element: NetlistElement) -> list[str]:
        """With those of the coils or the source that it refers to."""
        others: tuple[str, ...] = ()
        if isinstance(element, NetlistCoupling):
            others = element.coils
        elif isinstance(element, NetlistControlledSource) and element.sensed_source:
            others = (element.sensed_source,)
        nodes = [
            *touched(element),
            *(node for ref in others if ref in self._by_ref for node in self._by_ref[ref].nodes),
        ]
        return [node for node in nodes if node not in self.grounds]

    def of_nodes(self, nodes: Port) -> set[str]:
        return {self._groups.leader(node) for node in nodes if node not in self.grounds}

    def of(self, element: NetlistElement) -> str | None:
        """None for what lies between grounds."""
        return next((self._groups.leader(node) for node in self.live_nodes(element)), None)


def keep_reviewed_circuit(draft: Draft, ports: Port) -> None:
    draft.leave_out(draft.of(Connector), "Passed over: a connector, a test point or the like.")
    circuits = Circuits(draft)
    wanted = circuits.of_nodes(ports)
    elements = [
        element for element in draft.elements if not isinstance(element, NetlistDcSource) or circuits.of(element)
    ]
    between_rails = [element for element in elements if circuits.of(element) is None]
    draft.leave_out(between_rails, "Left out: only between supplies and ground, where there is no signal.")
    others = [element for element in elements if circuits.of(element) not in (None, *wanted)]
    draft.leave_out(others, "Left out: not connected to the input or the output, except by ground and supplies.")
    shorted = [part for part in draft.of(NetlistPart) if part.nodes[0] == part.nodes[1]]
    draft.leave_out(shorted, "Left out: both ends are on one node.", doubtful=True)


def drop_other_branches(draft: Draft, drive: Drive, output: Port) -> None:
    """Circuits that share only an ideal source cannot affect one another."""
    circuits = Circuits(draft, shared=drive.port)
    wanted = circuits.of_nodes(output)
    if wanted and not drive.floating:
        others = [element for element in draft.elements if circuits.of(element) not in (None, *wanted)]
        why = "Left out: another branch on the input. A source of 0 Ω hides it from the output, but must drive it."
        draft.leave_out(others, why)


def drop_idle_couplings(draft: Draft) -> None:
    refs = {part.ref for part in draft.of(NetlistPart)}
    idle = [coupling for coupling in draft.of(NetlistCoupling) if not refs.issuperset(coupling.coils)]
    draft.leave_out(idle, "Left out with its coil.")


def drop_idle_sources(draft: Draft, ports: Port) -> None:
    """Those that only served what was left out."""
    on_nodes, grounds = draft.on_nodes(), signal_grounds(draft) - {GROUND, *ports}
    idle = {id(found[0]) for node, found in on_nodes.items() if len(found) == 1 and node in grounds}
    draft.elements = [element for element in draft.elements if id(element) not in idle]


def signal_nodes(draft: Draft, port: Port) -> list[str]:
    """Where the signal gets to, the nearest first. It passes an amplifier one way, and does not move its output."""
    grounds = signal_grounds(draft)
    by_ref = {element.ref: element for element in draft.elements}
    forward: list[tuple[str, str]] = []
    driven: set[str] = set()
    pairs = [element.nodes for element in draft.elements if isinstance(element, NetlistPart | NetlistDcSource)]
    for opamp in draft.of(NetlistOpAmp):
        forward += [(start, end) for start in opamp.nodes[:2] for end in opamp.outputs]
        driven.update(opamp.outputs)
    for source in draft.of(NetlistControlledSource):
        sensed = by_ref[source.sensed_source].nodes if source.sensed_source in by_ref else source.sensed_nodes
        forward += [(start, end) for start in sensed for end in source.nodes]
        if source.gives == "voltage":
            pairs.append(source.nodes)
    for coupling in draft.of(NetlistCoupling):
        first, second = (by_ref[ref].nodes for ref in coupling.coils)
        pairs += [(start, end) for start in first for end in second]
    steps = forward + [step for step in both_ways(pairs) if step[1] not in driven]
    return reached(port, [step for step in steps if step[1] not in grounds])


def support_refs(draft: Draft, live: set[str]) -> tuple[str, ...]:
    """What only sets a bias, such as a mid-supply divider and its buffer."""
    return tuple(each.ref for each in (*draft.of(NetlistPart), *draft.of(NetlistOpAmp)) if live.isdisjoint(each.nodes))
