"""Which pole of a wide band-pass gets which null."""

import math

import numpy as np
import pytest
from helpers import EXACT, db, designed, ngspice_ac
from scipy import signal

EDGES = [100, 2000]
ELLIPTIC = {"band": "bandpass", "family": "elliptic", "order": 8, "ripple": 0.5, "attenuation": 40, "edges": EDGES}
# A circuit whose first stage has a low pole and a high null, and whose second has the reverse.
CROSSED = {
    **{"R101": 8870, "R102": 14700, "R103": 4420, "R104": 866e3, "R105": 3830, "R106": 432e3, "R107": 4420},
    **{"R108": 715, "C101": 1e-7, "C102": 2.7e-8, "C201": 1.5e-7, "C202": 4.7e-8},
    **{"R201": 1650, "R202": 11500, "R203": 9090, "R204": 232e3, "R205": 1000, "R206": 178e3, "R207": 681},
    **{"R301": 2870, "R302": 12700, "R303": 422e3, "R304": 2550, "R305": 10200, "R306": 169e3},
    **{"R401": 1690, "R402": 16900, "R403": 178e3, "R404": 1690, "R405": 6980, "R406": 107e3},
    **{"C301": 1.5e-7, "C302": 1.8e-8, "C401": 1e-8, "C402": 2.2e-9},
}


def error_db(design, folder):
    """Of ngspice against SciPy, across the passband."""
    frequency, gain = ngspice_ac(design, folder, *EDGES)
    zpk = signal.ellip(4, 0.5, 40, math.tau * np.array(EDGES), "bandpass", analog=True, output="zpk")
    return np.abs(db(gain) - db(signal.freqs_zpk(*zpk, math.tau * frequency)[1]) - 0.5).max()


def on_their_own_side(design):
    centre = math.tau * math.sqrt(math.prod(EDGES))
    sections = [stage.section for stage in design.stages if stage.section.order]
    return [(one.zero_omega > centre) == (one.omega > centre) for one in sections]


@pytest.mark.parametrize("fixed", [{}, {"C101": 1e-7}])
def test_poles_take_the_nulls_of_their_own_side(fixed, tmp_path):
    design = designed(ELLIPTIC, parts=EXACT | {"fixed": fixed})
    assert all(on_their_own_side(design))
    assert error_db(design, tmp_path) < 0.02


def test_pins_for_crossed_nulls_keep_their_circuit(tmp_path):
    design = designed(ELLIPTIC, parts={"fixed": CROSSED})
    assert on_their_own_side(design) == [False, False, True, True]
    assert error_db(design, tmp_path) < 0.1


def test_a_tolerance_for_a_part_that_only_crossed_nulls_have():
    design = designed(ELLIPTIC, parts={"tolerances": {"R108": "0.1%"}})
    assert {part.ref: part.tolerance for part in design.parts}["R108"] == 0.001


def test_pins_that_turn_a_stages_sign_are_judged():
    pins = {ref: value for ref, value in CROSSED.items() if ref[1] == "3"}
    design = designed(ELLIPTIC, parts={"fixed": pins | {"R306": 100}}, requirements={"conformance": 1})
    assert not design.passed
