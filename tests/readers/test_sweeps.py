"""Tables of bench results. Every layout here holds the same two points."""

import math

import openpyxl
import pytest

from filterwright.errors import SpecError
from filterwright.spec import load_spec

HEAD = "Freq,Gain (dB)\n"
LAYOUTS = {
    "plain": "frequency,gain_db,phase_deg\n100,0,-9\n1500,-20,-90.5\n",
    "title and gaps": "Frequency response, gain in dB\n\nFreq (kHz),Gain (dB),Phase\n\n1.5,-20,-90.5\n,,\n0.1,0,-9\n",
    "european": "sep=;\r\nFrequency [Hz];Gain [V/V];Phase [°]\r\n100;1;-9\r\n1.500;0,1;\u221290,5\r\n",
    "thousands": 'Frequency,Gain (dB),Phase (deg)\n100,0,-9\n"1,500",-20,-90.5\n',
    "oscilloscope": "#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)\n"
    "1, 100, 0.2, 0, -9\n2, 1500, 0.2, -20, -90.5",
    "analyser": "!CSV\nBEGIN CH1\nFreq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG)\n"
    "1E2,-9,1,0,-9\n1.5E+03,-1,2,-20,-90.5\nEND\n",
    "units row": "f\tMagnitude\tPhase\nHz\tdB\tdeg\n0\t0\t0\n100\t0\t-9\n1500\t-20\t-90.5\n",
    "units row, spaces": "Frequency  Gain  Phase\n(Hz)  (dB)  (deg)\n100 0 -9\n1500 -20 -90.5\n",
    "units in cells": "Frequency,Gain,Phase\n100 Hz,0 dB,-9°\n1.5 kHz,-20 dB,-90.5°\n",
    "spaces, radians": "Freq (Hz)  Gain (dB)  Phase (rad)\n  100   0  -0.1570796\n 1500 -20  -1.579523\n",
    "spaces, bare units": "Frequency Hz Gain dB Phase deg\n100 0 -9\n1500 -20 -90.5\n",
    "spaces, decimal commas": "Freq(Hz) Gain(dB) Phase(deg)\n100,0 0,0 -9,0\n1500,0 -20,0 -90,5\n",
    "logarithm": "Frequency Log(Hz), Gain (dB), Phase (deg)\n2, 0, -9\n3.17609125905568, -20, -90.5\n",
    "star before the header": "* Freq(Hz) SPL(dB) Phase(degrees)\n100 0 -9\n1500 -20 -90.5\n",
    "hash before the header": "# Freq(Hz) Mag(dB) Phase(deg)\n100 0 -9\n1500 -20 -90.5\n",
    "hash and a tab": "#\tFreq(Hz)\tMag(dB)\tPhase(deg)\n100\t0\t-9\n1500\t-20\t-90.5\n",
    "hash as a column": "# Freq(Hz) Mag(dB) Phase(deg)\n1 100 0 -9\n2 1500 -20 -90.5\n",
    "header unlike its rows": "* Freq(Hz) SPL(dB) Phase(degrees)\n100, 0, -9\n1500, -20, -90.5\n",
    "comment like a header": "# Frequency, gain in dB\n# f(Hz) G(dB) Phase(deg)\n100 0 -9\n1500 -20 -90.5\n",
    "preamble of numbers": "Start Frequency,100Hz\nPoints,2\n3,4\nFrequency(Hz),CH2 Amplitude(dB),CH2 Phase(Deg)\n"
    "100,0,-9\n1500,-20,-90.5\n",
    "footer": "Frequency\tdB\tPhase\n100\t0\t-9\n1500\t-20\t-90.5\noverall dB\t3 dB\npeak\t0.0Hz\n",
    "two channels": "Frequency (Hz),Channel 1 Magnitude (X),Channel 2 Magnitude (X),Channel 2 Phase (*)\n"
    "100,0.99,1,-9\n1500,0.98,0.1,-90.5\n",
    "bode 100": 'Frequency (Hz);"Trace 1: Gain: Real ";"Trace 1: Gain: Imaginary ";Trace 1: Gain: Magnitude (dB);'
    "Trace 2: Gain: Phase (°)\n100;0,98;-0,15;0;-9\n1500;0;-0,1;-20;-90,5\n",
    "real and imaginary": "freq,re(S21),im(S21)\n100,0.9876883,-0.1564345\n1500,-0.00087265,-0.0999962\n",
    "millivolts out": "f (Hz),V_in (V),V_out (mV),Phase shift (°)\n100,2,2000,-9\n1500,2,200,-90.5\n",
    "rms out, peak to peak in": "f,Vin (Vpp),Vout (Vrms),Phase\n100,2.8284271,1,-9\n1500,2.8284271,0.1,-90.5\n",
    "volts in cells": "f,Vin,Vout,phi\n100,1 V,1 V,-9\n1.5k,1 V,100 mV,-90.5\n",
    "german": "Frequenz in Hz;Ue in V;Ua in V;Phase in Grad\n100;2;2;-9\n1500;2;0,2;-90,5\n",
    "levels in and out": "Freq,Input (dBm),Output (dBm),Phase\n100,-10,-10,-9\n1500,-10,-30,-90.5\n",
    "unwrapped too": "f,Gain dB,Phase degrees,Unwrapped phase degrees\n100,0,-9,-369\n1500,-20,-90.5,-450.5\n",
    "theory beside": "Freq,Theoretical gain (dB),Measured gain (dB),Phase\n100,1,0,-9\n1500,-19,-20,-90.5\n",
    "ltspice, cartesian": "Freq.\tV(out)\n1e2\t9.876883e-01,-1.564345e-01\n1.5e3\t-8.7265e-04,-9.99962e-02\n",
    "ltspice, in and out": "Freq.\tV(in)\tV(out)\n100\t(6.0dB,1°)\t(6.0dB,-8°)\n1500\t(6.0dB,0°)\t(-14dB,-90.5°)\n",
    "ngspice, complex": " frequency v(out) v(out)\n 1e2 0.9876883 -0.1564345\n 1.5e3 -0.00087265 -0.0999962\n",
    "ngspice, two scales": " frequency db(v(n1)) frequency ph(v(n1))\n1e2 0 1e2 -0.1570796\n1500 -20 1500 -1.579523\n",
    "ngspice, printed": "  title\n-----\nIndex   frequency       v(out)  \n-----\n"
    "0\t1.0e+02\t9.876883e-01,\t-1.564345e-01\t\n\f\nIndex   frequency       v(out)  \n-----\n"
    "1\t1.5e+03\t-8.7265e-04,\t-9.99962e-02\t\n",
    "failed readings": "Freq,Gain (dB),Phase\n100,0,-9\n200,9.9E37,0\n300,NaN,0\n400,,\n1500,-20,-90.5\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(sweeps, name):
    (sweep,) = sweeps(LAYOUTS[name].encode("utf-16"))
    assert sweep.frequency == pytest.approx((100, 1500))
    assert sweep.gain_db == pytest.approx((0, -20), abs=1e-4)
    assert sweep.phase_deg == pytest.approx((-9, -90.5), abs=1e-4)


def test_frd_needs_no_header(sweeps):
    (sweep,) = sweeps("* From a microphone\n100 90 -1\n200 91 -2\n", "a.frd")
    assert (sweep.frequency, sweep.gain_db, sweep.phase_deg) == ((100, 200), (90, 91), (-1, -2))


def test_a_phase_that_may_be_in_radians_is_left_out_and_said_to_be(sweeps):
    (sweep,) = sweeps("Frequency in MHz,Gain in dB,Phase\n1,0,-0.1\n2,-3,-1.5\n")
    assert (sweep.frequency, sweep.phase_deg) == ((1e6, 2e6), None)
    assert "degrees or radians" in sweep.passed_over[0]


def test_what_is_passed_over_is_counted(sweeps):
    (sweep,) = sweeps(LAYOUTS["failed readings"])
    assert sweep.passed_over == ("3 rows passed over (lines 3, 4 and 5): the reading is missing, or is zero.",)


def test_each_step_of_a_simulation_is_a_board(sweeps):
    step = "Step Information: R={0}K  (Step: {0}/2)\n100\t(-{0}dB,0°)\n200\t(-9dB,0°)\n"
    boards = sweeps("Freq.\tV(out)\n" + step.format(1) + step.format(2))
    assert [(board.name, board.gain_db[0]) for board in boards] == [("data.csv (R=1K)", -1), ("data.csv (R=2K)", -2)]


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("1,2\n3,4\n", 1, "columns: ["),
        ("Frequency,Gain\n1,1\n2,0.5\n", 1, "may be in dB or V/V"),
        ("Frequency,Loss (dB)\n1,0\n2,3\n", 1, "The sign of 'Loss (dB)' is ambiguous"),
        ("Title\nFreq,CH1 Magnitude (dB),CH2 Magnitude (dB)\n1,0,1\n", 2, "'CH1 Magnitude (dB)' or 'CH2 Magn"),
        ("Normalised frequency,Gain (dB)\n1,0\n2,3\n", 1, "'normalised' in it is not understood"),
        ("Frequency shift,Gain (dB)\n1,0\n2,3\n", 1, "'shift' in it is not understood"),
        ("Frequency,Gain error (dB)\n1,0\n2,3\n", 1, "'error' in it is not understood"),
        ("Frequency,Gain (%)\n1,100\n2,50\n", 1, "'%' in it is not understood"),
        ("Frequency,Log gain\n1,0\n2,-1\n", 1, "'log' in it is not understood"),
        ("Frequency,Vin/Vout\n1,1\n2,10\n", 1, "'Vin/Vout'"),
        ("Frequency,dB (inverse)\n1,1\n2,10\n", 1, "'inverse' in it is not understood"),
        ("Frequency,raw\n1,0\n2,3\n", 1, "None of the columns 'Frequency' and 'raw' is known to be the gain"),
        ("1/f,Gain (dB)\n1,0\n2,3\n", 1, "'1' in it is not understood"),
        ("Frequency (10^3 Hz),Gain (dB)\n1,0\n2,3\n", 1, "in it is not understood"),
        ("Frequency,Gain x10 (V/V)\n1,1\n2,3\n", 1, "'x10' in it is not understood"),
        ("f,Vin,Vout (mV)\n1,2000,2000\n2,2000,1000\n", 1, "unlike units"),
        ("f,Output\n1,60\n2,57\n", 1, "volts or dB"),
        ("w,Gain (dB)\n1,0\n2,3\n", 1, "Hz or rad/s"),
        ("f1 (Hz),f2 (Hz),Gain (dB)\n1,5,0\n2,7,3\n", 1, "could be the frequency column"),
        ("f,Vin (Vpp),Vout (dBV)\n1,1,0\n2,1,3\n", 1, "unlike units"),
        ("Freq Gain(dB)\n1 100 0\n2 200 -3\n", 2, "each of their 3 columns"),
        ("Freq Gain(dB) Phase\n100 0 0\n200 -3\n", 3, "fewer cells"),
        ("Freq;Gain (dB)\n100;0\n1,500;-3\n", 3, "a comma may mark thousands or decimals"),
        ("Freq;Gain (dB)\n100;0\n1.500;-3\n", 3, "the point may mark thousands or decimals"),
        (HEAD + "100,0\n200,-3,5\n", 3, "more cells than the header"),
        (HEAD + "100,0\n#DIV/0!,1\n", 3, "Under 'Freq': '#DIV/0!' is not a frequency"),
        (HEAD + "100,0\nsecond run,1\n200,0\n", 3, "is not a frequency"),
        (HEAD + '100,0\n"200,1\n300,2\n400,3\n', 3, "quote"),
        ("Freq,Gain (V/V)\n100,1\n200,-3\n", 3, "If it is in dB"),
        (HEAD + "100,0\n100,1\n", 3, "comes twice"),
        (HEAD + "100,0\n", 1, "fewer than two"),
        (HEAD + "1,0\n" * 100_001, 1, "limit of 100000 rows"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refusals(refusal, text, line, says):
    problem = refusal(text)
    assert problem.line == line and says in str(problem)


def test_the_spec_names_columns_and_boards(load, write):
    write("f,A (dB),B (dB),CH1 (V),CH2 (V)\n100,1,2,2,2\n200,3,4,2,0.2\n")
    write("100 94\n200 91\n", "levels.txt")
    boards = load(
        "analysis:\n  measured:\n  - {file: data.csv, gain: B}\n  - {file: data.csv, gain: CH2 (V) / CH1 (V)}\n"
        "  - {file: levels.txt, columns: [Hz, dB SPL], offset: -94 dB}\n"
    ).analysis
    assert [board.gain_db for board in boards.sweeps] == [(2, 4), pytest.approx((0, -20)), (0, -3)]
    assert boards.measured is boards.sweeps[0] and not any(board.level_unit for board in boards.sweeps)
    with pytest.raises(SpecError, match=r"data.csv:1: analysis.measured: There is no column 'C'. Name one of 'f', "):
        load("analysis: {measured: {file: data.csv, gain: C}}")


def test_a_level_is_known_not_to_be_a_gain(sweeps):
    (sweep,) = sweeps("f,Vout (mV)\n100,1000\n200,500\n")
    assert sweep.level_unit == "dB above 1 V" and sweep.gain_db == pytest.approx((0, 20 * math.log10(0.5)))


def test_a_curve_is_read_from_a_workbook_as_bench_results_are(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Frequency (Hz)", "Gain (dB)"], [100, 0], [1000, -3], [10_000, -20]):
        book.active.append(row)
    book.save(path := tmp_path / "curve.xlsx")
    curve = load_spec({"response": {"curve": path}}).response.curve
    assert (curve.frequency, curve.gain_db) == ((100, 1000, 10_000), (0, -3, -20))
