"""What would bring a circuit nearer its target."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from . import changes
from .changes import Change
from .ladders import has_lopsided_skirts, is_lossy_lc, is_mostly_flat_loss
from .trying import Result, bound_in_db, first_cure, tried

if TYPE_CHECKING:
    from ..design import Design

_LOSS_COUNTS = "The parts' loss is counted in this."
_MASK_FIRST = "The parts answer to the requirements first. Add `conformance` if the curve itself matters."
_WORTHWHILE = 0.5  # of the error, which a change must get below
_OPAMP_SHARE = 0.25  # of the error; if the spread of GBW moves the gain by more, the op-amp is too slow


def accuracy_remedy(design: "Design", error_db: float) -> tuple[str, str]:
    """The key that is most to blame for the distance from the target, and what to do."""
    spec = design.spec
    if spec.circuit.netlist:
        return "response", "Check the netlist's values against the `response`, or remove that."
    if has_lopsided_skirts(design):
        return (
            "requirements.stopband",
            "Coupled resonators have lopsided skirts. Say what they must do in a `stopband`.",
        )
    if is_lossy_lc(design):
        return "parts.inductors", _loss_remedy(design, error_db)
    suspects = dict(_suspects(design, error_db))
    likeliest = next(iter(suspects), "parts")
    otherwise = "Check the source, the load and the limits on the parts."
    cure, remedy = first_cure(design, suspects.values(), _nearer(error_db), otherwise)
    return next((key for key, change in suspects.items() if change is cure), likeliest), remedy


def why_the_curve_gives_way(design: "Design") -> tuple[str, str]:
    """The same for a circuit that is made for its mask. Nothing is wrong, so nothing is tried."""
    if is_lossy_lc(design):
        return "parts.inductors", f"{_LOSS_COUNTS} {_MASK_FIRST}"
    return "parts", _MASK_FIRST


def _nearer(error_db: float) -> Result:
    def result(other: Analysis) -> str | None:
        nominal = other.nominal
        # Beyond its GBW an op-amp's model is a guess, however near the target that brings the circuit.
        modelled = all(model.gbw > nominal.criteria.frequency for model in nominal.circuit.opamp_models)
        error = nominal.largest_error[1]
        return f"it is within {bound_in_db(error)}" if modelled and error < _WORTHWHILE * error_db else None

    return result


def _loss_remedy(design: "Design", error_db: float) -> str:
    spec = design.spec
    flat = is_mostly_flat_loss(design)
    remedies = changes.better_coils(spec)
    if not flat and (pairs := changes.in_pairs(spec)):
        remedies.insert(1, pairs)
    accept = flat and not spec.requirements.insertion_loss
    otherwise = "Set the `insertion_loss` that you can accept." if accept else "It takes coils with less loss."
    return f"{_LOSS_COUNTS} {tried(design, remedies, _nearer(error_db), otherwise)}"


def _suspects(design: "Design", error_db: float) -> Iterator[tuple[str, Change]]:
    spec = design.spec
    if spec.parts.fixed:
        yield "parts.fixed", changes.without_pins(spec)
    if (design.analysis.gbw_dependence_db or 0) > _OPAMP_SHARE * error_db and not spec.circuit.choose_opamp:
        yield "circuit.opamp", changes.another_opamp(spec)
    if pairs := changes.in_pairs(spec):
        yield "parts", pairs
    if unstocked := changes.without_stock(spec):
        yield next(iter(unstocked.edits)), unstocked
