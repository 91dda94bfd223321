"""Which subcircuits are op-amps, and the model that each takes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from string import ascii_uppercase

from ....errors import SpecError
from ...model import OpAmp
from ...model.netlist import NetlistElement, NetlistOpAmp, NetlistPart
from ...opamps import opamp_library
from .connections import Groups
from .draft import Draft
from .elements import Block, Unreadable, VoltageSource
from .opamp_names import is_generic, library_name, sounds_like_opamp
from .opamp_pins import LOWER, MINUS, OUT, OUT_MINUS, PLUS, UPPER, usual_roles
from .rails import is_rail_name, steady_levels

STATE_AN_OPAMP = "If it is an op-amp, `circuit.opamp` can stand in for it."


def recognise_opamps(draft: Draft, stated: OpAmp | None) -> None:
    """Replaces every `Block`. `stated` is `circuit.opamp`, if the spec has that key."""
    if not draft.of(Block):
        return
    rails = steady_levels(source for source in draft.of(VoltageSource) if not source.is_signal)
    links = [*draft.of(NetlistPart), *draft.of(VoltageSource)]
    feedback = Groups(link.nodes for link in links if not rails.keys() & link.nodes)
    called = {library_name(block.called) or block.called.upper() for block in draft.of(Block)}
    recogniser = _Recogniser(draft, stated, opamp_library(), set(rails), feedback, called)
    draft.rewrite(lambda element: recogniser.elements(element) if isinstance(element, Block) else [element])


@dataclass(frozen=True)
class _Recogniser:
    draft: Draft
    stated: OpAmp | None
    library: Mapping[str, OpAmp]
    rails: set[str]
    feedback: Groups  # nodes that passive parts join
    called: set[str]  # every kind of block in the netlist

    def elements(self, block: Block) -> list[NetlistElement]:
        listed = self.library.get(library_name(block.called) or "")
        if block.contents and not (listed or self.stated):
            self.draft.remark([block], f"Its linear model {block.called} is used as written, with no tolerances.")
            return list(block.contents)
        roles = block.roles or usual_roles(block.called, block.nodes, self.is_rail)
        pins = {role: [node for node, each in zip(block.nodes, roles) if each == role] for role in roles}
        is_differential = OUT_MINUS in pins
        if not roles or (listed and listed.differential and not is_differential):
            return [self.unreadable(block, _unknown_pins(block) if listed else "")]
        if not (listed or block.figures or block.contents or self.is_opamp(block, pins)):
            return [self.unreadable(block, STATE_AN_OPAMP if not self.stated else "")]
        model, reason = self.model(block, listed)
        supplies = (pins[UPPER][0], pins[LOWER][0]) if UPPER in pins and LOWER in pins else ()
        channels = list(zip(pins[PLUS], pins[MINUS], pins[OUT], *([pins[OUT_MINUS]] if is_differential else [])))
        ref, order = re.sub(r"(?i)(^|\.)X_?(?=[A-Z][^.]*$)", r"\1", block.ref), ", ".join(roles)
        return [
            NetlistOpAmp(ref + letter, nodes, block.place, block.called, model, reason, order, supplies)
            for nodes, letter in zip(channels, ascii_uppercase if len(channels) > 1 else [""])
        ]

    def is_rail(self, node: str) -> bool:
        return node in self.rails or is_rail_name(node)

    def is_opamp(self, block: Block, pins: dict[str, list[str]]) -> bool:
        """For a name that the library lacks: a comparator or a regulator must not pass for one."""
        if is_generic(block.called):
            return True
        outputs = pins[OUT] + pins.get(OUT_MINUS, [])
        fed_back = any(self.feedback.together(pin, out) for pin in pins[PLUS] + pins[MINUS] for out in outputs)
        powered = UPPER in pins and all(map(self.is_rail, pins[UPPER] + pins.get(LOWER, [])))
        vouched_for = bool(self.stated or block.roles or sounds_like_opamp(block.called))
        return fed_back and (vouched_for or (block.defined and powered))

    def model(self, block: Block, listed: OpAmp | None) -> tuple[OpAmp, str]:
        if listed and self.stated and self.is_meant(self.stated, listed):
            return self.stated, "`circuit.opamp` describes this part."
        if listed:
            return listed, "The library has this part."
        if self.stated:
            return self.stated, "The library lacks this name, so it takes `circuit.opamp`."
        if block.figures:
            return block.figures, "The netlist gives its figures."
        text = f"{block.called} is not in the library, so it is taken as ideal. Give its figures in `circuit.opamp`."
        self.draft.remark([block], text, doubtful=True)
        return OpAmp(), "The library lacks this name, and the spec has no `circuit.opamp`."

    def is_meant(self, stated: OpAmp, listed: OpAmp) -> bool:
        """Whether the spec's op-amp is a closer account of this library part: its model, or other figures for it."""
        names = [stated.name, *([stated.macromodel.subcircuit] if stated.macromodel else [])]
        has_its_name = listed.name in map(library_name, names)
        has_no_other_use = stated.macromodel is not None and len(self.called) == 1
        return stated != listed and not listed.differential and (has_its_name or has_no_other_use)

    def unreadable(self, block: Block, advice: str) -> Unreadable:
        problems = (replace(each, remedy=f"{each.remedy} {advice}".strip()) for each in block.error.problems)
        return Unreadable(block.ref, block.nodes, block.place, SpecError(problems))


def _unknown_pins(block: Block) -> str:
    return f"The library has {block.called}, but these pins are in no usual order, such as in+, in−, V+, V−, out."
