"""Extremes, envelopes, trains, buckling, second order, vibration and collapse: right, and 2 % wrong."""

import math
from dataclasses import replace

import pytest

import femcore
from tests.validation.halls import EI, SECTIONS, crane_frame, plant, portal
from validation import check_model
from validation.model_check.further import check_further
from validation.model_check.further.collapse import check_collapse
from validation.model_check.further.extremes import check_envelopes, check_extremes
from validation.model_check.further.refinements import Refinements
from validation.model_check.further.second_order import check_second_order
from validation.model_check.further.stability import check_critical_factor
from validation.model_check.further.trains import check_trains
from validation.model_check.further.vibration import check_frequency
from validation.model_check.hand.statics import Statics
from validation.model_check.proof.frame import Frame
from validation.model_check.twins import first_order

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
both_ways = pytest.mark.parametrize("error", [1.02, 0.98])

MODEL = crane_frame()


@pytest.fixture(scope="module")
def lines():
    return Refinements(Statics(Frame(MODEL)))


def findings(model):
    return check_further(model, femcore.solve(model)).findings


def strut(thrust, order=1):
    """Pin-ended, 6 m long, with a force of 10 across its middle."""
    loads = [{"type": "nodal", "node": "C", "fx": -thrust}, {"type": "nodal", "node": "B", "fy": -10}]
    return portal(
        nodes={"A": [0, 0], "B": [3, 0], "C": [6, 0]},
        members={name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC")},
        supports={"A": "pinned", "C": "roller"},
        loads=loads,
        analysis={"order": order},
    )


def runway(**train):
    """Its second span is drawn backwards."""
    wheels = [{"offset": 0, "fy": -82}, {"offset": 3.2, "fy": -78}]
    return femcore.Model.from_dict(
        {
            "sections": SECTIONS,
            "nodes": {"A": [0, 0], "B": [6, 0], "C": [13, 0]},
            "members": {name: {"nodes": list(name), "section": "s"} for name in ("AB", "CB")},
            "supports": {"A": "pinned", "B": "roller", "C": "roller"},
            "cases": {"dead": {"kind": "permanent", "self_weight": True}},
            "moving": {"crane": {"kind": "crane", "path": ["AB", "CB"], "wheels": wheels, **train}},
            "rules": {"serviceability": []},
        }
    )


def test_the_hand_values_are_the_closed_forms():
    euler = math.pi**2 * EI / 36
    found = findings(strut(euler / 2, order=2))
    assert all(finding.passed for finding in found.values())
    assert found["critical_factor"].figures["rayleigh"] == pytest.approx(2, rel=1e-3)
    assert found["frequency"].figures["rayleigh"] == pytest.approx(
        math.pi / 72 * math.sqrt(EI * 9.80665 / 0.785), rel=1e-3
    )
    assert found["collapse"].figures["lower"] <= 300 / 15 <= found["collapse"].figures["upper"] * (1 + 1e-9) < 20.02
    u = math.pi / 2 / math.sqrt(2)
    _, _, first, _, amplified, _, summed, *_ = found["second_order"].working[0].rows[0]
    assert (first, amplified, summed) == pytest.approx((15, 30, 15 * math.tan(u) / u), rel=2e-3)


def test_hornes_estimate_of_a_cantilever():
    column = portal(
        nodes={"A": [0, 0], "B": [0, 5]},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        supports={"A": "fixed"},
        loads=[{"type": "nodal", "node": "B", "fy": -100}],
    )
    assert findings(column)["critical_factor"].figures["horne"] == pytest.approx(3 * EI / 25 / 100)


def test_a_sound_hall_passes_every_check():
    outcomes = {key: finding.passed for key, finding in findings(crane_frame(order=2)).items()}
    assert outcomes == dict.fromkeys(
        ["extremes", "envelopes", "critical_factor", "second_order", "frequency", "collapse"], True
    )


def test_a_rigid_frame_has_nothing_to_check_by_its_deflection():
    members = {name: member | {"bending": "rigid"} for name, member in portal().to_dict()["members"].items()}
    found = findings(portal(members=members))
    assert found["extremes"].passed and found["frequency"].passed is None and found["critical_factor"].passed is None


def scaled(pair, error):
    return femcore.Extremes(replace(pair.min, value=pair.min.value * error), pair.max)


@both_ways
@pytest.mark.parametrize("quantity", ["N", "M", "deflection", "stress_bottom"])
def test_a_wrong_extreme(monkeypatch, quantity, error):
    def spoilt(pair, member, asked):
        return scaled(pair, error) if (member.name, asked) == ("BC", quantity) else pair

    plant(monkeypatch, femcore.MemberResult, "extreme", spoilt)
    found = check_extremes(Frame(MODEL), femcore.solve(MODEL))
    assert found.passed is False and "BC" in found.summary and quantity in found.summary


@pytest.mark.parametrize("quantity", ["stress_top", "deflection"])
def test_a_curve_that_is_wrong_together_with_its_extremes(monkeypatch, quantity):
    def spoilt(pair, _, asked):
        return femcore.Extremes(*(replace(p, value=1.02 * p.value) for p in pair)) if asked == quantity else pair

    plant(monkeypatch, femcore.MemberResult, "extreme", spoilt)
    plant(monkeypatch, femcore.MemberResult, "value", lambda x, _, asked, *rest: 1.02 * x if asked == quantity else x)
    assert check_extremes(Frame(MODEL), femcore.solve(MODEL)).passed is False


ENVELOPE_ERRORS = {
    "extreme": (femcore.MemberEnvelope, lambda error: lambda pair, *_: scaled(pair, error)),
    "bounds": (femcore.MemberEnvelope, lambda error: lambda pair, *_: (pair[0], pair[1] * error)),
    "reaction": (femcore.Envelope, lambda error: lambda pair, *_: scaled(pair, error)),
    "displacement": (femcore.Envelope, lambda error: lambda pair, *_: scaled(pair, error)),
}


@both_ways
@pytest.mark.parametrize("method", ENVELOPE_ERRORS)
def test_a_wrong_envelope(monkeypatch, method, error):
    owner, spoil = ENVELOPE_ERRORS[method]
    plant(monkeypatch, owner, method, spoil(error))
    assert check_envelopes(Frame(MODEL), femcore.solve(MODEL)).passed is False


@pytest.mark.parametrize("quantity", ["M", "stress_top", "stress_bottom"])
@pytest.mark.parametrize("listed", [True, False])
def test_an_envelope_that_names_a_combination_which_does_not_govern(monkeypatch, quantity, listed):
    model = femcore.Model.from_dict(MODEL.to_dict() | {"rules": {"serviceability": [], "listed": listed}})
    results = femcore.solve(model)
    found = check_envelopes(Frame(model), results)
    assert found.passed and f"over {len(model.combinations)} results" in found.summary

    def of_the_dead_load(pair, member, asked):
        own = results["dead"].member(member.name).extreme(asked)
        return femcore.Extremes(*(replace(peak, by="dead") for peak in own)) if asked == quantity else pair

    plant(monkeypatch, femcore.MemberEnvelope, "extreme", of_the_dead_load)
    assert check_envelopes(Frame(model), results).passed is False


@pytest.mark.parametrize(
    "train", [{"stay_on": True}, {"reversible": True, "second": {"gap": 1, "wheels": [{"fy": -40}]}}], ids=str
)
def test_a_trains_positions_are_proved(train):
    model = runway(**train)
    found = check_trains(Frame(model), femcore.solve(model))
    assert found.passed and found.figures["positions"] == 12


@both_ways
def test_a_wrong_peak_of_a_train(monkeypatch, error):
    model = runway()
    plant(monkeypatch, femcore.MemberEnvelope, "extreme", lambda pair, *_: scaled(pair, error))
    assert check_trains(Frame(model), femcore.solve(model)).passed is False


def test_a_wheel_on_a_column_head_which_bends_next_to_nothing():
    model = femcore.Model().add_section("frame", profile="IPE 400", material="S235")
    model.add_node("A", 0, 0).add_node("B", 0, 6).add_node("C", 12, 7).add_node("D", 12, 0)
    model.add_member("AB", ["A", "B"], "frame").add_member("CD", ["C", "D"], "frame")
    model.add_member("BC", ["B", "C"], "frame", haunches={"start": {"length": 2.4}}).set_analysis(axial="rigid")
    model.add_support("A", "fixed").add_support("D", "fixed").add_train("hoist", "BC", wheels=[{"fy": -15}])
    assert check_trains(Frame(model), femcore.solve(model)).passed


def test_a_true_position_that_is_not_the_worst():
    found = check_trains(Frame(runway()), femcore.solve(runway(stay_on=True)))
    assert found.passed is False and found.summary.startswith("Train 'crane'")


@both_ways
def test_a_wrong_critical_factor(lines, error):
    results = femcore.solve(MODEL)
    wrong = replace(results.stability, factor=results.stability.factor * error)
    assert check_critical_factor(lines, wrong, results).passed is False


def test_a_true_critical_factor_that_is_not_the_least(lines):
    other = femcore.Stability(femcore.buckle(MODEL, "ULS-2").factors[0], "ULS-2")
    found = check_critical_factor(lines, other, femcore.solve(MODEL))
    assert found.passed is False and "not the least" in found.summary


@both_ways
def test_a_wrong_frequency(monkeypatch, lines, error):
    true = femcore.modes(MODEL, count=1)
    monkeypatch.setattr(femcore, "modes", lambda *_, **__: replace(true, frequencies=[true.frequencies[0] * error]))
    assert check_frequency(lines).passed is False


@both_ways
def test_a_wrong_collapse_factor(monkeypatch, lines, error):
    true = femcore.collapse(MODEL, "ULS-3")
    monkeypatch.setattr(femcore, "collapse", lambda *_, **__: replace(true, factor=true.factor * error))
    assert check_collapse(lines.statics, femcore.solve(MODEL), "ULS-3").passed is False


@pytest.mark.parametrize("name", ["end_forces", "displacements"])
def test_a_wrong_second_order_result(monkeypatch, name):
    model = strut(3000, order=2)
    results = femcore.solve(model)
    _, linear = first_order(model, results)
    plant(monkeypatch, femcore.Result, name, lambda values, own: values * (1.02 if own is results["q"] else 1))
    assert check_second_order(Refinements(Statics(Frame(model))), results, linear).passed is False


def test_a_verdict_states_its_extent():
    first = check_model(runway()).text().splitlines()[0]
    assert first.startswith("Proved") and "every" not in first
    assert "1 case and 2 of 4 combinations, and for nothing that holds a wheel train" in first


@pytest.mark.parametrize(
    ("factor", "opening", "warned"), [(0.96, "WARNING", True), (4, "Proved", True), (12, "Proved", False)]
)
def test_the_critical_factor_is_in_sight(factor, opening, warned):
    check = check_model(portal("pinned", [{"type": "nodal", "node": ["B", "C"], "fy": -1.4219582 * EI / 25 / factor}]))
    assert check.passed and check.to_dict()["stability"]["factor"] == pytest.approx(factor, rel=1e-4)
    for text in (check.text(), check.summary()):
        assert text.startswith(opening) and ("WARNING" in text) == warned and f"is {factor}, under 'q'" in text
