"""Stock lists and bench results."""

import pytest

from filterwright.spec import StockItem

MEASURED = "analysis: {measured: data.csv}"
STOCK = "parts: {resistors: {stock: data.csv}, capacitors: {stock: data.csv}}"
SWEEPS = {
    "plain": "frequency,gain_db,phase_deg\n100,0,-9\n1500,-20,-90.5\n",
    "title and gaps": "Frequency response, gain in dB\n\nFreq (kHz),Gain (dB),Phase\n\n1.5,-20,-90.5\n,,\n0.1,0,-9\n",
    "european": "sep=;\r\nFrequency [Hz];Gain [V/V];Phase [°]\r\n100;1;-9\r\n1.500;0,1;\u221290,5\r\n",
    "thousands": 'Frequency,Gain (dB),Phase (deg)\n100,0,-9\n"1,500",-20,-90.5\n',
    "oscilloscope": "#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)\n"
    "1, 100, 0.2, 0, -9\n2, 1500, 0.2, -20, -90.5",
    "analyser": "!CSV\nBEGIN CH1\nFreq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG)\n"
    "1E2,-9,1,0,-9\n1.5E+03,-1,2,-20,-90.5\nEND\n",
    "units row": "f\tMagnitude\tPhase\nHz\tdB\tdeg\n0\t0\t0\n100\t0\t-9\n1500\t-20\t-90.5\n",
    "units in cells": "Frequency,Gain,Phase\n100 Hz,0 dB,-9°\n1.5 kHz,-20 dB,-90.5°\n",
    "spaces, radians": "Freq (Hz)  Gain (dB)  Phase (rad)\n  100   0  -0.1570796\n 1500 -20  -1.579523\n",
}


@pytest.mark.parametrize("name", SWEEPS)
def test_sweeps(load, write, name):
    write("data.csv", SWEEPS[name].encode("utf-16"))
    measured = load(more=MEASURED).analysis.measured
    assert (measured.name, measured.frequency) == ("data.csv", (100, 1500))
    assert measured.gain_db == pytest.approx((0, -20))
    assert measured.phase_deg == pytest.approx((-9, -90.5))


def test_phase_is_optional(load, write):
    write("data.csv", "Frequency in MHz,Gain in dB\n1,0\n2,-3\n")
    measured = load(more=MEASURED).analysis.measured
    assert (measured.frequency, measured.phase_deg) == ((1e6, 2e6), None)


@pytest.mark.parametrize(
    ("more", "text", "line", "says"),
    [
        (MEASURED, "1,2\n3,4\n", 1, "no header row"),
        (MEASURED, "Frequency,Gain\n1,1\n2,0.5\n", 1, "may be in dB or V/V"),
        (MEASURED, "Frequency,Gain (dB),Phase\n1,0,-0.1\n2,0,-1.5\n", 1, "degrees or radians"),
        (MEASURED, "Frequency,Loss (dB)\n1,0\n2,3\n", 1, "The sign of 'Loss (dB)' is ambiguous"),
        (MEASURED, "Title\nFreq,CH1 Magnitude (dB),CH2 Magnitude (dB)\n1,0,0\n", 2, "could be the gain column"),
        (MEASURED, "Freq;Gain (dB)\n100;0\n1,500;-3\n", 3, "a comma may mark thousands or decimals"),
        (MEASURED, "Freq;Gain (dB)\n100;0\n1.500;-3\n", 3, "the point may mark thousands or decimals"),
        (MEASURED, "Freq,Gain (dB)\n100,0\n200,-3,5\n", 3, "more cells than the header"),
        (MEASURED, "Freq,Gain (dB)\n100,0\n#DIV/0!,1\n", 3, "is not a frequency"),
        (MEASURED, "Freq,Gain (dB)\n100,0\n200,NaN\n", 3, "'NaN' is not"),
        (MEASURED, "Freq,Gain (V/V)\n100,1\n200,-3\n", 3, "If it is in dB"),
        (MEASURED, "Freq,Gain (dB)\n100,0\n100,1\n", 3, "comes twice"),
        (MEASURED, "Freq,Gain (dB)\n100,0\n", 1, "fewer than two"),
        (MEASURED, "Freq,Gain (dB)\n" + "1,0\n" * 20_001, 1, "limit of 20000 rows"),
        (STOCK, "value\n1k\n1nF\n1 µH\n10n\n", 5, "more than one kind of part"),
        (STOCK, "kind,value\nR,1k\nC,0.1\n", 3, "unlikely capacitance"),
        (STOCK, "kind,value\nC,1n\nR,100 m\n", 3, "milli or mega"),
        (STOCK, "value,tolerance\n1nF,5%\n1k,1\n", 3, "ambiguous without its unit"),
        (STOCK, "kind;value\nC;1n\nR;1.500\n", 3, "the point may mark thousands or decimals"),
        (STOCK, "value\n1k\n1nF\nten\n", 4, "'ten' is not"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refusals(problems, write, more, text, line, says):
    path = write("data.csv", text)
    found = problems(more=more)
    assert {(problem.file, problem.line) for problem in found} == {(str(path), line)}
    assert says in str(found[0])


def test_one_list_serves_several_kinds(load, write):
    write(
        "data.csv",
        "Lab stock;;\n\nType;Value;Tol (%);MPN;Unit price (€);Package;Dielectric;Tempco;Shelf\n"
        "Resistor;4k7;5;LOOSE;0,01;0603;;;A\nResistor;4,7 kΩ;1;DEAR;0,20;0603;;;A\n"
        "thin film;4700;1;BEST;0,10;0603;;25;A\n"
        ";;;\nR;0R;;LINK;;;;;B\nDiode;1N4148;;D;;;;;B\nMLCC;10n;J;CAP;€ 0,05;0805;C0G;;C\n"
        "L;1 µH;;;;;;;C\nTotal;;;;0,36\n",
    )
    parts = load(more=STOCK).parts
    assert parts.resistors.stock == (StockItem(4700, 0.01, "BEST", 0.1, "0603", "", 25e-6),)
    assert parts.capacitors.stock == (StockItem(1e-8, 0.05, "CAP", 0.05, "0805", "C0G"),)


@pytest.mark.parametrize(
    "text", ["value\n4,7n\n10n\n", "Capacitance (nF)\n10\n4.7\n", "value,unit\n4700,pF\n0.01,uF\n", "value_nF\n4.7\n10"]
)
def test_ways_to_give_the_unit(load, write, text):
    write("data.csv", text)
    stock = load(more="parts: {capacitors: {stock: data.csv}}").parts.capacitors.stock
    assert [item.value for item in stock] == [4.7e-9, 1e-8]


def test_bare_numbers_among_capacitors_are_not_passed_over(refusal, write):
    write("data.csv", "value\n4n7\n100\n")
    assert refusal(more="parts: {capacitors: {stock: data.csv}}").startswith(
        "data.csv:3: parts.capacitors.stock: '100'"
    )


def test_a_list_must_hold_a_usable_part(refusal, write):
    write("data.csv", "value\n1k\n")
    assert refusal(more=STOCK).startswith("spec.yaml:2: parts.capacitors.stock: The stock list has no capacitors.")
