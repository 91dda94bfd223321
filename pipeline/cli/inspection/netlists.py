"""What `inspect` shows of a netlist."""

import re
from pathlib import Path
from typing import Any

from ...errors import SpecError
from ...export.netlist_json import netlist_json
from ...spec.files import DRAWING_SUFFIXES, SPICE_SUFFIXES, Files
from ...spec.model.netlist import Netlist, Remark
from ...spec.readers.spice.deck import read_deck
from ...spec.readers.spice.draft import some
from ...spec.readers.spice.guess import guessed_review
from ...spec.readers.spice.netlist import Request, Reviewed
from ...units import PART_UNITS, engineering
from ..columns import aligned
from .findings import INDENT, Findings

_SPICE_LINE = re.compile(r"(?im)^[ \t]*\.(subckt|model|param|end|ac|tran|include|lib|title|backanno)\b")
_ELEMENT_LINE = re.compile(r"(?im)^[RCL]\w{1,20} +[^\s,;]{1,60} +[^\s,;]{1,60} +[\d.{][^\s,;]{0,60} *$")


def looks_like_netlist(text: str, path: Path) -> bool:
    if path.suffix.lower() in (*SPICE_SUFFIXES, *DRAWING_SUFFIXES) or _SPICE_LINE.search(text):
        return True
    return path.suffix.lower() not in (".csv", ".tsv") and text.startswith("*") and bool(_ELEMENT_LINE.search(text))


def inspect_netlist(path: Path) -> Findings:
    try:
        request, found = guessed_review(path, path.name)
    except SpecError as error:
        top = read_deck(path, Files()).top
        if top.body or not top.subcircuits:
            raise
        names = [each.name for each in top.subcircuits.values()]
        lines = [f"A library of subcircuits: {some(names)}.", f"None was reviewed: {error.problems[0].message}"]
        return lines, {"parts": [], "subcircuits": names}
    return _lines(request, found), _as_json(found)


def _lines(request: Request, found: Reviewed) -> list[str]:
    netlist = found.netlist
    within = f", in the subcircuit {request.subcircuit}" if request.subcircuit else ""
    lines = [f"A netlist, guessed to run from {', '.join(netlist.input)} to {', '.join(netlist.output)}{within}."]
    lines += aligned(_rows(netlist), INDENT)
    if netlist.remarks:
        lines.append("Passed over, or interpreted:")
    return lines + [f"{INDENT}{_located(remark)}: {remark.text}" for remark in netlist.remarks]


def _rows(netlist: Netlist) -> list[tuple[str, str, str]]:
    described = [
        *(
            (each, f"{engineering(each.value, PART_UNITS[each.kind], 6)}  {each.strays_in_words}")
            for each in netlist.parts
        ),
        *((each, f"op-amp {each.called}, as {each.model.name}; pins {each.pin_order}") for each in netlist.opamps),
        *((each, each.law) for each in netlist.controlled_sources),
        *((each, f"{engineering(each.volts, 'V')} DC") for each in netlist.dc_sources),
    ]
    rows = [(each.ref, " ".join(each.nodes), what.strip()) for each, what in described]
    return rows + [(each.ref, " ".join(each.coils), f"k = {each.coefficient:g}") for each in netlist.couplings]


def _located(remark: Remark) -> str:
    return f"{remark.subject} ({remark.place})" if remark.place else remark.subject


def _as_json(found: Reviewed) -> dict[str, Any]:
    netlist = found.netlist
    return {
        "parts": [[part.kind, part.value, None, ""] for part in netlist.parts],
        "designators": [part.ref for part in netlist.parts],
        **netlist_json(netlist),
    }
