"""`circuit.netlist`: a circuit to review."""

from dataclasses import replace
from typing import Any

from .model import CircuitSettings, Netlist, Parts
from .problems import Problems, suggestion
from .reading import Reading
from .schema import Section


def with_netlist(circuit: CircuitSettings, keys: Section, circuit_keys: Section, reading: Reading) -> CircuitSettings:
    """`circuit` with the netlist that `keys` names. `circuit_keys` is all of `circuit` as it is written.

    The file's source, load and supply fill in what the spec leaves out.
    """
    from .readers.spice.netlist import Request, read_netlist
    from .readers.spice.terminations import Stated

    ports = [_port(keys.get(key)) for key in ("input", "output")]
    if not keys.get("file") or None in keys.values() or None in (*ports[0], *ports[1]):
        return circuit  # the schema has said what is wrong
    stated = Stated(
        source=circuit.source if _has_resistance(circuit_keys.get("source")) else None,
        load=circuit.load if _has_resistance(circuit_keys.get("load")) else None,
        parts=reading.toleranced,
    )
    opamp = circuit.opamp if "opamp" in circuit_keys else None
    request = Request(keys["file"], ports[0], ports[1], keys.get("subcircuit"), opamp, circuit.supply, stated)
    with reading.problems.at("circuit.netlist.file"):
        found = read_netlist(reading.path("circuit.netlist.file", keys["file"]), reading.files, request)
        return replace(
            circuit,
            netlist=found.netlist,
            differential=len(found.netlist.input) == 2,
            source=found.source if stated.source is None else stated.source,
            load=found.load if stated.load is None else stated.load,
            supply=circuit.supply or found.supply,
        )
    return circuit


def _port(value: Any) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value or ())


def _has_resistance(termination: Any) -> bool:
    return "resistance" in termination if isinstance(termination, dict) else termination is not None


def check_designators(parts: Parts, netlist: Netlist, problems: Problems) -> None:
    """A tolerance for a part that is not there would be lost without a word."""
    known = {name for element in (*netlist.parts, *netlist.left_out) for name in element.designators}
    for designator in parts.tolerances:
        if designator not in known:
            refs = [part.ref for part in netlist.parts]
            remedy = suggestion(designator, refs, "Name one of its parts; in a subcircuit, as X1.R2.")
            problems.add(f"parts.tolerances.{designator}", f"{netlist.name} has no part {designator}.", remedy)
