"""The step response in closed form, as it is printed."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ..analysis.nominal import Nominal
from ..analysis.transient import Step, Term
from ..circuit.rational import pole_quality
from .equation import DIGITS, Equation, equation, literal
from .filters import prefix_for

FAINT = 1e-4  # of the step's size
_FAST = 30  # times the filter's own highest frequency
_PLAIN = 0.01  # of the step's size; a smaller term cannot be seen in the plot
_TIME_CONSTANTS = 30  # of the slowest term that can, whose length picks the unit of time

BY_RESIDUES = Equation(
    "v(t) = H(0) + the sum, over the poles p_k, of the residue of H(s)*exp(s*t)/s",
    (r"v(t)=H(0)", r"+\sum_k\;\text{Res}_{\,s\,=\,p_k}\dfrac{H(s)\,e^{st}}{s}"),
)


@dataclass(frozen=True)
class StepDerivation:
    terms: tuple[Term, ...]  # those that are printed
    left_out: int  # the op-amps' fast terms
    valid_from: float  # seconds; by then their sum is below FAINT
    time_unit: str
    formula: Equation


def step_derivation(nominal: Nominal) -> StepDerivation | None:
    """None if the circuit is unstable."""
    step, metrics = nominal.step, nominal.step_metrics
    if not (step and metrics):
        return None
    size, highest = abs(metrics.size), math.tau * nominal.criteria.extent[1]
    fast = tuple(term for term in step.terms if abs(term.pole) > _FAST * highest)
    terms = tuple(term for term in step.terms if term not in fast)
    rest = Step(0.0, fast)
    times = rest.times(size, FAINT)
    noticeable = np.flatnonzero(np.abs(rest.at(times)) > FAINT * size)
    valid_from = float(times[min(noticeable[-1] + 1, len(times) - 1)]) if len(noticeable) else 0.0
    plain = [term for term in terms if _share(term, size) > _PLAIN] or terms or step.terms
    unit, prefix = prefix_for(_TIME_CONSTANTS / min(-term.pole.real for term in plain))
    written = [_written(term, unit, size) for term in terms]
    total = " + ".join([literal(step.final)] * (abs(step.final) > 1e-9 * size) + written)
    return StepDerivation(terms, len(fast), valid_from, f"{prefix}s", equation("v(t)", total or "0"))


def _share(term: Term, size: float) -> float:
    """About how much of the step it makes up."""
    return abs(term.coefficient) / abs(term.pole) ** term.power / size


def _written(term: Term, unit: float, size: float) -> str:
    """Close poles have large residues that nearly cancel, and a sharp one rings for long: both need more digits."""
    reach = _share(term, size) * pole_quality(term.pole)
    digits = min(DIGITS + max(round(math.log10(reach + 1e-300)), 0), 12)
    pole, coefficient = term.pole * unit, term.coefficient * unit**term.power
    envelope = ["", "t*", f"t**{term.power}*"][min(term.power, 2)] + f"exp({literal(pole.real, digits)}*t)"
    if not pole.imag:
        return f"{literal(coefficient.real, digits)}*{envelope}"
    angle = f"{literal(pole.imag, digits)}*t + {literal(cmath.phase(coefficient), digits)}"
    return f"{literal(abs(coefficient), digits)}*{envelope}*cos({angle})"
