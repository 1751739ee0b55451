"""The proof passes sound results, and fails each kind of wrong one at the right place."""

import ast
import copy
import json
from pathlib import Path

import numpy as np
import pytest

import femcore
from benchmarks import workloads
from tests import random_models
from validation.model_check import proof
from validation.model_check.proof import prove

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

FORCES = ("N", "V", "M")


def frame(nodes, members, supports, loads, **tables):
    """A member's two-letter name names its nodes. The loads are case "q"."""
    return {
        "materials": {"steel": {"E": 2.1e8, "G": 8.1e7, "alpha": 1.2e-5, "unit_weight": 78.5}},
        "sections": {
            "s": {"material": "steel", "A": 0.01, "I": 2e-4, "As": 0.004, "h": 0.4},
            "rod": {"material": "steel", "A": 5e-4},
        },
        "nodes": nodes,
        "members": {name: {"nodes": list(name), "section": "s"} | keys for name, keys in members.items()},
        "supports": supports,
        "cases": {"q": {"loads": loads}},
    } | tables


def portal(more=None, **tables):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}
    loads = [{"type": "distributed", "member": "BC", "qy": -10}, {"type": "nodal", "node": "B", "fx": 15}]
    return frame(nodes, {"AB": {}, "BC": {}, "CD": {}} | (more or {}), {"A": "fixed", "D": "fixed"}, loads, **tables)


def beam(supports, loads, length=6, **keys):
    return frame({"A": [0, 0], "B": [length, 0]}, {"AB": keys}, supports, loads)


def solve(data):
    return femcore.solve(femcore.Model.from_dict(data))


def proved(data, results=None):
    return prove(femcore.Model.from_dict(data), solve(data) if results is None else results)


def changed(data, path, value):
    """A copy with one entry replaced, or passed through a function."""
    data = table = copy.deepcopy(data)
    *tables, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in tables:
        table = table[key]
    table[last] = value(table[last]) if callable(value) else value
    return data


def places(found, check):
    return {failure.place for failure in found.failures if failure.check == check}


class Forged:
    """A result whose arrays can be changed, and whose curves pass through `edit(values, fractions)`."""

    def __init__(self, result, edit=lambda values, fractions: None):
        self._result, self._edit = result, edit
        for name in ("displacements", "reactions", "end_forces"):
            setattr(self, name, getattr(result, name).copy())

    def along(self, fractions):
        values = {key: value.copy() for key, value in self._result.along(fractions).items()}
        self._edit(values, np.asarray(fractions))
        return values

    def __getattr__(self, name):
        return getattr(self._result, name)


@pytest.mark.parametrize("spoilt", ["displacements", "reactions", "end_forces", "curve"])
def test_of_many_combinations_most_are_proved_as_sums_and_a_wrong_one_fails(spoilt):
    data = portal() | {"combinations": {f"c{number}": {"q": 1 + number / 10} for number in range(60)}}
    results = dict(solve(data))
    found = proved(data, results)
    assert found.passed and "60 combinations" in found.verdict() and "in 40 combinations" in found.not_checked[-1]
    assert "sums" in found.to_dict()["results"]["c7"]["worst"]
    if spoilt == "curve":
        results["c7"] = Forged(results["c7"], lambda values, _: values.update(M=1.001 * values["M"]))
    else:
        results["c7"] = Forged(results["c7"])
        getattr(results["c7"], spoilt)[:] *= 1.001
    assert {failure.result for failure in proved(data, results).failures} == {"c7"}


class ForgedBetweenBreaks(Forged):
    """M is wrong only inside the members that are cut into pieces."""

    def at(self, members, x, before):
        values = self._result.at(members, x, before)
        return values | {"M": 1.00001 * values["M"]}


@pytest.mark.parametrize("spoilt", ["displacements", "reactions", "end_forces", "curve", "pieces", "nan", "swapped"])
def test_every_second_order_result_is_proved_and_a_wrong_one_fails_alone(spoilt):
    """They are proved in batches, in which a result that is a million times larger must lend no tolerance."""
    data = portal(analysis={"order": 2})
    data["cases"]["wheel"] = {"loads": [POINT, {"type": "sway", "angle": 0.005}]}
    data["combinations"] = {f"c{n}": {"q": 1 + n / 10, "wheel": n % 3} for n in range(40)}
    data["combinations"]["c20"] = {"q": 1e-6, "wheel": 1e-6}
    results = dict(solve(data))
    found = proved(data, results)
    assert found.passed and "2 cases and 40 combinations" in found.verdict()
    assert all({"nodes", "members", "loops", "displacements", "joints"} == set(each.worst) for each in found.ledgers)
    forged = Forged(results["c20"])
    if spoilt == "curve":
        forged = Forged(results["c20"], lambda values, _: values.update(uy=1.00001 * values["uy"]))
    elif spoilt == "pieces":
        forged = ForgedBetweenBreaks(results["c20"])
    elif spoilt == "nan":
        forged.end_forces[1, 2] = np.nan
    elif spoilt == "swapped":
        forged = results["c21"]
    else:
        getattr(forged, spoilt)[:] *= 1.00001
    assert {failure.result for failure in proved(data, results | {"c20": forged}).failures} == {"c20"}


def test_a_result_is_read_at_any_positions_also_after_its_curves_are_released():
    result = solve(beam(SIMPLE, [POINT]))["q"]
    for _ in range(2):
        values = result.at(0, [[1.0], [2.5]], [True, False])
        assert values["V"] == pytest.approx(50 / 6 * np.array([[3.5, 3.5], [3.5, -2.5]]))
        assert values["M"] == pytest.approx(50 * 3.5 / 6 * np.array([[1, 1], [2.5, 2.5]]))
        result.release()
    for members, x, fault in (
        (1, 0, "members"),
        (-1, 0, "members"),
        ("AB", 0, "members"),
        (0, [1, 7], "'AB'.* 0 to 6"),
    ):
        with pytest.raises(femcore.ModelError, match=fault):
            result.at(members, x)


@pytest.mark.parametrize(("number", "kind"), list(enumerate(random_models.KINDS)))
def test_every_kind_of_member_is_proved_under_every_load(number, kind):
    for shift in (0, 3):
        data = random_models.frame(number, kind, random_models.ENDS[(number + shift) % 7], shear=bool(shift))
        found = proved(data)
        assert found.passed, found.text()
        assert [ledger.result for ledger in found.ledgers] == [*data["cases"], "all"]


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(("number", "kind"), list(enumerate(random_models.KINDS)))
def test_every_kind_of_member_is_proved_with_a_node_on_it_and_loads_beyond_it(number, kind, order):
    data = random_models.as_built(random_models.frame(number, kind, random_models.ENDS[(number + 4 * order) % 7]))
    found = proved(changed(data, "analysis.order", order))
    assert found.passed, found.text()


@pytest.mark.parametrize(
    "path",
    [
        "nodes.on it.at.fraction",
        "members.it.haunches.end.depth",
        "cases.nodal.loads.3.mz",
        "cases.local.loads.2.span.0.x",
        "cases.local.loads.3.mz.1",
    ],
)
def test_the_results_of_a_hall_built_slightly_otherwise_fail(path):
    data = random_models.as_built(random_models.frame(1, "cut haunch", "offsets"))
    assert not proved(changed(data, path, lambda value: value * 1.001), solve(data)).passed


@pytest.mark.parametrize("seed", range(4))
def test_second_order_results_pass_and_first_order_ones_do_not(seed):
    first = random_models.frame(seed)
    second = changed(first, "analysis.order", 2)
    assert not proved(second, solve(first)).passed
    second["cases"]["nodal"]["loads"] += [
        {"type": "sway", "angle": "EN 1993-1-1", "columns": 3},
        {"type": "bow", "member": "column0", "ratio": 200},
    ]
    found = proved(second)
    assert found.passed, found.text()
    assert "Proved" not in found.text()
    assert any("stable" in note for note in found.not_checked)


POINT = {"type": "point", "member": "AB", "at": 2.5, "fy": -50}
HOT = {"type": "temperature", "member": "AB", "uniform": 30, "gradient": 10}
SNOW = {"type": "distributed", "member": "AB", "qy": -10, "axes": "projected"}
ON_GROUND = {"A": {"ux": "fixed"}}
CLAMPED = {"A": "fixed", "B": "fixed"}
SIMPLE = {"A": "pinned", "B": "roller"}
AWKWARD = {
    "no force": beam(SIMPLE, [HOT, {"type": "settlement", "node": "B", "uy": -0.01}]),
    "no motion": beam(CLAMPED, [HOT]),
    "no load": beam(CLAMPED, []),
    "thrust line": beam(CLAMPED, [SNOW], arc={"shape": "parabola", "rise": 2}, axial="rigid"),
    "horseshoe": beam(CLAMPED, [SNOW | {"qx": 4}], arc={"shape": "circle", "rise": 9}),
    "steep parabola": beam(CLAMPED, [SNOW, POINT | {"at": {"x": 1}}], arc={"shape": "parabola", "rise": -40}),
    "loads on the ends": beam(CLAMPED, [POINT | {"at": 0, "mz": 3}, POINT | {"at": 6, "fx": 3}]),
    "soft ground": beam(ON_GROUND, [POINT], foundation=1e-3),
    "beta L of 700": beam(ON_GROUND, [POINT], length=800, foundation=1e5),
    "cancelling cases": beam(CLAMPED, [SNOW])
    | {
        "cases": {"a": {"loads": [SNOW]}, "b": {"loads": [SNOW | {"qy": -10 / 3}]}},
        "combinations": {"nothing": {"a": 1, "b": -3}},
    },
}


@pytest.mark.parametrize("name", AWKWARD)
def test_no_false_alarm(name):
    found = proved(AWKWARD[name])
    assert found.passed, found.text()
    assert found.ledgers


@pytest.mark.parametrize("at", [2 + 6e-8, 6 - 6e-8, 6e-8])
def test_a_load_next_to_another_or_to_an_end_is_no_alarm(at):
    loads = [{"type": "point", "member": "AB", "at": s, "fy": -5} for s in (2, at)]
    found = proved(beam(SIMPLE, loads, foundation=100))
    assert found.passed, found.text()


def test_one_moment_off_by_a_thousandth_is_named():
    forged = Forged(solve(portal())["q"])
    forged.end_forces[1, 5] *= 1.001
    found = proved(portal(), {"q": forged})
    assert places(found, "members") == {"member 'BC'"}
    assert places(found, "nodes") == {"node 'C'"}


def test_a_small_members_moment_is_caught_in_a_large_frame():
    data = workloads.frame(30, 108)
    data["nodes"]["tip"] = [-0.2, 378.0]
    data["members"]["bracket"] = {"nodes": ["n0_108", "tip"], "section": "beam"}
    data["cases"]["load"]["loads"].append({"type": "nodal", "node": "tip", "fy": -0.05})
    model = femcore.Model.from_dict(data)
    results = femcore.solve(model)
    assert prove(model, results).to_dict()["loops"] == 30 * 108
    assert prove(model, results).passed

    def edit(values, fractions):
        values["M"][-1] *= 1.001

    forged = Forged(results["load"], edit)
    forged.end_forces[-1, 2] *= 1.001
    assert forged.end_forces[-1, 2] == pytest.approx(0.01001)
    assert places(prove(model, {"load": forged}), "members") == {"member 'bracket'"}


@pytest.mark.parametrize("more", [None, {"BC": {"hinges": "end"}}, {"BC": {"hinges": "both"}}])
def test_a_state_of_self_stress_passes_equilibrium_and_fails_a_loop(more):
    data = portal(more)
    state = solve(changed(data, "cases.q.loads", [{"type": "settlement", "node": "D", "ux": 1e-6}]))["q"]

    def edit(values, fractions):
        for quantity in FORCES:
            values[quantity] += state.along(fractions)[quantity]

    forged = Forged(solve(data)["q"], edit)
    forged.end_forces += state.end_forces
    forged.reactions += state.reactions
    found = proved(data, {"q": forged})
    assert not places(found, "nodes") | places(found, "members")
    (loop,) = places(found, "loops")
    assert all(f"member '{name}'" in loop for name in data["members"])


@pytest.mark.parametrize("column", range(3))
def test_a_wrong_displacement_is_named(column):
    forged = Forged(solve(portal())["q"])
    forged.displacements[1, column] *= 1.0001
    found = proved(portal(), {"q": forged})
    assert {failure.place for failure in found.failures} == {"the end of member 'AB'", "the start of member 'BC'"}


@pytest.mark.parametrize(("node", "name"), [(3, "D"), (1, "B")])
@pytest.mark.parametrize("error", [1e-4, np.nan, np.inf])
def test_a_wrong_reaction_is_named(node, name, error):
    forged = Forged(solve(portal())["q"])
    forged.reactions[node, 1] += error
    found = proved(portal(), {"q": forged})
    assert places(found, "nodes") == {f"node '{name}'"}
    json.dumps(found.to_dict(), allow_nan=False)


@pytest.mark.parametrize("quantity", [*FORCES, "ux", "uy", "rz", "pressure"])
def test_a_curve_that_is_wrong_only_between_the_ends_is_caught(quantity):
    def edit(values, fractions):
        values[quantity][1] += 1e-4 * (abs(values[quantity]).max() or 1) * fractions * (1 - fractions)

    found = proved(portal(), {"q": Forged(solve(portal())["q"], edit)})
    assert "member 'BC'" in {failure.place for failure in found.failures}


@pytest.mark.parametrize(
    ("kind", "ends", "path"),
    [
        ("plain", "fixed", "materials.steel.G"),
        ("plain", "fixed", "materials.steel.alpha"),
        ("plain", "fixed", "supports.F2.angle"),
        ("plain", "fixed", "supports.F1.rz"),
        ("plain", "fixed", "cases.settlement.loads.0.rz"),
        ("plain", "fixed", "cases.misfit.loads.0.elongation"),
        ("plain", "fixed", "cases.point.loads.0.at.fraction"),
        ("plain", "fixed", "combinations.all.weight"),
        ("plain", "springs", "members.it.end.uy"),
        ("plain", "offsets", "members.it.start.offset.1"),
        ("bar", "fixed", "sections.rod.A"),
        ("foundation", "hinge", "members.it.foundation"),
        ("stiffening ground", "hinge", "members.it.foundation.1"),
        ("haunch", "fixed", "members.it.haunches.end.length"),
        ("taper", "slide x", "sections.deep.h"),
        ("parabola", "fixed", "members.it.arc.rise"),
    ],
)
def test_the_results_of_a_slightly_different_model_fail(kind, ends, path):
    data = random_models.frame(1, kind, ends, shear=True)
    assert not proved(changed(data, path, lambda value: value * 1.001), solve(data)).passed


def test_links_obey_their_springs_in_their_own_axes():
    link = {"nodes": ["B", "C"], "ux": 4e4, "uy": "fixed", "angle": 30}
    nodes = {"A": [0, 0], "B": [6, 0], "C": [6, 0], "D": [9, 3]}
    data = frame(nodes, {"AB": {}, "CD": {}}, {"A": "fixed", "D": "fixed"}, [SNOW], links={"pad": link})
    assert proved(data).passed
    assert places(proved(changed(data, "links.pad.ux", 4.004e4), solve(data)), "joints") == {"link 'pad'"}


@pytest.mark.parametrize(("rigid", "key"), [("axial", "A"), ("bending", "I")])
def test_the_sharing_between_rigid_members_is_checked(rigid, key):
    members = {"AB": {rigid: "rigid"}, "BC": {rigid: "rigid", "section": "other"}}
    load = {"type": "nodal", "node": "B", "fx": 10, "fy": -10}
    data = frame({"A": [0, 0], "B": [2, 0], "C": [6, 0]}, members, {"A": "fixed", "C": "fixed"}, [load])
    data["sections"]["other"] = {"material": "steel", "A": 0.02, "I": 5e-4}
    assert proved(data).passed
    stiffer = changed(data, f"sections.other.{key}", lambda value: value * 1.001)
    assert {failure.check for failure in proved(stiffer, solve(data)).failures} == {"sharing"}


BAR = {"type": "truss", "section": "rod"}
LIFTING = {"uy": "fixed", "only": "compression"}
TWO_SPANS = {"A": [0, 0], "B": [6, 0], "C": [9, 0]}, {"AB": {}, "BC": {}}, SIMPLE | {"C": LIFTING}


@pytest.mark.parametrize(
    ("data", "path", "linear", "check", "place"),
    [
        (
            portal({"BD": BAR | {"only": "tension"}}),
            "members.BD",
            BAR | {"nodes": ["B", "D"]},
            "one-way",
            "member 'BD'",
        ),
        (frame(*TWO_SPANS, [SNOW]), "supports.C", "roller", "one-way", "support 'C'"),
        (
            beam(ON_GROUND, [POINT | {"at": 1}], foundation={"k": 1e4, "tension": False}),
            "members.AB.foundation",
            1e4,
            "ground",
            "member 'AB'",
        ),
    ],
)
def test_a_one_way_part_must_not_act_both_ways(data, path, linear, check, place):
    assert proved(data).passed
    assert places(proved(data, solve(changed(data, path, linear))), check) == {place}


def test_a_one_way_bar_must_not_be_slack_when_it_is_stretched():
    data = portal({"AC": BAR | {"only": "tension"}})
    found = proved(data, solve(changed(data, "members.AC.only", "compression")))
    assert [(failure.place, "idle" in failure.fault) for failure in found.failures] == [("member 'AC'", True)]


@pytest.mark.parametrize("alone", [False, True])
def test_a_cable_must_span_between_its_nodes(alone):
    cable = {"type": "cable", "section": "rod", "length": 7.25}
    data = portal({"AC": cable})
    if alone:
        data = frame({"A": [0, 0], "C": [6, 4]}, {"AC": cable}, {"A": "pinned", "C": "pinned"}, [])
    data["cases"]["q"]["self_weight"] = True
    data["cases"]["q"]["loads"].append({"type": "temperature", "member": "AC", "uniform": -20})
    assert proved(data).passed
    assert places(proved(changed(data, "members.AC.length", 7.2501), solve(data)), "cables") == {"cable 'AC'"}


def test_wheel_trains_are_listed_as_not_checked():
    crane = {"crane": {"path": "AB", "wheels": [{"fy": -10}]}}
    found = proved(beam(SIMPLE, [SNOW]) | {"moving": crane, "combinations": {"both": {"q": 1, "crane": 1}}})
    assert [ledger.result for ledger in found.ledgers] == ["q"]
    assert any("'crane'" in note for note in found.not_checked)


def test_results_of_another_model_are_refused():
    with pytest.raises(femcore.ModelError, match="Solve the model again"):
        proved(portal(), solve(beam(SIMPLE, [SNOW])))


def test_the_proof_uses_none_of_the_solvers_code():
    """It may read the model, and use what only words or lays out its findings."""
    allowed = ("femcore.model", "femcore.errors", "femcore.progress", "femcore.present.text", "femcore.present.table")
    for path in Path(proof.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("femcore"):
                assert any(f"{node.module}.".startswith(f"{name}.") for name in allowed), path
