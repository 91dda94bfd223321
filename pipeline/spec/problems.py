"""Collects everything that is wrong with a spec, so that it is all reported at once."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from ..errors import Problem, SpecError
from ..units import listed
from .model import Origin

MAX_PROBLEMS = 50
MOST_KEYS_COMPARED = 100  # of one mapping, with the known ones
_LONGEST_QUOTE = 60  # characters
_NEAR_MATCHES = 10
_LEAST_LIKENESS = 0.7  # of difflib's ratio
_MOST_COMPARED = 500  # comparing spellings is slow


def refused(message: str, remedy: str, file: str | None = None, line: int | None = None, key: str = "") -> SpecError:
    """The error for one problem. `Problems.at` adds the key if the caller does not know it."""
    return SpecError([Problem(message, remedy, key, file, line)])


class Problems:
    """The problems found so far."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, key: str, message: str, remedy: str) -> None:
        self.found.append(Problem(message, remedy, key))

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Records a SpecError that is raised inside against `key`, and carries on."""
        try:
            yield
        except SpecError as error:
            # A file that several keys name is reported once.
            known = {replace(problem, key="") for problem in self.found[:MAX_PROBLEMS] if problem.file}
            self.found += [replace(each, key=each.key or key) for each in error.problems if each not in known]

    def raise_any(self, origin: Origin) -> None:
        """Raises the problems, if there are any, in the order of their lines."""
        located = dict.fromkeys(map(origin.locate, self.found))
        ordered = sorted(located, key=lambda problem: (problem.file or "", problem.line or 0))
        if len(ordered) > MAX_PROBLEMS:
            rest = f"{len(ordered) - MAX_PROBLEMS} more problems are not shown."
            ordered[MAX_PROBLEMS:] = [replace(ordered[MAX_PROBLEMS], message=rest, remedy="Fix those above first.")]
        if ordered:
            raise SpecError(ordered)


def quoted(text: str) -> str:
    """The user's text, made short and printable for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…")


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is probably a misspelling of."""
    by_lower = {choice.lower(): choice for choice in islice(choices, _MOST_COMPARED)}
    typed = word[:_LONGEST_QUOTE].lower()
    matches = difflib.get_close_matches(typed, by_lower, n=_NEAR_MATCHES, cutoff=_LEAST_LIKENESS)
    # Among a family's part numbers, swapped digits are a likelier slip than a wrong one.
    swapped = [match for match in matches if sorted(match) == sorted(typed)]
    return by_lower[(swapped or matches)[0]] if matches else None


def suggestion(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """The remedy for a word that is not one of `choices`: the likely one, or else `otherwise`, or else them all."""
    choices = list(choices)
    if match := closest(word, choices):
        return f"Did you mean {match!r}?"
    return otherwise or f"Use {listed(choices, 'or')}."


def child_key(key: str, step: str | int) -> str:
    if isinstance(step, int):
        return f"{key}[{step}]"
    return f"{key}.{step}" if key else step
