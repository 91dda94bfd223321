"""A spec as it was at a git revision, with its lock and the files that it names."""

import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import FilterwrightError, MachineError, Problem, SpecError
from ..folders.atomic import write_atomically
from ..spec.document import flatten, parse
from ..spec.files import beside, decode, lock_path
from ..spec.problems import Problems, quoted, refused
from ..spec.readers.spice.includes import included_files

_FILE_KEYS = ("extends", "opamp", "file", "stock", "measured", "logo", "spice", "curve")


@contextmanager
def at_revision(spec: Path, revision: str) -> Iterator[Path | None]:
    """The path of a temporary copy, or None if the revision has no such file.

    The work tree is not touched, and errors name files as REVISION:PATH.
    """
    prefix = _git(spec.parent, "rev-parse", "--show-prefix")
    if prefix.returncode:
        raise _unopened(spec, os.fsdecode(prefix.stderr))
    commit = _git(spec.parent, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    if commit.returncode:
        remedy = "Name a branch, tag or commit. In CI, fetch it first: checkouts are often shallow."
        raise refused(f"git knows no revision {quoted(revision)}.", remedy)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(os.path.realpath(scratch))
        copy = root / os.fsdecode(prefix.stdout).rstrip("\n") / spec.name
        _fetch([copy, lock_path(copy)], root, spec.parent, commit.stdout.decode().strip())
        try:
            yield copy if copy.exists() else None
        except FilterwrightError as error:
            raise type(error)(_relabelled(one, f"{root}{os.sep}", f"{revision}:") for one in error.problems) from None


def _git(folder: Path, *arguments: str, asked: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    in_english = os.environ | {"LC_ALL": "C"}  # its messages are told apart by their words
    try:
        return subprocess.run(["git", "-C", str(folder), *arguments], input=asked, capture_output=True, env=in_english)
    except OSError:
        raise MachineError([Problem("git cannot be run.", "Install it, or compare two files.")]) from None


def _unopened(spec: Path, complaint: str) -> FilterwrightError:
    """The error for a repository that git will not open."""
    if owned := re.search(r"dubious ownership in repository at '(.*)'", complaint):
        message = "git will not read this repository, since another user owns it (dubious ownership)."
        remedy = f"If you trust it, run `git config --global --add safe.directory {shlex.quote(owned[1])}`."
        return refused(message, remedy, str(spec))
    remedy = "Compare two files: `filterwright diff OLD NEW`."
    if "not a git repository" in complaint:
        return refused("This is not in a git repository.", remedy, str(spec))
    said = complaint.strip().partition("\n")[0].removeprefix("fatal: ")
    return refused(f"git cannot read this repository: {said}.", remedy, str(spec))


def _fetch(wanted: list[Path], root: Path, repository: Path, commit: str) -> None:
    while wanted:
        path = Path(os.path.normpath(wanted.pop()))
        if not path.is_relative_to(root) or path.exists():
            continue
        asked = os.fsencode(f"{commit}:{path.relative_to(root).as_posix()}\n")
        answer = _git(repository, "cat-file", "--batch", "--follow-symlinks", asked=asked).stdout
        header, _, content = answer.partition(b"\n")
        if header.split()[1:2] == [b"blob"]:
            write_atomically(path, content[:-1])
            with suppress(SpecError):  # not YAML; or broken, which loading it will report
                text = decode(content[:-1], path)
                wanted += included_files(text, str(path))
                data = flatten(parse(text, None, Problems()), {})
                wanted += [beside(str(path), name) for name in _named_files(data) if name.isprintable()]


def _named_files(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, str) and key in _FILE_KEYS:
        yield value
    elif isinstance(value, dict):
        yield from (name for inner, item in value.items() for name in _named_files(item, inner))
    elif isinstance(value, list):
        yield from (name for item in value for name in _named_files(item, key))


def _relabelled(problem: Problem, old: str, new: str) -> Problem:
    return replace(
        problem, message=problem.message.replace(old, new), file=(problem.file or "").replace(old, new) or None
    )
