"""A candidate on its way to a circuit: tuned on paper, tried with exact values, and built from standard ones."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...errors import UnrealisableError
from ...snapping.snap import QUICK, THOROUGH, Effort
from ...spec.model import PASSIVE_LC, Response, Spec
from ...synthesis.options import Zeros
from ...target.mask import left_to_mask
from ..cost import size_cost
from ..realise import Realiser, highest_yield
from ..trial import Trial, wanted_yield
from .candidates import Candidate, Lead
from .centring import centred, odds_against, share_at, with_most_passband_room

# A mask does not need the last thousandth of a decibel, but it does want several sets of parts to choose from.
_FOR_A_MASK = Effort(breadth=360, per_stage=120, generations=3, width=60, results=4, for_all_stages=True, slight_db=0.1)
_ROOM_FOR_ROUNDING = 0.3  # of the rejects allowed; a design with more is tuned again on its own boards
_AS_FORECAST = 0.015  # unless its yield is this near the forecast, which then has little to learn
_FAR_AHEAD = 2.5  # times better odds, which is more than the forecast errs by
_WITHIN_REACH, _FEW_REJECTS = 1.5, 0.01  # times the rejects allowed; with more, a second circuit is a last resort
_WORTH_RETRYING = 0.15  # of its rejects, which the corrected forecast must promise to save


class Tuned(NamedTuple):
    response: Response
    share: float  # of boards that pass, by the forecast
    odds: float  # against a board


@dataclass(eq=False)
class Screened:
    candidate: Candidate
    response: Response  # as tuned
    exact: Trial
    has_parts: bool  # `exact` is of standard values after all
    built: Trial | None = None
    retuned: bool = False

    @property
    def trial(self) -> Trial:
        """The most that is known of it."""
        return self.built or self.exact

    @property
    def cost(self) -> float:
        return size_cost(self.exact.spec, self.exact.nominal.circuit)


@dataclass
class Screen:
    """It keeps what it has worked out. Tuning does not depend on the op-amp, so searches for several may share it."""

    exact_ladders: bool = False  # quick, and enough for a comparison
    _tuned: dict[tuple[int, Response, Zeros | None], Tuned] = field(default_factory=dict)

    def is_tuned(self, lead: Lead) -> bool:
        return (lead.grade, lead.even, lead.zeros) in self._tuned

    def tuned(self, lead: Lead) -> Tuned:
        if not left_to_mask(lead.spec.response):
            return Tuned(lead.even, 1.0, -math.inf)
        key = lead.grade, lead.even, lead.zeros
        if key not in self._tuned:
            forecast = lead.forecast
            response = centred(forecast, lead.even)
            self._tuned[key] = Tuned(response, forecast.share_passing(response), odds_against(forecast, response))
        return self._tuned[key]

    def screened(self, candidate: Candidate) -> Screened:
        """Raises UnrealisableError."""
        even, response = candidate.lead.even, self.tuned(candidate.lead).response
        try:
            trial = self._trial(candidate, response)
        except UnrealisableError:
            if response == even:
                raise
            response, trial = even, self._trial(candidate, even)
        screened = Screened(candidate, response, trial, has_parts=self._chooses_parts(candidate))
        self.retune(screened, _WITHIN_REACH * max(1 - wanted_yield(candidate.spec), _FEW_REJECTS))
        return screened

    def retune(self, screened: Screened, most_rejects: float = 1.0) -> None:
        """Once, on the circuit's own boards; but not yet if it would still have more than `most_rejects`."""
        candidate, trial, response = screened.candidate, screened.exact, screened.response
        if screened.retuned or not self._has_room(screened):
            return
        forecast = candidate.lead.forecast.calibrated(response, trial.sampled)
        moved = centred(forecast, response)
        share = forecast.share_passing(moved)
        if 1 - share > most_rejects and not trial.missed:
            return
        screened.retuned = True
        if share - forecast.share_passing(response) > _WORTH_RETRYING * (1 - trial.share):
            with suppress(UnrealisableError):
                other = self._trial(replace(candidate, options=trial.options), moved)
                if (other.shortfall, -other.share) < (trial.shortfall, -trial.share):
                    screened.response, screened.exact = moved, other

    def _has_room(self, screened: Screened) -> bool:
        spec, trial = screened.candidate.spec, screened.exact
        if not (left_to_mask(spec.response) and trial.nominal.stable):
            return False
        comfortable = 1 - _ROOM_FOR_ROUNDING * (1 - wanted_yield(spec))
        disappoints = trial.share < min(comfortable, self.tuned(screened.candidate.lead).share - _AS_FORECAST)
        # A ladder's part search has centred it already, unless it could not reach the limits from here.
        return bool(trial.missed) or (disappoints and not is_ladder(spec))

    def _chooses_parts(self, candidate: Candidate) -> bool:
        """A ladder's part search does much for its yield, so exact values would say little of it."""
        return is_ladder(candidate.spec) and not self.exact_ladders

    def _trial(self, candidate: Candidate, response: Response) -> Trial:
        return _realiser(candidate, response, QUICK if self._chooses_parts(candidate) else None).best()


def build(screened: Screened) -> Trial:
    """From standard values. With requirements it passes at least as many boards as the hand method's circuit."""
    screened.built = highest_yield(_circuits_to_buy(screened))
    return screened.built


def _circuits_to_buy(screened: Screened) -> Iterator[Trial]:
    candidate = replace(screened.candidate, options=screened.exact.options)
    from_mask = left_to_mask(candidate.spec.response)
    is_tuned = screened.response != candidate.lead.even  # the hand method then has another response
    trials = [screened.exact] if screened.has_parts else []
    if not (trials and trials[0].holds_yield):
        effort = _FOR_A_MASK if from_mask and not is_ladder(candidate.spec) else THOROUGH
        realiser = _realiser(candidate, screened.response, effort)
        if not is_ladder(candidate.spec):
            realiser = replace(realiser, exact=screened.exact, tries_rounding=not is_tuned)
        trials.insert(0, realiser.best())
    yield from trials
    if is_tuned and not _far_ahead_of_the_hand_method(trials[0], candidate):
        with suppress(UnrealisableError):
            trials.append(Realiser(candidate.spec, candidate.lead.even, options=trials[0].options).by_hand())
            yield trials[-1]
    if from_mask and all(set(trial.missed) - set(screened.exact.missed) for trial in trials):
        flatter = with_most_passband_room(candidate.spec, screened.response)
        for response in dict.fromkeys((flatter, screened.response, candidate.lead.even)):  # it takes every digit
            with suppress(UnrealisableError):
                yield _realiser(candidate, response, THOROUGH).best()


def _far_ahead_of_the_hand_method(trial: Trial, candidate: Candidate) -> bool:
    """Even if rounding cost that nothing, by the forecast for its response."""
    theirs = share_at(candidate.lead.odds)
    return not is_ladder(candidate.spec) and (1 - theirs) * trial.share > _FAR_AHEAD * theirs * (1 - trial.share)


def is_ladder(spec: Spec) -> bool:
    return spec.circuit.topology in PASSIVE_LC


def _realiser(candidate: Candidate, response: Response, effort: Effort | None) -> Realiser:
    # Inverting stages are candidates of their own, at their own cost, unless the spec allows only one arrangement.
    may_invert = bool(candidate.spec.circuit.stages) or candidate.spec.circuit.prefer == "order"
    return Realiser(candidate.spec, response, effort, candidate.options, may_invert)
