"""The books' structures in examples/, against their printed values or the hand formulas that correct them."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import femcore
from classical import circular_arches, crane_continuous
from validation.checks.worked import worked_large_halls

EXAMPLES = Path(__file__).parents[2] / "examples"


@cache
def solved(name):
    return femcore.solve(femcore.load(EXAMPLES / f"{name}.toml"))


def end_moment(result, name):
    member = result.member(name)
    return member.M(member.length)


@pytest.mark.parametrize(
    ("case", "vertical", "thrust", "eaves", "ridge"),
    [("dead", 8.0, 1.607, -20.57, 11.79), ("snow", 4.56, 0.894, -11.45, 6.41)],
)
def test_frame_hall_has_the_thrust_of_its_true_elastic_weights(case, vertical, thrust, eaves, ridge):
    result = solved("frame-hall-19m")[case]
    assert result.reaction("L0").fy == pytest.approx(vertical, rel=1e-6)
    assert result.reaction("L0").fx == pytest.approx(thrust, rel=2e-3)
    assert end_moment(result, "left_column8") == pytest.approx(eaves, rel=2e-3)
    # The elastic weights leave out axial strain, which takes 0.1 % off the thrust, on a lever arm of 17 m.
    assert end_moment(result, "left_rafter6") == pytest.approx(ridge, abs=1e-3 * thrust * 17.06 + 0.005)


def test_frame_hall_under_wind_from_either_side():
    results = solved("frame-hall-19m")
    assert results["wind"].reaction("L0").fx == pytest.approx(-5.977 - 0.48, rel=2e-3)
    assert results["wind_right"].reaction("L0").fx == pytest.approx(2.033 + 0.48, rel=2e-3)
    for column in ("left_column8", "right_column8"):
        assert results.envelopes["design"].member(column).extreme("M").min.value == pytest.approx(-64.21, rel=2e-3)


@pytest.mark.parametrize(
    ("case", "loads", "tie"),
    [
        ("snow", {"left": 0.375}, 3.6293),
        ("dead", {"left": 3.6, "right": 3.6}, 69.682),
        ("straight_tie", {"left": 3.6, "right": 3.6, "strain": -1.5e-4}, 69.390),
        ("shortened_tie", {"left": 3.6, "right": 3.6, "strain": -1.5e-4, "tie_shortening": 0.02268}, 70.864),
    ],
)
def test_tied_arch_is_one_exact_member(case, loads, tie):
    result = solved("tied-arch-30m")[case]
    stiffnesses = {"EI": 2.1e6 * 0.017, "EA_arch": 2.1e6 * 0.32, "EA_tie": 2.1e7 * 0.00687}
    by_hand = circular_arches.tied(span=30, rise=5.6, **stiffnesses, **loads)
    arch = result.member("arch")
    assert result.member("tie").N(0.0) == pytest.approx(tie, rel=2e-5)
    assert arch.M(arch.length / 2) == pytest.approx(by_hand.crown_moment, rel=1e-8)


def test_welded_frame_has_truly_tapered_columns():
    result = solved("welded-frame-30m")["roof"]
    (check,) = (check for check in worked_large_halls.CHECKS if check.id == "worked.welded_frame_30m")
    by_quadrature = check.formula()
    assert result.reaction("A").fx == pytest.approx(by_quadrature["thrust"], rel=1e-9)
    assert end_moment(result, "left_rafter") == pytest.approx(by_quadrature["ridge"], rel=1e-9)
    # Columns of eight prismatic pieces give 4.882 t.
    assert result.reaction("A").fx == pytest.approx(4.882, rel=5e-3)


def test_crane_runway_is_worst_over_the_middle_support_that_the_book_skips():
    results = solved("crane-runway-15t")
    members = results.envelopes["crane"].to_dict(stations=11)["members"]
    by_hand = crane_continuous.two_wheel_envelope(x=np.arange(11) / 10, spacing_ratio=0.17, spans=6)
    assert members["span1"]["M"]["max"] == pytest.approx(314 * by_hand.sagging, abs=1e-7)
    assert members["span1"]["M"]["min"] == pytest.approx(314 * by_hand.hogging, abs=1e-7)
    assert results["dead"].member("span4").M(0.0) == pytest.approx(-12.12, abs=0.005)
    assert members["span4"]["M"]["min"][0] == pytest.approx(-51.42, abs=0.005)


def test_roof_truss_tie_follows_from_the_crown_hinge():
    results = solved("roof-truss-27m")
    assert results["snow_left"].member("tie").N(0.0) == pytest.approx(0.75 * 27.2**2 / (16 * 5.8), rel=1e-9)
    assert results["dead"].member("tie").N(0.0) == pytest.approx((0.7 * 27.2**2 / 8 + 0.75 * 10.2) / 5.8, rel=1e-9)
    for case in ("wind", "wind_right"):
        assert results[case].member("tie").N(0.0) == pytest.approx(0.873, abs=0.002)


def test_workshop_frame_envelope_reaches_the_printed_foot_moment():
    design = solved("workshop-frame-20m").envelopes["design"].to_dict()
    assert design["reactions"]["D"]["mz"]["max"] == pytest.approx(12.257, abs=0.005)
