"""What the bench results call for: a look at the file, at the board, or at a requirement."""

from collections.abc import Iterator, Sequence

from ...analysis.bench import BenchComparison
from ...units import engineering, quantity

_CHECK_THE_BOARD = "Check the parts fitted, and the instrument's noise floor."
_MOST_BOARDS_NAMED = 3  # the report's table has them all


def bench_warnings(boards: Sequence[BenchComparison]) -> list[tuple[str, str]]:
    """Each message with its remedy."""
    troubled = [warnings for board in boards if (warnings := list(_of_board(board, named=len(boards) > 1)))]
    found = [warning for warnings in troubled[:_MOST_BOARDS_NAMED] for warning in warnings]
    if len(troubled) > _MOST_BOARDS_NAMED:
        message = f"In all, {len(troubled)} of the {len(boards)} measured boards differ from the design."
        found.append((message, "See the bench results in the report."))
    return found


def _of_board(board: BenchComparison, named: bool) -> Iterator[tuple[str, str]]:
    whose = f" of {board.name}" if named else ""
    if board.doubt:
        yield board.doubt.message, board.doubt.remedy
    elif board.departures:
        worst = max(board.departures, key=lambda departure: abs(departure.worst_db))
        message = (
            f"{int(board.outside.sum())} of {len(board.outside)} measured points{whose} leave the envelope, by up to "
            f"{abs(worst.worst_db):.2f} dB at {engineering(worst.worst_frequency, 'Hz')}."
        )
        yield message, _CHECK_THE_BOARD
    for verdict in board.verdicts:
        if verdict.value is not None and not verdict.passed:
            asked = verdict.requirement
            limit = f"{'at most' if asked.at_most else 'at least'} {quantity(asked.limit or 0, asked.unit)}"
            value = quantity(verdict.value, asked.unit)
            message = f"{verdict.label}: {value} on the measured points{whose}; it must be {limit}."
            yield message, _CHECK_THE_BOARD if board.departures else "Tolerances allow such a board: tighten them."
