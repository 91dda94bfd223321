"""The s-plane: poles and zeros, and |H(s)| as a surface."""

import math
from collections.abc import Sequence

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
_SLICES, _SPIKE_DB, _BELOW_DB = 26, 14, 22
_SLICE = Style("#5d6b7a", 0.35, fill="#fff")


def _window(
    roots_meant: Sequence[complex], edges: Sequence[float], built: Sequence[complex] = ()
) -> tuple[float, float, float]:
    """The middle of the view on the jω axis, its half height, and how far left it reaches; all in rad/s."""
    roots = np.array(roots_meant)
    roots = np.append(roots, [pole for pole in built if abs(pole) < 2 * np.abs(roots).max() and pole.imag])
    middle = math.sqrt(edges[0] * edges[1]) if len(edges) == 2 else 0.0
    narrow = bool(middle) and middle > _NARROW_Q * (edges[1] - edges[0])
    centre = math.tau * middle if narrow else 0.0
    near = roots[roots.imag > 0] - 1j * centre if narrow else roots
    return centre, float(np.abs(near).max()), float(-near.real.min())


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


def surface(target: Target) -> Markup:
    """Slices of constant σ, drawn from the back, so that the front one is the frequency response."""
    centre, reach, depth = _window([*target.transfer.poles, *target.transfer.zeros], target.edges)
    reach, depth = 1.6 * reach, 1.45 * depth
    poles = np.array(target.transfer.poles)
    heights = [root.imag for root in (*poles, *target.transfer.zeros) if abs(root.imag - centre) < reach]
    omega = np.union1d(np.linspace(centre - reach, centre + reach, 141), heights)
    even = np.linspace(-depth, 0, _SLICES)
    for sigma in poles.real:  # a slice through each pole shows its spike
        even[np.abs(even[:-1] - sigma).argmin()] = sigma
    sigmas = np.sort(even)
    with np.errstate(divide="ignore"):
        gain = DB_PER_NEPER * target.transfer.log(sigmas[:, None] + 1e-9 * depth + 1j * omega).real
    floor = target.peak_db - _BELOW_DB - (target.floor_db or 0)
    ceiling = max(np.percentile(gain, 99), target.peak_db) + _SPIKE_DB
    levels = np.clip((gain - floor) / (ceiling - floor), 0, 1)

    def outline(sigma: float, level: Array) -> tuple[Array, Array]:
        back, across = -sigma / depth, (np.r_[omega[0], omega, omega[-1]] - centre) / reach
        return 0.38 * (1 + across) + 0.23 * back, 0.1 + 0.4 * back + 0.58 * np.r_[0, level, 0]

    *behind, front = map(outline, sigmas, levels)
    marks = [Mark(*one, _SLICE) for one in behind]
    marks += [Mark(*front, Style("#5d6b7a", 0.35, fill="#e3edf8")), Mark([0.38, 0.38], [0.085, 0.1], GUIDE)]
    marks.append(Mark(front[0][1:-1], front[1][1:-1], BUILT, "Gain along the jω axis"))
    ends = [value((centre + side * reach) / math.tau, "Hz", 4 if centre else 2) for side in (-1, 0, 1)]
    notes = [Note(x, 0.045, text, anchor) for x, text, anchor in zip((0, 0.38, 0.76), ends, ("start", "middle", "end"))]
    notes += [
        Note(0.38, -0.005, "Frequency, ω/2π"),
        Note(0.79, 0.09, "σ = 0", "start"),
        Note(0.9, 0.22, "σ < 0", "start"),
    ]
    return chart("Gain over the s-plane", Axis("", 0, 1), Axis("", 0, 1), marks, TALL, notes)
