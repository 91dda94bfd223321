"""The HTML in headless Chromium."""

import os
import shutil

import pytest
from report.printed import designed, example

from filterwright.report.html import render_html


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


def opened(browser, file, html, width):
    """The page, and whatever it logged or asked for."""
    file.write_text(html, "utf-8")
    page, noises = browser.new_page(viewport={"width": width, "height": 740}), []
    page.on("console", lambda message: noises.append(message.text))
    page.on("pageerror", noises.append)
    page.on("request", lambda request: request.url == file.as_uri() or noises.append(request.url))
    page.goto(file.as_uri())
    return page, noises


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


@pytest.mark.parametrize(("name", "width"), [("margan-bessel3", 360), ("mask-any-family", 360), ("huber-ladder", 1366)])
def test_it_fits_and_navigates_in_silence(browser, tmp_path, name, width):
    page, noises = opened(browser, tmp_path / "report.html", example(name)[1], width)
    assert overflow(page) == 0
    page.get_by_role("link", name="Bill of materials").click()
    assert 0 <= page.locator("#bom").bounding_box()["y"] + 1 < 740
    assert noises == []


def test_a_long_word_does_not_widen_a_phone(browser, tmp_path):
    texts = dict.fromkeys(("title", "project", "revision", "author", "notes"), "W" * 90)
    html = render_html(designed("spec", "signoff", **texts), "x")
    assert overflow(opened(browser, tmp_path / "report.html", html, 360)[0]) == 0
