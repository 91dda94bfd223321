"""The twin-T notch. Its third pole and zero cancel when both null conditions hold, for unequal parts too."""

from dataclasses import replace

from ..topology import Topology, wired
from .follower import FOLLOWER

PASSIVE_Q = 0.25
_NUMERATOR = ("1", "R3*(C1 + C2)", "R3*(R1 + R2)*C1*C2", "R1*R2*R3*C1*C2*C3")
_DAMPING = ("(R1*C3 + (R1 + R2)*C2)", "R1*C3*(R3*(C1 + C2) + R2*C2)")
_NULL = (("w0", f"1/sqrt({_NUMERATOR[2]})"), ("w0", "sqrt((C1 + C2)/(R1*R2*C1*C2*C3))"))
_SOLUTIONS = (("R1", "(C1 + C2)/(w0**2*R2*C1*C2*C3)"), ("R3", "1/(w0**2*(R1 + R2)*C1*C2)"))


def _with_feedback(topology: Topology, factor: str) -> Topology:
    one, first, second, third = _NUMERATOR
    return replace(
        topology,
        denominator=(one, f"{first} + {factor}{_DAMPING[0]}", f"{second} + {factor}{_DAMPING[1]}", third),
        conditions=(*_NULL, ("1/Q", f"{factor}{_DAMPING[0]}/sqrt({second})")),
    )


BUFFERED = _with_feedback(
    Topology(
        key="twin-t-buffered",
        name="buffered twin-T notch",
        family="twin-t",
        wiring=wired("R1 in a; R2 a p; C3 a 0; C1 in b; C2 b p; R3 b 0"),
        amplifiers=FOLLOWER,
        numerator=_NUMERATOR,
        solutions=_SOLUTIONS,
        symmetry=(("C2", "C1"), ("R2", "R1"), ("C3", "C1 + C2")),
        symmetry_weight=4,  # equal parts from one reel match, and matching sets the depth
    ),
    "",
)
BOOTSTRAPPED = replace(
    _with_feedback(BUFFERED, "m*"),
    key="twin-t",
    name="twin-T notch with feedback",
    wiring=wired("R1 in a; R2 a p; C3 a f; C1 in b; C2 b p; R3 b f; R4 out d; R5 d 0"),
    amplifiers=(*FOLLOWER, ("d", "f", "f")),
    definitions=(("m", "R4/(R4 + R5)"),),
    solutions=(*_SOLUTIONS, ("R5", f"(Q*w0*{_DAMPING[0]} - 1)*R4")),
)

ALL = (BUFFERED, BOOTSTRAPPED)
