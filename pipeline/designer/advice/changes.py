"""Changes to a spec, and the designs that they give. Those designs are only analysed, so advice never recurses."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...analysis.analysis import Analysis
from ...errors import UnrealisableError
from ...spec.model import PASSIVE_LC, OpAmp, Spec
from ...target.families import FAMILIES
from ...target.target import Target
from ...units import PART_NAMES, engineering, listed
from ..assembly import analysis_of
from ..planning import plan_for
from ..search.opamp_choice import with_opamp

if TYPE_CHECKING:
    from ..design import Design

Edits = Mapping[str, object]  # by dotted key, as a spec writes it; None removes the key
_BETTER_COILS = (2, 4)  # times the stated Q
_FREQUENCY_KEYS = ("cutoff", "cutoff_at", "delay", "center", "q", "bandwidth", "edges")


@dataclass(frozen=True)
class Remedy:
    text: str
    edits: Edits | None = None  # None if nothing that was tried will do
    key: str = ""  # the key that is to blame, if that is not the requirement's own


@dataclass(frozen=True)
class Change:
    words: str  # they follow "With"
    edits: Edits
    spec: Spec
    kept_values: Analysis | None = None  # the changed circuit, where it is not designed again

    def run(self) -> "Outcome | None":
        """None if it cannot be built."""
        return self._outcome

    @cached_property
    def _outcome(self) -> "Outcome | None":
        if self.kept_values:
            return Outcome(self.words, self.edits, None, self.kept_values)
        try:
            plan = plan_for(self.spec)
            analysis = analysis_of(self.spec, plan)
            analysis.measurements.required  # noqa: B018 - a requirement may make no sense for the new circuit
        except UnrealisableError:
            return None
        return self.outcome(plan.target, analysis)

    def outcome(self, target: Target | None, analysis: Analysis) -> "Outcome":
        """From the new design, which names the op-amp if that was left open."""
        if "circuit.opamp" not in self.edits or not analysis.nominal.circuit.amplifiers:
            return Outcome(self.words, self.edits, target, analysis)
        edits = {**self.edits, "circuit.opamp": analysis.nominal.circuit.amplifiers[0].model.name}
        return Outcome(written(edits), edits, target, analysis)


@dataclass(frozen=True)
class Outcome:
    words: str
    edits: Edits
    target: Target | None  # if it was designed again
    analysis: Analysis


def written(edits: Edits) -> str:
    return listed(
        f"`{key}: {str(value).lower() if isinstance(value, bool) else value}`" for key, value in edits.items()
    )


def of_circuit(spec: Spec, **fields: Any) -> Change:
    edits = {f"circuit.{name}": value for name, value in fields.items()}
    return Change(written(edits), edits, replace(spec, circuit=replace(spec.circuit, **fields)))


def of_response(spec: Spec, words: str, edits: Edits, **fields: Any) -> Change:
    keyed = {f"response.{name}": value for name, value in edits.items()}
    return Change(words or written(keyed), keyed, replace(spec, response=replace(spec.response, **fields)))


def of_parts(spec: Spec, kinds: str, as_written: str = "", **fields: Any) -> Change:
    """`as_written` is the value in a spec's own words, such as "1%"."""
    edits = {f"parts.{PART_NAMES[kind]}.{name}": as_written or fields[name] for kind in kinds for name in fields}
    rules: dict[str, Any] = {PART_NAMES[kind]: replace(spec.parts.rules(kind), **fields) for kind in kinds}
    return Change(written(edits), edits, replace(spec, parts=replace(spec.parts, **rules)))


def another_opamp(spec: Spec) -> Change:
    """The library is searched, and the outcome names the part."""
    circuit = replace(spec.circuit, opamp=OpAmp(), choose_opamp=True)
    return Change("another op-amp from the library", {"circuit.opamp": "auto"}, replace(spec, circuit=circuit))


def named_opamp(design: "Design", part: OpAmp, swapped: Analysis) -> Change:
    """The values are solved again for it, except in a netlist. `swapped` is the circuit with them kept."""
    edits = {"circuit.opamp": part.name}
    kept_values = None if design.plan else swapped
    return Change(written(edits), edits, with_opamp(design.spec, part), kept_values)


def better_coils(spec: Spec) -> list[Change]:
    q = spec.parts.inductors.q
    return [of_parts(spec, "L", q=round(q * factor)) for factor in _BETTER_COILS] if q else []


def coupled_resonators(spec: Spec) -> Change | None:
    """In place of a band-pass ladder. None unless the rest of the spec allows them."""
    circuit, response = spec.circuit, spec.response
    if circuit.topology != "ladder" or response.band != "bandpass" or spec.parts.fixed or spec.parts.tolerances:
        return None
    has_zeros = response.zeros or (response.family in FAMILIES and FAMILIES[response.family].has_zeros)
    if has_zeros or not circuit.source or math.isinf(circuit.load):
        return None
    return of_circuit(spec, topology="coupled-resonator")


def with_tempcos(spec: Spec, tempcos: Mapping[str, float]) -> Change:
    """By kind of part."""
    edits: dict[str, object] = {}
    for kind, tempco in tempcos.items():
        change = of_parts(spec, kind, f"{1e6 * tempco:g} ppm", tempco=tempco)
        spec, edits = change.spec, {**edits, **change.edits}
    return Change(written(edits), edits, spec)


def with_output_rc(spec: Spec, ohms: float, farads: float) -> Change:
    edits = {"circuit.output_rc": f"{{resistance: {engineering(ohms, 'Ω')}, capacitance: {engineering(farads, 'F')}}}"}
    return Change(written(edits), edits, of_circuit(spec, output_rc=(ohms, farads)).spec)


def without_bound(spec: Spec, kind: str, bound: str) -> Change:
    """`bound` is "min" or "max"."""
    change = of_parts(spec, kind, "", **{bound: None})
    return replace(change, words=f"`parts.{PART_NAMES[kind]}.{bound}` removed")


def with_tolerance(spec: Spec, kind: str, tolerance: float) -> Change:
    """In place of any list of them."""
    return of_parts(of_parts(spec, kind, tolerances=()).spec, kind, f"{100 * tolerance:g}%", tolerance=tolerance)


def without_pins(spec: Spec) -> Change:
    return Change("`parts.fixed` removed", {"parts.fixed": None}, replace(spec, parts=replace(spec.parts, fixed={})))


def without_stock(spec: Spec) -> Change | None:
    """None if no kind of part comes from a list."""
    if not (kinds := "".join(kind for kind in PART_NAMES if spec.parts.rules(kind).stock)):
        return None
    edits = dict.fromkeys(f"parts.{PART_NAMES[kind]}.stock" for kind in kinds)
    return Change(f"{listed(f'`{key}`' for key in edits)} removed", edits, of_parts(spec, kinds, stock=()).spec)


def in_pairs(spec: Spec) -> Change | None:
    """None if there is no finer value to be had."""
    kinds = "LC" if spec.circuit.topology in PASSIVE_LC else "RC"
    coarse = "".join(kind for kind in kinds if (rules := spec.parts.rules(kind)).series != "exact" and not rules.pairs)
    return of_parts(spec, coarse, pairs=True) if coarse else None


def left_to_the_mask(spec: Spec, *what: str) -> Change:
    """`what` is any of "order", "frequency" and "family". Ripple and floor go with the frequency."""
    fields: dict[str, Any] = {"order": None} if "order" in what else {}
    edits = dict(fields)
    if "frequency" in what:
        edits |= dict.fromkeys((*_FREQUENCY_KEYS, "ripple", "epsilon", "attenuation"))
        fields |= {name: None for name in edits if hasattr(spec.response, name)}
    if "family" in what:
        edits, fields = edits | {"family": "auto", "modified": None}, fields | {"family": "auto", "modified": None}
    return of_response(spec, f"the {listed(what)} left to the mask", edits, **fields)


def with_opamps(analysis: Analysis, model: OpAmp) -> Analysis:
    """The same parts around other op-amps."""
    return Analysis(analysis.nominal.circuit.with_models(lambda _: model), analysis.nominal.criteria)
