"""Rejects of the searched design against the hand method's, on boards that the search never saw."""

import statistics

from results import Row

from filterwright.designer.design import design_filter
from filterwright.spec import load_spec

BOARDS = {"runs": 20_000, "seed": 2024}


def lowpass(passes, ripple, stops, attenuation):
    return {"passband": {"to": passes, "ripple": ripple}, "stopband": {"from": stops, "attenuation": attenuation}}


def highpass(passes, ripple, stops, attenuation):
    return {"passband": {"from": passes, "ripple": ripple}, "stopband": {"to": stops, "attenuation": attenuation}}


def bandpass(passes, ripple, stops, attenuation):
    return {
        "passband": {"from": passes[0], "to": passes[1], "ripple": ripple},
        "stopband": [{"to": stops[0], "attenuation": attenuation}, {"from": stops[1], "attenuation": attenuation}],
    }


def bandstop(passes, ripple, stops, attenuation):
    return {
        "passband": [{"to": passes[0], "ripple": ripple}, {"from": passes[1], "ripple": ripple}],
        "stopband": {"from": stops[0], "to": stops[1], "attenuation": attenuation},
    }


LADDER = {"topology": "ladder", "source": 50, "load": 50}
# Family, circuit, the tolerance of capacitors and inductors, and the mask.
MASKS = [
    ("butterworth", {"topology": "sallen-key"}, "5%", lowpass, (1e3, 1, 3e3, 45)),
    ("butterworth", {"topology": "mfb", "opamp": "TL072"}, "2%", lowpass, (20e3, 0.5, 60e3, 50)),
    ("bessel", {"topology": "sallen-key"}, "5%", lowpass, (500, 1, 5e3, 52)),
    ("chebyshev", {"topology": "sallen-key"}, "2%", lowpass, (20e3, 0.5, 48e3, 60)),
    ("chebyshev", {"topology": "mfb"}, "5%", lowpass, (300, 1, 900, 40)),
    ("legendre", {"topology": "sallen-key"}, "2%", lowpass, (5e3, 1, 11e3, 40)),
    ("elliptic", {}, "2%", lowpass, (3400, 1, 5e3, 45)),
    ("chebyshev", {"topology": "sallen-key"}, "5%", highpass, (300, 1, 100, 45)),
    ("inverse-chebyshev", {}, "5%", highpass, (1e3, 1, 400, 40)),
    ("butterworth", {"topology": "mfb"}, "5%", bandpass, ((900, 1100), 1, (500, 2e3), 35)),
    ("butterworth", {}, "2%", bandstop, ((30, 120), 1, (56, 64), 30)),
    ("chebyshev", LADDER, "5%", lowpass, (10e6, 0.5, 20e6, 45)),
]


def rejects(analysis):
    return 100 - analysis.monte_carlo.overall.percent


def measure():
    ratios = []
    for family, circuit, tolerance, band, mask in MASKS:
        parts = {kind: {"tolerance": tolerance} for kind in ("capacitors", "inductors")}
        spec = {"response": {"band": band.__name__, "family": family}, "circuit": circuit, "parts": parts}
        design = design_filter(load_spec(spec | {"requirements": band(*mask), "analysis": BOARDS}))
        ours, by_hand = rejects(design.analysis), rejects(design.by_hand)
        ratios.append(ours / by_hand if by_hand else 1.0 if not ours else float("inf"))
        print(f"  {family} {band.__name__} of order {design.order}: {ours:.2f}% rejects, by hand {by_hand:.2f}%")
    yield Row("rejects over 12 masks, median", "the hand method's", statistics.median(ratios), at_most=0.5)
    yield Row("rejects over 12 masks, worst", "the hand method's", max(ratios), at_most=1)
