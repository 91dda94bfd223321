"""The real alternatives to a chosen design. They are for the report, so they are only worked out if it asks."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ...errors import UnrealisableError
from ...target.mask import left_to_mask
from ...units import listed
from ..cost import circuit_cost
from ..plan import Contender
from ..trial import Trial, wanted_yield
from .candidates import Candidate
from .cheapest import Search
from .comparison import contender, in_words
from .screening import Screened

_SCREENED_PER_FAMILY = 1
_CHEAPER_SHOWN, _ARRANGEMENTS_SHOWN = 3, 2


class Survey:
    def __init__(self, search: Search, chosen: Trial) -> None:
        """`chosen` is the search's winner, with its final tolerances."""
        self._search, self._chosen, self._spec = search, chosen, search.spec
        self._screen = replace(search.screen, exact_ladders=True)

    def families(self) -> list[Contender]:
        """The best of each, if the spec names none."""
        return list(self._best_of_each.values()) if len(self._search.families) > 1 else []

    def alternatives(self) -> list[Contender]:
        """By cost, and then the families that have no circuit."""
        search, winner = self._search, self._search.winner
        cheaper = sorted(
            (one for one in search.screened if one.cost <= winner.cost and one is not winner),
            key=lambda one: -one.trial.share,
        )
        others = [*cheaper[:_CHEAPER_SHOWN], *self._screened(search.cheapest_on_paper), *self._other_arrangements()]
        rows = [self._row(winner), *self.families(), *map(self._row, others)]
        distinct = {(row.family, row.order, row.circuit, row.parts): row for row in reversed(rows)}
        ranked = sorted(distinct.values(), key=lambda row: (row.cost is None, row.cost or 0, row.family))
        return ranked if len(ranked) > 1 else []

    @cached_property
    def _best_of_each(self) -> dict[str, Contender]:
        search, rows = self._search, {}
        for name in (fits.family for fits in search.families):
            known = [one for one in search.screened if one.candidate.lead.family == name and self._passes(one.trial)]
            if name == search.winner.candidate.lead.family or known:
                rows[name] = self._row(search.winner if name == search.winner.candidate.lead.family else known[0])
                continue
            own = Search(self._spec, self._screen, [name])
            try:
                rows[name] = self._row(own.best_unbuilt(_SCREENED_PER_FAMILY))
            except UnrealisableError:
                rows[name] = Contender(name, own.families[0].why_none)
        return rows

    def _screened(self, candidate: Candidate) -> list[Screened]:
        """As the search had it, if it did. Empty if it cannot be built."""
        if known := self._search.already_screened(candidate):
            return [known]
        with suppress(UnrealisableError):
            return [self._screen.screened(candidate)]
        return []

    def _other_arrangements(self) -> list[Screened]:
        found = []
        for candidate in self._search.rearranged(self._search.winner.candidate)[:_ARRANGEMENTS_SHOWN]:
            found += self._screened(candidate)
        return found

    def _passes(self, trial: Trial) -> bool:
        return trial.share >= wanted_yield(self._spec)

    def _row(self, screened: Screened) -> Contender:
        trial = self._chosen if screened is self._search.winner else screened.trial
        built = screened.built is not None or screened.has_parts
        outcome = self._outcome(trial, built)
        if trial is not self._chosen and screened.candidate.lead.grade:
            rules = (trial.spec.parts.rules(kind) for kind in "CLR")
            grade = listed(dict.fromkeys(f"{100 * one.tolerance:g}%" for one in rules if one.tolerances))
            outcome = f"{outcome.removesuffix('.')}, at {grade}."
        return contender(trial, self._chosen, outcome, self._passes(trial), built)

    def _outcome(self, trial: Trial, built: bool) -> str:
        chosen = self._chosen
        if trial is chosen:
            return f"Nearest miss. Misses {in_words(trial.missed)}." if trial.missed else "Chosen."
        if trial.missed:
            return f"Misses {in_words(trial.missed)}."
        if not self._passes(trial):
            return "Low yield."
        if trial.opamps > chosen.opamps:
            return "More op-amps."
        if len(trial.nominal.circuit.parts) > len(chosen.nominal.circuit.parts):
            return "More parts."
        if not trial.holds_yield:
            return "Too close to call."
        if self._spec.circuit.prefer == "noise":
            return "No quieter for its cost."
        cheaper = circuit_cost(trial.spec, trial.nominal.circuit) < circuit_cost(chosen.spec, chosen.nominal.circuit)
        if built and cheaper and not left_to_mask(self._spec.response):
            return "Further from the target."
        return "Passes too."
