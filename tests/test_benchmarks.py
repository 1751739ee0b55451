"""The benchmarks compare like with like, and notice when they do not. Nothing here is judged by its time."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks import cli, contests, report, scaling, workloads
from benchmarks.adapters import ours
from benchmarks.answers import difference, shortfall, static_answer
from benchmarks.outcome import Line


def peer(name):
    return contests.adapter(name) or pytest.skip(f"pip install {contests.PACKAGES[name]}")


@pytest.fixture
def untimed(monkeypatch):
    monkeypatch.setattr(contests, "race", lambda runs, **_: dict.fromkeys(runs, 1.0))


@pytest.mark.parametrize(
    ("name", "setting", "tolerance"),
    [("OpenSeesPy", [("BandSPD", "RCM")], 1e-10), ("PyNite", [False], 1e-10), ("anaStruct", [], 1e-5)],
)
def test_each_peer_solves_the_same_frame(name, setting, tolerance):
    frame = workloads.frame(2, 2)
    assert difference(ours.linear(frame)(), peer(name).linear(frame, *setting)()) < tolerance


def test_pynite_finds_the_same_envelope():
    portal = workloads.portal_with_combinations(4)
    assert difference(ours.envelope(portal)(), peer("PyNite").envelope(portal, False)()) < 1e-10


def test_opensees_solves_the_same_variants():
    portal, variants = workloads.portal(), workloads.portal_variants(5)
    theirs = peer("OpenSeesPy").loop(portal, variants, ("BandSPD", "Plain"))()
    assert difference(ours.batch(portal, variants)(), theirs) < 1e-10


def test_opensees_approaches_our_second_order_hall_and_first_order_does_not():
    hall = workloads.second_order_hall(3)
    theirs = peer("OpenSeesPy").second_order(hall, 24, ("BandSPD", "RCM"), "Newton")()
    assert difference(ours.combinations(hall)(), theirs) < 1e-3
    assert difference(ours.combinations(hall | {"analysis": {}})(), theirs) > 1e-2


def test_our_wheel_envelope_encloses_that_of_pycba():
    runway = workloads.runway(2)
    answer, theirs = ours.wheel_train(runway)(), peer("PyCBA").wheel_train(runway, 0.25)()
    assert shortfall(answer, theirs) < 1e-10 < shortfall(theirs, answer) < 0.05


@pytest.mark.parametrize("error", [1e-4, np.nan])
def test_one_wrong_number_makes_the_command_fail(error, untimed, monkeypatch, capsys):
    def wrong():
        answer = {key: values.copy() for key, values in ours.linear(workloads.portal())().items()}
        answer["M"][4, 1] *= 1 + error
        return lambda: answer

    def row():
        line = Line("portal", "OpenSeesPy", tolerance=1e-7)
        yield contests.contest(line, lambda: ours.linear(workloads.portal()), lambda _: {"": wrong})

    monkeypatch.setattr(contests, "adapter", lambda _: np)
    monkeypatch.setattr(contests, "portal", row)
    assert cli.main(["portal"]) == 1
    assert "DISAGREES" in capsys.readouterr().out


def test_each_variant_is_measured_against_its_own_values():
    forces = np.ones((2, 1, 6)) * [[[1e6]], [[1.0]]]
    changed = forces + np.reshape([0.0, 0.01], (2, 1, 1))
    moves = np.ones((2, 1, 3))
    assert difference(static_answer(moves, changed), static_answer(moves, forces)) == pytest.approx(0.01)


def test_a_missing_peer_is_skipped_with_its_install_command(monkeypatch, capsys):
    monkeypatch.setattr(contests, "adapter", lambda _: None)
    assert cli.main(["train"]) == 0
    assert "skipped: pip install pycba" in capsys.readouterr().out


def test_targets_are_judged_in_the_right_direction():
    assert report.line_cells(Line("", "peer", 1.0, 4.0, 3, 10))[4:7] == ["4× as fast", "3× met", "10× **missed**"]
    cells = report.line_cells(Line("", "imports", 2.0, 1.0, 2.5, 1.2, yardstick=True))
    assert cells[4:7] == ["2× its time", "within 2.5× met", "within 1.2× **missed**"]


def test_writing_replaces_only_what_lies_between_the_markers(tmp_path):
    page = tmp_path / "benchmarks.md"
    page.write_text("before\n<!-- table -->\nold\n<!-- /table -->\nafter\n")
    report.write_section(page, "table", "new")
    assert page.read_text() == "before\n<!-- table -->\nnew\n<!-- /table -->\nafter\n"
    with pytest.raises(SystemExit, match="lacks the lines"):
        report.write_section(page, "scaling", "new")


def test_the_manual_gets_results_and_no_targets(tmp_path):
    page, readme = tmp_path / "docs" / "speed" / "benchmarks.md", tmp_path / "README.md"
    page.parent.mkdir(parents=True)
    for copy in (page, readme):
        copy.write_bytes((Path(__file__).parents[1] / copy.relative_to(tmp_path)).read_bytes())
    lines = {name: [Line(f"row {name}", "peer", 1.0, 2.0, at_least=5)] for name in cli.rows(0)}
    cli._write(tmp_path / "docs", lines, [scaling.Step(100, 0.001, 10**8, 0.002, 0.0)])
    for copy in (page, readme):
        text = copy.read_text(encoding="utf-8")
        assert "| row haunched | peer | 1 s | 2 s | 2× as fast |" in text and "missed" not in text
