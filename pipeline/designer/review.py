"""The circuit of a spec that names a netlist."""

from dataclasses import replace

from ..circuit.circuit import Circuit
from ..circuit.elements import (
    Amplifier,
    ControlledSource,
    Coupling,
    DcSource,
    Load,
    Output,
    Source,
    strays_to_ground,
)
from ..parts.catalogue import catalogue
from ..parts.part import Part, Strays
from ..parts.strays import strays_for, strays_of
from ..spec.model import Spec
from ..spec.model.netlist import Netlist, NetlistControlledSource, NetlistPart


def reviewed_circuit(spec: Spec, frequency: float | None = None) -> Circuit:
    """`frequency` is where parts have the Q that the spec states with no `q_at`. Until it is known, they have none."""
    settings, netlist = spec.circuit, spec.circuit.netlist
    assert netlist is not None
    load = Load(settings.load, settings.load_capacitance, settings.load_inductance)
    on_the_board = (node for part in netlist.parts if not part.in_model for node in part.nodes)
    return Circuit(
        Source(
            netlist.input, settings.source, settings.source_tolerance, _input_dc(spec, netlist), netlist.floating_input
        ),
        (Output(netlist.output, load),),
        parts=tuple(_part(part, spec, part.ref in netlist.support, frequency) for part in netlist.parts),
        amplifiers=tuple(
            Amplifier(
                each.ref, each.nodes[0], each.nodes[1], each.outputs, each.model, support=each.ref in netlist.support
            )
            for each in netlist.opamps
        ),
        controlled_sources=tuple(map(_controlled_source, netlist.controlled_sources)),
        dc_sources=tuple(DcSource(each.ref, _pair(each.nodes), each.volts) for each in netlist.dc_sources),
        couplings=tuple(Coupling(each.ref, each.coils, each.coefficient) for each in netlist.couplings),
        strays=strays_to_ground(on_the_board, settings.node_capacitance),
    )


def _pair(nodes: tuple[str, ...]) -> tuple[str, str]:
    return nodes[0], nodes[1]


def _input_dc(spec: Spec, netlist: Netlist) -> float:
    settings = spec.circuit
    usual = sum(settings.supply) / 2 if settings.supply and settings.single_supply else 0.0
    return next(level for level in (settings.input_dc, netlist.input_dc, usual) if level is not None)


def _controlled_source(source: NetlistControlledSource) -> ControlledSource:
    sensed = _pair(source.sensed_nodes) if source.sensed_nodes else None
    return ControlledSource(source.ref, _pair(source.nodes), source.gives, source.gain, sensed, source.sensed_source)


def _part(written: NetlistPart, spec: Spec, support: bool, frequency: float | None) -> Part:
    ref, kind, nodes, value = written.ref, written.kind, _pair(written.nodes), written.value
    if written.in_model:
        return Part(
            ref, kind, nodes, value, ideal=value, tolerance=0.0, strays=_strays(written, Strays()), support=True
        )
    rules, exceptions = spec.parts.rules(kind), spec.parts.tolerances
    part = catalogue(kind, rules).part(ref, nodes, value, stage=0)
    tolerance = next((exceptions[name] for name in written.designators if name in exceptions), part.tolerance)
    if frequency:
        by_kind = strays_of(part, rules, frequency)
    else:
        by_kind = strays_for(kind, value, rules if rules.q_at else replace(rules, q=None), 0.0)
    return replace(part, tolerance=tolerance, series="fixed", strays=_strays(written, by_kind), support=support)


def _strays(written: NetlistPart, by_kind: Strays) -> Strays:
    """A stray on a part's own line takes the place of the spec's."""
    return replace(
        by_kind,
        loss=0.0 if written.series_resistance else by_kind.loss,
        series_resistance=written.series_resistance or by_kind.series_resistance,
        series_inductance=written.series_inductance or by_kind.series_inductance,
        parallel_capacitance=written.parallel_capacitance or by_kind.parallel_capacitance,
        parallel_resistance=written.parallel_resistance or by_kind.parallel_resistance,
    )
