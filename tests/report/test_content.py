"""What the report says, and what it must not."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from report.printed import EXAMPLES, SMALL, designed, example, words

from filterwright.designer.design import Verification
from filterwright.report import filters
from filterwright.report.html import render_html
from filterwright.report.plots.overlay import overlay_plot
from filterwright.spec import REPORT_SECTIONS


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_renders(name):
    design, page = example(name)
    text = words(page[: page.index('<h2 id="spec"')])
    assert ("PASS" in text) == design.passed
    assert all(part.ref in text for part in design.parts)
    assert not re.search(r"\b(nan|inf|Undefined)\b|\bNone\b(?!\.)", text)
    for kind in ("Figure", "Table"):
        numbers = list(map(int, re.findall(rf"<b>{kind} (\d+)\.", page)))
        assert numbers == list(range(1, len(numbers) + 1))
    assert re.findall(r'href="#(\w+)"', page) == re.findall(r'<h2 id="(\w+)"', page)
    assert max(map(float, re.findall(r'style="width:([\d.]+)em', page))) < 48  # a printed line
    for drawing in re.findall(r"<svg.*?</svg>", page):
        assert "nan" not in "".join(path.get("d", "") for path in ElementTree.fromstring(drawing).iter())


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("margan-bessel3", ["inverts", "assumed", "common-mode input", "Hand method"], ["agrees with"]),
        ("margan-as-published", ["review", "no yield", "real noise will be higher"], ["Hand method", "a yield of"]),
        ("feedthrough-fails", ["misses 1 of 2 requirements: stopband", "climbs back"], []),
        ("bessel4-bandpass", ["Buy a GBW of", "its largest swing"], ["rise time", "overshoot"]),
        ("butterworth8-sallen-key", ["those of stage 1", "30 ppm/K for capacitors (assumed)"], []),
        ("hum-notch-twin-t", ["biased at VMID", "Depth at the wanted frequency"], ["rise time"]),
        ("damped-bandpass", ["Without it the gain peaks at"], []),
        ("elliptic-bandpass-ladder", ["Return loss", "Prototype values", "fixed series resistance"], ["Op-amp"]),
        ("mask-any-family", ["Why this response", "inverse-chebyshev", "its own target"], []),
        ("stock-and-bench", ["data/sweep.csv holds 37 measured points", "outside it"], []),
    ],
)
def test_it_says_what_applies(name, said, unsaid):
    text = words(example(name)[1])
    assert [phrase for phrase in said if phrase not in text] == []
    assert [phrase for phrase in unsaid if phrase in text] == []


def test_each_kind_of_stage_is_derived_once():
    text = words(example("butterworth8-sallen-key")[1])
    assert text.count("sum to zero") == 1
    assert text.count("Solved for the ideal values") == 4


def test_an_unstable_circuit_is_not_given_a_response():
    parts = {"R101": "16k", "R102": "16k", "C101": "10n", "C102": "10n", "R103": "10k", "R104": "22k"}
    design = designed(
        *REPORT_SECTIONS,
        response=SMALL | {"gain": 2},
        circuit={"topology": "sallen-key"},
        parts={"fixed": parts},
        requirements={"passband": {"to": 100, "ripple": 3}},
    )
    page = render_html(design, "oscillator")
    assert "Do not build it" in words(page)
    assert "There is no step response" in words(page)
    assert 'class="pass"' not in page


@pytest.mark.parametrize(("agrees", "phrase"), [(True, "ngspice 42 agrees with"), (False, "does not agree with")])
def test_a_second_opinion_is_claimed_only_when_given(agrees, phrase):
    design = designed("assumptions")
    assert "No other simulator" in words(render_html(design, "x"))
    checked = replace(design, verification=Verification("ngspice 42", 0.004, 1e3, 300, 100, agrees), locked=True)
    text = words(render_html(checked, "x"))
    assert phrase in text
    assert "lock file" in text
    assert "No other simulator" not in text


def test_sections_are_picked():
    page = render_html(designed("bom", "target", "bench"), "stem")
    assert re.findall(r'<h2 id="(\w+)">(\d)', page) == [("target", "1"), ("bom", "2")]
    assert "<nav" not in page
    assert "<h1>stem</h1>" in page


def test_without_monte_carlo_there_is_no_yield():
    limits = {"passband": {"to": 100, "ripple": 1}}
    text = words(render_html(designed("tolerance", analysis={"runs": 0}, requirements=limits), "x"))
    assert "there is no yield" in text
    assert "Yield is 1" not in text


@pytest.mark.parametrize(("percent", "text"), [(100, "100%"), (99.996, "99.996%"), (0.02, "0.02%"), (93.26, "93.3%")])
def test_a_yield_is_not_rounded_to_all_or_nothing(percent, text):
    assert filters.share(percent) == text


def test_overlay_keeps_labels_as_text_and_tells_curves_apart_in_grey():
    labels = ["$a$ <b>", "new & old"]
    drawing = ElementTree.fromstring(overlay_plot([(label, [10, 100, 1e3], [0, -3, -20]) for label in labels]))
    assert set(labels) <= {element.text for element in drawing.iter()}
    assert len({path.get("stroke-dasharray") for path in drawing.iter() if path.get("stroke-width") == "1.1"}) == 2
