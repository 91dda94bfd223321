"""What a design costs, in points. An ordinary resistor or capacitor is one."""

import math
import statistics
from collections.abc import Sequence

from ..circuit.circuit import Circuit
from ..parts.catalogue import catalogue
from ..parts.part import Part
from ..spec.model import PASSIVE_LC, PartRules, Parts, Spec
from ..synthesis.stage import Stage
from ..target.target import Target

OPAMP = 20.0  # more than the parts of any stage, so that op-amps count first
_PART = {"R": 1.0, "C": 1.0, "L": 3.0}
_TIGHT = 0.3  # for each halving of the kind's default tolerance
_LARGE, _LARGE_FROM = 1.0, 1e-7  # for each decade by which a capacitor is above the usual range of C0G
_DISTINCT = 0.1  # for each different value to buy and load
IN_WORDS = (
    f"Cost is in points: an op-amp is {OPAMP:g}, a coil {_PART['L']:g}, and a resistor or capacitor {_PART['R']:g}, "
    "with more for close tolerances and large values."
)


def circuit_cost(spec: Spec, circuit: Circuit) -> float:
    distinct = {(part.kind, f"{part.value:.6g}", part.tolerance) for part in circuit.parts}
    return size_cost(spec, circuit) + _DISTINCT * len(distinct)


def size_cost(spec: Spec, circuit: Circuit) -> float:
    """Without the distinct values, which are not known until the parts are chosen."""
    unit = _unit_price(spec)
    return OPAMP * len(circuit.amplifiers) + sum(_part_cost(spec, part, unit) for part in circuit.parts)


def outline_cost(spec: Spec, stages: Sequence[Stage]) -> float:
    """Of stages that have no values yet."""
    opamps = sum(len(stage.topology.amplifiers) for stage in stages)
    kinds = [stage.catalogue(role, spec.parts).kind for stage in stages for role in stage.topology.wiring]
    return OPAMP * opamps + sum(kinds.count(kind) * _typical(spec, kind) for kind in "RC")


def ladder_cost(spec: Spec, target: Target) -> float:
    """Before synthesis: a coil for every other pole, and a capacitor for each of the rest and for each null."""
    coils = target.order // 2
    return coils * _typical(spec, "L") + (target.order - coils + len(target.nulls)) * _typical(spec, "C")


def priced(spec: Spec) -> bool:
    """Whether stock lists give the price of every part that the circuit may have."""
    lists = [spec.parts.rules(kind).stock for kind in _kinds(spec)]
    return all(stock and all(item.price for item in stock) for stock in lists)


def _kinds(spec: Spec) -> str:
    return "LC" if spec.circuit.topology in PASSIVE_LC else "RC"


def _median_price(rules: PartRules) -> float:
    return statistics.median(item.price or 0.0 for item in rules.stock)


def _unit_price(spec: Spec) -> float | None:
    """The price that counts as one point. Op-amps have no price, and still count first."""
    return statistics.mean(_median_price(spec.parts.rules(kind)) for kind in _kinds(spec)) if priced(spec) else None


def _typical(spec: Spec, kind: str) -> float:
    rules = spec.parts.rules(kind)
    if unit := _unit_price(spec):
        return _median_price(rules) / unit
    return _PART[kind] + _tightness(kind, rules.tolerance)


def _part_cost(spec: Spec, part: Part, unit_price: float | None) -> float:
    if unit_price and (item := catalogue(part.kind, spec.parts.rules(part.kind)).nearest_in_stock(part.value)):
        return (item.price or 0.0) / unit_price
    large = _LARGE * max(math.log10(part.value / _LARGE_FROM), 0) if part.kind == "C" else 0.0
    return _PART[part.kind] + _tightness(part.kind, part.tolerance) + large


def _tightness(kind: str, tolerance: float) -> float:
    usual = Parts().rules(kind).tolerance
    return _TIGHT * max(math.log2(usual / max(tolerance, usual / 100)), 0)
