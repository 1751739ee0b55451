"""A verdict names the loads that it leaves out, and the report gives a checker the constants for Mcr."""

import pytest

import femcore
from femcore.present.report.inputs import _sections
from femcore.results.view import StructureView


def beam():
    model = femcore.Model().add_section("s", profile="IPE 300", material="S235").add_node("A", 0, 0)
    model.add_node("B", 4, 0).add_member("m", ["A", "B"], "s").add_support("A", "pinned").add_support("B", "roller")
    model.add_case("dead", kind="permanent", self_weight=True).add_case("snow", kind="snow")
    return model.add_load("snow", "distributed", member="m", qy=-3)


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (lambda m: m.add_combination("big", {"snow": 90}), "nothing is checked under 'big'"),
        (lambda m: m.set_design(ultimate="dead"), "No member is checked for 'snow', which 'dead' leaves out"),
        (lambda m: m.add_case("dead", kind="none", self_weight=True, replace=True), "checked for 'dead'"),
        (lambda m: m.remove("cases", "dead").set_site(spacing=5, skin=["m"], ground_level=-3), "own weight is left"),
        (lambda m: m.set_design(gamma_M1=0.11), "γM is below 1"),
    ],
)
def test_the_verdict_names_what_it_leaves_out(change, sentence):
    assert femcore.design(beam()).verdict.endswith("the model states no limits.")
    assert sentence in femcore.design(change(beam())).verdict


def test_the_report_lists_the_constants_for_lateral_buckling():
    model = beam()
    table = _sections(StructureView(femcore.builder.structure_of(model)), model.to_dict())
    assert [column.heading for column in table.columns[-3:]] == ["Iz", "It", "Iw"]
    # Tables give It as 19.9 by El Darwish and Johnston's rule, and 20.1 by an older one.
    assert table.groups[0][0][-3:] == pytest.approx([603.8, 19.9, 603.8 * (30 - 1.07) ** 2 / 4], rel=2e-3)
