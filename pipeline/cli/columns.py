"""Plain text in columns."""

from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """A line for each row. A column with nothing in it takes no room."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    padded = ([cell.ljust(width) for cell, width in zip(row, widths) if width] for row in rows)
    return [(indent + "  ".join(cells)).rstrip() for cells in padded]
