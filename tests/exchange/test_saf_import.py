"""A frame from a SAF workbook. The expected values are closed forms."""

import json
import math
import random
import warnings
import zipfile

import openpyxl
import pytest

import femcore
from femcore.cli import main
from femcore.exchange.saf import sheets
from femcore.exchange.saf.importing import read_frame

EI = 2e8 * 1e-4
FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
CLAMPED = dict.fromkeys(FREEDOMS, "Rigid")
PINNED = CLAMPED | {"fiy": "Free"}


def point(name, *xyz):
    return {"Name": name, **{f"Coordinate {axis} [m]": value for axis, value in zip("XYZ", xyz, strict=True)}}


def member(name, nodes, z=(0, 0, 1), **cells):
    return point(name, *z) | {"Cross section": "CS", "Nodes": nodes, "Segments": "Line", "LCS": "Z by vector"} | cells


def line_load(on="B", value=-10, **cells):
    row = {"Name": "q", "Force action": "On beam", "Member": on, "Direction": "Z", "Value 1 [kN/m]": value}
    return row | {"Load case": "Q", "Coordinate definition": "Relative"} | cells


@pytest.fixture
def book(tmp_path):
    """A cantilever B, 6 m long, as sheets of rows. `save` writes it, `read` imports it, `solve` also solves it."""

    class Book(dict):
        def save(self):
            workbook = openpyxl.Workbook()
            for title, rows in self.items():
                sheet = workbook.create_sheet(title[:31])
                headings = list(dict.fromkeys(key for row in rows for key in row))
                table = rows.items() if title == "Model" else [headings, *([*map(row.get, headings)] for row in rows)]
                for cells in table:
                    sheet.append(cells)
            workbook.save(tmp_path / "in.saf")
            return str(tmp_path / "in.saf")

        def read(self, plane=None):
            self.imported = read_frame(self.save(), plane)
            self.notes = " ".join(self.imported.notes)
            return self.imported.model

        def solve(self, plane=None):
            return femcore.solve(self.read(plane))["Q"]

    numbers = {"A [m2]": 0.01, "Iy [m4]": 1e-4, "Iz [m4]": 2e-5}
    return Book(
        Model={"Global coordinate system": "Z vertical", "LCS of cross-section": "ZYX", "System of units": "Metric"},
        StructuralMaterial=[{"Name": "M", "E modulus [MPa]": 2e5, "Unit mass": 8000, "Thermal expansion": 1e-5}],
        StructuralCrossSection=[{"Name": "CS", "Material": "M", "Cross-section Type": "Manufactured", **numbers}],
        StructuralPointConnection=[point("N1", 0, 0, 0), point("N2", "6.000", 0, 0)],
        StructuralCurveMember=[member("B", "N1; N2")],
        StructuralPointSupport=[{"Name": "S", "Node": "N1", **CLAMPED}],
        StructuralLoadCase=[{"Name": "Q", "Action type": "Variable"}],
        StructuralCurveAction=[line_load()],
    )


@pytest.mark.parametrize("up", ["X", "Y", "Z", "minus X", "minus Y", "minus Z"])
@pytest.mark.parametrize("turn", [1, 2])
def test_whichever_axis_points_up(book, up, turn):
    vertical, sign = "XYZ".index(up[-1]), -1 if "minus" in up else 1
    along, normal = (vertical + turn) % 3, (vertical - turn) % 3

    def vector(axis, size):
        return [size * (axis == other) for other in range(3)]

    book["Model"]["Global coordinate system"] = f"{up} vertical"
    book["StructuralPointConnection"][1] = point("N2", *vector(along, 6))
    book["StructuralCurveMember"] = [member("B", "N1;N2", vector(vertical, 1))]
    book["StructuralCurveAction"] = [line_load(value=-10 * sign, Direction=up[-1], **{"Coordinate system": "Global"})]
    # r × F of a pair of forces that would lift the tip
    lifting = 7 * sign * (1 if turn == 2 else -1)
    couple = {"Name": "m", "Load case": "Q", "Direction": "M" + "xyz"[normal], "Value [kNm]": lifting}
    book["StructuralPointMoment"] = [couple | {"Reference node": "N2"}]
    assert book.solve().displacement("N2").uy == pytest.approx((-10 * 6**4 / 8 + 7 * 6**2 / 2) / EI)


@pytest.mark.parametrize(
    ("axes", "direction", "value", "hinge", "inertia"),
    [
        ({"z": (0, 0, -1)}, "Z", 10, "fiy", 1e-4),
        ({"z": (0, 1, 0)}, "Y", 10, "fiz", 2e-5),
        ({"LCS Rotation [deg]": 90}, "Y", -10, "fiz", 2e-5),
        ({"z": (3, 0, 5), "LCS": "y by point"}, "Y", -10, "fiz", 2e-5),
    ],
)
def test_local_axes_choose_the_inertia_the_hinge_and_the_sign(book, axes, direction, value, hinge, inertia):
    book["StructuralCurveMember"] = [member("B", "N1;N2", **axes)]
    book["StructuralPointSupport"].append({"Name": "T", "Node": "N2", **CLAMPED})
    book["RelConnectsStructuralMember"] = [{"Name": "H", "Member": "B", "Position": "End", **CLAMPED, hinge: "Free"}]
    book["StructuralCurveAction"] = [line_load(value=value, Direction=direction, **{"Coordinate system": "Local"})]
    beam = book.solve().member("B")
    assert (beam.M(0), beam.uy(3)) == pytest.approx((-45, -10 * 6**4 / 192 / 2e8 / inertia))


def test_a_section_askew_is_refused(book):
    book["StructuralCurveMember"][0]["LCS Rotation [deg]"] = 30
    with pytest.raises(femcore.ModelError, match=r"row 2, 'LCS': the section of 'B' stands askew"):
        book.read()


def test_inner_nodes_in_any_order_and_a_load_from_the_end(book):
    book["StructuralPointConnection"] += [point("N3", 4, 0, 0), point("N4", 1, 0, 0)]
    book["StructuralCurveMember"][0]["Internal nodes"] = "N3;N4"
    spring = {"Name": "S", "Node": "N3", "uz": "Flexible", "Stiffness Z [MN/m]": 1}
    book["StructuralPointSupport"] = [{"Name": "S", "Node": "N4", **PINNED}, spring, spring]
    triangle = {"Distribution": "Trapez", "Value 2 [kN/m]": 0, "Origin": "From end", "End point [m]": 3}
    book["StructuralCurveAction"] = [line_load(**triangle, **{"Coordinate definition": "Absolute"})]
    result = book.solve()  # 15 kN at x = 5
    assert (result.reaction("N4").fy, result.displacement("N3").uy) == pytest.approx((-5, -20 / 2000))


def test_repeated_forces_on_a_polyline_and_a_support_on_it(book):
    book["StructuralPointConnection"].append(point("N3", 6, 0, 4))
    book["StructuralCurveMember"] = [member("B", "N1;N2;N3", Segments="Line;Line")]
    on_beam = {"Name": "T", "Boundary condition": "On beam", "Member": "B", "Position x [m]": 5, "uz": "Rigid"}
    book["StructuralPointSupport"] = [{"Name": "S", "Node": "N1", **PINNED}, on_beam]
    del book["StructuralCurveAction"]
    forces = {"Name": "F", "Load case": "Q", "Force action": "On beam", "Reference member": "B", "Direction": "Vector"}
    book["StructuralPointAction"] = [
        forces | {"Vector (X;Y;Z) [kN]": "(1;5;-2)", "Position x [m]": 2, "Repeat (n)": 3, "Delta x [m]": 3}
    ]
    assert book.solve().reaction("T").fy == pytest.approx((2 * (2 + 5 + 6) + 1 * 2) / 5)
    assert "what the loads 'F' do out of the plane" in book.notes


def rectangle(name, h):
    return {
        "Name": name,
        "Material": "M",
        "Cross-section type": "Parametric",
        "Shape": "Rectangle",
        "Parameters": f"{h};100",
    }


def test_a_varying_member_becomes_a_haunch_or_follows_its_straight_face(book):
    book["StructuralCrossSection"] = [rectangle("CS", 300), rectangle("deep", 600)]
    book["StructuralCurveMember"][0]["Arbitrary definition"] = "V"
    varying = {"Name": "V", "Cross sections 1": "deep, CS", "Span 1": 0.25, "Cross sections 2": "CS", "Span 2": 0.75}
    book["StructuralCurveMemberVarying"] = [varying]
    haunch = book.read().members["B"].haunches.start
    assert (haunch.length, haunch.section) == (1.5, "deep")
    varying |= {"Alignment 1": "Top", "Alignment 2": "Top"}
    first, second = book.read().members.values()
    assert (first.start.offset, first.end, second.start) == (pytest.approx((0, -0.15)), None, None)


def test_an_eccentric_member_and_a_temperature(book):
    book["StructuralCrossSection"] = [rectangle("CS", 300)]
    book["StructuralCurveMember"][0] |= {"System line": "Top", "Analysis Z Eccentricity of Beg Node [mm]": 0}
    del book["StructuralCurveAction"]
    book["StructuralPointAction"] = [
        {"Name": "F", "Load case": "Q", "Reference node": "N2", "Direction": "X", "Value": 10}
    ]
    faces = {"Variation": "Linear", "TempT [°C]": 30, "TempB [°C]": 0}
    book["StructuralCurveActionThermal"] = [{"Name": "T", "Load case": "Q", "Member": "B", **faces}]
    result = book.solve()
    assert result.member("B").M(3) == pytest.approx(-1.5)
    assert result.displacement("N2").rz == pytest.approx(-6 * (1.5 / (2e8 * 0.1 * 0.3**3 / 12) + 30e-5 / 0.3))


def test_an_arc_through_any_point_and_a_polygon_section(book):
    book["StructuralPointConnection"].append(point("N3", 3 - 3 * math.cos(1), 0, 3 * math.sin(1)))
    book["StructuralCurveMember"] = [member("B", "N1;N3;N2", (-1, 0, 0), Segments="Circular Arc")]
    book["StructuralCrossSection"] = [{"Name": "CS", "Material": "M", "Cross-section type": "General", "Profile": "P"}]
    book["CompositeShapeDef"] = [{"Name": "P", "Polygon contour 1": "0;0|100;0|100;300|0;300"}]
    model = book.read()
    assert model.members["B"].arc.rise == pytest.approx(3)
    assert model.section_properties("CS")[1:3] == pytest.approx((0.03, 0.1 * 0.3**3 / 12))


def test_a_profile_counts_only_if_the_files_numbers_fit_it(book):
    book["StructuralCrossSection"][0]["Profile"] = "IPE240 | DIN 1025-5"
    assert book.read().sections["CS"].I == 1e-4
    assert "do not fit the profile" in book.notes
    book["StructuralCrossSection"][0] |= {"A [m2]": 0.00391, "Iy [m4]": 3.892e-5}
    assert book.read().sections["CS"].profile == "IPE 240"


def test_imperial_units(book):
    book["Model"]["System of units"] = "Imperial"
    book["StructuralMaterial"] = [{"Name": "M", "E modulus": 29000}]
    book["StructuralCrossSection"] = [rectangle("CS", 12)]
    inches = -10 / 12 * 72**4 / (8 * 29000 * 100 * 12**3 / 12)
    assert book.solve().displacement("N2").uy == pytest.approx(inches * 0.0254)


def test_planes_are_listed_and_loads_from_outside_are_told(book, tmp_path, capsys):
    book["StructuralPointConnection"] += [point("N3", 0, 5, 0), point("N4", 6, 5, 0)]
    book["StructuralCurveMember"] += [member("C", "N3;N4"), member("purlin", "N2;N4")]
    book["StructuralPointSupport"].append({"Name": "T", "Node": "N3", **CLAMPED})
    book["StructuralCurveAction"].append(line_load("purlin", -4))
    book["StructuralSurfaceActionFree"] = [{"Name": "snow"}]
    assert main(["import-saf", book.save()]) == 2
    assert "y=0 (1 member), y=5 (1 member). Choose one" in capsys.readouterr().err
    assert main(["import-saf", book.save(), "--plane", "y=5", "-o", str(tmp_path / "out.toml")]) == 0
    assert list(femcore.load(tmp_path / "out.toml").members) == ["C"]
    told = capsys.readouterr().err
    assert "'purlin' outside the plane bring this frame roughly 10 kN in the case 'Q'" in told
    assert "LOADS LEFT OUT: the sheet StructuralSurfaceActionFree" in told


def test_exclusive_cases_are_never_added_up(book):
    book["StructuralLoadGroup"] = [{"Name": "W", "Relation": "Exclusive", "Load type": "Wind"}]
    book["StructuralLoadCase"] = [{"Name": "G", "Action type": "Permanent"}]
    book["StructuralLoadCase"] += [{"Name": name, "Action type": "Variable", "Load group": "W"} for name in "QR"]
    terms = {
        f"{key} {n}": value
        for n, case in enumerate("GQR", 1)
        for key, value in (("Load factor", 1), ("Load case name", case))
    }
    book["StructuralLoadCombination"] = [
        {"Name": "U", "Category": "According national standard", "National standard": "EN-ULS(STR/GEO) Set B"} | terms,
        {"Name": "E", "Type": "Envelope"} | terms,
    ]
    model = book.read()
    found = {name: {tuple(model.combinations[each].items()) for each in over} for name, over in model.envelopes.items()}
    assert found["U"] == {(("G", g), *wind) for g in (1.35, 1) for wind in ((), (("Q", 1.5),), (("R", 1.5),))}
    assert found["E"] == {(("G", 1), *wind) for wind in ((), (("Q", 1),), (("R", 1),))}


def test_factors_that_stand_a_column_early(book):
    book["StructuralLoadCase"].append({"Name": "G", "Action type": "Permanent"})
    row = {"Name": "U", "Category": "According national standard", "Load factor": 1.350000023841858}
    row |= {"Multiplier": None, "Load case name": "G", "Id": 1.5, "Load factor 1": None, "Multiplier 1": "Q"}
    book["StructuralLoadCombination"] = [row]
    assert book.read().combinations == {"U": {"G": 1.35, "Q": 1.5}}


def test_the_files_results_stand_beside_ours(book, tmp_path, capsys):
    book["StructuralCurveMember"] = [member("B", "N1;N2", (0, 0, -1))]
    book["ResultInternalForce1D"] = [
        {"Member": "B", "Load case": "Q", "Section at [m]": x, "Vz [kN]": -10 * (6 - x), "My [kNm]": moment}
        for x, moment in ((6, 0), (3, 46), (0, 180))
    ]
    assert main(["import-saf", book.save(), "-o", str(tmp_path / "out.toml"), "--format", "json"]) == 0
    _, shear, moment = json.loads(capsys.readouterr().out)["differences"]
    assert shear["ours"] == pytest.approx(shear["theirs"], abs=1e-9)
    assert (moment["x"], moment["theirs"], moment["ours"]) == pytest.approx((3, -46, -45))


def test_limits_and_formulas(book, monkeypatch):
    for limit, words in (("MOST_BYTES", "unpacks to more"), ("MOST_ROWS", "more than 10 rows")):
        with monkeypatch.context() as patch, pytest.raises(femcore.ModelError, match=words):
            patch.setattr(sheets, limit, 10)
            book.read()
    book["StructuralCurveAction"] = [line_load(value="=-5*2")]
    with pytest.raises(femcore.ModelError, match="StructuralCurveAction, row 2: a formula has no stored value"):
        book.read()


def test_damaged_workbooks_give_a_model_or_a_clear_error(tmp_path):
    path, chance = tmp_path / "hall.xlsx", random.Random(3)
    with warnings.catch_warnings(action="ignore"):
        femcore.export_saf(femcore.load("tests/present/sampler.toml"), path, results=False)
    whole, tables = path.read_bytes(), sheets._tables(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def refused():
        try:
            read_frame(path, None)
        except femcore.ModelError as error:
            return str(error).startswith(f"{path}: ")
        return False

    for size in (0, 100, len(whole) - 30):
        path.write_bytes(whole[:size])
        assert refused()
    for name in chance.sample([name for name in parts if "worksheets/" in name], 4):
        with zipfile.ZipFile(path, "w") as archive:
            for other, content in parts.items():
                archive.writestr(other, content[:-40] if other == name else content)
        assert refused()
    count, junk = 0, [None, "x", 0, -1, 1e19, 1e-300, "nan", True, "A;A", "1;2", "Flexible", "Relative", "[1]", "|{}|"]
    for _ in range(200):
        damaged = {title: [list(row) for row in table] for title, table in tables.items()}
        for _ in range(2):
            row = chance.choice(chance.choice(list(damaged.values())))
            row[chance.randrange(len(row))] = chance.choice(junk)
        with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
            patch.setattr(sheets, "_tables", lambda _, damaged=damaged: damaged)
            count += refused()
    assert 30 < count < 200
