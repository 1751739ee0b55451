"""CSV, XLSX, pandas and DXF."""

import csv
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
