"""A shape from Matplotlib → the steps of an SVG path, with as few points as will do.

Equations hold nine in ten of a report's points, and WeasyPrint takes its time over each.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from fontTools.qu2cu import quadratic_to_curves  # type: ignore[import-untyped]
from matplotlib.path import Path

from ..arrays import Array

_MOST_ERROR = 1.5  # in the path's units, of which an em has 500
_BY_POINTS = {1: "l", 2: "q", 3: "c"}


class Outline(NamedTuple):
    steps: str  # relative, so that they serve wherever the shape stands
    box: Array  # its least and its greatest corner


def outline(vertices: Array, codes: Any) -> Outline:
    """The steps start from the origin, and are in whole units."""
    steps, pen, start = [], 0j, 0j
    for code, points in _segments(vertices, codes):
        points = [complex(round(point.real), round(point.imag)) for point in points]
        if code == Path.CLOSEPOLY:
            steps.append("z")
            pen = start
            continue
        if code == Path.MOVETO:
            start = points[0]
        steps.append(_step(code, [point - pen for point in points]))
        pen = points[-1]
    drawn = np.rint(vertices[np.asarray(codes) != Path.CLOSEPOLY]).astype(int)
    return Outline("".join(steps), np.array([drawn.min(axis=0), drawn.max(axis=0)]))


def _segments(vertices: Array, codes: Any) -> Iterator[tuple[int, list[complex]]]:
    """A TrueType font draws a curve as a run of quadratics, which a few cubics can replace."""
    points, pen = (vertices @ (1, 1j)).tolist(), 0j
    for code, run in groupby(zip(map(int, codes), points), key=lambda vertex: vertex[0]):
        along = [point for _, point in run]
        if code == Path.CURVE3:
            ends, controls = [pen, *along[1::2]], along[::2]
            quadratics = [[ends[index], control, ends[index + 1]] for index, control in enumerate(controls)]
            yield from ((code, list(curve[1:])) for curve in quadratic_to_curves(quadratics, _MOST_ERROR))
        else:
            each = Path.NUM_VERTICES_FOR_CODE[Path.code_type(code)]
            yield from ((code, along[first : first + each]) for first in range(0, len(along), each))
        pen = along[-1]


def _step(code: int, moves: list[complex]) -> str:
    across, down = int(moves[0].real), int(moves[0].imag)
    if code == Path.LINETO and not (across and down):
        return f"v{down}" if down else f"h{across}" if across else ""
    letter = "m" if code == Path.MOVETO else _BY_POINTS[len(moves)]
    return letter + " ".join(f"{int(move.real)} {int(move.imag)}" for move in moves)
