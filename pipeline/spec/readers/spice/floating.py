"""Nodes with nothing to set their voltage: a loose end, or an island with no path to ground."""

import re
from collections import defaultdict

from ....errors import SpecError
from ...model.netlist import (
    NetlistControlledSource,
    NetlistCoupling,
    NetlistDcSource,
    NetlistElement,
    NetlistOpAmp,
    NetlistPart,
    Remark,
)
from ...problems import closest, quoted
from .connections import Groups
from .draft import Draft
from .drive import Drive
from .elements import GROUND, VoltageSource
from .lines import fault
from .ports import Port
from .rails import is_rail_name
from .signal_path import Circuits

_TERMINAL = re.compile(r"(?i)/.*|\w*?(in|out)(put)?[\w+-]{0,3}|(tp|probe|mon)\w*|net-_(j|p|tp)\d.*")
_UNLABELLED = re.compile(r"(?i)\$?n_?\d{3,}|net-.*")  # a drawing's own name for a wire, so no typing slip


def _floating(node: str, element: NetlistElement, why: str, others: list[str]) -> SpecError:
    match = closest(node, (other for other in others if other != node))
    remedy = f"Did you mean {match!r}? If not, connect it" if match else "Connect it"
    return fault(element.place, f"The node {quoted(node)} is floating: {why}.", f"{remedy}, or remove {element.ref}.")


def check_loose_ends(draft: Draft, ports: Port) -> None:
    """A node with one connection is usually a slip. One that is named like a terminal is an unused one."""
    circuits, on_nodes = Circuits(draft), draft.on_nodes()
    reviewed = circuits.of_nodes(ports)
    coupled = {coil for coupling in draft.of(NetlistCoupling) for coil in coupling.coils}
    open_ended = []
    for node, (part, *more) in on_nodes.items():
        if more or node in ports or node == GROUND or not isinstance(part, NetlistPart) or part.ref in coupled:
            continue
        in_review = circuits.of(part) in reviewed
        if not part.in_model and not _may_be_meant(node, part, in_review):
            raise _floating(node, part, f"only {part.ref} is on it", list(on_nodes))
        if in_review:
            open_ended.append(part)
    _check_islands(draft, circuits, reviewed)
    draft.remark(open_ended, "One end is connected to nothing, so it has no effect.", doubtful=True)


def _may_be_meant(node: str, part: NetlistPart, in_review: bool) -> bool:
    is_unlabelled = bool(_UNLABELLED.fullmatch(node))
    if GROUND in part.nodes:  # decoupling, say, for a chip that is not in the netlist
        return is_rail_name(node) or node.startswith("/") or is_unlabelled
    return not in_review or bool(_TERMINAL.fullmatch(node)) or (part.kind != "C" and is_unlabelled)


def _check_islands(draft: Draft, circuits: Circuits, reviewed: set[str]) -> None:
    members = defaultdict(list)
    for element in draft.elements:
        members[circuits.of(element)].append(element)
    for circuit, elements in members.items():
        is_adrift = all(isinstance(each, NetlistPart) and circuits.grounds.isdisjoint(each.nodes) for each in elements)
        if is_adrift and circuit not in reviewed:
            raise _floating(elements[0].nodes[0], elements[0], "nothing joins it to the rest of the circuit", [])


def conductors(draft: Draft) -> list[NetlistElement]:
    """What ties the voltages of its two nodes together. A G that senses its own nodes is a resistor."""
    sources = draft.of(NetlistControlledSource)
    ties = [each for each in sources if each.gives == "voltage" or _senses_itself(each)]
    return [*draft.of(NetlistPart), *draft.of(NetlistDcSource), *ties]


def _senses_itself(source: NetlistControlledSource) -> bool:
    return any(node in source.sensed_nodes for node in source.nodes if node != GROUND)


def grounding(draft: Draft, drive: Drive) -> list[Port]:
    outputs = [(node, GROUND) for opamp in draft.of(NetlistOpAmp) for node in opamp.outputs]
    return [*outputs, drive.port if drive.floating else (*drive.port, GROUND)]


def ground_islands(draft: Draft, drive: Drive, output: Port, loaded: bool) -> None:
    """An isolated winding is tied to ground, where that changes nothing. Any other island is refused."""
    across_output = (*output, GROUND)[:2]
    groups = Groups([*(each.nodes for each in conductors(draft)), *grounding(draft, drive)])
    if loaded:
        groups.join(across_output)
    watched = [across_output, *(opamp.nodes[:2] for opamp in draft.of(NetlistOpAmp))]
    watched += [pair for each in draft.of(NetlistControlledSource) for pair in (each.nodes, each.sensed_nodes) if pair]
    straddled = {groups.leader(node) for pair in watched if not groups.together(*pair) for node in pair}
    straddled |= {groups.leader(node) for opamp in draft.of(NetlistOpAmp) for node in opamp.nodes[:2]}
    on_nodes = draft.on_nodes()
    supply_pins = {node for opamp in draft.of(NetlistOpAmp) for node in opamp.supply_nodes}
    for node in [each for each in (*reversed(drive.port), *on_nodes) if each in on_nodes and each not in supply_pins]:
        if groups.together(node, GROUND):
            continue
        element = on_nodes[node][0]
        if groups.leader(node) in straddled:
            raise _floating(node, element, "no part leads from it to ground or to a source", list(on_nodes))
        groups.join((GROUND, node))
        draft.elements.append(VoltageSource(f"V({node})", (node, GROUND), element.place, 0.0, link=True))
        draft.remarks.append(Remark(f"Net {node}", "Isolated, so tied to ground. That changes no gain.", element.place))
