"""Good sets of purchasable parts for one active stage.

Parts are fixed one at a time, coarsest first. One that the equations leave free is tried over a wide range; one that
they determine is rounded up and down. After each, the remaining parts are solved again to take up the error.
"""

from dataclasses import dataclass

import numpy as np

from ..circuit.arrays import Array
from ..circuit.catalogue import Catalogue
from ..synthesis import preference
from ..synthesis.solver import StageSolver
from ..synthesis.stage import Stage
from .workbench import Workbench

_WIDEST = 26  # values tried for a free part; a coarse series covers a decade with fewer
_ERROR_WEIGHT = 1.5  # turns an rms error into the peak error that the costs are measured against


@dataclass(frozen=True)
class Candidates:
    """One row a set of parts."""

    points: Array
    shifts: Array  # the change in the whole filter's errors from the workbench's reference
    costs: Array  # everything but the response error


@dataclass(frozen=True)
class _Population:
    points: Array
    aims: Array  # the residuals at which the real circuit behaves like the reference
    surcharges: Array

    def __getitem__(self, rows: Array | slice) -> "_Population":
        return _Population(self.points[rows], self.aims[rows], self.surcharges[rows])


class StageSearch:
    def __init__(self, bench: Workbench, stage: Stage) -> None:
        self.bench, self.columns = bench, bench.columns(stage)
        self.solver = solver = StageSolver(stage, bench.spec.parts)
        self.start = bench.reference[self.columns]
        # The ideal equations are the whole story unless an op-amp or the source has a say.
        self._imperfect = not stage.opamp.ideal or (bench.spec.circuit.source > 0 and stage is bench.stages[0])
        # How the filter's errors move with the residuals, which gives each residual its true weight.
        effect = bench.slopes(self.start, self.columns) @ np.linalg.pinv(
            solver.linearised(self.start[None])[1][0], 1e-6
        )
        rough = np.diag(solver.weights)
        stiffness = effect.T @ effect / len(effect) + np.diag((0.15 * rough) ** 2)
        solver.weights = np.linalg.cholesky(stiffness).T
        self._residuals_of_errors = effect / len(effect) @ np.linalg.inv(stiffness - np.diag(0.02 * rough**2))

    def candidates(self, breadth: int, keep: int) -> Candidates:
        """`breadth` bounds how many partial designs are alive at once."""
        population, free = self._first(), self.solver.free.copy()
        while free.any():
            index, determined = self._next_part(free)
            free[index] = False
            entry = self.solver.catalogues[index]
            count = 2 if determined else _wide_count(entry, float(np.exp(self.start[index])), breadth)
            if not (entry.exact and determined):
                population = population[: breadth // count]
                population = self._ranked(self._branched(population, index, count), free, correct=not determined)
        population = population[:keep]
        shifts = self.bench.errors(population.points, self.columns) - self.bench.error
        own_error = self._error(population)
        return Candidates(
            population.points, shifts, self.solver.cost(population.points) + population.surcharges + 0.05 * own_error
        )

    def rounded(self) -> Array:
        """The hand method: standard values wherever the choice is free, and each calculated part then rounded."""
        solver, free = self.solver, self.solver.free.copy()
        start = self.bench.ideal[self.columns][None]
        population = _Population(start, solver.residuals(start), np.zeros(1))
        while (slack := np.flatnonzero(free & ~solver.determined(free))).size:
            index = min(slack, key=self._coarseness)
            free[index] = False
            population = self._ranked(self._branched(population, index, 4, pairs=False), free)[:4]
        rounded = [entry.nearest(value) for entry, value in zip(solver.catalogues, np.exp(population.points[0]))]
        return np.where(solver.free, np.log(rounded), start[0])

    def _first(self) -> _Population:
        """The reference, and other solutions of the same equations, which may lie on another branch."""
        solver, aim = self.solver, self.solver.residuals(self.start[None])
        points = solver.settle(solver.scattered(self.start[None], 12, 0.8), solver.free, aim)
        population = _Population(points, np.tile(aim, (len(points), 1)), np.zeros(len(points)))
        return population[np.arange(len(points)) == 0 if not solver.free.any() else self._error(population) < 1e-4]

    def _coarseness(self, index: int) -> tuple[bool, bool]:
        return self.solver.catalogues[index].exact, self.solver.roles[index][0] != "C"

    def _next_part(self, free: Array) -> tuple[int, bool]:
        """Capacitors before resistors; then a determined part before a free one, the most telling first."""
        determined = self.solver.determined(free)
        influence = np.linalg.norm(self.solver.weights @ self.solver.linearised(self.start[None])[1][0], axis=0)

        def order(index: int) -> tuple[object, ...]:
            if self.solver.catalogues[index].exact:  # it takes up errors for as long as it can
                return 2, determined[index], self._coarseness(index), index
            return (
                self._coarseness(index)[1],
                not determined[index],
                -round(influence[index], 3) * determined[index],
                index,
            )

        index = min(np.flatnonzero(free).tolist(), key=order)
        return index, bool(determined[index])

    def _branched(self, population: _Population, index: int, count: int, pairs: bool = True) -> _Population:
        entry, now = self.solver.catalogues[index], np.exp(population.points[:, index])
        options, surcharges = [entry.near(now, count)], [np.zeros(count)]
        if entry.exact:  # a round value, unless it breaks a symmetry or cannot work
            options.append(now[:, None])
            surcharges.append(np.array([1e-4 if self.solver.stage.topology.symmetry else 0.01]))
        elif pairs and count == 2 and len(entry.pairs[0]):
            options.append(entry.near(now, 2, pairs=True))
            surcharges.append(np.full(2, preference.PAIR_COST))
        values = np.hstack(options)
        grown = population[np.repeat(np.arange(len(now)), values.shape[1])]
        grown.points[:, index] = np.log(values).ravel()
        return _Population(grown.points, grown.aims, grown.surcharges + np.tile(np.concatenate(surcharges), len(now)))

    def _ranked(self, population: _Population, free: Array, correct: bool = False) -> _Population:
        """Solved again for the `free` parts, best first, without repeats."""
        solver, aims = self.solver, population.aims
        points = solver.settle(population.points, free, aims, steps=12)
        for _ in range(2 if correct and self._imperfect else 0):
            # Other impedances meet the op-amp differently, so each design needs its own correction.
            shifts = self.bench.errors(points, self.columns) - self.bench.error
            aims = solver.residuals(points) - np.clip(shifts @ self._residuals_of_errors, -0.3, 0.3)
            points = solver.settle(points, free, aims, steps=4)
        population = _Population(points, aims, population.surcharges)
        score = solver.cost(points) + population.surcharges + _ERROR_WEIGHT * self._error(population)
        if correct and self._imperfect:
            score += np.abs(self.bench.errors(points, self.columns)).max(axis=1)
        order = np.argsort(np.round(score, 9), kind="stable")
        # Designs with the same chosen parts are one, unless their other parts have found different solutions.
        identity = np.round(points[order] / np.where(free, 0.4, 1e-6)) @ np.sqrt(np.arange(2.5, 2 + len(free)))
        return population[order[np.sort(np.unique(identity, return_index=True)[1])]]

    def _error(self, population: _Population) -> Array:
        return np.linalg.norm(
            (self.solver.residuals(population.points) - population.aims) @ self.solver.weights.T, axis=1
        )


def _wide_count(entry: Catalogue, around: float, breadth: int) -> int:
    within = int(((entry.singles > around / 3.5) & (entry.singles < around * 3.5)).sum())
    return max(4, min(within, _WIDEST, breadth // 16))
