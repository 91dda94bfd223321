"""`parts`: the rules for each kind, and the pins."""

import math
from dataclasses import replace

from ..units import PART_UNITS, engineering
from .model import PartRules, Parts
from .problems import Problems
from .reading import Reading, sound
from .schema import Section

_SECTIONS = {"R": "resistors", "C": "capacitors", "L": "inductors"}


def read_parts(keys: Section, reading: Reading) -> Parts:
    rules = {name: _rules(keys.get(name) or {}, kind, reading) for kind, name in _SECTIONS.items()}
    pins = keys.get("fixed") or {}
    parts = Parts(**rules, fixed=sound(pins, *pins))
    for designator, value in parts.fixed.items():
        _check_pin(designator, value, parts.rules(designator[0]), reading.problems)
    return parts


def _rules(keys: Section, kind: str, reading: Reading) -> PartRules:
    key = f"parts.{_SECTIONS[kind]}"
    stated = sound(keys, "series", "tolerance", "min", "max", "pairs", "package", "q", "q_at")
    if keys.get("tempco") is not None:
        stated["tempco"] = keys["tempco"] / 1e6
    rules = replace(Parts().rules(kind), **stated)
    if rules.min and rules.max and rules.min > rules.max:
        reading.problems.add(f"{key}.max", "`max` is below `min`.", "Swap them, or check their units.")
        return replace(rules, min=None, max=None)
    if rules.q_at and "q" not in keys:
        reading.problems.add(f"{key}.q_at", "`q_at` means nothing without `q`.", "Give `q`, or remove `q_at`.")
    if keys.get("stock"):
        with reading.problems.at(f"{key}.stock"):
            rules = _with_stock(rules, kind, keys["stock"], reading)
    return rules


def _with_stock(rules: PartRules, kind: str, name: str, reading: Reading) -> PartRules:
    from .files import MAX_DATA_BYTES
    from .problems import refused
    from .stock import read_stock

    path = reading.path(f"parts.{_SECTIONS[kind]}.stock", name)
    stock = read_stock(reading.files.text(path, MAX_DATA_BYTES), str(path), kind)
    if not any(_is_allowed(item.value, rules) for item in stock):
        within = " between `min` and `max`" if stock else ""
        raise refused(f"The stock list has no {_SECTIONS[kind]}{within}.", "Add some, or remove `stock`.")
    return replace(rules, stock=stock)


def _is_allowed(value: float, rules: PartRules) -> bool:
    return (rules.min or 0) <= value <= (rules.max or math.inf)


def _check_pin(designator: str, value: float, rules: PartRules, problems: Problems) -> None:
    if _is_allowed(value, rules):
        return
    side, name, limit = ("below", "min", rules.min) if value < (rules.min or 0) else ("above", "max", rules.max)
    unit = PART_UNITS[designator[0]]
    message = (
        f"{designator} is pinned at {engineering(value, unit)}, {side} "
        f"parts.{_SECTIONS[designator[0]]}.{name} of {engineering(limit or 0, unit)}."
    )
    problems.add(f"parts.fixed.{designator}", message, "Change the pin or the limit.")
