"""bom.csv"""

import csv
import io
from collections.abc import Sequence

from ..designer.bom import BomRow
from .text import cell

_HEADINGS = (
    "Designators",
    "Quantity",
    "Value",
    "Tolerance",
    "Series",
    "Description",
    "Package",
    "Part number",
    "Unit price",
)
# ASCII values survive a spreadsheet that guesses the wrong encoding, and a distributor's importer.
_ASCII = str.maketrans({"µ": "u", "Ω": "Ohm", "≥": ">="})


def bom_csv(rows: Sequence[BomRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADINGS)
    for row in rows:
        tolerance = "" if row.tolerance is None else f"{100 * row.tolerance:.4g}%"
        price = "" if row.price is None else f"{row.price:.10g}"
        value, description = row.value.translate(_ASCII), row.description.translate(_ASCII)
        cells = (" ".join(row.refs), str(row.quantity), value, tolerance, row.series, description)
        writer.writerow(map(cell, (*cells, row.package, row.part_number, price)))
    return text.getvalue()
