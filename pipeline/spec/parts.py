"""`parts`: the rules for each kind, and the pins."""

from dataclasses import replace

from ..units import PART_NAMES, PART_UNITS, engineering
from .model import PartRules, Parts
from .problems import Problems
from .reading import Reading, sound
from .schema import Section
from .stock import with_stock

_STRAYS = ("parallel_capacitance", "self_resonance", "series_inductance")


def read_parts(keys: Section, reading: Reading) -> Parts:
    sections = {kind: keys.get(name) or {} for kind, name in PART_NAMES.items()}
    rules = {kind: _rules(section, kind, reading) for kind, section in sections.items()}
    rules = with_stock(rules, sections, reading)
    pins = keys.get("fixed") or {}
    exceptions = keys.get("tolerances") or {}
    tolerances = {designator.upper(): each for designator, each in sound(exceptions, *exceptions).items()}
    parts = Parts(rules["R"], rules["C"], rules["L"], sound(pins, *pins), tolerances)
    for designator, value in parts.fixed.items():
        _check_pin(designator, value, rules[designator[0]], reading.problems)
    return parts


def _rules(keys: Section, kind: str, reading: Reading) -> PartRules:
    key, problems = f"parts.{PART_NAMES[kind]}", reading.problems
    stated = sound(keys, "series", "min", "max", "pairs", "package", "q", "q_at", *_STRAYS)
    stated |= _tolerances(keys.get("tolerance"))
    if keys.get("al"):
        stated["al"] = keys["al"] / 1e9  # from nH
    if keys.get("tempco") is not None:
        stated["tempco"] = keys["tempco"] / 1e6
    rules = replace(Parts().rules(kind), **stated)
    _check_rivals(rules, keys, key, reading)
    if rules.min and rules.max and rules.min > rules.max:
        problems.add(f"{key}.max", "`max` is below `min`.", "Swap them, or check their units.")
        return replace(rules, min=None, max=None)
    return rules


def _check_rivals(rules: PartRules, keys: Section, key: str, reading: Reading) -> None:
    problems = reading.problems
    if rules.q_at and "q" not in keys:
        problems.add(f"{key}.q_at", "`q_at` means nothing without `q`.", "Give `q`, or remove `q_at`.")
    if rules.parallel_capacitance is not None and rules.self_resonance:
        message = "`parallel_capacitance` and `self_resonance` both state a coil's own capacitance."
        problems.add(f"{key}.self_resonance", message, "Keep one of them.")
    if rules.al and keys.get("stock"):
        problems.add(f"{key}.al", "Coils are either wound on a core or taken from stock.", "Remove `al` or `stock`.")
    if rules.al and keys.get("series") not in (None, "exact"):
        reading.unused(f"{key}.series", "with `al`, whole turns set the values")
    if rules.tolerances and keys.get("stock"):
        remedy = "Give one tolerance, for the rows that state none, or remove `stock`."
        problems.add(f"{key}.tolerance", "A stock list already says which tolerances are on offer.", remedy)


def _tolerances(written: float | list[float | None] | None) -> Section:
    """Parts start at the loosest tolerance on offer."""
    listed = written if isinstance(written, list) else [written]
    offered = tuple(sorted({each for each in listed if each is not None}, reverse=True))
    if len(offered) > 1:
        return {"tolerance": offered[0], "tolerances": offered}
    return {"tolerance": offered[0]} if offered else {}


def _check_pin(designator: str, value: float, rules: PartRules, problems: Problems) -> None:
    if rules.allows(value):
        return
    side, name, limit = ("below", "min", rules.min) if value < (rules.min or 0) else ("above", "max", rules.max)
    unit = PART_UNITS[designator[0]]
    message = (
        f"{designator} is pinned at {engineering(value, unit)}, {side} "
        f"parts.{PART_NAMES[designator[0]]}.{name} of {engineering(limit or 0, unit)}."
    )
    problems.add(f"parts.fixed.{designator}", message, "Change the pin or the limit.")
