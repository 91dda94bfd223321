"""A ladder's response for many sets of values at once, by walking its branches from the load to the source.

The searches use this, and not a general solver, because each set of values brings its own pairs and strays and there
are thousands of sets. Verdicts never rest on it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...parts.catalogue import Catalogue, catalogue
from ...parts.part import Strays
from ...parts.strays import strays_for
from ...spec.model import CircuitSettings, Spec
from ..branch import Branch, part_kinds

_LEAST_OHMS = 1e-12  # in every part, so that a lossless resonator on tune divides nothing by zero
HALVES = 2  # a place holds one part, or a pair


class Ports(NamedTuple):
    """One row a set of values, one column a frequency."""

    gain: Array  # from the source's open-circuit voltage to the load
    reflection: Array  # at the input, against the source's resistance


class _Figures(NamedTuple):
    """A part as numbers, or many parts as arrays."""

    value: Array
    ohms_per_henry: Array
    resistance: Array
    inductance: Array
    capacitance: Array


_NO_PART = (0.0,) * len(_Figures._fields)


@dataclass(frozen=True)
class Network:
    """Values have one row a set and one column a role, in the order of `kinds`."""

    spec: Spec
    branches: Sequence[Branch]
    frequency: float  # where parts have their stated Q
    lossy: bool = True
    stray_share: float = 1.0  # of the stray reactances and the load's; a fit brings them in by steps
    bought: bool = False  # values are the catalogue's, so one that is no single part is a pair
    pinned: Mapping[str, float] = field(default_factory=dict)  # these are single parts whatever their value
    _halves: dict[tuple[str, float], tuple[float, ...]] = field(default_factory=dict, init=False, compare=False)
    _known: dict[tuple[str, float], list[tuple[float, ...]]] = field(default_factory=dict, init=False, compare=False)

    @cached_property
    def kinds(self) -> dict[str, str]:
        return part_kinds(self.branches)

    @cached_property
    def catalogues(self) -> dict[str, Catalogue]:
        return {role: catalogue(kind, self.spec.parts.rules(kind)) for role, kind in self.kinds.items()}

    def row(self, values: Mapping[str, float]) -> Array:
        return np.array([values[role] for role in self.kinds])

    def by_role(self, row: Array) -> dict[str, float]:
        return dict(zip(self.kinds, row.tolist()))

    def halves(self, role: str, value: float) -> tuple[float, ...]:
        if not self.bought or role in self.pinned:
            return (value,)
        if (role, value) not in self._halves:
            self._halves[role, value] = self.catalogues[role].halves(value)
        return self._halves[role, value]

    def strays(self, role: str, value: float) -> Strays:
        item = self.catalogues[role].nearest_in_stock(value)
        return strays_for(self.kinds[role], value, self.catalogues[role].rules, self.frequency, item)

    def ports(self, values: Array, frequency: Array) -> Ports:
        return self._walk(self.impedances(dict(zip(self.kinds, np.atleast_2d(values).T)), frequency), frequency)

    def boards(self, values: Array, deviations: Array, frequency: Array) -> Ports:
        """One set of values, with each part off by its share in `deviations`: boards × roles × HALVES."""
        impedances = {}
        for (role, value), shares in zip(self.by_role(values).items(), deviations.transpose(1, 0, 2)):
            figures = _Figures(*np.transpose(self._figures(role, value)))
            varied = figures._replace(value=figures.value * (1 + shares))
            impedances[role] = _impedance(self.kinds[role], varied, frequency)
        return self._walk(impedances, frequency)

    def impedances(self, values: Mapping[str, Array], frequency: Array) -> dict[str, Array]:
        """For each role, a row for each of its values. Sets share most of their values, and each is worked once."""
        found: dict[str, Array] = {}
        for kind in set(self.kinds.values()):
            rows: dict[tuple[str, float], int] = {}
            chosen = {
                role: [rows.setdefault((role, value), len(rows)) for value in column.tolist()]
                for role, column in values.items()
                if self.kinds[role] == kind
            }
            if rows:
                table = np.array([self._figures(*place) for place in rows])
                worked = _impedance(kind, _Figures(*table.transpose(2, 0, 1)), frequency)
                found |= {role: worked[own] for role, own in chosen.items()}
        return found

    def _figures(self, role: str, value: float) -> list[tuple[float, ...]]:
        """Those of each half. A single part's second half is all zeros."""
        if (role, value) not in self._known:
            halves = [self._half(role, half) for half in self.halves(role, value)]
            self._known[role, value] = [*halves, _NO_PART][:HALVES]
        return self._known[role, value]

    def _half(self, role: str, value: float) -> tuple[float, ...]:
        strays, share = self.strays(role, value), self.stray_share
        losses = (strays.loss, strays.series_resistance) if self.lossy else (0.0, 0.0)
        return value, *losses, share * strays.series_inductance, share * strays.parallel_capacitance

    def _walk(self, impedances: Mapping[str, Array], frequency: Array) -> Ports:
        """A balanced ladder is its two lines in series, with the strays of each to the ground between them."""
        circuit = self.spec.circuit
        lines = 2 if circuit.differential else 1
        node = 1j * math.tau * frequency * circuit.node_capacitance * self.stray_share / lines
        volts = np.ones_like(next(iter(impedances.values())))
        amps = volts * (load_admittance(circuit, frequency, self.stray_share) + node)
        for branch in reversed(self.branches):
            if branch.position == "shunt":
                for first, *second in ([impedances[role] for role in leg] for leg in branch.legs):
                    amps = amps + volts / (first + sum(1 / (1 / part + node) for part in second))
                continue
            for section in reversed(branch.sections):
                volts = volts + lines * amps * reduce(_in_parallel, (impedances[role] for role in section))
                if circuit.node_capacitance:
                    amps = amps + volts * node
        drop = circuit.source * amps
        gain = 1 / (volts + drop)
        return Ports(gain, (volts - drop) * gain)


def load_admittance(circuit: CircuitSettings, frequency: Array, reactive_share: float = 1.0) -> Array:
    s = 1j * math.tau * frequency * reactive_share
    across = s * circuit.load_capacitance
    return across + 1 / (circuit.load + s * circuit.load_inductance) if math.isfinite(circuit.load) else across


def _in_parallel(first: Array, second: Array) -> Array:
    return first * second / (first + second)


def _impedance(kind: str, figures: _Figures, frequency: Array) -> Array:
    """The last axis of each figure is the halves. Capacitors pair in parallel, the others in series."""
    s = 1j * math.tau * frequency
    used = HALVES if figures.value[..., 1].any() else 1
    value, ohms_per_henry, resistance, inductance, capacitance = (one[..., :used, None] for one in figures)
    if kind == "C":
        own = s * value
        return 1 / (own / (1 + own * (_LEAST_OHMS + resistance + s * inductance))).sum(axis=-2)
    own = value * (s + ohms_per_henry) + _LEAST_OHMS if kind == "L" else value + 0 * s
    return (own / (1 + own * s * capacitance)).sum(axis=-2)
