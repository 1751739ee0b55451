"""The clauses against other programs, as each test names them. The worked examples are in tests/published."""

import math

import pytest

import femcore
from femcore import ModelError
from femcore.eurocode import cranes, snow, wind


def printed(expected):
    return pytest.approx(expected, rel=5e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("terrain", "pressures"),
    [
        ("0", (0.913697, 1.16583, 1.3762)),
        ("I", (0.815657, 1.08145, 1.3056)),
        ("II", (0.64055, 0.918863, 1.15807)),
        ("III", (0.500336, 0.667652, 0.915556)),
        ("IV", (0.459442, 0.459442, 0.705535)),
    ],
)
def test_peak_pressures_are_those_of_desssign(terrain, pressures):
    assert [wind.peak_pressure(25, terrain, height).qp for height in (3, 10, 25)] == pytest.approx(pressures, rel=1e-4)


@pytest.mark.parametrize(
    ("ridge", "suction", "pressure"),
    [
        (8.26, (-1.41296, -1.01166, -0.497163, -0.505831, -0.557838), (0.0173359, 0.0173359, 0.0173359, 0, 0.157053)),
        (12, (-0.672118, -0.62466, -0.240373, -0.385829, -0.719576), (0.437912, 0.437912, 0.290914, 0, 0)),
    ],
)
def test_roof_zones_are_those_of_desssign(ridge, suction, pressure):
    qp, zones = wind.peak_pressure(25, "II", ridge).qp, wind.duo_pitch_across(math.degrees(math.atan((ridge - 7) / 12)))
    assert [qp * zones[zone].suction for zone in "FGHIJ"] == pytest.approx(suction, rel=1e-4)
    assert [qp * zones[zone].pressure for zone in "FGHIJ"] == pytest.approx(pressure, rel=1e-4)


def test_values_between_those_of_the_tables():
    assert wind.flat_roof(0.0375)["F"] == pytest.approx((-1.5, -1.5))
    assert wind.duo_pitch_across(-10)["I"] == pytest.approx((-0.55, 0.1))
    assert wind.mono_pitch_high_side(10)["F"].suction == pytest.approx(-2.4)
    assert wind.mono_pitch_along(10)["F low"] == pytest.approx(-1.85)
    assert wind.duo_pitch_along(-22.5)["H"] == pytest.approx(-0.9)
    assert wind.correlation_factor(30, 10) == pytest.approx(0.925)
    assert wind.dominant_opening(0.7, 2.5) == pytest.approx(0.825 * 0.7)


def test_drifts_are_those_of_kpk_calcs():
    assert snow.cylinder_drift(10, 20) == printed((1.8 / 0.9, 17.321))
    assert snow.obstruction_drift(4, 0.9) == printed((1.8 / 0.9, 8))
    assert [0.9 * snow.slope_coefficient(pitch) for pitch in (45, 15)] == printed([0.36, 0.72])
    assert 0.9 * snow.valley_coefficient(45, 15) == printed(1.44)


def test_half_of_a_steep_slope_s_snow_slides_onto_the_step():
    still, sliding = (snow.step_drift(3, 20, 10, 2.0, upper_pitch=pitch, slope_width=10) for pitch in (15, 25))
    assert (sliding.peak - still.peak) * sliding.length / 2 == pytest.approx(0.8 * 10 / 2)


CRANE = cranes.Crane(capacity=100, bridge=60, crab=10, span=15, wheelbase=2.5, approach=0)


def test_a_crane_worked_by_hand():
    assert cranes.hoisting_factor("HC3", 0.1) == pytest.approx(1.201)
    assert cranes.release_factor(0.5, magnet=True) == 0
    assert cranes.wheel_loads(CRANE, *cranes.group_factors(1, 1.2)) == pytest.approx((82, 16.5))
    assert cranes.wheel_loads(CRANE, *cranes.group_factors(3, 1.2)) == pytest.approx((20, 15))
    # K = 0.2 × 2 × 15, ξ1 = 140/170, and M = K × (ξ1 - ½) × 15 = 29.1 kNm.
    driving = cranes.acceleration(CRANE)
    assert (driving.drive, driving.along, *driving.across) == printed((6, 4.5, 3.083, 14.39))
    # f = 0.248 at α = 0.007, and S = f × 170 / 2.
    skewing = cranes.skewing(CRANE, 0.007)
    assert (skewing.guide, *skewing.across) == printed((21.07, 3.718, 17.35))
    assert cranes.crab_force(CRANE) == pytest.approx(11)


@pytest.mark.parametrize("wheelbase", [2.5, 7, 13])
@pytest.mark.parametrize("continuous", [False, True])
def test_the_frame_s_share_is_the_greatest_reaction_of_a_runway(wheelbase, continuous):
    model = femcore.Model().add_section("s", profile="HEB 300", material="S235")
    for number, node in enumerate("ABC"):
        model.add_node(node, 6 * number, 0).add_support(node, "roller" if number else "pinned")
    model.add_member("AB", ["A", "B"], "s", hinges=None if continuous else "end").add_member("BC", ["B", "C"], "s")
    model.add_train("crane", ["AB", "BC"], wheels=[{"fy": -1}, {"offset": wheelbase, "fy": -1}])
    reaction = femcore.solve(model).envelopes["crane"].reaction("B", "fy").max.value
    assert cranes.runway_share(wheelbase, 6, continuous) == pytest.approx(reaction)


@pytest.mark.parametrize(
    "call",
    [
        lambda: wind.peak_pressure(25, "V", 10),
        lambda: wind.peak_pressure(25, "II", 250),
        lambda: wind.duo_pitch_across(3),
        lambda: snow.slope_coefficient(-1),
        lambda: snow.step_drift(0, 10, 10, 1),
        lambda: cranes.Crane(100, 60, 10, span=15, wheelbase=2.5, approach=9),
    ],
)
def test_what_a_clause_does_not_cover_is_refused(call):
    with pytest.raises(ModelError):
        call()
