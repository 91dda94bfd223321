"""Departures from the plainest circuit, which the designer tries for its cost, its yield or its noise."""

from dataclasses import dataclass, replace
from typing import Literal

# Finite zeros on the "fewest" op-amps, or on the "precise" Tow-Thomas. "usual" is the fewest, except where a null is
# the purpose of the filter, or would be very sensitive to the parts.
Zeros = Literal["usual", "fewest", "precise"]


@dataclass(frozen=True)
class Options:
    """Nothing here overrules the spec: a topology or a gain that it states is kept."""

    buffered: bool = False  # a follower between the source and the first stage
    inverting: bool = False  # `auto` passes over the Sallen-Key low- and high-pass
    split_gain: bool = False  # the first two stages share the gain, when one ratio of resistors is too coarse
    impedance: float = 1.0  # scales the preferred values: down for noise, up against feedthrough
    input_impedance: float | None = None  # the same, for the first stage alone
    three_pole: bool = False  # under `auto`, each real pole shares the op-amp of a pair
    unbuffered: bool = False  # a real pole is a passive RC at the output, if the load allows
    zeros: Zeros = "usual"
    nulls_by_hertz: bool = False  # a pole takes the null that is nearest in hertz, not by ratio, as pins may need
    share_real_poles: bool = True  # real poles and zeros go into networks and pairs, rather than one to an op-amp
    topologies: tuple[str | None, ...] = ()  # names by stage, from the first, in place of `auto`
    gain_first: bool = False  # each stage takes all the gain that headroom allows, and any loss comes last
    input_gain: float = 1.0  # above 1, an amplifier of this gain comes first, as stage 0

    def with_topology(self, number: int, name: str) -> "Options":
        """For the stage of this number, from 1."""
        names = [*self.topologies, *[None] * (number - len(self.topologies))]
        names[number - 1] = name
        return replace(self, topologies=tuple(names))
