"""Tells specs from the other YAML files in a folder."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import SpecError
from .document import flatten, parse
from .extends import with_bases
from .family import FAMILIES_OF_OWN_ORDER, FREQUENCY_KEYS
from .files import MAX_DATA_BYTES, MAX_YAML_BYTES, Files, beside
from .problems import MOST_KEYS_COMPARED, Problems, closest
from .schema import definition, spec_schema

_RESPONSE_KEY = re.compile(r"^(response|[ \t-]*(band|family|cutoff)) *[:=]", re.MULTILINE | re.IGNORECASE)
_EXTENDS = re.compile(r"^extends *: *[\"']?([^\"'#\n]+)", re.MULTILINE)
_NEIGHBOURS = ("*.y*ml", "*/*.y*ml", "../*.y*ml", "../*/*.y*ml")


def is_spec(path: str | os.PathLike[str]) -> bool:
    """False only for YAML that is plainly not a spec. A broken spec counts as one, so that it gets reported."""
    try:
        text = Files().text(Path(path), MAX_DATA_BYTES)
    except SpecError:
        return True
    try:
        tree, _ = with_bases(parse(text, str(path), Problems()), Files(), Problems())
    except SpecError:  # other tools' YAML has tags, templates, several documents, and an `extends` of its own
        return bool(_RESPONSE_KEY.search(text)) or not _is_foreign(re.findall(r"^([\w-]+) *:", text, re.MULTILINE))
    data = flatten(tree, {})
    if not isinstance(data, dict):
        return not isinstance(data, list) or bool(_RESPONSE_KEY.search(text))
    if _needs_no_response(data):
        return True
    if "response" not in data:
        return _has_stray_response(data)
    return _response_is_meant(data, Path(path))


def _needs_no_response(data: dict[str, Any]) -> bool:
    """Whether it reviews a netlist or has outputs. A CI action has `outputs` too, but no response in them."""
    circuit, outputs = data.get("circuit"), data.get("outputs")
    if isinstance(circuit, dict) and "netlist" in circuit:
        return True
    return isinstance(outputs, dict) and any(isinstance(each, dict) and "response" in each for each in outputs.values())


def _is_foreign(names: list[str]) -> bool:
    """Whether half of these top-level keys, or more, are nothing like a spec's."""
    known = spec_schema()["properties"]
    unknown = [closest(name, known) is None for name in names[:MOST_KEYS_COMPARED]]
    return 2 * sum(unknown) >= len(unknown) > 0


def _has_stray_response(data: dict[str, Any]) -> bool:
    """Whether `response` is misspelt, or its keys are at the wrong depth."""
    sections: Iterable[dict[str, Any]] = [data, *(each for each in data.values() if isinstance(each, dict))]
    telling = {"band", "family", "order", *FREQUENCY_KEYS}
    if any(len(telling & {name.lower() for name in each}) > 1 or "response" in each for each in sections):
        return not _is_foreign(list(data)) or any("band" in each or "family" in each for each in sections)
    return any(name != "responses" and closest(name, ["response"]) for name in list(data)[:MOST_KEYS_COMPARED])


def _response_is_meant(data: dict[str, Any], path: Path) -> bool:
    response, requirements = data["response"], data.get("requirements")
    if not isinstance(response, dict) or response.keys() - definition("response")["properties"].keys():
        return True
    if "curve" in response:
        return True
    has_mask = isinstance(requirements, dict) and {"passband", "stopband"} <= requirements.keys()
    has_frequency = any(name in response for name in FREQUENCY_KEYS)
    has_order = "order" in response or response.get("family") in FAMILIES_OF_OWN_ORDER
    if "band" in response and (has_mask or (has_frequency and has_order and "family" in response)):
        return True
    # Half a response is either shared defaults or a spec with a key forgotten. Only its use can tell.
    return ("band" in response or has_frequency or has_mask) and not _is_extended(path)


def _is_extended(path: Path) -> bool:
    for neighbour in (each for pattern in _NEIGHBOURS for each in path.parent.glob(pattern)):
        try:
            link = _EXTENDS.search(Files().text(neighbour, MAX_YAML_BYTES))
        except SpecError:
            continue
        if link and os.path.realpath(beside(str(neighbour), link[1].strip())) == os.path.realpath(path):
            return True
    return False
