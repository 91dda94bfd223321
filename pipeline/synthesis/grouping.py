"""Which of the target's poles and zeros share a stage, and the order of the stages."""

import math

from ..errors import refusal
from ..spec.model import Spec
from ..target.sections import Section, cascade_order, split
from ..target.target import Target
from . import passive
from .circuit_family import TWO_OCTAVES_Q, CircuitFamily
from .options import Options
from .real_roots import gathered
from .topologies import FAMILIES

# The order of responses in series. A falling network has the gain, and cuts the treble before it can overload. A
# high-pass keeps offsets from later gain, and a notch keeps hum from it. A low-pass removes the earlier stages' noise,
# and a rising network comes after it, where its boost has the least to overload with.
_CHAIN_ORDER = ("falling", "highpass", "bandpass", "bandstop", "curve", "allpass", "lowpass", "rising")


def asked_topology(spec: Spec, options: Options, position: int) -> tuple[str, str]:
    """The name asked for the stage at `position` (from 0), and the key that asks."""
    overrides = spec.circuit.stages
    if position < len(overrides) and (name := overrides[position].topology):
        return name, f"circuit.stages[{position}].topology"
    offered = options.topologies[position] if position < len(options.topologies) else None
    return (offered if offered and spec.circuit.topology == "auto" else spec.circuit.topology), "circuit.topology"


def is_passive(name: str) -> bool:
    return name in FAMILIES and FAMILIES[name].passive


def stage_sections(spec: Spec, target: Target, options: Options) -> tuple[list[Section], bool]:
    """A section for each stage, from the input; and whether the last is a passive RC."""
    if is_passive(spec.circuit.topology):
        return [passive.whole_filter(target)], True
    sections = _ordered(spec, target, options)
    last_name, key = asked_topology(spec, options, len(sections) - 1)
    lone_pole = _pole_for_output(sections)
    if is_passive(last_name) and lone_pole is None:
        raise refusal(key, "This filter has no lone real pole for a passive RC.", "Use an odd order, or `auto`.")
    offered = options.unbuffered and last_name == "auto" and len(sections) > 1
    if lone_pole and (is_passive(last_name) or (offered and passive.load_allows(spec, lone_pole))):
        sections.remove(lone_pole)
        return [*_with_three_poles(spec, options, sections), lone_pole], True
    return _with_three_poles(spec, options, sections), False


def _ordered(spec: Spec, target: Target, options: Options) -> list[Section]:
    family = FAMILIES.get(spec.circuit.topology)
    components = target.components
    if sum(one.order for one in components) != target.order:  # one response's zero has cancelled another's pole
        components = (target,)
    bands = [
        (section, one.band)
        for one in components
        for section in split(one.transfer, _is_wide(family, one), options.nulls_by_hertz)
    ]
    sections, band_of = [section for section, _ in bands], dict(bands)
    plain_family = target.response.is_family and not any(section.slope for section in sections)
    if options.share_real_poles and not plain_family:
        sections = gathered(sections, in_networks=family is None or bool(family.orders("general")))
    if target.response.is_family:
        return sorted(sections, key=cascade_order)

    def place(section: Section) -> tuple[float, ...]:
        own = section.kind if section.kind in _CHAIN_ORDER else None
        # Of two networks, the one that leaves less treble can have more gain on the same op-amp.
        treble = section.top_gain if section.slope else 0.0
        return _CHAIN_ORDER.index(section.slope or own or band_of[section]), treble, *cascade_order(section)

    return sorted(sections, key=place)


def _is_wide(family: CircuitFamily | None, target: Target) -> bool:
    """Whether its zeros at the origin make high-pass stages, rather than band-pass ones."""
    if not target.response.is_family:
        return True
    if target.band != "bandpass" or (target.order == 2 and family and family.orders("bandpass")):
        return False
    return (target.response.q or 1) <= (family.splits_bands_to_q if family else TWO_OCTAVES_Q)


def _pole_for_output(sections: list[Section]) -> Section | None:
    """A low-pass if there is one, since it also removes the op-amps' noise and feedthrough."""
    lone = [one for one in sections if one.order == 1 and one.kind in ("lowpass", "highpass")]
    return max(lone, key=lambda one: (one.kind == "lowpass", one.omega), default=None)


def _with_three_poles(spec: Spec, options: Options, sections: list[Section]) -> list[Section]:
    """A real pole joins the pair of lowest Q, which suffers least from sharing an op-amp."""
    for position, section in enumerate(sections):
        pairs = [other for other in sections if other.order == 2 and other.kind == section.kind]
        if section.order != 1 or section.kind not in ("lowpass", "highpass") or not pairs:
            continue
        name, key = asked_topology(spec, options, position)
        family = FAMILIES.get(name)
        if family and family.three_poles and 3 not in family.orders(section.kind) and len(sections) == 2:
            raise refusal(key, f"`{name}` is a low-pass only.", "Use `mfb`, or `sallen-key3` for a single op-amp.")
        if _takes_three_poles(spec, options, family, section.kind):
            partner = min(pairs, key=lambda pair: pair.q or math.inf)
            sections[position] = Section(section.poles + partner.poles, section.zeros + partner.zeros)
            sections.remove(partner)
            return _with_three_poles(spec, options, sections)
    return sections


def _takes_three_poles(spec: Spec, options: Options, family: CircuitFamily | None, kind: str) -> bool:
    if family:
        return family.three_poles and 3 in family.orders(kind)
    usable = (one for one in FAMILIES.values() if one.differential or not spec.circuit.differential)
    possible = any(one.three_poles and 3 in one.orders(kind) for one in usable)
    return options.three_pole and possible and not spec.circuit.equal_parts
