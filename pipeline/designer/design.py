"""The finished design."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..analysis.analysis import Analysis
from ..analysis.model_check import ModelCheck
from ..analysis.nominal import Nominal
from ..analysis.stress import part_stresses
from ..analysis.verdicts import Verdict
from ..board.board import Board
from ..board.bom import BomRow
from ..errors import Problem, UnrealisableError
from ..parts.part import Part
from ..spec.model import Spec
from ..synthesis.interfaces import filter_stages
from ..synthesis.stage import Stage
from ..target.target import BAND_NAMES, Target
from ..units import listed
from .advice import Advice, advise, misses, with_tried_remedy
from .advice.changes import Change, Outcome
from .assembly import analysis_of, as_locked
from .caveats import Caveat, find_caveats
from .plan import Plan
from .planning import by_hand, plan_for
from .review_analysis import analysed_review
from .stage_figures import StageResult, analyse_stages, without_damping


@dataclass(frozen=True)
class Verification:
    """A second opinion on the exported netlist."""

    simulator: str  # its name and version
    largest_db: float  # the largest disagreement in gain
    frequency: float  # where it is
    points: int
    floor_db: float  # points further than this below the peak are not compared
    agrees: bool
    on_model: ModelCheck | None = None  # the circuit on the maker's own model, where the spec names one


@dataclass(frozen=True)
class Design:
    """A circuit for a spec, and all that is known about it.

    `spec`, `passed`, `order`, `parts`, `metrics`, `requirements`, `warnings`, `caveats` and `outputs` are public.
    """

    spec: Spec
    analysis: Analysis
    target: Target | None  # None for a netlist that is reviewed without a `response`
    plan: Plan | None  # None for any netlist
    locked: bool = False  # the plan came from a lock file
    verification: Verification | None = None  # only when a simulator has really been run
    outputs: Mapping[str, "Design"] = field(default_factory=dict)  # with several: the circuit as each of them sees it
    output: str = ""  # the name of such a one

    @property
    def passed(self) -> bool:
        """Whether the circuit is stable and meets every requirement."""
        return all(verdict.passed for verdict in self.requirements)

    @property
    def order(self) -> int:
        return self.analysis.nominal.criteria.order

    @property
    def parts(self) -> tuple[Part, ...]:
        """The resistors, capacitors and inductors, each with `ref`, `value`, `ideal` and `tolerance`."""
        return tuple(part for part in self.analysis.nominal.circuit.parts if not part.support)

    @property
    def metrics(self) -> Mapping[str, float]:
        """The same names and values as in design.json."""
        return self.analysis.nominal.metrics

    @property
    def requirements(self) -> tuple[Verdict, ...]:
        """Each with `name`, `limit`, `value`, `unit`, `margin` and `passed`."""
        return self.analysis.verdicts

    def outcome_of(self, change: Change) -> Outcome | None:
        """Of a remedy. None if it cannot be built."""
        return change.run()

    @cached_property
    def warnings(self) -> tuple[Advice, ...]:
        """Worst first, each with `severity`, `key`, `message` and `remedy`."""
        return advise(self)

    @property
    def misses(self) -> list[Advice]:
        """Those of the warnings that explain a failed requirement. They take no further analysis."""
        return misses(self)

    @cached_property
    def caveats(self) -> tuple[Caveat, ...]:
        """Why a pass may not hold, each with `key`, `message` and `remedy`."""
        return find_caveats(self)

    @property
    def stages(self) -> tuple[Stage, ...]:
        """From the input, with coupling capacitors and an output RC."""
        return self.plan.stages if self.plan else ()

    @property
    def filter_stages(self) -> tuple[Stage, ...]:
        return filter_stages(self.stages)

    @property
    def own_stages(self) -> tuple[Stage, ...]:
        """Without those that an earlier output has too."""
        return self.stages

    @property
    def description(self) -> str:
        """Such as "Bessel low-pass of order 3". It starts as it would in mid-sentence."""
        criteria = self.analysis.nominal.criteria
        kind = "shaping network" if criteria.band == "curve" else BAND_NAMES[criteria.band]
        return self.target.title if self.target else f"{kind} of order {criteria.order}"

    @cached_property
    def stage_results(self) -> tuple[StageResult, ...]:
        return analyse_stages(self.spec, self.plan) if self.plan else ()

    @cached_property
    def undamped(self) -> Nominal | None:
        analysis = self.plan and without_damping(self.spec, self.plan)
        return analysis.nominal if analysis else None

    @cached_property
    def by_hand(self) -> Analysis | None:
        """The hand method's circuit, on the same random boards."""
        return by_hand(self.spec, self.plan) if self.plan else None

    @cached_property
    def board(self) -> Board:
        nominal, kept = self.analysis.nominal, self.plan.part_numbers if self.plan else {}
        return Board(self.spec, self.stages, nominal.circuit, nominal.criteria.frequency, kept, part_stresses(nominal))

    @property
    def bom(self) -> tuple[BomRow, ...]:
        return self.board.bom


def design_filter(spec: Spec, plan: Plan | None = None) -> Design:
    """Design afresh, analyse the `plan` of a lock file, or review the spec's netlist."""
    try:
        if spec.circuit.netlist:
            design = Design(spec, *analysed_review(spec), plan=None)
        elif spec.outputs:
            from .split.design import split_design  # it builds on this module

            design = split_design(spec, plan)
            _check_tolerances_exist(design)
        else:
            chosen = as_locked(spec, plan) if plan else plan_for(spec)
            design = Design(spec, analysis_of(spec, chosen), chosen.target, chosen, locked=plan is not None)
            _check_tolerances_exist(design)
        design.analysis.measurements.required  # noqa: B018 - a requirement that makes no sense here is refused now
    except UnrealisableError as error:
        problems = error.problems if plan else with_tried_remedy(spec, error)
        raise UnrealisableError(map(spec.origin.locate, problems)) from None
    return design


def _check_tolerances_exist(design: Design) -> None:
    places = sorted({part.place for part in design.parts})
    problems = [
        Problem(
            f"This circuit has no part {ref}.",
            f"Remove it, or name one of {listed(places, 'or')}.",
            f"parts.tolerances.{ref}",
        )
        for ref in design.spec.parts.tolerances
        if ref not in places
    ]
    if problems:
        raise UnrealisableError(problems)
