"""The `femcore` command: its results, streams, exit statuses and care for files."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import jsonschema
import pytest

import femcore
from femcore.cli import main
from tests.present.halls import beam


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = beam().add_case("push").add_load("push", "nodal", node="B", fx=-100).add_envelope("all", ["q", "push"])
    model.save("beam.toml")
    model.add_support("B", ux="fixed", replace=True).save("loose.toml")


@pytest.fixture
def run(capsys):
    def command(line, status=0):
        found = main(line.split())
        out, err = capsys.readouterr()
        assert found == status, err
        return out, "".join(text for text in err.splitlines(keepends=True) if "compiling" not in text)

    return command


def python(*words, **options):
    root = str(Path(femcore.__file__).parents[1])
    return subprocess.run([sys.executable, *words], text=True, env=os.environ | {"PYTHONPATH": root}, **options)


def test_json_is_the_result_dictionary_and_nothing_else(run):
    out, err = run("solve beam.toml --format json --stations 3")
    assert json.loads(out) == femcore.solve(femcore.load("beam.toml")).to_dict(3)
    assert json.loads(out)["results"]["q"]["members"]["AB"]["M"][1] == pytest.approx(45)
    assert err == ""


def test_case_picks_results_and_envelopes(run):
    data = json.loads(run("solve beam.toml --format json --case push --case all")[0])
    assert (list(data["results"]), list(data["envelopes"])) == (["push"], ["all"])
    out = run("solve beam.toml --case q --stations 5")[0]
    assert "33.750" in out  # M at the quarter points
    assert "Case push" not in out


@pytest.mark.parametrize(
    ("name", "start"),
    [("r.json", b'{"format"'), ("r.csv", b"table,"), ("r.xlsx", b"PK"), ("r.dxf", b"  0"), ("r.txt", b"Model:")],
)
def test_the_ending_picks_the_format(run, name, start):
    assert run(f"solve beam.toml -o {name}") == ("", "")
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("buckle beam.toml push --count 2", "factors", [math.pi**2 * 2e4 / 3600 * n**2 for n in (1, 2)]),
        ("buckle --count 1 --case push beam.toml", "factors", [math.pi**2 * 2e4 / 3600]),
        ("modes beam.toml --count 1 --mass q=0.5", "frequencies", [math.pi / 72 * math.sqrt(2e4 * 9.80665 / 5.8)]),
        ("collapse beam.toml q", "factor", 2),
        ("influence beam.toml --path AB --member AB --at fraction=0.5 --stations 3", "values", [0, 1.5, 0]),
        ("influence beam.toml --path AB --member AB --at 300cm --load 0 -2 --stations 3", "values", [0, 3, 0]),
        ("influence beam.toml --path AB --node A --stations 3", "values", [1, 0.5, 0]),
    ],
)
def test_each_analysis_gives_json_a_table_and_a_picture(run, line, key, value):
    assert json.loads(run(f"{line} --format json --plot p.svg")[0])[key] == pytest.approx(value, rel=1e-6, abs=1e-9)
    assert "<svg" in Path("p.svg").read_text(encoding="utf-8")
    numbers = [float(word) for word in run(line)[0].replace(".\n", " ").split() if word.replace(".", "", 1).isdecimal()]
    assert pytest.approx(max(value) if isinstance(value, list) else value, rel=1e-4) in numbers


def test_no_buckling_factor_is_said_so(run):
    out, err = run("buckle beam.toml q")
    assert "no buckling factor" in out
    assert "no member is in compression" in err


@pytest.mark.parametrize("words", ["beam.toml", "beam.toml V", "beam.toml deflected --case q", "loose.toml mechanism"])
def test_plot(run, words):
    assert run(f"plot {words} -o p.png") == ("", "")
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_the_report_is_named_after_the_model(run):
    assert run("report beam.toml") == ("", "femcore: wrote beam.html\n")
    assert "In equilibrium" in Path("beam.html").read_text(encoding="utf-8")


def test_the_schema_accepts_a_model(run):
    schema = json.loads(run("schema")[0])
    jsonschema.validate(beam().to_dict(), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(beam().to_dict() | {"suports": {}}, schema)


def test_import_dxf_writes_a_model_and_overwrites_none_unasked(run):
    document = ezdxf.new(units=ezdxf.units.M)
    document.modelspace().add_line((0, 0), (6, 0), dxfattribs={"layer": "IPE 300"})
    document.saveas("in.dxf")
    assert "within 0.001 m" in run("import-dxf in.dxf -o new.toml")[1]
    assert femcore.load("new.toml").nodes == {"N1": (0, 0), "N2": (6, 0)}
    assert "--force" in run("import-dxf in.dxf -o beam.toml", 2)[1]
    assert "q" in femcore.load("beam.toml").cases
    run("import-dxf in.dxf -o beam.toml --force")
    assert femcore.load("beam.toml") == femcore.load("new.toml")


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("solve absent.toml", 2, "absent.toml: "),
        (
            "solve beam.toml --case pusch",
            2,
            "beam.toml: --case: there is no case, combination, envelope or train 'pusch'",
        ),
        ("solve beam.toml --format xlsx", 2, "beam.toml: --format xlsx needs a file"),
        ("solve beam.toml --format json --stations 999999999 -o r.json", 2, "beam.toml: stations:"),
        ("solve beam.toml -o ./beam.toml", 2, "./beam.toml: this is the model itself"),
        ("solve beam.toml -o loose.toml", 2, "loose.toml: this is the name of a model file"),
        ("solve beam.toml -o absent/r.csv", 2, "absent/r.csv: its folder does not exist"),
        ("solve beam.toml -o .", 2, ".: this is a folder"),
        ("solve loose.toml -o r.json", 3, "loose.toml: "),
        ("report beam.toml -o beam.toml", 2, "beam.toml: this is the model itself"),
        ("report loose.toml", 3, "loose.toml: "),
        ("buckle beam.toml", 2, "beam.toml: name a case or combination with --case. Known: 'q', 'push'"),
        ("buckle beam.toml push --plot p.bmp", 2, "p.bmp: the name does not tell"),
        ("buckle beam.toml push -o r.xlsx", 2, "r.xlsx: this command writes table or json"),
        ("modes beam.toml --mass q=much", 2, "beam.toml: --mass q"),
        ("influence beam.toml --node A", 2, "beam.toml: say where the load travels"),
        ("influence beam.toml --path AB --member AB --at 7", 2, "beam.toml: influence.at"),
        ("plot beam.toml deflected --case all -o p.png", 2, "beam.toml: plot: 'all' is an envelope"),
    ],
)
def test_a_refusal_names_the_file_and_writes_nothing(run, line, status, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    out, err = run(line, status)
    assert out == ""
    assert err.startswith(f"femcore: {message}")
    assert "Traceback" not in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_json_model_is_not_overwritten_by_json_results(run):
    beam().save("beam.json")
    os.symlink("beam.json", "link.json")
    assert "the model itself" in run("solve beam.json -o link.json", 2)[1]


@pytest.mark.parametrize("line", ["--debug solve loose.toml", "solve loose.toml --debug"])
def test_debug_shows_the_traceback(run, line):
    assert "Traceback" in run(line, 3)[1]


def test_a_warning_is_given_once_on_standard_error(run, recwarn):
    beam().add_combination("huge", {"q": 1000}).save("huge.toml")
    out, err = run("solve huge.toml --format json")
    assert err == f"femcore: huge.toml: warning: {json.loads(out)['warnings'][0]}\n"
    assert not recwarn.list


def test_ctrl_c_is_quiet(run, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(femcore, "load", interrupt)
    assert run("solve beam.toml", 130) == ("", "")


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = python("-m", "femcore", "schema", stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")


def test_help_and_version_wait_for_no_library():
    code = """if True:
        import contextlib, sys
        from femcore.cli import _COMMANDS, main
        for words in (["--version"], ["--help"], *([name, "--help"] for name in _COMMANDS)):
            with contextlib.suppress(SystemExit):
                sys.stderr.write(f"{words} gave {main(words)}")
        sys.exit(" ".join({"numpy", "numba", "rich", "matplotlib"} & set(sys.modules)) or None)
    """
    done = python("-c", code, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"femcore {femcore.__version__}\n")


def test_a_plain_solve_imports_nothing_heavy():
    code = """if True:
        import sys
        from femcore.cli import main
        main(["solve", "beam.toml", "-o", "r.json"])
        print({"matplotlib", "networkx", "pint", "pandas", "rich", "scipy.optimize"} & set(sys.modules))
    """
    assert python("-c", code, capture_output=True).stdout == "set()\n"
