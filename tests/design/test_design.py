"""The verdict: what it counts, what it refuses, and that it never gets milder as a frame gets worse."""

import copy
import json
import math
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import femcore
from femcore.analysis.design.checking import design_structure
from femcore.builder import structure_of
from femcore.eurocode.steel_buckling import reduction
from tests.design.frames import E, assert_workings_add_up, beam, designed, ends, point, portal, spread, steps

EXAMPLE = Path(__file__).parents[2] / "examples/portal-30m.toml"
IPE = {"profile": "IPE 300"}
WELDED = {"shape": "i", "b": 0.25, "tw": 0.005, "tf": 0.008}
SHAPES = [
    IPE, {"profile": "HEA 260", "axis": "weak"}, {"profile": "IPN 300"}, {"profile": "SHS 200x4"},
    {"profile": "CHS 168.3x5"}, {"profile": "1/2 IPE 400"}, {"profile": "2L 100x10"}, {"profile": "RD 80"},
    {"profile": "UPE 300", "axis": "weak"}, {"shape": "rectangle", "h": 0.2, "b": 0.04}, WELDED | {"h": 0.7},
    WELDED | {"h": 0.5, "b_bottom": 0.15, "tf_bottom": 0.012}, [WELDED | {"h": 0.8}, WELDED | {"h": 0.3}],
]  # fmt: skip


@pytest.mark.parametrize("section", SHAPES, ids=str)
def test_each_working_adds_up_and_no_unit_changes_it(section):
    for compression in (150, -150):
        found = designed(beam(section, 4, spread(6, "top"), point(150, 0.1), ends(-10, 5, compression)))
        assert not found.unchecked
        assert_workings_add_up(found)
    lengths = ("h", "b", "tw", "tf", "b_bottom", "tf_bottom")
    scaled = [{k: v * 1000 if k in lengths else v for k, v in each.items()} for each in np.atleast_1d(section)]
    loads = spread(6, "top"), point(150e3, 100), ends(-10e6, 5e6, -150e3)
    small = designed(beam(scaled, 4000, *loads, units={"force": "N", "length": "mm"}))
    assert small.utilisation == pytest.approx(found.utilisation, rel=1e-4)


def test_a_hall_its_workings_and_its_symmetry():
    data = portal()
    del data["cases"]["drift"]
    found = designed(data)
    assert_workings_add_up(found)
    assert found.members["west"].utilisation == pytest.approx(found.members["east"].utilisation, rel=1e-4)
    assert found.members["left"].utilisation == pytest.approx(found.members["right"].utilisation, rel=1e-4)


def test_uplift_finds_the_flange_that_nothing_holds():
    def roof(**more):
        purlins = {"purlins": {"every": 1.5, "level": "top"}, **more}
        data = beam(IPE, 9, spread(15, "top"), restraints=purlins)
        return designed(
            data | {"combinations": {"down": {"q": 1.2}, "up": {"q": -1.1}}, "envelopes": {"ULS": ["down", "up"]}}
        )

    bare, stayed = roof(), roof(stays={"at": [3, 4.5, 6], "twist": "fixed"})
    assert (bare.members["AB"].by, bare.members["AB"].clause, bare.passed) == ("up", "6.3.2", False)
    assert (stayed.members["AB"].by, stayed.passed) == ("down", True)


def test_the_theory_follows_the_critical_factor_and_the_frame_leans():
    """A cantilever's moment is (H + φ·P)·h, times tan(ε)/ε in second order."""
    EI, lean = E * femcore.Model.from_dict(beam(IPE, 1)).section_properties("s0").I, 2 / math.sqrt(5) / 200
    for load, order in ((100, 1), (400, 2)):
        data = beam(
            IPE, 5, {"type": "nodal", "node": "B", "fx": 5, "fy": -load}, restraints={"wall": {"twist": "fixed"}}
        )
        found = designed(data | {"nodes": {"A": [0, 0], "B": [0, 5]}, "supports": {"A": "fixed"}})
        epsilon = 5 * math.sqrt(load / EI)
        moment = (5 + lean * load) * 5 * (math.tan(epsilon) / epsilon if order == 2 else 1)
        assert (found.order, found.critical_factor) == (order, pytest.approx((math.pi / 2 / epsilon) ** 2))
        assert steps(found, "Section")["MEd"] == pytest.approx(moment, rel=1e-6)


@pytest.mark.parametrize(("support", "critical"), [(None, 1 / 4), ({"uy": 100.0}, None)])
def test_a_level_strut_that_no_lean_can_start_takes_its_true_buckling_length(support, critical):
    data = beam(IPE, 5, ends(compression=300), restraints={"wall": {"twist": "fixed"}})
    data["supports"] = {"A": "fixed"} if support is None else {"A": "pinned", "B": support}
    euler = math.pi**2 * E * femcore.Model.from_dict(data).section_properties("s0").I / 25
    assert steps(designed(data), "Buckling in")["Ncr,y"] == pytest.approx(critical * euler if critical else 500)


def test_cutting_a_strut_into_members_changes_nothing():
    whole = beam({"profile": "HEB 200"}, 6, ends(compression=900))
    cut = copy.deepcopy(whole)
    cut["nodes"]["M"] = [2, 0]
    cut["members"] = {name: {"nodes": list(name), "section": "s0"} for name in ("AM", "BM")}
    for title in ("Buckling in", "Buckling out"):
        expected = steps(designed(whole), title)["utilisation"]
        assert steps(designed(cut), title, "AM")["utilisation"] == pytest.approx(expected, rel=3e-4)


def truss(held):
    nodes = {f"b{i}": [3 * i, 0] for i in range(5)} | {f"t{i}": [3 * i + 1.5, 1.5] for i in range(4)}
    bars = [(f"b{i}", f"b{i + 1}", "chord") for i in range(4)] + [(f"t{i}", f"t{i + 1}", "chord") for i in range(3)]
    bars += [(f"t{i}", f"b{i + side}", "web") for i in range(4) for side in (0, 1)]
    return {
        "sections": {
            "chord": {"profile": "HF SHS 80x5", "material": "S355"},
            "web": {"profile": "L 60x6", "material": "S355"},
        },
        "nodes": nodes,
        "members": {a + b: {"nodes": [a, b], "section": section, "type": "truss"} for a, b, section in bars},
        "supports": {"b0": "pinned", "b4": "roller"},
        "restraints": {"held": {"node": [f"t{i}" for i in range(4)] + held}},
        "cases": {"q": {"loads": [{"type": "nodal", "node": [f"t{i}" for i in range(4)], "fy": 15}]}},
        "combinations": {"ULS": {"q": 1}},
    }


def test_a_bottom_chord_under_uplift_buckles_between_its_ties():
    loose, tied = designed(truss([])), designed(truss(["b1", "b2", "b3"]))
    chord = femcore.Model.from_dict(truss([])).section_properties("chord")
    euler = math.pi**2 * E * chord.I / 9
    assert euler < steps(tied, "Buckling out", "b1b2")["Ncr,z"] < 2 * euler  # the end bays, with less force, help
    assert steps(loose, "Buckling out", "b1b2")["Ncr,z"] < euler / 2
    angle = steps(tied, "Buckling out", "t0b1")  # about its weakest axis: Iv = 9.44 cm⁴ in the tables
    assert angle["Ncr,z"] == pytest.approx(math.pi**2 * E * 9.44e-8 / 4.5, rel=0.15)
    assert angle["Ncr,z"] <= math.pi**2 * E * 9.44e-8 / 4.5
    assert_workings_add_up(tied)


def test_a_wheel_train_is_checked_where_it_is_worst():
    """Two wheels a apart give P·(L - a/2)²/2L, and the shear P·(2 - a/L) beside a support."""
    train = {"crane": {"path": "AB", "wheels": [{"fy": -60}, {"offset": 2, "fy": -60}]}}
    data = beam({"profile": "HEA 300"}, 7, moving=train, combinations={"ULS": {"crane": 1.35}})
    found = designed(data | {"limits": {"sag": {"sag": "AB", "ratio": 600, "under": "crane"}}})
    assert steps(found, "Section")["MEd"] == pytest.approx(81 * 6**2 / 14, rel=1e-4)
    assert steps(found, "Shear")["VEd"] == pytest.approx(81 * (2 - 2 / 7), rel=1e-4)
    EI = E * femcore.Model.from_dict(data).section_properties("s0").I
    assert found.limits["sag"].value == pytest.approx(60 * 2.5 * (3 * 49 - 4 * 2.5**2) / (24 * EI), rel=1e-4)
    wheels = found.members["AB"].governing.wheels["crane"]
    standing = designed(beam({"profile": "HEA 300"}, 7, *(point(81, at, "top") for at in wheels)))
    assert found.members["AB"].utilisation == pytest.approx(standing.utilisation, rel=1e-4)


def test_sag_sway_and_spread_under_all_loads_and_the_variable_ones():
    data = portal()
    del data["cases"]["drift"]
    rules = {
        "roof": {"sag": ["left", "right"], "ratio": 200},
        "eaves": {"sway": ["B", "D"], "ratio": 150},
        "rails": {"spread": ["B", "D"], "limit": "10 mm"},
    }
    data["limits"] = rules | {f"{name} alone": rule | {"loads": "variable"} for name, rule in rules.items()}
    model = femcore.Model.from_dict(data)
    found, results = femcore.design(model), femcore.solve(model)
    for suffix, before in (("", 0), (" alone", results["dead"].displacements)):
        moves = np.array([results[name].displacements - before for name in model.envelopes["SLS-characteristic"]])
        ridge = np.abs(moves[:, 2, 1] - (moves[:, 1, 1] + moves[:, 3, 1]) / 2).max()
        assert found.limits[f"roof{suffix}"].utilisation == pytest.approx(ridge / 0.1, rel=1e-6)
        assert found.limits[f"eaves{suffix}"].utilisation == pytest.approx(np.abs(moves[:, [1, 3], 0]).max() / 0.04)
        assert found.limits[f"rails{suffix}"].value == pytest.approx(np.abs(moves[:, 1, 0] - moves[:, 3, 0]).max())
    assert not found.passed
    assert "limit 'rails" in found.verdict


@pytest.mark.parametrize("prop", ["support", "post"])
def test_a_beam_over_a_prop_sags_in_each_bay(prop):
    """Two equal bays sag as a propped cantilever does, by q l⁴ / 184.6 EI."""
    data = beam(IPE, 12, spread(10), limits={"floor": {"sag": "AB", "ratio": 300, "under": "q"}})
    data["nodes"]["M"] = {"on": "AB", "at": 6}
    if prop == "post":
        data["nodes"]["F"] = [6, -0.5]
        data["members"]["post"] = {"nodes": ["F", "M"], "section": "s0", "hinges": "end", "axial": "rigid"}
    data["supports"] |= {"F": "fixed"} if prop == "post" else {"M": "roller"}
    EI, found = E * femcore.Model.from_dict(data).section_properties("s0").I, designed(data).limits["floor"]
    assert (found.length, found.limit) == pytest.approx((6, 0.02))
    assert found.value == pytest.approx(10 * 6**4 / (184.6 * EI), rel=1e-3)


def test_an_overhang_sags_from_its_support():
    """Its tip sinks by P a² (l + a) / 3 EI."""
    data = beam(IPE, 8, point(10, 8), limits={"tip": {"sag": "AB", "ratio": 100, "under": "q"}})
    data["nodes"]["M"], data["supports"] = {"on": "AB", "at": 6}, {"A": "pinned", "M": "roller"}
    EI, found = E * femcore.Model.from_dict(data).section_properties("s0").I, designed(data).limits["tip"]
    assert (found.length, found.value) == pytest.approx((2, 10 * 4 * 8 / (3 * EI)))


def test_a_cantilever_sags_from_its_root():
    data = beam(
        IPE, 3, point(10, 3), supports={"A": "fixed"}, limits={"tip": {"sag": "AB", "ratio": 100, "under": "q"}}
    )
    EI = E * femcore.Model.from_dict(data).section_properties("s0").I
    assert designed(data).limits["tip"].value == pytest.approx(10 * 27 / (3 * EI))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (beam({"A": 0.01, "I": 1e-4}, 5, spread(1)), "has no shape"),
        (beam({"A": 0.01}, 5, ends(compression=1), member={"type": "truss"}), "has no shape"),
        (beam(IPE | {"material": "own"}, 5, spread(1), materials={"own": {"E": E}}), "has no fy"),
        (beam(IPE | {"material": "own"}, 5, spread(1), materials={"own": {"E": 210e3, "fy": 355}}), "neither steel"),
        (beam({"profile": "CHS 508x4"}, 5, spread(1)), "tube of class 4"),
        (beam({"profile": "UPE 200"}, 5, spread(1)), "bending twists it"),
        (portal() | {"restraints": {}}, "nothing keeps"),
        (portal(column="IPE 100", rafter="IPE 100"), "buckles in its plane"),
    ],
)
def test_what_cannot_be_checked_is_listed_and_does_not_pass(data, words):
    found = designed(data)
    assert not found.passed
    assert any(words in sentence for sentence in found.unchecked), found.unchecked
    json.dumps(found.to_dict(), allow_nan=False)


def test_a_tie_needs_only_its_area_and_concrete_is_left_aside():
    tie = designed(beam({"A": 0.001}, 5, ends(compression=-284), member={"type": "truss"}))
    assert (tie.passed, tie.utilisation) == (True, pytest.approx(0.8))
    data = portal(base="fixed")
    data["sections"]["column"] = {"shape": "rectangle", "h": 0.5, "b": 0.4, "material": "C30/37"}
    found = designed(data)
    assert (found.passed, found.out_of_scope, list(found.members)) == (True, ("west", "east"), ["left", "right"])
    assert "says nothing of the 2 members" in found.verdict


def test_a_joint_that_is_stated_to_be_weak_fails():
    found = designed(beam(IPE, 2, spread(20), member={"start": {"Mp": 8}}, supports={"A": "fixed", "B": "roller"}))
    assert (found.members["AB"].clause, found.utilisation) == ("Mp of the start", pytest.approx(10 / 8))


def test_national_values_are_used():
    data = beam(IPE, 6, ends(60, 60))
    usual, german = designed(data), designed(data | {"design": {"gamma_M1": 1.1, "gamma_M0": 1.05}})
    assert german.utilisation == pytest.approx(1.1 * usual.utilisation)
    assert steps(german, "Section")["utilisation"] == pytest.approx(1.05 * steps(usual, "Section")["utilisation"])
    plain = steps(designed(data | {"design": {"lambda_LT0": 0.2, "beta": 1}}), "Buckling out")
    assert plain["χLT"] == pytest.approx(reduction(plain["λLT"], "b"))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"design": {"ultimate": "ULT"}}, "design.ultimate: there is no .* 'ULT'"),
        ({"limits": {"a": {"sag": "AB", "ratio": 200}}}, "design.serviceability: there is no"),
        ({"limits": {"a": {"sag": "AB", "sway": "A", "ratio": 200}}}, "limits.a: give one of"),
        ({"limits": {"a": {"sag": "AB", "under": "q"}}}, "limits.a: give either"),
        ({"limits": {"a": {"sway": "B", "ratio": 9, "under": "q"}}}, "limits.a.ratio: node B has no length"),
        ({"limits": {"a": {"spread": "B", "limit": 1, "under": "q"}}}, "limits.a.spread: name two"),
        ({"limits": {"a": {"sag": "AB", "limit": 1, "loads": "variable"}}}, "limits.a.loads: the cases have no"),
        ({"moving": {"t": {"path": "AB", "qy": -1}}, "combinations": {"ULS": {"t": 1}}}, "moving.t.qy"),
    ],
)
def test_bad_input_is_named(tables, words):
    with pytest.raises(femcore.ModelError, match=words):
        designed(beam(IPE, 5, spread(1), **tables))


def random_portal(seed):
    draw = np.random.default_rng(seed)
    return portal(
        span=draw.uniform(12, 26), height=draw.uniform(4, 8), snow=draw.uniform(2, 6), wind=draw.uniform(1, 5),
        column=str(draw.choice(["IPE 400", "IPE 550", "HEA 320"])),
        rafter=str(draw.choice(["IPE 330", "IPE 400", "IPE 500"])),
        base=str(draw.choice(["pinned", "fixed"])), stays=tuple(draw.choice(5, 2, replace=False) + 1),
    ), draw  # fmt: skip


def utilisations(data):
    found = designed(data)
    return {name: member.utilisation if member.complete else math.inf for name, member in found.members.items()}


@pytest.mark.parametrize("seed", range(8))
def test_more_load_or_fewer_restraints_do_not_lower_a_utilisation(seed):
    data, draw = random_portal(seed)
    before, more = utilisations(data), 1.35 * (scale := draw.uniform(1.01, 1.3))
    heavier = utilisations(data | {"rules": {"gamma_g": more, "gamma_g_favourable": scale, "gamma_q": 1.5 * scale}})
    assert all(heavier[name] >= before[name] for name in before)
    del data["restraints"][str(draw.choice(list(data["restraints"])))]
    looser = utilisations(data)
    assert all(looser[name] >= before[name] * (1 - 1e-3) for name in before), (before, looser)


@pytest.mark.parametrize("seed", range(16))
def test_a_beam_column_gets_worse_with_each_step_of_load_and_each_restraint_less(seed):
    draw = np.random.default_rng(seed)
    section, (q, start, end, compression) = (
        SHAPES[seed % len(SHAPES)],
        draw.uniform([-5, -20, -20, -50], [5, 20, 20, 200]),
    )
    holds = {
        f"r{i}": {"at": at, "level": str(draw.choice(["top", "bottom"])), "twist": str(draw.choice(["free", "fixed"]))}
        for i, at in enumerate(draw.uniform(0.5, 6.5, 3).tolist())
    }

    def utilisation(scale, count):
        loads = spread(scale * q, "top"), ends(scale * start, scale * end, scale * compression)
        return designed(beam(section, 7, *loads, restraints=dict(list(holds.items())[:count]))).utilisation

    path = [utilisation(*state) for state in ((0.5, 3), (0.7, 3), (1, 3), (1, 2), (1, 1), (1, 0))]
    assert (np.diff(np.log(path)) > -1e-3).all(), path


@pytest.mark.parametrize("seed", range(3))
def test_screening_finds_the_combination_that_governs(seed):
    structure = structure_of(femcore.Model.from_dict(random_portal(seed)[0]))
    quick, every = design_structure(structure), design_structure(structure, screened=False)
    for name, member in every.members.items():
        assert quick.members[name].utilisation == pytest.approx(member.utilisation, rel=2e-3)


def test_the_example_beside_its_published_figures():
    model = femcore.load(EXAMPLE)
    found = femcore.design(model)
    assert found.passed
    assert found.lean == pytest.approx(3.56e-3, rel=0.015)
    assert femcore.solve(model)["ULS"].reaction("A").fy == pytest.approx(168, rel=0.05)
    assert all(re.match(r"6\.[23]\.", member.clause) for member in found.members.values())


def test_a_bracket_does_not_answer_for_its_column():
    data = beam({"profile": "HEA 200"}, 6, ends(compression=400))
    data["nodes"] |= {"M": {"on": "AB", "at": 3}, "T": [3, 0.5]}
    data["members"]["MT"] = {"nodes": ["M", "T"], "section": "s0"}
    data["cases"]["q"]["loads"].append({"type": "nodal", "node": "T", "fy": -0.1})
    found = designed(data)
    assert found.members["AB"].utilisation > 0.5
    assert found.members["MT"].utilisation < 0.01
    assert_workings_add_up(found)


def braced(**brace):
    """A pin-jointed bay, 6 by 4, under 30 sideways: a rod that works alone carries 30·√52/6."""
    bars = {"west": "AB", "east": "DC", "beam": "BC"}
    members = {name: {"nodes": list(ends), "section": "post", "type": "truss"} for name, ends in bars.items()}
    members |= {ends: {"nodes": list(ends), "section": "rod", **brace} for ends in ("AC", "DB")}
    loads = [{"type": "nodal", "node": "B", "fx": 30}, {"type": "nodal", "node": ["B", "C"], "fy": -50}]
    return {
        "sections": {
            "post": {"profile": "HEA 160", "material": "S355"},
            "rod": {"profile": "RD 20", "material": "S355"},
        },
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        "members": members,
        "supports": {"A": "pinned", "D": "pinned"},
        "restraints": {"heads": {"node": ["B", "C"]}},
        "cases": {"q": {"loads": loads}, "g": {"self_weight": True}},
        "combinations": {"ULS": {"q": 1, "g": 1}},
    }


@pytest.mark.parametrize(
    ("brace", "within"),
    [
        ({"type": "truss", "only": "tension"}, 0.02),
        ({"type": "truss", "only": "tension", "pretension": {"force": 2, "case": "g"}}, 0.02),
        ({"type": "cable", "length": 7.211}, 0.08),  # the slack one still pulls by its weight
    ],
)
def test_rods_and_cables_that_go_slack(brace, within):
    data = braced(**brace)
    if "pretension" in brace:
        del data["members"]["DB"]["pretension"]
    found = designed(data)
    assert found.passed, found.unchecked
    assert steps(found, "Section", "AC")["NEd"] == pytest.approx(30 * math.sqrt(52) / 6, rel=within)


def test_two_trains_on_a_frame_that_needs_second_order():
    data = portal(column="IPE 330", rafter="IPE 300", snow=2, wind=1)
    wheel = {"kind": "crane", "wheels": [{"fy": -15}]}
    data["moving"] = {"one": wheel | {"path": "left"}, "two": wheel | {"path": "right"}}
    found = designed(data)
    check = found.members["west"].checks[0]
    assert (found.order, set(check.wheels)) == (2, {"one", "two"})
    factors = femcore.Model.from_dict(data).combinations[check.by]
    for name, train in data.pop("moving").items():
        load = {"type": "point", "member": train["path"], "at": check.wheels[name][0], "fy": -15}
        data["cases"][name] = {"kind": "none", "loads": [load]}
    standing = designed(data | {"combinations": {"there": dict(factors)}, "design": {"ultimate": "there"}})
    assert standing.members["west"].checks[0].utilisation == pytest.approx(check.utilisation, rel=1e-6)


def test_a_frame_without_a_result_in_service_gets_a_verdict():
    data = femcore.templates.tied_arch().to_dict(derived=False)
    data["site"]["snow"] = {"roof": 9.0}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = femcore.design(femcore.Model.from_dict(data))
    assert not found.passed and any("no result in service" in reason for reason in found.unchecked)
