"""The frequencies worth looking at, for a circuit."""

import math

import numpy as np

from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.nominal import Nominal
from ...arrays import Array
from ...circuit.rational import Rational

_DEEPEST_DB = 110  # the slope is shown down to here
INSIDE, _OUTSIDE, _OUTSIDE_TWO_EDGES = 0.05, 20, 10  # times the edge, as for a low-pass
_ROOM, _MOST_ROOM = 0.06, 1.5  # beyond the last thing of interest: a share of the axis, and at most this ratio
BEYOND_DEFINED = 2.0  # a curve that a standard or a table bounds is shown this far outside its range


def meant(nominal: Nominal) -> Rational:
    """The target's response, or the circuit's own where it has none."""
    return nominal.criteria.curve.transfer if nominal.criteria.curve else nominal.transfer


def around(nominal: Nominal, inner: float, outer: float) -> Span:
    """From `inner` times the edge of a like low-pass to `outer` times it. A band with two edges needs only one."""
    band, edges = nominal.criteria.band, nominal.criteria.edges
    if not edges:
        low, high = nominal.criteria.extent
        judged = nominal.criteria.curve.judged_spans if nominal.criteria.curve else ()
        is_bounded = bool(judged) and low <= judged[0][0] and judged[-1][1] <= high
        reach = BEYOND_DEFINED if is_bounded else outer
        return low / reach, high * reach
    if len(edges) == 1:
        return (edges[0] / outer, edges[0] / inner) if band == "highpass" else (edges[0] * inner, edges[0] * outer)
    half_width = (edges[1] - edges[0]) / 2 * (outer if band == "bandpass" else 1 / inner)
    middle = math.hypot(half_width, math.sqrt(edges[0] * edges[1]))
    return middle - half_width, middle + half_width


def overview(nominal: Nominal) -> Span:
    """The passband, the slope down to the noise, the nulls, and each requirement's stated edges."""
    limits, (low, high) = nominal.criteria.requirements, _down_the_slope(nominal)
    wanted = [*nominal.criteria.extent, *(null.wanted for null in nominal.nulls)]
    wanted += [end for band in (*limits.passband, *limits.stopband) for end in (band.start, band.stop) if end]
    room = min((high / low) ** _ROOM, _MOST_ROOM)
    return within_grid(nominal, (min(low, min(wanted) / room), max(high, max(wanted) * room)))


def _down_the_slope(nominal: Nominal) -> Span:
    """The narrowest view in which the curve falls to `_DEEPEST_DB`, or else the widest."""
    criteria, transfer = nominal.criteria, meant(nominal)
    stopped_ends = {"lowpass": [1], "highpass": [0]}.get(criteria.band, [0, 1])
    for reach in np.geomspace(2, _OUTSIDE if len(criteria.edges) == 1 else _OUTSIDE_TWO_EDGES, 12).tolist():
        span = around(nominal, INSIDE, reach)
        if transfer.gain_db(np.array(span)[stopped_ends]).max() < nominal.wanted_db - _DEEPEST_DB:
            break
    return span


def reaching_misses(span: Span, analysis: Analysis) -> Span:
    """Widened to any point at which a requirement is missed."""
    ends = [*span, *(one.where for one in analysis.verdicts if one.where and not one.passed)]
    return min(ends), max(ends)


def whole(nominal: Nominal) -> Span:
    return float(nominal.grid[0]), float(nominal.grid[-1])


def within_grid(nominal: Nominal, span: Span) -> Span:
    low, high = whole(nominal)
    return max(span[0], low), min(span[1], high)


def sweep(nominal: Nominal, span: Span) -> Array:
    """Frequencies for a smooth curve that reaches the bottom of each null."""
    nulls = [at for null in nominal.nulls for at in (null.wanted, null.frequency) if span[0] < at < span[1]]
    return np.unique(np.concatenate([nominal.transfer.landmarks(*span, 10, 41), np.geomspace(*span, 300), nulls]))
