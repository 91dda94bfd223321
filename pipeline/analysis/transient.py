"""Step and impulse responses in closed form, by residues."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..circuit.rational import Rational
from ..circuit.refine import Curve, crossings, maximum

RISE_FROM, RISE_TO = 0.1, 0.9
_MOST_POINTS = 40_000
_CLOSE_CALL = 0.95  # at four points a radian, a peak is at most 1% above its highest point
LARGEST_RESIDUES = 1e9  # of the response's size; beyond this their sum has too few digits left


@dataclass(frozen=True)
class Term:
    """Re(coefficient · t^power · e^(pole·t)). A complex pole's term includes its conjugate's."""

    pole: complex
    power: int
    coefficient: complex

    def at(self, time: Array) -> Array:
        return (self.coefficient * time**self.power * np.exp(self.pole * time)).real

    def slope(self, time: Array) -> Array:
        factor = self.pole * time**self.power + self.power * time ** max(self.power - 1, 0)
        return (self.coefficient * factor * np.exp(self.pole * time)).real


@dataclass(frozen=True)
class Step:
    """The output after a 1 V step: `final` plus the terms, slowest first."""

    final: float
    terms: tuple[Term, ...]

    def at(self, time: Array) -> Array:
        return sum((term.at(time) for term in self.terms), np.full(np.shape(time), self.final))

    def impulse(self, time: Array) -> Array:
        """The impulse response for t > 0. A step that starts with a jump adds an impulse of that size at t = 0."""
        return sum((term.slope(time) for term in self.terms), np.zeros(np.shape(time)))

    def times(self, size: float, within: float = 1e-4) -> Array:
        """Instants that follow every term until it has fallen below `within` of `size`."""
        grids = [np.zeros(1)]
        for term in self.terms:
            rate = -term.pole.real
            peak = abs(term.coefficient) / rate**term.power * math.factorial(term.power)
            life = max(math.log(peak * len(self.terms) / (within * size) + 1e-300), 0) * (1 + term.power) / rate
            count = int(min(life * abs(term.pole) * 4 + 40, _MOST_POINTS))
            if life and not any(life <= grid[-1] and grid[1] * count <= life for grid in grids[1:]):
                grids.append(np.linspace(0, life, count))
        return np.unique(np.concatenate(grids))


def step_response(transfer: Rational, size: float) -> Step:
    """`size` is about the peak gain. Poles too close for their residues to keep any digits count as repeated."""
    final = 0.0 if 0 in transfer.zeros else transfer.gain
    for closeness in (1e-6, 1e-4, 1e-3, 1e-2, 3e-2):
        clusters = _clusters(transfer.poles, closeness)
        terms = [term for pole in clusters if pole.imag >= 0 for term in _terms(transfer, clusters, pole)]
        if sum(abs(term.coefficient) / abs(term.pole) ** term.power for term in terms) < LARGEST_RESIDUES * size:
            break
    return Step(final, tuple(sorted(terms, key=lambda term: (round(math.log(abs(term.pole)), 6), term.power))))


def _clusters(poles: tuple[complex, ...], closeness: float) -> dict[complex, int]:
    groups: list[list[complex]] = []
    for pole in poles:
        near = [group for group in groups if any(abs(pole - other) <= closeness * abs(pole.real) for other in group)]
        groups = [group for group in groups if group not in near] + [[pole, *(p for group in near for p in group)]]
    means = [complex(np.mean(group)) for group in groups]
    return {complex(m.real, m.imag * (abs(m.imag) > 1e-9 * abs(m))): len(group) for m, group in zip(means, groups)}


def _terms(transfer: Rational, clusters: dict[complex, int], pole: complex) -> list[Term]:
    """From the Taylor series, about `pole`, of H(s)/s without that pole's own factors."""
    count = clusters[pole]
    others = tuple(other for other, times in clusters.items() if other != pole for _ in range(times))
    leading = complex(Rational(transfer.zeros, others, transfer.gain).at(pole)) * (-pole) ** count / pole
    above, below = pole - np.array(transfer.zeros, complex), pole - np.array((*others, 0), complex)
    of_log = [(-1) ** (k - 1) * ((above**-k).sum() - (below**-k).sum()) for k in range(1, count)]
    series = [leading]
    for k in range(1, count):
        series.append(sum(of_log[j] * series[k - 1 - j] for j in range(k)) / k)
    both = 2 if pole.imag else 1
    return [Term(pole, power, both * series[count - 1 - power] / math.factorial(power)) for power in range(count)]


@dataclass(frozen=True)
class StepMetrics:
    """Overshoot and rise time are None where the step returns to zero, or does not rise from below 10%."""

    size: float  # the final value, or the largest excursion of a step that returns to zero; signed
    settling_time: float
    overshoot_percent: float | None
    rise_time: float | None


def _with_close_calls(error: Curve, times: Array, band: float) -> Array:
    """`times`, and many more round each peak that may leave the band between two of them."""
    values = error(times)
    is_peak = (values[1:-1] >= values[:-2]) & (values[1:-1] >= values[2:])
    peaks = np.flatnonzero(is_peak & (values[1:-1] > _CLOSE_CALL * band) & (values[1:-1] <= band))
    return np.union1d(times, np.linspace(times[peaks], times[peaks + 2], 33))


def step_metrics(step: Step, gain: float, settling_band: float, returns_to_zero: bool) -> StepMetrics:
    times = step.times(gain, min(1e-4, settling_band / 100))
    size = maximum(lambda time: np.abs(step.at(time)), times)[1] if returns_to_zero else step.final

    def scaled(time: Array) -> Array:
        return step.at(time) / size

    def error(time: Array) -> Array:
        return np.abs(scaled(time) - step.final / size)

    times = _with_close_calls(error, times, settling_band)
    outside = np.flatnonzero(error(times) > settling_band)
    last_exit = crossings(error, times[outside[-1] :][:2], settling_band) if len(outside) else []
    settling = last_exit[0][0] if last_exit else 0.0
    if returns_to_zero:
        return StepMetrics(size, settling, None, None)
    overshoot = max(maximum(scaled, times)[1] - 1, 0.0)
    rise = None
    if scaled(times[:1])[0] < RISE_FROM:
        rising = times[: int((scaled(times) > RISE_TO).argmax()) + 1]
        rise = crossings(scaled, rising, RISE_TO)[0][0] - crossings(scaled, rising, RISE_FROM)[-1][0]
    return StepMetrics(size, settling, 100 * overshoot if overshoot > 1e-8 else 0.0, rise)
