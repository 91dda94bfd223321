"""The keys of design.json that hold the analysis of the circuit as built."""

from typing import Any

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.corners import Corner
from ..analysis.monte_carlo import Spread, Yield
from ..analysis.nominal import Nominal
from ..analysis.ports import match
from ..analysis.stress import part_stresses
from ..arrays import decibels
from .bench_json import bench_data
from .step import step_duration

Data = dict[str, Any]
_STEP_POINTS, _HISTOGRAM_BINS = 400, 30
_ROUNDING = 1e-9  # a figure that spreads by less has no histogram


def analysis_data(analysis: Analysis, undamped: Nominal | None) -> Data:
    nominal, ranking = analysis.nominal, analysis.ranking
    return {
        "poles_rad_s": nominal.transfer.poles,
        "zeros_rad_s": nominal.transfer.zeros,
        "nulls": [{"target_hz": n.wanted, "frequency_hz": n.frequency, "depth_db": n.depth_db} for n in nominal.nulls],
        "opamps": _opamps(analysis),
        "levels": _levels(analysis),
        "match": _match(nominal),
        "stresses": _stresses(nominal),
        "monte_carlo": _monte_carlo(analysis),
        "ranking": {
            "figure": ranking.figure,
            "unit": ranking.unit,
            "parts": [{"ref": one.ref, "effect": one.effect, "share": one.share} for one in ranking.parts],
        },
        "corners": [_corner(corner) for corner in analysis.tolerance_corners],
        "drift": [_corner(corner) for corner in analysis.temperature_corners],
        "common_mode": _common_mode(analysis),
        "noise": _noise(analysis),
        "bench": bench_data(analysis.benches),
        "response": _response(analysis, undamped),
        "step": _step(analysis),
    }


def yield_data(boards: Yield | None) -> Data:
    return {"yield_percent": boards and boards.percent, "yield_interval_percent": boards and boards.interval}


def _response(analysis: Analysis, undamped: Nominal | None) -> Data:
    nominal, grid = analysis.nominal, analysis.nominal.grid
    return {
        "frequency_hz": grid,
        "gain_db": nominal.gain_db(grid),
        "phase_deg": nominal.transfer.phase_deg(grid),
        "group_delay_s": nominal.transfer.group_delay(grid),
        "target_gain_db": nominal.criteria.curve and nominal.curve.transfer.gain_db(grid),
        "input_impedance_ohms": nominal.input_impedance(grid),
        "stage_gain_db": {str(number): gain for number, gain in analysis.stage_outputs.items()},
        "undamped_gain_db": undamped and undamped.gain_db(grid),
        "return_loss_db": analysis.scattering and -decibels(analysis.scattering.s11),
    }


def _step(analysis: Analysis) -> Data | None:
    step, metrics = analysis.nominal.step, analysis.nominal.step_metrics
    if not (step and metrics):
        return None
    time = np.linspace(0, step_duration(analysis.nominal), _STEP_POINTS)
    terms = [{"pole_rad_s": term.pole, "power": term.power, "coefficient": term.coefficient} for term in step.terms]
    return {"final": step.final, "terms": terms, "time_s": time, "output": step.at(time), "impulse": step.impulse(time)}


def _monte_carlo(analysis: Analysis) -> Data:
    sampled, settings = analysis.monte_carlo, analysis.nominal.criteria.settings
    envelope = sampled.envelope if sampled else None
    return {
        "runs": settings.runs,
        "seed": settings.seed,
        "distribution": settings.distribution,
        **yield_data(sampled.overall if sampled else None),
        "unstable": sampled and sampled.unstable,
        "figures": [_spread(spread) for spread in sampled.spreads] if sampled else [],
        "envelope": envelope
        and {
            "lowest_db": envelope.lowest,
            "highest_db": envelope.highest,
            "percentile_5_db": envelope.percentile_5,
            "percentile_95_db": envelope.percentile_95,
        },
    }


def _spread(spread: Spread) -> Data:
    known = spread.values[np.isfinite(spread.values)]
    varies = len(known) and np.ptp(known) > _ROUNDING * np.abs(known).max()
    counts, edges = np.histogram(known, _HISTOGRAM_BINS) if varies else ([], [])
    percentiles = zip(
        ("lowest", "percentile_5", "median", "percentile_95", "highest"), spread.percentiles(0, 5, 50, 95, 100)
    )
    measurement = spread.measurement
    return {
        "name": measurement.name,
        "unit": measurement.unit,
        **dict(percentiles),
        "bin_edges": edges,
        "counts": counts,
    }


def _corner(corner: Corner) -> Data:
    return {
        "name": corner.measurement.name,
        "unit": corner.measurement.unit,
        "lowest": corner.lowest,
        "highest": corner.highest,
    }


def _opamps(analysis: Analysis) -> list[Data]:
    return [
        {
            "ref": loop.amplifier.ref,
            "model": loop.amplifier.model.name,
            "critical_frequency_hz": loop.critical_frequency,
            "noise_gain": loop.noise_gain,
            "gbw_needed_hz": loop.gbw_needed,
            "loop_gain_db": loop.loop_gain_db,
            "crossover_hz": loop.crossover,
            "phase_margin_deg": loop.phase_margin_deg,
            "peak_gain": headroom.peak_gain,
            "least_load_ohms": headroom.least_load,
            "largest_input_v": headroom.largest_input,
            "limited_by": headroom.cause,
        }
        for loop, headroom in zip(analysis.loops, analysis.levels.opamps if analysis.levels else ())
    ]


def _levels(analysis: Analysis) -> Data:
    levels, leak = analysis.levels, analysis.feedthrough
    first = levels.first if levels else None
    return {
        "largest_input_v": first and first.largest_input,
        "first_to_limit": first and first.ref,
        "dynamic_range_db": analysis.dynamic_range_db,
        "dc_offset_v": analysis.dc_offset,
        "least_input_impedance_ohms": analysis.least_input_impedance[1],
        "least_return_loss_db": analysis.scattering and analysis.scattering.least_return_loss_db,
        "gbw_dependence_db": analysis.gbw_dependence_db,
        "feedthrough_hz": leak and leak.return_frequency,
        "feedthrough_attenuation_db": leak and leak.return_db,
        "frequency_hz": levels.frequency if levels else [],
        "largest_input_by_opamp_v": levels.largest_input if levels else {},
    }


def _match(nominal: Nominal) -> Data | None:
    if (found := match(nominal)) is None:
        return None
    return {
        "insertion_loss_db": found.most_loss_db,
        "least_insertion_loss_db": found.least_loss_db,
        "return_loss_db": found.return_loss_db,
        "vswr": found.vswr,
    }


def _stresses(nominal: Nominal) -> list[Data]:
    stresses = part_stresses(nominal).items()
    return [{"ref": ref, "peak_v": one.volts, "rms_a": one.amps, "loss_w": one.watts} for ref, one in stresses]


def _common_mode(analysis: Analysis) -> Data | None:
    if (conversion := analysis.common_mode) is None:
        return None
    return {
        "runs": conversion.runs,
        "worst_in_passband_db": conversion.worst_in_passband_db,
        "frequency_hz": conversion.frequency,
        "median_db": conversion.median_db,
        "percentile_95_db": conversion.percentile_95_db,
    }


def _noise(analysis: Analysis) -> Data:
    noise = analysis.noise
    return {
        "band_hz": noise.band,
        "output_rms_v": noise.output_rms,
        "input_rms_v": noise.input_rms,
        "contributors": [{"name": one.name, "rms_v": one.rms, "share": one.share} for one in noise.contributors],
        "frequency_hz": noise.frequency,
        "output_density": noise.output_density,
        "input_density": noise.input_density,
    }
