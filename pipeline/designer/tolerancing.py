"""One circuit with some of its parts at other tolerances, on the same random boards."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.measurements import Measurement
from ..arrays import Array
from ..spec.model import AnalysisSettings

_BOARDS_FOR_INFLUENCE = 24  # the worst ones, on which each part is taken back to its marked value in turn
_LEAST_SCATTER = 1e-30  # for a margin that is the same on every board
_SLOW_AND_SMOOTH = ("noise", "input_level", "input_impedance", "group_delay_variation", "return_loss", "vswr")
_PILOT_BOARDS, _OUT_OF_REACH = 24, 8.0  # standard deviations of those boards, from the worst of them to the limit


def deciding(analysis: Analysis) -> list[Measurement]:
    """The requirements, less any that is slow to measure and so far from its limit that it rejects no board."""
    required, production = analysis.measurements.required, analysis.production
    if not any(one.key in _SLOW_AND_SMOOTH for one in required):
        return list(required)
    pilot = production.boards(next(production.variables.draw(_PILOT_BOARDS, 0, "uniform")))

    def is_safe(measurement: Measurement) -> bool:
        margins = measurement.margin(measurement.measure(pilot))
        return bool(np.isposinf(margins).all() or margins.min() > _OUT_OF_REACH * margins.std())

    return [one for one in required if not (one.key in _SLOW_AND_SMOOTH and is_safe(one))]


class Tolerancing:
    """Parts go by their place, so both halves of a pair move together. None may be looser than the circuit has it."""

    def __init__(
        self, analyses: Sequence[Analysis], settings: AnalysisSettings, twins: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        """`analyses` are of the one circuit, at each of its outputs."""
        self._judges = [(analysis.production, deciding(analysis)) for analysis in analyses]
        self._variables = variables = analyses[0].production.variables
        self._batches = list(variables.draw(settings.runs, settings.seed, settings.distribution))
        places = {part.ref: part.place for part in analyses[0].nominal.circuit.parts}
        leaders = {twin: leader for leader, group in (twins or {}).items() for twin in group}
        self._places = np.array([leaders.get(places.get(ref, ""), places.get(ref, "")) for ref in variables.refs])
        self._shares: dict[frozenset[tuple[str, float]], float] = {}

    def share_passing(self, tolerances: Mapping[str, float]) -> float:
        key = frozenset(tolerances.items())
        if key not in self._shares:
            self._shares[key] = self._share_passing(tolerances)
        return self._shares[key]

    def _share_passing(self, tolerances: Mapping[str, float]) -> float:
        own = self._variables.tolerance
        other = np.array([tolerances.get(place, usual) for place, usual in zip(self._places.tolist(), own.tolist())])
        scale = np.divide(other, own, out=np.zeros(len(own)), where=own > 0)
        return float(np.concatenate([self._passes(batch * scale) for batch in self._batches]).mean())

    def by_influence(self, places: Iterable[str]) -> list[str]:
        """Those that do most to reject boards come first."""
        places, boards = list(places), self._batches[0]
        margins = self._margins(boards)
        scatter = margins.std(axis=1, keepdims=True) + _LEAST_SCATTER
        worst = boards[np.argsort((margins / scatter).min(axis=0), kind="stable")[:_BOARDS_FOR_INFLUENCE]]
        mended = np.vstack([worst * (self._places != place) for place in places] or [worst])
        relief = (self._margins(mended) / scatter).min(axis=0).reshape(-1, len(worst)).mean(axis=1)
        return [place for _, place in sorted(zip((-relief).round(9).tolist(), places))]

    def _passes(self, deviations: Array) -> Array:
        good = []
        for production, required in self._judges:
            boards = production.boards(deviations)
            good += [boards.stable, *(one.passes(one.measure(boards)) for one in required)]
        return np.all(good, axis=0)

    def _margins(self, deviations: Array) -> Array:
        """A row for each requirement; or, if there is none, one for stability."""
        rows = []
        for production, required in self._judges:
            boards = production.boards(deviations)
            rows += [np.where(boards.stable, one.margin(one.measure(boards)), -abs(one.limit or 0)) for one in required]
        return np.nan_to_num(np.array(rows or [boards.stable - 0.5]), posinf=0.0, neginf=0.0)
