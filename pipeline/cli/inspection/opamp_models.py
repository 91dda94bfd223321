"""What `filterwright inspect` shows of a maker's model."""

from pathlib import Path

from ...errors import SpecError
from ...spec.files import MAX_DATA_BYTES, Files
from ...spec.opamps.figures import Figures, modelled
from ...spec.opamps.macromodel import TRIAL_SUPPLIES, measured, unmeasured
from ...spec.opamps.model_file import ModelFile, Subcircuit, read_model_file
from ...spec.opamps.pins import USUAL_PINS, guessed_jobs
from ...spec.opamps.wording import FIGURES, figure_text, supply_text
from ...spec.problems import refused
from ...units import listed
from ..columns import aligned
from .findings import INDENT, Findings

_A_FILTERS_INPUT = {"in", "input", "vin"}
_MOST_NAMES_SHOWN = 20


def inspect_opamp_model(path: Path) -> Findings | None:
    """None if the file is not an op-amp's model. Raises SpecError."""
    files = Files()
    file = read_model_file(path, lambda each: files.text(each, MAX_DATA_BYTES))
    candidates = [each for each in file.outermost if _may_be_opamp(each)]
    if not candidates or file.loose_elements > 1:  # one may be a title
        return None
    passed_over = [f"Passed over: {each}." for each in dict.fromkeys(file.passed_over)]
    if len(candidates) > 1:
        names = [each.name for each in candidates]
        shown = listed(names, most=_MOST_NAMES_SHOWN)
        lines = [f"{len(names)} subcircuits that may be op-amps: {shown}.", "Choose one in the spec with `subcircuit`."]
        return lines + passed_over, {"subcircuits": names}
    lines, data = _measured(file, candidates[0])
    return lines + passed_over, data


def _may_be_opamp(subcircuit: Subcircuit) -> bool:
    has_one_input = any(pin.lower() in _A_FILTERS_INPUT for pin in subcircuit.pins)
    return bool(guessed_jobs(subcircuit)) or (len(subcircuit.pins) == len(USUAL_PINS) and not has_one_input)


def _measured(file: ModelFile, subcircuit: Subcircuit) -> Findings:
    jobs = guessed_jobs(subcircuit) or USUAL_PINS
    try:
        model = measured(unmeasured(file, subcircuit, jobs, None), subcircuit, TRIAL_SUPPLIES)
    except SpecError as error:
        raise refused(error.problems[0].message, error.problems[0].remedy, str(file.path), 1) from None
    figures = dict(model.measured)
    opamp = modelled(model.subcircuit, Figures(figures), model.supply, in_library=False)
    shown = [figure for figure in FIGURES if figure.measurable]
    lines = [f"The op-amp model {model.subcircuit}, measured in ngspice on {supply_text(model.supply)}:"]
    lines += aligned([(each.label, figure_text(opamp, each)) for each in shown if opamp.knows(each.field)], INDENT)
    if unknown := [each.label.lower() for each in shown if not opamp.knows(each.field)]:
        lines.append(f"It shows no {listed(unknown, 'or')}.")
    lines.append(f"In a spec: opamp: {{spice: {file.path.name}, pins: [{', '.join(jobs)}]}}")
    data = {"subcircuit": model.subcircuit, "pins": list(jobs), "supply_v": list(model.supply), "figures": figures}
    return lines, data
