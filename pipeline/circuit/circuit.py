"""The circuit as connected elements. Analysis, BOM, SPICE and schematics all come from it, however it was made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from ..parts.part import Part, Primitive
from ..spec.model import OpAmp
from .elements import GROUND, Amplifier, ControlledSource, Coupling, DcSource, Load, Output, Port, Source


@dataclass(frozen=True)
class Circuit:
    source: Source
    outputs: tuple[Output, ...]  # an analysis looks at the first, while all of them load the circuit
    parts: tuple[Part, ...]
    amplifiers: tuple[Amplifier, ...] = ()
    controlled_sources: tuple[ControlledSource, ...] = ()
    dc_sources: tuple[DcSource, ...] = ()
    couplings: tuple[Coupling, ...] = ()
    strays: tuple[Primitive, ...] = ()  # the board's own, which belong to no part
    stage_outputs: tuple[tuple[int, Port], ...] = ()  # by stage number, where there are stages
    supply: tuple[float, float] | None = None  # the op-amps' lower and upper rail, if known

    @property
    def output(self) -> Output:
        return self.outputs[0]

    @property
    def load(self) -> Load:
        return self.output.load

    @property
    def differential(self) -> bool:
        return len(self.source.port) == 2

    @property
    def active(self) -> bool:
        """Whether anything in it can add power, and so make it oscillate."""
        return bool(self.amplifiers or self.controlled_sources)

    @property
    def opamp_models(self) -> list[OpAmp]:
        """Each once, in the order of first use."""
        return list(dict.fromkeys(amplifier.model for amplifier in self.amplifiers))

    @property
    def held_nodes(self) -> set[str]:
        """Ground and the op-amps' outputs, whose voltages no load moves."""
        return {GROUND, *(node for amplifier in self.amplifiers for node in amplifier.outputs)}

    @property
    def opamp_inputs(self) -> set[str]:
        return {node for amplifier in self.amplifiers for node in (amplifier.plus, amplifier.minus)}

    def reached_at_dc(self, start: Iterable[str], held: set[str]) -> set[str]:
        """The nodes that resistors and coils join to `start`. A path ends at a node that is `held`."""
        joined, reached = [set(part.nodes) for part in self.parts if part.kind != "C"], set(start)
        while beyond := {node for nodes in joined if nodes & (reached - held) for node in nodes} - reached:
            reached |= beyond
        return reached

    def with_models(self, change: Callable[[OpAmp], OpAmp]) -> "Circuit":
        """The same parts and wiring, with each op-amp's model replaced by what `change` makes of it."""
        return replace(self, amplifiers=tuple(replace(one, model=change(one.model)) for one in self.amplifiers))

    def seen_at(self, name: str) -> "Circuit":
        """The same circuit, with the output of this name first."""
        return replace(self, outputs=tuple(sorted(self.outputs, key=lambda output: output.name != name)))
