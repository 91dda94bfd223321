"""Caveats that are read straight off the analysis."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.measurements.measurement import greatest
from ...analysis.nulls import DEEPEST_NULL_DB
from ...spec.model import PASSIVE_LC
from ...target.mask import left_to_mask
from ...target.spans import intersection
from ...units import engineering, listed, quantity
from ..advice import accuracy_remedy, yield_remedy
from ..trial import USUAL_YIELD
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

FAR_FROM_TARGET_DB = 1.0
_POOR_FIT_DB = 0.5
_A_NULL_DB = DEEPEST_NULL_DB / 2


def few_boards_pass(design: "Design") -> Iterator[Caveat]:
    analysis = design.analysis
    if design.spec.requirements.min_yield is not None:
        return
    if not analysis.measurements.required and not analysis.nominal.circuit.active:
        return
    if (sampled := analysis.monte_carlo) and sampled.overall.percent < 100 * USUAL_YIELD:
        oscillating = f"; {100 * sampled.unstable / sampled.overall.runs:.1f}% oscillate" if sampled.unstable else ""
        message = (
            f"The marked circuit passes, but the yield is only {sampled.overall.percent:.1f}% of boards{oscillating}."
        )
        yield Caveat("requirements", message, f"{yield_remedy(design)} `requirements.yield` gates the build.")


def far_from_target(design: "Design") -> Iterator[Caveat]:
    target, spec, nominal = design.target, design.spec, design.analysis.nominal
    if target and (target.fit_error_db or 0) > _POOR_FIT_DB and not spec.requirements.conformance:
        message = f"The fitted target is up to {target.fit_error_db:.2f} dB from the table."
        yield Caveat("response.order", message, "Raise `order`, or smooth the table.")
    if not target or left_to_mask(spec.response):
        return
    # An LC filter is held to its target throughout, unless a stopband says what its skirts must do. Elsewhere a slight
    # shift makes decibels on a slope, and does no harm.
    passive = spec.circuit.topology in PASSIVE_LC
    whole = passive and not spec.requirements.stopband
    spans = (
        intersection(nominal.judged_spans, nominal.passband if passive else [*nominal.criteria.passbands])
        or nominal.judged_spans
    )
    # The flat loss of real coils is no surprise to one who has set a limit on it.
    flat = nominal.reference_db - nominal.wanted_db if passive and spec.requirements.insertion_loss else 0.0
    where, error = greatest(
        lambda at: np.abs(nominal.error_db(at) - flat), nominal, nominal.judged_spans if whole else spans
    )
    if error > FAR_FROM_TARGET_DB:
        how = f"is {error:.2f} dB from its target" if error < _A_NULL_DB else "has a null that its target does not have"
        aside = f", apart from a flat loss of {-flat:.2f} dB" if flat else ""
        key, remedy = accuracy_remedy(design, error)
        yield Caveat(key, f"The circuit {how} at {engineering(where, 'Hz', 3)}{aside}.", remedy)


def doubtful_netlist(design: "Design") -> Iterator[Caveat]:
    netlist = design.spec.circuit.netlist
    for remark in (one for one in netlist.remarks if one.doubtful) if netlist else ():
        place = f" ({remark.place})" if remark.place else ""
        yield Caveat("circuit.netlist", f"{remark.subject}{place}: {remark.text}", "Check that this is what you mean.")


def measured_boards(design: "Design") -> Iterator[Caveat]:
    for board in design.analysis.benches:
        if missed := [f"`{verdict.requirement.name}`" for verdict in board.verdicts if verdict.passed is False]:
            message = f"The board measured in {board.name} misses {listed(missed)}."
            yield Caveat("analysis.measured", message, "Check the parts fitted, and the instrument's noise floor.")


def makers_model(design: "Design") -> Iterator[Caveat]:
    check = design.verification.on_model if design.verification else None
    if check is None:
        return
    if check.trouble:
        message = f"The circuit does not work on the maker's model: {check.trouble}"
        yield Caveat("circuit.opamp", message, "Check the supply and the DC levels against the datasheet.")
    for verdict in check.failures:
        value, limit = (quantity(figure, verdict.unit) for figure in (verdict.value, verdict.limit))
        message = f"On the maker's own model, {verdict.label} is {value}, against {limit}. {verdict.note}".rstrip()
        yield Caveat(f"requirements.{verdict.name}", message, "Leave more margin, or choose another op-amp.")
