"""Arguments, progress, messages and exit codes."""

import io
import os
import sys

_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_INTERRUPTED = 130


def main() -> None:
    """Runs the command in `sys.argv`, and exits with its code."""
    # The matrices are tiny, so threads only cost time. This has to come before NumPy is loaded.
    if not any(name in os.environ for name in _THREAD_COUNTS):
        os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from .commands import app

        app(prog_name="filterwright")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
