"""Encodings, YAML, limits, `extends`, origins and mappings."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from filterwright.errors import Problem, SpecError
from filterwright.spec import document, is_spec, load_spec

CLEAN = """title: Filtre à café
response:
  band: lowpass
  family: bessel
  order: 3
  cutoff: 50 kHz
circuit: {supply: ±15 V}
parts: {fixed: {C101: 0.1 µF}}
"""
ALIAS_BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]\n" for level in range(1, 12)
)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_encodings_give_the_same_spec_and_digest(load, write, encoding, line_end):
    clean, spec = load(CLEAN), load_spec(write("mes filtres/été 1.yml", CLEAN.replace("\n", line_end).encode(encoding)))
    assert spec == clean
    assert (spec.title, spec.origin.text, spec.origin.digest) == ("Filtre à café", CLEAN, clean.origin.digest)


def test_one_legacy_byte_leaves_the_rest_alone(load):
    assert load(CLEAN.encode().replace("é".encode(), b"\xe9")) == load(CLEAN)


def test_indentation_with_non_breaking_spaces(load):
    assert load(CLEAN.replace("  ", "\u00a0\u00a0")) == load(CLEAN)


def test_anchors_and_merge_keys(load):
    parts = load(more="parts:\n  resistors: &good {series: E24, tolerance: 2%}\n  capacitors: {<<: *good, series: E6}")
    assert (parts.parts.capacitors.series, parts.parts.capacitors.tolerance) == ("E6", 0.02)


@pytest.mark.parametrize("loader", [document.SAFE_LOADER, yaml.SafeLoader])
@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (CLEAN + "title: Again\n", 9, "title: The key 'title' is repeated; it is first set on line 1."),
        (CLEAN.replace("C101: 0.1 µF", "C101: 1n, c101: 2n"), 8, "'C101' is repeated"),
        (CLEAN.replace("cutoff", "cuttoff"), 6, "response.cuttoff: The key 'cuttoff' is not known. Did you mean 'cut"),
        (CLEAN.replace("response", "respons"), 2, "Did you mean 'response'?"),
        (CLEAN + "gain: 2\n", 9, "belongs directly under 'response'"),
        (CLEAN.replace("0.1 µF", "1n,5 µF"), 8, "a comma ends the value"),
        (CLEAN.replace("  band", "\tband"), 3, "YAML does not allow tabs here. Indent with spaces."),
        (CLEAN.replace("  order", "\torder"), 5, "does not allow tabs"),
        (CLEAN.replace("15 V}", "15 V"), 7, "not valid YAML"),
        (CLEAN.replace("bessel", "bes\x07sel"), 4, "control character U+0007"),
        (CLEAN.replace("bessel", "!!python/name:os.getcwd ''"), 4, "tag"),
        (CLEAN + "---\n" + CLEAN, 9, "second YAML document"),
        (CLEAN + "notes: &self [*self]\n", 9, "no complete anchor"),
        (CLEAN + "version: 2\nnovelty: 1\n", 9, "Upgrade Filterwright"),
        ("", 1, "The file is empty."),
        ("# only a comment\n", 1, "The file is empty."),
        ("- a list\n", 1, "does not hold keys and values"),
        ("title: Nothing else\n", 1, "The key 'response' is missing."),
        (b"\x89PNG\r\n\x1a\n\0\0", 1, "not text in a known encoding"),
        ("notes: " + "[" * 100_000, 1, "deeper than the limit of 20"),
        (ALIAS_BOMB, 4, "aliases expanded"),
        (CLEAN.replace("50 kHz", "5" + " " * 100_000 + "x"), 6, "is not a frequency"),
        (f"notes: &long {'x' * 100_000}\ntitle: [*long, *long, *long]", 2, "aliases expanded"),
        ("#" * 300_000, 1, "larger than the limit of 256 KiB"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals(refusal, monkeypatch, loader, text, line, says):
    monkeypatch.setattr(document, "SAFE_LOADER", loader)
    printed = refusal(text)
    assert printed.startswith(f"spec.yaml:{line}: ")
    assert says in printed


def test_all_problems_come_at_once_in_order(problems):
    text = CLEAN.replace("3", "x").replace("0.1 µF", "1 kHz") + "analysis: {sed: 1}\nreport: {logo: none.png}\n"
    assert [(problem.line, problem.key) for problem in problems(text.replace("{supply", "{first: shunt, supply"))] == [
        (5, "response.order"),
        (7, "circuit.first"),
        (8, "parts.fixed.C101"),
        (9, "analysis.sed"),
        (10, "report.logo"),
    ]


@pytest.mark.parametrize(("name", "says"), [("absent.yaml", "There is no file"), (".", "not a file")])
def test_unreadable_path(tmp_path, name, says):
    with pytest.raises(SpecError, match=says):
        load_spec(str(tmp_path / name))


def house(write, folder=""):
    write(f"{folder}house/stock.csv", "value\n1k\n")
    write(f"{folder}house/root.yaml", "author: Team\nparts: {resistors: {stock: stock.csv, tolerance: 2%, max: 1M}}")
    write(
        f"{folder}house/base.yaml",
        "extends: root.yaml\nresponse: {band: lpf, family: chebyshev, ripple: 1}\ncircuit: {opamp: TL072}\n"
        "report: {sections: [bom, spec]}\n",
    )
    return write(
        f"{folder}specs/a.yaml",
        "extends: ../house/base.yaml\nresponse: {family: bessel, ripple: null, order: 2, cutoff: 1k}\ncircuit:\n"
        "parts: {resistors: {tolerance: 1%}}\nreport: {sections: [noise]}\n",
    )


def test_extends_merges_mappings_and_replaces_lists(write):
    spec = load_spec(house(write))
    assert (spec.author, spec.response.band, spec.response.ripple) == ("Team", "lowpass", None)
    assert (spec.parts.resistors.tolerance, spec.parts.resistors.max) == (0.01, 1e6)
    assert (spec.circuit.opamp.name, spec.report.sections) == ("TL072", ("noise",))
    assert [item.value for item in spec.parts.resistors.stock] == [1000]
    assert [path.name for path in spec.origin.inputs] == ["a.yaml", "base.yaml", "root.yaml", "stock.csv"]
    assert [name for name, _ in spec.origin.extended] == ["../house/base.yaml", "root.yaml"]
    located = spec.origin.locate(Problem("", "", "circuit.opamp.gbw"))
    assert (Path(located.file).name, located.line) == ("base.yaml", 3)


def test_digest_follows_content_and_not_the_folder(write):
    first, second = house(write), house(write, "elsewhere/")
    assert load_spec(first).origin.digest == load_spec(second).origin.digest
    write("elsewhere/house/stock.csv", "value\n2k\n")
    assert load_spec(first).origin.digest != load_spec(second).origin.digest


@pytest.mark.parametrize(
    ("base", "printed"),
    [
        ("\nextends: spec.yaml", "base.yaml:2: extends: Extending 'spec.yaml' makes a cycle."),
        ("extends: ./base.yaml", "base.yaml:1: extends: Extending './base.yaml' makes a cycle."),
        ("extends: gone.yaml", "base.yaml:1: extends: There is no file"),
        ("extends: [a, b]", "base.yaml:1: extends: This must name one file."),
        ("\n\ncircuit: {load: -1}", "base.yaml:3: circuit.load: '-1' must be greater than zero."),
    ],
)
def test_problems_in_a_base_are_placed_there(refusal, write, base, printed):
    write("base.yaml", base)
    assert refusal(more="extends: base.yaml").startswith(printed)


def test_a_mapping_reads_like_its_file(load, write, monkeypatch):
    assert load_spec(yaml.safe_load(CLEAN)) == load(CLEAN)
    monkeypatch.chdir(write("stock.csv", "value\n1k\n").parent)
    response = {"band": "lowpass", "family": "custom", "poles": np.array([-1 + 1j]), "cutoff": np.float64(1e-2)}
    spec = load_spec({"response": response, "parts": {"resistors": {"stock": Path("stock.csv")}}})
    assert (spec.response.poles, spec.response.cutoff) == ((-1 + 1j, -1 - 1j), 0.01)
    assert (spec.origin.path, spec.origin.inputs) == (None, (Path("stock.csv"),))
    assert load(spec.origin.text) == spec


def test_bad_mappings_are_refused_without_a_place():
    endless = {}
    endless["response"] = endless
    for mapping, says in [(endless, "contain itself"), ({"title": object()}, "type object"), ({}, "is missing")]:
        with pytest.raises(SpecError, match=says) as caught:
            load_spec(mapping)
        assert caught.value.problems[0].file is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CLEAN, True),
        ("", True),
        (CLEAN.replace("response", "respnse"), True),
        (CLEAN.replace("response:\n", "").replace("  ", ""), True),
        (CLEAN.replace("  cutoff: 50 kHz\n", ""), True),
        (CLEAN.replace("  band", "\tband"), True),
        ("extends: gone.yaml\ntitle: A\n", True),
        ("response:\n", True),
        ("parts: {resistors: {series: E24}}\nauthor: Team\n", False),
        ("response: {family: bessel}\n", False),
        ("opamps: {X1: {gbw: 1M}}\n", False),
        ("name: CI\non: push\njobs: {test: {runs-on: ubuntu-latest}}\n", False),
        ("stages: [test]\ntest: {script: !reference [.setup, script]}\n", False),
        ("extends: default\nrules: {line-length: disable}\n", False),
        ("- id: filterwright\n", False),
    ],
)
def test_is_spec(write, text, expected):
    assert is_spec(write("specs/file.yaml", text)) is expected


def test_half_a_response_is_defaults_if_a_neighbour_extends_it(write):
    spec = house(write)
    assert is_spec(spec)
    assert not is_spec(spec.parent.parent / "house/base.yaml")


def test_loading_imports_nothing_heavy(write):
    script = "import sys, filterwright.spec as s; early = set(sys.modules); s.load_spec(sys.argv[1]);"
    script += "print('jsonschema' in early, 'numpy' in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script, os.fspath(write("a.yaml", CLEAN))], text=True)
    assert printed.split() == ["False", "False"]
