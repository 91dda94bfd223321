"""The record of what a reader leaves out, so that the user can be told how much and why."""

from collections import defaultdict

from ...units import counted, listed

_LINES_SHOWN = 3


class PassedOver:
    """Lines of a file, by the reason for which they, or one cell of each, were not read."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._examples: dict[tuple[str, str], str] = {}

    def add(self, line: int, reason: str, example: str = "", what: str = "row") -> None:
        self._lines[what, reason].append(line)
        self._examples.setdefault((what, reason), example)

    def sentences(self) -> tuple[str, ...]:
        return tuple(self._sentence(what, reason) for what, reason in self._lines)

    def _sentence(self, what: str, reason: str) -> str:
        lines, example = self._lines[what, reason], self._examples[what, reason]
        where = f"{'lines' if len(lines) > 1 else 'line'} {listed(map(str, lines), most=_LINES_SHOWN)}"
        such_as = f", such as {example}" if example else ""
        return f"{counted(len(lines), what)} passed over ({where}): {reason}{such_as}."
