"""Each program of version 1.0 on one template, and what becomes of the site's cases in a dictionary."""

import json
from pathlib import Path

import numpy as np
import pytest

import femcore
from femcore import FemcoreWarning, Model, ModelError, templates
from tests.templates.released_programs import PROGRAMS, hall, scale

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
_HALLS = {  # the others run on the gable; these halls are in second order
    **dict.fromkeys(("adds_a_train", "adds_a_train_outside_the_rules", "scales_every_case_of_a_kind"), "multi-bay"),
    **dict.fromkeys(
        ("asks_for_an_influence_line", "cuts_a_column_in_two", "scales_cases", "solves_a_batch"), "multi-bay"
    ),
    **dict.fromkeys(("adds_a_cable", "adds_rods", "uses_the_commands"), "mono-pitch"),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_of_version_1_0_runs(name, tmp_path):
    PROGRAMS[name](_HALLS.get(name, "gable"), tmp_path)


def said(model):
    return " ".join(femcore.solve(model).warnings)


def test_copies_that_are_left_alone_follow_the_site_and_the_frame():
    data = hall("gable").to_dict()
    data["site"]["snow"]["roof"], data["spacing"], data["nodes"]["B"][0], data["nodes"]["B0"][0] = 1.0, 5, 25, 25
    data["cases"]["snow"]["loads"].insert(0, {"type": "nodal", "node": "r", "fy": -7})
    model = Model.from_dict(data)
    assert femcore.solve(model)["snow"].reactions[:, 1].sum() == pytest.approx(1.0 * 5 * 25 + 7)
    assert list(model.to_dict(derived=False)["cases"]) == ["dead", "snow"]
    assert "site.copied" not in said(model)


def test_a_crane_s_copies_are_known_again():
    model = templates.gable(crane="10t")
    assert Model.from_dict(json.loads(json.dumps(model.to_dict()))) == model


def test_a_changed_copy_says_when_the_site_has_moved_on(tmp_path):
    data = hall("gable").to_dict()
    scale(data["cases"]["snow"], 2)
    Model.from_dict(data).save(tmp_path / "hall.toml")
    model = femcore.load(tmp_path / "hall.toml")
    assert "wind_left" not in (tmp_path / "hall.toml").read_text()
    assert "site.copied" not in said(model)
    assert "'snow' began as a copy" in said(model.set_site(snow={"roof": 3}))
    assert femcore.solve(model)["snow"].reactions[:, 1].sum() == pytest.approx(2 * 0.75 * 6 * 24)


def test_changing_only_the_main_cases_of_the_wind_is_told():
    data = hall("gable").to_dict()
    del data["cases"]["wind_left"], data["cases"]["wind_right"]
    assert "'wind_left_cpi2'" in said(Model.from_dict(data))


def test_a_lost_member_is_told_and_a_misspelt_one_refused():
    data = hall("gable").to_dict()
    data["members"]["left"] = data["members"].pop("rafter1")
    data["cases"] = {"dead": {"kind": "permanent", "self_weight": True}}
    with pytest.warns(FemcoreWarning, match="limits.sag: the model has lost 'rafter1', so it is left out"):
        model = Model.from_dict(data)
    assert model.site is None
    assert "follow nothing" in model.assumptions[-1]
    data["restraints"]["mine"] = {"member": "lefft"}
    with pytest.raises(ModelError, match="lefft"):
        Model.from_dict(data)


def test_a_train_takes_first_order_only_where_the_template_chose_the_order():
    model = hall("multi-bay").add_train("hoist", "rafter1_1", wheels=[{"fy": -10}], kind="crane")
    assert model.analysis.order == 1
    assert "all of first order" in said(model)
    with pytest.raises(ModelError, match="second-order theory rules out"):
        femcore.solve(model.set_analysis(order=2))


@pytest.mark.parametrize(("bays", "spans"), [(1, [24]), (2, [15, 24]), (4, [15, 24, 24, 15])])
def test_the_multi_bay_hall_takes_any_number_of_bays(bays, spans):
    model = templates.multi_bay(bays=bays, snow=0, wind=0)
    assert np.diff([model.nodes[foot][0] for foot in model.supports]).tolist() == spans


def test_a_stored_snapshot_is_still_recognised():
    model = femcore.load(Path(__file__).parents[1] / "fixtures" / "release-1.1" / "copied.toml")
    assert not {"roof", "snow"} & set(model.site.replaced)
