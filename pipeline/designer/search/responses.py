"""The responses that a mask leaves open: each family at the orders that meet it on paper."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ...errors import UnrealisableError, refusal
from ...spec.model import MAX_ORDER, PASSIVE_LC, Response, Spec
from ...target.families import FAMILIES
from ...target.mask import Fit, as_family, fit_mask, possible_orders
from ...target.prototype import fixed_order
from .relaxation import what_to_relax

FAMILIAR = ("butterworth", "bessel", "chebyshev", "inverse-chebyshev", "elliptic")
_MOST_RC_SECTIONS = 3


def open_families(spec: Spec) -> list[str]:
    if spec.response.family != "auto":
        return [spec.response.family]
    topology = spec.circuit.topology
    if topology == "rc":
        return ["rc"]
    if topology in PASSIVE_LC and spec.circuit.prefer != "order":  # their part search finds the shapes in between
        return [name for name in FAMILIAR if topology == "ladder" or not FAMILIES[name].has_zeros]
    return [name for name, one in FAMILIES.items() if one.in_auto]


class FamilyFits:
    """One family against the mask. Each order is fitted once, when it is first asked for."""

    def __init__(self, spec: Spec, family: str) -> None:
        self.spec, self.family = spec, family
        self._response = as_family(spec.response, family) if spec.response.family == "auto" else spec.response
        self.orders = possible_orders(self._response)
        if family == "rc" and not fixed_order(self._response):
            self.orders = self.orders[:_MOST_RC_SECTIONS]
        self.refusal: UnrealisableError | None = None  # the first reason why it could not be fitted or built
        self.misses: list[Fit] = []
        self._fitted: dict[int, Response | None] = {}

    def at(self, order: int) -> Response | None:
        """With its spare margin spread evenly. None if it misses the mask, unless the spec states this order."""
        if order not in self._fitted:
            self._fitted[order] = self._fit(order)
        return self._fitted[order]

    def _fit(self, order: int) -> Response | None:
        try:
            fit = fit_mask(self._response, self.spec.requirements, order, self.spec.circuit)
        except UnrealisableError as error:
            self.refusal = self.refusal or (None if self.misses else error)
            return None
        if fit.shortfall <= 0 or fixed_order(self._response):
            return fit.response
        self.misses.append(fit)
        return None

    def lowest(self, count: int) -> Iterator[Response]:
        return islice(filter(None, map(self.at, self.orders)), count)

    @property
    def lowest_order(self) -> int | None:
        return next((response.order for response in self.lowest(1)), None)

    @property
    def why_none(self) -> str:
        """Why it has no circuit, as a sentence."""
        if self.refusal:
            return f"Cannot be built. {self.refusal.problems[0].message}"
        return f"No order up to {self.orders[-1]} meets the mask."


def no_design(spec: Spec, families: list[FamilyFits]) -> UnrealisableError:
    """The refusal when no family gave a circuit."""
    if refused := next((one.refusal for one in families if one.refusal), None):
        return refused
    nearest = min((fit for one in families for fit in one.misses), key=lambda fit: fit.shortfall)
    message, ways = what_to_relax(nearest, spec.requirements)
    named = families[0] if len(families) == 1 else None
    if named and spec.circuit.topology == "rc":
        ways.append("use an active topology")
    elif named:
        any_family = replace(spec, response=replace(spec.response, family="auto"))
        others = (FamilyFits(any_family, name) for name in ("chebyshev", "elliptic"))
        if other := next((one for one in others if one.lowest_order), None):
            ways.append(f"use `family: {other.family}`, which needs order {other.lowest_order}")
    what = f"No {FAMILIES[named.family].title} filter" if named else "No family"
    remedy = "; or ".join(ways)
    return refusal(
        "requirements.stopband",
        f"{what} up to order {named.orders[-1] if named else MAX_ORDER} meets this mask. {message}",
        f"{remedy[0].upper()}{remedy[1:]}.",
    )
