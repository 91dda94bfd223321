"""What a newcomer writes at first gets one message, which shows what to write instead."""

import pytest

from filterwright.errors import SpecError
from filterwright.spec import load_spec
from filterwright.spec.problems import Problems
from filterwright.spec.schema import spec_schema
from filterwright.spec.validation import validated

REST = "order: 2, cutoff: 1k"


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("title: x", "Add it, as in `response: {band: lowpass, "),
        (f"response: {{band: lowpass, family: bessel, {REST}}}\ncircuit: {{load_capacitance: 1n}}", "`load: {capaci"),
        ("response: lowpass", "not 'lowpass'. Write it like {band: lowpass, "),
        ("response:\n  band:lowpass", "Put a space after each colon."),
        (f"response: {{type: lowpass, family: bessel, {REST}}}", "'type' is not known. Did you mean 'band'?"),
        (f"response: {{band: lowpass, type: bessel, {REST}}}", "'type' is not known. Did you mean 'family'?"),
        ("response: {band: lowpass, family: bessel, order: 2, frequency: 1k}", "Did you mean 'cutoff'?"),
        (f"response: {{band: lowpass, family: Sallen Key, {REST}}}", "a choice for `circuit.topology`"),
        (f"response: {{band: lowpass, family: riaa, {REST}}}", "a choice for `response.curve`"),
        ("response: {band: lowpass, family: bessel, order: auto, cutoff: 1k}", "Or leave the key out."),
        ("response: {band: bandpass, family: bessel, order: 2, edges: 1k to 2k}", "like [300 Hz, 3 kHz]."),
        ("response:\n- curve: riaa\n- gain: 2", "the keys of one response take no `-`"),
    ],
)
def test_in_the_response(refusal, text, says):
    assert says in refusal(text)


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ("name: Mine", "Did you mean 'title'?"),
        ("report: {title: Mine}", "belongs at the top level"),
        ("circuit: {gain: 2}", "belongs directly under 'response';"),
        ("circuit: {supply: 0 to 5 V}", "a single 5 V, or the lower and the upper rail"),
        ("parts: {tolerance: 1%}", "under 'parts.resistors', 'parts.capacitors' or 'parts.inductors';"),
        ("parts: {resistors: {q: 50}}", "under 'parts.capacitors' or 'parts.inductors';"),
        ("parts: {resistors: E24}", "Write it like {series: E24, "),
        ("parts: {capacitors: {stock: [10n, 22n]}}", "A parts list, as CSV"),
        ("requirements: {ripple: 1 dB}", "under 'requirements.passband';"),
        ("requirements:\n  - overshoot: 5%", "Remove the `-`"),
        ("requirements: {passband: {to: 1k}}", "Add it, as in `{to: 5 kHz, ripple: 0.5 dB}`."),
        ("requirements: {passband: {to: 1k, ripple: ±0.5 dB}}", "so ±0.5 dB is 1 dB"),
        ("requirements: {overshoot: <5%}", "A limit needs no sign"),
        ("requirements:\n  input_impedance: >10k\n", "Write a limit without its >"),
        ("requirements: {stopband: {from: 50k, to: 50k, attenuation: 30}}", "give a narrow band round it"),
    ],
)
def test_in_the_other_sections(refusal, more, says):
    assert says in refusal(more=more)


def rules_with_examples(node):
    if isinstance(node, dict):
        if "examples" in node:
            yield node
        for child in node.values():
            yield from rules_with_examples(child)


def as_typed(value):
    if isinstance(value, dict):
        return {name: as_typed(each) for name, each in value.items()}
    return list(map(as_typed, value)) if isinstance(value, list) else str(value)


def test_every_example_that_a_message_may_give_is_valid():
    rules, problems = list(rules_with_examples(spec_schema())), Problems()
    for rule in rules:
        validated(as_typed(rule["examples"][0]), problems, rule)
    assert rules and problems.found == []


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("board.cir", "* RC\nR1 in out 1k\n", "a circuit, not a spec. `filterwright init --from"),
        ("filter.lock", "format: 1\nfingerprint: x\n", "a lock, not a spec"),
        ("design.json", '{"format": 1, "passed": true}', "the result of a build, not a spec"),
    ],
)
def test_another_kind_of_file_is_named_for_what_it_is(write, name, text, says):
    with pytest.raises(SpecError, match=says) as caught:
        load_spec(write(name, text))
    assert len(caught.value.problems) == 1


@pytest.mark.parametrize(
    ("typed", "says"),
    [("filter", "Did you mean 'filter.yaml'"), ("fliter.yaml", "Did you mean 'filter.yaml'"), ("filter.cir", "Check")],
)
def test_a_missing_file_is_told_its_neighbour(write, tmp_path, typed, says):
    write("filter.yaml", ""), write("filter.lock", "")
    with pytest.raises(SpecError, match=f"There is no file .* {says}"):
        load_spec(tmp_path / typed)
