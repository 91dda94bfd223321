"""What to make of an op-amp's figures that are assumed or unknown."""

import math
from collections.abc import Iterable
from functools import cache
from statistics import quantiles

from ..model import OpAmp
from .library import opamp_library

# Every design leans on these. A caller adds those that its requirements need, such as noise.
_ESSENTIAL_FIGURES = ("gbw", "open_loop_gain", "output_resistance", "supply_range", "least_gain")
_FEWEST_SAMPLES = 3


def may_recommend(model: OpAmp, also: Iterable[str] = ()) -> bool:
    """Whether the essential figures are known, and the fields `also`."""
    return all(map(model.knows, (*_ESSENTIAL_FIGURES, *also)))


def plausible_range(model: OpAmp, figure: str) -> tuple[float, float] | None:
    """Where an assumed or unknown figure probably lies: the middle four fifths of the library's known values.

    None if the figure is known, or if too few parts have it. For a pair of headrooms, it is the range of either one.
    """
    if model.ideal or model.knows(figure):
        return None
    spread = _spread(figure)
    if spread is None:
        return None
    scale = _scale(model, figure)
    return spread[0] * scale, spread[1] * scale


def _scale(model: OpAmp, figure: str) -> float:
    """Figures that go with speed are compared as ratios to the GBW."""
    return model.gbw if figure in ("second_pole", "slew_rate") else 1.0


@cache
def _spread(figure: str) -> tuple[float, float] | None:
    # A family counts once, however many of its members are listed.
    known = (part for part in opamp_library().values() if part.knows(figure))
    families = {(part.maker, part.gbw, getattr(part, figure)): part for part in known}
    samples = []
    for part in families.values():
        value = getattr(part, figure)
        samples += [each / _scale(part, figure) for each in (value if isinstance(value, tuple) else (value,))]
    samples = [each for each in samples if math.isfinite(each)]
    if len(samples) < _FEWEST_SAMPLES:
        return None
    deciles = quantiles(samples, n=10, method="inclusive")
    return deciles[0], deciles[-1]
