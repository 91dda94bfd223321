"""The kind of filter, its order and its edges, with no `response` to go by. Edges are from the closed forms."""

import math

import pytest
from helpers import example

from filterwright.designer.design import design_filter

RC = 1 / (math.tau * 1e4 * 1e-8)
LC = 1 / (math.tau * math.sqrt(1e-3 * 1e-6))
TWIN_T = "R1 in a 10k\nR2 a out 10k\nC3 a 0 20n\nC1 in b 10n\nC2 b out 10n\nR3 b 0 5k"


@pytest.mark.parametrize(
    ("text", "band", "order", "edges"),
    [
        ("R1 in out 10k\nC1 out 0 10n", "lowpass", 1, [RC]),
        ("C1 in out 10n\nR1 out 0 10k", "highpass", 1, [RC]),
        ("C1 in out 10n\nR1 out a 10k\nR2 a 0 100\nC2 a 0 10m", "highpass", 1, [RC]),
        ("R1 in out 10k\nC1 out 0 10n Lser=1n", "lowpass", 1, [RC]),
        (TWIN_T, "bandstop", 2, [RC * (math.sqrt(5) - 2), RC * (math.sqrt(5) + 2)]),
        ("L1 in out 1m\nC1 out 0 1u", "lowpass", 2, [LC * math.sqrt(1 + math.sqrt(2))]),
        ("L1 in a 1m\nC1 a out 1u\nR1 out 0 0.316228", "bandpass", 2, [LC * 0.995012, LC * 1.005012]),
        ("R1 in m 10k\nR2 m out 10k\nR3 in p 10k\nC1 p 0 10n\nE1 out 0 p m 1e7", "allpass", 1, [RC]),
    ],
)
def test_kinds(text, band, order, edges, review):
    criteria = design_filter(review(f"* title\n{text}")).analysis.nominal.criteria
    assert (criteria.band, criteria.order) == (band, order)
    assert criteria.edges == pytest.approx(edges, 1e-3)


def test_an_equalisers_far_pole_is_its_own(review):
    nominal = design_filter(review("* RIAA\nR1 in out 47k\nR2 out a 6.8k\nC1 a 0 47n\nC2 out 0 16n")).analysis.nominal
    assert nominal.criteria.order == 2
    assert nominal.grid[-1] > 20e3


def test_a_ladder_whose_strays_end_its_stopband_is_a_low_pass(review):
    text = """* Butterworth, 10 MHz
V1 in 0 AC 1 Rser=50
L1 in a 795.8n Cpar=0.05p
C1 a 0 636.6p Lser=0.05n
L2 a out 795.8n Cpar=0.05p
RL out 0 50
"""
    criteria = design_filter(review(text)).analysis.nominal.criteria
    assert (criteria.band, criteria.order) == ("lowpass", 3)
    assert criteria.edges == pytest.approx([1e7], 2e-3)


@pytest.mark.xdist_group("microphone-review")
def test_the_examples_bias_and_coupling_are_not_counted():
    assert example("microphone-review").description == "band-pass of order 4"
