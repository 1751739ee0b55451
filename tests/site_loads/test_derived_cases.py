"""The cases that a site gives, against sums made by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest

import femcore
from femcore import Model, ModelError

GABLE = [(0, 0), (0, 6), (10, 6 + 10 * math.tan(math.radians(15))), (20, 6), (20, 0)]
STEP = [(0, 0), (0, 5), (40, 5), (40, 8), (50, 8), (50, 0)]


def hall(points, columns=(), **site):
    """Members m0, m1, ... through the points, and a column under each point that `columns` numbers."""
    nodes = {f"n{i}": list(point) for i, point in enumerate(points)} | {f"f{i}": [points[i][0], 0] for i in columns}
    skin = {
        f"m{i}": {"nodes": list(ends), "section": "s"} for i, ends in enumerate(pairwise(list(nodes)[: len(points)]))
    }
    return {
        "spacing": 5,
        "sections": {"s": {"profile": "HEB 600", "material": "S355"}},
        "nodes": nodes,
        "members": skin | {f"c{i}": {"nodes": [f"f{i}", f"n{i}"], "section": "s"} for i in columns},
        "supports": {name: "fixed" for name, (_, y) in nodes.items() if y == 0},
        "site": {"length": 60, "skin": list(skin)} | site,
    }


def intensity(data, case, member, share):
    """qy at this share of a member's length, per area."""
    total = 0.0
    for load in Model.from_dict(data).cases[case].loads:
        span = [end.fraction for end in load.span] if load.span else [0, 1]
        if member in np.atleast_1d(load.member) and span[0] - 1e-9 <= share <= span[1] + 1e-9:
            total += np.interp(share, span, np.broadcast_to(load.qy, 2))
    return -total / data["spacing"]


def sums(data):
    """The applied fx and fy of each case."""
    model = Model.from_dict(data)
    results = femcore.solve(model)
    return {case: -results[case].reactions.sum(axis=0)[:2] for case in model.cases}


def test_zones_across_a_gable_in_all_four_pairings():
    data, e = hall(GABLE, wind={"pressure": 1}), 2 * GABLE[2][1]
    corner = (e / 4 - 2.5) / 5  # the frame carries 2.5 to 7.5 m from the gable
    rows = {"s": (-0.9 * corner - 0.8 * (1 - corner), -0.3, -1.0, -0.4), "p": (0.2, 0.2, 0, 0)}
    places = (("m1", 0.99 * e / 100), ("m1", 1.01 * e / 100), ("m2", 0.99 * e / 100), ("m2", 1.01 * e / 100))
    for suffix, (first, second) in {"": "ss", "_sp": "sp", "_ps": "ps", "_pp": "pp"}.items():
        for ending, cpi in (("", 0.2), ("_cpi2", -0.3)):
            found = [intensity(data, f"wind_left{suffix}{ending}", *place) + cpi for place in places]
            assert found == pytest.approx([*rows[first][:2], *rows[second][2:]], abs=1e-9)
    tall = (GABLE[2][1] / 20 - 0.25) / 0.75
    walls = [intensity(data, "wind_right", member, 0.5) + 0.2 for member in ("m3", "m0")]
    assert walls == pytest.approx([0.7 + 0.1 * tall, -0.3 - 0.2 * tall])


@pytest.mark.parametrize(("frame", "wall", "roof"), [(12, -0.8, -0.5), (30, -0.5, -0.5), (48, -0.8, -0.5)])
def test_wind_along_the_hall_depends_on_the_frame_s_place(frame, wall, roof):
    data = hall(GABLE, wind={"pressure": 1, "inside": 0}, frame=frame)
    assert [intensity(data, "wind_along", member, 0.5) for member in ("m0", "m1")] == pytest.approx([wall, roof])


def test_the_end_frame_carries_half_and_has_the_edge_zones():
    data, edge = hall(GABLE, wind={"pressure": 1, "inside": 0}, snow={"ground": 1}, frame=0), 2 * GABLE[2][1] / 10 / 2.5
    assert intensity(data, "snow", "m1", 0.5) == pytest.approx(0.4)
    assert intensity(data, "wind_along", "m0", 0.5) == pytest.approx(-1.2 / 2)
    assert intensity(data, "wind_along", "m1", 0.1) == pytest.approx((-1.3 * edge - 0.6 * (1 - edge)) / 2)


def test_flat_and_mono_pitch_roofs():
    flat = hall([(0, 0), (0, 5), (20, 5), (20, 0)], wind={"pressure": 1, "inside": 0}, frame=30)
    assert [intensity(flat, "wind_left", "m1", x / 20) for x in (0.5, 3, 10)] == pytest.approx([-1.2, -0.7, -0.2])
    assert intensity(flat, "wind_left_sp", "m1", 0.5) == pytest.approx(0.2)
    high = 5 + 12 * math.tan(math.radians(15))
    mono = hall([(0, 0), (0, 5), (12, high), (12, 0)], wind={"pressure": 1, "inside": 0}, frame=30)
    assert [intensity(mono, "wind_right", "m1", share) for share in (0.99, 0.5)] == pytest.approx([-1.3, -0.9])
    assert [intensity(mono, case, "m1", 0.5) for case in ("wind_left", "wind_left_ps")] == pytest.approx([-0.3, 0.2])


def test_a_valley_has_the_suction_of_a_trough_and_a_drift():
    points = [*GABLE[:4], (30, GABLE[2][1]), (40, 6), (40, 0)]
    data = hall(points, [3], wind={"pressure": 1, "inside": 0}, snow={"ground": 1})
    assert [intensity(data, "wind_left", f"m{i}", 0.5) for i in (1, 2, 3, 4)] == pytest.approx([-0.3, -0.9, -0.5, -0.4])
    found = [intensity(data, "snow_drift", *place) for place in (("m1", 0.5), ("m2", 0.5), ("m2", 1), ("m3", 1))]
    assert found == pytest.approx([0.8, 1.0, 1.2, 0.8])
    assert [intensity(data, "snow_left", f"m{i}", 0.5) for i in (1, 2, 3, 4)] == pytest.approx([0.8, 0.4, 0.8, 0.4])


def test_the_published_drift_at_a_step():
    """Steel Buildings in Europe, Single-Storey, part 3, appendix A: from 2.6 to 0.52 kN/m² over 6 m."""
    data = hall(STEP, [2], snow={"ground": 0.65})
    assert [intensity(data, "snow_drift", "m1", x / 40) for x in (20, 37, 40)] == pytest.approx([0.52, 1.56, 2.6])
    assert sums(data)["snow_drift"][1] == pytest.approx(-5 * (0.52 * 50 + 2.08 * 6 / 2))


def test_a_drift_reaches_its_peak_on_a_steep_lean_to_too():
    """μw = (b1 + b2) / 2h = 24 / 8 at the wall, where the slope of 45° alone would have 0.4."""
    points = [(0, 0), (0, 3), (4, 7), (4, 11), (24, 11), (24, 0)]
    assert intensity(hall(points, [2], snow={"ground": 1}), "snow_drift", "m1", 1) == pytest.approx(3)


def test_a_raised_part_without_columns_is_a_lantern():
    points = [(0, 0), (0, 6), (12, 6), (12, 8), (18, 8), (18, 6), (30, 6), (30, 0)]
    for columns, peak in (([], 2.0), ([2, 5], 4.0)):
        data = hall(points, columns, snow={"ground": 1})
        assert [intensity(data, "snow_drift_left", *at) for at in (("m1", 1), ("m5", 0))] == pytest.approx([peak, 0.8])


@pytest.mark.parametrize("shape", ["circle", "parabola"])
def test_an_arch_has_two_triangles_of_snow(shape):
    data = hall([(0, 0), (0, 5), (20, 5), (20, 0)], snow={"ground": 1})
    data["members"]["m1"]["arc"] = {"shape": shape, "rise": 3}
    found = sums(data)
    assert found["snow"][1] == pytest.approx(-0.8 * 20 * 5)
    assert found["snow_left"][1] == pytest.approx(-(1.7 + 0.85) * 10 / 2 * 5, rel=1e-3)


def test_the_loads_follow_the_nodes_and_the_speed():
    model = Model.from_dict(hall(GABLE, wind={"speed": 20, "terrain": "II"}, snow={"ground": 1}))
    before = model.cases["wind_left"].loads[0].qy
    assert model.set_site(wind={"speed": 30, "terrain": "II"}).cases["wind_left"].loads[0].qy == pytest.approx(
        2.25 * before
    )
    assert model.add_node("n2", 10, 16, replace=True).cases["snow"].loads[0].qy == pytest.approx(-0.4 * 5)
    assert "cases" not in model.to_dict(derived=False)
    coordinates = np.array([list(model.nodes.values()), GABLE])
    assert femcore.solve_batch(model, coordinates=coordinates)["snow"].reactions[..., 1].sum(axis=1) == pytest.approx(
        [40, 80]
    )


def test_a_batch_keeps_cases_apart_where_a_flatter_roof_has_others():
    site, flat = {"wind": {"speed": 20, "terrain": "II"}, "snow": {"ground": 1}}, [*GABLE[:2], (10, 6.3), *GABLE[3:]]
    model = Model.from_dict(hall(GABLE, **site) | {"combinations": {"heavy": {"snow": 1.5}}})
    lacking = set(model.cases) - set(Model.from_dict(hall(flat, **site)).cases)
    with pytest.warns(femcore.FemcoreWarning, match="variant 1: The site gives it other cases"):
        batch = femcore.solve_batch(model, coordinates=np.array([GABLE, flat]), factors={"snow": [1, 2]})
    assert batch["heavy"].reactions[..., 1].sum(axis=1) == pytest.approx([1.5 * 80, 1.5 * 160])
    assert lacking and all(np.isnan(batch[case].reactions[1]).all() for case in lacking)


def test_neither_units_nor_the_members_directions_change_the_loads(tmp_path):
    site = {"wind": {"speed": 25, "terrain": "III"}, "snow": {"ground": "0.9 kN/m2"}, "cladding": "0.2 kN/m2"}
    crane = {"rails": ["n1", "n2"], "capacity": "10 t", "rail_height": "0.5 m", "runway_weight": "2 kN/m"}
    data, other = (hall(STEP, [2], cranes={"crane": crane}, **site) for _ in range(2))
    other |= {"units": {"force": "N", "length": "mm"}, "spacing": 5000}
    other["nodes"] = {name: [1000 * x + 700, 1000 * y - 3000] for name, (x, y) in other["nodes"].items()}
    other["site"]["length"] = 60000
    for member in other["members"].values():
        member["nodes"].reverse()
    Model.from_dict(other).save(tmp_path / "hall.toml")
    ours, theirs = femcore.solve(Model.from_dict(data)), femcore.solve(femcore.load(tmp_path / "hall.toml"))
    for case in Model.from_dict(data).cases:
        assert theirs[case].reactions == pytest.approx(ours[case].reactions * [1e3, 1e3, 1e6], rel=1e-6, abs=1e-3)


def test_a_lower_roof_may_meet_a_column_between_its_ends():
    data, whole = (hall(STEP, [2], wind={"pressure": 1}, snow={"ground": 1}) for _ in range(2))
    del whole["members"]["c2"]
    whole["members"]["m2"]["nodes"][0], whole["nodes"]["n2"] = "f2", {"on": "m2", "at": 5}
    ours, theirs = sums(data), sums(whole)
    assert list(ours) == list(theirs)
    assert np.array([*theirs.values()]) == pytest.approx(np.array([*ours.values()]), abs=1e-8)


def test_the_load_groups_of_a_crane():
    """The crane of test_clauses, with a wheel at the frame and one half-way to the next."""
    keys = {"capacity": 100, "wheel_load": 70, "crab": 10, "wheelbase": 2.5, "approach": 0, "phi2": 1.2, "skew": 0.007}
    crane = {"rails": ["n1", "n2"], "sides": ["A", "B"], **keys}
    cases = Model.from_dict(hall([(0, 0), (0, 5), (15, 5), (15, 0)], cranes={"crane": crane})).cases
    for case, across, down in (
        ("crane_A_left", (-3.083 / 2, -14.39 / 2), (82, 16.5)),
        ("crane_B_empty_right", (14.39 / 2, 3.083 / 2), (15, 20)),
        ("crane_A_skew_out", (-17.35, 17.35), (70, 15)),
        ("crane_B_skew_in", (17.35, -17.35), (15, 70)),
        ("crane_B_crab_right", (1.5 * 11 / 4,) * 2, (15, 70)),
    ):
        assert [load.fx for load in cases[case].loads] == pytest.approx(across, rel=1e-3)
        assert [-load.fy / 1.5 for load in cases[case].loads] == pytest.approx(down)


def test_a_written_case_adds_to_the_site_s():
    model = Model.from_dict(hall(GABLE, snow={"ground": 1})).add_load("snow", "nodal", node="n2", fy=-7)
    assert femcore.solve(model)["snow"].reactions[:, 1].sum() == pytest.approx(80 + 7)
    with pytest.raises(ModelError, match=r"cases\.snow: the site gives a case of this name too"):
        Model.from_dict(model.to_dict(derived=False) | {"cases": {"snow": {"kind": "snow"}}})


@pytest.mark.parametrize(("name", "keys"), [("snow", {"replace": True}), ("dead", {"replace": True}), ("roof", {})])
def test_a_case_can_take_the_place_of_the_site_s(name, keys):
    model = Model.from_dict(hall(GABLE, snow={"ground": 1}, roofing=0.3, imposed=0.4))
    model.add_case(name, kind={"dead": "permanent"}.get(name, name), **keys).add_load(name, "nodal", node="n2", fy=-7)
    results = femcore.solve(Model.from_dict(model.to_dict()))
    assert results[name].reactions[:, 1].sum() == pytest.approx(7)
    assert results["snow_left"].reactions[:, 1].sum() == pytest.approx(0.75 * 0.8 * 20 * 5)


def test_a_speed_may_have_its_unit():
    model = Model.from_dict(hall(GABLE, wind={"speed": "90 km/h", "terrain": "II"}) | {"units": {"length": "ft"}})
    assert model.to_dict()["site"]["wind"]["speed"] == pytest.approx(25)


@pytest.mark.parametrize(
    ("points", "site", "message"),
    [
        (GABLE, {"skin": ["m0", "m1"], "snow": {"ground": 1}}, "does not cover 'm2', 'm3'"),
        (GABLE, {"skin": ["m0", "m1", "m2"], "wind": {"pressure": 1}}, "on the right it ends 6 m above the ground"),
        (STEP, {"skin": ["m0", "m1"], "roofing": 0.3}, "does not cover 'm2', 'm3', 'm4'"),
        (GABLE, {"wind": {"speed": 25, "terrain": "II", "air_density": 0.00125}}, "air_density: 0.00125 is below"),
    ],
)
def test_loads_that_are_left_out_give_a_warning(points, site, message):
    with pytest.warns(femcore.FemcoreWarning, match=message):
        femcore.solve(Model.from_dict(hall(points, **site)))


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ({"skin": ["m0", "m2"]}, "'m0' and 'm2' do not meet"),
        ({"skin": ["m3", "m2", "m1", "m0"]}, "runs back to the left"),
        ({"skin": ["m0", "m1", "m1"]}, "listed twice"),
        ({"skin": ["m0"]}, "all of these members are walls"),
        ({"skin": ["roof"]}, "there is no member 'roof'"),
        ({"skin": [], "snow": {"ground": 1}}, "this needs `skin`"),
        ({"snow": {"ground": 1, "roof": 1}}, "give either `ground`"),
        ({"wind": {"speed": 25}}, "needs the `terrain`"),
        ({"wind": {"speed": 120, "terrain": "II"}}, "no basic wind speed in m/s"),
        ({"wind": {"pressure": 1}, "length": None}, "need the hall's `length`"),
        ({"frame": 70}, "beyond the hall's `length`"),
        ({"cranes": {"c": {"rails": ["n3", "n1"], "capacity": 50}}}, "Swap them"),
        ({"cranes": {"c": {"rails": ["n1", "n3"], "capacity": 50, "wheel_load": 10}}}, "alone put more than"),
    ],
)
def test_refusals(site, message):
    with pytest.raises(ModelError, match=message):
        Model.from_dict(hall(GABLE, **site))


def test_the_report_derives_the_loads_and_draws_their_zones(tmp_path):
    model = Model.from_dict(hall(STEP, [2], snow={"ground": 0.65}, wind={"speed": 26, "terrain": "III"}))
    femcore.report(model, tmp_path / "hall.html")
    page = (tmp_path / "hall.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("5.3.6", "Peak pressure", "Zones of wind_left", "step: 0.8 to 4", "D: 0.7"))
