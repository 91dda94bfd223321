"""The nodes that the spec names as the input and the output."""

import re
from collections.abc import Collection, Sequence

from ....errors import SpecError
from ....units import listed
from ...problems import quoted, refused, suggestion
from .deck import Deck, Definition
from .draft import Draft, some
from .elements import GROUND, CurrentSource, VoltageSource
from .rails import is_rail_name

Port = tuple[str, ...]


def spec_fault(key: str, message: str, remedy: str) -> SpecError:
    """A fault whose line is in the spec, under `circuit.netlist`."""
    return refused(message, remedy, key=f"circuit.netlist.{key}")


def named_subcircuit(deck: Deck, name: str, file: str) -> Definition:
    if found := deck.top.subcircuit(name):
        return found
    names = [each.name for each in deck.top.subcircuits.values()]
    remedy = suggestion(name, names, f"It has {some(names)}." if names else "Name nodes in its place.")
    raise spec_fault("subcircuit", f"{file} has no subcircuit {quoted(name)}.", remedy)


def named_port(key: str, names: Sequence[str], nodes: Collection[str], file: str) -> Port:
    port = tuple(_node(key, name, nodes, file) for name in names)
    if port[0] == GROUND or len(set(port)) < len(port):
        raise spec_fault(
            key, f"The {key} is ground, or one node twice.", "Name the node that carries the signal first."
        )
    return tuple(node for node in port if node != GROUND)


def _node(key: str, name: str, nodes: Collection[str], file: str) -> str:
    """KiCad's leading slash may be left out, and the name may be written as a probe: V(out)."""
    wanted = re.sub(r"^v\((.*)\)$", r"\1", name.strip().lower())
    if wanted in (GROUND, "gnd"):
        return GROUND
    by_lower = {node.lower(): node for node in nodes}
    if node := by_lower.get(wanted) or by_lower.get(f"/{wanted}"):
        return node
    others = [node for node in nodes if node != GROUND]
    remedy = suggestion(name, others, f"Its nodes are {some(others)}.")
    raise spec_fault(key, f"{file} has no node {quoted(name)}.", remedy)


def only_ac_source(draft: Draft, file: str) -> VoltageSource:
    voltages = draft.of(VoltageSource)
    sources = [source for source in voltages if source.ac]
    currents = [source for source in draft.of(CurrentSource) if source.ac]
    if len(sources) == 1 and not currents:
        return sources[0]
    if currents and not sources:
        message = f"The AC source of {file}, {currents[0].ref}, gives a current, and a review measures voltage gain."
        raise spec_fault("input", message, "Make it a voltage source with a series resistor, or name the `input`.")
    refs = [source.ref for source in (*sources, *currents)]
    count = f"{len(refs)} AC sources, {some(refs)}" if refs else "no AC source"
    nodes = [node for source in sources or voltages if source.is_signal for node in source.nodes if node != GROUND]
    remedy = f"Name it with `input`, such as {listed(nodes[:3], 'or')}." if nodes else "Name its node with `input`."
    raise spec_fault("input", f"The input is not plain, since {file} has {count}.", remedy)


def signal_pins(pins: Sequence[str]) -> list[str]:
    return [pin for pin in pins if pin != GROUND and not is_supply_pin(pin)]


def pins_as_ports(pins: Sequence[str]) -> tuple[Port, Port]:
    """By their names, or else by their order. Supply and ground pins are neither."""
    signals = signal_pins(pins)
    inputs = [pin for pin in signals if re.match(r"(?i)v?in", pin)]
    outputs = [pin for pin in signals if re.match(r"(?i)v?out", pin)]
    if len(signals) == 2:
        output_is_first = signals[:1] == outputs or signals[1:] == inputs
        first, second = reversed(signals) if output_is_first else signals
        return (first,), (second,)
    if _is_port(inputs) and _is_port(outputs) and len(signals) == len(inputs) + len(outputs):
        return tuple(inputs), tuple(outputs)
    return (tuple(inputs) if len(inputs) == 1 else ()), ()


def _is_port(pins: Sequence[str]) -> bool:
    return len(pins) == 1 or (len(pins) == 2 and is_pair(*pins))


def is_pair(first: str, second: str) -> bool:
    """By their names: inp and inn, or OUT+ and OUT-."""
    return first[:-1].lower() == second[:-1].lower() and first[-1] in "pP+" and second[-1] in "nNmM-"


def is_supply_pin(pin: str) -> bool:
    return is_rail_name(pin) or bool(re.fullmatch(r"(?i)v[+-]|[+-]v|v[pn]|ground|grnd|com|ref|vref|vmid", pin))
