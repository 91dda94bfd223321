"""Small specs, and ways to run the command as a user does."""

import os
import shlex
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pytest

from filterwright.cli import main
from filterwright.designer.design import design_filter

COMMAND = [sys.executable, "-m", "filterwright"]
# Pinned, to be quick. The pole is at 1/(2π · 10 kΩ · 10 nF) = 1591.5 Hz, so 16 kHz is 20.09 dB down.
GOOD = """\
response: {band: lowpass, family: butterworth, order: 1, cutoff: 1591.5 Hz}
parts: {fixed: {R101: 10k, C101: 10n}}
analysis: {runs: 20}
requirements:
  stopband: {from: 16 kHz, attenuation: 15 dB}
report: {sections: [contents, bom]}
"""
FAILING = GOOD.replace("15 dB", "30 dB")
BROKEN = GOOD.replace("butterworth", "buterworth")


_DESIGNS = []


class Result(NamedTuple):
    code: int
    out: str
    err: str


def save(name, text=GOOD):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir() if path.name != ".filterwright.json")


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def design_once(monkeypatch, *designs):
    """A spec always gives the same design, so a command takes it from an earlier one, or from one of `designs`."""
    _DESIGNS.extend(designs)

    def remembered(spec, plan=None):
        if plan or spec.circuit.netlist or spec.outputs:
            return design_filter(spec, plan)
        known = next((design for design in _DESIGNS if design.spec == spec), None)
        if known is None:
            _DESIGNS.append(known := design_filter(spec))
        return replace(known, spec=spec)  # an equal spec may come from another file

    monkeypatch.setattr("filterwright.locks.plan.design_filter", remembered)


def in_process(line, capsys):
    with (
        pytest.raises(SystemExit) as ended,
        patch.object(sys, "argv", ["filterwright", *shlex.split(line, comments=True)]),
        patch.dict(os.environ),
        patch("gc.collect"),  # between two specs; here it would go through every design that the tests keep
    ):
        main()
    result = Result(ended.value.code, *capsys.readouterr())
    assert "Traceback" not in result.out
    return result


def in_subprocess(line, python_options=(), **options):
    command = [COMMAND[0], *python_options, *COMMAND[1:], *shlex.split(line)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, **options)
    return Result(done.returncode, done.stdout, done.stderr)


def commit():
    """Commits the working directory, in a repository of its own."""
    settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Save"]):
        subprocess.run(["git", *settings, *arguments], check=True, capture_output=True)
