"""How a reviewed netlist was read, in design.json and for `inspect --json`."""

from typing import Any

from ..spec.model import Netlist


def netlist_json(netlist: Netlist) -> dict[str, Any]:
    return {
        "file": netlist.name,
        "subcircuit": netlist.subcircuit,
        "input": list(netlist.input),
        "output": list(netlist.output),
        "nets": netlist.nets,
        "opamps": [
            {"ref": each.ref, "called": each.called, "model": each.model.name, "reason": each.reason}
            for each in netlist.opamps
        ],
        "remarks": [
            {"subject": each.subject, "text": each.text, "place": str(each.place or ""), "doubtful": each.doubtful}
            for each in netlist.remarks
        ],
    }
