"""A `Stage` as the plain data of a lock file, and back."""

from dataclasses import replace
from decimal import Decimal

from ..spec import Spec, opamp_library
from ..spec.model import OpAmp
from ..synthesis.pins import with_pins
from ..synthesis.stage import Stage
from ..synthesis.topologies import TOPOLOGIES, adapted
from ..synthesis.topologies.interface import is_interface
from ..synthesis.topologies.ladder import ladder
from ..synthesis.topology import Branch, Topology
from ..target.sections import Section
from ..units import PART_UNITS, PREFIXES
from .file import Lock
from .records import Data, arguments, record_data, restored, without_blanks

_POWERS = {prefix: power for power, prefix in PREFIXES.items()}
# The fields of a stage that have a form of their own in a lock, or that come from the spec.
_KEPT_OTHERWISE = ("topology", "section", "opamp", "source", "pinned", "ideal", "chosen")


def stage_data(stage: Stage, names_opamp: bool) -> Data:
    """`names_opamp` is for an op-amp that the spec leaves to be chosen."""
    parts = {
        stage.ref(role): {
            "value": " + ".join(_written(half, PART_UNITS[role[0]]) for half in stage.halves(role)),
            "ideal": float(stage.ideal[role]),
        }
        for role in stage.topology.roles
    }
    return without_blanks(
        {
            "number": stage.number,
            "topology": stage.topology.key,
            "opamp": stage.opamp.name if names_opamp and not stage.opamp.ideal else None,
            "parts": parts,
            "branches": [record_data(branch) for branch in stage.topology.branches],
            **record_data(stage.section),
            "absorbs_source": bool(stage.source) or None,
            **record_data(stage, _KEPT_OTHERWISE),
            "reason": stage.reason,
        }
    )


def _written(value: float, unit: str) -> str:
    """With an SI prefix, and every digit that it takes to read back the same number."""
    exact = Decimal(repr(float(value)))
    prefix = next((prefix for prefix, power in reversed(_POWERS.items()) if exact.adjusted() >= power), "f")
    return f"{exact.scaleb(-_POWERS[prefix]).normalize():f} {prefix}{unit}"


def _value(text: str) -> float:
    number, unit = text.split()
    return float(f"{number}e{_POWERS[unit[:-1]]}")


def _topology(spec: Spec, lock: Lock, index: int) -> Topology:
    data, differential = lock.data["stages"][index], spec.circuit.differential
    if "branches" in data:
        return ladder([restored(Branch, branch) for branch in data["branches"]], differential)
    if data["topology"] not in TOPOLOGIES:
        raise lock.unknown(f"stages[{index}].topology", f"topology {data['topology']!r}")
    return adapted(TOPOLOGIES[data["topology"]], differential, data.get("absorbs_source", False), data.get("load", ()))


def _opamp(spec: Spec, lock: Lock, index: int) -> OpAmp:
    """The spec's own, or else the library part that was chosen."""
    data = lock.data["stages"][index]
    overrides = {number: override.opamp for number, override in enumerate(spec.circuit.stages, 1)}
    if own := overrides.get(data["number"]):
        return own
    if "opamp" not in data:
        return spec.circuit.opamp
    if data["opamp"] not in opamp_library():
        raise lock.unknown(f"stages[{index}].opamp", f"op-amp {data['opamp']!r}")
    return opamp_library()[data["opamp"]]


def stage_from(spec: Spec, lock: Lock, index: int) -> Stage:
    """Pins come from the spec."""
    data, circuit, topology = lock.data["stages"][index], spec.circuit, _topology(spec, lock, index)
    stage = Stage(
        topology=topology,
        section=Section(**{"poles": (), "zeros": ()} | arguments(Section, data)),
        opamp=OpAmp() if topology.branches or is_interface(topology) else _opamp(spec, lock, index),
        source=circuit.source if data.get("absorbs_source") else 0.0,
        **arguments(Stage, {name: value for name, value in data.items() if name not in _KEPT_OTHERWISE}),
    )
    parts, refs = data.get("parts", {}), {role: stage.ref(role) for role in topology.roles}
    if set(parts) != set(refs.values()):
        raise lock.broken(f"stages[{index}].parts", f"These are not the parts of a {topology.name} stage.")
    ideal = {role: parts[ref]["ideal"] for role, ref in refs.items()}
    chosen = {role: tuple(map(_value, parts[ref]["value"].split(" + "))) for role, ref in refs.items()}
    return with_pins(replace(stage, ideal=ideal, chosen=chosen), spec)
