"""Stage gains that are a ratio of two capacitors, of which a coarse series offers few. Stages go by position."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from ..arrays import Array
from ..parts.catalogue import Catalogue
from .gain import TOLERABLE
from .stage import Stage

_FURTHEST = 0.4  # nepers from a stage's share
_MOVE_WEIGHT = 0.01  # of the squared moves from the shares, beside the drift of their product
_BEAM = 300  # combinations kept


def nearest_ratios(capacitors: Catalogue, stages: Mapping[int, Stage], keep_product: bool) -> dict[int, float]:
    """A ratio that exists for each stage, near its gain."""
    picks, drift, moved = np.zeros((1, 0)), np.zeros(1), np.zeros(1)
    for stage in stages.values():
        ratios = _ratios(capacitors, stage)
        change = np.log(ratios / stage.gain)
        drift, moved = (drift[:, None] + change).ravel(), (moved[:, None] + change**2).ravel()
        picks = np.column_stack([np.repeat(picks, len(ratios), axis=0), np.tile(ratios, len(picks))])
        best = np.argsort(np.abs(drift) * keep_product + _MOVE_WEIGHT * moved, kind="stable")[:_BEAM]
        picks, drift, moved = picks[best], drift[best], moved[best]
    return dict(zip(stages, picks[0].tolist()))


def trimmed_ratios(capacitors: Catalogue, stages: Mapping[int, Stage]) -> tuple[dict[int, float], int | None]:
    """Gains with the same product, and the stage that needs a trim capacitor for it, if any."""
    gains = nearest_ratios(capacitors, stages, keep_product=True)
    rest = math.prod(stage.gain / gains[index] for index, stage in stages.items())
    trimmed = next((index for index, stage in stages.items() if None in _pins(stage)), None)
    if trimmed is None:
        return {index: stage.gain for index, stage in stages.items()}, None
    if abs(math.log(rest)) <= TOLERABLE:
        return gains, None
    gains[trimmed] *= rest
    return gains, trimmed


def _pins(stage: Stage) -> list[float | None]:
    return [stage.pinned.get(role) for role in stage.topology.gain_ratio]


@cache
def _log_ratios(capacitors: Catalogue, top_pin: float | None, bottom_pin: float | None) -> Array:
    tops, bottoms = (np.array([pin]) if pin else capacitors.singles for pin in (top_pin, bottom_pin))
    return np.unique(np.round(np.log(tops[:, None] / bottoms), 9))


def _ratios(capacitors: Catalogue, stage: Stage) -> Array:
    ratios = _log_ratios(capacitors, *_pins(stage))
    distance = np.abs(ratios - math.log(stage.gain))
    # Equal capacitors come in every size, so a stage that has a gain of 1 keeps it.
    return np.exp(ratios[distance <= max(_FURTHEST * (stage.gain != 1), distance.min())])
