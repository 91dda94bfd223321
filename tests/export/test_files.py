"""The exported files, read back by other programs."""

import csv
import io
import json
import re
import subprocess
from functools import reduce

import jsonschema
import numpy as np
import pytest
import skrf
from helpers import EXACT, EXAMPLES, ROOT, db, designed, example, ngspice_ac
from scipy.interpolate import CubicSpline

from filterwright.export import spice
from filterwright.export.bom_csv import bom_csv
from filterwright.export.design_json import design_json
from filterwright.export.touchstone import touchstone

SCHEMA = json.loads((ROOT / "schemas" / "design.schema.json").read_text("utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
LOWPASS = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
SPLIT = [path.stem for path in EXAMPLES if "\noutputs:" in path.read_text("utf-8")]
each_example = pytest.mark.parametrize("name", [path.stem for path in EXAMPLES if path.stem not in SPLIT])


def undescribed(data, schema):
    while "$ref" in schema:
        schema = reduce(dict.get, schema["$ref"].split("/")[1:], SCHEMA)
    if isinstance(data, list):
        return [key for item in data[:3] for key in undescribed(item, schema.get("items", {}))]
    if not isinstance(data, dict) or "properties" not in schema:
        return []
    known = schema["properties"]
    values = {key.rpartition(".")[2]: value for key, value in data.items()}  # an output's metric is low.gain_db
    return [found for key in values for found in (undescribed(values[key], known[key]) if key in known else [key])]


@each_example
def test_design_json_follows_its_schema_and_agrees_with_ngspice(name, tmp_path):
    design = example(name)
    data = json.loads(design_json(design))
    VALIDATOR.validate(data)
    assert undescribed(data, SCHEMA) == []
    assert data["passed"] == (name != "feedthrough-fails")
    at, claimed = np.array(data["response"]["frequency_hz"]), np.array(data["response"]["gain_db"])
    sharpest = max(abs(complex(*pole)) / (-2 * pole[0]) for pole in data["poles_rad_s"])
    per_decade = int(max(250, 20 * sharpest))  # for the spline to follow its sharpest peak
    frequency, gain = ngspice_ac(design, tmp_path, at[0] / 1.01, at[-1] * 1.01, per_decade)
    shown = claimed > claimed.max() - 40
    assert db(CubicSpline(frequency, gain)(at))[shown] == pytest.approx(claimed[shown], abs=0.01)


@pytest.mark.parametrize("name", SPLIT)
def test_every_output_in_design_json_agrees_with_the_ac_deck(name, tmp_path):
    design = example(name)
    data = json.loads(design_json(design))
    VALIDATOR.validate(data)
    assert undescribed(data, SCHEMA) == []
    names = [output.name for output in design.spec.outputs]
    assert [output["name"] for output in data["outputs"]] == names
    saving = f".control\nrun\nwrdata result {' '.join(f'vdb({each})' for each in names)}\nquit\n.endc\n.end\n"
    (tmp_path / "circuit.cir").write_text(spice.circuit_cir(design), "ascii")
    (tmp_path / "ac.cir").write_text(spice.ac_cir(design).removesuffix(".end\n") + saving, "ascii")
    subprocess.run(["ngspice", "-b", "ac.cir"], cwd=tmp_path, capture_output=True, timeout=60, check=True)
    frequency, *columns = np.loadtxt(tmp_path / "result").T
    for output, simulated in zip(data["outputs"], columns[::2], strict=True):
        at, claimed = np.array(output["response"]["frequency_hz"]), np.array(output["response"]["gain_db"])
        shown = claimed > claimed.max() - 20
        assert np.interp(np.log(at), np.log(frequency), simulated)[shown] == pytest.approx(claimed[shown], abs=0.05)


@each_example
def test_testbench_runs_as_it_is(name, tmp_path):
    design = example(name)
    (tmp_path / "circuit.cir").write_text(spice.circuit_cir(design), "ascii")
    (tmp_path / "testbench.cir").write_text(spice.testbench_cir(design), "ascii")
    run = subprocess.run(["ngspice", "-b", "testbench.cir"], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert run.returncode == 0
    assert not re.search("error|singular|too small", run.stdout + run.stderr, re.I)
    assert "vdb(out)" in run.stdout
    table = re.split(r"Index\s+time\s+v\(out\)", run.stdout, maxsplit=1)[1].split("frequency")[0]
    time, output = np.array(re.findall(r"(?m)^\d+\s+(\S+)\s+(\S+)\s*$", table), float).T
    late = time > time[-1] / 20
    assert output[late] == pytest.approx(design.analysis.nominal.step.at(time[late]), abs=0.01 * np.abs(output).max())


@pytest.mark.parametrize(("source", "load"), [(50, 50), (50, 200), (50, "open"), (0, 75)])
def test_scikit_rf_reads_the_touchstone_file(source, load, tmp_path):
    circuit = {"topology": "ladder", "source": source, "load": load}
    design = designed(LOWPASS | {"order": 5, "cutoff": 1e7}, circuit=circuit, parts=EXACT)
    (tmp_path / "filter.s2p").write_text(touchstone(design), "ascii")
    network = skrf.Network(str(tmp_path / "filter.s2p"))
    assert network.is_lossless(tol=1e-6)
    near = network.f < 1e8
    (a, b), (c, d) = network[near].a.transpose(1, 2, 0)
    conductance = 0 if load == "open" else 1 / load
    gain = 1 / (a + b * conductance + source * (c + d * conductance))
    butterworth = (1 + (network.f[near] / 1e7) ** 10) ** -0.5 / (1 + source * conductance)
    assert np.abs(gain) == pytest.approx(butterworth, rel=1e-4)


def test_an_active_filter_has_no_touchstone_file():
    assert touchstone(designed(LOWPASS)) is None


@pytest.mark.xdist_group("hum-notch-twin-t")
def test_bom_shares_rows_and_counts_packages():
    design = example("hum-notch-twin-t")
    rows = list(csv.DictReader(io.StringIO(bom_csv(design.bom))))
    listed = [ref for row in rows for ref in row["Designators"].split()]
    assert len(listed) == len(set(listed)) and {"U1", "J1", *(part.ref for part in design.parts)} <= set(listed)
    assert all(int(row["Quantity"]) == len(row["Designators"].split()) for row in rows)
    duals = designed(LOWPASS | {"order": 6}, circuit={"opamp": "TL072"}).bom[-1]
    assert (duals.refs, duals.quantity, duals.description) == (("U1", "U2"), 2, "dual op-amp, 1 spare")


def test_stock_reaches_the_bom_and_no_cell_is_a_formula(tmp_path):
    (tmp_path / "stock.csv").write_text("value,tolerance,MPN,price\n10nF,2%,=1+1,0.25\n22nF,1%,@cmd,0.5\n")
    design = designed(LOWPASS, parts={"capacitors": {"stock": str(tmp_path / "stock.csv")}})
    rows = [row for row in csv.DictReader(io.StringIO(bom_csv(design.bom))) if row["Designators"][:2] == "C1"]
    assert [
        (row["Value"], row["Tolerance"], row["Part number"], row["Unit price"], row["Description"]) for row in rows
    ] == [
        ("10 nF", "2%", "'=1+1", "0.25", "C0G/NP0"),
        ("22 nF", "1%", "'@cmd", "0.5", "C0G/NP0"),
    ]


def test_the_users_text_stays_in_comments():
    text = "Фильтр µ\n.control\nshell touch x\n.endc \\\\"
    design = designed(LOWPASS, title=text, revision=text, circuit={"opamp": {"name": text, "gbw": 1e7}})
    for deck in (spice.circuit_cir(design), spice.testbench_cir(design)):
        mentions = [line for line in deck.splitlines() if "shell" in line or ".control" in line]
        assert deck.isascii()
        assert mentions
        assert all(line.startswith("* ") and "\\" not in line for line in mentions)
