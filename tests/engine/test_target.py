"""Target responses against SciPy and their defining properties."""

import numpy as np
import pytest
from helpers import db
from numpy.polynomial import Polynomial
from scipy import signal, special

from filterwright.spec import load_spec
from filterwright.target.target import compute_target

FREQUENCY = np.geomspace(20, 5e4, 301)
SCIPY = {
    "butterworth": ({}, lambda n: signal.buttap(n)),
    "bessel": ({}, lambda n: signal.besselap(n, "mag")),
    "chebyshev": ({"ripple": 0.5}, lambda n: signal.cheb1ap(n, 0.5)),
    "elliptic": ({"ripple": 0.2, "attenuation": 110}, lambda n: signal.ellipap(n, 0.2, 110)),
    "inverse-chebyshev": ({"attenuation": 50, "cutoff_at": 49.9999999}, lambda n: signal.cheb2ap(n, 50)),
}
TRANSFORMS = {
    "lowpass": signal.lp2lp_zpk,
    "highpass": signal.lp2hp_zpk,
    "bandpass": signal.lp2bp_zpk,
    "bandstop": signal.lp2bs_zpk,
}


def target(**response):
    return compute_target(load_spec({"response": response}).response)


@pytest.mark.parametrize("band", TRANSFORMS)
@pytest.mark.parametrize("family", SCIPY)
def test_matches_scipy_at_every_order(family, band):
    figures, prototype = SCIPY[family]
    two_edged = band.startswith("band")
    for order in range(1, 11 if two_edged else 21):
        zeros, poles, _ = (np.atleast_1d(part) for part in prototype(order))
        unit_at_dc = (np.prod(-poles) / np.prod(-zeros)).real
        width = {"bw": 400.0} if two_edged else {}
        wanted = signal.freqs_zpk(*TRANSFORMS[band](zeros, poles, unit_at_dc, 1000.0, **width), FREQUENCY)[1]
        place = {"center": 1000, "bandwidth": 400} if two_edged else {"cutoff": 1000}
        found = target(band=band, family=family, order=order * (1 + two_edged), gain=3, **place, **figures)
        assert np.abs(found.transfer.response(FREQUENCY)) == pytest.approx(3 * np.abs(wanted), rel=1e-4, abs=1e-9)
        assert all(pole.real < 0 for pole in found.transfer.poles)


@pytest.mark.parametrize("order", [1, 2, 7, 20])
@pytest.mark.parametrize(
    ("family", "polynomial"),
    [
        ("chebyshev-u", special.eval_chebyu),
        ("legendre-p", special.eval_legendre),
        ("least-squares", lambda n, x: special.eval_gegenbauer(n, 1.5, x)),
    ],
)
def test_hubers_families_have_their_loss(family, polynomial, order):
    omega = np.linspace(0, 1.5, 200)
    loss = (10**0.07 - 1) * (polynomial(order, omega) / polynomial(order, 1.0)) ** 2
    found = target(band="lowpass", family=family, order=order, ripple=0.7, cutoff=1).transfer.gain_db(omega)
    assert found == pytest.approx(10 * np.log10((1 + loss[0]) / (1 + loss)), abs=1e-6)


@pytest.mark.parametrize(("order", "loss"), [(2, [0, 0, 1]), (4, [0, 0, 3, -8, 6]), (5, [0, 1, -8, 28, -40, 20])])
def test_papoulis_polynomials(order, loss):
    omega = np.linspace(0, 2, 50)
    found = target(band="lowpass", family="legendre", order=order, cutoff=1).transfer.gain_db(omega)
    assert found == pytest.approx(-10 * np.log10(1 + Polynomial(loss)(omega**2)), abs=1e-8)


def test_papoulis_never_rises_at_order_20():
    gain = target(band="lowpass", family="legendre", order=20, ripple=1, cutoff=1).transfer.gain_db(
        np.linspace(0, 1, 2001)
    )
    assert np.diff(gain).max() < 1e-8
    assert gain[-1] == pytest.approx(-1)


def test_cutoff_conventions():
    def at_cutoff(**response):
        return target(band="lowpass", cutoff=1000, **response).transfer.gain_db(1000.0)

    assert at_cutoff(family="linkwitz-riley", order=4) == pytest.approx(db(0.5))
    assert at_cutoff(family="second-order", q=4) == pytest.approx(db(4))
    assert at_cutoff(family="inverse-chebyshev", order=5, attenuation=40) == pytest.approx(db(0.5**0.5))
    assert at_cutoff(family="chebyshev", order=4, ripple=1) == pytest.approx(0, abs=1e-9)
    assert at_cutoff(family="chebyshev", order=5, ripple=1, cutoff_at="3 dB") == pytest.approx(db(0.5**0.5))
    assert at_cutoff(family="bessel", order=5, cutoff_at=1) == pytest.approx(-1)


@pytest.mark.parametrize("band", ["lowpass", "allpass"])
def test_bessel_by_delay(band):
    transfer = target(band=band, family="bessel", order=6, delay="250 µs").transfer
    assert transfer.group_delay(np.array([0.0, 500.0])) == pytest.approx(250e-6, rel=1e-6)
    if band == "allpass":
        assert transfer.gain_db(FREQUENCY) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    "given", [{"poles": [-1, "-0.5±0.8660254j"]}, {"denominator": [2, 2, 1]}, {"magnitude": [0, 0, 1]}]
)
def test_custom_butterworth_three_ways(given):
    found = target(band="lowpass", family="custom", cutoff=1000, **given).transfer.gain_db(FREQUENCY)
    assert found == pytest.approx(-10 * np.log10(1 + (FREQUENCY / 1000) ** 6), abs=1e-5)


def test_custom_repeated_pole():
    found = target(band="lowpass", family="custom", cutoff=1000, denominator=[4, 6, 4, 1]).transfer.gain_db(FREQUENCY)
    assert found == pytest.approx(-40 * np.log10(1 + (FREQUENCY / 1000) ** 2), abs=1e-5)
