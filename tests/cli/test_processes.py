"""What shows only in a real process: imports, workers, terminals and signals."""

import os
import pty
import re
import signal
import subprocess
import threading
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pytest
from cli.terminal import BROKEN, COMMAND, FAILING, GOOD, contents, in_subprocess, names, save
from made_up_opamp import MODEL

from filterwright.cli import jobs, main
from filterwright.cli.workers import outcomes


@contextmanager
def started(line, **streams):
    """The command in a process group of its own, as under a shell. It is killed if it outlives the test's patience."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    # A test run in the background would otherwise pass on its own deafness to Ctrl-C.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([*COMMAND, *line.split()], encoding="utf-8", start_new_session=True, **streams) as process:
        signal.signal(signal.SIGINT, usual)
        patience = threading.Timer(120, process.kill)
        patience.start()
        try:
            yield process
        finally:
            patience.cancel()
            process.kill()


@pytest.mark.parametrize("line", ["--help", "validate a.yaml", "build a.yaml --format bom"])
def test_help_validation_and_skipping_load_nothing_heavy(run, line):
    save("a.yaml")
    run("lock a.yaml"), run("build a.yaml --format bom")
    code, _, err = in_subprocess(line, ["-X", "importtime"])
    imported = {row.rpartition("|")[2].strip() for row in err.splitlines()}
    assert code == 0 and "click" in imported and not imported & {"numpy", "rich", "jinja2", "filterwright.spec.readers"}


@pytest.mark.parametrize(("own", "expected"), [({}, "1"), ({"OMP_NUM_THREADS": "4"}, None)])
def test_blas_gets_one_thread_unless_the_user_chose(monkeypatch, own, expected):
    monkeypatch.setattr(os, "environ", dict(own))
    monkeypatch.setattr("sys.argv", ["filterwright", "--version"])
    with pytest.raises(SystemExit):
        main()
    assert os.environ.get("OPENBLAS_NUM_THREADS") == expected


def test_workers_give_the_same_files_and_words_as_one_process(run):
    save("s/a.yaml"), save("s/b.yaml", BROKEN), save("s/c.yaml", FAILING)
    alone = run("build s --format json,bom --jobs 1")
    Path("build").rename("alone")
    assert run("build s --format json,bom --jobs 2") == alone
    assert contents("build") == contents("alone")


def test_a_worker_that_dies_takes_only_its_own_spec(run):
    work = {save(f"{name}.yaml"): partial(jobs.validate, Path(f"{name}.yaml")) for name in "abc"}
    work[Path("a.yaml")] = partial(os._exit, 9)
    results = {outcome.path.stem: outcome for outcome in outcomes(work, 2)}
    assert {name: outcome.code for name, outcome in results.items()} == {"a": 3, "b": 0, "c": 0}
    assert "ended with code 9" in results["a"].messages[0].problem.message


def test_ctrl_c_ends_the_workers_quietly(run):
    for number in range(200):
        save(f"s/{number}.yaml")
    with started("build s --format json --jobs 2") as process:
        assert process.stdout.readline().startswith("pass")
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate()  # returns only once the workers have closed the pipes too
    assert process.returncode == 130 and not err.strip()
    assert len(names("build")) < 200 and not list(Path("build").rglob("*.tmp"))


def test_a_terminal_gets_a_progress_bar_and_a_table(run):
    save("a.yaml"), save("[b].yaml", FAILING)
    ours, theirs = pty.openpty()
    shown = b""
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100", "PYTHONUTF8": "1"}
    with started("build . --format bom --jobs 1", stdout=theirs, env=environment) as process:
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
        assert process.wait() == 1
    os.close(ours)
    text = re.sub(r"\x1b\[[\d;?]*\w", "", shown.decode())
    assert "0/2" in text and re.search(r"FAIL +\[b\]\.yaml +build/\[b\] +yield 0%", text)


def test_a_closed_or_narrow_pipe_changes_nothing(run):
    save("Ω.yaml", FAILING)
    code, out, err = in_subprocess("validate .", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (code, out, err) == (0, "ok      \\u03a9.yaml\n", "")
    save("b.yaml", BROKEN)
    with started("validate .") as process:
        process.stdout.close()
        assert process.wait() == 2 and "Broken" not in process.stderr.read()


def test_watch_rebuilds_on_save_and_survives_a_refusal(run):
    save("a.yaml", "extends: house/base.yaml")

    def next_build():
        return "".join(iter(lambda: process.stdout.readline() or watching, watching))

    watching = "Watching for changes; Ctrl-C stops.\n"
    with started("build a.yaml --format bom --watch") as process:
        assert "refused a.yaml" in next_build()
        save("house/base.yaml", GOOD)
        assert "pass    a.yaml" in next_build()
        save("house/base.yaml", FAILING)
        assert "FAIL    a.yaml" in next_build()
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130


def test_watch_outlasts_a_spec_that_needs_a_missing_ngspice(run, monkeypatch, tmp_path):
    def interrupt(seconds):
        raise KeyboardInterrupt

    save("x1.lib", MODEL), save("a.yaml", GOOD + "circuit: {opamp: {spice: x1.lib}, supply: 9.9 V}"), save("b.yaml")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("filterwright.cli.watch.time.sleep", interrupt)
    code, out, err = run("build a.yaml b.yaml --format bom --jobs 1 --watch")
    assert code == 130 and "ngspice is not on the PATH" in err and "pass    b.yaml" in out and "Watching" in out
