"""Second-order theory, imperfections and buckling against closed forms (Timoshenko and Gere)."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jv

import femcore
from femcore.analysis.non_linear.combined import Combinations
from femcore.analysis.non_linear.second_order_batch import is_ordinary
from tests import random_models
from tests.solver.helpers import EA, EI, assert_close, beam, build, model, nodal, portal, solve, uniform

L = 6.0
EULER = math.pi**2 * EI / L**2
SECOND = {"order": 2}
ROD = {"type": "truss", "section": "rod"}

pytestmark = pytest.mark.filterwarnings("ignore:The bars .* have no I")


def factors(data, count=3):
    return femcore.buckle(build(data), "q", count).factors


def column(loads, member=None, foot="fixed", **tables):
    return model({"A": [0, 0], "B": [0, L]}, {"AB": member or {}}, {"A": foot}, loads, **tables)


@pytest.mark.parametrize("share", [0.9, 0.2, -0.5, -1e5])
def test_beam_column_in_compression_and_tension(share):
    result = solve(beam(L, "pinned", "roller", [nodal("B", fx=-share * EULER), uniform(qy=-3)], analysis=SECOND))["q"]
    k = np.sqrt(complex(share)) * math.pi / L
    assert_close(result.member("AB").extreme("M").max.value, (3 / k**2 * (1 / np.cos(k * L / 2) - 1)).real)
    assert_close(result.end_forces[0, 1], (3 / k * np.tan(k * L / 2)).real)


def test_a_bow_acts_as_its_equivalent_uniform_load():
    force, bow = 0.6 * EULER, {"type": "bow", "member": "AB", "ratio": 200}
    result = solve(beam(L, "pinned", "roller", [nodal("B", fx=-force), bow], analysis=SECOND))["q"]
    k, equivalent = math.sqrt(force / EI), 8 * force / (200 * L)
    assert_close(result.member("AB").M(L / 2), -equivalent / k**2 * (1 / math.cos(k * L / 2) - 1))
    assert_close(result.reactions[:, 1], [0, 0], scale=1.0)


@pytest.mark.parametrize(
    ("sway", "angle"),
    [({"angle": 0.004}, 0.004), ({"angle": "EN 1993-1-1", "columns": 2}, 2 / math.sqrt(6) * math.sqrt(0.75) / 200)],
)
def test_a_leaning_column_and_its_mirror_image(sway, angle):
    force = 0.15 * EULER
    cases = {"load": {"loads": [nodal("B", fy=-force)]}, "lean": {"loads": [{"type": "sway", **sway}]}}
    combinations = {"right": {"load": 1, "lean": 1}, "left": {"load": 1, "lean": -1}}
    results, k = solve(column([], cases=cases, combinations=combinations, analysis=SECOND)), math.sqrt(force / EI)
    moment = force * angle * math.tan(k * L) / k
    assert_close([results[name].reaction("A").mz for name in combinations], [moment, -moment])


def test_a_rigid_arm_counts_as_a_rigid_member_does():
    loads = [nodal("B", fy=-0.1 * EULER, fx=5), {"type": "sway", "angle": 0.005}]
    with_arm = column(loads, {"end": {"offset": [0, -2]}}, analysis=SECOND)
    members = {"AC": {}, "CB": {"bending": "rigid", "axial": "rigid"}}
    with_member = model({"A": [0, 0], "B": [0, L], "C": [0, L - 2]}, members, {"A": "fixed"}, loads, analysis=SECOND)
    assert_close(solve(with_arm)["q"].displacements, solve(with_member)["q"].displacements[:2])
    k = brentq(lambda k: 2 * k * math.tan(4 * k) - 1, 0.01, 0.39, xtol=1e-15)
    for data in (with_arm, with_member):
        assert_close(factors(data, 1), [k**2 * EI / (0.1 * EULER)])


def test_shear_lowers_the_buckling_load_as_engesser_found():
    data = beam(L, "pinned", "roller", [nodal("B", fx=-1)], section={"As": 2e-4}, analysis={"shear": True})
    assert_close(factors(data), [1 / (1 / (n**2 * EULER) + 1 / (8.1e7 * 2e-4)) for n in (1, 2, 3)])


def test_a_column_under_its_own_weight():
    root = brentq(lambda z: jv(-1 / 3, z), 1, 2.5, xtol=1e-15)
    assert_close(factors(column([uniform(qy=-1)]), 1), [(1.5 * root) ** 2 * EI / L**3])


def test_a_tapered_column_with_i_as_the_fourth_power():
    sections = {
        name: {"material": "steel", "shape": "circle", "diameter": d} for name, d in (("s", 0.1), ("deep", 0.3))
    }
    data = beam(L, "pinned", "roller", [nodal("B", fx=-1)], {"section": ["s", "deep"]}, sections=sections)
    mean_inertia = math.pi * (0.1 * 0.3) ** 2 / 64
    assert_close(factors(data, 2), [(n * math.pi / L) ** 2 * 2.1e8 * mean_inertia for n in (1, 2)])


def test_a_ring_under_radial_load_of_fixed_direction():
    half = {"arc": {"shape": "circle", "rise": 3.0}, "axial": "rigid"}
    supports = {"A": {"ux": "fixed", "uy": "fixed", "rz": "fixed"}}
    data = model(
        {"A": [0, -3], "B": [0, 3]}, {"AB": half, "BA": half}, supports, [uniform(["AB", "BA"], qy=-1, axes="local")]
    )
    assert min(abs(factor * 27 / EI - 4) for factor in factors(data)) < 1e-9


def test_repeated_factors_have_separate_modes_and_buckling_lengths():
    nodes = {"A": [0, 0], "B": [0, L], "C": [3, 0], "D": [3, L]}
    found = femcore.buckle(
        build(model(nodes, {"AB": {}, "CD": {}}, {"A": "fixed", "C": "fixed"}, [nodal(["B", "D"], fy=-1)])), "q", 3
    )
    assert_close(found.factors, np.array([1, 1, 9]) * EULER / 4)
    assert_close(list(found.buckling_lengths.values()), [2 * L, 2 * L])
    assert_close(sorted(shape.displacement("B").ux for shape in found.shapes[:2]), [0, 1], 1e-7)
    moving = max(found.shapes[:2], key=lambda shape: shape.displacement("B").ux)
    assert_close(moving.member("AB").ux(L / 3), 1 - math.cos(math.pi / 6), 1e-7)


def test_a_bar_on_a_spring_has_one_factor_only():
    data = column([nodal("B", fy=-1)], ROD, "pinned")
    data["supports"]["B"] = {"ux": 50.0}
    with pytest.warns(femcore.FemcoreWarning, match="only 1 buckling"):
        assert_close(factors(data), [50 * L])


def test_a_truss_bar_with_an_i_buckles_between_its_nodes():
    assert_close(factors(beam(L, "pinned", "roller", [nodal("B", fx=-1)], {"type": "truss"}), 2), [EULER, 4 * EULER])


def test_pure_tension_and_pure_bending_have_no_factor():
    for load in (nodal("B", fx=10), uniform(qy=-3)):
        with pytest.warns(femcore.FemcoreWarning, match="no member is in compression"):
            assert factors(beam(L, "pinned", "roller", [load])) == []


@pytest.mark.parametrize("share", [1.001, 4.5, 50])
def test_a_load_past_buckling_is_refused_with_its_factor(share):
    with pytest.raises(femcore.MechanismError, match=f"critical factor is {1 / share:.4g}"):
        solve(beam(L, "pinned", "roller", [nodal("B", fx=-share * EULER)], analysis=SECOND))


def test_combinations_are_not_superposed():
    cases = {"push": {"loads": [nodal("B", fy=-0.2 * EULER)]}, "side": {"loads": [nodal("B", fx=1)]}}
    results = solve(
        column(
            [],
            cases=cases,
            combinations={"both": {"push": 1, "side": 1}},
            envelopes={"e": ["both", "side"]},
            analysis=SECOND,
        )
    )
    k = math.sqrt(0.2 * EULER / EI)
    least, most = results.envelopes["e"].reaction("A", "mz")
    assert_close([least.value, most.value], [L, math.tan(k * L) / k])


def test_a_sway_imperfection_alone_engages_a_slack_brace():
    braces = {name: ROD | {"only": "tension"} for name in ("AC", "DB")}
    loads = [nodal(["B", "C"], fy=-500), {"type": "sway", "angle": 0.005}]
    data = portal(loads=loads, keys=dict.fromkeys(("AB", "BC", "DC"), ROD) | braces, analysis=SECOND)
    result = solve(data)["q"]
    leaning = sum(-result.member(name).N(0) * (0.005 + result.displacement(name[1]).ux / 5) for name in ("AB", "DC"))
    assert not result.member("DB").active
    # The brace's own small turn is left out of this balance.
    assert_close(result.member("AC").N(0) * 12 / 13, leaning, 5e-3)
    with pytest.warns(femcore.FemcoreWarning, match="sways until its bracing engages"):
        upright = solve(data | {"cases": {"q": {"loads": loads[:1]}}})["q"]
    play = 500 * 5 / EA * 5 / 12  # what the columns' shortening leaves slack in a brace
    assert_close(upright.member("AC").N(0) * 12 / 13, 1000 * play / 5, 5e-3)


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(random_models.KINDS * 2)))
def test_combinations_solved_together_equal_those_solved_in_turn(seed, kind, monkeypatch):
    data = random_models.frame(seed, kind, random_models.ENDS[seed // 4 % len(random_models.ENDS)])
    data["analysis"]["order"], data["links"] = 2, {"l": {"nodes": ["E0", "E2"], "ux": 900.0, "uy": "fixed"}}
    data["cases"]["lean"] = {
        "loads": [{"type": "sway", "angle": 0.005}, {"type": "bow", "member": "column0", "ratio": 99}]
    }
    data["combinations"] |= {"heavy": {"weight": 40, "lean": -1, "nodal": 1}}
    data["envelopes"] = {"e": ["heavy", "point", "all"]}
    outcomes = []
    for _ in range(2):
        try:
            outcomes.append(solve(data))
        except femcore.MechanismError:  # a bar on a soft joint cannot carry so much
            del data["combinations"]["heavy"]["weight"]
            outcomes.append(solve(data))
        monkeypatch.setattr("femcore.analysis.non_linear.second_order_batch.Together.solve", lambda *_: ())
    together, in_turn = outcomes
    frame = together["all"]._solution.mesh.frame
    assert isinstance(together["all"]._solution, Combinations) == is_ordinary(frame)
    assert not isinstance(in_turn["all"]._solution, Combinations)
    for name, result in in_turn.items():
        assert_close(together[name].displacements, result.displacements, scale=1e-4)
        assert_close(together[name].end_forces, result.end_forces, scale=1)
    assert_close(*([peak.value for peak in each.envelopes["e"].member("column0").extreme("M")] for each in outcomes))


def test_combinations_solved_together_report_their_own_error(monkeypatch):
    data = random_models.frame(0, "cut haunch", "fixed")
    data["analysis"]["order"], data["combinations"] = 2, {"heavy": {"weight": 40, "global": 3}}
    exact = solve(data)["heavy"].end_forces
    monkeypatch.setattr("femcore.analysis.non_linear.second_order_batch._SETTLED", 1e-3)
    monkeypatch.setattr("femcore.analysis.warnings._TRUSTED_ERROR", 1.0)
    rough = solve(data)["heavy"]
    assert 1e-14 < np.abs(rough.end_forces - exact).max() / np.abs(exact).max() < 10 * rough._solution.error


def test_an_envelope_too_large_to_keep_gives_the_same_values(monkeypatch):
    monkeypatch.setattr("femcore.analysis.non_linear.second_order_batch.fits_lanes", lambda _: False)
    data = random_models.frame(1, "cut haunch", "hinge")
    data["analysis"]["order"], data["envelopes"] = 2, {"e": ["point", "all", "global"]}
    kept = solve(data).envelopes["e"].to_dict()
    monkeypatch.setattr("femcore.analysis.non_linear.solving._MOST_KEPT", 0)
    assert solve(data).envelopes["e"].to_dict() == kept
