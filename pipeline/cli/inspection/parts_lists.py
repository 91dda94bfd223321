"""What `inspect` shows of a parts list."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ...spec.model import StockItem
from ...spec.problems import refused
from ...spec.readers.sheets import Sheet
from ...spec.readers.stock import read_parts_list
from ...spec.readers.stock_kinds import category_kind
from ...units import PART_NAMES, PART_UNITS, counted, engineering, listed, quantity
from .findings import Findings, sample_table, what_is_passed_over

_PARTS_SHOWN = 30  # of each kind


def inspect_parts_list(sheets: Sequence[Sheet], path: Path) -> Findings:
    # No spec says here what the list is for, so its name may: inductors.csv.
    named = category_kind(path.stem)
    parts = read_parts_list(sheets, str(path), {named} if named and named in PART_NAMES else {"R", "C"})
    if not parts.rows:
        message = " ".join(["No resistor, capacitor or inductor is read from this file.", *parts.passed_over])
        raise refused(message, "Give each part a value with its unit, or a kind.", str(path), 1)
    stocks = {kind: stock for kind in PART_NAMES if (stock := parts.stock(kind))}
    rows_of = Counter(row.kind for row in parts.rows)
    counts = [counted(count, PART_NAMES[kind].removesuffix("s")) for kind, count in rows_of.items()]
    lines = [f"{path}: a parts list of {listed(counts)}.", *parts.reading]
    for kind, stock in stocks.items():
        lines.append(f"The {PART_NAMES[kind]} that a design may take, one for each value:")
        lines += sample_table(stock, partial(_part_cells, kind=kind), _PARTS_SHOWN)
    rows = [(row.kind, row.item.value, row.item.tolerance, row.item.part_number) for row in parts.rows]
    data = {"parts": rows, "reading": parts.reading, "passed_over": parts.passed_over}
    return [*lines, *what_is_passed_over(parts.passed_over)], data


def _part_cells(item: StockItem, kind: str) -> list[str]:
    q_at = f" at {engineering(item.q_at, 'Hz')}" if item.q_at else ""
    return [
        engineering(item.value, PART_UNITS[kind]),
        "" if item.tolerance is None else quantity(100 * item.tolerance, "%"),
        item.part_number,
        item.package,
        f"{item.dielectric} (class 2)" if item.class_2 else item.dielectric,
        engineering(item.voltage, "V") if item.voltage else "",
        "" if item.tempco is None else f"{1e6 * item.tempco:.0f} ppm/K",
        f"Q {item.q:g}{q_at}" if item.q else "",
        f"resonates at {engineering(item.self_resonance, 'Hz')}" if item.self_resonance else "",
        "" if item.price is None else f"costs {item.price:g}",
    ]
