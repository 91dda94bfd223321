"""Tells specs from the other YAML files in a folder."""

import os
import re
from pathlib import Path

from ..errors import SpecError
from .document import flatten, parse
from .files import MAX_DATA_BYTES, decode, read_bytes
from .problems import Problems, closest
from .schema import spec_schema

# Keys that say which filter is wanted, as opposed to house style.
_DESIGN_KEYS = ("cutoff", "center", "edges", "delay")


def is_spec(path: str | os.PathLike[str]) -> bool:
    """False only for YAML that is plainly not a spec. A broken spec counts as one, so that it gets reported."""
    try:
        text = decode(read_bytes(Path(path), MAX_DATA_BYTES), Path(path))
    except SpecError:
        return True
    try:
        data = flatten(parse(text, str(path), Problems()), {})
    except SpecError:
        return _broken_text_is_spec(text)
    if not isinstance(data, dict):
        return data is None or _mentions_response(text)
    return _keys_are_spec(data)


def _mentions_response(text: str) -> bool:
    return bool(re.search(r"^[ \t-]*(response|band|family|cutoff)\b", text, re.MULTILINE | re.IGNORECASE))


def _broken_text_is_spec(text: str) -> bool:
    """Other tools' YAML has tags, templates and several documents, which a spec may not."""
    names = re.findall(r"^([\w-]+) *:", text, re.MULTILINE)[:100]
    return _mentions_response(text) or not _is_foreign(names)


def _is_foreign(names: list[str]) -> bool:
    known = spec_schema()["properties"]
    return 2 * sum(closest(name, known) is None for name in names) >= len(names) > 0


def _keys_are_spec(data: dict) -> bool:
    schema = spec_schema()["properties"]
    names = list(data)[:100]
    if "response" not in data:
        sections = [data, *(each for each in data.values() if isinstance(each, dict))]
        if any(len({str(name).lower() for name in each} & {"band", "family", *_DESIGN_KEYS}) > 1 for each in sections):
            return True  # `response` is misspelt, or its keys have lost their indentation
        if any(name.lower() != "responses" and closest(name, ["response"]) for name in names):
            return True
        return "extends" in data and not _is_foreign(names) and _inherits_design(data)
    response = data["response"]
    if not isinstance(response, dict) or response.keys() - schema["response"]["properties"].keys():
        return True
    return "band" in response or "extends" in data or any(name in response for name in _DESIGN_KEYS)


def _inherits_design(data: dict) -> bool:
    return True
