"""Coupling capacitors: where they are needed, and the smallest that leaves the passband alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, decibels
from ..circuit.circuit import Circuit
from ..errors import refusal
from ..parts.catalogue import catalogue
from ..snapping.response_error import fitted_band
from ..spec.model import Spec
from ..synthesis.interfaces import filter_stages, interface_stage, next_number
from ..synthesis.stage import Stage
from ..synthesis.topologies import interface
from ..synthesis.topology import Topology
from ..synthesis.wiring import build_chain, build_circuit
from ..target.sections import Section
from ..target.target import Target
from ..units import engineering

_RESISTOR_OHMS, _LARGEST_RESISTOR_OHMS = 100e3, 1e6
_TIMES_THE_SOURCE = 500  # the resistor then takes 0.02 dB
_DROOP_DB, _SHARE_OF_RIPPLE = 0.05, 1 / 8  # what one capacitor may take at the bottom of the passband
_LARGEST_UNASKED_FARADS = 4.7e-6  # film ends about here, so only a required passband calls for more
_ROUND_VALUES = (1.0, 2.2, 4.7)


def with_coupling(spec: Spec, target: Target, stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """An input that the filter already blocks gets no capacitor."""
    found, wanted = list(stages), spec.circuit.coupling
    if wanted in ("output", "both"):
        # An output RC stays last, with its capacitor at the pin that it serves.
        own = filter_stages(found)
        after = [replace(stage, number=stage.number + 1) for stage in found[len(own) :]]
        topology = interface.COUPLING_WITH_RESISTOR
        found = _sized(spec, target, topology, next_number(own), lambda stage: [*own, stage, *after], "output")
    if wanted in ("input", "both") and (needed := input_coupling(spec, build_circuit(spec, found, target.frequency))):
        number = next_number(found) if found[0].number == 0 else 0
        found = _sized(spec, target, needed, number, lambda stage: [stage, *found], "input")
    return tuple(found)


def coupling_corner(stages: Sequence[Stage]) -> float:
    """The highest of the capacitors' corners, in hertz; 0 with none."""
    blocking = (stage for stage in stages if interface.is_interface(stage.topology) and stage.section.zeros)
    return max((stage.section.omega / math.tau for stage in blocking), default=0.0)


def input_coupling(spec: Spec, circuit: Circuit) -> Topology | None:
    """What it takes to keep the source's DC out of the circuit; None if the circuit blocks it already."""
    reached = circuit.reached_at_dc(circuit.source.port, circuit.held_nodes)
    outputs = {node for output in circuit.outputs for node in output.port}
    if not reached & (circuit.opamp_inputs | outputs) - circuit.held_nodes:
        return None
    if reached & circuit.held_nodes:  # the filter's own resistors hold the far side of the capacitor
        return interface.COUPLING
    if spec.circuit.differential and circuit.amplifiers:
        message = "The buffers at this differential input would have no DC path behind coupling capacitors."
        raise refusal("circuit.coupling", message, "Use `coupling: output`, or a source of lower resistance.")
    return interface.COUPLING_WITH_RESISTOR


def _sized(
    spec: Spec,
    target: Target,
    topology: Topology,
    number: int,
    placed: Callable[[Stage], list[Stage]],
    end: str,
) -> list[Stage]:
    values = {"C1": 1.0} | ({"R1": _resistor(spec, end)} if "R1" in topology.wiring else {})
    stage = interface_stage(spec, topology, number, values, Section(), "")
    frequency, allowed_db = _passband(spec, target, filter_stages(placed(stage)))
    sizes = _sizes(spec)
    # A farad stands for a short circuit.
    tried = {
        stage.ref(role): np.append(sizes, 1.0) for role in stage.topology.wiring if stage.topology.leader(role) == "C1"
    }
    responses = build_chain(spec, placed(stage), target.frequency).varied(tried).response(frequency)
    change = responses[:-1] / responses[-1]
    droops = np.abs(decibels(change)).max(axis=1)
    pick = int((droops <= allowed_db).argmax()) if droops[-1] <= allowed_db else len(sizes) - 1
    corner = frequency[0] * abs(1 / change[pick, 0] - 1)
    reason = (
        f"The spec asks for coupling at the {end}. Its corner is at {engineering(corner, 'Hz', 2)}, and it moves the "
        f"gain by no more than {droops[pick]:.2f} dB from {engineering(frequency[0], 'Hz', 3)} up."
    )
    values["C1"], section = float(sizes[pick]), Section((complex(-math.tau * corner),), (0j,))
    return placed(interface_stage(spec, topology, number, values, section, reason))


def _resistor(spec: Spec, end: str) -> float:
    """At the input it biases the op-amp; at the output it holds the line at 0 V with no load."""
    wanted = _RESISTOR_OHMS
    if end == "input":
        least = spec.requirements.input_impedance.limit if spec.requirements.input_impedance else 0.0
        wanted = max(wanted, min(max(_TIMES_THE_SOURCE * spec.circuit.source, 10 * least), _LARGEST_RESISTOR_OHMS))
    return float(catalogue("R", spec.parts.resistors).nearest_single(wanted))


def _sizes(spec: Spec) -> Array:
    """Rising. Nothing depends on the exact value, so those that everyone stocks are taken if there are any."""
    singles = catalogue("C", spec.parts.capacitors).singles
    if not spec.requirements.passband and singles[0] <= _LARGEST_UNASKED_FARADS:
        singles = singles[singles <= _LARGEST_UNASKED_FARADS * 1.001]
    mantissas = singles / 10 ** np.floor(np.log10(singles) + 1e-9)
    is_round = np.isclose(mantissas[:, None], _ROUND_VALUES).any(axis=1)
    return singles[is_round] if is_round.any() and not spec.parts.capacitors.stock else singles


def _passband(spec: Spec, target: Target, stages: Sequence[Stage]) -> tuple[Array, float]:
    """Rising frequencies, and how far the gain may move there."""
    required = spec.requirements.passband
    spans = [band.span for band in required] or target.judged_spans(fitted_band(spec, target, stages))
    if conformance := spec.requirements.conformance:
        spans += [conformance.span] if conformance.start or conformance.stop else []
    limits = [band.limit * _SHARE_OF_RIPPLE for band in (*required, *filter(None, [conformance]))]
    frequency = np.unique(
        np.concatenate([target.transfer.landmarks(*span, per_decade=8, per_root=7) for span in spans])
    )
    return frequency, min(_DROOP_DB, *limits, math.inf)
