"""`build --watch`. Dates only say when to look again; what is rebuilt still goes by content."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from ..errors import FilterwrightError, SpecError
from ..folders.digests import files_under
from ..report.press import load_libraries
from ..spec import load_spec
from ..spec.files import lock_path
from .console import say
from .selection import is_folder, select, yaml_files

_POLL_S = 0.05
_SLOW_POLL = 10  # times as long as a look takes, so that a large folder does not keep a core busy


def keep_building(paths: Sequence[Path], templates: Path | None, build: Callable[[], object]) -> NoReturn:
    """Ends only by Ctrl-C."""
    while True:
        inputs = _Inputs(paths, templates)
        # Taken before the build, so that a save during it is not missed.
        before = inputs.state()
        build()
        load_libraries()  # a build may have had nothing to do, and the next save should not wait for them
        say("Watching for changes; Ctrl-C stops.")
        now = _next_state(inputs, before)
        while now != before:  # an editor may save in several steps
            time.sleep(_POLL_S)
            before, now = now, inputs.state()


def _next_state(inputs: "_Inputs", before: object) -> object:
    while True:
        start = time.monotonic()
        if (now := inputs.state()) != before:
            return now
        time.sleep(max(_POLL_S, _SLOW_POLL * (time.monotonic() - start)))


class _Inputs:
    def __init__(self, paths: Sequence[Path], templates: Path | None) -> None:
        self._folders, self._templates = list(filter(is_folder, paths)), templates
        self._files, self._refused = list(paths), []
        with suppress(SpecError):
            for spec in select(paths).specs:
                self._files += [spec, lock_path(spec)]
                try:
                    self._files += load_spec(spec).origin.inputs
                except FilterwrightError:  # a maker's model needs ngspice, so it may be the machine's fault too
                    self._refused.append(spec)
        self._files = [file for file in self._files if file not in self._folders]

    def state(self) -> object:
        files = [*self._files, *(files_under(self._templates) if self._templates else ())]
        with suppress(SpecError):
            files += [file for folder in self._folders for file in yaml_files(folder) if not file.name.startswith(".")]
        return {file: _stamp(file) for file in files}, [_complaint(spec) for spec in self._refused]


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _complaint(spec: Path) -> str:
    """The files that a refused spec names are not known, so it is read again."""
    try:
        load_spec(spec)
    except FilterwrightError as error:
        return str(error)
    return ""
