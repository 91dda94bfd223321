"""What the readers of a spec's sections share."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .document import Places
from .files import Files, beside
from .problems import Problems


@dataclass(frozen=True)
class Reading:
    """The state of loading one spec."""

    problems: Problems = field(default_factory=Problems)
    files: Files = field(default_factory=Files)
    places: Places = field(default_factory=dict)

    def path(self, key: str, name: str) -> Path:
        """The file that `key` names, which is relative to the file in which `key` is written."""
        return beside(self.places[key][0] if key in self.places else None, name)


def sound(keys: dict[str, Any] | None, *names: str) -> dict[str, Any]:
    """Those of `names` that are written and are not wrong."""
    return {name: keys[name] for name in names if keys and keys.get(name) is not None}


def rising_pair(ends: Any, key: str, problems: Problems) -> tuple[float, float] | None:
    """The ends of a range that is written as [low, high] or {from, to}."""
    low, high = (ends.get("from"), ends.get("to")) if isinstance(ends, dict) else ends or (None, None)
    if low is None or high is None:
        return None
    if low >= high:
        problems.add(key, "The first value must be below the second.", "Write the lower one first.")
        return None
    return low, high
