"""A circuit on trial. The search has its own random boards, so analysis settings never change a design."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.measurements import Measurement
from ..analysis.monte_carlo import MonteCarlo, Yield, run_monte_carlo
from ..analysis.nominal import Nominal
from ..analysis.verdicts import Verdict
from ..spec.model import AnalysisSettings, Spec
from ..synthesis.options import Options
from ..synthesis.stage import Stage
from ..target.target import Target
from .assembly import analysis_of, assembled
from .plan import Plan
from .tolerancing import deciding

SEARCH_BOARDS = AnalysisSettings(runs=1000, seed=0x5EA2C4_0000)  # a seed that no spec is likely to choose
MORE_BOARDS = AnalysisSettings(runs=4000, seed=0x5EA2C4_0001)  # for a close call
USUAL_YIELD = 0.95  # where the spec states none
MASK_KEYS = frozenset({"passband", "stopband"})
_WORST_PERCENT = 1  # of the boards
_SURE, _CLEAR = 2.0, 3.5  # standard errors in hand after a close call, and to need no more boards


def wanted_yield(spec: Spec) -> float:
    return USUAL_YIELD if spec.requirements.min_yield is None else spec.requirements.min_yield


def sure_yield(spec: Spec) -> float:
    """The share of MORE_BOARDS that must pass, for the report's own boards to reach the wanted yield too."""
    wanted = wanted_yield(spec)
    variance = wanted * (1 - wanted) * (1 / MORE_BOARDS.runs + 1 / AnalysisSettings().runs)
    return min(wanted + _SURE * math.sqrt(variance), 1.0)


@dataclass(frozen=True)
class Trial:
    spec: Spec
    target: Target
    stages: tuple[Stage, ...]  # the filter's own, with their parts chosen
    options: Options = field(default_factory=Options)
    runs: int = SEARCH_BOARDS.runs

    @cached_property
    def plan(self) -> Plan:
        return replace(assembled(self.spec, self.target, self.stages), options=self.options)

    @cached_property
    def analysis(self) -> Analysis:
        return analysis_of(self.spec, self.plan)

    @property
    def nominal(self) -> Nominal:
        return self.analysis.nominal

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return self.analysis.nominal_verdicts

    @property
    def missed(self) -> list[str]:
        """Keys of the requirements that the nominal circuit misses, without their indices."""
        return list(dict.fromkeys(verdict.key for verdict in self.verdicts if not verdict.passed))

    @property
    def meets_mask(self) -> bool:
        return not {*MASK_KEYS, "stability"} & set(self.missed)

    @property
    def mask_margin(self) -> float:
        return min((v.margin for v in self.verdicts if v.key in MASK_KEYS), default=0.0)

    @property
    def opamps(self) -> int:
        return len(self.nominal.circuit.amplifiers)

    @cached_property
    def sampled(self) -> MonteCarlo:
        return self._sample(replace(SEARCH_BOARDS, runs=self.runs))

    def _sample(self, settings: AnalysisSettings) -> MonteCarlo:
        return run_monte_carlo(self.analysis.production, self._deciding, settings)

    @cached_property
    def _deciding(self) -> list[Measurement]:
        return deciding(self.analysis)

    @property
    def boards(self) -> Yield:
        return self.sampled.overall

    @property
    def share(self) -> float:
        """Of the boards that pass; none counts if the nominal circuit does not."""
        return 0.0 if self.missed else self.boards.passed / self.boards.runs

    @property
    def room_of_worst_boards(self) -> float:
        """On the nearest requirement, in standard deviations of its margin."""
        margins = (one.measurement.margin(one.values) for one in self.sampled.spreads if one.passing)
        varying = [one for one in margins if np.isfinite(one).all() and one.std()]
        return min((float(np.percentile(one, _WORST_PERCENT) / one.std()) for one in varying), default=math.inf)

    @property
    def weak(self) -> set[str]:
        """Keys of the requirements that are missed, or that alone reject more boards than the wanted yield allows."""
        if self.missed:
            return set(self.missed)
        least = 100 * wanted_yield(self.spec)
        return {one.measurement.key for one in self.sampled.spreads if one.passing and one.passing.percent < least}

    @property
    def _is_close_call(self) -> bool:
        wanted = wanted_yield(self.spec)
        return not self.missed and wanted <= self.share <= wanted + _CLEAR * math.sqrt(
            wanted * (1 - wanted) / self.runs
        )

    @cached_property
    def settled_share(self) -> float:
        """`share`; or that of more boards, if it only just reaches the wanted yield."""
        return self._sample(MORE_BOARDS).overall.percent / 100 if self._is_close_call else self.share

    @property
    def holds_yield(self) -> bool:
        """Whether it passes, and on so many boards that another draw should reach the wanted yield too."""
        least = sure_yield(self.spec) if self._is_close_call else wanted_yield(self.spec)
        return not self.missed and self.settled_share >= least

    @property
    def meets_yield(self) -> bool:
        """With enough in hand that another draw of boards should agree."""
        least = self.spec.requirements.min_yield
        return least is None or self.boards.percent / 100 >= least + 1.5 * math.sqrt(
            least * (1 - least) / self.boards.runs
        )

    @property
    def passed(self) -> bool:
        return not self.missed and self.meets_yield

    @property
    def shortfall(self) -> tuple[bool, float]:
        """Sorts failing circuits: the stable first, then by the sum of their misses as shares of the limits."""
        misses = (-v.margin / (abs(v.limit) or 1) for v in self.verdicts if not v.passed and v.name != "stability")
        return not self.nominal.stable, round(sum(1e3 if math.isnan(miss) else miss for miss in misses), 6)
