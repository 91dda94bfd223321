"""How large a signal the circuit takes, and what each op-amp drives."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import methodcaller
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Number, squared
from ..circuit.elements import Amplifier
from ..circuit.nodal import NodalSolution
from ..units import significant
from .boards import Boards
from .nominal import Nominal
from .operating_point import OperatingPoint

_NO_SIGNAL = 1e-30
_OPEN_OHMS = 1e11


@dataclass(frozen=True)
class Headroom:
    """One op-amp over the passband. A differential output is measured between its two pins."""

    ref: str
    peak_gain: float  # from the filter's input
    least_load: float  # ohms
    swing: float | None  # volts peak that the supply allows, from where the output rests
    largest_input: float | None  # volts peak; None if nothing is known that limits it
    cause: str  # "clips", "leaves its input range", "slews" or "runs out of current"
    frequency: float


@dataclass(frozen=True)
class Levels:
    opamps: tuple[Headroom, ...]
    first: Headroom | None  # the op-amp that gives out first in the passband
    frequency: Array
    largest_input: dict[str, Array]  # volts peak over `frequency`, for each op-amp that has a known limit


@lru_cache(maxsize=4)
def _offsets(nominal: Nominal) -> dict[str, float]:
    return OperatingPoint(nominal).offsets()


class _Limit(NamedTuple):
    """One way in which an op-amp gives out."""

    cause: str
    most: Number  # that a signal may reach; a column, for many boards
    signal: Callable[[NodalSolution], Array]  # for each volt at the filter's input


def _limits(nominal: Nominal, amplifier: Amplifier, rest: OperatingPoint) -> Iterator[_Limit]:
    """Those that its figures tell of."""
    model = amplifier.model
    for room, node in zip(rest.output_rooms(amplifier, _offsets(nominal)[amplifier.ref]), amplifier.outputs):
        yield _Limit("clips", room.volts, methodcaller("voltage", (node,)))
    if input_room := rest.input_room(amplifier):
        yield _Limit("leaves its input range", input_room.volts, methodcaller("voltage", (amplifier.plus,)))
    if model.slew_rate is not None:
        yield _Limit("slews", model.slew_rate, lambda solution: solution.s * solution.voltage(amplifier.outputs))
    if model.output_current is not None:
        spare = model.output_current - np.abs(rest.current(amplifier.ref))
        yield _Limit("runs out of current", spare, methodcaller("current", amplifier.ref))


def _inputs_by_cause(limits: Iterable[_Limit], solution: NodalSolution) -> dict[str, Array]:
    """The input, in volts peak, at which each is reached."""
    found: dict[str, Array] = {}
    for cause, most, signal in limits:
        volts = np.maximum(most, 0) / (np.abs(signal(solution)) + _NO_SIGNAL)
        found[cause] = np.minimum(volts, found.get(cause, math.inf))
    return found


def largest_input_squared(boards: Boards, frequency: Array) -> Array:
    """For each board and frequency, by whichever op-amp gives out first."""
    nominal = boards.production.nominal
    rest = OperatingPoint(nominal, {ref: value[:, None] for ref, value in boards.values.items()})
    limits = [limit for amplifier in nominal.circuit.amplifiers for limit in _limits(nominal, amplifier, rest)]
    weights = [np.broadcast_to(np.maximum(limit.most, _NO_SIGNAL) ** -2.0, (len(boards), 1)) for limit in limits]

    def fullest(solution: NodalSolution, rows: slice) -> Array:
        return reduce(
            np.maximum, (squared(one.signal(solution)) * weight[rows] for one, weight in zip(limits, weights))
        )

    return 1 / (boards.read(frequency, fullest) + _NO_SIGNAL**2)


def compute_levels(nominal: Nominal, frequency: Array) -> Levels:
    """`frequency` is only for the curves; the figures come from a fine grid across the passband."""
    grids = [nominal.transfer.landmarks(*span, per_decade=20, per_root=41) for span in nominal.passband]
    passband = np.concatenate(grids)
    solution, rest, count = (
        nominal.solution(np.concatenate([passband, frequency])),
        OperatingPoint(nominal),
        len(passband),
    )
    opamps, curves = [], {}
    for amplifier in nominal.circuit.amplifiers:
        voltage = np.abs(solution.voltage(amplifier.outputs))[:count] + _NO_SIGNAL
        load = float((voltage / (np.abs(solution.current(amplifier.ref))[:count] + _NO_SIGNAL)).min())
        rooms = rest.output_rooms(amplifier, _offsets(nominal)[amplifier.ref])
        swing = len(rooms) * max(min(room.volts.item() for room in rooms), 0) if rooms else None
        limits = _inputs_by_cause(_limits(nominal, amplifier, rest), solution)
        cause = min(limits, key=lambda cause: significant(limits[cause][:count].min(), 7), default="")
        worst = int(limits[cause][:count].argmin() if cause else voltage.argmax())
        largest = float(limits[cause][worst]) if cause else None
        if limits:
            curves[amplifier.ref] = np.min(list(limits.values()), axis=0)[count:]
        load = load if load < _OPEN_OHMS else math.inf
        opamps.append(Headroom(amplifier.ref, float(voltage.max()), load, swing, largest, cause, passband[worst]))
    limited = (opamp for opamp in opamps if opamp.largest_input is not None)
    first = min(limited, key=lambda opamp: significant(opamp.largest_input or 0, 7), default=None)
    return Levels(tuple(opamps), first, frequency, curves)
