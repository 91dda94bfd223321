"""Which topology realises each section, and why."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from ..errors import UnrealisableError, refusal
from ..spec.model import Spec
from ..target.sections import Section, split
from ..target.target import Target
from ..units import listed
from .topologies import first_order, mfb, sallen_key, sallen_key3, tow_thomas, twin_t
from .topologies.follower import UNITY
from .topology import Topology

# For each name in a spec, the sections that it realises, by kind and order. Three topologies are the variants for a
# gain of 1, above 1 and below 1.
_BUFFERED = {
    ("lowpass", 1): (first_order.RC_LOWPASS, first_order.RC_LOWPASS_GAIN, first_order.RC_LOWPASS_LOSS),
    ("highpass", 1): (first_order.RC_HIGHPASS, first_order.RC_HIGHPASS_GAIN, first_order.RC_HIGHPASS_LOSS),
    ("lowpass", 2): (sallen_key.LOWPASS, sallen_key.LOWPASS_GAIN, sallen_key.LOWPASS_LOSS),
    ("highpass", 2): (sallen_key.HIGHPASS, sallen_key.HIGHPASS_GAIN, sallen_key.HIGHPASS_LOSS),
}
_INVERTING_FIRST_ORDER = {
    ("lowpass", 1): (first_order.INVERTING_LOWPASS,),
    ("highpass", 1): (first_order.INVERTING_HIGHPASS,),
    ("general", 1): (first_order.SHELF,),
}
_INVERTING = _INVERTING_FIRST_ORDER | {
    ("lowpass", 2): (mfb.LOWPASS,),
    ("highpass", 2): (mfb.HIGHPASS,),
    ("bandpass", 2): (mfb.BANDPASS,),
}
REALISES: dict[str, dict[tuple[str, int], tuple[Topology, ...]]] = {
    "sallen-key": dict(_BUFFERED),
    "mfb": dict(_INVERTING),
    "sallen-key3": {**_BUFFERED, ("lowpass", 3): sallen_key3.ALL[:3], ("highpass", 3): sallen_key3.ALL[3:]},
    "mfb3": {**_INVERTING, ("lowpass", 3): (mfb.LOWPASS3,)},
    "twin-t": {("notch", 2): (twin_t.BOOTSTRAPPED,)},
    "tow-thomas": {
        **_INVERTING_FIRST_ORDER,
        ("allpass", 1): (first_order.ALLPASS,),
        ("lowpass", 2): (tow_thomas.LOWPASS,),
        ("highpass", 2): (tow_thomas.HIGHPASS,),
        ("bandpass", 2): (tow_thomas.BANDPASS,),
        **{(kind, 2): (tow_thomas.BIQUAD,) for kind in ("notch", "allpass", "general")},
    },
}
DIFFERENTIAL = ("mfb", "mfb3")
HIGHEST_SINGLE_AMPLIFIER_Q = {"lowpass": 10.0, "highpass": 10.0, "bandpass": 15.0}
_WIDE_Q, _WIDE_Q_SALLEN_KEY = 2 / 3, math.sqrt(2)  # band edges two octaves apart, and one octave


@dataclass(frozen=True)
class Choice:
    section: Section
    variants: tuple[Topology, ...]
    reason: str

    def for_gain(self, gain: float, pinned: Collection[str]) -> Topology:
        """The variant for this gain, unless only another has the pinned parts."""
        usual = self.variants[0 if abs(gain - 1) < UNITY or len(self.variants) == 1 else 1 if gain > 1 else 2]
        return next((one for one in (usual, *self.variants) if all(role in one.wiring for role in pinned)), usual)


def asked_topology(spec: Spec, position: int) -> tuple[str, str]:
    """The name asked for the stage at `position` (from 0), and the key that asks."""
    overrides = spec.circuit.stages
    name = overrides[position].topology if position < len(overrides) else None
    return (name, f"circuit.stages[{position}].topology") if name else (spec.circuit.topology, "circuit.topology")


def choose_topologies(spec: Spec, target: Target, inverting: bool = False) -> list[Choice]:
    """`inverting` makes `auto` pass over Sallen-Key, whose stopband an op-amp's output resistance spoils."""
    sections = _with_third_order(spec, split(target.transfer, _is_wide(spec, target)))
    if len(spec.circuit.stages) > len(sections):
        raise refusal(
            f"circuit.stages[{len(sections)}]",
            f"`stages` lists {len(spec.circuit.stages)} stages, and this filter has {len(sections)}.",
            "Remove the extra entries, or raise the order.",
        )
    choices = []
    for position, section in enumerate(sections):
        name, key = asked_topology(spec, position)
        if name == "auto":
            name, reason = _automatic(spec, target, section, inverting)
        elif name.endswith("3") and section.order < 3:
            reason = f"The spec asks for {name}, and these poles have no partner to make a third-order stage with."
        else:
            reason = f"The spec asks for {name}."
        if not _realises(name, section, spec.circuit.differential):
            raise _cannot_realise(name, key, section, position + 1, spec.circuit.differential)
        variants = REALISES[name][section.kind, section.order]
        if name == "twin-t" and (section.q or 0) <= twin_t.PASSIVE_Q * 1.001:
            variants = (twin_t.BUFFERED,)
        choices.append(Choice(section, variants, reason))
    return choices


def _is_wide(spec: Spec, target: Target) -> bool:
    topology = spec.circuit.topology
    if target.band != "bandpass" or (target.order == 2 and topology in ("mfb", "mfb3", "tow-thomas")):
        return False
    return (target.response.q or 1) <= (_WIDE_Q_SALLEN_KEY if topology.startswith("sallen-key") else _WIDE_Q)


def _with_third_order(spec: Spec, sections: list[Section]) -> list[Section]:
    """A real pole joins the pair of lowest Q, which suffers least from sharing an op-amp."""
    for position, section in enumerate(sections):
        name, key = asked_topology(spec, position)
        partner = next((other for other in sections if other.order == 2 and other.kind == section.kind), None)
        if section.order == 1 and partner and name.endswith("3"):
            if (section.kind, 3) not in REALISES[name] and len(sections) == 2:
                raise refusal(key, f"`{name}` is a low-pass only.", "Use `mfb`, or `sallen-key3` for a single op-amp.")
            if (section.kind, 3) in REALISES[name]:
                sections[position] = Section(section.poles + partner.poles, section.zeros + partner.zeros)
                sections.remove(partner)
    return sections


def _automatic(spec: Spec, target: Target, section: Section, inverting: bool) -> tuple[str, str]:
    kind, q = section.kind, section.q or 0
    if spec.circuit.differential:
        return "mfb", "Only inverting stages can be built around a fully differential amplifier."
    if kind not in HIGHEST_SINGLE_AMPLIFIER_Q:
        if section.order == 1:
            return "tow-thomas", "One op-amp gives a real pole together with a real zero."
        return "tow-thomas", "The section has finite zeros, and here resistors alone balance the feed-forward for them."
    if kind == "bandpass" and spec.circuit.damping:
        return "mfb", "The spec asks for a damping resistor, which belongs to this circuit."
    if kind != "bandpass" and spec.circuit.equal_parts:
        return "sallen-key", "The spec asks for equal parts."
    if q > HIGHEST_SINGLE_AMPLIFIER_Q[kind]:
        return "tow-thomas", f"At Q = {q:.3g} a single op-amp would need a loop gain and a spread of values near 4Q²."
    if kind == "bandpass":
        return "mfb", "One op-amp gives a band-pass section of this Q, with low sensitivity."
    if inverting:
        return "mfb", "Sallen-Key missed the requirements with this op-amp; an inverting stage has less feedthrough."
    if abs(target.gain - 1) < UNITY:
        return "sallen-key", "At unity gain it has the fewest parts, and its gain does not depend on their tolerance."
    if kind == "highpass":
        return "sallen-key", "Resistors set its gain, where a multiple-feedback high-pass would depend on capacitors."
    return "mfb", "It gives a gain other than 1 without making Q more sensitive to the parts."


def _realises(name: str, section: Section, differential: bool) -> bool:
    if (section.kind, section.order) not in REALISES.get(name, {}) or (differential and name not in DIFFERENTIAL):
        return False
    if name == "twin-t":
        return math.isclose(section.omega, section.zero_omega or 0, rel_tol=1e-6)
    if section.kind != "general":
        return True
    if section.order == 1:
        return section.zeros[0].real < 0
    figures = section.figures
    return figures.get("b2", 0) > 0 and figures["Q"] * figures["b1"] < figures["b2"]


def _cannot_realise(name: str, key: str, section: Section, number: int, differential: bool) -> UnrealisableError:
    needs = {
        "notch": "a pair of finite zeros" + (" away from its pole frequency" if name == "twin-t" else ""),
        "allpass": "right-half-plane zeros",
        "general": "zeros off the frequency axis",
    }.get(section.kind, f"a {section.kind.removesuffix('pass')}-pass section")
    others = [f"`{other}`" for other in REALISES if other[-1] != "3" and _realises(other, section, differential)]
    ways = [f"topology {listed([*others, '`auto`'], 'or')}"] if others else []
    if section.kind not in ("allpass", "general"):
        ways.append("topology `ladder`")
    if section.kind == "notch" and not math.isclose(section.omega, section.zero_omega or 0):
        ways.append("a family without zeros, such as `chebyshev`")
    if differential and not others:
        ways.append("a single-ended circuit")
    if section.kind == "general":
        ways.append("zeros that are on the axis, sharper than their poles, or real and alone with a real pole")
    what = f"a fully differential `{name}` stage" if differential else f"`{name}`"
    return refusal(key, f"Stage {number} needs {needs}, which {what} cannot give.", f"Use {'; or '.join(ways)}.")
