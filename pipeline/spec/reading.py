"""What the readers of a spec's sections share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import Problem
from .document import Places
from .files import Files, beside
from .problems import Problems, child_key


@dataclass(frozen=True)
class Reading:
    """The state of loading one spec."""

    problems: Problems = field(default_factory=Problems)
    files: Files = field(default_factory=Files)
    places: Places = field(default_factory=dict)
    notices: list[Problem] = field(default_factory=list)
    toleranced: list[str] = field(default_factory=list)  # the designators under `parts.tolerances`, in upper case

    def unused(self, key: str, reason: str, remedy: str = "Remove it.") -> None:
        """Records a harmless key that has no effect, unless it is inherited: defaults apply only where they can."""
        own_file, _ = self.places.get("", (None, 0))
        file, _ = self.places.get(key, (own_file, 0))
        if file == own_file:
            self.notices.append(Problem(f"This has no effect: {reason}.", remedy, key))

    def path(self, key: str, name: str) -> Path:
        """The file that `key` names, which is relative to the file in which `key` is written."""
        return beside(self.places[key][0] if key in self.places else None, name)

    @contextmanager
    def nested(self, written: str, usual: str) -> Iterator["Reading"]:
        """A reading in which the section written at `written`, such as outputs.low.response, has the key `usual`."""
        own = {key: place for key, place in self.places.items() if _is_within(key, written)}
        places = {usual + key.removeprefix(written): place for key, place in own.items()}
        inner = replace(self, problems=Problems(), places=self.places | places)
        try:
            yield inner
        finally:
            for problem in inner.problems.found:
                key = written + problem.key.removeprefix(usual) if _is_within(problem.key, usual) else problem.key
                self.problems.found.append(replace(problem, key=key))


def _is_within(key: str, section: str) -> bool:
    return key == section or key.startswith((f"{section}.", f"{section}["))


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


def spelt_out(value: Any, name: str) -> dict[str, Any]:
    """A value alone is short for a mapping with the one key `name`."""
    return value if isinstance(value, dict) else {name: value}


def entries(value: Any, key: str) -> dict[str, Any]:
    """By their dotted keys, for a key that takes one entry or a list of them."""
    if isinstance(value, list):
        return {child_key(key, index): entry for index, entry in enumerate(value)}
    return {key: value}
