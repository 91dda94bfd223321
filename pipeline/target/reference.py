"""The gain at a reference frequency."""

import math

from ..arrays import DB_PER_NEPER
from ..circuit.rational import Rational
from ..errors import refusal
from ..units import significant

_FAR_ABOVE = 1e9  # times the highest root: infinity, to every digit of a double
_OFF_NULL = 1e-6  # nearer to a null than this share of its frequency is on it


def gain_at(transfer: Rational, frequency: float | None) -> float:
    """In V/V. None stands for infinity."""
    if frequency is None:
        frequency = _FAR_ABOVE * max(map(abs, (*transfer.poles, *transfer.zeros)))
    if any(abs(zero - 1j * math.tau * frequency) <= _OFF_NULL * abs(zero) for zero in transfer.zeros):
        message = "The response passes nothing at this frequency, so no gain can hold there."
        raise refusal("response.gain_at", message, "Give a frequency in the passband.")
    return math.exp(float(transfer.gain_db(frequency)) / DB_PER_NEPER)


def rounded(frequency: float, digits: int = 3) -> float:
    """A reference frequency of our own choosing is one that can be dialled on a generator."""
    return significant(frequency, digits)
