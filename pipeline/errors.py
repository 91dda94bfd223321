"""Errors that the user can act on. Anything else that is raised is a bug."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, where it is, and how to put it right."""

    message: str
    remedy: str
    key: str = ""  # dotted, such as "requirements.passband[0].to"
    file: str | None = None
    line: int | None = None  # from 1

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return ": ".join(part for part in (place, self.key, f"{self.message} {self.remedy}") if part)


class FilterwrightError(Exception):
    """Base of the errors that Filterwright reports without a traceback."""

    exit_code = 2

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class SpecError(FilterwrightError):
    """The spec, or a file that it names, is wrong."""


class UnrealisableError(FilterwrightError):
    """The spec is valid, but no circuit of the kind asked for can realise it."""


class MachineError(FilterwrightError):
    """The machine's fault: a library is missing, or a file cannot be written."""

    exit_code = 3


def refusal(key: str, message: str, remedy: str) -> UnrealisableError:
    """The error to raise for a circuit that cannot be built. The designer adds the file and line of `key`."""
    return UnrealisableError([Problem(message, remedy, key)])
