"""Which candidates are worth a circuit, from the forecast and from how those before them fared."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace

from ...spec.model import Requirements, Spec
from ...target.mask import left_to_mask
from ..trial import MASK_KEYS, wanted_yield
from .candidates import Candidate, Lead
from .responses import FAMILIAR
from .screening import Screen, Screened, is_ladder

_TUNING_GAIN, _WIDE_TUNING_GAIN = 3.8, 2.8  # about the most that it lowers the log odds; and for a wide band-pass
_ALWAYS_TUNED, _NEAR = 2, 2.5  # of the families of one order; the rest only if these come within so many times
_FORECAST_SLACK = 1.6  # times the rejects allowed: the forecast may be so far out
_LARGE_CIRCUIT_SLACK = 0.75  # of that, for a mask on many stages, which are slow to try
_LADDER_SLACK = 6.0  # and more for a ladder, whose part search wins boards that the forecast does not see
_TWIN_DOUBT = 0.5  # in log odds; tuning gains about as much on one kind of stage for the zeros as on another
_WARIER = 0.8  # the slack shrinks by this for each circuit that has rejected too many boards
_FEW_STAGES = 4  # and by more for a circuit with more, which is slow to try
_FEWEST_REJECTS = 0.002  # the forecast has too few boards to tell less from none
_AS_GOOD_AS_FORECAST = 1.4  # times its rejects; a circuit with no more has little to gain from other stages
_FAR_SHORT = 2.0  # times the rejects allowed
_MISSES_OF_A_KIND, _MISSES_IN_ALL = 3, 9


class Triage:
    def __init__(self, spec: Spec, screen: Screen) -> None:
        self._spec, self._screen = spec, screen
        self._allowed = max(1 - wanted_yield(spec), _FEWEST_REJECTS)
        self._slack = _FORECAST_SLACK
        self._rejects: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)  # forecast, of the families alike
        self._twins: dict[Hashable, Lead] = {}  # of the leads that differ only in their zeros, the first to be tuned
        self._misses: Counter[Hashable] = Counter()
        self._short: list[Candidate] = []  # those that rejected too many boards on the mask
        self._as_forecast: dict[Lead, float] = {}  # the rejects of each response whose circuit is not to blame

    def has_a_chance(self, lead: Lead) -> bool:
        """Before it is tuned. With more than a mask to meet, the odds of the even fit say little."""
        if not left_to_mask(self._spec.response) or _is_steered(self._spec.requirements):
            return True
        is_wide = self._spec.response.band == "bandpass" and (lead.even.q or 0) < 1
        return lead.odds - (_WIDE_TUNING_GAIN if is_wide else _TUNING_GAIN) < math.log(self._allowed)

    def is_promising(self, candidate: Candidate) -> bool:
        lead = candidate.lead
        if self.is_spent(lead):
            return False
        if not left_to_mask(self._spec.response):
            return True
        if lead in self._as_forecast or any(_only_adds_a_buffer(candidate, short) for short in self._short):
            return False  # the same money buys more as a higher order
        if self._misses[_kind(candidate)] >= _MISSES_OF_A_KIND or self._misses.total() >= _MISSES_IN_ALL:
            return False
        alike = self._rejects[lead.grade, lead.even.order, lead.has_zeros, lead.zeros]
        if not self._screen.is_tuned(lead) and not self._is_worth_tuning(candidate, list(alike.values())):
            return False
        self._twins.setdefault((lead.grade, lead.even), lead)
        alike[lead.even] = 1 - self._screen.tuned(lead).share
        return alike[lead.even] <= self._most_rejects(candidate)

    def _most_rejects(self, candidate: Candidate) -> float:
        """By its forecast, for a circuit to be tried."""
        slack = self._slack * (_LADDER_SLACK if is_ladder(self._spec) else 1)
        if len(candidate.stages) > _FEW_STAGES and not _is_steered(self._spec.requirements):
            slack *= _LARGE_CIRCUIT_SLACK
        return max(slack * self._allowed, _FEWEST_REJECTS)

    def _is_worth_tuning(self, candidate: Candidate, rejects_alike: list[float]) -> bool:
        lead = candidate.lead
        if twin := self._twins.get((lead.grade, lead.even)):
            odds = self._screen.tuned(twin).odds + lead.odds - twin.odds
            return odds - _TWIN_DOUBT < math.log(self._most_rejects(candidate))
        if _is_steered(self._spec.requirements) and lead.family in FAMILIAR:
            return True
        return len(rejects_alike) < _ALWAYS_TUNED or min(rejects_alike) <= _NEAR * self._allowed

    def is_spent(self, lead: Lead) -> bool:
        """Whether no other circuit could bring it to the wanted yield."""
        return self._as_forecast.get(lead, 0.0) > _FAR_SHORT * self._allowed

    def fell_short(self, screened: Screened) -> None:
        """A circuit that misses outright does so for its kind; one that only rejects too many shows a rosy forecast."""
        trial = screened.trial
        if trial.missed or trial.weak - MASK_KEYS:
            self._misses[_kind(screened.candidate)] += 1
            return
        self._slack *= _WARIER ** max(len(trial.stages) / _FEW_STAGES, 1)
        self._short.append(screened.candidate)
        if not stages_are_to_blame(screened):
            self._as_forecast[screened.candidate.lead] = 1 - trial.share


def stages_are_to_blame(screened: Screened) -> bool:
    """Whether it rejects clearly more boards than the usual stages would, with this response and these tolerances."""
    trial = screened.trial
    if not (screened.response.is_family or left_to_mask(trial.spec.response)):  # the forecast knows no other
        return True
    return 1 - trial.share > _AS_GOOD_AS_FORECAST * (
        1 - screened.candidate.lead.forecast.share_passing(screened.response)
    )


def _only_adds_a_buffer(candidate: Candidate, other: Candidate) -> bool:
    return candidate.lead is other.lead and replace(candidate.options, unbuffered=True) == other.options


def _kind(candidate: Candidate) -> Hashable:
    """Noise and feedthrough go with the arrangement. A ladder has only one, and its loss goes with the order."""
    lead = candidate.lead
    return candidate.options, lead.has_zeros, None if candidate.opamps else lead.even.order


def _is_steered(limits: Requirements) -> bool:
    timing = (limits.overshoot, limits.rise_time, limits.settling_time, limits.group_delay_variation)
    return any(limit is not None for limit in (*timing, limits.insertion_loss, limits.return_loss, limits.vswr))
