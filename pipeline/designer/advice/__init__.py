"""Misses and warnings for the report's first page. A remedy that quotes a result has been run."""

from typing import TYPE_CHECKING

from .accuracy import accuracy_remedy
from .advice import SEVERITIES, Advice
from .cautions import cautions
from .failures import misses
from .refusals import with_tried_remedy
from .tightening import tighter_parts, yield_remedy

if TYPE_CHECKING:
    from ..design import Design

__all__ = [
    "SEVERITIES",
    "Advice",
    "accuracy_remedy",
    "advise",
    "misses",
    "tighter_parts",
    "with_tried_remedy",
    "yield_remedy",
]


def advise(design: "Design") -> tuple[Advice, ...]:
    """Worst first."""
    return tuple(sorted((*misses(design), *cautions(design)), key=lambda advice: SEVERITIES.index(advice.severity)))
