"""A deck → a flat list of elements, with its subcircuits expanded, except for the models of op-amps."""

import re
from collections.abc import Callable
from dataclasses import replace

from ....errors import SpecError
from ....units import listed
from ...model.netlist import NetlistControlledSource, NetlistElement, NetlistPart, Remark
from ...problems import quoted
from .controlled import read_controlled
from .deck import Deck, Definition
from .devices import board_only, read_device
from .elements import Block, Unreadable
from .instance import Instance, malformed
from .limits import MAX_SUBCIRCUIT_DEPTH, LimitError, past_limit
from .linear_model import measured_opamp
from .lines import Statement, fault, words_of
from .opamp_names import figures_on_line, library_name, sounds_like_opamp
from .opamp_pins import PINS_WITH_SUPPLIES, USUAL_PIN_COUNTS, roles_by_name
from .parameters import Scope, assignments
from .passives import read_coupling, read_passive
from .sources import read_source

_READERS: dict[str, Callable[[Statement, Instance], list[NetlistElement]]] = {
    **dict.fromkeys("rcl", read_passive),
    **dict.fromkeys("vi", read_source),
    **dict.fromkeys("efghb", read_controlled),
    "k": read_coupling,
}
_STEPPED = re.compile(r"(?i)(?:(?:lin|dec|oct)\s+)?param\s+(\w+)\s*=?\s*(?:list\s+)?([^\s,]+)")


def pins_of(definition: Definition, deck: Deck) -> list[str]:
    header = definition.header
    deck.budget.characters.spend(len(header.rest), header.place)
    before, _ = assignments(re.split("(?i)optional:", header.rest)[0])
    return words_of(before, header.place, deck.budget).plain


def flattened(deck: Deck, subcircuit: Definition | None = None) -> list[NetlistElement]:
    """The elements of the top level; or of `subcircuit`, whose pins then keep their names."""
    scope = Scope(deck.budget)
    _take_first_steps(deck, scope)
    for statement in deck.top.parameters:
        scope.declare(statement)
    instance = Instance(deck, deck.top, scope, remarks=deck.remarks)
    if subcircuit:
        instance = replace(instance, definition=subcircuit, scope=_scope_of(subcircuit, scope), callers=(subcircuit,))
        instance.nodes(pins_of(subcircuit, deck))
    return _Expander().expand(instance)


def _take_first_steps(deck: Deck, scope: Scope) -> None:
    for statement in deck.directives:
        if statement.keyword == ".step" and (stepped := _STEPPED.match(statement.rest)):
            scope.define({stepped[1].lower(): stepped[2]}, statement.place)
            text = f"Not stepped: {stepped[1]} has its `.param` value, or else its first step, {stepped[2]}."
            deck.remarks.append(Remark(".step", text, statement.place, doubtful=True))


def _scope_of(definition: Definition, outer: Scope) -> Scope:
    scope = Scope(outer.budget, outer)
    scope.define(assignments(definition.header.rest)[1], definition.header.place)
    for statement in definition.parameters:
        scope.declare(statement)
    return scope


class _Expander:
    def __init__(self) -> None:
        self._models: dict[Definition, Block] = {}  # a maker's model is read only once

    def expand(self, instance: Instance) -> list[NetlistElement]:
        found: list[NetlistElement] = []
        seen: dict[str, Statement] = {}
        for statement in instance.definition.body:
            instance.deck.budget.elements.spend(1, statement.place)
            instance.deck.budget.characters.spend(len(statement.rest), statement.place)
            found += self._read(statement, instance)
            if (first := seen.setdefault(statement.keyword, statement)) is not statement:
                message = f"{statement.head} is also the name of the element on line {first.place.line}."
                raise fault(statement.place, message, "Give each its own name.")
        return found

    def _read(self, statement: Statement, instance: Instance) -> list[NetlistElement]:
        if hardware := board_only(statement, instance):
            return [hardware]
        letter = statement.keyword[0]
        if letter in "xu":  # older KiCad writes an op-amp's designator as it stands
            return self._call(statement, instance)
        return _READERS.get(letter, read_device)(statement, instance)

    def _call(self, statement: Statement, instance: Instance) -> list[NetlistElement]:
        before, given = assignments(statement.rest)
        plain = words_of(before, statement.place, instance.deck.budget).plain
        if len(plain) < 2:
            raise malformed(statement, "NODE NODE … SUBCIRCUIT")
        ref, nodes, called = instance.ref(statement.head), instance.nodes(plain[:-1]), plain[-1].strip('"')
        definition = instance.definition.subcircuit(called)
        figures = figures_on_line(called, given, lambda text: instance.value(text, statement), statement.place)
        if definition is None:
            error = _missing(ref, called, statement, instance)
            return [Block(ref, nodes, statement.place, called, error, figures=figures)]
        inner = _entered(definition, ref, nodes, statement, instance)
        inner.scope.define(given, statement.place, written_in=instance.scope)
        if not given and (known := self._models.get(definition)):
            return [replace(known, ref=ref, nodes=nodes, place=statement.place)]
        error = fault(statement.place, f"{ref} is not wired as an op-amp.", "Check the order of its pins.")
        roles = roles_by_name(list(inner.pins))
        block = Block(ref, nodes, statement.place, called, error, defined=True, roles=roles, figures=figures)
        found = self._contents(block, inner)
        if not _is_only(found, ref):
            instance.remarks += inner.remarks
        return found

    def _contents(self, block: Block, inner: Instance) -> list[NetlistElement]:
        """What is inside a subcircuit, or else `block` to stand for it."""
        named_so = sounds_like_opamp(block.called) or bool(block.roles)
        try:
            contents = self.expand(inner)
        except LimitError:
            raise
        except SpecError as error:  # makers' models are full of one simulator's extensions
            if not named_so:
                raise
            return self._opaque(replace(block, error=error), inner)
        blocks = [each for each in contents if isinstance(each, Block)]
        if blocks and len(blocks) == len(contents):
            return [_unwrapped(each, block) for each in blocks]
        if any(library_name(each.called) and len(each.nodes) in USUAL_PIN_COUNTS for each in blocks):
            return contents  # a stage, though it may be named after its op-amp
        unreadable = next((each for each in contents if isinstance(each, Unreadable)), None)
        if unreadable and (named_so or not blocks):
            return self._opaque(replace(block, error=unreadable.error), inner)
        if named_so and any(not sounds_like_opamp(each.called) and not each.roles for each in blocks):
            return self._opaque(replace(block, error=blocks[0].error), inner)
        if not contents and sounds_like_opamp(block.called):
            return [block]
        if blocks or not any(isinstance(each, NetlistControlledSource) for each in contents):
            return contents
        return self._linear(block, contents, inner)

    def _opaque(self, block: Block, inner: Instance) -> list[NetlistElement]:
        if block.figures is None:
            self._models[inner.definition] = block
        return [block]

    def _linear(self, block: Block, contents: list[NetlistElement], inner: Instance) -> list[NetlistElement]:
        """The model is measured apart from the circuit, where two of its pins may share a node."""
        apart = replace(inner, pins={pin: f"pin {pin}" for pin in inner.pins}, remarks=[])
        measured = measured_opamp(self.expand(apart), list(apart.pins.values()), block, inner.deck.budget)
        if measured is None:
            is_large_model = library_name(block.called) and len(block.nodes) >= PINS_WITH_SUPPLIES
            return self._opaque(block, inner) if is_large_model else contents
        roles, figures = measured
        if figures is None and not (block.roles or sounds_like_opamp(block.called)):
            return contents  # an integrator, say, whose parts have tolerances
        as_written = [replace(each, in_model=True) if isinstance(each, NetlistPart) else each for each in contents]
        return [replace(block, roles=roles, figures=figures, contents=() if figures else tuple(as_written))]


def _unwrapped(inside: Block, wrapper: Block) -> Block:
    """A subcircuit that makes a dual of two singles, say, may be the only one with the part's name."""
    is_named_outside = library_name(wrapper.called) and not library_name(inside.called) and inside.defined
    return replace(inside, called=wrapper.called) if is_named_outside else inside


def _is_only(found: list[NetlistElement], ref: str) -> bool:
    return len(found) == 1 and found[0].ref == ref


def _entered(definition: Definition, ref: str, nodes: tuple[str, ...], call: Statement, outer: Instance) -> Instance:
    if definition in outer.callers:
        raise past_limit(f"The subcircuit {quoted(definition.name)} uses itself.", "Break the circle.", call.place)
    if len(outer.callers) >= MAX_SUBCIRCUIT_DEPTH:
        message = f"Subcircuits are nested past the limit of {MAX_SUBCIRCUIT_DEPTH}."
        raise past_limit(message, "Flatten some of them.", call.place)
    pins = [pin.lower() for pin in pins_of(definition, outer.deck)]
    if len(set(pins)) < len(pins):
        raise fault(definition.header.place, f"{quoted(definition.name)} has two pins of one name.", "Rename one.")
    if len(pins) != len(nodes):
        message = f"{ref} has {len(nodes)} nodes, but {quoted(definition.name)} has {len(pins)} pins."
        raise fault(call.place, message, f"Give a node for each of {quoted(' '.join(pins))}.")
    return replace(
        outer,
        definition=definition,
        scope=_scope_of(definition, outer.scope),
        prefix=f"{ref}.",
        pins=dict(zip(pins, nodes)),
        callers=(*outer.callers, definition),
        remarks=[],
    )


def _missing(ref: str, called: str, statement: Statement, instance: Instance) -> SpecError:
    deck = instance.deck
    remedy = "Add its `.subckt`, or `.include` the file that has it."
    if deck.absent_files:
        remedy = f"Put the file that has it beside the netlist: {listed(deck.absent_files[:3])} could not be found."
    return fault(statement.place, f"{ref} uses the model {quoted(called)}, which is missing.", remedy)
