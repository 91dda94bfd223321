"""What a comparison needs of a design, read from a spec or from design.json."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..board.bom import DIGITS, percent
from ..designer.design import Design
from ..export.design_json import FORMAT, design_data
from ..output.summary import measured
from ..spec.files import decode, read_bytes
from ..spec.problems import refused
from ..units import PART_UNITS, engineering

_MAX_BYTES = 64 * 1024 * 1024
_REMEDY = "Name a spec, or a design.json as `filterwright build` wrote it."


class Curve(NamedTuple):
    frequency: list[float]
    gain_db: list[float]


class Judged(NamedTuple):
    value: str
    limit: str
    passed: bool


@dataclass(frozen=True)
class Snapshot:
    title: str
    passed: bool
    outline: dict[str, str]  # family, order, each stage's kind, and so on
    parts: dict[str, str]
    metrics: dict[str, float]
    requirements: dict[str, Judged]
    curve: Curve
    output_curves: Mapping[str, Curve] = field(default_factory=dict)  # with several outputs, by name
    caveats: tuple[str, ...] = ()


def snapshot_of(design: Design) -> Snapshot:
    return _snapshot(design_data(design))


def read_snapshot(path: Path) -> Snapshot:
    text = decode(read_bytes(path, _MAX_BYTES), path)
    try:
        data = json.loads(text)
        if data["format"] > FORMAT:
            message = f"The design is of format {data['format']}, newer than the {FORMAT} that this release reads."
            raise refused(message, "Upgrade Filterwright.", str(path), 1)
        return _snapshot(data)
    except json.JSONDecodeError as error:
        raise refused(f"This is not valid JSON: {error.msg}.", _REMEDY, str(path), error.lineno) from None
    except KeyError as error:
        raise refused(f"This is not a whole design: {error} is missing.", _REMEDY, str(path), 1) from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise refused("This does not hold a design.", _REMEDY, str(path), 1) from None


def _snapshot(data: dict[str, Any]) -> Snapshot:
    outline, sampled = _outline(data), data["monte_carlo"] or {}
    is_review = bool(data.get("netlist"))
    metrics = data["metrics"] | {"yield_percent": sampled.get("yield_percent") if data["requirements"] else None}
    return Snapshot(
        title=str(data["title"]),
        passed=bool(data["passed"]),
        outline=outline,
        parts={part["ref"]: _part(part, is_review) for part in data["parts"] + data["support_parts"]},
        metrics={name: float(value) for name, value in metrics.items() if value is not None},
        requirements={str(one["name"]): _judged(one) for one in data["requirements"]},
        curve=_curve(data["response"]),
        output_curves={str(one["name"]): _curve(one["response"]) for one in data.get("outputs", ())},
        caveats=tuple(str(caveat["message"]) for caveat in data.get("caveats", ())),
    )


def _curve(response: dict[str, Any]) -> Curve:
    points = list(zip(response["frequency_hz"], response["gain_db"], strict=True))
    return Curve([float(at) for at, _ in points], [math.nan if gain is None else float(gain) for _, gain in points])


def _outline(data: dict[str, Any]) -> dict[str, str]:
    outline: dict[str, Any] = {}
    for one in data.get("outputs") or [data]:
        of = "" if one is data else f" of {one['name']}"
        target = one["target"]
        outline |= {f"Band{of}": target["band"], f"Family{of}": target["family"], f"Order{of}": one["order"]}
    outline |= {f"Stage {stage['number']}": stage["name"] for stage in data["stages"]}
    outline["Op-amps"] = ", ".join(model["name"] for model in data["opamp_models"]) or "none"
    if netlist := data.get("netlist"):
        outline |= {"Input": ", ".join(netlist["input"]), "Output": ", ".join(netlist["output"])}
        for opamp in netlist["opamps"]:
            nets = (net for net, refs in netlist["nets"].items() if opamp["ref"] in refs)
            outline[opamp["ref"]] = f"{opamp['model']} on {', '.join(sorted(nets))}"
    return {name: str(value) for name, value in outline.items() if value is not None}


def _part(part: dict[str, Any], with_nets: bool) -> str:
    """A designed part's place follows from its stage, but a netlist may be rewired."""
    kind = part.get("kind") or part["ref"][0]  # files without `kind` hold only designators of ours
    value = f"{engineering(part['value'], PART_UNITS[kind], DIGITS)} ±{percent(part['tolerance'])}"
    return f"{value} on {', '.join(sorted(part['nodes']))}" if with_nets else value


def _judged(requirement: dict[str, Any]) -> Judged:
    unit = requirement["unit"]
    limit = f"{requirement['bound']} {measured(requirement['limit'], unit)}"
    return Judged(measured(requirement["value"], unit), limit, bool(requirement["passed"]))
