"""The built-in table of resistors, capacitors and coils that are on sale."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import resources
from typing import NamedTuple

from ..units import PART_NAMES, significant

# Rising, in hundredths of an inch, each with its metric name.
CHIP_SIZES = {
    "0201": "0603",
    "0402": "1005",
    "0603": "1608",
    "0805": "2012",
    "1008": "2520",
    "1206": "3216",
    "1210": "3225",
    "1812": "4532",
    "2010": "5025",
    "2512": "6332",
}
RADIAL = "radial 5 mm"  # a box with two leads, 5 mm apart
_DIGITS = 6  # more than any listed value has
_MULTIPLIERS = {"R": "e0", "K": "e3", "M": "e6"}
_TEXT_COLUMNS = ("number", "maker", "package", "lcsc", "dielectric")


class Listing(NamedTuple):
    """A part as its distributor lists it. A figure that its kind does not have is zero."""

    number: str  # the maker's
    maker: str
    package: str
    value: float
    tolerance: float
    lcsc: str  # the distributor's number, which some assemblers ask for
    watts: float = 0.0
    dielectric: str = ""
    volts: float = 0.0
    q: float = 0.0
    q_at: float = 0.0
    self_resonance: float = 0.0


def chip_size(package: str) -> str | None:
    """The size that text such as "0805", "R0805", "805" or "2012 metric" names."""
    found = re.search(r"(?<![\d.])\d{3,4}(?![\d.])", package)
    digits = found[0].zfill(4) if found else ""
    by_metric_name = {metric: size for size, metric in CHIP_SIZES.items()}
    return digits if digits in CHIP_SIZES else by_metric_name.get(digits)


def resistance_of(code: str) -> float:
    """From the letter code of IEC 60062, such as 4K7."""
    whole, letter, fraction = re.split("([RKM])", code)
    return float(f"{whole}.{fraction}{_MULTIPLIERS[letter]}")


def listings(kind: str, value: float) -> list[Listing]:
    """Every part of this value."""
    return table(kind).get(significant(value, _DIGITS), [])


@cache
def table(kind: str) -> Mapping[float, list[Listing]]:
    text = (resources.files(f"{__package__}.tables") / f"{PART_NAMES[kind]}.csv").read_text("ascii")
    by_value = defaultdict(list)
    for row in csv.DictReader(text.splitlines()):
        for listing in _resistors(row) if kind == "R" else [_listing(row)]:
            by_value[listing.value].append(listing)
    return dict(by_value)


def _listing(row: Mapping[str, str]) -> Listing:
    return Listing(**{key: cell if key in _TEXT_COLUMNS else float(cell) for key, cell in row.items()})  # type: ignore[arg-type]


def _resistors(row: Mapping[str, str]) -> Iterator[Listing]:
    """A row holds the listed values of one decade, each of which completes the series' part number."""
    tolerance, watts = float(row["tolerance"]), float(row["watts"])
    for entry in row["codes"].split():
        code, lcsc = entry.split(":")
        number = f"{row['prefix']}{code}L"
        yield Listing(number, row["maker"], row["package"], resistance_of(code), tolerance, lcsc, watts)
