"""What the engineer must know about the parts before ordering them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..parts.part import Part
from ..units import listed
from .purchases import Demand, Purchase

_MOST_NAMED = 6  # designators in one message


@dataclass(frozen=True)
class Note:
    severity: str  # "warning" or "note"
    key: str
    message: str
    remedy: str


def part_notes(
    parts: Sequence[Part], purchases: Mapping[str, Purchase], demands: Mapping[str, Demand], couplings: Collection[int]
) -> Iterator[Note]:
    """`couplings` are the numbers of the stages that only couple, where film is the usual choice."""
    if drifting := [part for part in parts if not part.support and part.stock and part.stock.class_2]:
        kinds = listed(sorted({purchases[part.ref].description for part in drifting}))
        yield Note(
            "warning",
            "class_2",
            f"{_are(drifting)} {kinds}, a class 2 ceramic, in the signal's path. The drift with temperature is allowed "
            "for; the loss of capacitance with voltage and age, and the distortion, are not.",
            "Add C0G or film capacitors to the stock list, or take the class 2 ones out of it.",
        )
    if weak := [part for part in parts if _is_underrated(part, demands[part.ref])]:
        needed = max(demands[part.ref].volts for part in weak)
        yield Note(
            "warning",
            "rating",
            f"{_are(weak)} rated, in the stock list, below the {needed:.3g} V that this circuit asks for.",
            "List parts of a higher voltage, or lower the supply or the input level.",
        )
    shaping = [part for part in parts if part.stage not in couplings and not part.support]
    if film := [part for part in shaping if purchases[part.ref].film]:
        yield Note(
            "note",
            "film",
            f"{_are(film)} film, since no C0G of that value, tolerance, voltage and size is listed. Film is larger, "
            "and drifts more than the C0G that is assumed unless `parts.capacitors.tempco` is stated.",
            "Lower `parts.capacitors.max`, or loosen the tolerance.",
        )
    if lossy := [part for part in parts if purchases[part.ref].q and not part.strays.loss]:
        least = min(purchases[part.ref].q for part in lossy)
        yield Note(
            "note",
            "coil_q",
            f"{_are(lossy)} named as chip coils, with a Q that may be as low as {least:.0f} here, while the analysis "
            "takes coils as lossless.",
            f"State `parts.inductors.q: {int(least)}` to see the filter on those parts, or a higher Q to get a "
            "specification for better ones.",
        )
    if any(demand.unknown_power for demand in demands.values()):
        yield Note(
            "note",
            "power",
            "This filter drives a load as low as a loudspeaker's, at a level that is not stated, so its parts have no "
            "ratings and no part numbers.",
            "State `requirements.input_level`.",
        )
    elif unnamed := [part for part in parts if _should_have_a_number(part) and not purchases[part.ref].part_number]:
        yield Note(
            "note",
            "part_number",
            f"{_are(unnamed)} not in the built-in table at that value, tolerance, rating and size, so the bill of "
            "materials gives a specification and no part number.",
            "Loosen the tolerance, change `package`, or give a stock list.",
        )


def _is_underrated(part: Part, demand: Demand) -> bool:
    return bool(part.stock and part.stock.voltage and part.stock.voltage < demand.volts)


def _should_have_a_number(part: Part) -> bool:
    """Coils are often wound, exact values are not meant to be bought, and a stock list speaks for itself."""
    return part.kind != "L" and part.series != "exact" and not part.stock


def _are(parts: Sequence[Part]) -> str:
    refs = [part.ref for part in parts]
    most = _MOST_NAMED if len(refs) <= _MOST_NAMED else _MOST_NAMED - 1  # never "and 1 more"
    return f"{listed(refs, most=most)} {'are' if len(parts) > 1 else 'is'}"
