"""Good sets of purchasable parts for one active or RC stage.

Parts are fixed one at a time, coarsest first. One that the equations leave free is tried over a wide range; one that
they determine is rounded up and down. After each, the remaining parts are solved again to take up the error.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..parts.availability import scarcity
from ..synthesis import preference
from ..synthesis.solver import StageSolver
from ..synthesis.stage import Stage
from .fixing_order import Step, fixing_order
from .neighbours import neighbours
from .population import Population, best_first, first_of_each
from .trial_circuit import TrialCircuit

_REACH = 2.1  # nepers either way over which a free part is tried
_MOST_VALUES = 26  # and at no more values than this
_FEW_VALUES = 5  # with fewer, as in a short stock list, even a free part may need a pair
_LEAST_DESIGNS = 16  # that stay alive when one part takes all those values
_NEAREST, _NEAREST_FEW = 4, 2  # values tried for a determined part, with room to spare and without
_OTHER_STARTS, _OTHER_STARTS_SPREAD = 12, 0.8  # random starts that look for another branch of solutions; nepers
_SOLVED_DB = 1e-4

_PEAK_OVER_RMS = 1.5  # turns an rms error into the peak error that the costs are measured against
_OWN_ERROR_WEIGHT = 0.02  # of errors that cancel equally well, the smaller are preferred
_UNSEEN_WEIGHT = 0.15  # of its rough weight, for a residual that the judged band barely shows
_UNSEEN_DAMPING = 0.1  # of that, when errors are traced back to residuals
_MOST_CORRECTION = 0.3  # nepers; beyond this the op-amp's effect is no longer a shift of the stage's figures
_SETTLING_STEPS, _CORRECTING_STEPS = 12, 4

_SAME_VALUE, _SAME_SOLUTION, _SAME_RESIDUAL = 1e-6, 0.4, 1e-7  # nepers, for a fixed part, a free one, and an error
_UNROUND_COST, _UNROUND_SYMMETRY_COST = 0.01, 1e-4  # of an `exact` part left as solved, and where that keeps a symmetry

_PARENTS = 40  # the best designs, whose neighbours are tried
_NEIGHBOURS_SHARE, _KEPT_SHARE = 10, 3  # the breadth over the neighbours of each, and over the designs kept
_FINE_ENOUGH_DB = 0.004  # rms; neighbours are tried until the best designs are this close
_STALLED = 0.9  # or until a round leaves this share of their error


@dataclass(frozen=True)
class Candidates:
    """One row a set of parts."""

    columns: Array  # the parts' places in the trial circuit
    points: Array
    shifts: Array  # the change in the whole filter's errors from the trial circuit's reference
    costs: Array  # everything but the response error


class StageSearch:
    def __init__(self, trial: TrialCircuit, stage: Stage, corrects: bool = True) -> None:
        """Unless it `corrects` each design for the op-amp, all keep the correction that the reference has."""
        self.trial, self.columns = trial, trial.columns(stage)
        self.solver = solver = StageSolver(stage, trial.spec.parts)
        self.start = trial.reference[self.columns]
        # The ideal equations are the whole story unless an op-amp or the source has a say.
        self._imperfect = not stage.opamp.ideal or (trial.spec.circuit.source > 0 and stage is trial.stages[0])
        self._corrects = corrects and self._imperfect
        # How the filter's errors move with the residuals, which gives each residual its true weight.
        slopes = solver.linearised(self.start[None])[1][0]
        effect = trial.linearised(self.start, self.columns)[1] @ np.linalg.pinv(slopes, _SAME_VALUE)
        seen = effect.T @ effect / len(effect)
        unseen = np.diag((_UNSEEN_WEIGHT * np.diag(solver.weights)) ** 2)
        solver.weights = np.linalg.cholesky(seen + unseen).T
        self._residuals_of_errors = effect / len(effect) @ np.linalg.inv(seen + _UNSEEN_DAMPING * unseen)
        self._influence = np.linalg.norm(solver.weights @ slopes, axis=0).round(3)

    def candidates(self, breadth: int, keep: int, rounds: int) -> Candidates:
        """`breadth` bounds how many partial designs are alive at once; `rounds` is of trying their neighbours."""
        solver, steps = self.solver, fixing_order(self.solver, self._influence)
        deferred = self._left_to_neighbours(steps)
        population, free = self._first(), solver.free.copy()
        for step in steps:
            free[step.index] = False
            if step.determined and solver.catalogues[step.index].exact:
                continue
            count = self._value_count(step, step in deferred, len(population), breadth)
            pairs = step.determined or self._singles_in_reach(step.index) < _FEW_VALUES
            grown = self._branched(population[: breadth // count], step.index, count, pairs)
            population = self._ranked(grown, free, correct=not step.determined and step not in deferred)
        calculated = [step.index for step in steps if step.determined]
        if deferred and calculated:
            population = self._with_neighbours(population[:keep], calculated, breadth, rounds)
        if not self._imperfect:  # the same values a decade away have the same error, so only the best is of use
            population = population[first_of_each(solver.residuals(population.points) / _SAME_RESIDUAL)]
        population = population[:keep]
        shifts = self.trial.errors(population.points, self.columns) - self.trial.error
        costs = solver.cost(population.points) + population.surcharges + _OWN_ERROR_WEIGHT * self._error(population)
        return Candidates(self.columns, population.points, shifts, costs)

    def rounded(self) -> Array:
        """The hand method: standard values wherever the choice is free, and each calculated part then rounded."""
        solver, free = self.solver, self.solver.free.copy()
        start = self.trial.ideal[self.columns][None]
        population = Population(start, solver.residuals(start), np.zeros(1))
        while (slack := np.flatnonzero(free & ~solver.determined(free))).size:
            index = min(slack.tolist(), key=lambda index: (solver.catalogues[index].exact, solver.kinds[index] == "R"))
            free[index] = False
            population = self._ranked(self._branched(population, index, _NEAREST), free)[:_NEAREST]
        return np.where(solver.free, solver.rounded(population.points[:1], solver.free)[0], start[0])

    def _first(self) -> Population:
        """The reference, and other solutions of the same equations, which may lie on another branch."""
        solver, aim = self.solver, self.solver.residuals(self.start[None])
        starts = solver.scattered(self.start[None], _OTHER_STARTS if solver.free.any() else 0, _OTHER_STARTS_SPREAD)
        points = solver.settle(starts, solver.free, aim)
        population = Population(points, np.tile(aim, (len(points), 1)), np.zeros(len(points)))
        return population[self._error(population) < _SOLVED_DB]

    def _left_to_neighbours(self, steps: list[Step]) -> list[Step]:
        """The free resistors, so that every pair of capacitors is seen to the end. Neighbours have no pairs."""
        for step in steps:
            entry = self.solver.catalogues[step.index]
            if entry.exact or (entry.rules.pairs and step.determined):
                return []
        return [step for step in steps if not step.determined and self.solver.kinds[step.index] == "R"]

    def _value_count(self, step: Step, deferred: bool, alive: int, breadth: int) -> int:
        if step.determined:
            return _NEAREST if alive * _NEAREST <= breadth else _NEAREST_FEW
        if deferred:
            return _NEAREST_FEW
        return max(_NEAREST, min(self._singles_in_reach(step.index), _MOST_VALUES, breadth // _LEAST_DESIGNS))

    def _singles_in_reach(self, index: int) -> int:
        return int((np.abs(np.log(self.solver.catalogues[index].singles) - self.start[index]) < _REACH).sum())

    def _branched(self, population: Population, index: int, count: int, pairs: bool = False) -> Population:
        """Each design with `count` standard values near its own for one part, and then pairs or the value itself."""
        entry, now = self.solver.catalogues[index], np.exp(population.points[:, index])
        values = entry.near(now, count)
        surcharges = self._scarcity_cost(index, values)
        if entry.exact:  # a round value, unless it breaks a symmetry or cannot work
            cost = _UNROUND_SYMMETRY_COST if self.solver.stage.topology.symmetry else _UNROUND_COST
            values = np.column_stack([values, now])
            surcharges = np.column_stack([surcharges, np.full(len(now), cost)])
        elif pairs and len(entry.pairs[0]):
            sums = entry.near(now, _NEAREST_FEW, pairs=True)
            larger = entry.pairs[1][np.searchsorted(entry.pairs[0], sums)]
            costs = self._scarcity_cost(index, larger) + self._scarcity_cost(index, entry.nearest(sums - larger))
            values, surcharges = np.hstack([values, sums]), np.hstack([surcharges, preference.PAIR_COST + costs])
        grown = population[np.repeat(np.arange(len(now)), values.shape[1])]
        grown.points[:, index] = np.log(values).ravel()
        return Population(grown.points, grown.aims, grown.surcharges + surcharges.ravel())

    def _scarcity_cost(self, index: int, values: Array) -> Array:
        entry = self.solver.catalogues[index]
        return preference.scarcity_cost(scarcity(entry.kind, values, entry.rules))

    def _with_neighbours(self, population: Population, calculated: list[int], breadth: int, rounds: int) -> Population:
        solver, generator = self.solver, np.random.default_rng(0)
        each, kept = breadth // _NEIGHBOURS_SHARE, breadth // _KEPT_SHARE
        calculated = sorted(calculated, key=lambda index: (solver.kinds[index] == "R", -self._influence[index]))
        none_free = np.zeros(len(self.start), bool)
        error = self._error(population[:_PARENTS]).mean()
        for _ in range(rounds):
            parents = population[:_PARENTS]
            points = neighbours(solver, parents.points, parents.aims, calculated, each, generator)
            costs = [self._scarcity_cost(i, np.exp(points[:, i])) for i in np.flatnonzero(solver.free).tolist()]
            near = Population(points, np.repeat(parents.aims, each, axis=0), np.sum(costs, axis=0))
            promise = _PEAK_OVER_RMS * self._error(near) + solver.awkwardness(points) + near.surcharges
            population = self._ranked(population[:kept] + near[best_first(promise)[:kept]], none_free, correct=True)
            before, error = error, self._error(population[:_PARENTS]).mean()
            if error < _FINE_ENOUGH_DB or error > _STALLED * before:
                break
        return population

    def _ranked(self, population: Population, free: Array, correct: bool = False) -> Population:
        """Solved again for the `free` parts, best first, without repeats."""
        solver, aims = self.solver, population.aims
        points = solver.settle(population.points, free, aims, _SETTLING_STEPS)
        uncorrected = np.zeros(len(points))
        # Other impedances meet the op-amp differently, so each design needs its own correction. A second pass shows
        # what the first one left.
        passes = (2 if free.any() else 1) if correct and self._corrects else 0
        for _ in range(passes):
            errors = self.trial.errors(points, self.columns)
            offsets = (errors - self.trial.error) @ self._residuals_of_errors
            aims = solver.residuals(points) - np.clip(offsets, -_MOST_CORRECTION, _MOST_CORRECTION)
            points = solver.settle(points, free, aims, _CORRECTING_STEPS)
            uncorrected = np.abs(errors).max(axis=1)
        population = Population(points, aims, population.surcharges)
        error = _PEAK_OVER_RMS * self._error(population) + uncorrected
        order = best_first(solver.cost(points) + population.surcharges + error)
        # Designs with the same chosen parts are one, unless their other parts have found different solutions.
        return population[order[first_of_each(points[order] / np.where(free, _SAME_SOLUTION, _SAME_VALUE))]]

    def _error(self, population: Population) -> Array:
        """In dB rms, from the linear model."""
        misses = self.solver.residuals(population.points) - population.aims
        return np.linalg.norm(misses @ self.solver.weights.T, axis=1)
