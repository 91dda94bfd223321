"""A list of the parts at hand, a BOM or a distributor's export → `StockItem`s."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from ...units import PART_NAMES, listed
from ..model import StockItem
from ..model.dielectrics import is_stable
from ..problems import quoted
from .passed_over import PassedOver
from .sheets import Sheet
from .stock_rows import Listed, RowReader
from .stock_table import StockTable, find_tables, known_columns

_ROLE_NAMES = {"R": "resistance", "C": "capacitance", "L": "inductance", "q": "Q", "q at": "frequency of Q"}


@dataclass(frozen=True)
class PartsList:
    rows: list[Listed]  # the usable ones, in the file's order
    reading: tuple[str, ...]  # sentences on what was read
    passed_over: tuple[str, ...]  # and on what was not

    def stock(self, kind: str) -> tuple[StockItem, ...]:
        """The best part of each value, by rising value."""
        by_value = defaultdict(list)
        for row in self.rows:
            if row.kind == kind:
                by_value[row.item.value].append(row)
        return tuple(_best(by_value[value]) for value in sorted(by_value))


def read_parts_list(sheets: Sequence[Sheet], file: str, named_by: Set[str]) -> PartsList:
    """`named_by` are the kinds whose `stock` is this file. They settle a value without a unit, such as 10n."""
    wanted = [sheet for sheet in sheets if len(sheets) > 1 and known_columns(sheet.text)] or sheets[:1]
    rows: list[Listed] = []
    reading: list[str] = []
    passed_over = [
        f"The sheet {quoted(sheet.name)} has no column of values." for sheet in sheets if sheet not in wanted
    ]
    for sheet in wanted:
        where = f"Sheet {quoted(sheet.name)}: " if len(sheets) > 1 else ""
        tables, left_out = find_tables(sheet.text, file), PassedOver()
        found = _rows(tables, named_by, left_out)
        rows += found
        reading += dict.fromkeys(where + _account(table) for table in tables)
        for kind, count in Counter(row.kind for row in found if row.kind_is_assumed).items():
            reading.append(f"{where}Rows with no unit or kind are taken as {PART_NAMES[kind]}: {count} of them.")
        passed_over += (where + sentence for sentence in left_out.sentences())
    return PartsList(rows, tuple(reading), tuple(passed_over))


def _rows(tables: list[StockTable], named_by: Set[str], passed_over: PassedOver) -> list[Listed]:
    readers = [RowReader(table, passed_over) for table in tables]
    candidates = [(reader, each) for reader in readers for row in reader.table.rows if (each := reader.candidate(row))]
    certain = (each.values for _, each in candidates if len(each.values) == 1 and not each.is_bare)
    present = set(named_by).union(*certain)
    return [row for reader, each in candidates if (row := reader.listed(each, present))]


def _account(table: StockTable) -> str:
    uses = [
        f"{_ROLE_NAMES.get(role, role)} from {listed(dict.fromkeys(quoted(table.headings[i]) for i in indices), 'or')}"
        for role, indices in sorted(table.columns.items(), key=lambda column: column[1])
    ]
    return f"Columns: {'; '.join(uses)}."


def _best(rows: list[Listed]) -> StockItem:
    """The tightest and then the cheapest, unless that is a class 2 ceramic and a stable one is at hand."""
    items = sorted((row.item for row in rows), key=_rank)
    best = items[0]
    if best.class_2:
        best = next((item for item in items if is_stable(item.dielectric)), best)
    plain = min((row.item if row.has_own_tolerance else replace(row.item, tolerance=None) for row in rows), key=_rank)
    return best if plain == best else replace(best, plain_choice=plain)


def _rank(item: StockItem) -> tuple[float, float, str, str]:
    tolerance, price = (math.inf if figure is None else figure for figure in (item.tolerance, item.price))
    return tolerance, price, item.part_number, item.package
