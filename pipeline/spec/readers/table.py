"""What all tables share, as spreadsheets and instruments save them: cells, comments, units and decimal marks."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ...errors import SpecError
from ..problems import quoted, refused
from ..values import tidy

MAX_ROWS = 100_000
MOST_HEADINGS_LISTED = 12  # in a message
DELIMITERS = "\t;,| "  # the least likely to be part of a cell first
# Comments, and rows that close a table. A spreadsheet's #DIV/0! is no comment.
COMMENT = re.compile(r"\s*\"?(#(?![A-Z/0]+[!?]|N/A)|[!%*]|//|END\b|(?i:total)\b)")
COMMENT_MARK = re.compile(r"^\s*(?:[#!%*]+|//) *")
FLOAT = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?"
_LONGEST_HEADER = 5000  # characters
_UNIT = re.compile(
    r"[kmg]?hz|db[mvu]?|deg\w*|°|rad(/s)?|v/v|m?v(pp|rms)?|%|[pnuµm]?[fh]|[km]?(ω|ohms?)|ppm.*", re.IGNORECASE
)
_EITHER_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])")
_LEADING_NUMBER = re.compile(r"[+-]?[\d.,]*")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?![\deE])") for mark in ".,"}


_tidied = lru_cache(4096)(tidy)


class Row(NamedTuple):
    line: int  # from 1
    cells: list[str]

    def cell(self, index: int) -> str:
        return _tidy_cell(self.cells[index]) if index < len(self.cells) else ""


def _tidy_cell(cell: str) -> str:
    """`tidy` is slow, and most cells of a long file have nothing for it to do."""
    is_tidy = cell.isascii() and cell.isprintable() and "  " not in cell and "+-" not in cell and "+/" not in cell
    return cell.strip() if is_tidy else _tidied(cell)


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line, without the empty ones at its end."""
    line = line[:_LONGEST_HEADER]
    reader = csv.reader([tidy(line) if delimiter == " " else line], delimiter=delimiter, skipinitialspace=True)
    cells = [tidy(cell) for cell in next(reader, [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_at_spaces(header: str) -> Iterator[list[str]]:
    """The ways in which a header that is lined up with spaces may divide, since a heading may hold spaces too."""
    yield [tidy(heading) for heading in re.split(r"\s{2,}|\t", header.strip())]
    words = split(re.sub(r"\s+(?=[(\[])", "", header), " ")
    yield words
    headings: list[str] = []
    for word in words:
        if headings and _UNIT.fullmatch(word):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    yield headings


def too_many_rows(file: str) -> SpecError:
    return refused(f"The file has more than the limit of {MAX_ROWS} rows.", "Thin it out.", file, 1)


def rows_from(lines: list[str], start: int, delimiter: str, file: str) -> list[Row]:
    """The rows from index `start` on, but for empty ones and comments."""
    kept = ("" if COMMENT.match(line) and line.count('"') % 2 == 0 else line for line in lines[start:])
    spaced = map(_tidy_cell, kept) if delimiter == " " else kept
    reader = csv.reader((line + "\n" for line in spaced), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    line = start + 1
    try:
        for cells in reader:
            if start + reader.line_num > line and _has_swallowed_rows(cells, delimiter, rows):
                raise csv.Error("a quote is opened and not closed")
            if any(map(str.strip, cells)) and not COMMENT.match(lines[line - 1]):
                rows.append(Row(line, cells))
            if len(rows) > MAX_ROWS:
                raise too_many_rows(file)
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise refused(f"This is not valid CSV: {error}.", "Check its quotes.", file, line) from None
    return rows


def _has_swallowed_rows(cells: list[str], delimiter: str, earlier: list[Row]) -> bool:
    """A cell may hold several lines of text, but not lines that divide as the rows before it do."""
    width = len(earlier[-1].cells) if earlier else len(cells)
    return any(line.count(delimiter) >= width - 1 for cell in cells for line in cell.split("\n")[1:] if line)


def is_row_of_units(cells: list[str]) -> bool:
    has_unit = any(_UNIT.fullmatch(tidy(cell).strip("()[]")) for cell in cells)
    return has_unit and not re.search(r"\d", "".join(cells))


def with_units(headings: list[str], units: list[str]) -> list[str]:
    """Joins a row of units to the header above it."""
    bare = [tidy(unit).strip("()[]-") for unit in units] + [""] * len(headings)
    return [f"{heading} ({unit})" if unit else heading for heading, unit in zip(headings, bare)]


@dataclass(frozen=True)
class NumberStyle:
    """How one file writes its numbers."""

    decimal_marks: frozenset[str]  # those that it is seen to use
    semicolons: bool

    @classmethod
    def of(cls, cells: Iterable[str], delimiter: str) -> "NumberStyle":
        marks = set()
        for cell in cells:
            number = _LEADING_NUMBER.match(cell)
            found = re.findall("[.,]", number[0].rstrip(".,")) if number else []
            if found and not _EITHER_MARK.match(cell):
                repeated = found.count(found[-1]) > 1  # only a thousands mark comes twice
                other = "." if found[-1] == "," else ","
                marks.add(other if repeated else found[-1])
        return cls(frozenset(marks), delimiter == ";")

    def plain(self, cell: str) -> str:
        """`cell` without thousands marks, and with a decimal point, where the rest of the file shows which is which."""
        if len(self.decimal_marks) == 1:
            (decimal,) = self.decimal_marks
            thousands = "," if decimal == "." else "."
            grouped = _GROUPED[thousands].match(cell)
            return (cell.replace(thousands, "") if grouped else cell).replace(decimal, ".")
        if _EITHER_MARK.match(cell) and "." in cell and (self.semicolons or self.decimal_marks):
            message = f"{quoted(cell)} is ambiguous: the point may mark thousands or decimals."
            raise refused(message, "Save the file without thousands marks, and with one kind of decimal mark.")
        return cell
