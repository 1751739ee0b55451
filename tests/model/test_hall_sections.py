"""Hollow sections, channels, angles, tees, bars and unequal flanges."""

import math

import numpy as np
import pytest
import shapely
from structuralcodes.geometry import profiles as reference

import femcore
from femcore.model.profiles import find_profile
from femcore.model.shapes import layers
from tests.model.test_sections import measured, ours, section, turned


@pytest.mark.parametrize(
    ("name", "table"),
    [  # A, I, W and Wpl in cm, from the British tables in steelsnakes 0.0.1a11
        ("HF CHS 219.1x5", (33.6, 1930, 176, 229)),
        ("HF SHS 150x12.5", (67.1, 2080, 277, 342)),
        ("SHS 150x150x4", (22.9, 808, 108, 125)),
        ("RHS 200x150x10 HF", (64.9, 3570, 357, 436)),
        ("cfrhs 150×100×6", (27.6, 835, 111, 137)),
        ("UPE 200", (29.0, 1910, 191, 220)),
    ],
)
def test_profiles_agree_with_published_tables(name, table):
    s = section("N", "cm", "unit", profile=name)
    assert (s.A, s.I, s.W_top, s.Mp) == pytest.approx(table, rel=5e-3)
    assert s.cold_formed == ("HS" in name.upper() and "HF" not in name)


def test_an_angle_has_a_weakest_axis():
    found = [section("N", "cm", profile=name, axis="weak").I for name in ("L 80x8", "L 200x100x12")]
    assert found == pytest.approx([29.9, 159], rel=5e-3)  # the same tables


def outlines():
    angle = shapely.affinity.scale(reference.LI("L150x90x10").polygon, 1, -1)
    whole = reference.IPE("IPE300").polygon
    yield {"profile": "UPE 400"}, "weak", turned(reference.UPE("UPE400").polygon, "weak")
    yield {"profile": "L 150x90x10"}, "strong", angle
    yield {"profile": "2L 150x90x10", "gap": 12}, "strong", angle | shapely.affinity.translate(angle, 200)
    for axis in ("strong", "weak"):
        yield {"profile": "1/2 IPE 300"}, axis, turned(whole & shapely.box(-200, 0, 200, 200), axis)
    plates = shapely.box(-150, 580, 150, 600) | shapely.box(-4, 0, 4, 600) | shapely.box(-90, 0, 90, 12)
    yield {"shape": "i", "h": 600, "b": 300, "tf": 20, "tw": 8, "b_bottom": 180, "tf_bottom": 12}, "strong", plates


@pytest.mark.parametrize(("keys", "axis", "polygon"), list(outlines()), ids=lambda value: str(value)[:24])
def test_sections_agree_with_their_outlines(keys, axis, polygon):
    assert ours(axis, **keys) == pytest.approx(measured(polygon), rel=2e-3)


@pytest.mark.parametrize("name", ["RD 24", "CHS 168.3x5", "SHS 100x8", "L 80x8", "1/2 HEA 200"])
def test_layers_have_the_area_and_the_centroid_of_their_section(name):
    s = section(profile=name)
    bottom, top, width = np.array(layers(s.shape, s.dimensions)).T
    assert width @ (top - bottom) == pytest.approx(math.pi * 144 if name == "RD 24" else s.A)
    assert width @ (top**2 - bottom**2) == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("name", ["SHS 100x80x5", "CHS 100", "RHS 10x100x200", "1/2 UPE 200", "2L 81x8", "RD 0"])
def test_a_name_that_is_no_profile_is_refused(name):
    with pytest.raises(femcore.ModelError, match="there is no profile"):
        find_profile(name, "x")


@pytest.mark.parametrize("grade", ["S355J2H", "s355 n", "S460M", "S420NLH", "S355J2+N", "S235JRH"])
def test_a_steel_is_read_with_its_quality(grade):
    assert section(material=grade, profile="SHS 100x5").material.fy == int(grade[1:4])


def test_equal_flanges_taper_into_unequal_ones():
    plates = {"material": "S235", "shape": "i", "h": 0.6, "b": 0.2, "tw": 0.01, "tf": 0.02}
    model = femcore.Model().add_section("a", **plates).add_section("b", **plates, b_bottom=0.4)
    model.add_node("A", 0, 0).add_node("B", 5, 0).add_member("AB", ["A", "B"], ["a", "b"]).add_support("A", "fixed")
    assert femcore.solve(model).weight == pytest.approx(78.5 * 5 * (0.56 * 0.01 + 0.02 * 0.5))
