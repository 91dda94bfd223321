"""Gain against frequency: the mask, the envelope, and closer looks."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from markupsafe import Markup

from ...analysis import ports
from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.monte_carlo import Envelope
from ...analysis.nominal import Nominal
from ...arrays import Array
from . import views
from .axes import Axis, fitted, frequency_axis, linear
from .chart import ALL_BOARDS, BUILT, GUIDE, HALF, MOST_BOARDS, OTHER, STRIP, TARGET, WIDE, Mark, between, chart, series
from .mask import Edge, passband_edges, stopband_edges, stopband_floors_db
from .readout import Reading, s21_offset_db

# How far down each plot goes, unless it must go further.
_OVERVIEW_DB, _NOTCH_DB, _WIDEBAND_DB, _STAGES_DB = 90.0, 70.0, 160.0, 45.0
_BELOW_THE_LOBES_DB, _BELOW_THE_LEAK_DB = 30.0, 15.0
_FLAT_REACH = 30  # how far into an open passband its detail goes, as a ratio from its edge


def response(analysis: Analysis, height: int = WIDE[1]) -> Markup:
    """Page one's plot."""
    span = views.reaching_misses(views.overview(analysis.nominal), analysis)
    y = _gain_axis(analysis, span, _depth_between_nulls(analysis.nominal) or _OVERVIEW_DB)
    return _masked("Gain against the mask", analysis, span, y, (WIDE[0], height))


def wideband(analysis: Analysis) -> Markup | None:
    """Out past the op-amps' bandwidth, and down past whatever leaks through them."""
    nominal, leak = analysis.nominal, analysis.feedthrough
    if all(amplifier.model.ideal for amplifier in nominal.circuit.amplifiers):
        return None
    span = (views.overview(nominal)[0], views.whole(nominal)[1])
    depth = min(leak.deepest_db + _BELOW_THE_LEAK_DB, _WIDEBAND_DB) if leak else _WIDEBAND_DB
    if nominal.criteria.band == "bandstop":
        depth = _NOTCH_DB  # what leaks is the passband itself
    marks = _target_and_built(nominal, views.sweep(nominal, span))
    x, y = frequency_axis(span), _gain_axis(analysis, span, depth)
    return chart("Gain out to the op-amp's bandwidth", x, y, marks, readings=[Reading(nominal)])


def conformance(analysis: Analysis, height: int = STRIP[1]) -> Markup | None:
    """The distance from the curve that was asked for, between its limits. Boards are judged at their true levels."""
    nominal, curve = analysis.nominal, analysis.nominal.criteria.curve
    judged = next((one for one in analysis.measurements.required if one.name == "conformance"), None)
    if not (curve and judged and judged.limit):
        return None
    spans, limit = judged.spans, judged.limit
    marks = [mark for span in spans for side in (1, -1) for mark in Edge(span, side * limit, side).marks(label="Limit")]
    for span in spans:
        frequency = views.sweep(nominal, span)
        marks.append(Mark(frequency, nominal.gain_db(frequency) - curve.asked_db(frequency), BUILT, "As built"))
        if analysis.monte_carlo and (envelope := analysis.monte_carlo.envelope):
            marks += _spread(envelope, span, curve.asked_db)
    errors = [mark.y for mark in marks if mark.style in (BUILT, ALL_BOARDS)]
    y = fitted("Gain less the target's", "dB", -1.2 * limit, 1.2 * limit, *errors)
    x = frequency_axis(_with_room((spans[0][0], spans[-1][1]), 0.02), 12)
    return chart("Distance from the target", x, y, marks, (WIDE[0], height), readings=[Reading(nominal)])


def passband(analysis: Analysis) -> Markup | None:
    """None for a curve such as RIAA, which has no flat part to look into."""
    nominal, bands = analysis.nominal, analysis.nominal.passband
    if nominal.criteria.band == "curve" and not nominal.criteria.requirements.passband:
        return None
    low, high = min(band[0] for band in bands), max(band[1] for band in bands)
    if nominal.criteria.band in ("lowpass", "allpass"):
        low = max(low, high / _FLAT_REACH)
    elif nominal.criteria.band == "highpass" and not nominal.criteria.requirements.passband:
        high = min(high, low * _FLAT_REACH)
    inside = np.concatenate([views.sweep(nominal, band) for band in bands])
    levels = [nominal.gain_db(inside), *_envelope_at(analysis, inside)]
    levels += [np.array([edge.level_db]) for edge in passband_edges(analysis)]
    span = views.within_grid(nominal, _with_room((low, high), 0.07))
    if not ports.is_terminated(nominal.circuit) or nominal.circuit.load.inductance:
        y = fitted("Gain", "dB", *levels, views.meant(nominal).gain_db(inside), least=0.1)
        return _masked("Passband in detail", analysis, span, y, HALF)
    offset_db = s21_offset_db(nominal)  # the target has no loss, and may lie far above
    y = fitted("S21", "dB", *(level + offset_db for level in levels), least=0.1)
    return _masked("Passband in detail", analysis, span, y, HALF, offset_db)


def notch(analysis: Analysis) -> Markup | None:
    nominal = analysis.nominal
    if nominal.criteria.band != "bandstop":
        return None
    poles = max(nominal.criteria.order // 2, 1)
    ends = [*views.around(nominal, 10 ** (1.2 / poles), 0), *(null.wanted for null in nominal.nulls)]
    ends += [end for band in nominal.criteria.requirements.stopband for end in band.span]
    span = _with_room((min(ends), max(ends)), 0.15)
    y = _gain_axis(analysis, span, _depth_between_nulls(nominal) or _NOTCH_DB)
    return _masked("Stopband in detail", analysis, span, y, HALF)


def error(analysis: Analysis, by_hand: Analysis | None) -> Markup | None:
    """Each circuit against its own target, over the frequencies at which that is judged."""
    if not analysis.nominal.criteria.curve:
        return None

    def curve(nominal: Nominal) -> tuple[Array, Array]:
        pieces = [views.sweep(nominal, span) for span in nominal.judged_spans]
        gapped = [(np.append(piece, np.nan), np.append(nominal.error_db(piece), np.nan)) for piece in pieces]
        return np.concatenate([at for at, _ in gapped]), np.concatenate([error for _, error in gapped])

    judged, shown = analysis.nominal.judged_spans, views.overview(analysis.nominal)
    worst = analysis.nominal.largest_error[0]
    span = (min(max(judged[0][0], shown[0]), worst), max(min(judged[-1][1], shown[1]), worst))
    marks = [Mark(*curve(by_hand.nominal), OTHER, "Hand method")] if by_hand else []
    marks.append(Mark(*curve(analysis.nominal), BUILT, "As built"))
    y = fitted("Error", "dB", 0, *(mark.y for mark in marks), least=0.01)
    marks.insert(0, Mark(span, 0, GUIDE))
    return chart("Error from the target", frequency_axis(span), y, marks, readings=[Reading(analysis.nominal)])


def stage_outputs(analysis: Analysis) -> Markup | None:
    nominal, outputs = analysis.nominal, analysis.stage_outputs
    if len(outputs) < 2:
        return None
    span = views.around(nominal, 0.1, 4)
    shown = (nominal.grid >= span[0]) & (nominal.grid <= span[1])
    top = max(gain[shown].max() for gain in outputs.values())
    y = fitted("Gain", "dB", *(np.maximum(gain[shown], top - _STAGES_DB) for gain in outputs.values()), least=1)
    marks = [
        Mark(nominal.grid, gain, series(index), f"Stage {number}")
        for index, (number, gain) in enumerate(outputs.items())
    ]
    title = "Gain from the source to each stage's output"
    return chart(title, frequency_axis(span, 12), y, marks, STRIP, readings=[Reading(nominal, "Output")])


def damping(analysis: Analysis, undamped: Nominal) -> Markup:
    span = views.overview(analysis.nominal)
    frequency = views.sweep(undamped, span)
    marks = [
        Mark(frequency, analysis.nominal.gain_db(frequency), BUILT, "With damping"),
        Mark(frequency, undamped.gain_db(frequency), OTHER, "Without"),
    ]
    y = fitted("Gain", "dB", *(mark.y for mark in marks))
    readings = [Reading(analysis.nominal, "With damping"), Reading(undamped, "Without")]
    return chart("Gain with and without damping", frequency_axis(span, 12), y, marks, STRIP, readings=readings)


def _with_room(span: Span, share: float) -> Span:
    room = (span[1] / span[0]) ** share
    return span[0] / room, span[1] * room


def _masked(
    title: str, analysis: Analysis, span: Span, y: Axis, size: tuple[int, int], offset_db: float = 0.0
) -> Markup:
    """`offset_db` is added to every gain."""
    nominal, is_wide = analysis.nominal, size != HALF
    marks = [mark for edge in (*passband_edges(analysis), *stopband_edges(analysis)) for mark in edge.marks()]
    marks += _target_and_built(nominal, views.sweep(nominal, span))
    if analysis.monte_carlo and (envelope := analysis.monte_carlo.envelope_as_judged):
        marks += _spread(envelope, span, is_wide=is_wide)
    marks = [replace(mark, y=np.add(mark.y, offset_db)) for mark in marks]
    x = frequency_axis(span, 12 if is_wide else 7)
    return chart(title, x, y, marks, size, readings=[Reading(nominal, offset_db=offset_db)])


def _spread(
    envelope: Envelope, span: Span, less_db: Callable[[Array], Array] = np.zeros_like, is_wide: bool = True
) -> list[Mark]:
    """All the boards, and the middle nine in ten."""
    start, stop = np.searchsorted(envelope.frequency, span)
    near = slice(max(start - 1, 0), stop + 1)
    at, labels = envelope.frequency[near], ("All boards", "Middle 90%") if is_wide else ("All", "90%")
    zero = less_db(at)
    return [
        between(at, envelope.lowest[near] - zero, envelope.highest[near] - zero, ALL_BOARDS, labels[0]),
        between(at, envelope.percentile_5[near] - zero, envelope.percentile_95[near] - zero, MOST_BOARDS, labels[1]),
    ]


def _target_and_built(nominal: Nominal, frequency: Array) -> list[Mark]:
    built, curve = Mark(frequency, nominal.gain_db(frequency), BUILT, "As built"), nominal.criteria.curve
    return [built, Mark(frequency, curve.transfer.gain_db(frequency), TARGET, "Target")] if curve else [built]


def _envelope_at(analysis: Analysis, frequency: Array) -> list[Array]:
    envelope = analysis.monte_carlo.envelope_as_judged if analysis.monte_carlo else None
    sides = (envelope.lowest, envelope.highest) if envelope else ()
    return [np.interp(frequency, analysis.nominal.grid, side) for side in sides]


def _depth_between_nulls(nominal: Nominal) -> float | None:
    """A null has no bottom, so a plot that has one goes only past the lobes."""
    curve = nominal.criteria.curve
    return max(_NOTCH_DB, (curve.floor_db or 0) + _BELOW_THE_LOBES_DB) if curve and curve.nulls else None


def _gain_axis(analysis: Analysis, span: Span, depth: float) -> Axis:
    """From the peak down to the lowest gain or `depth`, but always past the mask and the curve in each stopband."""
    nominal = analysis.nominal
    frequency = views.sweep(nominal, span)
    gain = nominal.gain_db(frequency)
    levels = np.concatenate([gain, views.meant(nominal).gain_db(frequency), *_envelope_at(analysis, frequency)])
    top = float(levels.max())
    bottom = min([max(float(levels.min()), nominal.peak[1] - depth), *stopband_floors_db(analysis, span)])
    room = max(0.05 * (top - bottom), 0.1)
    return linear("Gain", "dB", bottom - room, top + room, 9)
