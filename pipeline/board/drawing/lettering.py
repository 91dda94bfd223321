"""Text and the room that it takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from .geometry import Box, Point

TITLE, NORMAL, SMALL, PIN_NUMBER = 1.1, 0.8, 0.7, 0.58  # the height of an em
CAP_HEIGHT, LINE_PITCH = 0.76, 1.2  # in ems
LEFT_OF_POINT = {"left": 0, "centre": 0.5, "right": 1}  # the share of a text's width, by its alignment
# Widths in ems, which are enough for both DejaVu Sans, in the report, and KiCad's stroke font.
_WIDTHS = dict.fromkeys(" .,:;'|()ijlftr-", 0.4) | dict.fromkeys("mMWw%@", 0.97) | dict.fromkeys("ΩDGHNOQU+−≥", 0.78)
_USUAL_WIDTH, _WIDTH_BEYOND_LATIN = 0.65, 1.0
_FIRST_WIDE_CHARACTER = "\u2e80"  # Chinese, Japanese and Korean, and symbols from other fonts


@dataclass(frozen=True)
class Text:
    """One line. `at` is level with the middle of its capitals."""

    words: str
    at: Point
    align: str = "left"  # or "centre" or "right"
    size: float = NORMAL
    muted: bool = False
    bold: bool = False

    @property
    def box(self) -> Box:
        width, (x, y) = text_width(self.words, self.size), self.at
        left = x - width * LEFT_OF_POINT[self.align]
        return Box(left, y - self.size / 2, left + width, y + self.size / 2)


@lru_cache(4096)
def text_width(words: str, size: float) -> float:
    usual = (_USUAL_WIDTH if letter < _FIRST_WIDE_CHARACTER else _WIDTH_BEYOND_LATIN for letter in words)
    return size * sum(map(_WIDTHS.get, words, usual))


def label(lines: Sequence[str], at: Point, side: str, size: float = NORMAL, muted: bool = False) -> tuple[Text, ...]:
    """Lines that lie above (^), below (v), left (<) or right (>) of a point."""
    pitch = LINE_PITCH * size
    height = CAP_HEIGHT * size + pitch * (len(lines) - 1)
    top = at[1] + height * {"^": 1, "v": 0}.get(side, 0.5)
    first, align = top - CAP_HEIGHT * size / 2, {"<": "right", ">": "left"}.get(side, "centre")
    return tuple(Text(line, (at[0], first - pitch * place), align, size, muted) for place, line in enumerate(lines))


def wrapped(words: str, width: float, size: float) -> list[str]:
    lines: list[str] = []
    for word in words.split(" "):
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def shortened(words: str, width: float, size: float) -> str:
    """The user's words as one printable line that fits."""
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in words).split())
    if text_width(line, size) <= width:
        return line
    line = line[: int(width / size / min(_WIDTHS.values()))]
    while line and text_width(f"{line}...", size) > width:
        line = line[:-1]
    return f"{line}..."
