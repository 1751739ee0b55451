"""What can be varied, and what can be asked for."""

import json
import math

import numpy as np
import pytest

import femcore
from femcore.cli import main

EI = 2000


def sweep(*arguments, **keys):
    return femcore.sweep(*arguments, workers=1, **keys)


def column(table, name):
    return [row[name] for row in table.rows]


def test_a_grid_takes_every_pair_and_leaves_the_model_alone(post):
    before = post.copy()
    table = sweep(post, {"nodes.head.y": "2:3:0.5", "cases.side.loads[0].fx": np.array([1, 2])}, {"ux": "side.head.ux"})
    pairs = [(height, force) for height in (2, 2.5, 3) for force in (1, 2)]
    assert list(zip(column(table, "nodes.head.y"), column(table, "cases.side.loads[0].fx"), strict=True)) == pairs
    assert column(table, "ux") == pytest.approx([force * height**3 / (3 * EI) for height, force in pairs])
    assert post == before


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("weight", 80 * 0.01 * 5),
        ("side.post.M", -15),
        ("side.post.M.abs", 15),
        ("side.post.M.max", 0),
        ("side.foot.fx", -3),
        ("all.post.M", 30),
        ("all.post.M.min", -15),
        ("all.*.stress", -(30 / 1e-4 + 40 / 0.01)),
        ("all.*.stress.max", 30 / 1e-4 - 40 / 0.01),
        ("all.foot.fy.min", 10),
        ("all.head.ux.min", -6 * 5**3 / (3 * EI)),
        ("side|down.*.ux", 3 * 5**3 / (3 * EI)),
        ("buckle.down", math.pi**2 * EI / 100 / 10),
        ("buckle.down.2", 9 * math.pi**2 * EI / 100 / 10),
        ("buckle.all", math.pi**2 * EI / 100 / 40),
        ("collapse.side", 60 / 15),
        ("collapse.all", 60 / 30),
        ("modes.1", 1.875104068712**2 / (2 * math.pi) * math.sqrt(EI * 9.80665 / (0.8 * 5**4))),
    ],
)
def test_results_against_closed_forms(post, path, expected):
    (row,) = sweep(post, {"nodes.head.y": [5]}, path).rows
    assert row["status"] == "ok"
    assert row[path] == pytest.approx(expected, rel=1e-8, abs=1e-9)


def test_no_buckling_factor_is_an_empty_cell(post):
    (row,) = sweep(post, {"nodes.head.y": [5]}, "buckle.side").rows
    assert (row["buckle.side"], row["status"]) == (None, "ok") and "no member is in compression" in row["message"]


def test_a_wheel_train(post):
    post.add_train("lift", ["post"], wheels=[{"fx": 2}])
    (row,) = sweep(post, {"moving.lift.wheels.0.fx": [5]}, {"mz": "lift.foot.mz", "ux": "lift.post.ux"}).rows
    assert (row["mz"], row["ux"]) == pytest.approx((20, 5 * 64 / (3 * EI)))
    (row,) = sweep(post, {"nodes.head.y": [4]}, "lift.head.ux").rows
    assert row["lift.head.ux"] == pytest.approx(2 * 64 / (3 * EI))
    with pytest.raises(femcore.ModelError, match="known on members"):
        sweep(post, {"nodes.head.y": [4]}, "lift.head.rz")


def test_a_case_as_mass(post):
    (row,) = sweep(post, {"materials.steel.unit_weight": [0]}, "modes.1.down").rows
    assert row["modes.1.down"] == pytest.approx(math.sqrt(3 * EI / 4**3 * 9.80665 / 10) / (2 * math.pi))


def test_values_left_at_their_default_can_be_varied(post):
    table = sweep(post, {"supports.foot.rz": "1000,2 MNm/rad"}, {"ux": "side.head.ux"})
    assert column(table, "ux") == pytest.approx([3 * 64 / (3 * EI) + 3 * 16 / spring for spring in (1000, 2000)])
    table = sweep(post, {"analysis.order": [1, 2]}, {"M": "one.post.M.abs"})
    k = math.sqrt(10 / EI)
    assert column(table, "M") == pytest.approx([12, 3 * math.tan(4 * k) / k])


def test_one_path_sets_several_values(post):
    table = sweep(post, {"nodes.foot|head.x": [7]}, {"M": "one.post.M"}, fixed={"cases.*.loads.0.fx": 1})
    assert column(table, "M") == pytest.approx([-8])


def test_a_template_takes_its_parameters_and_then_paths():
    results = {"fy": "snow.A0.fy", "column": "section.column"}
    fixed = {"snow": 1, "spacing": "500 cm", "sections.column.profile": "HEM 400"}
    table = sweep("three-hinged", {"span": "1000cm:2000cm:1000cm"}, results, fixed=fixed)
    assert column(table, "fy") == pytest.approx([25, 50])
    assert column(table, "column") == ["HEM 400"] * 2


def test_a_random_sample_is_seeded_and_within_its_bounds(post):
    def draw(**keys):
        return sweep(post, {"nodes.head.y": "2:6", "sections.s.A": [0.01, 0.02]}, "weight", **keys)

    table = draw(samples=200, seed=1)
    heights, areas = np.array(column(table, "nodes.head.y")), np.array(column(table, "sections.s.A"))
    assert column(table, "weight") == pytest.approx(80 * areas * heights)
    assert 2 <= heights.min() < 2.2 and 5.8 < heights.max() <= 6
    assert abs(np.corrcoef(heights, areas)[0, 1]) < 0.25
    assert draw(samples=5, seed=1).rows == table.rows[:5] != draw(samples=5, seed=2).rows


def test_a_variant_that_fails_is_flagged_and_the_others_go_on(post):
    table = sweep(post, {"supports.foot": ["pinned", "glued", "fixed"]}, ["weight", "side.foot.mz"])
    assert column(table, "status") == ["mechanism", "invalid", "ok"]
    assert column(table, "side.foot.mz") == [None, None, pytest.approx(12)]
    assert table.rows[0]["weight"] == pytest.approx(3.2)
    assert "glued" in table.failed[1]["message"]


@pytest.mark.filterwarnings("error")
def test_a_warning_goes_into_its_row(post):
    table = sweep(post, {"sections.s.I": [1e-5, 1e-7]}, "side.head.ux")
    assert column(table, "status") == ["ok", "ok"]
    assert table.rows[0]["message"] == "" and "small-rotation" in table.rows[1]["message"]


def test_names_that_need_care(post):
    post.add_member("head", ["head", "tip.1"], "s").add_node("tip.1", 1, 4)
    paths = {"node": "down.node:head.uy", "tip": 'side."tip.1".ux'}
    (row,) = sweep(post, {'nodes."tip.1".x': [2]}, paths).rows
    assert (row["node"], row["tip"]) == pytest.approx((-10 * 4 / 2e6, 3 * 64 / (3 * EI)))
    with pytest.raises(femcore.ModelError, match="both a node and a member"):
        sweep(post, {"nodes.head.y": [4]}, "side.head.ux")


@pytest.mark.parametrize(
    ("vary", "result", "keys", "message"),
    [
        ({"nodes.haed.y": [1, 2]}, "weight", {}, "Did you mean 'head'"),
        ({"nodes.head.z": [1, 2]}, "weight", {}, "no index 'z'"),
        ({"sections.s.Iy": [1, 2]}, "weight", {}, "unknown key 'Iy'"),
        ({"sectoins.s.I": [1]}, "weight", {}, "Did you mean 'sections'"),
        ({"units.length": ["mm"]}, "weight", {}, "keeps the model's units"),
        ({"span": [1]}, "weight", {}, "this model has no parameters"),
        ({"nodes..y": [1]}, "weight", {}, "not a path"),
        ({"nodes.head.y": [1, 2]}, "side.psot.M", {}, "Did you mean 'post'"),
        ({"nodes.head.y": [1, 2]}, "side.post|beam*.M", {}, "no member 'beam"),
        ({"nodes.head.y": [1, 2]}, "side.head.fx", {}, "no support 'head'"),
        ({"nodes.head.y": [1]}, "side.post.Mz", {}, "no quantity 'Mz'"),
        ({"nodes.head.y": [1]}, "wieght", {}, "not a result"),
        ({"nodes.head.y": [1]}, {"status": "weight"}, {}, "name is in use"),
        ({"nodes.head.y": [1]}, "weight", {"fixed": {"nodes.head.y": 2}}, "name is in use"),
        ({"nodes.head.y": [1]}, "weight", {"seed": 3}, "not random"),
        ({"nodes.head.y": [1]}, "weight", {"samples": 0}, "samples: give a whole number"),
        ({"nodes.head.y": []}, "weight", {}, "no values"),
        ({"nodes.head.y": 4}, "weight", {}, "as a list"),
        ({"nodes.head.y": [math.nan]}, "weight", {}, "finite"),
        ({"nodes.head.y": "2:6"}, "weight", {}, "an interval has no steps"),
        ({"nodes.head.y": "2:6:-1"}, "weight", {}, "do not lead"),
        ({"nodes.head.y": "2:6:1cm"}, "weight", {}, "all in one unit"),
        ({"nodes.head.y": "1:9999:1", "nodes.head.x": "1:9999:1"}, "weight", {}, "more than the limit"),
    ],
)
def test_a_faulty_request_is_refused_and_leaves_no_file(post, tmp_path, vary, result, keys, message):
    with pytest.raises(femcore.ModelError, match=message):
        sweep(post, vary, result, output=tmp_path / "out.csv", **keys)
    assert not list(tmp_path.iterdir())


def test_the_command(post, tmp_path, capsys):
    post.save(tmp_path / "post.toml")
    words = ["sweep", str(tmp_path / "post.toml"), "--workers", "1", "--result", "M=side.post.M", "--result", "weight"]
    grid = [*words, "--vary", "nodes.head.y=2,0", "--set", "cases.side.loads.0.fx=5"]
    assert main([*grid, "--format", "json"]) == 0
    printed = capsys.readouterr()
    table = json.loads(printed.out)
    assert table["columns"] == ["variant", "nodes.head.y", "M", "weight", "status", "message"]
    assert [(row["M"], row["status"]) for row in table["rows"]] == [(pytest.approx(-10), "ok"), (None, "invalid")]
    assert "2/2" in printed.err and "1 ok, 1 invalid" in printed.err
    assert "stability was not checked" in printed.err

    assert main([*grid, "--quiet"]) == 0
    printed = capsys.readouterr()
    assert "-10.000" in printed.out and "Variant 1:" in printed.out and "2/2" not in printed.err

    assert main([*grid, "-o", str(tmp_path / "out.csv")]) == 0
    assert capsys.readouterr().out == ""
    assert main([*grid, "-o", str(tmp_path / "out.csv"), "--format", "csv"]) == 0
    printed = capsys.readouterr()
    assert printed.out == (tmp_path / "out.csv").read_text() and "2 were there already" in printed.err

    assert main([*words, "--vary", "supports.foot=pinned,roller"]) == 3
    assert main([*words, "--vary", "nodes.head.y"]) == 2
