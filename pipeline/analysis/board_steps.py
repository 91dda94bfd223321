"""The step response of every board, from its own poles and residues.

Time is stepped at the pace of the fastest term that still matters, so no one grid has to suit both a ring and its tail.
"""

import numpy as np

from ..arrays import Array
from .boards import Boards
from .extremes import crossing
from .transient import LARGEST_RESIDUES, RISE_FROM, RISE_TO

_RADIANS_PER_STEP = 0.25
_STEPS_PER_WINDOW = 48
_MOST_WINDOWS = 2000
_FAINT = 2e-5  # of the step's size; a term below this sets no pace
_PARTINGS = (1e-5, 1e-4, 1e-3, 1e-2, 1e-1)  # of their damping, by which poles that coincide are moved apart
_HALVINGS = 30


class BoardSteps:
    """Each board's distance from its final value is Σ residue·e^(pole·t), as a share of the step's size."""

    def __init__(self, boards: Boards) -> None:
        nominal, gains = boards.production.nominal, boards.factored
        self._band = nominal.criteria.requirements.settling_band
        # A board that oscillates is rejected for that, so any decaying poles will do in place of its own.
        self._decays = (gains.poles.real < 0).all(axis=1) | ~np.array(nominal.circuit.active)
        self._poles = -np.maximum(np.abs(gains.poles.real), 1e-9 * np.abs(gains.poles)) + 1j * gains.poles.imag
        self._residues = _residues(boards, self._poles)
        golden = np.exp(2.4j * np.arange(self._poles.shape[1]))
        for parting in _PARTINGS:
            lost = np.flatnonzero(~(np.abs(self._residues).sum(axis=1) < LARGEST_RESIDUES * nominal.criteria.gain))
            if len(lost):
                self._poles[lost] += parting * self._poles[lost].real * golden
                self._residues[lost] = _residues(boards.pick(lost), self._poles[lost])
        final = gains.at(np.array([1e-9 * np.abs(gains.poles).min()])).real
        if nominal.step_returns_to_zero:
            self._residues, final = self._residues / nominal.criteria.gain, final / nominal.criteria.gain
            final = np.maximum(self._highest(1, final), self._highest(-1, final))[:, None]
        self._residues = self._residues / final

    def _at(self, rows: Array | slice, time: Array) -> Array:
        return np.einsum("bk,bkt->bt", self._residues[rows], np.exp(self._poles[rows, :, None] * time[:, None])).real

    def _sizes(self, rows: Array | slice, time: Array) -> Array:
        """Of each term. Their sum bounds the curve from then on."""
        return np.abs(self._residues[rows]) * np.exp(self._poles[rows].real * time[:, None])

    def _pace(self, rows: Array, time: Array) -> Array:
        speeds = np.abs(self._poles[rows])
        alive = self._sizes(rows, time) > _FAINT
        return _RADIANS_PER_STEP / np.maximum((speeds * alive).max(axis=1), speeds.min(axis=1))

    def _window(self, rows: Array, start: Array, pace: Array) -> tuple[Array, Array]:
        """Times from `start`, and the curve at them."""
        poles = self._poles[rows]
        terms, turn = self._residues[rows] * np.exp(poles * start[:, None]), np.exp(poles * pace[:, None])
        terms, turn = np.ascontiguousarray(terms.T), np.ascontiguousarray(turn.T)
        values = np.empty((_STEPS_PER_WINDOW + 2, len(rows)))
        for step in values:
            step[:] = terms.real.sum(axis=0)
            terms *= turn
        return start[:, None] + pace[:, None] * np.arange(len(values)), values.T

    def _highest(self, sign: int, offset: Array) -> Array:
        """The greatest of sign·(offset + curve), followed until no later point can be greater."""
        rows, start = np.arange(len(offset)), np.zeros(len(offset))
        best = sign * offset[:, 0]
        for _ in range(_MOST_WINDOWS):
            pace = self._pace(rows, start)
            times, values = self._window(rows, start, pace)
            raised, shifts = _with_peaks(sign * values)
            top = np.arange(len(rows)), raised.argmax(axis=1)
            at_top = self._at(rows, (times[top] + pace * shifts[top])[:, None])
            best[rows] = np.maximum(best[rows], sign * (offset[rows] + at_top)[:, 0])
            start = times[:, -2]
            open_yet = self._sizes(rows, start).sum(axis=1) > np.maximum(best[rows] - sign * offset[rows, 0], _FAINT)
            rows, start = rows[open_yet], start[open_yet]
            if not len(rows):
                break
        return best

    def overshoot_percent(self) -> Array:
        return self._known(100 * self._highest(1, np.zeros((len(self._poles), 1))))

    def rise_time(self) -> Array:
        """From the last time below 10% to the first above 90%."""
        count = len(self._poles)
        rows, start = np.arange(count), np.zeros(count)
        brackets = {level - 1: np.zeros((count, 2)) for level in (RISE_FROM, RISE_TO)}
        low, high = brackets
        for _ in range(_MOST_WINDOWS):
            times, values = self._window(rows, start, self._pace(rows, start))
            risen = np.logical_or.accumulate(values > high, axis=1)
            passes = {low: (values[:, :-1] < low) & ~risen[:, :-1], high: ~risen[:, :-1] & risen[:, 1:]}
            for level, flags in passes.items():
                some = np.flatnonzero(flags.any(axis=1))
                brackets[level][rows[some]] = times[some[:, None], _last(flags[some])[:, None] + np.arange(2)]
            rows, start = rows[~risen[:, -1]], times[~risen[:, -1], -2]
            if not len(rows):
                break
        return self._known(self._crossing(brackets[high], high) - self._crossing(brackets[low], low))

    def settling_time(self) -> Array:
        """Back from when the terms together are inside the band, to the last point outside it."""
        count = len(self._poles)
        rows, stop, brackets = np.arange(count), self._surely_settled(), np.zeros((count, 2))
        earliest = _RADIANS_PER_STEP / np.abs(self._poles).max(axis=1)
        for _ in range(_MOST_WINDOWS):
            pace = np.minimum(self._pace(rows, stop / 2), stop / 2 / _STEPS_PER_WINDOW)
            times, values = self._window(rows, stop - _STEPS_PER_WINDOW * pace, pace)
            outside = (_with_peaks(np.abs(values))[0] > self._band)[:, :-1]
            some = np.flatnonzero(outside.any(axis=1))
            brackets[rows[some]] = times[some[:, None], _last(outside[some])[:, None] + np.arange(2)]
            open_yet = ~outside.any(axis=1) & (times[:, 0] > earliest[rows])
            rows, stop = rows[open_yet], times[open_yet, 0]
            if not len(rows):
                break
        return self._known(self._crossing(brackets, self._band * np.sign(self._at(slice(None), brackets[:, :1]))))

    def _surely_settled(self) -> Array:
        sizes = np.abs(self._residues) * self._poles.shape[1] / self._band
        late = (np.log(np.maximum(sizes, 1.01)) / -self._poles.real).max(axis=1)
        early = np.zeros(len(late))
        for _ in range(_HALVINGS):
            middle = (early + late) / 2
            outside = self._sizes(slice(None), middle).sum(axis=1) > self._band
            early, late = np.where(outside, middle, early), np.where(outside, late, middle)
        return late

    def _crossing(self, brackets: Array, level: Array | float) -> Array:
        def curve(time: Array) -> Array:
            return self._at(slice(None), time) - level

        return crossing(curve, brackets, curve(brackets))

    def _known(self, figure: Array) -> Array:
        return np.where(self._decays, figure, np.nan)


def _residues(boards: Boards, poles: Array) -> Array:
    """Of H(s)/s."""
    gaps = poles[:, :, None] - poles[:, None] + np.eye(poles.shape[1]) * poles[:, None]
    with np.errstate(all="ignore"):  # poles that coincide are then parted
        return np.exp(boards.factored.log_numerator(poles) - np.log(gaps).sum(axis=2))


def _with_peaks(values: Array) -> tuple[Array, Array]:
    """Evenly spaced values with each local peak raised to the top of its parabola, and how many steps away that is."""
    before, here, after = values[:, :-2], values[:, 1:-1], values[:, 2:]
    is_peak = (here > before) & (here >= after)
    shifts, raised = np.zeros(values.shape), values.copy()
    np.divide(after - before, 2 * (2 * here - before - after), out=shifts[:, 1:-1], where=is_peak)
    raised[:, 1:-1] += shifts[:, 1:-1] * (after - before) / 4
    return raised, shifts


def _last(flags: Array) -> Array:
    return flags.shape[1] - 1 - flags[:, ::-1].argmax(axis=1)
