"""The cells of a sweep's columns → hertz, decibels and degrees. NaN stands for a reading that was not taken."""

import cmath
import math
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from ...errors import Problem, SpecError
from ...units import EXACT_DIGITS, significant
from ..problems import MAX_PROBLEMS, quoted, refused
from ..scalars import read_scalar
from ..schema import definition
from ..values import parse_quantity
from .sweep_columns import Column, Columns, Signal
from .sweep_headings import PEAKS, Holds
from .sweep_table import COLUMNS_REMEDY, is_frd
from .table import FLOAT, NumberStyle, Row

MAX_GAIN_DB = 400
_GAIN_IN_DB = {"x-reader": "decibels", "minimum": -MAX_GAIN_DB, "maximum": MAX_GAIN_DB}
_LOG_OF_HERTZ = {"x-reader": "number", "minimum": -6, "maximum": 11}
_DIGITS_FROM_LOG = 12  # a logarithm holds fewer than a double does
_OVERLOAD = 9e37  # SCPI instruments report a failed reading as 9.9e37
_MOST_RADIANS = 20 * math.pi  # the unwrapped phase of an order-20 filter
_MOST_DEGREES = 1e6
_HALF_TURN = 3.1416  # π, rounded up as a file may have it
_NO_READING = re.compile(r"|-+|—|\?+|\*+|n/?a|#n/a|[+-]?(nan|inf|infinity)|none|null", re.IGNORECASE)
_PLAIN = re.compile(FLOAT, re.ASCII)
_POLAR = re.compile(rf"\(({FLOAT})dB,({FLOAT})[^\d)]{{0,3}}\)")  # LTspice's two forms
_CARTESIAN = re.compile(r"([+-]?\d\.\d+e[+-]\d{1,3}),([+-]?\d\.\d+e[+-]\d{1,3})")
_VOLTAGE = re.compile(r"(.*?) ?(pp|pk|rms)?")


def decibels(magnitude: float) -> float:
    return 20 * math.log10(magnitude) if magnitude else math.nan


class Cells:
    """Reads whole columns of some rows, and raises the problems of all their cells at once."""

    def __init__(self, columns: Columns, rows: list[Row], used: list[Column]) -> None:
        self.columns, self.rows = columns, rows
        cells = (row.cell(column.index) for row in rows for column in used)
        self.style = NumberStyle.of(cells, columns.table.delimiter)
        self.remarks: list[str] = []

    def hertz(self, column: Column) -> list[float]:
        """Zero for a DC point."""
        heading, limits = column.heading, definition("frequency_or_dc")
        if heading.unit == "omega":
            raise self._needs_unit(column, "Hz or rad/s", "Frequency (Hz)")

        def frequency(cell: str) -> float:
            if heading.unit == "log":
                exponent = read_scalar(cell, _LOG_OF_HERTZ)
                return significant(10**exponent * heading.scale, _DIGITS_FROM_LOG)
            if _PLAIN.fullmatch(cell):
                value = significant(float(cell) * heading.scale, EXACT_DIGITS)
                return value if 0 <= value <= limits["maximum"] else read_scalar(f"{value:g}", limits)
            if heading.scale == 1 or cell.lower().endswith(("hz", "/s")):
                return read_scalar(cell, limits)
            return frequency(repr(parse_quantity(cell, "number")))

        return self._each(column, frequency)

    def signal(self, signal: Signal) -> tuple[list[float], list[float] | None]:
        """Its magnitude in dB, and its phase if that is known."""
        phase = self._degrees(signal.phase) if signal.phase else None
        if signal.magnitude and not self._is_complex(signal.magnitude):
            magnitude = self._decibels(signal.magnitude)
            if phase or not signal.real:
                return magnitude, phase
            return magnitude, self.signal(replace(signal, magnitude=None, phase=None))[1]
        if signal.magnitude:
            magnitude = self._each(signal.magnitude, lambda cell: _polar(cell)[0], raw=True)
            return magnitude, phase or self._each(signal.magnitude, lambda cell: _polar(cell)[1], raw=True)
        assert signal.real and signal.imaginary
        values = list(map(complex, self._each(signal.real, _number), self._each(signal.imaginary, _number)))
        return [decibels(abs(value)) for value in values], phase or [math.degrees(cmath.phase(each)) for each in values]

    def require_unit_of_level(self, column: Column) -> None:
        """A lone `Output` may be in volts or in dB. `Vout` says which."""
        heading = column.heading
        is_volts = heading.simulated or heading.waveform or re.match(r"(?i)[vu]|.*voltage", heading.text)
        cells_have_units = not any(map(_PLAIN.fullmatch, self._filled(column)))
        if heading.holds is Holds.LEVEL and not (heading.unit or is_volts or cells_have_units):
            raise self._needs_unit(column, "volts or dB", "Output (V) or Output (dBV)")

    def _filled(self, column: Column) -> list[str]:
        return [cell for row in self.rows if not _NO_READING.fullmatch(cell := row.cell(column.index))]

    def _is_complex(self, column: Column) -> bool:
        return any(_POLAR.fullmatch(cell) or _CARTESIAN.fullmatch(cell) for cell in self._filled(column)[:1])

    def _decibels(self, column: Column) -> list[float]:
        heading = column.heading
        if heading.unit == "loss":
            message = f"The sign of {column} is ambiguous."
            raise self.columns.refusal(message, "Give gain, negative for a loss, under 'Gain (dB)'.")
        if heading.unit.startswith("db") or heading.unit == "spl":
            return self._each(column, _in_decibels)
        if heading.holds is Holds.LEVEL:
            return self._each(column, lambda cell: _volts_in_decibels(cell, heading.scale, heading.waveform))
        has_units = all(cell.lower().endswith(("db", "v/v")) for cell in self._filled(column))
        if heading.unit or heading.simulated or has_units:
            return self._each(column, _ratio_in_decibels)
        # A ratio may be negative throughout, for a circuit that inverts, but it does not pass through zero.
        values = [value for value in self._each(column, _signed_number) if not math.isnan(value)]
        is_no_ratio = min(values, default=0) < 0 and (heading.is_modulus or max(values) >= 0)
        if not is_no_ratio and not is_frd(self.columns.table.file):
            raise self._needs_unit(column, "dB or V/V", "Gain (dB) or Gain (V/V)")
        self.remarks.append(f"{column} gives no unit, and is taken to be in dB.")
        return self._each(column, _in_decibels)

    def _degrees(self, column: Column) -> list[float] | None:
        """None if they might be radians."""
        unit = column.heading.unit
        if not unit and not all(cell.lower().endswith(("°", "deg", "rad")) for cell in self._filled(column)):
            angles = [angle for angle in self._each(column, lambda cell: _angle(cell, "")) if not math.isnan(angle)]
            may_be_radians = max(map(abs, angles), default=0) < _HALF_TURN or "cph" in column.heading.text
            if is_frd(self.columns.table.file) or _cannot_be_radians(angles):
                unit = "degrees"
            elif column.heading.simulated and may_be_radians:
                unit = "radians"  # as ngspice writes them
            else:
                return None
            self.remarks.append(f"{column} gives no unit, and is taken to be in {unit}.")
        return self._each(column, lambda cell: _angle(cell, unit)) if self._filled(column) else None

    def _each(self, column: Column, read: Callable[[str], float], raw: bool = False) -> list[float]:
        values: list[float] = []
        problems: list[Problem] = []
        for row in self.rows:
            cell = row.cell(column.index)
            try:
                missing = _NO_READING.fullmatch(cell) or (_PLAIN.fullmatch(cell) and abs(float(cell)) > _OVERLOAD)
                values.append(math.nan if missing else read(cell if raw else self.style.plain(cell)))
            except SpecError as error:
                (problem,) = error.problems
                message = f"Under {column}: {problem.message}"
                problems.append(replace(problem, message=message, file=self.columns.table.file, line=row.line))
            if len(problems) > MAX_PROBLEMS:
                break
        if problems:
            raise SpecError(problems)
        return values

    def _needs_unit(self, column: Column, doubt: str, example: str) -> SpecError:
        message = f"The column {column} is ambiguous: it may be in {doubt}."
        return self.columns.refusal(message, f"Put the unit in its heading, as in {example}, or {COLUMNS_REMEDY}.")


def _cannot_be_radians(angles: list[float]) -> bool:
    """Radians stay within a turn, or else they are unwrapped, and then no step is as large as a turn."""
    largest = max(map(abs, angles), default=0)
    has_leap = any(abs(after - before) > math.tau for before, after in pairwise(angles))
    return largest > _MOST_RADIANS or (largest > math.tau and has_leap)


def _number(cell: str) -> float:
    return float(cell) if _PLAIN.fullmatch(cell) else parse_quantity(cell, "number")


def _signed_number(cell: str) -> float:
    return _number(re.sub(r"(?i) ?db$", "", cell))


def _polar(cell: str) -> tuple[float, float]:
    if polar := _POLAR.fullmatch(cell):
        return _in_decibels(polar[1]), _angle(polar[2], "degrees")
    if (parts := _CARTESIAN.fullmatch(cell)) and cmath.isfinite(value := complex(float(parts[1]), float(parts[2]))):
        return decibels(math.hypot(value.real, value.imag)), math.degrees(cmath.phase(value))
    raise refused(f"{quoted(cell)} is not a complex number like those above it.", "Export the sweep again.")


def _in_decibels(cell: str) -> float:
    if _PLAIN.fullmatch(cell) and abs(float(cell)) <= MAX_GAIN_DB:
        return float(cell)
    if cell.lower().endswith("v/v"):
        return _ratio_in_decibels(cell)
    number = re.sub(r"(?i)(?<=db)(m|v|u|fs)$", "", cell)
    return read_scalar(number, _GAIN_IN_DB)


def _ratio_in_decibels(cell: str) -> float:
    if cell.lower().endswith("db"):
        return _in_decibels(cell)
    return _positive_in_decibels(float(cell) if _PLAIN.fullmatch(cell) else parse_quantity(cell, "gain"), cell)


def _volts_in_decibels(cell: str, scale: float, waveform: str) -> float:
    """A cell's own unit overrules its heading's."""
    match = _VOLTAGE.fullmatch(cell)
    assert match
    number, own_waveform = match[1], match[2]
    volts = parse_quantity(number, "voltage") * (scale if number[-1:].isdigit() else 1)
    if own_waveform and waveform:
        volts *= PEAKS[own_waveform] / PEAKS[waveform]
    return _positive_in_decibels(volts, cell)


def _positive_in_decibels(magnitude: float, cell: str) -> float:
    if magnitude < 0:
        raise refused(f"The magnitude {quoted(cell)} is negative.", "If it is in dB, say so in the heading.")
    return decibels(magnitude)


def _angle(cell: str, unit: str) -> float:
    number = cell.lower().removesuffix("°").removesuffix("deg").removesuffix("rad")
    own_unit = cell.lower().removeprefix(number)
    angle = _number(number)
    if abs(angle) > _MOST_DEGREES:
        raise refused(f"{quoted(cell)} is too large for a phase.", "Check that the column holds an angle.")
    return math.degrees(angle) if (own_unit or unit).startswith("rad") else angle
