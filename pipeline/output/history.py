"""A spec as it was at a git revision, with its lock and the files that it names."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import FilterwrightError, MachineError, Problem, SpecError
from ..spec.document import flatten, parse
from ..spec.files import beside, decode
from ..spec.problems import Problems, quoted, refused
from .atomic import write_atomically
from .lock_file import lock_path

_FILE_KEYS = ("extends", "opamp", "file", "stock", "measured", "logo")


@contextmanager
def at_revision(spec: Path, revision: str) -> Iterator[Path]:
    """The path of a temporary copy. The work tree is not touched, and errors name files as REVISION:PATH."""
    prefix = _git(spec.parent, "rev-parse", "--show-prefix")
    if prefix is None:
        raise refused("This is not in a git repository.", "Compare two files: `filterwright diff OLD NEW`.", str(spec))
    commit = _git(spec.parent, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    if commit is None:
        remedy = "Name a branch, tag or commit. In CI, fetch it first: checkouts are often shallow."
        raise refused(f"git knows no revision {quoted(revision)}.", remedy)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(os.path.realpath(scratch))
        copy = root / os.fsdecode(prefix).rstrip("\n") / spec.name
        _fetch([copy, lock_path(copy)], root, spec.parent, commit.decode().strip())
        if not copy.exists():
            raise refused(f"This file is not in {quoted(revision)}.", "Name a revision that has it.", str(spec))
        try:
            yield copy
        except FilterwrightError as error:
            raise type(error)(_relabelled(one, f"{root}{os.sep}", f"{revision}:") for one in error.problems) from None


def _git(folder: Path, *arguments: str, asked: bytes = b"") -> bytes | None:
    try:
        run = subprocess.run(["git", "-C", str(folder), *arguments], input=asked, capture_output=True)
    except OSError:
        raise MachineError([Problem("git cannot be run.", "Install it, or compare two files.")]) from None
    return None if run.returncode else run.stdout


def _fetch(wanted: list[Path], root: Path, repository: Path, commit: str) -> None:
    while wanted:
        path = Path(os.path.normpath(wanted.pop()))
        if not path.is_relative_to(root) or path.exists():
            continue
        asked = os.fsencode(f"{commit}:{path.relative_to(root).as_posix()}\n")
        answer = _git(repository, "cat-file", "--batch", "--follow-symlinks", asked=asked) or b""
        header, _, content = answer.partition(b"\n")
        if header.split()[1:2] == [b"blob"]:
            write_atomically(path, content[:-1])
            with suppress(SpecError):  # not YAML; or broken, which loading it will report
                data = flatten(parse(decode(content[:-1], path), None, Problems()), {})
                wanted += [beside(str(path), name) for name in _named_files(data) if name.isprintable()]


def _named_files(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, str) and key in _FILE_KEYS:
        yield value
    elif isinstance(value, dict):
        yield from (name for inner, item in value.items() for name in _named_files(item, inner))
    elif isinstance(value, list):
        yield from (name for item in value for name in _named_files(item))


def _relabelled(problem: Problem, old: str, new: str) -> Problem:
    return replace(
        problem, message=problem.message.replace(old, new), file=(problem.file or "").replace(old, new) or None
    )
