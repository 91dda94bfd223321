"""The cheapest design on which the wanted share of boards passes, or else the best for its cost."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

from ...analysis.noise import compute_noise
from ...errors import UnrealisableError
from ...spec.model import Spec
from ...target.mask import left_to_mask
from ..cost import OPAMP
from ..trial import Trial, wanted_yield
from .candidates import Candidate, Lead
from .centring import share_at
from .queue import Queue
from .responses import FamilyFits, no_design, open_families
from .screening import Screen, Screened, build, is_ladder
from .soundness import keeps_to_its_curve, rests_on_a_guess
from .triage import Triage, stages_are_to_blame
from .weakest_stage import with_a_steadier_stage

_MOST_SCREENED, _MOST_LADDERS_SCREENED, _MOST_BUILT = 20, 6, 5
_MOST_STEADIER_STAGES = 3  # times that a weak stage is given other circuits
_RIVALS = 2  # screened after one has passed, if its bias or large capacitors leave room for a cheaper one
_WORTHWHILE = 1.5  # points by which a rival must be cheaper: exact values only hint at the size of the capacitors
_WORTH_A_RIVAL = 0.03  # of the cost: a large circuit's rivals are slow to screen, and have much the same capacitors
_WORTH_BUILDING = 0.87  # of the rejects allowed; with more, a design would hardly be sure of its yield once built
_QUICK_TO_BUILD = 4  # stages; with more, a close call is settled with exact values first
_WARIER = 0.75  # the rejects allowed with exact values shrink by this for each design that standard values spoil
_YIELD_PER_OPAMP = 0.07  # short of the wanted yield, an op-amp or its cost in parts must buy this share of boards
_ERROR_PER_OPAMP = 1.5  # where none keeps close to a stated curve, an op-amp must lower the error by this factor
_LAST_RESORTS, _LAST_RESORTS_TUNED, _LAST_BUILT = 3, 6, 2
_TUNING_GAIN, _HOPELESS = 1.0, 0.01  # the usual fall in log odds; and the yield that each unit above even is worth
_FORECAST_DOUBT = 0.03  # of the boards
_QUIET_OPAMPS, _QUIET_RIVALS = 2, 5  # `prefer: noise` looks this far beyond the cheapest, and at so many designs
_NOISE_PER_OPAMP = 1.1  # and an op-amp must lower the noise by this factor


class Search:
    def __init__(self, spec: Spec, screen: Screen, families: Sequence[str] | None = None) -> None:
        self.spec, self.screen = spec, screen
        names = (families or open_families(spec)) if left_to_mask(spec.response) else ()
        self.families = [FamilyFits(spec, name) for name in names]
        self.screened: list[Screened] = []  # in the order in which they were tried
        self._triage = Triage(spec, screen)
        self._queue = Queue(spec, self.families, self._triage.has_a_chance)
        self._tuned_circuits: dict[Lead, list[Candidate]] = {}
        self._steadier_stages_left = _MOST_STEADIER_STAGES
        self._rejects_allowed = _WORTH_BUILDING * (1 - wanted_yield(spec))
        self._refusal: UnrealisableError | None = None

    @cached_property
    def winner(self) -> Screened:
        """Built from standard values. Raises UnrealisableError."""
        passing = self.passing()
        doubtful: list[Screened] = []
        for screened in islice(self._quietest_first(passing) if self._for_noise else passing, _MOST_BUILT):
            if doubtful and screened.exact.opamps > doubtful[0].exact.opamps:
                break
            if not (doubtful and rests_on_a_guess(screened.exact)) and self._holds_as_built(screened):
                if not rests_on_a_guess(screened.trial):
                    return screened
                doubtful.append(screened)
        return doubtful[0] if doubtful else self._best_for_its_cost()

    def best_unbuilt(self, most_screened: int = _MOST_SCREENED) -> Screened:
        """What exact values would choose. Raises UnrealisableError."""
        return next(self.passing(most_screened), None) or self._last_resorts(most_screened)[0]

    def passing(self, most_screened: int = _MOST_SCREENED) -> Iterator[Screened]:
        """Those that pass with exact values, the cheapest first."""
        ready: list[Screened] = []
        rivals = 0
        ladder = is_ladder(self.spec)
        for candidate in self._queue:
            while ready and (rivals >= _RIVALS or not _could_undercut(candidate, ready[0]) or ladder):
                rivals = 0
                yield ready.pop(0)
            if len(self.screened) >= min(most_screened, _MOST_LADDERS_SCREENED if ladder else math.inf):
                break
            if not self._is_due(candidate) or not (screened := self._screen(candidate)):
                continue
            rivals += bool(ready)
            if self._is_worth_building(screened.exact):
                ready.insert(sum(one.cost < screened.cost + _WORTHWHILE for one in ready), screened)
            else:
                self._fell_short(screened)
        yield from ready

    def _is_worth_building(self, exact: Trial) -> bool:
        if 1 - exact.share > self._rejects_allowed:
            return False
        return len(exact.stages) <= _QUICK_TO_BUILD or exact.holds_yield

    def _is_due(self, candidate: Candidate) -> bool:
        """Once its response is tuned, the circuits for that join the queue in its place, each at its own cost."""
        lead = candidate.lead
        if not self._triage.is_promising(candidate):
            return False
        if candidate.response == self.screen.tuned(lead).response:
            return True
        if lead not in self._tuned_circuits:
            self._queue.add(self.circuits(lead))
        return False

    def circuits(self, lead: Lead) -> list[Candidate]:
        """For its tuned response, the cheapest first."""
        if lead not in self._tuned_circuits:
            tuned = self.screen.tuned(lead).response
            self._tuned_circuits[lead] = lead.outlined if tuned == lead.even else lead.circuits(tuned)
        return self._tuned_circuits[lead]

    def _fell_short(self, screened: Screened) -> None:
        self._triage.fell_short(screened)
        if self._steadier_stages_left and not screened.trial.missed and stages_are_to_blame(screened):
            steadier = list(with_a_steadier_stage(screened))
            self._steadier_stages_left -= bool(steadier)
            self._queue.add(steadier)

    @property
    def cheapest_on_paper(self) -> Candidate:
        """What a textbook would choose."""
        leads = self._queue.leads
        lowest = (one for one in leads if one.even.order == leads[0].even.order)
        return min((one.outlined[0] for one in lowest), key=lambda one: (round(one.cost, 6), one.lead.odds))

    def _screen(self, candidate: Candidate) -> Screened | None:
        try:
            self.screened.append(self.screen.screened(candidate))
        except UnrealisableError as error:
            self._refused(candidate, error)
            return None
        return self.screened[-1]

    def _refused(self, candidate: Candidate, error: UnrealisableError) -> None:
        """The plain circuit's reason is the one to give, since the spec was written with that in mind."""
        is_plain = not (candidate.options.three_pole or candidate.options.unbuffered)
        self._refusal = error if is_plain and not self.families else self._refusal or error
        for fits in self.families:
            if fits.family == candidate.lead.family:
                fits.refusal = fits.refusal or error

    def _holds_as_built(self, screened: Screened) -> bool:
        trial = build(screened)
        if not trial.holds_yield:
            self._rejects_allowed *= _WARIER
            self._fell_short(screened)
        return trial.holds_yield and keeps_to_its_curve(trial)

    @property
    def _for_noise(self) -> bool:
        return self.spec.circuit.prefer == "noise"

    def _quietest_first(self, passing: Iterator[Screened]) -> Iterator[Screened]:
        """Of the few cheapest, and the other arrangements of the quietest of those."""
        if not (near := list(islice(passing, _QUIET_RIVALS))):
            return iter(())
        band, most = near[0].exact.analysis.noise.band, near[0].exact.opamps + _QUIET_OPAMPS

        def loudness(one: Screened) -> float:
            return compute_noise(one.exact.nominal, band).output_rms * _NOISE_PER_OPAMP ** (one.cost / OPAMP)

        for candidate in self.rearranged(min(near, key=loudness).candidate):
            if candidate.opamps <= most and not self.already_screened(candidate):
                screened = self._screen(candidate)
                near += [screened] if screened and screened.exact.share >= wanted_yield(self.spec) else []
        return chain(sorted((one for one in near if one.exact.opamps <= most), key=loudness), passing)

    def rearranged(self, own: Candidate) -> list[Candidate]:
        """The other circuits for the same response, the cheapest first."""
        others = own.lead.circuits(self.screen.tuned(own.lead).response, any_zeros=True)
        return [one for one in others if not own.has_the_stages_of(one)]

    def already_screened(self, candidate: Candidate) -> Screened | None:
        same = candidate.lead, candidate.options
        return next((one for one in self.screened if (one.candidate.lead, one.candidate.options) == same), None)

    def _best_for_its_cost(self) -> Screened:
        """Exact values flatter a design, so another may come first once it is built."""
        if inexact := [one for one in self.screened if one.built and one.built.holds_yield]:
            return min(inexact, key=lambda one: one.trial.nominal.largest_error[1] * _ERROR_PER_OPAMP**one.trial.opamps)
        self._last_resorts(_MOST_SCREENED)
        for _ in range(_LAST_BUILT):
            if not (best := min(self.screened, key=_demerit)).built:
                build(best)
        return min((one for one in self.screened if one.built), key=_demerit)

    def _last_resorts(self, most_screened: int) -> list[Screened]:
        """All that have been screened, the best first, once the forecast's favourites are among them."""
        leads = sorted(self._queue.leads, key=lambda lead: self._doubt(lead, lead.least_cost))
        untried = self._cheapest_untried(one.outlined for one in leads)
        first = list(islice(untried, _LAST_RESORTS_TUNED))
        tuned = self._cheapest_untried(self.circuits(one.lead) for one in first)
        favourites = sorted(tuned, key=lambda one: (self._falls_short(one.lead), self._doubt(one.lead, one.cost)))
        for candidate in favourites[: min(_LAST_RESORTS, most_screened)]:
            if not self._is_outdone(candidate):
                self._screen(candidate)
        for candidate in chain(first, untried):  # until one can be built at all
            if self.screened:
                break
            self._screen(candidate)
        if not self.screened:
            raise self._refusal or no_design(self.spec, self.families)
        for screened in sorted(self.screened, key=_demerit)[:_LAST_RESORTS]:
            if not screened.built:
                self.screen.retune(screened)
        return sorted(self.screened, key=_demerit)

    def _cheapest_untried(self, circuits_of_each: Iterable[list[Candidate]]) -> Iterator[Candidate]:
        for circuits in circuits_of_each:
            if not self._triage.is_spent(circuits[0].lead):
                yield from islice((one for one in circuits if not self.already_screened(one)), 1)

    def _doubt(self, lead: Lead, cost: float) -> float:
        """Where no board passes, the odds still tell a near miss from a hopeless one."""
        odds = self.screen.tuned(lead).odds if self.screen.is_tuned(lead) else lead.odds - _TUNING_GAIN
        return _HOPELESS * max(odds, 0) - _worth(share_at(odds), cost)

    def _falls_short(self, lead: Lead) -> bool:
        """Of the wanted yield, by the forecast."""
        return self.screen.tuned(lead).share < wanted_yield(self.spec)

    def _is_outdone(self, candidate: Candidate) -> bool:
        """By one that has been screened, even if it did rather better than its forecast."""
        hoped = min(self.screen.tuned(candidate.lead).share + _FORECAST_DOUBT, 1)
        passing = [one for one in self.screened if not one.trial.missed]
        if any(one.trial.holds_yield and one.cost <= candidate.cost for one in passing):
            return True
        best = max((_worth(one.trial.share, one.cost) for one in passing), default=-math.inf)
        return hoped < wanted_yield(self.spec) and _worth(hoped, candidate.cost) < best


def _could_undercut(rival: Candidate, passed: Screened) -> bool:
    return rival.cost <= passed.cost - max(_WORTHWHILE, _WORTH_A_RIVAL * passed.cost)


def _worth(share: float, cost: float) -> float:
    return share - _YIELD_PER_OPAMP * cost / OPAMP


def _demerit(screened: Screened) -> tuple[object, ...]:
    """The wanted yield comes before cost; and of circuits that fail, one that is dearer must fail by clearly less."""
    trial = screened.trial
    unstable, shortfall = trial.shortfall
    reaches = trial.settled_share >= wanted_yield(trial.spec)
    cost = OPAMP * trial.opamps if reaches and not trial.holds_yield else screened.cost  # in doubt, parts buy certainty
    return (
        unstable,
        bool(trial.missed),
        shortfall * (1 + _YIELD_PER_OPAMP) ** (screened.cost / OPAMP),
        not reaches,
        not trial.holds_yield,
        -_worth(trial.settled_share, cost),
    )
