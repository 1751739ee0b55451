"""Envelopes at a node and at a chosen section, against the closed forms of a simple beam."""

import pytest

import femcore
from tests.present.halls import beam

EI = 2e4


def test_a_section_names_what_governs_with_the_forces_that_go_with_it():
    model = beam().add_case("pull").add_load("pull", "nodal", node="B", fx=7)
    model.add_combination("down", {"q": 2, "pull": 1}).add_combination("up", {"q": -1, "pull": 3})
    envelope = femcore.solve(model.add_envelope("both", ["down", "up"])).envelopes["both"]
    low, high = envelope.member("AB").at("M", 2)
    assert (low.by, low.x, high.by) == ("up", 2, "down")
    assert low.forces == pytest.approx({"N": 21, "V": -10, "M": -40})
    assert high.forces == pytest.approx({"N": 7, "V": 20, "M": 80})
    stretched = envelope.displacement("B", "ux").max
    assert (stretched.by, stretched.value) == ("up", pytest.approx(21 * 6 / 2e6))
    assert stretched.forces["rz"] == pytest.approx(-10 * 6**3 / 24 / EI)
    assert envelope.to_dict()["displacements"]["B"]["ux"]["min"] == pytest.approx(7 * 6 / 2e6)


def test_a_train_is_placed_for_the_section_and_for_the_node():
    model = beam().add_train("crane", "AB", wheels=[{"fy": -90}]).add_combination("all", {"q": 1, "crane": 2})
    envelope = femcore.solve(model).envelopes["all"]
    peak = envelope.member("AB").at("M", 2).max
    assert (peak.value, peak.by) == (pytest.approx(40 + 180 * 2 * 4 / 6), "all")
    assert peak.position["crane"] == pytest.approx([2])
    turn = envelope.displacement("B", "rz").max  # a load at l / √3 turns the far end most
    assert turn.value == pytest.approx((10 * 6**3 / 24 + 180 * 6**2 / (9 * 3**0.5)) / EI)
    assert turn.position["crane"] == pytest.approx([6 / 3**0.5])
    assert envelope.reaction("B", "fy").max.value == pytest.approx(30 + 180)


def test_a_section_on_a_jump_has_two_sides():
    model = beam().add_case("P").add_load("P", "point", member="AB", at=2, fy=-30).add_envelope("all", ["P"])
    member = femcore.solve(model).envelopes["all"].member("AB")
    assert [member.at("V", 2, side).max.value for side in ("before", "after")] == pytest.approx([20, -10])
    with pytest.raises(femcore.ModelError, match="one position"):
        member.at("V", [1, 2])
