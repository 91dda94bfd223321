"""The block diagram names each stage's figures, in order, within its box."""

import math
from xml.etree import ElementTree

import pytest
from schematics.specimens import ACTIVE, circuit_of, ladder_of, stage_of

from filterwright.report.lettering import dejavu_width
from filterwright.report.schematics import block_diagram
from filterwright.target.sections import Section

# |−3 ± 4j| = 5, and Q = 5/6.
PAIR = tuple(math.tau * 1e3 * pole for pole in (-3 + 4j, -3 - 4j))
NULL = (math.tau * 123.4e6j, -math.tau * 123.4e6j)
SVG = "{http://www.w3.org/2000/svg}"


def boxes(stages, **circuit):
    """The words that lie wholly within each box."""
    svg = ElementTree.fromstring(block_diagram(stages, circuit_of(stages, **circuit)[0]).svg)

    def is_within(text, frame):
        x, y, size = (float(text.get(key)) for key in ("x", "y", "font-size"))
        left, top, width, height = (float(frame.get(key)) for key in ("x", "y", "width", "height"))
        return left <= x and x + dejavu_width(text.text, size) <= left + width and top + size <= y <= top + height

    texts = [text for text in svg.iter(f"{SVG}text") if not text.get("fill")]  # the source and the load are grey
    found = [[text.text for text in texts if is_within(text, frame)] for frame in svg.iter(f"{SVG}rect")]
    assert sum(map(len, found)) == len(texts)
    return [" ".join(lines) for lines in found]


def test_figures():
    assert boxes(
        [
            stage_of(ACTIVE["buffer"], 0),
            stage_of(ACTIVE["mfb3-lowpass"], 1, section=Section((-math.tau * 2e3, *PAIR)), gain=2),
            stage_of(ACTIVE["twin-t"], 2, section=Section(PAIR, NULL)),
        ]
    ) == [
        "Stage 0 input buffer gain 1",
        "Stage 1 3rd-order MFB low-pass f₀ 5 kHz Q 0.8333 pole 2 kHz gain −2",
        "Stage 2 twin-T notch f₀ 5 kHz Q 0.8333 null 123.4 MHz gain 1",
    ]


def test_real_poles_are_given_as_corners():
    poles = tuple(-math.tau * hertz for hertz in (10, 1e3, 2e4))
    assert boxes([stage_of(ACTIVE["passive-rc2-lowpass"], section=Section(poles[:2]))])[0].endswith(
        "pole 10 Hz pole 1 kHz gain 1"
    )
    assert "3 poles from 10 Hz to 20 kHz" in boxes([stage_of(ACTIVE["passive-rc3-lowpass"], section=Section(poles))])[0]


def test_ladder_has_no_figures_of_a_section():
    assert boxes([stage_of(ladder_of("lowpass", 5), section=Section(PAIR))]) == ["Stage 1 LC ladder 5 branches"]


@pytest.mark.parametrize("count", range(1, 13))
def test_every_name_fits_in_a_cascade_of_any_length(count):
    topologies = (list(ACTIVE.values()) * 2)[count * (count - 1) // 2 :][:count]
    stages = [stage_of(topology, n, section=Section(PAIR, NULL)) for n, topology in enumerate(topologies, 1)]
    shown = boxes(stages, source=129.17e3, load=129.17e3)
    assert [text.split()[1] for text in shown] == [str(number + 1) for number in range(count)]
