import json
import re
from pathlib import Path

import pytest
from cli.terminal import BROKEN, FAILING, GOOD, names, save
from helpers import ROOT
from jsonschema import Draft202012Validator

from filterwright import __version__
from filterwright.cli.commands import app
from filterwright.spec import opamp_library
from filterwright.spec.opamps import may_recommend
from filterwright.spec.schema import spec_schema


def test_check_judges_without_writing_or_advising(run, monkeypatch):
    monkeypatch.setattr("filterwright.designer.design.advise", None)
    save("a.yaml"), save("b.yaml", FAILING)
    assert run("check a.yaml").code == 0
    code, out, _ = run("check . --jobs 1")
    assert code == 1 and "b.yaml:5: requirements.stopband: " in out
    assert names(".") == ["a.yaml", "b.yaml"]


def test_validate_only_reads(run):
    save("a.yaml", FAILING), save("b.yaml", BROKEN)
    assert run("validate a.yaml") == (0, "ok      a.yaml\n", "")
    code, _, err = run("validate .")
    assert code == 2 and "b.yaml:1: response.family: " in err


def test_the_starter_builds_and_is_never_overwritten(run):
    assert run("init specs/mine").code == 0
    spec = Path("specs/mine.yaml")
    schema = re.match(r"# yaml-language-server: \$schema=(.*)", spec.read_text("utf-8"))[1]
    assert json.loads((spec.parent / schema).read_bytes()) == spec_schema()
    code, out, _ = run("build specs --format bom")
    assert code == 0 and "warning" not in out
    spec.write_text("mine")
    code, _, err = run("init specs/mine.yaml")
    assert code == 2 and "never overwrites" in err and spec.read_text() == "mine"
    assert run("init").code == run("init specs").code == 0
    assert Path("filter.yaml").exists() and Path("specs/filter.yaml").exists()


def test_list_shows_what_a_spec_can_name(run):
    code, out, _ = run("list")
    named = {line.split()[0] for line in out.splitlines() if line}
    assert code == 0 and named >= {"bessel", "elliptic", "custom", "riaa", "mfb3", "twin-t", "ladder", *opamp_library()}
    assert re.search(r"^sallen-key3 +1,2,3 +1,2,3 +- +- +1 +[1-5,]+ +-$", out, re.MULTILINE)
    assert "bessel" not in run("list opamps").out


@pytest.mark.parametrize(("name", "key"), [("", "circuit"), ("design", "metrics"), ("lock", "fingerprint")])
def test_schemas(run, name, key):
    schema = json.loads(run(f"schema {name}").out)
    Draft202012Validator.check_schema(schema)
    assert key in schema["properties"]


def test_version(run):
    assert run("--version") == (0, f"filterwright {__version__}\n", "")


def test_the_manual_has_every_command_and_flag():
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    for name, command in app.commands.items():
        assert f"`filterwright {name}" in manual
        assert all(f"`{flag}" in manual for one in command.params for flag in one.opts if flag.startswith("--"))


def test_a_locks_life(run):
    free = GOOD.replace("R101: 10k, ", "")
    save("a.yaml", free)
    code, _, err = run("check a.yaml --locked")
    assert code == 2 and "`--locked` needs a.lock" in err
    assert "written" in run("lock a.yaml").out
    lock = Path("a.lock")
    lock.write_bytes(noted := lock.read_bytes().replace(b"\n", b"\r\n") + b"# ordered in May\n")
    assert "kept" in run("lock a.yaml").out and lock.read_bytes() == noted
    assert run("build a.yaml --locked --format json").code == 0
    assert json.loads(Path("build/a/design.json").read_bytes())["locked"]

    save("a.yaml", free.replace("1591.5", "1500"))
    code, _, err = run("build a.yaml --locked --format json")
    assert code == 2 and re.search(r"a\.lock:\d+: The lock is stale", err) and names("build/a") == []
    code, out, _ = run("build a.yaml --format json")
    assert code == 0 and "The lock is stale" in out and lock.read_bytes() == noted
    assert not json.loads(Path("build/a/design.json").read_bytes())["locked"]
    assert "written" in run("lock a.yaml").out and run("check a.yaml --locked").code == 0

    lock.write_text("{")
    assert [run(f"{command} a.yaml").code for command in ("validate", "check", "build", "lock")] == [2] * 4
    assert run("lock a.yaml --force").code == run("check a.yaml --locked").code == 0


def test_two_specs_never_share_a_lock(run):
    save("a.yaml"), save("a.yml", FAILING)
    code, _, err = run("lock a.yml")
    assert code == 2 and "would share a.lock" in err and not Path("a.lock").exists()


def test_init_from_a_netlist_writes_a_spec_that_loads(run):
    save("board/rc.cir", "* one pole\nV1 in 0 AC 1\nR1 in out 10k\nC1 out 0 10n\n")
    assert run("init --from board/rc.cir specs/review.yaml").code == 0
    assert "../board/rc.cir" in Path("specs/review.yaml").read_text("utf-8")
    assert run("validate specs").code == 0
    refusal = run("init --from absent.cir other.yaml")
    assert refusal.code == 2 and "absent.cir" in refusal.err and not Path("other.yaml").exists()


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("inspect a.yaml", "`filterwright validate` reads a spec"),
        ("init --from a.yaml b.yaml", "`--from` takes a SPICE netlist"),
        ("diff . a.yaml", "the design.json of a build"),
    ],
)
def test_the_wrong_kind_of_file(run, line, said):
    save("a.yaml")
    code, _, err = run(line)
    assert code == 2 and said in err and names(".") == ["a.yaml"]


def test_init_on_a_netlist_points_to_from(run):
    assert "filterwright init --from board.cir" in run("init board.cir").out


def test_list_marks_the_opamps_that_auto_may_take(run):
    marks = {line.split()[0]: line.split()[-1] for line in run("list opamps").out.splitlines() if line}
    assert all(may_recommend(part) for name, part in opamp_library().items() if marks[name] == "yes")
    # The NE5534 needs a gain of 3, and the OPA1656's output resistance is not known.
    assert [marks[name] for name in ("circuit.opamp", "TL072", "NE5534", "OPA1656")] == ["auto", "yes", "-", "-"]
