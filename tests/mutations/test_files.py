"""Files of every format that femcore reads, damaged in their bytes or in their cells."""

import functools
import io
import json
import re
import zipfile
from pathlib import Path
from random import Random

import ezdxf
import openpyxl
import pytest

import femcore
from tests.mutations.analyses import proved
from tests.mutations.harness import result_or_refusal, seeds
from tests.schema_keys import FIXTURES
from tests.solver.helpers import beam, build, uniform

WORDS = ["", "0", "-1", "1e308", "1e-308", "nan", "inf", "1e12", "99999999", "0,5", "x", "=A1", "ä", "[", '"', ";", "A"]
CELLS = [None, True, 0, -1, 1e-9, 1e9, 1e19, "1;2", "0;0;0;0;0;0", *WORDS]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def damaged(content, random):
    """As a slip of the hand, a bad disk or a broken transfer leaves it."""
    lines, at = content.splitlines(keepends=True), random.randrange(len(content))
    line = random.randrange(len(lines))
    word = random.choice(list(re.finditer(rb"[-\w.]+", content)))
    number = random.choice(list(re.finditer(rb"-?\d+\.\d+", content)) or [word])
    return random.choice(
        [
            content[:at],
            content[:at] + bytes([random.randrange(256)]) + content[at + 1 :],
            content[:at] + content[at + random.randrange(1, 40) :],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
            *(
                content[: found.start()] + random.choice(WORDS).encode() + content[found.end() :]
                for found in (word, word, number, number, number)
            ),
        ]
    )


@pytest.mark.parametrize("seed", seeds(10))
def test_a_damaged_model_file(seed):
    random = Random(seed)
    source = FIXTURES / random.choice(["format-1.json", "release-1.1/one-way.toml", "release-1.1/built.toml"])
    path = Path(f"model{source.suffix}")
    path.write_bytes(damaged(source.read_bytes(), random))
    assert result_or_refusal(lambda: proved(femcore.load(path)))


@functools.cache
def drawing():
    """Its header and its entities. The rest would take most of the damage, and is never read."""
    document = ezdxf.new("R2000", units=6)
    space, block = document.modelspace(), document.blocks.new("bay")
    block.add_lwpolyline([(0, 0, 0), (0, 5, -0.2), (10, 5, 0), (10, 0, 0)], "xyb", dxfattribs={"layer": "HEA 300"})
    space.add_blockref("bay", (0, 0)).grid(size=(1, 2), spacing=(1, 10))
    space.add_line((20, 4), (24, 3), {"layer": "IPE 200"})
    space.add_arc((24, 0), 3, 0, 90)
    space.add_polyline2d([(0, 3), (-2.5, 3), (-2.5, 0)])
    document.write(text := io.StringIO())
    content = text.getvalue().encode()
    first, last = content.index(b"  0\nSECTION\n  2\nBLOCKS"), content.index(b"  0\nSECTION\n  2\nOBJECTS")
    return content[:first], content[first:last], content[last:]


def stands_clamped(model):
    for node in list(model.nodes)[::2]:
        model.add_support(node, "fixed")
    return proved(model.add_case("dead", self_weight=True))


@pytest.mark.parametrize("seed", seeds(10))
def test_a_damaged_drawing(seed):
    head, entities, tail = drawing()
    Path("hall.dxf").write_bytes(head + (damaged(entities, Random(seed)) if seed else entities) + tail)
    found = result_or_refusal(lambda: stands_clamped(femcore.import_dxf("hall.dxf")))
    assert found if seed else found == "proved"


@functools.cache
def workbook(name):
    with pytest.warns(femcore.FemcoreWarning):
        femcore.export_saf(femcore.load(FIXTURES / name), "whole.xlsx", results=False)
    return Path("whole.xlsx").read_bytes()


def with_damaged_cells(content, random):
    book = openpyxl.load_workbook(io.BytesIO(content))
    for _ in range(random.choice([1, 2, 4])):
        sheet = random.choice(book.worksheets)
        cell = random.choice(
            [cell for row in sheet.iter_rows() for cell in row if cell.value is not None] or [sheet["A1"]]
        )
        column = [each.value for each in sheet[cell.column_letter]]
        if sheet.title == "femcore" and str(cell.value).startswith("|"):
            cell.value = f"|{json.dumps(random.choice([*CELLS, [], {}, [{}], {'a': {'nodes': 1}}]))}|"
        else:
            cell.value = random.choice([*CELLS, *random.choices(column, k=10)])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_damaged_part(content, random):
    source, saved = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    chosen = random.choice(source.namelist())
    with zipfile.ZipFile(saved, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, damaged(source.read(name), random) if name == chosen else source.read(name))
    return saved.getvalue()


@pytest.mark.parametrize("seed", seeds(5))
def test_a_damaged_saf_workbook(seed):
    random = Random(seed)
    content = workbook(random.choice(["format-1.toml", "release-1.1/built.toml"]))
    Path("hall.xlsx").write_bytes(
        random.choice([damaged, with_damaged_part, *[with_damaged_cells] * 8])(content, random)
    )
    assert result_or_refusal(lambda: proved(femcore.import_saf("hall.xlsx")))


@pytest.mark.parametrize("seed", seeds(8))
def test_the_damaged_results_of_a_sweep_are_completed_or_left_alone(seed):
    random, model = Random(seed), build(beam(4, "pinned", "roller", [uniform(qy=-2)]))
    path = Path(random.choice(["sweep.csv", "sweep.csv", "sweep.xlsx"]))

    def sweep():
        return femcore.sweep(model, {"nodes.B.x": [4, 5, 6]}, {"M": "q.AB.M.max"}, output=path, workers=1).rows

    sweep()
    damage = damaged if path.suffix == ".csv" else random.choice([damaged, with_damaged_part, with_damaged_cells])
    path.write_bytes(content := damage(path.read_bytes(), random))
    rows = result_or_refusal(sweep)
    if rows == "refused":
        assert path.read_bytes() == content
    else:
        # A result that was overwritten by another number cannot be told from a true one.
        assert [row["nodes.B.x"] for row in rows] == [4, 5, 6]
        assert json.dumps(rows, allow_nan=False)


@pytest.mark.parametrize("read", [femcore.load, femcore.import_dxf, femcore.import_saf])
@pytest.mark.parametrize("name", ["results.json", "results.csv", "results.xlsx", "empty", "folder"])
def test_a_file_of_another_kind_is_refused(read, name):
    if name.startswith("results"):
        femcore.export(femcore.solve(build(beam(4, "fixed", None))), name)
    else:
        Path(name).touch() if name == "empty" else Path(name).mkdir()
    assert result_or_refusal(lambda: read(name)) == "refused"
