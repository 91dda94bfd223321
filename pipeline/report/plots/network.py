"""A passive filter as a network analyser draws it: S21 with S11, and a Smith chart."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from markupsafe import Markup

from ...analysis import ports
from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.measurements.measurement import spans_of
from ...analysis.nominal import Nominal
from ...arrays import Array, decibels
from ..filters import value
from . import views
from .axes import Axis, frequency_axis, linear
from .chart import (
    ALL_BOARDS,
    BLUE,
    BUILT,
    LIMIT,
    ORANGE,
    TALL,
    TARGET,
    WIDE,
    Mark,
    Note,
    Style,
    bare_aspect,
    between,
    chart,
    ring,
)
from .mask import passband_edges, stopband_edges, stopband_floors_db
from .readout import as_s21

_RETURNED = Style(ORANGE, 1.2, "5 1.6")
_RETURNED_BOARDS = Style(fill="#fae6cf")
_RETURN_LIMIT = Style(ORANGE, 2.0)
_DEEPEST_DB, _DEEPEST_RETURN_DB = 80.0, 40.0
_HEADROOM, _ROOM = 0.04, 0.08  # shares of an axis that are left clear
_HAIR = 1e-5  # of a frequency; more than the envelope's own are rounded by
_SKIRT_REACH, _MUCH_WIDER = 6, 1.5
_SMITH_REACH = 1.16  # leaves room for the labels around the rim
_LABELS_AT, _BESIDE, _BELOW, _HALF_A_LINE = 1.07, 0.015, 0.045, 0.03  # in radii of the chart
_SMITH_LEVELS = (0.2, 0.5, 1, 2, 5)
_SMITH_GRID, _SMITH_RIM, _OUTSIDE = Style("#bdbdbd", 0.4), Style("#444", 0.6), Style(BLUE, 0.6, "2 1.5")


def overview(analysis: Analysis, height: int = WIDE[1]) -> Markup:
    """Page one's plot."""
    span = views.reaching_misses(_near_view(analysis.nominal), analysis)
    return _masked("S21 and S11", analysis, span, (WIDE[0], height))


def wideband(analysis: Analysis) -> Markup | None:
    """The whole of the mask, if page one shows much less."""
    (low, high), (near_low, near_high) = views.overview(analysis.nominal), _near_view(analysis.nominal)
    if math.log(high / low) < _MUCH_WIDER * math.log(near_high / near_low):
        return None
    return _masked("S21 and S11 over the whole mask", analysis, (low, high), (WIDE[0], TALL[1]))


def _near_view(nominal: Nominal) -> Span:
    """A narrow band would be lost among its stopbands, so it is shown only to a little past their inner edges."""
    whole, criteria = views.overview(nominal), nominal.criteria
    if criteria.band != "bandpass":
        return whole
    spans = [band.span for band in criteria.requirements.stopband]
    below = max((stop for _, stop in spans if stop < criteria.frequency), default=criteria.frequency)
    above = min((start for start, _ in spans if start > criteria.frequency), default=criteria.frequency)
    low, high = views.around(nominal, 0.0, _SKIRT_REACH)
    low, high = min(low, below), max(high, above)
    room = (high / low) ** _ROOM
    return max(low / room, whole[0]), min(high * room, whole[1])


def _masked(title: str, analysis: Analysis, span: Span, size: tuple[int, int]) -> Markup:
    nominal = analysis.nominal
    frequency = _sweep(nominal, span)
    through = ports.s21_db(nominal, frequency)
    marks, offset_db = _traces(analysis, frequency, through), partial(ports.s21_over_gain_db, nominal)
    if curve := nominal.criteria.curve:
        marks.insert(1, Mark(frequency, curve.transfer.gain_db(frequency) + offset_db(frequency), TARGET, "Target"))
    marks += [mark for edge in stopband_edges(analysis) for mark in edge.marks(offset_db, "S21 limit")]
    floors = stopband_floors_db(analysis, span, offset_db)
    bottom = min(max(through.min(), through.max() - _DEEPEST_DB), -_DEEPEST_RETURN_DB, *floors)
    y = linear("Level", "dB", (1 + _HEADROOM) * bottom, -_HEADROOM * bottom, 9)
    return chart(title, frequency_axis(span, 12), y, marks, size, readings=[as_s21(nominal)])


def passband(analysis: Analysis) -> Markup:
    nominal = analysis.nominal
    span = _around_the_passband(nominal)
    frequency = _sweep(nominal, span)
    marks = _traces(analysis, frequency, ports.s21_db(nominal, frequency))
    y = linear("Level", "dB", -_DEEPEST_RETURN_DB, _HEADROOM * _DEEPEST_RETURN_DB, 9)
    return chart("S21 and S11 around the passband", frequency_axis(span), y, marks, TALL, readings=[as_s21(nominal)])


def smith(nominal: Nominal) -> Markup:
    """The input's reflection, heavy over the passband."""
    around = views.sweep(nominal, _around_the_passband(nominal))
    marks = [*_smith_grid(), _curve(ports.s11(nominal, around), _OUTSIDE, "Beyond")]
    notes = [
        Note(complex(_reflection(level)).real + _BESIDE, -_BELOW - _HALF_A_LINE, f"{level:g}", "start")
        for level in _SMITH_LEVELS
    ]
    for level in _SMITH_LEVELS:
        for sign, prefix in ((1, "j"), (-1, "−j")):
            place = _LABELS_AT * complex(_reflection(sign * 1j * level))
            anchor = "middle" if level == 1 else "end" if level < 1 else "start"  # so that it lies outside the rim
            notes.append(Note(place.real, place.imag - _HALF_A_LINE, f"{prefix}{level:g}", anchor))
    for span in nominal.passband:
        marks.append(_curve(ports.s11(nominal, views.sweep(nominal, span)), BUILT, "Passband"))
    for end, filled in ((nominal.passband[0][0], "#fff"), (nominal.passband[-1][1], BLUE)):
        style = Style(BLUE, 0.9, fill=filled, marker=ring(2.2))
        marks.append(_curve(ports.s11(nominal, np.array([end])), style, value(end, "Hz")))
    x, y = (Axis("", -reach, reach) for reach in (_SMITH_REACH * bare_aspect(TALL), _SMITH_REACH))
    return chart("Smith chart of S11", x, y, marks, TALL, notes)


def _around_the_passband(nominal: Nominal) -> Span:
    """From well inside it to twice its edge, as for a low-pass."""
    return views.within_grid(nominal, views.around(nominal, inner=0.2, outer=2))


def _traces(analysis: Analysis, frequency: Array, through: Array) -> list[Mark]:
    nominal = analysis.nominal
    marks = [
        Mark(frequency, through, BUILT, "S21"),
        Mark(frequency, decibels(ports.s11(nominal, frequency)), _RETURNED, "S11"),
    ]
    marks += [*_passband_limits(analysis), *return_limits(nominal, _RETURN_LIMIT)]
    if envelope := ports.port_envelope(analysis.production, frequency):
        marks.append(between(frequency, *envelope.s11, _RETURNED_BOARDS, "S11 spread"))
        lowest, highest = _as_judged(analysis, frequency, envelope.s21)
        marks.append(between(frequency, lowest, highest, ALL_BOARDS, "S21 spread"))
    return marks


def _as_judged(analysis: Analysis, frequency: Array, true_levels: Sequence[Array]) -> Sequence[Array]:
    """The lowest and the highest S21. Against ripple and attenuation, each board counts from its own passband's top."""
    nominal, limits = analysis.nominal, analysis.nominal.criteria.requirements
    if not (limits.passband and analysis.monte_carlo and (judged := analysis.monte_carlo.envelope_as_judged)):
        return true_levels
    offset_db = ports.s21_over_gain_db(nominal, frequency)
    moved = [np.interp(frequency, judged.frequency, side) + offset_db for side in (judged.lowest, judged.highest)]
    relative = np.zeros(len(frequency), bool)
    for band in limits.stopband if limits.insertion_loss else (*limits.passband, *limits.stopband):
        relative |= (frequency >= band.span[0]) & (frequency <= band.span[1])
    return [np.where(relative, *sides) for sides in zip(moved, true_levels)]


def _passband_limits(analysis: Analysis) -> list[Mark]:
    """The least S21 that is allowed. One spread cannot be drawn against both loss and ripple, and loss comes first."""
    nominal = analysis.nominal
    if loss := nominal.criteria.requirements.insertion_loss:
        return [Mark(span, -loss.limit, LIMIT, "S21 limit") for span in spans_of(loss, nominal)]
    offset_db = partial(ports.s21_over_gain_db, nominal)
    return [edge.bracket(LIMIT, 0, offset_db, "S21 limit") for edge in passband_edges(analysis)]


def return_limits(nominal: Nominal, style: Style) -> Iterator[Mark]:
    """The greatest S11 that is allowed."""
    limits = nominal.criteria.requirements
    if band := limits.return_loss:
        yield from (Mark(span, -band.limit, style, "S11 limit") for span in spans_of(band, nominal))
    if band := limits.vswr:
        level = decibels((band.limit - 1) / (band.limit + 1))
        yield from (Mark(span, level, style, "S11 limit") for span in spans_of(band, nominal))


def _sweep(nominal: Nominal, span: Span) -> Array:
    """The spread steps at each end of the mask, so there is a point on either side of that."""
    limits = nominal.criteria.requirements
    ends = [end for band in (*limits.passband, *limits.stopband) for end in band.span]
    beside = [end * factor for end in ends for factor in (1 - _HAIR, 1 + _HAIR) if span[0] < end < span[1]]
    return np.union1d(views.sweep(nominal, span), beside)


def _reflection(impedance: Array | complex) -> Array:
    return np.asarray((impedance - 1) / (impedance + 1))


def _curve(reflection: Array, style: Style, label: str = "") -> Mark:
    return Mark(reflection.real, reflection.imag, style, label)


def _smith_grid() -> list[Mark]:
    """Circles of constant resistance, and arcs of constant reactance."""
    every = np.tan(np.linspace(-1, 1, 241) * (math.pi / 2 - 1e-6))
    positive = every[every >= 0]
    marks = [_curve(_reflection(level + 1j * (1 + level) * every), _SMITH_GRID) for level in _SMITH_LEVELS]
    reactances = [0, *(sign * level for level in _SMITH_LEVELS for sign in (1, -1))]
    marks += [_curve(_reflection(positive * (1 + abs(level)) + 1j * level), _SMITH_GRID) for level in reactances]
    return [*marks, _curve(_reflection(1j * every), _SMITH_RIM)]
