"""A file of bench results → a `Sweep` for each run that it holds."""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...units import listed
from ..model import Sweep
from ..problems import quoted, refused
from .passed_over import PassedOver
from .sheets import Sheet
from .sweep_cells import Cells
from .sweep_columns import Column, Columns, Signal
from .sweep_headings import LEVEL_UNITS, PEAKS, Holds
from .sweep_points import Point, sweep_of
from .sweep_table import COLUMNS_REMEDY, SweepTable, find_table, has_sweep_header, is_frd, resembles_sweep
from .table import Row
from .touchstone import is_touchstone, read_touchstone

MAX_BOARDS = 50
_SAME_FREQUENCY = 0.02  # two channels' counters agree this well
_STEP = re.compile(r"Step Information: *(.*?) *(\((Step|Run):.*)?")  # LTspice's .step
_MEANT_AS_NUMBER = re.compile(r"[+-]?[.,]?\d|#")  # with a spreadsheet's #DIV/0!


@dataclass(frozen=True)
class SweepOptions:
    """What the spec says about a file."""

    gain: str = ""  # a heading, or "OUTPUT / INPUT"
    phase: str = ""
    offset: float | None = None  # dB, added to every level
    columns: Sequence[str] = ()  # headings in place of the file's own


def read_sweeps(sheets: Sequence[Sheet], file: str, name: str, options: SweepOptions) -> list[Sweep]:
    """Each sheet of a workbook that holds a sweep, and each step of a simulation, counts as a board."""
    if is_touchstone(sheets[0].text, file):
        sweeps = [read_touchstone(sheets[0].text, file, name, options.gain)]
    else:
        wanted = [sheet for sheet in sheets if len(sheets) > 1 and has_sweep_header(sheet.text)] or sheets[:1]
        names = [f"{name} ({sheet.name})" if len(wanted) > 1 else name for sheet in wanted]
        tables = [find_table(sheet.text, file, options.columns) for sheet in wanted]
        sweeps = [sweep for table, each in zip(tables, names) for sweep in _runs(table, each, options)]
    return sweeps if options.offset is None else [_offset(sweep, options.offset) for sweep in sweeps]


def read_sweep(sheets: Sequence[Sheet], file: str, name: str) -> Sweep:
    """The one sweep of a file."""
    first, *others = read_sweeps(sheets, file, name, SweepOptions())
    if others:
        raise refused(f"The file holds {len(others) + 1} sweeps.", "Keep one.", file, 1)
    return first


def is_sweep(text: str, file: str) -> bool:
    """Whether the file is meant as one, even if it cannot be read."""
    return is_touchstone(text, file) or is_frd(file) or resembles_sweep(text)


def _offset(sweep: Sweep, offset: float) -> Sweep:
    gains = tuple(level + offset for level in sweep.gain_db)
    return replace(sweep, gain_db=gains, level_unit="", reading=(*sweep.reading, f"{offset:+g} dB is added."))


def _runs(table: SweepTable, name: str, options: SweepOptions) -> list[Sweep]:
    runs: list[tuple[str, list[Row]]] = [(name, [])]
    for row in table.rows:
        if step := _STEP.fullmatch(" ".join(row.cells).strip()):
            runs.append((f"{name} ({step[1]})", []))
        else:
            runs[-1][1].append(row)
    runs = [run for run in runs if run[1]]
    if len(runs) > MAX_BOARDS:
        raise refused(f"The file holds more than the limit of {MAX_BOARDS} steps.", "Export fewer.", table.file, 1)
    if len(runs) < 2:
        return [_sweep(replace(table, rows=runs[0][1] if runs else []), name, options)]
    return [_sweep(replace(table, rows=rows), label, options) for label, rows in runs]


def _sweep(table: SweepTable, name: str, options: SweepOptions) -> Sweep:
    columns, passed_over = Columns(table), PassedOver()
    frequencies = columns.frequencies()
    output, source = columns.response(options.gain, options.phase)
    reflection = columns.reflection() if output.main.heading.trace == "s21" else None
    used = [frequencies[0], *(column for signal in (output, source, reflection) if signal for column in signal.columns)]
    rows = _numeric_rows(table, frequencies[0], passed_over)
    cells = Cells(columns, rows, used)
    hertz = _frequency(cells, frequencies)
    if not source:
        cells.require_unit_of_level(output.main)
    gain, phase = _quotient(cells, output, source) if source else cells.signal(output)
    none = [math.nan] * len(rows)
    s11 = cells.signal(reflection)[0] if reflection else none
    points = map(Point, (row.line for row in rows), hertz, gain, phase or none, s11)
    sweep = sweep_of(points, table.file, name, passed_over)
    return replace(
        sweep,
        is_s21=output.main.heading.trace == "s21",
        level_unit="" if source else _level_unit(output),
        reading=(*_account(frequencies[0], output, source, reflection, phase is not None), *cells.remarks),
        passed_over=(*sweep.passed_over, *_columns_left(columns, used, output, phase is not None)),
    )


def _numeric_rows(table: SweepTable, frequency: Column, passed_over: PassedOver) -> list[Row]:
    """Words may stand before the numbers and after them. Between them they mean damage, and reading them says so."""
    header = table.headings[frequency.index]
    rows = [row for row in table.rows if re.search(r"[^\W_]", "".join(row.cells))]  # not the ruled lines
    rows = [row for row in rows if row.cell(frequency.index) != header and row.cell(0).split() != table.headings]
    numeric = [index for index, row in enumerate(rows) if _MEANT_AS_NUMBER.match(row.cell(frequency.index))]
    first, end = (numeric[0], numeric[-1] + 1) if numeric else (0, 0)
    for row in rows[:first] + rows[end:]:
        passed_over.add(row.line, "text above or below the numbers", quoted(" ".join(row.cells).strip()))
    for row in rows[first:end]:
        surplus = [cell for cell in row.cells[len(table.headings) :] if cell.strip()]
        # Numbers cut at their decimal commas, or run together, would shift the columns. A remark does no harm.
        if any(_MEANT_AS_NUMBER.match(cell.strip()) for cell in surplus):
            remedy = "Give every column a heading. With decimal commas, separate the cells with semicolons."
            raise refused("This row has more cells than the header.", remedy, table.file, row.line)
        if table.delimiter == " " and len(row.cells) < len(table.headings):
            remedy = "Fill the gap, since spaces do not show which cell is missing."
            raise refused("This row has fewer cells than the header.", remedy, table.file, row.line)
    return rows[first:end]


def _frequency(cells: Cells, columns: list[Column]) -> list[float]:
    """The first column, if any others say the same, as when each channel of a scope counts it."""
    first = cells.hertz(columns[0])
    for other in columns[1:]:
        ratios = [theirs / ours for ours, theirs in zip(first, cells.hertz(other)) if ours > 0 and theirs > 0]
        if ratios and abs(statistics.median(ratios) - 1) > _SAME_FREQUENCY:
            message = f"Both {columns[0]} and {other} could be the frequency column, and they differ."
            raise cells.columns.refusal(message, f"Remove one, or {COLUMNS_REMEDY}.")
    return first


def _quotient(cells: Cells, output: Signal, source: Signal) -> tuple[list[float], list[float] | None]:
    (levels, phases), (source_levels, source_phases) = cells.signal(output), cells.signal(source)
    correction = _unit_correction(cells, output.main, source.main)
    gains = [level - source_level + correction for level, source_level in zip(levels, source_levels)]
    if phases and source_phases:
        phases = [phase - source_phase for phase, source_phase in zip(phases, source_phases)]
    return gains, phases


def _unit_correction(cells: Cells, output: Column, source: Column) -> float:
    """In dB, for an output in rms volts over an input from peak to peak, and the like."""
    ours, theirs = output.heading, source.heading
    has_reference = ours.unit in LEVEL_UNITS or theirs.unit in LEVEL_UNITS
    prefix_may_be_shared = ours.scale != theirs.scale and not (ours.unit and theirs.unit)
    if (ours.unit != theirs.unit and has_reference) or prefix_may_be_shared:
        message = f"{output} and {source} may be in unlike units, so their ratio is not known."
        raise cells.columns.refusal(message, f"Give both the same unit, or {COLUMNS_REMEDY}.")
    if ours.waveform and theirs.waveform:
        return 20 * math.log10(PEAKS[ours.waveform] / PEAKS[theirs.waveform])
    if ours.waveform != theirs.waveform:
        cells.remarks.append(f"Both are taken to be measured alike, in V{ours.waveform or theirs.waveform}.")
    return 0.0


def _level_unit(output: Signal) -> str:
    """A simulation's source is taken to be the usual 1 V."""
    heading = output.main.heading
    if heading.holds is not Holds.LEVEL or heading.simulated or heading.unit == "db":
        return ""
    return LEVEL_UNITS.get(heading.unit, f"dB above 1 V{heading.waveform}")


def _account(
    frequency: Column, output: Signal, source: Signal | None, s11: Signal | None, has_phase: bool
) -> list[str]:
    def named(signal: Signal) -> str:
        return str(signal.magnitude or f"the real and imaginary parts in {signal.real} and {signal.imaginary}")

    as_logarithm = ", as its logarithm to base 10" if frequency.heading.unit == "log" else ""
    account = [f"Frequency is from {frequency}{as_logarithm}."]
    account.append(f"Gain is from {named(output)}" + (f" over {named(source)}." if source else "."))
    if has_phase:
        complex_form = replace(output, magnitude=None) if output.real else output
        account.append(f"Phase is from {output.phase or named(complex_form)}.")
    if s11:
        account.append(f"S11 is from {named(s11)}.")
    return account


def _columns_left(columns: Columns, used: list[Column], output: Signal, has_phase: bool) -> list[str]:
    sentences = []
    if output.phase and not has_phase:
        why = "it is empty, or its heading does not say whether it is in degrees or radians"
        sentences.append(f"The column {output.phase} is passed over: {why}.")
    if unused := [str(column) for column in columns.all if column not in used]:
        sentences.append(f"Columns not used: {listed(dict.fromkeys(unused))}.")
    return sentences
