"""A model's measured figures as a lock keeps them, so that a locked design needs no ngspice and never drifts."""

import json
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any

import yaml

from ...errors import SpecError
from ..document import parse
from ..files import MAX_YAML_BYTES, Files, lock_path
from ..model import OpAmp
from ..problems import Problems
from ..schema import Section

LOCK_KEY = "measured_opamps"


def short_hash(data: Any) -> str:
    return sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


def lock_entries(opamps: Iterable[OpAmp | None]) -> dict[str, Any]:
    """What a lock adds for those of `opamps` that come from a maker's model: nothing, if none does."""
    models = [opamp.macromodel for opamp in opamps if opamp and opamp.macromodel]
    records = {}
    for model in models:
        figures = {name: list(value) if isinstance(value, tuple) else value for name, value in model.measured}
        record = {"supply": list(model.supply), "figures": figures}
        records[model.digest] = record | {"checksum": short_hash(record)}
    return {LOCK_KEY: records} if records else {}


def recorded_measurement(spec_file: str | None, digest: str) -> Section | None:
    """The `supply` and `figures` that the spec's lock holds for a model. A damaged lock is reported when it is used."""
    if spec_file is None:
        return None
    try:
        text = Files().text(lock_path(Path(spec_file)), MAX_YAML_BYTES)
        parse(text, None, Problems())  # holds the file to the spec's limits
        record = dict(yaml.safe_load(text)[LOCK_KEY][digest])
        # The lock's own checksum will not do: `lock --force` would carry edited figures into a sound new lock.
        return record if record.pop("checksum") == short_hash(record) else None
    except (SpecError, yaml.YAMLError, LookupError, TypeError, ValueError):
        return None
