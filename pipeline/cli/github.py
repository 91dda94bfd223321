"""Results for GitHub Actions: annotations, and the job's summary."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..folders.atomic import writing
from ..output import markdown
from .console import notes, placed, say, tally
from .outcome import Message, Outcome
from .selection import path_within

_LEVELS = {"error": "error", "fail": "error", "caveat": "warning", "warning": "warning", "note": "notice"}
_IN_SUMMARY = ("error", "fail", "caveat")


def report_to_github(outcomes: Sequence[Outcome]) -> None:
    """Does nothing outside GitHub Actions."""
    if os.environ.get("GITHUB_ACTIONS") != "true":
        return
    for outcome in outcomes:
        for message in placed(outcome):
            say(_annotation(message))
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with writing(Path(summary)), Path(summary).open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(_job_summary(outcomes))


def _annotation(message: Message) -> str:
    def encoded(text: str, special: str = "") -> str:
        return re.sub(f"[%\r\n{special}]", lambda character: f"%{ord(character[0]):02X}", text)

    severity, problem = message
    # GitHub wants paths from the repository's root, whatever the step's working directory.
    file = path_within(Path(problem.file or ""), Path(os.environ.get("GITHUB_WORKSPACE") or Path.cwd()))
    properties = {"file": file, "line": problem.line, "title": problem.key or "Filterwright"}
    written = ",".join(f"{name}={encoded(str(value), ':,')}" for name, value in properties.items() if value)
    return f"::{_LEVELS[severity]} {written}::{encoded(f'{problem.message} {problem.remedy}')}"


def _job_summary(outcomes: Sequence[Outcome]) -> str:
    rows = [(str(outcome.path), outcome.verdict, notes(outcome)) for outcome in outcomes]
    problems = (problem for outcome in outcomes for level, problem in placed(outcome) if level in _IN_SUMMARY)
    bullets = "".join(f"- {markdown.escaped(str(problem))}\n" for problem in problems)
    return (
        f"### Filterwright\n\n{tally(outcomes)}\n\n{markdown.table(('Spec', 'Verdict', 'Design'), rows)}\n{bullets}\n"
    )
