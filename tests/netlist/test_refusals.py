"""A netlist is read rightly or refused clearly, whatever is in it."""

import random
import re
from pathlib import Path

import pytest
import yaml
from helpers import ROOT

from filterwright.cli.inspection.netlists import inspect_netlist
from filterwright.errors import SpecError

HERE = Path(__file__).parent
START = "* title\nR1 in out 1k\nC1 out 0 1n\n"
CASES = yaml.safe_load((HERE / "refusals.yaml").read_text("utf-8"))


def refusal(review, *arguments, **keywords):
    with pytest.raises(SpecError) as caught:
        review(*arguments, **keywords)
    assert caught.value.exit_code == 2
    return caught.value.problems[0]


@pytest.mark.parametrize("name", CASES)
def test_a_refusal_has_its_line_and_its_remedy(name, review):
    case = CASES[name]
    problem = refusal(review, START + case.get("adds", ""), case.get("ports"), case.get("files"))
    assert re.search(case["says"], f"{problem.message} {problem.remedy}"), problem
    file, _, line = str(case["at"]).rpartition(":")
    assert (Path(problem.file).name, problem.line) == (file or "board.cir", int(line))


def _nest(depth, copies):
    lines = [f".subckt s{level} a\n" + f"X# a s{level + 1}\n" * copies + ".ends" for level in range(depth)]
    numbered = iter(range(10**6))
    return re.sub("#", lambda _: str(next(numbered)), "\n".join(lines)) + f"\n.subckt s{depth} a\n.ends\nX1 out s0"


TOO_MUCH = {
    "5,000 elements": _nest(12, 10),
    "Subcircuits are nested past the limit of 32": _nest(40, 1),
    "100,000 lines": "\n" * 100_001,
    "4096 KiB": "*" * (4 * 1024 * 1024),
    "200 includes": ".include absent.lib\n" * 201,
    "200,000 words": "V1 a 0 PWL(" + "1 " * 200_001 + ")",
    "expression is nested past the limit of 100": "R2 out 0 {" + "(" * 500 + "1" + ")" * 500 + "}",
    "steps of arithmetic": "".join(f".func f{n}(x) {{f{n + 1}(x)+f{n + 1}(x)}}\n" for n in range(25))
    + ".func f25(x) {x}\nR2 out 0 {f0(1)}",
    "past the limit of 1,000": "".join(f"C{n} out 0 1p\n" for n in range(2, 1002)),
}


@pytest.mark.parametrize("says", TOO_MUCH)
def test_limits(says, review):
    assert says in refusal(review, START + TOO_MUCH[says]).message


def test_includes_nest_only_so_far(review):
    files = {f"{level}.inc": f".include {level + 1}.inc\n" for level in range(20)}
    assert "nested past the limit of 16" in refusal(review, START + ".include 0.inc", files=files).message


def test_every_diode_is_named_at_once(review):
    with pytest.raises(SpecError) as caught:
        review(START + "D1 out 0 D\nD2 0 out D\n")
    assert [problem.line for problem in caught.value.problems] == [4, 5]


def test_a_tolerance_for_no_part_is_refused(review):
    problem = refusal(review, START, parts={"tolerances": {"C11": "1%"}})
    assert "no part C11" in problem.message
    assert "'C1'" in problem.remedy


DEBRIS = [
    *"{}()=+*;$.,'\"\\/-0§µ\n\t",
    " ",
    "1e400",
    ".ends",
    ".end",
    ".subckt ",
    ".lib ",
    ".include ",
    " 0 ",
    "V(",
    "poly",
]


def damaged(text, chance):
    """With a few characters, words or lines lost, swapped or added."""
    pieces = re.findall(chance.choice([r"(?s).", r"\s+|\S+", r".*\n"]), text)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(pieces))
        pieces[place] = chance.choice(["", chance.choice(pieces), chance.choice(DEBRIS), pieces[place] * 2])
    return "".join(pieces)


SOUND = sorted([*(HERE / "dialects").glob("*.cir"), *(ROOT / "specs" / "data").glob("*.cir")])


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_a_damaged_netlist_is_read_or_refused(path, tmp_path):
    chance, copy, read = random.Random(path.name), tmp_path / "damaged.cir", 0
    for _ in range(40):
        copy.write_text(damaged(path.read_text("utf-8"), chance), "utf-8")
        try:
            _, found = inspect_netlist(copy)
        except SpecError as error:
            assert all(
                problem.message and problem.remedy and (problem.line or problem.key) for problem in error.problems
            )
        else:
            read += 1
            assert all(0 < value < float("inf") for _, value, _, _ in found["parts"])
    assert read, "damage to a comment does no harm"
