"""Faults of a circuit as a whole, each of which would leave its equations with no solution."""

import math
from dataclasses import replace

from ....errors import SpecError
from ...model.netlist import (
    NetlistControlledSource,
    NetlistCoupling,
    NetlistDcSource,
    NetlistElement,
    NetlistOpAmp,
    NetlistPart,
)
from ...problems import MAX_PROBLEMS, quoted
from .connections import Groups
from .draft import Draft, some
from .drive import Drive
from .elements import GROUND, Unreadable, VoltageSource
from .limits import MAX_REVIEWED_ELEMENTS, past_limit
from .lines import fault

_ROUNDING = 1e-9
_MOST_COUPLED = 100  # windings that are coupled to one another; checking them takes the cube of this


def resolve_references(draft: Draft) -> None:
    """Spells each coil and sensed source as its own line does."""
    coils = {part.ref.lower(): part.ref for part in draft.of(NetlistPart) if part.kind == "L"}
    sources = {source.ref.lower(): source.ref for source in draft.of(VoltageSource)}

    def known(name: str, among: dict[str, str], what: str, user: NetlistElement) -> str:
        if name.lower() not in among:
            remedy = f"Name one of {some(list(among.values()))}." if among else f"Add {what}."
            raise fault(user.place, f"{user.ref} names {quoted(name)}, which is not {what} here.", remedy)
        return among[name.lower()]

    def resolved(element: NetlistElement) -> list[NetlistElement]:
        if isinstance(element, NetlistCoupling):
            first, second = (known(name, coils, "a coil", element) for name in element.coils)
            return [replace(element, coils=(first, second))]
        if isinstance(element, NetlistControlledSource) and element.sensed_source:
            return [replace(element, sensed_source=known(element.sensed_source, sources, "a voltage source", element))]
        return [element]

    draft.rewrite(resolved)


def check_readable(draft: Draft) -> None:
    problems = dict.fromkeys(problem for each in draft.of(Unreadable) for problem in each.error.problems)
    if problems:
        raise SpecError(list(problems)[:MAX_PROBLEMS])
    if len(draft.elements) > MAX_REVIEWED_ELEMENTS:
        message = f"The circuit has {len(draft.elements):,} elements, past the limit of {MAX_REVIEWED_ELEMENTS:,}."
        raise past_limit(message, "Review it in sections.", draft.elements[MAX_REVIEWED_ELEMENTS].place)
    seen: dict[str, NetlistElement] = {}
    for element in draft.elements:
        if (first := seen.setdefault(element.ref.upper(), element)) is not element:
            message = f"{element.ref} is also the designator of the element on line {first.place.line}."
            raise fault(element.place, message, "Give each its own.")


def check_sources(draft: Draft, drive: Drive) -> None:
    """No voltage may be set twice. Links in parallel are harmless, and the spare ones are dropped."""
    groups, spare = Groups(), []
    for link in (source for source in draft.of(VoltageSource) if source.link):
        if groups.together(*link.nodes):
            spare.append(link)
        groups.join(link.nodes)
    draft.leave_out(spare, "Left out: other links already join its ends.")
    supplies = [each for each in draft.of(NetlistDcSource) if not (isinstance(each, VoltageSource) and each.link)]
    setters: list[tuple[NetlistElement, tuple[str, ...]]] = [
        *((each, each.nodes) for each in supplies),
        *((each, each.nodes) for each in draft.of(NetlistControlledSource) if each.gives == "voltage"),
        *((each, (node, GROUND)) for each in draft.of(NetlistOpAmp) for node in each.outputs),
    ]
    for element, nodes in setters:
        if groups.together(*nodes):
            message = f"{element.ref} drives {quoted(nodes[0])}, which ground or another source already holds."
            raise fault(element.place, message, "Check its nodes and their order, or put a resistor between them.")
        groups.join(nodes)
    for node in drive.port[:1] if drive.floating else drive.port:
        if groups.together(node, drive.port[1] if drive.floating else GROUND):
            holder = next((each for each, nodes in setters if node in nodes), None)
            message = f"The input {quoted(node)} is already held by {holder.ref if holder else 'a link'}."
            remedy = "Name a node before it as the input, or remove what holds it."
            raise fault(holder.place if holder else draft.start, message, remedy)


def check_couplings(draft: Draft) -> None:
    couplings, coefficients = draft.of(NetlistCoupling), {}
    for coupling in couplings:
        first, second = coupling.coils
        if first == second or (first, second) in coefficients:
            raise fault(coupling.place, f"{coupling.ref} couples {first} to {second} again.", "Couple each pair once.")
        coefficients[first, second] = coefficients[second, first] = coupling.coefficient
    cores = Groups(coupling.coils for coupling in couplings)
    for leader, last in {cores.leader(coupling.coils[0]): coupling for coupling in couplings}.items():
        coils = list(dict.fromkeys(coil for coil, _ in coefficients if cores.leader(coil) == leader))
        if len(coils) > _MOST_COUPLED:
            message = f"{len(coils)} coils are coupled together, past the limit of {_MOST_COUPLED}."
            raise past_limit(message, "Review it in sections.", last.place)
        if not _stores_energy([[coefficients.get((a, b), float(a == b)) for b in coils] for a in coils]):
            message = f"No windings can be coupled as {some(coils)} are: they would give out energy."
            raise fault(last.place, message, "Couple every pair of them, as one `K` line with all the coils does.")


def _stores_energy(matrix: list[list[float]]) -> bool:
    """Whether a matrix is positive semidefinite, by Cholesky's method."""
    factor: list[list[float]] = []
    for index, row in enumerate(matrix):
        new: list[float] = []
        for column, earlier in enumerate(factor):
            new.append((row[column] - sum(a * b for a, b in zip(new, earlier))) / earlier[column])
        remainder = row[index] + _ROUNDING - sum(value * value for value in new)
        if remainder <= 0:
            return False
        factor.append([*new, math.sqrt(remainder)])
    return True
