"""The op-amp's model and the GBW that it needs, as the report lays them out."""

from dataclasses import dataclass

from ..analysis.opamps import LOOP_GAIN_WANTED, Loop
from ..spec.model import OpAmp
from ..spec.opamps.wording import FIGURES, figure_text
from .equation import Equation, equation, worked

OPEN_LOOP_GAIN = equation("A(s)", "1/((1/A0 + s/(2*pi*GBW))*(1 + s/(2*pi*f2)))")
_SYMBOLS = {"open_loop_gain": " A₀", "second_pole": " f₂"}
_DERIVED_FROM = {"headroom": "output_headroom", "second_pole": "phase_margin"}


@dataclass(frozen=True)
class SourcedFigure:
    label: str
    text: str
    source: int | None  # its number among the table's sources; None if the figure is assumed


@dataclass(frozen=True)
class FigureTable:
    rows: list[SourcedFigure]
    sources: list[str]
    unknown: list[str]  # the names of the figures that are neither known nor assumed


def gbw_equation(loop: Loop) -> Equation:
    symbols = {"G_n": loop.noise_gain, "f": loop.critical_frequency}
    return worked("GBW_needed", f"{LOOP_GAIN_WANTED}*G_n*f", symbols, "Hz")


def figure_table(model: OpAmp) -> FigureTable:
    credits = dict(model.sources)
    rows, unknown = [], []
    numbers: dict[str, int] = {}
    for figure in FIGURES:
        if getattr(model, figure.field) is None:
            unknown.append(figure.label.lower())
            continue
        number = None
        if model.knows(figure.field):
            source = credits.get(figure.field) or credits.get(_DERIVED_FROM.get(figure.field, "")) or model.source
            number = numbers.setdefault(source, len(numbers) + 1)
        rows.append(SourcedFigure(figure.label + _SYMBOLS.get(figure.field, ""), figure_text(model, figure), number))
    return FigureTable(rows, list(numbers), unknown)
