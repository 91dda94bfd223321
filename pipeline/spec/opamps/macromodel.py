"""`opamp: {spice: FILE}`: the maker's model, read, checked and measured."""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import SpecError
from ..files import MAX_DATA_BYTES
from ..model import Macromodel
from ..problems import refused
from ..reading import Reading
from ..schema import Section
from .dialects import for_ngspice
from .measurement import UnfitModelError, measure
from .model_file import ModelFile, Subcircuit, read_model_file
from .pins import guessed_jobs, pin_jobs
from .recorded import recorded_measurement, short_hash
from .wording import supply_text

Supply = tuple[float, float]
# Where the spec names no supply. The lower comes first, since a model may misbehave above its rating without failing.
TRIAL_SUPPLIES = ((-2.5, 2.5), (-15.0, 15.0))


def read_macromodel(keys: Section, key: str, supply: Supply | None, reading: Reading) -> Macromodel | None:
    """The model that the keys of an op-amp name, with its figures; None if it is wrong."""

    def place(name: str) -> str:
        return f"{key}.{name if name in keys else 'spice'}"

    file = subcircuit = None
    with reading.problems.at(place("spice")):
        path = reading.path(place("spice"), keys["spice"])
        file = read_model_file(path, lambda each: reading.files.text(each, MAX_DATA_BYTES))
    with reading.problems.at(place("subcircuit")):
        subcircuit = file.choose(keys.get("subcircuit")) if file else None
    if file is None or subcircuit is None:
        return None
    with reading.problems.at(place("pins")):
        model = unmeasured(file, subcircuit, pin_jobs(subcircuit, keys.get("pins")), supply)
        spec_file = reading.places[""][0] if "" in reading.places else None
        if record := recorded_measurement(spec_file, model.digest):
            return _with_figures(replace(model, supply=tuple(record["supply"])), record["figures"])
        return measured(model, subcircuit, [supply] if supply else TRIAL_SUPPLIES)
    return None


def unmeasured(file: ModelFile, subcircuit: Subcircuit, jobs: tuple[str, ...], supply: Supply | None) -> Macromodel:
    statements = file.definitions(subcircuit)
    # Of the maker's statements, so that neither a comment nor a better translation makes a lock stale.
    digest = short_hash([statements, jobs, supply and [float(rail) for rail in supply]])
    text = "\n".join(for_ngspice(statements))
    return Macromodel(file.path.name, subcircuit.name, jobs, supply or TRIAL_SUPPLIES[0], digest, text)


def measured(model: Macromodel, subcircuit: Subcircuit, supplies: Sequence[Supply]) -> Macromodel:
    """`model` with its figures, on the first of `supplies` on which it works. Raises SpecError or MachineError."""
    for supply in supplies:
        model = replace(model, supply=supply)
        try:
            figures = measure(model)
        except UnfitModelError as error:
            seen = str(error)
            continue
        if "output_headroom" in figures or not _has_rails_swapped(model, subcircuit):
            return _with_figures(model, figures)
        seen = "swings beyond its rails, as if they were swapped"
    raise _refusal(model, subcircuit, seen)


def _with_figures(model: Macromodel, figures: Section) -> Macromodel:
    frozen = ((name, tuple(value) if isinstance(value, list) else value) for name, value in figures.items())
    return replace(model, measured=tuple(frozen))


def _has_rails_swapped(model: Macromodel, subcircuit: Subcircuit) -> bool:
    named = guessed_jobs(subcircuit)
    return named is not None and model.pins[named.index("v+")] == "v-"


def _refusal(model: Macromodel, subcircuit: Subcircuit, seen: str) -> SpecError:
    message = f"On {supply_text(model.supply)}, with its pins as [{', '.join(model.pins)}], {model.subcircuit} {seen}."
    named = guessed_jobs(subcircuit)
    if named and named != model.pins:
        remedy = f"Its pins are named {' '.join(subcircuit.pins)}, which suggests `pins: [{', '.join(named)}]`."
    else:
        remedy = (
            f"Check `pins` against the model's own ({' '.join(subcircuit.pins)}), and that it suits this supply. "
            "Or state the op-amp's figures: {gbw: 10 MHz}."
        )
    return refused(message, remedy)
