"""Everything that is known about a circuit. Each result is worked out when first read, so a verdict comes quickly."""

import math
from dataclasses import replace
from functools import cached_property

from ..arrays import DB_PER_NEPER, Array, decibels
from ..circuit.circuit import Circuit
from ..spec.model import OpAmp, Requirements
from ..units import rounded_up
from . import corners, opamps
from .bench import BenchComparison, compare_benches
from .boards import Production
from .criteria import Criteria
from .levels import Levels, compute_levels
from .measurements import Measurement, Measurements
from .measurements.measurement import least
from .monte_carlo import CommonMode, MonteCarlo, common_mode_conversion, run_monte_carlo
from .noise import Noise, compute_noise, noise_band
from .nominal import Nominal
from .operating_point import OperatingPoint, dc_offset
from .ports import Scattering, scattering
from .verdicts import Verdict, fatal_faults, judge, judge_yield


class Analysis:
    def __init__(self, circuit: Circuit, criteria: Criteria) -> None:
        self.nominal = Nominal(circuit, criteria)
        self.production = Production(self.nominal)
        self.measurements = Measurements(self.production)

    def against(self, requirements: Requirements) -> "Analysis":
        """The same circuit, which need not be solved again, judged by other requirements."""
        other = Analysis(self.nominal.circuit, replace(self.nominal.criteria, requirements=requirements))
        other.nominal.solver = self.nominal.solver
        return other

    @property
    def _every_measurement(self) -> tuple[Measurement, ...]:
        return (*self.measurements.required, *self.measurements.general)

    @cached_property
    def monte_carlo(self) -> MonteCarlo | None:
        """None with `runs: 0`."""
        criteria, mask = self.nominal.criteria, self.measurements.mask
        if not criteria.settings.runs:
            return None
        alignment = mask.alignment if criteria.requirements.passband else None
        return run_monte_carlo(
            self.production, self._every_measurement, criteria.settings, self.nominal.grid, alignment
        )

    @cached_property
    def nominal_verdicts(self) -> tuple[Verdict, ...]:
        """Of the marked circuit alone, which is quick."""
        stable = self.nominal.stable
        return (*fatal_faults(self.nominal), *(judge(one, stable) for one in self.measurements.required))

    @cached_property
    def verdicts(self) -> tuple[Verdict, ...]:
        """With the share of boards that meet each, and the yield if one is required."""
        sampled, stable = self.monte_carlo, self.nominal.stable
        if not sampled:
            return self.nominal_verdicts
        required = sampled.spreads[: len(self.measurements.required)]
        verdicts = fatal_faults(self.nominal) + [judge(one.measurement, stable, one.passing) for one in required]
        if (least_yield := self.nominal.criteria.requirements.min_yield) is not None:
            verdicts.append(judge_yield(least_yield, sampled.overall, stable))
        return tuple(verdicts)

    @property
    def passband_spread_db(self) -> float | None:
        """The widest gap between the 5th and 95th percentile of the gain."""
        if not (self.monte_carlo and (envelope := self.monte_carlo.envelope)):
            return None
        inside = self.nominal.in_passband(envelope.frequency)
        return float((envelope.percentile_95 - envelope.percentile_5)[inside].max(initial=0))

    @cached_property
    def stage_outputs(self) -> dict[int, Array]:
        """Gain in dB from the source to each active stage's output, over the grid, by stage number."""
        nominal = self.nominal
        if not (nominal.circuit.amplifiers and nominal.circuit.stage_outputs):
            return {}
        solution = nominal.solution(nominal.grid)
        return {number: decibels(solution.voltage(port)) for number, port in nominal.circuit.stage_outputs}

    @cached_property
    def ranking(self) -> corners.Ranking:
        """By the requirement that rejects most boards, if any does."""
        spreads = self.monte_carlo.spreads if self.monte_carlo else ()
        rejecting = [(one.passing.percent, one.measurement) for one in spreads if one.passing]
        percent, worst = min(rejecting, key=lambda found: found[0], default=(100, None))
        return corners.rank_parts(self.production, worst if percent < 100 else None)

    @cached_property
    def tolerance_corners(self) -> tuple[corners.Corner, ...]:
        return corners.tolerance_corners(self.production, self._every_measurement)

    @cached_property
    def temperature_corners(self) -> tuple[corners.Corner, ...]:
        return corners.temperature_corners(self.production, self._every_measurement)

    @cached_property
    def common_mode(self) -> CommonMode | None:
        return common_mode_conversion(self.production)

    @cached_property
    def loops(self) -> tuple[opamps.Loop, ...]:
        return opamps.analyse_loops(self.nominal)

    @property
    def gbw_needed(self) -> float | None:
        return max((float(loop.gbw_needed) for loop in self.loops), default=None)

    @property
    def gbw_to_buy(self) -> float:
        """`gbw_needed` rounded up to two digits."""
        return rounded_up(self.gbw_needed or 0, 2)

    @cached_property
    def adequate_opamps(self) -> tuple[OpAmp, ...]:
        return opamps.adequate_parts(self.nominal, self.gbw_needed) if self.gbw_needed else ()

    @cached_property
    def gbw_dependence_db(self) -> float | None:
        return opamps.gbw_dependence(self.production)

    @cached_property
    def feedthrough(self) -> opamps.Feedthrough | None:
        return opamps.find_feedthrough(self.nominal)

    @cached_property
    def noise(self) -> Noise:
        return compute_noise(self.nominal, noise_band(self.nominal))

    @cached_property
    def levels(self) -> Levels | None:
        """None without op-amps."""
        nominal = self.nominal
        return compute_levels(nominal, nominal.points(nominal.band, 20)) if nominal.circuit.amplifiers else None

    @property
    def dynamic_range_db(self) -> float | None:
        """The largest sine in the passband, rms, over the input-referred noise. It needs a supply."""
        first = self.levels.first if self.levels and self.nominal.circuit.supply else None
        if not (first and first.largest_input and self.noise.input_rms):
            return None
        return DB_PER_NEPER * math.log(first.largest_input / math.sqrt(2) / self.noise.input_rms)

    @cached_property
    def output_dc(self) -> float:
        """Where the output rests, to the millivolt; for a pair, its first line."""
        return round(OperatingPoint(self.nominal).voltage(self.nominal.circuit.output.port[0]).item(), 3) + 0.0

    @cached_property
    def dc_offset(self) -> float | None:
        return dc_offset(self.nominal)

    @cached_property
    def least_input_impedance(self) -> tuple[float, float]:
        """Its frequency and magnitude, over the passband."""
        return least(self.nominal.input_impedance, self.nominal, self.nominal.passband)

    @cached_property
    def scattering(self) -> Scattering | None:
        return scattering(self.nominal)

    @cached_property
    def benches(self) -> tuple[BenchComparison, ...]:
        """One for each measured board."""
        return compare_benches(self.production, self.measurements.required)

    @property
    def bench(self) -> BenchComparison | None:
        """The first of them."""
        return next(iter(self.benches), None)
