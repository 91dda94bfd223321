"""The report's sheets, side by side on one of KiCad's."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...board.drawing.canvas import rail_symbol
from ...board.drawing.drawing import Drawing, Placed, wires_along
from ...board.drawing.geometry import OPPOSITE, snapped, snapped_up, towards
from ...board.drawing.lettering import SMALL, label
from ...board.nets import RAIL_NAMES, VCC
from .library import POWER_FLAG
from .syntax import MM_PER_UNIT, quoted

_BORDER_MM, _TITLE_BLOCK_MM = 13.5, 33  # of KiCad's own drawing sheet
_SHEET_GAP, _FLAG_PITCH = 5.0, 6.0
_FLAGS_IN, _FLAGS_UP = 4, 6  # from the bottom left corner of the border
_FLAG_STUB, _FLAG_NAME_GAP = 0.5, 1.3
_PAPERS_MM = {
    '"A4"': (297, 210),
    '"A4" portrait': (210, 297),
    '"USLetter"': (279.4, 215.9),
    '"USLetter" portrait': (215.9, 279.4),
    '"A3"': (420, 297),
    '"A2"': (594, 420),
    '"A1"': (841, 594),
    '"A0"': (1189, 841),
}


class Page(NamedTuple):
    paper: str  # as KiCad writes it
    drawing: Drawing  # with the paper's top left corner at the origin


def page_of(sheets: Sequence[Drawing], paper: str) -> Page:
    """On the smallest paper that holds them. `paper` is the report's, A4 or Letter."""
    drawing = sheets[0]
    for sheet in sheets[1:]:
        drawing += sheet.shifted(snapped_up(drawing.bounds.right + _SHEET_GAP), 0)
    needed = (
        drawing.bounds.width * MM_PER_UNIT + 2 * _BORDER_MM,
        drawing.bounds.height * MM_PER_UNIT + 2 * _BORDER_MM + _TITLE_BLOCK_MM,
    )
    unwanted = "A4" if paper == "Letter" else "Letter"
    papers = ((name, size) for name, size in _PAPERS_MM.items() if unwanted not in name)
    fitting = ((name, size) for name, size in papers if size[0] >= needed[0] and size[1] >= needed[1])
    own = (math.ceil(needed[0]), math.ceil(needed[1]))
    name, (width, height) = next(fitting, (f"{quoted('User')} {own[0]} {own[1]}", own))
    right, down = ((spare / 2 + _BORDER_MM) / MM_PER_UNIT for spare in (width - needed[0], height - needed[1]))
    drawing = drawing.shifted(snapped(right - drawing.bounds.left), -snapped(down + drawing.bounds.top))
    corner = snapped(_BORDER_MM / MM_PER_UNIT + _FLAGS_IN), -snapped((height - _BORDER_MM) / MM_PER_UNIT - _FLAGS_UP)
    return Page(name, drawing + _power_flags(drawing).shifted(*corner))


def _power_flags(drawing: Drawing) -> Drawing:
    """They tell KiCad's checker that each rail is fed, which it cannot know of a connector."""
    used = {net for placed in drawing.symbols for net in placed.nets.values()}
    flags = Drawing()
    for place, net in enumerate(rail for rail in RAIL_NAMES if rail in used):
        side = "^" if net == VCC else "v"
        middle, away = (_FLAG_PITCH * place, 0.0), OPPOSITE[side]
        flag_at, rail_at = towards(middle, away, _FLAG_STUB), towards(middle, side, _FLAG_STUB)
        name = label([POWER_FLAG.name], towards(flag_at, away, _FLAG_NAME_GAP), away, SMALL)
        flag = Placed(POWER_FLAG, flag_at, 180 if away == "v" else 0, caption=name)
        flags += Drawing(wires_along(flag_at, rail_at), (flag, rail_symbol(rail_at, net, side)))
    return flags
