"""Which keys go together, and their normal form."""

import io

import pytest
from PIL import Image

from filterwright.errors import Problem
from filterwright.spec.model import Band, StageOverride

LOW = "band: lowpass, order: 4, cutoff: 1k, family:"
BAND = "band: bandpass, family: butterworth, order: 4"
MASK = "requirements: {passband: {to: 1k, ripple: 1}, stopband: {from: 3k, attenuation: 40}}"
SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (f"{BAND}, edges: [100, 400]", {"center": 200, "q": 2 / 3}),
        (f"{BAND}, center: 1k, bandwidth: 100", {"center": 1000, "q": 10}),
        (f"{LOW} chebyshev, epsilon: 0.5088", {"ripple": 1.0}),
        (f"{LOW} chebyshev, ripple: 1, cutoff_at: 3 dB", {"cutoff_at": 3.0103}),
        (f"{LOW} bessel, cutoff_at: 1 dB", {"cutoff_at": 1}),
        ("band: allpass, family: second-order, center: 1k, q: 1", {"cutoff": 1000, "center": None, "order": 2}),
        ("band: lowpass, family: bessel, order: 3, delay: 5 us", {"delay": 5e-6, "cutoff": None}),
        ("band: bandpass, family: uv, u: 2, center: 1k, q: 1", {"order": 6, "v": None}),
        ("band: lowpass, family: custom, cutoff: 1k, denominator: [2, 2, 1]", {"order": 3, "denominator": (2, 2, 1)}),
        ("band: lowpass, family: custom, cutoff: 1k, magnitude: [1, -3, 3]", {"magnitude": (1, -3, 3)}),
    ],
)
def test_normal_form(load, keys, expected):
    response = load(f"response: {{{keys}}}").response
    for name, value in expected.items():
        assert getattr(response, name) == (value and pytest.approx(value, rel=2e-4))


@pytest.mark.parametrize(
    "pair", ["-0.5+0.866j", "-0.5±0.866j", "-0.5 +/- j0.866", "[-0.5, 0.866]", "-0.5+0.866i, -.5-.866j"]
)
def test_conjugates_are_implied(load, pair):
    response = load(f"response: {{band: lpf, family: custom, cutoff: 1k, poles: [-1, {pair}], zeros: [2j]}}").response
    assert (response.poles, response.zeros) == ((-1, -0.5 + 0.866j, -0.5 - 0.866j), (2j, -2j))


@pytest.mark.parametrize("keys", ["", ", order: 4", ", family: elliptic", ", family: bessel, cutoff: 1k"])
def test_the_mask_supplies_what_is_left_out(load, keys):
    spec = load(f"response: {{band: lowpass{keys}}}\n{MASK}")
    assert (spec.requirements.passband, spec.requirements.stopband) == ((Band(1, None, 1e3),), (Band(40, 3e3, None),))
    assert spec.origin.locate(Problem("", "", "requirements.stopband[0].from")).line == 2


@pytest.mark.parametrize(
    ("keys", "key", "says"),
    [
        ("family: bessel, order: 2, cutoff: 1k", "band", "is missing"),
        ("band: lowpass, order: 2, cutoff: 1k", "family", "no mask"),
        ("band: lowpass, family: bessel, cutoff: 1k", "order", "a stopband"),
        ("band: lowpass, family: bessel, order: 2", "cutoff", "a passband or a stopband"),
        (f"{LOW} bessel, delay: 1 ms", "delay", "cannot both be given"),
        (f"{LOW} bessel, ripple: 1", "ripple", "does not apply to family bessel"),
        (f"{LOW} bessel, q: 1", "q", "use family second-order"),
        (f"{LOW} bessel, bandwidth: 1", "bandwidth", "does not apply to band lowpass"),
        (f"{LOW} chebyshev", "ripple", "family chebyshev needs it"),
        (f"{LOW} chebyshev, ripple: 1, epsilon: 1", "epsilon", "cannot both"),
        (f"{LOW} inverse-chebyshev", "attenuation", "needs it"),
        (f"{LOW} inverse-chebyshev, attenuation: -40", "attenuation", "Drop the sign"),
        (f"{LOW} elliptic, ripple: 3, attenuation: 2", "attenuation", "must exceed the ripple"),
        (f"{LOW} second-order, q: 1", "order", "has order 2, not 4"),
        (f"{LOW} uv, u: 2", "order", "has order 3, not 4"),
        (f"{LOW} custom", "family", "exactly one of"),
        (f"{LOW} custom, poles: [-1+1j, 1+1j]", "poles[1]", "left half-plane"),
        (f"{LOW} custom, poles: [-1+1j, -1-1.001j]", "poles", "not exactly, conjugate"),
        (f"{LOW} custom, denominator: [1, 0, 1, 1]", "denominator", "unstable"),
        (f"{LOW} custom, magnitude: [0, 0, 0, 1], zeros: [2j]", "zeros", "Give `poles` instead"),
        ("band: lowpass, family: custom, cutoff: 1k, poles: [-1], zeros: [2j]", "zeros", "more zeros than poles"),
        ("band: lowpass, family: second-order, cutoff: 1k", "q", "needs it"),
        ("band: lowpass, family: uv, cutoff: 1k, u: 5", "u", "from 1 to 4"),
        ("band: lowpass, family: linkwitz-riley, order: 3, cutoff: 1k", "order", "even"),
        ("band: highpass, family: bessel, order: 3, delay: 1 ms", "delay", "does not apply to band highpass"),
        ("band: bandpass, family: bessel, order: 3, center: 1k, q: 1", "order", "must be even"),
        (f"{BAND}, cutoff: 1k", "cutoff", "Use `center`"),
        (f"{BAND}, center: 1k", "bandwidth", "is missing"),
        (f"{BAND}, center: 1k, q: 1, bandwidth: 1k", "q", "cannot both"),
        (f"{BAND}, center: 1M, bandwidth: 1", "bandwidth", "outside the limits"),
        (f"{BAND}, edges: [2k, 1k]", "edges", "must be below"),
        (f"{BAND}, edges: [1,5 kHz, 2k]", "edges", "Give exactly 2"),
    ],
)
def test_response_refusals(refusal, keys, key, says):
    printed = refusal(f"title: A\nresponse: {{{keys}}}")
    assert printed.startswith(f"spec.yaml:2: response.{key}: ")
    assert says in printed


@pytest.mark.parametrize(
    ("band", "passband", "stopbands", "says"),
    [
        ("lowpass", "to: 2k", ["from: 1k"], "overlaps or touches passband"),
        ("lowpass", "to: 2k", ["from: 2k"], "overlaps or touches"),
        ("lowpass", "from: 1k, to: 2k", ["from: 1, to: 10"], "must lie above its passband"),
        ("lowpass", "to: 1k", ["to: 9k"], "needs `from`"),
        ("lowpass", "to: 1k", ["from: 9k, to: 8k"], "`to` must be above `from`"),
        ("highpass", "from: 1k, to: 2k", ["from: 3k, to: 4k"], "must lie below its passband"),
        ("bandpass", "from: 1k, to: 2k", ["to: 500", "from: 1k5"], "overlaps"),
        ("bandstop", "to: 1k", ["from: 2k"], "needs `to`"),
    ],
)
def test_masks_must_suit_the_band(refusal, band, passband, stopbands, says):
    text = f"response: {{band: {band}}}\nrequirements:\n  passband: {{{passband}, ripple: 1}}\n  stopband:\n"
    printed = refusal(text + "".join(f"  - {{{ends}, attenuation: 40}}\n" for ends in stopbands))
    assert printed.startswith(f"spec.yaml:{4 + len(stopbands)}: requirements.stopband[{len(stopbands) - 1}]")
    assert says in printed


def test_an_allpass_takes_no_design_from_a_mask(problems):
    keys = {problem.key for problem in problems(f"response: {{band: allpass, family: bessel}}\n{MASK}")}
    assert keys == {"response.order", "response.cutoff", "requirements.stopband"}


@pytest.mark.parametrize(
    ("more", "key", "says"),
    [
        ("requirements: {passband: [{to: 1k}]}", "requirements.passband[0].ripple", "is missing"),
        ("requirements: {noise: {from: 1k}}", "requirements.noise.limit", "is missing"),
        ("parts: {resistors: {min: 2k, max: 1k}}", "parts.resistors.max", "below `min`"),
        ("parts: {resistors: {max: 1k}, fixed: {R101: 2k}}", "parts.fixed.R101", "above parts.resistors.max of 1 kΩ"),
        ("parts: {resistors: {q: 50}}", "parts.resistors.q", "is not known"),
        ("parts: {inductors: {q_at: 1k}}", "parts.inductors.q_at", "without `q`"),
        ("circuit: {topology: ladder, stages: [{}]}", "circuit.stages", "no stages"),
        ("circuit: {stages: [{topology: ladder}]}", "circuit.stages[0].topology", "cannot be one stage"),
        ("circuit: {first: shunt}", "circuit.first", "only to a ladder"),
        ("circuit: {topology: mfb, equal_parts: true}", "circuit.equal_parts", "only to Sallen-Key"),
        ("circuit: {damping: 1k}", "circuit.damping", "only to MFB band-pass"),
        ("circuit: {opamp: OPA1632}", "circuit.opamp", "the circuit is single-ended"),
        ("analysis: {runs: 0}\nrequirements: {yield: 90%}", "analysis.runs", "cannot be judged"),
    ],
)
def test_other_refusals(refusal, more, key, says):
    printed = refusal(more=more)
    assert printed.startswith(f"spec.yaml:2: {key}: ")
    assert says in printed


def test_a_ladder_takes_no_gain(refusal):
    printed = refusal(f"circuit: {{topology: ladder}}\nresponse: {{{LOW} bessel, gain: 1}}")
    assert printed.startswith("spec.yaml:2: response.gain: A ladder's gain follows")


def test_stages_and_requirements(load):
    spec = load(
        more="circuit: {stages: [null, {}, {topology: MFB, gain: 20 dB}]}\nrequirements:\n  noise: 5 uVrms\n"
        "  settling_time: {limit: 1 ms, within: 0.1%}\n  input_impedance: {limit: 10k, from: 0, to: 1k}\n"
    )
    assert spec.circuit.stages == (StageOverride(), StageOverride(), StageOverride("mfb", 10))
    wanted = spec.requirements
    assert (wanted.noise, wanted.input_impedance) == (Band(5e-6), Band(1e4, None, 1e3))
    assert (wanted.settling_time, wanted.settling_band) == (1e-3, 1e-3)


def image(kind):
    content = io.BytesIO()
    Image.new("RGB", (8, 8)).save(content, kind)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "media_type"),
    [("a.png", image("PNG"), "png"), ("a.JPG", image("JPEG"), "jpeg"), ("a.svg", SVG.format("").encode(), "svg+xml")],
    ids=["png", "jpeg", "svg"],
)
def test_logos(load, write, name, content, media_type):
    write(name, content)
    logo = load(more=f"report: {{logo: {name}}}").report.logo
    assert (logo.media_type, logo.content) == (f"image/{media_type}", content)


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("a.png", image("JPEG"), "not a valid PNG"),
        ("b.png", image("PNG")[:45], "not a valid PNG"),
        ("a.svg", "<html/>", "not a valid SVG"),
        ("b.svg", SVG.format('<image href="other.png"/>'), "refers to another file"),
        ("a.gif", image("GIF"), "Use a .png"),
    ],
    ids=["renamed", "truncated", "html", "linked", "gif"],
)
def test_a_logo_must_be_what_it_claims(refusal, write, monkeypatch, name, content, says):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as it is once a PDF has been made
    write(name, content)
    assert says in refusal(more=f"report: {{logo: {name}}}")
