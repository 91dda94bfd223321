"""The search over designs against `prefer: order`, and against naming a family and a topology, on random masks."""

import random
import statistics
import sys
import tempfile
from pathlib import Path

import yaml
from commands import COMMAND, cost
from results import Row
from yields import bandpass, bandstop, highpass, lowpass

from filterwright.designer.design import design_filter
from filterwright.errors import UnrealisableError
from filterwright.spec import load_spec
from filterwright.target.families import FAMILIES

SEED, COUNT = 1221, 30  # the search's constants were set on other seeds
WANTED_PERCENT = 95
TOPOLOGIES = ("sallen-key", "sallen-key3", "mfb", "mfb3", "tow-thomas", "friend", "fliege")
OPAMPS = ({}, {}, {"opamp": "TL072", "supply": "±12 V"}, {"opamp": "OPA2134", "supply": "±15 V"})
REPEATS, MOST_TIMES = 2, 4


def masks(seed=SEED, count=COUNT):
    """Half are low-pass, a quarter high-pass, and the rest band-pass and band-stop."""
    draw = random.Random(seed)
    for _ in range(count):
        band = draw.choices((lowpass, highpass, bandpass, bandstop), (10, 5, 4, 1))[0]
        edge, steepness = float(f"{10 ** draw.uniform(1.7, 4):.3g}"), round(10 ** draw.uniform(0.26, 0.9), 2)
        width = round(10 ** draw.uniform(0.2, 1.2), 2)
        passes, stops = {
            lowpass: (edge, edge * steepness),
            highpass: (edge, edge / steepness),
            bandpass: ((edge / width, edge), (edge / width / steepness, edge * steepness)),
            bandstop: ((edge / 1.2 / steepness, edge * steepness), (edge / 1.2, edge)),
        }[band]
        limits = band(passes, draw.choice((0.5, 1, 1, 2, 3)), stops, draw.randrange(30, 61, 5))
        if band is highpass:  # a real op-amp ends a passband somewhere
            limits["passband"]["to"] = 10 * edge
        elif band is bandstop:
            limits["passband"][1]["to"] = 3 * passes[1]
        yield {
            "response": {"band": band.__name__},
            "circuit": dict(draw.choice(OPAMPS)),
            "parts": {"capacitors": {"tolerance": draw.choice(("5%", "5%", "2%"))}},
            "requirements": limits,
        }


def outcome(spec, **changes):
    """Op-amps and yield; a design that fails or cannot be built has none."""
    try:
        design = design_filter(load_spec({key: value | changes.get(key, {}) for key, value in spec.items()}))
    except UnrealisableError:
        return 0, 0.0
    analysis = design.analysis
    passes = all(verdict.passed for verdict in analysis.nominal_verdicts)
    return len(analysis.nominal.circuit.amplifiers), analysis.monte_carlo.overall.percent if passes else 0.0


def a_named_design_does_better(spec):
    families = [name for name, family in FAMILIES.items() if family.in_auto]
    return any(
        outcome(spec, response={"family": family}, circuit={"topology": topology})[1] >= WANTED_PERCENT
        for family in families
        for topology in TOPOLOGIES
    )


def check_seconds(specs):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "mask.yaml"
        for spec in specs:
            path.write_text(yaml.safe_dump(spec), "utf-8")
            yield cost(COMMAND, "check", path, repeats=REPEATS).seconds


def measure():
    specs = list(masks())
    ours = theirs = short = beaten = 0
    for spec in specs:
        opamps, percent = outcome(spec)
        by_order, _ = outcome(spec, circuit={"prefer": "order"}, requirements={"yield": f"{WANTED_PERCENT}%"})
        print(f"  {spec['response']['band']}: {opamps} op-amps, {percent:.1f}% of boards; by order {by_order}")
        ours, theirs = ours + opamps, theirs + by_order
        if percent < WANTED_PERCENT:
            short, beaten = short + 1, beaten + a_named_design_does_better(spec)
    against = f"`prefer: order` at `yield: {WANTED_PERCENT}%`"
    yield Row(f"op-amps over {COUNT} random masks", against, ours / theirs, at_most=0.6, detail=f"{ours}, {theirs}")
    work = f"of those, under {WANTED_PERCENT}% where a named family and topology reaches it"
    yield Row(work, "", beaten, at_most=0, unit="", detail=f"{short} under it in all")
    times = sorted(check_seconds(specs))
    scipy = cost(sys.executable, "-c", "import scipy.signal", repeats=5).seconds
    for which, figure in (("median", statistics.median(times)), ("slowest", times[-1])):
        work = f"`check` of a mask with everything open, {which} of {COUNT}"
        detail = f"{figure:.2f} s, {scipy:.2f} s; {sum(one > MOST_TIMES * scipy for one in times)} over"
        yield Row(work, "`import scipy.signal`", figure / scipy, at_most=MOST_TIMES, detail=detail)
