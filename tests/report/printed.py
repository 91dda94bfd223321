"""Reading a report as its reader does: its words, its pages and its equations."""

import html
import io
import re
from functools import cache
from unittest.mock import patch

import helpers
import numpy as np
from pypdf import PdfReader

from filterwright.report import equation
from filterwright.report.html import render_html
from filterwright.report.mathtext import math_svg
from filterwright.report.pdf import render_pdf
from filterwright.report.tex import width

SPECS = helpers.ROOT / "specs"
EXAMPLES = [path.stem for path in helpers.EXAMPLES]
DESIGNS = [name for name in EXAMPLES if not name.endswith("-review")]  # a netlist has no derivation
SMALL = {"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": "1 kHz"}
SHORT_EQUATION = 30  # characters, which even at an em each are far short of a printed line
FUNCTIONS = {"sqrt": np.sqrt, "exp": np.exp, "cos": np.cos, "pi": np.pi}


@cache
def example(name):
    design = helpers.example(name)
    with patch.object(equation, "math_svg", picture_like):
        return design, render_html(design, name)


def picture_like(tex):
    """The tests ask only that an equation can be set and fits its line, so those that are alike share a picture.

    Every digit is as wide as any other, and in a short equation no number or subscript can make it too wide.
    """
    if width(tex) < SHORT_EQUATION:
        tex = re.sub(r"\\text\{[\d.]+[a-zA-Z]?\}", "8", tex)
    return math_svg(re.sub(r"\d", "8", tex))


def designed(*sections, **keys):
    """A quick design whose report has page one and `sections`."""
    report = {"sections": list(sections or ["signoff"]), **keys.pop("report", {})}
    return helpers.designed(**{"response": SMALL, "analysis": {"runs": 50}, "report": report, **keys})


def words(page):
    body = re.sub(r"<svg.*?</svg>|<script.*?</script>|<[^>]*>", " ", page[page.index("<body") :], flags=re.S)
    return " ".join(html.unescape(body).split())


def pdf_of(page):
    return PdfReader(io.BytesIO(render_pdf(page)))


def equations(page):
    """Each equation's sides, from its alternative text, with any unit taken off."""
    texts = map(html.unescape, re.findall(r'role="math" aria-label="([^"]*)"', page))
    return [re.sub(r"(?<=\d) (Ω|F|H|Hz|s|s²|s³|rad/s)$", "", text).split(" = ") for text in texts]


def calculate(expression, **symbols):
    return eval(expression, dict(FUNCTIONS), symbols)


def right_side(page, left):
    return next(sides[-1] for sides in equations(page) if sides[0] == left and "the sum" not in sides[-1])
