"""A command over many specs: selecting them, running their jobs, and reporting."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..errors import Problem
from ..folders.atomic import write_atomically, writing
from ..folders.digests import renderer_digest
from ..folders.names import folder_names
from ..spec.problems import refused
from .build import Build
from .console import collected, say, show, tell
from .github import report_to_github
from .junit import junit_xml
from .outcome import Message, Outcome
from .packet import update_packet
from .selection import select, shard_slice
from .workers import cores_to_use, outcomes


def guard_markup_file(path: Path | None, option: str) -> None:
    """In `--junit specs/*.yaml` the first spec is taken for the file to write, and must survive."""
    if path is None:
        return
    with writing(path):
        other = path.exists() and (not path.is_file() or path.read_bytes().lstrip()[:1] not in (b"<", b""))
    if other:
        raise refused(
            f"`{option}` would replace this, which is not an earlier result.", "Name another file.", str(path)
        )


@dataclass(frozen=True)
class Run:
    paths: Sequence[Path]
    processes: int | None = 1
    shard: str | None = None
    junit: Path | None = None
    strict: bool = False

    def each(self, job: Callable[[Path], Outcome]) -> int:
        specs = self._specs()[shard_slice(self.shard)]
        finishing = outcomes({spec: partial(job, spec) for spec in specs}, self.processes)
        return self._finish(self._collected(specs, finishing))

    def build(self, options: Build, out: Path, packet: bool, force: bool) -> int:
        build = replace(options, renderer=renderer_digest(options.templates))
        # Named before sharing out, so that the shards' folders can be merged.
        names = folder_names(self._specs(), out)
        specs = list(names)[shard_slice(self.shard)]

        def finishing() -> Iterator[Outcome]:
            changed = []
            for spec in specs:
                if known := None if force else build.unchanged(spec, out / names[spec]):
                    yield known
                else:
                    changed.append(spec)
            second_core = len(changed) == 1 and cores_to_use(self.processes) > 1
            jobs = {spec: partial(build.build, spec, out / names[spec], second_core) for spec in changed}
            yield from outcomes(jobs, self.processes)

        results = self._collected(specs, finishing())
        packed = update_packet({names[one.path]: one for one in results}, out, build, packet, force)
        if packet:
            show([packed])
        else:
            tell(packed.messages)
        return self._finish([*results, packed] if packed.code else results)

    def _specs(self) -> list[Path]:
        guard_markup_file(self.junit, "--junit")
        selection = select(self.paths)
        for file in selection.passed_over:
            say(f"skipped {file} (not a spec)")
        if not selection.specs:
            remedy = "Specs end in .yaml or .yml; `filterwright init` writes one."
            raise refused("There is no spec in this folder.", remedy, str(selection.empty[0]))
        for folder in selection.empty:
            tell([Message("warning", Problem("There is no spec in this folder.", "Check its name.", file=str(folder)))])
        return selection.specs

    def _collected(self, specs: list[Path], finishing: Iterator[Outcome]) -> list[Outcome]:
        return collected(specs, map(Outcome.strictly, finishing) if self.strict else finishing)

    def _finish(self, results: list[Outcome]) -> int:
        if self.junit:
            write_atomically(self.junit, junit_xml(results))
        report_to_github(results)
        return max((result.code for result in results), default=0)
