"""`response`, in its normal form."""

from dataclasses import dataclass

MAX_ORDER = 20
TWO_EDGED = ("bandpass", "bandstop")
MODIFIABLE = ("chebyshev", "inverse-chebyshev", "elliptic")  # the families that `modified` applies to
NAMED_CURVES = ("riaa", "a-weighting", "c-weighting")
CURVE = "curve"  # the family of a curve, and the band of whatever is none of the five usual shapes
SERIES = "series"  # the family of a list of responses


@dataclass(frozen=True)
class Curve:
    """A standard's curve by its name, a table to be fitted, or poles and zeros."""

    name: str = ""
    # s/2π, in hertz. Both of each conjugate pair are listed. A table has none until it is fitted.
    poles: tuple[complex, ...] = ()
    zeros: tuple[complex, ...] = ()
    file: str = ""  # the table, as the spec names it
    frequency: tuple[float, ...] = ()  # rising
    gain_db: tuple[float, ...] = ()


@dataclass(frozen=True)
class Response:
    """The target. Whatever is None is left to the mask or to the family's default."""

    band: str
    family: str
    order: int | None = None  # poles of the whole filter
    cutoff: float | None = None  # low-, high- and all-pass
    cutoff_at: float | None = None  # dB below the reference gain at `cutoff` or the edges
    delay: float | None = None
    center: float | None = None  # band-pass and band-stop; `edges` and `bandwidth` become `center` and `q`
    q: float | None = None
    ripple: float | None = None  # dB; `epsilon` becomes this
    attenuation: float | None = None
    gain: float | None = None  # V/V; None if not stated
    u: float | None = None
    v: float | None = None
    # `custom`: a low-pass prototype whose 1 rad/s lands on the cutoff. Both of each conjugate pair are listed.
    poles: tuple[complex, ...] = ()
    zeros: tuple[complex, ...] = ()
    denominator: tuple[float, ...] = ()  # a1…an of 1 + a1·s + … + an·sⁿ
    magnitude: tuple[float, ...] = ()  # b1…bn of 1 + b1·ω² + … + bn·ω²ⁿ
    modified: bool | None = None  # an even order takes the form that works between equal terminations
    gain_at: float | None = None  # where `gain` holds
    curve: Curve | None = None  # with family CURVE
    series: tuple["Response", ...] = ()  # with family SERIES: two or more, whose gains multiply

    @property
    def is_family(self) -> bool:
        """Whether it is one low-pass prototype, moved to its band."""
        return not (self.curve or self.series)

    @property
    def sets_gain(self) -> bool:
        """If not, the circuit may have whatever gain suits its topology. A curve's level is part of the curve."""
        return self.gain is not None or self.curve is not None or any(one.sets_gain for one in self.series)


UNSTATED = Response(band="", family="")  # of a netlist that is reviewed without one, and of a spec with `outputs`


def band_in_series(responses: tuple[Response, ...]) -> str:
    """The shape of their product. All-passes change no shape, and notches only cut into that of the others."""
    bands = [response.band for response in responses if response.band != "allpass"]
    outline = set(bands) - {"bandstop"}
    if CURVE in outline:
        return CURVE
    if outline:
        return outline.pop() if len(outline) == 1 else "bandpass"
    if len(bands) > 1:
        return CURVE
    return "bandstop" if bands else "allpass"
