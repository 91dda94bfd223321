"""Loop gain, noise, signal levels, and what the source sees."""

import numpy as np
from markupsafe import Markup

from ...analysis.levels import Levels
from ...analysis.noise import Noise
from ...analysis.nominal import Nominal
from ...analysis.opamps import Loop
from ...arrays import decibels
from . import views
from .axes import fitted, fitted_logarithmic, frequency_axis, logarithmic
from .chart import BUILT, GUIDE, HALF, OTHER, STRIP, TARGET, Mark, chart, series

_MOST_CURVES = 4
# How far each plot follows its curve: below the peak, above the least, and either side of the median.
_NOISE_RANGE, _LEVEL_RANGE, _IMPEDANCE_RANGE = 150, 30, 300


def open_loop(loop: Loop) -> Markup:
    """An ideal op-amp has no curve, so that of the slowest adequate one stands in."""
    frequency, modelled = loop.frequency, loop.open_loop_db is not None
    gain = loop.open_loop_db if loop.open_loop_db is not None else decibels(loop.gbw_needed / frequency)
    y = fitted("Gain", "dB", -20, gain.max(), loop.noise_gain_db.max())
    marks = [
        Mark(frequency, gain, BUILT, "Open loop" if modelled else "GBW needed"),
        Mark(frequency, loop.noise_gain_db, OTHER, "Noise gain"),
        Mark([loop.critical_frequency] * 2, [y.low, y.high], GUIDE, "Hardest"),
    ]
    return chart("Open-loop gain", frequency_axis((frequency[0], frequency[-1])), y, marks)


def noise_density(noise: Noise) -> Markup | None:
    if not noise.output_rms:
        return None
    marks = [Mark(noise.frequency, noise.output_density, BUILT, "Output")]
    marks.append(Mark(noise.frequency, noise.input_density, TARGET, "Input-referred"))
    marks += [Mark(noise.frequency, one.density, OTHER, one.name) for one in noise.contributors[:1]]
    peak = float(noise.output_density.max())
    referred = float(noise.input_density[noise.output_density > 0].min())
    floor = max(float(noise.output_density.min()), peak / _NOISE_RANGE)
    low, high = min(floor, referred) / 2, 3 * max(peak, referred)
    return chart("Noise density", frequency_axis(noise.band), logarithmic("Density", "V/√Hz", low, high, 6), marks)


def largest_input(nominal: Nominal, levels: Levels | None) -> Markup | None:
    """For the op-amps that give out first."""
    if not (levels and levels.first and levels.first.largest_input):
        return None
    span = views.around(nominal, views.INSIDE, 5)  # further out, they have left the plot
    span = (max(span[0], levels.frequency[0]), min(span[1], levels.frequency[-1]))
    limited = sorted((one for one in levels.opamps if one.largest_input), key=lambda one: one.largest_input or 0)
    marks = [
        Mark(levels.frequency, levels.largest_input[one.ref], series(index), one.ref)
        for index, one in enumerate(limited[:_MOST_CURVES])
    ]
    least = min(float(np.interp(np.geomspace(*span, 200), mark.x, mark.y).min()) for mark in marks)
    y = logarithmic(
        "Largest input, peak", "V", least / 1.6, max(least * _LEVEL_RANGE, 3 * levels.first.largest_input), 6
    )
    return chart("Largest input", frequency_axis(span), y, marks)


def input_impedance(nominal: Nominal, wide: bool) -> Markup | None:
    """None where the source sees only an op-amp's input."""
    if not any(set(part.nodes) & set(nominal.circuit.source.port) for part in nominal.circuit.parts):
        return None
    span = views.overview(nominal)
    frequency = views.sweep(nominal, span)
    ohms = nominal.input_impedance(frequency)
    middle = float(np.median(ohms))
    y = fitted_logarithmic(
        "Impedance", "Ω", np.clip(ohms, middle / _IMPEDANCE_RANGE, middle * _IMPEDANCE_RANGE), decades=6
    )
    marks = [Mark(frequency, ohms, BUILT)]
    return chart("Input impedance", frequency_axis(span, 12 if wide else 7), y, marks, STRIP if wide else HALF)
