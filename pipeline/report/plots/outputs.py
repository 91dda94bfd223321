"""Several outputs on one plot: their gains, their sum or their common match, and the phase between them."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from markupsafe import Markup

from ...analysis import ports
from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.summation import Crossover, Summation
from ...arrays import Array, decibels
from . import views
from .axes import fitted, frequency_axis, linear
from .chart import (
    ALL_BOARDS,
    BUILT,
    GUIDE,
    HALF,
    MOST_BOARDS,
    RED,
    STRIP,
    TARGET,
    WIDE,
    Mark,
    Style,
    between,
    chart,
    series,
)
from .mask import Offset, passband_edges, stopband_edges, stopband_floors_db
from .network import return_limits
from .readout import Reading, as_s21

if TYPE_CHECKING:
    from ...designer.split.design import SplitDesign

_SUM, _AS_WIRED = Style("#000", 1.5), Style(RED, 0.9, "1.3 1.7")
_RETURNED, _RETURN_LIMIT = Style("#000", 0.9, "5 1.6"), Style("#000", 1.6)
_JOINT_BOARDS = Style(fill="#d9d9d9")  # the spread of the sum or of the reflection, which no output's mask judges
_DEPTH_DB, _HEADROOM_DB = 60.0, 4.0
_MASK_WIDTH = 1.6
_MASK_FOOT_DB = 2.0
_PHASE_REACH = 3.0  # further from a crossover, one output is too faint for its phase to matter
_HEARD_DB = 20.0
_POINTS = 300


def overview(design: "SplitDesign", height: int = WIDE[1]) -> Markup:
    """Page one's plot. A diplexer's levels are S-parameters."""
    analyses = {name: one.analysis for name, one in design.outputs.items()}
    span = _span(list(analyses.values()))
    frequency = np.unique(np.concatenate([views.sweep(one.nominal, span) for one in analyses.values()]))
    marks, tops, floors = [], [], []
    for index, (name, analysis) in enumerate(analyses.items()):
        offset_db = partial(ports.s21_over_gain_db, analysis.nominal) if design.shares_power else np.zeros_like
        gain = analysis.nominal.gain_db(frequency) + offset_db(frequency)
        marks += [Mark(frequency, gain, series(index), name), *_spread(analysis, offset_db)]
        marks += _mask(analysis, offset_db, Style(series(index).stroke, _MASK_WIDTH))
        tops.append(gain.max())
        floors += stopband_floors_db(analysis, span, offset_db, _DEPTH_DB)
    if design.shares_power:
        marks += _returned(design.analysis, frequency)
        marks += [mark for one in analyses.values() for mark in return_limits(one.nominal, _RETURN_LIMIT)]
    elif design.summation:
        marks += _sums(design.summation, span)
    bottom, top = min([min(tops) - _DEPTH_DB, *floors]), max(tops) + _HEADROOM_DB
    y = linear("Level" if design.shares_power else "Gain", "dB", bottom, top, 9)
    readings = [(as_s21 if design.shares_power else Reading)(one.nominal, name) for name, one in analyses.items()]
    marks.sort(key=_place_in_key)
    return chart("All outputs", frequency_axis(span, 12), y, marks, (WIDE[0], height), readings=readings)


def sum_in_detail(summation: Summation) -> Markup:
    level = decibels(summation.total(summation.grid))
    y = fitted("Sum", "dB", level, least=0.2)
    return chart("The sum", frequency_axis(summation.span, 12), y, _rows(summation.grid, level), STRIP)


def phase_between(summation: Summation, crossover: Crossover) -> Markup:
    span = crossover.frequency / _PHASE_REACH, crossover.frequency * _PHASE_REACH
    frequency = np.geomspace(*span, _POINTS // 3)
    lead = summation.lead_deg(crossover, frequency)
    y = fitted("Phase", "°", lead, least=4)
    marks = [*_rows(frequency, lead), Mark([crossover.frequency] * 2, [y.low, y.high], GUIDE)]
    size = STRIP if len(summation.crossovers) == 1 else HALF
    return chart("Phase between two outputs", frequency_axis(span, 12 if size == STRIP else 7), y, marks, size)


def phase_against_first(design: "SplitDesign") -> Markup | None:
    """For outputs that do not cross over, wherever both pass the signal. None if they never do."""
    first, *others = (one.analysis.nominal for one in design.outputs.values())
    span = _span([one.analysis for one in design.outputs.values()])
    frequency, marks = np.geomspace(*span, _POINTS), []
    for index, (name, other) in enumerate(zip(list(design.outputs)[1:], others), 1):
        heard = np.all([one.gain_db(frequency) > one.peak[1] - _HEARD_DB for one in (first, other)], axis=0)
        if heard.any():
            lead = np.full(len(frequency), np.nan)
            lead[heard] = np.degrees(np.unwrap(np.angle(other.response(frequency) / first.response(frequency))[heard]))
            marks.append(Mark(frequency, lead, series(index), name))
    if not marks:
        return None
    y = fitted("Phase", "°", *(mark.y for mark in marks), least=4)
    return chart("Phase between the outputs", frequency_axis(span, 12), y, marks, STRIP)


def _span(analyses: Sequence[Analysis]) -> Span:
    ends = [end for one in analyses for end in views.reaching_misses(views.overview(one.nominal), one)]
    return min(ends), max(ends)


def _spread(analysis: Analysis, offset_db: Offset) -> Iterator[Mark]:
    if analysis.monte_carlo and (envelope := analysis.monte_carlo.envelope_as_judged):
        offset = offset_db(envelope.frequency)
        yield between(envelope.frequency, envelope.lowest + offset, envelope.highest + offset, ALL_BOARDS, "All boards")


def _mask(analysis: Analysis, offset_db: Offset, style: Style) -> list[Mark]:
    """Only its edges: one output's forbidden area is another's passband."""
    edges = (*passband_edges(analysis), *stopband_edges(analysis))
    return [edge.bracket(style, _MASK_FOOT_DB, offset_db) for edge in edges]


def _returned(analysis: Analysis, frequency: Array) -> Iterator[Mark]:
    yield Mark(frequency, decibels(ports.s11(analysis.nominal, frequency)), _RETURNED, "S11")
    if envelope := ports.port_envelope(analysis.production, frequency):
        yield between(frequency, *envelope.s11, _JOINT_BOARDS, "S11 spread")


def _sums(summation: Summation, span: Span) -> Iterator[Mark]:
    """At the level of the lowest output."""
    frequency = np.union1d(np.geomspace(*span, _POINTS), summation.grid)
    level_db = 20 * math.log10(next(iter(summation.outputs.values())).gain)
    _, built, *boards = decibels(summation.total(frequency)) + level_db
    label = f"Sum, with {', '.join(summation.inverted)} inverted" if summation.inverted else "Sum"
    yield Mark(frequency, built, _SUM, label)
    if summation.inverted:
        yield Mark(frequency, decibels(summation.total_as_wired(frequency)) + level_db, _AS_WIRED, "Sum without")
    if boards:
        yield between(frequency, np.min(boards, axis=0), np.max(boards, axis=0), _JOINT_BOARDS, "Sum spread")


def _place_in_key(mark: Mark) -> int:
    """Curves, then areas; of those, a joint one lies under the others."""
    return {_JOINT_BOARDS: 1, ALL_BOARDS: 2}.get(mark.style, 0)


def _rows(frequency: Array, rows: Array) -> list[Mark]:
    """From the rows of `Summed.every`: the target, the marked circuit, and then each board."""
    meant, built, *boards = rows
    marks = [Mark(frequency, built, BUILT, "As built"), Mark(frequency, meant, TARGET, "Target")]
    if boards:
        lowest, low, high, highest = np.percentile(boards, (0, 5, 95, 100), axis=0)
        marks += [
            between(frequency, lowest, highest, ALL_BOARDS, "All"),
            between(frequency, low, high, MOST_BOARDS, "90%"),
        ]
    return marks
