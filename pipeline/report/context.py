"""Everything that the report's templates can name."""

import math
from typing import Any

from ..analysis import ports
from ..analysis.bench import INSTRUMENT_ALLOWANCE_DB
from ..designer import assumed, cost
from ..designer.design import Design
from ..target.target import BAND_NAMES
from ..units import PART_NAMES, PART_UNITS
from ..version import VERSION
from . import (
    curve_derivation,
    ladder_derivation,
    numbering,
    opamp_derivation,
    part_rows,
    plots,
    schematics,
    stage_derivation,
    step_derivation,
    target_derivation,
)
from .filters import prefix_for
from .page_one import CONTENTS_COLUMNS, PageOne
from .plots import (  # noqa: F401 - the templates reach these through `plots`
    alternatives,
    bench,
    electrical,
    magnitude,
    model_check,
    network,
    outputs,
    phase,
    plane,
    spread,
    target_curves,
    transient,
)
from .sections import delay_matters, sections_of


def report_context(design: Design, name: str) -> dict[str, Any]:
    """Plots and equations are given as functions, so that a section that is left out costs nothing."""
    spec, analysis, target = design.spec, design.analysis, design.target
    sections = sections_of(design)
    return {
        "design": design,
        "spec": spec,
        "analysis": analysis,
        "nominal": analysis.nominal,
        "target": target,
        "title": spec.title or name,
        "version": VERSION,
        "band_name": BAND_NAMES[analysis.nominal.criteria.band],
        "response_name": design.description,
        "criteria": analysis.nominal.criteria,
        "stages": design.stages,
        "sections": sections,
        "page_one": PageOne(design, len(sections)),
        "contents_columns": CONTENTS_COLUMNS,
        "assumed": assumed,
        "opamps": analysis.nominal.circuit.opamp_models,
        "amplifiers": analysis.nominal.circuit.amplifiers,
        "reviewed": all(stage.fully_pinned for stage in design.stages),
        "modelled": [model for model in analysis.nominal.circuit.opamp_models if not model.ideal],
        "delay_matters": delay_matters(design),
        "is_later_output": bool(design.output) and design.output != design.board.circuit.output.name,
        "same_by_hand": lambda: _same_by_hand(design),
        "check": design.verification,
        "made_apart": (),
        "part_names": PART_NAMES,
        "part_units": PART_UNITS,
        "infinity": math.inf,
        "instrument_allowance_db": INSTRUMENT_ALLOWANCE_DB,
        "cost_in_words": cost.IN_WORDS,
        "tau": math.tau,
        "ports": ports,
        "prefix_for": prefix_for,
        "plots": plots,
        "schematics": schematics,
        "numbering": numbering,
        "part_rows": part_rows,
        "curve_derivation": curve_derivation,
        "ladder_derivation": ladder_derivation,
        "opamp_derivation": opamp_derivation,
        "stage_derivation": stage_derivation,
        "step_derivation": step_derivation,
        "target_derivation": target_derivation,
    }


def _same_by_hand(design: Design) -> bool:
    by_hand = design.by_hand.nominal.circuit.parts if design.by_hand else ()
    return [part.value for part in by_hand if not part.support] == [part.value for part in design.parts]
