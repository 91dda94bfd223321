"""A spec given as a Python mapping → its YAML, so that it is read just as a file is."""

import itertools
import numbers
import os
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

import yaml

from .document import MAX_NESTING, MAX_VALUES
from .files import MAX_YAML_BYTES
from .problems import child_key, refused

_LARGEST = 1e100  # of a whole number or a fraction, which may be too long for a float


def as_yaml(mapping: Mapping[str, Any]) -> str:
    return yaml.safe_dump(_plain(mapping, "", 0, itertools.count()), allow_unicode=True, sort_keys=False)


def _plain(value: Any, key: str, depth: int, counter: Iterator[int]) -> Any:
    if depth > MAX_NESTING or next(counter) > MAX_VALUES:
        message = f"The spec is past the limits of {MAX_NESTING} levels and {MAX_VALUES} values."
        raise refused(message, "Make it smaller, and check that it does not contain itself.")
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(name): _plain(each, child_key(key, str(name)), depth + 1, counter) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each, child_key(key, index), depth + 1, counter) for index, each in enumerate(value)]
    return _scalar(value, key)


def _scalar(value: Any, key: str) -> Any:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | Fraction) and not -_LARGEST < value < _LARGEST:
        raise refused("The number is too large.", "Check it.", key=key)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, int) else float(value)
    if not isinstance(value, str | os.PathLike | complex | Decimal | date):
        message = f"A spec cannot hold a value of type {type(value).__name__}."
        raise refused(message, "Use text, numbers, lists and mappings.", key=key)
    text = os.fsdecode(value) if isinstance(value, str | os.PathLike) else str(value)
    if len(text) > MAX_YAML_BYTES or any("\ud800" <= character <= "\udfff" for character in text):
        raise refused("The text is too long, or is not valid Unicode.", "Correct it.", key=key)
    return "".join(text)  # a subclass of str cannot be dumped
