"""CSV, XLSX, pandas and DXF."""

import csv
import io
import sys
from pathlib import Path

import ezdxf
import openpyxl
import pytest

import femcore
from femcore.cli import main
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
    assert len({row["table"] for row in rows}) == 8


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


def test_csv_for_a_german_excel(tmp_path):
    results = femcore.solve(beam("Träger; 1.5", "Stütze"))
    femcore.export(results, tmp_path / "de.csv", table="members", stations=5, dialect="excel-semicolon")
    content = (tmp_path / "de.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    row = list(csv.DictReader(content.decode("utf-8-sig").splitlines(), delimiter=";"))[1]
    assert (row["member"], row["x [m]"], row["result"]) == ("Träger; 1.5", "1,5", "q")
    assert float(row["M [kN*m]"].replace(",", ".")) == pytest.approx(33.75)


def test_a_sweep_to_a_workbook_that_is_open_loses_nothing(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    def sweep():
        femcore.sweep(beam("AB", "A"), {"nodes.A.x": [0, 2]}, {"=M": "q.AB.M.max"}, output=path, workers=1)

    path = tmp_path / "sweep.xlsx"
    path.write_text("open in Excel")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        with pytest.raises(femcore.ModelError, match="open in Excel or another program, close it"):
            sweep()
    assert path.read_text() == "open in Excel"
    monkeypatch.setattr("femcore.sweeps.running.solve_all", None)  # nothing is left to solve
    sweep()
    rows = list(openpyxl.load_workbook(path)["sweep"].values)
    assert [row[2] for row in rows] == ["=M", pytest.approx(45), pytest.approx(20)]
    assert list(tmp_path.iterdir()) == [path]


def test_names_survive_a_pipe_on_a_windows_code_page(tmp_path, monkeypatch):
    beam("Łuk_梁", "Stütze").save(tmp_path / "beam.toml")
    pipe = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe, encoding="cp1252"))
    assert main(["solve", str(tmp_path / "beam.toml")]) == 0
    assert all(name in pipe.getvalue().decode() for name in ("Łuk_梁", "Stütze"))


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
def test_a_workbook_says_that_the_frame_buckles(tmp_path):
    model = beam().add_case("push").add_load("push", "nodal", node="B", fx=-1e6)
    results = femcore.solve(model)
    femcore.export(results, tmp_path / "results.xlsx")
    assert ("warning", results.stability.warnings[0]) in openpyxl.load_workbook(tmp_path / "results.xlsx")[
        "about"
    ].values
    with pytest.warns(femcore.FemcoreWarning) as caught:
        femcore.export_saf(model, tmp_path / "saf.xlsx")
    assert results.stability.warnings[0] in [str(each.message) for each in caught]
