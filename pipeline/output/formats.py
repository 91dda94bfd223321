"""The files of each format."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MachineError
from ..spec.problems import quoted, refused, suggestion

if TYPE_CHECKING:
    from ..designer.design import Design

FORMATS = {
    "html": ("report.html",),
    "pdf": ("report.pdf",),
    "json": ("design.json",),
    "bom": ("bom.csv",),
    "spice": ("circuit.cir", "testbench.cir"),
}
TOUCHSTONE = "filter.s2p"  # comes with `spice`, for ladders


def chosen_formats(names: str | Iterable[str]) -> tuple[str, ...]:
    """The formats in a list, or in text with commas."""
    words = [word.strip().lower() for word in (names.split(",") if isinstance(names, str) else names)]
    for word in words or [""]:
        if word not in FORMATS:
            raise refused(f"The format {quoted(word)} is not known.", suggestion(word, FORMATS))
    return tuple(name for name in FORMATS if name in words)


def rendered(
    design: "Design", name: str, formats: Collection[str], templates: Path | None
) -> tuple[dict[str, bytes], MachineError | None]:
    """Contents by file name, and the machine's fault if the PDF is not among them."""
    files = {file: text.encode() for file, text in _exports(design, formats)}
    if "html" not in formats and "pdf" not in formats:
        return files, None
    from ..report.html import render_html

    html = render_html(design, name, templates)
    if "html" in formats:
        files["report.html"] = html.encode()
    if "pdf" in formats:
        from ..report.pdf import render_pdf

        try:
            files["report.pdf"] = render_pdf(html)
        except MachineError as fault:
            return files, fault
    return files, None


def _exports(design: "Design", formats: Collection[str]) -> Iterator[tuple[str, str]]:
    from ..export.bom_csv import bom_csv
    from ..export.design_json import design_json
    from ..export.spice import circuit_cir, testbench_cir
    from ..export.touchstone import touchstone

    if "json" in formats:
        yield "design.json", design_json(design)
    if "bom" in formats:
        yield "bom.csv", bom_csv(design.bom)
    if "spice" in formats:
        yield "circuit.cir", circuit_cir(design)
        yield "testbench.cir", testbench_cir(design)
        if parameters := touchstone(design):
            yield TOUCHSTONE, parameters
