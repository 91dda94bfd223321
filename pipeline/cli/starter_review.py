"""The spec that `init --from NETLIST` writes."""

import json
import math
import os
import re
from pathlib import Path

from ..analysis.nominal import Nominal
from ..designer.design import design_filter
from ..spec import load_spec
from ..spec.readers.spice.guess import guessed_review
from ..spec.readers.spice.netlist import Request
from ..units import engineering, listed, quantity

_BANDPASS_INSET = 0.25  # of the band's width on a log scale, from each edge
_SPARE_DB = 0.5
_MOST_RIPPLE_DB = 6  # with more, it is no passband worth suggesting
_MOST_ATTENUATION_DB = 80  # a board's layout decides anything deeper
_PLAIN_TEXT = re.compile(r"(?!(?i:y|n|yes|no|on|off|true|false|null)$)[A-Za-z_/][\w./+-]*")
_SPEC = """\
# yaml-language-server: $schema=filterwright.schema.json
# A review of an existing circuit. `filterwright inspect` on the netlist shows how it is read.
version: 1
title: {title}

circuit:
  netlist:               # the ports are guessed, so check them
{netlist}
{opamp}
  # source: 50           # what drives it and what it drives, unless the netlist has them
  # load: 10k

parts:
  resistors: {{tolerance: 1%}}
  capacitors: {{tolerance: 5%}}
{inductors}  # tolerances: {{{example}: 0.1%}}

{measured}
"""


def review_spec_text(netlist: Path, spec: Path) -> str:
    """The YAML to write at `spec`. Raises SpecError if the netlist cannot be reviewed."""
    request, found = guessed_review(netlist, _relative(netlist, spec))
    parts = found.netlist.parts
    opamp = "  # opamp: TL072         # for any op-amp whose name the library lacks"
    if request.opamp:
        opamp = "  opamp: ideal           # for a missing model that is wired as an op-amp; better, its figures"
    return _SPEC.format(
        title=_scalar(f"Review of {netlist.name}"),
        netlist="\n".join(f"    {key}: {_as_yaml(value)}" for key, value in _keys(request).items()),
        opamp=opamp,
        inductors="  inductors: {tolerance: 5%}\n" if any(part.kind == "L" for part in parts) else "",
        example=_scalar(parts[0].ref) if parts else "R1",
        measured="\n".join(f"# {line}" for line in _measured(netlist, request)),
    )


def _measured(netlist: Path, request: Request) -> list[str]:
    """What the circuit does, and requirements that it meets, for the user to start from."""
    keys = _keys(request) | {"file": str(netlist)}
    design = design_filter(load_spec({"circuit": {"netlist": keys} | ({"opamp": "ideal"} if request.opamp else {})}))
    nominal = design.analysis.nominal
    gain = f"a gain of {quantity(round(nominal.reference_db, 2), 'dB')} {nominal.criteria.reference_name}"
    lines = [f"Measured: {design.description}, with {gain}."]
    edges = [edge for edge in nominal.half_power if edge]
    if edges:
        lines.append(f"It is 3 dB down at {listed(engineering(edge, 'Hz') for edge in edges)}.")
    if not nominal.stable:
        return [*lines, "It is unstable. Check the order of the op-amps' pins."]
    return lines + _requirements(nominal, edges)


def _requirements(nominal: Nominal, edges: list[float]) -> list[str]:
    band = nominal.criteria.band
    if band not in ("lowpass", "highpass", "bandpass") or len(edges) < len(nominal.criteria.edges):
        return []
    low, high = edges[0], edges[-1]
    inset = (high / low) ** _BANDPASS_INSET
    octave_a_decade_up = 10 * high, 20 * high
    passband, stopband = {
        "lowpass": ((high / 100, high / 2), octave_a_decade_up),
        "highpass": ((2 * low, 10 * low), (low / 20, low / 10)),
        "bandpass": ((low * inset, high / inset), octave_a_decade_up),
    }[band]
    passed, stopped = (nominal.gain_db(nominal.points(span)) for span in (passband, stopband))
    ripple = math.ceil(passed.max() - passed.min() + _SPARE_DB)
    attenuation = math.floor(passed.max() - stopped.max() - _SPARE_DB)
    if ripple > _MOST_RIPPLE_DB:
        return []
    lines = [
        "It meets these. Put what it must do in their place, and add `yield: 95%` to judge its tolerances.",
        "requirements:",
        f"  passband: {{{_span(passband)}, ripple: {ripple} dB}}",
    ]
    if attenuation > ripple:
        lines.append(f"  stopband: {{{_span(stopband)}, attenuation: {min(attenuation, _MOST_ATTENUATION_DB)} dB}}")
    return lines


def _span(ends: tuple[float, float]) -> str:
    digits = 2 if ends[1] >= 2 * ends[0] else 6
    return f"from: {engineering(ends[0], 'Hz', digits)}, to: {engineering(ends[1], 'Hz', digits)}"


def _relative(netlist: Path, spec: Path) -> str:
    try:
        return Path(os.path.relpath(netlist.resolve(), spec.parent.resolve())).as_posix()
    except ValueError:  # on another drive
        return netlist.resolve().as_posix()


def _keys(request: Request) -> dict[str, str | list[str]]:
    """Those of `circuit.netlist`."""
    keys: dict[str, str | list[str]] = {"file": request.name}
    if request.subcircuit:
        keys["subcircuit"] = request.subcircuit
    for key, port in (("input", request.input), ("output", request.output)):
        if port:
            keys[key] = port[0] if len(port) == 1 else list(port)
    return keys


def _as_yaml(value: str | list[str]) -> str:
    return _scalar(value) if isinstance(value, str) else f"[{', '.join(map(_scalar, value))}]"


def _scalar(text: str) -> str:
    return text if _PLAIN_TEXT.fullmatch(text) else json.dumps(text, ensure_ascii=False)
