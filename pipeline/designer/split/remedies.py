"""Remedies for what concerns several outputs together. Each is tried by designing them all again."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from ...spec.model import PASSIVE_LC, Response, Spec
from ...units import engineering, rounded_up
from ..advice import changes
from ..advice.changes import Change
from ..advice.trying import MEET_THE_REQUIREMENTS, MOST_TRIES, keeps_its_yield, not_cured

if TYPE_CHECKING:
    from .design import SplitDesign

_ABOVE_THE_SOURCE = 30  # times its resistance: the least resistor that is tried against loading
_SHAPE_KEYS = ("ripple", "epsilon", "attenuation", "cutoff_at")


def tried_together(
    design: "SplitDesign", candidates: Iterable[Change], result: Callable[["SplitDesign"], str | None], otherwise: str
) -> str:
    """As `tried` is for one output."""
    if not design.passed:
        return MEET_THE_REQUIREMENTS
    in_vain = []
    for change in islice(candidates, MOST_TRIES):
        other = design.variants.of(change.spec)
        if other and (words := result(other)) and keeps_its_yield(design, other.analysis):
            return f"With {change.words}, {words}."
        in_vain.append(change.words)
    return not_cured(in_vain, otherwise)


def lighter_loads(spec: Spec) -> Iterator[Change]:
    """For passive RC outputs on one source."""
    ohms = rounded_up(_ABOVE_THE_SOURCE * spec.circuit.source, 1)
    if (spec.parts.resistors.min or 0) < ohms:
        yield changes.of_parts(spec, "R", engineering(ohms, "Ω"), min=ohms)
    yield changes.of_circuit(spec, topology="auto")


def nearer_their_targets(spec: Spec) -> Iterator[Change]:
    if spec.parts.fixed:
        yield changes.without_pins(spec)
    coils = changes.better_coils(spec)[-1:] if spec.circuit.topology in PASSIVE_LC else []
    yield from filter(None, (*coils, changes.in_pairs(spec), changes.without_stock(spec)))


def as_linkwitz_riley(spec: Spec, crossover_hz: float) -> Iterator[Change]:
    """For a low-pass and a high-pass: both at one cutoff, and of the next even order."""
    responses = [output.response for output in spec.outputs]
    if sorted(one.band for one in responses) != ["highpass", "lowpass"] or spec.parts.fixed:
        return
    if not all(one.is_family and one.order and one.cutoff for one in responses):
        return
    highest, cutoffs = max(one.order or 0 for one in responses), {one.cutoff for one in responses}
    order, cutoff = highest + highest % 2, (len(cutoffs) == 1 and cutoffs.pop()) or float(f"{crossover_hz:.3g}")
    outputs = tuple(
        replace(
            output,
            response=Response(own.band, "linkwitz-riley", order, cutoff, gain=own.gain, gain_at=own.gain_at),
        )
        for output, own in zip(spec.outputs, responses)
    )
    written = {"family": "linkwitz-riley", "order": order, "cutoff": engineering(cutoff, "Hz", 6)}
    edits = {
        f"outputs.{output.name}.response.{key}": value
        for output in outputs
        for key, value in (written | dict.fromkeys(_SHAPE_KEYS)).items()
    }
    yield Change(f"{changes.written(written)} at both outputs", edits, replace(spec, outputs=outputs))
