"""The low-pass prototype with its cutoff at 1 rad/s, and the transform that takes it to any band."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Array, Number
from ..circuit.rational import Rational
from ..circuit.roots import conjugate_pairs
from ..errors import refusal
from ..spec.model import TWO_EDGED, Response
from .families import FAMILIES
from .modified import is_modified, modified_roots
from .outline import Outline
from .roots import check_poles

_PROTOTYPES_KEPT = 4096


@dataclass(frozen=True)
class Prototype:
    """Gain 1 at DC."""

    transfer: Rational
    scale: float  # where the cutoff lies in the family's own normalisation; 1.75567 for a third-order Bessel

    @cached_property
    def outline(self) -> Outline:
        return Outline.of(self.transfer)

    def gain_db(self, omega: Number) -> Array:
        return self.transfer.gain_db(np.asarray(omega) / math.tau)

    def edge(self, loss_db: float) -> float | None:
        """The last frequency at which the gain falls through `loss_db` below that at DC."""
        return self.outline.last_fall(-loss_db)


def fixed_order(response: Response) -> int | None:
    """The whole filter's order, if the spec states it or the family implies it."""
    if response.order or response.family == "second-order":
        return response.order or 2
    implied = 3 if response.family == "uv" else len(response.poles or response.denominator or response.magnitude)
    return implied * poles_per_prototype_pole(response) or None


def poles_per_prototype_pole(response: Response) -> int:
    return 2 if response.band in TWO_EDGED else 1


def compute_prototype(response: Response) -> Prototype:
    """Responses that differ only in their band, frequency and gain share one."""
    order = (fixed_order(response) or 0) // poles_per_prototype_pole(response)
    q = None if response.band in TWO_EDGED else response.q
    delay = 1.0 if response.delay else None
    return _prototype(
        replace(
            response, band="lowpass", order=order, q=q, delay=delay, cutoff=None, center=None, gain=None, gain_at=None
        )
    )


@lru_cache(maxsize=_PROTOTYPES_KEPT)
def _prototype(response: Response) -> Prototype:
    family = FAMILIES[response.family]
    zeros, poles = modified_roots(response) if is_modified(response) else family.roots(response.order or 0, response)
    check_poles(poles)
    natural = Prototype(_rational(zeros, poles), 1.0)
    loss = response.cutoff_at or family.edge_loss
    if loss is None or response.delay:
        return natural
    scale = natural.edge(loss)
    if scale is None:
        raise refusal(
            "response.cutoff_at" if response.cutoff_at else "response.attenuation",
            f"The response never stays {loss:.4g} dB below its reference gain, so the cutoff has nowhere to lie.",
            "Make `attenuation` greater than the loss at the cutoff.",
        )
    return Prototype(_rational(zeros / scale, poles / scale), scale)


def _rational(zeros: Array, poles: Array, gain: float = 1.0) -> Rational:
    return Rational(tuple(conjugate_pairs(zeros).tolist()), tuple(conjugate_pairs(poles).tolist()), gain)


def own_frequency(response: Response) -> float:
    """The cutoff or centre in hertz, where the prototype's 1 rad/s or DC lands."""
    if response.delay:  # an all-pass delays twice as long as its poles alone
        return (2 if response.band == "allpass" else 1) / (math.tau * response.delay)
    frequency = response.cutoff or response.center
    assert frequency, "the mask is fitted first"
    return frequency


def transformed(prototype: Prototype, response: Response) -> Rational:
    """The response in its band and at its frequency, with gain 1 at the reference frequency."""
    omega = math.tau * own_frequency(response)
    zeros, poles = np.array(prototype.transfer.zeros, complex), np.array(prototype.transfer.poles)
    at_infinity = len(poles) - len(zeros)
    if response.band == "allpass":
        return _rational(-poles * omega, poles * omega)
    if response.band in ("highpass", "bandstop"):
        zeros, poles, at_infinity = np.concatenate([1 / zeros, np.zeros(at_infinity)]), 1 / poles, 0
    if response.band in TWO_EDGED:
        q = response.q or 1.0
        zeros, poles = np.concatenate([_about_centre(zeros, q), np.zeros(at_infinity)]), _about_centre(poles, q)
    shape = _rational(zeros * omega, poles * omega)
    if response.band == "highpass":
        size = np.log(np.abs(zeros[zeros != 0] * omega)).sum() - np.log(np.abs(poles * omega)).sum()
    else:
        size = -shape.log(1j * omega).real if response.band == "bandpass" else 0.0
    return Rational(shape.zeros, shape.poles, math.exp(size))


def _about_centre(roots: Array, q: float) -> Array:
    """Both solutions of q·(s + 1/s) = root. The smaller comes from the larger, to keep its digits."""
    half = roots / (2 * q)
    offset = np.sqrt(half**2 - 1)
    larger = np.where(np.abs(half + offset) >= np.abs(half - offset), half + offset, half - offset)
    return np.concatenate([larger, 1 / larger])


def to_prototype(response: Response, frequency: Number) -> Number:
    """The prototype's frequency in rad/s that lands on `frequency` in hertz."""
    omega = frequency / own_frequency(response)
    if response.band in TWO_EDGED:
        omega = (response.q or 1.0) * abs(omega - 1 / omega)
    return 1 / (omega + 1e-30) if response.band in ("highpass", "bandstop") else omega


def from_prototype(response: Response, omega: float) -> tuple[float, ...]:
    """The one or two frequencies in hertz on which the prototype's `omega` lands."""
    frequency = own_frequency(response)
    if response.band in ("highpass", "bandstop"):
        omega = 1 / omega
    if response.band not in TWO_EDGED:
        return (frequency * omega,)
    half = omega / (2 * (response.q or 1.0))
    upper = half + math.hypot(half, 1)
    return frequency / upper, frequency * upper
