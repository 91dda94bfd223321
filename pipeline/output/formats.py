"""The files of each format."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..errors import MachineError
from ..report.press import Press
from ..spec import Spec
from ..spec.files import stem_of
from ..spec.problems import quoted, refused, suggestion

if TYPE_CHECKING:
    from ..designer.design import Design


class Format(NamedTuple):
    """Its files. `{name}` stands for the spec's."""

    always: tuple[str, ...]
    sometimes: tuple[str, ...] = ()
    # KiCad keeps the user's design rules and libraries in these, so they are written once and never replaced.
    starters: tuple[str, ...] = ()


FORMATS = {
    "html": Format(("report.html",)),
    "pdf": Format(("report.pdf",)),
    "json": Format(("design.json",)),
    "bom": Format(("bom.csv", "assembly.csv")),
    "spice": Format(("circuit.cir", "{name}.lib", "testbench.cir", "ac.cir", "step.cir"), sometimes=("filter.s2p",)),
    "kicad": Format(("{name}.kicad_sch", "filterwright.kicad_sym"), starters=("{name}.kicad_pro", "sym-lib-table")),
}


@dataclass
class Rendered:
    """Contents by file name."""

    files: dict[str, bytes] = field(default_factory=dict)
    starters: dict[str, bytes] = field(default_factory=dict)
    fault: MachineError | None = None  # why the PDF is not among them


def chosen_formats(names: str | Iterable[str]) -> tuple[str, ...]:
    """The formats in a list, or in text with commas."""
    words = [word.strip().lower() for word in (names.split(",") if isinstance(names, str) else names)]
    for word in words or [""]:
        if word not in FORMATS:
            raise refused(f"The format {quoted(word)} is not known.", suggestion(word, FORMATS))
    return tuple(name for name in FORMATS if name in words)


def name_of(spec: Spec) -> str:
    """What the files that are named after a spec are called."""
    return stem_of(spec.origin.path)


def files_of(spec: Spec, formats: Iterable[str]) -> Format:
    """The files of all of `formats`, named for this spec. A netlist has no drawing, and so no KiCad project."""
    wanted = [FORMATS[word] for word in formats if word != "kicad" or not spec.circuit.netlist]

    def named(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
        return tuple(file.format(name=name_of(spec)) for group in groups for file in group)

    return Format(
        always=named(each.always for each in wanted),
        sometimes=named(each.sometimes for each in wanted),
        starters=named(each.starters for each in wanted),
    )


def has_report(formats: Collection[str]) -> bool:
    return "html" in formats or "pdf" in formats


def rendered(
    design: "Design", formats: Collection[str], templates: Path | None, press: Press | None = None
) -> Rendered:
    """The report comes first, so that a press with a second core prints it while the other files are made."""
    name, press = name_of(design.spec), press or Press()
    html = press.html(design, name, templates) if has_report(formats) else ""
    printed = press.begin_pdf(html) if "pdf" in formats else None
    result = Rendered(_encoded(_exports(design, name, formats)))
    if "kicad" in formats and design.stages:
        from ..export.kicad import kicad_files, starter_files

        result.files |= _encoded(kicad_files(design.board, name))
        result.starters = _encoded(starter_files(name))
    if "html" in formats:
        result.files["report.html"] = html.encode()
    if printed:
        try:
            result.files["report.pdf"] = printed()
        except MachineError as fault:
            result.fault = fault
    return result


def _encoded(texts: dict[str, str]) -> dict[str, bytes]:
    return {file: text.encode() for file, text in texts.items()}


def _exports(design: "Design", name: str, formats: Collection[str]) -> dict[str, str]:
    from ..export import spice
    from ..export.bom_csv import assembly_csv, bom_csv
    from ..export.design_json import design_json
    from ..export.touchstone import touchstone

    texts = {}
    if "json" in formats:
        texts["design.json"] = design_json(design)
    if "bom" in formats:
        texts["bom.csv"] = bom_csv(design.bom)
        texts["assembly.csv"] = assembly_csv(design.board)
    if "spice" in formats:
        texts["circuit.cir"] = spice.circuit_cir(design)
        texts[f"{name}.lib"] = spice.library(design, name)
        texts["testbench.cir"] = spice.testbench_cir(design)
        texts["ac.cir"] = spice.ac_cir(design)
        texts["step.cir"] = spice.step_cir(design)
        if parameters := touchstone(design):
            texts["filter.s2p"] = parameters
    return texts
