"""Terminations, strays, radio limits and outputs: what they are read as, and what they cannot go with."""

import math
from dataclasses import replace

import pytest

from filterwright.spec.model import UNSTATED, Band

LOW = "{band: lowpass, family: butterworth, order: 2, cutoff: 1k}"
HIGH = LOW.replace("low", "high")
OUTPUTS = f"outputs:\n  low:\n    response: {LOW}\n  high:\n    response: {HIGH}\n"
LADDER = "circuit: {topology: ladder, source: 50, load: 50%s}\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 nF", (math.inf, 1e-9, 0)),
        ("4n7F", (math.inf, 4.7e-9, 0)),
        ("4k7", (4700, 0, 0)),
        ("open", (math.inf, 0, 0)),
        ("{capacitance: 220p}", (math.inf, 220e-12, 0)),
        ("{resistance: 4, inductance: 20 µH, capacitance: 0}", (4, 0, 20e-6)),
    ],
)
def test_a_load(load, text, expected):
    circuit = load(more=f"circuit: {{load: {text}}}").circuit
    assert (circuit.load, circuit.load_capacitance, circuit.load_inductance) == expected


def test_what_surrounds_the_stages(load):
    circuit = load(
        more="circuit: {source: {resistance: 5k, tolerance: ±20%}, input_dc: -1 V, coupling: Both, opamp: Auto, "
        "output_rc: {resistance: 100, capacitance: 1n}, prefer: noise, node_capacitance: 2 pF}"
    ).circuit
    assert (circuit.source, circuit.source_tolerance, circuit.input_dc, circuit.coupling) == (5e3, 0.2, -1, "both")
    assert (circuit.output_rc, circuit.prefer, circuit.node_capacitance) == ((100, 1e-9), "noise", 2e-12)
    assert circuit.choose_opamp and circuit.opamp.ideal


def test_tolerances_on_offer_start_from_the_loosest(load):
    parts = load(more="parts: {capacitors: {tolerance: [1%, 10%, 2%, 1%]}, resistors: {tolerance: [0.1%]}}").parts
    assert (parts.capacitors.tolerance, parts.capacitors.tolerances) == (0.1, (0.1, 0.02, 0.01))
    assert (parts.resistors.tolerance, parts.resistors.tolerances) == (0.001, ())


def test_a_single_part_has_its_own_tolerance(load):
    assert load(more="parts: {tolerances: {r101: 0.1%, C202: 1%}}").parts.tolerances == {"R101": 0.001, "C202": 0.01}


@pytest.mark.parametrize("text", ["4.9", "4.9 nH", "4.9 nH/N²", "0.0049 µH/t^2"])
def test_a_cores_factor_is_in_nanohenries(load, text):
    assert load(more=f"parts: {{inductors: {{al: {text}}}}}").parts.inductors.al == pytest.approx(4.9e-9)


@pytest.mark.parametrize(("text", "watts"), [("0 dBm", 1e-3), ("1 mW", 1e-3), ("-30 dBW", 1e-3), ("100W", 100)])
def test_a_power_sets_the_sources_voltage(load, text, watts):
    """0 dBm is 0.2236 V rms across 50 Ω, from a source of twice that."""
    required = load(more=LADDER % "" + f"requirements: {{input_level: {text}}}").requirements
    assert required.input_power == pytest.approx(watts)
    assert required.input_level == pytest.approx(2 * 0.2236 * math.sqrt(2) * math.sqrt(watts / 1e-3), rel=1e-4)


def test_limits_as_radio_and_audio_people_write_them(load):
    required = load(
        more=LADDER % "" + "requirements: {insertion_loss: 1 dB, return_loss: {limit: 18, from: 1k, to: 2k}, "
        "vswr: 1.5:1, stopband: {from: 40k, attenuation: 43 dBc}, conformance: {from: 20, to: 2k, within: ±0.1 dB}}"
    ).requirements
    assert (required.insertion_loss, required.return_loss, required.vswr) == (Band(1), Band(18, 1e3, 2e3), Band(1.5))
    assert (required.stopband, required.conformance) == ((Band(43, 40e3),), Band(0.1, 20, 2e3))


def test_an_output_takes_the_circuits_load_unless_it_has_its_own(load):
    own = "    load: 1 nF\n    requirements: {stopband: {to: 100, attenuation: 30}}\n"
    spec = load(OUTPUTS + own + "circuit: {load: {resistance: 8, inductance: 1 mH}}")
    low, high = spec.outputs
    assert spec.response == UNSTATED and replace(low.response, band="highpass") == high.response
    assert (low.name, low.load, low.load_capacitance, low.load_inductance) == ("low", 8, 0, 1e-3)
    assert (high.name, high.load, high.load_capacitance, high.load_inductance) == ("high", math.inf, 1e-9, 0)
    assert high.requirements.stopband == (Band(30, None, 100),)


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("circuit: {load: 1 mH}", "circuit.load: '1 mH' is an inductance"),
        ("circuit: {load: -1 nF}", "circuit.load: '-1 nF' must be greater than zero"),
        ("circuit: {load: {inductance: 1 mH}}", "circuit.load.inductance: The inductance is in series"),
        ("circuit: {source: {tolerance: 5%}}", "circuit.source.resistance: The key 'resistance' is missing"),
        ("circuit: {source: {resistance: 0, tolerance: 5%}}", "circuit.source.tolerance: A source of 0 Ω"),
        ("circuit: {output_rc: {resistance: 100}}", "circuit.output_rc.capacitance: The key"),
        ("circuit: {stages: [{opamp: auto}]}", "circuit.stages[0].opamp: An op-amp is chosen for the whole"),
        ("circuit: {topology: coupled-resonator}", "circuit.topology: Coupled resonators make a bandpass"),
        (LADDER % ", coupling: input", "circuit.coupling: A coupling capacitor would detune"),
        (LADDER % ", output_rc: {resistance: 1, capacitance: 1n}", "circuit.output_rc: `output_rc` follows"),
        ("requirements: {input_level: 1 W}", "requirements.input_level: A power is what the source has"),
        ("requirements: {return_loss: 20}", "requirements.return_loss: `return_loss` is measured against the source"),
        ("circuit: {source: 50}\nrequirements: {insertion_loss: 1}", "an open load takes none"),
        ("circuit: {source: 5 nF}\nrequirements: {vswr: 2}", "circuit.source: '5 nF' is a capacitance"),
        (LADDER % "" + "requirements: {vswr: 0.9}", "requirements.vswr: '0.9' is below the lower limit"),
        ("requirements: {conformance: {from: 20, to: 2k}}", "requirements.conformance.within: The key"),
        ("parts: {inductors: {parallel_capacitance: 1p, self_resonance: 1G}}", "both state a coil's own"),
        ("parts: {inductors: {al: 5, stock: stock.csv}}", "parts.inductors.al: Coils are either wound"),
        ("parts: {inductors: {tolerance: [5%, 2%], stock: stock.csv}}", "already says which tolerances"),
        ("parts: {capacitors: {q_at: 1M}}", "parts.capacitors.q_at: `q_at` means nothing without `q`"),
        (OUTPUTS, "spec.yaml:1: response: `outputs` takes the place of `response`"),
    ],
)
def test_what_cannot_be_combined(refusal, write, more, said):
    write("stock.csv", "value\n1 µH\n")
    assert said in refusal(more=more)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (OUTPUTS.replace("order: 2, ", "", 1), "spec.yaml:3: outputs.low.response.order: `order` is missing"),
        (OUTPUTS + "    requirements: {stopband: {from: 9k, attenuation: 9}}", "6: outputs.high.requirements.stopband"),
        (OUTPUTS + "  mid: {load: 8}", "outputs.mid.response: The key 'response' is missing"),
        (OUTPUTS.replace("  high:", "  LOW:"), "outputs.LOW: SPICE ignores case"),
        (OUTPUTS.replace("  high:", "  GND:"), "outputs.GND: The circuit has a net 'GND'"),
        (OUTPUTS.replace("  high:", "  upper mid:"), "'upper mid' cannot be the name of a net"),
        (OUTPUTS.partition("  high:")[0], "outputs: `outputs` takes 2 to 8 outputs, not 1"),
        (OUTPUTS + "requirements: {passband: {to: 100, ripple: 1}}", "Each output has its own passband"),
        (OUTPUTS.replace(LOW, "{curve: riaa}") + LADDER % "", "A ladder is made from one family"),
        (OUTPUTS + LADDER % ", first: shunt", "circuit.first: A shunt branch at the common input"),
        (OUTPUTS + "circuit: {topology: coupled-resonator}", "Coupled resonators cannot share an input"),
        (OUTPUTS + "circuit: {stages: [{gain: 2}]}", "circuit.stages: With several outputs"),
        (OUTPUTS.replace("1k}", "1k, gain: 2}", 1) + LADDER % "", "outputs.low.response.gain: A ladder's gain"),
        (OUTPUTS + "    requirements: {yield: 90%}\nanalysis: {runs: 0}", "an output's `yield` cannot be judged"),
    ],
)
def test_a_fault_in_outputs_is_refused_at_its_own_key(refusal, text, said):
    assert said in refusal(text)


def test_a_key_without_effect_is_pointed_out_unless_it_is_a_shared_default(load, write):
    rules = "parts: {inductors: {al: 5, series: E24}}\n"
    (notice,) = load(more=rules).origin.notices
    assert (notice.key, notice.line) == ("parts.inductors.series", 2) and "no effect" in notice.message
    write("house.yaml", rules)
    assert load(more="extends: house.yaml").origin.notices == ()


def test_text_from_another_code_page_is_pointed_out(load):
    text = f"response: {LOW}\ntitle: %s\n"
    (notice,) = load((text % "Фильтр").encode("cp1251")).origin.notices
    assert notice.key == "title" and "UTF-8" in notice.remedy
    assert load((text % "Größe, ação").encode("cp1252")).origin.notices == ()


REVIEW = "circuit:\n  netlist: {file: rc.cir, input: in, output: out}\n"
RC = "* one pole\nR1 in out 10k\nC1 out 0 10n\n"


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("  topology: mfb", "3: circuit.topology: `topology` cannot change a netlist"),
        ("  coupling: input", "circuit.coupling: `coupling` cannot change a netlist"),
        ("  opamp: auto", "circuit.opamp: No op-amp is chosen for a netlist"),
        ("parts: {fixed: {R101: 1k}}", "parts.fixed: A netlist's parts have their values"),
        ("parts: {tolerances: {R7: 1%}}", "parts.tolerances.R7: rc.cir has no part R7"),
        ("requirements: {cutoff_error: 5%}", "`cutoff_error` is measured against a target"),
        (OUTPUTS, "outputs: A netlist is reviewed at one output"),
    ],
)
def test_what_a_netlist_cannot_go_with(refusal, write, more, said):
    write("rc.cir", RC)
    assert said in refusal(REVIEW + more)


def test_a_netlist_needs_no_response_and_no_rules_for_choosing(load, write):
    write("rc.cir", RC)
    spec = load(REVIEW + "  differential: true\nparts: {resistors: {series: E24, tolerance: 2%}}")
    assert spec.response == UNSTATED
    assert [notice.key for notice in spec.origin.notices] == ["circuit.differential", "parts.resistors.series"]


def test_responses_in_series_may_have_a_stopband_between_their_passbands(load):
    notch = "{band: bandstop, family: second-order, center: 50, q: 2}"
    mask = "passband: [{from: 5, to: 30, ripple: 1}, {from: 90, to: 500, ripple: 1}], stopband: {from: 49, to: 51, %s}"
    text = f"response: [{HIGH.replace('1k', '1')}, {notch}, {LOW}]\nrequirements: {{{mask % 'attenuation: 20'}}}"
    assert load(text).requirements.stopband == (Band(20, 49, 51),)
