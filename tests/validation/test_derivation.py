"""Derived formulas against the handbooks' and the solver's values, and the verdicts on typed ones."""

import json
import math

import pytest

import femcore
import validation.cli
from validation.derivation import derive, deriving, judge_formula, ratios
from validation.derivation.deriving import Parameters
from validation.derivation.frame import Frame
from validation.derivation.paths import by_solver, read_path
from validation.derivation.solving import Solution

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def beam(left="fixed", right="roller", **tables):
    loads = {
        "q": [{"type": "distributed", "member": "AB", "qy": "= -q"}],
        "P": [{"type": "point", "member": "AB", "at": "= a", "fy": "= -q", "fx": "= q"}],
    }
    return {
        "parameters": {
            "l": {"value": 6, "range": [4, 9]},
            "a": {"value": 2, "range": [0, 4]},
            "q": 3,
            "EI": 5e3,
            "b": "= l - a",
        },
        "materials": {"m": {"E": 1}},
        "sections": {"s": {"material": "m", "A": 1e6, "I": "= EI"}},
        "nodes": {"A": [0, 0], "B": ["= l", 0]},
        "members": {"AB": {"nodes": ["A", "B"], "section": "s"}},
        "supports": {"A": left, "B": right},
        "cases": {name: {"loads": each} for name, each in loads.items()},
    } | tables


def gable(axial="rigid"):
    names = ("AB", "BC", "CD", "DE")
    return femcore.Model.from_dict(
        {
            "parameters": {
                "l": {"value": 20, "range": [12, 30]},
                "h": {"value": 6, "range": [4, 9]},
                "pitch": 10,
                "q": 5,
            }
            | {"Ic": 2e-4, "Ir": 3e-4, "f": "= l * tan(radians(pitch)) / 2"},
            "sections": {kind: {"material": "S235", "A": 0.01, "I": f"= I{kind}"} for kind in "cr"},
            "nodes": {"A": [0, 0], "B": [0, "= h"], "C": ["= l / 2", "= h + f"], "D": ["= l", "= h"], "E": ["= l", 0]},
            "members": {name: {"nodes": list(name), "section": "r" if "C" in name else "c"} for name in names},
            "supports": {"A": "pinned", "E": "pinned"},
            "cases": {
                "q": {"loads": [{"type": "distributed", "member": ["BC", "CD"], "qy": "= -q", "axes": "projected"}]}
            },
            "analysis": {"axial": axial},
        }
    )


KLEINLOGEL = "q*l² * (8 + 5*f/h) / (32*h * (Ir*h/(Ic*l/(2*cos(radians(pitch)))) + 3 + 3*f/h + (f/h)²))"


@pytest.mark.parametrize(
    ("supports", "path", "handbook"),
    [
        (("pinned", "roller"), "q.AB.uy.mid", "-5*q*l^4/(384*EI)"),
        (("pinned", "roller"), "q.B.rz", "q*l^3/(24*EI)"),
        (("fixed", "roller"), "q.AB.M.start", "-q*l^2/8"),
        (("fixed", "roller"), "P.B.fy", "q*a^2*(3*l - a)/(2*l^3)"),
        (("fixed", "fixed"), "P.AB.M.start", "-q*a*b^2/l^2"),
        (("fixed", "fixed"), "P.AB.N.start", "q*b/l"),
        (("fixed", {"uy": "= EI / l^3"}), "q.B.fy", "3*q*l/32"),
    ],
)
def test_beam_formulas_are_proved(supports, path, handbook):
    model = femcore.Model.from_dict(beam(*supports, analysis={"axial": "rigid"}))
    found = judge_formula(model, path, handbook)
    assert (found.verdict, found.proved) == ("identical", True)


def test_a_gable_is_printed_as_in_a_handbook():
    found = judge_formula(gable(), "q.A.fx", KLEINLOGEL)
    assert (found.verdict, found.proved) == ("identical", True)
    assert found.right.where["k"] == "Ir*h/(Ic*s)" and "Ic" not in found.right.text and r"\frac" in found.right.latex
    values = {"l": 25, "h": 5, "pitch": 20, "q": 2, "Ic": 1e-4, "Ir": 4e-4}
    solved = femcore.solve(gable().with_parameters(**values))["q"].reaction("A").fx
    assert eval(found.right.python, vars(math).copy(), values) == pytest.approx(solved)


def test_a_formula_names_the_side_on_which_its_load_stands():
    model = femcore.Model.from_dict(beam("pinned"))
    before, past = derive(model, "P.AB.M.mid"), derive(model.with_parameters(a=3.5), "P.AB.M.mid")
    assert before.python == "a*q/2" and past(l=6, a=5, q=2) == pytest.approx(1)
    assert before.holds_at({"l": 6, "a": 2.9}) and not before.holds_at({"l": 6, "a": 3.1})


def test_long_coordinates_give_decimals():
    model = gable("elastic").add_node("C", 9.87654321, 7.123456789, replace=True)
    for name, (x, y) in model.nodes.items():
        model.add_node(name, x, y, replace=True)
    assert len(derive(model, "q.A.fx").python) < 400


def test_everything_that_is_covered_at_once():
    """In a skew frame, where no slip can hide behind a symmetry. Few symbols keep it quick."""
    spring = {"rz": "= 900 * c", "uy": 8e4, "ux": 9e4, "offset": [0.25, 0.5]}
    line = {"type": "distributed", "qx": [1, 2], "qy": [-3, "= -c"]}
    loads = [
        line | {"member": "BC", "axes": "local", "span": [1, {"fraction": 0.9}], "mz": [1, 3]},
        line | {"member": "DC", "axes": "projected", "span": [{"y": 3}, {"fraction": 1}]},
        line | {"member": ["AB", "tie"], "type": "area"},
        {"type": "point", "member": "BC", "at": {"x": 1}, "fx": 2, "fy": -5, "mz": 3, "axes": "local"},
        {"type": "point", "member": "DC", "at": {"fraction": 0.5}, "fx": 2, "fy": -5, "mz": 3},
        {"type": "nodal", "node": ["B", "M"], "fx": 4, "mz": 2},
        {"type": "temperature", "member": "DC", "uniform": 30, "gradient": 20},
        {"type": "misfit", "member": "tie", "elongation": 0.004},
        {"type": "settlement", "node": "D", "uy": -0.01, "ux": 0.002},
    ]
    model = femcore.Model.from_dict(
        {
            "parameters": {"c": 5},
            "spacing": 2,
            "materials": {"m": {"E": 2e7, "G": "= 8e6", "alpha": "= 1e-5", "unit_weight": 25}},
            "sections": {"s": {"material": "m", "shape": "rectangle", "b": 0.25, "h": "= 1 / 2"}},
            "nodes": {
                "A": [0, 0],
                "B": [0, 4],
                "C": [4.25, 7.5],
                "D": [8.75, 1.5],
                "M": {"on": "BC", "at": 2},
                "F": [0, 4],
            },
            "members": {
                "AB": {"nodes": ["A", "B"], "section": "s"},
                "BC": {"nodes": ["B", "C"], "section": "s", "start": spring},
                "DC": {"nodes": ["D", "C"], "section": "s", "hinges": "start"},
                "tie": {"nodes": ["A", "M"], "section": "s", "type": "truss"},
            },
            "supports": {
                "A": {"ux": "fixed", "uy": "fixed", "rz": 4e3},
                "D": {"angle": 30, "uy": "fixed", "ux": 3e3},
                "F": "fixed",
            },
            "links": {"buffer": {"nodes": ["F", "B"], "ux": 500}},
            "cases": {"g": {"self_weight": True}, "q": {"loads": loads}},
            "combinations": {"U": {"g": 1.35, "q": "= c / 4"}},
            "analysis": {"shear": True},
        }
    )
    frame = Frame(model, Parameters(model).algebra())
    solution = Solution(frame, "U")
    for text in [
        "A.mz",
        "D.fx",
        "F.fx",
        "M.uy",
        "C.rz",
        "BC.M.mid",
        "BC.V.end",
        "BC.N.start",
        "DC.V.mid",
        "DC.ux.mid",
        "tie.N.end",
    ]:
        path = read_path(model, f"U.{text}")
        assert frame.algebra.value(solution.result(path)) == pytest.approx(by_solver(model, path)[0], rel=1e-8), text


@pytest.mark.parametrize(
    ("change", "path", "words"),
    [
        ({"arc": {"shape": "circle", "rise": 1}}, "q.A.fy", "members.AB.arc: no formula can be derived with a curved"),
        ({"foundation": 100}, "q.A.fy", "with ground"),
        ({}, "q.AB.M", "names no result"),
        ({}, "q.AB.M.middle", "Did you mean 'mid'"),
        ({}, "qq.A.fy", "Did you mean 'q'"),
    ],
)
def test_what_is_not_covered_is_named(change, path, words):
    data = beam()
    data["members"]["AB"] |= change
    with pytest.raises(femcore.FemcoreError, match=words):
        derive(femcore.Model.from_dict(data), path)


def test_second_order_is_refused():
    with pytest.raises(femcore.FemcoreError, match="order = 2"):
        derive(femcore.Model.from_dict(beam(analysis={"order": 2})), "q.A.fy")


def test_the_limits_stop_with_their_cure(monkeypatch):
    long = femcore.Model.from_dict(beam())
    for i in range(13):
        long.add_node(f"n{i}", f"= l * {i + 2}", 0).add_support(f"n{i}", "roller")
        long.add_member(f"m{i}", [f"n{i - 1}" if i else "B", f"n{i}"], "s")
    with pytest.raises(femcore.FemcoreError, match="14 redundants, and the limit"):
        derive(long, "q.A.fy")
    monkeypatch.setattr(ratios, "MOST_SECONDS", -1)
    with pytest.raises(femcore.FemcoreError, match=r"longer than the limit.*plain numbers"):
        derive(gable(), "q.A.fx")


def test_a_formula_that_misses_the_solver_is_not_shown(monkeypatch):
    monkeypatch.setattr(deriving, "by_solver", lambda *given: (1.00001 * by_solver(*given)[0], 1.0))
    with pytest.raises(femcore.FemcoreError, match="differs from the solver"):
        derive(femcore.Model.from_dict(beam()), "q.A.fy")


def test_a_small_number_is_no_approximation_of_zero():
    assert [judge_formula(gable(), "q.A.mz", typed).verdict for typed in ("0", "q * Ic")] == ["identical", "wrong"]


def test_a_formula_without_axial_strain_is_approximate():
    found = judge_formula(gable("elastic"), "q.A.fx", KLEINLOGEL)
    assert found.verdict == "approximate" and 0 < found.worst.error < 0.01
    assert found.worst.parameters == {"h": 4, "l": 12} and "pitch" in found.held


@pytest.mark.parametrize(
    ("typed", "status", "verdict", "note"),
    [
        ("-q*l^2/8", 0, "identical", None),
        ("-q*min(l, 20)^2/8", 0, "identical", "does not reach beyond"),
        ("-q*l^2/8.1", 0, "approximate", "0.987654 times"),
        ("-3*l^2/8", 0, "approximate", "stands for a parameter"),
        ("q*l^2/8", 1, "wrong", "opposite"),
        ("-q*min(l, 8)^2/8", 1, "wrong", None),
        ("-q*l^2/8 * sqrt(l - 5)", 1, "wrong", "no value"),
    ],
)
def test_the_command_gives_its_verdict(typed, status, verdict, note, tmp_path, capsys):
    femcore.Model.from_dict(beam()).save(tmp_path / "beam.toml")
    words = ["formula", str(tmp_path / "beam.toml"), "q.AB.M.start", typed]
    assert validation.cli.main([*words, "--format", "json"]) == status
    found = json.loads(capsys.readouterr().out)
    assert (found["verdict"], found["formula"]) == (verdict, "-l**2*q/8")
    assert note in found["notes"][0] if note else not found["notes"]
    assert validation.cli.main([*words, "--report", str(tmp_path / "verdict.html")]) == status
    assert verdict in capsys.readouterr().out.lower()
    assert ("<svg" in (tmp_path / "verdict.html").read_text("utf-8")) == (verdict != "identical")


@pytest.mark.parametrize(("typed", "verdict"), [("q*a/2", "identical"), ("0.49*q*a", "approximate")])
@pytest.mark.parametrize("farthest", [2, 4])
def test_a_verdict_names_the_part_of_the_ranges_that_it_leaves_out(typed, verdict, farthest):
    """M = P·a/2 at mid-span holds while the load stands in the left half, and the shortest span is 4."""
    data = beam(
        "pinned", "roller", cases={"P": {"loads": [{"type": "point", "member": "AB", "at": "= a", "fy": "= -q"}]}}
    )
    data["parameters"]["a"] = {"value": 1.5, "range": [1, farthest]}
    found = judge_formula(femcore.Model.from_dict(data), "P.AB.M.mid", typed)
    assert found.verdict == verdict
    assert any("NOT judged" in note for note in found.notes) == (farthest > 2)


@pytest.mark.parametrize(
    ("typed", "words"), [("q*L/2", "Did you mean 'l'"), ("print(1)", "no function"), ("q l", "operator")]
)
def test_a_bad_formula_is_bad_input(typed, words, tmp_path, capsys):
    femcore.Model.from_dict(beam()).save(tmp_path / "beam.toml")
    assert validation.cli.main(["formula", str(tmp_path / "beam.toml"), "q.A.fy", typed]) == 2
    assert words in capsys.readouterr().err
