"""Second-order multiple-feedback stages: low-, high- and band-pass."""

from dataclasses import replace

from ..circuit_family import CircuitFamily, Realisation
from ..layout import Layout
from ..topology import Topology, wired
from . import first_order, inverter
from .inverter import INVERTER

PLACES = {
    "in a": "-13.5,0 ^ -7,0",
    "a 0": "-7,0 < -7,-4.6",
    "a n": "-7,0 ^ 0,0",
    "a out": "-7,0 -7,3.7 > -7,7.5 8,7.5 8,0",
    "n out": "0,0 0,3.7 > 0,7.5 8,7.5 8,0",
}
_LAYOUT = Layout("-14.5,0 -13.5,0", PLACES, inverter.SEATS, {"a": (-7, 0), **inverter.NAMES})
_DOUBLED_LAYOUT = replace(
    _LAYOUT,
    inlet="-17.5,0 -15.5,0",
    places={
        **PLACES,
        "in a": "-15.5,0 ^ -9,0 -7,0; -15.5,0 -15.5,4.4 ^ -9,4.4 -9,0",
        "a out": f"{PLACES['a out']}; -9,0 -9,3.7 < -9,7.5 -7,7.5",
    },
)

LOWPASS = Topology(
    key="mfb-lowpass",
    name="multiple-feedback low-pass",
    family="mfb",
    wiring=wired("R1 in a; C1 a 0; R2 a out; R3 a n; C2 n out"),
    amplifiers=INVERTER,
    numerator=("-R2/R1",),
    denominator=("1", "(R2 + R3 + R2*R3/R1)*C2", "R2*R3*C1*C2"),
    conditions=(("w0", "1/sqrt(R2*R3*C1*C2)"), ("1/Q", "(R2 + R3 + R2*R3/R1)*C2/sqrt(R2*R3*C1*C2)")),
    gain="R2/R1",
    solutions=(
        *(("R2", f"(1 {sign} sqrt(1 - 4*Q**2*(1 + K)*C2/C1))/(2*Q*w0*C2)") for sign in "+-"),
        ("R1", "R2/K"),
        ("R3", "1/(w0**2*R2*C1*C2)"),
    ),
    limits=(("C1", "4*Q**2*(1 + K)*C2"),),
    series_input="R1",
    inverts=True,
    layout=_LAYOUT,
)

HIGHPASS = Topology(
    key="mfb-highpass",
    name="multiple-feedback high-pass",
    family="mfb",
    wiring=wired("C1 in a; R1 a 0; C2 a out; C3 a n; R2 n out"),
    amplifiers=INVERTER,
    numerator=("0", "0", "-R1*R2*C1*C3"),
    denominator=("1", "R1*(C1 + C2 + C3)", "R1*R2*C2*C3"),
    conditions=(("w0", "1/sqrt(R1*R2*C2*C3)"), ("1/Q", "R1*(C1 + C2 + C3)/sqrt(R1*R2*C2*C3)")),
    gain="C1/C2",
    solutions=(("R1", "1/(Q*w0*(C1 + C2 + C3))"), ("R2", "1/(w0**2*R1*C2*C3)")),
    gain_ratio=("C1", "C2"),
    inverts=True,
    layout=_LAYOUT,
)
# For a gain that no ratio of two capacitors gives.
HIGHPASS_TRIMMED = replace(
    HIGHPASS.rewritten({"C1": "C1 + C4"}),
    key="mfb-highpass-trimmed",
    name="multiple-feedback high-pass with trim capacitor",
    wiring={**HIGHPASS.wiring, **wired("C4 in a")},
    ascending=("C4", "C1"),
    gain_ratio=(),
    layout=_DOUBLED_LAYOUT,
)

BANDPASS = Topology(
    key="mfb-bandpass",
    name="multiple-feedback band-pass",
    family="mfb",
    wiring=wired("R1 in a; R2 a 0; C1 a out; C2 a n; R3 n out"),
    amplifiers=INVERTER,
    definitions=(("Rp", "R1*R2/(R1 + R2)"),),
    numerator=("0", "-Rp*R3*C2/R1"),
    denominator=("1", "Rp*(C1 + C2)", "Rp*R3*C1*C2"),
    conditions=(("w0", "1/sqrt(Rp*R3*C1*C2)"), ("1/Q", "Rp*(C1 + C2)/sqrt(Rp*R3*C1*C2)")),
    gain="R3*C2/(R1*(C1 + C2))",
    solutions=(
        ("R3", "Q*(C1 + C2)/(w0*C1*C2)"),
        ("R1", "Q/(K*w0*C1)"),
        ("R2", "Q/(w0*(Q**2*(C1 + C2) - K*C1))"),
    ),
    limits=(("Q**2*(1 + C2/C1)", "K"),),
    series_input="R1",
    inverts=True,
    layout=_LAYOUT,
)
_DAMPED = "C1 + C2 + R3*C2/R4"
BANDPASS_DAMPED = replace(
    BANDPASS,
    key="mfb-bandpass-damped",
    name="damped multiple-feedback band-pass",
    wiring={**BANDPASS.wiring, **wired("R4 a out")},
    definitions=(("Rp", "1/(1/R1 + 1/R2 + 1/R4)"),),
    denominator=("1", f"Rp*({_DAMPED})", "Rp*R3*C1*C2"),
    conditions=(BANDPASS.conditions[0], ("1/Q", f"Rp*({_DAMPED})/sqrt(Rp*R3*C1*C2)")),
    gain=f"R3*C2/(R1*({_DAMPED}))",
    solutions=(
        ("R3", "(C1 + C2)/(C2*(w0*C1/Q - 1/R4))"),
        BANDPASS.solutions[1],
        ("R2", "1/(w0**2*R3*C1*C2 - 1/R1 - 1/R4)"),
    ),
    limits=(("R4", "Q/(w0*C1)"),),
    damping="R4",
    layout=_DOUBLED_LAYOUT,
)

ALL = (LOWPASS, HIGHPASS, HIGHPASS_TRIMMED, BANDPASS, BANDPASS_DAMPED)

FAMILY = CircuitFamily(
    "mfb",
    (
        *first_order.INVERTING,
        Realisation("lowpass", 2, LOWPASS),
        Realisation("highpass", 2, HIGHPASS),
        Realisation("bandpass", 2, BANDPASS),
    ),
    differential=True,
)
