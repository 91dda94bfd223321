"""The library, and op-amps that the user describes."""

import cmath
import math
from dataclasses import fields

import pytest
from scipy.optimize import brentq

from filterwright.spec.opamps import may_recommend, opamp_library, plausible_range
from filterwright.spec.opamps.library import families_by_part
from filterwright.spec.problems import Problems
from filterwright.spec.schema import definition
from filterwright.spec.validation import validated

FILE = "opamps:\n  X1: {gbw: 2 MHz, supply_range: ±2 to ±6 V, slew_rate: 3 V/us}\n"


@pytest.fixture
def opamp(load):
    return lambda text: load(more=f"circuit: {{opamp: {text}}}").circuit.opamp


def test_every_entry_of_the_library_meets_the_schema():
    problems = Problems()
    for name, family in families_by_part().items():
        for figures in (*family["figures"], *family["parts"][name].get("figures", ())):
            assert figures["source"], name
            validated(figures, problems, definition("opamp_figures"))
    assert problems.found == []


def test_every_figure_has_a_source_or_is_marked():
    derived = {"headroom": "output_headroom", "second_pole": "phase_margin"}
    labels = {"name", "source", "sources", "assumed", "channels", "differential", "packages", "maker"}
    for part in opamp_library().values():
        sources = dict(part.sources)
        for figure in (field.name for field in fields(part) if field.name not in labels):
            assert part.knows(figure) == (figure in sources or derived.get(figure) in sources), (part.name, figure)


def test_the_library_credits_its_figures_and_marks_its_defaults():
    library = opamp_library()
    assert {name for name, part in library.items() if part.differential} == {"OPA1632", "THS4551", "THS4521"}
    part = library["NE5532"]
    assert (part.gbw, part.open_loop_gain, part.slew_rate, part.supply_range) == (10e6, 1e5, 9e6, (10, 30))
    assert (part.second_pole, part.output_resistance, part.input_capacitance) == (14e6, 50, 3e-12)
    assert part.assumed == ("input_capacitance", "gbw_tolerance", "noise_corner")
    assert "datasheet" in dict(part.sources)["gbw"] and "model" in dict(part.sources)["output_resistance"]


def test_a_family_shares_its_figures():
    single, dual, quad = (opamp_library()[name] for name in ("MCP6001", "MCP6002", "MCP6004"))
    assert [part.channels for part in (single, dual, quad)] == [1, 2, 4]
    assert [part.packages[0].name for part in (single, dual, quad)] == ["SOT-23-5", "SOIC-8", "SOIC-14"]
    assert single.output_resistance == dual.output_resistance == quad.output_resistance == 750
    assert (opamp_library()["LM358"].gbw, opamp_library()["LM324"].gbw) == (0.7e6, 1e6)


def test_every_package_has_room_for_its_amplifiers():
    for part in opamp_library().values():
        for package in part.packages:
            pins = int(package.name.rpartition("-")[2])
            assert pins in {1: (5, 8), 2: (8,), 4: (14,)}[part.channels], part.name
            assert len(package.pins) == (pins if part.differential else 0)
            assert package.part_number.startswith(part.name) or not package.part_number


def test_a_part_with_unknown_figures_is_not_recommended():
    library = opamp_library()
    assert may_recommend(library["TL072"], also=["voltage_noise", "input_headroom"])
    assert not may_recommend(library["TL072"], also=["noise_corner"])
    assert not may_recommend(library["LTC6244"])
    assert list(map(library["LTC6244"].knows, ["gbw", "output_resistance", "least_gain"])) == [True, False, False]


def test_an_assumed_figure_may_lie_where_real_parts_do(opamp):
    slow, fast = opamp("{gbw: 1 MHz}"), opamp("{gbw: 10 MHz}")
    low, high = plausible_range(slow, "output_resistance")
    assert low < 50 and high > 500
    assert plausible_range(fast, "slew_rate") == pytest.approx([10 * end for end in plausible_range(slow, "slew_rate")])
    assert plausible_range(slow, "gbw") is None and plausible_range(opamp("ideal"), "slew_rate") is None


@pytest.mark.parametrize(("margin", "gain"), [(45, 1), (70, 1), (55, 5)])
def test_a_phase_margin_sets_the_second_pole(opamp, margin, gain):
    part = opamp(f"{{gbw: 10 MHz, phase_margin: {margin}, least_gain: {gain}}}")

    def loop(frequency):
        return 10e6 / (1j * frequency * (1 + 1j * frequency / part.second_pole)) / gain

    crossover = brentq(lambda frequency: abs(loop(frequency)) - 1, 1e3, 1e8)
    assert math.degrees(cmath.phase(-loop(crossover))) == pytest.approx(margin)
    assert part.knows("second_pole")


def test_an_override_replaces_the_other_way_to_state_a_figure(opamp):
    assert opamp("{part: OPA2134, headroom: 3 V}").swing_headroom == (3, 3)
    assert opamp("{part: OPA2134, output_headroom: [1, 2]}").headroom == 2
    assert opamp("{part: TL072, phase_margin: 90}").second_pole == math.inf
    assert opamp("{part: MCP6002, second_pole: 2 MHz}").phase_margin is None


def test_packages_can_be_stated(opamp):
    part = opamp("{gbw: 1 MHz, packages: [SOIC-8, {name: PDIP-8, part_number: X1P}]}")
    assert [(each.name, each.part_number) for each in part.packages] == [("SOIC-8", ""), ("PDIP-8", "X1P")]


def test_an_orderable_number_leads_to_its_part(refusal):
    assert "Did you mean 'OPA2134'?" in refusal(more="circuit: {opamp: OPA2134UA/2K5}")
    assert "{spice: x1.lib}" in refusal(more="circuit: {opamp: x1.lib}")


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
    assert (part.name, part.gbw, part.second_pole, part.output_resistance) == ("NE5532", 5e6, 14e6, 0)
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
        ("{gbw: 1M, pins: [in+, in-, out]}", FILE, "spec.yaml:2: circuit.opamp.pins: `pins` belongs to a maker's"),
        ("{part: TL072, spice: x.lib}", FILE, "spec.yaml:2: circuit.opamp.part: `part` and `spice` each give"),
        ("{gbw: 1M, phase_margin: 60, second_pole: 2M}", FILE, "spec.yaml:2: circuit.opamp.phase_margin: `phase_m"),
        ("{gbw: 1M, input_headroom: [1, x]}", FILE, "spec.yaml:2: circuit.opamp.input_headroom[1]: "),
        ("mine.yaml", FILE + "  X2: {gbw: 1M}", "spec.yaml:2: circuit.opamp: The file holds several op-amps."),
        ("mine.yaml", FILE + "  X2: {gbw: 1 nF}", "mine.yaml:3: opamps.X2.gbw: '1 nF' is a capacitance"),
        ("mine.yaml", FILE + "  X2: {}", "mine.yaml:3: opamps.X2.gbw: The key 'gbw' is missing."),
        ("mine.yaml", "X1: {gbw: 1M}", "mine.yaml:1: circuit.opamp: This is not an op-amp file."),
    ],
)
def test_refusals(refusal, write, text, file, printed):
    write("mine.yaml", file)
    assert refusal(more=f"circuit: {{opamp: {text}}}").startswith(printed)


def test_what_the_manual_says_of_the_library():
    parts = list(opamp_library().values())
    differential = [part for part in parts if part.differential]
    assert len(differential) == 3 and not any(map(may_recommend, differential))
    ohms = [part.output_resistance for part in parts if part.knows("output_resistance")]
    assert len(ohms) < len(parts) / 2 and (round(min(ohms)), max(ohms)) == (6, 2000)
