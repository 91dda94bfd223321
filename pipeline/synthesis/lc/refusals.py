"""Why an LC filter cannot be built, and what would do instead."""

import math

from ...errors import UnrealisableError, refusal
from ...parts.catalogue import catalogue
from ...spec.model import Spec
from ...spec.model.response import MODIFIABLE
from ...target.target import Target
from ...units import PART_NAMES, PART_UNITS, engineering, rounded_down, rounded_up
from ..branch import part_kinds
from ..stage import Stage
from .ladder_formulas import OTHER_POSITION
from .peak import least_mismatch, relative_peak

CRYSTAL_ADVICE = (
    "A band this narrow needs a crystal or ceramic filter, or helical or cavity resonators. "
    "Otherwise widen the band, lower the order, or use coils of higher Q."
)
_FARTHEST_PIN = 1.3
_ROUNDING = 1.1  # a value may lie this far outside a series' range, and still round into it
_ON_AXIS = 1e-9
_DIGITS = 4
_WIDEST_COUPLED_Q = 3.0  # a band of a third of its centre


def suits_coupled_resonators(spec: Spec, target: Target) -> bool:
    """Whether a plain ladder's spec would do better with them."""
    narrow = target.band == "bandpass" and (target.response.q or 1.0) >= _WIDEST_COUPLED_Q
    return narrow and spec.circuit.topology == "ladder"


def coupled_resonator_advice(spec: Spec, target: Target) -> str:
    """A sentence for a plain ladder whose band is too narrow for it, where they have not been tried."""
    needs = _needed_for_coupling(spec, target)
    condition = f", and needs {' and '.join(needs)}" if needs else ""
    return f"`topology: coupled-resonator` is meant for a band this narrow{condition}."


def _needed_for_coupling(spec: Spec, target: Target) -> list[str]:
    return [
        *(["an all-pole family"] if target.prototype.transfer.zeros else []),
        *([] if spec.circuit.source and math.isfinite(spec.circuit.load) else ["a resistance at both ends"]),
    ]


def _modified_offer(target: Target) -> str:
    """The start of a remedy, where the family has a form that needs no transformer."""
    even = len(target.prototype.transfer.poles) % 2 == 0
    if even and target.response.family in MODIFIABLE and not target.response.modified:
        return "Set `response.modified: true` for the even-order form that needs no transformer; or use"
    return "Use"


def check_zeros(target: Target) -> None:
    prototype = target.prototype.transfer
    if target.band == "allpass" or any(abs(zero.real) > _ON_AXIS * abs(zero) for zero in prototype.zeros):
        message = "A ladder's zeros all lie on the frequency axis, and this response has others."
        raise refusal("circuit.topology", message, "Use topology `tow-thomas` or `auto`.")
    if len(prototype.zeros) == len(prototype.poles):
        step = target.order // len(prototype.poles)
        raise refusal(
            "response.order",
            "An even-order prototype with finite zeros levels off at infinity, which needs a transformer in a ladder.",
            f"{_modified_offer(target)} order {target.order - step} or {target.order + step}, "
            "or topology `tow-thomas`.",
        )


def no_ladder(spec: Spec, target: Target, other_first_works: bool) -> UnrealisableError:
    circuit, peak = spec.circuit, relative_peak(target)
    if circuit.first and other_first_works:
        return refusal(
            "circuit.first",
            f"Between these terminations, a ladder of order {target.order} cannot start with a {circuit.first} branch.",
            f"Set `first: {OTHER_POSITION[circuit.first]}`, or change the order or the terminations.",
        )
    mismatch = circuit.source and (1 + circuit.source / circuit.load) * (1 + circuit.load / circuit.source) / 4
    if mismatch and peak**2 > mismatch and not math.isclose(peak**2, mismatch, rel_tol=1e-6):
        ratio = least_mismatch(peak)
        low = engineering(rounded_down(circuit.source / ratio, _DIGITS), "Ω")
        high = engineering(rounded_up(circuit.source * ratio, _DIGITS), "Ω")
        return refusal(
            "circuit.load",
            f"This response peaks {20 * math.log10(peak):.3g} dB above its reference gain, which between these "
            "terminations is more power than the source can give.",
            f"{_modified_offer(target)} a load of {low} or less with `first: shunt`, or {high} or more with "
            f"`first: series`; or an odd order.",
        )
    return refusal(
        "response",
        "A ladder for this response between these terminations would need a negative part.",
        "Raise the attenuation or the ripple, lower the order, make the terminations equal, or use `tow-thomas`.",
    )


def value_problem(spec: Spec, target: Target, stage: Stage) -> UnrealisableError | None:
    """The first part that cannot be had, or that is pinned too far from its value."""
    for role, kind in part_kinds(stage.topology.branches).items():
        value, unit, entry = stage.ideal[role], PART_UNITS[kind], catalogue(kind, spec.parts.rules(kind))
        rounding = 1.0 if entry.exact else _ROUNDING
        needs = f"The ladder needs {stage.ref(role)} = {engineering(value, unit)}"
        if role in stage.pinned:
            if not stage.fully_pinned and not 1 / _FARTHEST_PIN < stage.pinned[role] / value < _FARTHEST_PIN:
                message = f"{needs}; its terminations fix every value, and the others cannot make up for this pin."
                return refusal(f"parts.fixed.{stage.ref(role)}", message, "Change the pin, or the terminations.")
        elif not entry.span[0] / rounding <= value <= entry.span[1] * rounding:
            low, high = (engineering(limit, unit, 3) for limit in entry.span)
            remedy = "Widen `min` and `max` or the stock list, change the terminations, or use an active topology."
            if suits_coupled_resonators(spec, target) and _needed_for_coupling(spec, target):
                remedy += f" {coupled_resonator_advice(spec, target)}"
            return refusal(
                f"parts.{PART_NAMES[kind]}", f"{needs}, and {PART_NAMES[kind]} go from {low} to {high}.", remedy
            )
    return None
