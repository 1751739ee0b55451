"""Expected factors are worked from EN 1990, expressions 6.10 to 6.16b, with Tables A1.1 and A1.2(B)."""

import pytest

import femcore
from femcore import Model, ModelError

HALL = {"G": {"kind": "permanent"}, "S": {"kind": "snow"}, "W": {"kind": "wind"}}


def model_of(cases, **rules):
    model = Model().set_rules(**rules) if rules else Model()
    for name, keys in cases.items():
        model.add_case(name, **keys)
    return model


def sums(model, envelope):
    combinations = model.combinations
    factors = (combinations[name] for name in model.envelopes[envelope])
    return sorted(" ".join(f"{each[case]:g}{case}" for case in sorted(each)) for each in factors)


def test_expression_6_10_with_favourable_and_unfavourable_dead_load():
    variable = ["", " 1.5S", " 1.5W", " 1.5S 0.9W", " 0.75S 1.5W"]
    assert sums(model_of(HALL), "ULS") == sorted(dead + rest for dead in ("1.35G", "1G") for rest in variable)


def test_expressions_6_10a_and_b():
    a = [dead + rest for dead in ("1.35G", "1G") for rest in ("", " 0.75S", " 0.9W", " 0.75S 0.9W")]
    b = [dead + rest for dead in ("1.1475G", "1G") for rest in (" 1.5S", " 1.5W", " 1.5S 0.9W", " 0.75S 1.5W")]
    assert sums(model_of(HALL, ultimate="6.10ab"), "ULS") == sorted([*a, *b, "1.1475G"])


def test_serviceability():
    model = model_of(HALL | {"W": {"kind": "storage"}})
    assert sums(model, "SLS-characteristic") == sorted(["1G", "1G 1S", "1G 1W", "1G 1S 1W", "1G 0.5S 1W"])
    assert sums(model, "SLS-frequent") == sorted(["1G", "1G 0.2S", "1G 0.9W", "1G 0.2S 0.8W"])
    assert sums(model, "SLS-quasi-permanent") == ["1G", "1G 0.8W"]


def test_a_national_annex_overrides_factors():
    rules = {"gamma_g": 1.2, "gamma_g_favourable": 1.2, "gamma": {"Wind": 1.4}, "psi": {"snow": [0.7, 0.5, 0.2]}}
    model = model_of(HALL, ultimate=6.10, serviceability=[], **rules)
    assert list(model.envelopes) == ["ULS"]
    assert sums(model, "ULS") == sorted(["1.2G", "1.2G 1.5S", "1.2G 1.4W", "1.2G 1.5S 0.84W", "1.2G 1.05S 1.4W"])


def test_groups_exclude_and_requirements_bind():
    cases = {name: {"kind": "crane", "group": "trolley"} for name in "LR"}
    cases |= {name: {"kind": "crane", "group": "surge", "requires": "L"} for name in "ab"}
    assert sums(model_of(cases), "SLS-characteristic") == ["1L", "1L 1a", "1L 1b", "1R"]
    together = {"a": {"kind": "wind", "requires": "b"}, "b": {"kind": "wind", "requires": ["a"]}}
    assert sums(model_of(together), "ULS") == ["1.5a 1.5b"]


def test_cases_of_one_kind_lead_together_in_every_pattern():
    assert sums(model_of({name: {"kind": "imposed"} for name in "ab"}), "ULS") == ["1.5a", "1.5a 1.5b", "1.5b"]


def test_permanent_sources_vary_apart():
    cases = {"a": {"kind": "permanent"}, "b": {"kind": "permanent"}, "c": {"kind": "permanent", "source": "ballast"}}
    assert sums(model_of(cases), "ULS") == ["1.35a 1.35b 1.35c", "1.35a 1.35b 1c", "1a 1b 1.35c", "1a 1b 1c"]


def test_each_ultimate_combination_takes_one_imperfection():
    model = model_of({"W": {"kind": "wind"}, "x": {"kind": "none"}} | {name: {"kind": "imperfection"} for name in "lr"})
    assert sums(model, "ULS") == ["1.5W 1l", "1.5W 1r"]
    assert sums(model, "SLS-characteristic") == ["1W"]


def test_an_imperfection_enters_both_ways_and_the_others_keep_their_names():
    lean = {"kind": "imperfection", "loads": [{"type": "sway", "angle": "EN 1993-1-1", "columns": 2}]}
    model = model_of({"G": {"kind": "permanent"}, "i": lean})
    found = [tuple(model.combinations[f"ULS-{number}"].values()) for number in range(1, 5)]
    assert found == [(1.35, 1), (1, 1), (1.35, -1), (1, -1)]
    assert len(model.envelopes["ULS"]) == 4


@pytest.mark.parametrize(("ratio", "count"), [(-200, 2), (200, 4)])
def test_a_mirror_image_that_is_a_case_is_not_added_again(ratio, count):
    right = [{"type": "sway", "angle": 0.005}, {"type": "bow", "member": ["a", "b"], "ratio": 200}]
    left = [*({"type": "bow", "member": name, "ratio": ratio} for name in "ba"), {"type": "sway", "angle": -0.005}]
    leans = {name: {"kind": "imperfection", "loads": loads} for name, loads in (("r", right), ("l", left))}
    assert len(model_of({"W": {"kind": "wind"}} | leans).envelopes["ULS"]) == count


def test_without_kinds_nothing_is_generated():
    assert not model_of({"G": {}}).combinations


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ({"x": {}}, "cases.x: there is no `kind`"),
        ({"x": {"kind": "permanent", "group": "a"}}, "cases.x.group"),
        ({"x": {"kind": "wind", "source": "a"}}, "cases.x.source"),
        ({"x": {"kind": "wind", "requires": "w"}}, "cases.x.requires: there is no case 'w'"),
        ({"x": {"kind": "wind", "requires": "S"}}, "cases.x.requires: 'S' is of another kind"),
        (
            {"x": {"kind": "wind", "group": "a", "requires": "y"}, "y": {"kind": "wind", "group": "a"}},
            "share a `group`",
        ),
        ({"ULS-1": {"kind": "none"}}, "cases.ULS-1: .*generate this name"),
        ({f"q{i}": {"kind": "none" if i else "snow"} for i in range(3)} | {"ULS": {"kind": "none"}}, "cases.ULS: "),
    ],
)
def test_contradictions_are_refused(cases, message):
    with pytest.raises(ModelError, match=message):
        sums(model_of(HALL | cases), "ULS")


def test_a_train_takes_part_in_the_solved_envelope():
    model = model_of({"G": {"kind": "permanent"}}).add_section("s", material="S235", profile="HEB 400")
    model.add_node("A", 0, 0).add_node("B", 8, 0).add_member("AB", ["A", "B"], "s")
    model.add_support("A", "pinned").add_support("B", "roller").add_load("G", "distributed", member="AB", qy=-2)
    model.add_train("crane", "AB", wheels=[{"fy": -100}], kind="crane").set_rules(gamma={"crane": 1.35})
    moment = femcore.solve(model).envelopes["ULS"].to_dict()["members"]["AB"]["extremes"]["M"]["max"]["value"]
    assert moment == pytest.approx(1.35 * 2 * 8**2 / 8 + 1.35 * 100 * 8 / 4, rel=1e-9)
