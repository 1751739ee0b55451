"""Zones, rigid arms, area loads, ground per area, the face of a column, and units."""

import math

import pint
import pytest

import femcore
from tests.solver.helpers import assert_close, beam, build, model, portal, solve, uniform

ROOF = ["AB", "CB", "CD"]


def roof(*loads, keys=None):
    nodes = {"A": [0, 0], "B": [4, 1], "C": [8, 1.5], "D": [12, 0]}
    return model(nodes, {name: {} for name in ROOF} | (keys or {}), {"A": "pinned", "D": "roller"}, loads)


@pytest.mark.parametrize("keys", [None, {"CB": {"start": {"offset": [-0.4, 0.2]}, "end": {"offset": [0.3, 0]}}}])
def test_a_drift_lies_over_members_and_their_arms(keys):
    data = roof(uniform(ROOF, qy=[0, -6], span=[{"x": 1}, {"x": 10}], axes="projected"), keys=keys)
    expected = [27 * 5 / 12, 0, 0, 27 * 7 / 12]
    assert_close(solve(data)["q"].reactions[:, 1], expected)
    assert_close(femcore.solve_batch(build(data), factors={"q": [1]})["q"].reactions[0, :, 1], expected)


def test_a_zone_by_height_presses_on_both_sides_of_an_arch():
    data = beam(10, "pinned", "roller", [uniform(["AB"], qx=2, span=[{"y": 1}, {"y": 3}], axes="projected")])
    data["members"]["AB"]["arc"] = {"shape": "circle", "rise": 4}
    assert_close(solve(data)["q"].reactions[:, :2], [[-8, -1.6], [0, 1.6]])


@pytest.mark.parametrize(
    ("members", "keys", "message"),
    [
        (["AB", "CD"], None, "from x = 4 to 8 it lies on none of"),
        (["AB", "CB"], None, "from x = 8 to 10 it lies on none of"),
        (ROOF, {"CB": {"arc": {"shape": "circle", "rise": 1}}}, "cannot lie on the arc 'CB'"),
    ],
)
def test_a_zone_never_loses_load_silently(members, keys, message):
    with pytest.raises(femcore.ModelError, match=message):
        build(roof(uniform(members, qy=[0, -6], span=[{"x": 1}, {"x": 10}]), keys=keys))


def test_a_load_from_node_to_node_varies_over_arms_too():
    arms = {"start": {"offset": [0.5, 0]}, "end": {"offset": [-1, 0], "rz": "free"}}
    data = beam(9, "fixed", "fixed", [uniform(qy=[0, -6], mz=2, span="nodes")], arms)
    reactions = solve(data)["q"].reactions
    assert_close([reactions[:, 1].sum(), reactions[:, 2].sum() + 9 * reactions[1, 1]], [27, 27 * 6 - 18])


def test_an_area_load_takes_the_spacing():
    load = {"type": "area", "member": "AB", "qy": "-750 N/m2"}
    with pytest.raises(femcore.ModelError, match="spacing = 6"):
        build(beam(8, "pinned", "roller", [load]))
    hall = build(beam(8, "pinned", "roller", [load], spacing=6))
    assert_close(femcore.solve(hall)["q"].reactions[:, 1], [18, 18])
    assert hall.to_dict()["cases"]["q"]["loads"][0]["qy"] == -0.75


@pytest.mark.parametrize(
    ("foundation", "width"),
    [
        ("30 MN/m3", 1.5),
        ({"k": "30 MN/m3", "width": 2}, 2),
        ({"modulus": [3e4, 3e4]}, 1.5),
        ({"k": 6e4, "width": 2}, 2),
    ],
)
def test_ground_is_given_per_area(foundation, width):
    data = beam(6, {"ux": "fixed"}, None, [uniform(qy=-90)], {"foundation": foundation})
    data["sections"]["s"] = {"material": "C30/37", "shape": "rectangle", "b": 1.5, "h": 0.6}
    strip = solve(build(data).to_dict())["q"].member("AB")
    assert_close([3e4 * strip.uy(2), strip.pressure(2) / strip.ground_width], [-90 / width, 90 / width])


def test_ground_per_area_needs_a_width():
    with pytest.raises(femcore.ModelError, match="needs a width"):
        build(beam(6, {"ux": "fixed"}, None, member={"foundation": "30 MN/m3"}))


def test_forces_are_given_at_the_face_of_the_column():
    data = portal(
        "pinned", [uniform("BC", qy=-10)], {"BC": {"haunches": {side: {"length": 2} for side in ("start", "end")}}}
    )
    data["nodes"]["C"] = [12, 10]
    data["sections"]["s"] = {"material": "S235", "profile": "IPE 400"}
    result = solve(data)["q"]
    faces, x = result.to_dict()["members"]["BC"]["faces"], 0.2 * 13 / 12
    assert [faces[side]["x"] for side in ("start", "end")] == pytest.approx([x, 13 - x])
    assert (faces["start"]["of"], faces["end"]["M"]) == ("AB", pytest.approx(result.member("BC").M(13 - x)))


def test_units_as_engineers_write_them():
    units = pint.UnitRegistry()
    hall = femcore.Model(units={"force": "lbf", "length": "in"}).add_case("q")
    hall.add_load("q", "distributed", member="m", qy="1.2 k/ft").add_load("q", "nodal", node="A", mz="2 k-ft")
    hall.add_member("m", ["A", "B"], "s", foundation="100 pci").add_support("A", uy="fixed", angle="10 %")
    spread, couple = hall.cases["q"].loads
    assert (spread.qy, couple.mz, hall.members["m"].foundation.modulus) == pytest.approx((100, 24000, 100))
    assert hall.supports["A"].angle == pytest.approx(math.degrees(math.atan(0.1)))
    for weight, newtons in ((2 * units.t * units.Quantity(9.81, "m/s^2"), 19620), (2 * units.t * units.g_0, 19613.3)):
        hall = femcore.Model().add_case("q").add_load("q", "nodal", node="A", fy=weight)
        assert hall.cases["q"].loads[0].fy == pytest.approx(newtons / 1000)
