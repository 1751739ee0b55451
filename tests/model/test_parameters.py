import copy
import importlib
import json
import math
import pickle
import re

import pytest

import femcore
import femcore.cli
import validation.cli
from femcore.model.expressions import ExpressionError, evaluate, parse


@pytest.fixture
def beam():
    """A propped cantilever. Its end moment is -q·l²/8."""
    return {
        "parameters": {"half": "= l / 2", "l": {"value": "600 cm", "range": [4, 9], "label": "span"}, "q": 4, "e": 0},
        "sections": {"s": {"material": "S235", "A": 0.01, "I": "= 2e-4 * l / 6"}},
        "nodes": {"A": [0, 0], "B": ["= 2 * half", 0]},
        "members": {"AB": {"nodes": ["A", "B"], "section": "s", "start": {"offset": ["= e", 0]}}},
        "supports": {"A": "fixed", "B": "roller"},
        "cases": {"q": {"loads": [{"type": "distributed", "member": "AB", "qy": "= -q", "qx": ["= e", "= e"]}]}},
        "combinations": {"ULS": {"q": "= 3 / 2"}},
        "analysis": {"order": "= 1 + e"},
    }


@pytest.fixture
def beam_file(beam, tmp_path):
    femcore.Model.from_dict(beam).save(tmp_path / "beam.toml")
    return str(tmp_path / "beam.toml")


def end_moment(model):
    return femcore.solve(model)["q"].member("AB").M(0)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("-a^2", -9),
        ("2^3**2", 512),
        ("2^-1 * 4", 2),
        ("− a² · [1 + a]⁻¹", -2.25),
        ("tan(radians(45)) + cos(pi) + hypot(a, 4) + max(1, 2, a)", 8),
        (".5e1 + 2.", 7),
    ],
)
def test_expressions_follow_the_rules_of_arithmetic(text, value):
    assert evaluate(parse(text), {"a": 3.0}) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("open('x')", "no function"),
        ("a.real", "out of place"),
        ("a if a else 1", "lacks an operator"),
        ("2 a", "lacks an operator"),
        ("1,5", "decimal point"),
        ("sqrt(1,5)", "not decimals"),
        ("(a", "pair up"),
        ("a +", "ends where"),
        ("aa", "Did you mean 'a'"),
        ("1 / (a - 3)", "divides by zero"),
        ("(-a)^0.5", "no real value"),
        ("9^9^9^9", "too large"),
        ("(" * 40 + "1" + ")" * 40, "nested deeper"),
        ("-" * 900 + "1", "nested deeper"),
        ("a*" * 400 + "1", "factors"),
        ("1+" * 600 + "1", "longer than"),
    ],
)
def test_a_bad_expression_is_explained(text, words):
    with pytest.raises(ExpressionError, match=words):
        evaluate(parse(text), {"a": 3.0})


def test_new_values_reach_every_expression(beam):
    model = femcore.Model.from_dict(beam)
    changed = model.with_parameters(l=8, q="0.02 kN/cm")
    assert (end_moment(model), end_moment(changed)) == pytest.approx((-18, -16))
    assert changed.parameters["half"].value == 4 and changed.parameters["l"].range == (4, 9)
    assert changed.combinations["ULS"]["q"] == 1.5


@pytest.mark.parametrize("ending", ["toml", "json"])
def test_saving_keeps_expressions_even_where_they_come_to_a_default(beam, tmp_path, ending):
    model = femcore.Model.from_dict(beam)
    model.save(tmp_path / f"beam.{ending}")
    for again in (femcore.load(tmp_path / f"beam.{ending}"), pickle.loads(pickle.dumps(model)), copy.copy(model)):
        assert again == model
        moved = again.with_parameters(e=1)
        assert moved.members["AB"].start.offset == (1, 0) and moved.analysis.order == 2
    plain = model.to_dict(expressions=False)
    assert "parameters" not in plain and "=" not in json.dumps(plain)


def test_the_builder_takes_expressions_and_forgets_those_it_replaces(beam):
    model = femcore.Model.from_dict(beam)
    original = model.copy()
    model.add_parameter("P", 16).add_load("q", "point", member="AB", at="= half", fy="= -P")
    assert end_moment(model.with_parameters(l=8, q=0)) == pytest.approx(-3 * 16 * 8 / 16)
    model.add_node("B", 10, 0, replace=True).set_analysis(order=1)
    changed = model.with_parameters(l=8, e=0.5)
    assert changed.nodes["B"] == (10, 0) and changed.analysis.order == 1
    assert original.with_parameters(l=8).nodes["B"] == (8, 0)
    assert model.add_parameter("l", 4, replace=True).parameters["half"].value == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"l": "= 2 * half"}, "depends on itself (half → l → half)"),
        ({"l": -6}, "sections.s.I ('= 2e-4 * l / 6'): -0.0002 is not possible"),
        ({"q": "= 1e300 * 1e300"}, "too large"),
        ({"q": math.nan}, "not a number"),
        ({"q": "= ll"}, "parameters.q: '= ll' uses 'll', which is no parameter. Did you mean 'l'?"),
        ({"q": "6 deg"}, "two ways"),
        ({"q": "6 t"}, "two ways"),
        ({"q": {"value": 1, "range": [2, 1]}}, "does not rise"),
        ({"q": {"valeu": 1}}, "Did you mean 'value'"),
        ({"sin": 1}, "reserve"),
        ({"a b": 1}, "cannot stand in a formula"),
    ],
)
def test_bad_parameters_are_refused_by_place(beam, change, words):
    beam["parameters"] |= change
    with pytest.raises(femcore.ModelError, match=re.escape(words)):
        femcore.Model.from_dict(beam)


def test_text_that_is_no_number_is_no_expression(beam):
    assert femcore.Model.from_dict(beam | {"title": "= l"}).title == "= l"


def test_set_changes_the_result_and_the_report(beam_file, tmp_path, capsys):
    assert femcore.cli.main(["solve", beam_file, "--set", "l=8", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"]["q"]["reactions"]["B"]["fy"] == pytest.approx(3 * 4 * 8 / 8)
    assert femcore.cli.main(["report", beam_file, "--set", "l=8.125", "-o", str(tmp_path / "beam.html")]) == 0
    page = (tmp_path / "beam.html").read_text("utf-8")
    assert "= 2 * half" in page and "4.0625" in page


@pytest.mark.parametrize("program", [femcore.cli, validation.cli])
def test_no_command_takes_set_and_ignores_it(program):
    for name, _ in program._COMMANDS.values():
        with open(importlib.import_module(f"{program.__name__}.{name}").__file__, encoding="utf-8") as file:
            source = file.read()
        assert "add_model(" not in source or re.search(r"(load|open)_model\(", source), name


def test_a_sweep_varies_parameters_by_name(beam_file):
    table = femcore.sweep(beam_file, {"l": [4, 8]}, "q.AB.M.min", fixed={"q": 2}, workers=1)
    assert [row["q.AB.M.min"] for row in table.rows] == pytest.approx([-4, -16])
    with pytest.raises(femcore.ModelError, match="Did you mean 'half'"):
        femcore.sweep(beam_file, {"halve": [4]}, "weight", workers=1)


def test_every_number_of_a_real_hall_may_be_an_expression(rich, tmp_path):
    def spelt_out(value):
        if isinstance(value, dict):
            return {key: spelt_out(item) for key, item in value.items()}
        if isinstance(value, list):
            return [spelt_out(item) for item in value]
        return f"= one * {value!r}" if isinstance(value, float) else value

    assert femcore.cli.main(["new", "multi-bay", "--crane", "10t", "-o", str(tmp_path / "hall.toml")]) == 0
    for index, model in enumerate((femcore.load(tmp_path / "hall.toml"), femcore.Model.from_dict(rich))):
        plain = model.to_dict()
        parametric = femcore.Model.from_dict(spelt_out(plain) | {"parameters": {"one": 1}})
        parametric.save(tmp_path / f"{index}.toml")
        again = femcore.load(tmp_path / f"{index}.toml")
        assert again.to_dict() == parametric.to_dict() != plain
        assert again.to_dict(expressions=False) == plain and dict(again.cases) == dict(model.cases)
