"""The report as a file: pages, house styles, hostile text, and the same bytes every time."""

import os
import re
import shutil
import subprocess
import sys
import tempfile

import pytest
from helpers import EXACT
from PIL import Image
from pypdf import PdfReader
from report.printed import SMALL, designed, example, pdf_of, words

from filterwright.designer.design import design_filter
from filterwright.errors import SpecError
from filterwright.report.html import render_html
from filterwright.report.pdf import how_to_get_pango, render_pdf
from filterwright.spec import load_spec

A4_TEXT_HEIGHT = 740  # points
EVERY_SECTION = """
response: {band: lowpass, family: butterworth, order: 1, cutoff: 1 kHz}
circuit: {opamp: LM358B, supply: 24 V}
requirements: {passband: {to: 200 Hz, ripple: 0.5 dB}}
analysis: {runs: 50}
"""
HOSTILE = r"""<script>alert(1)</script> </style> {{ 7*7 }} $x^$ \frac " ' &amp;"""


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, **options)


@pytest.mark.xdist_group("margan-bessel3")
def test_pages_bookmarks_and_contents(caplog):
    pdf = pdf_of(example("margan-bessel3")[1])
    assert not caplog.records
    pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    assert 8 <= len(pages) <= 12
    fonts = {
        font.idnum: font.get_object()["/BaseFont"]
        for page in pdf.pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert len(set(fonts.values())) == len(fonts)
    assert [round(float(side)) for side in pdf.pages[0].mediabox[2:]] == [595, 842]
    for number, text in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text
        assert "Differential third-order Bessel filter" in text
    assert all(phrase in pages[0] for phrase in ("PASS", "Overshoot", "Figure 1.", "Warnings", "Contents"))
    sections = [mark for mark in pdf.outline[1] if not isinstance(mark, list) and mark.title[0].isdigit()]
    assert len(sections) == 12
    assert "Schematic" in pages[1] and "R101" in pages[1]
    for mark in sections:
        listed = re.search(re.escape(mark.title.split(maxsplit=1)[1]) + r"[ .]{3,}(\d+)", pages[0])
        assert int(listed[1]) == pdf.get_destination_page_number(mark) + 1


def test_the_schematic_is_page_two_after_a_crowded_page_one():
    stopbands = [{"from": 3000 + 500 * step, "to": 3400 + 500 * step, "attenuation": 80} for step in range(10)]
    design = designed("contents", "schematic", "bom", requirements={"stopband": stopbands}, report={"paper": "Letter"})
    first, second, *_ = (page.extract_text() for page in pdf_of(render_html(design, "x")).pages)
    assert "FAIL" in first and "Figure 1." in first
    assert "Contents" in second and "The whole board" in second


def printed_near_the_foot(page, section, rooms):
    """The text of each page, for copies of a section that start with so many points of a page left."""
    body = re.search(rf'<section>\s*<h2 id="{section}">.*?</section>', page, re.S)[0]
    copies = (f'<div style="break-before: page; height: {A4_TEXT_HEIGHT - room}pt">.</div>{body}' for room in rooms)
    pdf = pdf_of(page[: page.index("<body")] + "<p>.</p>" + "".join(copies))
    return [" ".join(one.extract_text().split()) for one in pdf.pages]


@pytest.mark.parametrize(
    ("section", "opening", "figure"),
    [
        ("response", "The gain is", "The passband in detail"),
        ("noise", "the output noise is", "Noise density"),
        ("time", "The rise time", "The response to a step"),
    ],
)
def test_a_heading_goes_over_the_page_with_its_first_figure(section, opening, figure):
    pages = printed_near_the_foot(render_html(designed(section), "x"), section, [150])
    assert [opening in text for text in pages] == [figure in text for text in pages]
    assert [opening in text for text in pages].index(True) == 2


def test_a_table_leaves_several_rows_on_each_page():
    page = render_html(designed("bom", response=SMALL | {"order": 8}, parts=EXACT), "x")
    pages = printed_near_the_foot(page, "bom", [120, 180, 280])
    rows = [len(re.findall(r" (?:k?Ω|[pnµ]F|connector) ", text)) for text in pages]
    assert sum(count > 0 for count in rows) > 3  # it does break
    assert min(filter(None, rows)) >= 5


def test_letter_paper_and_a_logo(tmp_path):
    Image.new("RGB", (600, 200), "navy").save(tmp_path / "logo.png")
    spec = tmp_path / "spec.yaml"
    spec.write_text(
        "response: {band: lowpass, family: butterworth, order: 1, cutoff: 1 kHz}\n"
        "report: {paper: Letter, logo: logo.png, sections: [signoff]}\n"
    )
    page = pdf_of(render_html(design_filter(load_spec(spec)), "x")).pages[0]
    assert list(map(float, page.mediabox[2:])) == [612, 792]
    assert [image.image.size for image in page.images] == [(600, 200)]


def test_hostile_text_stays_text():
    texts = dict.fromkeys(("title", "project", "revision", "author", "notes"), HOSTILE)
    opamp = {"name": "<i>$x^$&", "gbw": "10 MHz", "source": HOSTILE}
    page = render_html(designed("circuit", "opamp", "bom", "spec", "signoff", circuit={"opamp": opamp}, **texts), "x")
    assert "<script>alert" not in page
    assert page.count("<script") == page.count("</script>") == 1  # the read-out
    assert "<i>$" not in page
    assert page.count("</style>") == 1
    assert words(page).count(HOSTILE) >= 6
    pdf = pdf_of(page)
    assert pdf.metadata.title == HOSTILE
    assert "{{ 7*7 }}" in pdf.pages[0].extract_text()


def test_titles_in_other_scripts():
    titles = {"el": "Φίλτρο", "ru": "Фильтр", "ja": "低域通過フィルタ"}
    if not shutil.which("fc-list"):
        pytest.skip("this machine cannot list its fonts")
    printable = [
        title for language, title in titles.items() if subprocess.check_output(["fc-list", f":lang={language}"])
    ]
    text = pdf_of(render_html(designed(title=" ".join(printable)), "x")).pages[0].extract_text()
    assert printable and all(title in text for title in printable)


def test_the_same_bytes_from_one_core_and_two_in_different_folders(tmp_path):
    outputs = []
    for cores in "12":
        (folder := tmp_path / cores).mkdir()
        (folder / "spec.yaml").write_text(EVERY_SECTION)
        if cores == "2":
            (folder / "matplotlibrc").write_text("mathtext.default: bf\nfont.weight: bold\npath.simplify: False\n")
        command = [sys.executable, "-m", "filterwright", "build", "spec.yaml", "--jobs", cores]
        subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONHASHSEED": cores}, capture_output=True)
        outputs.append({file.name: file.read_bytes() for file in (folder / "build" / "spec").iterdir()})
    assert outputs[0] == outputs[1]
    assert len(PdfReader(folder / "build/spec/report.pdf").pages) > 4  # so that both cores paint
    assert str(tmp_path).encode() not in outputs[0]["report.html"] + outputs[0]["report.pdf"]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there are no helpers")
def test_a_helper_that_fails_or_dies_leaves_the_work_to_the_command():
    code = """
import os
from filterwright.report.helper import Helper
command = os.getpid()
for mishap in (lambda: None, lambda: 1 / 0, lambda: os._exit(9)):
    with Helper(lambda word: (word, os.getpid() == command or mishap())) as helper:
        print(*helper.begin("done").result())
"""
    done = python(code, text=True)
    assert (done.stdout.splitlines(), done.stderr) == (["done None", "done True", "done True"], "")


def test_without_pango_the_error_says_how_to_get_it(tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('advice')\nraise OSError('cannot load library libpango')")
    code = (
        "import sys, filterwright.report.html, filterwright.report.pdf as pdf, filterwright.errors as errors\n"
        "assert not {'matplotlib', 'jinja2', 'weasyprint'} & set(sys.modules)\n"
        "try: pdf.render_pdf('')\n"
        "except errors.MachineError as error: sys.stderr.write(str(error))"
    )
    done = python(code, cwd=tmp_path, text=True)
    assert done.stdout == ""
    assert how_to_get_pango(sys.platform) in done.stderr
    assert "apt-get install" in how_to_get_pango("linux")
    assert "brew install" in how_to_get_pango("darwin")


def test_nothing_is_fetched(tmp_path):
    Image.new("RGB", (4, 4)).save(tmp_path / "outside.png")
    with pytest.raises(SpecError, match="fetches nothing"):
        render_pdf(f'<img src="{(tmp_path / "outside.png").as_uri()}">')


@pytest.mark.parametrize(
    "figure",
    [
        '<img src="data:image/png;base64,AAAA">',
        '<svg><path d="M0 0h5" transform="rotate(x)"/></svg>',
    ],
)
def test_a_figure_that_cannot_be_drawn_is_an_error(figure):
    with pytest.raises(SpecError, match="could not be drawn"):
        render_pdf(figure)


def test_a_house_style(tmp_path):
    (tmp_path / "house.css").write_text("@media print{#summary { color: teal } }")
    (tmp_path / "signoff.html").write_text("<p>Released by {{ spec.author }}</p>")
    (tmp_path / "report.html").write_text(
        '{% extends "filterwright/report.html" %}{% block before %}<p>Acme Audio</p>{% endblock %}'
    )
    page = render_html(designed(author="A & B"), "x", tmp_path)
    assert page.index("--accent") < page.index("#summary { color: teal }")
    assert words(page).startswith("Acme Audio Filter design report")
    assert "Released by A &amp; B" in page
    assert "Approved" not in page


@pytest.mark.parametrize(
    ("second_line", "message"),
    [
        ("{% if %}", "Expected an expression"),
        ("{{ nothing.at_all }}", "'nothing' is undefined"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ 1 | shiny }}", "shiny"),
        ('{% include "lost.html" %}', "no template lost.html"),
        ('{% include "signoff.html" %}', "filterwright/signoff.html"),
    ],
)
def test_a_broken_template_is_placed(tmp_path, second_line, message):
    (tmp_path / "signoff.html").write_text(f"<p>\n{second_line}\n")
    with pytest.raises(SpecError, match=message) as caught:
        render_html(designed(), "x", tmp_path)
    assert (caught.value.problems[0].file, caught.value.problems[0].line) == (str(tmp_path / "signoff.html"), 2)


def test_an_edited_template_is_read_again(tmp_path):
    for text in ("First thoughts", "Second thoughts"):
        (tmp_path / "signoff.html").write_text(text)
        assert text in render_html(designed(), "x", tmp_path)


def test_a_spoilt_or_unsafe_cache_of_templates_changes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    page = render_html(designed(), "x")
    files = list(tmp_path.rglob("filterwright-*.cache"))
    assert files
    for length, file in enumerate(files):
        file.write_bytes(file.read_bytes()[: 17 + 30 * length])
    assert render_html(designed(), "x") == page
    monkeypatch.setattr(tempfile, "tempdir", str(files[0]))  # no folder can be made in a file
    assert render_html(designed(), "x") == page


def test_a_house_style_that_cannot_be_read(tmp_path):
    with pytest.raises(SpecError, match="no such folder"):
        render_html(designed(), "x", tmp_path / "lost")
    (tmp_path / "house.css").write_bytes(b"\xff\xfe")
    with pytest.raises(SpecError, match="UTF-8"):
        render_html(designed(), "x", tmp_path)
