"""The step response, and the terms that it is the sum of."""

import math
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from ...analysis.nominal import Nominal
from ...analysis.transient import Term, step_response
from ...arrays import Array
from .axes import Axis, fitted, linear
from .chart import BUILT, GUIDE, HALF, STRIP, TARGET, Mark, chart, series
from .views import meant

_MOST_CYCLES = 40  # more would print as a blot
_ROOM = 1.5  # times the settling time, and times the filter's highest corner


def _times(nominal: Nominal) -> tuple[Array, Axis]:
    """To a little past the settling time, and more densely at the start, where a high-pass does all its work."""
    assert nominal.step_metrics
    highest = _ROOM * math.tau * nominal.criteria.extent[1]
    poles = [pole for pole in meant(nominal).poles if abs(pole) <= highest] or list(nominal.transfer.poles)
    end = _ROOM * nominal.step_metrics.settling_time or 2 / min(map(abs, poles))
    if ringing := abs(max(poles, key=lambda pole: pole.real).imag):
        end = min(end, _MOST_CYCLES * math.tau / ringing)
    times = np.union1d(np.linspace(0, end, 1000), np.geomspace(end / 1e5, end / 100, 40))
    return times, linear("Time", "s", 0, end)


def step(nominal: Nominal, wide: bool = False) -> Markup:
    assert nominal.step
    time, x = _times(nominal)
    marks = [Mark(time, nominal.step.at(time), BUILT, "As built")]
    if curve := nominal.criteria.curve:
        wanted = nominal.polarity * step_response(curve.transfer, nominal.criteria.gain).at(time)
        marks.append(Mark(time, wanted, TARGET, "Target"))
    y = fitted("Output over the step", "V/V", 0, *(mark.y for mark in marks))
    return chart(
        "Step response", x, y, [Mark(time[[0, -1]], nominal.step.final, GUIDE), *marks], STRIP if wide else HALF
    )


def terms(nominal: Nominal, printed: Sequence[Term]) -> Markup:
    assert nominal.step
    time, x = _times(nominal)
    marks = [Mark(time[[0, -1]], nominal.step.final, GUIDE, "Final value")]
    marks += [Mark(time, term.at(time), series(index), str(index + 1)) for index, term in enumerate(printed)]
    return chart("The terms of the step response", x, fitted("Term", "V/V", *(mark.y for mark in marks)), marks)
