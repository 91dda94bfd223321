"""Makers' models: what is measured on them, and what is refused."""

import math

import pytest
from made_up_opamp import MODEL

from filterwright.cli.inspection.opamp_models import inspect_opamp_model
from filterwright.errors import MachineError
from filterwright.spec.opamps.dialects import for_ngspice, renamed
from filterwright.spec.opamps.measurement import measure

SPEC = "circuit: {{opamp: {{spice: x1.lib{}}}, supply: {}}}"
SHUFFLED = MODEL.replace("X1 INP INN VCC VEE OUT", "X1 OUT VCC INP INN VEE")
PLAIN = ".subckt A 1 2 3 4 5\nG1 0 6 1 2 1m\nR1 6 0 100Meg\nC1 6 0 159.155p\nE1 5 0 6 0 1\n{}\n.ends\n"


@pytest.fixture
def opamp(load, write):
    def opamp(text=MODEL, keys="", supply="±10 V"):
        write("x1.lib", text)
        return load(more=SPEC.format(keys, supply)).circuit.opamp

    return opamp


@pytest.mark.parametrize("supply", ["±10 V", "20 V"])
def test_the_figures_are_those_of_the_elements(opamp, supply):
    part = opamp(supply=supply)
    swing = 10 - 9 * 10_000 / 10_600
    expected = {
        "gbw": 2e6,
        "open_loop_gain": 1e5,
        "second_pole": 5e6,
        "output_resistance": 600,
        "input_capacitance": 4e-12,
        "voltage_noise": 10e-9,
        "slew_rate": 1e6 * 10_000 / 10_600,
        "offset_voltage": 2e-3,
        "bias_current": 20e-9,
        "supply_current": 1.5e-3,
        "least_gain": 1,
        "output_headroom": (swing, swing),
    }
    for figure, value in expected.items():
        assert getattr(part, figure) == pytest.approx(value, rel=0.015), figure
    assert part.input_headroom == pytest.approx((0, 2), abs=0.06)
    assert (part.name, part.differential, part.supply_range) == ("X1", False, None)
    assert part.source == f"Measured in ngspice on X1 of x1.lib, on {supply}"


def test_what_a_model_does_not_show_stays_unknown(opamp):
    # As in a Boyle model, the supply current is that of a resistor.
    part = opamp(PLAIN.format("RP 3 4 2k").replace("100Meg", "100Meg noiseless"))
    assert (part.gbw, part.second_pole, part.output_resistance) == (pytest.approx(1e6, rel=1e-3), math.inf, 0)
    assert (part.slew_rate, part.input_headroom, part.output_headroom, part.supply_current) == (None,) * 4
    assert {"voltage_noise", "input_capacitance", "headroom"} <= set(part.assumed)


def test_a_model_with_a_low_second_pole_has_a_least_gain(opamp):
    # With the pole at a fiftieth of the GBW, the lag is 150° at √3 times the pole, where the gain is 50/(2√3).
    part = opamp(MODEL.replace("0.031831p", "3.97887p"))
    assert part.least_gain == pytest.approx(50 / (2 * math.sqrt(3)), abs=2.5)


def test_pins_subcircuit_includes_and_overrides(opamp, write):
    main, _, helper = SHUFFLED.partition(".SUBCKT POLE")
    write("parts/pole.inc", ".SUBCKT POLE" + helper)
    text = main + '.include "parts/pole.inc"\n.lib absent.lib\n' + PLAIN.format("A1 1 2 0 0 OTA")
    part = opamp(text, ", subcircuit: x1, pins: [out, v+, in+, in-, v-], name: Mine, slew_rate: 3 V/us")
    assert (part.name, part.gbw, part.slew_rate) == ("Mine", pytest.approx(2e6, rel=1e-3), 3e6)


def test_no_command_in_a_model_is_run(opamp, tmp_path):
    mark = (tmp_path / "ran").as_posix()
    commands = f".control\necho ran > {mark}\n.endc\n*# echo ran > {mark}\n"
    part = opamp(commands + PLAIN.format(commands + ".tran 1 2"))
    assert "echo" not in part.macromodel.text and ".tran" not in part.macromodel.text
    assert not (tmp_path / "ran").exists()


def test_a_comment_does_not_change_the_digest(opamp):
    plain = opamp(PLAIN.format("")).macromodel.digest
    assert opamp(PLAIN.format("* a remark").replace("\n", "\r\n")).macromodel.digest == plain
    assert opamp(PLAIN.format("C9 1 0 1p")).macromodel.digest != plain


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (SHUFFLED, "", "which suggests `pins: [out, v+, in+, in-, v-]`"),
        (PLAIN.format(""), ", pins: [in-, in+, v+, v-, out]", "as if its inputs were swapped"),
        (PLAIN.format("").replace("1 2 1m", "1 2 1p"), "", "has no gain: its open-loop gain is -80 dB"),
        (PLAIN.format("").replace("E1 5 0 6 0 1", "E1 5 0 3 0 1"), "", "latches as a follower: its output is at 10 V"),
        (PLAIN.format("C9 6 0 15.9155u"), "", "has a GBW of only 10 Hz"),
        (PLAIN.format("R9 3 4 1"), "", "draws 20 A from its supply"),
        (PLAIN.format("X1 1 2 absent"), "", "unknown subckt"),
        (PLAIN.format("A1 1 2 0 0 OTA g=1m"), "", "one of LTspice's own"),
        (PLAIN.format('A1 [7] F\n.model F filesource (file="x")'), "", "reads a file or starts a program"),
        (PLAIN.format("").replace("4 5", "4 5 8 9"), "", "A has 7 pins (1 2 3 4 5 8 9), not 5"),
        (MODEL, ", pins: [in+, in+, v+, v-, out]", "`pins` has in+ 2 times"),
        (MODEL, ", pins: [in+, in-, vcc, v-, out]", "'vcc' is not the job of a pin"),
        (MODEL, ", subcircuit: X2", "holds no subcircuit 'X2'"),
        (MODEL + PLAIN.format(""), "", "holds 2 subcircuits. Choose one with `subcircuit`, such as X1 or A"),
        (MODEL[:200], "", "has no `.ends`"),
        ("R1 1 0 1k\n", "", "holds no `.subckt`"),
        ("$CDNENCSTART\neee8c5c7\n$CDNENCFINISH\n", "", "is encrypted"),
    ],
)
def test_refusals_say_what_was_seen(refusal, write, text, keys, said):
    write("x1.lib", text)
    assert said in " ".join(refusal(more=SPEC.format(keys, "±10 V")).split())


def test_without_ngspice_it_is_the_machines_fault(opamp, monkeypatch, tmp_path):
    measure.cache_clear()
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(MachineError, match="ngspice is not on the PATH"):
        opamp()


def test_strays_on_an_elements_line_become_elements():
    assert for_ngspice(["L1 a b 1u Rser=2 Rpar={r} noiseless"]) == [
        "L1 a rser_L1 1u",
        "Rser_L1 rser_L1 b 2 noisy=0",
        "Rpar_L1 a b {r} noisy=0",
    ]


def test_a_second_model_gets_names_of_its_own():
    text = ".subckt A 1 2\nQ1 1 2 0 NPN\nX1 1 b\n.model NPN NPN(BF=9)\n.ends A\n.subckt B 1\n.ends"
    assert [line.strip() for line in renamed(text, "_1").splitlines()] == [
        ".subckt A_1 1 2",
        "Q1 1 2 0 NPN_1",
        "X1 1 b_1",
        ".model NPN_1 NPN(BF=9)",
        ".ends A_1",
        ".subckt B_1 1",
        ".ends",
    ]


def test_inspect(write):
    lines, data = inspect_opamp_model(write("x1.lib", SHUFFLED + ".control\nrun\n.endc\n"))
    assert data["pins"] == ["out", "v+", "in+", "in-", "v-"]
    assert data["figures"]["gbw"] == pytest.approx(2e6, rel=1e-3)
    assert lines[-2:] == [
        "In a spec: opamp: {spice: x1.lib, pins: [out, v+, in+, in-, v-]}",
        "Passed over: a .control block, which is never run.",
    ]
    assert inspect_opamp_model(write("two.lib", MODEL + PLAIN.format("")))[1] == {"subcircuits": ["X1", "A"]}
    assert inspect_opamp_model(write("f.cir", ".subckt f in out vcc vee ref\nR1 in out 1k\n.ends\n")) is None


@pytest.mark.parametrize(
    ("second", "stated", "gbws"),
    [
        ("TL072CP", "{spice: x1.lib}", [1e6, 1e6]),
        ("NE5532", "{spice: x1.lib, name: TL072}", [1e6, 10e6]),
        ("MINE", "{spice: x1.lib}", [4e6, 1e6]),
        ("NE5532", "{part: TL072, gbw: 3 MHz}", [3e6, 10e6]),
    ],
)
def test_a_model_goes_before_the_library_for_the_part_that_it_is_meant_for(load, write, second, stated, gbws):
    write("x1.lib", PLAIN.format(""))
    write("a.cir", f"* title\nV1 in 0 AC 1\nXU1 in a a TL072\nR1 a b 1k\nC1 b 0 1n\nXU2 b out out {second}\n")
    spec = load(f"circuit: {{netlist: {{file: a.cir, output: out}}, opamp: {stated}}}")
    assert [opamp.model.gbw for opamp in spec.circuit.netlist.opamps] == pytest.approx(gbws, rel=1e-3)
