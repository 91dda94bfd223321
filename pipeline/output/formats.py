"""The files of each format."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..designer.design import Design

FORMATS = {
    "html": ("report.html",),
    "pdf": ("report.pdf",),
    "json": ("design.json",),
    "bom": ("bom.csv",),
    "spice": ("circuit.cir", "testbench.cir", "filter.s2p"),
}


def rendered(
    design: "Design", name: str, formats: Collection[str], templates: Path | None = None
) -> Iterator[tuple[str, bytes]]:
    """Names and contents. The PDF comes last, so that a machine without Pango still gets the rest."""
    if "json" in formats:
        from ..export.design_json import design_json

        yield "design.json", design_json(design).encode()
    if "bom" in formats:
        from ..export.bom_csv import bom_csv

        yield "bom.csv", bom_csv(design.bom).encode()
    if "spice" in formats:
        from ..export.spice import circuit_cir, testbench_cir
        from ..export.touchstone import touchstone

        yield "circuit.cir", circuit_cir(design).encode()
        yield "testbench.cir", testbench_cir(design).encode()
        if parameters := touchstone(design):
            yield "filter.s2p", parameters.encode()
    if "html" in formats or "pdf" in formats:
        from ..report.html import render_html

        html = render_html(design, name, templates)
        if "html" in formats:
            yield "report.html", html.encode()
        if "pdf" in formats:
            from ..report.pdf import render_pdf

            yield "report.pdf", render_pdf(html)
