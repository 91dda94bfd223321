"""Several gain curves on one plot, from plain numbers."""

from collections.abc import Sequence

import numpy as np

from .axes import fitted, frequency_axis
from .chart import WIDE, Mark, chart, series

_DEPTH_DB = 120


def overlay_plot(curves: Sequence[tuple[str, Sequence[float], Sequence[float]]]) -> str:
    """Each curve is its label, its frequencies in hertz and its gains in dB. Gives an `<svg>` element."""
    frequency = np.concatenate([curve[1] for curve in curves])
    gain = np.concatenate([curve[2] for curve in curves])
    y = fitted("Gain", "dB", np.maximum(gain, np.nanmax(gain) - _DEPTH_DB), least=1, most=9)
    marks = [Mark(at, level, series(index), label) for index, (label, at, level) in enumerate(curves)]
    return chart("Gain against frequency", frequency_axis((frequency.min(), frequency.max()), 12), y, marks, WIDE)
