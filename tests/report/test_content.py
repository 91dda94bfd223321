"""What the report says, and what it must not."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from report.printed import SMALL, designed, words
from scipy.spatial.distance import directed_hausdorff

from filterwright.designer.design import Verification
from filterwright.report import filters
from filterwright.report.html import render_html
from filterwright.report.outlines import outline
from filterwright.report.plots.overlay import overlay_plot
from filterwright.spec import REPORT_SECTIONS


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
    page = render_html(designed("target", "bom", "bench"), "stem")
    assert re.findall(r'<h2 id="(\w+)">(\d)', page) == [("bom", "1"), ("target", "2")]
    assert "<nav" not in page
    assert "<h1>stem</h1>" in page


def test_a_section_that_means_little_is_there_when_it_is_named():
    riaa = {"curve": "riaa", "gain": 10}
    assert "Step response" in words(render_html(designed("time", response=riaa), "x"))


@pytest.mark.parametrize(("stated", "marks"), [({}, 1), ({"output_resistance": 50}, 0)])
def test_a_requirement_that_rests_on_an_assumed_figure_is_marked(stated, marks):
    """A Sallen-Key stage leaks through its op-amp's output resistance, which does nothing to its passband."""
    limits = {"passband": {"to": 100, "ripple": 1}, "stopband": {"from": "300k", "to": "1M", "attenuation": 20}}
    known = {"second_pole": "3 MHz", "input_capacitance": "3 pF"}
    circuit = {"topology": "sallen-key", "opamp": {"gbw": "1 MHz", "open_loop_gain": 1e5, **known, **stated}}
    page = render_html(designed(circuit=circuit, requirements=limits), "x")
    rows = {name: re.search(rf"<tr><td>{name}.*?</tr>", page, re.S)[0] for name in ("Passband", "Stopband")}
    assert "†" not in rows["Passband"]
    assert rows["Stopband"].count("†") == marks
    assert words(page).count("output resistance, which is assumed") == marks


def test_without_monte_carlo_there_is_no_yield():
    limits = {"passband": {"to": 100, "ripple": 1}}
    text = words(render_html(designed("tolerance", analysis={"runs": 0}, requirements=limits), "x"))
    assert "there is no yield" in text
    assert "Yield is 1" not in text


@pytest.mark.parametrize(("percent", "text"), [(100, "100%"), (99.996, "99.996%"), (0.02, "0.02%"), (93.26, "93.3%")])
def test_a_yield_is_not_rounded_to_all_or_nothing(percent, text):
    assert filters.share(percent) == text


@pytest.mark.parametrize("letter", "R8gωQ")
def test_a_glyph_keeps_the_fonts_shape_with_fewer_points(letter):
    """Each point of either outline is within a two-hundredth of an em of the other."""
    glyph = TextPath((0, 0), letter, 500, FontProperties(family="STIXGeneral"))
    vertices, codes, pen = [], [], np.zeros(2)
    for command, numbers in re.findall(r"([a-z])([^a-z]*)", outline(glyph.vertices, glyph.codes).steps):
        if command == "z":
            vertices.append(pen := vertices[len(codes) - 1 - codes[::-1].index(Path.MOVETO)])
            codes.append(Path.LINETO)
            continue
        numbers = {"h": f"{numbers} 0", "v": f"0 {numbers}"}.get(command, numbers)
        vertices += list(moves := pen + np.array(numbers.split(), float).reshape(-1, 2))
        codes += [{"m": Path.MOVETO, "q": Path.CURVE3, "c": Path.CURVE4}.get(command, Path.LINETO)] * len(moves)
        pen = moves[-1]
    ours, fonts = (
        np.vstack([curve(np.linspace(0, 1, 300)) for curve, _ in path.iter_bezier()])
        for path in (Path(vertices, codes), glyph)
    )
    assert len(vertices) < len(glyph.vertices)
    assert max(directed_hausdorff(ours, fonts)[0], directed_hausdorff(fonts, ours)[0]) < 2.5


def test_overlay_keeps_labels_as_text_and_tells_curves_apart_in_grey():
    labels = ["$a$ <b>", "new & old"]
    drawing = ElementTree.fromstring(overlay_plot([(label, [10, 100, 1e3], [0, -3, -20]) for label in labels]))
    assert set(labels) <= {element.text for element in drawing.iter()}
    assert len({path.get("stroke-dasharray") for path in drawing.iter() if path.get("stroke-width") == "1.1"}) == 2
