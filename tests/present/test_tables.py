"""The tables that people read."""

import re

import pytest

import femcore
from femcore.present.summary import summary
from femcore.present.table import Column, Table
from femcore.present.terminal import render
from femcore.present.text import aligned, figure
from tests.present.halls import AWKWARD, beam, crane_hall, portal


@pytest.fixture(autouse=True)
def narrow_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)


def tables(model, **options):
    return {block.title: block for block in summary(model, femcore.solve(model), **options) if isinstance(block, Table)}


def text(model):
    return render(summary(model, femcore.solve(model)))


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0.0, "0"),
        (-0.0, "0"),
        (1200.0, "1200"),
        (45.0, "45"),
        (-1.23456, "-1.235"),
        (123456.7, "123457"),
        (2e-7, "2e-07"),
    ],
)
def test_a_figure_has_four_digits(value, shown):
    assert figure(value) == shown


def test_a_small_value_beside_a_large_one_is_not_shown_as_zero():
    assert aligned([1234.56, -0.0123, 0.0]) == ["1234.6", "-0.012", "0"]


def test_a_simple_beam_shows_its_closed_forms():
    found = tables(beam())
    assert found["Reactions"].texts() == [
        ["A", "0", "30.000", "0"],
        ["B", "0", "30.000", "0"],
        ["(sum)", "0", "60.000", ""],
        ["(load)", "0", "-60.000", ""],
    ]
    assert found["Member forces"].texts()[0] == ["AB", "max", "0", "", "30.000", "0", "45.000", "3.000"]
    assert found["Stresses"].texts() == [["AB", "45.000", "3.000", "-45.000", "3.000"]]
    assert found["Bending"].texts() == [["AB", "-8.4375", "3.000", "711"]]
    assert "Statics: determinate" in text(beam())
    assert "Weight: 4.8 kN" in text(beam())


def test_handy_units_do_not_depend_on_the_models():
    data = beam().to_dict() | {"units": {"force": "N", "length": "mm"}, "nodes": {"A": [0, 0], "B": [6000, 0]}}
    data |= {"materials": {"steel": {"E": 2e5}}, "sections": {"s": {"material": "steel", "A": 1e4, "I": 1e8, "W": 1e6}}}
    found = tables(femcore.Model.from_dict(data))
    assert (found["Stresses"].texts()[0][1], *found["Bending"].texts()[0][1::2]) == ("45.000", "-8.4375", "711")


def test_a_result_that_is_all_round_off_shows_zeros():
    model = beam().add_node("B", 5.3, 2.9, replace=True).add_case("q", replace=True)
    model.add_load("q", "temperature", member="AB", uniform=37, gradient=11)
    found = tables(model)
    assert {cell for row in found["Reactions"].texts() for cell in row[1:]} == {"0", ""}
    assert set(found["Member forces"].texts()[0][1:]) == {"0", ""}


def test_an_envelope_names_what_governs_with_the_forces_that_go_with_it():
    model = beam().add_case("pull").add_load("pull", "nodal", node="B", fx=7)
    model.add_combination("down", {"q": 2, "pull": 1}).add_combination("up", {"q": -1, "pull": 3})
    rows = tables(model.add_envelope("both", ["down", "up"]))[
        "Member forces, each extreme with the forces that go with it"
    ]
    assert [row[1:] for row in rows.texts()[:2]] == [
        ["max M", "3.000", "7.000", "0", "90.000", "down"],
        ["min M", "3.000", "21.000", "0", "-45.000", "up"],
    ]


def test_many_combinations_without_an_envelope_get_one():
    model = beam()
    for factor in range(-3, 20):
        model.add_combination(f"times {factor}", {"q": factor / 10})
    assert re.search("max M +85.5 +kN·m +AB +3.000 +times 19\n", text(model))
    assert re.search("min M +-13.5 +kN·m +AB +3.000 +times -3\n", text(model))


def test_a_train_tells_where_its_wheels_stand():
    model = beam().add_train("crane", "AB", wheels=[{"fy": -100}])
    assert tables(model)["Governing values"].texts()[0] == ["max M", "150", "kN·m", "AB", "3.000", "crane at 3"]


def test_200_combinations_stay_short_and_fit_80_columns():
    lines = text(crane_hall()).splitlines()
    assert len(lines) < 400
    assert max(map(len, lines)) <= 80
    assert "--case NAME" in " ".join(lines[-2:])


def test_a_long_name_folds_and_no_number_is_cut():
    lines = text(beam(name="x" * 70)).splitlines()
    assert max(map(len, lines)) <= 80
    assert any(re.search(r"45\.000 +3\.000 +-45\.000 +3\.000$", line) for line in lines)


@pytest.mark.parametrize("name", AWKWARD)
def test_names_are_neither_markup_nor_control_codes(name):
    shown = text(beam(name, name, name, name))
    assert "\x1b" not in shown
    assert f"Case {name}".replace("\x1b", "\\x1b").replace("\n", "\\n") in shown


def test_a_cut_table_keeps_the_largest_and_says_so():
    table = Table("t", [Column("name")])
    for rank in (1, 9, 2, 8):
        table.add([f"r{rank}"], rank=rank)
    cut = table.cut(2, "")
    assert cut.texts() == [["r9"], ["r8"]]
    assert "Of 4 entries" in cut.note


def test_a_slack_bar_is_named():
    model = beam().add_member("rod", ["A", "B"], "s", type="truss", only="tension")
    assert tables(model.add_load("q", "nodal", node="B", fx=-5))["Member forces"].note == "Slack: 'rod'."


def test_ground_pressure_is_also_given_per_area():
    model = beam().add_member("AB", ["A", "B"], "s", foundation={"modulus": "30 MN/m3", "width": 2}, replace=True)
    found = tables(model.add_support("A", ux="fixed", replace=True).add_support("B", ux="fixed", replace=True))
    assert found["Ground pressure"].texts()[0][2:4] == ["5.0000", "10.000"]
    assert found["Reactions"].texts()[-2:] == [["(with ground)", "0", "60.000", ""], ["(load)", "0", "-60.000", ""]]


def test_a_haunch_gives_the_forces_at_the_face_of_its_column():
    model = portal(haunches={"start": {"length": 2}})
    (row,) = tables(model)["Forces where a haunch meets the face of a column"].groups[0]
    x = 0.25 * (1 + 0.1**2) ** 0.5  # half the column's depth, along the rafter
    assert (row[1], row[6]) == pytest.approx((x, femcore.solve(model)["snow"].member("r1").M(x)))
