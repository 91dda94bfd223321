"""The library, and op-amps that the user describes."""

import math

import pytest

from filterwright.spec import opamp_library

FILE = "opamps:\n  X1: {gbw: 2 MHz, supply_range: ±2 to ±6 V, slew_rate: 3 V/us}\n"


@pytest.fixture
def opamp(load):
    return lambda text: load(more=f"circuit: {{opamp: {text}}}").circuit.opamp


def test_the_library_credits_its_figures_and_marks_its_defaults():
    library = opamp_library()
    assert all("datasheet" in part.source and "gbw" not in part.assumed for part in library.values())
    assert {name for name, part in library.items() if part.differential} == {"OPA1632", "THS4551"}
    part = library["NE5532"]
    assert (part.gbw, part.open_loop_gain, part.slew_rate, part.supply_range) == (10e6, 1e5, 9e6, (10, 30))
    assert (part.voltage_noise, part.current_noise, part.offset_voltage) == (5e-9, 0.7e-12, None)
    assert (part.second_pole, part.output_resistance, part.input_capacitance) == (30e6, 50, 3e-12)
    assert {"second_pole", "output_resistance", "input_capacitance", "headroom"} <= set(part.assumed)
    assert "open_loop_gain" not in part.assumed


def test_the_assumed_headroom_leaves_a_swing_on_the_least_supply():
    for part in opamp_library().values():
        assert not part.supply_range or 2 * part.headroom <= part.supply_range[0], part.name


def test_ideal(opamp):
    assert opamp("Ideal").ideal


def test_a_described_opamp_gets_no_invented_pole_or_noise(opamp):
    part = opamp("{gbw: 3 MHz, name: Mine}")
    assert (part.name, part.open_loop_gain, part.output_resistance) == ("Mine", 1e5, 50)
    assert (part.second_pole, part.input_capacitance, part.voltage_noise) == (math.inf, 0, 0)
    assert (part.slew_rate, part.differential) == (None, None)
    assert {"open_loop_gain", "second_pole", "voltage_noise"} <= set(part.assumed)


def test_overrides(opamp):
    part = opamp("{part: ne5532, gbw: 5 MHz, output_resistance: 0}")
    assert (part.name, part.gbw, part.second_pole, part.output_resistance) == ("NE5532", 5e6, 15e6, 0)
    assert "output_resistance" not in part.assumed
    assert part.source.endswith("gbw, output_resistance as stated in the spec")


@pytest.mark.parametrize("text", ["mine.yaml", "{file: mine.yaml, part: x1}"])
def test_files(opamp, write, text):
    write("mine.yaml", FILE)
    part = opamp(text)
    assert (part.name, part.gbw, part.supply_range, part.slew_rate) == ("X1", 2e6, (4, 12), 3e6)
    assert part.source == "Stated in mine.yaml"


@pytest.mark.parametrize(
    ("text", "file", "printed"),
    [
        ("{slew_rate: 1 V/us}", FILE, "spec.yaml:2: circuit.opamp: The op-amp has no `gbw`."),
        ("{gbw: 1M, slew_rate: 20}", FILE, "spec.yaml:2: circuit.opamp.slew_rate: '20' is below the lower limit."),
        ("{file: mine.yaml, part: X2}", FILE, "spec.yaml:2: circuit.opamp.part: The op-amp 'X2' is not known."),
        ("mine.yaml", FILE + "  X2: {gbw: 1M}", "spec.yaml:2: circuit.opamp: The file holds several op-amps."),
        ("mine.yaml", FILE + "  X2: {gbw: 1 nF}", "mine.yaml:3: opamps.X2.gbw: '1 nF' is a capacitance"),
        ("mine.yaml", FILE + "  X2: {}", "mine.yaml:3: opamps.X2.gbw: The key 'gbw' is missing."),
        ("mine.yaml", "X1: {gbw: 1M}", "mine.yaml:1: circuit.opamp: This is not an op-amp file."),
    ],
)
def test_refusals(refusal, write, text, file, printed):
    write("mine.yaml", file)
    assert refusal(more=f"circuit: {{opamp: {text}}}").startswith(printed)
