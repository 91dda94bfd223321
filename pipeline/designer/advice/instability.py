"""A circuit that would oscillate around any op-amp: which of its values is to blame."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.nominal import Nominal
from ...errors import UnrealisableError
from ...parts.catalogue import catalogue
from ...parts.part import Part
from ...spec.model import OpAmp
from ...units import PART_UNITS, engineering, listed, significant
from .changes import Remedy, with_opamps

if TYPE_CHECKING:
    from ..design import Design

_NUDGE = 1.01
_SUSPECTS, _EVEN_BLAME = 4, 0.5  # the parts that move the growing pole most, and half as much as the first
_FACTORS = np.geomspace(1 / 16, 16, 25)


def unstable_values(design: "Design") -> Remedy | None:
    """None if the circuit is stable with ideal op-amps, which leaves the real ones to blame."""
    nominal, pins = design.analysis.nominal, design.spec.parts.fixed
    try:
        ideal = with_opamps(design.analysis, OpAmp()).nominal
        if ideal.stable:
            return None
    except (UnrealisableError, ArithmeticError):
        return None
    given = [part for part in design.parts if part.place in pins or not design.plan]
    pull = {part: abs(_with_value(ideal, part, part.value * _NUDGE).growth_rate - ideal.growth_rate) for part in given}
    ranked = sorted(given, key=lambda part: (significant(pull[part], 2), part.ref), reverse=True)[:_SUSPECTS]
    blamed = [part for part in ranked if pull[part] > _EVEN_BLAME * pull[ranked[0]]]
    if not blamed:
        return None
    cause = f"It would with ideal op-amps too: the cause lies in {listed(sorted(part.ref for part in blamed))}."
    key = "parts.fixed" if design.plan else "circuit.netlist"
    mended = min(_stable_values(design, nominal, blamed), key=lambda found: round(found[0], 1), default=None)
    if mended is None:
        return Remedy(f"{cause} No one of them alone makes it stable.", key=key)
    _, part, value, stable = mended
    gain = f", with a gain of {10 ** (stable.reference_db / 20):.3g}"
    text = f"{cause} With {part.ref} at {engineering(value, PART_UNITS[part.kind])} it is stable{gain}."
    return Remedy(text, {f"parts.fixed.{part.place}": value}, key)


def _stable_values(
    design: "Design", nominal: Nominal, parts: list[Part]
) -> Iterator[tuple[float, Part, float, Nominal]]:
    """Each with how far its shape is from the target's; or, without one, with how much it peaks."""
    frequency = nominal.criteria.frequency * np.geomspace(1 / 3, 3, 41)
    wanted = nominal.criteria.curve.transfer.gain_db(frequency) if nominal.criteria.curve else None
    for part in parts:
        values = catalogue(part.kind, design.spec.parts.rules(part.kind)).nearest(part.value * _FACTORS)
        for value in np.unique(values).tolist():
            with suppress(UnrealisableError, ArithmeticError):
                if (other := _with_value(nominal, part, value)).stable:
                    gain = other.gain_db(frequency)
                    distance = np.ptp(gain - wanted) if wanted is not None else gain.max() - other.reference_db
                    yield float(distance), part, value, other


def _with_value(nominal: Nominal, part: Part, value: float) -> Nominal:
    parts = tuple(replace(one, value=value) if one is part else one for one in nominal.circuit.parts)
    return Nominal(replace(nominal.circuit, parts=parts), nominal.criteria)
