"""The finished design with several outputs: one circuit, a `Design` for each output, and the whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...analysis.analysis import Analysis
from ...analysis.joint import JointAnalysis, OutputAnalysis, greatest_stresses
from ...analysis.ports import is_terminated
from ...analysis.summation import Summation, Summed
from ...board.board import Board
from ...errors import UnrealisableError
from ...parts.part import Part
from ...spec.model import PASSIVE_LC, NamedOutput, Spec
from ...synthesis.reference import NO_REFERENCE
from ...synthesis.stage import Stage
from ...synthesis.wiring import build_circuit
from ...units import listed
from ..advice import Advice
from ..advice.changes import Change, Outcome
from ..caveats import Caveat
from ..criteria import criteria_of_stages
from ..design import Design
from ..plan import Plan
from ..stage_figures import StageResult
from . import remarks
from .cascades import plan_cascades, planned_source
from .completion import members_of, reason_for
from .crossovers import crossovers_of, nominal_gain
from .ladders import plan_ladders
from .numbering import check_pins
from .plan import SplitPlan
from .specs import judged_once, output_spec, refusals_of, with_circuit, with_output_changed

_WAYS = {2: "two", 3: "three", 4: "four"}
_STIFF_SOURCE = 0.25  # of the load; behind more, a passive network shares out power, and its voltages are not added


class _Variants:
    """The whole filter with the changes that remedies try. Its outputs often try the same, so each is designed once."""

    def __init__(self, original: JointAnalysis) -> None:
        self._original = original
        self._tried: list[tuple[Spec, SplitDesign | None]] = []

    def of(self, spec: Spec) -> "SplitDesign | None":
        """None if it cannot be built, or misses a requirement that the original meets."""
        if all(spec != earlier for earlier, _ in self._tried):
            self._tried.append((spec, self._designed(spec)))
        return next(design for earlier, design in self._tried if spec == earlier)

    def _designed(self, spec: Spec) -> "SplitDesign | None":
        try:
            other = split_design(spec, None)
        except UnrealisableError:
            return None
        return other if _missed(other.analysis) <= _missed(self._original) else None


def _missed(analysis: Analysis) -> set[str]:
    return {verdict.name for verdict in analysis.verdicts if not verdict.passed}


@dataclass(frozen=True, kw_only=True)
class _OnOneBoard(Design):
    """Neither the hand method nor a board without damping is worked out for several outputs."""

    whole_board: Board
    variants: "_Variants" = field(repr=False, compare=False)

    @cached_property
    def board(self) -> Board:
        return self.whole_board

    @cached_property
    def by_hand(self) -> None:
        return None

    @cached_property
    def undamped(self) -> None:
        return None


@dataclass(frozen=True, kw_only=True)
class OutputDesign(_OnOneBoard):
    """The whole circuit, seen at one output. Its stages and parts are those on the way there."""

    @property
    def parts(self) -> tuple[Part, ...]:
        numbers = {stage.number for stage in self.stages}
        return tuple(part for part in super().parts if part.stage in numbers)

    def outcome_of(self, change: Change) -> Outcome | None:
        """The parts and the circuit's settings are those of every output, so all are designed again."""
        if not (whole := self.variants.of(with_output_changed(self.board.spec, self.output, change.spec))):
            return None
        own, section = whole.outputs[self.output], f"outputs.{self.output}.response."
        edits = {key.replace("response.", section): value for key, value in change.edits.items()}
        as_written = replace(change, words=change.words.replace("`response.", f"`{section}"), edits=edits)
        return as_written.outcome(own.target, own.analysis)

    @property
    def own_stages(self) -> tuple[Stage, ...]:
        first = self.board.circuit.output.name
        return tuple(stage for stage in self.stages if (stage.output or first) == self.output)


@dataclass(frozen=True, kw_only=True)
class SplitDesign(_OnOneBoard):
    """Its target, and what its analysis says of one response, are the first output's."""

    @property
    def order(self) -> int:
        """The highest of any output."""
        return max(one.order for one in self.outputs.values())

    @cached_property
    def metrics(self) -> Mapping[str, float]:
        """Each output's, as "low.gain_db", and those of the crossovers."""
        own = {f"{name}.{key}": value for name, one in self.outputs.items() for key, value in one.metrics.items()}
        return own | (self.summation.metrics if self.summation else {})

    @cached_property
    def warnings(self) -> tuple[Advice, ...]:
        return remarks.warnings(self)

    @property
    def misses(self) -> list[Advice]:
        return remarks.misses(self)

    @cached_property
    def caveats(self) -> tuple[Caveat, ...]:
        return remarks.caveats(self)

    @property
    def description(self) -> str:
        kind = "filter"
        if self.summation and len(self.summation.outputs) == len(self.outputs) and self.summation.adds:
            kind = f"{_WAYS.get(len(self.outputs), 'multi')}-way crossover"
        elif self.shares_power:
            kind = {2: "diplexer", 3: "triplexer"}.get(len(self.outputs), "multiplexer")
        return f"{kind} with the outputs {listed(self.outputs)}"

    @cached_property
    def stage_results(self) -> tuple[StageResult, ...]:
        by_number = {result.stage.number: result for one in self.outputs.values() for result in one.stage_results}
        return tuple(by_number[stage.number] for stage in self.stages if stage.number in by_number)

    @property
    def additions(self) -> dict[str, list[str]]:
        """By output, why each response is there that the spec does not state. They follow the stated ones."""
        built = {name: members_of(one.target.response) for name, one in self.outputs.items() if one.target}
        stated = {output.name: len(members_of(output.response)) for output in self.spec.outputs}
        return {name: [reason_for(added) for added in members[stated[name] :]] for name, members in built.items()}

    @property
    def shares_power(self) -> bool:
        """Whether it is an LC network between like resistances, which is judged by its match."""
        circuits = [one.analysis.nominal.circuit for one in self.outputs.values()]
        like = (is_terminated(one) and one.source.resistance > _STIFF_SOURCE * one.load.resistance for one in circuits)
        return self.spec.circuit.topology in PASSIVE_LC and all(like)

    @cached_property
    def summation(self) -> Summation | None:
        """None unless some output hands over to another."""
        targets = {name: one.target for name, one in self.outputs.items() if one.target}
        if not (crossovers := crossovers_of(targets)) or not self.analysis.nominal.stable:
            return None
        names = [crossovers[0].lower.output, *(crossover.upper.output for crossover in crossovers)]
        outputs = {name: Summed(self.outputs[name].analysis.production, nominal_gain(targets[name])) for name in names}
        return Summation(outputs, crossovers, adds=not self.shares_power)


def split_design(spec: Spec, locked: Plan | None) -> SplitDesign:
    plan = locked or (plan_ladders(spec) if spec.circuit.topology in PASSIVE_LC else plan_cascades(spec))
    assert isinstance(plan, SplitPlan)
    check_pins(spec, plan.stages)
    frequencies = {name: branch.target.frequency for name, branch in plan.branches.items()}
    circuit = build_circuit(
        spec, plan.stages, frequencies | {"": plan.target.frequency}, plan.reference or NO_REFERENCE
    )
    specs, analyses = {}, {}
    for output in spec.outputs:
        name, path = output.name, plan.path(output.name)
        specs[name] = _as_planned(spec, output, path)
        criteria = criteria_of_stages(specs[name], path.target, path.stages)
        analyses[name] = OutputAnalysis(circuit.seen_at(name), criteria, {stage.number for stage in path.stages})
        with refusals_of(spec, output):
            analyses[name].measurements.required  # noqa: B018 - a requirement that makes no sense is refused now
    stresses = greatest_stresses(analyses.values())
    board = Board(spec, plan.stages, circuit, max(frequencies.values()), plan.part_numbers, stresses)
    own_yields = [output.name for output in spec.outputs if output.requirements.min_yield is not None]
    joint = JointAnalysis(analyses, spec.requirements.min_yield, judged_once(spec), own_yields)
    shared: dict[str, Any] = {"whole_board": board, "variants": _Variants(joint)}
    whole = SplitDesign(spec, joint, plan.target, plan, locked=locked is not None, **shared)
    outputs = {
        name: OutputDesign(
            specs[name], analysis, plan.path(name).target, plan.path(name), whole.locked, output=name, **shared
        )
        for name, analysis in analyses.items()
    }
    return replace(whole, outputs=outputs)


def _as_planned(spec: Spec, output: NamedOutput, path: Plan) -> Spec:
    """The output's spec, with the source that its derivation counts. The circuit has the real one."""
    source = path.stages[0].source if spec.circuit.topology in PASSIVE_LC else planned_source(spec)
    return with_circuit(output_spec(spec, output), source=source)
