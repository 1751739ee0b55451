"""Mechanisms, sound but awkward structures, warnings, and models that make no sense."""

import math

import pytest

import femcore
from tests.solver.helpers import EA, EI, assert_close, beam, build, model, nodal, point, portal, solve, uniform

BAR = {"type": "truss", "section": "rod"}


def chain(pieces, length, supports, loads):
    data = model({f"n{i}": [length * i / pieces, 0] for i in range(pieces + 1)}, {}, supports, loads)
    return data | {"members": {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(pieces)}}


def lattice(panels, without=None):
    nodes = {f"{side}{i}": [i, depth] for i in range(panels + 1) for side, depth in (("b", 0), ("t", 1))}
    pairs = [(f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a, b in ("bb", "tt", "bt")]
    pairs += [(f"b{i}", f"t{i}") for i in range(1, panels + 1)]
    data = model(nodes, {}, {"b0": "pinned", "t0": "pinned"}, [nodal(f"t{panels}", fy=-1e-3)])
    return data | {"members": {a + b: {"nodes": [a, b]} | BAR for a, b in pairs if a + b != without}}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (portal(keys={"BC": {"hinges": "both"}}), r"'B' in (.)x, 'C' in \1x"),
        (beam(5, "roller", "roller"), "'A' in .x"),
        (beam(5, None, None), "no support holds the piece with the nodes 'A', 'B'"),
        (beam(5, "fixed", "fixed", member={"start": {"ux": "free"}, "end": {"ux": "free"}}), "own releases: 'AB'"),
        (beam(5, None, None, member={"foundation": 1e4}), "in .x"),
        (beam(5, "pinned", {"uy": "fixed", "angle": 90}), "'B' in .y"),
        (
            model(
                {"A": [0, 0], "B": [0.7, 0.3], "C": [2.1, 0.9]}, {"AB": BAR, "BC": BAR}, {"A": "pinned", "C": "pinned"}
            ),
            "'B' along",
        ),
        (lattice(400, without="b200t201"), "in .y"),
        (beam(5, "pinned", "roller", [nodal("B", mz=1)], BAR), "moment acts on node 'B'"),
    ],
)
def test_a_mechanism_is_refused_by_name(data, words):
    with pytest.raises(femcore.MechanismError, match=words):
        solve(data)


def test_a_slender_lattice_is_no_mechanism():
    result = solve(lattice(400))["q"]
    assert_close(result.reaction("t0").fx, -0.4, 1e-11)


@pytest.mark.parametrize("pieces", [1000, 4000])
def test_a_cantilever_in_many_pieces_keeps_its_digits(pieces):
    result = solve(chain(pieces, 7.0, {"n0": "fixed"}, [nodal(f"n{pieces}", fy=-10)]))["q"]
    assert_close(result.displacement(f"n{pieces}").uy, -10 * 7**3 / (3 * EI), 1e-10)


@pytest.mark.parametrize("ratio", [1e6, 1e10, 1e13])
def test_a_stiff_member_on_a_soft_one(ratio):
    data = model(
        {"A": [0, 0], "B": [3, 4], "C": [7, 4]},
        {"AB": {}, "BC": {"section": "stiff"}},
        {"A": "fixed"},
        [nodal("C", fy=-10)],
    )
    data["sections"]["stiff"] = {"material": "stiff", "A": 0.01, "I": 2e-4}
    data["materials"]["stiff"] = {"E": 2.1e8 * ratio}
    result = solve(data)["q"]
    assert_close(result.member("BC").M(0), -40, 1e-11)
    assert_close(result.displacement("B").rz, -(70 + 40) / 2 * 5 / EI, 1e-11)


def test_a_beam_on_a_very_soft_spring():
    result = solve(beam(5, "pinned", {"uy": 1e-9}, [nodal("B", fy=-1e-12, fx=1e-12)]))["q"]
    assert_close(result.displacement("B").uy, -1e-3)
    assert_close(result.displacement("B").ux, 5e-12 / EA)


def test_lost_digits_are_warned_of_and_too_many_refused():
    nodes = {"A": [0, 0], "B": [0.3, 5], "C": [4, 6.1], "D": [1.7, 9]}
    members = {"AB": {}} | {name: {"section": "stiff"} for name in ("BC", "CD", "DB")}
    data = model(nodes, members, {"A": "fixed"}, [nodal("D", fx=10)])
    data["sections"]["stiff"] = {"material": "stiff", "A": 0.01, "I": 2e-4}
    data["materials"]["stiff"] = {"E": 2.1e14}
    with pytest.warns(femcore.FemcoreWarning, match="hold only to about"):
        solve(data)
    data["materials"]["stiff"] = {"E": 2.1e26}
    with pytest.raises(femcore.ConvergenceError, match='bending = "rigid"'):
        solve(data)


@pytest.mark.parametrize(
    ("data", "degree"),
    [
        (portal("fixed"), 3),
        (portal(), 1),
        (portal(keys={"BC": {"hinges": "start"}}), 0),
        (portal(keys={"BC": {"hinges": "start"}, "AB": {"hinges": "end"}}), 0),
        (portal(keys={"AC": BAR}), 2),
        (lattice(3), 0),
        (beam(5, "pinned", None, member={"foundation": 1e4}), None),
    ],
)
def test_degree_of_indeterminacy(data, degree):
    diagnosis = femcore.diagnose(build(data))
    assert (diagnosis.indeterminacy, diagnosis.mechanism, len(diagnosis.pieces)) == (degree, None, 1)


@pytest.mark.parametrize(
    ("position", "keys", "words"),
    [
        ([6, 0], {}, "Nodes 'B' and 'D' coincide"),
        ([6.003, 0.004], {}, "Nodes 'B' and 'D' lie 5 mm apart"),
        ([2.5, -0.002], {}, "Node 'D' lies 2 mm from member 'AB'"),
        ([1.5, 1.49], {"arc": {"shape": "parabola", "rise": 2}}, "Node 'D' lies 8.3. mm from member 'AB'"),
        ([2.5, 0], {}, "Node 'D' lies on member 'AB'"),
        ([1.5, 1.5], {"arc": {"shape": "parabola", "rise": 2}}, "Node 'D' lies on member 'AB'"),
    ],
)
def test_nodes_that_only_look_joined(position, keys, words):
    nodes = {"A": [0, 0], "B": [6, 0], "C": [3, -4], "D": position}
    with pytest.warns(femcore.FemcoreWarning, match=words):
        solve(model(nodes, {"AB": keys, "CD": {}}, {"A": "fixed", "C": "fixed"}))


def test_a_mechanism_names_the_joint_that_was_missed():
    data = model({"A": [0, 0], "B": [8, 0], "S": [3, -0.004]}, {"AB": {}}, {"A": "fixed", "S": "roller"})
    with pytest.raises(femcore.MechanismError, match=r"'S' lies 4 mm from member 'AB'.*on = \"AB\", at = 3 "):
        solve(data)


@pytest.mark.parametrize(("second", "nodes"), [("BA", {}), ("CB", {"C": [2, 0]}), ("CD", {"C": [2, 0], "D": [9, 0]})])
def test_members_that_overlap(second, nodes):
    data = model({"A": [0, 0], "B": [6, 0]} | nodes, {"AB": {}, second: {}}, dict.fromkeys(["A", *nodes], "fixed"))
    assert any(f"'AB' and '{second}' overlap" in note for note in femcore.diagnose(build(data)).warnings)


def test_a_short_stub_and_a_tied_arch_are_no_slips():
    nodes, members = {"A": [0, 0], "B": [8, 0], "C": [8, 0.01]}, {"AB": {}, "BC": {}}
    members["BA"] = {"arc": {"shape": "circle", "rise": 1}}
    assert not solve(model(nodes, members, {"A": "fixed"})).warnings


@pytest.mark.parametrize(("top", "warned"), [([0, 8], True), ([3, 6], False)])
def test_a_bow_over_the_pieces_of_one_column(top, warned):
    bow = {"type": "bow", "member": ["AB", "BC"], "ratio": 200}
    data = model(
        {"A": [0, 0], "B": [0, 5], "C": top}, {"AB": {}, "BC": {}}, {"A": "fixed"}, [bow], analysis={"order": 2}
    )
    assert any("'AB', 'BC' each over its own" in note for note in femcore.diagnose(build(data)).warnings) == warned


@pytest.mark.parametrize(
    ("offset", "span", "warned"), [([1, 0], {}, True), ([0, 1], {}, False), ([1, 0], {"span": [0, 4]}, False)]
)
def test_a_load_that_leaves_out_a_rigid_arm(offset, span, warned):
    load = {"type": "distributed", "member": "AB", "qy": -1} | span
    notes = femcore.diagnose(build(beam(5, "fixed", None, [load], {"start": {"offset": offset}}))).warnings
    assert any("leave out the rigid arms" in note and "25 %" in note for note in notes) == warned


@pytest.mark.parametrize(("offset", "warned"), [([1, 0], True), ([0, 1], False), ([0.1, 0], False)])
def test_self_weight_that_leaves_out_a_rigid_arm(offset, warned):
    data = beam(5, "fixed", None, [], {"start": {"offset": offset}}) | {"cases": {"dead": {"self_weight": True}}}
    notes = femcore.diagnose(build(data)).warnings
    assert any("self weight leaves out" in note and "25 %" in note for note in notes) == warned


def test_linked_nodes_may_coincide():
    nodes, links = {"A": [0, 0], "B": [6, 0], "C": [3, -4], "D": [6, 0]}, {"l": {"nodes": ["B", "D"], "uy": "fixed"}}
    assert not solve(model(nodes, {"AB": {}, "CD": {}}, {"A": "fixed", "C": "fixed"}, links=links)).warnings


def test_large_rotations_are_warned_of_in_combinations_too():
    load = [nodal("B", fy=-0.08 * 2 * EI / 25)]
    assert not solve(beam(5, "fixed", None, load)).warnings
    with pytest.warns(femcore.FemcoreWarning, match=r"'twice' members turn by about 0\.16"):
        solve(beam(5, "fixed", None, load, combinations={"twice": {"q": 2}}))


SHAPES = {
    "s": {"material": "steel", "shape": "rectangle", "b": 0.1, "h": 0.2},
    "i": {"material": "steel", "shape": "i", "b": 0.1, "h": 0.2, "tw": 0.01, "tf": 0.01},
}
HEAT = {"type": "temperature", "member": "AB", "uniform": 10}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"member": {"nodes": ["A", "Bx"]}}, "members.AB.nodes: there is no node 'Bx'. Did you mean 'B'"),
        ({"member": {"nodes": ["A", "A"]}}, "members.AB: .* no length"),
        ({"member": {"section": "rod"}}, "section 'rod' has no I"),
        ({"analysis": {"shear": True}}, "section 's' has no As"),
        ({"member": {"only": "tension"}}, "members.AB.only"),
        ({"member": {"type": "truss", "foundation": 5.0}}, "members.AB.foundation"),
        ({"member": {"type": "cable"}}, "'length' or a 'pretension'"),
        ({"member": {"hinges": "end", "end": {"rz": 5.0}}}, "members.AB.end.rz"),
        ({"member": {"section": ["s", "i"]}, "sections": SHAPES}, "differ in shape"),
        ({"member": {"section": ["s", "rod"]}}, "no dimensions"),
        ({"member": {"haunches": {"end": {"length": 6, "section": "s"}}}, "sections": SHAPES}, "take 6 of a member 5"),
        ({"member": {"arc": {"shape": "circle", "rise": 0}}}, "members.AB.arc.rise"),
        ({"member": {"arc": {"shape": "circle", "rise": 3, "inertia": "secant"}}}, "half circle"),
        ({"loads": [point(5.5, fy=1)]}, r"loads\[0\].at: 5.5 lies off member 'AB'"),
        ({"loads": [point({"x": 6}, fy=1)]}, "does not reach x = 6"),
        ({"loads": [point({"x": -0.1}, fy=1)], "member": {"arc": {"shape": "circle", "rise": 5}}}, "more than once"),
        ({"loads": [uniform(qy=1, span=[3, 2])]}, "runs from 3 to 2"),
        ({"loads": [uniform(["AB", "AB"], qy=1)]}, "'AB' is listed twice"),
        ({"loads": [uniform(qy=1, span=[0, 2])], "member": {"type": "cable", "length": 5}}, "cable 'AB' takes only"),
        ({"loads": [HEAT], "materials": {"steel": {"E": 2e8}}}, "no alpha"),
        ({"loads": [HEAT], "member": {"axial": "rigid"}}, "members.AB: it is rigid"),
        ({"loads": [{"type": "sway", "angle": 0.005}]}, "only in second-order theory"),
        ({"cases": {"g": {"self_weight": True}}, "materials": {"steel": {"E": 2e8}}}, "no unit_weight"),
        ({"combinations": {"q": {"q": 1}}}, "also used in cases"),
        ({"envelopes": {"e": ["p"]}}, "envelopes.e: there is no"),
        ({"links": {"l": {"nodes": ["A", "B"]}}}, "links.l: it holds nothing"),
        ({"member": {"foundation": math.pow(10, 29)}, "section": {"I": 1e-12}}, "too short to resolve"),
    ],
)
def test_a_model_that_makes_no_sense_is_refused(keys, words):
    with pytest.raises(femcore.ModelError, match=words):
        solve(beam(5, "pinned", "pinned", **keys))
