"""Values and words as people type them."""

import math

import pytest
import yaml
from jsonschema import Draft202012Validator

from filterwright.spec.schema import spec_schema

EDITOR = Draft202012Validator(spec_schema())


@pytest.fixture
def typed(load):
    """Loads a spec with one value typed at a dotted key, and checks that an editor would not underline it."""

    def typed(key, value):
        spec = load(text_with(key, value))
        EDITOR.validate(yaml.safe_load(spec.origin.text))
        return spec

    return typed


def text_with(key, value):
    """The value is on the last line."""
    response = {"band": "lowpass", "family": "butterworth", "order": 4, "cutoff": 1000}
    *sections, name = key.split(".")
    lines = ["response:", *(f"  {each}: {word}" for each, word in response.items() if f"response.{each}" != key)]
    lines += [f"{'  ' * depth}{each}:" for depth, each in enumerate(sections) if each != "response"]
    return "\n".join([*lines, f"{'  ' * len(sections)}{name}: {value}"])


@pytest.mark.parametrize(
    "text",
    [
        "10k",
        "10 kHz",
        "10KHZ",
        "10 khz",
        "1e4",
        "10e3",
        "10_000",
        "62831.853 rad/s",
        "10\xa0kHz",
        "10 000 Hz",
        "0.01 MHz",
        "0,01 MHz",
        "10k0",
    ],
)
def test_spellings_of_ten_kilohertz(typed, text):
    assert typed("response.cutoff", text).response.cutoff == 10_000


@pytest.mark.parametrize(("text", "hertz"), [("1,5 kHz", 1500), ("10 mHz", 0.01), ("10 MHZ", 1e7), ("010", 10)])
def test_other_frequencies(typed, text, hertz):
    assert typed("response.cutoff", text).response.cutoff == hertz


@pytest.mark.parametrize(
    ("part", "texts", "value"),
    [
        ("R101", ["4k7", "4K7", "4.7 k", "4k7 Ω", "4700"], 4700),
        ("R101", ["4R7", "4.7R", "4r7"], 4.7),
        ("R101", ["R47", "470 mΩ"], 0.47),
        ("R101", ["6.8 k"], 6800),
        ("R101", ["1meg", "1 M\u03a9", "1 M\u2126", "1M", "1 MEG", "1 Mohm"], 1e6),
        ("R101", ["750 ohms", "750 Ohm", "750R"], 750),
        ("C101", ["4n7", "4n7F", "4700 pF", "4.7NF"], 4.7e-9),
        ("C101", ["0.1uF", "0.1UFD", ".1 \u00b5F", ".1 \u03bcF", "100n"], 1e-7),
        ("L101", ["2u2", "2.2 µH", "0.0022 mH"], 2.2e-6),
    ],
)
def test_part_values(typed, part, texts, value):
    for text in texts:
        assert typed(f"parts.fixed.{part.lower()}", text).parts.fixed == {part: value}


@pytest.mark.parametrize("text", ["1%", "1 %", "±1%", "+/-1 %", "1,0 %"])
def test_percentages(typed, text):
    assert typed("parts.capacitors.tolerance", text).parts.capacitors.tolerance == 0.01


@pytest.mark.parametrize(
    ("text", "rails"),
    [("+/-15V", (-15, 15)), ("±15 V", (-15, 15)), ("5 V", (0, 5)), ("3V3", (0, 3.3)), ("[\u22125 V, 12]", (-5, 12))],
)
def test_supplies(typed, text, rails):
    assert typed("circuit.supply", text).circuit.supply == rails


@pytest.mark.parametrize(("text", "ratio"), [("2", 2), ("2 V/V", 2), ("20 dB", 10), ("\u221220 dB", 0.1), ("0 dB", 1)])
def test_gains(typed, text, ratio):
    assert typed("response.gain", text).response.gain == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("text", "peak"),
    [("2", 2), ("2 Vpk", 2), ("500 mVpp", 0.25), ("1 V rms", 1.41421), ("+4 dBu", 1.7362), ("-10 dBV", 0.44721)],
)
def test_levels(typed, text, peak):
    assert typed("requirements.input_level", text).requirements.input_level == pytest.approx(peak, rel=1e-4)


@pytest.mark.parametrize("text", ["[-40, 85]", "{from: -40 °C, to: 85C}", "-40 to 85 °C", "\u221240 °C to +85 °C"])
def test_temperature_ranges(typed, text):
    assert typed("analysis.temperature", text).analysis.temperature == (-40, 85)


def test_remaining_units(typed):
    assert typed("requirements.gain_error", "10%").requirements.gain_error == pytest.approx(0.8279, abs=1e-4)
    assert typed("requirements.gain_error", "±0.1 dB").requirements.gain_error == 0.1
    assert typed("parts.resistors.tempco", "25 ppm/°C").parts.resistors.tempco == 25e-6
    assert typed("analysis.noise_band", "20 Hz to 20 kHz").analysis.noise_band == (20, 20e3)
    assert typed("circuit.load", "Open").circuit.load == math.inf
    assert typed("circuit.source", "0").circuit.source == 0
    assert typed("circuit.differential", "Yes").circuit.differential is True


def test_words(typed, load):
    for text in ("Low-Pass", "low pass", "LPF"):
        assert typed("response.band", text).response.band == "lowpass"
    assert typed("circuit.topology", "Sallen Key").circuit.topology == "sallen-key"
    assert typed("circuit.topology", "multiple feedback").circuit.topology == "mfb"
    assert typed("parts.capacitors.series", "e96").parts.capacitors.series == "E96"
    assert typed("circuit.opamp", "tl072").circuit.opamp.name == "TL072"
    text = "response: {band: notch, family: Chebychev, order: 4, centre: 50, q: 2, ripple: 1}"
    EDITOR.validate(yaml.safe_load(text))
    response = load(text).response
    assert (response.band, response.family, response.center) == ("bandstop", "chebyshev", 50)
    assert load(text.replace("Chebychev", "Cauer, attenuation: 40")).response.family == "elliptic"


def test_text_stays_as_typed(typed):
    assert typed("revision", "1.10").revision == "1.10"
    assert typed("title", "NO").title == "NO"
    assert typed("parts.resistors.package", "0603").parts.resistors.package == "0603"


@pytest.mark.parametrize(
    ("key", "text", "says"),
    [
        ("response.cutoff", "1,500 Hz", "ambiguous: a comma may mark thousands or decimals. Write 1500 Hz or 1.5 Hz."),
        ("response.cutoff", "10 mhz", "milli or mega. Write mHz for milli or MHz for mega."),
        ("response.cutoff", "10 nF", "is a capacitance, but a frequency is needed"),
        ("response.cutoff", ".nan", "is not a frequency"),
        ("response.cutoff", "NaN", "is not a frequency"),
        ("response.cutoff", "1e999", "is not a frequency"),
        ("response.cutoff", "1.2.3", "is not a frequency"),
        ("response.cutoff", "10³", "is not a frequency"),
        ("response.cutoff", "0", "must be greater than zero"),
        ("response.cutoff", "-1 kHz", "must be greater than zero"),
        ("response.cutoff", "1e15", "above the upper limit. Use a value from 100 µHz to 100 GHz."),
        ("response.cutoff", "", "The value is missing"),
        ("response.cutoff", "[1, 2]", "takes a single value, not a list"),
        ("response.family", "buterworth", "Did you mean 'butterworth'?"),
        ("response.family", "kauer", "Did you mean 'elliptic'?"),
        ("response.order", "21", "from 1 to 20"),
        ("response.order", "2.5", "not a whole number"),
        ("response.gain", "-2", "Gain is a magnitude"),
        ("parts.fixed.R101", "100 m", "milli or mega"),
        ("parts.fixed.R101", "10 nF", "is a capacitance, but a resistance is needed"),
        ("parts.fixed.R101", "750 Ù", "save the file as UTF-8"),
        ("parts.fixed.C101", "10 MFD", "milli or micro"),
        ("parts.fixed.C101", "100", "A bare number is in F"),
        ("parts.fixed.U101", "1", "such as R101"),
        ("parts.fixed.R1", "1k", "such as R101"),
        ("parts.resistors.tolerance", "1", "ambiguous without its unit"),
        ("requirements.gain_error", "1", "ambiguous without its unit"),
        ("requirements.yield", "101%", "above the upper limit"),
        ("circuit.differential", "maybe", "not true or false"),
        ("circuit.supply", "[5, -5]", "first value must be below the second"),
        ("circuit.opamp", "TL027", "Did you mean 'TL072'?"),
        ("analysis.runs", "1e9", "from 0 to 100000"),
        ("analysis.noise_band", "1 to 20 kHz", "the prefix may apply to both ends"),
        ("analysis.temperature", "25", "is not a range"),
        ("version", "2", "newer than the version 1"),
    ],
)
def test_refusals(refusal, key, text, says):
    spec = text_with(key, text)
    printed = refusal(spec)
    assert printed.startswith(f"spec.yaml:{len(spec.splitlines())}: {key}: ")
    assert says in printed
