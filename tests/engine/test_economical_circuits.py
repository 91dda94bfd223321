"""Passive RCs, zeros on few op-amps, and networks: designed, and run in ngspice against SciPy."""

import math

import numpy as np
import pytest
from helpers import EXACT, db, designed, ngspice, ngspice_ac
from scipy import signal

from filterwright.errors import UnrealisableError

OPAMP = {"gbw": 1e7, "open_loop_gain": 2e5, "output_resistance": 80, "second_pole": 2e7}


def roots(corners):
    """In rad/s, from frequencies and (frequency, Q) pairs."""
    pairs = [np.roots([1, one[0] / one[1], one[0] ** 2]) for one in corners if isinstance(one, tuple)]
    return math.tau * np.concatenate([[-one for one in corners if not isinstance(one, tuple)], *pairs])


def curve(zeros, poles, gain=1.0, at=1000):
    """A spec's response, and the same as SciPy's zeros, poles and gain."""

    def written(corners):
        return [{"frequency": one[0], "q": one[1]} if isinstance(one, tuple) else one for one in corners]

    level = abs(signal.freqs_zpk(roots(zeros), roots(poles), 1, [math.tau * at])[1][0])
    response = {"curve": {"zeros": written(zeros), "poles": written(poles)}, "gain": gain, "gain_at": at}
    return response, (roots(zeros), roots(poles), gain / level)


def elliptic(band, order, attenuation=40):
    response = {"band": band, "family": "elliptic", "order": order, "ripple": 0.5, "attenuation": attenuation}
    zeros, poles, gain = signal.ellip(order, 0.5, attenuation, math.tau * 1e3, band, analog=True, output="zpk")
    return response | {"cutoff": 1e3}, (zeros, poles, gain * (1 if order % 2 else 10 ** (0.5 / 20)))


def allpass():
    _, poles, _ = signal.butter(2, math.tau * 1e3, analog=True, output="zpk")
    return {"band": "allpass", "family": "butterworth", "order": 2, "cutoff": 1e3}, (-poles, poles, 1)


RIAA = [1 / (math.tau * 318e-6)], [1 / (math.tau * 3180e-6), 1 / (math.tau * 75e-6)]
PINK = [30, 150, 750, 3700, 18000], [13, 67, 335, 1670, 8300]
# The response, the circuit's settings, and the stages that it must take.
CASES = {
    "elliptic low-pass": (elliptic("lowpass", 4), {}, "friend-lowpass-notch friend-lowpass-notch"),
    "elliptic high-pass": (elliptic("highpass", 4), {}, "friend-highpass-notch fliege-highpass-notch"),
    "one high-pass notch": (elliptic("highpass", 2, 30), {}, "friend-highpass-notch amplifier"),
    "real pole at the output": (
        elliptic("lowpass", 3),
        {"stages": [{}, {"topology": "rc"}], "load": 2e4},
        "friend-lowpass-notch passive-rc1-lowpass",
    ),
    "notch": (
        (
            {"band": "bandstop", "family": "second-order", "center": 1e3, "q": 2},
            curve([(1e3, 1e9)], [(1e3, 2)], at=0)[1],
        ),
        {},
        "fliege-notch",
    ),
    "all-pass": (allpass(), {}, "fliege-allpass"),
    "all-pass on one op-amp": (
        (allpass()[0] | {"gain": 0.3}, (*allpass()[1][:2], 0.3)),
        {"topology": "friend"},
        "friend-notch",
    ),
    "dip": (curve([(1e3, 4)], [(1e3, 2)], at=0), {}, "fliege-dip"),
    "peak": (curve([(1e3, 1)], [(1e3, 2)], at=0), {}, "friend-peak"),
    "Linkwitz transform": (curve([(55, 0.9)], [(25, 0.6)]), {}, "tow-thomas-boost"),
    "equal damping": (curve([(600, 2)], [(300, 1)]), {}, "tow-thomas-biquad-lean"),
    "one real zero": (curve([300], [(1e3, 2)]), {}, "tow-thomas-lowpass-zero"),
    "high-pass with a real zero": (curve([0, 3e3], [(1e3, 2)]), {}, "tow-thomas-highpass-boost"),
    "bass boost": (curve([300], [100], 3, at=0), {}, "falling1"),
    "bass boost with gain": (curve([300], [100], 4), {}, "falling-gain1"),
    "treble boost": (curve([1e3], [3e3], at=0), {}, "rising1"),
    "treble boost with gain": (curve([100, 1e3], [200, 3e3], 2, at=0), {}, "rising-gain2"),
    "treble cut": (curve([3e3], [1e3], at=0), {"source": 600}, "buffered-falling-shelf"),
    "bass cut with gain": (curve([100], [300], 2), {}, "buffered-rising-shelf-gain"),
    "RIAA": (curve(*RIAA, 100), {"load": 1e4}, "falling2 passive-rc1-lowpass"),
    "RIAA into a heavy load": (curve(*RIAA, 30), {"load": 2e3}, "falling2 rc-lowpass"),
    "differential RIAA": (curve(*RIAA), {"differential": True}, "inverting-roll-off2"),
    "pink": (curve(*PINK), {}, "inverting-falling5"),
    "blue": (curve(PINK[1][:3], PINK[0][:3]), {}, "inverting-rising3"),
}
# The search is slow, and much the same for all, so the others have exact parts.
STANDARD_PARTS = (
    "real pole at the output",
    "peak",
    "treble cut",
    "RIAA",
    "RIAA into a heavy load",
    "differential RIAA",
)


def built(name):
    (response, _), circuit, _ = CASES[name]
    return designed(response, circuit={"opamp": OPAMP, **circuit}, parts={} if name in STANDARD_PARTS else EXACT)


@pytest.mark.parametrize("name", CASES)
def test_each_circuit_gives_its_response_in_ngspice(name, tmp_path):
    (_, zpk), _, stages = CASES[name]
    design = built(name)
    assert [stage.topology.key for stage in design.plan.stages] == stages.split()
    assert design.passed
    frequency, gain = ngspice_ac(design, tmp_path, 21, 2e4, 40)
    wanted = signal.freqs_zpk(*zpk, math.tau * frequency)[1]
    ratio = (gain / wanted)[db(wanted) > db(wanted).max() - (45 if "RIAA" in name or name == "pink" else 15)]
    assert db(ratio) == pytest.approx(0, abs=0.07)
    assert ratio == pytest.approx(np.sign(ratio[0].real), abs=0.08)  # the phase too, but for an inversion
    assert design.analysis.nominal.response(frequency) == pytest.approx(gain, rel=1e-3, abs=1e-5)


@pytest.mark.parametrize("name", ["elliptic high-pass", "peak", "high-pass with a real zero", "one real zero"])
def test_the_step_settles_in_ngspice(name, tmp_path):
    """An op-amp with its inputs swapped has the same AC response, but runs away here."""
    commands = ["tran 1u 2m 0 1u uic", "wrdata result v(out)"]
    time, output = ngspice(built(name), tmp_path, commands, drive="pulse(0 1 0 1n 1n 1 2)").T
    even = np.linspace(0, 2e-3, 101)
    wanted = signal.step(CASES[name][0][1], T=even)[1][2:]
    found = np.interp(even[2:], time, output)
    assert found * np.sign(found @ wanted) == pytest.approx(wanted, abs=0.02 * np.abs(wanted).max())


@pytest.mark.parametrize("differential", [False, True])
@pytest.mark.parametrize(
    ("zeros", "poles"),
    [
        (0, [900]),
        (0, [700, 1500]),
        (0, [500, 1e3, 2e3]),
        (1, [90]),
        (2, [70, 150]),
        (3, [50, 100, 200]),
        (1, [50, 9e3]),
    ],
)
def test_a_passive_rc_allows_for_its_source_and_load(zeros, poles, differential, tmp_path):
    band, corner = ("highpass", 100) if zeros == len(poles) else ("lowpass", 1e3)
    response = {
        "band": band,
        "family": "custom",
        "cutoff": corner,
        "poles": [-(corner / one if zeros else one / corner) for one in poles],
    }
    if 0 < zeros < len(poles):
        response = [
            {"band": band, "family": "butterworth", "order": 1, "cutoff": one}
            for band, one in zip(("highpass", "lowpass"), poles)
        ]
    design = designed(
        response, circuit={"topology": "rc", "source": 200, "load": 1e5, "differential": differential}, parts=EXACT
    )
    assert not design.analysis.nominal.circuit.amplifiers
    # With its usual pivots, ngspice itself is 0.1% out at 140 dB down.
    frequency, gain = ngspice_ac(design, tmp_path, 21, 2e5, 20, options=["option pivrel=1"])
    ratio = gain / signal.freqs_zpk([0] * zeros, roots(poles), 1, math.tau * frequency)[1]
    assert ratio == pytest.approx(ratio[0].real, rel=1e-3)
    assert db(gain).max() > -3
    assert design.plan.target.transfer.response(frequency) == pytest.approx(gain, rel=1e-3)


@pytest.mark.parametrize(
    ("response", "circuit", "says"),
    [
        ({"family": "butterworth", "order": 2}, {"topology": "rc"}, "only real poles.*family: rc"),
        ({"family": "rc", "order": 4}, {"topology": "rc"}, "up to 3 sections"),
        ({"family": "rc", "order": 1, "gain": 2}, {"topology": "rc"}, "leaves a gain of 1, not 2"),
        ({"family": "bessel", "order": 3}, {"stages": [{"topology": "rc"}]}, "not the last"),
        ({"family": "bessel", "order": 4}, {"stages": [{}, {"topology": "rc"}]}, "no lone real pole"),
        (elliptic("lowpass", 2)[0], {"topology": "fliege"}, "`tow-thomas`, `friend` or `auto`"),
    ],
)
def test_what_cannot_be_built_is_refused_with_a_way_out(response, circuit, says):
    with pytest.raises(UnrealisableError, match=says):
        designed({"band": "lowpass", "cutoff": 1e3} | response, circuit=circuit)


def test_pins_that_name_a_tow_thomas_still_get_one():
    design = designed(elliptic("lowpass", 2, 30)[0], parts=EXACT | {"fixed": {"R107": 1e4}})
    assert [stage.topology.key for stage in design.plan.stages] == ["tow-thomas-biquad"]


def test_a_pin_on_a_new_circuit_is_kept():
    design = designed(elliptic("lowpass", 2, 30)[0], parts=EXACT | {"fixed": {"C101": 1e-8}})
    assert design.plan.stages[0].topology.key == "friend-lowpass-notch"
    assert {part.ref: part.value for part in design.parts}["C101"] == 1e-8


def test_pinning_the_input_capacitor_of_a_shelf_gives_it_one(tmp_path):
    response, zpk = curve([3e3], [1e3], at=0)
    design = designed(response, circuit={"topology": "mfb"}, parts=EXACT | {"fixed": {"C102": 1e-8}})
    assert design.plan.stages[0].topology.key == "inverting-shelf"
    frequency, gain = ngspice_ac(design, tmp_path, 21, 2e4, 10)
    assert -gain == pytest.approx(signal.freqs_zpk(*zpk, math.tau * frequency)[1], rel=1e-3)


def test_a_hum_notch_on_two_opamps_keeps_its_phase_margin():
    """With the textbook's equal resistors, at the high values that 50 Hz invites, it oscillates."""
    design = designed(
        {"band": "bandstop", "family": "second-order", "center": 50, "q": 2}, circuit={"opamp": "OPA2134"}
    )
    assert design.plan.stages[0].topology.key == "fliege-notch"
    assert min(loop.phase_margin_deg for loop in design.analysis.loops) > 38
