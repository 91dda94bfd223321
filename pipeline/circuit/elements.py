"""What a circuit is made of besides its resistors, capacitors and inductors, and what it is connected to."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..parts.part import Primitive
from ..spec.model import OpAmp

GROUND = "0"
Port = tuple[str, ...]  # one node over ground, or a pair of nodes


def strays_to_ground(nodes: Iterable[str], farads: float) -> tuple[Primitive, ...]:
    """One for each node, however often it is named."""
    off_ground = (node for node in dict.fromkeys(nodes) if node != GROUND)
    return tuple(Primitive(f"Cnode_{node}", "C", (node, GROUND), farads) for node in off_ground if farads)


def across(port: Port) -> tuple[str, str]:
    """Both nodes of a port."""
    return port[0], port[1] if len(port) == 2 else GROUND


@dataclass(frozen=True)
class Amplifier:
    """An op-amp. With two outputs it is fully differential."""

    ref: str
    plus: str
    minus: str
    outputs: tuple[str, ...]
    model: OpAmp
    stage: int = 0
    support: bool = False  # it buffers a reference, and is not in the signal's path
    common_mode: str = GROUND  # the node whose voltage the mean of two outputs follows


@dataclass(frozen=True)
class ControlledSource:
    """SPICE's E, F, G and H. A current flows through the source from its first node to its second."""

    ref: str
    nodes: tuple[str, str]
    gives: str  # "voltage" or "current"
    gain: float
    sensed_nodes: tuple[str, str] | None = None  # it follows the voltage across these,
    sensed_source: str | None = None  # or else the current through the `DcSource` of this name


@dataclass(frozen=True)
class DcSource:
    """A steady voltage, and so a short circuit to the signal: a supply rail, or a link of 0 V."""

    ref: str
    nodes: tuple[str, str]
    volts: float = 0.0


@dataclass(frozen=True)
class Coupling:
    """The mutual inductance of two coils, each with its dot at its first node."""

    ref: str
    coils: tuple[str, str]
    coefficient: float


@dataclass(frozen=True)
class Source:
    """What drives the circuit. A pair of nodes is driven evenly about ground, unless the source floats."""

    port: Port
    resistance: float = 0.0  # in all, across a pair
    tolerance: float = 0.0
    dc: float = 0.0  # its steady level; of both lines of a pair
    floating: bool = False


@dataclass(frozen=True)
class Load:
    """The inductance is in series with the resistance, and the capacitance is across both."""

    resistance: float = math.inf
    capacitance: float = 0.0
    inductance: float = 0.0

    @property
    def reactive(self) -> bool:
        return bool(self.capacitance or self.inductance)


@dataclass(frozen=True)
class Output:
    port: Port
    load: Load = Load()
    name: str = "out"

    def primitives(self) -> list[Primitive]:
        """Its load."""
        load, (high, low), found = self.load, across(self.port), []
        if math.isfinite(load.resistance):
            joint = f"load_{self.name}" if load.inductance else low
            found.append(Primitive(f"Rload_{self.name}", "R", (high, joint), load.resistance))
            if load.inductance:
                found.append(Primitive(f"Lload_{self.name}", "L", (joint, low), load.inductance))
        if load.capacitance:
            found.append(Primitive(f"Cload_{self.name}", "C", (high, low), load.capacitance))
        return found
