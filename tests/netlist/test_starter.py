"""`init --from` and `inspect`."""

import shutil
from pathlib import Path

import pytest
import yaml
from helpers import ROOT

from filterwright.cli.inspection.netlists import inspect_netlist
from filterwright.cli.starter_review import review_spec_text
from filterwright.designer.design import design_filter
from filterwright.spec import load_spec

DIALECTS = Path(__file__).parent / "dialects"


def started(text, tmp_path):
    """The spec's text, once it is shown to build."""
    netlist, spec = tmp_path / "my board.cir", tmp_path / "specs" / "review.yaml"
    netlist.write_text(text, "utf-8")
    spec.parent.mkdir()
    spec.write_text(review_spec_text(netlist, spec), "utf-8")
    assert design_filter(load_spec(spec)).passed
    return spec.read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "ports"),
    [
        ("V1 1 0 AC 1\nR1 1 2 1k\nC1 2 0 1n\nR2 2 03 1k\nC2 03 0 1n", {"input": "1", "output": "03"}),
        (
            "V1 1 0 SIN(0 1 1k)\nR1 1 2 1k\nC1 2 0 1n\nR2 2 3 1k\nC2 3 0 1n\n.print ac vdb(2)",
            {"input": "1", "output": "2"},
        ),
        ("R1 Vin $N_0001 1k\nC1 $N_0001 0 1n\nXU1 $N_0001 no no MYSTERY", {"input": "Vin", "output": "no"}),
        ("R1 inp outp 1k\nR2 inn outn 1k\nC1 outp outn 1n", {"input": ["inp", "inn"], "output": ["outp", "outn"]}),
        (
            ".subckt rc a b\nR1 a b 1k\nC1 b 0 1n\n.ends\n.subckt two a b\nX1 a m rc\nX2 m b rc\n.ends",
            {"subcircuit": "two"},
        ),
    ],
)
def test_ports_are_guessed(text, ports, tmp_path):
    written = yaml.safe_load(started(f"* title\n{text}\n", tmp_path))
    assert written["circuit"]["netlist"] == {"file": "../my board.cir", **ports}


def test_the_measured_band_is_a_comment(tmp_path):
    written = started("* title\nR1 in out 10k\nC1 out 0 10n\n", tmp_path)
    assert "low-pass of order 1" in written
    assert "1.592 kHz" in written  # 1/(2π·RC)


@pytest.mark.parametrize(
    "path", [*sorted(DIALECTS.glob("*.cir")), ROOT / "specs/data/microphone-board.cir"], ids=lambda p: p.stem
)
def test_the_suggested_requirements_hold_as_they_stand(path, tmp_path):
    before, marker, after = started(path.read_text("utf-8"), tmp_path).partition("# requirements:")
    spec = tmp_path / "specs" / "review.yaml"
    spec.write_text(before + (marker + after).replace("\n# ", "\n").removeprefix("# "), "utf-8")
    design = design_filter(load_spec(spec))
    assert design.passed


def test_inspect_shows_what_is_read_and_what_is_not(tmp_path):
    lines, found = inspect_netlist(Path(shutil.copy(DIALECTS / "textbook.cir", tmp_path)))
    assert "from in to out" in lines[0]
    assert any("R5, D1" in line and "Left out" in line for line in lines)
    assert found["parts"][:3] == [["R", 1e4, None, ""], ["R", 1e4, None, ""], ["C", 2.2e-9, None, ""]]
