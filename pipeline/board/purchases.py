"""What to buy for each resistor, capacitor and coil: an item of the stock list, a listed part, or a specification."""

import math
from dataclasses import dataclass, replace

from ..parts.availability import DEFAULT_SIZE, FILMS, STABLE_DIELECTRICS, suitable
from ..parts.listings import Listing
from ..parts.part import Part
from ..parts.strays import turns_of
from ..spec.model import PartRules, StockItem
from ..units import engineering
from .footprints import part_footprint, stand_in_footprint

C0G = "C0G/NP0"
_LARGEST_C0G, _LARGEST_FILM = 1e-7, 1e-5  # that are worth looking for, where none is listed
_SMALL_CHIP_WATTS, _SMALL_CHIP_FARADS, _SMALL_CHIP_VOLTS = 0.1, 1e-8, 50  # what is listed in the default size
_ELECTROLYTIC_TOLERANCE = 0.2
_NOTABLE_CAPACITOR_AMPS = 0.1  # listings give no current rating, so from here the engineer must check it
_USUAL_VOLTS = (16, 25, 50, 100, 200, 250, 500, 630, 1000, 2000, 3000)
_RESONANCE_MARGIN = 8  # a coil that resonates this far above the filter's frequency is within 2% of its value there
_LEAST_Q = 10  # of a coil that is worth naming, where the spec states none
_SMALL_COIL_AMPS = 0.01  # listings give no current rating, so a chip coil is named only for small signals


@dataclass(frozen=True)
class Demand:
    """The least ratings that a part must have, margin included, of which each kind has one. Zero is not known."""

    volts: float = 0.0
    watts: float = 0.0
    amps: float = 0.0  # rms
    unknown_power: bool = False  # it will carry some, and the spec does not say how much


@dataclass(frozen=True)
class Purchase:
    package: str
    footprint: str
    description: str = ""  # a capacitor's dielectric; a coil's Q or turns
    rating: str = ""  # the part's own, or else the least that it needs
    part_number: str = ""
    maker: str = ""
    lcsc: str = ""
    price: float | None = None  # each
    stand_in: bool = False  # the package is not known, and the footprint only holds its place
    film: bool = False  # because no C0G is listed
    q: float = 0.0  # of a listed coil, estimated at the filter's frequency


def purchase(part: Part, rules: PartRules, demand: Demand, frequency: float, kept: str = "") -> Purchase:
    """`frequency` is the filter's own. `kept` is a part number that is preferred for as long as it will do."""
    if part.stock:
        found = _from_stock(part, part.stock, rules, demand, frequency)
    elif listed := _candidates(part, rules, demand, frequency):
        found = _from_listing(part, next((one for one in listed if one.number == kept), listed[0]), frequency)
    else:
        found = _specified(part, rules, demand, frequency)
    if part.kind == "C" and demand.amps > _NOTABLE_CAPACITOR_AMPS:
        return replace(found, rating=f"{found.rating}, must carry {_rounded_up(demand.amps, 'A')} rms")
    return found


def _rounded_up(least: float, unit: str) -> str:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(least)) - 1)
    return engineering(math.ceil(round(least / step, 6)) * step, unit)


def suggested_dielectric(farads: float) -> str:
    """Class 2 ceramics change with voltage and temperature by far more than any tolerance here."""
    if round(farads, 12) <= _LARGEST_C0G:
        return C0G
    return "film (PP or PPS)" if round(farads, 12) <= _LARGEST_FILM else "film bank or bipolar electrolytic"


def _candidates(part: Part, rules: PartRules, demand: Demand, frequency: float) -> list[Listing]:
    """The listed parts that will do, the best first."""
    if rules.al or demand.unknown_power:
        return []
    found = suitable(part.kind, part.value, part.tolerance, rules.package)
    if part.kind == "R":
        return [one for one in found if one.watts >= demand.watts]
    if part.kind == "C":
        dielectrics = ("X7R", *STABLE_DIELECTRICS) if part.support else STABLE_DIELECTRICS
        rated = [one for one in found if one.volts >= demand.volts and one.dielectric in dielectrics]
        return sorted(rated, key=lambda one: dielectrics.index(one.dielectric))
    if demand.amps > _SMALL_COIL_AMPS:
        return []
    good = [one for one in found if _q_at(one, rules.q_at or frequency) >= (rules.q or _LEAST_Q)]
    fit = [one for one in good if one.self_resonance >= _least_resonance(rules, frequency)]
    return fit if rules.package else sorted(fit, key=lambda one: -_q_at(one, frequency))


def _q_at(coil: Listing, frequency: float) -> float:
    """Below the frequency of its test, a coil's Q falls about as the root of the frequency, by the skin effect."""
    return coil.q * min(math.sqrt(frequency / coil.q_at), 1)


def _least_resonance(rules: PartRules, frequency: float) -> float:
    return rules.self_resonance or _RESONANCE_MARGIN * frequency


def _from_listing(part: Part, listing: Listing, frequency: float) -> Purchase:
    description = C0G if listing.dielectric == "C0G" else listing.dielectric
    if part.kind == "L":
        description = f"Q {listing.q:g} at {engineering(listing.q_at, 'Hz')}"
    ratings = {
        "R": engineering(listing.watts, "W"),
        "C": f"{listing.volts:g} V",
        "L": f"SRF {engineering(listing.self_resonance, 'Hz')}",
    }
    return Purchase(
        listing.package,
        part_footprint(part.kind, listing.package),
        description,
        ratings[part.kind],
        listing.number,
        listing.maker,
        listing.lcsc,
        film=listing.dielectric in FILMS,
        q=_q_at(listing, frequency) if listing.q else 0.0,
    )


def _from_stock(part: Part, item: StockItem, rules: PartRules, demand: Demand, frequency: float) -> Purchase:
    package = item.package or rules.package
    description = item.dielectric or _wanted(part, rules)
    footprint = part_footprint(part.kind, package)
    return Purchase(
        package,
        footprint or stand_in_footprint(part.kind, _needs_leads(part, description)),
        f"Q {item.q:g}" if part.kind == "L" and item.q else description,
        f"{item.voltage:g} V" if item.voltage else _least_rating(part, rules, demand, frequency),
        item.part_number,
        price=item.price,
        stand_in=not footprint,
    )


def _specified(part: Part, rules: PartRules, demand: Demand, frequency: float) -> Purchase:
    """No part can be named, so this is what to look for, or to wind."""
    description = _wanted(part, rules)
    package = "" if rules.al else rules.package
    if not package and _fits_a_small_chip(part, demand):
        package = DEFAULT_SIZE
    footprint = part_footprint(part.kind, package)
    return Purchase(
        package,
        footprint or stand_in_footprint(part.kind, _needs_leads(part, description)),
        description,
        _least_rating(part, rules, demand, frequency),
        stand_in=not footprint,
    )


def _fits_a_small_chip(part: Part, demand: Demand) -> bool:
    if demand.unknown_power:
        return False
    if part.kind == "R":
        return demand.watts <= _SMALL_CHIP_WATTS
    return part.kind == "C" and part.value <= _SMALL_CHIP_FARADS and demand.volts <= _SMALL_CHIP_VOLTS


def _needs_leads(part: Part, description: str) -> bool:
    return part.kind == "L" or (part.kind == "R" and not part.stock) or "film" in description.lower()


def _wanted(part: Part, rules: PartRules) -> str:
    if part.kind == "C":
        if part.value > _LARGEST_C0G and part.tolerance >= _ELECTROLYTIC_TOLERANCE:
            return "film or electrolytic"
        return "X7R" if part.support else suggested_dielectric(part.value)
    turns = turns_of(part, rules)
    winding = f"{turns:g} turns, AL {engineering(rules.al, 'H')}" if turns and rules.al else ""
    return ", ".join(filter(None, (winding, f"Q ≥ {rules.q:g}" if rules.q else "")))


def _least_rating(part: Part, rules: PartRules, demand: Demand, frequency: float) -> str:
    if part.kind == "R":
        return f"≥ {_rounded_up(demand.watts, 'W')}" if demand.watts else ""
    if part.kind == "C":
        usual = next((volts for volts in _USUAL_VOLTS if volts >= demand.volts), math.ceil(demand.volts))
        return f"≥ {usual} V" if demand.volts else ""
    current = f", ≥ {_rounded_up(demand.amps, 'A')} rms" if demand.amps else ""
    return f"SRF ≥ {_rounded_up(_least_resonance(rules, frequency), 'Hz')}{current}"
