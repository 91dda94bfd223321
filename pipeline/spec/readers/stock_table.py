"""Finds the table in a parts list, and what each of its columns is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from ...units import listed
from ..problems import quoted, refused
from ..values import tidy
from .table import (
    COMMENT_MARK,
    DELIMITERS,
    MOST_HEADINGS_LISTED,
    Row,
    is_row_of_units,
    rows_from,
    split,
    split_at_spaces,
    with_units,
)

_LINES_SEARCHED = 60  # that are not empty
_MOST_LINES_SEARCHED = 600  # with the empty ones
SURELY_A_HEADER = 3  # known columns; a row of parts may hold a word or two such as Resistance
_NUMBER = r"(part|product)?(numbers?|no|nr|num|pn|code)?"
_MAKER = r"(manufacturers?|manufacture|manuf|manf|mfr|mfg|mfgr|mf|maker)"
_SELLER = r"(lcsc|jlc|jlcpcb|digikey|dk|mouser|farnell|supplier|distributor|vendor)"
# The headings of each role, in letters alone. Where a list has several, each row takes the first that it fills.
_HEADINGS = {
    "L": ("(nominal|part|component)?(inductance|induktivität)",),
    "C": ("(nominal|part|component)?(capacitance|kapazität)",),
    "R": ("(nominal|part|component)?(resistance|widerstand)",),
    "value": ("(nominal|part|component|edainfo)?(values?|val)|wert|valeur|valor|номинал",),
    "comment": ("comment|designation",),  # where Altium, JLCPCB and KiCad's board editor put the value
    "unit": ("units?",),
    "kind": (
        "kind|(part|component)?(kind|type|class)",
        "(sub|second|part|product)?(category|cat)((full)?name)?",
        "firstcategory|family",
    ),
    "designator": ("(top|bottom)?designators?|references?|refs?|refdes|referencedesignators?|parts|.*referenceprefix",),
    "symbol": ("(edainfo)?(kicad)?symbol|libref|libraryref(erence)?|libpart|cmpname|device",),
    "description": (
        "(part|product|item|detailed)?(description|descr?)|beschreibung|описание",
        "(erp)?(part|component|product)?name",
        "part|item|component",
    ),
    "tolerance": ("(resistance|capacitance|inductance)?(tol|tolerance)|toleranz|допуск",),
    "part number": (
        f"mpn|{_MAKER}((part|product){_NUMBER}|numbers?|no|nr|pn)|componentmodel",
        "part(number|no|nr|num)|pn|sku",
        "part",
        f"{_SELLER}{_NUMBER}(?<!supplier)(?<!distributor)(?<!vendor)|spn|componentcode|ipn",
    ),
    "price": ("(unit)?(price|cost)(each|eur|usd|gbp)?|supplierunitprice",),
    "package": (
        "packagecase|casepackage|casecode",
        "supplierdevicepackage",
        "package|case",
        "footprint(name)?|size",
        "componentspecification",
    ),
    "dielectric": ("dielectric(material|type)?", "material"),
    "tempco": ("tempco|tcr|tc|temp(erature)?(coefficient|coeff?|characteristics?)",),
    "q": ("q|qfactor|qmin|qualityfactor|q(at)?freq(uency)?",),
    "q at": ("q(test|measurement)freq(uency)?|qat",),
    "self-resonance": ("srf|selfresonance|selfresonantfrequency|frequencyselfresonant",),
    "voltage": ("voltagerat(ed|ing)(dc)?|ratedvoltage|(working|max)?voltage(dc)?|volts|vdc",),
}
_PATTERNS = [(role, rank, re.compile(each)) for role, ranked in _HEADINGS.items() for rank, each in enumerate(ranked)]
VALUE_ROLES = ("L", "C", "R", "value")
_ANY_UNIT = r"[pnuµmk]?[fhω]|[km]?ohms?|[kmg]?hz|k?v|ppm.*|percent|pct|%"
_LAST_WORD_UNIT = re.compile(rf"(?<=\w)[ _](?:in )?({_ANY_UNIT})$", re.IGNORECASE)


@dataclass(frozen=True)
class StockTable:
    header_line: int
    headings: list[str]
    columns: dict[str, list[int]]  # by role, the best first
    rows: list[Row]
    delimiter: str


@lru_cache(1000)
def unit_of(heading: str) -> str:
    """The unit in a heading such as "Capacitance (nF)" or "value_nF"."""
    found = re.search(r"[(\[]([^()\[\]]*)[)\]]", heading) or _LAST_WORD_UNIT.search(heading)
    return found[1].strip() if found else ""


@lru_cache(10_000)
def _roles(heading: str) -> dict[str, int]:
    """The roles that a heading may have, with its rank in each."""
    name = _LAST_WORD_UNIT.sub("", re.sub(r"[(\[].*", "", heading).strip()).replace("#", "number")
    name = re.sub(r"[\W\d_]", "", name.lower())
    ranks = {role: rank for role, rank, pattern in _PATTERNS if pattern.fullmatch(name)}
    unit = unit_of(heading)
    if unit and not re.fullmatch(rf"{_ANY_UNIT}|[pnuµmkr]|farads?|henr(y|ies)|nom(inal)?|typ", unit, re.IGNORECASE):
        return {role: rank for role, rank in ranks.items() if role not in VALUE_ROLES}  # Resistance (DC) is no value
    return ranks


def _columns(headings: list[str]) -> dict[str, list[int]]:
    ranked = sorted((rank, index, role) for index, each in enumerate(headings) for role, rank in _roles(each).items())
    columns: dict[str, list[int]] = {}
    for _, index, role in ranked:
        columns.setdefault(role, []).append(index)
    return columns


def _known_columns(headings: list[str]) -> int:
    """None count unless one of them can give a value."""
    columns = _columns(headings)
    has_values = columns.keys() & {*VALUE_ROLES, "comment", "description"}
    return len({index for indices in columns.values() for index in indices}) if has_values else 0


def _headers(lines: list[str]) -> Iterator[tuple[int, str, list[str]]]:
    filled = [index for index, line in enumerate(lines[:_MOST_LINES_SEARCHED]) if re.search(r"\w", line)]
    for index in filled[:_LINES_SEARCHED]:
        line = COMMENT_MARK.sub("", lines[index])
        for delimiter in DELIMITERS.strip(" "):
            if delimiter in line or delimiter == DELIMITERS[0]:
                yield index, delimiter, split(line, delimiter)
        if not re.search("[\t;,|]", line):
            yield from ((index, " ", headings) for headings in split_at_spaces(line))


def known_columns(text: str) -> int:
    """How many columns of a parts list the likeliest header of `text` has."""
    return max((_known_columns(each) for _, _, each in _headers(text.split("\n", _MOST_LINES_SEARCHED))), default=0)


def find_tables(text: str, file: str) -> list[StockTable]:
    """A title can look like a header, so the line with the most known columns is taken. Later headers start anew."""
    lines = text.split("\n")
    candidates = [header for header in _headers(lines) if _known_columns(header[2])]
    if not candidates:
        message = f"No column is known to hold the parts' values{_first_headings(lines)}."
        raise refused(message, "Head one Value, Resistance, Capacitance, Inductance or Description.", file, 1)
    index, delimiter, headings = max(candidates, key=_likelihood)
    sections: list[tuple[int, list[str], list[Row]]] = [(index + 1, headings, [])]
    for row in rows_from(lines, index + 1, delimiter, file):
        if _starts_section(row, sections[-1][1]):
            sections.append((row.line, [tidy(cell) for cell in row.cells], []))
        else:
            sections[-1][2].append(row)
    tables = []
    for line, headings, rows in sections:
        if rows and is_row_of_units(rows[0].cells):
            headings, rows = with_units(headings, rows[0].cells), rows[1:]
        tables.append(StockTable(line, headings, _columns(headings), rows, delimiter))
    return tables


def _likelihood(header: tuple[int, str, list[str]]) -> tuple[bool, int, bool]:
    """Any sentence divides at its spaces, so that comes last."""
    _, delimiter, headings = header
    return delimiter != " ", _known_columns(headings), bool(_columns(headings).keys() & set(VALUE_ROLES))


def _starts_section(row: Row, headings: list[str]) -> bool:
    if row.cells[: len(headings)] == headings:
        return True
    return (
        not re.search(r"\d", "".join(row.cells))
        and _known_columns([tidy(cell) for cell in row.cells]) >= SURELY_A_HEADER
    )


def _first_headings(lines: list[str]) -> str:
    widest = max((headings for _, delimiter, headings in _headers(lines) if delimiter != " "), key=len, default=[])
    return f", among {listed(map(quoted, widest), most=MOST_HEADINGS_LISTED)}" if widest else ""
