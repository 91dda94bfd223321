"""The search over designs: cost, yield, tolerances and op-amps."""

import pickle

import numpy as np
import pytest
from helpers import db, designed, ngspice_ac
from scipy import signal

from filterwright.designer.cost import circuit_cost
from filterwright.designer.search.forecast import Forecast
from filterwright.designer.search.opamp_choice import library_parts
from filterwright.designer.search.scattered import scattered
from filterwright.designer.search.scattered_steps import step_margins
from filterwright.designer.tolerancing import Tolerancing
from filterwright.designer.trial import MORE_BOARDS, sure_yield
from filterwright.spec import load_spec, opamp_library
from filterwright.target.target import compute_target

LOWPASS = {"band": "lowpass"}


def mask(passes, ripple, stops, attenuation):
    return {"passband": {"to": passes, "ripple": ripple}, "stopband": {"from": stops, "attenuation": attenuation}}


def opamps(design):
    return design.analysis.nominal.circuit.amplifiers


def boards(design):
    return design.analysis.monte_carlo.overall.percent


def test_three_poles_share_an_opamp_and_ngspice_meets_the_mask(tmp_path):
    design = designed(LOWPASS, requirements=mask(200, 1, 2000, 50))
    assert (len(opamps(design)), design.order, design.caveats) == (1, 3, ())
    assert boards(design) >= 95
    frequency, gain = ngspice_ac(design, tmp_path, 2, 2e5, 200)
    passband, stopband = db(gain)[frequency <= 200], db(gain)[frequency >= 2000]
    assert np.ptp(passband) <= 1
    assert passband.max() - stopband.max() >= 50


def test_an_order_that_passes_only_on_paper_is_passed_over():
    design = designed(LOWPASS | {"family": "chebyshev"}, requirements=mask(1000, 1, 2500, 39))
    assert design.order > signal.cheb1ord(1000, 2500, 1, 39, analog=True)[0]
    assert boards(design) >= 95
    rows = list(design.plan.alternatives)
    chosen = next(row for row in rows if row.chosen)
    cheaper = [row for row in rows if row.order < chosen.order]
    assert cheaper
    assert all(row.cost < chosen.cost and row.yield_percent < 95 for row in cheaper)
    assert pickle.loads(pickle.dumps(design.plan.alternatives)) == tuple(rows)
    assert boards(design) >= design.by_hand.monte_carlo.overall.percent


def test_only_the_stage_that_rejects_boards_gets_a_dearer_circuit(tmp_path):
    response = {"band": "highpass", "family": "inverse-chebyshev", "order": 5, "cutoff": 1000, "attenuation": 53}
    limits = {"passband": {"from": 1400, "to": 1e4, "ripple": 1}, "stopband": {"to": 450, "attenuation": 50}}
    design = designed(response, requirements=limits)
    assert [stage.topology.family for stage in design.stages[1:]] == ["friend", "fliege"]
    assert boards(design) >= 95
    cheaper = designed(response, circuit={"stages": [{}, *[{"topology": "friend"}] * 2]}, requirements=limits)
    assert boards(cheaper) < 95
    frequency, gain = ngspice_ac(design, tmp_path, 5, 1e4, 200)
    assert db(gain)[frequency >= 1400].max() - db(gain)[frequency <= 450].max() >= 50


def test_without_requirements_no_part_has_more_influence_than_another():
    design = designed({"band": "lowpass", "family": "butterworth", "order": 2, "cutoff": 1000})
    assert Tolerancing([design.analysis], MORE_BOARDS).by_influence(["C102", "C101"]) == ["C101", "C102"]


def test_each_part_has_the_loosest_tolerance_that_holds_the_yield():
    offered = [0.05, 0.02, 0.01]
    parts = {"capacitors": {"tolerance": ["5%", "2%", "1%"]}}
    design = designed(LOWPASS | {"family": "chebyshev"}, parts=parts, requirements=mask(1e4, 0.5, 3e4, 50))
    own = {part.ref: part.tolerance for part in design.parts if part.kind == "C"}
    assert boards(design) >= 95
    assert len(set(own.values())) > 1
    fewer = Tolerancing([design.analysis], MORE_BOARDS)
    for ref in (ref for ref in own if own[ref] != offered[0]):
        assert fewer.share_passing({ref: offered[offered.index(own[ref]) - 1]}) < sure_yield(design.spec)


def test_settling_moves_the_cutoff():
    limits = mask(100, 3, 15625, 60) | {"settling_time": {"limit": 0.004, "within": "0.05%"}}
    design = designed(LOWPASS | {"family": "bessel", "order": 2}, requirements=limits)
    transfer = design.target.transfer
    time, step = signal.step(([], transfer.poles, np.prod(np.abs(transfer.poles))), T=np.linspace(0, 0.01, 2000))
    assert design.passed
    assert np.abs(step[time >= 0.004] - 1).max() < 5e-4


def test_the_forecast_of_the_nominal_board_is_scipys():
    response = LOWPASS | {"family": "elliptic", "order": 3, "ripple": 0.5, "attenuation": 40, "cutoff": 1}
    spec = load_spec({"response": response, "requirements": mask(1, 1, 3, 30) | {"overshoot": "20%"}})
    margins = Forecast(spec).margins(spec.response)
    assert (margins["passband"][0], margins["stopband"][0]) == pytest.approx((0.5, 10), abs=0.1)
    target = compute_target(spec.response)
    step = signal.step(signal.ellip(3, 0.5, 40, 2 * np.pi, analog=True), N=2000)[1]
    overshoot = 0.2 - step_margins(spec.requirements, target, scattered(spec, target))["overshoot"][0] / 10
    assert overshoot == pytest.approx(step.max() - 1, abs=0.002)


def test_the_least_hungry_opamp_that_keeps_to_the_curve():
    def chosen(cutoff):
        response = LOWPASS | {"family": "butterworth", "order": 2, "cutoff": cutoff}
        return designed(response, circuit={"opamp": "auto", "supply": 3.3})

    slow, fast = chosen(100), chosen(200e3)
    assert opamps(slow)[0].model.supply_current < opamps(fast)[0].model.supply_current
    assert fast.analysis.nominal.largest_error[1] < 0.25
    others = [opamp_library()[name] for name in slow.plan.other_opamps]
    assert len(others) == 2
    assert all(one.supply_current >= opamps(slow)[0].model.supply_current for one in others)
    assert all(one.supply_range[0] <= 3.3 for one in (*others, opamps(fast)[0].model))


def test_prefer_noise_puts_the_gain_first():
    response = LOWPASS | {"family": "butterworth", "order": 2, "cutoff": 1000, "gain": 30}
    cheap, quiet = (designed(response, circuit={"opamp": "NE5532", "prefer": aim}) for aim in ("cost", "noise"))
    assert quiet.analysis.noise.output_rms < 0.8 * cheap.analysis.noise.output_rms


def test_prices_count_when_the_stock_lists_have_them_all(tmp_path):
    def cost(capacitor_price):
        (tmp_path / "r.csv").write_text("value,price\n10k,0.01\n")
        (tmp_path / "c.csv").write_text(f"value,price\n1n,0.03\n2.2n,0.03\n10n,{capacitor_price}\n")
        parts = {"resistors": {"stock": str(tmp_path / "r.csv")}, "capacitors": {"stock": str(tmp_path / "c.csv")}}
        design = designed(LOWPASS | {"family": "butterworth", "order": 1, "cutoff": 1591.5}, parts=parts)
        spec = load_spec({"response": LOWPASS | {"family": "bessel", "order": 1, "cutoff": 1}, "parts": parts})
        return circuit_cost(spec, design.analysis.nominal.circuit)

    assert cost(0.5) - cost(0.1) == pytest.approx(0.4 / 0.02)  # a point is the mean of the two median prices


def test_spare_amplifiers_count_towards_the_hunger_of_a_part():
    """The LM358 is a dual and the LM324 a quad, with the same current for each amplifier."""
    response = {"band": "lowpass", "family": "butterworth", "order": 4, "cutoff": 100}
    spec = load_spec({"response": response, "circuit": {"opamp": "auto", "supply": "±12 V"}})
    assert library_parts(spec, 2)[0].name == "LM358"
