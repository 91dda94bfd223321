"""`prefer: order`: the lowest order, and with `auto` the best family, that meets the requirements as built."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from ...errors import UnrealisableError
from ...snapping.snap import QUICK, THOROUGH
from ...spec.model import MAX_ORDER, PASSIVE_LC, Response, Spec
from ...synthesis.options import Options
from ...target.prototype import fixed_order
from ..plan import Contender
from ..realise import Realiser, highest_yield
from ..trial import Trial
from .centring import centred
from .choice import Choice, how_margin_was_spent
from .comparison import contender, in_words
from .forecast import Forecast
from .grades import graded, loosened, tight_parts
from .responses import FamilyFits, no_design, open_families

_ORDERS_TRIED = 4  # of those whose exact response meets the mask
_FORECAST_DOUBT = 0.1  # of the boards
_PLAIN = Options(zeros="precise")  # op-amps are not counted first here, so zeros take the least sensitive circuit


@dataclass(frozen=True)
class _Answer:
    trial: Trial
    even: Response
    passed_over: tuple[str, ...] = ()  # why each lower order that meets the mask on paper will not do

    @property
    def size(self) -> tuple[int, int, int]:
        return self.trial.target.order, self.trial.opamps, len(self.trial.nominal.circuit.parts)

    @property
    def merit(self) -> tuple[object, ...]:
        """Less is better."""
        trial = self.trial
        rejected = 0 if trial.missed or trial.meets_yield else 101 - trial.boards.percent
        return bool(trial.missed), trial.shortfall, rejected, self.size, -round(trial.mask_margin, 3)


def lowest_order(spec: Spec) -> Choice:
    families = [FamilyFits(graded(spec)[-1], family) for family in open_families(spec)]
    answers: dict[str, _Answer] = {}
    beaten: list[FamilyFits] = []  # only the report needs their circuits
    for fits in sorted((one for one in families if one.lowest_order), key=lambda one: one.lowest_order or 0):
        to_beat = min((one.size[0] for one in answers.values() if one.trial.passed), default=MAX_ORDER)
        answer = _answer(fits, thorough=True, highest=to_beat)
        if to_beat < MAX_ORDER and not (answer and answer.trial.passed):
            beaten.append(fits)
        elif answer:
            answers[fits.family] = answer
    if not answers:
        raise no_design(spec, families)
    winner = min(answers.values(), key=lambda answer: answer.merit)

    @cache
    def contenders() -> list[Contender]:
        every = answers | {fits.family: _answer(fits, thorough=False) for fits in beaten}
        return [_contender(fits, every.get(fits.family), winner) for fits in families] if len(families) > 1 else []

    decisions = _decisions(spec, winner, among_families=len(families) > 1)
    trial = loosened(spec, winner.trial)
    return Choice(trial, winner.even, (*decisions, *tight_parts(trial)), contenders, contenders)


def _answer(fits: FamilyFits, thorough: bool, highest: int = MAX_ORDER) -> _Answer | None:
    answers: list[_Answer] = []
    reasons: list[str] = []
    responses = list(fits.lowest(_ORDERS_TRIED))
    for even in (one for one in responses if (one.order or 0) <= highest):
        tuned = centred(Forecast(fits.spec, _PLAIN.zeros), even)
        if even is not responses[-1] and (share := _hopeless_yield(fits.spec, tuned)) is not None:
            reasons.append(f"Order {even.order} meets the mask on paper, but would yield only about {share:.0%}.")
            continue
        try:
            trial = _built(fits.spec, even, tuned, thorough)
        except UnrealisableError as error:
            fits.refusal = fits.refusal or error
            reasons.append(f"Order {even.order} cannot be built this way. {error.problems[0].message}")
            continue
        answers.append(_Answer(trial, even, tuple(reasons)))
        if trial.meets_mask and (trial.missed or trial.meets_yield):
            break
        if len(answers) > 1 and trial.opamps and trial.shortfall > answers[-2].trial.shortfall:
            break  # it is the op-amps that fall short, and more of them make it worse
        lack = f"yields only about {trial.boards.percent:.0f}%" if trial.meets_mask else "misses it"
        reasons.append(f"Order {even.order} meets the mask on paper, but as built it {lack}.")
    return min(answers, key=lambda answer: answer.merit, default=None)


def _hopeless_yield(spec: Spec, tuned: Response) -> float | None:
    """The forecast's, if it is so far below a stated yield that the circuit need not be built."""
    if spec.requirements.min_yield is None or spec.circuit.topology in PASSIVE_LC:
        return None
    share = Forecast(spec, _PLAIN.zeros).share_passing(tuned)
    return share if share < spec.requirements.min_yield - _FORECAST_DOUBT else None


def _built(spec: Spec, even: Response, tuned: Response, thorough: bool) -> Trial:
    trials = []
    with suppress(UnrealisableError):
        trials.append(Realiser(spec, tuned, THOROUGH if thorough else QUICK, _PLAIN).best())
    if not (trials and trials[0].meets_mask):
        trials.append(Realiser(spec, even, QUICK, _PLAIN).best())
    else:
        with suppress(UnrealisableError):
            trials.append(Realiser(spec, even, options=trials[0].options).by_hand())
    if thorough and not any(trial.meets_mask for trial in trials):
        trials.append(Realiser(spec, even, options=_PLAIN).best())
    return highest_yield(trials)


def _contender(fits: FamilyFits, answer: _Answer | None, winner: _Answer) -> Contender:
    if answer is None:
        return Contender(fits.family, fits.why_none)
    trial = answer.trial
    if not trial.passed:
        outcome = f"Misses {in_words(trial.missed or ['yield'])}."
    else:
        lost_on = ("a higher order", "more op-amps", "more parts")
        cause = next((why for why, own, best in zip(lost_on, answer.size, winner.size) if own != best), "less margin")
        outcome = f"Passes, with {cause}."
    if answer is winner:
        outcome = "Chosen." if trial.passed else f"Nearest miss. {outcome}"
    return contender(trial, winner.trial, outcome, trial.passed)


def _decisions(spec: Spec, winner: _Answer, among_families: bool) -> tuple[str, ...]:
    target, decisions = winner.trial.target, []
    if among_families:
        rule = (
            "of the families that meet every requirement as built, it has the lowest order, and ties go to fewer "
            "op-amps, then fewer parts, then more margin"
            if winner.trial.passed
            else "no family meets every requirement as built, and it comes nearest"
        )
        decisions.append(f"The {target.family.title} response is chosen: {rule}.")
    if not fixed_order(spec.response):
        decisions += winner.passed_over
        if winner.trial.meets_mask:
            also = " with the yield required" if spec.requirements.min_yield and winner.trial.passed else ""
            lowest = "is the lowest that meets" if winner.trial.meets_yield else "gives the best yield found on"
            decisions.append(f"Order {target.order} {lowest} the mask as built{also}.")
        else:
            decisions.append(f"No order tried meets the mask as built; order {target.order} comes nearest.")
    return *decisions, *how_margin_was_spent(winner.trial, winner.even)
