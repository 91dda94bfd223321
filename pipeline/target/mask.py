"""A family of a given order, fitted to the passband and stopband requirements."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ..errors import UnrealisableError, refusal
from ..spec.model import MAX_ORDER, TWO_EDGED, Band, CircuitSettings, Requirements, Response
from .families import FAMILIES, epsilon
from .modified import needs_modifying
from .outline import Outline
from .prototype import compute_prototype, fixed_order, poles_per_prototype_pole, to_prototype, transformed
from .roots import product
from .spans import Span, middle

# Spare margin t divides ε by e^t, adds 4.3·t dB of attenuation, and moves each edge this share of t across the gap.
_EDGE_SHARE = 0.12
_MOST_SPARE = 3.0
_HALVINGS = 8
# A mask with one side does not bound the margin, so it is what ordinary parts need: the edge moves by their tolerance.
_ONE_SIDED_SPARE, _ONE_SIDED_EDGE = 0.2, 1.05
_LEAST_FLOOR_DB = 6.0  # and twice the ripple; the floor must lie well below the cutoff
_ROUNDING_DB = 1e-4
_EQUAL_RIPPLE = ("chebyshev", "elliptic")


def left_to_mask(response: Response) -> bool:
    if not response.is_family:
        return False
    return response.family == "auto" or fixed_order(response) is None or not states_frequency(response)


def states_frequency(response: Response) -> bool:
    return bool(response.cutoff or response.center or response.delay)


def possible_orders(response: Response) -> range:
    order = fixed_order(response)
    step = poles_per_prototype_pole(response) * (2 if response.family == "linkwitz-riley" else 1)
    return range(order, order + 1) if order else range(step, MAX_ORDER + 1, step)


def as_family(response: Response, family: str) -> Response:
    """`family: auto` as one family, with only the figures that mean something to it."""
    traits = FAMILIES[family]
    ripple = response.ripple if traits.has_ripple else None
    attenuation = response.attenuation if traits.has_zeros else None
    return replace(response, family=family, ripple=ripple, attenuation=attenuation)


@dataclass(frozen=True)
class Fit:
    response: Response
    shortfall: float  # dB by which the exact response misses the mask; 0 or less if it meets it
    ripples: tuple[float, ...]  # what it reaches in each passband
    attenuations: tuple[float, ...]  # and in each stopband


def fit_mask(response: Response, mask: Requirements, order: int, circuit: CircuitSettings | None = None) -> Fit:
    """The response of this order with its spare margin spread over ripple, edges and attenuation, or its best try.

    With `circuit`, an even order is modified where a ladder's terminations need that.
    """
    order_is_stated = fixed_order(response) is not None
    response = replace(response, order=order)
    if circuit and response.modified is None:
        ripple = response.ripple or min((band.limit for band in mask.passband), default=None)
        response = replace(response, modified=needs_modifying(response, ripple, circuit) or None)
    needed = sorted({band.limit for band in mask.stopband}, reverse=True) or [0.0]
    floor_is_free = FAMILIES[response.family].has_zeros and not response.attenuation
    if not states_frequency(response) and not (mask.passband and mask.stopband):
        return measure(_Fitter(response, mask, needed[0]).placed(_ONE_SIDED_SPARE), mask)
    # Far from the edge an odd order falls below its floor, so a floor under the deepest stopband can be enough.
    fitters = [_Fitter(response, mask, floor) for floor in (needed if floor_is_free else needed[:1])]
    fit, fitter = min(((one.attempt(0.0), one) for one in fitters), key=lambda tried: max(tried[0].shortfall, 0))
    if fit.shortfall <= 0:
        spare = _MOST_SPARE if fitter.holds(_MOST_SPARE) else _most(fitter.holds, 0.0, _MOST_SPARE)
        return measure(fitter.placed(spare), mask)
    if floor_is_free and (deeper := _with_deeper_floor(fitters[0], fit)):
        return deeper
    return _with_best_floor(fitters[0], fit) if floor_is_free and order_is_stated else fit


def _most(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The largest value that holds, given that `low` does and `high` does not."""
    for _ in range(_HALVINGS):
        half = (low + high) / 2
        low, high = (half, high) if holds(half) else (low, half)
    return low


def _with_deeper_floor(fitter: "_Fitter", miss: Fit) -> Fit | None:
    """Attenuation counts from the passband, which lies below the peak if it is only the top of the band."""
    droop = max((band.limit for band in fitter.mask.passband), default=0.0)
    if miss.shortfall > droop or not miss.response.attenuation:
        return None
    with suppress(UnrealisableError):
        deeper = replace(fitter.response, attenuation=miss.response.attenuation + 2 * droop)
        fit = fit_mask(deeper, fitter.mask, deeper.order or 0)
        return fit if fit.shortfall <= 0 else None
    return None


def _with_best_floor(deepest: "_Fitter", fit: Fit) -> Fit:
    """An order too low for its floor reaches it too late. A shallower floor brings the nulls into the stopband."""

    def attempt(floor: float) -> Fit:
        return replace(deepest, floor=floor).attempt(0.0)

    def reaches(floor: float) -> bool:
        try:
            return attempt(floor).shortfall <= deepest.floor - floor
        except UnrealisableError:
            return True

    try:
        return min(fit, attempt(_most(reaches, 0.0, deepest.floor)), key=lambda one: one.shortfall)
    except UnrealisableError:
        return fit


def measure(response: Response, mask: Requirements, squeeze: float = 1.0) -> Fit:
    """The exact response against the mask, with the stopband edges moved inwards by the factor `squeeze`."""
    if response.series:
        outline = Outline.of(product([transformed(compute_prototype(one), one) for one in response.series]))
        passes, stops = (
            [(math.tau * band.span[0], math.tau * band.span[1]) for band in bands]
            for bands in (mask.passband, mask.stopband)
        )
    else:
        outline = compute_prototype(response).outline
        passes = [_prototype_span(response, band) for band in mask.passband]
        stops = [(low / squeeze, high) for low, high in (_prototype_span(response, band) for band in mask.stopband)]
    extremes = [outline.extremes(*span) for span in passes]
    ripples = tuple(highest - lowest for lowest, highest in extremes)
    peak = max((highest for _, highest in extremes), default=0.0)
    losses = tuple(peak - outline.extremes(*span)[1] for span in stops)
    misses = [ripple - band.limit for ripple, band in zip(ripples, mask.passband)]
    misses += [band.limit - loss for loss, band in zip(losses, mask.stopband)]
    return Fit(response, max(misses) - _ROUNDING_DB, ripples, losses)


def _prototype_span(response: Response, band: Band) -> Span:
    start, stop = band.span
    inside = [response.center] if response.center and start < response.center < stop else []
    omegas = [float(to_prototype(response, frequency)) for frequency in (start, stop, *inside)]
    return min(omegas), max(omegas)


@dataclass(frozen=True)
class _Fitter:
    response: Response
    mask: Requirements
    floor: float

    def attempt(self, spare: float) -> Fit:
        return measure(self.placed(spare), self._tightened(spare), self._edge_factor(spare))

    def holds(self, spare: float) -> bool:
        try:
            return self.attempt(spare).shortfall <= 0
        except UnrealisableError:
            return False

    def placed(self, spare: float) -> Response:
        """The response that just meets the mask once `spare` is taken off its ripple and added to its edge."""
        allowed = [_loss(epsilon(band.limit) / math.exp(spare)) for band in self.mask.passband]
        response = self._shaped(spare, allowed)
        if states_frequency(response):
            return response
        outline, exact = compute_prototype(response).outline, self._on_edge
        if self.mask.passband:
            ends = (_prototype_span(exact, band)[1] for band in self.mask.passband)
            stretch = self._edge_factor(spare) * max(end / outline.reach(loss) for end, loss in zip(ends, allowed))
        else:
            starts = (_prototype_span(exact, band)[0] / _stop_edge(outline, band) for band in self.mask.stopband)
            stretch = min(starts) / self._edge_factor(spare)
        if response.band in ("highpass", "bandstop"):
            stretch = 1 / stretch
        if exact.q and response.band in TWO_EDGED:
            return replace(response, center=exact.center, q=exact.q / stretch)
        return replace(response, cutoff=(exact.cutoff or 0) * stretch)

    def _shaped(self, spare: float, allowed: list[float]) -> Response:
        """With its ripple and its floor."""
        response, family = self.response, FAMILIES[self.response.family]
        if family.has_ripple and not response.ripple and allowed:
            response = replace(response, ripple=min(allowed))
        if family.has_zeros and not response.attenuation:
            least = max(2 * (response.ripple or 0), _LEAST_FLOOR_DB)
            response = replace(response, attenuation=max(self.floor + _extra_loss(spare), least))
        if response.family not in _EQUAL_RIPPLE:
            return response
        if not response.ripple:
            remedy = "State `ripple`, or add a passband requirement."
            raise refusal("response.ripple", "Nothing sets the ripple.", remedy)
        tightest = min((band.limit for band in self.mask.passband), default=math.inf)
        if not states_frequency(response) and response.ripple > tightest * (1 + 1e-9):
            message = f"The response ripples by {response.ripple:g} dB, and a passband allows only {tightest:g} dB."
            raise refusal("response.ripple", message, "Lower it, or leave it to the mask.")
        return response

    @cached_property
    def _on_edge(self) -> Response:
        """The band transform that puts the prototype's 1 rad/s on the passband's edge, or else on the stopband's."""
        response = self.response
        passes, stops = (_hull(bands) for bands in (self.mask.passband, self.mask.stopband))
        if response.band not in TWO_EDGED:
            edge = (passes[-1:] or stops[:1]) if response.band == "lowpass" else (passes[:1] or stops[-1:])
            return replace(response, cutoff=edge[0])
        # A band-stop is most selective when centred on its stopband; the nearer passband edge then sets its width.
        inner = passes if response.band == "bandpass" else stops
        center = middle((inner[0], inner[1]))
        edges = [edge for band in self.mask.passband for edge in band.span] if response.band == "bandstop" else []
        width = min(abs(edge / center - center / edge) for edge in edges or inner)
        return replace(response, center=center, q=1 / width)

    def _edge_factor(self, spare: float) -> float:
        if states_frequency(self.response):
            return 1.0
        if not (self.mask.passband and self.mask.stopband):
            return _ONE_SIDED_EDGE
        return self._transition ** (_EDGE_SHARE * spare)

    @cached_property
    def _transition(self) -> float:
        """The nearest stopband edge over the passband's, in the prototype."""
        return max(min(_prototype_span(self._on_edge, band)[0] for band in self.mask.stopband), 1)

    def _tightened(self, spare: float) -> Requirements:
        stopband = tuple(Band(band.limit + _extra_loss(spare), band.start, band.stop) for band in self.mask.stopband)
        return Requirements(self.mask.passband, stopband)


def _hull(bands: tuple[Band, ...]) -> tuple[float, ...]:
    """The lowest and the highest frequency that they cover; empty if there are none."""
    ends = [end for band in bands for end in band.span]
    return (min(ends), max(ends)) if ends else ()


def _stop_edge(outline: Outline, band: Band) -> float:
    """From where the prototype stays as far down as `band` asks. Its floor may lie just on the limit."""
    edge = outline.last_fall(_ROUNDING_DB / 2 - band.limit)
    if edge is None or outline.levels[-1] > _ROUNDING_DB - band.limit:
        message = f"The response never stays {band.limit:g} dB down, so the stopband cannot set its cutoff."
        raise refusal("requirements.stopband", message, "Raise the response's `attenuation`, or state its cutoff.")
    return edge


def _loss(ripple_factor: float) -> float:
    return 10 * math.log1p(ripple_factor**2) / math.log(10)


def _extra_loss(spare: float) -> float:
    return 10 * spare / math.log(10)
