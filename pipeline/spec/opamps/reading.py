"""`circuit.opamp`: a part from the library or from an op-amp file, a maker's model, or figures written in the spec."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ..document import Places, flatten, parse
from ..files import MAX_YAML_BYTES, SPICE_SUFFIXES, YAML_SUFFIXES
from ..model import OpAmp, Origin
from ..problems import Problems, closest, quoted, refused, suggestion
from ..reading import Reading, rising_pair, sound
from ..schema import Section, definition
from ..validation import validated
from .figures import ALTERNATIVES, Figures, modelled
from .library import families_by_part, listed_figures
from .wording import supply_text

_STATED = "Stated in the spec"


def read_opamp(value: Any, key: str, supply: tuple[float, float] | None, reading: Reading) -> OpAmp | None:
    """The op-amp that `value` names or describes, or None if it is wrong."""
    keys = value
    if isinstance(value, str):
        keys = {"file": value} if value.lower().endswith(YAML_SUFFIXES) else {"part": value}
    if keys is None or _holds_wrong_value(keys) or _has_clash(keys, key, reading.problems):
        return None
    if keys.keys() == {"part"} and keys["part"].lower() == "ideal":
        return OpAmp()
    stated = sound(keys, *definition("opamp_figures")["properties"])
    if "supply_range" in stated:
        stated["supply_range"] = rising_pair(stated["supply_range"], f"{key}.supply_range", reading.problems)
    file_key, part_key = (key, key) if isinstance(value, str) else (f"{key}.file", f"{key}.part")
    found = None
    if "spice" in keys:
        found = _from_macromodel(keys, key, supply, reading)
    elif "file" in keys:
        found = _from_file(keys, file_key, part_key, reading)
    elif "part" in keys:
        with reading.problems.at(part_key):
            found = _from_library(keys["part"])
    elif "gbw" in stated:
        found = "custom", Figures()
    else:
        reading.problems.add(key, "The op-amp has no `gbw`.", "Give its gain-bandwidth product, or name a `part`.")
    if found is None:
        return None
    name, figures = found
    figures = figures.updated({"source": _credit(figures, stated)} | stated, stated.get("source", _STATED))
    return modelled(keys.get("name") or name, figures, supply, in_library="part" in keys and "file" not in keys)


def _holds_wrong_value(value: Any) -> bool:
    """The schema's reader leaves None in the place of what it has reported."""
    if isinstance(value, dict | list):
        return any(map(_holds_wrong_value, value.values() if isinstance(value, dict) else value))
    return value is None


def _has_clash(keys: Section, key: str, problems: Problems) -> bool:
    before = len(problems.found)
    for name in keys:
        if name in ("part", "file") and "spice" in keys:
            message = f"`{name}` and `spice` each give the op-amp's figures."
            problems.add(f"{key}.{name}", message, "Keep one; `name` says what to call the part.")
        elif name in ("subcircuit", "pins") and "spice" not in keys:
            message = f"`{name}` belongs to a maker's model."
            problems.add(f"{key}.{name}", message, "Name its file in `spice`, or remove the key.")
    for one, other in ALTERNATIVES:
        if one in keys and other in keys:
            problems.add(f"{key}.{one}", f"`{one}` and `{other}` state the same thing.", "Keep one of them.")
    return len(problems.found) > before


def _credit(figures: Figures, stated: Section) -> str:
    if not figures.values:
        return _STATED
    return figures.values["source"] + (f"; {', '.join(stated)} as stated in the spec" if stated else "")


def _from_library(part: str) -> tuple[str, Figures]:
    names = families_by_part()
    if name := _spelling(part, names):
        return name, listed_figures(name)
    # The longest name that an orderable number begins with is its part: OPA2134 for OPA2134PA.
    stems = [name for name in names if part.upper().startswith(name)]
    meant = max(stems, key=len) if stems else closest(part, names)
    if part.lower().endswith((*SPICE_SUFFIXES, ".txt")):
        remedy = f"For a maker's model, write {{spice: {part}}}."
    else:
        remedy = f"Did you mean {meant!r}?" if meant else "`filterwright list` shows the library's parts."
        remedy += " Or describe it: {gbw: 10 MHz}, or {spice: FILE} for the maker's model."
    raise refused(f"The op-amp {quoted(part)} is not known.", remedy)


def _spelling(part: str, names: Collection[str]) -> str | None:
    return part if part in names else next((name for name in names if name.lower() == part.lower()), None)


def _from_macromodel(
    keys: Section, key: str, supply: tuple[float, float] | None, reading: Reading
) -> tuple[str, Figures] | None:
    from .macromodel import read_macromodel

    model = read_macromodel(keys, key, supply, reading)
    if model is None:
        return None
    source = f"Measured in ngspice on {model.subcircuit} of {model.file}, on {supply_text(model.supply)}"
    figures = Figures().updated(dict(model.measured) | {"source": source}, source)
    return model.subcircuit, replace(figures, values=figures.values | {"macromodel": model, "differential": False})


def _from_file(keys: Section, file_key: str, part_key: str, reading: Reading) -> tuple[str, Figures] | None:
    parts = None
    with reading.problems.at(file_key):
        path = reading.path(file_key, keys["file"])
        parts = _parts_in(reading.files.text(path, MAX_YAML_BYTES), str(path))
    if not parts:
        return None
    if "part" not in keys and len(parts) > 1:
        reading.problems.add(part_key, "The file holds several op-amps.", "Choose one with {file: …, part: …}.")
        return None
    name = _spelling(keys["part"], parts) if "part" in keys else next(iter(parts))
    if name is None:
        remedy = f"{suggestion(keys['part'], parts)} Or describe it: {{gbw: 10 MHz}}."
        reading.problems.add(part_key, f"The op-amp {quoted(keys['part'])} is not known.", remedy)
        return None
    source = parts[name].get("source") or f"Stated in {keys['file']}"
    return name, Figures().updated(parts[name] | {"source": source}, source)


def _parts_in(text: str, file: str) -> dict[str, Section]:
    """The figures of each part in an op-amp file."""
    problems = Problems()
    places: Places = {}
    data = flatten(parse(text, file, problems), places)
    if not isinstance(data, dict) or not data.get("opamps"):
        raise refused("This is not an op-amp file.", "List the parts by name under 'opamps:'.", file, 1)
    parts = validated(data, problems, definition("opamp_file"))["opamps"] or {}
    for name, figures in parts.items():
        if figures and "supply_range" in figures:
            figures["supply_range"] = rising_pair(figures["supply_range"], f"opamps.{name}.supply_range", problems)
    problems.raise_any(Origin(places=places))
    return parts
