"""CSV, XLSX, pandas and DXF."""

import csv
import math
import sys

import ezdxf
import openpyxl
import pytest

import femcore
from tests.present.halls import beam


@pytest.fixture
def results():
    return femcore.solve(beam("=1+1", "#N/A").add_combination("-q", {"q": -2}).add_envelope("all", ["q", "-q"]))


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_holds_every_table_and_no_formula(results, tmp_path):
    femcore.export(results, tmp_path / "all.csv", stations=3)
    rows = read_csv(tmp_path / "all.csv")
    along = [row for row in rows if row["table"] == "members"]
    assert [float(row["M [kN*m]"]) for row in along] == pytest.approx([0, 45, 0, 0, -90, 0], abs=1e-9)
    assert {(row["result"], row["member"]) for row in along} == {("q", "'=1+1"), ("'-q", "'=1+1")}
    assert len({row["table"] for row in rows}) == 7


def test_csv_of_one_table(results, tmp_path):
    femcore.export(results, tmp_path / "one.csv", table="envelope_extremes")
    row = next(row for row in read_csv(tmp_path / "one.csv") if (row["quantity"], row["extreme"]) == ("M", "min"))
    assert (float(row["value"]), float(row["x [m]"])) == pytest.approx((-90, 3))
    assert (row["unit"], row["by"]) == ("kN*m", "'-q")
    with pytest.raises(femcore.ModelError, match="Did you mean 'reactions'"):
        femcore.export(results, tmp_path / "one.csv", table="reaction")


def test_a_workbook_keeps_numbers_as_numbers_and_names_as_text(results, tmp_path):
    femcore.export(results, tmp_path / "all.xlsx")
    book = openpyxl.load_workbook(tmp_path / "all.xlsx")
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row if cell.value} == {"s", "n"}
    assert [cell.value for cell in book["reactions"][2]] == ["q", "#N/A", 0, pytest.approx(30), 0]
    assert book["members"]["B2"].value == "=1+1"


def test_frames(results):
    frames = femcore.to_frames(results, stations=5)
    members = frames["members"].query("result == 'q'")
    assert members["V"].tolist() == pytest.approx([30, 15, 0, -15, -30])
    assert members["uy"].min() == pytest.approx(-8.4375e-3)
    assert frames["members"].attrs["units"]["M"] == "kN·m"


def test_an_unknown_ending_is_refused(results, tmp_path):
    with pytest.raises(femcore.ModelError, match="End it in"):
        femcore.export(results, tmp_path / "results.toml")
    assert not list(tmp_path.iterdir())


def test_a_missing_extra_says_how_to_get_it(results, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    monkeypatch.setitem(sys.modules, "pandas", None)
    for use in (lambda: femcore.export(results, tmp_path / "a.dxf"), lambda: femcore.import_dxf("a.dxf")):
        with pytest.raises(femcore.FemcoreError, match="pip install ezdxf"):
            use()
    with pytest.raises(ImportError, match="pip install pandas"):
        femcore.to_frames(results)


def test_diagrams_go_out_at_full_size(tmp_path):
    femcore.export(femcore.solve(beam("a^b", "%%d")), tmp_path / "out.dxf")
    document = ezdxf.readfile(tmp_path / "out.dxf")
    assert not document.audit().has_errors
    assert document.units == ezdxf.units.M
    (curve,) = document.modelspace().query("LWPOLYLINE[layer=='M']")
    (x0, y0), *_ = points = curve.get_points("xy")
    depth = min(y for _, y in points) - y0
    assert depth < 0
    assert [y - y0 for _, y in points] == pytest.approx(
        [depth * (x - x0) * (6 - x + x0) / 9 for x, _ in points], abs=1e-9
    )
    assert {"45", "a^ b", "%%%%%%d"} <= {text.dxf.text for text in document.modelspace().query("TEXT")}


@pytest.fixture
def drawing(tmp_path):
    """Calling it saves the drawing, in millimetres, and imports it."""

    def read(**options):
        read.document.saveas(tmp_path / "in.dxf")
        return femcore.import_dxf(tmp_path / "in.dxf", **options)

    read.document = ezdxf.new(units=ezdxf.units.MM)
    read.space = read.document.modelspace()
    read.line = lambda start, end, layer="IPE 300": read.space.add_line(start, end, dxfattribs={"layer": layer})
    return read


def test_near_ends_are_joined_and_layers_become_sections(drawing):
    drawing.line((0, 0), (0, 6000), "HEB 300")
    drawing.line((12000, 6000), (0.4, 6000.3), "beam")
    drawing.line((5000, 0), (5000, 5999.5), "HEB 300")
    drawing.space.add_text("ignored quietly")
    drawing.space.add_spline([(0, 0), (1, 1), (2, 0)])
    with pytest.warns(femcore.FemcoreWarning) as caught:
        model = drawing()
    assert list(model.nodes.values()) == [(0, 0), (0, 6), (5, 0), (5, 5.9995), (12, 6)]
    assert [(*member.nodes, member.section) for member in model.members.values()] == [
        *(("N1", "N2", "HEB 300"), ("N2", "N4", "beam"), ("N3", "N4", "HEB 300"), ("N4", "N5", "beam"))
    ]
    assert model.sections["HEB 300"].profile == "HEB 300"
    notes = " ".join(str(each.message) for each in caught)
    assert all(words in notes for words in ("1 SPLINE", "Joined 1 end", "'beam': IPE 300 stands in"))


def test_ends_beyond_the_tolerance_stay_apart(drawing):
    drawing.line((0, 0), (3000, 0))
    drawing.line((3005, 0), (6000, 0))
    assert len(drawing().nodes) == 4
    with pytest.warns(femcore.FemcoreWarning, match="Joined"):
        assert len(drawing(tolerance=0.01).nodes) == 3


@pytest.mark.parametrize("kind", ["arc", "mirrored arc", "polyline", "block"])
def test_an_arch_rises_upwards_however_it_was_drawn(drawing, kind):
    layer, angle = {"layer": "IPE 300"}, math.degrees(math.atan2(3, 4))
    if kind == "polyline":
        drawing.space.add_lwpolyline([(-4000, 3000, -0.5), (4000, 3000, 0)], "xyb", dxfattribs=layer)
    elif kind == "block":
        drawing.document.blocks.new("arch").add_arc((0, 0), 5000, angle, 180 - angle)
        drawing.space.add_blockref("arch", (0, 0), dxfattribs=layer | {"xscale": -1})
    else:
        extrusion = {"extrusion": (0, 0, 1 if kind == "arc" else -1)}
        drawing.space.add_arc((0, 0), 5000, angle, 180 - angle, dxfattribs=layer | extrusion)
    model = drawing()
    assert list(model.nodes.values()) == [(-4, 3), (4, 3)]
    assert model.members["M1"].arc.rise == pytest.approx(2)


def test_a_ring_is_divided_where_a_spoke_ends(drawing):
    drawing.space.add_circle((0, 0), 5000, dxfattribs={"layer": "IPE 300"})
    drawing.line((0, 0), (3000, 4000))
    model = drawing().add_support("N1", "fixed").add_case("none")
    result = femcore.solve(model)["none"]
    arcs = [result.member(name) for name, member in model.members.items() if member.arc]
    assert len(arcs) == 3
    assert sum(arc.length for arc in arcs) == pytest.approx(10 * math.pi)
    assert [math.hypot(*arc.point(arc.length / 3)) for arc in arcs] == pytest.approx([5, 5, 5])


def test_overlapping_lines_do_not_double_a_member(drawing):
    drawing.line((0, 0), (6000, 0))
    drawing.line((4000, 0), (0, 0))
    with pytest.warns(femcore.FemcoreWarning, match="drawn twice"):
        assert len(drawing().members) == 2
    drawing.line((0, 0), (4000, 0), "HEB 200")
    with pytest.raises(femcore.ModelError, match="both have a member"):
        drawing()
    assert len(drawing(layers=["heb 200"]).members) == 1


def test_bad_drawings_are_refused(drawing, tmp_path):
    with pytest.raises(femcore.ModelError, match="no line or arc"):
        drawing()
    drawing.line((0, 0), (6000, 0))
    drawing.document.units = 0
    with pytest.raises(femcore.ModelError, match="Give its unit"):
        drawing()
    assert drawing(unit="cm").nodes["N2"] == (60, 0)
    drawing.line((0, 0, 0), (0, 0, 3000))
    with pytest.raises(femcore.ModelError, match="leaves the x-y plane"):
        drawing(unit="mm")
    (tmp_path / "text.dxf").write_text("no drawing")
    with pytest.raises(femcore.ModelError, match=r"text\.dxf: cannot be read"):
        femcore.import_dxf(tmp_path / "text.dxf")
