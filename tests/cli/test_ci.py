import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from cli.terminal import BROKEN, FAILING, commit, save
from helpers import ROOT

from filterwright.report.pdf import how_to_get_pango

ACTION_RECIPE, GITHUB, GITLAB, PRE_COMMIT = map(
    yaml.safe_load, re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/ci.md").read_text("utf-8"), re.DOTALL)
)


def test_junit_has_a_case_for_each_requirement(run):
    save("a.yaml"), save("b.yaml", FAILING), save("c\x1b.yaml", BROKEN)
    for _ in range(2):
        assert run("check . --jobs 1 --junit results/junit.xml").code == 2
    root = ElementTree.parse("results/junit.xml").getroot()
    assert [root.get(count) for count in ("tests", "failures", "errors")] == ["5", "1", "1"]
    failure = root.find("testsuite[@name='b.yaml']/testcase[@name='stopband']/failure")
    assert failure.get("message") == "20.09 dB; it must be ≥ 30 dB" and "b.yaml:5" in failure.text
    assert "Did you mean" in root.find(".//error").get("message")


def test_github_gets_annotations_and_a_summary(run, monkeypatch, tmp_path):
    save("sub/a,b.yaml", FAILING + "  # \n"), save("sub/c.yaml", FAILING.replace("  stop", "  yield: 90%\n  stop"))
    assert "::error" not in run("check sub/a,b.yaml").out
    summary = save("summary.md", "earlier\n").absolute()
    for name, value in {"ACTIONS": "true", "STEP_SUMMARY": summary, "WORKSPACE": tmp_path}.items():
        monkeypatch.setenv(f"GITHUB_{name}", str(value))
    monkeypatch.chdir("sub")
    out = run("check . --jobs 1").out
    assert "\n::error file=sub/a%2Cb.yaml,line=5,title=requirements.stopband::Stopband attenuation" in out
    assert "title=requirements.yield::Yield: 0%25; it must be at least 90%25." in out
    assert re.match(r"earlier\n### Filterwright\n\n2 specs: 2 failed.*\| c.yaml \| FAIL \|", summary.read_text(), re.S)


@pytest.fixture
def shell(run, tmp_path):
    """Runs a script as a CI job does, in a repository with one locked spec."""
    save("specs/filter.yaml")
    run("lock specs")
    commit()
    subprocess.run(["git", "update-ref", "refs/remotes/origin/main", "HEAD"], check=True)
    program = save("temp/filterwright/bin/filterwright", f'#!/bin/sh\nexec "{sys.executable}" -m filterwright "$@"\n')
    program.chmod(0o755)
    job = {
        "PATH": f"{program.parent.absolute()}{os.pathsep}{os.environ['PATH']}",
        "RUNNER_TEMP": str(tmp_path / "temp"),
        "GITHUB_BASE_REF": "main",
        "GITHUB_STEP_SUMMARY": "summary.md",
    }
    return lambda script, **more: subprocess.run(["bash", "-ec", script], env=os.environ | job | more).returncode


def test_the_action_and_its_recipe(shell):
    action = yaml.safe_load((ROOT / "action.yml").read_bytes())
    _, ours, upload = ACTION_RECIPE["jobs"]["filters"]["steps"]
    assert ours["with"].keys() <= action["inputs"].keys()
    inputs = {name: one["default"] for name, one in action["inputs"].items()} | ours["with"]
    step = action["runs"]["steps"][-1]
    variables = {name: inputs[re.fullmatch(r"\${{ inputs\.(\w+) }}", value)[1]] for name, value in step["env"].items()}
    assert shell(step["run"], **variables) == 0
    assert Path(upload["with"]["path"], "packet.pdf").exists()
    save("with space/b.yaml", FAILING)
    assert shell(step["run"], SPECS="specs\nwith space\n", COMMAND="check", OPTIONS="--jobs 1") == 1


def test_the_github_recipe(shell):
    scripts = [step["run"] for step in GITHUB["jobs"]["check"]["steps"] if step.get("run", "").startswith("filterw")]
    assert [shell(script.replace("${{ matrix.shard }}", "1")) for script in scripts] == [0, 0]
    assert "No change" in Path("summary.md").read_text("utf-8")


def test_the_gitlab_recipe(run):
    save("specs/filter.yaml"), run("lock specs")
    job = GITLAB["filters"]
    (line,) = job["script"]
    assert line.startswith("filterwright ") and run(line.removeprefix("filterwright ")).code == 0
    assert Path(job["artifacts"]["paths"][0], "filter/report.pdf").exists()
    assert ElementTree.parse(job["artifacts"]["reports"]["junit"]).getroot().get("tests") == "2"


def test_the_pre_commit_hooks(run):
    hooks = {hook["id"]: hook for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_bytes())}
    save(".pre-commit-config.yaml", yaml.safe_dump(PRE_COMMIT)), save("specs/filter.yaml")
    run("lock specs")
    chosen = [hooks[hook["id"]] | hook for hook in PRE_COMMIT["repos"][0]["hooks"]]
    lines = [f"{hook['entry'].removeprefix('filterwright ')} {shlex.join(hook['args'])}" for hook in chosen]
    assert all(re.search(hook["files"], "specs/filter.yaml") for hook in chosen)
    assert [run(line).code for line in lines] == [0, 0]
    save("specs/filter.yaml", BROKEN)
    assert [run(line).code for line in lines] == [2, 2]


def test_the_github_recipe_when_the_pull_request_adds_the_spec(shell, run):
    subprocess.run(["git", "mv", "specs/filter.yaml", "specs/other.yaml"], check=True)
    commit()
    subprocess.run(["git", "update-ref", "refs/remotes/origin/main", "HEAD"], check=True)
    save("specs/filter.yaml")
    (script,) = (step["run"] for step in GITHUB["jobs"]["check"]["steps"] if " diff " in step.get("run", ""))
    assert shell(script) == 0
    summary = Path("summary.md").read_text("utf-8")
    assert "The design is new, and it passes." in summary and "| R101 | – | 10 kΩ" in summary
    assert run("diff --rev HEAD specs/filter.yaml --html new.html").code == 0
    assert "<svg" in Path("new.html").read_text("utf-8")


def test_a_repository_of_another_user_is_not_called_missing(run, monkeypatch):
    save("a.yaml"), commit()
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    code, _, err = run("diff --rev HEAD a.yaml")
    assert code == 2 and "another user owns it" in err and "--add safe.directory" in err


def test_pre_commit_is_given_a_revision_that_cannot_move():
    """It warns of any `rev` that has no dot and is not hexadecimal."""
    assert re.search(r"\.|^[0-9a-f]+$", PRE_COMMIT["repos"][0]["rev"])


@pytest.mark.parametrize(
    ("platform", "advice"), [("win32", "MSYS2"), ("darwin", "DYLD_FALLBACK_LIBRARY_PATH"), ("linux", "apt-get")]
)
def test_advice_on_pango_is_for_the_system_at_hand(platform, advice):
    assert [
        each for each in ("MSYS2", "DYLD_FALLBACK_LIBRARY_PATH", "apt-get") if each in how_to_get_pango(platform)
    ] == [advice]
