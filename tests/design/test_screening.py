"""The loadings that `design` chooses, against working through every combination."""

import pytest

import femcore
from femcore import templates
from femcore.analysis.design import screening
from femcore.analysis.design.checking import design_structure
from femcore.analysis.lateral import loadings
from femcore.builder import structure_of
from tests.design.frames import beam, designed

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def without_stays(model):
    data = model.to_dict(derived=False)
    kept = {name: each for name, each in data["restraints"].items() if "stay" not in name and "rail" not in name}
    return femcore.Model.from_dict(data | {"restraints": kept})


HALLS = {
    "a chord that one wind just compresses": lambda: without_stays(templates.pratt(span=18, wind=1.4, snow=0.4)),
    "rafters that share one long part": lambda: without_stays(templates.gable(lantern=4, lean_to_left=6, eaves=8)),
    "a crane": lambda: without_stays(templates.mono_pitch(crane="5t", eaves=7, base="fixed", wind=0)),
}


@pytest.mark.parametrize("hall", HALLS)
def test_no_combination_governs_but_those_chosen(hall, monkeypatch):
    structure = structure_of(HALLS[hall]())
    every, found = design_structure(structure, screened=False), [design_structure(structure)]
    # As in a large hall: the combinations are not listed, and the frame is taken region by region.
    monkeypatch.setattr(loadings, "_FEW_TO_LIST", 0)
    monkeypatch.setattr(screening, "_REGION", 20)
    for quick in [*found, design_structure(structure)]:
        assert "are worked through" in quick.assumptions[0]
        for name, each in [*every.members.items(), *every.limits.items()]:
            assert {**quick.members, **quick.limits}[name].utilisation == pytest.approx(each.utilisation, rel=2e-3)


def test_a_lean_of_the_models_own_acts_although_first_order_would_do():
    """Near enough, a stocky cantilever's moment is φ·P·h."""
    loads = {"type": "nodal", "node": "B", "fy": -20}, {"type": "sway", "angle": 0.01}
    data = beam({"profile": "IPE 300"}, 3, *loads, restraints={"wall": {"twist": "fixed"}})
    found = designed(data | {"nodes": {"A": [0, 0], "B": [0, 3]}, "supports": {"A": "fixed"}})
    assert found.critical_factor > 100
    assert found.members["AB"].checks[0].value_of("MEd") == pytest.approx(0.01 * 20 * 3, rel=0.01)


@pytest.mark.parametrize("section", [{"shape": "i", "h": 0.9, "b": 0.4, "tw": 0.03, "tf": 0.09}, {"profile": "RD 90"}])
def test_steel_too_thick_for_its_grade_is_not_checked(section):
    found = designed(beam(section, 3, {"type": "nodal", "node": "B", "fx": 20}))
    assert (found.passed, found.unchecked_members) == (False, ("AB",))
    assert "80 mm" in found.unchecked[0]
