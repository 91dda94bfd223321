"""`source` and `load`: what the filter is connected to."""

import math
from typing import Any

from .problems import Problems
from .reading import sound, spelt_out
from .schema import Section

_SOURCE_FIELDS = {"resistance": "source", "tolerance": "source_tolerance"}
_LOAD_FIELDS = {"resistance": "load", "capacitance": "load_capacitance", "inductance": "load_inductance"}


def read_source(value: Any, problems: Problems) -> Section:
    """The model's fields for a source."""
    keys = spelt_out(value, "resistance")
    if keys.get("tolerance") and keys.get("resistance") == 0:
        problems.add("circuit.source.tolerance", "A source of 0 Ω has nothing to vary.", "Give its `resistance`.")
    return _fields(keys, _SOURCE_FIELDS)


def read_load(value: Any, key: str, problems: Problems) -> Section:
    """The model's fields for a load."""
    keys = spelt_out(value, "resistance")
    if keys.get("inductance") and keys.get("resistance", math.inf) == math.inf:
        message = "The inductance is in series with the load's resistance, which is open."
        problems.add(f"{key}.inductance", message, "Give `resistance` too: for a bare coil, that of its winding.")
    return _fields(keys, _LOAD_FIELDS)


def _fields(keys: Section, names: dict[str, str]) -> Section:
    return {names[name]: value for name, value in sound(keys, *names).items()}
