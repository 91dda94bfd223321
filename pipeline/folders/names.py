"""Which spec each folder under `--out` belongs to, so that two specs with one stem never share a folder."""

import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from ..errors import MachineError, Problem
from ..spec.files import stem_of
from .atomic import write_atomically, write_new

# Claims are kept apart from the specs' folders, whose bytes then do not depend on where anything is.
RECORDS = ".filterwright"


def folder_names(specs: Sequence[Path], out: Path) -> dict[Path, str]:
    """The name that a spec already owns; or else its stem; or, where that is shared, its stem and its folder's name."""
    owners = {claim.stem: owner for claim in sorted(out.glob(f"{RECORDS}/*.owner")) if (owner := _owner(claim, out))}
    owned = {owner: name for name, owner in owners.items()}
    taken = {name.casefold() for name in owners}  # some file systems ignore case
    stems = Counter(stem_of(spec).casefold() for spec in specs)
    names = {}
    for spec in specs:
        name, stem = owned.get(_located(spec)), stem_of(spec)
        if not name and stems[stem.casefold()] == 1 and stem.casefold() not in taken:
            name = stem
        free = (other for other in _qualified(spec) if other.casefold() not in taken and other.casefold() not in stems)
        names[spec] = name or next(free)
        taken.add(names[spec].casefold())
    return names


def claim(folder: Path, spec: Path) -> None:
    out = folder.parent
    record, content = out / RECORDS / f"{folder.name}.owner", json.dumps(_route(spec, out)).encode()
    if write_new(record, content):
        return
    owner = _owner(record, out)
    if owner is None:
        write_atomically(record, content)
    elif owner != _located(spec):
        message = "Another build has just taken this folder for a spec of the same name."
        raise MachineError([Problem(message, "Run the command again.", file=str(folder))])


def _qualified(spec: Path) -> Iterator[str]:
    name = f"{stem_of(spec)}-{_located(spec).parent.name}"
    yield name
    yield from (f"{name}-{number}" for number in count(2))


def _located(spec: Path) -> Path:
    """A link to a spec is a spec of its own, since the files that it names are found beside the link."""
    return Path(os.path.realpath(spec.parent), spec.name)


def _route(spec: Path, out: Path) -> tuple[str, ...]:
    """Steps from `out` to the spec, which hold on any system and wherever the checkout is moved."""
    try:
        return Path(os.path.relpath(_located(spec), os.path.realpath(out))).parts
    except ValueError:  # there is no route between two Windows drives
        return _located(spec).parts


def _owner(record: Path, out: Path) -> Path | None:
    """None once the spec is moved or deleted."""
    try:
        spec = _located(Path(os.path.realpath(out), *json.loads(record.read_bytes())))
        return spec if spec.is_file() else None
    except (OSError, ValueError, TypeError):
        return None
