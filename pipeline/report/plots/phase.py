"""Phase and group delay."""

import numpy as np
from markupsafe import Markup

from ...analysis.nominal import Nominal
from ...arrays import Array
from . import views
from .axes import fitted, frequency_axis
from .chart import BUILT, HALF, STRIP, TARGET, Mark, chart
from .readout import Reading, phase_offset_deg

_HEARD_DB = 30  # further down, an imperfect null's spike of delay would set the scale
_AT_A_NULL = 1e-5  # of its frequency


def phase(nominal: Nominal) -> Markup:
    """The target takes the circuit's polarity."""
    span = views.around(nominal, views.INSIDE, 6)
    frequency = _beside_nulls(nominal, views.sweep(nominal, span))
    built = nominal.transfer.phase_deg(frequency) + phase_offset_deg(nominal)
    marks = [Mark(frequency, built, BUILT, "As built")]
    if curve := nominal.criteria.curve:
        wanted = curve.transfer.phase_deg(frequency) + 180 * (nominal.polarity < 0)
        marks.append(Mark(frequency, wanted - 360 * np.round((wanted - built) / 360), TARGET, "Target"))
    y = fitted("Phase", "°", *(mark.y for mark in marks))
    return chart("Phase", frequency_axis(span), y, marks, readings=[Reading(nominal)])


def group_delay(nominal: Nominal, wide: bool = False) -> Markup:
    span = views.around(nominal, views.INSIDE, 3 if nominal.criteria.band == "bandpass" else 5)
    frequency, meant = _beside_nulls(nominal, views.sweep(nominal, span)), views.meant(nominal)
    built, wanted = nominal.transfer.group_delay(frequency), meant.group_delay(frequency)
    heard = meant.gain_db(frequency) > meant.gain_db(frequency).max() - _HEARD_DB
    wanted_range = wanted if nominal.criteria.curve else wanted[heard]
    y = fitted("Group delay", "s", 0, wanted_range, np.clip(built[heard], 0, 3 * wanted_range.max()))
    marks = [Mark(frequency, built, BUILT, "As built")]
    if nominal.criteria.curve:
        marks.append(Mark(frequency, wanted, TARGET, "Target"))
    x = frequency_axis(span, 12 if wide else 7)
    return chart("Group delay", x, y, marks, STRIP if wide else HALF, readings=[Reading(nominal)])


def _beside_nulls(nominal: Nominal, frequency: Array) -> Array:
    """A perfect null has no phase."""
    nulls = [at for null in nominal.nulls for at in (null.wanted, null.frequency)]
    return frequency[(np.abs(frequency[:, None] / nulls - 1) > _AT_A_NULL).all(axis=1)]
