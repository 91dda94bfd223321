"""The manual's specs load, its commands run, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from cli.terminal import commit, design_once, in_process, save
from helpers import ROOT, example

import filterwright

README, MANUAL = ROOT / "README.md", sorted((ROOT / "docs").glob("*.md"))
# These have tests of their own, which set up the files and repositories that their examples assume.
TESTED_ELSEWHERE = ("ci.md", "spec.md")
SPEC = "response: {band: lowpass, family: butterworth, order: 2, cutoff: %s}\n"


def blocks(page):
    return re.findall(r"(?ms)^```(yaml|sh)\n(.*?)^```", page.read_text("utf-8"))


def shell(script):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(["sh", "-ec", script], env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Does what a page shows, in an empty folder. Its commands run in this process, so that they share designs."""
    monkeypatch.chdir(tmp_path)

    def follow(page, *known_designs):
        design_once(monkeypatch, *known_designs)
        for language, text in blocks(page):
            if language == "sh":
                for step in filter(str.strip, re.split(r"(?m)^(filterwright .*)", text)):
                    if step.startswith("filterwright "):
                        result = in_process(step.removeprefix("filterwright "), capsys)
                        assert result.code == 0, result
                    else:
                        shell(step)
            elif named := re.match(r"# (\S+\.yaml)\n", text):
                save(named[1], text)
            elif "response" in yaml.safe_load(text):
                assert filterwright.design(yaml.safe_load(text)).passed

    return follow


def make_the_files_that_reference_pages_assume():
    for name, cutoff in (("old", "1k"), ("new", "2k"), ("filter", "3k")):
        save(f"{name}.yaml", SPEC % cutoff)
    filterwright.write(filterwright.design("old.yaml"), "released", ["json"])
    shell("git init -q -b main")
    commit()


def test_the_command_is_installed():
    assert shell("filterwright --version") == f"filterwright {filterwright.__version__}\n"


@pytest.mark.parametrize(
    "page", [p for p in MANUAL if blocks(p) and p.name not in TESTED_ELSEWHERE], ids=lambda p: p.name
)
def test_examples_work_in_the_order_shown(page, follow):
    if any("filter.yaml" in text for _, text in blocks(page)):
        make_the_files_that_reference_pages_assume()
    follow(page)


@pytest.mark.xdist_group("anti-alias")
def test_the_readmes_example_builds(follow):
    follow(README, example("anti-alias"))
    assert Path("build/anti-alias/report.pdf").exists()


def test_the_readmes_spec_is_the_sample_reports_design():
    sample = yaml.safe_load((ROOT / "specs" / "anti-alias.yaml").read_text("utf-8"))
    assert yaml.safe_load(blocks(README)[0][1]) | {"version": 1} == sample


@pytest.mark.parametrize("page", [README, *MANUAL], ids=lambda p: p.name)
def test_links(page):
    for target, heading in re.findall(r'(?:\]\(|href="|src=")(?!https?:)([^#)"]*)#?([^)"]*)', page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists()
        if heading:
            titles = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
