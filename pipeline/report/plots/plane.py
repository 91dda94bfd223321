"""The s-plane: poles and zeros, and |H(s)| as a surface."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ...analysis.nominal import Nominal
from ...arrays import DB_PER_NEPER, Array
from ...circuit.rational import Rational
from ...target.target import Target
from ..filters import value
from .axes import Axis, linear
from .chart import BLUE, BUILT, CROSS, GUIDE, ORANGE, PLUS, TALL, Mark, Note, Style, chart, ring

_ASPECT = 1.43  # of the frame, so that a circle of poles is round
_NARROW_Q = 2
_OWN_ROOTS = 5  # times the filter's highest corner; roots beyond are the op-amps'
_SLICES, _SLICE_POINTS = 26, 141
_SPIKE_DB, _BELOW_DB = 14, 22  # the surface is cut off this far above its peak, and below that or its stopband
# As shares of the drawing: the middle, foot and height of the front slice, and the way from it to the back one.
_MIDDLE, _BASE, _HEIGHT, _SLANT, _RISE = 0.38, 0.1, 0.58, 0.23, 0.4
_SLICE, _FRONT_SLICE = Style("#5d6b7a", 0.35, fill="#fff"), Style("#5d6b7a", 0.35, fill="#e3edf8")


class _Window(NamedTuple):
    """What there is to see, in rad/s."""

    centre: float  # on the jω axis
    reach: float  # from there to the furthest root
    depth: float  # to the left


def _window(meant: Sequence[complex], edges: Sequence[float], built: Sequence[complex] = ()) -> _Window:
    """It also holds the built pairs that lie near those that are meant."""
    furthest = max(map(abs, meant))
    roots = np.array([*meant, *(pole for pole in built if pole.imag and abs(pole) < 2 * furthest)])
    centre = 0.0
    if len(edges) == 2 and (middle := math.sqrt(edges[0] * edges[1])) > _NARROW_Q * (edges[1] - edges[0]):
        centre = math.tau * middle
        roots = roots[roots.imag > 0] - 1j * centre
    return _Window(centre, float(np.abs(roots).max()), float(-roots.real.min()))


def poles_and_zeros(nominal: Nominal) -> Markup:
    """A narrow band shows only the neighbourhood of its upper half. The op-amps' own roots lie far outside."""
    criteria, built = nominal.criteria, nominal.transfer
    target = criteria.curve.transfer if criteria.curve else Rational((), (), 1.0)
    own = [root for root in (*built.poles, *built.zeros) if abs(root) < _OWN_ROOTS * math.tau * criteria.extent[1]]
    shown = [*target.poles, *target.zeros] or own
    centre, reach, depth = _window(shown, criteria.edges, built.poles)
    half_height = 1.2 * reach
    right = max(0.0, *(root.real for root in shown))
    half_width = max(_ASPECT * half_height, 0.6 * (depth + right))
    half_height = half_width / _ASPECT
    if depth < reach / 3:  # to scale, the poles would hug the axis
        half_width = depth + right
    middle = (right - depth) / 2
    x = linear("σ", "rad/s", middle - half_width, middle + half_width)
    y = linear("ω", "rad/s", centre - half_height, centre + half_height)
    marks = [Mark([0, 0, np.nan, x.low, x.high], [y.low, y.high, np.nan, 0, 0], Style("#444", 0.6))]
    for roots, style, label in (
        (target.poles, Style("#000", 0.6, marker=PLUS), "Target pole"),
        (built.poles, Style(BLUE, 1.3, marker=CROSS), "Built pole"),
        (target.zeros, Style("#000", 0.6, marker=ring(4)), "Target zero"),
        (built.zeros if target.zeros or not criteria.curve else (), Style(ORANGE, 1.3, marker=ring(2)), "Built zero"),
    ):
        if any(x.low <= root.real <= x.high and y.low <= root.imag <= y.high for root in roots):
            marks.append(Mark(np.real(roots), np.imag(roots), style, label))
    return chart("Poles and zeros", x, y, marks, TALL)


def _slices(target: Target, window: _Window) -> tuple[Array, Array, Array]:
    """σ from the back, ω, and the gain over both as a share of the drawing's height."""
    centre, reach, depth = window
    roots = (*target.transfer.poles, *target.transfer.zeros)
    at_roots = [root.imag for root in roots if abs(root.imag - centre) < reach]
    omega = np.union1d(np.linspace(centre - reach, centre + reach, _SLICE_POINTS), at_roots)
    sigmas = np.linspace(-depth, 0, _SLICES)
    for pole in target.transfer.poles:  # a slice through each pole shows its spike
        sigmas[np.abs(sigmas[:-1] - pole.real).argmin()] = pole.real
    sigmas.sort()
    with np.errstate(divide="ignore"):
        gain = DB_PER_NEPER * target.transfer.log(sigmas[:, None] + 1e-9 * depth + 1j * omega).real
    floor = target.peak_db - _BELOW_DB - (target.floor_db or 0)
    ceiling = max(np.percentile(gain, 99), target.peak_db) + _SPIKE_DB
    return sigmas, omega, np.clip((gain - floor) / (ceiling - floor), 0, 1)


def surface(target: Target) -> Markup:
    """Slices of constant σ, drawn from the back, so that the front one is the frequency response."""
    centre, reach, depth = _window([*target.transfer.poles, *target.transfer.zeros], target.edges)
    reach, depth = 1.6 * reach, 1.45 * depth  # so that each spike has its skirts
    sigmas, omega, levels = _slices(target, _Window(centre, reach, depth))

    def outline(sigma: float, level: Array) -> tuple[Array, Array]:
        back, across = -sigma / depth, (np.r_[omega[0], omega, omega[-1]] - centre) / reach
        return _MIDDLE * (1 + across) + _SLANT * back, _BASE + _RISE * back + _HEIGHT * np.r_[0, level, 0]

    *behind, front = map(outline, sigmas, levels)
    marks = [Mark(*one, _SLICE) for one in behind]
    marks += [Mark(*front, _FRONT_SLICE), Mark([_MIDDLE] * 2, [_BASE - 0.015, _BASE], GUIDE)]
    marks.append(Mark(front[0][1:-1], front[1][1:-1], BUILT, "Gain along the jω axis"))
    notes = [
        Note(_MIDDLE * (1 + side), 0.045, value((centre + side * reach) / math.tau, "Hz", 4 if centre else 2), anchor)
        for side, anchor in ((-1, "start"), (0, "middle"), (1, "end"))
    ]
    notes += [
        Note(_MIDDLE, -0.005, "Frequency, ω/2π"),
        Note(0.79, 0.09, "σ = 0", "start"),
        Note(0.9, 0.22, "σ < 0", "start"),
    ]
    return chart("Gain over the s-plane", Axis("", 0, 1), Axis("", 0, 1), marks, TALL, notes)
