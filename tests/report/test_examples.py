"""Every example's report, rendered once: what it says, and its numbers redone with a calculator."""

import ast
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from report.printed import DESIGNS, EXAMPLES, FUNCTIONS, calculate, equations, example, right_side, words

from filterwright.report.ladder_derivation import LadderDerivation
from filterwright.report.step_derivation import step_derivation
from filterwright.report.tex import Writer

THEORY, EVIDENCE = ("target", "circuit"), ("response", "bench", "tolerance", "noise", "time", "opamp", "outputs")
PREFIXES = dict(zip("fpnµmkMGT", (-15, -12, -9, -6, -3, 3, 6, 9, 12)))


def unknowns(expression):
    """None for a side that is in words."""
    try:
        return {node.id for node in ast.walk(ast.parse(expression)) if isinstance(node, ast.Name)} - FUNCTIONS.keys()
    except SyntaxError:
        return None


def from_tex(tex):
    """The expression that a reader takes the TeX to mean."""
    tex = re.sub(r"\\text\{([\d.]+)([^\W\d])\}", lambda found: f"{found[1]}e{PREFIXES[found[2]]}", tex)
    tex = re.sub(r"\\text\{([\w.]+)\}", r"\1", tex).replace("_", "")
    tex = re.sub(r"\{\\times\}10\^\{(-?\d+)\}", r"e\1", tex)
    for old, new in (
        *((r"\omega", "w"), (r"\Omega", "W"), (r"\varepsilon", "eps"), (r"\left", ""), (r"\right", ""), ("{-}", "-")),
        *((r"\,", "*"), (r"\cdot", "*"), ("e^", "exp"), ("^", "**"), ("[", "(")),
        ("]", ")"),
    ):
        tex = tex.replace(old, new)
    while (simpler := re.sub(r"(?<!dfrac)(?<!\})\{([^{}]*)\}", r"(\1)", tex)) and "{" in tex:
        tex = re.sub(r"\\dfrac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", simpler)
    return tex.replace("\\", "")


def sections(page):
    return re.findall(r'<h2 id="([\w-]+)"', page)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_renders(name):
    design, page = example(name)
    text = words(page[: page.index('<h2 id="spec"')])
    assert ("PASS" in text) == design.passed
    assert all(part.ref in text for part in design.parts)
    assert not re.search(r"\b(nan|inf|Undefined)\b|\bNone\b(?!\.)", text)
    for kind in ("Figure", "Table"):
        numbers = list(map(int, re.findall(rf"<b>{kind} (\d+)\.", page)))
        assert numbers == list(range(1, len(numbers) + 1))
    assert re.findall(r'href="#([\w-]+)"', page) == sections(page)
    assert max(map(float, re.findall(r'style="width:([\d.]+)em', page))) < 48  # a printed line
    for drawing in re.findall(r"<svg.*?</svg>", page):
        assert "nan" not in "".join(path.get("d", "") for path in ElementTree.fromstring(drawing).iter())


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("margan-bessel3", ["inverts", "assumed", "common-mode input", "hand method"], ["agrees with"]),
        ("margan-as-published", ["review", "no yield", "real noise will be higher"], ["hand method", "a yield of"]),
        ("feedthrough-fails", ["misses 1 of 2 requirements: stopband", "climbs back"], []),
        ("bessel4-bandpass", ["Buy a GBW of", "its largest swing"], ["rise time", "overshoot"]),
        ("butterworth8-sallen-key", ["those of stage 1", "30 ppm/K for capacitors (assumed)"], []),
        ("hum-notch-twin-t", ["VMID", "Depth at the wanted frequency"], ["rise time"]),
        ("damped-bandpass", ["Without it the gain peaks at"], []),
        ("elliptic-bandpass-ladder", ["Return loss", "Prototype values", "fixed series resistance"], ["Op-amp"]),
        ("mask-any-family", ["Why this response", "inverse-chebyshev", "its own target"], []),
        ("stock-and-bench", ["data/sweep.csv holds 37 measured points", "outside it"], []),
        ("phono-stage", ["between its limits", "Gains to check", "DC at the output"], ["passband in detail", "Step"]),
        ("transmitter-lowpass", ["S21", "VSWR", "19 turns"], ["Step", "Noise", "The gain is", "Input impedance"]),
        ("transmitter-lowpass", [], ["Group delay", "invert"]),
        ("receiver-bandpass", ["Group delay"], []),
        ("diplexer", ["are equal at"], ["leads", "0.05 dB to 0.05 dB"]),
        ("three-way-crossover", ["Ripple of the sum"], ["Step", "Group delay", "Time constant"]),
        ("microphone-review", ["What was passed over"], ["pinned", "Target", "hand method", "Laplace", "or wind"]),
    ],
)
def test_it_says_what_applies(name, said, unsaid):
    text = words(example(name)[1])
    assert [phrase for phrase in said if phrase not in text] == []
    assert [phrase for phrase in unsaid if phrase in text] == []


@pytest.mark.xdist_group("three-way-crossover")
def test_several_outputs_say_each_thing_once():
    design, page = example("three-way-crossover")
    text = words(page)
    assert text.count("boards are simulated") == text.count("It is taken at 27") == 1
    wired = [stage for stage in design.stages if stage.topology.wiring]
    assert text.count("sum to zero") == len({stage.topology.key for stage in wired})
    different = {(stage.topology.key, *sorted(stage.chosen.items())) for stage in wired}
    assert text.count("and the values of stage") == len(wired) - len(different)


@pytest.mark.xdist_group("butterworth8-sallen-key")
def test_each_kind_of_stage_is_derived_once():
    text = words(example("butterworth8-sallen-key")[1])
    assert text.count("sum to zero") == 1
    assert text.count("Solved for the ideal values") == 4


@pytest.mark.parametrize("name", DESIGNS)
def test_the_schematic_comes_first_and_the_theory_after_the_evidence(name):
    keys = [key.partition("-")[0] for key in sections(example(name)[1])]
    assert keys[0] == "schematic"
    assert max(at for at, key in enumerate(keys) if key in EVIDENCE) < min(keys.index(key) for key in THEORY)


@pytest.mark.xdist_group("microphone-review")
def test_a_review_begins_with_what_was_read():
    assert sections(example("microphone-review")[1])[:2] == ["circuit", "response"]


@pytest.mark.xdist_group("transmitter-lowpass")
def test_a_transmitters_ratings_stand_with_its_schematic():
    page = example("transmitter-lowpass")[1]
    assert page.index("What each part must stand") < page.index('<h2 id="response"')


@pytest.mark.parametrize("name", DESIGNS)
def test_every_sum_comes_out(name):
    sums = [sides for sides in equations(example(name)[1]) if len(sides) > 2 and unknowns(sides[-2]) == set()]
    assert len(sums) >= 3
    for *_, in_numbers, result in sums:
        assert calculate(in_numbers) == pytest.approx(float(result), rel=2e-4, abs=0), in_numbers


@pytest.mark.parametrize("name", DESIGNS)
def test_what_is_typeset_means_what_its_text_says(name):
    sides = {side for sides in equations(example(name)[1]) for side in sides if unknowns(side) is not None}
    sides = [side for side in sides if not re.search(r"(?<!sqrt)(?<!exp)(?<!cos)(?<=\w)\(", side)]
    assert len(sides) > 10
    for side in sides:
        values = {one: 0.3 + 0.01j * place + 0.07 * place for place, one in enumerate(sorted(unknowns(side)), 1)}
        read = from_tex("".join(Writer(prefixed=True).pieces(side)))
        as_read = calculate(read, **{one.replace("_", ""): value for one, value in values.items()})
        assert as_read == pytest.approx(calculate(side, **values), rel=1e-9, abs=0), side


@pytest.mark.parametrize("name", EXAMPLES)
def test_step_formula_is_the_solvers(name):
    design, page = example(name)
    for one in design.outputs.values() or [design]:
        nominal = one.analysis.nominal
        working = step_derivation(nominal)
        formula, unit = working.formula.text.partition(" = ")[2], working.time_unit
        if "time" in sections(page) and design.stages:
            formula, unit = right_side(page, "v(t)"), re.search(r"t in (\S?s) and", words(page))[1]
        time = np.linspace(working.valid_from, 2 * one.metrics["settling_time_s"], 500)
        printed = calculate(formula, t=time / 10.0 ** PREFIXES.get(unit[:-1], 0))
        assert printed == pytest.approx(nominal.step.at(time), abs=5e-4 * abs(nominal.step_metrics.size))


@pytest.mark.parametrize("name", DESIGNS)
def test_printed_target_is_the_target(name):
    design, page = example(name)
    for one in design.outputs.values() or [design]:
        section = page[page.index(f'<h2 id="target{one.output and "-"}{one.output}"') :]
        frequency = one.target.grid(1, 5)
        printed = calculate(right_side(section, "H(s)"), s=2j * np.pi * frequency)
        assert printed == pytest.approx(one.target.transfer.response(frequency), abs=1e-3 * one.target.gain)


@pytest.mark.parametrize("name", DESIGNS)
def test_closed_forms_give_the_ideal_values(name):
    design, page = example(name)
    ideal = {}
    for part in design.parts:
        ideal[part.ref.rstrip("AB")] = ideal.get(part.ref.rstrip("AB"), 0) + part.ideal
    for one in design.outputs.values() or [design]:
        if (stage := one.stages[0]).topology.branches and (ladder := LadderDerivation(one, stage, one.target)).refined:
            # Its ideal values go on from the closed forms, which its table gives in a column of their own.
            ideal |= {ref: line.textbook for line in ladder.rows for ref in line.part.refs}
    printed = {sides[0]: float(sides[-1]) for sides in equations(page) if sides[0] in ideal and len(sides) > 2}
    assert printed == pytest.approx({ref: ideal[ref] for ref in printed}, rel=4e-4, abs=0)
    assert printed or not any(stage.topology.solutions and not stage.pinned for stage in design.plan.stages)


@pytest.mark.xdist_group("margan-as-published")
def test_margans_figures_are_printed():
    page = example("margan-as-published")[1]
    assert calculate(right_side(page, "B(p)"), p=10) == 1000 + 600 + 150 + 15
    assert float(right_side(page, "tau(0)")) == pytest.approx(5.588e-6, rel=2e-4)
    for figure in ("1.75567", "−415.53", "−329.05 ± j313.93", "382.41 pF", "review of an existing circuit"):
        assert figure in words(page)
