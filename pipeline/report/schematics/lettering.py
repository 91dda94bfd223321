"""Labels and the room they take. Lengths are in grid units."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

POINTS_PER_UNIT = 10
NORMAL, SMALL = 0.8, 0.65
_CAP_HEIGHT, _DESCENT, _LINE_PITCH = 0.76, 0.22, 1.15  # of the font size

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top


@dataclass(frozen=True)
class Label:
    """Lines of text that lie above (^), below (v), left (<) or right (>) of a point, or are centred on it (o)."""

    lines: tuple[str, ...]
    at: Point
    side: str
    size: float = NORMAL
    muted: bool = False

    @property
    def baselines(self) -> list[float]:
        pitch, capital = _LINE_PITCH * self.size, _CAP_HEIGHT * self.size
        height = capital + pitch * (len(self.lines) - 1)
        top = self.at[1] + height * {"^": 1, "v": 0}.get(self.side, 0.5)
        return [top - capital - pitch * place for place in range(len(self.lines))]

    @property
    def box(self) -> Box:
        width, baselines = max(text_width(line, self.size) for line in self.lines), self.baselines
        left = self.at[0] - width * {"<": 1, ">": 0}.get(self.side, 0.5)
        return left, baselines[-1] - _DESCENT * self.size, left + width, baselines[0] + _CAP_HEIGHT * self.size


def text_width(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


@cache
def _advance(character: str) -> float:
    """In ems. A character that DejaVu Sans lacks comes from another font, and is given a full em."""
    font = _font()
    return font.load_char(ord(character)).linearHoriAdvance / 2**16 if font.get_char_index(ord(character)) else 1.0


@cache
def _font() -> FT2Font:
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    font.set_size(1, 72)
    return font
