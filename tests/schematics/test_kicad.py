"""The KiCad project, as KiCad itself reads it, and from one build to the next."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from schematics.judging import expected_groups
from schematics.kicad_file import every, exported, one, parsed, traced
from schematics.specimens import ACTIVE, DUAL, FULLEST, QUAD, biased, board_of, ladder_of, stage_of, two_way

from filterwright.board import footprints
from filterwright.export.kicad import kicad_files, starter_files

FOOTPRINTS = Path("/usr/share/kicad/footprints")
# It stands in the margin, on no wire.
STRAY_GROUND = """(symbol (lib_id "filterwright:GND") (at 2.54 2.54 0) (unit 1)
  (property "Reference" "#PWR999" (id 0) (at 0 0 0)) (property "Value" "GND" (id 1) (at 0 0 0)))"""
RUNS_AT_ONCE = 2  # half of a run is spent waiting for dialogs
OF_EACH_FAMILY = {(ACTIVE[key].family, ACTIVE[key].differential): ACTIVE[key] for key in FULLEST}.values()
SINGLE_ENDED = [one for one in OF_EACH_FAMILY if not one.differential]
DIFFERENTIAL = [one for one in OF_EACH_FAMILY if one.differential]


def has_kicad_6():
    """Later versions have other dialogs."""
    installed = all(map(shutil.which, ("eeschema", "Xvfb", "xdotool")))
    return installed and not shutil.which("kicad-cli")


needs_kicad = pytest.mark.skipif(not has_kicad_6(), reason="KiCad 6, Xvfb or xdotool is not installed")


def cascade(topologies, **keys):
    return [stage_of(topology, number, **keys) for number, topology in enumerate(topologies, 1)]


# Stages share a board, since each run of KiCad takes seconds.
BOARDS = {
    "every-family": lambda: board_of(cascade(SINGLE_ENDED, opamp=QUAD), supply=(-15, 15)),
    "differential": lambda: board_of(cascade(DIFFERENTIAL)),
    "single-supply-pairs": lambda: board_of(
        [biased(stage) for stage in cascade(SINGLE_ENDED[::3], values="pairs", opamp=DUAL)], supply=(0, 5)
    ),
    "two-outputs": lambda: two_way(active=True),
    "coaxial-ladder": lambda: replace(board_of([stage_of(ladder_of("double-series-traps", 11))]), frequency=1e7),
    "balanced-ladder": lambda: board_of([stage_of(ladder_of("shunt-traps", 5, balanced=True), values="pairs")]),
}


def ask_kicad(files, folder):
    """Its netlist, and the names of the faults that its checker finds, of which one is planted here."""
    sheet = files["sheet.kicad_sch"].replace("(sheet_instances", f"{STRAY_GROUND} (sheet_instances")
    for name, text in (files | starter_files("sheet") | {"sheet.kicad_sch": sheet}).items():
        (folder / name).write_text(text, "utf-8")
    run = subprocess.run(
        ["bash", Path(__file__).with_name("ask-kicad"), folder], capture_output=True, text=True, timeout=300
    )
    assert run.returncode == 0, run.stderr
    faults = re.findall(r"(?m)^\[(\w+)\]", (folder / "ERC.rpt").read_text("utf-8"))
    return exported((folder / "sheet.net").read_text("utf-8")), faults


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    """By kind: the board, its files, and KiCad's answer to come."""
    with ThreadPoolExecutor(RUNS_AT_ONCE) as pool:
        found = {}
        for kind, make in BOARDS.items():
            files = kicad_files(board := make(), "sheet")
            found[kind] = board, files, pool.submit(ask_kicad, files, tmp_path_factory.mktemp(kind))
        yield found


@needs_kicad
@pytest.mark.parametrize("kind", BOARDS)
def test_kicad_reads_the_circuit_and_finds_only_the_planted_fault(kind, asked):
    board, files, answer = asked[kind]
    netlist, faults = answer.result()
    assert faults == ["pin_not_connected"]
    assert netlist.groups() == expected_groups(board)
    ours = traced(files["sheet.kicad_sch"])
    assert netlist.fields == {
        ref: {key: own[key] for key in ("Value", "Footprint")} for ref, own in ours.fields.items()
    }
    assert all(fields["Footprint"] for fields in netlist.fields.values())
    assert all(netlist.nets[pin] == net for pin, net in ours.nets.items() if isinstance(net, str))


@pytest.mark.skipif(not FOOTPRINTS.is_dir(), reason="kicad-footprints is not installed")
def test_every_footprint_is_in_kicads_library_with_the_right_pads():
    two_pads = [name for sizes in footprints.CHIP_FOOTPRINTS.values() for name in sizes.values()]
    counts = dict.fromkeys([*two_pads, *footprints.LEADED_FOOTPRINTS.values(), footprints.COAXIAL_FOOTPRINT], 2)
    counts |= {name: pins for pins, name in footprints.HEADER_FOOTPRINTS.items()}
    for package, name in footprints.OPAMP_FOOTPRINTS.items():
        counts[name] = int(re.findall(r"\d+", package)[-1]) + package.endswith("-EP")
    for name, count in counts.items():
        library, footprint = name.split(":")
        pads = every(parsed((FOOTPRINTS / f"{library}.pretty" / f"{footprint}.kicad_mod").read_text("utf-8")), "pad")
        assert {pad[1] for pad in pads} - {""} == {str(number + 1) for number in range(count)}, name


def identifiers(board):
    symbols = every(parsed(kicad_files(board, "sheet")["sheet.kicad_sch"]), "symbol")
    found = {(every(part, "property")[0][2], one(part, "unit")[0]): one(part, "uuid")[0] for part in symbols}
    return {key: identifier for key, identifier in found.items() if not key[0].startswith("#")}


def test_a_part_keeps_its_identifier_when_its_value_changes_or_the_filter_grows():
    topology = ACTIVE["sallen-key-lowpass"]
    before = identifiers(board_of(cascade([topology], opamp=DUAL)))
    after = identifiers(board_of(cascade([topology] * 3, values="long", opamp=DUAL)))
    assert before.items() < after.items()
    assert len(set(after.values())) == len(after)
    assert identifiers(board_of(cascade([topology], values="pairs")))["R101A1", "1"] == before["R101", "1"]
    # Boards have been laid out against this one: it is uuid5 of the designator, in the project's namespace.
    assert before["R101", "1"] == "b68f5d64-4f7c-5c0e-88b2-0e4774f341ef"


def test_each_part_has_the_fields_to_order_it():
    fields = traced(kicad_files(board_of(cascade([ACTIVE["rc-lowpass"]])), "sheet")["sheet.kicad_sch"]).fields
    assert {key: fields["R101"][key] for key in ("Value", "Footprint", "Tolerance", "Rating", "MPN")} == {
        "Value": "1.1 kΩ",
        "Footprint": "Resistor_SMD:R_0603_1608Metric",
        "Tolerance": "1%",
        "Rating": "100 mW",
        "MPN": "RC0603FR-071K1L",
    }


def test_a_circuit_without_stages_has_no_project():
    assert kicad_files(replace(board_of(cascade([ACTIVE["rc-lowpass"]])), stages=()), "sheet") == {}
