"""Time responses, band extremes, nulls and bench results of the nominal circuit."""

import math

import numpy as np
import pytest
from helpers import EXACT, db, designed, example, ngspice_ac
from scipy import signal, special

TIME = np.linspace(0, 0.004, 200)


@pytest.mark.parametrize("count", [2, 3, 6])
@pytest.mark.parametrize("parts", [EXACT, {}])
def test_repeated_and_nearly_repeated_poles(parts, count):
    response = {"band": "lowpass", "family": "custom", "poles": [-1] * count, "cutoff": 1000}
    step = designed(response, parts=parts).analysis.nominal.step
    x, within = math.tau * 1000 * TIME, 1e-5 if parts else 3e-3
    assert step.at(TIME) == pytest.approx(special.gammainc(count, x), abs=within)
    assert step.impulse(TIME) / (math.tau * 1000) == pytest.approx(
        x ** (count - 1) * np.exp(-x) / math.factorial(count - 1), abs=within
    )


def test_repeated_complex_poles():
    response = {"band": "highpass", "family": "linkwitz-riley", "order": 8, "cutoff": 1000}
    zeros, poles, _ = signal.butter(4, math.tau, "highpass", analog=True, output="zpk")
    wanted = signal.step((np.tile(zeros, 2), np.tile(poles, 2), 1), T=1000 * TIME)[1]
    assert designed(response, parts=EXACT).analysis.nominal.step.at(TIME) == pytest.approx(wanted, abs=1e-5)


def test_settling_time_of_one_pole():
    design = designed({"band": "lowpass", "family": "butterworth", "order": 1, "cutoff": 1 / math.tau}, parts=EXACT)
    assert (design.metrics["settling_time_s"], design.metrics["rise_time_s"]) == pytest.approx(
        (math.log(100), math.log(9))
    )


def test_no_peak_hides_between_grid_points():
    q = 400
    response = {"band": "lowpass", "family": "second-order", "q": q, "cutoff": 1234.5}
    design = designed(response, parts=EXACT, requirements={"passband": {"from": 0.001, "to": 1500, "ripple": 1}})
    assert design.requirements[0].value == pytest.approx(db(q / math.sqrt(1 - 1 / (4 * q**2))), abs=1e-4)


def test_a_notchs_real_depth(tmp_path):
    design = example("hum-notch-twin-t")
    frequency, gain = ngspice_ac(design, tmp_path, 59.8, 60.2, 1_000_000)
    assert design.metrics["notch_hz"] == pytest.approx(frequency[np.abs(gain).argmin()], rel=1e-5)
    assert design.metrics["notch_depth_db"] == pytest.approx(-db(gain).min(), abs=0.02)


def test_return_loss_follows_from_ripple():
    response = {"band": "lowpass", "family": "chebyshev", "ripple": 0.1, "order": 5, "cutoff": 1e6}
    ports = designed(
        response, circuit={"topology": "ladder", "source": 50, "load": 50}, parts=EXACT
    ).analysis.scattering
    assert ports.least_return_loss_db == pytest.approx(-10 * math.log10(1 - 10**-0.01), abs=1e-3)


def test_bench_results_that_leave_the_envelope(tmp_path):
    frequency = np.array([10, 100, 500, 1000, 2000, 4000, 8000])
    gain = -10 * np.log10(1 + (frequency / 1000) ** 4) + [0, 0, 0, 0, 3, 4, 0]
    rows = "".join(f"{f},{g:.3f}\n" for f, g in zip(frequency, gain))
    (tmp_path / "bench.csv").write_text("Frequency (Hz),Gain (dB)\n" + rows)
    response = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
    design = designed(response, analysis={"measured": str(tmp_path / "bench.csv")})
    (departure,) = design.analysis.bench.departures
    assert (departure.start, departure.stop, departure.worst_frequency) == (2000, 4000, 4000)
    assert 2.9 < departure.worst_db < 3.3  # tolerances move the skirt by up to 1 dB
    assert design.warnings[0].key == "analysis.measured"


def test_a_spike_in_a_lossless_stopband_is_warned_of(tmp_path):
    response = {
        "band": "bandstop",
        "family": "elliptic",
        "order": 10,
        "ripple": 0.1,
        "attenuation": 50,
        "center": 1e8,
        "q": 1,
    }
    design = designed(response, circuit={"topology": "ladder", "source": 0, "load": 600})
    where, level = design.analysis.nominal.stray_response
    assert db(ngspice_ac(design, tmp_path, where, where * 1.001, 10_000)[1][0]) == pytest.approx(level, abs=0.1)
    assert any("stopband rises" in warning.message for warning in design.warnings)
    assert len({round(null.frequency) for null in design.analysis.nominal.nulls}) == 5
