"""Runs the whole circuit in ngspice on the makers' own op-amp models."""

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.model_check import STEP_KEYS, ModelCheck, SimulatedNominal, SineRun, level_verdict, with_value
from ..analysis.nominal import Nominal
from ..analysis.operating_point import OperatingPoint
from ..analysis.verdicts import Verdict
from ..export.spice_on_model import PoweredCircuit, makers_model
from ..spec.opamps.ngspice import Ngspice
from .model_runs import ModelRuns

_SAME_FREQUENCY = 1.1  # a ratio
_SAME_GAIN_DB = 0.05


def check_on_models(analysis: Analysis, ngspice: Ngspice) -> ModelCheck | None:
    """None if no op-amp has a maker's model."""
    nominal = analysis.nominal
    makers = list(filter(None, map(makers_model, nominal.circuit.amplifiers)))
    if not makers:
        return None
    supply = nominal.circuit.supply or max((maker.supply for maker in makers), key=lambda rails: rails[1] - rails[0])
    runs = ModelRuns(nominal, PoweredCircuit(nominal.circuit, supply, OperatingPoint(nominal)), ngspice)
    run, trouble = runs.small_signal()
    if trouble:
        return ModelCheck(supply, trouble)
    frequency, real, imaginary = np.array(run.tables["gain"]).T
    required = {verdict.key: verdict for verdict in analysis.nominal_verdicts}
    step = runs.step() if required.keys() & STEP_KEYS else None
    theirs = SimulatedNominal(nominal, frequency, real + 1j * imaginary, step)
    verdicts = theirs.verdicts()
    if "noise" in required:
        verdicts += _noise_verdict(analysis, runs, required["noise"])
    sines: tuple[SineRun, ...] = ()
    if level := required.get("input_level"):
        attempts = [runs.sine(each, level.limit, theirs) for each in _sine_frequencies(nominal, level)]
        sines = tuple(filter(None, attempts))
        is_decided = len(sines) == len(attempts) or not all(sine.passed for sine in sines)
        if is_decided:
            verdicts.append(level_verdict(level, sines))
    passband = np.concatenate([nominal.points(span) for span in nominal.passband])
    gap = float(np.abs(theirs.gain_db(passband) - nominal.gain_db(passband)).max())
    return ModelCheck(supply, "", nominal.grid, theirs.gain_db(nominal.grid), gap, tuple(verdicts), sines)


def _noise_verdict(analysis: Analysis, runs: ModelRuns, required: Verdict) -> list[Verdict]:
    """No verdict where a model is silent, since a pass on it would mean nothing."""
    makers = map(makers_model, analysis.nominal.circuit.amplifiers)
    if not all("voltage_noise" in dict(maker.measured) for maker in makers if maker):
        return []
    (span,) = next(one.spans for one in analysis.measurements.required if one.key == "noise")
    rms = runs.noise(span)
    return [] if rms is None else [with_value(required, rms)]


def _sine_frequencies(nominal: Nominal, level: Verdict) -> list[float]:
    """Where we expect it to give out first, where it slews most, and where it passes a third harmonic."""
    start, stop = max(nominal.passband, key=lambda span: span[1])
    third = max(stop / 3, start)
    expected = level.where or stop
    asks_no_more = nominal.gain_db(np.array(expected)) - nominal.gain_db(np.array(third)) < _SAME_GAIN_DB
    if expected < third and asks_no_more:
        expected = third
    chosen: list[float] = []
    for frequency in (expected, stop, third):
        if all(max(frequency / each, each / frequency) > _SAME_FREQUENCY for each in chosen):
            chosen.append(frequency)
    return sorted(chosen)
