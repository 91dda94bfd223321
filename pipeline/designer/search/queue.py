"""Every design that a spec leaves open, from the cheapest up. Dearer ones are fitted only when reached."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count, product

from ...errors import UnrealisableError
from ...spec.model import MAX_ORDER, PASSIVE_LC, Response, Spec
from ...target.sides import Side, fit_sides, split_fits
from .candidates import Candidate, Lead, family_of, leads, least_cost, names_its_stages
from .responses import FAMILIAR, FamilyFits

_ORDERS, _ORDERS_FOR_A_YIELD = 5, 7  # of a family that meet the mask: beyond these, tighter parts are the answer
_FOR_EACH_SIDE = ("chebyshev", "elliptic", "butterworth", "bessel")
_ORDERS_A_SIDE = 3
_GOOD_ODDS = -4.5  # a reject in a hundred; with fewer, the plainer family is tried first
_UNFAMILIAR = 2.5  # a family that a reviewer will not know must have this much better log odds to go first


class Queue:
    """By cost, and at equal cost the most promising first. More may be added while it is read."""

    def __init__(self, spec: Spec, families: Sequence[FamilyFits], has_a_chance: Callable[[Lead], bool]) -> None:
        """`families` is empty for a response that is stated. A lead without a chance gets no circuits."""
        self._spec, self._families, self._has_a_chance = spec, families, has_a_chance
        self._waiting: list[tuple[float, float, int, int, Candidate | Lead]] = []
        self._serial = count()
        self.leads: list[Lead] = []  # all that have been reached, by rising order

    def add(self, candidates: Iterable[Candidate]) -> None:
        for one in candidates:
            self._push(one, one.cost, _rank(one.lead), one.lead)

    def __iter__(self) -> Iterator[Candidate]:
        for cost, responses in _batches(self._spec, self._families):
            yield from self._cheaper_than(cost)
            for lead in (one for family, response in responses for one in leads(self._spec, family, response)):
                self.leads.append(lead)
                self._push(lead, lead.least_cost, -math.inf, lead)
        yield from self._cheaper_than(math.inf)

    def _push(self, entry: Candidate | Lead, cost: float, rank: float, lead: Lead) -> None:
        heapq.heappush(self._waiting, (round(cost, 6), rank, self.leads.index(lead), next(self._serial), entry))

    def _cheaper_than(self, cost: float) -> Iterator[Candidate]:
        while self._waiting and self._waiting[0][0] < cost:
            entry = heapq.heappop(self._waiting)[-1]
            if isinstance(entry, Candidate):
                yield entry
            elif self._has_a_chance(entry):
                self.add(entry.outlined)


def _rank(lead: Lead) -> float:
    return max(lead.odds, _GOOD_ODDS) + _UNFAMILIAR * (lead.family not in FAMILIAR)


def _batches(spec: Spec, families: Sequence[FamilyFits]) -> Iterator[tuple[float, Iterator[tuple[str, Response]]]]:
    """The responses of each order, after the least that any circuit of that order can cost."""
    if not families:
        yield 0.0, iter([(family_of(spec.response), spec.response)])
        return
    most = _ORDERS if spec.requirements.min_yield is None else _ORDERS_FOR_A_YIELD
    found = dict.fromkeys(families, 0)
    pairs = _side_by_side(spec, families)

    def of_order(order: int) -> Iterator[tuple[str, Response]]:
        for fits in families:
            if order in fits.orders and found[fits] < most and (response := fits.at(order)):
                found[fits] += 1
                yield fits.family, response
        for high, low in (pair for pair in pairs if pair[0][1] + pair[1][1] == order):
            with suppress(UnrealisableError):
                if (fit := fit_sides(spec.response, spec.requirements, high, low)).shortfall <= 0:
                    yield family_of(fit.response), fit.response

    orders = {order for fits in families for order in fits.orders} | {high[1] + low[1] for high, low in pairs}
    for order in sorted(orders):
        yield least_cost(spec, order), of_order(order)


def _side_by_side(spec: Spec, families: Sequence[FamilyFits]) -> list[tuple[Side, Side]]:
    """For a wide band-pass, a high-pass and a low-pass of each family: the lowest orders that do, and the next few."""
    if spec.circuit.topology in (*PASSIVE_LC, "rc") or names_its_stages(spec):
        return []
    pairs = []
    for name in (one.family for one in families if len(families) == 1 or one.family in _FOR_EACH_SIDE):
        for orders_a_side in (1, 2):  # at the very lowest orders, the two sides' ripples may add up to too much
            if fits := split_fits(spec.response, spec.requirements, [name], orders_a_side):
                lowest = [one.order or 1 for one in fits[0].response.series]
                sides = [
                    [(name if n > 1 else "butterworth", n) for n in range(low, low + _ORDERS_A_SIDE)] for low in lowest
                ]
                pairs += [(high, low) for high, low in product(*sides) if high[1] + low[1] <= MAX_ORDER]
                break
    return list(dict.fromkeys(pairs))
