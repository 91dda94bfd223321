"""The changes that could mend a failing design, those that answer to its likeliest cause first."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ...spec.model import PASSIVE_LC, Spec
from ...target.mask import measure, states_frequency
from ...target.prototype import fixed_order
from ...units import significant
from ..search.soundness import NOTICEABLE_ERROR_DB
from ..trial import MASK_KEYS
from . import changes
from .changes import Change
from .ladders import for_a_narrow_ladder

if TYPE_CHECKING:
    from ..design import Design

_SPEED = {"rise_time", "settling_time"}
_SHAPE = {"overshoot", "settling_time", "group_delay_variation"}
TIMING = _SPEED | _SHAPE
_MATCH = {"return_loss", "vswr"}
_PRECISION = {"gain_error", "cutoff_error", "conformance", *_MATCH, *MASK_KEYS}
_OPAMP_ALONE = {"stability", "supply", "bias", "least_gain", "input_level"}
_SPEED_IN_HAND = 1.15  # of a cutoff that is raised for a quicker step, against the parts' tolerance


def suspects(design: "Design") -> Iterator[Change]:
    spec = design.spec
    missed = {verdict.key for verdict in design.requirements if not verdict.passed}
    if not design.analysis.nominal.stable:
        missed = {"stability"}
    if missed & MASK_KEYS and _misses_on_paper(design):
        yield from _responses(spec)
        return
    if missed & TIMING:
        yield from _timing(design, missed)
    if missed & _PRECISION and _is_off_its_curve(design) and (unstocked := changes.without_stock(spec)):
        yield unstocked
    if spec.circuit.topology in PASSIVE_LC:
        yield from for_a_narrow_ladder(design)
        yield from _ladder(spec, missed)
    else:
        yield from _active(design, missed)
    if missed & _PRECISION and (pairs := changes.in_pairs(spec)):
        yield pairs
    if missed & {"yield", "insertion_loss", *_MATCH, *MASK_KEYS}:
        yield from _responses(spec)


def _misses_on_paper(design: "Design") -> bool:
    """Then no part or op-amp is to blame."""
    response = design.target.response if design.target else None
    return bool(response and response.is_family and measure(response, design.spec.requirements).shortfall > 0)


def _is_off_its_curve(design: "Design") -> bool:
    return design.analysis.nominal.largest_error[1] > NOTICEABLE_ERROR_DB


def _responses(spec: Spec) -> Iterator[Change]:
    """More and more of what the spec states is left to its mask."""
    response, limits = spec.response, spec.requirements
    if not response.is_family or fixed_order(replace(response, order=None)):  # a shape of one order only
        return
    if spec.parts.fixed or spec.circuit.stages or not (limits.passband or limits.stopband):
        return
    freed = ["order"] if fixed_order(response) and limits.stopband else []
    if freed and (limits.passband or states_frequency(response)):
        yield changes.left_to_the_mask(spec, *freed)
    if not (limits.passband and limits.stopband):
        if states_frequency(response) and fixed_order(response):
            yield changes.left_to_the_mask(spec, "frequency")
        return
    if states_frequency(response):
        freed.append("frequency")
        yield changes.left_to_the_mask(spec, *freed)
    if response.family != "auto":
        yield changes.left_to_the_mask(spec, "family", *dict.fromkeys([*freed, "frequency"]))


def _timing(design: "Design", missed: set[str]) -> Iterator[Change]:
    spec, response = design.spec, design.spec.response
    if spec.parts.fixed or not response.is_family:
        return
    if spec.requirements.passband and spec.requirements.stopband:
        yield from _responses(spec)
        return
    slow = [one.value / one.limit for one in design.requirements if one.key in _SPEED and one.value > one.limit]
    if slow and response.cutoff:
        cutoff = significant(response.cutoff * max(slow) * _SPEED_IN_HAND, 2)
        yield changes.of_response(spec, "", {"cutoff": int(cutoff) if cutoff.is_integer() else cutoff}, cutoff=cutoff)
    if missed & _SHAPE and response.family != "bessel" and response.order:
        edits = {"family": "bessel"} | dict.fromkeys(("ripple", "epsilon", "attenuation"))
        yield changes.of_response(
            spec, "`response.family: bessel`", edits, family="bessel", ripple=None, attenuation=None
        )


def _ladder(spec: Spec, missed: set[str]) -> Iterator[Change]:
    if missed & {"insertion_loss", "conformance", "gain_error", *MASK_KEYS}:
        yield from changes.better_coils(spec)
    if spec.parts.fixed:
        yield changes.without_pins(spec)


def _active(design: "Design", missed: set[str]) -> Iterator[Change]:
    spec, circuit = design.spec, design.spec.circuit
    real = any(not one.model.ideal for one in design.analysis.nominal.circuit.amplifiers)
    others = [changes.another_opamp(spec)] if real and not circuit.choose_opamp else []
    if "bias" in missed and circuit.coupling == "dc" and circuit.input_dc is not None:
        yield changes.of_circuit(spec, coupling="input")
    if missed & _OPAMP_ALONE:
        yield from others
    if spec.parts.fixed:
        yield changes.without_pins(spec)
    elif circuit.topology != "auto" and not (circuit.stages or circuit.equal_parts or circuit.damping):
        yield changes.of_circuit(spec, topology="auto")
    if not missed & _OPAMP_ALONE and missed - {"input_impedance", *TIMING}:
        yield from others
