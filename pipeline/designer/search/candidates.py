"""A response that a spec leaves open, and the circuits that could give it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...errors import UnrealisableError
from ...spec.model import PASSIVE_LC, Requirements, Response, Spec
from ...synthesis.arrangements import Arrangement, arrangements
from ...synthesis.options import Options, Zeros
from ...synthesis.stage import Stage
from ...target.families import FAMILIES
from ...target.mask import left_to_mask
from ...target.target import Target, compute_target
from ..cost import OPAMP, ladder_cost, outline_cost
from ..realise import QUIET_IMPEDANCES, circuits_and_gains
from .centring import odds_against
from .forecast import Forecast, quick_target
from .grades import graded
from .scattered import notches_on_friend, sections_of


@dataclass(frozen=True, eq=False)
class Lead:
    """A response at one grade of tolerance, and with one kind of stage for its zeros."""

    spec: Spec  # with one tolerance for each kind of part
    grade: int  # the place of those tolerances in the spec's lists
    family: str
    even: Response  # as stated, or with the mask's spare margin spread evenly
    zeros: Zeros | None = None  # None leaves them open
    extra_opamps: int = 0  # the fewest that its zeros take, beyond one for each stage

    @property
    def forecast(self) -> Forecast:
        return Forecast(self.spec, self.zeros or "usual")

    @cached_property
    def odds(self) -> float:
        """Against a board of `even`, by the forecast."""
        return odds_against(self.forecast, self.even) if left_to_mask(self.spec.response) else 0.0

    @property
    def least_cost(self) -> float:
        """Of any circuit for it, without outlining one."""
        return least_cost(self.spec, self.even.order or 0) + OPAMP * self.extra_opamps

    @property
    def has_zeros(self) -> bool:
        return self.family in FAMILIES and FAMILIES[self.family].has_zeros

    @cached_property
    def outlined(self) -> list["Candidate"]:
        """Its circuits before it is tuned, the cheapest first."""
        return self.circuits(self.even)

    def circuits(self, response: Response, any_zeros: bool = False) -> list["Candidate"]:
        """Tuning moves each Q, and so may change the stages that a section needs."""
        target = compute_target(response)
        if found := _arrangements(self.spec, target, None if any_zeros else self.zeros):
            return [self.arranged(response, one) for one in found]
        # An LC filter, or one whose synthesis will say what is wrong.
        return [Candidate(self, response, Options(), 0, ladder_cost(self.spec, target))]

    def arranged(self, response: Response, arrangement: Arrangement) -> "Candidate":
        cost = outline_cost(self.spec, arrangement.stages)
        return Candidate(self, response, arrangement.options, arrangement.opamps, cost, arrangement.stages)


@dataclass(frozen=True)
class Candidate:
    lead: Lead
    response: Response  # the lead's own, or that once it is tuned
    options: Options
    opamps: int
    cost: float  # from its outline: values, coupling and bias may add to it
    stages: tuple[Stage, ...] = field(default=(), compare=False)  # in outline

    @property
    def spec(self) -> Spec:
        return self.lead.spec

    def has_the_stages_of(self, other: "Candidate") -> bool:
        return circuits_and_gains(self.stages) == circuits_and_gains(other.stages)

    def for_spec(self, spec: Spec) -> "Candidate":
        return replace(self, lead=replace(self.lead, spec=spec))


def leads(spec: Spec, family: str, response: Response) -> Iterator[Lead]:
    """One for each grade and kind of zeros. None for a response from a mask that has no target after all."""
    if not left_to_mask(spec.response):
        yield from (Lead(own, grade, family, response) for grade, own in enumerate(graded(spec)))
        return
    with suppress(UnrealisableError):
        for zeros, extra_opamps in _kinds_of_zeros(spec, quick_target(response)):
            for grade, own in enumerate(graded(spec)):
                yield Lead(own, grade, family, response, zeros, extra_opamps)


def _kinds_of_zeros(spec: Spec, target: Target) -> list[tuple[Zeros | None, int]]:
    """Those that differ in their stages, and so in their scatter; each with its extra op-amps."""
    if not target.nulls or spec.circuit.topology != "auto" or names_its_stages(spec):
        return [(None, 0)]
    sections = sections_of(target)
    notches = sum(one.kind == "notch" for one in sections)
    fewest, usual = (notches - sum(notches_on_friend(spec, target, sections, one)) for one in ("fewest", "usual"))
    kinds: list[tuple[Zeros | None, int]] = [("fewest", fewest), ("usual", usual), ("precise", 2 * notches)]
    return [(zeros, extra) for zeros, extra in kinds if zeros != "usual" or usual > fewest]


def least_cost(spec: Spec, order: int) -> float:
    """Of any circuit of this order."""
    if spec.circuit.topology in (*PASSIVE_LC, "rc"):
        return order
    real_poles = 2 if spec.response.band == "bandpass" else 1  # each may share the op-amp of a pair
    return OPAMP * math.ceil((order - real_poles) / 2) + 2 * order  # a pole takes a resistor and a capacitor


def family_of(response: Response) -> str:
    """Of responses in series, that of the highest order names them."""
    return max(response.series or [response], key=lambda one: one.order or 0).family


def names_its_stages(spec: Spec) -> bool:
    """A pin or an entry of `stages` would mean another part or stage in another arrangement."""
    return bool(spec.parts.fixed or spec.circuit.stages)


def _arrangements(spec: Spec, target: Target, zeros: Zeros | None) -> list[Arrangement]:
    quiet = spec.circuit.prefer == "noise"
    base = Options(impedance=QUIET_IMPEDANCES[0]) if quiet and spec.circuit.topology != "rc" else Options()
    base = replace(base, zeros=zeros or base.zeros)
    found = arrangements(spec, target, base, for_noise=quiet or bool(spec.requirements.noise), any_zeros=not zeros)
    plain = [one for one in found if one.options == base]
    if names_its_stages(spec) or spec.circuit.prefer == "order":
        return plain
    return [one for one in found if one in plain or _is_worth_trying(spec, one, plain)] or found


def _is_worth_trying(spec: Spec, arrangement: Arrangement, plain: list[Arrangement]) -> bool:
    circuit, options = spec.circuit, arrangement.options
    # An open load may only mean that none was stated, and whoever names an op-amp expects to see one.
    if not arrangement.opamps and (math.isinf(circuit.load) or not circuit.opamp.ideal or circuit.choose_opamp):
        return False
    refs = {stage.ref(role) for stage in arrangement.stages for role in stage.topology.wiring}
    plain_refs = {stage.ref(role) for one in plain for stage in one.stages for role in stage.topology.wiring}
    if plain_refs & spec.parts.tolerances.keys() - refs:
        return False
    if spec.requirements == Requirements() and circuit.prefer != "noise":  # nothing would show what it gave up
        return options.zeros == "usual" and not options.inverting
    # Multiple feedback has more parts and the same sensitivity: only a real op-amp makes it the better circuit.
    return not (options.inverting and circuit.opamp.ideal)
