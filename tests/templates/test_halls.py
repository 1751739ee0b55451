"""Shapes, chosen sections, refusals, and the command."""

import math
import random
import shlex
from pathlib import Path

import pytest

import femcore
import validation
from femcore import templates
from femcore.cli import main

pytestmark = pytest.mark.filterwarnings("error::femcore.FemcoreWarning", "ignore:.*second order is due")


def build(name, **parameters):
    return getattr(templates, name.replace("-", "_"))(**parameters)


def dimensions(name, seed):
    draw = random.Random(f"{name} {seed}").uniform
    spans = [round(draw(9, 36), 1) for _ in range(3)]
    return {
        "span": spans if name in ("multi-bay", "saw-tooth") else spans[0],
        "eaves": [round(draw(5, 12), 1) for _ in range(3)] if name == "multi-bay" else round(draw(7, 13), 1),
        "spacing": round(draw(4, 8), 1),
        "dead": draw(0.2, 1.0),
        "snow": draw(0.4, 2.0),
        "wind": draw(0.4, 1.1),
    }


def require_sound(model):
    found = femcore.design(model)
    assert found.passed, found.verdict
    assert found.utilisation > 0.7, found.verdict
    assert (found.critical_factor or math.inf) >= (3 if model.analysis.order == 2 else 10)


@pytest.mark.parametrize("name", templates.NAMES)
def test_every_template_is_sound(name):
    require_sound(build(name, **dimensions(name, 0)))


@pytest.mark.parametrize("name", ["gable", "runway"])
def test_templates_pass_the_classical_check(name):
    model = build(name)
    check = validation.check_model(model, femcore.solve(model))
    assert check.passed, check.text()


def test_a_hall_that_would_buckle_is_stiffened_and_turns_to_second_order():
    options = {"span": "30+30+30", "snow": 1.5, "wind": 0.4}
    with pytest.warns(femcore.FemcoreWarning, match="second order is due"):
        model = templates.pratt(**options, order=1)
    assert 3 <= femcore.solve(model).stability.factor < 6
    model = templates.pratt(span=12, snow=1.5, wind=0)
    assert (model.analysis.order, model.cases["initial_lean"].kind) == (2, "imperfection")


@pytest.mark.parametrize(
    "options",
    [
        "pratt --base pinned --bays 2 --pin-ended inner --lantern 6 --span 18",
        "warren --pin-ended all",
        "polonceau --pin-ended all-but-first --lantern 5 --pitch 35",
        "tied-arch --three-hinged --span 18 --lean-to-right 6",
        "basilica --three-hinged --haunch 0",
        "foundation-beam --base pinned --bays 2",
        "gable --span 18 12 --eaves 11 7 --roof warren flat --crane 32t 0 --stepped --lean-to-left 5 --foundation 4e4",
    ],
)
def test_options_work_together(options, tmp_path):
    assert main(["new", *options.split(), "--order", "1", "-o", str(tmp_path / "hall.toml")]) == 0
    model = femcore.load(tmp_path / "hall.toml")
    assert not [sentence for sentence in model.assumptions if "too light" in sentence]
    results = femcore.solve(model)
    assert results.warnings == ()
    assert results.stability.factor >= 3


@pytest.mark.parametrize("name", ["gable", "flat", "three-hinged", "pratt"])
def test_the_sag_is_within_the_stated_limit_and_not_wastefully_so(name):
    results = femcore.solve(build(name, span=30, eaves=5, snow=1.5, wind=0, order=1))
    loaded, middle = (results["dead"], results["snow"]), "t5" if name == "pratt" else "r"
    sag = sum(case.displacement("A").uy - case.displacement(middle).uy for case in loaded)
    assert 30 / 600 < sag <= 30 / 200


def test_a_three_hinged_frame_has_the_thrust_of_statics():
    result = femcore.solve(templates.three_hinged(span=20, eaves=6, pitch=45, spacing=5, snow=1))["snow"]
    assert result.reaction("A0").fx == pytest.approx(5 * 20**2 / (8 * 16))


def test_a_three_hinged_arch_has_the_tie_force_of_statics():
    model = templates.tied_arch(span=30, rise=5, three_hinged=True, pin_ended="all", order=1, spacing=5, snow=1)
    assert femcore.solve(model)["snow"].member("tie3").N(0) == pytest.approx(5 * 30**2 / (8 * 5))


def test_pratt_diagonals_pull_and_posts_push():
    model = templates.pratt(pitch=1, pin_ended="all", order=1)
    result = femcore.solve(model)["snow"]
    assert all(result.member(name).N(0) > 0 for name in model.members if name.startswith(("diagonal", "bottom")))
    assert all(result.member(name).N(0) < 0 for name in model.members if name.startswith(("post", "top")))


def test_a_pin_ended_column_takes_no_shear_from_the_roof():
    result = femcore.solve(templates.gable(span=[12, 20], pin_ended="inner", order=1))["snow_left"]
    assert result.reaction("B0").fx == pytest.approx(0, abs=1e-9)
    assert result.reaction("A0").fx > 1


def test_lengths_may_have_units():
    model = templates.gable(span="80 ft", eaves="650cm", pitch="10°")
    assert model.nodes["B"] == (24.384, 6.5)
    assert model.nodes["r"][1] == pytest.approx(6.5 + 12.192 * math.tan(math.radians(10)), abs=1e-4)


def test_named_profiles_are_kept_and_a_weak_one_is_pointed_out():
    with pytest.warns(femcore.FemcoreWarning, match="too light: .*section 'rafter'.* the sag is span/"):
        model = templates.gable(column="heb300", rafter="ipe 270")
    assert (model.sections["column"].profile, model.sections["rafter"].profile) == ("HEB 300", "IPE 270")


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("gable", {"spam": 20}, "Did you mean 'span'"),
        ("gable", {"span": 24000}, "span: 24000 is outside .* 4 to 80 m"),
        ("gable", {"span": "18,24"}, "span: the comma"),
        ("gable", {"span": math.nan}, "span: nan is not a number"),
        ("gable", {"eaves": "7 kN"}, "eaves: .* wrong kind"),
        ("gable", {"crane": 10}, "tonnes or kN"),
        ("gable", {"crane": "1e2"}, "tonnes or kN"),
        ("gable", {"crane": "10t", "crane_height": 7}, "crane_height: .* do not fit"),
        ("gable", {"crane": "5t", "bays": 5}, "at most 4 bays"),
        ("gable", {"span": [12, 18], "eaves": [5, 6, 7]}, "span: there are 2 values for 3 bays"),
        ("gable", {"stepped": True}, "stepped: .* with a crane"),
        ("gable", {"haunch": 13}, "haunch: 13 m does not fit"),
        ("gable", {"rafter": "IPN 400"}, "cannot taper"),
        ("gable", {"steel": "C30/37"}, "no steel"),
        ("gable", {"lean_to_left": 20, "eaves": 4}, "lean_to_height"),
        ("gable", {"wind": 0.8, "wind_speed": 25}, "wind: .* one of the two"),
        ("gable", {"snow": 0.8, "ground_snow": 1}, "snow: .* one of the two"),
        ("gable", {"terrain": "III"}, "terrain: .* with wind_speed"),
        ("gable", {"wind_speed": 90}, "5 to 80 m/s"),
        ("gable", {"frame": 50}, "frame: 50 m is beyond"),
        ("gable", {"wheelbase": 3}, "wheelbase: .* with a crane"),
        ("runway", {"crane": 0}, "a crane"),
        ("flat", {"pitch": 5}, "pitch: .* pitched roof"),
        ("flat", {"cp_roof_leeward": -0.2}, "no leeward slope"),
        ("pratt", {"haunch": 2}, "haunch: this applies only"),
        ("pratt", {"three_hinged": True}, "not to trusses"),
        ("polonceau", {"base": "pinned"}, "nothing holds the hall upright"),
        ("saw-tooth", {"lantern": 3}, "takes none"),
        ("three-hinged", {"base": "fixed"}, "has pinned feet"),
    ],
)
def test_refusals(name, parameters, message):
    with pytest.raises(femcore.ModelError, match=message):
        build(name, **parameters)


def test_the_file_holds_the_model_and_the_command_that_writes_it_again(tmp_path, capsys):
    parameters = {"span": ["60 ft", 12], "crane": "10t+0", "cp_leeward": -0.3, "column": "heb 600", "stepped": False}
    text = templates.text("crane-hall", **parameters)
    (tmp_path / "hall.toml").write_text(text, encoding="utf-8")
    assert femcore.load(tmp_path / "hall.toml") == templates.crane_hall(**parameters)
    assert "leeward = -0.3" in text
    assert main(shlex.split(text.splitlines()[0])[2:]) == 0
    assert capsys.readouterr().out == text


def test_the_example_is_what_its_first_line_writes(capsys):
    text = (Path(__file__).parents[2] / "examples" / "crane-hall.toml").read_text(encoding="utf-8")
    assert text.startswith("# femcore new gable --span 24 --eaves 7 --crane 10t\n")
    assert text == templates.text("gable", span=24, eaves=7, crane="10t")


def test_a_file_is_overwritten_only_when_asked(tmp_path, capsys):
    target = tmp_path / "hall.json"
    target.write_text("mine")
    assert main(["new", "flat", "-o", str(target)]) == 2
    assert "--force" in capsys.readouterr().err
    assert main(["new", "flat", "--span", "1", "--force", "-o", str(target)]) == 2
    assert target.read_text() == "mine"
    assert main(["new", "flat", "--force", "-o", str(target)]) == 0
    assert femcore.load(target) == templates.flat()


def test_the_list_and_the_manual_name_everything(capsys):
    assert main(["new", "--list"]) == 0
    assert tuple(line.split()[0] for line in capsys.readouterr().out.splitlines()) == templates.NAMES
    with pytest.raises(SystemExit):
        main(["new", "--help"])
    flags = {word for word in capsys.readouterr().out.split() if word.startswith("--") and word[-1].isalpha()}
    manual = (Path(__file__).parents[2] / "docs/halls/templates.md").read_text(encoding="utf-8")
    assert not {flag for flag in flags - {"--debug"} if flag not in manual and not flag.startswith("--no-")}
    assert not [name for name in templates.NAMES if f"`{name}`" not in manual]


def test_a_missing_or_misspelt_template(capsys):
    assert main(["new"]) == main(["new", "gabel"]) == 2
    assert "Did you mean 'gable'?" in capsys.readouterr().err
