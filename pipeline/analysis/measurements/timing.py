"""The step response and the group delay."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...arrays import Array
from ...errors import refusal
from ...spec.model import Band
from ..board_steps import BoardSteps
from ..boards import Boards, Production
from ..extremes import signed_range
from .measurement import Measurement, greatest, least, spans_of, unknown


def measurements(production: Production) -> Iterator[Measurement]:
    nominal = production.nominal
    limits = nominal.criteria.requirements
    overshoot = None if limits.overshoot is None else 100 * limits.overshoot
    for key, title, unit, figure, limit in (
        ("overshoot", "Overshoot", "%", BoardSteps.overshoot_percent, overshoot),
        ("rise_time", "Rise time, 10% to 90%", "s", BoardSteps.rise_time, limits.rise_time),
        (
            "settling_time",
            f"Settling time to {100 * limits.settling_band:g}%",
            "s",
            BoardSteps.settling_time,
            limits.settling_time,
        ),
    ):
        if limit is None:
            continue
        if nominal.step_metrics is None:
            yield Measurement(key, title, unit, math.nan, unknown, limit, note="The circuit never settles.")
            continue
        value = getattr(nominal.step_metrics, figure.__name__)
        if value is None or (key == "rise_time" and nominal.criteria.band == "bandstop"):
            message = f"The step response of this filter has no {key.replace('_', ' ')}."
            raise refusal(f"requirements.{key}", message, "Remove this key; `settling_time` works for any band.")
        yield Measurement(key, title, unit, value, partial(_of_step, figure), limit)
    if band := limits.group_delay_variation:
        yield _delay_variation(production, band)


def _of_step(figure: Callable[[BoardSteps], Array], boards: Boards) -> Array:
    return figure(boards.shared("step", lambda: BoardSteps(boards)))


def _delay_variation(production: Production, band: Band) -> Measurement:
    nominal = production.nominal
    spans = spans_of(band, nominal)
    where, longest = greatest(nominal.transfer.group_delay, nominal, spans)
    value = longest - least(nominal.transfer.group_delay, nominal, spans)[1]

    def variation(boards: Boards) -> Array:
        size = min(band.limit, value) or band.limit
        ranges = [signed_range(Boards.group_delay, boards, boards.grid(span), size) for span in spans]
        return np.ptp(ranges, axis=(0, 1))

    return Measurement(
        "group_delay_variation", "Group delay variation", "s", value, variation, band.limit, True, where, spans=spans
    )
