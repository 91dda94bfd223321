"""The `diff` command."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ..comparison.diff import Comparison, NewDesign
from ..comparison.history import at_revision
from ..comparison.snapshot import Snapshot, read_snapshot, snapshot_of
from ..folders.atomic import write_atomically
from ..spec.problems import quoted, refused
from .console import say, say_utf8
from .jobs import designed, opened
from .outcome import Outcome
from .runs import guard_markup_file
from .selection import is_folder


def compare(files: Sequence[Path], revision: str | None, html: Path | None) -> None:
    if len(files) != (2 if revision is None else 1):
        raise refused("`diff` compares two designs.", "Write `diff OLD NEW`, or `diff --rev GITREF SPEC`.")
    guard_markup_file(html, "--html")
    new, new_label = _side(files[-1], _label(files[-1], files[0]))
    if revision is None:
        old, old_label = _side(files[0], _label(files[0], files[1]))
        comparison = Comparison(old_label, old, new_label, new)
    else:
        comparison = _with_revision(files[0], revision, new, new_label)
    say_utf8(comparison.markdown())
    if html:
        write_atomically(html, comparison.html().encode(errors="replace"))


def _with_revision(path: Path, revision: str, new: Snapshot, new_label: str) -> Comparison:
    """A pull request may add the spec, and then the whole design is what there is to review."""
    with at_revision(path, revision) as copy:
        if copy:
            old, old_label = _side(copy, revision)
            return Comparison(old_label, old, new_label, new)
    say(f"note: {path}: This file is not in {quoted(revision)}, so all of it is shown as new.", sys.stderr)
    return NewDesign.of(revision, new_label, new)


def _label(path: Path, other: Path) -> str:
    """The result is passed around, so of an absolute path it shows only what tells the two files apart."""
    shared = (folder for folder in path.parents if other.absolute().is_relative_to(folder))
    return (path.relative_to(next(shared, path.parent)) if path.is_absolute() else path).as_posix()


def _side(path: Path, label: str) -> tuple[Snapshot, str]:
    """A spec is designed as `build` would; the label says whether from its lock."""
    if is_folder(path):
        raise refused("This is a folder.", "Name a spec, or the design.json of a build.", str(path))
    if path.suffix.lower() == ".json":
        return read_snapshot(path), label
    outcome = Outcome(path)
    snapshot = snapshot_of(designed(*opened(outcome)))
    return snapshot, label + "".join(f" ({tag})" for tag in outcome.tags)
