"""Supplies: the nodes that they hold, the rails that a file leaves without one, and what the op-amps run on."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ....units import engineering
from ...model.netlist import NetlistControlledSource, NetlistDcSource, NetlistOpAmp, NetlistPart, Remark
from .connections import both_ways, reached
from .draft import Draft
from .elements import GROUND, VoltageSource

_RAIL = re.compile(r"(?i)[+-]?[ad]?v(cc|dd|ee|ss|bat)[ad+-]?\d?")
_GROUND = re.compile(r"(?i)[ads]?gnd([ads]|ref|pwr)?|earth")
_VOLTS = re.compile(r"(?i)([+-]?)(\d{1,3})(?:v(\d{1,2})|(?:\.(\d+))?v)[ad]?")  # +12V, -5VA, 3V3
_SIGNED = re.compile(r"([+-])(\d{1,2})|(\d{1,2})([+-])")  # +15, 15-
_MOST_RAILS = 32


def _label(node: str) -> str:
    return node.rsplit("/", 1)[-1]


def volts_by_name(node: str) -> float | None:
    if match := _VOLTS.fullmatch(_label(node)):
        sign, whole, after_the_v, after_the_point = match.groups("")
        return float(f"{sign}{whole}.{after_the_v}{after_the_point}")
    if match := _SIGNED.fullmatch(_label(node)):
        return float(f"{match[1] or match[4]}{match[2] or match[3]}")
    return None


def is_rail_name(node: str) -> bool:
    return bool(_RAIL.fullmatch(_label(node))) or _is_ground_name(node) or volts_by_name(node) is not None


def _is_ground_name(node: str) -> bool:
    return bool(_GROUND.fullmatch(_label(node)))


def steady_levels(sources: Iterable[NetlistDcSource]) -> dict[str, float]:
    """The volts of ground, and of each node that these sources tie to it."""
    rises = defaultdict(list)
    for source in sources:
        high, low = source.nodes
        rises[low].append((high, source.volts))
        rises[high].append((low, -source.volts))
    levels, queue = {GROUND: 0.0}, [GROUND]
    for node in queue:
        for other, rise in rises[node]:
            if other not in levels:
                levels[other] = levels[node] + rise
                queue.append(other)
    return levels


def signal_grounds(draft: Draft) -> set[str]:
    """The nodes that the signal cannot move. A source whose current is sensed is part of the circuit."""
    sensed = {source.sensed_source for source in draft.of(NetlistControlledSource)}
    return set(steady_levels(source for source in draft.of(NetlistDcSource) if source.ref not in sensed))


def _fed_levels(draft: Draft, ports: tuple[str, ...]) -> dict[str, float]:
    """With each supply's level passed on through resistors and coils, as through a rail's own filter."""
    levels = steady_levels(draft.of(NetlistDcSource))
    wires = [part.nodes for part in draft.of(NetlistPart) if part.kind != "C"]
    steps = [step for step in both_ways(wires) if step[1] not in levels and step[1] not in ports]
    distances: dict[str, int] = {}
    fed = {}
    for rail in [node for node in dict.fromkeys(start for start, _ in steps) if levels.get(node)][:_MOST_RAILS]:
        for distance, node in enumerate(reached([rail], steps)):
            if distance < distances.get(node, distance + 1):
                distances[node], fed[node] = distance, levels[rail]
    return fed | levels


def hold_rails(draft: Draft, ports: tuple[str, ...], stated: tuple[float, float] | None) -> set[str]:
    """Gives a supply to each rail that has none, as behind a power connector. Returns those of unknown volts."""
    opamps, on_nodes = draft.of(NetlistOpAmp), draft.on_nodes()
    pins = {node: side for opamp in opamps for node, side in zip(opamp.supply_nodes, (1, 0))}
    driven = {node for opamp in opamps for node in opamp.outputs}
    driven |= {source.nodes[0] for source in draft.of(NetlistControlledSource)}
    # In a passive file such a name may be in the signal's path, as in a supply's filter.
    named = [node for node in on_nodes if is_rail_name(node) and (opamps or _is_ground_name(node))]
    # A ground that a part joins to node 0 is drawn with its impedance on purpose.
    beside_ground = {node for part in draft.of(NetlistPart) if GROUND in part.nodes for node in part.nodes}
    named = [node for node in named if not (_is_ground_name(node) and node in beside_ground)]
    unknown, fed = set(), _fed_levels(draft, ports)
    for node in list(dict.fromkeys([*pins, *named]))[:_MOST_RAILS]:
        if node in fed or node in driven or node in ports:
            continue
        volts = stated[pins[node]] if stated and node in pins else volts_by_name(node)
        place = on_nodes[node][0].place
        draft.elements.append(VoltageSource(f"V({node})", (node, GROUND), place, volts or 0.0))
        level = f" of {engineering(volts, 'V')}" if volts else ""
        what = "ground" if _is_ground_name(node) else f"a supply{level}"
        draft.remarks.append(Remark(f"Net {node}", f"No source holds it, so it is taken for {what}.", place))
        if volts is None and not _is_ground_name(node):
            unknown.add(node)
    return unknown


def opamp_supply(draft: Draft, opamps: list[NetlistOpAmp], levels: dict[str, float]) -> tuple[float, float] | None:
    """The lower and upper rail: the closest together, if the op-amps differ."""
    powered = [opamp for opamp in opamps if opamp.supply_nodes and all(node in levels for node in opamp.supply_nodes)]
    rails = {opamp.ref: (levels[opamp.supply_nodes[1]], levels[opamp.supply_nodes[0]]) for opamp in powered}
    if swapped := [opamp for opamp in powered if rails[opamp.ref][0] > rails[opamp.ref][1]]:
        text = "Its V+ pin is below its V− pin. Check the supplies and the order of the pins."
        draft.remark(swapped, text, doubtful=True)
    spans = {(min(ends), max(ends)) for ends in rails.values() if ends[0] != ends[1]}
    if len(spans) > 1:
        draft.remark(powered, "They are on different supplies. Levels are judged on the smallest.")
    return min(sorted(spans), key=lambda span: span[1] - span[0], default=None)


def rail_levels(draft: Draft, ports: tuple[str, ...], unknown: set[str]) -> dict[str, float]:
    return {node: volts for node, volts in _fed_levels(draft, ports).items() if node not in unknown}
