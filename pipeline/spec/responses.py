"""`response` as it is written: one response, or a list of them in series."""

from .curve import read_curve
from .family import read_family
from .model import MAX_ORDER, UNSTATED, Response
from .model.response import SERIES, band_in_series
from .reading import Reading
from .schema import Section


def read_responses(value: Section | list[Section | None] | None, requirements: Section, reading: Reading) -> Response:
    """If there are problems, it is only fit for further checks."""
    if not isinstance(value, list):
        return _read_one(value, requirements, reading)
    members = []
    for index, keys in enumerate(value):
        with reading.nested(f"response[{index}]", "response") as inner:
            # The mask is that of the whole, so it cannot settle one response of several.
            members.append(_read_one(keys, requirements if len(value) == 1 else None, inner))
    if len(members) == 1:
        return members[0]
    order = sum(member.order or 0 for member in members)
    if order > MAX_ORDER:
        message = f"The orders add up to {order}, above the limit of {MAX_ORDER}."
        reading.problems.add("response", message, "Lower them, or design the chain as two filters.")
    band = band_in_series(tuple(members)) if all(member.band for member in members) else ""
    return Response(band, SERIES, series=tuple(members))


def _read_one(keys: Section | None, requirements: Section | None, reading: Reading) -> Response:
    if not keys:
        return UNSTATED
    return read_curve(keys, reading) if "curve" in keys else read_family(keys, requirements, reading.problems)
