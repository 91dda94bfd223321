"""The mask on a plot of gain: its edges, and how deep the plot must go."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...analysis.analysis import Analysis
from ...analysis.criteria import Span
from ...analysis.nulls import DEEPEST_NULL_DB
from ...arrays import Array
from .chart import FORBIDDEN, LIMIT, Mark, Style

Offset = Callable[[Array], Array]  # by frequency, the dB from a gain to the level that is plotted
_FAR_DB = 1000.0  # off any plot
_BELOW_THE_MASK_DB = 15.0
_IN_THE_NULLS_PERCENT = 4  # of a stopband's width may lie below the plot, since a null has no bottom
_POINTS, _EDGE_POINTS = 200, 40


class Edge(NamedTuple):
    """A limit on the gain. As S21 into an inductive load, it is not level."""

    span: Span
    level_db: float
    forbidden_side: int  # 1 above, −1 below

    def marks(self, offset_db: Offset = np.zeros_like, label: str = "Mask") -> list[Mark]:
        """Its outline, and the area that it forbids."""
        outline = self.bracket(LIMIT, _FAR_DB, offset_db, label)
        return [outline, Mark(outline.x, outline.y, FORBIDDEN)]

    def bracket(self, style: Style, foot_db: float, offset_db: Offset, label: str = "") -> Mark:
        """Its line, with a foot at each end that points to the side that is forbidden."""
        frequency = np.geomspace(*self.span, _EDGE_POINTS)
        level = self.level_db + offset_db(frequency)
        feet = level[[0, -1]] + self.forbidden_side * foot_db
        return Mark(np.r_[self.span[0], frequency, self.span[1]], np.r_[feet[0], level, feet[1]], style, label)


def passband_edges(analysis: Analysis) -> list[Edge]:
    """Ripple hangs from each passband's own top."""
    bands = analysis.nominal.criteria.requirements.passband
    return [
        Edge(band.span, top - band.limit, -1) for band, top in zip(bands, analysis.measurements.mask.passband_tops_db)
    ]


def stopband_edges(analysis: Analysis) -> list[Edge]:
    top = analysis.measurements.mask.top_db
    return [Edge(band.span, top - band.limit, 1) for band in analysis.nominal.criteria.requirements.stopband]


def stopband_floors_db(
    analysis: Analysis, span: Span, offset_db: Offset = np.zeros_like, most_db: float = DEEPEST_NULL_DB
) -> list[float]:
    """The levels that a plot over `span` must reach, to show both the limit and the curve in every stopband.

    The curve is followed to `most_db` below its peak, and further only to show its worst point in a stopband.
    """
    nominal, floors = analysis.nominal, []
    for (start, stop), level, _ in stopband_edges(analysis):
        if max(start, span[0]) > min(stop, span[1]):
            continue
        frequency = np.geomspace(max(start, span[0]), min(stop, span[1]), _POINTS)
        gain = nominal.gain_db(frequency)
        deepest = min(nominal.peak[1] - most_db, float(gain.max()) - _BELOW_THE_MASK_DB)
        lowest = max(float(np.percentile(gain, _IN_THE_NULLS_PERCENT)), deepest)
        floors.append(min(level - _BELOW_THE_MASK_DB, lowest) + float(offset_db(frequency).min()))
    return floors
