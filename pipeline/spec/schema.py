"""The published JSON Schemas, and the rule that the spec's gives for each value."""

import json
import re
from collections.abc import Mapping
from functools import cache, reduce
from importlib import resources
from typing import Any

# Converted values by key. A key that is written but wrong is present with the value None, so that later checks neither
# trip over it nor report it as missing.
Section = dict[str, Any]
Rule = Mapping[str, Any]  # a part of the schema

_JSON_TYPES = {"object": dict, "array": list}


def schema_text(name: str) -> str:
    """The published schema of a "spec", a "design" or a "lock"."""
    return resources.files("filterwright.schemas").joinpath(f"{name}.schema.json").read_text("utf-8")


@cache
def spec_schema() -> Rule:
    return json.loads(schema_text("spec"))


def definition(name: str) -> Rule:
    return spec_schema()["$defs"][name]


def resolved(rule: Rule, value: Any) -> Rule:
    """The one rule that applies to `value`, with references and branches on its type followed."""
    if "$ref" in rule:
        target = reduce(lambda parent, name: parent[name], rule["$ref"].split("/")[1:], spec_schema())
        return {**resolved(target, value), **{word: rule[word] for word in rule if word != "$ref"}}
    if "type" in rule.get("if", {}):
        return resolved(rule["then" if isinstance(value, _JSON_TYPES[rule["if"]["type"]]) else "else"], value)
    return rule


def member_rule(rule: Rule, name: str) -> Rule | None:
    """Of one key of a mapping; None if the key is not known."""
    matching = (each for pattern, each in rule.get("patternProperties", {}).items() if re.search(pattern, name))
    return rule.get("properties", {}).get(name) or next(matching, None) or rule.get("additionalProperties") or None


def choices(rule: Rule) -> list[str]:
    """The words that a rule whose reader is "choice" allows, in their usual spelling."""
    return [word for word in rule["anyOf"][0]["enum"] if word]
