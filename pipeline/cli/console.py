"""What the user reads: a table and a progress bar on a terminal, and plain lines in a pipe."""

import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from ..errors import MachineError, Problem
from ..units import counted, listed
from .log_safety import inert
from .outcome import Message, Outcome

# Anything else is red.
_COLOURS = {"pass": "green", "ok": "green", "caveat": "yellow", "warning": "yellow", "note": "dim"}


def say(text: str, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    try:
        print(inert(text), file=stream, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # When `| head` has read enough, that must not stop a build or change its exit code.
        if not isinstance(error, BrokenPipeError):
            raise MachineError([Problem(f"The output cannot be written: {error}.", "Check the free space.")]) from None


def say_utf8(text: str) -> None:
    """For Markdown and JSON, which are UTF-8 whatever the locale of the shell that redirects them."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    say(text.rstrip("\n"))


def placed(outcome: Outcome) -> list[Message]:
    """The messages, with the spec standing in wherever one names no file."""
    return [Message(level, replace(one, file=one.file or str(outcome.path))) for level, one in outcome.messages]


def tell(messages: Iterable[Message]) -> None:
    for severity, problem in messages:
        to = sys.stderr if severity == "error" else sys.stdout
        if not to.isatty():
            say(f"{severity}: {problem}", to)
            continue
        from rich.console import Console
        from rich.text import Text

        line = Text.assemble((f"{severity}: ", f"bold {_COLOURS.get(severity, 'red')}"), str(problem))
        Console(file=to).print(line)


def collected(specs: Sequence[Path], finishing: Iterator[Outcome]) -> list[Outcome]:
    """Reports outcomes in the order of `specs`, whatever the order in which they finish."""
    terminal = sys.stdout.isatty()
    done: dict[Path, Outcome] = {}
    shown = 0
    for outcome in _with_progress(finishing, len(specs)) if terminal and len(specs) > 1 else finishing:
        done[outcome.path] = outcome
        while not terminal and shown < len(specs) and specs[shown] in done:
            show([done[specs[shown]]])
            shown += 1
    outcomes = [done[spec] for spec in specs]
    if terminal:
        show(outcomes)
    if len(outcomes) != 1:
        say(tally(outcomes))
    return outcomes


def show(outcomes: Sequence[Outcome]) -> None:
    for outcome in outcomes:
        tell(placed(outcome))
    if sys.stdout.isatty():
        _show_table(outcomes)
        return
    for outcome in outcomes:
        written = f" -> {outcome.written}" if outcome.written not in (None, outcome.path) else ""
        say(f"{outcome.verdict:<8}{outcome.path}{written}" + (f" ({notes(outcome)})" if notes(outcome) else ""))


def notes(outcome: Outcome) -> str:
    description = [outcome.summary.description] if outcome.summary else []
    return "; ".join([*description, *_brief_notes(outcome)])


def _brief_notes(outcome: Outcome) -> list[str]:
    summary, facts = outcome.summary, []
    if summary and summary.yield_text:
        facts.append(f"yield {summary.yield_text}")
    if summary and (count := len(summary.caveats)):
        facts.append(counted(count, "caveat"))
    return facts + outcome.tags


def _is_amber(outcome: Outcome) -> bool:
    """Whether it passes, but with a caveat."""
    return bool(outcome.code == 0 and outcome.summary and outcome.summary.caveats)


def tally(outcomes: Sequence[Outcome]) -> str:
    verdicts = [outcome.verdict for outcome in outcomes]
    words = {"ok": "ok", "pass": "passed", "FAIL": "failed", "refused": "refused", "error": "met an error"}
    if amber := sum(map(_is_amber, outcomes)):
        words["pass"] += f" ({amber} with caveats)"
    counts = [f"{verdicts.count(verdict)} {word}" for verdict, word in words.items() if verdict in verdicts]
    return counted(len(verdicts), "spec") + (f": {listed(counts)}." if counts else ".")


def _with_progress(finishing: Iterator[Outcome], total: int) -> Iterator[Outcome]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    with Progress(BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), transient=True) as progress:
        yield from progress.track(finishing, total)


def _show_table(outcomes: Sequence[Outcome]) -> None:
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Column, Table
    from rich.text import Text

    def coloured(verdict: str, amber: bool = False) -> Text:
        return Text(verdict, f"bold {_COLOURS.get('caveat' if amber else verdict, 'red')}")

    console, alone = Console(), outcomes[0] if len(outcomes) == 1 else None
    table = Table.grid(Column(no_wrap=True), *(Column(overflow="fold") for _ in range(3)), padding=(0, 2))
    for outcome in outcomes:
        verdict = coloured(outcome.verdict, _is_amber(outcome))
        remarks = Text(notes(outcome) if alone else "; ".join(_brief_notes(outcome)), "dim")
        written = [Text(str(outcome.written))] if outcome.written and not alone else []
        table.add_row(verdict, Text(str(outcome.path)), *written, remarks)
    console.print(table)
    if alone and alone.summary and alone.summary.rows:
        rows = Table.grid(padding=(0, 2))
        for row in alone.summary.rows:
            rows.add_row(coloured("pass" if row.passed else "FAIL"), Text(row.name), row.value, row.limit)
        console.print(Padding.indent(rows, 2))
    if alone and alone.written:
        for name in alone.files or [""]:
            say(f"  {alone.written / name}")
