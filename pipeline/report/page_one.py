"""How page one shares out its height, so that it ends in time for the schematic to be page two.

Heights are in points, and follow report.css. They are estimates: if they are out, a page only turns early.
"""

import math
from functools import cached_property

from ..designer.design import Design

_PAGE = {"A4": 748, "Letter": 698}
_ALWAYS = 250  # the title block, the verdict, the plot's caption, the row of facts and the heading of the warnings
_TABLE_HEAD, _ROW, _LINE, _PARAGRAPH_GAP, _HEADING = 38, 14, 12.6, 3, 24
_CHARACTERS_IN_A_LINE, _CHARACTERS_IN_THE_TITLE = 104, 52
_TITLE_LINE, _CONTENTS_LINE = 21, 11.3
_LEAST_PLOT, _GOOD_PLOT, _MOST_PLOT = 140, 200, 300
_SECOND_PLOT = 165  # with its caption
_AROUND_THE_SHEET, _LEAST_SHEET = 125, 380  # its heading and caption, with some to spare
_CHECK_CHARACTERS = 180
CONTENTS_COLUMNS = 3


class PageOne:
    """The plot takes what the words leave. The contents move to page two before it gets too small."""

    def __init__(self, design: Design, sections: int) -> None:
        self._design, self._page = design, _PAGE[design.spec.report.paper]
        self._contents = _HEADING + _CONTENTS_LINE * math.ceil(sections / CONTENTS_COLUMNS)

    @property
    def plot_height(self) -> int:
        return round(min(max(self._room - self._contents * self._holds_contents, _LEAST_PLOT), _MOST_PLOT))

    @property
    def sheet_height(self) -> int | None:
        """The schematic's, if the end of page one stands above it on page two."""
        if self._holds_contents:
            return None
        carried_over = self._contents + max(self.plot_height - self._room, 0)
        return round(max(self._page - _AROUND_THE_SHEET - carried_over, _LEAST_SHEET))

    @cached_property
    def _room(self) -> float:
        return self._page - _height_of_words(self._design) - _SECOND_PLOT * _has_second_plot(self._design)

    @property
    def _holds_contents(self) -> bool:
        return self._room - self._contents >= (_LEAST_PLOT if _has_second_plot(self._design) else _GOOD_PLOT)


def _has_second_plot(design: Design) -> bool:
    """An all-pass is about its delay, and a curve about its distance from the target."""
    criteria = design.analysis.nominal.criteria
    return not design.outputs and (criteria.band == "allpass" or criteria.requirements.conformance is not None)


def _height_of_words(design: Design) -> float:
    spec, verdicts = design.spec, design.requirements
    paragraphs = [len(one.message) + len(one.remedy) for one in design.caveats]
    paragraphs += [len(one.message) + len(one.remedy) for one in design.warnings]
    paragraphs += [_CHECK_CHARACTERS] * (design.verification is not None) + [1] * design.locked
    paragraphs += map(len, spec.notes.splitlines())
    height: float = _ALWAYS + _HEADING * bool(spec.notes)
    height += _TITLE_LINE * (len(spec.title) // _CHARACTERS_IN_THE_TITLE)
    height += sum(_PARAGRAPH_GAP + _LINE * math.ceil(length / _CHARACTERS_IN_A_LINE) for length in paragraphs or [1])
    if verdicts:
        height += _TABLE_HEAD + _HEADING + _ROW * len(verdicts)
        height += _CONTENTS_LINE * len({verdict.note for verdict in verdicts if verdict.note})
    if design.outputs:
        height += _TABLE_HEAD + _ROW * sum(len(one.target.components) for one in design.outputs.values() if one.target)
    return height + 2 * _LINE * bool(design.caveats or not design.passed or not verdicts)  # a longer verdict
