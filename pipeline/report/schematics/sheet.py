"""A drawing as plain geometry. The grid unit is 10 pt, and y points up."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from .lettering import SMALL, Box, Label, Point

MAX_WIDTH = 47.7  # 170 mm, less the margins
LEG = 4.6  # the length of an upright part, with its leads
_LABEL_OFFSETS = {"^": (0, 0.8), "v": (0, -0.8), "<": (-0.8, 0), ">": (0.8, 0)}
_REACH = {"opamp": 2.0, "fda": 2.5, "source": 1.0}  # from a symbol's origin, where that can set the drawing's size


@dataclass(frozen=True)
class Route:
    """A part and its wires. The symbol is in the middle of the run that starts at `points[run]`."""

    points: tuple[Point, ...]
    run: int = 0
    side: str = "^"  # where the label goes

    @staticmethod
    def parse(text: str) -> "Route":
        """From "0,0 0,4 ^ 6,4", in which one of ^ v < > marks the run and points to the label."""
        words = text.split()
        mark = next(place for place, word in enumerate(words) if word in _LABEL_OFFSETS)
        return Route(points(" ".join(words[:mark] + words[mark + 1 :])), mark - 1, words[mark])

    def reflected(self, axis: float) -> "Route":
        side = {"^": "v", "v": "^"}.get(self.side, self.side)
        return replace(self, points=tuple(reflected(point, axis) for point in self.points), side=side)


def points(text: str) -> tuple[Point, ...]:
    """From "0,0 6,0"."""
    return tuple((float(x), float(y)) for x, y in (word.split(",") for word in text.split()))


def reflected(point: Point, axis: float) -> Point:
    """The counterpart of a point in the second arm; `axis` is the height midway between the arms."""
    return point[0], 2 * axis - point[1]


def moved(point: Point, right: float, up: float = 0) -> Point:
    return point[0] + right, point[1] + up


@dataclass(frozen=True)
class Symbol:
    kind: str
    at: Point
    upright: bool = False
    scale: tuple[int, int] = (1, 1)  # −1 flips
    muted: bool = False  # outside the filter


@dataclass(frozen=True)
class Wire:
    """Level or upright, and running right or up."""

    start: Point
    end: Point
    muted: bool = False

    @property
    def track(self) -> tuple[bool, float, bool]:
        """The same for wires of one colour that are in line."""
        upright = self.start[0] == self.end[0]
        return upright, self.start[0 if upright else 1], self.muted

    def directions_from(self, point: Point) -> set[tuple[bool, int]]:
        """The ways in which the wire leaves a point; none if it misses it."""
        if not all(low <= value <= high for low, value, high in zip(self.start, point, self.end)):
            return set()
        return {(self.track[0], way) for way, end in enumerate((self.start, self.end)) if end != point}


@dataclass
class Sheet:
    title: str
    single_supply: bool = False  # signal ground is then VMID
    wires: list[Wire] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    frames: list[Box] = field(default_factory=list)

    def wire(self, *corners: Point, muted: bool = False) -> None:
        on_grid = [(round(x, 3), round(y, 3)) for x, y in corners]
        self.wires += [Wire(min(ends), max(ends), muted) for ends in pairwise(on_grid) if ends[0] != ends[1]]

    def part(self, kind: str, route: Route, lines: tuple[str, ...], muted: bool = False) -> None:
        """A symbol two units long, with its wires and its label."""
        (x0, y0), (x1, y1) = route.points[route.run : route.run + 2]
        centre, length = ((x0 + x1) / 2, (y0 + y1) / 2), abs(x1 - x0) + abs(y1 - y0)
        right, up = (x1 - x0) / length, (y1 - y0) / length
        self.wire(*route.points[: route.run + 1], moved(centre, -right, -up), muted=muted)
        self.wire(moved(centre, right, up), *route.points[route.run + 1 :], muted=muted)
        flipped = kind == "L" and route.side in "v>"  # so that its turns face the label
        self.symbols.append(Symbol(kind, centre, bool(up), (1, -1 if flipped else 1), muted))
        if lines:
            self.labels.append(Label(lines, moved(centre, *_LABEL_OFFSETS[route.side]), route.side, muted=muted))

    def ground(self, at: Point, muted: bool = False) -> None:
        symbol = Symbol("vmid" if self.single_supply else "ground", at, muted=muted)
        if symbol not in self.symbols:
            self.symbols.append(symbol)
            if self.single_supply:
                self.note("VMID", moved(at, 0, -0.85), "v", muted)

    def port(self, at: Point, name: str, side: str = "^") -> None:
        self.symbols.append(Symbol("port", at))
        self.labels.append(Label((name,), moved(at, *(0.7 * step for step in _LABEL_OFFSETS[side])), side))

    def note(self, text: str, at: Point, side: str, muted: bool = True) -> None:
        self.labels.append(Label((text,), at, side, SMALL, muted))

    def joined_wires(self) -> list[Wire]:
        """Routes share stretches of wire, which would look darker if they were drawn twice."""
        joined: list[Wire] = []
        for wire in sorted(self.wires, key=lambda wire: (wire.track, wire.start)):
            if joined and joined[-1].track == wire.track and wire.start <= joined[-1].end:
                joined[-1] = replace(joined[-1], end=max(joined[-1].end, wire.end))
            else:
                joined.append(wire)
        return joined

    def junctions(self) -> list[Point]:
        """Where three ways meet. Wires that only cross have no end there, and so get no dot."""
        ends = dict.fromkeys(end for wire in self.wires for end in (wire.start, wire.end))
        return [end for end in ends if len({way for wire in self.wires for way in wire.directions_from(end)}) > 2]

    def bounds(self) -> Box:
        boxes = [*self.frames, *(label.box for label in self.labels), *(wire.start + wire.end for wire in self.wires)]
        for symbol in self.symbols:
            reach = _REACH.get(symbol.kind, 0.6)
            boxes.append(moved(symbol.at, -reach, -reach) + moved(symbol.at, reach, reach))
        left, bottom, right, top = zip(*boxes)
        return min(left), min(bottom), max(right), max(top)
