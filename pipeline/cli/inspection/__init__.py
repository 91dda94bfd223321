"""The `inspect` command: what is read from a file, and what is passed over."""

import json
import re
from pathlib import Path

from ...errors import SpecError
from ...spec.files import YAML_SUFFIXES, Files
from ...spec.problems import refused
from ...spec.readers.sheets import read_sheets
from ...spec.readers.stock_table import SURELY_A_HEADER, known_columns
from ...spec.readers.sweep import SweepOptions, is_sweep, read_sweeps
from ..console import say, say_utf8
from .findings import Findings
from .netlists import inspect_netlist, looks_like_netlist
from .opamp_models import inspect_opamp_model
from .parts_lists import inspect_parts_list
from .sweeps import inspect_sweeps

_SUBCIRCUIT = re.compile(r"(?im)^[ \t]*\.subckt\b")


def inspect_file(path: Path, as_json: bool, gain: str | None = None) -> None:
    try:
        lines, data = _findings(path, gain or "")
    except SpecError:
        if path.suffix.lower() not in YAML_SUFFIXES:
            raise
        remedy = "Name a sweep, a parts list, a netlist or an op-amp model. `filterwright validate` reads a spec."
        raise refused("`inspect` does not read YAML.", remedy, str(path), 1) from None
    if as_json:
        say_utf8(json.dumps(data, ensure_ascii=False).replace("##", r"#\u0023"))  # so that `inert` alters nothing
    else:
        say("\n".join(lines))


def _findings(path: Path, gain: str) -> Findings:
    sheets = read_sheets(path, Files())
    text = sheets[0].text
    if _SUBCIRCUIT.search(text) and (model := inspect_opamp_model(path)):
        return model
    if looks_like_netlist(text, path):
        return inspect_netlist(path)
    # A list of coils has frequencies too.
    is_parts = any(known_columns(sheet.text) >= SURELY_A_HEADER for sheet in sheets)
    if gain or (not is_parts and any(is_sweep(sheet.text, str(path)) for sheet in sheets)):
        return inspect_sweeps(read_sweeps(sheets, str(path), str(path), SweepOptions(gain=gain)))
    return inspect_parts_list(sheets, path)
