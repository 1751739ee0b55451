"""The least critical factor of a model, buckling with loads held, and states that once were wrongly refused."""

import itertools
import math

import numpy as np
import pytest
from scipy.optimize import brentq

import femcore
import validation
from femcore.system.pencil import Pencil
from tests.solver.helpers import EA, EI, assert_close, build, model, nodal, point, portal, solve, uniform

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

EULER = math.pi**2 * EI / 10**2  # of a cantilever 5 high
SECOND = {"order": 2}
BAR = {"type": "truss", "section": "rod"}
PINNED = {"hinges": "both"}


def mast(cases, **tables):
    loads = {name: {"loads": [nodal("B", fy=-force)]} for name, force in cases.items()}
    return model({"A": [0, 0], "B": [0, 5]}, {"AB": {}}, {"A": "fixed"}, cases=loads, **tables)


def braced(loads, left=0.01, right=0.01, **tables):
    rods = {name: {"type": "truss", "section": name, "only": "tension"} for name in ("AC", "DB")}
    data = portal(loads=loads, keys=dict.fromkeys(("AB", "BC", "DC"), BAR) | rods, **tables)
    data["sections"] |= {"AC": {"material": "steel", "A": left}, "DB": {"material": "steel", "A": right}}
    return data


@pytest.mark.parametrize(
    ("factor", "order", "words"),
    [(0.9, 1, "buckles before it carries 'q'"), (4, 1, "order = 2"), (11, 1, None), (4, 2, None)],
)
def test_results_tell_the_factor_and_its_cure(factor, order, words):
    results = solve(mast({"q": EULER / factor, "light": 1}, analysis={"order": order}))
    found = results.stability
    assert_close([found.factor, found.frame_factor], [factor, factor])
    assert (found.by, found.bar, found.buckles) == ("q", None, factor < 1)
    assert [words in note for note in results.to_dict()["warnings"][:1]] == ([True] if words else [])


def test_the_ultimate_combinations_are_covered_and_no_others():
    data = mast({"G": 100, "Q": 200}, combinations={"wild": {"G": 50}})
    data["cases"]["G"]["kind"], data["cases"]["Q"]["kind"] = "permanent", "snow"
    assert_close(solve(data).stability.factor, EULER / (135 + 300))


def test_thousands_of_combinations_cost_few_counts(monkeypatch):
    """Two masts, so that no one combination has the most compression everywhere."""
    loads = np.random.default_rng(1).uniform(-100, 900, (2000, 2))
    data = model(
        {"A": [0, 0], "B": [0, 5], "C": [3, 0], "D": [3, 4]}, {"AB": {}, "CD": {}}, dict.fromkeys("AC", "fixed")
    )
    data["cases"] = {node: {"loads": [nodal(node, fy=-1)]} for node in "BD"}
    data["combinations"] = {f"c{i}": {"B": b, "D": d} for i, (b, d) in enumerate(loads.tolist())}
    counts, equations = [], Pencil.equations
    monkeypatch.setattr(Pencil, "equations", lambda *arguments: counts.append(1) or equations(*arguments))
    found = solve(data).stability
    assert_close(found.factor, EULER / loads[:, 0].max())
    assert found.by == f"c{loads[:, 0].argmax()}"
    assert len(counts) < 700


def test_a_single_bar_is_told_from_the_frame():
    data = portal("fixed", [nodal("C", fy=-100)], {"BC": BAR | {"axial": "rigid"}, "DC": PINNED | {"section": "thin"}})
    data["sections"]["thin"] = {"material": "steel", "A": 0.01, "I": 1e-6}
    found = solve(data).stability
    assert (found.bar, found.buckles) == ("DC", True)
    assert_close([found.factor * 100, found.frame_factor], [math.pi**2 * 210 / 25, 3 * EI / 25 / 100], 1e-7)
    assert "Bar 'DC' buckles" in found.warnings[0]


def test_a_cable_that_the_critical_load_slackens_holds_nothing():
    data = mast({"q": 10})
    data["nodes"]["C"], data["supports"]["C"] = [5, 0], "pinned"
    data["members"]["CB"] = {"nodes": ["C", "B"], "type": "cable", "section": "rod", "length": 7.07}
    found = solve(data).stability
    assert found.factor == pytest.approx(math.pi**2 * EI / (2 * 5) ** 2 / 10, rel=1e-4)


@pytest.mark.parametrize("arm", [{}, {"end": {"offset": [0, -1]}}])
def test_a_wheel_train_gives_the_factor_of_its_worst_position(arm):
    data = portal("fixed", keys={"AB": arm, "BC": PINNED, "DC": BAR}, cases={})
    data["supports"]["D"] = data["supports"]["C"] = "pinned"
    data["members"]["BC"]["end"] = {"ux": "free"}
    moving = data | {"moving": {"crane": {"path": "BC", "wheels": [{"fy": -100}]}}}
    standing = data | {"cases": {"q": {"loads": [nodal("B", fy=-100)]}}}
    found = solve(moving).stability
    assert_close(found.factor, solve(standing).stability.factor, 1e-7)
    assert "at least" in found.notes[-1]


def test_buckling_over_an_envelope_with_the_dead_load_held():
    combinations = {"a": {"G": 1.35, "Q": 1}, "b": {"G": 1, "Q": 1.5}, "dead": {"G": 1.35}}
    built = build(mast({"G": 1000, "Q": 200}, combinations=combinations, envelopes={"all": list(combinations)}))
    whole, held = femcore.buckle(built, "all", 1), femcore.buckle(built, "all", 2, constant="G")
    assert (whole.name, held.name, held.to_dict()["envelope"]) == ("a", "b", "all")
    assert_close([*whole.factors, *held.factors], [EULER / 1550, (EULER - 1000) / 300, (9 * EULER - 1000) / 300])
    assert_close(held.buckling_lengths["AB"], 10)
    assert_close(femcore.buckle(built, "Q", 1, constant="dead").factors, [(EULER - 1350) / 200])
    with pytest.raises(femcore.ModelError, match="no load left"):
        femcore.buckle(built, "G", constant="G")
    with pytest.raises(femcore.MechanismError, match="held constant"):
        femcore.buckle(build(mast({"G": 2 * EULER, "Q": 1})), "Q", constant="G")


def sway_load(area):
    """At which a bay of bars sways against one soft rod."""
    return 2.1e8 * area / 13 * (12 / 13) ** 2 * 5


@pytest.mark.parametrize(("left", "right"), [(1e-6, 3e-6), (3e-6, 1e-6)])
def test_in_free_play_the_frame_buckles_towards_its_weaker_rod(left, right):
    data = braced([nodal(["B", "C"], fy=-5)], left, right)
    assert_close(femcore.buckle(build(data), "q", 1).factors, [sway_load(1e-6) / 10], 1e-3)


def test_a_held_load_keeps_the_rod_that_it_engages():
    data = braced([nodal(["B", "C"], fy=-5)], 3e-6, 1e-6)
    data["cases"]["wind"] = {"loads": [nodal("B", fx=0.01)]}
    assert_close(femcore.buckle(build(data), "q", 1, constant="wind").factors, [sway_load(3e-6) / 10], 1e-3)


@pytest.mark.parametrize(("pretension", "rods"), [(0.0001, 1), (0.0008, 1), (0.1, 2)])
def test_pretensioned_rods_both_count_only_while_both_stay_taut(pretension, rods):
    """The columns' shortening takes 0.0005 from each rod's tension by the load at which one rod would buckle."""
    data = braced([nodal(["B", "C"], fy=-5)], 1e-6, 1e-6)
    data["cases"]["none"] = {}
    for rod in ("AC", "DB"):
        data["members"][rod]["pretension"] = {"force": pretension, "case": "none"}
    assert_close(femcore.buckle(build(data), "q", 1).factors, [rods * sway_load(1e-6) / 10], 2e-3)


def test_a_slack_rod_is_no_mode_and_stops_no_second_order_result():
    data = braced([nodal(["B", "C"], fy=-100), nodal("B", fx=5)], analysis=SECOND)
    data["members"] |= {name: {"nodes": list(name), "section": "s"} | PINNED for name in ("AB", "DC")}
    data["materials"] |= {"heavy": data["materials"]["steel"], "steel": {"E": 2.1e8, "unit_weight": 0.0}}
    data["sections"]["DB"] = {"material": "heavy", "shape": "circle", "diameter": 0.008}
    data["cases"]["q"]["self_weight"] = True
    found = femcore.buckle(build(data), "q", 1)
    assert_close(found.factors, [4 * EULER / (100 + 5 * 5 / 12)], 1e-3)
    assert "DB" not in found.buckling_lengths
    assert [note[:18] for note in solve(data).warnings if "unit_weight" not in note] == ["The rods 'DB' have"]
    assert validation.check_model(build(data)).passed


@pytest.mark.parametrize("wind", np.linspace(-1.2, -0.6, 7))
def test_wind_against_the_lean_finds_a_state_that_contradicts_no_rod(wind):
    nodes = {f"{side}{level}": [5.5 * (side == "r"), 4.75 * level] for side in "lr" for level in range(3)}
    members = {}
    for level, (first, second) in itertools.product(range(2), ["ll", "rr", "lr", "rl"]):
        ends = [f"{first}{level}", f"{second}{level + 1}"]
        members["".join(ends)] = {"nodes": ends} | (PINNED if first == second else BAR | {"only": "tension"})
    members |= {f"beam{level}": {"nodes": [f"l{level}", f"r{level}"]} | PINNED for level in (1, 2)}
    loads = [uniform(["beam1", "beam2"], qy=-13.6), nodal("l2", fy=-243), {"type": "sway", "angle": 0.005}]
    loads += [nodal("l1", fx=1.62 * wind), nodal("l2", fx=1.81 * wind)]
    built = build(model(nodes, members, {"l0": "pinned", "r0": "pinned"}, loads, analysis=SECOND))
    assert validation.check_model(built).passed


def test_a_frame_too_weak_by_itself_sways_into_its_rods():
    data = braced([nodal(["B", "C"], fy=-500)], analysis=SECOND)
    data["supports"]["A"] = {"ux": "fixed", "uy": "fixed", "rz": 100.0}
    data["members"]["AB"] = {"nodes": ["A", "B"], "section": "s"}
    result, play = solve(data)["q"], 500 * 5 / EA * 5 / 12
    assert_close(abs(result.displacement("B").ux), play, 5e-3)


def test_a_lean_turns_the_guys_too():
    guy = {"type": "cable", "section": "rod", "length": 12.999}
    nodes = {"F": [0, 0], "T": [0, 12], "L": [-5, 0], "R": [5, 0]}
    data = model(nodes, {"FT": {}, "LT": guy, "RT": guy}, dict.fromkeys("FLR", "pinned"), analysis=SECOND)
    upright = solve(data)["q"].member("LT").N(0)
    data["cases"]["q"]["loads"].append({"type": "sway", "angle": 0.005})
    result = solve(data)["q"]
    assert_close([result.member(name).N(0) for name in ("LT", "RT")], [upright, upright], 1e-4)
    assert validation.check_model(build(data)).passed


def flat_roof(share, order):
    """Two bars, under that share of the load at which they snap through."""
    snap = 2 * EA * 0.03**3 / (3 * 3**0.5)
    nodes, supports = {"A": [0, 0], "B": [10, 0.3], "C": [20, 0]}, dict.fromkeys("AC", "pinned")
    return model(nodes, {"AB": BAR, "BC": BAR}, supports, [nodal("B", fy=-share * snap)], analysis={"order": order})


@pytest.mark.parametrize("share", [0.05, 0.1, 0.2, 0.5, 1.2])
def test_second_order_warns_where_the_exact_sag_is_some_per_cent_larger(share):
    results = solve(flat_roof(share, 2))
    load = share * 2 / (3 * 3**0.5)
    exact = 0.3 * brentq(lambda v: v * (1 - v) * (2 - v) - load, 0, 1 - 3**-0.5) if share < 1 else math.inf
    error = exact / -results["q"].displacement("B").uy - 1
    assert any("snap through" in note for note in results.warnings) == (error > 0.03)


def test_a_comfortable_linear_factor_warns_of_snapping():
    found = solve(flat_roof(0.45, 1)).stability
    assert found.factor > 10
    assert "snap through" in found.warnings[0]
    assert not solve(portal("fixed", [uniform("BC", qy=-20), nodal("B", fx=20)])).stability.warnings


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("eccentricity", [1.4, 1.51, 2.0, 30.0])
def test_a_footing_overturns_once_the_load_passes_its_edge(eccentricity, order):
    pad = {"foundation": {"k": 6e8, "tension": False}, "bending": "rigid"}
    nodes, loads = {"L": [-1.5, 0], "O": [0, 0], "R": [1.5, 0], "T": [0, 1]}, [point(1, "OT", fx=eccentricity, fy=-1)]
    data = model(nodes, {"LO": pad, "OR": pad, "OT": {}}, {"O": {"ux": "fixed"}}, loads, analysis={"order": order})
    if eccentricity > 1.5:
        with pytest.raises(femcore.MechanismError, match="overturns"):
            solve(data)
    else:
        pressure = solve(data)["q"].member("OR").extreme("pressure")
        assert pressure.min.value == 0
        assert_close(pressure.max.value, 2 / 0.3, 1e-3)
