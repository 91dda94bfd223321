"""Active outputs on one input. `simulate` also holds each output's analysis to ngspice."""

import re

import numpy as np
import pytest
from helpers import EXACT, db, values

import filterwright
from filterwright.errors import UnrealisableError
from filterwright.output.verify import verified
from filterwright.report.html import render_html

LINE = {"opamp": "NE5532", "supply": "±15 V", "source": 100, "load": 10000}


def riley(band, cutoff, order=4, **more):
    return {"band": band, "family": "linkwitz-riley", "order": order, "cutoff": cutoff, **more}


def two_way(order):
    return {"low": riley("lowpass", 2000, order), "high": riley("highpass", 2000, order)}


def three_way(order):
    middle = [riley("highpass", 400, order), riley("lowpass", 2000, order)]
    return {"low": riley("lowpass", 400, order), "mid": middle, "high": riley("highpass", 2000, order)}


def opamps(design):
    return len(design.analysis.nominal.circuit.amplifiers)


def test_a_second_order_crossover_says_which_output_to_invert(split, simulate):
    design = split(two_way(2), circuit=LINE)
    frequency, volts = simulate(design, 200, 20000)
    assert db(volts["low"] + volts["high"]).min() < -40
    ripple = np.ptp(db(volts["low"] - volts["high"]))
    assert ripple < 0.1 and design.metrics["sum_ripple_db"] == pytest.approx(ripple, abs=1e-3)
    equal = np.interp(0, db(volts["high"] / volts["low"]), frequency)
    assert design.metrics["crossover_hz"] == pytest.approx(equal, rel=1e-4)
    (handover,) = design.summation.handovers
    assert handover.edges[0].built == pytest.approx(np.interp(6.0206, -db(volts["low"]), frequency), rel=1e-3)
    assert any("`high` must be inverted" in advice.message for advice in design.warnings)
    assert opamps(design) == 3


def test_a_stiff_source_needs_no_buffer_unless_the_input_impedance_does(split):
    assert opamps(split(two_way(2), parts=EXACT)) == 2
    design = split(two_way(2), parts=EXACT, requirements={"input_impedance": {"limit": 1e6, "from": 20, "to": 2e4}})
    assert opamps(design) == 3
    assert [(one.name, one.passed) for one in design.requirements] == [("input_impedance", True)]


@pytest.mark.parametrize(("order", "inverted", "most_opamps"), [(4, [], 10), (2, ["mid"], 5)])
def test_a_three_way_sums_flat_with_one_all_pass_and_a_shared_high_pass(split, simulate, order, inverted, most_opamps):
    design = split(three_way(order), parts=EXACT, circuit={"topology": "sallen-key"})
    _, volts = simulate(design, 20, 20000)
    total = sum(-volts[name] if name in inverted else volts[name] for name in design.outputs)
    assert np.abs(db(total)).max() < 1e-3
    assert design.summation.inverted == inverted and opamps(design) <= most_opamps


def test_an_all_pass_that_the_spec_has_is_not_added_again(split):
    allpass = {"band": "allpass", "family": "butterworth", "order": 1, "cutoff": 2000}
    design = split(three_way(2) | {"low": [riley("lowpass", 400, 2), allpass]}, parts=EXACT)
    assert design.outputs["low"].order == 3 and design.metrics["sum_ripple_db"] < 1e-3


def test_a_common_response_is_built_once_from_the_tightest_parts_on_offer(split):
    subsonic = {"band": "highpass", "family": "butterworth", "order": 2, "cutoff": 20}
    outputs = {name: [subsonic, one] for name, one in two_way(2).items()}
    parts = EXACT | {"capacitors": {"series": "exact", "tolerance": ["5%", "1%"]}}
    design = split(outputs, parts=parts, requirements={"cutoff_error": "3%"})
    assert opamps(design) == 3 and {part.tolerance for part in design.parts} == {0.01}


def test_a_sum_that_cannot_be_flat_is_pointed_out(split):
    outputs = {name: one | {"family": "butterworth"} for name, one in two_way(2).items()}
    design = split(outputs, parts=EXACT)
    assert design.metrics["sum_ripple_db"] == pytest.approx(3.01 - 0.086, abs=0.01)  # its peak, less a decade away
    assert any("sum of the outputs varies" in advice.message for advice in design.warnings)


def test_each_output_has_its_own_load_and_requirements_and_the_yield_is_joint(split, simulate):
    low = {"response": riley("lowpass", 2000, 2), "load": 2000, "requirements": {"cutoff_error": "3%"}}
    high = {"response": riley("highpass", 2000, 2), "requirements": {"cutoff_error": "3.5%"}}
    design = split({"low": low, "high": high}, circuit=LINE, requirements={"gain_error": "0.1 dB", "yield": "99%"})
    simulate(design, 20, 20000)
    verdicts = {one.name: one for one in design.requirements}
    assert list(verdicts) == ["low.gain_error", "low.cutoff_error", "high.gain_error", "high.cutoff_error", "yield"]
    # No part is shared, so the two outputs fail independently.
    low_share, high_share = (verdicts[f"{name}.cutoff_error"].boards.percent / 100 for name in ("low", "high"))
    assert low_share < 0.97 and verdicts["yield"].value == pytest.approx(100 * low_share * high_share, abs=2)
    assert not design.passed and {one.key for one in design.misses} == {"requirements.yield"}


def test_the_parts_named_for_a_joint_yield_reach_it(split):
    """Each output alone has the yield."""
    low = {"response": riley("lowpass", 2000, 2), "requirements": {"cutoff_error": "6.5%"}}
    high = {"response": riley("highpass", 2000, 2), "requirements": {"cutoff_error": "4.2%"}}
    outputs, sections = {"low": low, "high": high}, {"circuit": LINE, "requirements": {"yield": "94%"}}
    (miss,) = split(outputs, **sections).misses
    places, tolerance, percent = re.fullmatch(r"With (.+) at (\S+), (\S+)% of boards pass\.", miss.remedy).groups()
    tighter = dict.fromkeys(re.findall(r"[RC]\d+", places), tolerance)
    mended = split(outputs, parts={"tolerances": tighter}, **sections)
    assert mended.passed
    assert mended.analysis.monte_carlo.overall.percent == pytest.approx(float(percent), abs=0.5)


def test_a_single_supply_has_one_reference_and_one_input_capacitor(split, simulate):
    circuit = {"opamp": "MCP6002", "supply": 5, "source": 100, "load": 10000, "coupling": "both", "input_dc": 0}
    design = split(two_way(2), circuit=circuit)
    _, volts = simulate(design, 200, 20000)
    assert np.ptp(db(volts["low"] - volts["high"])) < 0.15
    assert [stage.output for stage in design.stages if stage not in design.filter_stages] == ["", "low", "high"]
    assert design.passed and sum(part.support for part in design.analysis.nominal.circuit.parts) == 3


def test_pins_and_tolerances_reach_any_output(split):
    design = split(two_way(2), parts={"fixed": {"C101": "22n", "C201": "4.7n"}, "tolerances": {"C202": "1%"}})
    assert (values(design)["C101"], values(design)["C201"]) == (22e-9, 4.7e-9)
    assert [part.ref for part in design.parts if part.kind == "C" and part.tolerance == 0.01] == ["C202"]
    assert design.metrics["high.error_db"] < 0.1


@pytest.mark.parametrize(("pin", "said"), [("C209", "one of C201"), ("C901", "no part C901")])
def test_a_pin_on_no_part_is_refused_by_the_whole_circuits_designators(split, pin, said):
    with pytest.raises(UnrealisableError, match=said) as caught:
        split(two_way(2), parts=EXACT | {"fixed": {pin: "1n"}})
    assert caught.value.problems[0].key == f"parts.fixed.{pin}"


def test_a_refusal_names_the_line_of_its_output(tmp_path):
    (tmp_path / "a.yaml").write_text(
        "circuit: {topology: ladder, load: 8}\n"
        "outputs:\n"
        "  low: {response: {band: lowpass, family: butterworth, order: 2, cutoff: 1k}}\n"
        "  high: {response: {band: highpass, family: elliptic, order: 4, ripple: 1, attenuation: 40, cutoff: 1k}}\n"
    )
    with pytest.raises(UnrealisableError) as caught:
        filterwright.design(tmp_path / "a.yaml")
    assert (caught.value.problems[0].key, caught.value.problems[0].line) == ("outputs.high.response.order", 4)


def test_verification_simulates_the_whole_circuit_at_every_output(split):
    design = verified(split(two_way(2), circuit=LINE))
    assert design.verification.agrees
    assert [one.verification.largest_db < 1e-5 for one in design.outputs.values()] == [True, True]


def test_the_report_has_common_sections_once_and_the_others_for_each_output(split):
    html = render_html(split(two_way(2), circuit=LINE), "crossover")
    assert [html.count(f'<h2 id="{key}"') for key in ("bom", "outputs", "response-low", "response-high")] == [1] * 4
    assert html.count("<h3>Stage 0:") == 1 and "high must be inverted" in html
