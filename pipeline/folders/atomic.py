"""Writes that leave a file either as it was or complete."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import MachineError, Problem

_LONGEST_NAME = 100  # of what a temporary name keeps, so that it fits wherever the real one does


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Reports the system's refusal as the machine's fault."""
    try:
        yield
    except OSError as error:
        cause = "a file stands where a folder must be" if isinstance(error, FileExistsError) else error.strerror
        remedy = "Check the path, its permissions and the free space, and close any program that holds the file open."
        raise MachineError([Problem(f"This cannot be written: {cause or error}.", remedy, file=str(path))]) from None


@contextmanager
def staged(contents: Mapping[Path, bytes]) -> Iterator[None]:
    """Writes every file under a temporary name. They take their places only if that, and the block, succeed."""
    temporary = {
        path: path.with_name(f".filterwright-{os.getpid()}-{path.name[-_LONGEST_NAME:]}.tmp") for path in contents
    }
    try:
        for path, content in contents.items():
            with writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                temporary[path].write_bytes(content)
        yield
        for path in contents:
            with writing(path):
                temporary[path].replace(path)
    finally:
        for path in temporary.values():
            with suppress(OSError):
                path.unlink()


def write_atomically(path: Path, content: bytes) -> None:
    with staged({path: content}):
        pass


def write_new(path: Path, content: bytes) -> bool:
    """False, with nothing written, if the file exists."""
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            return False
        try:
            write_atomically(path, content)
        except BaseException:
            path.unlink()
            raise
    return True
