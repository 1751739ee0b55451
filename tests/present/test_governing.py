"""What is said first, and that it cannot mislead."""

import json
import re

import pytest

import femcore
import femcore.cli
from femcore.present.summary import summary
from femcore.present.table import Table
from femcore.present.terminal import render
from tests.present.halls import beam, crane_hall, portal
from tests.solver.helpers import EI, build, model, nodal, uniform

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def said(hall, **options):
    return " ".join(render(summary(hall, femcore.solve(hall), **options), for_file=True).split())


def test_a_span_of_two_members_gets_the_ratio_of_the_whole_span():
    force = 48 * EI / 10**2 / 250  # sags by span / 250
    nodes, supports = {"A": [0, 0], "B": [5, 0], "C": [10, 0]}, {"A": "pinned", "C": "roller"}
    data = model(nodes, {"AB": {}, "BC": {}}, supports, [nodal("B", fy=-force)], envelopes={"all": ["q"]})
    assert "span/uy 250 " in said(build(data))


def test_a_roof_spans_between_its_own_columns_whatever_stands_below():
    hall = portal().add_envelope("SLS", ["snow"])
    for name, x in (("P", 10), ("Q", 14)):
        hall.add_node(f"{name}0", x, 0).add_node(name, x, 3).add_member(name, [f"{name}0", name], "s")
        hall.add_support(f"{name}0", "pinned")
    hall.add_member("floor", ["P", "Q"], "s")
    sag = femcore.solve(hall)["snow"].member("r1").extreme("uy").min.value
    assert f"span/uy {int(-24 / sag)} " in said(hall)
    hall.add_load("snow", "distributed", member="floor", qy=-2000)
    assert "The span of span/uy is 4 m." in said(hall)


def test_a_post_under_a_member_halves_its_span():
    hall = beam().add_node("M", on="AB", at=3).add_support("M", "roller").add_envelope("all", ["q"])
    assert "The span of span/uy is 3 m." in said(hall)


@pytest.mark.parametrize("loads", [(-10, -10), (0, -1), (-12, -1)])
def test_a_member_over_a_post_is_no_stiffer_for_being_one_member(loads):
    """Under the last loads the long bay moves more, and the short one more for its span."""
    supports, nodes = {"A": "pinned", "M": "roller", "B": "roller"}, {"A": [0, 0], "B": [10, 0]}
    laid = [uniform(qy=qy, span=span) for qy, span in zip(loads, ([0, 3], [3, 10]), strict=True)]
    whole = model(nodes | {"M": {"on": "AB", "at": 3}}, {"AB": {}}, supports, laid)
    laid = [uniform(member, qy=qy) for qy, member in zip(loads, ("AM", "MB"), strict=True)]
    split = model(nodes | {"M": [3, 0]}, {"AM": {}, "MB": {}}, supports, laid)
    one, two = (said(build(data).add_envelope("all", ["q"])) for data in (whole, split))
    ratios = [int(re.search(r"span/uy (\d+)", text)[1]) for text in (one, two)]
    assert ratios[0] == pytest.approx(ratios[1], rel=1e-3)
    assert not re.search(r"length/bending \d", one)


def test_a_force_above_a_stated_capacity_is_flagged():
    hall = beam().add_support("A", "fixed", replace=True)  # q l² / 8 = 45 at A
    assert "above Mp" not in said(hall.add_member("AB", ["A", "B"], "s", start={"Mp": 46}, replace=True))
    hall.add_member("AB", ["A", "B"], "s", start={"Mp": 40}, replace=True)
    for each in (hall, hall.copy().add_envelope("all", ["q"])):
        assert "reaches 45 kN·m under 'q', above Mp = 40 kN·m of the joint at its start" in said(each)
    assert "reaches 135 kN·m under 'c', above Mp = 90 kN·m of its section" in said(
        beam().add_combination("c", {"q": 3})
    )


def test_a_written_combination_that_buckles_is_not_hidden_by_the_generated_ones():
    euler = 3.141592653589793**2 * 2e4 / 36
    hall = beam().add_case("q", kind="permanent", replace=True).add_load("q", "nodal", node="B", fx=-euler / 27)
    stability = femcore.solve(hall.add_combination("impact", {"q": 54})).stability
    assert stability.factor == pytest.approx(20)
    assert "buckles before it carries 'impact': its critical factor is 0.5," in stability.warnings[0]
    assert "the written one 'impact' has only 0.5" in said(hall)
    assert not femcore.solve(hall.add_combination("impact", {"q": 1}, replace=True)).stability.notes


def test_buckling_is_the_first_thing_said_everywhere():
    euler = 3.141592653589793**2 * 2e4 / 36
    hall = beam(title="Strut").add_load("q", "nodal", node="B", fx=-2 * euler)
    assert re.match("UNSTABLE.* critical factor is 0.5,", said(hall))
    for page in (femcore.solve(hall)._repr_html_(), femcore.report(hall).partition("<main>")[2]):
        assert re.search("<p[^>]*>[^<]{40}", page)[0].startswith('<p class="notice fail">UNSTABLE')
    sound = said(beam().add_load("q", "nodal", node="B", fx=-euler / 5))
    assert "critical factor in the plane is 5," in sound
    assert "order = 2" in sound


def test_a_factored_deflection_is_no_headline_and_a_stress_above_fy_is_flagged():
    hall = beam().add_material("steel", E=2e8, fy="60 MPa", replace=True)
    assert "above fy" not in said(hall)
    for number in range(1, 16):
        hall.add_combination(f"C{number}", {"q": number / 10})
    text = said(hall)
    factored, unfactored = text.split("Envelope of unfactored combinations")
    assert "max M 67.5 " in factored
    assert " uy " not in factored
    assert "min uy -8.4375 mm" in unfactored
    assert "reaches 67.5 MPa under 'C15', above fy = 60 MPa" in text


def test_the_sway_and_the_assumptions_are_printed():
    data = portal().add_case("lean").add_load("lean", "sway", angle="EN 1993-1-1", height=9, columns=2).to_dict()
    text = said(femcore.Model.from_dict(data | {"analysis": {"order": 2}, "assumptions": ["No drift."]}))
    assert "1/346.4 = 2.887 mrad towards +x, in case 'lean'" in text  # 1/200 × 2/3 × √0.75
    assert "Assumptions =========== - No drift." in text


def test_every_combination_that_a_table_cites_is_spelt_out_and_each_case_is_totalled():
    hall = crane_hall(60)
    *tables, spelt = (block for block in summary(hall, femcore.solve(hall)) if isinstance(block, Table))
    cited = {cell for table in tables for row in table.texts() for cell in row} & set(hall.combinations)
    assert len(cited) > 10
    assert cited <= {row[0] for row in spelt.texts()}
    assert ["snow 0", "0", "0", "-115.20", "115.20"] in tables[-1].texts()  # 4.8 kN/m on 24 m


def test_the_command_gives_both_sides_of_a_section_on_a_jump(tmp_path, capsys):
    hall = beam().add_case("P").add_load("P", "point", member="AB", at=2, fy=-30).add_envelope("both", ["q", "P"])
    hall.save(path := tmp_path / "beam.toml")
    assert femcore.cli.main(["solve", str(path), "--case", "both", "--at", "AB:2", "--at", "AB:mid"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert "just before max V 0 20.000 40.000 P" in text
    assert "just after min V 0 -10.000 40.000 P" in text
    assert "3.000 max M 0 0 45.000 q" in text
    assert femcore.cli.main(["solve", str(path), "--at", "AB:mid", "--format", "json"]) == 0
    first = json.loads(capsys.readouterr().out)["sections"][0]
    assert (first["extreme"], first["by"], first["value"]) == ("max M", "q", pytest.approx(45))
    for wrong in ("AB", "AB:7", "AB:nan", "BA:1"):
        assert femcore.cli.main(["solve", str(path), "--at", wrong]) == 2
        assert "--at" in capsys.readouterr().err
