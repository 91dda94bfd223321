"""Resistors in the file that are plainly the source's or the load's, and not parts of the filter."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from ....units import engineering
from ...model.netlist import NetlistControlledSource, NetlistOpAmp, NetlistPart, Remark
from .draft import Draft
from .drive import Drive
from .elements import GROUND
from .ports import Port

_SOURCE_NAME = re.compile(r"R_?(S|SRC|SOURCE|GEN|SIG)")
_LOAD_NAME = re.compile(r"R_?(L|LOAD)")


@dataclass(frozen=True)
class Stated:
    """What the spec says. None where it is silent."""

    source: float | None = None
    load: float | None = None
    parts: Collection[str] = ()  # designators with a tolerance of their own, which makes them parts


def take_terminations(draft: Draft, drive: Drive, output: Port, stated: Stated) -> tuple[Drive, float]:
    """The drive with its resistance, and the load's resistance.

    A resistor is a termination by its name; or, in a passive LC filter, if the other end is terminated too or the spec
    states its very value. One that the spec contradicts stays a part.
    """
    series, shunt = _in_series(draft, drive, output, stated), _across(draft, output, stated)
    has_coils = any(part.kind == "L" for part in draft.of(NetlistPart))
    is_lc = has_coils and not draft.of(NetlistOpAmp) and not draft.of(NetlistControlledSource)
    has_source = bool(series or drive.resistance or stated.source)
    has_load = bool(shunt or (stated.load is not None and math.isfinite(stated.load)))
    load = math.inf
    if series and _is_plain(draft, series, _SOURCE_NAME, is_lc, has_load, stated.source):
        inner = next(node for node in series.nodes if node != drive.port[0])
        draft.leave_out([series], f"Taken as the source's {engineering(series.value, 'Ω')}, and not as a part.")
        drive = replace(drive, port=(inner, *drive.port[1:]), resistance=series.value)
    if shunt and _is_plain(draft, shunt, _LOAD_NAME, is_lc, has_source, stated.load):
        draft.leave_out([shunt], f"Taken as the load of {engineering(shunt.value, 'Ω')}, and not as a part.")
        load = shunt.value
    return drive, load


def note_replaced_resistance(draft: Draft, drive: Drive, stated: Stated) -> None:
    if drive.resistance and stated.source is not None and not math.isclose(drive.resistance, stated.source):
        text = f"`circuit.source` takes the place of the {engineering(drive.resistance, 'Ω')} of the file's source."
        draft.remarks.append(Remark("Rser", text))


def _is_plain(
    draft: Draft, part: NetlistPart, name: re.Pattern[str], is_lc: bool, other_end: bool, stated: float | None
) -> bool:
    named = any(name.fullmatch(designator) for designator in part.designators)
    if stated is None:
        return named or (is_lc and other_end)
    if math.isclose(part.value, stated):
        return named or is_lc
    if named or is_lc:
        draft.remark([part], "Its value is not that of the spec's termination, so the circuit has both.", doubtful=True)
    return False


def _may_terminate(part: object, stated: Stated) -> bool:
    if not isinstance(part, NetlistPart) or part.kind != "R" or part.in_model:
        return False
    return not part.strays_in_words and not any(designator in stated.parts for designator in part.designators)


def _in_series(draft: Draft, drive: Drive, output: Port, stated: Stated) -> NetlistPart | None:
    """The resistor that is alone on the input."""
    if drive.resistance or drive.port[0] in output or (len(drive.port) == 2 and not drive.floating):
        return None
    found = draft.on_nodes().get(drive.port[0], [])
    if len(found) != 1 or not isinstance(part := found[0], NetlistPart) or {GROUND, *drive.port[1:]} & set(part.nodes):
        return None
    return part if _may_terminate(part, stated) else None


def _across(draft: Draft, output: Port, stated: Stated) -> NetlistPart | None:
    ends = {*output, GROUND} if len(output) == 1 else set(output)
    found = [part for part in draft.of(NetlistPart) if set(part.nodes) == ends and _may_terminate(part, stated)]
    named = [part for part in found if any(_LOAD_NAME.fullmatch(designator) for designator in part.designators)]
    return (named or found)[0] if len(named or found) == 1 else None
