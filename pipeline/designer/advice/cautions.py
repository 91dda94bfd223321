"""Warnings and notes that fail nothing."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.nulls import DEEPEST_NULL_DB
from ...analysis.operating_point import OperatingPoint
from ...parts.part import Part
from ...spec.model import PASSIVE_LC
from ...synthesis.preference import PRACTICAL
from ...synthesis.topologies.interface import OUTPUT_RC
from ...target.mask import left_to_mask
from ...units import PART_NAMES, PART_UNITS, engineering, listed
from ..search.soundness import NOTICEABLE_ERROR_DB
from . import changes
from .accuracy import accuracy_remedy, why_the_curve_gives_way
from .advice import Advice
from .bench import bench_warnings
from .changes import Change
from .ladders import ladder_warnings
from .opamp_cautions import opamp_cautions
from .tightening import spread_remedy
from .trying import other_opamps, tried

if TYPE_CHECKING:
    from ..design import Design

_WIDE_SPREAD_DB = 3.0
_CLOSE_CAPACITORS = 0.01
_STEADY_TEMPCO = {"R": 25e-6, "C": 30e-6}  # thin film and C0G
_NOTICEABLE_AMPERES = 1e-6
_ROUNDING = 1.001
_LADDER_PRACTICAL = {"C": (1e-12, 1e-4), "L": (1e-9, 0.1)}


def cautions(design: "Design") -> Iterator[Advice]:
    for source in (
        _oscillation,
        _tolerances,
        _drift,
        _accuracy,
        opamp_cautions,
        _source,
        _bare_output,
        _values,
        _bench,
    ):
        yield from source(design)
    yield from (Advice("warning", *one) for one in ladder_warnings(design))
    yield from (Advice(note.severity, note.key, note.message, note.remedy) for note in design.board.notes)


def _oscillation(design: "Design") -> Iterator[Advice]:
    spec, sampled = design.spec, design.analysis.monte_carlo
    if not (sampled and sampled.unstable and design.analysis.nominal.stable):
        return

    def result(other: Analysis) -> str | None:
        return "none does" if other.monte_carlo and not other.monte_carlo.unstable else None

    def remedies() -> Iterator[Change]:
        if spec.parts.fixed:
            yield changes.without_pins(spec)
        elif spec.circuit.equal_parts:
            yield changes.of_circuit(spec, equal_parts=False)
        elif spec.circuit.topology != "auto" and not (spec.circuit.stages or spec.circuit.damping):
            yield changes.of_circuit(spec, topology="auto")
        if spec.parts.capacitors.tolerance > _CLOSE_CAPACITORS:
            yield changes.with_tolerance(spec, "C", _CLOSE_CAPACITORS)
        if design.analysis.gbw_dependence_db:
            yield from other_opamps(design, result, lambda part: -part.gbw)

    message = f"{sampled.unstable} of {sampled.overall.runs} simulated boards oscillate."
    yield Advice("warning", "circuit.topology", message, tried(design, remedies(), result, "Lower the Q."))


def _tolerances(design: "Design") -> Iterator[Advice]:
    analysis = design.analysis
    sampled, least = analysis.monte_carlo, design.spec.requirements.min_yield
    if sampled and all(verdict.passed for verdict in analysis.verdicts):
        overall = sampled.overall
        if least is not None and overall.interval[0] < 100 * least:
            message = f"The yield passes, but its confidence interval reaches down to {overall.interval[0]:.1f}%."
            yield Advice("warning", "requirements.yield", message, "Raise `analysis.runs` to be sure.")
    if not analysis.measurements.required and (width := analysis.passband_spread_db or 0) > _WIDE_SPREAD_DB:
        message = f"Tolerances spread the passband gain over as much as {width:.1f} dB (nine boards in ten)."
        yield Advice("warning", "parts", message, spread_remedy(design))


def _broken_by_drift(analysis: Analysis) -> list[str]:
    failing = {corner.measurement.name for corner in analysis.temperature_corners if not corner.passed}
    return [verdict.name for verdict in analysis.verdicts if verdict.passed and verdict.name in failing]


def _drift(design: "Design") -> Iterator[Advice]:
    if not (broken := _broken_by_drift(design.analysis)):
        return

    def result(other: Analysis) -> str | None:
        return None if _broken_by_drift(other) else "they all hold"

    drifting = {part.kind for part in design.parts if part.tempco > _STEADY_TEMPCO.get(part.kind, math.inf)}
    steadier = [changes.with_tempcos(design.spec, {kind: _STEADY_TEMPCO[kind] for kind in sorted(drifting)})]
    remedy = tried(design, steadier if drifting else [], result, "Leave more margin in the limits.")
    yield Advice(
        "warning", "analysis.temperature", f"Drift over the temperature range can break {listed(broken)}.", remedy
    )


def _accuracy(design: "Design") -> Iterator[Advice]:
    analysis, spec = design.analysis, design.spec
    nominal = analysis.nominal
    where, error = nominal.largest_error if design.target and nominal.stable else (0.0, 0.0)
    if error > NOTICEABLE_ERROR_DB and not any("its target" in caveat.message for caveat in design.caveats):
        size = f"{error:.2f} dB" if error < DEEPEST_NULL_DB else "a whole null"
        message = f"The circuit is {size} from its target at {engineering(where, 'Hz', 3)}."
        # An LC filter's parts answer to its mask before its curve.
        masked = spec.circuit.topology in PASSIVE_LC and spec.requirements.passband and spec.requirements.stopband
        by_choice = masked or (design.plan and left_to_mask(spec.response))
        key, remedy = why_the_curve_gives_way(design) if by_choice else accuracy_remedy(design, error)
        yield Advice("note" if by_choice else "warning", key, message, remedy)
    if design.target and (stray := nominal.stray_response):
        message = f"The stopband rises to {stray[1]:.1f} dB at {engineering(stray[0], 'Hz', 5)}, far above its target."
        remedy = "If there are signals there, say how far down they must be in a `stopband`."
        if not nominal.circuit.amplifiers and not spec.parts.inductors.q:
            remedy = "State the inductors' `q`, which damps a spike, or use finer values."
        yield Advice("warning", "parts", message, remedy)
    if not analysis.verdicts:
        message = "The spec has no requirements, so passing only means that the circuit is stable."
        keys = "`conformance`" if nominal.criteria.band == "curve" else "a `passband` and a `stopband`"
        yield Advice("note", "requirements", message, f"Add {keys} to have the response judged, with yield.")


def _source(design: "Design") -> Iterator[Advice]:
    """What the source must supply besides the signal."""
    nominal = design.analysis.nominal
    circuit = nominal.circuit
    if not (circuit.supply and circuit.amplifiers and circuit.source.dc and nominal.stable):
        return
    rest = OperatingPoint(nominal)
    level, amperes = engineering(circuit.source.dc, "V", 3), rest.source_current.item()
    needs = [f"rest at {level}"] if rest.follows_source else []
    if abs(amperes) > _NOTICEABLE_AMPERES:
        needs.append(f"{'supply' if amperes > 0 else 'sink'} a steady {engineering(abs(amperes), 'A', 2)}")
    if needs:
        remedy = "If it cannot, set `circuit.input_dc` to its own level, or `coupling: input`."
        yield Advice("note", "circuit.input_dc", f"The source must {listed(needs)}.", remedy)


def _bare_output(design: "Design") -> Iterator[Advice]:
    stages = design.filter_stages
    if (
        design.spec.outputs
        or math.isfinite(design.spec.circuit.load)
        or len(stages) < 2
        or stages[-1].topology.amplifiers
    ):
        return
    ohms = sum(part.value for part in design.parts if part.stage == stages[-1].number and part.kind == "R")
    message = f"The output is an unbuffered RC with {engineering(ohms, 'Ω', 3)}, and the load is taken as open."
    yield Advice("note", "circuit.load", message, "State the load, and it is allowed for or buffered.")


def _values(design: "Design") -> Iterator[Advice]:
    if not design.plan:  # a netlist's values are its author's business
        return
    spec = design.spec
    given = {stage.number for stage in design.stages if stage.topology.key == OUTPUT_RC.key}
    found = list(_impractical(design.parts, design.analysis, given))

    def result(other: Analysis) -> str | None:
        parts = [part for part in other.nominal.circuit.parts if not part.support]
        return None if any(_impractical(parts, other, given)) else "every value is practical"

    for kind, bound, limit, refs in found:
        written = engineering(limit, PART_UNITS[kind])
        strays = (kind == "R") == (bound == "max")
        risk = "strays start to matter" if strays else "parts are hard to drive or to buy"
        where = f"{'is' if len(refs) == 1 else 'are'} {'below' if bound == 'min' else 'above'} {written}"
        # A pin is the engineer's own choice, and an LC filter's terminations fix its values.
        movable = design.analysis.nominal.circuit.amplifiers and not spec.parts.fixed.keys() & set(refs)
        other = "C" if kind == "R" else "R"  # a bound on one kind pushes the other the same way
        remedies = [changes.without_bound(spec, other, bound)] if getattr(spec.parts.rules(other), bound) else []
        remedies.append(changes.of_parts(spec, kind, written, **{bound: limit}))
        otherwise = "Allow for this in the layout and the choice of parts."
        remedy = tried(design, remedies if movable and len(found) == 1 else [], result, otherwise)
        yield Advice("warning", f"parts.{PART_NAMES[kind]}", f"{listed(refs)} {where}, where {risk}.", remedy)


def _impractical(
    parts: Sequence[Part], analysis: Analysis, given: set[int]
) -> Iterator[tuple[str, str, float, list[str]]]:
    """The kind, "min" or "max", that limit, and the parts beyond it; but none of a stage that is `given`."""
    for kind, (low, high) in (PRACTICAL if analysis.nominal.circuit.amplifiers else _LADDER_PRACTICAL).items():
        whole = [part for part in parts if part.kind == kind and part.half != "B" and part.stage not in given]
        if below := [part.ref for part in whole if part.value * _ROUNDING < low]:
            yield kind, "min", low, below
        if above := [part.ref for part in whole if part.value > high * _ROUNDING]:
            yield kind, "max", high, above


def _bench(design: "Design") -> Iterator[Advice]:
    analysis = design.analysis
    for message, remedy in bench_warnings(analysis.benches):
        yield Advice("warning", "analysis.measured", message, remedy)
