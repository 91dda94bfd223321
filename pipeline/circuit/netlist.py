"""The circuit as connected parts. Analysis, BOM, SPICE and schematic labels all come from it."""

import math
from dataclasses import dataclass

from ..spec.model import OpAmp, StockItem

GROUND = "0"


@dataclass(frozen=True)
class Part:
    """One resistor, capacitor or inductor."""

    ref: str
    nodes: tuple[str, str]
    value: float
    ideal: float
    tolerance: float
    series: str  # "E96", "exact", "stock", or "fixed" for a pinned value
    stage: int
    tempco: float  # per kelvin, either way
    stock: StockItem | None = None
    loss: float = 0.0  # an inductor's series resistance, in ohms per henry

    @property
    def kind(self) -> str:
        return self.ref[0]


@dataclass(frozen=True)
class Amplifier:
    """An op-amp. With two outputs it is fully differential, and holds their mean at ground."""

    ref: str
    plus: str
    minus: str
    outputs: tuple[str, ...]
    model: OpAmp
    stage: int


@dataclass(frozen=True)
class Block:
    """A two-port: an active stage or a ladder branch. A port is one node over ground, or a pair of nodes."""

    parts: tuple[Part, ...]
    amplifiers: tuple[Amplifier, ...]
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    stage: int

    @property
    def refs(self) -> list[str]:
        return [part.ref for part in self.parts] + [amplifier.ref for amplifier in self.amplifiers]


@dataclass(frozen=True)
class Netlist:
    """Blocks in a chain, between a source and a load resistance (across the pair, if differential)."""

    blocks: tuple[Block, ...]
    source: float = 0.0
    load: float = math.inf

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(part for block in self.blocks for part in block.parts)

    @property
    def amplifiers(self) -> tuple[Amplifier, ...]:
        return tuple(amplifier for block in self.blocks for amplifier in block.amplifiers)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.blocks[0].inputs

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.blocks[-1].outputs

    @property
    def differential(self) -> bool:
        return len(self.inputs) == 2
