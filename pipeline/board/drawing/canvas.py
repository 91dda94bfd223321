"""Builds a drawing. Captions are set last, each in the first of its places that is clear."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ...circuit.elements import GROUND
from ...parts.part import Part
from .. import pinouts
from ..bom import printed_value
from ..nets import RAIL_NAMES, VMID
from ..packages import Package, Unit
from . import symbols
from .drawing import Drawing, NetLabel, Placed, Wire, wires_along
from .geometry import GRID, OPPOSITE, Box, Point, Route, moved, snapped, towards
from .lettering import NORMAL, SMALL, Text, label, shortened, text_width

Places = Sequence[tuple[Point, str]]  # points, each with the side of it on which text may lie; the best first
LEG = 4.5  # the length of an upright part, with its leads
# What a pair needs, by whether it is upright: its run in series, and its second half's offset in parallel.
SERIES_PAIR_RUN = {False: 10.0, True: 6.5}
PARALLEL_PAIR_OFFSET = {False: 3.5, True: 6.0}
PARALLEL_PAIR_RUN = {False: 7.0, True: 4.0}  # which keeps its joints apart from the nodes at its ends
_PARALLEL_PAIR_REACH = {False: 2.5, True: 1.5}  # from the middle to the wires that join the halves, around a caption
_ANGLES = {">": 0, "^": 90, "<": 180, "v": 270}
_CAPTION_GAP = 0.85  # from a part's line
_SLIDES = (0, 0.5, -0.5, 1, -1, 1.5, -1.5)  # along a part, to get its caption clear
_FLAG_DROPS = (0, 0.5, 1)
_CLEARANCE = 0.12
_FAR = 100.0  # beyond any one stage
_LONGEST_OPAMP_NAME = 5.0


class Canvas:
    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names  # of the nets
        self._wires: list[Wire] = []
        self._symbols: list[Placed] = []
        self._labels: list[NetLabel] = []
        self._texts: list[Text] = []
        self._kept_clear: list[Box] = []
        self._captions: list[tuple[int | None, list[tuple[Text, ...]]]] = []  # a symbol's index, and the choices
        self._loose_flags: list[tuple[Point, str]] = []

    def wire(self, *corners: Point, muted: bool = False) -> None:
        self._wires += wires_along(*corners, muted=muted)

    def keep_clear(self, start: Point, side: str) -> None:
        """For the wire that will lead to a neighbour."""
        self._kept_clear.append(Box.around((start, towards(start, side, _FAR))))

    def place(self, placed: Placed, lines: Sequence[str] = (), places: Places = (), size: float = NORMAL) -> Placed:
        if lines:
            self._captions.append((len(self._symbols), [label(lines, *where, size, placed.muted) for where in places]))
        self._symbols.append(placed)
        return placed

    def note(self, words: str, places: Places, muted: bool = True) -> None:
        self._captions.append((None, [label([words], *where, SMALL, muted) for where in places]))

    def part(self, halves: Sequence[Part], route: Route) -> None:
        """One part, or the two halves of a pair."""
        (x0, y0), (x1, y1) = route.ends
        middle, heading = (snapped((x0 + x1) / 2), snapped((y0 + y1) / 2)), route.heading
        if not in_series(halves):
            in_line = [self._part(halves[0], middle, route)]
            for other in halves[1:]:
                self._beside(other, middle, route)
        else:
            apart = max(min(SERIES_PAIR_RUN[route.upright], route.length) / 4 // GRID * GRID, 1)
            in_line = [
                self._part(half, towards(middle, heading, way * apart), route) for half, way in zip(halves, (-1, 1))
            ]
            self.wire(in_line[0].pin("2"), in_line[1].pin("1"))
        self.wire(*route.points[: route.run + 1], in_line[0].pin("1"))
        self.wire(in_line[-1].pin("2"), *route.points[route.run + 1 :])

    def _beside(self, part: Part, middle: Point, route: Route) -> None:
        offset, reach = PARALLEL_PAIR_OFFSET[route.upright], _PARALLEL_PAIR_REACH[route.upright]
        placed = self._part(part, towards(middle, route.side, offset), route)
        for job, way in (("1", -1), ("2", 1)):
            joint = towards(middle, route.heading, way * min(reach, route.length / 2 // GRID * GRID))
            self.wire(joint, towards(joint, route.side, offset), placed.pin(job))

    def _part(self, part: Part, at: Point, route: Route) -> Placed:
        placed = Placed(symbols.PARTS[part.kind], at, ref=part.ref, nets=dict(zip("12", part.nodes)))
        return self.two_terminal(placed, route, (part.ref, printed_value(part)))

    def two_terminal(self, placed: Placed, route: Route, lines: Sequence[str]) -> Placed:
        """Turns a symbol to lie along the route, with a coil's turns up where it is level."""
        places = [
            (towards(towards(placed.at, side, _CAPTION_GAP), route.heading, slide), side)
            for side in (route.side, OPPOSITE[route.side])
            for slide in _SLIDES
        ]
        return self.place(replace(placed, angle=_ANGLES[route.heading], flipped=route.heading == "<"), lines, places)

    def opamp(self, package: Package, unit: Unit, at: Point, plus: int, facing: int, name: str = "") -> Placed:
        """`plus` is 1 if the non-inverting input is the upper one, and `facing` is 1 if it points to the right."""
        symbol = symbols.FULLY_DIFFERENTIAL if package.differential else symbols.OPAMP
        angle = 0 if facing > 0 else 180
        placed = Placed(symbol, at, angle, plus == facing, package.ref, unit.letter, unit.nets, unit.pins)
        lines = (name or package.ref + unit.letter, opamp_name(package))
        if package.differential:
            return self.place(placed, lines, [(moved(at, 4.4), ">"), (moved(at, 3, 2.7), "^")], SMALL)
        places = [
            (moved(at, ahead * facing, way * aside), "^" if way > 0 else "v")
            for way in (plus, -plus)
            for ahead, aside in ((2.8, 1.9), (3.3, 1.9), (2.3, 1.9), (4, 1.9))
        ]
        return self.place(placed, lines, places, SMALL)

    def tie(self, at: Point, net: str, side: str = "v", muted: bool = False) -> None:
        """Ends a wire that runs towards `side` on a net that is drawn elsewhere."""
        if net in RAIL_NAMES:
            self.place(replace(rail_symbol(at, net, side), muted=muted))
        elif side in "<>":
            self.name(at, net, side if net == VMID else OPPOSITE[side])
        else:
            self._loose_flags.append((at, net))

    def name(self, at: Point, net: str, side: str) -> None:
        self._labels.append(NetLabel(net, self.names[net], at, side, flag=net == VMID))

    def lead(self, start: Point, net: str, side: str) -> Point:
        """A level wire, long enough to bear its net's name. Returns its end."""
        end = towards(start, side, 1.5 if net == VMID or net in RAIL_NAMES else name_room(self.names[net]))
        self.wire(start, end)
        self.tie(end, net, side)
        return end

    def tie_plus_input(self, opamp: Placed, facing: int) -> None:
        pin = opamp.pin(pinouts.PLUS)
        foot = moved(pin, -facing, -1)
        self.wire(pin, (foot[0], pin[1]), foot)
        self.tie(foot, opamp.nets[pinouts.PLUS])

    def finished(self) -> Drawing:
        taken = [box.grown(_CLEARANCE) for box in (*self._drawn().boxes, *self._kept_clear)]
        for at, net in self._loose_flags:
            self._hang_flag(at, net, taken)
        # Captions that can have their first choice go first, so that a displaced one does not displace another.
        for index, choices in sorted(self._captions, key=lambda entry: _crowding_of(entry[1][0], taken) > 0):
            caption = next((one for one in choices if not _crowding_of(one, taken)), None)
            caption = caption or min(choices, key=lambda one: _crowding_of(one, taken))
            taken += [text.box.grown(_CLEARANCE) for text in caption]
            if index is None:
                self._texts += caption
            else:
                self._symbols[index] = replace(self._symbols[index], caption=caption)
        return self._drawn()

    def _hang_flag(self, at: Point, net: str, taken: list[Box]) -> None:
        """To either side of a wire's end, or lower down if there is no room there."""
        flags = [
            NetLabel(net, self.names[net], moved(at, 0, -drop), side, flag=net == VMID)
            for drop in _FLAG_DROPS
            for side in "<>"
        ]
        flag = min(flags, key=lambda flag: crowding([flag.body.grown(2 * _CLEARANCE)], taken))
        self.wire(at, flag.at)
        self._labels.append(flag)
        taken.append(flag.box.grown(_CLEARANCE))

    def _drawn(self) -> Drawing:
        return Drawing(tuple(self._wires), tuple(self._symbols), tuple(self._labels), tuple(self._texts))


def in_series(halves: Sequence[Part]) -> bool:
    """Whether they are a pair, and not in parallel."""
    return halves[0].nodes != halves[-1].nodes


def rail_symbol(at: Point, net: str, side: str) -> Placed:
    """At the end of a wire that runs towards `side`. On a level wire, ground hangs and a supply stands."""
    if net == GROUND:
        return Placed(symbols.GROUND, at, 180 if side == "^" else 0, nets={"1": net})
    way = "v" if side == "v" else "^"
    name = label([RAIL_NAMES[net]], towards(at, way, 1.3), way, SMALL)
    return Placed(symbols.RAIL, at, 180 if way == "v" else 0, nets={"1": net}, caption=name)


def opamp_name(package: Package) -> str:
    return shortened(package.model.name, _LONGEST_OPAMP_NAME, SMALL) if package.chosen else "op-amp"


def name_room(name: str) -> float:
    """The length of wire that a net's name needs."""
    return snapped(text_width(name, SMALL) + 1)


def crowding(boxes: Iterable[Box], taken: Sequence[Box]) -> float:
    return sum(box.overlap(other) for box in boxes for other in taken)


def _crowding_of(caption: Iterable[Text], taken: Sequence[Box]) -> float:
    return crowding((text.box for text in caption), taken)
