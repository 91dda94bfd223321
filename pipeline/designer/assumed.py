"""Which results rest on an op-amp figure that is only assumed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ..analysis.analysis import Analysis
from ..analysis.levels import Headroom
from ..analysis.verdicts import Verdict
from ..spec.model import OpAmp
from ..spec.opamps import plausible_range
from ..spec.opamps.wording import FIGURES
from .opamp_figures import HEADROOM_PAIRS, bearing_on

if TYPE_CHECKING:
    from .design import Design

# The figures that each kind of result follows directly.
_RESTS_ON: dict[str, Sequence[str]] = {
    "noise": bearing_on("noise"),
    "feedthrough": ("output_resistance", "second_pole"),
    "phase_margin": ("second_pole", "output_resistance", "input_capacitance"),
    "gbw_dependence": ("gbw_tolerance",),
    "swing": ("headroom",),
}
# A requirement's value rests on a figure that can move it by this share of its margin, and by enough to be read.
_SHARE_OF_MARGIN, _SHARE_OF_LIMIT = 0.1, 0.01
_NAMES = {figure.field: figure.label[0].lower() + figure.label[1:] for figure in FIGURES}
_NAMES["output_headroom"] = _NAMES["headroom"]


@lru_cache(maxsize=64)
def verdicts_with(analysis: Analysis, model: OpAmp, figure: str, value: float) -> tuple[Verdict, ...]:
    """Those of the marked circuit, if the op-amp's `figure` were `value`."""
    nominal = analysis.nominal
    change: dict[str, Any] = {figure: (value, value) if figure in HEADROOM_PAIRS else value}
    other = replace(model, assumed=tuple(one for one in model.assumed if one != figure), **change)
    circuit = nominal.circuit.with_models(lambda one: other if one == model else one)
    return Analysis(circuit, nominal.criteria).nominal_verdicts


def behind(result: str, models: Iterable[OpAmp]) -> list[str]:
    """The names of the assumed figures that a kind of result follows."""
    assumed = {figure for model in models for figure in model.assumed}
    return [_NAMES[figure] for figure in _RESTS_ON[result] if figure in assumed]


def behind_largest_input(design: "Design", opamp: Headroom) -> list[str]:
    """Slew rate, current and input range are never assumed: they are known, or not counted."""
    models = (one.model for one in design.analysis.nominal.circuit.amplifiers if one.ref == opamp.ref)
    return behind("swing", models) if opamp.cause == "clips" else []


def behind_requirements(design: "Design") -> dict[str, list[str]]:
    """By each verdict's name, the assumed figures that move it when they are tried over their plausible range."""
    if design.outputs:
        each = {output: behind_requirements(one) for output, one in design.outputs.items()}
        named = {f"{output}.{name}": figures for output, found in each.items() for name, figures in found.items()}
        named |= next(iter(each.values()))  # what concerns the common input bears no output's name
        return {verdict.name: named.get(verdict.name, []) for verdict in design.requirements}
    analysis = design.analysis
    return {
        verdict.name: _behind(analysis, verdict) for verdict in analysis.nominal_verdicts if analysis.nominal.stable
    }


def _behind(analysis: Analysis, verdict: Verdict) -> list[str]:
    models = analysis.nominal.circuit.opamp_models
    figures = (*bearing_on(None), *bearing_on(verdict.key))
    assumed = [(model, figure) for figure in figures for model in models if _is_assumed(model, figure)]
    return list(dict.fromkeys(_NAMES[figure] for model, figure in assumed if _moves(analysis, verdict, model, figure)))


def _is_assumed(model: OpAmp, figure: str) -> bool:
    return ("headroom" if figure == "output_headroom" else figure) in model.assumed


def _moves(analysis: Analysis, verdict: Verdict, model: OpAmp, figure: str) -> bool:
    noticeable = max(_SHARE_OF_MARGIN * abs(verdict.margin), _SHARE_OF_LIMIT * abs(verdict.limit))
    for value in plausible_range(model, figure) or ():
        for tried in verdicts_with(analysis, model, figure, value):
            if tried.name == verdict.name and (
                math.isnan(tried.value) or abs(tried.value - verdict.value) > noticeable
            ):
                return True
    return False
