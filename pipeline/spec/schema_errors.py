"""What the schema's validator finds, in words that say how to put it right."""

import operator
import re
from collections.abc import Collection, Iterator
from functools import reduce
from itertools import takewhile
from typing import TYPE_CHECKING, Any

import yaml

from ..errors import Problem
from ..units import listed
from .problems import MOST_KEYS_COMPARED, child_key, closest, quoted
from .schema import Rule, member_rule, resolved

if TYPE_CHECKING:
    from jsonschema import ValidationError

# What other tools and datasheets call a key.
_OTHER_NAMES = {
    "band": ("type", "kind"),
    "family": ("type", "approximation"),
    "topology": ("type",),
    "cutoff": ("frequency", "freq", "fc", "f0", "corner"),
    "title": ("name",),
    "notes": ("description", "comment"),
    "supply": ("vcc", "vdd", "rails", "voltage"),
    "attenuation": ("rejection",),
    "runs": ("monte_carlo", "samples"),
}
_MOST_HOMES = 3  # a key that many sections have, such as `from`, does not show which was meant


def explain(error: "ValidationError", root: Rule, data: Any) -> Iterator[Problem]:
    """`data` is the whole that was validated against `root`."""
    key, rule = reduce(child_key, error.absolute_path, ""), _rule_at(root, data, list(error.absolute_path))
    value: Any = error.instance
    limit: Any = error.validator_value
    if error.validator == "additionalProperties":
        unknown = [name for name in value if not member_rule(rule, name)]
        for name in unknown[:MOST_KEYS_COMPARED]:
            remedy = _slip(name, value[name]) or _key_remedy(name, key, rule, root, value)
            yield Problem(f"The key {quoted(name)} is not known.", remedy, child_key(key, name))
    elif error.validator == "required":
        meant = {key_meant(name, rule, value) for name in list(value)[:MOST_KEYS_COMPARED]}
        for name in limit:
            if name not in value and name not in meant:  # a misspelt key is reported as such
                yield Problem(f"The key {name!r} is missing.", _adding(name, key, rule), child_key(key, name))
    elif error.validator == "type":
        yield _wrong_type(value, limit, rule, key)
    elif error.validator in ("minItems", "maxItems"):
        bound = "at least" if error.validator == "minItems" else "at most"
        bound = "exactly" if rule.get("minItems") == rule["maxItems"] else bound
        remedy = f"Give {bound} {limit}; inside [ ], a comma always starts a new entry."
        yield Problem(f"The list has {len(value)} {'entry' if len(value) == 1 else 'entries'}.", remedy, key)
    elif error.validator == "maxLength":
        yield Problem(f"The text is longer than the limit of {limit} characters.", "Shorten it.", key)
    elif isinstance(value, str):
        of_its_kind: Any = error.schema
        yield Problem(f"{quoted(value)} is not written as the schema allows.", of_its_kind["description"], key)


def key_meant(name: str, rule: Rule, written: Collection[str]) -> str | None:
    """The key of a mapping that `name` is another word for, or a misspelling of."""
    known = _keys(rule)
    renamed = (key for key in known if key not in written and name.lower() in _OTHER_NAMES.get(key, ()))
    return next(renamed, None) or closest(name, known)


def _keys(rule: Rule) -> list[str]:
    return [key for key in rule.get("properties", ()) if key != "centre"]


def _rule_at(rule: Rule, value: Any, path: list[str | int]) -> Rule:
    """The validator's own may be a bare `required`, with no description or example."""
    for step in path:
        parent = resolved(rule, value)
        rule = (parent.get("items") if isinstance(step, int) else member_rule(parent, step)) or {}
        value = value[step]
    return resolved(rule, value)


def _example(rule: Rule) -> str:
    """As it is written on one line; empty if the rule has none."""
    if "examples" not in rule:
        return ""
    return yaml.safe_dump(rule["examples"][0], default_flow_style=True, sort_keys=False, allow_unicode=True).strip()


def _adding(name: str, key: str, rule: Rule) -> str:
    if re.search(r"response\[[1-9]\d*\]$", key):
        return "Add it. Each `-` starts another response in series, so the keys of one response take no `-`."
    if own := _example(resolved(member_rule(rule, name) or {}, {})):
        return f"Add it, as in `{name}: {own}`."
    return f"Add it, as in `{_example(rule)}`." if f"{name}:" in _example(rule) else "Add it."


def _wrong_type(value: Any, types: list[str], rule: Rule, key: str) -> Problem:
    wanted = "keys and values" if "object" in types else "a list" if "array" in types else "a single value"
    found = "a mapping" if isinstance(value, dict) else "a list" if isinstance(value, list) else quoted(value or "")
    if isinstance(value, str) and re.search(r"\w:\S", value):
        remedy = "Put a space after each colon."
    elif isinstance(value, list) and "object" in types and all(isinstance(each, dict) for each in value):
        remedy = "Remove the `-` in front of its keys."
    elif example := _example(rule):
        remedy = f"Write it like {example}."
    else:
        remedy = f"{rule.get('description', '')} Check the indentation and brackets.".lstrip()
    return Problem(f"This takes {wanted}, not {found}.", remedy, key)


def _slip(name: str, value: Any) -> str:
    """The remedy if a piece of a value has become a key."""
    if value is None and name[:1].isdigit():
        return "Inside { }, a comma ends the value: write a decimal point, or quote the value."
    return "Put a space after the colon." if value is None and ":" in name else ""


def _key_remedy(name: str, key: str, rule: Rule, root: Rule, written: Collection[str]) -> str:
    if "patternProperties" in rule:
        return "Pin a resistor, capacitor or inductor by its designator, such as R101, C202 or L103."
    section, _, inner = name.partition("_")
    if inner in dict(_sections(rule, ())).get((section,), ()):
        return f"Write it as `{section}: {{{inner}: …}}`."
    meant = key_meant(name, rule, written)
    homes = _nearest([path for path, names in _sections(root, ()) if name in names], key)
    is_other_name = name.lower() in _OTHER_NAMES.get(meant or "", ())
    if homes == [()]:
        return "It belongs at the top level; check the indentation."
    if 0 < len(homes) <= _MOST_HOMES and not is_other_name:
        under = listed((repr(".".join(path)) for path in homes), "or")
        return f"It belongs directly under {under}; check the indentation."
    return f"Did you mean {meant!r}?" if meant else f"Use {listed(_keys(rule), 'or')}."


def _sections(rule: Rule, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list[str]]]:
    """The path and the keys of every mapping that has a fixed place."""
    members = resolved(rule, {}).get("properties", {})
    yield path, list(members)
    for name, member in members.items():
        yield from _sections(member, (*path, name))


def _nearest(paths: list[tuple[str, ...]], key: str) -> list[tuple[str, ...]]:
    """Those that share most of `key`, and of them the shallowest."""
    here = tuple(re.sub(r"\[\d+\]", "", key).split("."))

    def distance(path: tuple[str, ...]) -> tuple[int, int]:
        shared = list(takewhile(bool, map(operator.eq, path, here)))
        return -len(shared), len(path)

    least = min(map(distance, paths), default=None)
    return [path for path in paths if distance(path) == least]
