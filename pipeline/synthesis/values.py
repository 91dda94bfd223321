"""Ideal values for one active stage, around its pinned parts; or the reason that there are none."""

import re
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import UnrealisableError, refusal
from ..spec.model import Parts
from ..units import PART_NAMES, PART_UNITS, engineering, listed
from .formula import evaluate, names
from .solver import SOLVED, StageSolver
from .stage import Stage
from .topology import kind_of

# Pins are standard values, so they may miss by a little. More is allowed when too few parts are left to fit exactly.
_NEAR_MISS, _NEAR_MISS_OVERDETERMINED = 0.02, 0.05
_EXACT = 10 * SOLVED
_EXACT_DECIMALS = 5  # misses that agree to these are equal, and the cost decides
# The search starts widely round the centre, and then ever closer round its best points, or wider if none is a solution.
_FIRST_STARTS, _FIRST_SPREAD = 64, 1.2
_LATER_STARTS, _LATER_SPREADS, _SPREAD_WHEN_LOST = 48, (0.5, 0.2), 2.5
_BEST_KEPT, _MADE_SYMMETRIC = 8, 16
_STRAGGLERS = 6  # of the starts; they take as many steps again as all the rest
_PATIENT_STEPS = 80
_ABSURD = 12.0  # nepers out of range; with pins, a solution that far away says that they are at fault


def solutions(solver: StageSolver) -> tuple[Array, Array]:
    """Points that solve the stage, best first, or else that come nearest; and each one's largest residual."""
    points = solver.scattered(solver.centre()[None], _FIRST_STARTS, _FIRST_SPREAD)
    symmetric = StageSolver(solver.stage, solver.parts, solver.equations + solver.stage.topology.symmetry)
    for spread in (*_LATER_SPREADS, None):
        if solver.stage.topology.symmetry:
            points = np.vstack([symmetric.settle(points[:_MADE_SYMMETRIC], solver.free), points])
        points = solver.settle(points, solver.free, stragglers=_STRAGGLERS)
        miss = np.abs(solver.residuals(points)).max(axis=1, initial=0)
        order = np.lexsort((solver.cost(points), np.round(np.maximum(miss, SOLVED), _EXACT_DECIMALS)))
        points, miss = points[order], miss[order]
        if spread:
            points = solver.scattered(
                points[:_BEST_KEPT], _LATER_STARTS, spread if miss[0] < _EXACT else _SPREAD_WHEN_LOST
            )
    return points, miss


def with_ideal_values(stage: Stage, parts: Parts) -> Stage:
    """With every part pinned the stage is only reviewed."""
    solver = StageSolver(stage, parts)
    if not solver.free.any():
        return replace(stage, ideal=dict(stage.pinned))
    points, miss = solutions(solver)
    if not _near_enough(solver, miss[0]):
        raise _no_solution(solver, points[0])
    return replace(stage, ideal=dict(zip(solver.roles, np.exp(points[0]).tolist())) | dict(stage.pinned))


def gain_under_pins(stage: Stage, parts: Parts) -> float | None:
    """The gain that the pins leave a stage: about its own if they allow that, or else whatever holds its poles."""
    for solver in (StageSolver(stage, parts), StageSolver(stage, parts, stage.topology.conditions)):
        points, miss = solutions(solver)
        if _near_enough(solver, miss[0]) or not solver.free.any():
            # Pins that upset a stage's balance may turn its sign.
            return abs(float(evaluate(stage.topology.expanded(stage.topology.gain), solver.symbols(points[0]))))
    return None


def miss_of_section(stage: Stage, parts: Parts) -> float:
    """In nepers: how far its ideal values, which include its pins, are from giving its poles and zeros."""
    solver = StageSolver(stage, parts, stage.topology.conditions)
    misses = np.abs(solver.residuals(solver.point(stage.ideal)[None]))
    return float(np.nan_to_num(misses, nan=np.inf).max(initial=0))


def _near_enough(solver: StageSolver, miss: float) -> bool:
    return bool(miss <= (_NEAR_MISS_OVERDETERMINED if solver.free.sum() < len(solver.equations) else _NEAR_MISS))


def ideal_around_chosen(stage: Stage, parts: Parts) -> Stage:
    """The exact design nearest the chosen one, as one works it by hand: capacitors held, resistors calculated."""
    # A passive stage's gain is whatever its values leave, so it does not hold them.
    solver = StageSolver(stage, parts, None if stage.topology.amplifiers else stage.topology.conditions).unbounded()
    chosen = solver.point({role: sum(stage.chosen[role]) for role in solver.roles})[None]
    # A stage with every resistor pinned was designed from its resistors.
    held_first = "R" if all(role in stage.pinned for role in solver.roles if kind_of(role) == "R") else "C"
    calculated = {left for left, _ in stage.topology.solutions}

    def hold_order(index: int) -> tuple[bool, bool, bool]:
        role = solver.roles[index]
        return role not in stage.pinned, kind_of(role) != held_first, role in calculated

    free = np.ones(len(solver.roles), bool)
    for index in sorted(range(len(free)), key=hold_order):
        free[index] = solver.determined(free)[index]
    for movable in (free, solver.free, np.ones(len(free), bool)):
        point = solver.settle(chosen, movable, steps=_PATIENT_STEPS)
        if np.abs(solver.residuals(point)).max(initial=0) < _EXACT:
            moved = {role: float(value) for role, value, m in zip(solver.roles, np.exp(point[0]), movable) if m}
            return replace(stage, ideal={role: moved.get(role, sum(stage.chosen[role])) for role in solver.roles})
    return stage


def _no_solution(solver: StageSolver, nearest: Array) -> UnrealisableError:
    stage = solver.stage
    what = f"Stage {stage.number} ({stage.topology.name}{f', Q = {stage.section.q:.4g}' if stage.section.q else ''})"
    broken = _broken_limit(stage)
    if broken is None:
        unbounded = solver.unbounded()
        points, miss = solutions(unbounded)
        if miss[0] < _EXACT:
            point = points[0]
            excess = np.maximum(solver.lowest - point, point - solver.highest) * solver.free
            if excess.max() < (_ABSURD if stage.pinned else np.inf):
                return _out_of_range(solver, point, int(excess.argmax()), what)
        broken = _broken_equation(solver, nearest)
    if not stage.pinned:
        return refusal("circuit.topology", f"{what} has no solution: {broken}.", "Choose another topology, or `auto`.")
    pins = listed(f"{stage.ref(r)} = {engineering(value, PART_UNITS[kind_of(r)])}" for r, value in stage.pinned.items())
    return refusal(
        f"parts.fixed.{stage.ref(next(iter(stage.pinned)))}",
        f"{what} has no solution with {pins}: {broken}.",
        "Change one of these pins or leave it to be solved, or choose another gain or topology.",
    )


def _written(stage: Stage, formula: str) -> str:
    """A formula for a message, with designators."""
    formula = stage.topology.expanded(formula)
    for role in sorted(stage.topology.wiring, key=len, reverse=True):
        formula = re.sub(rf"\b{role}\b", stage.ref(role), formula)
    return formula.replace("**2", "²").replace("*", "·").replace("sqrt", "√").replace("w", "ω")


def _broken_limit(stage: Stage) -> str | None:
    known = {**stage.figures, **stage.pinned}
    for left, right in stage.topology.limits:
        if all(name in known for name in names(f"{left} {right}")) and evaluate(left, known) < evaluate(right, known):
            have, need = (engineering(evaluate(side, known), _unit_of(left)) for side in (left, right))
            return f"it needs {_written(stage, left)} ≥ {_written(stage, right)}, and {have} is less than {need}"
    return None


def _unit_of(formula: str) -> str:
    return PART_UNITS.get(formula.lstrip("(2*")[0], "")


def _broken_equation(solver: StageSolver, nearest: Array) -> str:
    left, right = solver.equations[int(np.abs(solver.residuals(nearest)).argmax())]
    stage, symbols = solver.stage, solver.symbols(nearest)
    wanted, reached = (evaluate(stage.topology.expanded(side), symbols) for side in (left, right))
    name = "the gain" if left == "K" else _written(stage, left)
    return f"it needs {name} = {_written(stage, right)} = {wanted:.4g}, and the best fit gives {reached:.4g}"


def _out_of_range(solver: StageSolver, point: Array, index: int, what: str) -> UnrealisableError:
    role = solver.roles[index]
    low, high = (engineering(limit, PART_UNITS[kind_of(role)], 3) for limit in solver.catalogues[index].span)
    needed = engineering(float(np.exp(point[index])), PART_UNITS[kind_of(role)], 3)
    pins = f" with {listed(map(solver.stage.ref, solver.stage.pinned))} pinned" if solver.stage.pinned else ""
    return refusal(
        f"parts.{PART_NAMES[kind_of(role)]}",
        f"{what} cannot be built{pins} from {PART_NAMES[kind_of(role)]} between {low} and {high}: "
        f"{solver.stage.ref(role)} would be about {needed}.",
        "Widen `min` and `max` or the stock list, change the pins, the gain or the frequency, "
        "or use `tow-thomas`, whose values spread less.",
    )
