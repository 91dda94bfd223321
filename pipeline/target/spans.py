"""Ranges of frequency, and sets of them. A set is a rising list of spans that do not touch."""

import math
from collections.abc import Iterable

from ..analysis.criteria import Span
from ..circuit.rational import Rational
from ..circuit.refine import crossings


def middle(span: Span) -> float:
    return math.sqrt(span[0] * span[1])


def union(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, stop in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(stop, merged[-1][1])
        else:
            merged.append((start, stop))
    return merged


def intersection(first: list[Span], second: list[Span]) -> list[Span]:
    overlaps = ((max(one[0], other[0]), min(one[1], other[1])) for one in first for other in second)
    return [(start, stop) for start, stop in overlaps if start < stop]


def spans_above(transfer: Rational, level_db: float, band: Span) -> list[Span]:
    """The parts of `band` in which the gain exceeds `level_db`."""
    found = crossings(transfer.gain_db, transfer.landmarks(*band), level_db)
    ends = [band[0], *(frequency for frequency, _ in found), band[1]]
    first = 0 if transfer.gain_db(band[0]) > level_db else 1
    return list(zip(ends[first::2], ends[first + 1 :: 2]))
