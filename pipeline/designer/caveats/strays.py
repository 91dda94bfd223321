"""Why an LC filter that passes on paper may not on the bench."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.analysis import Analysis
from ...analysis.measurements.measurement import greatest
from ...analysis.verdicts import Verdict
from ...arrays import Array
from ...circuit.circuit import Circuit
from ...circuit.elements import strays_to_ground
from ...parts import strays as typical
from ...parts.part import Part
from ...synthesis.lc.refusals import CRYSTAL_ADVICE, coupled_resonator_advice, suits_coupled_resonators
from ...units import engineering, listed, quantity
from ..advice.ladders import band_q, is_lc_design
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

_NOTICEABLE_DB = 1.0
_LOST_DB = 40  # a larger figure would only measure how deep some null is


def typical_strays(design: "Design") -> Iterator[Caveat]:
    """Parts without a self-resonance get a typical one; and if nothing at all is stated, so does the board."""
    spec, target, analysis = design.spec, design.target, design.analysis
    circuit = analysis.nominal.circuit
    parts = tuple(map(typical.with_typical_reactance, circuit.parts))
    changed = [new for old, new in zip(circuit.parts, parts) if new != old]
    if not (changed and target and is_lc_design(design)):
        return
    tried, keys, real = [], [], replace(circuit, parts=parts)
    if coils := [part.strays.parallel_capacitance for part in changed if part.kind == "L"]:
        tried.append(f"up to {engineering(max(coils), 'F', 2)} across each coil")
        keys.append("parts.inductors.parallel_capacitance")
    if any(part.kind == "C" for part in changed):
        tried.append(f"{engineering(typical.TYPICAL_SERIES_INDUCTANCE, 'H')} in each capacitor")
        keys.append("parts.capacitors.series_inductance")
    nothing_stated = not circuit.strays and len(changed) == sum(part.kind != "R" for part in parts)
    if nothing_stated and not circuit.differential:  # a balanced ladder is modelled without a path to ground
        nodes = (node for part in parts for node in part.nodes)
        real = replace(real, strays=strays_to_ground(nodes, typical.TYPICAL_NODE_CAPACITANCE))
        tried.append(f"{engineering(typical.TYPICAL_NODE_CAPACITANCE, 'F')} at each node")
        keys.append("circuit.node_capacitance")
    if effect := _effect(analysis, real):
        remedy = f"State {listed(f'`{key}`' for key in keys)}, and the design will absorb what it can."
        if suits_coupled_resonators(spec, target):
            remedy += f" {coupled_resonator_advice(spec, target)}"
        yield Caveat(keys[0], f"With typical strays ({listed(tried)}), {effect}.", remedy)


def lossless_coils(design: "Design") -> Iterator[Caveat]:
    analysis, key = design.analysis, "parts.inductors.q"
    circuit, omega = analysis.nominal.circuit, math.tau * analysis.nominal.criteria.frequency
    lossy = tuple(_with_loss(part, omega / typical.GOOD_COIL_Q) for part in circuit.parts)
    if is_lc_design(design) and lossy != circuit.parts and (effect := _effect(analysis, replace(circuit, parts=lossy))):
        message = f"The coils are taken as lossless. Even with a Q of {typical.GOOD_COIL_Q:.0f}, {effect}."
        crystal = f" {CRYSTAL_ADVICE}" if band_q(design) > typical.GOOD_COIL_Q else ""
        yield Caveat(key, message, f"State `{key}`.{crystal}")


def _with_loss(part: Part, ohms_per_henry: float) -> Part:
    if part.kind != "L" or part.strays.loss:
        return part
    return replace(part, strays=replace(part.strays, loss=ohms_per_henry))


def _effect(analysis: Analysis, real: Circuit) -> str | None:
    """What goes wrong in the more realistic circuit, as a clause; None if nothing does."""
    nominal, other = analysis.nominal, Analysis(real, analysis.nominal.criteria)
    passed = {verdict.name for verdict in analysis.nominal_verdicts if verdict.passed}
    flipped = [_named(verdict) for verdict in other.nominal_verdicts if verdict.name in passed and not verdict.passed]
    effects = [f"{listed(flipped)} would fail"] if flipped else []

    def moved(frequency: Array) -> Array:
        return np.abs(other.nominal.gain_db(frequency) - nominal.gain_db(frequency))

    _, shift = greatest(moved, other.nominal, nominal.passband)
    if shift > _NOTICEABLE_DB:
        amount = f"{shift:.1f}" if shift < _LOST_DB else f"over {_LOST_DB}"
        effects.append(f"the passband would move by {amount} dB")
    return ", and ".join(effects) or None


def _named(verdict: Verdict) -> str:
    where = f" at {engineering(verdict.where, 'Hz', 3)}" if verdict.where and verdict.key == "stopband" else ""
    lost = verdict.unit == "dB" and verdict.value > _LOST_DB and verdict.at_most
    return f"`{verdict.name}` ({f'over {_LOST_DB} dB' if lost else quantity(verdict.value, verdict.unit, 3)}{where})"
