"""A remedy blames the real cause, and works when it is written into the spec."""

import re

import pytest
from helpers import edited

from filterwright.designer.advice import misses
from filterwright.designer.advice.failures import remedy_for
from filterwright.designer.design import design_filter
from filterwright.spec import load_spec

BUTTERWORTH = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
EQUAL_PARTS = {"R101": 1e4, "R102": 1e4, "C101": 1e-8, "C102": 1e-8, "R103": 1e4, "R104": 40200}
MASK = {"passband": {"to": 500, "ripple": 1}, "stopband": {"from": 5000, "attenuation": 40}}


def crossover(low_requirements):
    low = {"response": BUTTERWORTH, "requirements": low_requirements}
    outputs = {"high": {"response": BUTTERWORTH | {"band": "highpass"}}, "low": low}
    return {"outputs": outputs, "circuit": {"opamp": "LM358", "supply": "±12 V"}}


# The spec, what its remedy must say, and what it must not.
FAILING = {
    "an elliptic order that misses": (
        {
            "response": {"band": "lowpass", "family": "elliptic", "order": 1},
            "requirements": MASK,
        },
        "order left to the mask",
        "op-amp",
    ),
    "a Linkwitz-Riley order that misses": (
        {"response": BUTTERWORTH | {"family": "linkwitz-riley"}, "requirements": {"stopband": MASK["stopband"]}},
        "Linkwitz-Riley low-pass of order 4",
        "op-amp",
    ),
    "a pinned gain that oscillates": (
        {
            "response": BUTTERWORTH | {"cutoff": 1590, "gain": 5},
            "circuit": {"topology": "sallen-key", "opamp": "TL072", "supply": "±12 V"},
            "parts": {"fixed": EQUAL_PARTS},
        },
        "R104",
        "faster",
    ),
    "an op-amp that slews": (
        {
            "response": BUTTERWORTH | {"cutoff": 150e3},
            "circuit": {"topology": "sallen-key", "opamp": "MCP6002", "supply": 5},
            "requirements": {"input_level": 1.5},
        },
        "circuit.opamp",
        "pairs",
    ),
    "a slow step": ({"response": BUTTERWORTH, "requirements": {"rise_time": 2e-4}}, "response.cutoff", "op-amp"),
    "lossy coils": (
        {
            "response": BUTTERWORTH | {"order": 3, "cutoff": 1e7},
            "circuit": {"topology": "ladder", "source": 50, "load": 50},
            "parts": {"inductors": {"q": 20}},
            "requirements": {"insertion_loss": {"limit": 0.2, "from": 1e6, "to": 3e6}},
        },
        "parts.inductors.q",
        "op-amp",
    ),
    "an output whose order misses": (
        crossover({"stopband": {"from": 3000, "to": 2e4, "attenuation": 35}}),
        "order left to the mask",
        "op-amp",
    ),
    "an output whose step is slow": (crossover({"rise_time": 2e-4}), "outputs.low.response.cutoff", "op-amp"),
    "an output whose op-amp is noisy": (crossover({"noise": {"limit": 1e-6, "from": 20, "to": 2e3}}), "opamp", "order"),
    "too few boards": (
        {
            "response": BUTTERWORTH | {"order": 4},
            "requirements": {"passband": {"to": 600, "ripple": 0.35}, "yield": "97%"},
        },
        "% of boards pass",
        "op-amp",
    ),
}


@pytest.mark.parametrize("name", FAILING)
def test_the_remedy_works(name):
    spec, says, never_says = FAILING[name]
    design = design_filter(load_spec(spec))
    assert not design.passed
    remedy = design.misses[0].remedy
    assert says in remedy
    assert never_says not in remedy
    edits = remedy_for(design.outputs.get("low", design)).edits
    assert design_filter(load_spec(edited(spec, edits))).passed


def test_a_cutoff_that_is_left_to_the_mask_is_named():
    response = {"band": "lowpass", "family": "rc", "order": 1, "cutoff": 1000}
    spec = {"response": response, "requirements": {"stopband": {"from": 1000, "attenuation": 50}}}
    remedy = misses(design_filter(load_spec(spec)))[0].remedy
    cutoff = float(re.search(r"left to the mask, the same response at ([\d.]+) Hz", remedy)[1])
    assert 0.9 < cutoff / (1000 / 10 ** (50 / 20)) < 1  # one pole falls by 20 dB a decade


def test_a_step_that_the_mask_rules_out_is_blamed_and_the_mask_is_kept():
    """No Bessel filter is this steep, and every other family overshoots by more."""
    mask = {"passband": {"to": 100, "ripple": 0.5}, "stopband": {"from": 900, "attenuation": 60}}
    spec = {"response": {"band": "lowpass"}, "requirements": mask | {"overshoot": "5%"}}
    (miss,) = misses(design_filter(load_spec(spec)))
    assert miss.key == "requirements.overshoot"
    assert "both the mask and `overshoot`" in miss.remedy


def test_a_pair_makes_up_for_a_stock_list_of_one_capacitor(tmp_path):
    """A unity-gain Butterworth stage needs one capacitor of twice the other."""
    (tmp_path / "stock.csv").write_text("value\n10n\n")
    parts = {"capacitors": {"stock": str(tmp_path / "stock.csv"), "pairs": True}}
    design = design_filter(load_spec({"response": BUTTERWORTH, "parts": parts}))
    assert sorted(part.place for part in design.parts if part.kind == "C") == ["C101", "C101", "C102"]


def test_a_stock_list_that_is_too_short_is_blamed(tmp_path):
    (tmp_path / "stock.csv").write_text("value\n10k\n")
    parts = {"resistors": {"stock": str(tmp_path / "stock.csv")}, "capacitors": {"series": "E3", "tolerance": "1%"}}
    spec = {"response": BUTTERWORTH | {"cutoff": 800}, "parts": parts, "requirements": {"cutoff_error": "5%"}}
    design = design_filter(load_spec(spec))
    assert "`parts.resistors.stock` removed" in misses(design)[0].remedy
    assert design_filter(load_spec(edited(spec, remedy_for(design).edits))).passed


def test_without_a_cure_it_gives_a_limit_that_boards_meet():
    spec = {
        "response": BUTTERWORTH | {"order": 1},
        "circuit": {"topology": "rc", "source": 50, "load": 1e5},
        "parts": {"fixed": {"R101": 1e4, "C101": 1.8e-8}},
        "requirements": {"passband": {"to": 1000, "ripple": 1}},
    }
    remedy = misses(design_filter(load_spec(spec)))[0].remedy
    limit = float(remedy.partition("`passband` at ")[2].split()[0])
    eased = design_filter(load_spec(edited(spec, {"requirements.passband.ripple": limit})))
    assert 95 <= eased.analysis.monte_carlo.overall.percent < 100
