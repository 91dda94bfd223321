"""Op-amps with their own wires and labels."""

from dataclasses import dataclass

from .lettering import SMALL, Label, Point, text_width
from .sheet import Sheet, Symbol, moved, points, reflected

_NAME_ROOM = 4.3


@dataclass(frozen=True)
class Seat:
    """Where an op-amp goes. Its inputs are one unit above and below `at`, and its output four units ahead."""

    at: Point
    wires: str  # runs of points, separated by semicolons
    plus: int = -1  # the non-inverting input is the upper (1) or the lower (−1)
    facing: int = 1  # right (1) or left (−1)


def amplifier_lines(ref: str, name: str) -> tuple[str, ...]:
    fits = name.isprintable() and 0 < text_width(name, SMALL) <= _NAME_ROOM
    return (ref, name) if fits and name != "ideal" else (ref,)


def draw_opamp(sheet: Sheet, seat: Seat, lines: tuple[str, ...], axis: float | None = None) -> None:
    """With `axis`, its mirror image in the second arm."""

    def placed(point: Point) -> Point:
        return point if axis is None else reflected(point, axis)

    at, plus = placed(seat.at), seat.plus if axis is None else -seat.plus
    sheet.symbols.append(Symbol("opamp", at, scale=(seat.facing, -plus)))
    for run in seat.wires.split(";"):
        sheet.wire(*map(placed, points(run)))
    # A designator alone tucks in beside the slope; a name needs the full width.
    ahead, aside = (2.4, 2.2) if len(lines) > 1 else (2.6, 1.7)
    sheet.labels.append(Label(lines, moved(at, ahead * seat.facing, aside * plus), "^" if plus > 0 else "v", SMALL))


def ground_plus_input(sheet: Sheet, seat: Seat) -> None:
    pin = moved(seat.at, 0, seat.plus)
    foot = moved(pin, -1.1 * seat.facing, -1)
    sheet.wire(pin, (foot[0], pin[1]), foot)
    sheet.ground(foot)


def draw_fully_differential(sheet: Sheet, axis: float, lines: tuple[str, ...]) -> None:
    """Between the summing nodes at x = 0 and the outputs at x = 8, with the first arm at y = 0."""
    sheet.symbols.append(Symbol("fda", (3, axis)))
    for arm, pin in ((0, axis + 1.25), (2 * axis, axis - 1.25)):
        sheet.wire((0, arm), (2, arm), (2, pin), (3, pin))
        sheet.wire((7, pin), (8, pin), (8, arm))
    sheet.wire((3, axis), (0, axis), (0, axis - 0.6))
    sheet.ground((0, axis - 0.6))
    sheet.note("VOCM", (0.6, axis + 0.3), "^", muted=False)
    sheet.labels.append(Label(lines, (7.8, axis), ">", SMALL))
