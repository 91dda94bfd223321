"""A `response` of one family: which keys go together, and their normal form."""

import math

from ..units import HALF_POWER_DB, listed
from .custom import PROTOTYPE_KEYS, custom_prototype
from .model import MAX_ORDER, TWO_EDGED, Response
from .model.response import MODIFIABLE
from .problems import Problems
from .reading import sound
from .schema import Section

_RIPPLING = ("chebyshev", "elliptic", "legendre", "least-squares", "chebyshev-u", "legendre-p", "uv")
_WITH_FLOOR = ("inverse-chebyshev", "elliptic")
_FAMILIES_OF_KEY = {
    "ripple": _RIPPLING,
    "epsilon": _RIPPLING,
    "attenuation": _WITH_FLOOR,
    "delay": ("bessel",),
    "modified": (*MODIFIABLE, "auto"),
    "u": ("uv",),
    "v": ("uv",),
} | dict.fromkeys((*PROTOTYPE_KEYS, "zeros"), ("custom",))
_BANDS_OF_KEY = {
    "cutoff": ("lowpass", "highpass", "allpass"),
    "cutoff_at": ("lowpass", "highpass", *TWO_EDGED),
    "delay": ("lowpass", "allpass"),
    "center": (*TWO_EDGED, "allpass"),
    "bandwidth": TWO_EDGED,
    "edges": TWO_EDGED,
}
FAMILIES_OF_OWN_ORDER = ("second-order", "uv", "custom")
FREQUENCY_KEYS = ("cutoff", "delay", "center", "edges")
_RIVALS = (
    ("cutoff", "delay"),
    ("cutoff", "center"),
    ("center", "delay"),
    ("delay", "cutoff_at"),
    ("ripple", "epsilon"),
    ("bandwidth", "q"),
    ("edges", "center"),
    ("edges", "bandwidth"),
    ("edges", "q"),
)
_Q_RANGE = (1e-3, 1e3)
_HALF_POWER_AS_TYPED = (3, 3.01, 3.0103)


def read_family(keys: Section, requirements: Section | None, problems: Problems) -> Response:
    """One family. `requirements` is None if no mask can settle it. With problems, it is only fit for further checks."""
    mask = {name for name in ("passband", "stopband") if (requirements or {}).get(name, []) != []}
    band, family = keys.get("band"), keys.get("family", "auto")
    if not band or not family:
        return Response(band or "", family or "")
    keys = _applicable(keys, band, family, problems)
    poles, zeros, coefficients = custom_prototype(keys, problems) if family == "custom" else ((), (), ())
    order = _order(keys, band, family, len(poles or coefficients), problems)
    _check_complete(keys, band, family, mask, requirements is not None and band != "allpass", problems)
    center, q = _center_and_q(keys, problems) if band in TWO_EDGED else (None, keys.get("q"))
    return Response(
        band,
        family,
        order,
        cutoff=None if band in TWO_EDGED else keys.get("cutoff") or keys.get("center"),
        cutoff_at=_cutoff_at(keys, problems),
        center=center,
        q=q,
        ripple=_ripple(keys, problems),
        poles=poles,
        zeros=zeros,
        denominator=coefficients if "denominator" in keys else (),
        magnitude=coefficients if "magnitude" in keys else (),
        **sound(keys, "delay", "attenuation", "gain", "gain_at", "u", "v", "modified"),
    )


def _applicable(keys: Section, band: str, family: str, problems: Problems) -> Section:
    """`keys`, with those that don't apply reported and blanked."""
    kept = dict(keys)
    for name in (name for name in keys if keys[name] is not None):
        if band not in _BANDS_OF_KEY.get(name, (band,)):
            instead = "`center` with `bandwidth` or `q`, or `edges`" if band in TWO_EDGED else "`cutoff`"
            case, remedy = f"band {band}", "Remove it." if name == "cutoff_at" else f"Use {instead}."
        elif family not in _FAMILIES_OF_KEY.get(name, (family,)):
            case, remedy = f"family {family}", f"Remove it, or use family {listed(_FAMILIES_OF_KEY[name], 'or')}."
        elif name == "q" and band not in TWO_EDGED and family != "second-order":
            case, remedy = f"a {family} {band}", "Remove it, or use family second-order."
        else:
            continue
        problems.add(f"response.{name}", f"`{name}` does not apply to {case}.", remedy)
        kept[name] = None
    for first, second in _RIVALS:
        if kept.get(first) is not None and kept.get(second) is not None:
            problems.add(f"response.{second}", f"`{first}` and `{second}` cannot both be given.", "Keep one of them.")
    return kept


def _order(keys: Section, band: str, family: str, custom_order: int, problems: Problems) -> int | None:
    stated = keys.get("order")
    doubling = 2 if band in TWO_EDGED else 1
    implied = {"second-order": 2, "uv": 3 * doubling, "custom": custom_order * doubling}.get(family)
    key = "response.order"
    if stated and stated % doubling:
        message = f"The order of a {band} must be even: it counts the poles of the whole filter."
        problems.add(key, message, f"Use {stated + 1}, or {2 * stated} if {stated} is the prototype's order.")
    elif stated and implied and stated != implied:
        problems.add(key, f"This {family} response has order {implied}, not {stated}.", "Correct it or leave it out.")
    elif stated and family == "linkwitz-riley" and stated % (2 * doubling):
        message = "A Linkwitz-Riley prototype must be of even order."
        problems.add(key, message, f"Use a multiple of {2 * doubling}.")
    elif implied and implied > MAX_ORDER:
        problems.add(key, f"The order, {implied}, is above the limit of {MAX_ORDER}.", "Use a smaller prototype.")
    return stated or implied


def _check_complete(keys: Section, band: str, family: str, mask: set[str], maskable: bool, problems: Problems) -> None:
    """Whatever is left out must follow from the mask."""

    def need(name: str, reason: str, remedy: str) -> None:
        problems.add(f"response.{name}", f"`{name}` is missing{reason}.", remedy)

    has_order = "order" in keys or family in FAMILIES_OF_OWN_ORDER
    has_frequency = any(name in keys for name in FREQUENCY_KEYS)
    if family == "auto" and not (mask and maskable):
        otherwise = ", or give a passband and a stopband under `requirements`" if maskable else ""
        problems.add("response.family", "There is no mask to choose the family from.", f"Name a family{otherwise}.")
    if not has_order and not (maskable and "stopband" in mask):
        need("order", "", f"Give it{', or a stopband under `requirements` to derive it from' if maskable else ''}.")
    # With the order known, one side of a mask places the edge. Two edges need the band that lies between them.
    enough = {"bandpass": {"passband"}, "bandstop": {"stopband"}}.get(band, {"passband", "stopband"})
    if not has_frequency and not (maskable and (len(mask) == 2 or (has_order and mask & enough))):
        bands = f"a {listed(sorted(enough), 'or a')}" if has_order else "a passband and a stopband"
        otherwise = f", or {bands} under `requirements`" if maskable else ""
        need("center" if band in TWO_EDGED else "cutoff", "", f"Give it{otherwise}.")
    elif not has_frequency and (orphans := _needing_frequency(keys, band)):
        need("center" if band in TWO_EDGED else "cutoff", f", and `{orphans[0]}` needs it", "Give both or neither.")
    if band in TWO_EDGED and "center" in keys and not keys.keys() & {"q", "bandwidth", "edges"}:
        need("bandwidth", "", "Give `bandwidth` or `q` with `center`, or give `edges` alone.")
    elif family == "second-order" and not keys.keys() & {"q", "bandwidth", "edges"}:
        need("q", ", and family second-order needs it", "Give it; 0.707 is maximally flat.")
    if family == "uv" and "u" not in keys:
        need("u", ", and family uv needs it", "Give a value from 1 (Butterworth) to 4 (Chebyshev).")
    if keys.get("u") and keys.get("v") and keys["v"] >= keys["u"]:
        problems.add("response.v", "`v` must be less than `u`.", "Leave it out to use u − 1.")
    stated = has_order and has_frequency
    has_ripple = "ripple" in keys or "epsilon" in keys or ("passband" in mask and not stated)
    if family in ("chebyshev", "elliptic") and not has_ripple:
        need("ripple", f", and family {family} needs it", "Give the passband ripple, such as 0.5 dB.")
    if family in _WITH_FLOOR and "attenuation" not in keys and (stated or "stopband" not in mask):
        need("attenuation", f", and family {family} needs it", "Give the stopband floor, such as 60 dB.")


def _needing_frequency(keys: Section, band: str) -> list[str]:
    names = ("cutoff_at", "bandwidth", "q") if band in TWO_EDGED else ("cutoff_at",)
    return [name for name in names if keys.get(name)]


def _center_and_q(keys: Section, problems: Problems) -> tuple[float | None, float | None]:
    center, width, key = keys.get("center"), keys.get("bandwidth"), "response.bandwidth"
    if all(edges := keys.get("edges") or [None]):
        center, width, key = math.sqrt(edges[0] * edges[1]), edges[1] - edges[0], "response.edges"
        if width <= 0:
            problems.add(key, "The first edge must be below the second.", "Write them as [low, high].")
            return center, None
    if not (center and width):
        return center, keys.get("q")
    if not _Q_RANGE[0] <= center / width <= _Q_RANGE[1]:
        message = f"This makes Q {center / width:.4g}, outside the limits of {_Q_RANGE[0]:g} to {_Q_RANGE[1]:g}."
        problems.add(key, message, "Check the units.")
    return center, center / width


def _ripple(keys: Section, problems: Problems) -> float | None:
    ripple = 10 * math.log10(1 + keys["epsilon"] ** 2) if keys.get("epsilon") else keys.get("ripple")
    if ripple and keys.get("attenuation") and keys["attenuation"] <= ripple:
        problems.add(
            "response.attenuation", "The attenuation must exceed the ripple.", "Raise it, or lower the ripple."
        )
    return ripple


def _cutoff_at(keys: Section, problems: Problems) -> float | None:
    loss = keys.get("cutoff_at")
    if loss and keys.get("attenuation") and loss > keys["attenuation"]:
        problems.add("response.cutoff_at", "This lies below the stopband floor.", "Use no more than `attenuation`.")
    return HALF_POWER_DB if loss in _HALF_POWER_AS_TYPED else loss
