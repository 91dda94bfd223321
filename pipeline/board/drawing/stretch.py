"""Pulls a layout apart where a pair needs more room than one part."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...parts.part import Part
from .canvas import PARALLEL_PAIR_OFFSET, PARALLEL_PAIR_RUN, SERIES_PAIR_RUN, in_series
from .geometry import DIRECTIONS, GRID, Box, Point, Route

_X, _Y = 0, 1


@dataclass
class Stretch:
    """Space is let in along straight cuts between the lines of the grid, so wires keep their joints and crossings."""

    rigid: Sequence[Box]  # op-amps, which no cut may cross
    gaps: tuple[dict[float, float], ...] = field(default_factory=lambda: ({}, {}))  # for x and y: a cut → its width

    def __call__(self, point: Point) -> Point:
        return self._along(_X, point[_X]), self._along(_Y, point[_Y])

    def make_room(self, halves: Sequence[Part], route: Route) -> None:
        if in_series(halves):
            self._lengthen(route, SERIES_PAIR_RUN[route.upright])
        elif len(halves) > 1:
            self._widen(route)
            self._lengthen(route, PARALLEL_PAIR_RUN[route.upright])

    def _along(self, axis: int, place: float) -> float:
        """The origin stays where it is."""
        gaps = self.gaps[axis].items()
        return (
            place + sum(gap for cut, gap in gaps if 0 < cut < place) - sum(gap for cut, gap in gaps if place < cut < 0)
        )

    def _widen(self, route: Route) -> None:
        axis = _X if route.upright else _Y
        cut = next(self._cuts(axis, route.ends[0][axis], DIRECTIONS[route.side][axis]))
        self.gaps[axis][cut] = max(self.gaps[axis].get(cut, 0), PARALLEL_PAIR_OFFSET[route.upright])

    def _lengthen(self, route: Route, length: float) -> None:
        axis = _Y if route.upright else _X
        low, high = sorted(end[axis] for end in route.ends)
        lacking = length - route.mapped(self).length
        cut = next(self._cuts(axis, low, 1))
        if lacking > 0 and cut < high:
            self.gaps[axis][cut] = self.gaps[axis].get(cut, 0) + lacking

    def _cuts(self, axis: int, start: float, way: float) -> Iterator[float]:
        cut = start + way * GRID / 2
        while True:
            if not any(box.corners[0][axis] < cut < box.corners[1][axis] for box in self.rigid):
                yield cut
            cut += way * GRID
