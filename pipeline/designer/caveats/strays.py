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
from ...synthesis.lc.refusals import CRYSTAL_ADVICE, suits_coupled_resonators
from ...units import engineering, listed, quantity
from ..advice.ladders import band_q, is_lc_design, with_coupled_resonators
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

_NOTICEABLE_DB = 1.0
_WORTHWHILE = 0.5  # of the shift, which another circuit must get below
_LOST_DB = 40  # a larger figure would only measure how deep some null is


def typical_strays(design: "Design") -> Iterator[Caveat]:
    spec, target, analysis = design.spec, design.target, design.analysis
    if not (target and is_lc_design(design)):
        return
    real, added = _with_typical_strays(analysis.nominal.circuit)
    with_strays = Analysis(real, analysis.nominal.criteria) if added else None
    if not (with_strays and (effect := _effect(analysis, with_strays))):
        return

    def result(other: Analysis) -> str | None:
        theirs = Analysis(_with_typical_strays(other.nominal.circuit)[0], other.nominal.criteria)
        shift = _shift_db(other, theirs)
        if shift > _WORTHWHILE * min(_shift_db(analysis, with_strays), _LOST_DB):
            return None
        still = ", though that still misses a requirement" if _flipped(other, theirs) else ""
        return f"such strays move the passband by {shift:.1f} dB{still}"

    remedy = f"State {listed(f'`{key}`' for key in added)}, so that the design can allow for them."
    if suits_coupled_resonators(spec, target):
        remedy += f" {with_coupled_resonators(design, result)}"
    yield Caveat(next(iter(added)), f"With typical strays ({listed(added.values())}), {effect}.", remedy)


def _with_typical_strays(circuit: Circuit) -> tuple[Circuit, dict[str, str]]:
    """Parts without a self-resonance get a typical one; and if nothing at all is stated, so does the board.

    What was added comes too, in words, by the key that would state it.
    """
    parts = tuple(map(typical.with_typical_reactance, circuit.parts))
    changed = [new for old, new in zip(circuit.parts, parts) if new != old]
    added, real = {}, replace(circuit, parts=parts)
    if coils := [part.strays.parallel_capacitance for part in changed if part.kind == "L"]:
        added["parts.inductors.parallel_capacitance"] = f"up to {engineering(max(coils), 'F', 2)} across each coil"
    if any(part.kind == "C" for part in changed):
        henries = engineering(typical.TYPICAL_SERIES_INDUCTANCE, "H")
        added["parts.capacitors.series_inductance"] = f"{henries} in each capacitor"
    nothing_stated = not circuit.strays and len(changed) == sum(part.kind != "R" for part in parts)
    if nothing_stated and not circuit.differential:  # a balanced ladder is modelled without a path to ground
        nodes = (node for part in parts for node in part.nodes)
        real = replace(real, strays=strays_to_ground(nodes, typical.TYPICAL_NODE_CAPACITANCE))
        added["circuit.node_capacitance"] = f"{engineering(typical.TYPICAL_NODE_CAPACITANCE, 'F')} at each node"
    return real, added


def lossless_coils(design: "Design") -> Iterator[Caveat]:
    analysis, key = design.analysis, "parts.inductors.q"
    circuit, omega = analysis.nominal.circuit, math.tau * analysis.nominal.criteria.frequency
    lossy = tuple(_with_loss(part, omega / typical.GOOD_COIL_Q) for part in circuit.parts)
    if not is_lc_design(design) or lossy == circuit.parts:
        return
    if effect := _effect(analysis, Analysis(replace(circuit, parts=lossy), analysis.nominal.criteria)):
        message = f"The coils are taken as lossless. Even with a Q of {typical.GOOD_COIL_Q:.0f}, {effect}."
        crystal = f" {CRYSTAL_ADVICE}" if band_q(design) > typical.GOOD_COIL_Q else ""
        yield Caveat(key, message, f"State `{key}`.{crystal}")


def _with_loss(part: Part, ohms_per_henry: float) -> Part:
    if part.kind != "L" or part.strays.loss:
        return part
    return replace(part, strays=replace(part.strays, loss=ohms_per_henry))


def _effect(analysis: Analysis, other: Analysis) -> str | None:
    """What goes wrong in the more realistic circuit, as a clause; None if nothing does."""
    flipped = [_named(verdict) for verdict in _flipped(analysis, other)]
    effects = [f"{listed(flipped)} would fail"] if flipped else []
    if (shift := _shift_db(analysis, other)) > _NOTICEABLE_DB:
        amount = f"{shift:.1f}" if shift < _LOST_DB else f"over {_LOST_DB}"
        effects.append(f"the passband would move by {amount} dB")
    return ", and ".join(effects) or None


def _flipped(analysis: Analysis, other: Analysis) -> list[Verdict]:
    passed = {verdict.name for verdict in analysis.nominal_verdicts if verdict.passed}
    return [verdict for verdict in other.nominal_verdicts if verdict.name in passed and not verdict.passed]


def _shift_db(analysis: Analysis, other: Analysis) -> float:
    def moved(frequency: Array) -> Array:
        return np.abs(other.nominal.gain_db(frequency) - analysis.nominal.gain_db(frequency))

    return greatest(moved, other.nominal, analysis.nominal.passband)[1]


def _named(verdict: Verdict) -> str:
    where = f" at {engineering(verdict.where, 'Hz', 3)}" if verdict.where and verdict.key == "stopband" else ""
    lost = verdict.unit == "dB" and verdict.value > _LOST_DB and verdict.at_most
    return f"`{verdict.name}` ({f'over {_LOST_DB} dB' if lost else quantity(verdict.value, verdict.unit, 3)}{where})"
