"""design.json: what the report shows, as data. schemas/design.schema.json describes it.

Keys are spelt out here, and never taken from a class's fields, because they must outlive any renaming.
"""

import json
import math
import re
from typing import Any

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.model_check import ModelCheck
from ..analysis.verdicts import Verdict
from ..board.bom import BomRow
from ..circuit.elements import Load
from ..designer.design import Design
from ..designer.stage_figures import StageFigures
from ..parts.part import Part
from ..parts.strays import turns_of
from ..spec.model import OpAmp, Spec
from ..units import significant
from ..version import VERSION
from .analysis_json import Data, analysis_data, yield_data
from .board_json import board_data
from .crossover_json import crossover_data
from .netlist_json import netlist_json
from .target_json import target_data

FORMAT = 1
_DIGITS = 10


def design_data(design: Design) -> Data:
    """Plain dicts, lists, text and numbers. What is infinite or unknown is None."""
    spec, analysis = design.spec, design.analysis
    circuit = analysis.nominal.circuit
    data = {
        "format": FORMAT,
        "tool_version": VERSION,
        "title": spec.title,
        "project": spec.project,
        "revision": spec.revision,
        "author": spec.author,
        "spec_sha256": spec.origin.digest,
        "locked": design.locked,
        "passed": design.passed,
        "order": design.order,
        "requirements": [_requirement(verdict) for verdict in design.requirements],
        "warnings": [
            {"severity": one.severity, "key": one.key, "message": one.message, "remedy": one.remedy}
            for one in design.warnings
        ],
        "caveats": [{"key": one.key, "message": one.message, "remedy": one.remedy} for one in design.caveats],
        "metrics": dict(design.metrics),
        "target": target_data(design),
        "circuit": {
            "differential": circuit.differential,
            "inverts": analysis.nominal.inverts,
            "stable": analysis.nominal.stable,
            "source_ohms": circuit.source.resistance,
            "source_tolerance": circuit.source.tolerance,
            **_load(circuit.load),
            "supply_v": spec.circuit.supply,
        },
        "stages": _stages(design),
        "parts": [_part(part, spec) for part in design.parts],
        "support_parts": [_part(part, spec) for part in design.board.parts if part.support],
        "opamp_models": [_opamp(model) for model in circuit.opamp_models],
        "bom": [_bom_row(row) for row in design.bom],
        "hand_method": _hand_method(design.by_hand) if design.by_hand else None,
        "verification": _verification(design),
        "netlist": spec.circuit.netlist and netlist_json(spec.circuit.netlist),
        "outputs": [_output(name, one) for name, one in design.outputs.items()],
        "crossover": crossover_data(design),
        **board_data(design.board),
        **analysis_data(analysis, design.undamped),
    }
    return _plain(data)


def design_json(design: Design) -> str:
    text = json.dumps(design_data(design), indent=1, ensure_ascii=False, allow_nan=False)
    # A curve goes on one line. Text in JSON holds no real line break, so it cannot match.
    return re.sub(r"\[\n[-+\d.e,\snul]+\]", lambda numbers: "".join(numbers[0].split()), text) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, complex):
        return _plain([value.real, value.imag])
    if isinstance(value, float):
        return significant(value, _DIGITS) + 0.0 if math.isfinite(value) else None
    return value


def _requirement(verdict: Verdict) -> Data:
    return {
        "name": verdict.name,
        "label": verdict.label,
        "unit": verdict.unit,
        "bound": "at most" if verdict.at_most else "at least",
        "limit": verdict.limit,
        "value": verdict.value,
        "margin": verdict.margin,
        "passed": verdict.passed,
        "frequency_hz": verdict.where,
        "note": verdict.note,
        **yield_data(verdict.boards),
    }


def _output(name: str, design: Design) -> Data:
    """`design` is the whole circuit as that output sees it."""
    nominal = design.analysis.nominal
    return {
        "name": name,
        "nodes": nominal.circuit.output.port,
        **_load(nominal.circuit.load),
        "inverts": nominal.inverts,
        "order": design.order,
        "metrics": dict(design.metrics),
        "target": target_data(design),
        **analysis_data(design.analysis, design.undamped),
    }


def _load(load: Load) -> Data:
    return {"load_ohms": load.resistance, "load_capacitance_f": load.capacitance, "load_inductance_h": load.inductance}


def _stages(design: Design) -> list[Data]:
    def figures(of: StageFigures) -> Data:
        return {"f0_hz": of.frequency, "q": of.q, "real_pole_hz": of.real_pole, "zero_hz": of.zero, "gain": of.gain}

    results = {result.stage.number: result for result in design.stage_results}
    stages = []
    for stage in design.stages:
        result, topology = results.get(stage.number), stage.topology
        sensitivities = result.sensitivities if result else ()
        stages.append(
            {
                "number": stage.number,
                "topology": topology.key,
                "name": topology.name,
                "reason": stage.reason,
                "outputs": [name for name in design.outputs if stage.leads_to(name)],
                "target": result and figures(result.wanted),
                "built": result and figures(result.built),
                "sensitivities": [{"ref": one.ref, "f0": one.frequency, "q": one.q} for one in sensitivities],
                "branches": [
                    {"position": one.position, "form": one.form, "duty": one.duty, "prototype": one.prototype}
                    for one in topology.branches
                ],
            }
        )
    return stages


def _part(part: Part, spec: Spec) -> Data:
    return {
        "ref": part.ref,
        "kind": part.kind,
        "value": part.value,
        "ideal": part.ideal,
        "tolerance": part.tolerance,
        "series": part.series,
        "stage": part.stage,
        "nodes": part.nodes,
        "turns": turns_of(part, spec.parts.inductors),
    }


def _opamp(model: OpAmp) -> Data:
    return {
        "name": model.name,
        "gbw_hz": model.gbw,
        "gbw_tolerance": model.gbw_tolerance,
        "open_loop_gain": model.open_loop_gain,
        "second_pole_hz": model.second_pole,
        "output_resistance_ohms": model.output_resistance,
        "input_capacitance_f": model.input_capacitance,
        "voltage_noise": model.voltage_noise,
        "current_noise": model.current_noise,
        "noise_corner_hz": model.noise_corner,
        "slew_rate": model.slew_rate,
        "offset_voltage_v": model.offset_voltage,
        "headroom_v": model.headroom,
        "input_headroom_v": model.input_headroom,
        "output_headroom_v": model.swing_headroom,
        "bias_current_a": model.bias_current,
        "supply_current_a": model.supply_current,
        "supply_range_v": model.supply_range,
        "least_gain": model.least_gain,
        "source": model.source,
        "assumed": model.assumed,
    }


def _bom_row(row: BomRow) -> Data:
    return {
        "refs": row.refs,
        "quantity": row.quantity,
        "value": row.value,
        "tolerance": row.tolerance,
        "series": row.series,
        "description": row.description,
        "package": row.package,
        "part_number": row.part_number,
        "price": row.price,
        "kind": row.kind,
        "number": row.number,
        "rating": row.rating,
        "maker": row.maker,
        "footprint": row.footprint,
        "lcsc": row.lcsc,
    }


def _hand_method(analysis: Analysis) -> Data:
    sampled = analysis.monte_carlo
    return {
        "error_db": analysis.nominal.largest_error[1],
        "noise_rms_v": analysis.noise.output_rms,
        "parts": [
            {"ref": part.ref, "value": part.value} for part in analysis.nominal.circuit.parts if not part.support
        ],
        **yield_data(sampled.overall if sampled else None),
    }


def _verification(design: Design) -> Data | None:
    if (second := design.verification) is None:
        return None
    return {
        "simulator": second.simulator,
        "largest_db": second.largest_db,
        "frequency_hz": second.frequency,
        "agrees": second.agrees,
        "on_model": second.on_model and _on_model(second.on_model),
    }


def _on_model(check: ModelCheck) -> Data:
    sines = [
        {
            "frequency_hz": sine.frequency,
            "input_peak_v": sine.input_peak,
            "distortion_percent": sine.distortion_percent,
            "compression_db": sine.compression_db,
            "passed": sine.passed,
        }
        for sine in check.sines
    ]
    return {
        "supply_v": check.supply,
        "trouble": check.trouble or None,
        "passband_gap_db": check.passband_gap_db,
        "requirements": [_requirement(verdict) for verdict in check.verdicts],
        "sines": sines,
    }
