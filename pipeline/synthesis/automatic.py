"""What `topology: auto` takes for a section, and the reason that the report gives."""

import math
from dataclasses import dataclass, replace

from ..spec.model import Spec
from ..target.sections import SAME_FREQUENCY, Section
from ..target.target import Target
from .circuit_family import UNITY, Realisation
from .options import Options, Zeros
from .stage import Stage
from .topologies import FAMILIES, friend

HIGHEST_SINGLE_AMPLIFIER_Q = {"lowpass": 10.0, "highpass": 10.0, "bandpass": 15.0}
# Friend's null is the difference of two terms that grow as Q², and its noise gain is (fz/f0)².
HIGHEST_FRIEND_Q = {"usual": 8.0, "fewest": 15.0}
FURTHEST_FRIEND_ZERO = 10.0  # fz/f0, or its reciprocal
# f0/fz. A high-pass notch's gain at DC is a difference too, in which a resistor's error counts (f0/fz)² times.
FURTHEST_STEADY_FRIEND_ZERO = 3.5
HIGHEST_FLIEGE_Q = 20.0
_MOST_SALLEN_KEY_GAIN = 2.0  # of a low-pass; with more, its Q is the small difference of two terms
_FEWEST_PARTS = "It has the fewest parts, and does not invert."
_FOR_GAIN = "It gives a gain other than 1 without making Q more sensitive to the parts."
_FRIEND_LOOP_GAIN = 30.0  # the least that the op-amp must have left at f0
_STEADIER = {
    "sallen-key": ("mfb", "tow-thomas"),
    "mfb": ("tow-thomas",),
    "friend": ("fliege", "tow-thomas"),
    "fliege": ("tow-thomas",),
}


@dataclass(frozen=True)
class Offer:
    realisation: Realisation
    reason: str


def offers(name: str, section: Section, reason: str, differential: bool = False) -> list[Offer]:
    return [Offer(one, reason) for one in FAMILIES[name].realising(section, differential)]


def automatic(spec: Spec, target: Target, section: Section, options: Options) -> list[Offer]:
    """By preference. A later one is for a gain that the earlier ones cannot have."""
    if spec.circuit.differential:
        reason = "Only inverting stages can be built around a fully differential amplifier."
        return offers("mfb3", section, reason, differential=True)
    if section.slope:
        return _for_network(section)
    if section.order == 1 and section.kind not in HIGHEST_SINGLE_AMPLIFIER_Q:
        return offers("tow-thomas", section, "One op-amp gives a real pole together with a real zero.")
    if section.kind not in HIGHEST_SINGLE_AMPLIFIER_Q:
        return _for_zeros(spec, target, section, options)
    name, reason = _for_poles(spec, target, section, options)
    if section.order == 3:
        reason = f"The real pole shares the op-amp of the pair of lowest Q. {reason}"
        name = {"sallen-key": "sallen-key3", "mfb": "mfb3"}[name]
    if name == "sallen-key" and (section.kind, section.order) == ("lowpass", 2) and _is_chain(spec, target):
        return _for_lowpass_in_chain(section, reason)
    return offers(name, section, reason)


def steadier_topologies(stage: Stage) -> list[str]:
    """Those that depend less on their parts or their op-amp than the stage's own, which may cost more."""
    section = stage.section
    names = _STEADIER.get(stage.topology.family, ()) if section.order == 2 else ()
    inverting_helps = section.kind == "lowpass" and not stage.opamp.ideal
    return [name for name in names if FAMILIES[name].realising(section) and (name != "mfb" or inverting_helps)]


def _is_chain(spec: Spec, target: Target) -> bool:
    """The gain of a curve or a list at its reference says little of what each stage must have."""
    return not target.response.is_family and not spec.circuit.equal_parts


def _for_lowpass_in_chain(section: Section, reason: str) -> list[Offer]:
    (offer,) = offers("sallen-key", section, reason)
    limited = replace(offer.realisation, gains=lambda _: (0.0, _MOST_SALLEN_KEY_GAIN))
    return [Offer(limited, reason), *offers("mfb", section, _FOR_GAIN)]


def _for_poles(spec: Spec, target: Target, section: Section, options: Options) -> tuple[str, str]:
    kind, q, three_poles = section.kind, section.q or 0, section.order == 3
    if kind == "bandpass" and spec.circuit.damping:
        return "mfb", "The spec asks for a damping resistor, which belongs to this circuit."
    if kind != "bandpass" and spec.circuit.equal_parts:
        return "sallen-key", "The spec asks for equal parts."
    if q > HIGHEST_SINGLE_AMPLIFIER_Q[kind] and not three_poles:
        return "tow-thomas", f"At Q = {q:.3g} a single op-amp would need a loop gain and a spread of values near 4Q²."
    if kind == "bandpass":
        return "mfb", "One op-amp gives a band-pass section of this Q, with low sensitivity."
    if options.inverting and (kind == "lowpass" or not three_poles):
        return "mfb", "An inverting stage has less feedthrough than a Sallen-Key, and does better here."
    if abs(target.gain - 1) < UNITY and target.response.is_family:
        return "sallen-key", "At unity gain it has the fewest parts, and its gain does not depend on their tolerance."
    if kind == "highpass":
        return "sallen-key", "Resistors set its gain, where a multiple-feedback high-pass would depend on capacitors."
    if abs(target.gain - 1) < UNITY or _has_network(target):
        return "sallen-key", _FEWEST_PARTS
    return "mfb", _FOR_GAIN


def _has_network(target: Target) -> bool:
    """If it has, the network takes the gain."""
    return not target.response.is_family and any(zero and not zero.imag for zero in target.transfer.zeros)


def _for_network(section: Section) -> list[Offer]:
    what = "a real pole and a real zero" if section.order == 1 else "real poles and zeros that alternate"
    non_inverting = f"One op-amp gives {what}, and without inverting it adds the least noise and loading."
    inverting = f"One op-amp gives {what}; inverting, it can have any gain and any number of branches."
    realisations = FAMILIES["equaliser"].realising(section)
    return [Offer(one, inverting if one.topology.inverts else non_inverting) for one in realisations]


def _for_zeros(spec: Spec, target: Target, section: Section, options: Options) -> list[Offer]:
    q = section.q or 0
    on_three = "The section has finite zeros, and here resistors alone balance the feed-forward for them."
    precise = offers("tow-thomas", section, on_three)
    if options.zeros == "precise":
        return precise
    on_two = "Two op-amps give the section's zeros, and resistors alone set their depth."
    two = offers("fliege", section, on_two) if q <= HIGHEST_FLIEGE_Q else []
    on_one = f"At Q = {q:.3g} one op-amp gives the section together with its zeros."
    one = offers("friend", section, on_one) if _one_opamp_will_do(spec, section, options.zeros) else []
    if section.is_symmetrical:
        return two or [offer for offer in one if offer.realisation is friend.PEAKING] or precise
    if section.kind != "notch" or (options.zeros == "usual" and _is_for_its_null(target, section)):
        return precise
    if not one and target.order == section.order:  # Fliege's has gain, and no other stage can take it away again
        return precise
    return (one + two) or precise


def notch_takes_friend(spec: Spec, target: Target, section: Section, zeros: Zeros) -> bool:
    """Whether a low- or high-pass notch will be on one op-amp. Quick enough to ask of every response that is tuned."""
    if section.kind != "notch" or math.isclose(section.omega, section.zero_omega or 0, rel_tol=SAME_FREQUENCY):
        return False
    if spec.circuit.topology != "auto":
        return spec.circuit.topology == "friend"
    if zeros == "precise" or (zeros == "usual" and _is_for_its_null(target, section)):
        return False
    return _one_opamp_will_do(spec, section, zeros)


def _one_opamp_will_do(spec: Spec, section: Section, zeros: Zeros) -> bool:
    q, spacing = section.q or 0, (section.zero_omega or section.omega) / section.omega
    if q > HIGHEST_FRIEND_Q[zeros] or max(spacing, 1 / spacing) > FURTHEST_FRIEND_ZERO:
        return False
    # With a stopband, the search also tries the "fewest" and lets the boards decide; but pins allow only one circuit.
    must_be_steady = zeros == "usual" and spec.requirements.stopband and not (spec.parts.fixed or spec.circuit.stages)
    if must_be_steady and 1 / spacing > FURTHEST_STEADY_FRIEND_ZERO:
        return False
    noise_gain = max(q, spacing) ** 2
    return _FRIEND_LOOP_GAIN * noise_gain * section.omega / math.tau <= spec.circuit.opamp.gbw


def _is_for_its_null(target: Target, section: Section) -> bool:
    nulls = (null for one in target.components if one.band in ("bandstop", "curve") for null in one.nulls)
    return any(math.isclose(math.tau * null, section.zero_omega or 0, rel_tol=1e-6) for null in nulls)
