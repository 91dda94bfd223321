"""Which columns of a sweep give its frequency, gain and phase. What could be either of two is never guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import SpecError
from ...units import listed
from ..problems import quoted, refused
from .sweep_headings import Heading, Holds, understand
from .sweep_table import COLUMNS_REMEDY, SweepTable
from .table import MOST_HEADINGS_LISTED

_NOT_TRANSMISSION = ("s11", "s12", "s22")


@dataclass(frozen=True)
class Column:
    index: int
    heading: Heading

    def __str__(self) -> str:
        return quoted(self.heading.text)


@dataclass(frozen=True)
class Signal:
    """One magnitude, and maybe its phase. It has a `magnitude`, or `real` and `imaginary` parts, or all three."""

    magnitude: Column | None = None
    phase: Column | None = None
    real: Column | None = None
    imaginary: Column | None = None

    @property
    def main(self) -> Column:
        column = self.magnitude or self.real
        assert column
        return column

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.magnitude, self.phase, self.real, self.imaginary) if column]


class Columns:
    """The columns of one table, by what their headings say."""

    def __init__(self, table: SweepTable) -> None:
        self.table = table
        self.all = [Column(index, understand(text)) for index, text in enumerate(table.headings) if text]
        self._pair_spice_parts()
        self.understood = [column for column in self.all if not column.heading.unknown]

    def _pair_spice_parts(self) -> None:
        """ngspice writes a complex vector as two columns under the same name."""
        for position, (first, second) in enumerate(zip(self.all, self.all[1:])):
            if first.heading == second.heading and first.heading.simulated and not first.heading.unit:
                self.all[position] = Column(first.index, replace(first.heading, holds=Holds.REAL))
                self.all[position + 1] = Column(second.index, replace(second.heading, holds=Holds.IMAGINARY))

    def holding(self, *kinds: Holds) -> list[Column]:
        return [column for column in self.understood if column.heading.holds in kinds]

    def frequencies(self) -> list[Column]:
        found = self.holding(Holds.FREQUENCY)
        if not found:
            raise self._none_is("frequency", [Holds.FREQUENCY], f"Rename it, or {COLUMNS_REMEDY}.")
        in_hertz = [column for column in found if column.heading.unit not in ("log", "omega")]
        return in_hertz or found

    def response(self, gain: str, phase: str) -> tuple[Signal, Signal | None]:
        """The gain alone, or the output and the input. `gain` and `phase` are headings that the spec names."""
        output, source = self._named_gain(gain) if gain else self._evident_gain()
        if phase:
            return replace(output, phase=self._named(phase)), source and replace(source, phase=None)
        output = self._with_phase(output, alone=source is None or not self._own(source, Holds.PHASE))
        return output, source and self._with_phase(source, alone=False)

    def reflection(self) -> Signal | None:
        found = [signal for signal in self._signals() if signal.main.heading.trace == "s11"]
        return next((signal for signal in found if signal.main.heading.unit or signal.real), None)

    def _signals(self) -> list[Signal]:
        magnitudes = [Signal(column) for column in self.holding(Holds.GAIN, Holds.LEVEL)]
        parts = [Signal(real=column) for column in self.holding(Holds.REAL)]
        pairs = [replace(part, imaginary=self._own(part, Holds.IMAGINARY)) for part in parts]
        return magnitudes + [pair for pair in pairs if pair.imaginary]

    def _own(self, signal: Signal, holds: Holds) -> Column | None:
        """The column of the same trace, in degrees if there is a choice."""
        mine = signal.main.heading
        found = [
            each for each in self.holding(holds) if (each.heading.trace, each.heading.side) == (mine.trace, mine.side)
        ]
        found = _plainest_phases(found)
        return found[0] if len(self._distinct([Signal(each) for each in found])) == 1 else None

    def _with_phase(self, signal: Signal, alone: bool) -> Signal:
        """With `alone`, the table's only phase will do too, unless it belongs to another trace."""
        if own := self._own(signal, Holds.PHASE):
            return replace(signal, phase=own)
        taken = {each.heading.trace for each in self.holding(Holds.GAIN, Holds.LEVEL)} | set(_NOT_TRANSMISSION)
        free = [each for each in self.holding(Holds.PHASE) if not each.heading.trace or each.heading.trace not in taken]
        free = _plainest_phases(free)
        if alone and len(free) == 1:
            return replace(signal, phase=free[0])
        real, imaginary = self._own(signal, Holds.REAL), self._own(signal, Holds.IMAGINARY)
        return replace(signal, real=real, imaginary=imaginary) if real and imaginary else signal

    def _evident_gain(self) -> tuple[Signal, Signal | None]:
        signals = [signal for signal in self._signals() if signal.main.heading.trace not in _NOT_TRANSMISSION]
        inputs = self._best_form([signal for signal in signals if signal.main.heading.side == "in"])
        others = [signal for signal in signals if signal.main.heading.side != "in"]
        gains = [signal for signal in others if _is_gain(signal.main.heading)]
        levels = self._best_form([signal for signal in others if signal not in gains])
        outputs = [signal for signal in levels if signal.main.heading.side == "out"] or levels
        if stated := [gain for gain in gains if gain.real or gain.main.heading.unit or gain.main.heading.simulated]:
            return self._only(self._measuring_channel(self._best_form(stated))), None
        if inputs and outputs:
            return self._only(outputs), self._only(inputs)
        doubtful = any(column.heading.unknown and column.heading.holds is Holds.GAIN for column in self.all)
        if gains or (outputs and not doubtful):
            return self._only(gains or outputs), None
        remedy = f"Name it with `gain` under `measured`, or {COLUMNS_REMEDY}."
        raise self._none_is("gain", [Holds.GAIN, Holds.LEVEL], remedy)

    def _best_form(self, signals: list[Signal]) -> list[Signal]:
        """A trace is often saved in several forms. Decibels lose the least to rounding."""
        in_decibels = [signal for signal in signals if signal.main.heading.unit.startswith("db")]
        return self._distinct(in_decibels or [signal for signal in signals if signal.magnitude] or signals)

    def _distinct(self, signals: list[Signal]) -> list[Signal]:
        if len(signals) < 2:
            return signals
        by_cells = {tuple(row.cell(each.main.index) for row in self.table.rows): each for each in reversed(signals)}
        return [signal for signal in signals if signal in by_cells.values()]

    def _measuring_channel(self, gains: list[Signal]) -> list[Signal]:
        """A two-channel analyser gives a phase for the channel that it measures, and none for its reference."""
        if [gain.main.heading.trace for gain in gains] != ["1", "2"]:
            return gains
        reference, measured = (self._own(gain, Holds.PHASE) for gain in gains)
        is_reference = not reference and (measured or "Digilent WaveForms" in self.table.preamble)
        return gains[1:] if is_reference else gains

    def _only(self, signals: list[Signal]) -> Signal:
        if len(signals) == 1:
            return signals[0]
        first, last = signals[0].main.heading, signals[-1].main.heading
        example = f"{last.text} / {first.text}" if last.holds is Holds.LEVEL and not last.simulated else last.text
        message = f"{_listed([signal.main for signal in signals], 'or')} could be the gain column."
        raise self.refusal(message, f'Name one in the spec, as in `measured: {{file: …, gain: "{example}"}}`.')

    def _named_gain(self, name: str) -> tuple[Signal, Signal | None]:
        def signal(column: Column) -> Signal:
            return next((each for each in self._signals() if each.main == column), Signal(column))

        if not self._find(name):
            for slash in re.finditer("/", name):
                output, source = self._find(name[: slash.start()]), self._find(name[slash.end() :])
                if output and source:
                    return signal(output), signal(source)
        return signal(self._named(name)), None

    def _find(self, name: str) -> Column | None:
        """By the whole heading, or by the heading without its unit if only one fits."""
        wanted = "".join(name.lower().split())
        headings = {column: "".join(column.heading.text.lower().split()) for column in self.all}
        exact = [column for column, text in headings.items() if text == wanted]
        bare = [column for column, text in headings.items() if re.split(r"[(\[]", text)[0] == wanted]
        return next(iter(exact or (bare if len(bare) == 1 else [])), None)

    def _named(self, name: str) -> Column:
        if column := self._find(name):
            return column
        raise self.refusal(f"There is no column {quoted(name)}.", f"Name one of {_listed(self.all, 'or')}.")

    def _none_is(self, role: str, kinds: list[Holds], remedy: str) -> SpecError:
        for column in self.all:
            if column.heading.holds in kinds and column.heading.unknown:
                word = quoted(column.heading.unknown[0])
                return self.refusal(f"{column} may be the {role} column, but {word} in it is not understood.", remedy)
        return self.refusal(f"None of the columns {_listed(self.all, 'and')} is known to be the {role}.", remedy)

    def refusal(self, message: str, remedy: str) -> SpecError:
        return refused(message, remedy, self.table.file, self.table.header_line)


def _plainest_phases(columns: list[Column]) -> list[Column]:
    """One phase is often saved in degrees and in radians, or both wrapped and unwrapped."""
    columns = [column for column in columns if column.heading.unit == "degrees"] or columns
    return [column for column in columns if "unwrapped" not in column.heading.text.lower()] or columns


def _is_gain(heading: Heading) -> bool:
    if heading.holds is Holds.REAL:
        return not heading.side and (not heading.simulated or "/" in heading.trace)
    return heading.holds is Holds.GAIN


def _listed(columns: Sequence[Column], last: str) -> str:
    return listed(map(str, columns), last, MOST_HEADINGS_LISTED) if columns else "(none)"
