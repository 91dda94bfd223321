"""The filter's gain, shared between its stages."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from ..arrays import DB_PER_NEPER, Array
from ..circuit.rational import Rational
from ..target.sections import Section
from ..target.spans import Span
from ..target.target import Target
from .choice import Choice, total_gain

NEGLIGIBLE = 0.005 / DB_PER_NEPER  # a gain error, in nepers, that is not worth a part
TOLERABLE = 4 * NEGLIGIBLE  # one that is left for snapping to make the best of
_MOST_PER_STAGE = 10.0
_NEARLY_UNITY = 0.03  # nepers; a gain of 1 needs fewer parts, or equal ones
_HEADROOM_SLACK = 3 / DB_PER_NEPER  # how far a stage may peak above the output to keep its simplest circuit
_SLACK_FOR_ONE_TAKER = 1 / DB_PER_NEPER  # and how far, to save a second stage its gain resistors
_REACH = 100  # beyond the filter, where a stage may still peak
_CASCADES_KEPT = 16  # the arrangements of one target ask for the same few
_GENTLE_Q = 0.75  # up to here, gain makes a stage no harder to build


def share_gain(
    target: Target, choices: Sequence[Choice], fixed: Mapping[int, float], takers: Mapping[int, float], early: bool
) -> list[float]:
    """Each stage's K. `fixed` gains are kept; `takers`, if any, share the rest in proportion to their weights.

    A stage that cannot have its share gets the nearest gain that it can, and the others share again. So the product
    falls short only when no stage can make it up.
    """
    gains = _shares(target, choices, fixed, takers, early)
    buildable = {index: _buildable(choice, gains[index]) for index, choice in enumerate(choices) if index not in fixed}
    moves = {index: math.log(gain / gains[index]) for index, gain in buildable.items() if gain != gains[index]}
    if not moves:
        return gains
    # Those that move the way of the majority stay at their limits whatever the others do. The rest may yet come free.
    upward = sum(moves.values()) > 0
    held = {index: buildable[index] for index, move in moves.items() if (move > 0) == upward}
    return share_gain(target, choices, {**fixed, **held}, takers, early)


def _buildable(choice: Choice, gain: float) -> float:
    if choice.section.slope:  # a network has a resistor fewer at one gain, which is worth a small error
        for offer in choice.offers:
            plain = offer.realisation.plain_gain(choice.section)
            if offer.realisation.amplifying and abs(math.log(gain / plain)) < TOLERABLE:
                return plain
    return choice.nearest_gain(gain)


def _shares(
    target: Target, choices: Sequence[Choice], fixed: Mapping[int, float], takers: Mapping[int, float], early: bool
) -> list[float]:
    gains = [fixed.get(index, 1.0) for index in range(len(choices))]
    adjustable = [index for index in range(len(choices)) if index not in fixed]
    rest = math.log(total_gain(target, choices) / math.prod(gains))
    if not adjustable:
        return gains
    if early and not takers:
        return _early(target, choices, gains, adjustable)
    if any(choice.section.kind not in ("lowpass", "highpass") for choice in choices):
        return _by_peak(target, choices, gains, adjustable)
    if abs(rest) > NEGLIGIBLE:
        weights = {index: takers[index] for index in adjustable if index in takers}
        weights = weights or dict.fromkeys(_usual_takers(choices, adjustable, rest), 1.0)
        for index, weight in weights.items():
            gains[index] = math.exp(rest * weight / sum(weights.values()))
    return gains


def _usual_takers(choices: Sequence[Choice], adjustable: list[int], rest: float) -> list[int]:
    """With Q rising along the cascade, no stage peaks above the output wherever the gain goes."""
    if rest < 0:  # attenuate early, and with resistors where there is a choice
        return [min(adjustable, key=lambda i: choices[i].section.kind == "highpass" and choices[i].section.order > 1)]
    # Gain makes a Sallen-Key stage sensitive, and leaves a ratio of capacitors few choices. Both matter least at low Q.
    by_resistors = [i for i in adjustable if len(choices[i].variants) == 1 and not choices[i].variants[0].gain_ratio]
    fewest = math.ceil(rest / math.log(_MOST_PER_STAGE) - 1e-9)
    return by_resistors if len(by_resistors) >= min(fewest, len(adjustable)) else adjustable[:fewest]


def _by_peak(target: Target, choices: Sequence[Choice], gains: list[float], adjustable: list[int]) -> list[float]:
    """Every stage output peaks at the filter's own peak; a peak above 1 is reached in equal steps."""
    peaks = _peaks(target, choices)
    total = math.log(total_gain(target, choices))
    final = total + peaks[-1]
    for index in adjustable[:-1]:
        level = final * (index + 1) / len(choices) if final > 0 else final
        gain = level - peaks[index] - math.log(math.prod(gains[:index]))
        gains[index] = 1.0 if abs(gain) < _NEARLY_UNITY else math.exp(gain)
    gains[adjustable[-1]] = math.exp(total) / math.prod(gains)
    return gains


def _peaks(target: Target, choices: Sequence[Choice]) -> Array:
    """In nepers, the highest gain to each stage's output if every K were 1."""
    return _peaks_of(target.transfer, target.extent, tuple(choice.section for choice in choices))


@lru_cache(maxsize=_CASCADES_KEPT)
def _peaks_of(transfer: Rational, extent: Span, sections: tuple[Section, ...]) -> Array:
    grid = transfer.landmarks(extent[0] / _REACH, extent[1] * _REACH)
    return np.cumsum([section.shape.gain_db(grid) for section in sections], axis=0).max(axis=1) / DB_PER_NEPER


def _early(target: Target, choices: Sequence[Choice], gains: list[float], adjustable: list[int]) -> list[float]:
    """Gain as early as it can come without a stage peaking above the output, so that later noise counts least."""
    logs, peaks = np.log(gains), _peaks(target, choices)
    total = math.log(total_gain(target, choices))
    ceiling = max(total + peaks[-1], 0.0)
    for index in adjustable:
        logs[index] = -math.log(max(choices[index].section.top_gain, 1.0))  # unity on its higher side
    even_share = (total - logs.sum()) / len(adjustable)
    # A network is simplest and quietest when it has the gain, so it has the first claim.
    for index in sorted(adjustable, key=lambda index: not choices[index].section.slope):
        section = choices[index].section
        room = ceiling - (np.cumsum(logs) + peaks)[index:].max()
        wanted = max(total - logs.sum(), 0.0)
        if section.slope or wanted < room + _SLACK_FOR_ONE_TAKER:
            room += _HEADROOM_SLACK
        elif room < 0:
            room = min(room + _HEADROOM_SLACK, 0.0)
        taken = min(wanted, room, max(math.log(_most_gain(section)), even_share))
        logs[index] += taken if abs(taken) > _NEARLY_UNITY or taken == wanted else 0.0
    rest = total - logs.sum()
    if abs(rest) > NEGLIGIBLE:
        # A Sallen-Key high-pass can attenuate only by a ratio of capacitors.
        by_resistors = [i for i in adjustable if choices[i].section.kind != "highpass" or choices[i].section.order == 1]
        logs[(by_resistors if rest < 0 and by_resistors else adjustable)[-1]] += rest
    return np.exp(logs).tolist()


def _most_gain(section: Section) -> float:
    q = section.q or 0
    if section.slope:
        return math.inf
    if section.kind == "bandpass":
        return max(q**2, 1.0)  # half of what a multiple-feedback stage has with no divider at its input
    return max(_MOST_PER_STAGE * min(1.0, (_GENTLE_Q / q) ** 2 if q else 1.0), 1.0)
