"""What is shown of any kind of file."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..columns import aligned

Findings = tuple[list[str], dict[str, Any]]  # lines for a person, and the same for a program
INDENT = "  "
_Item = TypeVar("_Item")


def sample_table(items: Sequence[_Item], cells: Callable[[_Item], Sequence[str]], most: int) -> list[str]:
    """Rows for at most so many, evenly from the first to the last."""
    count = min(most, len(items))
    shown = [items[round(step * (len(items) - 1) / max(count - 1, 1))] for step in range(count)]
    lines = aligned([cells(item) for item in shown], INDENT)
    if count < len(items):
        lines.append(f"{INDENT}({count} of {len(items)} are shown; --json gives all.)")
    return lines


def what_is_passed_over(sentences: Sequence[str]) -> Sequence[str]:
    return sentences or ["Nothing is passed over."]
