"""Markdown in which the user's text stays text."""

import re
from collections.abc import Iterable, Sequence


def escaped(text: str) -> str:
    """On one line. An underscore inside a word, and a bracket that starts no link, mean nothing and are left."""
    return re.sub(r"[\\`*<>|&~$#@]|\b_|_\b|(?<=\])[(\[]", r"\\\g<0>", " ".join(text.split()))


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *([escaped(cell) for cell in row] for row in rows)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
