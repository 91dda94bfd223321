"""What cannot be built gets the reason and a way out."""

import pytest
import yaml

from filterwright.designer.design import design_filter
from filterwright.errors import UnrealisableError
from filterwright.spec import load_spec

LOW = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000}
ELLIPTIC = LOW | {"family": "elliptic", "order": 4, "ripple": 1, "attenuation": 40}
NARROW = {"band": "bandpass", "family": "second-order", "center": 1000, "q": 2}
CUSTOM = {"band": "lowpass", "family": "custom", "cutoff": 1000}
LADDER = {"topology": "ladder", "source": 50, "load": 50}
STEEP = {"passband": {"to": 1000, "ripple": 0.5}, "stopband": {"from": 1300, "attenuation": 80}}
SHEER = {"passband": {"to": 1000, "ripple": 0.01}, "stopband": {"from": 1001, "attenuation": 140}}


def spec(response, circuit=None, fixed=None, requirements=None, **parts):
    return {
        "response": response,
        "circuit": circuit or {},
        "parts": {"fixed": fixed or {}, **parts},
        "requirements": requirements or {},
    }


@pytest.mark.parametrize(
    ("source", "key", "words"),
    [
        (
            spec(LOW, fixed={"C101": 1e-8, "C102": 1e-8}),
            "parts.fixed.C101",
            "C101 ≥ 4·Q²·C102, and 10 nF is less than 20 nF",
        ),
        (
            spec(LOW, {"topology": "mfb"}, {"R101": 1e3, "R102": 3e3}),
            "parts.fixed.R101",
            "the gain = R102/R101 = 1, and the best fit gives 3",
        ),
        (spec(NARROW | {"gain": 20}, {}, {"C101": 1e-8, "C102": 1e-8}), "parts.fixed.C101", "Q²·(1 + C102/C101) ≥ K"),
        (
            spec(LOW, fixed={"R109": 1e3}),
            "parts.fixed.R109",
            "no part R109. Remove the pin, or name one of C101, C102, R101 or R102",
        ),
        (spec(LOW, fixed={"C301": 1e-9}), "parts.fixed.C301", "no part C301"),
        (spec(LOW, {"differential": True}, {"R101": 1e3, "R151": 2e3}), "parts.fixed.R151", "R151 has to equal R101"),
        (spec(LOW, resistors={"max": 100}, capacitors={"max": 1e-9}), "parts.", "would be about"),
        (spec(LOW, resistors={"series": "E3", "min": 3e3, "max": 4e3}), "parts.resistors", "None of the resistors"),
        (spec(LOW, {"stages": [{}, {}]}), "circuit.stages[1]", "lists 2 stages, and this filter has 1"),
        (spec(LOW | {"gain": 3}, {"stages": [{"gain": 2}]}), "circuit.stages", "give 2 in all, not 3"),
        (
            spec(ELLIPTIC, {"topology": "sallen-key"}),
            "circuit.topology",
            "finite zeros, which `sallen-key` cannot give. Use topology `tow-thomas`",
        ),
        (spec(ELLIPTIC, {"topology": "twin-t"}), "circuit.topology", "away from its pole frequency"),
        (spec(ELLIPTIC, {"differential": True}), "circuit.topology", "a single-ended circuit"),
        (spec(NARROW, {"topology": "sallen-key"}), "circuit.topology", "`mfb`"),
        (spec(LOW | {"band": "highpass", "order": 3}, {"topology": "mfb3"}), "circuit.topology", "low-pass only"),
        (
            spec(LOW | {"family": "chebyshev", "order": 4, "ripple": 0.5}, LADDER),
            "circuit.load",
            "25.2 Ω or less with `first: shunt`, or 99.21 Ω",  # the tables give a ratio of 1.9841
        ),
        (
            spec({"band": "lowpass", "family": "chebyshev", "ripple": 2}, requirements=STEEP),
            "response.ripple",
            "ripples by 2 dB, and a passband allows only 0.5 dB",
        ),
        (spec(ELLIPTIC, LADDER), "response.order", "use order 3 or 5"),
        (
            spec(LOW | {"family": "inverse-chebyshev", "order": 7, "attenuation": 20}, LADDER),
            "response",
            "negative part",
        ),
        (spec(LOW, {"topology": "ladder"}), "circuit.load", "needs a resistance"),
        (spec(LOW, LADDER | {"source": 0, "first": "shunt"}), "circuit.first", "Set `first: series`"),
        (spec(LOW, LADDER | {"load": 200, "first": "shunt"}), "circuit.first", "Set `first: series`"),
        (spec(LOW, LADDER, {"C101": 1e-9}), "parts.fixed.C101", "The ladder needs C101 = 4.502 µF"),
        (spec(LOW | {"cutoff": 0.001}, LADDER), "parts.capacitors", "capacitors go from"),
        (spec(ELLIPTIC | {"order": 20}), "response", "needs a pole with Q"),
        (spec(CUSTOM | {"denominator": [1, 1, 2]}), "response.denominator", "unstable"),
        (spec(CUSTOM | {"magnitude": [-3, 1]}), "response.magnitude", "infinite at some frequency"),
        (spec(NARROW, requirements={"overshoot": "5%"}), "requirements.overshoot", "this filter has no overshoot"),
        (spec(LOW, requirements={"input_level": 1}), "requirements.input_level", "Set `circuit.supply`"),
        (
            spec({"band": "lowpass", "family": "butterworth"}, requirements=STEEP),
            "requirements.stopband",
            "order 20, with 36.4 dB of the 80 dB asked. Relax the attenuation to 36.4 dB; or move",
        ),
        (
            spec({"band": "lowpass", "family": "butterworth"}, requirements=STEEP),
            "requirements.stopband",
            "`family: chebyshev`, which needs order 15",
        ),
        (
            spec({"band": "lowpass", "family": "auto"}, requirements=SHEER),
            "requirements.stopband",
            "nearest miss is elliptic",
        ),
    ],
)
def test_refusal(source, key, words, tmp_path):
    path = tmp_path / "filter.yaml"
    path.write_text(yaml.safe_dump(source), "utf-8")
    with pytest.raises(UnrealisableError) as refused:
        design_filter(load_spec(path))
    problem = refused.value.problems[0]
    assert refused.value.exit_code == 2
    assert problem.key.startswith(key)
    assert words in str(problem)
    assert problem.file.endswith("filter.yaml")
    assert problem.line


@pytest.mark.parametrize(("load", "first"), [(25.2, "shunt"), (99.21, "series")])
def test_the_load_that_a_refusal_names_works(load, first):
    response = LOW | {"family": "chebyshev", "order": 4, "ripple": 0.5}
    exact = {"series": "exact"}
    source = spec(response, LADDER | {"load": load, "first": first}, capacitors=exact, inductors=exact)
    assert design_filter(load_spec(source)).metrics["error_db"] < 0.002
