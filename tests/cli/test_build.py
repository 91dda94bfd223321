import errno
import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from cli.terminal import BROKEN, FAILING, GOOD, contents, names, save

from filterwright.designer.design import design_filter

JSON = "--format json --jobs 1"


def design_in(folder):
    return json.loads(Path(folder, "design.json").read_bytes())


DECKS = ("ac.cir", "circuit.cir", "step.cir", "testbench.cir")


def test_writes_every_format_by_default(run):
    save("mes filtres/entrée.yml")
    code, out, err = run("build 'mes filtres'")
    assert (code, err) == (0, "")
    assert out.startswith("pass    mes filtres/entrée.yml -> build/entrée (Butterworth low-pass, order 1; yield 100%)")
    reports = {"report.html", "report.pdf", "design.json", "bom.csv", "assembly.csv"}
    kicad = {"entrée.kicad_sch", "entrée.kicad_pro", "filterwright.kicad_sym", "sym-lib-table"}
    assert set(names("build/entrée")) == {*reports, *kicad, *DECKS, "entrée.lib"}


def test_a_ladder_gets_touchstone_with_spice(run):
    ladder = "circuit: {topology: ladder, source: 50, load: 50}\n"
    save("a.yaml", "response: {band: lowpass, family: butterworth, order: 2, cutoff: 1 MHz}\n" + ladder)
    run("build a.yaml --format spice")
    Path("build/a/filter.s2p").unlink()
    assert run("build a.yaml --format spice").code == 0
    assert names("build/a") == sorted([*DECKS, "a.lib", "filter.s2p"])


def test_a_miss_is_printed_by_its_key_and_still_written_and_repeated_when_skipped(run):
    save("a.yaml", FAILING)
    first, again = run(f"build a.yaml {JSON}"), run(f"build a.yaml {JSON}")
    assert first.code == again.code == 1
    assert "fail: a.yaml:5: requirements.stopband: " in first.out
    assert "20.09 dB at 16 kHz; it must be at least 30 dB" in first.out
    assert again.out == first.out.replace("yield 0%)", "yield 0%; unchanged)") != first.out
    assert design_in("build/a")["passed"] is False


def test_every_spec_is_tried_and_other_yaml_is_passed_over(run):
    for name, text in {"a": BROKEN, "b": FAILING, "deep/c": GOOD, "house": "parts: {}", ".github/x": BROKEN}.items():
        save(f"specs/{name}.yaml", text)
    code, out, err = run(f"build specs specs/b.yaml missing.yaml {JSON}")
    assert code == 2
    assert "specs/a.yaml:1: response.family: " in err and "Did you mean 'butterworth'?" in err
    assert "There is no file 'missing.yaml'" in err
    assert out.startswith("skipped specs/house.yaml (not a spec)\nrefused specs/a.yaml\n")
    assert out.endswith("4 specs: 1 passed, 1 failed and 2 refused.\n")
    assert names("build") == [".filterwright", "b", "c"]


def test_a_bug_is_one_sentence_and_stops_no_other_spec(run, monkeypatch):
    from filterwright.locks import plan

    real = plan.design_with
    monkeypatch.setattr(plan, "design_with", lambda spec, lock: 1 / 0 if spec.title else real(spec, lock))
    save("a.yaml", GOOD + "title: Unlucky"), save("b.yaml")
    code, out, err = run(f"build . {JSON}")
    assert code == 3 and "pass    b.yaml" in out
    assert err.startswith("error: a.yaml: Internal error: ZeroDivisionError") and err.count("\n") == 1
    monkeypatch.setenv("FILTERWRIGHT_DEBUG", "1")
    assert "Traceback" in run("check a.yaml").err


@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("build a.yaml --format jsn", 2, "Did you mean 'json'?"),
        ("build a.yaml --format ''", 2, "Use html, pdf, json, bom, spice or kicad."),
        ("build a.yaml --shard 3/2", 2, "K from 1 to N"),
        ("check a.yaml --shard 0/2", 2, "K from 1 to N"),
        ("build a.yaml --shard 1/2 --packet", 2, "would look complete"),
        ("build a.yaml --jobs 0", 2, "--jobs"),
        ("build a.yaml --templates nowhere", 2, "no such folder of templates"),
        ("build empty", 2, "empty: There is no spec in this folder."),
        (f"validate {'x' * 300}", 2, "cannot be read"),
        ("check --junit a.yaml a.yaml", 2, "`--junit` would replace this"),
        ("build a.yaml --format bom --out a.yaml", 3, "cannot be written"),
        ("biuld", 2, "No such command"),
    ],
)
def test_bad_command_lines(run, line, code, said):
    spec = save("a.yaml")
    Path("empty").mkdir()
    result = run(line)
    assert result.code == code and said in result.err
    assert spec.read_text("utf-8") == GOOD and not Path("build").exists()


CHANGES = {
    "spec": lambda run: save("a.yaml", "extends: base.yaml\ntitle: New"),
    "extended file": lambda run: save("base.yaml", GOOD.replace("runs: 20", "runs: 30")),
    "template": lambda run: save("house/house.css", "h1 {}"),
    "lock": lambda run: run("lock a.yaml"),
    "missing output": lambda run: Path("build/a/bom.csv").unlink(),
    "altered output": lambda run: save("build/a/bom.csv", "x"),
    "damaged manifest": lambda run: save("build/a/.filterwright.json", "[1"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_skipping_goes_by_content(run, change):
    line = "build a.yaml --format bom --templates house"
    spec, _, _ = save("a.yaml", "extends: base.yaml"), save("base.yaml"), save("house/house.css", "")
    run(line)
    os.utime(spec, (1, 1))
    assert "unchanged" in run(line).out
    assert "unchanged" not in run(f"{line} --force").out
    CHANGES[change](run)
    code, out, _ = run(line)
    assert code == 0 and "unchanged" not in out
    assert "R101" in Path("build/a/bom.csv").read_text("utf-8")


def test_other_formats_stay_only_while_they_are_current(run):
    save("a.yaml")
    run("build a.yaml --format json"), run("build a.yaml --format bom")
    assert "unchanged" in run("build a.yaml --format json,bom").out
    save("a.yaml", FAILING)
    run("build a.yaml --format bom")
    assert names("build/a") == ["assembly.csv", "bom.csv"]


def test_a_refusal_removes_our_files_and_no_one_elses(run):
    save("a.yaml")
    run("build a.yaml --format json,bom --out .")
    save("a/notes.txt", "mine"), save("a/report.pdf", "mine"), save("a/bom.csv", "my prices"), save("a.yaml", BROKEN)
    code, out, _ = run("build a.yaml --format json --out .")
    assert code == 2 and "out of date, and are removed" in out and "kept as bom.csv.edited" in out
    assert names("a") == ["bom.csv.edited", "notes.txt", "report.pdf"]
    assert Path("a/bom.csv.edited").read_text("utf-8") == "my prices"


def test_a_file_that_we_did_not_write_is_not_overwritten(run):
    save("a.yaml")
    theirs = save("build/a/bom.csv", "mine")
    code, _, err = run("build a.yaml --format json,bom --force")
    assert code == 3 and "build/a/bom.csv: This is in the way" in err
    assert names("build/a") == ["bom.csv"] and theirs.read_text("utf-8") == "mine"


@pytest.mark.parametrize(("fault", "code"), [(OSError(errno.ENOSPC, "No space left"), 3), (KeyboardInterrupt(), 130)])
def test_a_failed_write_leaves_the_old_files_whole(run, monkeypatch, fault, code):
    save("a.yaml")
    run("build a.yaml --format json,bom")
    before, real = contents("build"), Path.write_bytes

    def half_way(path, content):
        real(path, content[: len(content) // 2])
        if "bom.csv" in path.name:
            raise fault

    save("a.yaml", FAILING)
    monkeypatch.setattr(Path, "write_bytes", half_way)
    result = run("build a.yaml --format json,bom")
    assert result.code == code and contents("build") == before
    assert code == 130 or ("No space left" in result.err and "those of an earlier build" in result.out)


def test_a_build_interrupted_between_two_files_is_mended_by_the_next(run, monkeypatch):
    save("a.yaml")
    run("build a.yaml --format json,spice")
    real = Path.replace

    def interrupted(path, target):
        if target.name == "circuit.cir":
            raise KeyboardInterrupt
        return real(path, target)

    save("a.yaml", GOOD.replace("10k", "11k"))
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", interrupted)
        assert run("build a.yaml --format json,spice").code == 130
    save("a.yaml")
    assert run("build a.yaml --format json,spice").code == 0
    assert names("build/a") == sorted([*DECKS, "a.lib", "design.json"])
    assert design_in("build/a")["parts"][0]["value"] == 10e3


def test_specs_with_one_stem_in_one_run_and_in_shards(run):
    for name in ("x/f.yaml", "x/f.yml", "y/f.yaml", "y/f-x.yaml"):
        save(name, f"{GOOD}title: {name}")
    run(f"build x y {JSON}")
    titles = {name: design_in(f"build/{name}")["title"] for name in names("build")[1:]}
    assert titles == {"f-x": "y/f-x.yaml", "f-x-2": "x/f.yaml", "f-x-3": "x/f.yml", "f-y": "y/f.yaml"}
    for shard in (1, 2, 3):
        run(f"build x y {JSON} --shard {shard}/3 --out shard{shard}")
    assert sorted(name for shard in (1, 2, 3) for name in names(f"shard{shard}")[1:]) == sorted(titles)
    assert run("check x --shard 3/3") == (0, "0 specs.\n", "")


def test_specs_with_one_stem_in_separate_runs(run):
    first, _ = save("x/f.yaml"), save("y/f.yaml", FAILING)
    for spec in ("x/f.yaml", "y/f.yaml", first.absolute(), "y/../y/f.yaml"):
        run(f"build {spec} {JSON}")
    assert names("build")[1:] == ["f", "f-y"]
    assert design_in("build/f")["passed"] and not design_in("build/f-y")["passed"]
    Path("x").rename("moved")
    assert "-> build/f " in run(f"build moved/f.yaml {JSON}").out


def test_outputs_do_not_depend_on_where_things_are(run, tmp_path, monkeypatch):
    monkeypatch.setattr("filterwright.locks.plan.design_filter", design_filter)  # each is designed afresh
    for spec, out in (("one/a.yaml", "out"), ("two/deep/a.yaml", "far/away")):
        run(f"build {save(spec).absolute()} --format json,bom,spice,html --out {tmp_path / out}")
    assert contents("out/a") == contents("far/away/a")
    assert not any(tmp_path.name.encode() in content for content in contents("out").values())


def test_without_pango_the_rest_is_written(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    save("a.yaml")
    for _ in range(2):
        code, _, err = run("build a.yaml --format html,pdf,json --packet")
        assert code == 3 and "Pango" in err
    assert names("build/a") == ["design.json", "report.html"]
    assert names("build") == [".filterwright", "a", "index.html", "packet-bom.csv"]


def test_verify_is_claimed_only_when_ngspice_has_run(run, monkeypatch, tmp_path):
    save("a.yaml")
    false = shutil.which("false")
    run(f"build a.yaml {JSON}")
    assert design_in("build/a")["verification"] is None
    assert run(f"build a.yaml {JSON} --verify").code == 0
    verification = design_in("build/a")["verification"]
    assert verification["agrees"] and verification["largest_db"] < 1e-4 and "ngspice " in verification["simulator"]
    monkeypatch.setenv("PATH", str(tmp_path))
    code, _, err = run(f"build a.yaml {JSON} --verify --force")
    assert code == 3 and "ngspice is not on the PATH" in err
    assert design_in("build/a")["verification"] is None
    shutil.copy(false, tmp_path / "ngspice")
    code, _, err = run(f"build a.yaml {JSON} --verify")
    assert code == 3 and "ngspice gave no result" in err


def test_a_disagreement_with_ngspice_is_said_every_time(run, monkeypatch):
    import filterwright
    from filterwright.export.spice import circuit_cir

    other = filterwright.design(save("other.yaml", GOOD.replace("10k", "11k")))
    monkeypatch.setattr("filterwright.output.verify.circuit_cir", lambda design: circuit_cir(other))
    save("a.yaml")
    for _ in range(2):  # far above the pole, a tenth more resistance is 20·log10(1.1) = 0.8279 dB
        code, _, err = run(f"build a.yaml {JSON} --verify")
        assert code == 1 and "NGSPICE DISAGREES with this analysis by 0.827" in err
    assert design_in("build/a")["verification"]["agrees"] is False
