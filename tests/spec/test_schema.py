"""The published schema, and the reference that describes it."""

import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from filterwright.spec import REPORT_SECTIONS, document, extends, files
from filterwright.spec.model import MAX_ORDER
from filterwright.spec.schema import spec_schema

SCHEMA = spec_schema()
MANUAL = (Path(__file__).parents[2] / "docs/spec.md").read_text("utf-8")


def rules(node):
    if isinstance(node, dict):
        yield node
        for child in node.values():
            yield from rules(child)


RULES = [*rules(SCHEMA["properties"]), *rules(SCHEMA["$defs"])]
CHOICES = [rule for rule in RULES if rule.get("x-reader") == "choice"]


def words(choice):
    return [word for word in choice["anyOf"][0]["enum"] if word]


def test_the_schema_is_valid_and_described():
    Draft202012Validator.check_schema(SCHEMA)
    for rule in [SCHEMA, *RULES]:
        if "properties" in rule and "type" in rule:
            assert "additionalProperties" in rule
            assert all(field["description"] for field in rule["properties"].values())


def test_the_schema_agrees_with_the_model():
    assert SCHEMA["$defs"]["response"]["properties"]["order"]["maximum"] == MAX_ORDER
    assert tuple(words(SCHEMA["properties"]["report"]["properties"]["sections"]["items"])) == REPORT_SECTIONS


def in_any_case(spelling):
    letters = (f"[{one.upper()}{one}]" if one.isalpha() else one for one in spelling)
    return re.sub("[ -]", lambda _: r"[\\s_–-]*", "".join(letters))


def test_the_pattern_of_each_choice_allows_its_spellings():
    """The pattern is for editors, whose regular expressions cannot be told to ignore case."""
    for choice in CHOICES:
        for spelling in [*words(choice), *choice.get("x-aliases", ())]:
            for text in (spelling.upper(), spelling.title().replace("-", " "), spelling.replace(" ", "_")):
                assert re.search(choice["anyOf"][1]["pattern"], text), f"Add |{in_any_case(spelling)} to the pattern."


@pytest.mark.parametrize(
    ("text", "valid"),
    [
        ("{extends: base.yaml, response: {cutoff: 1k, ripple: null}}", True),
        ("{extends: base.yaml}", True),
        ("{response: {cutoff: 1k}}", False),
        ("{response: {band: lowpas}}", False),
        ("{response: {band: lowpass, cutoff: 10 nF}}", False),
        ("{response: {band: lowpass, cuttoff: 1k}}", False),
        ("{response: {band: lowpass}, requirements: {yield: 90}}", False),
    ],
)
def test_what_an_editor_underlines(text, valid):
    assert Draft202012Validator(SCHEMA).is_valid(yaml.safe_load(text)) is valid


def documented_keys(heading):
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n##")[0]
    return {key for cell in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE) for key in re.findall(r"`(\w+)`", cell)}


def test_the_manual_lists_exactly_the_keys_of_the_schema():
    top = SCHEMA["properties"]
    assert documented_keys("Top level") == top.keys()
    assert documented_keys("response") == SCHEMA["$defs"]["response"]["properties"].keys()
    for name in ("circuit", "requirements", "analysis", "report"):
        assert documented_keys(name) == top[name]["properties"].keys()
    parts = top["parts"]["properties"]
    rules = {*parts["inductors"]["properties"], *parts["capacitors"]["properties"]}
    assert documented_keys("parts") == {"fixed", "tolerances", *rules}


def test_the_manual_names_every_choice_part_and_limit():
    for word in (word for choice in CHOICES for word in words(choice)):
        assert f"`{word}`" in MANUAL
    limits = MANUAL.split("## Limits")[1]
    runs = SCHEMA["properties"]["analysis"]["properties"]["runs"]["maximum"]
    for limit in (
        f"{files.MAX_YAML_BYTES // 2**10} KiB",
        f"{files.MAX_DATA_BYTES // 2**20} MiB",
        f"{document.MAX_NESTING} levels",
        f"{document.MAX_VALUES:,} values",
        f"{extends.MAX_EXTENDS} files",
        f"0 to {runs:,}",
    ):
        assert limit in limits


def test_the_examples_of_the_manual_load(write, load):
    for name, content in re.findall(r"```\w+\n# (\S+\.\w+)\n(.*?)```", MANUAL, re.DOTALL):
        write(name, content)
    specs = [block for block in re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL) if "response:" in block]
    assert len(specs) >= 2
    for text in specs:
        Draft202012Validator(SCHEMA).validate(yaml.safe_load(text))
        assert load(text).response.band
