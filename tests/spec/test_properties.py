"""Whatever goes in, a spec or a SpecError comes out."""

import contextlib
import math
import random
import re

import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from filterwright.errors import SpecError
from filterwright.spec import is_spec, load_spec
from filterwright.spec.schema import spec_schema
from filterwright.spec.values import QUANTITIES, parse_quantity
from filterwright.units import engineering

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=300)
TOKENS = [*"0159.,_-+ eEkKmMunRFHV%±µΩ−/j", "Hz", "dB", "rad/s", "meg", "500", "e308", "\u00a0", "٣", "²"]
SPEC = """response: {band: bandpass, family: custom, poles: [-1, [-0.5, 0.8]], zeros: [3j], edges: [1k, 2k], gain: 2}
circuit:
  stages: [{topology: mfb, opamp: {part: TL072, supply_range: [6, 36]}}, {opamp: {gbw: 1M, headroom: 1}}]
  supply: [-5, 5]
parts: {resistors: {min: 1k, max: 1M, tempco: 50}, inductors: {q: 50, q_at: 1k}, fixed: {R101: 2k}}
requirements:
  passband: [{from: 1k, to: 2k, ripple: 1}]
  stopband: {from: 5k, attenuation: 20}
  noise: {limit: 1 mV, from: 1, to: 2}
  settling_time: {limit: 1, within: 1%}
analysis: {runs: 5, temperature: {from: 0, to: 70}, noise_band: [1, 2]}
report: {sections: [bom], paper: a4}
"""
ODD_VALUES = [None, [], {}, [None], [[]], [1, 2], {"to": 1}, "", "x", "0", -1, 0, 3, 1e300, math.nan, True, "a.yaml"]


@SEEDED
@given(st.lists(st.sampled_from(TOKENS), max_size=6).map("".join) | st.text(max_size=12))
def test_the_parser_gives_a_finite_number_or_refuses(text):
    for kind in QUANTITIES:
        with contextlib.suppress(SpecError):
            assert math.isfinite(parse_quantity(text, kind))


@SEEDED
@given(st.floats(1e-12, 1e10), st.sampled_from(["frequency", "resistance"]))
def test_printed_values_read_back(value, kind):
    assert math.isclose(parse_quantity(engineering(value, QUANTITIES[kind].symbol), kind), value, rel_tol=1e-3)


def test_the_schema_allows_every_unit_that_the_parser_reads():
    def rules(node):
        if isinstance(node, dict):
            yield from [node] if node.get("x-reader") in QUANTITIES and "pattern" in node else []
            for child in node.values():
                yield from rules(child)

    for rule in rules(spec_schema()):
        for unit in QUANTITIES[rule["x-reader"]].units:
            for text in (f"1,5 {unit}".replace("ω", "Ω"), f"+1e1{unit.upper()}".replace("\u039c", "µ")):
                assert re.search(rule["pattern"], text), (rule["description"], text)


def slots(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from slots(node[key])


def test_any_value_anywhere_is_loaded_or_refused():
    chance, editor = random.Random(1), Draft202012Validator(spec_schema())
    data = yaml.safe_load(SPEC)
    assert load_spec(data).response.order == 6
    for node, key in list(slots(data)):
        original = node[key]
        for odd in chance.sample(ODD_VALUES, 3):
            node[key] = odd
            with contextlib.suppress(SpecError):
                load_spec(data)
                editor.validate(data)
        node[key] = original


def mangled(text, chance):
    content = bytearray(text.encode())
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(content))
        content[start : start + chance.randint(0, 3)] = chance.choices(b"\t\n :,;-[]{}&*!|>'\"#%.09e\xb5\xff\0", k=2)
    return bytes(content)


def test_damaged_files_are_loaded_or_refused_with_a_place(write):
    chance = random.Random(2)
    short = "response: {band: lpf, family: bessel, order: 2, cutoff: 1k}\n"
    cases = [
        ("spec.yaml", SPEC, ""),
        (
            "a.csv",
            "kind,value,tol,price,tempco\nC,4.7n,5%,0.1,30\nC,1 pF,0.1pF,1,\n",
            "parts: {capacitors: {stock: a.csv}}",
        ),
        ("a.csv", "Freq (Hz);Gain (dB);Phase (deg)\n1;0,5;-9\n20;-3;-90\n", "analysis: {measured: a.csv}"),
        ("a.yaml", "opamps:\n  X: {gbw: 1M, supply_range: 3 to 5}\n", "circuit: {opamp: a.yaml}"),
    ]
    for name, text, more in cases * 60:
        path = write("specs/spec.yaml", short + more)
        assert is_spec(write(f"specs/{name}", mangled(text, chance))) in (True, False)
        try:
            load_spec(path)
        except SpecError as error:
            assert all(problem.file and problem.line and problem.remedy for problem in error.problems)
