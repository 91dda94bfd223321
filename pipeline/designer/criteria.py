"""What the analysis is to judge a circuit by: a target, or for a netlist without one, its own shape."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..analysis.criteria import STANDS_FOR_DC, Criteria, Curve, Span
from ..snapping.response_error import fitted_band
from ..spec.model import Spec
from ..synthesis.stage import Stage, inverts
from ..target.target import Target
from ..units import engineering, significant
from .coupling import coupling_corner

_ABOVE_COUPLING = 10  # times its corner, from where a coupling capacitor takes under 0.05 dB


def working_span(spec: Spec, target: Target, stages: Sequence[Stage]) -> Span:
    """The frequencies over which the circuit is held to its target."""
    low, high = fitted_band(spec, target, stages)
    return min(max(low, _ABOVE_COUPLING * coupling_corner(stages)), target.extent[0] / 2), high


def criteria_for(spec: Spec, target: Target, span: Span, polarity: int | None) -> Criteria:
    curve = Curve(
        target.transfer,
        tuple(target.judged_spans(span)),
        target.peak_db,
        target.wanted_db,
        polarity,
        tuple(target.nulls),
        tuple(target.notches),
        target.floor_db,
    )
    reference = target.reference_frequency
    return Criteria(
        spec.requirements,
        spec.analysis,
        band=target.band,
        order=target.order,
        frequency=target.frequency,
        # A real op-amp has no gain at infinity, so the top of the span serves.
        reference_frequency=span[1] if reference is None else reference or STANDS_FOR_DC * target.extent[0],
        reference_name=target.reference_name,
        gain=target.gain,
        edges=target.edges,
        half_power=target.half_power,
        extent=target.extent,
        span=span,
        passbands=tuple(target.passbands(span)),
        passes_dc=target.passes_dc,
        curve=curve,
    )


def criteria_of_stages(spec: Spec, target: Target, stages: Sequence[Stage]) -> Criteria:
    criteria = criteria_for(spec, target, working_span(spec, target, stages), -1 if inverts(stages) else 1)
    if not (corner := coupling_corner(stages)):
        return criteria
    if target.reference_frequency == 0:  # coupling leaves no gain at DC
        reference = significant(math.sqrt(_ABOVE_COUPLING * corner * target.extent[0] / 10), 1)
        criteria = replace(criteria, reference_frequency=reference, reference_name=f"at {engineering(reference, 'Hz')}")
    return replace(criteria, passes_dc=False)
