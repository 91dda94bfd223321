"""What tolerances do: histograms, and common-mode conversion."""

import math

import numpy as np
from markupsafe import Markup

from ...analysis.monte_carlo import CommonMode, MonteCarlo, Spread
from .axes import fitted, frequency_axis, linear
from .chart import BLUE, BUILT, LIMIT, OTHER, TARGET, THIRD, Mark, Style, chart

_BINS, _IN_A_ROW, _LEAST_ROWS = 28, 3, 2
_BARS = Style(BLUE, 0.5, fill="#9dbfe3")
_NEAR_LIMIT = 2  # widths of the histogram; a limit further off would squeeze it to a line
_NOTICEABLE_DB = 0.02  # a narrower spread of a figure that has no limit is not worth a plot


def histograms(monte_carlo: MonteCarlo) -> list[Markup]:
    """One for each requirement that varies. Figures without a limit come last, and only fill the rows."""
    known = ((spread, spread.values[np.isfinite(spread.values)]) for spread in monte_carlo.spreads)
    varying = [one for one, values in known if len(values) and np.ptp(values) > _least_width(one)]
    required = sum(one.measurement.limit is not None for one in varying)
    shown = varying[: _IN_A_ROW * max(math.ceil(required / _IN_A_ROW), _LEAST_ROWS)]
    if len(shown) == _IN_A_ROW + 1 > required:  # one that has no limit is not worth a row to itself
        shown.pop()
    return list(map(_histogram, shown))


def _least_width(spread: Spread) -> float:
    if spread.measurement.unit == "dB" and spread.measurement.limit is None:
        return _NOTICEABLE_DB
    return 1e-3 if spread.measurement.unit in ("dB", "%") else 1e-5 * abs(spread.percentiles(50)[0])


def _histogram(spread: Spread) -> Markup:
    measurement = spread.measurement
    counts, edges = np.histogram(spread.values[np.isfinite(spread.values)], _BINS)
    top, width = 1.08 * counts.max(), edges[-1] - edges[0]
    marks = [Mark(np.repeat(edges, 2), np.r_[0, np.repeat(counts, 2), 0], _BARS)]
    for at, style, label in ((measurement.value, TARGET, "Nominal"), (measurement.limit, LIMIT, "Limit")):
        if at is not None and edges[0] - _NEAR_LIMIT * width < at < edges[-1] + _NEAR_LIMIT * width:
            marks.append(Mark([at, at], [0, top], style, label))
    name = measurement.title.partition(",")[0] + (
        "" if measurement.index is None else f", band {measurement.index + 1}"
    )
    x = fitted(name, measurement.unit, *(mark.x for mark in marks), most=5)
    return chart(f"Histogram: {measurement.label}", x, linear("Boards", "", 0, top, 4), marks, THIRD)


def common_mode(conversion: CommonMode) -> Markup:
    frequency = conversion.frequency
    marks = [
        Mark(frequency, conversion.percentile_95_db, BUILT, "95th percentile"),
        Mark(frequency, conversion.median_db, OTHER, "Median"),
    ]
    y = fitted("Conversion", "dB", *(np.maximum(mark.y, conversion.percentile_95_db.max() - 100) for mark in marks))
    return chart("Common-mode to differential conversion", frequency_axis((frequency[0], frequency[-1])), y, marks)
