"""The requirements that a ladder's two ports decide, as margins that can be read off thousands of boards at once."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...arrays import DB_PER_NEPER, Array, decibels
from ...spec.model import Band, Spec
from ...spec.model.requirements import OPEN_END
from ...target.spans import Span
from ...target.target import Target
from .network import Ports, load_admittance

_Margin = Callable[[Array], Array]
_POINTS_PER_DECADE, _POINTS_PER_ROOT = 16, 13
_DELAY_STEP = 1e-6  # the share of a frequency over which the phase's slope is taken


class Limits:
    """`readings` are linear in small changes of the parts, so a board's can be had by adding its offset to them.

    Margins are in dB, but for a reflection's and a delay's: those are shares of the limit, times DB_PER_NEPER.
    """

    def __init__(self, spec: Spec, target: Target) -> None:
        self._spec, self._target = spec, target
        self.frequency = np.zeros(0)
        self._readers: list[Callable[[Ports], Array]] = []
        self._width = 0
        self._margins: list[_Margin] = []
        self._add_mask()
        self._add_losses()
        if spec.requirements.group_delay_variation:
            self._add_delay(spec.requirements.group_delay_variation)

    def __bool__(self) -> bool:
        return bool(self._margins)

    @property
    def complete(self) -> bool:
        """Whether these are all the requirements that the choice of parts bears on."""
        limits = self._spec.requirements
        in_time = (limits.overshoot, limits.rise_time, limits.settling_time)
        others = (limits.gain_error, limits.cutoff_error, limits.conformance, limits.input_impedance, limits.noise)
        return all(limit is None for limit in (*in_time, *others))

    def readings(self, ports: Ports) -> Array:
        return np.hstack([read(ports) for read in self._readers])

    def margins(self, readings: Array) -> Array:
        """The last axis turns from readings into requirements."""
        return np.stack([margin(readings) for margin in self._margins], axis=-1)

    def _grid(self, spans: Sequence[Span]) -> Array:
        landmarks = self._target.transfer.landmarks
        return np.concatenate([landmarks(*span, _POINTS_PER_DECADE, _POINTS_PER_ROOT) for span in spans])

    def _spans(self, band: Band) -> list[Span]:
        if band.start or band.stop:
            return [band.span]
        low, high = self._target.extent
        required = [passband.span for passband in self._spec.requirements.passband]
        return required or self._target.passbands((low / OPEN_END, high * OPEN_END))

    def _solved_at(self, grid: Array) -> slice:
        self.frequency = np.concatenate([self.frequency, grid])
        return slice(len(self.frequency) - len(grid), len(self.frequency))

    def _reading(self, read: Callable[[Ports], Array], count: int) -> slice:
        self._readers.append(read)
        self._width += count
        return slice(self._width - count, self._width)

    def _gain(self, grid: Array, scale: Array | float = 1.0) -> slice:
        solved = self._solved_at(grid)
        return self._reading(lambda ports: np.abs(ports.gain[:, solved]) * scale, len(grid))

    def _add_mask(self) -> None:
        mask = self._spec.requirements
        passed = [self._gain(self._grid([band.span])) for band in mask.passband]

        def top(readings: Array) -> Array:
            tops = [readings[..., columns].max(axis=-1) for columns in passed]
            return np.max(tops, axis=0) if tops else np.array(self._target.gain)

        def ripple(band: Band, columns: slice) -> _Margin:
            return lambda found: band.limit - _db(found[..., columns].max(-1)) + _db(found[..., columns].min(-1))

        def attenuation(band: Band, columns: slice) -> _Margin:
            return lambda found: _db(top(found)) - _db(found[..., columns].max(-1)) - band.limit

        self._margins += [ripple(band, columns) for band, columns in zip(mask.passband, passed)]
        self._margins += [attenuation(band, self._gain(self._grid([band.span]))) for band in mask.stopband]

    def _add_losses(self) -> None:
        circuit, limits = self._spec.circuit, self._spec.requirements
        if not circuit.source:
            return
        if (loss := limits.insertion_loss) and math.isfinite(circuit.load):
            grid = self._grid(self._spans(loss))
            through = self._gain(grid, 2 * np.sqrt(circuit.source * load_admittance(circuit, grid).real))
            self._margins.append(lambda found: loss.limit + _db(found[..., through].min(-1)))
        if band := limits.return_loss:
            self._add_reflection(band, math.exp(-band.limit / DB_PER_NEPER))
        if band := limits.vswr:
            self._add_reflection(band, (band.limit - 1) / (band.limit + 1))

    def _add_reflection(self, band: Band, most: float) -> None:
        grid = self._grid(self._spans(band))
        solved = self._solved_at(grid)
        real = self._reading(lambda ports: ports.reflection[:, solved].real, len(grid))
        imaginary = self._reading(lambda ports: ports.reflection[:, solved].imag, len(grid))

        def margin(found: Array) -> Array:
            worst = np.sqrt((found[..., real] ** 2 + found[..., imaginary] ** 2).max(-1))
            return _share_in_hand(worst, most)

        self._margins.append(margin)

    def _add_delay(self, band: Band) -> None:
        grid = self._grid(self._spans(band))
        here, above = self._solved_at(grid), self._solved_at(grid * (1 + _DELAY_STEP))

        def delay(ports: Ports) -> Array:
            return np.angle(ports.gain[:, here] * ports.gain[:, above].conj()) / (math.tau * grid * _DELAY_STEP)

        columns = self._reading(delay, len(grid))
        self._margins.append(lambda found: _share_in_hand(np.ptp(found[..., columns], axis=-1), band.limit))


def _db(gain: Array) -> Array:
    """A large offset can take a reading below zero, which counts as next to nothing."""
    return decibels(np.maximum(gain, 1e-15))


def _share_in_hand(value: Array, limit: float) -> Array:
    return DB_PER_NEPER * (1 - value / max(limit, 1e-15))
