"""Caveats on op-amp figures that were assumed, or that are not known at all."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...analysis.verdicts import Verdict
from ...spec.model import OpAmp
from ...spec.opamps import opamp_library, plausible_range
from ...units import engineering, listed, quantity
from ..assumed import verdicts_with
from ..opamp_figures import FIGURES, HEADROOM_PAIRS, needed_for
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

_KEY = "circuit.opamp"


def _name(model: OpAmp) -> str:
    return "the op-amp" if model.name == "custom" else model.name


def _missing(model: OpAmp, requirement: str) -> list[str]:
    """The figures without which a requirement cannot be judged, and for which not even a guess stands in."""
    unguessed = (figure for figure in needed_for(requirement) if figure != "output_headroom")  # `headroom` stands in
    return [figure for figure in unguessed if not model.knows(figure) and not getattr(model, figure)]


def unknown_figures(design: "Design") -> Iterator[Caveat]:
    required = [verdict.key for verdict in design.requirements if needed_for(verdict.key)]
    for model in design.analysis.nominal.circuit.opamp_models:
        if model.ideal and required:
            keys = listed(f"`{key}`" for key in required)
            message = f"The op-amps are ideal, and {keys} cannot be judged without real noise, swing and slew rate."
            yield Caveat(_KEY, message, "Name the part, or set `opamp: auto`.")
            continue
        for requirement in required:
            if missing := _missing(model, requirement):
                names = listed(FIGURES[figure].name for figure in missing)
                message = f"`{requirement}` needs the {names} of {_name(model)}, which is not known."
                yield Caveat(_KEY, message, f"State {listed(f'`{figure}`' for figure in missing)} from the datasheet.")
        if design.spec.circuit.supply and model.name in opamp_library() and not model.supply_range:
            message = f"The supply is not checked, since the supply range of {model.name} is not known."
            yield Caveat(_KEY, message, "State `supply_range` from the datasheet.")


def assumed_figures(design: "Design") -> Iterator[Caveat]:
    """Each is tried at both ends of the range in which most op-amps lie."""
    required = {verdict.key for verdict in design.requirements}
    for model in design.analysis.nominal.circuit.opamp_models:
        for figure in FIGURES:
            if not _may_matter(design, model, figure, required):
                continue
            for value in plausible_range(model, figure) or ():
                tried = verdicts_with(design.analysis, model, figure, value)
                if missed := next((verdict for verdict in tried if not verdict.passed), None):
                    message = _flip(model, figure, value, missed)
                    yield Caveat(_KEY, message, f"State `{figure}` from the datasheet or the maker's model.")
                    break


def _may_matter(design: "Design", model: OpAmp, figure: str, required: set[str]) -> bool:
    requirement = FIGURES[figure].requirement
    if figure == "output_headroom" and model.knows("headroom"):
        return False
    if requirement is None:  # with no requirements it can still decide stability
        return True
    if requirement in required:
        return figure not in _missing(model, requirement)
    return figure in HEADROOM_PAIRS and design.spec.circuit.supply is not None  # the bias is always judged


def _flip(model: OpAmp, figure: str, value: float, missed: Verdict) -> str:
    name, unit, *_ = FIGURES[figure]
    what, tried = f"{name} of {_name(model)}", engineering(value, unit, 2)
    status = "is assumed" if figure in model.assumed or figure == "output_headroom" else "is not known"
    if missed.key == "stability" or math.isnan(missed.value):
        outcome = "the circuit oscillates"
    else:
        outcome = f"`{missed.name}` is missed, with {quantity(missed.value, missed.unit, 3)}"
    return f"The {what} {status}. At {tried}, which other op-amps have, {outcome}."
