"""A wide band-pass as a high-pass and a low-pass in series, each with the order that its own side of the mask needs."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import product

from ..errors import UnrealisableError
from ..spec.model import MAX_ORDER, Band, Requirements, Response
from ..spec.model.response import SERIES
from .families import FAMILIES
from .mask import Fit, as_family, fit_mask, measure, possible_orders, states_frequency
from .prototype import fixed_order

_LEAST_WIDTH = 3.0  # upper passband edge over lower; in a narrower band each side droops into the other's edge
_RIPPLE_SHARES = (1.0, 0.75, 0.5)  # that each side may take. At a half they cannot add up to too much
_SIDES_KEPT = 256  # each is a member of many pairs

Side = tuple[str, int]  # a family and an order


def can_be_split(response: Response, mask: Requirements) -> bool:
    """Whether it is a wide band-pass whose order and edges are left to the mask."""
    if response.band != "bandpass" or not response.is_family or fixed_order(response) or states_frequency(response):
        return False
    start, stop = _passband(mask)
    return stop >= _LEAST_WIDTH * start


def split_fits(response: Response, mask: Requirements, families: Iterable[str], orders_a_side: int = 2) -> list[Fit]:
    """Lists that meet the mask, by rising order: for each family, the lowest few orders that do for either side."""
    if not can_be_split(response, mask):
        return []
    pairs = dict.fromkeys(
        pair
        for family in families
        for pair in product(*(_sides(response, mask, band, family, orders_a_side) for band in ("highpass", "lowpass")))
    )
    fits = []
    for highpass, lowpass in pairs:
        if highpass[1] + lowpass[1] <= MAX_ORDER:
            with suppress(UnrealisableError):
                fits.append(fit_sides(response, mask, highpass, lowpass))
    return sorted((fit for fit in fits if fit.shortfall <= 0), key=lambda fit: fit.response.order or 0)


def fit_sides(response: Response, mask: Requirements, highpass: Side, lowpass: Side) -> Fit:
    """The two in series against the whole mask, or their best try."""
    tries = []
    for share in _RIPPLE_SHARES:
        members = (
            _fit_side(response, mask, "highpass", highpass, share).response,
            _fit_side(response, mask, "lowpass", lowpass, share).response,
        )
        order = highpass[1] + lowpass[1]
        whole = Response("bandpass", SERIES, order, gain=response.gain, gain_at=response.gain_at, series=members)
        tries.append(measure(whole, mask))
        if tries[-1].shortfall <= 0:
            break
    return min(tries, key=lambda fit: fit.shortfall)


def _passband(mask: Requirements) -> tuple[float, float]:
    return min(band.span[0] for band in mask.passband), max(band.span[1] for band in mask.passband)


def _sides(response: Response, mask: Requirements, band: str, family: str, count: int) -> list[Side]:
    if not _side_mask(mask, band, 1.0).stopband:  # nothing to stop, so one pole makes the edge
        return [("butterworth", 1)]
    found: list[Side] = []
    last_shortfall = math.inf
    for order in possible_orders(Response(band, family)):
        side = (family if order > 1 else "butterworth", order)  # one pole is the same in every family
        with suppress(UnrealisableError):
            shortfall = _fit_side(response, mask, band, side, 1.0).shortfall
            found += [side] if shortfall <= 0 else []
            out_of_reach = shortfall > max((last_shortfall - shortfall) * (MAX_ORDER - order), 0)
            if len(found) == count or (out_of_reach and not FAMILIES[family].has_zeros):
                break
            last_shortfall = shortfall
    return found


@lru_cache(maxsize=_SIDES_KEPT)
def _fit_side(response: Response, mask: Requirements, band: str, side: Side, share: float) -> Fit:
    family, order = side
    own = replace(as_family(response, family), band=band, gain=None, gain_at=None)
    return fit_mask(own, _side_mask(mask, band, share), order)


def _side_mask(mask: Requirements, band: str, share: float) -> Requirements:
    start, _ = _passband(mask)
    passband = tuple(Band(share * one.limit, one.start, one.stop) for one in mask.passband)
    stopband = tuple(one for one in mask.stopband if (one.span[1] < start) == (band == "highpass"))
    return Requirements(passband, stopband)
