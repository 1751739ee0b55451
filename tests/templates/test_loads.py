"""The templates' loads against sums made by hand."""

import math

import numpy as np
import pytest

import femcore
from femcore import templates
from femcore.templates import hall
from femcore.templates.sections import choices, section_table
from femcore.templates.sizing import Sizes

TONNE = 9.80665


@pytest.fixture(autouse=True)
def without_sizing(monkeypatch):
    """The loads do not depend on the sections, and choosing those takes most of a template's time."""

    def sturdy(draft, tables, theory):
        return Sizes(section_table(draft, {name: choices(group)[8] for name, group in draft.groups.items()}), [])

    monkeypatch.setattr(hall, "choose_sections", sturdy)


def load_sum(model, case):
    """The applied fx and fy, from the reactions."""
    return -femcore.solve(model)[case].reactions.sum(axis=0)[:2]


def close(expected):
    return pytest.approx(expected, abs=0.01)  # the file gives coordinates to 0.1 mm and crane loads to 0.01 kN


@pytest.mark.parametrize(
    ("parameters", "width"),
    [
        *(({"roof": roof}, 20) for roof in ("gable", "flat", "mono-pitch", "saw-tooth", "pratt", "warren")),
        ({"roof": "polonceau", "lantern": 5}, 20),
        ({"roof": "tied-arch"}, 20),
        ({"span": [10, 20, 14], "eaves": [6, 9, 7], "lantern": [0, 6, 0], "lean_to_left": 5}, 49),
    ],
)
def test_snow_covers_the_plan_once(parameters, width):
    results = femcore.solve(templates.gable(**{"span": 20, "spacing": 5, "snow": "120 kg/m2"} | parameters))
    total = 0.12 * TONNE * 5 * width
    assert results["snow"].reactions.sum(axis=0)[:2] == close([0, total])
    assert results["roof"].reactions.sum(axis=0)[:2] == close([0, 0.4 * 5 * width])
    if parameters.get("roof") != "tied-arch":
        assert sum(results[case].reactions[:, 1].sum() for case in ("snow_left", "snow_right")) == close(1.5 * total)


def test_one_sided_snow_lies_on_the_named_side():
    results = femcore.solve(templates.gable(span=20, spacing=5, snow=1))
    assert results["snow_left"].reaction("A0").fy == close(50 * 3 / 4 + 25 / 4)
    assert results["snow_right"].reaction("A0").fy == close(50 / 4 + 25 * 3 / 4)


def test_dead_load_is_roofing_cladding_runways_and_steel():
    model = templates.gable(span=20, eaves=8, pitch=30, spacing=5, dead=0.5, cladding=0.2, crane="100 kN")
    roofing, cladding, runways = 0.5 * 5 * 20 / math.cos(math.pi / 6), 0.2 * 5 * 16, 2 * 1.5 * 5
    assert load_sum(model, "dead") == close([0, -(roofing + cladding + runways + femcore.solve(model).weight)])


def test_wind_on_a_gable():
    cp = {"cp_windward": 0.7, "cp_leeward": -0.3, "cp_roof_windward": 0.2, "cp_roof_leeward": -0.6}
    model = templates.gable(span=20, eaves=6, pitch=20, spacing=5, wind=0.8, cp_inside=0, **cp)
    rise = 10 * math.tan(math.radians(20))
    push, lift = 4 * ((0.7 + 0.3) * 6 + (0.2 + 0.6) * rise), 4 * (0.6 - 0.2) * 10
    assert load_sum(model, "wind_left") == close([push, lift])
    assert load_sum(model, "wind_right") == close([-push, lift])


def test_wind_meets_each_step_of_the_outline():
    cp = {"cp_windward": 0.8, "cp_leeward": -0.5, "cp_roof_windward": -0.7, "cp_inside": 0}
    model = templates.flat(span=[10, 12, 10], eaves=[5, 9, 7], spacing=5, wind=1, **cp)
    push, lift = 5 * (0.8 + 0.5) * 9, 5 * 0.7 * 32
    assert load_sum(model, "wind_left") == close([push, lift])
    assert load_sum(model, "wind_right") == close([-push, lift])


@pytest.mark.parametrize("roof", ["saw-tooth", "mono-pitch", "tied-arch", "polonceau+warren"])
def test_pressure_inside_a_closed_hall_only_lifts_it(roof):
    """Any gap in the skin, or a face turned the wrong way, would leave a side force."""
    none = dict.fromkeys(("cp_windward", "cp_leeward", "cp_roof_windward", "cp_roof_leeward"), 0)
    lantern = 4 if "warren" in roof else 0
    model = templates.gable(
        span=[12, 18],
        eaves=[6, 9],
        roof=roof,
        lantern=lantern,
        lean_to_right=5,
        spacing=5,
        wind=1,
        cp_inside=0.2,
        **none,
    )
    assert load_sum(model, "wind_left") == close([0, 0.2 * 5 * 35])


@pytest.mark.parametrize("name", sorted(set(templates.NAMES) - {"mono-pitch", "saw-tooth", "runway"}))
def test_loads_from_either_side_are_mirrored(name):
    model = getattr(templates, name.replace("-", "_"))()
    results, xy = femcore.solve(model), np.array(list(model.nodes.values()))
    mirrored = xy * [-1, 1] + [xy[:, 0].min() + xy[:, 0].max(), 0]
    twins = np.linalg.norm(xy[:, None] - mirrored, axis=2).argmin(axis=1)
    swap = {"left": "right", "right": "left", "A": "B", "B": "A"}
    for case in model.cases:
        image = "_".join(swap.get(word, word) for word in case.split("_"))
        one, other = results[case].displacements[:, 1], results[image].displacements[twins, 1]
        assert one == pytest.approx(other, abs=1e-7 * np.abs(one).max())


def test_a_stepped_shaft_takes_the_eccentric_moments():
    model = templates.pratt(span=21.5, eaves=12, spacing=6.6, crane="200 kN", crane_weight=120, stepped=True)
    result = femcore.solve(model)["crane_A_left"]
    shaft, upper = result.member("columnA1"), result.member("columnA2")
    wheel = 0.75 * (1.1 * 60 + (1.1 * 30 + 1.168 * 200) * 19 / 20)
    # The wheel stands 0.55 m inside the shaft's axis, and the upper part 0.2 m outside.
    assert upper.M(0) - shaft.M(shaft.length) == close(0.55 * wheel + 0.2 * upper.N(0))


def test_cases_of_one_action_never_act_together():
    combinations = templates.gable(crane="10 t").combinations.values()
    assert {"dead": 1.35, "snow_left": 1.5, "wind_right": 0.9, "crane_B_left": 1.35} in combinations
    assert {"dead": 1.0, "wind_left": 1.5} in combinations
    for factors in combinations:
        actions = [name.split("_")[0] for name in factors]
        assert len(actions) == len(set(actions))
        assert "roof" not in actions or not {"snow", "wind"} & set(actions)


def test_all_cranes_act_together():
    combinations = templates.gable(bays=3, crane="5 t", snow=0, wind=0, imposed=0).combinations.values()
    assert {"dead": 1.35, "crane1_A_left": 1.35, "crane2_B_left": 1.35, "crane3_C_left": 1.35} in combinations


def test_the_runway_takes_the_two_wheels_of_group_1():
    model = templates.runway(span=21.5, spacing=8, length=8, crane="200 kN", crane_weight=120, wheelbase=3)
    wheel = (1.1 * 60 + (1.1 * 30 + 1.168 * 200) * 19 / 20) / 2
    moment = femcore.solve(model).envelopes["crane"].member("span1").extreme("M").max.value
    assert moment == pytest.approx(2 * wheel / 8 * (4 - 3 / 4) ** 2, rel=1e-4)


def test_the_site_options_reach_the_loads():
    model = templates.gable(wind_speed=26, terrain="ii", ground_snow=0.65, length=72, frame=36, span=30, eaves=5.7234)
    assert model.cases["snow"].loads[0].qy == pytest.approx(-0.52 * 6)
    # Access Steel SX016: 0.638 kN/m² on the windward wall of a hall 7.3 m high, under a peak pressure of 0.911.
    assert model.cases["wind_left"].loads[0].qy == pytest.approx(-(0.638 - 0.2 * 0.911) * 6, rel=2e-3)
