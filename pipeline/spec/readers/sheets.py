"""A file of tables, be it text or an Excel workbook → the text of each."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import SpecError
from ..files import Files, decode
from ..problems import refused
from .table import MAX_ROWS, too_many_rows

MAX_TABLE_BYTES = 32 * 1024 * 1024  # a distributor's row takes up to a kilobyte
_MAX_UNPACKED_BYTES = 8 * MAX_TABLE_BYTES
_MAX_COLUMNS = 200
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Code pages that a unit after a number gives away: Ω in Chinese, Japanese and Greek lists, Ом or Ф in Russian.
_CODE_PAGES = {
    "gb18030": re.compile(rb"\d[kKmM]?\xa6\xb8|\xa1\xc0\d"),
    "cp932": re.compile(rb"\d[kKmM]?\x83\xb6"),
    "cp1253": re.compile(rb"\d ?[kKmM]?\xd9"),
    "cp1251": re.compile(rb"\d ?(?:[\xea\xcc]?\xce\xec|(?:\xec\xea|[\xed\xef])\xd4)"),
}
# UTF-8 that a spreadsheet has opened as Windows-1252 and saved again.
_GARBLED = {sign.encode().decode("cp1252"): sign for sign in "µμ±°Ω\u2126"}


class Sheet(NamedTuple):
    name: str  # empty for a text file
    text: str


def read_sheets(path: Path, files: Files) -> tuple[Sheet, ...]:
    """One at least. Raises SpecError."""
    content = files.uncounted(path, MAX_TABLE_BYTES)
    if content.startswith(_OLD_EXCEL):
        raise refused(
            "This workbook is in the old .xls format, or encrypted.", "Save it as .xlsx or CSV.", str(path), 1
        )
    sheets = _workbook(content, str(path)) if content.startswith(_ZIP) else (Sheet("", _text(content, path)),)
    if not sheets:
        raise refused("The workbook has no visible sheet.", "Unhide the one that holds the table.", str(path), 1)
    files.count("".join(sheet.text for sheet in sheets).encode())
    return sheets


def _text(content: bytes, path: Path) -> str:
    if not content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and not _decodes(content, "utf-8"):
        for code_page, telltale in _CODE_PAGES.items():
            if telltale.search(content) and _decodes(content, code_page):
                return decode(content.decode(code_page).encode(), path)
    text = decode(content, path)
    for garbled, sign in _GARBLED.items():
        text = text.replace(garbled, sign)
    return text


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


@lru_cache(1)  # one list is often named for several kinds of part
def _workbook(content: bytes, file: str) -> tuple[Sheet, ...]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > _MAX_UNPACKED_BYTES:
            raise refused("This workbook is too large when unpacked.", "Save the one sheet as CSV.", file, 1)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not wanted here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return tuple(Sheet(sheet.title, _sheet_text(sheet, file)) for sheet in shown)
    except SpecError:
        raise
    except Exception:  # a damaged workbook raises whatever the ZIP or XML parser beneath does
        raise refused("This is not an .xlsx workbook, or it is damaged.", "Save it as .xlsx or CSV.", file, 1) from None


def _sheet_text(sheet: Any, file: str) -> str:
    """One line for each row, so that messages give the sheet's own row numbers."""
    sheet.reset_dimensions()  # some writers state them wrongly
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = [_cell_text(cell) for cell in row[:_MAX_COLUMNS]]
        if number > MAX_ROWS and any(cells):
            raise too_many_rows(file)
        writer.writerow(cells if any(cells) else [])
    return text.getvalue()


def _cell_text(cell: Any) -> str:
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{100 * cell.value:.12g}%"
    return "" if cell.value is None else " ".join(str(cell.value).split())
