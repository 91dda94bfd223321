"""`parts.KIND.stock`: the lists that a spec names, each read once."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import Problem
from ..units import PART_NAMES
from .model import PartRules
from .reading import Reading
from .schema import Section

if TYPE_CHECKING:
    from .readers.stock import PartsList


def with_stock(rules: dict[str, PartRules], sections: dict[str, Section], reading: Reading) -> dict[str, PartRules]:
    """Both arguments and the result are by kind."""
    kinds_by_file: dict[Path, list[str]] = {}
    for kind, section in sections.items():
        if section.get("stock"):
            kinds_by_file.setdefault(reading.path(_key(kind), section["stock"]), []).append(kind)
    stocked = dict(rules)
    for path, kinds in kinds_by_file.items():
        with reading.problems.at(_key(kinds[0])):
            parts = _parts_list(path, set(kinds), reading)
            remedy = f"`filterwright inspect {path.name}` shows what is read."
            if parts.passed_over:
                reading.notices.append(Problem(" ".join(parts.passed_over), remedy, _key(kinds[0])))
            for kind in kinds:
                stocked[kind] = replace(rules[kind], stock=parts.stock(kind))
                _check_usable(stocked[kind], kind, parts, reading)
    return stocked


def _parts_list(path: Path, kinds: set[str], reading: Reading) -> "PartsList":
    from .readers.sheets import read_sheets
    from .readers.stock import read_parts_list

    return read_parts_list(read_sheets(path, reading.files), str(path), kinds)


def _key(kind: str) -> str:
    return f"parts.{PART_NAMES[kind]}.stock"


def _check_usable(rules: PartRules, kind: str, parts: "PartsList", reading: Reading) -> None:
    if not any(rules.allows(item.value) for item in rules.stock):
        within = " between `min` and `max`" if rules.stock else ""
        message = " ".join([f"The stock list has no {PART_NAMES[kind]}{within}.", *parts.passed_over])
        reading.problems.add(_key(kind), message, "Add some, or remove `stock`.")
