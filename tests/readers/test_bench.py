"""Measured boards against their design. The sweeps are the textbook responses, worked out here."""

import numpy as np
import pytest
from helpers import EXACT
from scipy.signal import butter, freqs

from filterwright.designer.advice.bench import bench_warnings
from filterwright.designer.design import design_filter
from filterwright.report.html import render_html
from filterwright.spec import load_spec

RESPONSE = {"band": "lowpass", "family": "butterworth", "order": 3, "cutoff": 1000}
MASK = {"passband": {"to": 500, "ripple": 0.5}, "stopband": {"from": 4000, "attenuation": 34}}
LADDER = {"topology": "ladder", "source": 50, "load": 50}
HERTZ = np.geomspace(10, 40_000, 121)


def butterworth(hertz, cutoff=1000):
    return freqs(*butter(3, cutoff, analog=True), hertz)[1]


def table(hertz=HERTZ, cutoff=1000, head="Frequency (Hz),Gain (dB)", scale=1, offset=0):
    levels = 20 * np.log10(abs(butterworth(hertz, cutoff))) + offset
    return head + "\n" + "".join(f"{f * scale},{level}\n" for f, level in zip(hertz, levels))


def touchstone(factor=1, mismatch=1):
    """A lossless ladder reflects what it does not pass."""
    through = factor * butterworth(HERTZ)
    back = mismatch * abs(through) / factor * (HERTZ / 1000) ** 3
    rows = (f"{f} {r} 0 {t.real} {t.imag} 0 0 0 0\n" for f, r, t in zip(HERTZ, back, through))
    return "# Hz S RI R 50\n" + "".join(rows)


@pytest.fixture
def measured(write):
    def measured(*texts, requirements=MASK, circuit=None, **options):
        files = [{"file": str(write(text, f"board{number}.txt")), **options} for number, text in enumerate(texts, 1)]
        spec = {"response": RESPONSE, "requirements": requirements, "parts": EXACT, "circuit": circuit or {}}
        return design_filter(load_spec(spec | {"analysis": {"measured": files, "runs": 200}})).analysis.benches

    return measured


def verdicts(board):
    return {one.name: one.passed for one in board.verdicts}


def test_each_board_is_judged_on_its_own_points(measured):
    good, high = boards = measured(table(), table(cutoff=1200), requirements=MASK | {"cutoff_error": "5%"})
    assert not good.departures and verdicts(good) == {"passband": True, "stopband": True, "cutoff_error": True}
    assert good.verdicts[1].label == "Stopband attenuation, 4 kHz to 40 kHz"  # the open end goes unmeasured
    assert good.verdicts[1].value == pytest.approx(10 * np.log10(1 + 4**6), abs=0.01)
    assert verdicts(high) == {"passband": True, "stopband": False, "cutoff_error": False}
    assert high.verdicts[2].value == pytest.approx(20, abs=0.2)
    messages = [message for message, _ in bench_warnings(boards)]
    assert len(messages) == 3 and all("board2.txt" in message for message in messages)


@pytest.mark.parametrize(
    "hertz",
    [
        HERTZ[HERTZ < 3000],  # stops short
        np.array([10, 30, 100, 300, 600, 20_000, 30_000, 40_000]),  # leaps over the edge
    ],
)
def test_a_band_that_is_not_covered_does_not_pass(measured, hertz):
    (board,) = measured(table(hertz))
    assert verdicts(board) == {"passband": True, "stopband": None}


def test_points_that_pass_do_not_hide_an_edge_that_fails(measured):
    (board,) = measured(table(np.array([10, 30, 100, 300, 600, 1500, 3000, 6000, 12_000, 24_000]), cutoff=1200))
    assert verdicts(board)["stopband"] is None


def test_s21_of_a_matched_ladder_is_not_its_voltage_gain(measured):
    limits = {"insertion_loss": {"limit": 0.1, "to": 500}, "return_loss": {"limit": 15, "to": 500}}
    board, worse = measured(touchstone(), touchstone(mismatch=2), requirements=limits, circuit=LADDER)
    assert not board.departures and board.predicted_db[0] == pytest.approx(0, abs=1e-6)
    assert board.predicted_s11_db[40:] == pytest.approx(board.s11_db[40:], abs=0.01)
    assert verdicts(board) == {"insertion_loss": True, "return_loss": True}  # 18.1 dB at 500 Hz
    assert verdicts(worse) == {"insertion_loss": True, "return_loss": False}


def test_an_active_filter_on_an_analyser_reads_6_db_high(measured):
    """Its input takes no current from the 50 Ω port, and its output does not sag."""
    direct, probed = measured(touchstone(factor=2), touchstone())
    assert not direct.departures and "analyser's 50 Ω" in direct.setup.remark and not direct.verdicts
    assert not probed.departures and all(verdicts(probed).values())


def test_the_file_is_doubted_before_the_board(measured):
    boards = measured(table(scale=1e-3), table(offset=-20), table(head="Freq(Hz),SPL(dB)", offset=94))
    (unit, _), (probe, _), (level, remedy) = warnings = bench_warnings(boards)
    assert "hardly reaches the design's own 1 kHz" in unit and "in kHz" in unit and not boards[0].verdicts
    assert "20.0 dB below" in probe and "dB SPL" in level and "-94.0 dB" in remedy
    assert not any("parts fitted" in remedy for _, remedy in warnings)


def test_a_perfect_board_draws_no_warning(measured):
    logarithms = "Frequency Log(Hz),Gain (dB)\n" + "".join(
        f"{np.log10(f)},{20 * np.log10(abs(h))}\n" for f, h in zip(HERTZ, butterworth(HERTZ))
    )
    assert not bench_warnings(measured(logarithms))
    assert not bench_warnings(measured(table(head="Freq(Hz),SPL(dB)", offset=94), offset=-94))


def test_the_report_shows_every_board_and_every_doubt(write):
    texts = {"a.s2p": touchstone(), "b.csv": table(HERTZ[HERTZ < 3000], offset=-6.02), "c.csv": table(scale=1e-3)}
    analysis = {"measured": [str(write(text, name)) for name, text in texts.items()], "runs": 0}
    spec = {"response": RESPONSE, "requirements": MASK, "parts": EXACT, "circuit": LADDER, "analysis": analysis}
    page = render_html(design_filter(load_spec(spec | {"report": {"sections": ["bench"]}})), "stem")
    for words in ("3 boards were measured", "Measured reflection", "not shown by this sweep", "Doubt the file first"):
        assert words in page
