"""Our symbols as a KiCad library. The schematic holds a copy of each that it uses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...board import pinouts
from ...board.drawing import symbols
from ...board.drawing.drawing import Placed
from ...board.drawing.power import supply_symbol
from ...board.drawing.symbols import Pin, Stroke, Symbol
from ...board.nets import RAIL_NAMES
from ...board.packages import Package
from .syntax import block, effects, field, form, mm, quoted

LIBRARY = "filterwright"
POWER_FLAG = Symbol(
    "PWR_FLAG",
    {"1": Pin((0, 0), "^", 0)},
    (((0, 0), (0, 0.5), (-0.4, 0.75), (0, 1), (0.4, 0.75), (0, 0.5)),),
)
_FORMAT_VERSION = "20211014"
_PIN_TEXT_MM = 1.0
_PIN_ANGLES = {">": "0", "^": "90", "<": "180", "v": "270"}
_PIN_TYPES = {
    **dict.fromkeys((pinouts.PLUS, pinouts.MINUS, pinouts.COMMON_MODE, pinouts.ENABLE), "input"),
    **dict.fromkeys((pinouts.OUT, pinouts.OUT_PLUS, pinouts.OUT_MINUS), "output"),
    **dict.fromkeys((pinouts.HIGH_RAIL, pinouts.LOW_RAIL), "power_in"),
    pinouts.PAD: "passive",
}
_STROKE = "(stroke (width 0.2) (type default) (color 0 0 0 0))"


@dataclass(frozen=True)
class _Entry:
    prefix: str  # of its designators
    units: tuple[tuple[str, ...], ...]  # the shapes and pins of each
    numbered: bool = False

    def text(self, name: str, qualifier: str = "") -> str:
        is_power = self.prefix.startswith("#")
        switches = (
            "(power) " if is_power else "",
            "" if self.numbered else "(pin_numbers hide) ",
            "(pin_names (offset 0.254) hide)",
        )
        values = {"Reference": self.prefix, "Value": name, "Footprint": "", "Datasheet": ""}
        if len(self.units) > 1:
            values["ki_locked"] = ""  # or numbering the sheet again could swap an amplifier with the supply pins
        fields = (
            field(number, key, words, f"{mm(0, 2.5 - number)} 0", effects(hidden=number > 1 or is_power))
            for number, (key, words) in enumerate(values.items())
        )
        units = (block(f"symbol {quoted(f'{name}_{number}_1')}", unit) for number, unit in enumerate(self.units, 1))
        return block(
            f"symbol {quoted(qualifier + name)} {''.join(switches)} (in_bom yes) (on_board yes)", (*fields, *units)
        )


class Library:
    """Gathers the symbols as the schematic asks for them."""

    def __init__(self, packages: Sequence[Package]) -> None:
        self._packages = {package.ref: package for package in packages}
        self._entries: dict[str, _Entry] = {}

    def name_of(self, placed: Placed) -> str:
        if placed.unit:
            package = self._packages[placed.ref]
            kind = "FDA" if package.differential else f"OpAmp_x{len(package.units)}"
            name, entry = f"{kind}_{package.pinout.package}", _package_entry(package)
        elif placed.symbol is POWER_FLAG:
            name, entry = POWER_FLAG.name, _power_entry("#FLG", POWER_FLAG, "pwr", "power_out")
        elif not placed.ref:
            name = RAIL_NAMES[placed.nets["1"]]
            entry = _power_entry("#PWR", placed.symbol, name, "power_in")
        else:
            name, entry = placed.symbol.name, _plain_entry(placed.symbol)
        while self._entries.setdefault(name, entry) != entry:  # two op-amps in one package, with different pins
            name += "_"
        return f"{LIBRARY}:{name}"

    def embedded(self) -> str:
        return block("lib_symbols", (entry.text(name, f"{LIBRARY}:") for name, entry in sorted(self._entries.items())))

    def file(self) -> str:
        head = f"kicad_symbol_lib (version {_FORMAT_VERSION}) (generator filterwright)"
        return block(head, (entry.text(name) for name, entry in sorted(self._entries.items()))) + "\n"


def _plain_entry(symbol: Symbol) -> _Entry:
    pins = (_pin(pin, number, "~", "passive") for number, pin in symbol.pins.items())
    prefix = symbol.name if symbol in symbols.PARTS.values() else "J"
    return _Entry(prefix, ((*_shapes(symbol), *pins),), symbol.numbered)


def _power_entry(prefix: str, symbol: Symbol, net: str, kind: str) -> _Entry:
    """A hidden power input joins the net that it is named after."""
    return _Entry(prefix, ((*_shapes(symbol), _pin(symbol.pins["1"], "1", net, kind, hidden=kind == "power_in")),))


def _package_entry(package: Package) -> _Entry:
    symbol = symbols.FULLY_DIFFERENTIAL if package.differential else symbols.OPAMP
    amplifiers = (_unit(symbol, {job: (number, job) for job, number in unit.pins.items()}) for unit in package.units)
    shared = package.pinout.shared
    supply = _unit(supply_symbol(package), {str(number): (number, shared[number]) for number in package.supply_pins})
    # Pads with no job are on the symbol too, out of sight within its body, or updating a PCB warns of each.
    unused = [number for number in shared if number not in package.supply_pins]
    hidden = (
        _pin(Pin((0, (place - 1) / 2), ">", 0), str(number), "NC", "no_connect", hidden=True)
        for place, number in enumerate(unused)
    )
    return _Entry("U", (*amplifiers, (*supply, *hidden)), numbered=True)


def _unit(symbol: Symbol, pins: Mapping[str, tuple[int, str]]) -> tuple[str, ...]:
    """`pins` has the number and the job of each of the symbol's."""
    drawn = (_pin(symbol.pins[key], str(number), job.upper(), _PIN_TYPES[job]) for key, (number, job) in pins.items())
    return *_shapes(symbol), *drawn


def _pin(pin: Pin, number: str, name: str, kind: str, hidden: bool = False) -> str:
    style = effects(_PIN_TEXT_MM)
    place = form("at", mm(*pin.at), _PIN_ANGLES[pin.inwards]), form("length", mm(pin.length)), "hide" if hidden else ""
    return form("pin", kind, "line", *place, form("name", quoted(name), style), form("number", quoted(number), style))


def _shapes(symbol: Symbol) -> Iterator[str]:
    if symbol.body:
        yield _polyline(symbol.body, "background")
    for stroke in symbol.strokes:
        yield _polyline(stroke, "none")
    for centre, radius in symbol.circles:
        yield form("circle", form("center", mm(*centre)), form("radius", mm(radius)), _STROKE, "(fill (type none))")


def _polyline(stroke: Stroke, fill: str) -> str:
    corners = form("pts", *(form("xy", mm(*point)) for point in stroke))
    return form("polyline", corners, _STROKE, form("fill", form("type", fill)))
