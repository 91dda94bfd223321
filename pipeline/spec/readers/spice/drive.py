"""The file's sources: one makes way for the review's own, and the rest are switched off."""

from dataclasses import dataclass, replace

from ....units import engineering
from ...model.netlist import NetlistControlledSource, NetlistElement, NetlistPart
from .connections import Groups
from .draft import Draft
from .elements import GROUND, CurrentSource, VoltageSource
from .lines import fault
from .ports import Port
from .rails import steady_levels


@dataclass(frozen=True)
class Drive:
    """Where the signal goes in, and what the file says of its source."""

    port: Port
    floating: bool = False
    resistance: float = 0.0
    dc: float | None = None


def take_input(draft: Draft, port: Port) -> Drive:
    """Removes whatever source drives `port` in the file."""
    if len(port) == 2:
        return _take_pair(draft, port)
    generator = _generator(draft, port[0])
    if generator is None:
        _drop_source_behind(draft, port[0])
        return Drive(port)
    return take_generator(draft, generator, port[0])


def take_generator(draft: Draft, generator: VoltageSource, live: str | None = None) -> Drive:
    _remove(draft, [generator])
    others = draft.of(VoltageSource)
    levels = steady_levels(source for source in others if not source.series_resistance)
    (high, low), volts = generator.nodes, generator.volts
    tied = Groups(source.nodes for source in others)
    if high in levels or (live and tied.together(live, low) and low not in levels):
        high, low, volts = low, high, -volts
    if high in levels or high == low:
        raise fault(generator.place, f"{generator.ref}, the input, is short-circuited.", "Check its nodes.")
    if low in levels:
        return Drive((high,), resistance=generator.series_resistance, dc=levels[low] + volts)
    return Drive((high, low), floating=True, resistance=generator.series_resistance)


def _generator(draft: Draft, node: str) -> VoltageSource | None:
    """The source on `node`, or behind others in series with it, such as one that senses its current."""
    sources = [source for source in draft.of(VoltageSource) if not source.link]
    tied = Groups(source.nodes for source in draft.of(VoltageSource) if GROUND not in source.nodes)
    near = [source for source in sources if any(tied.together(node, end) for end in source.nodes if end != GROUND)]
    if not any(source.is_signal or GROUND in source.nodes for source in near):
        return None
    return max(near, key=lambda source: (source.ac, source.waveform, node in source.nodes), default=None)


def _take_pair(draft: Draft, port: Port) -> Drive:
    across = next((source for source in draft.of(VoltageSource) if set(source.nodes) == set(port)), None)
    if across:
        _remove(draft, [across])
        return Drive(port, floating=True, resistance=across.series_resistance)
    levels = steady_levels(draft.of(VoltageSource))
    sources = [source for source in draft.of(VoltageSource) if not source.link and set(source.nodes) & set(port)]
    halves = [source for source in sources if source.is_signal or GROUND in source.nodes]
    _remove(draft, halves)
    for node in port:
        _drop_source_behind(draft, node)
    return Drive(port, resistance=sum(source.series_resistance for source in halves), dc=levels.get(port[0]))


def _remove(draft: Draft, generators: list[VoltageSource]) -> None:
    for source in draft.of(NetlistControlledSource):
        if source.sensed_source in [generator.ref for generator in generators]:
            message = f"{source.ref} senses the current of {source.sensed_source}, which is the input."
            raise fault(source.place, message, "Put a source of 0 V in series with the input, and sense that.")
    draft.leave_out(generators, "The input. Gain is measured from its open-circuit voltage.")


def _drop_source_behind(draft: Draft, node: str) -> None:
    """Switched off, a source behind its resistor would stay as a load on the input."""
    on_nodes = draft.on_nodes()
    for source in draft.of(VoltageSource):
        if not source.is_signal or GROUND not in source.nodes or source.nodes[0] == source.nodes[1]:
            continue
        live = next(end for end in source.nodes if end != GROUND)
        others = [each for each in on_nodes[live] if each is not source]
        if len(others) == 1 and isinstance(part := others[0], NetlistPart) and part.kind == "R" and node in part.nodes:
            why = (
                f"Left out: they come before the input, {node}, so gain is measured from there. "
                f"To drive it through {engineering(part.value, 'Ω')}, name {live} as the input."
            )
            draft.leave_out([source, part], why, doubtful=True)
            return


def switch_off(draft: Draft) -> None:
    """What is left of a voltage source is its DC level and its resistance, and of a current source nothing."""
    draft.remark([source for source in draft.of(VoltageSource) if source.is_signal], "Not the input, so switched off.")
    draft.leave_out(
        draft.of(CurrentSource), "A current source is an open circuit to the signal. Its DC is left out too."
    )
    draft.rewrite(_with_own_resistor)


def _with_own_resistor(source: NetlistElement) -> list[NetlistElement]:
    if not isinstance(source, VoltageSource) or not source.series_resistance:
        return [source]
    (high, low), name = source.nodes, f"{source.ref}.Rser"
    if low != GROUND and high == GROUND:  # the source stays on ground, where it is known for a supply
        source, high, low = replace(source, volts=-source.volts), low, high
    resistor = NetlistPart(name, (high, name), source.place, "R", source.series_resistance, in_model=True)
    return [replace(source, nodes=(name, low), series_resistance=0.0), resistor]
