"""The non-inverting amplifier at the end of a buffered RC or a Sallen-Key stage, and its variants."""

from dataclasses import replace

from ..topology import Topology, wired

FOLLOWER = (("p", "out", "out"),)
UNITY = 1e-6  # a gain this near 1 needs no parts


def amplified(unity: Topology, to_ground: str, feedback: str) -> Topology:
    """`unity` with the two resistors that give its amplifier the gain G, which its formulas must already use."""
    return replace(
        unity,
        key=f"{unity.key}-gain",
        name=f"{unity.name} with gain",
        wiring={**unity.wiring, **wired(f"{to_ground} n 0; {feedback} n out")},
        amplifiers=(("p", "n", "out"),),
        definitions=(("G", f"1 + {feedback}/{to_ground}"), *unity.definitions),
    )
