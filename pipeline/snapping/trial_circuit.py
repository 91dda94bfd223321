"""The whole circuit with continuous values, on which any values can be tried against the target."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, Number
from ..circuit.equations import Values
from ..spec.model import Spec
from ..synthesis.stage import Stage
from ..synthesis.wiring import build_chain
from ..target.target import Target
from .response_error import ResponseError

_DIFFERENCE = 1e-5  # nepers, for a slope


class TrialCircuit:
    """A point is the logarithms of all the values: stage after stage, each in the order of its roles."""

    def __init__(self, spec: Spec, target: Target, stages: Sequence[Stage]) -> None:
        self.spec, self.stages = spec, stages
        self.response_error = ResponseError(spec, target, stages)
        self._places = [(stage, role) for stage in stages for role in stage.topology.roles]
        self.catalogues = [stage.catalogue(role, spec.parts) for stage, role in self._places]
        self.free = np.array([role not in stage.pinned for stage, role in self._places])
        self.ideal = np.log([stage.pinned.get(role, stage.ideal[role]) for stage, role in self._places])
        self._chain = build_chain(spec, stages, target.frequency)
        self.move_to(self.ideal)
        self.uncompensated_db = float(np.abs(self.error).max())  # what the op-amps and the source do to ideal values

    @property
    def coarse_ratios(self) -> Array:
        """The capacitors whose ratio sets a gain, and was chosen from those that exist."""
        in_ratio = np.array([role in stage.topology.gain_ratio for stage, role in self._places])
        return in_ratio & ~np.array([entry.exact for entry in self.catalogues])

    @property
    def gbw(self) -> dict[str, float]:
        """Each op-amp's, by designator."""
        return {one.ref: one.model.gbw for block in self._chain.blocks for one in block.amplifiers}

    def columns(self, stage: Stage) -> Array:
        return np.flatnonzero([owner is stage for owner, _ in self._places])

    def errors(self, points: Array, columns: Array | None = None, gbw: Values | None = None) -> Array:
        """The response errors with all the parts, or only those in `columns`, moved from the reference."""
        chain = self._chain.varied(self._values(points, columns) | dict(gbw or {}))
        return self.response_error.errors(chain.response(self.response_error.frequency))

    def linearised(self, point: Array, columns: Array | None = None, gbw: Values | None = None) -> tuple[Array, Array]:
        """The errors, and how each (a row) moves with each part (a column)."""
        errors = self.errors(np.vstack([point, point + _DIFFERENCE * np.eye(len(point))]), columns, gbw)
        return errors[0], (errors[1:] - errors[0]).T / _DIFFERENCE

    def move_to(self, point: Array) -> None:
        """Make `point` the reference."""
        self.reference = point
        self._chain = self._chain.varied(self._values(point, None))
        self.error = self.response_error.errors(self._chain.response(self.response_error.frequency))[0]

    def _values(self, points: Array, columns: Array | None) -> dict[str, Number]:
        places = self._places if columns is None else [self._places[column] for column in columns]
        values: dict[str, Number] = {}
        for (stage, role), value in zip(places, np.exp(points.T)):
            twins = [twin for twin, leader in stage.topology.twins.items() if leader == role]
            values |= {stage.ref(each): value for each in (role, *twins)}
        return values

    def fitted_with(self, point: Array) -> tuple[Stage, ...]:
        """The stages with the parts that `point` stands for."""
        chosen: dict[int, dict[str, tuple[float, ...]]] = {stage.number: {} for stage in self.stages}
        for (stage, role), entry, value in zip(self._places, self.catalogues, np.exp(point)):
            chosen[stage.number][role] = (stage.pinned[role],) if role in stage.pinned else entry.halves(float(value))
        return tuple(replace(stage, chosen=chosen[stage.number]) for stage in self.stages)
