"""A ladder's values, changed so that its strays and its load's reactance become part of the design."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import DB_PER_NEPER, Array
from ...parts.strays import states_stray_reactance
from ...spec.model import CircuitSettings
from ...target.target import Target
from ..branch import ZOBEL, in_zobel
from .fitting import least_squares
from .network import Network, load_admittance

_LEAST_SHARE = 0.1  # of a part that must be left; a design that is all strays cannot be repeated
_DEPTH = 0.1  # the gain counts down to this share of its peak
_REACH_BELOW, _REACH_ABOVE = 10, 3  # times the response's extent; far above it, strays win whatever is done
_BESIDE_NULL = 1.02
_NULL_WEIGHT = 3.0  # dB for a null that has moved as far as _BESIDE_NULL
_RELUCTANCE = 0.05  # dB rms that a neper of movement must win
_EXACT_DB = 1e-6


class Absorbed(NamedTuple):
    values: dict[str, float]
    error_db: float  # the most by which the gain, without losses, still differs from the textbook ladder's


def absorbed(network: Network, textbook: Mapping[str, float], target: Target) -> Absorbed:
    """Strays are taken off the parts that they lie beside, and the fit then shares out what is left."""
    if not states_stray_reactance(network.spec):
        return Absorbed(dict(textbook), 0.0)
    errors = _Errors(network, target)
    start = np.log(network.row(_subtracted(network, textbook, target)))
    free = ~np.array(in_zobel(network.branches))

    def residuals(points: Array) -> Array:
        found = errors.of(points)
        return np.hstack([found / math.sqrt(found.shape[1]), _RELUCTANCE * (points - start)])

    point = start if errors.largest(start) < _EXACT_DB else least_squares(residuals, start, free, tolerance=1e-4)
    point = np.maximum(point, np.log(_LEAST_SHARE * network.row(textbook)))
    return Absorbed(network.by_role(np.exp(point)), errors.largest(point))


def narrow_band_gain(circuit: CircuitSettings, target: Target) -> float:
    """The voltage across a reactive load at the centre, over that across a resistor which takes the same power."""
    if target.band != "bandpass" or not circuit.source or math.isinf(circuit.load):
        return 1.0
    return float(circuit.load * load_admittance(circuit, np.array(target.frequency)).real) ** -0.5


class _Errors:
    def __init__(self, network: Network, target: Target) -> None:
        self._network = replace(network, lossy=False)
        low, high = target.extent
        highest = max([high * _REACH_ABOVE, *(band.span[1] for band in network.spec.requirements.passband)])
        grid = target.transfer.landmarks(low / _REACH_BELOW, highest, per_decade=16)
        gains = np.abs(target.transfer.response(grid))
        judged = gains > _DEPTH * gains.max()
        self._wanted, self._count = gains[judged], judged.sum()
        nulls = np.array(target.nulls if len(target.nulls) * 2 == sum(map(bool, target.transfer.zeros)) else [])
        self._null_scale = _NULL_WEIGHT / np.abs(target.transfer.response(nulls * _BESIDE_NULL))
        self._frequency = np.concatenate([grid[judged], nulls])

    def of(self, points: Array) -> Array:
        gain = self._network.ports(np.exp(points), self._frequency).gain
        at_nulls = gain[:, self._count :] * self._null_scale
        level = DB_PER_NEPER * np.log(np.abs(gain[:, : self._count]) / self._wanted)
        return np.hstack([level, at_nulls.real, at_nulls.imag])

    def largest(self, point: Array) -> float:
        return float(np.abs(self.of(point[None])[0, : self._count]).max())


def _subtracted(network: Network, textbook: Mapping[str, float], target: Target) -> dict[str, float]:
    values = dict(textbook)
    for role, excess in (*_own_strays(network, textbook, target), *_outside_strays(network)):
        values[role] = max(values[role] - excess, _LEAST_SHARE * textbook[role])
    return values


def _own_strays(network: Network, values: Mapping[str, float], target: Target) -> Iterator[tuple[str, float]]:
    """Roles, and how much of each one's value the parts' strays supply."""
    for branch in network.branches:
        for resonator in branch.kinds:
            by_kind = {kind: role for role, kind in resonator.items()}
            tuned = {"L", "C"} <= by_kind.keys()
            omega = (values[by_kind["L"]] * values[by_kind["C"]]) ** -0.5 if tuned else math.tau * target.frequency
            for role, kind in resonator.items():
                strays = network.strays(role, values[role])
                stray = strays.parallel_capacitance or strays.series_inductance
                if tuned and branch.parallel_groups == (kind == "L"):  # the stray lies just where its partner does
                    yield by_kind["C" if kind == "L" else "L"], stray
                else:  # near its self-resonance a part looks larger than it is
                    nearness = omega**2 * values[role] * stray
                    yield role, values[role] * nearness / (1 + nearness)
            if tuned and not branch.parallel_groups:
                yield by_kind["C"], network.spec.circuit.node_capacitance


def _outside_strays(network: Network) -> Iterator[tuple[str, float]]:
    """The same for the board's capacitance and the load's reactance."""
    circuit, branches = network.spec.circuit, [branch for branch in network.branches if branch.duty != ZOBEL]
    lines = 2 if circuit.differential else 1
    for branch in branches:
        if branch.position == "shunt":
            at_load = circuit.load_capacitance if branch is branches[-1] else 0.0
            yield from _alone(network, branch.legs, "C", circuit.node_capacitance / lines + at_load)
    if branches[-1].position == "series" and len(branches) == len(network.branches):
        yield from _alone(network, branches[-1].sections, "L", circuit.load_inductance / lines)


def _alone(network: Network, bundles: Sequence[list[str]], kind: str, excess: float) -> list[tuple[str, float]]:
    """The part of this kind that makes a leg or a section by itself, if there is one."""
    return [(roles[0], excess) for roles in bundles if len(roles) == 1 and network.kinds[roles[0]] == kind]
