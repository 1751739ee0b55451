import json

import pytest

import femcore
from tests.present.halls import beam


@pytest.mark.parametrize("name", ["AB", "A.1: left[2]"])
def test_an_error_knows_its_place_in_the_model(name, tmp_path):
    data = beam(name=name, case=name).to_dict()
    faults = {
        ("members", name, "section"): {"members": {name: {"nodes": ["A", "B"], "section": "none"}}},
        ("cases", name, "loads", 0, "fy"): {"cases": {name: {"loads": [{"type": "nodal", "node": "A", "fy": "1 m"}]}}},
    }
    for path, fault in faults.items():
        (tmp_path / "beam.json").write_text(json.dumps(data | fault))
        with pytest.raises(femcore.FemcoreError) as caught:
            femcore.solve(femcore.load(tmp_path / "beam.json"))
        assert caught.value.path == path


def test_a_mechanism_points_at_what_moves():
    with pytest.raises(femcore.MechanismError) as caught:
        femcore.solve(beam().add_support("B", ux="fixed", replace=True))
    assert caught.value.path == ("nodes", "B")


def test_an_error_about_no_entry_has_no_path():
    with pytest.raises(femcore.ModelError) as caught:
        femcore.solve(beam())["q"].member("none")
    assert caught.value.path == ()
