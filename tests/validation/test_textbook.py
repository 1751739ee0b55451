"""Recognition of textbook systems: known values, near misses, uncovered loads, wrong results, and the output."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import pytest

import femcore
from classical import hinged_beams
from validation.model_check.textbook import recognise

EXAMPLES = Path(__file__).parents[2] / "examples"
SECTIONS = {
    "s": {"profile": "IPE 400", "material": "S235"},
    "deep": {"profile": "IPE 600", "material": "S235"},
}


def model_of(nodes, members, supports, *loads, **tables):
    """A member is named for its nodes."""
    return {
        "sections": SECTIONS,
        "nodes": nodes,
        "members": {name: {"nodes": list(name), "section": "s"} | keys for name, keys in members.items()},
        "supports": supports,
        "cases": {"q": {"loads": list(loads)}},
    } | tables


def load(type, **keys):
    return {"type": type} | keys


def portal(*loads, nodes=None, members=None, supports=None, **tables):
    return model_of(
        {"A": [0, 0], "B": [0, 5], "C": [10, 5], "D": [10, 0]} | (nodes or {}),
        {"AB": {}, "BC": {}, "CD": {}} | (members or {}),
        {"A": "pinned", "D": "pinned"} | (supports or {}),
        *(loads or [load("distributed", member="BC", qy=-8)]),
        **tables,
    )


def gable(ridge, **members):
    nodes = {"A": [0, 0], "B": [0, 5], "C": ridge, "D": [10, 5], "E": [10, 0]}
    return model_of(nodes, {"AB": {}, "BC": {}, "CD": {}, "DE": {}} | members, {"A": "pinned", "E": "pinned"})


def beam(*loads, supports=None, **members):
    return model_of(
        {"A": [0, 0], "B": [6, 0], "C": [12, 0]},
        {"AB": {}, "BC": {}} | members,
        supports or {"A": "pinned", "B": "roller", "C": "roller"},
        *loads,
    )


def arch(*loads, arc=None, tie=None, supports=None, end=(20, 0)):
    members = {"AB": {"arc": arc or {"shape": "circle", "rise": 4}}, "BA": {"type": "truss"} if tie is None else tie}
    return model_of({"A": [0, 0], "B": end}, members, supports or {"A": "pinned", "B": "roller"}, *loads)


def ring(*loads, rise=2, supports=None):
    members = {"AB": {"arc": {"shape": "circle", "rise": 2}}, "BA": {"arc": {"shape": "circle", "rise": rise}}}
    return model_of({"A": [0, 0], "B": [0, 4]}, members, supports or {"A": "pinned", "B": {"ux": "fixed"}}, *loads)


def found_in(data):
    model = femcore.Model.from_dict(data)
    return recognise(model, femcore.solve(model))


def values(found):
    return {comparison.symbol: comparison for comparison in found.cases[0].comparisons}


def test_the_difference_is_split_into_axial_strain_and_round_off():
    found = found_in(portal())
    section = femcore.Model.from_dict(portal()).section_properties("s")
    thrust = values(found)["HA"]
    # H = q l^2/(4 h (2 k + 3)), and the beam's shortening adds l/EA to the flexibility h^2 l (2 k + 3)/(3 EI).
    assert thrust.hand == pytest.approx(10.0, rel=1e-12)
    assert thrust.neglected == pytest.approx(10 / (1 + 3 * section.I / (section.A * 25 * 4)) - 10, rel=1e-8)
    assert abs(thrust.remainder) < 1e-10
    assert (found.neglects, found.cases[0].formulas) == (["axial strain"], ["portal.two_hinged"])
    assert "H1 = (ql + qr) l^2/(8 h (2 kb + 3)) = (8 + 8)*10^2/(8*5*(2*0.5 + 3)) = 10" in found.text()


@pytest.mark.parametrize(
    ("data", "symbol", "expected"),
    [
        (beam(load("distributed", member=["AB", "BC"], qy=-2)), "M1", -2 * 6**2 / 8),
        (beam(load("nodal", node="B", fy=-5), supports={"A": "pinned", "C": "roller"}), "Mm1", 5 * 12 / 4),
        (beam(load("nodal", node="C", fy=-5), supports={"A": "fixed"}), "M0", -60),
        (beam(load("distributed", member="BC", qy=-2), BC={"type": "truss"}), "R1", 6),
        (portal(load("nodal", node="B", fx=4)), "MB", 4 * 5 / 2),
        (portal(load("nodal", node="B", fx=4), supports={"A": "fixed"}, members={"AB": {"hinges": "start"}}), "HE", 2),
        (ring(load("nodal", node="B", fy=-3)), "M1", 3 * 2 / math.pi),
        (arch(load("point", member="AB", at={"x": 5}, fy=-8)), "VB", 2),
    ],
)
def test_well_known_values(data, symbol, expected):
    found = found_in(data)
    assert values(found)[symbol].hand == pytest.approx(expected, rel=1e-12)
    assert found.passed


@pytest.mark.parametrize("tie", [{"type": "truss"}, {"type": "truss", "axial": "rigid"}, {"hinges": "both"}])
def test_the_tie_stretches_as_the_model_says_when_the_analysis_is_axially_rigid(tie):
    found = found_in(arch(load("temperature", member="BA", uniform=30), tie=tie) | {"analysis": {"axial": "rigid"}})
    assert found.passed and values(found)["Z"].hand < 0
    assert ("EAz" in found.text()) == (tie == {"type": "truss"})


def turned(data, degrees):
    """With its supports; the loads are in local axes."""
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    points = {name: complex(*xy) * turn for name, xy in data["nodes"].items()}
    rollers = {node: {"uy": "fixed", "angle": degrees} for node, kind in data["supports"].items() if kind == "roller"}
    return data | {"nodes": {n: [z.real, z.imag] for n, z in points.items()}, "supports": data["supports"] | rollers}


@pytest.mark.parametrize("degrees", [17, 90, 200, -90])
def test_a_turned_beam_or_frame_has_the_same_forces(degrees):
    loads = load("distributed", member=["AB", "BC"], qy=-2, axes="local")
    for data, symbol in ((beam(loads), "M1"), (portal(loads), "MB")):
        found = found_in(turned(data, degrees))
        assert found.passed
        assert abs(values(found)[symbol].hand) == pytest.approx(abs(values(found_in(data))[symbol].hand), rel=1e-10)


GROUND = {"foundation": 5000}
NEAR_MISSES = {
    "legs are unequal: 5 and 5.001 long": portal(nodes={"D": [10, -0.001]}),
    "legs are unequal: their E I": portal(members={"CD": {"section": "deep"}}),
    "feet are not level": portal(nodes={"C": [10, 6], "D": [10, 1]}),
    "legs are not parallel": portal(nodes={"D": [10.01, 0]}),
    "extra hinge at 'B'": portal(members={"BC": {"hinges": "start"}}),
    "extra hinge at 'C': a frame with fixed feet": gable([5, 6], BC={"hinges": "end"})
    | {"supports": {"A": "fixed", "E": "fixed"}},
    "'BC' has haunches": portal(members={"BC": {"haunches": {"start": {"length": 1, "section": "deep"}}}}),
    "'AB' is tapered": portal(members={"AB": {"section": ["s", "deep"]}}),
    "'BC' is joined by a spring": portal(members={"BC": {"end": {"rz": 1e5}}}),
    "'BC' has a rigid offset": portal(members={"BC": {"end": {"offset": [-0.2, 0]}}}),
    "'BC' has a sliding joint": portal(members={"BC": {"end": {"uy": "free"}}}, supports={"A": "fixed"}),
    "'BC' is rigid in bending": portal(members={"BC": {"bending": "rigid"}}),
    "'AB' of the frame lies on a foundation": portal(members={"AB": GROUND}),
    "support at 'D' is a spring": portal(supports={"D": {"ux": "fixed", "uy": "fixed", "rz": 500}}),
    "support at 'D' can lift off": portal(supports={"D": {"ux": "fixed", "uy": "fixed", "only": "compression"}}),
    "foot 'A' is fixed and the other is pinned": portal(supports={"A": "fixed"}),
    "foot 'D' is neither pinned nor fixed": portal(supports={"D": "roller"}),
    "support at 'C', which is not a foot": portal(supports={"C": {"ux": "fixed"}}),
    "second-order theory": portal(analysis={"order": 2}),
    "a link, 'stay'": portal(links={"stay": {"nodes": ["A", "C"], "ux": 100}}),
    "closed frame": portal(members={"DA": {}}),
    "3 members meet at node": gable([5, 6], BD={"type": "truss"}),
    "ridge 'C' lies 0.01 off the middle": gable([5.01, 6]),
    "roof falls towards 'C'": gable([5, 4]),
    "within the roof, E I changes": gable([5, 6], CD={"section": "deep"}),
    "kink by only 0.019 degrees at node 'B'": beam() | {"nodes": {"A": [0, 0], "B": [6, 0.001], "C": [12, 0]}},
    "hinge at 'B', so it is not continuous": beam(supports={"A": "fixed", "C": "fixed"}, AB={"hinges": "end"}),
    "within a span, E I changes": beam(supports={"A": "fixed", "C": "roller"}, AB={"section": "deep"}),
    "clamped at 'B'": beam(supports={"A": "roller", "B": "fixed"}),
    "roller at 'C' does not act at right angles": beam(supports={"A": "pinned", "C": {"uy": "fixed", "angle": 20}}),
    "foundation modulus changes": beam(supports={"A": "pinned"}, AB=GROUND),
    "support between its ends, at 'B'": beam(AB=GROUND, BC=GROUND),
    "can lift off the ground": beam(AB={"foundation": {"k": 5000, "tension": False}}),
    "tie is joined rigidly": arch(tie={}),
    "a pin and a level roller": arch(supports={"A": "pinned", "B": "pinned"}),
    "arch is fixed at 'A'": arch(supports={"A": "fixed", "B": "roller"}),
    "springings are not level": arch(end=(20, 0.1)),
    'inertia = "secant"': arch(arc={"shape": "parabola", "rise": 4}),
    "do not lie on one circle": ring(rise=1.99),
    "ring is held in 4 ways": ring(supports={"A": "pinned", "B": "pinned"}),
}


@pytest.mark.parametrize("why", NEAR_MISSES)
def test_a_near_miss_is_not_matched_and_says_why(why):
    found = found_in(NEAR_MISSES[why])
    assert found.system is None and found.passed and not found.cases
    assert why in found.reason
    assert why in " ".join(found.text().split())


def test_a_large_model_is_turned_down_unread():
    nodes = {f"n{i}": [i, 0] for i in range(502)}
    members = {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(501)}
    model = femcore.Model.from_dict({"sections": SECTIONS, "nodes": nodes, "members": members})
    assert "501 members" in recognise(model, None).reason


FIXED = {"A": "fixed", "D": "fixed"}
UNCOVERED = {
    "a couple on the roof: load 1 (point, on 'BC')": portal(load("point", member="BC", at=2, mz=3)),
    "a temperature gradient: load 2 (temperature, on 'AB')": portal(
        load("nodal", node="B", fx=1), load("temperature", member="AB", gradient=10)
    ),
    "lengthen unequally: load 1 (settlement, on 'D')": portal(load("settlement", node="D", uy=-0.01), supports=FIXED),
    "lengthen unequally: load 1 (misfit, on 'AB')": portal(
        load("misfit", member="AB", elongation=0.01), supports=FIXED
    ),
    "a foot that turns": portal(load("settlement", node="D", rz=0.01), supports=FIXED),
    "a couple on a continuous beam": beam(load("nodal", node="B", mz=1)),
    "a couple at a hinge": beam(load("nodal", node="B", mz=1), AB={"hinges": "end"}),
    "a varying load": beam(
        load("distributed", member="AB", qy=[0, -1]), supports={"A": "pinned"}, AB=GROUND, BC=GROUND
    ),
    "less than half of a circular arch": arch(load("distributed", member="AB", qy=-1, span=[1, 3], axes="projected")),
    "a horizontal load on an arch": arch(load("distributed", member="AB", qx=1)),
    "local axes of an arch": arch(load("distributed", member="AB", qy=1, axes="local")),
    "a force along it": arch(load("point", member="BA", at=3, fx=1)),
    "circular arch: the self weight": arch(arc={"shape": "parabola", "rise": 4, "inertia": "secant"})
    | {"cases": {"q": {"self_weight": True}}},
    "not opposite radial pairs": ring(load("point", member="AB", at=1, fx=1)),
    "anything on a ring but": ring() | {"cases": {"q": {"self_weight": True}}},
}


@pytest.mark.parametrize("which", UNCOVERED)
def test_an_uncovered_load_is_named(which):
    found = found_in(UNCOVERED[which])
    assert found.system and not found.cases[0].comparisons
    assert which in found.cases[0].reason
    assert "nothing was compared" in found.text() and 'class="pass"' not in found.html()


@pytest.mark.parametrize(
    "build",
    [
        lambda q: portal(load("distributed", member="BC", qy=q)),
        lambda q: portal(load("distributed", member="BC", qy=q), analysis={"axial": "rigid"}),
        lambda q: beam(load("distributed", member="AB", qy=q)),
        lambda q: beam(load("distributed", member="AB", qy=q), AB={"hinges": "end"}),
        lambda q: beam(load("distributed", member="AB", qy=q), supports={"A": "pinned"}, AB=GROUND, BC=GROUND),
        lambda q: arch(load("distributed", member="AB", qy=q)),
        lambda q: ring(load("nodal", node="B", fy=q)),
    ],
)
def test_results_that_are_off_by_a_millionth_are_caught(build):
    wrong = femcore.solve(femcore.Model.from_dict(build(-8.000008)))
    found = recognise(femcore.Model.from_dict(build(-8)), wrong)
    assert not found.passed and not found.to_dict()["passed"]
    assert "DISAGREES" in found.text() and 'class="fail"' in found.html()


@pytest.mark.parametrize("factor", [1.001, math.nan])
def test_one_corrupted_moment_is_caught_though_axial_strain_changes_it_more(factor):
    model = femcore.Model.from_dict(portal(supports=FIXED))
    results = femcore.solve(model)
    reactions = results["q"].reactions.copy()
    reactions[0, 2] *= factor
    vars(results["q"])["reactions"] = reactions
    found = recognise(model, results)
    moment = values(found)["MA"]
    assert abs(moment.neglected) > 0.001 * abs(moment.hand)
    assert [symbol for symbol, comparison in values(found).items() if not comparison.passed] == ["MA"]
    json.dumps(found.to_dict(), allow_nan=False)


def test_a_users_names_stay_text():
    name = "<b>&\x1b[31m"
    data = beam(load("distributed", member="AB", qy=-1))
    data = json.loads(json.dumps(data).replace('"B"', json.dumps(name)).replace('"q"', json.dumps(name)))
    found = found_in(data)
    page = ElementTree.fromstring(f"<div>{found.html().replace('<br>', '<br/>')}</div>")
    assert page.find(".//b") is None and repr(name) in "".join(page.itertext())
    assert "\x1b" not in found.text()


@pytest.mark.parametrize(
    ("example", "system"),
    [
        ("crane-runway-15t", "continuous beam of 6 spans"),
        ("tied-arch-30m", "tied circular arch"),
        ("workshop-frame-20m", "fixed portal"),
        ("frame-hall-19m", None),
        ("welded-frame-30m", None),
    ],
)
def test_the_examples(example, system):
    model = femcore.load(EXAMPLES / f"{example}.toml")
    found = recognise(model, femcore.solve(model))
    assert found.system == system and found.passed
    assert [case.name for case in found.cases if case.covered] == (list(model.cases) if system else [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"supports": [0, 5, 10]}, "need 1 hinges"),
        ({"supports": [0, 5, 10, 15], "hinges": [1, 2]}, "mechanism"),
        ({"supports": [0]}, "two supports"),
        ({"supports": [0, 5], "force": 1}, "give `at`"),
        ({"supports": [0], "left": "fixed", "force": 1, "at": -1}, "beyond the fixed left end"),
    ],
)
def test_a_hinged_beam_that_statics_cannot_solve_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        hinged_beams.hinged_beam(**arguments)


def rounded(data):
    return data | {"nodes": {name: [round(x, 3), round(y, 3)] for name, (x, y) in data["nodes"].items()}}


@pytest.mark.parametrize(
    "data",
    [
        turned(beam(load("distributed", member=["AB", "BC"], qy=-2, axes="local")), 17),
        turned(portal(load("distributed", member="BC", qy=-8, axes="local")), 17),
        gable([5.0004, 6]) | {"cases": {"q": {"self_weight": True}}},
    ],
)
def test_rounded_coordinates_still_match_and_two_per_cent_still_fails(data):
    data = rounded(data) if data["nodes"]["B"][0] % 1 else data
    model = femcore.Model.from_dict(data)
    found = found_in(data)
    assert found.cases[0].covered and found.passed and "rounding of the coordinates" in " ".join(found.text().split())
    wrong = femcore.Model.from_dict(data | {"combinations": {"more": {"q": 1.02}}})
    assert not recognise(model, {"q": femcore.solve(wrong)["more"]}).passed
