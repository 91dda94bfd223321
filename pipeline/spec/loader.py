"""A file or a mapping → `Spec`."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import Problem, SpecError
from .circuit import read_circuit
from .conflicts import check_conflicts
from .document import flatten
from .extends import parse_mapping, with_bases
from .files import DRAWING_SUFFIXES, MAX_YAML_BYTES, SPICE_SUFFIXES
from .mapping import as_yaml
from .model import UNSTATED, Origin, Spec
from .outputs import read_outputs
from .parts import read_parts
from .problems import quoted, refused
from .reading import Reading, sound
from .requirements import read_requirements
from .responses import read_responses
from .schema import Section
from .settings import read_analysis, read_report
from .validation import validated

FORMAT_VERSION = 1
_TEXT_KEYS = ("title", "project", "revision", "author", "notes")
# Cyrillic or East Asian text that is read as Windows-1252 becomes a run of accents; Western words have two at most.
_GARBLED = re.compile("[¡-ÿ]{4}")


def load_spec(source: str | os.PathLike[str] | Mapping[str, Any]) -> Spec:
    """The spec in the file at `source`, or in a mapping, whose files are then relative to the working directory.

    Raises SpecError with every problem that it finds.
    """
    try:
        return _loaded(source)
    except SpecError:
        if not isinstance(source, Mapping):
            _refuse_other_kinds(Path(source))
        raise


def _refuse_other_kinds(path: Path) -> None:
    """What is wrong with such a file as a spec would only mislead."""
    suffix = path.suffix.lower()
    if suffix in (*SPICE_SUFFIXES, *DRAWING_SUFFIXES):
        kind, remedy = "a circuit", "`filterwright init --from NETLIST` writes a spec that reviews its SPICE netlist."
    elif suffix == ".lock":
        kind, remedy = "a lock", "Name the spec beside it, which then uses this lock."
    elif path.name == "design.json":
        kind, remedy = "the result of a build", "Name the YAML file that it was built from."
    else:
        return
    if os.path.lexists(path):
        raise refused(f"This is {kind}, not a spec.", remedy, str(path), 1) from None


def _loaded(source: str | os.PathLike[str] | Mapping[str, Any]) -> Spec:
    reading = Reading()
    path = None if isinstance(source, Mapping) else Path(source)
    origin = Origin(path, places=reading.places)
    with reading.problems.at(""):
        if isinstance(source, Mapping):
            text = as_yaml(source)
            reading.files.count(text.encode())
        else:
            text = reading.files.text(Path(source), MAX_YAML_BYTES)
        own = parse_mapping(text, str(path) if path else None, reading.problems)
        tree, extended = with_bases(own, reading.files, reading.problems)
        data = flatten(tree, reading.places)
        _refuse_newer(data.get("version"))
        keys = validated(data, reading.problems)
        spec = _spec(keys, reading)
        check_conflicts(spec, keys, reading)
        _notice_garbled_text(keys, reading)
    reading.problems.raise_any(origin)
    _place_single_bands(reading)
    files = reading.files
    origin = replace(origin, text=text, digest=files.digest, inputs=files.paths, extended=extended)
    return replace(spec, origin=replace(origin, notices=tuple(map(origin.locate, reading.notices))))


def _refuse_newer(version: Any) -> None:
    """Nothing else is reported about a newer spec, whose keys may mean other things."""
    if isinstance(version, str) and re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", version) and float(version) > FORMAT_VERSION:
        message = f"The spec is of version {version}, newer than the version {FORMAT_VERSION} that this release reads."
        raise refused(message, "Upgrade Filterwright. For the design's own revision, use `revision`.", key="version")


def _spec(keys: Section, reading: Reading) -> Spec:
    def section(name: str) -> Section:
        return keys.get(name) or {}

    response = read_responses(keys["response"], section("requirements"), reading) if "response" in keys else UNSTATED
    reading.toleranced.extend(designator.upper() for designator in section("parts").get("tolerances") or ())
    circuit = read_circuit(section("circuit"), response, reading)
    requirements = read_requirements(section("requirements"), response, circuit.source, reading.problems)
    return Spec(
        response,
        circuit,
        read_parts(section("parts"), reading),
        requirements,
        read_analysis(section("analysis"), requirements, reading),
        read_report(section("report"), reading),
        outputs=read_outputs(keys.get("outputs"), circuit, reading),
        **sound(keys, *_TEXT_KEYS),
    )


def _notice_garbled_text(keys: Section, reading: Reading) -> None:
    for key, text in sound(keys, *_TEXT_KEYS).items():
        if _GARBLED.search(text):
            message = f"{quoted(text)} looks garbled, as if the file were in another code page than Windows-1252."
            reading.notices.append(Problem(message, "Save it as UTF-8.", key))


def _place_single_bands(reading: Reading) -> None:
    """Later stages name a band by its index, even where it is written as a single mapping."""
    for key, place in list(reading.places.items()):
        reading.places.setdefault(re.sub(r"\b(requirements\.(?:pass|stop)band)(?!\[)", r"\1[0]", key), place)
