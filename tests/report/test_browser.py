"""The HTML in headless Chromium."""

import os
import re
import shutil

import numpy as np
import pytest
from helpers import EXACT
from report.printed import SMALL, designed, example
from scipy import signal

from filterwright.report.html import render_html

# Pairs of words that touch, in any plot, and words that are cut off by its edge.
COLLISIONS = """[...document.querySelectorAll("svg.plot")].flatMap((plot) => {
  const edge = plot.getBoundingClientRect();
  const texts = [...plot.querySelectorAll("text")].map((one) => [one.textContent, one.getBoundingClientRect()]);
  const touch = (a, b) => a.left < b.right + 1 && b.left < a.right + 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
  return texts.flatMap(([words, box], index) => [
    ...texts.slice(0, index).filter(([, other]) => touch(box, other)).map(([others]) => `${others} | ${words}`),
    ...(box.left < edge.left - 1 || box.right > edge.right + 1 ? [words] : []),
  ]);
})"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0
        launched = playwright.chromium.launch(executable_path=chromium, chromium_sandbox=not as_root)
        yield launched
        launched.close()


def opened(browser, file, html, width, **options):
    """The page, and whatever it logged or asked for."""
    file.write_text(html, "utf-8")
    page, noises = browser.new_page(viewport={"width": width, "height": 740}, **options), []
    page.on("console", lambda message: noises.append(message.text))
    page.on("pageerror", noises.append)
    page.on("request", lambda request: request.url == file.as_uri() or noises.append(request.url))
    page.goto(file.as_uri())
    return page, noises


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


@pytest.mark.parametrize(("name", "width"), [("margan-bessel3", 360), ("pwm-filter", 360), ("huber-ladder", 1366)])
def test_it_fits_and_navigates_in_silence_and_no_words_of_a_plot_touch(browser, tmp_path, name, width):
    page, noises = opened(browser, tmp_path / "report.html", example(name)[1], width)
    assert overflow(page) == 0
    page.get_by_role("link", name="Bill of materials").click()
    assert 0 <= page.locator("#bom").bounding_box()["y"] + 1 < 740
    assert noises == []
    page.set_viewport_size({"width": 1100, "height": 740})
    assert page.evaluate(COLLISIONS) == []


def test_a_long_word_does_not_widen_a_phone(browser, tmp_path):
    texts = dict.fromkeys(("title", "project", "revision", "author", "notes"), "W" * 90)
    html = render_html(designed("spec", "signoff", **texts), "x")
    assert overflow(opened(browser, tmp_path / "report.html", html, 360)[0]) == 0


def pointed_at(page, plot, label):
    """The read-out's lines, with the pointer above a label of the plot's frequency axis."""
    plot.scroll_into_view_if_needed()
    tick = plot.get_by_text(label, exact=True).last.bounding_box()
    page.mouse.move(tick["x"] + tick["width"] / 2, tick["y"] - 60, steps=2)
    return page.locator(".readout").inner_text().replace("−", "-").splitlines()


@pytest.mark.parametrize(
    ("band", "circuit", "name", "sign"),
    [
        ("lowpass", {"topology": "sallen-key"}, "", 1),
        ("highpass", {"topology": "mfb"}, "", -1),
        ("lowpass", {"topology": "ladder", "source": 50, "load": 50}, "S21: ", 1),
    ],
)
def test_pointing_reads_out_what_scipy_gives(browser, tmp_path, band, circuit, name, sign):
    html = render_html(designed(response=SMALL | {"band": band}, circuit=circuit, parts=EXACT), "x")
    page, noises = opened(browser, tmp_path / "report.html", html, 1100)
    for label, hertz in (("200", 200), ("1k", 1e3), ("5k", 5e3)):
        frequency, figures = pointed_at(page, page.locator("svg.plot").first, label)
        digits, prefix = re.fullmatch(r"([\d.]+) (k?)Hz", frequency).groups()
        shown = float(digits) * (1e3 if prefix else 1)
        assert shown == pytest.approx(hertz, rel=0.02)
        gain, phase = map(float, re.fullmatch(rf"{name}(\S+) dB, (\S+)°", figures).groups())
        expected = sign * signal.freqs(*signal.butter(2, 1e3, band, analog=True), [shown])[1].item()
        assert gain == pytest.approx(20 * np.log10(abs(expected)), abs=0.006)
        assert abs(np.angle(np.exp(1j * np.radians(phase)) / expected, deg=True)) < 0.06
    page.mouse.move(5, 5)
    assert page.locator(".readout").is_hidden()
    assert noises == []


@pytest.mark.xdist_group("margan-bessel3")
def test_it_reads_the_same_without_scripts(browser, tmp_path):
    html = example("margan-bessel3")[1]
    pages = [opened(browser, tmp_path / "r.html", html, 1100, java_script_enabled=on)[0] for on in (True, False)]
    assert [page.locator(".readout").count() for page in pages] == [1, 0]
    assert len({page.locator("body").inner_text() for page in pages}) == 1
    assert len({page.screenshot() for page in pages}) == 1
