"""Reasons why a pass may not hold on the bench. A sound design has none."""

from typing import TYPE_CHECKING

from . import figures, general, spans, strays
from .caveat import Caveat

if TYPE_CHECKING:
    from ..design import Design

__all__ = ["Caveat", "find_caveats"]

_SOURCES = (
    general.few_boards_pass,
    general.far_from_target,
    general.doubtful_netlist,
    general.measured_boards,
    general.makers_model,
    figures.unknown_figures,
    figures.assumed_figures,
    strays.typical_strays,
    strays.lossless_coils,
    spans.assumed_ends,
    spans.noise_beyond_the_band,
)


def find_caveats(design: "Design") -> tuple[Caveat, ...]:
    """A design that fails has its misses to explain it, and no caveats."""
    return tuple(caveat for source in _SOURCES for caveat in source(design)) if design.passed else ()
