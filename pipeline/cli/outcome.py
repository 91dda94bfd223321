"""What came of one spec. It is small, since workers send it back and a run keeps one for every spec."""

import os
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..errors import FilterwrightError, MachineError, Problem
from ..output.summary import Summary
from ..spec import Spec

_VERDICTS = ("pass", "FAIL", "refused", "error")  # by exit code
_LONGEST_CAUSE = 200


class Message(NamedTuple):
    severity: str  # error, fail, caveat, warning or note
    problem: Problem


@dataclass
class Outcome:
    path: Path  # the spec; for a packet, its folder
    code: int = 0
    messages: list[Message] = field(default_factory=list)
    summary: Summary | None = None
    written: Path | None = None  # the output folder, or the lock
    files: tuple[str, ...] = ()
    basis: str = ""  # of the files
    tags: list[str] = field(default_factory=list)  # such as "locked" and "unchanged"
    strict: bool = False  # a caveat counts as a miss

    @property
    def verdict(self) -> str:
        return _VERDICTS[self.code] if self.code or self.summary else "ok"

    def add(self, severity: str, problems: Iterable[Problem]) -> None:
        self.messages += [Message(severity, problem) for problem in problems]

    def judge(self, spec: Spec, summary: Summary) -> None:
        disputed = any(remark.severity == "error" for remark in summary.remarks)
        self.summary, self.code = summary, max(self.code, int(disputed or not summary.passed))
        for remark in summary.remarks:
            self.add(remark.severity, [spec.origin.locate(Problem(remark.message, remark.remedy, remark.key))])

    def strictly(self) -> "Outcome":
        has_caveats = bool(self.summary and self.summary.caveats)
        return replace(self, strict=True, code=max(self.code, int(has_caveats)))

    def fail(self, error: FilterwrightError) -> None:
        self.code = max(self.code, error.exit_code)
        self.add("error", error.problems)

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Records whatever goes wrong inside, so that it stops no other spec."""
        try:
            yield
        except FilterwrightError as error:
            self.fail(error)
        except Exception as error:
            if os.environ.get("FILTERWRIGHT_DEBUG"):
                traceback.print_exc()
            message = f"Internal error: {type(error).__name__}: {' '.join(str(error).split())[:_LONGEST_CAUSE]}."
            remedy = "This is a bug in Filterwright: please report it, with the output of FILTERWRIGHT_DEBUG=1."
            self.fail(MachineError([Problem(message, remedy)]))
