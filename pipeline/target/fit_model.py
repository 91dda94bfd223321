"""A gain in decibels as a sum of first- and second-order factors, and its least-squares fit to samples."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import DB_PER_NEPER, Array
from ..spec.curve import root_pair
from ..units import significant
from .spans import middle
from .table import Table

_MOST_SAMPLES = 240  # a longer table is averaged down to this, which also quiets a measurement's noise
_FEWEST_SAMPLES = 80  # a shorter one is filled in, so that no resonance can hide between its rows
_FILLED_IN_WEIGHT = 0.1
_POLE_BEYOND, _ZERO_BEYOND = math.log(30), math.log(1000)  # how far outside the table a root may lie
_POLE_Q, _ZERO_Q = (0.3, 50.0), (0.3, 1000.0)
_NULL_Q = 500.0  # no parts hold a zero's Q this high, so it is built as a null
_MOST_STEPS, _TOLERANCE = 60, 1e-5
_LEVELLING_ROUNDS, _LEVELLING_STEPS = 12, 6


@dataclass(frozen=True, eq=False)
class Samples:
    centre: float  # Hz
    log_frequency: Array  # ln(f/centre)
    gain_db: Array
    weight: Array

    @staticmethod
    def of(table: Table) -> "Samples":
        from scipy.interpolate import PchipInterpolator

        centre = middle(table.span)
        at, gain_db = np.log(table.frequency / centre), table.gain_db
        if len(at) > _MOST_SAMPLES:
            at, gain_db = (
                np.array([run.mean() for run in np.array_split(one, _MOST_SAMPLES)]) for one in (at, gain_db)
            )
        even = np.linspace(at[0], at[-1], _FEWEST_SAMPLES)
        filled = even[np.abs(even[:, None] - at).min(axis=1) > (even[1] - even[0]) / 2]
        return Samples(
            centre,
            np.concatenate([at, filled]),
            np.concatenate([gain_db, PchipInterpolator(at, gain_db)(filled)]),
            np.concatenate([np.ones(len(at)), np.full(len(filled), _FILLED_IN_WEIGHT)]),
        )

    @property
    def reach(self) -> float:
        """The table runs from −reach to +reach."""
        return float(self.log_frequency.max())


@dataclass(frozen=True)
class Factor:
    is_pole: bool
    log_frequency: float
    log_q: float | None = None  # of a pair

    @property
    def values(self) -> list[float]:
        return [self.log_frequency] if self.log_q is None else [self.log_frequency, self.log_q]

    def limits(self, reach: float) -> list[tuple[float, float]]:
        """Of each of `values`."""
        farthest = reach + (_POLE_BEYOND if self.is_pole else _ZERO_BEYOND)
        least_q, most_q = _POLE_Q if self.is_pole else _ZERO_Q
        return [(-farthest, farthest), (math.log(least_q), math.log(most_q))][: len(self.values)]

    def roots(self, centre: float) -> tuple[complex, ...]:
        """As s/2π."""
        frequency = _kept_digits(centre * math.exp(self.log_frequency))
        if self.log_q is None:
            return (complex(-frequency),)
        q = _kept_digits(math.exp(self.log_q))
        return (complex(0, frequency), complex(0, -frequency)) if q > _NULL_Q else root_pair(frequency, q)

    def gain_and_slopes(self, log_frequency: Array) -> tuple[Array, list[Array]]:
        """In dB, and its derivative by each of `values`."""
        scale = DB_PER_NEPER * (-1 if self.is_pole else 1)
        ratio = np.exp(2 * (log_frequency - self.log_frequency))  # (f/f₀)²
        if self.log_q is None:
            return scale / 2 * np.log1p(ratio), [-scale * ratio / (1 + ratio)]
        damping = ratio * math.exp(-2 * self.log_q)
        power = (1 - ratio) ** 2 + damping
        return scale / 2 * np.log(power), [
            scale * (2 * ratio * (1 - ratio) - damping) / power,
            -scale * damping / power,
        ]


@dataclass(frozen=True)
class Model:
    """It has no level of its own: its errors are taken about their mean."""

    factors: tuple[Factor, ...] = ()
    zeros_at_origin: int = 0

    def with_values(self, values: Array) -> "Model":
        rest = iter(values.tolist())
        factors = (Factor(one.is_pole, *(next(rest) for _ in one.values)) for one in self.factors)
        return replace(self, factors=tuple(factors))

    def with_real_roots(self) -> "Model":
        """Each pair becomes two real roots, an octave apart."""
        factors = []
        for one in self.factors:
            offsets = (0.0,) if one.log_q is None else (-math.log(2) / 2, math.log(2) / 2)
            factors += [Factor(one.is_pole, one.log_frequency + offset) for offset in offsets]
        return replace(self, factors=tuple(factors))

    def without(self, zero: Factor) -> "Model":
        """With a zero below the table moved to the origin, or one above it to infinity."""
        to_origin = len(zero.values) if zero.log_frequency < 0 else 0
        return Model(tuple(one for one in self.factors if one is not zero), self.zeros_at_origin + to_origin)

    def errors_and_slopes(self, samples: Samples, weight: Array) -> tuple[Array, Array]:
        """Weighted, at the level that suits these weights best."""
        errors = DB_PER_NEPER * self.zeros_at_origin * samples.log_frequency - samples.gain_db
        slopes: list[Array] = []
        for factor in self.factors:
            gain_db, own_slopes = factor.gain_and_slopes(samples.log_frequency)
            errors = errors + gain_db
            slopes += own_slopes
        columns = np.column_stack([errors, *slopes])
        columns = weight[:, None] * (columns - weight**2 @ columns / (weight**2).sum())
        return columns[:, 0], columns[:, 1:]

    def errors_db(self, samples: Samples) -> Array:
        return self.errors_and_slopes(samples, samples.weight)[0]

    def rms_db(self, samples: Samples) -> float:
        return float(np.sqrt(np.mean(self.errors_db(samples) ** 2)))

    def worst_db(self, samples: Samples) -> float:
        return float(np.ptp(self.errors_db(samples))) / 2

    def roots(self, samples: Samples) -> tuple[tuple[complex, ...], tuple[complex, ...]]:
        """Zeros and poles, as s/2π."""
        zeros: list[complex] = [0j] * self.zeros_at_origin
        poles: list[complex] = []
        for one in sorted(self.factors, key=lambda one: one.log_frequency):
            (poles if one.is_pole else zeros).extend(one.roots(samples.centre))
        return tuple(zeros), tuple(poles)


def _kept_digits(value: float) -> float:
    """Those that the report prints, so that its roots are the very ones that were built."""
    return significant(value, 5)


def refined(start: Model, samples: Samples, weight: Array | None = None, steps: int = _MOST_STEPS) -> Model:
    """The nearest least-squares fit."""
    from scipy.optimize import least_squares

    weights = samples.weight if weight is None else weight
    lowest, highest = np.transpose([limit for one in start.factors for limit in one.limits(samples.reach)])
    found = least_squares(
        lambda values: start.with_values(values).errors_and_slopes(samples, weights)[0],
        np.clip([value for one in start.factors for value in one.values], lowest, highest),
        lambda values: start.with_values(values).errors_and_slopes(samples, weights)[1],
        bounds=(lowest, highest),
        max_nfev=steps,
        ftol=_TOLERANCE,
    )
    return start.with_values(found.x)


def levelled(model: Model, samples: Samples) -> Model:
    """Towards the least largest error, by Lawson's iteration: each round weights the samples by their last errors."""
    weight, tried = samples.weight, [model]
    for _ in range(_LEVELLING_ROUNDS):
        errors = np.abs(tried[-1].errors_and_slopes(samples, weight)[0] / weight) * samples.weight
        weight = weight * np.sqrt(errors + _TOLERANCE)
        weight = weight / weight.max()
        tried.append(refined(tried[-1], samples, weight, _LEVELLING_STEPS))
    return min(tried, key=lambda one: one.worst_db(samples))
