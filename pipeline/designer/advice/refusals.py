"""A spec that cannot be built, and a change with which it has been."""

from dataclasses import replace

from ...errors import Problem, UnrealisableError
from ...spec.model import Spec
from . import changes


def with_tried_remedy(spec: Spec, error: UnrealisableError) -> tuple[Problem, ...]:
    """Its problems. A ladder's first one offers coupled resonators, if those pass."""
    change = changes.coupled_resonators(spec)
    if not (change and (outcome := change.run()) and all(one.passed for one in outcome.analysis.verdicts)):
        return error.problems
    first, *others = error.problems
    otherwise = f"{first.remedy[0].lower()}{first.remedy[1:]}"
    return replace(first, remedy=f"With {outcome.words}, it is built and passes. Otherwise {otherwise}"), *others
