"""The choice of parts: close, buyable, sensible and repeatable."""

import random
import statistics

import numpy as np
import pytest
from helpers import EXACT, db, designed, ngspice_ac, values
from scipy import signal

from filterwright.designer.design import design_filter
from filterwright.parts.catalogue import mantissas
from filterwright.spec import load_spec
from filterwright.synthesis.solver import _least_step

E12 = [10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82]
BUTTERWORTH = {"band": "lowpass", "family": "butterworth", "order": 4, "cutoff": 1000}
LADDER = {"topology": "ladder", "source": 50, "load": 50}


def error_by_ngspice(design, folder, top=100):
    """Against SciPy's response, wherever that is within 20 dB of its peak."""
    response = design.spec.response
    kind = {"butterworth": "butter", "bessel": "bessel_mag", "chebyshev": "cheby1"}[response.family]
    zeros, poles, _ = signal.iirfilter(
        response.order, response.cutoff, response.ripple, None, response.band, True, kind, "zpk"
    )
    frequency, gain = ngspice_ac(design, folder, response.cutoff / 100, response.cutoff * top, 500)
    unit = np.prod(-poles).real if response.band == "lowpass" else 1
    wanted = db(signal.freqs_zpk(zeros, poles, unit * (response.gain or 1), frequency)[1])
    return np.abs(db(gain) - wanted)[wanted > wanted.max() - 20].max()


def test_series_tables():
    assert mantissas("E12") == [10 * value for value in E12]
    assert mantissas("E96")[:4] + mantissas("E96")[-2:] == [100, 102, 105, 107, 953, 976]
    assert 920 in mantissas("E192")


def test_low_and_high_pass_up_to_order_8_are_close_and_sensible(tmp_path):
    draw, errors = random.Random(8), []
    for index in range(28):
        family = draw.choice([{"family": "butterworth"}, {"family": "bessel"}, {"family": "chebyshev", "ripple": 0.5}])
        response = {"band": draw.choice(["lowpass", "highpass"]), "order": 2 + index % 7, **family}
        design = designed(
            response | {"cutoff": round(10 ** draw.uniform(2.3, 4.3))},
            circuit={"topology": ("sallen-key", "mfb")[index % 2]},
        )
        errors.append(error_by_ngspice(design, tmp_path))
        assert design.metrics["error_db"] == pytest.approx(errors[-1], abs=2e-3)
        for part in design.parts:
            digits = float(f"{part.value:e}".split("e")[0])
            if part.kind == "C":
                assert round(10 * digits, 6) in E12
                assert 47e-12 <= part.value <= 4.7e-6
            else:
                assert digits == round(10 ** (round(96 * np.log10(digits)) / 96), 2)
                assert 200 <= part.value <= 1e6
    assert max(errors) <= 0.05
    assert statistics.median(errors) <= 0.01


@pytest.mark.parametrize("gain", [0.1, 0.5, 5])
@pytest.mark.parametrize("topology", ["sallen-key", "mfb"])
@pytest.mark.parametrize(("band", "order"), [("lowpass", 3), ("highpass", 2), ("highpass", 4)])
def test_any_gain_stays_close(band, order, topology, gain, tmp_path):
    design = designed(BUTTERWORTH | {"band": band, "order": order, "gain": gain}, circuit={"topology": topology})
    assert error_by_ngspice(design, tmp_path) <= 0.05


@pytest.mark.parametrize("topology", ["sallen-key", "mfb"])
@pytest.mark.parametrize("band", ["lowpass", "highpass"])
@pytest.mark.parametrize("order", [2, 3])
def test_source_and_load_are_allowed_for(order, band, topology, tmp_path):
    design = designed(
        BUTTERWORTH | {"band": band, "order": order}, circuit={"topology": topology, "source": 600, "load": 1000}
    )
    assert error_by_ngspice(design, tmp_path) <= 0.03


@pytest.mark.parametrize("topology", ["sallen-key", "mfb", "tow-thomas"])
def test_a_slow_opamp_is_designed_out(topology, tmp_path):
    design = designed(BUTTERWORTH | {"cutoff": 1e5}, circuit={"topology": topology, "opamp": {"gbw": 3e6}})
    assert error_by_ngspice(design, tmp_path) <= 0.1 < 0.5 < design.by_hand.nominal.largest_error[1]
    assert design.analysis.gbw_dependence_db > 0.1


def test_no_stage_peaks_above_the_output():
    for response in (
        {"band": "bandpass", "family": "chebyshev", "ripple": 1, "order": 8, "center": 1000, "q": 4},
        {
            "band": "lowpass",
            "family": "elliptic",
            "ripple": 1,
            "attenuation": 50,
            "order": 6,
            "cutoff": 1000,
            "gain": 0.3,
        },
        BUTTERWORTH | {"order": 7, "gain": 30},
    ):
        design = designed(response, parts=EXACT)
        *inner, last = (gain.max() for gain in design.analysis.stage_outputs.values())
        assert max(inner) <= last + 0.1
        qualities = [round(result.built.q or 0, 4) for result in design.stage_results]
        assert qualities == sorted(qualities)


def test_the_same_spec_gives_the_same_parts_whatever_the_analysis_settings():
    spec = {
        "response": {"band": "lowpass", "family": "chebyshev"},
        "requirements": {"passband": {"to": 1e3, "ripple": 1}, "stopband": {"from": 3e3, "attenuation": 40}},
    }
    other = spec | {"analysis": {"seed": 9, "runs": 50, "distribution": "normal"}}
    assert values(design_filter(load_spec(spec))) == values(design_filter(load_spec(other)))


def test_limits_are_hard():
    limits = {"capacitors": {"min": 1e-9, "max": 1e-8}, "resistors": {"min": 2e4, "max": 2e5}}
    design = designed(BUTTERWORTH, parts=limits)
    assert all(1e-9 <= p.value <= 1e-8 if p.kind == "C" else 2e4 <= p.value <= 2e5 for p in design.parts)
    assert design.metrics["error_db"] < 0.05


def test_leaving_practical_values_is_warned_of():
    warnings = designed(BUTTERWORTH | {"cutoff": 0.002}).warnings
    assert any(warning.key.startswith("parts.") and " above " in warning.message for warning in warnings)


@pytest.mark.parametrize(
    ("topology", "gain", "pins"),
    [
        ("mfb", 4, {"R101": 1e4, "R102": 1e4}),
        ("mfb", 1, {"R201": 1234.5, "C102": 1e-8}),
        ("sallen-key", 3, {"R203": 1e4}),
        ("sallen-key", 2.575, dict.fromkeys(("C101", "C102", "C201", "C202"), 1e-8)),
        ("sallen-key", 2, {"R101": 14705, "R102": 14705, "C101": 11.716e-9, "C102": 1e-8}),
    ],
)
def test_the_rest_is_solved_around_any_pins(topology, gain, pins, tmp_path):
    design = designed(BUTTERWORTH | {"gain": gain}, circuit={"topology": topology}, parts=EXACT | {"fixed": pins})
    assert pins.items() <= values(design).items()
    assert error_by_ngspice(design, tmp_path) < 0.005


def test_the_first_arm_follows_a_pin_on_the_second():
    design = designed(BUTTERWORTH, circuit={"differential": True}, parts={"fixed": {"R151": 1234}})
    assert values(design)["R101"] == 1234


def test_pairs_are_used_only_where_they_pay(tmp_path):
    coarse = {"resistors": {"series": "E6"}, "capacitors": {"series": "E3"}}
    paired = designed(BUTTERWORTH, parts=coarse | {"resistors": {"series": "E6", "pairs": True}})
    assert any(part.ref.endswith("B") for part in paired.parts)
    assert error_by_ngspice(paired, tmp_path) < error_by_ngspice(designed(BUTTERWORTH, parts=coarse), tmp_path) / 3
    assert len(designed(BUTTERWORTH, parts={"resistors": {"pairs": True}}).parts) == 8


def test_stock_restricts_values_and_gives_tolerances(tmp_path):
    (tmp_path / "stock.csv").write_text("value,tolerance\n1nF,1%\n4.7nF,2%\n33nF,10%\n")
    design = designed(BUTTERWORTH, parts={"capacitors": {"stock": str(tmp_path / "stock.csv")}})
    assert {(p.value, p.tolerance) for p in design.parts if p.kind == "C"} <= {
        (1e-9, 0.01),
        (4.7e-9, 0.02),
        (33e-9, 0.1),
    }


@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass", "bandstop"])
@pytest.mark.parametrize("family", [{"family": "chebyshev"}, {"family": "elliptic", "attenuation": 45}])
@pytest.mark.parametrize("inductors", [{}, {"q": 60}])
def test_a_ladder_is_never_worse_than_rounding(inductors, family, band):
    place = {"order": 6, "center": 8.2e6, "q": 2} if band.startswith("band") else {"order": 7, "cutoff": 8.2e6}
    design = designed({"band": band, "ripple": 0.3, **family, **place}, circuit=LADDER, parts={"inductors": inductors})
    assert design.metrics["error_db"] <= design.by_hand.nominal.largest_error[1] + 1e-9


@pytest.mark.parametrize(("load", "share"), [("open", 0.25), (50, 0.95)])
def test_a_ladder_makes_up_for_inductor_loss_where_it_can(load, share):
    """Between equal ends it already passes all the power there is, so the band edge cannot be lifted."""
    response = {"band": "lowpass", "family": "butterworth", "order": 5, "cutoff": 1e6}
    design = designed(
        response, circuit=LADDER | {"load": load}, parts=EXACT | {"inductors": {"series": "exact", "q": 40}}
    )
    frequency = np.linspace(1e3, 1.5e6, 200)
    butterworth = -10 * np.log10(1 + (frequency / 1e6) ** 10)
    ours, by_hand = (np.ptp(one.nominal.gain_db(frequency) - butterworth) for one in (design.analysis, design.by_hand))
    assert ours < share * by_hand


def test_equal_sections_share_their_parts():
    design = designed({"band": "lowpass", "family": "linkwitz-riley", "order": 4, "cutoff": 2200})
    first, second = design.plan.stages
    assert first.chosen == second.chosen
    assert design.metrics["error_db"] < 0.04


@pytest.mark.parametrize(
    "response", [{"band": "highpass", "family": "bessel", "order": 2, "cutoff": 300}, {"curve": "riaa"}]
)
def test_ideal_values_are_those_round_the_chosen_capacitors(response):
    parts = designed(response).parts
    assert any(part.kind == "C" and part.ideal == pytest.approx(part.value) for part in parts)
    assert [part.ideal for part in parts] == pytest.approx([part.value for part in parts], rel=0.04)


def test_a_step_survives_equations_that_are_steep_and_alike():
    """Beside a pole of the design equations, two of them move as one, and far more than any damping."""
    slopes, error = 1e9 * np.array([[1.0, 2.0, 2.0], [1.0, 2.0, 2.0]]), np.ones(2)
    step = _least_step(slopes[None], error[None], np.zeros(1))[0]
    assert step == pytest.approx(-np.linalg.pinv(slopes) @ error, rel=0.05, abs=0)
