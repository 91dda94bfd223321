"""A warning's remedy has been run: written into the spec, it removes the warning."""

import re

import pytest
import yaml
from helpers import designed, edited

from filterwright.designer.design import design_filter
from filterwright.errors import UnrealisableError
from filterwright.spec import load_spec
from filterwright.units import rounded_down, rounded_up

BUTTERWORTH = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
RILEY = {"band": "lowpass", "family": "linkwitz-riley", "order": 4, "cutoff": 2400}
NARROW = {"band": "bandpass", "family": "butterworth", "order": 4, "center": 10.7e6, "bandwidth": 5e5}
LADDER = {"topology": "ladder", "source": 50, "load": 50}
COARSE_CROSSOVER = {
    "outputs": {"low": {"response": RILEY}, "high": {"response": RILEY | {"band": "highpass"}}},
    "circuit": {"topology": "ladder", "load": 8},
    "parts": {"inductors": {"series": "E6"}, "capacitors": {"series": "E6"}},
}
# What the warning says, and a spec that draws it.
WARNED = {
    "phase margin": {
        "response": BUTTERWORTH,
        "circuit": {"opamp": "TL072", "supply": "±12 V", "load": {"resistance": 1e5, "capacitance": 1e-9}},
    },
    "offsets": {
        "response": BUTTERWORTH | {"cutoff": 100, "gain": 50},
        "circuit": {"opamp": "LM358", "supply": "±12 V"},
    },
    "The load on": {"response": BUTTERWORTH | {"cutoff": 20e3}, "parts": {"fixed": {"R101": 220}}},
    "spread of the op-amps' GBW": {
        "response": BUTTERWORTH | {"order": 4, "cutoff": 130e3},
        "circuit": {"topology": "sallen-key", "opamp": "TL072", "supply": "±12 V"},
    },
    "boards oscillate": {
        "response": {"band": "lowpass", "family": "second-order", "q": 30, "cutoff": 1000},
        "circuit": {"topology": "sallen-key", "equal_parts": True},
    },
    "Drift": {
        "response": BUTTERWORTH,
        "parts": {"capacitors": {"tolerance": "1%", "tempco": 1000}},
        "requirements": {"cutoff_error": "3%"},
        "analysis": {"temperature": [-40, 85]},
    },
    "strays start to matter": {"response": BUTTERWORTH | {"cutoff": 50}, "parts": {"capacitors": {"max": "1 nF"}}},
    "in all": {"response": BUTTERWORTH, "circuit": {"opamp": "OPA2134"}, "requirements": {"noise": 2e-5}},
    "narrow for a plain ladder": {"response": NARROW, "circuit": LADDER},
    "load the source": {
        "outputs": {
            "low": {"response": {"band": "lowpass", "family": "rc", "order": 1, "cutoff": 1000}},
            "high": {"response": {"band": "highpass", "family": "rc", "order": 1, "cutoff": 1000}},
        },
        "circuit": {"topology": "rc", "source": 10000},
    },
    "`high`: The spread of the op-amps": {
        "outputs": {
            name: {"response": {"band": f"{name}pass", "family": "bessel", "order": 1, "cutoff": 4472}}
            for name in ("low", "high")
        },
        "circuit": {"opamp": "LM358", "supply": "5 V", "load": 100},
    },
    "`low`: The circuit is": COARSE_CROSSOVER,
    "sum of the outputs": COARSE_CROSSOVER,
}


def said(design, words):
    return [one for one in (*design.warnings, *design.caveats) if words in one.message]


def edits_in(remedy):
    change = remedy.partition("With ")[2]
    removed = dict.fromkeys(re.findall(r"`([\w.]+)` removed", change))
    return removed | {key: yaml.safe_load(value) for key, value in re.findall(r"`([\w.]+): ([^`]+)`", change)}


@pytest.mark.parametrize("words", WARNED)
def test_the_remedy_removes_the_warning(words):
    spec = WARNED[words]
    (warning,) = said(design_filter(load_spec(spec)), words)
    assert edits_in(warning.remedy), warning.remedy
    mended = design_filter(load_spec(edited(spec, edits_in(warning.remedy))))
    assert mended.passed
    assert not said(mended, words)


def test_better_coils_bring_a_ladder_as_near_as_is_said():
    spec = {
        "response": BUTTERWORTH | {"order": 5, "cutoff": 1e7},
        "circuit": {"topology": "ladder", "source": 50, "load": 50},
        "parts": {"inductors": {"q": 15}},
    }
    (caveat,) = said(design_filter(load_spec(spec)), "from its target")
    assert list(edits_in(caveat.remedy)) == ["parts.inductors.q"]
    error = design_filter(load_spec(edited(spec, edits_in(caveat.remedy)))).analysis.nominal.largest_error[1]
    assert error <= float(re.search(r"within ([\d.]+) dB", caveat.remedy)[1]) < error + 0.01


def test_an_uneven_crossover_sums_as_flat_as_is_said():
    outputs = {"low": {"response": BUTTERWORTH}, "high": {"response": BUTTERWORTH | {"band": "highpass", "order": 3}}}
    (warning,) = said(design_filter(load_spec({"outputs": outputs})), "sum of the outputs")
    edits = {f"outputs.{name}.response.{key}": new for name in outputs for key, new in edits_in(warning.remedy).items()}
    mended = design_filter(load_spec(edited({"outputs": outputs}, edits)))
    assert mended.metrics["sum_ripple_db"] <= float(re.search(r"within ([\d.]+) dB", warning.remedy)[1]) < 0.5


def test_a_ladder_that_is_refused_is_offered_only_what_can_be_built():
    spec = {"response": NARROW, "circuit": LADDER, "parts": {"inductors": {"min": "200 nH", "max": "5 µH"}}}
    with pytest.raises(UnrealisableError) as refused:
        design_filter(load_spec(spec))
    edits = edits_in(refused.value.problems[0].remedy)
    assert edits == {"circuit.topology": "coupled-resonator"}
    assert design_filter(load_spec(edited(spec, edits))).passed
    spec["parts"]["inductors"] = {"min": "1 mH", "max": "10 mH"}
    with pytest.raises(UnrealisableError) as refused:
        design_filter(load_spec(spec))
    assert "coupled" not in str(refused.value)


@pytest.mark.parametrize(
    ("value", "down", "up"), [(618.0, 610, 620), (0.0999, 0.099, 0.1), (4.7e-9, 4.7e-9, 4.7e-9), (1000.0, 1000, 1000)]
)
def test_a_bound_is_rounded_to_its_safe_side(value, down, up):
    assert (rounded_down(value, 2), rounded_up(value, 2)) == (down, up)


def test_no_op_amp_is_advised_for_a_cutoff_beyond_them_all():
    design = designed(BUTTERWORTH | {"cutoff": 1e8}, circuit={"opamp": "LM358", "supply": 5})
    remedies = [one.remedy for one in (*design.warnings, *design.caveats) if "its target" in one.message]
    assert remedies
    assert not any(remedy.startswith("With `circuit.opamp") for remedy in remedies)
    assert not any("GHz" in one.remedy for one in design.warnings)
