"""The forecast of a yield without a circuit, and the tuning that rests on it."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from helpers import EXACT, designed
from scipy import signal

from filterwright.designer.search.centring import centred
from filterwright.designer.search.forecast import Forecast
from filterwright.spec import load_spec
from filterwright.target.mask import fit_mask

# Its lower null is at a fifth of its stage's frequency.
FAR_NULL = {"band": "highpass", "family": "inverse-chebyshev", "order": 4, "cutoff": 1000, "attenuation": 42}
STOPBAND = {"passband": {"from": 2000, "to": 1e4, "ripple": 1}, "stopband": {"to": 400, "attenuation": 40}}


@pytest.mark.parametrize("topology", ["friend", "tow-thomas"])
def test_it_knows_how_a_stage_scatters_its_null(topology):
    design = designed(FAR_NULL, circuit={"topology": topology}, parts=EXACT, requirements=STOPBAND)
    boards = design.analysis.monte_carlo.overall.percent / 100
    assert boards < 0.9 if topology == "friend" else boards > 0.99
    assert Forecast(design.spec).share_passing(design.spec.response) == pytest.approx(boards, abs=0.05)


@pytest.mark.parametrize(
    ("order", "ripple", "stops", "attenuation", "tolerance"),
    [(6, 1, 2200, 45, "5%"), (8, 0.5, 5000, 45, "10%"), (5, 1, 4000, 60, "5%")],
    ids=["ordinary", "the ripple reaches its least value", "a narrow valley"],
)
def test_tuning_passes_as_many_boards_as_the_best_of_a_grid(order, ripple, stops, attenuation, tolerance):
    limits = {"passband": {"to": 1000, "ripple": ripple}, "stopband": {"from": stops, "attenuation": attenuation}}
    response, parts = {"band": "lowpass", "family": "chebyshev"}, {"capacitors": {"tolerance": tolerance}}
    spec = load_spec({"response": response, "parts": parts, "requirements": limits})
    forecast, even = Forecast(spec), fit_mask(spec.response, spec.requirements, order).response
    grid = product(np.geomspace(0.001, 1, 16), np.geomspace(850, 0.6 * stops, 25))
    best = max(forecast.share_passing(replace(even, ripple=ripple, cutoff=cutoff)) for ripple, cutoff in grid)
    assert forecast.share_passing(even) + 0.05 < best
    assert forecast.share_passing(centred(forecast, even)) >= best - 0.01


def test_a_narrow_band_whose_even_fit_rejects_half_its_boards_is_still_tuned():
    stopbands = [{"to": 500, "attenuation": 35}, {"from": 2000, "attenuation": 35}]
    limits = {"passband": {"from": 900, "to": 1100, "ripple": 1}, "stopband": stopbands}
    design = designed({"band": "bandpass", "family": "butterworth"}, circuit={"topology": "mfb"}, requirements=limits)
    assert design.by_hand.monte_carlo.overall.percent < 60
    assert design.analysis.monte_carlo.overall.percent >= 95


def test_of_two_close_calls_on_the_same_op_amps_the_surer_is_taken():
    limits = {"passband": {"to": 20e3, "ripple": 0.5}, "stopband": {"from": 48e3, "attenuation": 60}}
    sections = {"circuit": {"topology": "sallen-key"}, "parts": {"capacitors": {"tolerance": "2%"}}}
    response = {"band": "lowpass", "family": "chebyshev"}
    design = designed(response, requirements=limits, analysis={"runs": 20_000}, **sections)
    assert design.analysis.monte_carlo.overall.percent >= 95


@pytest.mark.parametrize("edge", [50, 330, 1000, 7000])
def test_a_mask_with_a_sixth_of_a_decibel_to_spare_is_met(edge):
    assert signal.cheb1ord(edge, 2.56 * edge, 0.5, 40, analog=True)[0] == 4
    limits = {"passband": {"to": edge, "ripple": 0.5}, "stopband": {"from": 2.56 * edge, "attenuation": 40}}
    assert designed({"band": "lowpass", "family": "chebyshev", "order": 4}, requirements=limits).passed


def test_rare_rejects_are_no_more_than_the_hand_methods():
    limits = {"passband": {"to": 5000, "ripple": 1}, "stopband": {"from": 11000, "attenuation": 40}}
    sections = {"circuit": {"topology": "sallen-key"}, "parts": {"capacitors": {"tolerance": "2%"}}}
    response = {"band": "lowpass", "family": "legendre"}
    design = designed(response, requirements=limits, analysis={"runs": 20_000}, **sections)
    assert design.analysis.monte_carlo.overall.passed >= design.by_hand.monte_carlo.overall.passed
