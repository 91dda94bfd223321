"""A lock file's text: writing it, and reading it back with every check that needs no circuit."""

import json
import os
import re
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

from ..errors import Problem, SpecError
from ..spec import Spec
from ..spec.document import SAFE_LOADER, Places, flatten, parse
from ..spec.files import MAX_YAML_BYTES, Files, lock_path
from ..spec.model import Origin
from ..spec.opamps.recorded import lock_entries
from ..spec.problems import Problems, child_key
from ..spec.schema import schema_text
from ..version import VERSION
from .fingerprint import fingerprint, short_digest, steering

LOCK_FORMAT = 1
_LONGEST_CAUSE = 200  # the validator starts by quoting the whole value
_LINE_WIDTH = 110
_REMEDY = (
    "Restore the lock from version control, or run `filterwright lock --force` on the spec to design afresh. "
    "To choose a part yourself, pin it in the spec's `parts.fixed`."
)
_HEADER = """\
# Filterwright's design of record for the spec beside this file. Commit it; builds then use these parts.
# Do not edit it: pin parts in the spec and run `filterwright lock` again. `filterwright schema lock` describes it.
"""
_COMMENTS = {
    "fingerprint": "Of the spec's response, circuit, parts and requirements. When they change, this lock is stale.",
    "steering": "Likewise, of what else steered the choice of parts.",
    "stages": "From the input. Poles and zeros are [real, imaginary] in rad/s. Parts that copy another are left out.",
    "response": "The target, in base units, with nothing left to the mask.",
    "outputs": "Each output's target, in base units, and how it was chosen.",
    "uncentred": "The same, before its margins were moved to raise the yield.",
    "part_numbers": "What to order. Each stays while it still suits the spec.",
    "measured_opamps": "What ngspice measured on each maker's model, so that a build from this lock needs no ngspice.",
    "checksum": "Of all the values above.",
}


@dataclass(frozen=True)
class Lock:
    path: Path
    data: dict[str, Any]
    places: Places
    fresh: bool  # whether it was made for the spec as it is now

    @property
    def staleness(self) -> Problem:
        message = "The lock is stale: the spec has changed in a way that affects the design."
        remedy = "Run `filterwright lock` on the spec to record a new design, or undo the change."
        return Problem(message, remedy, "", *self.places["fingerprint"])

    def broken(self, key: str, message: str, remedy: str = _REMEDY) -> SpecError:
        return SpecError([Origin(self.path, places=self.places).locate(Problem(message, remedy, key))])

    def unknown(self, key: str, what: str) -> SpecError:
        remedy = "Upgrade Filterwright, or run `filterwright lock --force` on the spec to design afresh."
        return self.broken(key, f"This release has no {what}.", remedy)


def lock_text(spec: Spec, plan: dict[str, Any]) -> str:
    digests = {"fingerprint": fingerprint(spec), "steering": steering(spec)}
    measured = lock_entries([spec.circuit.opamp, *(stage.opamp for stage in spec.circuit.stages)])
    data = {"format": LOCK_FORMAT, "tool_version": VERSION, **digests, **plan, **measured}
    text = _HEADER
    for key, value in (data | {"checksum": short_digest(data)}).items():
        a_line_each = key in ("decisions", "part_numbers") or not isinstance(value, dict | list)
        flow = False if a_line_each else None  # None puts each innermost list or mapping on one line
        text += f"\n# {_COMMENTS[key]}\n" if key in _COMMENTS else ""
        text += yaml.safe_dump(
            {key: value}, default_flow_style=flow, sort_keys=False, allow_unicode=True, width=_LINE_WIDTH
        )
    return text


def find_lock(spec: Spec) -> Lock | None:
    """The lock beside the spec, fresh or stale. Raises SpecError for one that is damaged or too new."""
    if spec.circuit.netlist:  # it is its own record
        return None
    if spec.origin.path is None or not os.path.lexists(path := lock_path(spec.origin.path)):
        return None
    data, places = _read(path)
    lock = Lock(path, data, places, fresh=False)
    _check(lock)
    steered_alike = data.get("steering", {}).items() <= steering(spec).items()
    return replace(lock, fresh=steered_alike and data["fingerprint"] == fingerprint(spec))


def _read(path: Path) -> tuple[dict[str, Any], Places]:
    places: Places = {}
    problems, data = Problems(), None
    try:
        text = Files().text(path, MAX_YAML_BYTES)
        if conflict := re.search(r"^<{7} ", text, re.MULTILINE):
            line = text.count("\n", 0, conflict.start()) + 1
            raise SpecError([Problem("It holds a merge conflict.", "", line=line)])
        flatten(parse(text, str(path), problems), places)  # finds the lines, and holds the file to the spec's limits
        problems.raise_any(Origin(path))
        data = yaml.load(text, SAFE_LOADER)
        json.dumps(data, sort_keys=True, allow_nan=False)
    except SpecError as error:
        first = error.problems[0]
        message = f"The lock cannot be read. {first.message}"
        raise SpecError([Problem(message, _REMEDY, first.key, str(path), first.line or 1)]) from None
    except (yaml.YAMLError, ValueError, TypeError, LookupError):
        raise Lock(path, {}, {}, False).broken("", "The lock holds more than plain numbers and text.") from None
    return data if isinstance(data, dict) else {}, places


def _check(lock: Lock) -> None:
    from jsonschema import Draft202012Validator
    from jsonschema.exceptions import best_match

    data = dict(lock.data)
    if "format" not in data:
        raise lock.broken("", "This is not a Filterwright lock: it has no `format`.")
    if isinstance(data["format"], int) and data["format"] > LOCK_FORMAT:
        message = (
            f"The lock is of format {data['format']}, newer than the format {LOCK_FORMAT} that this release reads."
        )
        raise lock.broken("format", message, "Upgrade Filterwright.")
    if error := best_match(Draft202012Validator(json.loads(schema_text("lock"))).iter_errors(data)):
        cause = "this is not a part's value" if error.validator == "pattern" else error.message[-_LONGEST_CAUSE:]
        raise lock.broken(reduce(child_key, error.absolute_path, ""), f"The lock is damaged: {cause}.")
    if data.pop("checksum") != short_digest(data):
        raise lock.broken("checksum", "The lock's values were changed after it was written.")
