"""Caveats on ranges of frequency that the spec left open, and that were closed for it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.measurements import Measurement, span_text
from ...analysis.noise import compute_noise
from ...parts.catalogue import catalogue
from ...spec.model import Band
from ...units import engineering, quantity
from ..advice import changes
from ..advice.changes import Change
from ..advice.trying import first_cure
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

_JUST_BEYOND, _WELL_BEYOND = 1.2, 10.0
_STILL_WORSENING, _WORTH_SAYING = 1e-3, 0.1  # shares of the limit; for decibels of stopband, of 10 dB
_STOPBAND_SCALE_DB = 10.0
_NOISE_REACH = 30  # times the GBW, beyond which an op-amp's noise has died away
_POLE_ABOVE_THE_BAND = (30, 8)  # times its top, for an output RC
_OUTPUT_OHMS, _LARGEST_FARADS = (100.0, 330.0, 1000.0), 1e-8  # the least resistor that needs no larger capacitor


def assumed_ends(design: "Design") -> Iterator[Caveat]:
    """Where the worst value lies at such an end, and goes on getting worse beyond it."""
    analysis = design.analysis
    for measurement in analysis.measurements.required:
        scale = _STOPBAND_SCALE_DB if measurement.key == "stopband" else abs(measurement.limit or 0)
        for end in measurement.assumed_ends if measurement.key != "noise" else ():
            near = _carried_on(analysis, measurement, end, _JUST_BEYOND)
            if _worsening(measurement, near) <= _STILL_WORSENING * scale:
                continue
            far = _carried_on(analysis, measurement, end, _WELL_BEYOND)
            if _worsening(measurement, far) > _WORTH_SAYING * scale or not far.passes(far.value):
                side = "to" if end == max(stop for _, stop in measurement.spans) else "from"
                message = (
                    f"`{measurement.name}` is worst at {engineering(end, 'Hz')}, where it was assumed to end. "
                    f"From {span_text(far.spans)} it is {quantity(far.value, far.unit, 3)}."
                )
                yield Caveat(f"requirements.{measurement.name}", message, f"State `{side}`: how far it must hold.")


def _worsening(measurement: Measurement, other: Measurement) -> float:
    return other.value - measurement.value if measurement.at_most else measurement.value - other.value


def _carried_on(analysis: Analysis, measurement: Measurement, end: float, factor: float) -> Measurement:
    """The same measurement, over the span that has this end, taken further."""
    start, stop = next(span for span in measurement.spans if end in span)
    assert measurement.limit is not None
    band = Band(measurement.limit, start / factor if end == start else start, stop * factor if end == stop else stop)
    limits = analysis.nominal.criteria.requirements
    # The passband stays, since a stopband is measured from it.
    alone = type(limits)(passband=limits.passband if measurement.key == "stopband" else ())
    changes: dict = {measurement.key: (band,) if measurement.key in ("passband", "stopband") else band}
    return analysis.against(replace(alone, **changes)).measurements.required[-1]


def noise_beyond_the_band(design: "Design") -> Iterator[Caveat]:
    if not (found := _noise_in_all(design.analysis)) or not _is_far_more(*found):
        return
    noise, total = found

    def result(other: Analysis) -> str | None:
        theirs = _noise_in_all(other)
        return f"it is {quantity(theirs[1], 'V', 3)} in all" if theirs and not _is_far_more(*theirs) else None

    message = (
        f"The noise is {quantity(noise.value, 'V', 3)} up to {engineering(noise.spans[0][1], 'Hz')}, where the band "
        f"was assumed to end, and {quantity(total, 'V', 3)} in all. A converter folds all of it into its own band."
    )
    band = "the band that matters, as `from` and `to` beside the `limit`."
    cure, remedy = first_cure(design, _output_rcs(design), result, f"State {band}")
    yield Caveat("requirements.noise", message, f"{remedy} Or state {band}" if cure else remedy)


def _noise_in_all(analysis: Analysis) -> tuple[Measurement, float] | None:
    """The required noise, and all that there is. None unless its band was assumed to end short of that."""
    noise = next((one for one in analysis.measurements.required if one.key == "noise"), None)
    if not noise or noise.spans[0][1] not in noise.assumed_ends:
        return None
    ((start, stop),) = noise.spans
    speeds = [one.model.gbw for one in analysis.nominal.circuit.amplifiers if math.isfinite(one.model.gbw)]
    if not speeds or _NOISE_REACH * max(speeds) <= stop:
        return None
    return noise, compute_noise(analysis.nominal, (start, _NOISE_REACH * max(speeds))).output_rms


def _is_far_more(noise: Measurement, total: float) -> bool:
    return bool(total**2 > 2 * noise.value**2 or not noise.passes(total))


def _output_rcs(design: "Design") -> Iterator[Change]:
    """With their pole well above the passband, and then nearer to it."""
    spec, nominal = design.spec, design.analysis.nominal
    if spec.circuit.output_rc:
        return
    top = max(stop for _, stop in nominal.passband)
    for times in _POLE_ABOVE_THE_BAND:
        seconds = 1 / (math.tau * times * top)
        ohms = next((one for one in _OUTPUT_OHMS if seconds / one <= _LARGEST_FARADS), _OUTPUT_OHMS[-1])
        farads = float(catalogue("C", spec.parts.capacitors).nearest_single(seconds / ohms))
        yield changes.with_output_rc(spec, ohms, farads)
