"""A user's model in OpenSeesPy and PyNite."""

import json
import runpy

import pytest

import femcore
from femcore.templates.catalogue import TEMPLATES
from tests.exchange.halls import with_few_cases
from tests.present.halls import beam
from tests.random_models import frame
from validation.cli import main
from validation.peers import coverage, second_opinion

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


@pytest.fixture(params=["opensees", "pynite"])
def peer(request):
    pytest.importorskip({"opensees": "openseespy.opensees", "pynite": "Pynite"}[request.param])
    return request.param


@pytest.fixture
def opensees():
    pytest.importorskip("openseespy.opensees")
    return "opensees"


def agreed(model, peer):
    opinion = second_opinion(model, peer)
    assert opinion.passed, opinion.text()
    assert max(each.difference for each in opinion.agreements) < 1e-3, opinion.text()
    return opinion


def braced_portal(order=1):
    model = femcore.Model().set_analysis(order=order).add_section("beam", profile="IPE 240", material="S235")
    model.add_section("rod", A="3 cm2", material="S235")
    for name, (x, y) in {"A": (0, 0), "B": (0, 5), "C": (7, 6), "D": (7, 0)}.items():
        model.add_node(name, x, y)
    model.add_member("left", ["A", "B"], "beam").add_member("roof", ["B", "C"], "beam", hinges="end")
    model.add_member("right", ["D", "C"], "beam").add_support("A", "pinned")
    model.add_support("D", ux="fixed", uy="fixed", rz=3000).add_case("q", self_weight=True)
    model.add_load("q", "distributed", member="roof", qy=-20, axes="projected")
    model.add_load("q", "point", member="roof", at=2, fx=15, fy=-150)
    return model.add_load("q", "distributed", member="left", qx=[0, 4], span=[1, 4])


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_agrees_with_opensees(template, opensees):
    opinion = agreed(with_few_cases(template), opensees)
    compared = {each.quantity for each in opinion.agreements}
    assert {"N", "V", "M", "uy", "frequency 3"} <= compared
    assert ("critical factor" in compared) == (template != "runway")  # which nothing compresses


@pytest.mark.parametrize(
    ("seed", "kind", "ends", "order"),
    [(3, "foundation", "slide x", 1), (5, "circle", "offsets", 1), (2, "taper", "hinge", 2)],
)
def test_every_load_on_mixed_frames(opensees, seed, kind, ends, order):
    data = frame(seed, kind, ends, shear=None if order == 1 else False)
    data["analysis"]["order"] = order
    data["cases"] = {
        "all": {"self_weight": True, "loads": [x for case in data["cases"].values() for x in case.get("loads", ())]}
    }
    del data["combinations"]
    agreed(femcore.Model.from_dict(data), opensees)


def test_second_order_with_imperfections_and_a_load_on_a_hinged_member(opensees):
    model = braced_portal(order=2).add_load("q", "sway", angle=0.02).add_load("q", "bow", member="left", ratio=50)
    agreed(model, opensees)


def test_pynite_comes_close_in_second_order():
    pytest.importorskip("Pynite")
    model = beam("AB", "A").set_analysis(order=2)
    agreed(model.add_load("q", "nodal", node=list(model.nodes)[1], fx=-2000), "pynite")


def haunched_portal(order):
    model = braced_portal(order).add_node("M", on="left", at=3).add_node("T", 0.8, 3)
    model.add_member("roof", ["B", "C"], "beam", haunches={"start": {"length": 2}}, replace=True)
    model.add_member("bracket", ["M", "T"], "beam").add_load("q", "nodal", node="T", fy=-40)
    model.add_load("q", "temperature", member="roof", uniform=30, gradient=20)
    return model.add_load("q", "distributed", member=["roof"], qy=-3, mz=4, span=[{"x": 1}, {"x": 5}])


def test_a_cut_haunch_a_node_on_a_member_and_couples(peer, monkeypatch):
    monkeypatch.setattr(f"validation.peers.{peer}.MOST_ELEMENTS", 50 if peer == "pynite" else 2000)
    agreed(haunched_portal(1), peer)


def test_a_cut_haunch_in_second_order(opensees):
    agreed(haunched_portal(2), opensees)


def test_one_way_parts(peer, monkeypatch):
    monkeypatch.setattr(f"validation.peers.{peer}.MOST_ELEMENTS", 150 if peer == "pynite" else 2000)
    model = braced_portal().add_support("D", ux="fixed", replace=True)
    for name, nodes in (("up", ["A", "C"]), ("down", ["B", "D"])):
        model.add_member(name, nodes, "rod", type="truss", only="tension")
    model.add_member("sill", ["A", "D"], "beam", foundation={"k": 20000, "tension": False})
    assert "Not compared: the frequencies" in " ".join(agreed(model, peer).notes)
    assert {femcore.solve(model)["q"].member(name).active for name in ("up", "down")} == {True, False}


def test_a_wrong_result_fails(peer, tmp_path, monkeypatch, capsys):
    braced_portal().save(tmp_path / "portal.toml")
    value = femcore.MemberResult.value
    monkeypatch.setattr(
        femcore.MemberResult, "value", lambda *given: value(*given) * (1.001 if given[1] == "uy" else 1)
    )
    assert main(["model", str(tmp_path / "portal.toml"), "--against", peer, "--format", "json"]) == 1
    found = json.loads(capsys.readouterr().out)["against"]
    assert [each["quantity"] for each in found["quantities"] if not each["passed"]] == ["uy"]


def test_the_saved_script_runs_by_itself(peer, tmp_path, capsys):
    model = beam("it's\n", "A").add_support("A", "fixed", replace=True)
    model.save(tmp_path / "beam.toml")
    assert main(["model", str(tmp_path / "beam.toml"), "--against", peer, "--script", str(tmp_path / "peer.py")]) == 0
    assert "agrees on 1 result" in capsys.readouterr().out
    runpy.run_path(str(tmp_path / "peer.py"))
    section = model.section_properties(next(iter(model.sections)))
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(10 * 6**3 / 48 / section.material.E / section.I)


def test_what_the_peer_lacks_is_named(peer, monkeypatch):
    model = braced_portal().add_member("guy", ["A", "C"], "rod", type="cable", length=9.2)
    with pytest.raises(femcore.ModelError, match=r"cannot represent 'members\.guy\.type = cable'"):
        second_opinion(model, peer)
    monkeypatch.delitem(coverage._KNOWN["members"]["*"], "hinges")  # as a new key of the schema would be
    with pytest.raises(femcore.ModelError, match=r"cannot represent 'members\.roof\.hinges'"):
        second_opinion(braced_portal(), peer)
