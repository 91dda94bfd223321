"""How practical coupled resonators are with one coil value or another."""

import math
from collections.abc import Mapping

import numpy as np

from ...parts.catalogue import catalogue
from ...parts.strays import TYPICAL_NODE_CAPACITANCE, TYPICAL_SERIES_INDUCTANCE, typical_coil_capacitance
from ...spec.model import PartRules, Spec
from ...target.target import Target
from ..branch import MATCHING, RESONATOR
from .network import Network

_USUAL_REACTANCE = 70.0  # ohms; coils of high Q are made about here, from audio to UHF
_REACTANCE_WEIGHT = 0.3
_REACH = 30  # times above and below, over which coils are tried
_SMALLEST_COIL = 20e-9  # below this, its leads are much of it
_SMALLEST_CAPACITOR = 1e-12
_STRAY_SHARE = 0.05  # of a part's value; strays that supply more make the tuning depend on the layout
_LEAST_MATCHING_Q = 1.0  # a matching capacitor that does less is large, and its value is ill defined
_DETUNING_WEIGHT = 10.0  # per half bandwidth that rounding a capacitor moves its resonator
_UNOBTAINABLE = 100.0
_PIN_WEIGHT = 1000.0  # a pinned capacitor all but decides the coil


def coils_to_try(spec: Spec, target: Target) -> list[float]:
    """Single coils from the catalogue, whose reactance is near the usual or near the terminations."""
    entry, omega = catalogue("L", spec.parts.inductors), math.tau * target.frequency
    levels = (_USUAL_REACTANCE, spec.circuit.source, spec.circuit.load)
    low, high = min(levels) / _REACH / omega, max(levels) * _REACH / omega
    # A series finer than E24 offers no more, since the capacitors do the tuning.
    finest = entry.singles if entry.rules.stock else catalogue("L", PartRules("E24", 0.0)).singles
    wanted = np.concatenate([[low], finest[(finest > low) & (finest < high)], [high]])
    return list(np.unique(entry.nearest_single(wanted)).tolist())


def awkwardness(network: Network, values: Mapping[str, float], pins: Mapping[str, float], target: Target) -> float:
    """Each rule adds the square of the nepers by which it is broken, at its worst place."""
    omega, circuit = math.tau * target.frequency, network.spec.circuit
    capacitors = {role: values[role] for role, kind in network.kinds.items() if kind == "C"}
    coil_role, _ = next(branch for branch in network.branches if branch.duty == RESONATOR).groups[0]
    coil, coil_strays = values[coil_role], network.strays(coil_role, values[coil_role])
    across_tank = max(typical_coil_capacitance(coil), coil_strays.parallel_capacitance)
    across_tank += max(TYPICAL_NODE_CAPACITANCE, circuit.node_capacitance)
    in_capacitor = max(TYPICAL_SERIES_INDUCTANCE, network.spec.parts.capacitors.series_inductance or 0.0)
    matching = [branch for branch in network.branches if branch.duty == MATCHING]
    matching_qs = [
        (omega * values[branch.groups[0][0]] * ohms) ** (1 if branch.position == "shunt" else -1)
        for branch, ohms in zip(matching, (circuit.source, circuit.load))
    ]
    return (
        _REACTANCE_WEIGHT * math.log(omega * coil / _USUAL_REACTANCE) ** 2
        + _over(_SMALLEST_COIL, coil)
        + _over(_SMALLEST_CAPACITOR, min(capacitors.values()))
        + _over(omega**2 * coil * across_tank, _STRAY_SHARE)
        + _over(omega**2 * max(capacitors.values()) * in_capacitor, _STRAY_SHARE)
        + _over(_LEAST_MATCHING_Q, min(matching_qs))
        + (math.log(coil_strays.loss / omega) if coil_strays.loss else 0.0)  # a stock list's best Q wins
        + _supply(network, capacitors, pins, target)
    )


def _over(value: float, limit: float) -> float:
    return max(math.log(value / limit), 0.0) ** 2


def _supply(network: Network, capacitors: Mapping[str, float], pins: Mapping[str, float], target: Target) -> float:
    """How badly the capacitors that can be had fit those that are needed."""
    pinned = sum(math.log(pins[role] / value) ** 2 for role, value in capacitors.items() if role in pins)
    entry = catalogue("C", network.spec.parts.capacitors)
    unobtainable = any(
        not entry.span[0] <= value <= entry.span[1] for role, value in capacitors.items() if role not in pins
    )
    detuning = 0.0
    if coarse_capacitors(network.spec) and not catalogue("L", network.spec.parts.inductors).exact:
        tanks = np.array([capacitors[branch.groups[0][1]] for branch in network.branches if branch.duty == RESONATOR])
        detuning = float(np.abs(np.log(entry.nearest(tanks) / tanks)).max()) * (target.response.q or 1.0)
    return _PIN_WEIGHT * pinned + _UNOBTAINABLE * unobtainable + math.log1p(_DETUNING_WEIGHT * detuning)


def coarse_capacitors(spec: Spec) -> bool:
    """Whether capacitors come in steps too large to tune a resonator."""
    entry = catalogue("C", spec.parts.capacitors)
    return not entry.exact and not entry.rules.pairs
