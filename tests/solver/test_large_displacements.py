"""Order 3 and limit loads, against closed forms, the other theories and the classical proof."""

import copy
import json
import math

import numpy as np
import pytest
from scipy.optimize import brentq

import femcore
from femcore.analysis.large.linear_buckling import critical_factor_below
from femcore.cli import main
from femcore.system.catenary import Catenary
from tests import random_models
from validation import check_model
from validation.model_check.proof import prove

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

E, A, I = 2.1e8, 4e-3, 3e-6
EA, EI = E * A, E * I
ROD = {"section": "rod", "type": "truss"}


def model(nodes, members, supports, *loads, order=3, **tables):
    data = {
        "materials": {"steel": {"E": E, "G": 8.1e7, "alpha": 1.2e-5, "unit_weight": 78.5}},
        "sections": {"s": {"material": "steel", "A": A, "I": I, "As": 2e-5}, "rod": {"material": "steel", "A": A}},
        "nodes": nodes,
        "members": {name: {"nodes": list(name), "section": "s"} | keys for name, keys in members.items()},
        "supports": supports,
        "cases": {"q": {"loads": list(loads)}},
        "analysis": {"order": order},
    }
    return femcore.Model.from_dict(data | tables)


def nodal(node, **forces):
    return {"type": "nodal", "node": node, **forces}


def column(*loads, member=None, supports=None, **tables):
    return model({"A": [0, 0], "B": [0, 5]}, {"AB": member or {}}, supports or {"A": "fixed"}, *loads, **tables)


def two_bars(rise, load):
    nodes = {"A": [0, 0], "B": [4, rise], "C": [8, 0]}
    return model(nodes, {"AB": ROD, "BC": ROD}, {"A": "pinned", "C": "pinned"}, nodal("B", fy=-load))


def lees_frame():
    return model(
        {"A": [0, 0], "B": [0, 120], "C": [120, 120], "P": {"on": "BC", "at": 24}},
        {"AB": {}, "BC": {}},
        {"A": "pinned", "C": "pinned"},
        nodal("P", fy=-1),
        materials={"steel": {"E": 720}},
        sections={"s": {"material": "steel", "A": 6, "I": 2}},
    )


def proved(structure):
    results = femcore.solve(structure)
    proof = prove(structure, results)
    assert proof.passed, proof.text()
    return results


def test_a_couple_rolls_a_cantilever_into_a_whole_circle():
    result = proved(column(nodal("B", mz=2 * math.pi * EI / 5)))["q"]
    assert result.displacements[1] == pytest.approx([0, -5, 2 * math.pi], abs=1e-8)
    assert result.member("AB").extreme("ux").min.value == pytest.approx(-5 / math.pi, rel=1e-7)


def test_bars_in_a_line_carry_by_stretching():
    length = math.hypot(4, 0.2)
    force = EA * (length / 4 - 1)
    result = proved(two_bars(0, 2 * force * 0.2 / length))["q"]
    assert result.displacement("B").uy == pytest.approx(-0.2, rel=1e-9)
    assert result.member("AB").N(1) == pytest.approx(force, rel=1e-9)


@pytest.mark.parametrize("load", [nodal("B", fx=1), nodal("B", fy=-1)])
def test_a_true_mechanism_is_still_refused(load):
    nodes, feet = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}, {"A": "pinned", "D": "pinned"}
    with pytest.raises(femcore.MechanismError, match="can move freely"):
        femcore.solve(model(nodes, {"AB": {}, "BC": {"hinges": "both"}, "CD": {}}, feet, load))


def snap_through(rise):
    length = math.hypot(4, rise)
    shortened = (16 * length) ** (1 / 3)
    return 2 * EA * (1 / shortened - 1 / length) * math.sqrt(shortened**2 - 16)


@pytest.mark.parametrize("rise", [0.02, 0.4, 3])
def test_two_bars_snap_at_the_closed_form_and_the_path_goes_on(rise):
    found = femcore.limit_load(two_bars(rise, 1), "q")
    assert (found.kind, found.factor) == ("limit point", pytest.approx(snap_through(rise), rel=1e-8))
    assert [point.factor for point in found.path if point.kind] == pytest.approx([found.factor, -found.factor])
    assert found.curve()[2][-1] < -2 * rise


@pytest.mark.parametrize("excess", [1.0001, 1.5, 5, 13, 16, 40, 1000])
def test_no_load_jumps_over_the_limit_point(excess):
    with pytest.raises(femcore.MechanismError, match="past the first limit point"):
        femcore.solve(two_bars(0.2, excess * snap_through(0.2)))


def test_a_load_just_below_the_limit_is_carried():
    assert -0.2 * (1 - 3**-0.5) < proved(two_bars(0.2, 0.9999 * snap_through(0.2)))["q"].displacement("B").uy < -0.08


@pytest.mark.parametrize("shear", [False, True])
def test_a_straight_column_bifurcates_at_its_critical_load(shear):
    euler = math.pi**2 * EI / 100
    structure = column(nodal("B", fy=-1), member={"axial": "rigid"}, analysis={"shear": shear})
    found = femcore.limit_load(structure, "q")
    assert found.kind == "bifurcation"
    assert found.factor == pytest.approx(euler / (1 + shear * euler / (8.1e7 * 2e-5)), rel=1e-6)


def test_a_clamped_strut_bifurcates_between_nodes_that_stand_still():
    heat = {"type": "temperature", "member": "AB", "uniform": 1}
    found = femcore.limit_load(column(heat, supports={"A": "fixed", "B": "fixed"}), "q")
    assert found.factor == pytest.approx(4 * math.pi**2 * EI / 25 / EA / 1.2e-5, rel=1e-6)


@pytest.mark.parametrize("side", [1e-2, -1e-4, 1e-6])
def test_a_column_past_euler_bends_the_way_it_is_pushed(side):
    from scipy.special import ellipk

    load = 1.3 * math.pi**2 * EI / 100
    result = femcore.solve(column(nodal("B", fx=side * load, fy=-load), member={"axial": "rigid"}))["q"]
    angle = 2 * math.asin(math.sqrt(brentq(lambda m: ellipk(m) - math.pi / 2 * 1.3**0.5, 0, 0.9)))
    assert result.displacement("B").rz == pytest.approx(-math.copysign(angle, side), rel=3 * abs(side))


def test_a_pulled_bar_has_no_limit():
    found = femcore.limit_load(column(nodal("B", fy=100), member=ROD, supports={"A": "pinned", "B": {"ux": 9}}), "q")
    assert (found.factor, found.kind, found.to_dict()["result"]) == (None, None, None)


def test_lees_frame_snaps_back():
    """1.8557 is OpenSeesPy's, extrapolated from two meshes."""
    found = femcore.limit_load(lees_frame(), "q")
    assert found.factor == pytest.approx(1.85567, rel=1e-5)
    assert np.diff(found.curve("P", "uy")[2]).max() > 0


def test_the_command_writes_the_path_and_its_picture(tmp_path, capsys):
    two_bars(0.4, 100).save(tmp_path / "bars.toml")
    command = ["limit-load", str(tmp_path / "bars.toml"), "--node", "B", "--direction", "uy"]
    assert main([*command, "--format", "json", "--plot", str(tmp_path / "path.svg")]) == 0
    assert json.loads(capsys.readouterr().out)["factor"] == pytest.approx(snap_through(0.4) / 100)
    assert (tmp_path / "path.svg").stat().st_size
    assert main(command) == 0
    assert "The first limit point is at" in capsys.readouterr().out
    assert main([*command[:2], "--node", "X"]) == 2


def random_frame(seed, factor, order=3, built=True):
    """All its loads as one case, with a lean and a bow."""
    kind, ends = random_models.KINDS[seed % len(random_models.KINDS)], random_models.ENDS[seed % 7]
    data = random_models.frame(seed, kind, ends)
    data = random_models.as_built(data) if built else data
    loads = [load for case in data["cases"].values() for load in case.get("loads", ())]
    lean = [{"type": "sway", "angle": 0.004}, {"type": "bow", "member": "column0", "ratio": 300}]
    data["cases"] = {"loads": {"self_weight": True, "loads": loads}, "lean": {"loads": lean}}
    data["combinations"] = {"q": {"loads": factor, "lean": min(factor, 1)}}
    data["analysis"]["order"] = order
    return data


def values(data):
    result = femcore.solve(femcore.Model.from_dict(data))["q"]
    return result.along([0, 0.3, 0.77, 1]) | {"reactions": result.reactions}


@pytest.mark.parametrize("seed", range(1, 16, 2))
def test_order_3_tends_to_order_2_as_the_load_falls(seed):
    exact, second = (values(random_frame(seed, 1e-5, order)) for order in (3, 2))
    for key, expected in second.items():
        assert exact[key] == pytest.approx(expected, abs=1e-4 * np.abs(expected).max()), key


@pytest.mark.parametrize("seed", range(16, 32, 2))
def test_the_proof_holds_on_the_deformed_shape(seed):
    assert proved(femcore.Model.from_dict(random_frame(seed, 2)))["q"].residual < 1e-9


def test_the_proof_fails_a_result_of_second_order():
    exact, second = (femcore.Model.from_dict(random_frame(0, 2, order)) for order in (3, 2))
    assert {"members", "displacements"} <= {failure.check for failure in prove(exact, femcore.solve(second)).failures}


def bent_frame(seed):
    random = np.random.default_rng(seed)
    nodes = {"A": [0, 0], "B": [random.uniform(-1, 1), 4], "C": [6, random.uniform(3, 5)], "D": [6.5, 0]}
    members = {"AB": {}, "BC": {"start": {"rz": 400.0, "uy": 900.0}}, "CD": {"arc": {"shape": "circle", "rise": 0.4}}}
    loads = [
        {"type": "distributed", "member": name, "axes": "local", "qy": random.uniform(-22, -12)} for name in members
    ]
    return model(nodes, members, {"A": "fixed", "D": "pinned"}, *loads, nodal("C", mz=90)).to_dict()


@pytest.mark.parametrize("seed", range(4))
def test_turning_the_model_or_splitting_a_member_changes_nothing(seed):
    data = bent_frame(seed)
    turned, split, turn = copy.deepcopy(data), copy.deepcopy(data), np.exp(1j * (0.4 + 1.3 * seed))
    points = {name: complex(*point) * turn for name, point in data["nodes"].items()}
    turned["nodes"] = {name: [point.real, point.imag] for name, point in points.items()}
    split["nodes"]["M"] = [0.37 * each for each in data["nodes"]["B"]]
    split["members"] |= {"AB": {"nodes": ["A", "M"], "section": "s"}, "MB": {"nodes": ["M", "B"], "section": "s"}}
    split["cases"]["q"]["loads"][0]["member"] = ["AB", "MB"]
    whole, turned, split = (femcore.solve(femcore.Model.from_dict(each))["q"] for each in (data, turned, split))
    assert np.abs(whole.displacements[:, 2]).max() > 0.05
    assert turned.end_forces == pytest.approx(whole.end_forces, abs=1e-6)
    assert turned.displacements @ [1, 1j, 0] == pytest.approx(turn * whole.displacements @ [1, 1j, 0], abs=1e-9)
    assert split.displacements[:4] == pytest.approx(whole.displacements, abs=1e-9)
    assert split.reactions[:4] == pytest.approx(whole.reactions, abs=1e-6)


def braced_bay(*loads, order=3, **rod):
    nodes, rod = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}, ROD | {"only": "tension"} | rod
    members = {"AB": ROD, "BC": ROD, "CD": ROD, "AC": rod, "DB": rod}
    cases = {"q": {"self_weight": True, "loads": [nodal(["B", "C"], fy=-50), *loads]}, "none": {}}
    return model(nodes, members, {"A": "pinned", "D": "pinned"}, order=order, cases=cases)


def guyed_mast(order=3, wind=3.0, **guy):
    nodes = {"A": [0, 0], "B": [0, 12], "L": [-9, 0], "R": [9, 0]}
    guy = {"section": "rope", "type": "cable"} | (guy or {"pretension": {"force": 8, "case": "dead"}})
    sections = {"s": {"material": "steel", "A": A, "I": 2e-5}, "rope": {"material": "steel", "A": 1e-4}}
    cases = {"dead": {"self_weight": True}, "wind": {"loads": [nodal("B", fx=wind, fy=-20)]}}
    tables = {"sections": sections, "cases": cases, "combinations": {"q": {"dead": 1, "wind": 1}}}
    return model(nodes, {"AB": {}, "LB": guy, "RB": guy}, dict.fromkeys("ALR", "pinned"), order=order, **tables)


def footing(order=3):
    nodes, members = {"A": [0, 0], "B": [3, 0]}, {"AB": {"foundation": {"k": 2e4, "tension": False}}}
    load = {"type": "point", "member": "AB", "at": 0.9, "fy": -20}
    return model(nodes, members, {"A": {"ux": "fixed"}}, load, order=order)


def propped(order=3, **prop):
    supports = {"A": "fixed", "B": {"uy": "fixed"} | prop}
    load = {"type": "distributed", "member": "AB", "qy": -0.4}
    return model({"A": [0, 0], "B": [4, 0]}, {"AB": {}}, supports, load, order=order)


def linked(order=3):
    nodes, links = {"A": [0, 0], "B": [0, 4], "C": [1, 0], "D": [1, 4]}, {"nodes": ["B", "D"], "ux": "fixed"}
    links = {"push": links | {"only": "compression"}, "pull": links | {"ux": 50, "only": "tension"}}
    feet = {"A": "fixed", "C": "fixed"}
    return model(nodes, {"AB": {}, "CD": {}}, feet, nodal("B", fx=0.5, fy=-9), order=order, links=links)


NON_LINEAR = {
    "crossed rods": lambda order: braced_bay(nodal("B", fx=-20), order=order),
    "free play": lambda order: braced_bay(order=order),
    "tightened": lambda order: braced_bay(nodal("B", fx=90), order=order, pretension={"force": 9, "case": "none"}),
    "guys": guyed_mast,
    "slack guys": lambda order: guyed_mast(order, length=15.01),
    "footing": footing,
    "gap closes": lambda order: propped(order, only="compression", gap=0.01),
    "gap stays": lambda order: propped(order, only="compression", gap=0.1),
    "anchor": lambda order: propped(order, only="tension"),
    "links": linked,
}


@pytest.mark.parametrize("name", NON_LINEAR)
def test_cables_and_one_way_parts_act_as_in_second_order(name):
    exact, second = proved(NON_LINEAR[name](3))["q"], femcore.solve(NON_LINEAR[name](2))["q"]
    for key in ("displacements", "reactions"):
        expected = getattr(second, key)
        assert getattr(exact, key) == pytest.approx(expected, abs=0.01 * np.abs(expected).max() + 1e-15)
    for member in NON_LINEAR[name](3).members:
        assert exact.member(member).active == second.member(member).active


def test_an_envelope_bounds_its_combinations():
    tables = {"combinations": {"one": {"q": 1}, "back": {"q": -2}}, "envelopes": {"all": ["one", "back"]}}
    results = femcore.solve(column(nodal("B", fx=20), **tables))
    low, high = results.envelopes["all"].member("AB").bounds("M", 0.0)
    assert sorted([low, high]) == pytest.approx(sorted(results[name].member("AB").M(0) for name in ("one", "back")))
    assert high == pytest.approx(40 * (5 + results["back"].displacement("B").uy))


def flat_roof(load):
    sections = {"s": {"profile": "IPE 400", "material": "S235"}, "rod": {"profile": "RD 36", "material": "S235"}}
    members, snow = {"AB": {"hinges": "end"}, "BC": {}, "AC": ROD}, {"type": "distributed", "member": ["AB", "BC"]}
    tables = {"sections": sections, "design": {"ultimate": "q"}}
    nodes, supports = {"A": [0, 0], "B": [11, 1], "C": [22, 0]}, {"A": "pinned", "C": "roller"}
    return model(nodes, members, supports, snow | {"qy": -load}, **tables)


def test_stability_and_design_know_of_a_snap_through():
    limit = femcore.limit_load(flat_roof(1), "q").factor
    results = proved(flat_roof(limit / 1.25))
    assert results.stability.factor > 4
    assert "limit point at the factor 1.25" in results.stability.warnings[0]
    assert check_model(flat_roof(limit / 1.25), results).passed
    beyond = femcore.design(flat_roof(1.1 * limit))
    assert not beyond.passed
    assert "past the first limit point" in str(beyond.to_dict())


def test_a_case_that_snaps_through_by_itself_says_so():
    bars = two_bars(0.2, 1.5 * snap_through(0.2)).add_combination("half", {"q": 0.5})
    assert "snaps through or gives way at the factor 0.666667" in " ".join(femcore.solve(bars).warnings)


def test_a_path_beyond_the_critical_load_names_that_load():
    found = femcore.limit_load(column(nodal("B", fx=0.1, fy=-10)), "q")
    assert f"linear buckling is less, {math.pi**2 * EI / 1000:.3g}" in found.warnings[-1]


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(("margin", "flagged"), [(0.9, True), (1.25, True), (3.2, False)])
def test_a_lower_order_does_not_pass_a_roof_near_its_snap_through(order, margin, flagged):
    roof = flat_roof(femcore.limit_load(flat_roof(1), "q").factor / margin).set_analysis(order=order)
    assert any(f"snaps through at {margin}" in note for note in femcore.design(roof).unchecked) == flagged


def test_stability_gives_the_limit_of_an_imperfect_arch():
    """Without its imperfection the arch would bifurcate near the critical factor."""
    arch = femcore.Model().add_section("s", profile="IPE 300", material="S235").add_node("A", 0, 0).add_node("B", 30, 0)
    arch.add_member("AB", ["A", "B"], "s", arc={"shape": "parabola", "rise": 3})
    arch.add_support("A", "pinned").add_support("B", "pinned").set_analysis(order=3)
    arch.add_case("q").add_load("q", "distributed", member="AB", qy=-6, axes="projected")
    arch.add_case("i").add_load("i", "mode", case="q", amplitude=0.2).add_combination("c", {"q": 1, "i": 1})
    stability, limit = femcore.solve(arch).stability, femcore.limit_load(arch, "c").factor
    assert limit < 0.95 * stability.factor
    assert any(f"limit point at the factor {limit:.3g}" in note for note in stability.warnings)


@pytest.mark.parametrize("seed", range(40, 48))
def test_the_critical_factor_beside_a_limit_load_is_that_of_buckle(seed):
    structure = femcore.Model.from_dict(random_frame(seed, 1))
    critical, point = femcore.buckle(structure, "q", 1).factors[0], femcore.limit_load(structure, "q")._first
    assert float(critical_factor_below(point, 3 * critical)) == pytest.approx(critical, rel=5.1e-3)
    assert critical_factor_below(point, 0.99 * critical) is None


def test_a_taper_is_resolved_to_the_stated_accuracy():
    """A couple bends it by ∫ M/EI ds, however far."""
    sections = {
        name: {"material": "steel", "shape": "rectangle", "b": 0.1, "h": h} for name, h in (("a", 0.4), ("b", 0.1))
    }
    member = femcore.solve(column(nodal("B", mz=900), member={"section": ["a", "b"]}, sections=sections))["q"].member(
        "AB"
    )
    s = np.linspace(0, 5, 57)
    depth = 0.4 - 0.06 * s
    turn = 900 * 12 / (E * 0.1) * (depth**-2 - 0.4**-2) / 0.12
    assert member.value("rz", s) == pytest.approx(turn, abs=1e-8 * turn[-1])
    assert member.value("stress_bottom", s) == pytest.approx(900 * 6 / (0.1 * depth**2), rel=1e-8)


def test_combinations_solved_in_turn_equal_those_solved_alone():
    data = random_frame(3, 1)
    data["combinations"] = {f"c{n}": {"loads": factor, "lean": (-1) ** n} for n, factor in enumerate((0.5, 3, 1))}
    together = femcore.solve(femcore.Model.from_dict(data))
    for name, factors in data["combinations"].items():
        for key, alone in values(data | {"combinations": {"q": factors}}).items():
            found = together[name].along([0, 0.3, 0.77, 1]) | {"reactions": together[name].reactions}
            assert found[key] == pytest.approx(alone, abs=1e-7 * np.abs(alone).max()), key


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize(("push", "warned"), [(0, True), (20, False)])
def test_free_play_is_warned_of(order, push, warned):
    notes = femcore.solve(braced_bay(nodal("B", fx=push), order=order)).warnings
    assert any("'q'" in note and "free play" in note for note in notes) == warned


def test_a_bay_that_floats_on_slack_rods_says_so():
    heat = {"type": "temperature", "member": ["AC", "DB"], "uniform": 30}
    floating = braced_bay().add_case("heat").add_load("heat", **heat)
    assert any("'heat'" in note and "free play" in note for note in femcore.solve(floating).warnings)


def test_a_cable_under_next_to_no_load_hangs_slack():
    line = Catenary(10.0, 1e-5, 1.0, (0.0, -1e-308))
    assert line.hang(np.array([9.0, 0.0]))[0] == pytest.approx([0, 0])


def test_a_template_takes_order_3_and_agrees_with_second_order():
    exact, second = (femcore.solve(femcore.templates.gable(span=15, order=order)) for order in (3, 2))
    assert exact._structure.data.analysis.order == 3
    for member in exact._structure.frame.members:
        found, expected = (each.envelopes["ULS"].member(member).extreme("M").min.value for each in (exact, second))
        assert found == pytest.approx(expected, rel=0.02)


def test_combinations_that_start_from_superposed_directions_end_as_they_do_alone(monkeypatch):
    from benchmarks.workloads import haunched_hall
    from femcore.analysis.large.settling import Settler

    data, starts, first_point = haunched_hall(20) | {"analysis": {"order": 3}}, [], Settler._first_point
    monkeypatch.setattr(Settler, "_first_point", lambda *given: starts.append(first_point(*given)) or starts[-1])
    together = femcore.solve(femcore.Model.from_dict(data))["C19"].end_forces
    assert starts[-1] is not None
    one = {"combinations": {"C19": data["combinations"]["C19"]}, "envelopes": {}}
    alone = femcore.solve(femcore.Model.from_dict(data | one))["C19"].end_forces
    assert starts[-1] is None
    assert np.abs(together - alone).max() < 1e-8 * np.abs(alone).max()
