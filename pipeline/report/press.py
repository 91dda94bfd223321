"""Makes one design's HTML and PDF, on one core or on two. The bytes are the same either way."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from .helper import Helper
from .html import render_html
from .pdf import render_pdf, warm_up

if TYPE_CHECKING:
    from ..designer.design import Design


class Press:
    """Does all the work in this process, when it is asked for."""

    def html(self, design: "Design", name: str, templates: Path | None) -> str:
        return render_html(design, name, templates)

    def begin_pdf(self, html: str) -> Callable[[], bytes]:
        """Gives a function that waits for it."""
        return partial(render_pdf, html)


class TwoCorePress(Press):
    """Make it before the design, during which the other core loads WeasyPrint. `helpers` stops that at the end."""

    def __init__(self, helpers: ExitStack, with_pdf: bool) -> None:
        printing = partial(render_pdf, second_core=True)
        self._printer = helpers.enter_context(Helper(printing, prepare=warm_up)) if with_pdf else None

    def html(self, design: "Design", name: str, templates: Path | None) -> str:
        return render_html(design, name, templates, second_core=True)

    def begin_pdf(self, html: str) -> Callable[[], bytes]:
        return self._printer.begin(html).result if self._printer else super().begin_pdf(html)


@cache
def load_libraries() -> None:
    """For a process that has time to spare before its next report. Its helpers then start with all this in hand."""
    from . import context, mathtext, templating  # noqa: F401

    mathtext.math_svg("H(s)")
