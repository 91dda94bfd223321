"""A warning's remedy has been run: written into the spec, it removes the warning."""

import re

import pytest
import yaml
from helpers import designed, edited

from filterwright.designer.design import design_filter
from filterwright.spec import load_spec

BUTTERWORTH = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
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
    assert f"within {error:.2f} dB" in caveat.remedy


def test_no_op_amp_is_advised_for_a_cutoff_beyond_them_all():
    design = designed(BUTTERWORTH | {"cutoff": 1e8}, circuit={"opamp": "LM358", "supply": 5})
    remedies = [one.remedy for one in (*design.warnings, *design.caveats) if "its target" in one.message]
    assert remedies
    assert not any(remedy.startswith("With `circuit.opamp") for remedy in remedies)
    assert not any("GHz" in one.remedy for one in design.warnings)
