"""Warnings and notes on the op-amps: what is known of them, and what the circuit asks of them."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.levels import Headroom
from ...spec.opamps import opamp_library
from ...target.mask import left_to_mask
from ...units import engineering, listed, rounded_down
from ..search.soundness import LOW_PHASE_MARGIN, NOTICEABLE_ERROR_DB
from ..trial import wanted_yield
from . import changes
from .advice import Advice
from .changes import Change
from .trying import other_opamps, tried

if TYPE_CHECKING:
    from ..design import Design

_KEY = "circuit.opamp"
_HEAVY_LOAD_OHMS = 500
_LEAST_RESISTORS = (1e3, 2.2e3)  # that are tried against a heavy load
_NOTICEABLE_OFFSET_VOLTS = 0.05  # more clicks in a switch, and is many steps of a converter
_WITH_OUTPUT_COUPLING = {"dc": "output", "input": "both"}
_ISOLATING_OHMS, _TOKEN_FARADS = (100.0, 330.0), 1e-10  # between an op-amp and a capacitive load
_NEGLIGIBLE_LEAK_DB = 100
_SPEED_IN_HAND = 1.5  # the response's movement falls a little more slowly than the GBW rises
_PARTS_NAMED = 3


def opamp_cautions(design: "Design") -> Iterator[Advice]:
    for source in (_the_part, _speed, _phase_margin, _feedthrough, _load, _swing, _offset):
        yield from source(design)


def _the_part(design: "Design") -> Iterator[Advice]:
    circuit = design.analysis.nominal.circuit
    models = circuit.opamp_models
    if any(model.ideal for model in models):
        yield Advice("note", _KEY, "The op-amps are taken as ideal.", _what_to_buy(design))
    if circuit.differential and (single := [model.name for model in models if model.differential is False]):
        message = f"{listed(single)} is not fully differential, but is analysed as if it were."
        yield Advice("warning", _KEY, message, "Name a fully differential part before ordering.")
    unchecked = [one.name for one in models if not (one.ideal or one.supply_range or one.name in opamp_library())]
    if design.spec.circuit.supply and unchecked:
        message = f"The supply is not checked, since the range of {listed(unchecked)} is not known."
        yield Advice("warning", _KEY, message, "Look it up in the datasheet, and state it as `supply_range`.")


def _what_to_buy(design: "Design") -> str:
    """The GBW that needs no correction is only worth giving if a part has it: a named one is compensated for."""
    if parts := [part.name for part in design.analysis.adequate_opamps[:_PARTS_NAMED]]:
        buy = f"Buy a GBW of {engineering(design.analysis.gbw_to_buy, 'Hz', 2)} or more ({listed(parts, 'or')})"
        return f"{buy}, and name the part in `circuit.opamp`; or set that to `auto`."
    if not design.plan:
        return "Name the part in `circuit.opamp`."
    return "Name the part in `circuit.opamp`, or set that to `auto`. The values are then corrected for its GBW."


def _speed(design: "Design") -> Iterator[Advice]:
    analysis = design.analysis
    if (dependence := analysis.gbw_dependence_db or 0) <= NOTICEABLE_ERROR_DB or _only_its_mask_matters(design):
        return
    slowest = min(model.gbw for model in analysis.nominal.circuit.opamp_models)
    needed = _SPEED_IN_HAND * slowest * dependence / NOTICEABLE_ERROR_DB

    def result(other: Analysis) -> str | None:
        left = other.gbw_dependence_db or 0
        return f"it moves by {left:.2f} dB" if left <= NOTICEABLE_ERROR_DB else None

    nearest_that_speed = other_opamps(design, result, lambda part: abs(math.log(part.gbw / needed)))
    otherwise = "Set limits that the boards are judged by, or lower the gain, the Q or the frequency."
    message = f"The spread of the op-amps' GBW moves the response by up to {dependence:.2f} dB."
    yield Advice("warning", _KEY, message, tried(design, nearest_that_speed, result, otherwise))


def _only_its_mask_matters(design: "Design") -> bool:
    """No curve was asked for, and the boards that meet the mask each have their own GBW."""
    sampled = design.analysis.monte_carlo
    from_mask = design.plan and left_to_mask(design.spec.response)
    return bool(from_mask and sampled and sampled.overall.percent >= 100 * wanted_yield(design.spec))


def _phase_margins(analysis: Analysis) -> dict[str, float]:
    return {loop.amplifier.ref: loop.phase_margin_deg for loop in analysis.loops if loop.phase_margin_deg is not None}


def _phase_margin(design: "Design") -> Iterator[Advice]:
    margins = _phase_margins(design.analysis)
    low = [ref for ref, margin in margins.items() if margin < LOW_PHASE_MARGIN]
    if not (low and design.analysis.nominal.stable):
        return

    def result(other: Analysis) -> str | None:
        least = min(_phase_margins(other).values(), default=0)
        return f"it is {math.floor(least)}° or more" if least >= LOW_PHASE_MARGIN else None

    def remedies() -> Iterator[Change]:
        circuit = design.spec.circuit
        if circuit.load_capacitance and not circuit.output_rc:
            yield from (changes.with_output_rc(design.spec, ohms, _TOKEN_FARADS) for ohms in _ISOLATING_OHMS)
        # The pole that a capacitor makes with the output resistance must lie well beyond the GBW.
        yield from other_opamps(design, result, lambda part: part.output_resistance * part.gbw)

    message = f"The phase margin of {listed(low)} is as low as {min(margins.values()):.0f}°."
    yield Advice(
        "warning",
        _KEY,
        message,
        tried(design, remedies(), result, "It may ring or oscillate: try it on a board before ordering more."),
    )


def _feedthrough(design: "Design") -> Iterator[Advice]:
    if (leak := design.analysis.feedthrough) and leak.return_db < _NEGLIGIBLE_LEAK_DB:
        deepest, back = (engineering(at, "Hz", 2) for at in (leak.deepest_frequency, leak.return_frequency))
        message = (
            f"The stopband bottoms out {leak.deepest_db:.0f} dB down at {deepest} and "
            f"climbs back to {leak.return_db:.0f} dB at {back}, past the op-amp."
        )
        yield Advice(
            "note", _KEY, message, "If there are signals up there, say how far down they must be in a `stopband`."
        )


def _in_the_path(analysis: Analysis) -> list[Headroom]:
    support = {amplifier.ref for amplifier in analysis.nominal.circuit.amplifiers if amplifier.support}
    return [opamp for opamp in analysis.levels.opamps if opamp.ref not in support] if analysis.levels else []


def _load(design: "Design") -> Iterator[Advice]:
    spec = design.spec
    if not (heavy := [opamp for opamp in _in_the_path(design.analysis) if opamp.least_load < _HEAVY_LOAD_OHMS]):
        return

    def result(other: Analysis) -> str | None:
        least = min((opamp.least_load for opamp in _in_the_path(other)), default=math.inf)
        cured = _HEAVY_LOAD_OHMS <= least < math.inf
        return f"it stays above {engineering(rounded_down(least, 2), 'Ω')}" if cured else None

    def higher_resistors() -> Iterator[Change]:
        if spec.parts.fixed:
            yield changes.without_pins(spec)
        for ohms in (one for one in _LEAST_RESISTORS if (spec.parts.resistors.min or 0) < one):
            yield changes.of_parts(spec, "R", engineering(ohms, "Ω"), min=ohms)

    judged = "`input_level` counts the op-amp's output current where that is known; distortion is not analysed."
    least = engineering(min(opamp.least_load for opamp in heavy), "Ω", 3)
    message = f"The load on {listed(opamp.ref for opamp in heavy)} falls to {least} in the passband."
    if spec.circuit.load < _HEAVY_LOAD_OHMS:  # no value of the filter's would lighten that
        yield Advice("warning", "circuit.load", message, f"The stated load is itself that heavy. {judged}")
    else:
        yield Advice("warning", "parts.resistors", message, tried(design, higher_resistors(), result, judged))


def _swing(design: "Design") -> Iterator[Advice]:
    def result(other: Analysis) -> str | None:
        least = min((opamp.swing or 0 for opamp in _in_the_path(other)), default=0)
        return f"they swing ±{engineering(rounded_down(least, 2), 'V')}" if least else None

    if any(opamp.swing == 0 for opamp in _in_the_path(design.analysis)):
        widest = other_opamps(design, result, lambda part: sum(part.swing_headroom))
        remedy = tried(design, widest, result, "Raise the supply.")
        yield Advice("warning", "circuit.supply", "The supply leaves the outputs no room to swing.", remedy)


def _offset(design: "Design") -> Iterator[Advice]:
    analysis, circuit = design.analysis, design.spec.circuit
    if not analysis.nominal.stable or (offset := analysis.dc_offset or 0) <= _NOTICEABLE_OFFSET_VOLTS:
        return

    def result(other: Analysis) -> str | None:
        if (left := other.dc_offset) is None or left > _NOTICEABLE_OFFSET_VOLTS:
            return None
        return f"that is {engineering(left, 'V', 2)}" if left else "none reaches it"

    def remedies() -> Iterator[Change]:
        yield from islice(other_opamps(design, result, lambda part: part.offset_voltage or math.inf), 1)
        if analysis.nominal.criteria.band != "lowpass" and circuit.coupling in _WITH_OUTPUT_COUPLING:
            yield changes.of_circuit(design.spec, coupling=_WITH_OUTPUT_COUPLING[circuit.coupling])

    message = f"The op-amps' offsets can put {engineering(offset, 'V', 2)} of DC on the output."
    otherwise = "Block it with a capacitor after the filter, or subtract it."
    yield Advice("warning", _KEY, message, tried(design, remedies(), result, otherwise))
