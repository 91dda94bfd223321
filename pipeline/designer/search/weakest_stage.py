"""Another circuit for the one stage that rejects most boards, with the rest left as they are."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from ...analysis.corners import rank_parts
from ...errors import UnrealisableError
from ...spec.model import Requirements, Spec
from ...synthesis.arrangements import Arrangement
from ...synthesis.automatic import steadier_topologies
from ...synthesis.outline import Outline
from ...synthesis.stage import Stage
from ...target.target import compute_target
from ..trial import Trial
from .candidates import Candidate
from .screening import Screened

_MOST_OF_THE_BLAME = 1.3  # times an even share of the variance


def may_change_a_stage(spec: Spec) -> bool:
    """Without requirements there are no rejects to blame it for."""
    circuit = spec.circuit
    if circuit.differential or circuit.equal_parts or circuit.damping:
        return False
    return circuit.topology == "auto" and circuit.prefer != "order" and spec.requirements != Requirements()


def with_a_steadier_stage(screened: Screened) -> Iterator[Candidate]:
    trial, candidate = screened.exact, screened.candidate
    spec = candidate.spec
    if not (may_change_a_stage(spec) and trial.opamps and (stage := _weakest(trial))) or _is_spoken_for(spec, stage):
        return
    for name in steadier_topologies(stage):
        options = trial.options.with_topology(stage.number, name)
        with suppress(UnrealisableError):
            stages = Outline(spec, compute_target(candidate.response), options).stages()[1]
            yield candidate.lead.arranged(candidate.response, Arrangement(options, tuple(stages)))


def _weakest(trial: Trial) -> Stage | None:
    """By its share in the spread of the requirement that rejects most boards. None if no stage stands out."""
    rejecting = [(one.passing.passed, one.measurement) for one in trial.sampled.spreads if one.passing]
    if not rejecting:
        return None
    circuit, worst = trial.nominal.circuit, min(rejecting, key=lambda found: found[0])[1]
    stage_of = {part.ref: part.stage for part in circuit.parts} | {one.ref: one.stage for one in circuit.amplifiers}
    blame: dict[int | None, float] = defaultdict(float)
    for influence in rank_parts(trial.analysis.production, worst).parts:
        blame[stage_of.get(influence.ref)] += influence.share
    stage = max(trial.stages, key=lambda one: round(blame[one.number], 6))
    return stage if len(trial.stages) == 1 or blame[stage.number] * len(trial.stages) > _MOST_OF_THE_BLAME else None


def _is_spoken_for(spec: Spec, stage: Stage) -> bool:
    """Whether the spec names its topology or any of its parts."""
    own = spec.circuit.stages[stage.number - 1 : stage.number]
    named = any(stage.ref(role) in spec.parts.tolerances for role in stage.topology.wiring)
    return bool(stage.pinned) or named or any(one.topology for one in own)
