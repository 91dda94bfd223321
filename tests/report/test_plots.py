"""What the plots show, measured on their SVG."""

import re
from xml.etree import ElementTree

import helpers
import numpy as np
import pytest
from report.printed import SMALL, designed

from filterwright.designer.design import design_filter
from filterwright.report.plots import chart, magnitude, network, outputs
from filterwright.report.plots.axes import linear
from filterwright.spec import load_spec

ROUNDING = 0.2  # points
ABOVE, BELOW = -1, 1  # SVG's y runs down
TALL = 1500  # points, so that a tenth of a dB shows
LADDER = {"topology": "ladder", "source": 50, "load": 50}
# A 1 kHz Butterworth with 5% capacitors, which no search can make better.
PINNED = {
    "circuit": {"topology": "sallen-key"},
    "parts": {"fixed": {"R101": "11.25k", "R102": "11.25k", "C101": "20n", "C102": "10n"}},
}


class Plot:
    def __init__(self, svg, spread=0):
        """`spread` picks one, where there is one for each output."""
        self.spread = spread
        self.elements = list(ElementTree.fromstring(svg).iter())

    def shapes(self, **paint):
        """The corners of each path that has this paint. A sample in the key has no `L`."""
        paths = (one.get("d", "") for one in self.elements if paint.items() <= one.attrib.items())
        return [np.array(re.findall(r"[ML]([-\d.]+) ([-\d.]+)", path), float) for path in paths if "L" in path]

    @property
    def curve(self):
        return np.vstack(self.shapes(stroke=chart.BUILT.stroke, fill="none"))

    @property
    def boards(self):
        return self.shapes(fill=chart.ALL_BOARDS.fill)[self.spread]

    @property
    def forbidden(self):
        """The least and the greatest corner of each area."""
        return [(area.min(axis=0), area.max(axis=0)) for area in self.shapes(fill=chart.FORBIDDEN.fill)]

    def strays_past(self, limit, side):
        """Whether the outline of the spread, anywhere along a limit's line, lies on that side of it."""
        left, right = limit[:, 0].min(), limit[:, 0].max()
        (inside,) = np.nonzero((limit[:, 0] > left) & (limit[:, 0] < right))
        turn = np.flatnonzero(limit[:, 0] == left)[-1]
        line = limit[turn : turn + len(inside) + 2]
        outline = np.linspace(self.boards[:-1], self.boards[1:], 30).reshape(-1, 2)
        x, y = outline[(outline[:, 0] > left + ROUNDING) & (outline[:, 0] < right - ROUNDING)].T
        return bool((side * (y - np.interp(x, *line.T)) > 3 * ROUNDING).any())

    def crossings(self):
        """How many corners of the boards' spread lie in a forbidden area, by more than the drawing's rounding."""
        return sum(
            ((self.boards > low + ROUNDING) & (self.boards < high - ROUNDING)).all(axis=1).sum()
            for low, high in self.forbidden
        )


@pytest.mark.parametrize(("circuit", "plot"), [({}, magnitude.response), (LADDER, network.overview)])
def test_the_first_plot_follows_the_curve_through_a_deep_stopband(circuit, plot):
    """A Butterworth of order 4 is 112 dB down where this band starts, and 160 dB where it ends."""
    limits = {"stopband": {"from": "25k", "to": "100k", "attenuation": 40}}
    shown = Plot(plot(designed(response=SMALL | {"order": 4}, circuit=circuit, requirements=limits).analysis))
    ((_, (right, _)),) = shown.forbidden
    assert shown.curve[:, 0].max() >= right


def test_boards_that_all_pass_are_drawn_within_the_mask():
    """The gain spreads further than either passband's ripple may, and each passband has its own top."""
    passbands = [{"from": 10, "to": 50, "ripple": 0.1}, {"from": 600, "to": 610, "ripple": 0.2}]
    design = designed(
        response=SMALL | {"gain": 10},
        parts={"resistors": {"tolerance": "5%"}},
        requirements={"passband": passbands},
    )
    boards = design.analysis.monte_carlo
    assert boards.overall.percent == 100
    assert boards.envelope.highest[0] - boards.envelope.lowest[0] > 0.5
    shown = Plot(magnitude.passband(design.analysis))
    assert len(shown.forbidden) == 2
    assert shown.crossings() == 0


def test_boards_that_fail_are_drawn_across_the_mask():
    design = designed(requirements={"passband": {"to": 700, "ripple": 1}}, **PINNED)
    assert 0 < design.analysis.monte_carlo.overall.percent < 100
    assert Plot(magnitude.passband(design.analysis)).crossings() > 0


def mask(ripple=20.0, attenuation=1.0):
    """On the slope, where each board's top is at a level of its own."""
    passband, stopband = {"from": 1500, "to": 1800}, {"from": 2500, "to": 4000}
    return {"passband": passband | {"ripple": ripple}, "stopband": stopband | {"attenuation": attenuation}}


def mask_near_the_worst_boards(analysis, ripple_slack, attenuation_slack):
    ripples, attenuations = (spread.values for spread in analysis.monte_carlo.spreads[:2])
    return mask(float(ripples.max()) + ripple_slack, float(attenuations.min()) - attenuation_slack)


def ladder_pins(output=1):
    """A Butterworth at 1 kHz between 50 Ω, or near enough from a stiffer source."""
    return {f"L{output}01": "11.25m", f"C{output}02": "4.5u"}


SLACKS = [(0.02, 0.02), (-0.3, 0.02), (0.02, -0.3)]  # dB of ripple and of attenuation
LOOSE = {"inductors": {"tolerance": "20%"}, "capacitors": {"tolerance": "20%"}}


@pytest.mark.parametrize("slacks", SLACKS)
@pytest.mark.parametrize("load", [50, {"resistance": 50, "inductance": "4m"}], ids=["resistive", "inductive"])
def test_s21_crosses_its_mask_only_where_a_board_fails(load, slacks):
    def ladder(limits):
        circuit = LADDER | {"first": "series", "load": load}
        zobel = {} if load == 50 else {"R103": 50, "C103": "1.5u"}
        return designed(circuit=circuit, parts=LOOSE | {"fixed": ladder_pins() | zobel}, requirements=limits).analysis

    analysis = ladder(mask_near_the_worst_boards(ladder(mask()), *slacks))
    shown = Plot(network.overview(analysis, TALL))
    passband, stopband = shown.shapes(stroke=chart.LIMIT.stroke)
    assert [one.passing.percent < 100 for one in analysis.monte_carlo.spreads[:2]] == [one < 0 for one in slacks]
    assert [shown.strays_past(passband, BELOW), shown.strays_past(stopband, ABOVE)] == [one < 0 for one in slacks]


@pytest.mark.parametrize("slacks", SLACKS)
@pytest.mark.parametrize("source", [0, 50], ids=["crossover", "diplexer"])
def test_an_output_crosses_its_mask_only_where_a_board_fails(source, slacks):
    def two_way(limits):
        ways = {"high": {"response": SMALL | {"band": "highpass"}}, "low": {"response": SMALL, "requirements": limits}}
        parts = LOOSE | {"fixed": ladder_pins(2) | {"C101": "2.25u", "L102": "11.25m"}}
        spec = {"outputs": ways, "circuit": LADDER | {"source": source}, "parts": parts, "analysis": {"runs": 50}}
        return design_filter(load_spec(spec))

    design = two_way(mask_near_the_worst_boards(two_way(mask()).outputs["low"].analysis, *slacks))
    assert design.shares_power == bool(source)
    shown = Plot(outputs.overview(design, TALL), spread=1)
    _, passband, stopband = shown.shapes(stroke=chart.series(1).stroke)
    spreads = design.outputs["low"].analysis.monte_carlo.spreads[:2]
    assert [one.passing.percent < 100 for one in spreads] == [one < 0 for one in slacks]
    assert [shown.strays_past(passband, BELOW), shown.strays_past(stopband, ABOVE)] == [one < 0 for one in slacks]


@pytest.mark.xdist_group("diplexer")
def test_a_diplexers_first_plot_has_the_limit_on_its_reflection():
    assert ">S11 limit<" in outputs.overview(helpers.example("diplexer"))


def test_the_key_names_only_what_is_in_view():
    marks = [chart.Mark([1, 9], level, chart.series(0), label) for level, label in ((5, "Here"), (50, "Elsewhere"))]
    svg = chart.chart("", linear("x", "", 0, 10), linear("y", "", 0, 10), marks)
    assert "Here" in svg and "Elsewhere" not in svg


@pytest.mark.parametrize(("within", "all_pass"), [(2, True), (0.2, False)])
def test_the_distance_from_a_curve_is_drawn_between_its_limits(within, all_pass):
    limits = {"conformance": {"from": 20, "to": 2000, "within": within}}
    design = designed(requirements=limits, **PINNED)
    shown = Plot(magnitude.conformance(design.analysis))
    assert len(shown.forbidden) == 2
    assert (design.analysis.monte_carlo.overall.percent == 100) == (shown.crossings() == 0) == all_pass


def test_a_null_does_not_hide_the_feedthrough():
    response = SMALL | {"family": "elliptic", "order": 3, "ripple": 1, "attenuation": 40}
    design = designed(response=response, circuit={"opamp": "OPA1656"})
    nominal = design.analysis.nominal
    assert nominal.gain_db(np.array([1e6])).item() < -80
    curve = Plot(magnitude.wideband(design.analysis)).curve
    labels = {one.text: one.get("x") for one in Plot(magnitude.wideband(design.analysis)).elements}
    assert curve[:, 0].max() > float(labels["1M"])
    assert min(float(text.replace("−", "-")) for text in labels if text and text.startswith("−")) <= -80
