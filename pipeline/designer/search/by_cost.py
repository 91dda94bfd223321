"""`prefer: cost` and `prefer: noise`: the search, the loosest tolerances, and the reasons in words."""

from ...spec.model import Requirements, Spec
from ...target.mask import left_to_mask
from ..realise import Realiser
from ..trial import Trial, wanted_yield
from .candidates import family_of, leads
from .cheapest import Search
from .choice import Choice, how_margin_was_spent
from .grades import loosened, tight_parts
from .screening import Screen
from .survey import Survey
from .weakest_stage import may_change_a_stage


def by_cost(spec: Spec, screen: Screen) -> Choice:
    from_mask = left_to_mask(spec.response)
    if not from_mask and not may_change_a_stage(spec):
        circuits = [one for lead in leads(spec, family_of(spec.response), spec.response) for one in lead.outlined]
        if len(circuits) == 1:
            return Choice(Realiser(spec, spec.response, options=circuits[0].options).best())
    search = Search(spec, screen)
    winner = search.winner
    trial = loosened(spec, winner.trial)
    even = winner.candidate.lead.even if from_mask else None
    decisions = (_rule(spec, winner.trial), *(how_margin_was_spent(trial, even) if even else ()), *tight_parts(trial))
    survey = Survey(search, trial)
    return Choice(trial, even, decisions, survey.families, survey.alternatives)


def _rule(spec: Spec, trial: Trial) -> str:
    wanted = f"{100 * wanted_yield(spec):.4g}% of boards"
    if trial.missed:
        return "No design that was tried meets every requirement, and this one comes nearest."
    if trial.settled_share < wanted_yield(spec):
        return f"No design that was tried passes on {wanted}, and this one has the best yield for its cost."
    best = "the quietest for its cost" if spec.circuit.prefer == "noise" else "the cheapest"
    if spec.requirements == Requirements():
        return f"Of the circuits that the spec leaves open, this is {best} that keeps close to the target."
    return f"Of the designs that the spec leaves open, this is {best} found on which at least {wanted} pass."
