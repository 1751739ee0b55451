"""A model as a SAF workbook, and back."""

import numpy as np
import openpyxl
import pytest

import femcore
from femcore.cli import main
from femcore.exchange.saf.importing import read_frame
from femcore.templates.catalogue import TEMPLATES
from tests.exchange.halls import whole, with_few_cases
from tests.present.halls import beam
from tests.random_models import ENDS, KINDS, frame

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


PLATES = {"h": "400 mm", "b": "200 mm", "tw": "8 mm", "tf": "16 mm", "b_bottom": "120 mm", "tf_bottom": "10 mm"}


def rows_of(path, sheet):
    headings, *rows = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def assert_same_results(model, back, force=1.0, length=1.0):
    ours, theirs = femcore.solve(model), femcore.solve(back)
    assert list(ours)[: len(model.cases)] == list(theirs)[: len(model.cases)]
    assert len(model.combinations) == len(back.combinations)
    assert list(ours.envelopes) == list(theirs.envelopes)
    assert (list(back.nodes), list(back.members)) == (list(model.nodes), list(model.members))
    for name in list(ours)[:40]:
        forces = ours[name].end_forces * np.tile([force, force, force * length], 2)
        moves = ours[name].displacements * [length, length, 1]
        assert theirs[name].end_forces == pytest.approx(forces, abs=1e-8 * abs(forces).max() + 1e-9)
        assert theirs[name].displacements == pytest.approx(moves, abs=1e-8 * np.nanmax(abs(moves)) + 1e-15, nan_ok=True)


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_round_trip_keeps_the_results_of_every_template(template, tmp_path):
    model = whole(template) if template == "gable" else with_few_cases(template)
    model.save(tmp_path / "hall.toml")
    assert main(["export-saf", str(tmp_path / "hall.toml"), "-o", str(tmp_path / "hall.saf"), "--no-results"]) == 0
    assert_same_results(model, femcore.import_saf(tmp_path / "hall.saf"))


def mixed_frame(units):
    """All that SAF holds by itself."""
    model = femcore.Model(units=units).add_material("own", E="30 GPa", alpha=1e-5, unit_weight="25 kN/m3")
    for name, h in (("thin", "0.3 m"), ("thick", "0.6 m")):
        model.add_section(name, shape="rectangle", h=h, b="0.2 m", material="own")
    model.add_section("weak", profile="HEB 300", axis="weak", material="S355")
    model.add_section("rod", shape="circle", diameter="30 mm", material="S355")
    for name, (x, y) in {"A": (0, 0), "B": (0, 5), "C": (8, 6), "D": (16, 5), "E": (16, 0)}.items():
        model.add_node(name, f"{x} m", f"{y} m")
    model.add_member("=left", ["B", "A"], "weak", start={"rz": "9000 kNm/rad"})
    model.add_member("up", ["B", "C"], "thin", haunches={"start": {"length": "2 m", "section": "thick"}})
    model.add_member("down", ["C", "D"], "thin", arc={"shape": "circle", "rise": "0.5 m"}, hinges="start")
    model.add_member("right", ["E", "D"], ["thin", "thick"], end={"offset": ["0.1 m", "-0.3 m"]})
    model.add_member("sill", ["A", "E"], "thick", foundation="5 MN/m2")
    model.add_member("tie", ["B", "D"], "rod", type="truss")
    model.add_node("M", on="right", at="2 m").add_section("lop", shape="i", material="S235", **PLATES)
    model.add_node("T", "17 m", "2 m").add_member("bracket", ["M", "T"], "lop")
    model.add_support("A", "fixed").add_support("E", uy="20 MN/m", rz="3 MNm/rad")
    model.add_case("g", self_weight=True).add_case("q").add_case("t")
    model.add_load("g", "distributed", member=["up", "down"], qy="-3 kN/m", axes="projected")
    model.add_load(
        "q",
        "distributed",
        member=["=left", "up"],
        qx="1 kN/m",
        qy=["2 kN/m", "5 kN/m"],
        span=["1 m", "4 m"],
        axes="local",
    )
    model.add_load("q", "point", member=["=left", "down"], at="2 m", fy="7 kN", mz="4 kNm", axes="local")
    model.add_load("q", "nodal", node="D", fx="5 kN", mz="-6 kNm")
    model.add_load("t", "temperature", member="up", uniform=20, gradient=15)
    model.add_load("t", "settlement", node="A", uy="-5 mm", rz=0.002)
    model.add_load("q", "distributed", member="bracket", qy="-2 kN/m", mz=["1 kN", "3 kN"], level="top")
    model.add_load(
        "q", "distributed", member=["up", "sill"], qy=["-1 kN/m", "-4 kN/m"], span=[{"x": "2 m"}, {"x": "11 m"}]
    )
    model.add_load("q", "distributed", member="right", qx=["1 kN/m", "2 kN/m"], span="nodes")
    return model.add_combination("all", {"g": 1.35, "q": 1.5, "t": -0.9})


@pytest.mark.parametrize(("units", "force", "length"), [({}, 1, 1), ({"force": "N", "length": "mm"}, 1e-3, 1e-3)])
def test_the_formats_own_sheets_hold_a_mixed_frame_and_its_results(tmp_path, units, force, length):
    model, path = mixed_frame(units), tmp_path / "frame.xlsx"
    femcore.export_saf(model, path, stations=3)
    assert "femcore" not in openpyxl.load_workbook(path).sheetnames
    imported = read_frame(path, None)
    assert_same_results(model, imported.model, force, length)
    assert len(imported.differences) == 12
    assert all(abs(each.ours - each.theirs) < 1e-8 * each.largest for each in imported.differences)


def test_signs_and_units_are_those_of_the_format(tmp_path):
    model = beam("AB", "A").add_case("m").add_load("m", "point", member="AB", at=3, mz=12)
    femcore.export_saf(model, tmp_path / "beam.xlsx", stations=3)
    (couple,) = rows_of(tmp_path / "beam.xlsx", "StructuralPointMoment")
    assert (couple["Direction"], couple["Value [kNm]"]) == ("My", -12)
    rows = rows_of(tmp_path / "beam.xlsx", "ResultInternalForce1D")
    assert [row["My [kNm]"] for row in rows] == pytest.approx([0, 45, 0, 0, 6, -6, 0], abs=1e-9)
    assert rows[0]["Vz [kN]"] == pytest.approx(30)
    assert {row["uy"] for row in rows_of(tmp_path / "beam.xlsx", "StructuralPointSupport")} == {"Rigid"}


def test_what_the_format_cannot_hold_is_named_and_comes_back(tmp_path):
    model = mixed_frame({}).add_mass("C", 2).add_load("t", "misfit", member="tie", elongation=0.01)
    model.add_support("E", uy="fixed", angle=20, replace=True).set_analysis(shear=False, order=2)
    model.add_section("ipe", profile="IPE 400", material="S355").add_section("upe", profile="UPE 200", material="S355")
    model.add_section("deep", profile="UPE 300", material="S355")
    model.add_member("up", ["B", "C"], "ipe", haunches={"start": {"length": 2}}, replace=True)
    model.add_member("sill", ["A", "E"], ["upe", "deep"], foundation=[0, 900], replace=True)
    model.add_member("tie", ["B", "D"], "rod", type="truss", pretension={"force": 50, "case": "g"}, replace=True)
    model.add_support("T", uy="fixed", only="compression", gap=0.001)
    model.add_link("spring", ["B", "D"], ux=500)
    with pytest.warns(femcore.FemcoreWarning) as caught:
        femcore.export_saf(model, tmp_path / "frame.xlsx", results=False)
    told = " ".join(str(each.message) for each in caught)
    assert all(
        words in told for words in ("`masses`", "misfit", "`angle` of the supports 'E'", "`analysis`", "`links`")
    )
    assert_same_results(model, femcore.import_saf(tmp_path / "frame.xlsx"))


def test_a_name_that_would_be_misread_is_refused(tmp_path):
    with pytest.raises(femcore.ModelError, match=r"nodes\.A;B: SAF would misread"):
        femcore.export_saf(beam("AB", "A;B"), tmp_path / "beam.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", range(len(KINDS)))
def test_every_kind_of_member_end_and_load_comes_back(number, tmp_path):
    model = femcore.Model.from_dict(frame(number, KINDS[number], ENDS[number % len(ENDS)]))
    femcore.export_saf(model, tmp_path / "frame.xlsx", results=False)
    assert_same_results(model, femcore.import_saf(tmp_path / "frame.xlsx"))


def test_springs_all_along_a_restraint_keep_their_stiffness_per_length(tmp_path):
    model = femcore.Model(units={"force": "N", "length": "mm"}).add_section("s", profile="IPE 300", material="S235")
    model.add_node("A", 0, 0).add_node("B", 6000, 0).add_member("AB", ["A", "B"], "s").add_support("A", "fixed")
    model.add_restraint("deck", member="AB", lateral=2, twist=3000).add_restraint("end", node="B", lateral=2)
    femcore.export_saf(model, tmp_path / "beam.xlsx", results=False)
    back = femcore.import_saf(tmp_path / "beam.xlsx").to_dict()["restraints"]
    # 2 N/mm² are 2000 kN/m², 3000 N·mm/mm are 3 kN·m/m, and 2 N/mm are 2 kN/m.
    assert (back["deck"]["lateral"], back["deck"]["twist"], back["end"]["lateral"]) == pytest.approx((2000, 3, 2))
