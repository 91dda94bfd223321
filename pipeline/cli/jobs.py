"""What `validate`, `check` and `lock` do with one spec. NumPy is loaded only once there is something to design."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SpecError
from ..folders.atomic import write_atomically
from ..locks.file import Lock, find_lock, lock_text
from ..output.summary import summarise
from ..spec import Spec, load_spec
from ..spec.files import YAML_SUFFIXES, lock_path
from ..spec.problems import refused
from .outcome import Outcome

if TYPE_CHECKING:
    from ..designer.design import Design


def opened(outcome: Outcome, must_be_locked: bool = False) -> tuple[Spec, Lock | None]:
    """The spec, and its lock if that is fresh."""
    spec = load_spec(outcome.path)
    outcome.add("warning", spec.origin.notices)
    lock = find_lock(spec)
    if lock and lock.fresh:
        outcome.tags.append("locked")
        return spec, lock
    if must_be_locked and not spec.circuit.netlist:
        message = f"`--locked` needs {lock_path(outcome.path).name}, and there is none."
        missing = refused(message, "Run `filterwright lock` on the spec, and commit the lock.", str(outcome.path), 1)
        raise SpecError([lock.staleness]) if lock else missing
    if lock:
        outcome.add("warning", [lock.staleness])
        outcome.tags.append("stale lock not used")
    return spec, None


def designed(spec: Spec, lock: Lock | None) -> "Design":
    from ..locks.plan import design_with

    return design_with(spec, lock)


def validate(path: Path) -> Outcome:
    outcome = Outcome(path)
    with outcome.catching():
        opened(outcome)
    return outcome


def check(path: Path, must_be_locked: bool) -> Outcome:
    outcome = Outcome(path)
    with outcome.catching():
        spec, lock = opened(outcome, must_be_locked)
        outcome.judge(spec, summarise(designed(spec, lock), with_warnings=False))
    return outcome


def lock(path: Path, force: bool) -> Outcome:
    from ..locks.plan import plan_data

    outcome = Outcome(path)
    with outcome.catching():
        spec = load_spec(path)
        outcome.add("warning", spec.origin.notices)
        _refuse_shared_lock(path)
        found = None if force else find_lock(spec)
        design = designed(spec, found)
        outcome.judge(spec, summarise(design, with_warnings=False))
        if not design.plan:
            outcome.tags.append("a netlist needs no lock")
            return outcome
        if not design.locked:
            plan = replace(design.plan, part_numbers=design.board.part_numbers)
            write_atomically(lock_path(path), lock_text(spec, plan_data(plan, spec)).encode())
        outcome.written = lock_path(path)
        outcome.tags.append("kept" if design.locked else "written")
    return outcome


def _refuse_shared_lock(path: Path) -> None:
    for other in map(path.with_suffix, YAML_SUFFIXES):
        if other.exists() and not other.samefile(path):
            message = f"This spec and {other.name} would share {lock_path(path).name}."
            raise refused(message, "Rename one of them.", str(path), 1)
