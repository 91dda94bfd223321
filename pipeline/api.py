"""The functions of the Python API."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from .designer.design import Design
from .folders.digests import digest, renderer_digest
from .folders.folder import MANIFEST, Folder
from .locks.file import find_lock
from .locks.plan import design_with
from .output.formats import FORMATS, chosen_formats, name_of, rendered
from .spec import Spec, load_spec
from .spec.model import Origin


def design(spec: Spec | str | os.PathLike[str] | Mapping[str, Any]) -> Design:
    """The design for a spec, a path or a mapping. A fresh lock beside the spec's file is used; a stale one warns.

    A missed requirement is no error: read `passed`. Raises SpecError or UnrealisableError.
    """
    spec = spec if isinstance(spec, Spec) else load_spec(spec)
    for notice in spec.origin.notices:
        warnings.warn(str(notice), stacklevel=2)
    lock = find_lock(spec)
    if lock and not lock.fresh:
        warnings.warn(str(lock.staleness), stacklevel=2)
    return design_with(spec, lock)


def write(
    design: Design,
    folder: str | os.PathLike[str],
    formats: str | Iterable[str] = tuple(FORMATS),
    templates: str | os.PathLike[str] | None = None,
) -> tuple[Path, ...]:
    """Writes the files of `formats` directly into `folder`, and returns their paths.

    Raises MachineError if a file cannot be written, or, after writing the others, if the PDF needs Pango.
    """
    spec, house = design.spec, None if templates is None else Path(templates)
    # A spec that was changed in Python still has its file's digest, so its values are counted too.
    content = (replace(spec, origin=Origin()), design.plan, design.locked, design.verification)
    basis = digest(name_of(spec), spec.origin.digest, repr(content), renderer_digest(house))
    result, target = rendered(design, chosen_formats(formats), house), Folder(Path(folder), Path(folder, MANIFEST))
    for notice in target.publish(basis, result.files):
        warnings.warn(str(notice), stacklevel=2)
    target.hand_over(result.starters)
    if result.fault:
        raise result.fault
    return tuple(Path(folder, name) for name in result.files | result.starters)
