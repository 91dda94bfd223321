"""What each command does with one spec. NumPy is loaded only once there is something to design."""

from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MachineError, Problem, SpecError
from ..folders.atomic import write_atomically
from ..folders.digests import digest
from ..folders.folder import MANIFEST, Folder
from ..folders.names import claim
from ..locks.file import Lock, find_lock, lock_text
from ..output.formats import files_of, has_report, rendered
from ..output.summary import Summary, summarise
from ..report.press import Press, TwoCorePress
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


@dataclass(frozen=True)
class Build:
    """The options of `build` that each spec needs."""

    formats: tuple[str, ...]
    must_be_locked: bool
    verify: bool
    templates: Path | None
    renderer: str = ""  # the digest of the tool and the templates

    def unchanged(self, path: Path, target: Path) -> Outcome | None:
        """The last build's outcome, if nothing that went into it has changed and its files are as it left them."""
        outcome, folder = Outcome(path), Folder(target, target / MANIFEST)
        if summary := Summary.restored(folder.note):
            with outcome.catching():
                spec, lock = opened(outcome, self.must_be_locked)
                if self._is_current(folder, spec, self._basis(path, spec, lock, self.verify)):
                    claim(target, path)
                    outcome.judge(spec, summary)
                    outcome.tags.append("unchanged")
                    return self._found_in(folder, spec, outcome)
        return None

    def build(self, path: Path, target: Path, second_core: bool = False) -> Outcome:
        outcome, folder, result = Outcome(path), Folder(target, target / MANIFEST), None
        with outcome.catching(), ExitStack() as helpers:
            is_shared = second_core and has_report(self.formats)
            press = TwoCorePress(helpers, "pdf" in self.formats) if is_shared else Press()
            spec, lock = opened(outcome, self.must_be_locked)
            design = self._verified(designed(spec, lock), outcome)
            result = rendered(design, self.formats, self.templates, press)
            summary = summarise(design, with_warnings=True)
            outcome.judge(spec, summary)
            if result.fault:
                outcome.fail(result.fault)
            claim(target, path)
            basis = self._basis(path, spec, lock, design.verification is not None)
            outcome.add("warning", folder.publish(basis, result.files, asdict(summary)))
            folder.hand_over(result.starters)
            self._found_in(folder, spec, outcome)
        if result is None:
            with outcome.catching():
                outcome.add("note", folder.withdraw())
        elif folder.basis and not outcome.written:
            problem = Problem("The files here are still those of an earlier build.", "Build again.", file=str(target))
            outcome.add("warning", [problem])
        return outcome

    def _verified(self, design: "Design", outcome: Outcome) -> "Design":
        from ..output.verify import verified

        try:
            return verified(design) if self.verify else design
        except MachineError as error:
            outcome.fail(error)
            return design

    def _basis(self, path: Path, spec: Spec, lock: Lock | None, verified: bool) -> str:
        return digest(
            self.renderer, path.stem, spec.origin.digest, lock.data["checksum"] if lock else "", str(verified)
        )

    def _is_current(self, folder: Folder, spec: Spec, basis: str) -> bool:
        files = files_of(spec, self.formats)
        ours = (*files.always, *(name for name in files.sometimes if name in folder.listed))
        return folder.is_current(basis, ours) and all((folder.path / name).exists() for name in files.starters)

    def _found_in(self, folder: Folder, spec: Spec, outcome: Outcome) -> Outcome:
        files = files_of(spec, self.formats)
        outcome.written, outcome.basis = folder.path, folder.basis
        outcome.files = (*(name for name in files.always + files.sometimes if name in folder.listed), *files.starters)
        return outcome
