"""Validates plain data against the JSON Schema, and converts its scalars as the schema directs."""

from typing import Any

from .problems import MOST_KEYS_COMPARED, Problems, child_key
from .scalars import read_scalar
from .schema import Rule, Section, member_rule, resolved, spec_schema
from .schema_errors import explain, key_meant
from .values import is_written_as


def converted(data: Section, problems: Problems, rule: Rule) -> Section:
    """`data` in base units, with its structure unchecked: for files of our own, which a test validates."""
    return _convert(data, rule, "", problems)


def validated(data: Section, problems: Problems, rule: Rule | None = None) -> Section:
    """`data` in base units. It is checked against `rule`, or else against the whole schema."""
    from jsonschema import Draft202012Validator

    rule = rule or spec_schema()
    values = converted(data, problems, rule)
    # The value parser explains a bad value better, and sooner, than the pattern that it fails.
    rest = _blanked(data, "", {problem.key for problem in problems.found})
    for error in Draft202012Validator({**rule, "$defs": spec_schema()["$defs"]}).iter_errors(rest):
        problems.found += explain(error, rule, rest)
    return values


def _blanked(value: Any, key: str, keys: set[str]) -> Any:
    """`value` with null, which the schema allows anywhere, in place of the scalars at `keys`."""
    if isinstance(value, dict):
        return {name: _blanked(each, child_key(key, name), keys) for name, each in value.items()}
    if isinstance(value, list):
        return [_blanked(each, child_key(key, index), keys) for index, each in enumerate(value)]
    return None if key in keys else value


def _convert(value: Any, rule: Rule, key: str, problems: Problems) -> Any:
    rule = resolved(rule, value)
    if isinstance(value, dict) and "additionalProperties" in rule:
        return _convert_mapping(value, rule, key, problems)
    if isinstance(value, list) and "items" in rule:
        items = [_convert(item, rule["items"], child_key(key, index), problems) for index, item in enumerate(value)]
        return items if rule.get("minItems", 0) <= len(items) <= rule["maxItems"] else None
    if isinstance(value, str) and "x-reader" in rule:
        with problems.at(key):
            return _convert_scalar(value, rule)
    if value is None and rule.get("x-reader") != "text":
        if key in ("circuit", "parts", "requirements", "analysis", "report") or _may_be_empty(key, rule):
            return {}
        problems.add(key, "The value is missing.", "Give one, or remove the key.")
    return None


def _convert_scalar(text: str, rule: Rule) -> Any:
    """The value. One in the key's other unit, such as a load in farads, becomes {that quantity: value}."""
    other = resolved(rule.get("x-otherwise", {}), text)
    if other and is_written_as(text, other["x-reader"]):
        return {other["x-reader"]: read_scalar(text, other)}
    return read_scalar(text, rule)


def _may_be_empty(key: str, rule: Rule) -> bool:
    is_optional = key.startswith(("parts.", "circuit.stages")) or key.endswith(".requirements")
    return "additionalProperties" in rule and is_optional


def _convert_mapping(mapping: Section, rule: Rule, key: str, problems: Problems) -> Section:
    values: Section = {}
    for name, value in mapping.items():
        if member := member_rule(rule, name):
            values[name] = _convert(value, member, child_key(key, name), problems)
        elif len(mapping) < MOST_KEYS_COMPARED and (meant := key_meant(name, rule, mapping)):
            values.setdefault(meant, None)
    return values
