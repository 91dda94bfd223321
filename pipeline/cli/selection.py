"""Which specs a command line names."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..spec import is_spec
from ..spec.files import YAML_SUFFIXES
from ..spec.problems import quoted, refused


@dataclass(frozen=True)
class Selection:
    specs: list[Path]
    passed_over: list[Path]  # YAML files in the folders that are plainly not specs
    empty: list[Path]  # folders without a spec


def select(paths: Sequence[Path]) -> Selection:
    """A file that is named always counts as a spec. Each comes once, however often it is reached."""
    specs: dict[tuple[str, str], Path] = {}
    others, empty = [], []
    for path in paths:
        found = {file: _counts(file) for file in yaml_files(path)} if is_folder(path) else {path: True}
        for file in filter(found.get, found):
            specs.setdefault((os.path.realpath(file.parent), file.name), file)
        others += [file for file in found if not found[file]]
        if not any(found.values()):
            empty.append(path)
    passed_over = [file for file in dict.fromkeys(others) if file not in specs.values()]
    return Selection(list(specs.values()), passed_over, empty)


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 - Path.is_dir raises for a name that is too long, or is barred


def _counts(file: Path) -> bool:
    return not file.name.startswith(".") and is_spec(file)


def yaml_files(folder: Path) -> Iterator[Path]:
    """In a fixed order, at any depth, but not inside hidden folders and installed packages."""

    def unreadable(error: OSError) -> None:
        message = f"The folder cannot be read: {error.strerror}."
        raise refused(message, "Check its permissions, or name other folders.", error.filename)

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not _is_installed(Path(parent, name)))
        yield from (Path(parent, name) for name in sorted(names) if name.lower().endswith(YAML_SUFFIXES))


def _is_installed(folder: Path) -> bool:
    return folder.name.startswith(".") or folder.name == "node_modules" or os.path.lexists(folder / "pyvenv.cfg")


def shard_slice(shard: str | None) -> slice:
    """Every Nth spec from the Kth, for "K/N"."""
    if shard is None:
        return slice(None)
    numbers = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", shard.strip())
    if not numbers or not 1 <= int(numbers[1]) <= int(numbers[2]):
        raise refused(f"{quoted(shard)} is not a shard.", "Write K/N with K from 1 to N, such as 2/4.", key="--shard")
    return slice(int(numbers[1]) - 1, None, int(numbers[2]))


def path_within(path: Path, folder: Path) -> str:
    """How a CI system names the file: from `folder`, unless it lies outside."""
    absolute = Path(os.path.normpath(path.absolute()))
    return (absolute.relative_to(folder) if absolute.is_relative_to(folder) else path).as_posix()
