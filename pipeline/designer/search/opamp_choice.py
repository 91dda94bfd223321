"""`opamp: auto`: the library's least hungry part with which the design passes on its supply."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...analysis.opamps import suits_supply
from ...errors import UnrealisableError, refusal
from ...spec.model import OpAmp, Spec
from ...spec.opamps import may_recommend, opamp_library
from ...units import engineering, listed
from ..opamp_figures import needed_for
from ..trial import Trial, wanted_yield
from .cheapest import Search
from .choice import Choice
from .screening import Screen, Screened
from .soundness import NOTICEABLE_ERROR_DB, suits_its_opamp

_LEAST_SPEED = 5  # GBW over the highest frequency at which the response changes; below it no circuit is tried
_MUCH_FASTER = 1.5  # than a part that was too slow, to be worth a try
_EVEN_YIELD = 0.02  # that a part may lose of a yield that ideal op-amps leave short anyway
_OTHERS_NAMED, _MOST_DESIGNED, _MOST_SCREENED = 2, 3, 16


def with_opamp(spec: Spec, part: OpAmp) -> Spec:
    return replace(spec, circuit=replace(spec.circuit, opamp=part, choose_opamp=False))


def with_chosen_opamp(spec: Spec, design: Callable[[Spec, Screen], Choice]) -> Choice:
    """The design is the one that naming the part would give. Ideal op-amps show what there is to reach."""
    screen = Screen()
    ideal = Search(spec, screen).best_unbuilt()
    if not ideal.exact.opamps:
        return design(spec, screen)
    shortlist = _Shortlist(spec, screen, ideal)
    passing = shortlist.passing()
    designed: list[tuple[OpAmp, Choice]] = []
    for part in islice(passing, _MOST_DESIGNED):
        choice = design(with_opamp(spec, part), screen)
        if shortlist.will_do(choice.trial):
            return _explained(spec, choice, part, list(islice(passing, _OTHERS_NAMED)), passes=True)
        designed.append((part, choice))
    if not designed:  # another circuit may suit a part that the ideal one does not
        designed = [(part, design(with_opamp(spec, part), screen)) for part in shortlist.nearest()]
    part, choice = min(designed, key=lambda one: (one[1].trial.shortfall, not shortlist.will_do(one[1].trial)))
    return _explained(spec, choice, part, [], passes=False)


def library_parts(spec: Spec, count: int) -> list[OpAmp]:
    """Those that may be advised here, the least hungry first, each in the package that suits `count` op-amps."""
    needed = needed_for("noise") if spec.requirements.noise or spec.circuit.prefer == "noise" else []
    needed += needed_for("input_level") if spec.requirements.input_level else []
    able = (
        part
        for part in opamp_library().values()
        if may_recommend(part, needed)
        and part.least_gain == 1
        and bool(part.differential) == spec.circuit.differential
        and suits_supply(part, spec.circuit.supply)
    )
    families: dict[object, OpAmp] = {}
    for part in sorted(able, key=lambda part: (-count % part.channels, -part.channels, part.name)):
        families.setdefault((part.maker, part.gbw, part.supply_current, part.voltage_noise), part)
    return sorted(families.values(), key=lambda part: (_board_current(part, count), -part.gbw, part.name))


def _board_current(part: OpAmp, count: int) -> float:
    """A package's spare amplifiers draw their current too."""
    return (part.supply_current or math.inf) * part.channels * math.ceil(count / part.channels)


class _Shortlist:
    """The library's parts, each tried with exact values in the circuit that ideal op-amps would have."""

    def __init__(self, spec: Spec, screen: Screen, ideal: Screened) -> None:
        self._screen, self._ideal = screen, ideal
        self._least_share = min(wanted_yield(spec), ideal.exact.share - _EVEN_YIELD)
        self._tried: list[tuple[OpAmp, Trial]] = []
        parts = library_parts(spec, ideal.exact.opamps)
        if not parts:
            kind = "fully differential op-amp" if spec.circuit.differential else "op-amp"
            message = f"The library has no {kind} with known figures for this supply and these requirements."
            raise refusal("circuit.opamp", message, "Name a part, or give its figures.")
        least = min(_LEAST_SPEED * ideal.exact.target.extent[1], max(part.gbw for part in parts))
        self._parts = [part for part in parts if part.gbw >= least]
        if spec.circuit.prefer == "noise":
            self._parts.sort(key=lambda part: part.voltage_noise)

    def will_do(self, trial: Trial) -> bool:
        return not trial.missed and trial.share >= self._least_share and suits_its_opamp(trial)

    def passing(self) -> Iterator[OpAmp]:
        for part in self._parts:
            if len(self._tried) >= _MOST_SCREENED:
                return
            if any(self._rules_out(part, *failed) for failed in self._tried):
                continue
            candidate = self._ideal.candidate.for_spec(with_opamp(self._ideal.candidate.spec, part))
            with suppress(UnrealisableError):
                trial = self._screen.screened(candidate).exact
                if self.will_do(trial) and trial.opamps <= self._ideal.exact.opamps:  # a slow part may need more
                    yield part
                else:
                    self._tried.append((part, trial))

    def _rules_out(self, part: OpAmp, other: OpAmp, failed: Trial) -> bool:
        """Whether `part` is no better than `other` in what made that fail."""
        if "noise" in failed.weak:
            return part.voltage_noise >= other.voltage_noise and part.current_noise >= other.current_noise
        too_slow = failed.weak <= {"passband", "gain_error", "cutoff_error", "conformance"} and failed.nominal.stable
        return too_slow and not self._lacks_only_phase(failed) and part.gbw < _MUCH_FASTER * other.gbw

    def _lacks_only_phase(self, failed: Trial) -> bool:
        return not failed.weak and not (failed.analysis.gbw_dependence_db or 0) > NOTICEABLE_ERROR_DB

    def nearest(self) -> list[OpAmp]:
        ranked = sorted(self._tried, key=lambda one: (one[1].shortfall, -one[1].share, -one[0].gbw))
        return [part for part, _ in ranked[:1]] or self._parts[-1:]


def _explained(spec: Spec, choice: Choice, part: OpAmp, others: list[OpAmp], passes: bool) -> Choice:
    def named(one: OpAmp) -> str:
        return f"{one.name} ({engineering(one.supply_current, 'A', 2)} each)" if one.supply_current else one.name

    best = "quietest" if spec.circuit.prefer == "noise" else "least hungry"
    where = " on this supply" if spec.circuit.supply else ""
    if passes:
        sentence = f"The op-amp is {named(part)}, the {best} in the library with which the design passes{where}."
    else:
        sentence = f"The op-amp is {named(part)}, which does best of the library's parts{where}."
    if others:
        sentence += (
            f" {listed(map(named, others))} {'pass' if len(others) > 1 else 'passes'} too, with values solved again."
        )
    names = tuple(one.name for one in others)
    return replace(choice, decisions=(*choice.decisions, sentence), other_opamps=names)
