"""`crosscheck model` and `check_model`."""

import json

import pytest

import femcore
from validation import check_model
from validation.cli import main

NAME = "<b>beam</b>"


def propped(I=2e-4, supports=("fixed", "roller")):
    return {
        "sections": {"s": {"material": "S235", "A": 0.01, "I": I}},
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "members": {NAME: {"nodes": ["A", "B"], "section": "s"}},
        "supports": dict(zip("AB", supports, strict=True)),
        "cases": {"<q>": {"loads": [{"type": "distributed", "member": NAME, "qy": -10}]}},
    }


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "beam.json"
    path.write_text(json.dumps(propped()))
    return path


def test_a_sound_model_passes(path, capsys):
    assert main(["model", str(path)]) == 0
    assert capsys.readouterr().out.startswith("Proved")
    assert main(["model", str(path), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["passed"] and found["textbook"]["passed"]
    assert found["proof"]["loops"] == 1
    assert list(found["proof"]["results"]) == ["<q>"]


def test_a_disagreement_exits_1_and_is_reported_with_names_as_text(path, capsys, monkeypatch):
    wrong = femcore.solve(femcore.Model.from_dict(propped(I=2.002e-4)))
    check = check_model(femcore.load(path), wrong)
    assert not check.passed
    monkeypatch.setattr("validation.cli.model.check_model", lambda model, results: check)
    report = path.with_suffix(".html")
    assert main(["model", str(path), "--report", str(report)]) == 1
    assert f"member '{NAME}'" in capsys.readouterr().out
    page = report.read_text(encoding="utf-8")
    assert "FAILED" in page and "&lt;b&gt;beam" in page
    assert NAME not in page and "<q>" not in page


def test_the_working_is_folded_in_the_report_and_left_out_in_brief(path, capsys):
    report = path.with_suffix(".html")
    for flags, folded in (([], 2), (["--working"], 0)):
        assert main(["model", str(path), "--brief", "--report", str(report), *flags]) == 0
        page, printed = report.read_text(encoding="utf-8"), capsys.readouterr().out
        assert page.count("<summary>The working") == folded and "State 1: X1 = 1" in page
        assert "force method with 1 redundant agrees" in printed and "X1" not in printed


def test_bad_input_exits_2_and_a_mechanism_3(path, capsys):
    assert main(["model", str(path.with_name("none.toml"))]) == 2
    assert main(["model", str(path), "--report", str(path)]) == 2
    assert json.loads(path.read_text()) == propped()
    path.write_text(json.dumps(propped(supports=("roller", "roller"))))
    assert main(["model", str(path)]) == 3
    assert not capsys.readouterr().out


def test_check_model_solves_by_itself_and_wants_a_model():
    assert check_model(femcore.Model.from_dict(propped())).passed
    with pytest.raises(femcore.ModelError, match="give a Model"):
        check_model(propped())
