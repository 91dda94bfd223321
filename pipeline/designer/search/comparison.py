"""One design as a row of the report's comparison."""

from collections.abc import Iterable

from ...analysis.noise import compute_noise
from ...units import listed, significant
from ..cost import circuit_cost
from ..plan import Contender
from ..trial import Trial
from .candidates import family_of


def contender(trial: Trial, chosen: Trial, outcome: str, passed: bool, built: bool = True) -> Contender:
    nominal, limits = trial.nominal, trial.spec.requirements
    step = nominal.step_metrics
    overshoot = step.overshoot_percent if step else None
    noise = compute_noise(nominal, chosen.analysis.noise.band).output_rms if nominal.stable else None
    return Contender(
        family_of(trial.target.response),
        outcome,
        trial.target.order,
        trial.opamps,
        len(nominal.circuit.parts),
        margin_db=round(trial.mask_margin, 3) if nominal.stable and (limits.passband or limits.stopband) else None,
        overshoot_percent=None if overshoot is None else round(overshoot, 3),
        passed=passed,
        circuit=_circuit_name(trial),
        cost=round(circuit_cost(trial.spec, nominal.circuit), 1),
        yield_percent=round(trial.boards.percent, 1),
        noise=None if noise is None else significant(noise, 3),
        chosen=trial is chosen,
        built=built,
    )


def in_words(keys: Iterable[str]) -> str:
    """Requirements, as a sentence names them."""
    return listed(key.replace("_", " ") for key in keys)


def _circuit_name(trial: Trial) -> str:
    """Such as "sallen-key3 + sallen-key"."""
    if trial.stages[0].topology.branches:
        return trial.spec.circuit.topology
    names = []
    for stage in trial.stages:
        if not stage.section.order:
            names.append("buffer" if stage.gain == 1 else "gain")
        elif stage.section.order == 1 and not stage.section.slope:
            names.append("RC" if stage.topology.amplifiers else "bare RC")
        else:
            names.append(stage.topology.family or stage.topology.key)
    return " + ".join(dict.fromkeys(names))
