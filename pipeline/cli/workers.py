"""Runs jobs in other processes.

The standard pools cannot tell which job killed a worker, nor stop one at Ctrl-C in a way that lets it tidy up.
"""

import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MachineError, Problem
from . import collect_seldom
from .outcome import Outcome

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Job = Callable[[], Outcome]


def cores_to_use(processes: int | None) -> int:
    """As many as are asked for, or else all that there are."""
    return processes or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def outcomes(jobs: Mapping[Path, Job], processes: int | None) -> Iterator[Outcome]:
    """In the order in which they finish. By default there is a process for each core."""
    count = min(cores_to_use(processes), len(jobs))
    return _in_parallel(jobs, count) if count > 1 else _in_turn(jobs)


def _in_turn(jobs: Mapping[Path, Job]) -> Iterator[Outcome]:
    for index, job in enumerate(jobs.values()):
        if index:
            gc.collect()  # collections are seldom, and a report leaves tens of megabytes in cycles
        yield job()


def _in_parallel(jobs: Mapping[Path, Job], count: int) -> Iterator[Outcome]:
    from multiprocessing.connection import wait

    waiting = deque(jobs.items())
    workers: list[_Worker] = []
    try:
        while waiting or any(worker.path for worker in workers):
            if waiting and len(workers) < count:
                workers.append(_Worker())
            for worker in workers:
                if waiting and not worker.path:
                    worker.give(*waiting.popleft())
            more_to_start = waiting and len(workers) < count
            ready = wait([worker.pipe for worker in workers if worker.path], timeout=0 if more_to_start else None)
            yield from [worker.take() for worker in workers if worker.pipe in ready]
            workers = [worker for worker in workers if not worker.pipe.closed]
    finally:
        for worker in workers:
            worker.stop()
        for worker in workers:
            worker.process.join()


class _Worker:
    def __init__(self) -> None:
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        self.path: Path | None = None  # the spec in hand
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        # The worker inherits this, so that Ctrl-C prints no traceback even while it starts.
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self.process.start()
        finally:
            signal.signal(signal.SIGINT, usual)
        far_end.close()

    def give(self, path: Path, job: Job) -> None:
        self.path = path
        with suppress(OSError):  # `take` reports a worker that has died
            self.pipe.send(job)

    def take(self) -> Outcome:
        assert self.path
        lost, self.path = Outcome(self.path), None
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self.stop()
            self.process.join()
            message = f"The process that worked on this spec ended with code {self.process.exitcode}."
            lost.fail(MachineError([Problem(message, "It may have run out of memory: try `--jobs 1`.")]))
            return lost

    def stop(self) -> None:
        self.pipe.close()
        self.process.terminate()


def _serve(pipe: "Connection") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    try:
        while True:
            job = pipe.recv()
            # Leaving by an exception removes temporary files. Afterwards there are none, and a destructor that met
            # the exception would print it.
            signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
            outcome = job()
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            pipe.send(outcome)
            del job, outcome
            gc.collect()
    except (EOFError, OSError):
        pass  # the command has ended
    finally:
        os._exit(0)  # unloading the libraries would only keep the command waiting
