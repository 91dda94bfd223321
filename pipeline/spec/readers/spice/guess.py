"""A first guess at what to review in a file: its ports, or its subcircuit."""

import re
from dataclasses import replace
from itertools import permutations
from pathlib import Path

from ....errors import SpecError
from ...files import Files
from ...model import OpAmp
from ...model.netlist import NetlistControlledSource, NetlistOpAmp
from .deck import Deck, read_deck
from .draft import Draft
from .elements import VoltageSource
from .hierarchy import pins_of
from .lines import fault
from .netlist import Request, Reviewed, drafted, read_netlist
from .opamp_names import sounds_like_opamp
from .opamps import STATE_AN_OPAMP
from .ports import Port, is_pair, pins_as_ports, signal_pins
from .rails import steady_levels
from .signal_path import signal_nodes

_INPUT = re.compile(r"(?i)(.*[/_])?(v|sig|audio|rf)?_?i(n|nput)?[\w+-]?")
_OUTPUT = re.compile(r"(?i).*out.*|/?v_?o\d?")
_UNLABELLED = re.compile(r"(?i)\$?n?_?\d+|net-.*|.*\..*")
_MOST_PAIRED = 50  # every pair of them is tried
_PROBED = re.compile(r"(?i)\b(?:v|vdb|vm|vp)\(\[?([^()\s,\]]+)")


def guessed_review(path: Path, name: str) -> tuple[Request, Reviewed]:
    """What to ask of the file, and what that gives. An op-amp whose name is unknown is tried as an ideal one."""
    try:
        return _tried(path, Request(name))
    except SpecError as error:
        if not all(STATE_AN_OPAMP in problem.remedy for problem in error.problems):
            raise
    return _tried(path, Request(name, opamp=OpAmp()))


def _tried(path: Path, request: Request) -> tuple[Request, Reviewed]:
    deck = read_deck(path, Files())
    request = _ports_guessed(deck, request) if deck.top.body else _subcircuit_guessed(deck, request)
    return request, read_netlist(path, Files(), request)


def _subcircuit_guessed(deck: Deck, request: Request) -> Request:
    """The largest that no other uses."""
    everything = deck.top.subcircuits
    used = {word for each in everything.values() for line in each.body for word in line.rest.lower().split()}
    unused = [each for name, each in everything.items() if name not in used]
    circuits = [each for each in unused if not sounds_like_opamp(each.name)] or unused
    if not circuits:
        return request
    chosen = everything.get("filter") or max(circuits, key=lambda each: len(each.body))
    pins = signal_pins(pins_of(chosen, deck))
    if all(pins_as_ports(pins)) or len(pins) < 2:
        return replace(request, subcircuit=chosen.name)
    return replace(request, subcircuit=chosen.name, input=(pins[0],), output=(pins[1],))


def _ports_guessed(deck: Deck, request: Request) -> Request:
    draft, _ = drafted(deck, request)
    port = _input(draft)
    draft.elements = [each for each in draft.elements if not (isinstance(each, VoltageSource) and _drives(each, port))]
    held = steady_levels(draft.of(VoltageSource))
    reached = [node for node in signal_nodes(draft, port) if node not in port and node not in held]
    probed = {name.lower() for line in deck.directives for name in _PROBED.findall(line.rest)}
    return replace(request, input=port, output=_output(draft, reached, probed) if reached else port)


def _drives(source: VoltageSource, port: Port) -> bool:
    return (not source.link and port[0] in source.nodes) or (source.is_signal and port[-1] in source.nodes)


def _input(draft: Draft) -> Port:
    sources = draft.of(VoltageSource)
    signals = [source for source in sources if source.ac] or [source for source in sources if source.waveform]
    held = steady_levels(source for source in sources if source not in signals[:2])
    ends = [tuple(node for node in source.nodes if node not in held) for source in signals[:2]]
    if len(ends) == 2 and len(ends[0]) == len(ends[1]) == 1 and (pair := _paired([*ends[0], *ends[1]])):
        return pair
    if ends and ends[0]:
        return ends[0]
    nodes = draft.on_nodes()
    named = [node for node in nodes if _INPUT.fullmatch(node)] or [node for node in nodes if node == "1"]
    if not named:
        remedy = "Call its node `in`, or give its source an AC value."
        raise fault(draft.start, "Nothing here shows which node is the input.", remedy)
    named.sort(key=lambda node: len(nodes[node]))
    return _paired(named) or (named[0],)


def _output(draft: Draft, reached: list[str], probed: set[str]) -> Port:
    """The node named so, or plotted; or else the labelled amplifier's output, or node, that is furthest on."""
    named = [node for node in reached if _OUTPUT.fullmatch(node)]
    amplified = {node for opamp in draft.of(NetlistOpAmp) for node in opamp.outputs}
    amplified |= {source.nodes[0] for source in draft.of(NetlistControlledSource)}
    sensed = {node for opamp in draft.of(NetlistOpAmp) for node in opamp.nodes[:2]} - amplified

    def likelihood(node: str) -> tuple[bool, ...]:
        plainly = node.lower().lstrip("/") in ("out", "vout", "output")
        labelled = not _UNLABELLED.fullmatch(node)
        return plainly, node in named, node.lower() in probed, node not in sensed, labelled, node in amplified

    return _paired(named) or (max(reversed(reached), key=likelihood),)


def _paired(nodes: list[str]) -> Port:
    return next((pair for pair in permutations(nodes[:_MOST_PAIRED], 2) if is_pair(*pair)), ())
