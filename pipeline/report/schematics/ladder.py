"""An LC ladder, in as many rows as it needs."""

from collections.abc import Sequence
from itertools import pairwise
from string import ascii_uppercase

from ...synthesis.topology import Branch
from .context import Context
from .sheet import LEG, MAX_WIDTH, Route, Sheet
from .terminals import LOAD_LEAD, draw_input, draw_note, draw_output, draw_ports, end_points

_LEAD = 1.0
_TANK_WIDTH = 6.0
_BEYOND_LABEL = 1.4  # from a label to the wire of the next part


def ladder_sheets(context: Context) -> list[Sheet]:
    """The fewest rows that fit, with the branches shared evenly among them."""
    branches = context.stage.topology.branches
    for count in range(1, len(branches) + 1):
        cuts = [-(-len(branches) * row // count) for row in range(count + 1)]
        sheets = []
        for number, (start, stop) in enumerate(pairwise(cuts), 1):
            sheet = _Row(context).draw(branches[start:stop], number, last=number == count)
            left, _, right, _ = sheet.bounds()
            if right - left > MAX_WIDTH:
                break
            sheets.append(sheet)
        else:
            return sheets
    raise ValueError("a branch of the ladder is wider than the page")


def _bundles(branch: Branch) -> list[list[str]]:
    """The roles of a series arm as tanks in series, or those of a shunt arm as legs in parallel."""
    groups = branch.groups
    if branch.parallel_groups == (branch.position == "series"):
        return groups
    if len(groups) > 1:
        raise LookupError(f"no schematic layout for {branch.form} as a {branch.position} arm")
    return [[role] for role in groups[0]]


class _Row:
    """Lays branches out from left to right, along y = 0."""

    def __init__(self, context: Context) -> None:
        self.context, self.sheet = context, context.sheet()
        shunts = [branch for branch in context.stage.topology.branches if branch.position == "shunt"]
        self.depth = LEG * max((len(leg) for branch in shunts for leg in _bundles(branch)), default=1)
        self.axis = -self.depth / 2
        self.x = 0.0  # how far the line has come
        self.clear = 2.0  # where there is room for the next leg

    def draw(self, branches: Sequence[Branch], number: int, last: bool) -> Sheet:
        start = end_points(self.context, (0, 0), self.axis)
        if number == 1:
            draw_input(self.sheet, self.context, start)
        else:
            draw_ports(self.sheet, start, ascii_uppercase[number - 2])
            draw_note(self.sheet, start, f"from row {number - 1}", "<")
        self._extend(_LEAD)
        for branch in branches:
            for bundle in _bundles(branch):
                (self._tank if branch.position == "series" else self._leg)(bundle)
        self._finish(number, last)
        return self.sheet

    def _finish(self, number: int, last: bool) -> None:
        self._extend(max(self.x + _LEAD, self.clear - LOAD_LEAD / 2))
        end = end_points(self.context, (self.x, 0), self.axis)
        if last:
            draw_output(self.sheet, self.context, end)
        else:
            draw_ports(self.sheet, end, ascii_uppercase[number - 1])
            draw_note(self.sheet, end, f"to row {number + 1}", ">")

    def _extend(self, x: float) -> None:
        for _, y in end_points(self.context, (x, 0), self.axis):
            self.sheet.wire((self.x, y), (x, y))
        self.x = x

    def _tank(self, roles: list[str]) -> None:
        """One part in the line, or two in parallel."""
        margin = _LEAD * (len(roles) - 1)
        self._extend(self.x + margin)
        left, right = self.x, self.x + _TANK_WIDTH
        y = 0.0
        for role in roles:
            drawn = len(self.sheet.labels)
            route = Route(((left, 0), (left, y), (right, y), (right, 0)), run=1)
            self.context.draw_in_each_arm(self.sheet, role, route, self.axis)
            y = round(self.sheet.labels[drawn].box[3] + _BEYOND_LABEL, 1)
        self.x = right
        self._extend(right + margin)

    def _leg(self, roles: list[str]) -> None:
        """Parts in series from the line to ground, or to the other arm."""
        self._extend(max(self.x, self.clear))
        step = self.depth / len(roles)
        for place, role in enumerate(roles):
            route = Route(((self.x, -step * place), (self.x, -step * (place + 1))), side=">")
            self.context.draw(self.sheet, role, route)
            self.clear = max(self.clear, round(self.sheet.labels[-1].box[2] + _BEYOND_LABEL, 1))
        if not self.context.stage.topology.differential:
            self.sheet.ground((self.x, -self.depth))
