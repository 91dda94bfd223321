"""A ladder's S-parameters as a Touchstone file."""

from ..designer.design import Design
from .text import heading


def touchstone(design: Design) -> str | None:
    """None for an active filter. Unequal terminations need version 2 of the format, which has a reference a port."""
    ports = design.analysis.scattering
    if ports is None:
        return None
    rows = [
        " ".join([f"{frequency:.9g}", *(f"{part:.9e}" for s in (s11, s21, s21, s22) for part in (s.real, s.imag))])
        for frequency, s11, s21, s22 in zip(ports.frequency, ports.s11, ports.s21, ports.s22)
    ]
    first, second = ports.references
    title, options = f"! {heading(design.spec)}", f"# Hz S RI R {first:.9g}"
    if first == second:
        return "\n".join([title, options, *rows]) + "\n"
    keywords = ["[Number of Ports] 2", "[Two-Port Data Order] 21_12", f"[Number of Frequencies] {len(rows)}"]
    keywords += [f"[Reference] {first:.9g} {second:.9g}", "[Network Data]"]
    return "\n".join([title, "[Version] 2.0", options, *keywords, *rows, "[End]"]) + "\n"
