"""Moves a response that came from a mask to where the most boards will meet every requirement.

Ripple, floor and edges are tuned; the family's shape is kept, so the report still derives every pole.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import UnrealisableError
from ...spec.model import Response, Spec
from ...target.mask import measure, states_frequency
from ..trial import MASK_KEYS
from .descent import descend
from .forecast import Forecast, Margins

_FIRST_STEPS = {"ripple": -0.7, "attenuation": 0.04, "cutoff": 0.025, "center": 0.01, "q": -0.04}  # nepers
_FREQUENCIES = ("cutoff", "center", "q")
_TRIES_PER_FIGURE, _SETTLED = 16, 0.02  # the search stops at so many tries, or when the odds agree this closely
_MOST_TRIES, _SURE_ODDS = 60, -9.0  # and at so many in all, or at a reject in ten thousand
_FAR_STEPS = (0, -24, -12, -6, -3, 2, 4, 6, 9, 12, 16, 22, 28, 36)  # in first steps
_MASK = tuple(MASK_KEYS)
_SOFTNESS = 0.12  # of a margin's own scatter; it turns the count of rejects into a slope
_LEAST_SCATTER = 0.01
_FEWEST_REJECTS = 1e-5  # fewer are worth nothing more
_FEWEST_REJECTS_UNBOUNDED, _SPRING = 1e-2, 0.002  # a one-sided mask is left only for as many boards as need it
_RIPPLE_DB, _FLOOR_DB = (1e-3, 6.0), (6.0, 160.0)  # beyond these a response is absurd, unless the mask asks for it
_WITHIN_BOUNDS = 1e-6  # nepers, against rounding
_ROOM_FOR_PARTS_DB, _CRAMPED_WEIGHT = 0.03, 10.0  # standard values need a little of the nominal passband's margin
_NOMINAL_ROOM, _MISS_WEIGHT = 0.05, 100.0  # of the scatter: the nominal circuit must pass, however few boards do
_MASK_FIRST = 30.0  # where the mask and another limit conflict, the mask is kept and the other is seen to miss
_SPENT_ON_RIPPLE = 0.7  # of the stopband's margin
_IMPOSSIBLE = 1e9
_FAR_OUT = 600.0  # times the softness; beyond it, the exponential of a margin would overflow


def centred(forecast: Forecast, start: Response) -> Response:
    """`start` with whatever the spec left to the mask tuned for yield."""
    figures = _free_figures(forecast.spec, start)
    if not figures or not (at_start := forecast.margins(start)):
        return start
    limits = forecast.spec.requirements
    bounded = bool(limits.passband and limits.stopband) or states_frequency(forecast.spec.response)
    if not bounded and forecast.share_passing(start) >= 1 - _FEWEST_REJECTS_UNBOUNDED:
        return start
    steps = np.array([_FIRST_STEPS[name] for _, name in figures])
    cost = _cost_of_margins(at_start, _FEWEST_REJECTS if bounded else _FEWEST_REJECTS_UNBOUNDED)

    def margins_at(point: Array) -> Array | None:
        response = _moved(start, figures, point * steps)
        if not all(map(_is_sensible, response.series or [response], start.series or [start])):
            return None
        try:
            return _stacked(forecast.margins(response))
        except UnrealisableError:
            return None

    def cost_at(point: Array) -> float:
        margins, spring = margins_at(point), 0.0 if bounded else _SPRING * np.abs(point).sum()
        return _IMPOSSIBLE if margins is None else float(cost(margins)) + spring

    others = [row[0] for name, row in at_start.items() if not name.startswith(_MASK)]
    if bounded and not others:
        box = np.sort(np.array([_room(start, *figure) for figure in figures]).T / steps, axis=0)
        best = descend(margins_at, cost, _stacked(at_start), box, _SURE_ODDS)
    else:
        best = _by_simplex(cost_at, len(figures), look_far=min(others, default=0) < 0)
    return _moved(start, figures, best * steps)


def with_most_passband_room(spec: Spec, response: Response) -> Response:
    """For a mask that is only just met: most of the stopband's margin buys less ripple, which standard values upset."""
    if (0, "ripple") not in _free_figures(spec, response) or response.series or not spec.requirements.stopband:
        return response
    reached = measure(response, spec.requirements).attenuations
    spare_db = min(loss - band.limit for loss, band in zip(reached, spec.requirements.stopband))
    ripple = (response.ripple or 0) / 10 ** (_SPENT_ON_RIPPLE * spare_db / 10)  # a stopband falls with it, dB for dB
    flatter = replace(response, ripple=max(ripple, _RIPPLE_DB[0]))
    with suppress(UnrealisableError):
        return flatter if measure(flatter, spec.requirements).shortfall <= 0 else response
    return response


def _cost_of_margins(at_start: Margins, fewest_rejects: float) -> Callable[[Array], Array]:
    """The log odds against a board, and more where the nominal one has too little room. It takes batches too."""
    scatter = _scatter(_stacked(at_start))
    miss_weights = _MISS_WEIGHT * np.array([_MASK_FIRST if name.startswith(_MASK) else 1 for name in at_start])
    is_ripple = np.array([name.startswith("passband") for name in at_start])

    def cost(margins: Array) -> Array:
        scaled = margins / scatter
        cramped = _CRAMPED_WEIGHT * (_ROOM_FOR_PARTS_DB - margins[..., is_ripple, 0]).max(axis=-1, initial=0)
        missed = np.maximum(_NOMINAL_ROOM - scaled[..., 0], 0) @ miss_weights
        return cramped + missed + np.logaddexp(_log_odds(scaled), math.log(fewest_rejects))

    return cost


def _by_simplex(cost: Callable[[Array], float], figures: int, look_far: bool) -> Array:
    """For margins that are far from linear, such as those of a step."""
    from scipy import optimize

    origin, axes = np.zeros(figures), np.eye(figures)
    if look_far:
        for axis in axes:  # the fit knew only the mask, and the best place may be far from it, behind a ring
            origin = min((origin + reach * axis for reach in _FAR_STEPS), key=cost)
    options = {
        "initial_simplex": origin + np.vstack([0 * origin, axes]),
        "maxfev": min(_TRIES_PER_FIGURE * figures, _MOST_TRIES),
        "fatol": _SETTLED,
        "xatol": 1.0,
    }

    def stop_when_sure(intermediate_result: "optimize.OptimizeResult") -> None:
        if intermediate_result.fun < _SURE_ODDS:
            raise StopIteration

    return optimize.minimize(cost, origin, method="Nelder-Mead", options=options, callback=stop_when_sure).x


def odds_against(forecast: Forecast, response: Response) -> float:
    """The logarithm of rejects over good boards. Unlike a yield, it still ranks responses that all pass or all fail."""
    margins = _stacked(forecast.margins(response))
    return float(_log_odds(margins / _scatter(margins))) if len(margins) else -math.inf


def share_at(odds: float) -> float:
    """Of boards that pass, at these odds against."""
    return (1 - math.tanh(odds / 2)) / 2


def _scatter(margins: Array) -> Array:
    return margins.std(axis=1, keepdims=True) + _LEAST_SCATTER


def _stacked(margins: Margins) -> Array:
    return np.array(list(margins.values()))


def _log_odds(margins: Array) -> Array:
    """Each board counts as partly good, by the logistic curve of its worst margin."""
    worst = np.fmax(margins.min(axis=-2) / _SOFTNESS, -_FAR_OUT)  # and so does one whose margin is not a number
    ratio = np.exp(np.minimum(worst, _FAR_OUT))
    rejected = 1 / (1 + ratio)
    return np.log(rejected.sum(axis=-1) / (ratio * rejected).sum(axis=-1))


def _free_figures(spec: Spec, response: Response) -> list[tuple[int, str]]:
    """Each by its field, and by the place of its response if there are several in series."""
    stated = {name for name in _FIRST_STEPS if getattr(spec.response, name)}
    stated |= set(_FREQUENCIES) if states_frequency(spec.response) else set()
    members = enumerate(response.series or [response])
    return [
        (place, name) for place, one in members for name in _FIRST_STEPS if getattr(one, name) and name not in stated
    ]


def _moved(response: Response, figures: list[tuple[int, str]], nepers: Array) -> Response:
    members = list(response.series or [response])
    for (place, name), step in zip(figures, nepers.tolist()):
        change: dict[str, Any] = {name: getattr(members[place], name) * math.exp(step)}
        members[place] = replace(members[place], **change)
    return replace(response, series=tuple(members)) if response.series else members[0]


def _room(response: Response, place: int, name: str) -> tuple[float, float]:
    """In nepers, down and up. A figure that stops at its bound leaves the others free to move on."""
    if not (bounds := {"ripple": _RIPPLE_DB, "attenuation": _FLOOR_DB}.get(name)):
        return -math.inf, math.inf
    down, up = np.log(np.array(bounds) / getattr((response.series or [response])[place], name)).tolist()
    return min(down + _WITHIN_BOUNDS, 0), max(up - _WITHIN_BOUNDS, 0)


def _is_sensible(response: Response, start: Response) -> bool:
    ripple, floor = response.ripple or 0.0, response.attenuation or 0.0
    own_ripple, own_floor = start.ripple or 0.0, start.attenuation or 0.0
    if not min(_RIPPLE_DB[0], own_ripple) <= ripple <= max(_RIPPLE_DB[1], own_ripple):
        return False
    return min(max(_FLOOR_DB[0], 2 * ripple), own_floor) <= floor <= max(_FLOOR_DB[1], own_floor)
