"""Bias on a single supply: what returns to ground, what needs a reference, and how stiff that must be."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array, decibels
from ..circuit.circuit import Circuit
from ..circuit.elements import GROUND, DcSource
from ..circuit.equations import current, source_arms, steady_levels
from ..circuit.nodal import NodalSolver
from ..parts.catalogue import catalogue
from ..spec.model import Spec
from ..synthesis.reference import NO_REFERENCE, REFERENCE, Reference
from ..synthesis.stage import Stage
from ..synthesis.wiring import build_circuit
from ..target.target import Target
from .coupling import coupling_corner
from .criteria import working_span

_DIVIDER_OHMS, _BYPASS_FARADS = 47e3, 1e-6  # 50 µA at 5 V, and a corner at 7 Hz
_STIFF_DIVIDER_OHMS, _LARGE_BYPASS_FARADS = 10e3, 10e-6
# How far a plain divider may move the response before it earns a buffer: in the passband, and in a required stopband.
_PASSBAND_CHANGE_DB, _STOPBAND_CHANGE_DB = 0.05, 0.5
_MOST_SAG = 0.01  # of the supply, by which the filter's steady current may pull a plain divider
_GROUND_WILL_DO, _MIDDLE_WILL_DO = 0.8, 0.95  # shares of the largest signal that the best reference allows
_LEVELS_TRIED = 201
_DC = 1e-9  # of the lowest corner


class SignalPath(NamedTuple):
    """From the input to one output."""

    spec: Spec  # with this output's requirements
    target: Target
    stages: Sequence[Stage]
    output: str = "out"


def needs_bias(spec: Spec, stages: Sequence[Stage]) -> bool:
    return spec.circuit.single_supply and any(stage.topology.amplifiers for stage in stages)


def designed_bias(
    spec: Spec, stages: Sequence[Stage], paths: Sequence[SignalPath]
) -> tuple[tuple[Stage, ...], Reference]:
    """The stages with their returns chosen, and the plainest reference that leaves every path's response alone."""
    target = min((path.target for path in paths), key=lambda one: one.extent[0])
    grounded = build_circuit(spec, stages, target.frequency)
    biased = tuple(replace(stage, biased=_dc_returns(stage, _sets_dc(grounded))) for stage in stages)
    differential = any(len(amplifier.outputs) == 2 for amplifier in grounded.amplifiers)
    if not differential and not any(stage.biased for stage in biased):
        return biased, NO_REFERENCE
    ideal = _on_ideal_reference(spec, target, biased)
    volts = _best_level(spec, [path.target for path in paths], ideal, may_be_ground=not differential)
    if volts == 0:
        return tuple(stages), NO_REFERENCE
    plain = _divider(spec, volts, _DIVIDER_OHMS, _BYPASS_FARADS)
    if not any(REFERENCE in part.nodes for part in ideal.circuit.parts):
        return biased, plain  # only op-amps' inputs hang on it
    for reference in (plain, _divider(spec, volts, _STIFF_DIVIDER_OHMS, _LARGE_BYPASS_FARADS)):
        solver = NodalSolver(build_circuit(spec, biased, target.frequency, reference), target.frequency)
        unmoved = all(_leaves_alone(path, ideal, solver) for path in paths)
        if unmoved and _holds_its_level(spec, target, solver, reference):
            return biased, reference
    return biased, replace(plain, buffered=True)


def released_bias(spec: Spec, stages: Sequence[Stage]) -> tuple[tuple[Stage, ...], Reference]:
    """The wiring of a lock that says nothing of its bias: everything returns to a buffered divider at mid-supply."""
    assert spec.circuit.supply
    every_return = tuple(replace(stage, biased=frozenset(_returns(stage))) for stage in stages)
    divider = _divider(spec, sum(spec.circuit.supply) / 2, _DIVIDER_OHMS, _BYPASS_FARADS)
    return every_return, replace(divider, buffered=not spec.circuit.differential)


def _returns(stage: Stage) -> list[str]:
    """The roles and amplifiers that the topology wires to ground."""
    topology = stage.topology
    amplifiers = [f"U{number}" for number, pins in enumerate(topology.amplifiers, 1) if GROUND in pins]
    return [role for role, nodes in topology.wiring.items() if GROUND in nodes] + amplifiers


def _sets_dc(circuit: Circuit) -> set[str]:
    """The places of the resistors that have a say in where some op-amp's input rests."""
    held = circuit.held_nodes if circuit.source.resistance else circuit.held_nodes | set(circuit.source.port)
    floating = circuit.reached_at_dc(circuit.opamp_inputs, held) - held
    return {part.place for part in circuit.parts if part.kind != "C" and floating & set(part.nodes)}


def _dc_returns(stage: Stage, setting_dc: set[str]) -> frozenset[str]:
    wiring = stage.topology.wiring
    return frozenset(role for role in _returns(stage) if role not in wiring or stage.ref(role) in setting_dc)


def _on_ideal_reference(spec: Spec, target: Target, stages: Sequence[Stage]) -> NodalSolver:
    circuit = build_circuit(spec, stages, target.frequency, Reference(1.0, 1.0, 1.0))
    parts = tuple(part for part in circuit.parts if not part.support)
    ideal = replace(circuit, parts=parts, dc_sources=(DcSource(REFERENCE, (REFERENCE, GROUND)),))
    return NodalSolver(ideal, target.frequency)


def _best_level(spec: Spec, targets: Sequence[Target], ideal: NodalSolver, may_be_ground: bool) -> float:
    """The reference voltage that leaves most room for the signal, but ground or mid-supply if either nearly does."""
    assert spec.circuit.supply
    circuit, (low, high) = ideal.circuit, spec.circuit.supply
    middle = (low + high) / 2
    if math.isclose(circuit.source.dc, middle):
        return middle
    levels = np.concatenate([[0.0, middle], np.linspace(low, high, _LEVELS_TRIED)[1:-1]])
    at_dc = ideal.at(np.array([_DC * min(target.extent[0] for target in targets)]))
    rest = at_dc.excited_by(
        {current(REFERENCE): levels} | dict.fromkeys(source_arms(circuit.source), circuit.source.dc)
    )
    signal = ideal.at(np.concatenate([target.grid(1, per_decade=8) for target in targets]))
    largest = np.full(len(levels), np.inf)
    for amplifier in circuit.amplifiers:
        model = amplifier.model
        pins = [(node, model.swing_headroom) for node in amplifier.outputs]
        for node, (above, below) in [*pins, (amplifier.plus, model.input_headroom or (0.0, 0.0))]:
            volts = rest.voltage((node,)).real
            room = np.minimum(volts - low - above, high - below - volts)
            largest = np.minimum(largest, room / (np.abs(signal.voltage((node,))).max() + 1e-6))
    best = float(largest.max())
    if may_be_ground and best > 0 and largest[0] >= _GROUND_WILL_DO * best:
        return 0.0
    return middle if best <= 0 or largest[1] >= _MIDDLE_WILL_DO * best else float(levels[2 + largest[2:].argmax()])


def _divider(spec: Spec, volts: float, ohms: float, farads: float) -> Reference:
    """`ohms` is the mean of the two resistors."""
    assert spec.circuit.supply
    low, high = spec.circuit.supply
    share = (volts - low) / (high - low)
    resistors, capacitors = (catalogue(kind, spec.parts.rules(kind)) for kind in "RC")
    upper = float(resistors.nearest_single(2 * ohms * (1 - share)))
    lower = float(resistors.nearest_single(upper * share / (1 - share)))
    return Reference(upper, lower, float(capacitors.nearest_single(farads)))


def _leaves_alone(path: SignalPath, ideal: NodalSolver, real: NodalSolver) -> bool:
    frequency, allowed_db = _points_that_matter(path.spec, path.target, path.stages)
    port = real.circuit.seen_at(path.output).output.port
    wanted_db, found_db = (decibels(solver.at(frequency).voltage(port)) for solver in (ideal, real))
    return bool((np.abs(found_db - wanted_db) <= allowed_db).all())


def _points_that_matter(spec: Spec, target: Target, stages: Sequence[Stage]) -> tuple[Array, Array]:
    """Frequencies, and how far the reference may move the gain at each."""
    span = working_span(spec, target, stages)
    passed = [*target.judged_spans(span), *(band.span for band in spec.requirements.passband)]
    points = [target.transfer.landmarks(*one, per_decade=8, per_root=7) for one in passed]
    if target.passes_dc and not coupling_corner(stages):
        points.append(np.array([_DC * target.extent[0]]))
    allowed = [np.full(sum(map(len, points)), _PASSBAND_CHANGE_DB)]
    for band in spec.requirements.stopband:
        points.append(np.geomspace(*band.span, 24))
        shallowest = target.transfer.gain_db(points[-1]).max()
        # Where the stopband is far deeper than at its worst, it has that much to spare.
        allowed.append(_STOPBAND_CHANGE_DB + shallowest - target.transfer.gain_db(points[-1]))
    return np.concatenate(points), np.concatenate(allowed)


def _holds_its_level(spec: Spec, target: Target, solver: NodalSolver, reference: Reference) -> bool:
    assert spec.circuit.supply
    circuit, supply = solver.circuit, spec.circuit.supply
    at_rest = solver.at(np.array([_DC * target.extent[0]])).excited_by(steady_levels(circuit))
    volts = at_rest.voltage((REFERENCE,)).real.item()
    return abs(volts - reference.volts(supply)) <= _MOST_SAG * (supply[1] - supply[0])
