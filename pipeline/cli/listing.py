"""The `list` command, from the tables that the designer itself uses."""

from collections.abc import Iterable, Sequence

from ..spec import opamp_library
from ..spec.model import OpAmp
from ..spec.opamps import may_recommend
from ..synthesis.topologies import FAMILIES as CIRCUITS
from ..target.families import FAMILIES
from ..target.standards import STANDARDS
from ..units import engineering
from .columns import aligned

_DIGITS = 3
_SECTIONS = {
    "lowpass": "low-pass",
    "highpass": "high-pass",
    "bandpass": "band-pass",
    "notch": "zeros",
    "allpass": "all-pass",
    "general": "shelf, peak",
}
_FITS = """\
Figures are the orders of the stages that a topology has; a filter is a cascade of them.
A band-stop, and any family with zeros, needs `zeros`. twin-t has them only at its own pole frequency.
A band-pass of an octave or more can also be made of sallen-key high- and low-pass stages.
A ladder needs a source or load resistance, and for an even order between equal ends `modified: true`.
Most topologies take their shelves from equaliser.
rc is passive, and has only real poles. coupled-resonator is for a narrow band-pass without zeros."""
_OTHER_CURVES = """\
A curve can also be {poles, zeros} in hertz, or a file of gain against frequency.
`response` takes a list of families and curves in series, and `outputs` several responses from one input."""
_OTHER_OPAMPS = """\
Current is that of each amplifier, and ? is a figure that is not known.
`opamp: auto` chooses among those marked: they are stable at unity gain, and their essential figures are known.
An op-amp can also be `ideal`, your own figures such as {gbw: 10 MHz}, or its maker's model: {spice: FILE}."""


def listing(topics: Iterable[str]) -> str:
    tables = {"families": _families, "curves": _curves, "topologies": _topologies, "opamps": _opamps}
    return "\n\n".join(tables[topic]() for topic in topics)


def _columns(rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(aligned(rows))


def _yes(fact: object) -> str:
    return "yes" if fact else "-"


def _families() -> str:
    rows = [(name, _yes(family.has_zeros), family.cutoff, family.summary) for name, family in FAMILIES.items()]
    auto = ("auto", "", "", "the best of them for a passband and a stopband")
    return _columns([("response.family", "zeros", "cutoff is", "character"), *rows, auto])


def _topologies() -> str:
    rows = [
        (name, *(",".join(map(str, circuit.orders(kind))) or "-" for kind in _SECTIONS), _yes(circuit.differential))
        for name, circuit in CIRCUITS.items()
    ]
    ladder = ("ladder", *("-" if kind in ("allpass", "general") else "any" for kind in _SECTIONS), "yes")
    resonators = ("coupled-resonator", *("4 to 16" if kind == "bandpass" else "-" for kind in _SECTIONS), "yes")
    table = _columns([("circuit.topology", *_SECTIONS.values(), "differential"), *rows, ladder, resonators])
    return f"{table}\n\n`auto` picks an active topology stage by stage.\n{_FITS}"


def _curves() -> str:
    rows = [
        (name, str(len(curve.poles)), " to ".join(engineering(end, "Hz") for end in curve.span), curve.title)
        for name, curve in STANDARDS.items()
    ]
    return f"{_columns([('response.curve', 'order', 'judged over', 'what it is'), *rows])}\n\n{_OTHER_CURVES}"


def _opamps() -> str:
    def figure(model: OpAmp, name: str, unit: str) -> str:
        return engineering(getattr(model, name), unit, _DIGITS) if model.knows(name) else "?"

    rows = [
        (
            name,
            engineering(model.gbw, "Hz"),
            figure(model, "voltage_noise", "V/√Hz"),
            figure(model, "output_resistance", "Ω"),
            "{:g} V to {:g} V".format(*model.supply_range) if model.supply_range else "?",
            figure(model, "supply_current", "A"),
            str(model.channels),
            _yes(model.differential),
            _yes(may_recommend(model) and model.least_gain == 1),
        )
        for name, model in opamp_library().items()
    ]
    headings = (
        "circuit.opamp",
        "GBW",
        "noise",
        "output R",
        "supply, rail to rail",
        "current",
        "channels",
        "differential",
        "auto",
    )
    return f"{_columns([headings, *rows])}\n\n{_OTHER_OPAMPS}"
