"""HTML → PDF, through WeasyPrint."""

import io
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import ModuleType

from ..errors import MachineError, Problem, SpecError

_GET_PANGO = (
    "Run `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu) or "
    "`brew install pango` (macOS), or leave `pdf` out of `--format`."
)


def render_pdf(html: str) -> bytes:
    """The same HTML gives the same bytes. Nothing is fetched, from the network or from a file."""
    weasyprint = _weasyprint()
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        with _logged_errors() as errors, _stopped_clock():
            pdf = weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf()
    except weasyprint.urls.FatalURLFetchingError as error:
        message = f"The report refers to something outside itself, and it fetches nothing ({error})."
        raise SpecError([Problem(message, "Embed it in the template or the CSS as a `data:` URL.")]) from None
    if errors:
        message = f"Part of the PDF could not be drawn: {errors[0][:200]}."
        raise SpecError([Problem(message, "Check the logo and the house style, and embed images as `data:` URLs.")])
    return pdf


def _weasyprint() -> ModuleType:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it prints its own advice
            import weasyprint
    except (OSError, ImportError):
        raise MachineError([Problem("The PDF needs WeasyPrint and Pango, which did not load.", _GET_PANGO)]) from None
    return weasyprint


@contextmanager
def _logged_errors() -> Iterator[list[str]]:
    """WeasyPrint only logs a figure that it cannot draw, and leaves a gap."""
    errors: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            errors.append(record.getMessage())

    logger, handler = logging.getLogger("weasyprint"), Collector(logging.ERROR)
    logger.addHandler(handler)
    try:
        yield errors
    finally:
        logger.removeHandler(handler)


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
