"""HTML → PDF, through WeasyPrint."""

import base64
import gc
import io
import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import ModuleType
from typing import Any

from ..errors import MachineError, Problem, SpecError

_INSTALLATION_GUIDE = "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"
# WeasyPrint's own advice, by `sys.platform`.
_GET_PANGO = {
    "linux": "Run `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu).",
    "darwin": "Run `brew install weasyprint`, which brings Pango. If it is still not found, as is usual on Apple "
    "Silicon, run `export DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib:$DYLD_FALLBACK_LIBRARY_PATH`.",
    "win32": "Install MSYS2 and run `pacman -S mingw-w64-ucrt-x86_64-pango` in its UCRT64 shell. If the libraries "
    r"are not in C:\msys64\ucrt64\bin, set WEASYPRINT_DLL_DIRECTORIES to their folder.",
}
# The opening tag of a plot or a drawing of ours, which needs nothing of the page's styles, and then its shapes.
_FIGURE = re.compile(r'(<svg xmlns[^>]* viewBox="(\S+) (\S+) (\S+) (\S+)" role="img"[^>]*>).*?</svg>')
_warm_fonts: list[Any] = []  # for the next document only, since a house style may add fonts of its own


def render_pdf(html: str, second_core: bool = False) -> bytes:
    """The same HTML gives the same bytes. Nothing is fetched, from the network or from a file."""
    return _printed(html, second_core, _warm_fonts.pop() if _warm_fonts else None)


def _printed(html: str, second_core: bool, fonts: Any) -> bytes:
    weasyprint = _weasyprint()
    from .painting import painted

    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        with _stopped_clock(), _garbage_kept():
            with _nothing_left_out():
                document = weasyprint.HTML(string=_figures_sealed(html), url_fetcher=fetcher).render(font_config=fonts)
            return painted(document, _written, second_core)
    except weasyprint.urls.FatalURLFetchingError as error:
        message = f"The report refers to something outside itself, and it fetches nothing ({error})."
        raise SpecError([Problem(message, "Embed it in the template or the CSS as a `data:` URL.")]) from None


def warm_up() -> None:
    """Loads WeasyPrint, Pango and the fonts, which takes as long as printing a few pages."""
    drawing = '<svg width="9" height="9"><text font-family="DejaVu Sans">a</text></svg>'
    text = '<p style="font-family: Liberation Sans, Arial, Helvetica, DejaVu Sans, sans-serif">a <b>b</b> <i>c</i> ₀'
    fonts = _weasyprint().text.fonts.FontConfiguration()
    _printed(text + drawing, False, fonts)
    _warm_fonts.append(fonts)


def _figures_sealed(html: str) -> str:
    """Each figure as an image of itself. WeasyPrint would otherwise parse and style all its shapes as HTML first."""

    def sealed(figure: re.Match[str]) -> str:
        opening, x, y, width, height = figure.groups()
        url = f"data:image/svg+xml;base64,{base64.b64encode(figure[0].encode()).decode()}"
        return f'{opening}<image x="{x}" y="{y}" width="{width}" height="{height}" href="{url}"/></svg>'

    return _FIGURE.sub(sealed, html)


def _written(document: Any) -> bytes:
    with _nothing_left_out():
        return document.write_pdf()


def _weasyprint() -> ModuleType:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it prints its own advice
            import weasyprint
    except (OSError, ImportError):
        message = "The PDF needs WeasyPrint and Pango, which did not load."
        raise MachineError([Problem(message, how_to_get_pango(sys.platform))]) from None
    return weasyprint


def how_to_get_pango(platform: str) -> str:
    advice = _GET_PANGO.get(platform, "Install Pango.")
    return f"{advice} See {_INSTALLATION_GUIDE}, or leave `pdf` out of `--format`."


@contextmanager
def _nothing_left_out() -> Iterator[None]:
    """WeasyPrint only logs a figure that it cannot draw, and leaves a gap."""
    errors: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            errors.append(record.getMessage())

    logger, handler = logging.getLogger("weasyprint"), Collector(logging.ERROR)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
    if errors:
        message = f"Part of the PDF could not be drawn: {errors[0][:200]}."
        raise SpecError([Problem(message, "Check the logo and the house style, and embed images as `data:` URLs.")])


@contextmanager
def _stopped_clock() -> Iterator[None]:
    """Without libharfbuzz-subset, fontTools stamps each embedded font with this time, or else with the clock's."""
    unset = "SOURCE_DATE_EPOCH" not in os.environ
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    try:
        yield
    finally:
        if unset:
            os.environ.pop("SOURCE_DATE_EPOCH", None)


@contextmanager
def _garbage_kept() -> Iterator[None]:
    """Nearly all that WeasyPrint makes lives until the last page, so looking for garbage meanwhile only costs time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
