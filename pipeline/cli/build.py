"""What `build` does with one spec: skips it if nothing has changed, or else designs it and writes its folder."""

from contextlib import ExitStack
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MachineError, Problem
from ..folders.digests import digest
from ..folders.folder import MANIFEST, Folder
from ..folders.names import claim
from ..locks.file import Lock
from ..output.formats import files_of, has_report, rendered
from ..output.summary import Summary, summarise
from ..report.press import Press, TwoCorePress
from ..spec import Spec
from .jobs import designed, opened
from .outcome import Outcome

if TYPE_CHECKING:
    from ..designer.design import Design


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
