"""The rows of one table of parts → the resistors, capacitors and inductors among them."""

import re
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from ...errors import SpecError
from ...units import PART_NAMES
from ..model import StockItem
from ..model.dielectrics import class_2_tempco
from ..problems import quoted
from ..values import PART_QUANTITIES
from . import stock_figures as figures
from .passed_over import PassedOver
from .stock_kinds import OTHER, category_kind, described_kind, designator_kind, is_relative, symbol_kind
from .stock_table import VALUE_ROLES, StockTable, unit_of
from .table import NumberStyle, Row

_BLANKS = ("", "-", "--", "—", "~", "*", "n/a", "na", "?", "none")
_BARE_NUMBER = re.compile(r"[\d.,eE+ -]+")
_NOT_OF_THE_VALUE = re.compile(r"|\d+|pcs?\.?|pieces?|ea|each|units?|stk\.?|reels?|nom(inal)?|typ", re.IGNORECASE)
_PACKING = re.compile(r"tape|reel|bulk|tray|tube|\bbox|\bbag", re.IGNORECASE)  # Digi-Key's "Package" is how it is sent
_LOOSEST_FRACTION = 0.2  # bare tolerances up to this are fractions; nobody stocks only parts of 0.2% and better
NOT_A_PASSIVE = "not plainly a resistor, capacitor or inductor"

Figure = TypeVar("Figure")


class Listed(NamedTuple):
    """One usable row."""

    line: int
    kind: str
    item: StockItem
    has_own_tolerance: bool  # from a column for it, and not from a description
    kind_is_assumed: bool  # from the rest of the list


@dataclass(frozen=True)
class Candidate:
    """A row with its value in each kind of part that it may be. "10n" alone may be a capacitor or a coil."""

    row: Row
    values: dict[str, float]
    value_text: str
    words: str  # its value and descriptions together
    is_bare: bool  # a number alone, with nothing to say what it is


class RowReader:
    def __init__(self, table: StockTable, passed_over: PassedOver) -> None:
        self.table, self.passed_over = table, passed_over
        numeric = [index for role in (*VALUE_ROLES, "tolerance") for index in table.columns.get(role, ())]
        self.style = NumberStyle.of({row.cell(index) for row in table.rows for index in numeric}, table.delimiter)
        self.width = max(index for index, heading in enumerate(table.headings) if heading) + 1

    def candidate(self, row: Row) -> Candidate | None:
        """None, with the reason recorded, for a row that is of no use."""
        role, text = self._value_cell(row)
        descriptions = [figures.in_latin(cell) for cell in self._cells(row, "description")]
        words = " ; ".join([text, *descriptions])
        shown = text or next(iter(descriptions), "") or " ".join(row.cells).strip()
        kind = self._stated_kind(row, role, text, descriptions, words)
        if any(map(str.strip, row.cells[self.width :])):
            reason = "more cells than the header, so the columns may be shifted"
        elif kind == OTHER or not (kind or text):
            reason = NOT_A_PASSIVE
        elif figures.is_link(text) or (not text and re.search(r"(?i)(?<![\w.])0(\.0+)? ?(Ω|ohm|R\b)", words)):
            reason = "a zero-ohm link"
        elif values := self._values(kind, role, text, descriptions):
            return Candidate(row, values, shown, words, not kind and bool(_BARE_NUMBER.fullmatch(text)))
        elif kind:
            reason = f"no {PART_QUANTITIES[kind]} that is unambiguous and within the limits"
        else:
            reason = NOT_A_PASSIVE
        self.passed_over.add(row.line, reason, quoted(shown))
        return None

    def listed(self, candidate: Candidate, present: Set[str]) -> Listed | None:
        """`present` are the kinds that the list is known to hold, which settle what a row may be."""
        kinds = list(candidate.values.keys() & present)
        if len(kinds) == 1:
            return self._listed(candidate, kinds[0])
        possible = " or ".join(PART_NAMES[kind] for kind in sorted(kinds))
        reason = f"no unit or kind to tell {possible} apart" if kinds else "no unit"
        self.passed_over.add(candidate.row.line, reason, quoted(candidate.value_text))
        return None

    def _filled(self, row: Row, role: str) -> list[tuple[str, str]]:
        """Each cell of this role that says something, after its heading."""
        if role not in self.table.columns:  # most are not, and this runs for every role of every row
            return []
        columns = self.table.columns[role]
        return [(self.table.headings[i], cell) for i in columns if (cell := row.cell(i)).lower() not in _BLANKS]

    def _cells(self, row: Row, role: str) -> list[str]:
        return [cell for _, cell in self._filled(row, role)]

    def _value_cell(self, row: Row) -> tuple[str, str]:
        """The role of the first cell that may give the value, and its text with any unit that is written elsewhere."""
        for role in (*VALUE_ROLES, "comment"):
            for heading, cell in self._filled(row, role):
                if cell.startswith("="):  # Altium's reference to another column
                    continue
                units = [*self._cells(row, "unit"), unit_of(heading)] if _BARE_NUMBER.fullmatch(cell) else []
                unit = next((each for each in units if not _NOT_OF_THE_VALUE.fullmatch(each)), "")
                return role, figures.in_latin(f"{cell} {unit}".strip())
        return "", ""

    def _stated_kind(self, row: Row, role: str, text: str, descriptions: list[str], words: str) -> str | None:
        """The designator knows best, then a column of kinds, the description, the value's heading and the symbol."""
        symbols = self._cells(row, "symbol")
        categories = [kind for cell in self._cells(row, "kind") if (kind := category_kind(cell))]
        designators = self._designated(row) if self._has_designators else []
        if OTHER in categories[:1] or is_relative(" ; ".join([words, *symbols])):
            return OTHER
        if stated := designators or categories:
            return stated[0]
        described = next(filter(None, (described_kind(each, role in VALUE_ROLES) for each in descriptions)), None)
        if role in PART_QUANTITIES:
            return OTHER if described == OTHER else role
        drawn = next(filter(None, map(symbol_kind, symbols + self._cells(row, "package"))), None)
        return described or described_kind(text, False) or drawn

    def _designated(self, row: Row) -> list[str]:
        return [kind for cell in self._cells(row, "designator") if (kind := designator_kind(cell))]

    @cached_property
    def _has_designators(self) -> bool:
        """A column headed Reference may hold shelf marks instead, such as A12."""
        return any(kind != OTHER for row in self.table.rows for kind in self._designated(row))

    def _values(self, kind: str | None, role: str, text: str, descriptions: list[str]) -> dict[str, float]:
        try:
            number = self.style.plain(text)
        except SpecError:
            return {}
        if not kind:
            whole = {each: figures.whole_value(number, each) for each in PART_QUANTITIES}
            if not any(whole.values()) and text[0].isdigit():  # 100pF/50V, but not a name that ends in a value
                whole = {each: figures.value_among_words(text, each, unit_needed=True) for each in PART_QUANTITIES}
            return {each: value for each, value in whole.items() if value}
        is_remark = role == "comment" and bool(descriptions) and not text[0].isdigit()
        sources = [*descriptions, text] if is_remark else [text, *descriptions]
        value = figures.whole_value(number, kind)
        if not value and kind == "R" and (leading := re.match(r"([1-9]\d{0,2}(\.\d+)?)[ /_]+[±\d]\S*[%W]", text)):
            value = float(leading[1])  # 330 1%
        value = value or next(filter(None, (figures.value_among_words(each, kind) for each in sources)), None)
        return {kind: value} if value else {}

    def _listed(self, candidate: Candidate, kind: str) -> Listed:
        row, words, value = candidate.row, candidate.words, candidate.values[kind]
        own_tolerance = self._figure(row, "tolerance", lambda text: figures.tolerance(self._percent(text), value, kind))
        dielectric = self._dielectric(row, words) if kind == "C" else ""
        quality = None if kind == "R" else self._figure(row, "q", figures.quality)
        q, q_at = quality or (None, None)
        described_voltage = figures.voltage_among_words(words) if kind == "C" else None
        item = StockItem(
            value,
            tolerance=figures.tolerance_among_words(words, value, kind) if own_tolerance is None else own_tolerance,
            part_number=next(iter(self._cells(row, "part number")), ""),
            price=self._figure(row, "price", figures.amount),
            package=next((cell for cell in self._cells(row, "package") if not _PACKING.search(cell)), ""),
            dielectric=dielectric,
            tempco=self._tempco(row, kind, words, dielectric),
            q=q,
            q_at=q and (q_at or self._figure(row, "q at", figures.frequency)),
            self_resonance=self._figure(row, "self-resonance", figures.frequency),
            voltage=self._figure(row, "voltage", figures.voltage) or described_voltage,
        )
        return Listed(row.line, kind, item, own_tolerance is not None, len(candidate.values) > 1 or candidate.is_bare)

    def _figure(self, row: Row, role: str, read: Callable[[str], Figure | None]) -> Figure | None:
        """An odd cell is left out, and its row is kept."""
        for heading, cell in self._filled(row, role):
            unit = unit_of(heading).lower().replace("percent", "%").replace("pct", "%").replace("mhz", "MHz")
            try:
                text = self.style.plain(figures.without_currency(cell)) if role == "price" else figures.in_latin(cell)
            except SpecError:
                text = ""
            if re.fullmatch(r"%|[kMg]?[hH]z|k?v", unit) and _BARE_NUMBER.fullmatch(text.removeprefix("±")):
                text += unit
            if (figure := read(text)) is not None:
                return figure
            self.passed_over.add(row.line, f"not readable under {quoted(heading)}", quoted(cell), "cell")
        return None

    def _percent(self, text: str) -> str:
        """A bare tolerance gets the meaning that fits its whole column."""
        number = figures.amount(text.removeprefix("±"))
        if number is None or self._bare_tolerance_scale is None:
            return text
        return f"{number * self._bare_tolerance_scale:.12g}%"

    @cached_property
    def _bare_tolerance_scale(self) -> int | None:
        """To percent. A column of 0.1 alone could be either."""
        cells = {cell for row in self.table.rows for cell in self._cells(row, "tolerance")}
        numbers = {number for cell in cells if (number := figures.amount(cell.removeprefix("±")))}
        if max(numbers, default=0) > _LOOSEST_FRACTION:
            return 1
        return None if numbers == {0.1} else 100

    def _dielectric(self, row: Row, words: str) -> str:
        """Distributors list it as the temperature coefficient."""
        coded = [cell for cell in self._cells(row, "tempco") if cell[0].isalpha()]
        named = next(iter(self._cells(row, "dielectric") + coded), "")
        if figures.dielectric_among_words(named):
            return named
        return figures.dielectric_among_words(" ; ".join([words, *self._cells(row, "kind")])) or named

    def _tempco(self, row: Row, kind: str, words: str, dielectric: str) -> float | None:
        is_code = kind == "C" and any(cell[0].isalpha() for cell in self._cells(row, "tempco"))
        listed = None if is_code else self._figure(row, "tempco", figures.tempco)
        if listed is not None:
            return listed
        return figures.tempco_among_words(words) if kind == "R" else class_2_tempco(dielectric)
