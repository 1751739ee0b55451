"""A buckling mode as the imperfection; and cables in buckling and vibration."""

import math

import pytest
from msgspec.structs import replace

import femcore
from tests.solver.test_large_displacements import EA, EI, column, guyed_mast, model, nodal
from validation import check_model
from validation.model_check.proof import prove

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

EULER = math.pi**2 * EI / 100


def imperfect(structure, amplitude, order=2, **keys):
    data = structure.to_dict()
    data["cases"]["shape"] = {"loads": [{"type": "mode", "case": "q", "amplitude": amplitude, **keys}]}
    return femcore.Model.from_dict(
        data | {"combinations": {"both": {"q": 1, "shape": 1}}, "analysis": {"order": order}}
    )


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize(("mode", "critical"), [(1, EULER), (2, 9 * EULER)])
def test_a_mode_grows_by_the_amplification_factor(order, mode, critical):
    load = 0.6 * EULER
    straight = column(nodal("B", fy=-load), member={"axial": "rigid"})
    result = femcore.solve(imperfect(straight, 1e-3, order, mode=mode))["both"]
    largest = result.member("AB").extreme("ux").max.value
    assert largest == pytest.approx(1e-3 * load / (critical - load), rel=1e-4)
    assert result.end_forces[0, 4] == pytest.approx(result.member("AB").V(5), rel=1e-9)


def test_an_arch_with_its_mode_bends_as_the_mode():
    load = {"type": "distributed", "member": "AB", "qy": -2, "axes": "projected"}
    arc = {"arc": {"shape": "parabola", "rise": 2}, "axial": "rigid"}
    arch = model({"A": [0, 0], "B": [10, 0]}, {"AB": arc}, {"A": "pinned", "B": "pinned"}, load, order=2)
    found, result = femcore.buckle(arch, "q", 1), femcore.solve(imperfect(arch, 0.02))["both"]
    expected = 0.02 * found.shapes[0].member("AB").uy([2, 4, 9]) / (found.factors[0] - 1)
    assert result.member("AB").uy([2, 4, 9]) == pytest.approx(expected, rel=1e-3)
    assert femcore.limit_load(arch, "q").kind == "bifurcation"


def arch_with_a_post():
    load = {"type": "distributed", "member": "AB", "qy": -2, "axes": "projected"}
    nodes = {"A": [0, 0], "B": [10, 0], "C": {"on": "AB", "at": 3}, "D": [2.6, 4]}
    members = {"AB": {"arc": {"shape": "parabola", "rise": 2}}, "CD": {}}
    return model(nodes, members, {"A": "pinned", "B": "fixed"}, load, nodal("D", fy=-3), order=2)


@pytest.mark.parametrize(("order", "mode", "amplitude"), [(2, 2, 0.02), (3, 1, -0.05)])
def test_a_model_with_a_mode_is_proved_and_its_shape_is_checked(order, mode, amplitude):
    check = check_model(imperfect(arch_with_a_post(), amplitude, order, mode=mode))
    assert check.passed, check.text()
    assert check.further.findings["imperfections"].passed


@pytest.mark.parametrize("order", [2, 3])
def test_the_proof_fails_the_results_of_another_amplitude(order):
    right, wrong = (imperfect(column(nodal("B", fy=-20)), amplitude, order) for amplitude in (0.01, 0.0101))
    assert not prove(right, femcore.solve(wrong)).passed


@pytest.mark.parametrize("slip", [{"mode": 2}, {"amplitude": 0.0105}, {"amplitude": -0.01}])
def test_a_shape_that_is_not_the_named_mode_fails_its_check(monkeypatch, slip):
    from femcore.system import mode_imperfection as solver

    find, fit = solver._mode, solver._slopes
    monkeypatch.setattr(solver, "_mode", lambda structure, load, place: find(structure, replace(load, **slip), place))
    monkeypatch.setattr(solver, "_slopes", lambda mode, amplitude: fit(mode, slip.get("amplitude", amplitude)))
    check = check_model(imperfect(column(nodal("B", fy=-20)), 0.01))
    assert check.proof.passed
    assert check.further.findings["imperfections"].passed is False


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: femcore.solve(imperfect(column(nodal("B", fy=-1)), 0.01, order=1)), "order = 2"),
        (lambda: imperfect(column(nodal("B", fy=1)), 0.01), "no buckling mode 1"),
        (lambda: imperfect(column(nodal("B", fy=-1)), 0.01, case="snow"), r"loads\[0\].case"),
    ],
)
def test_what_a_mode_cannot_do_is_refused(attempt, words):
    with pytest.raises(femcore.ModelError, match=words):
        attempt()


def stayed_post(**tables):
    """A stiff post, held at its head by two level, weightless cables with a tension of 10."""
    nodes, rope = {"A": [0, 0], "B": [0, 5], "L": [-8, 5], "R": [8, 5]}, 1e-6 * 2.1e8
    cable = {"section": "rope", "type": "cable", "length": 8 / (1 + 10 / rope)}
    members = {"AB": {"section": "rod", "type": "truss", "axial": "rigid"}, "LB": cable, "RB": cable}
    tables["materials"] = {"steel": {"E": 2.1e8, "unit_weight": 0}}
    tables["sections"] = {"rod": {"material": "steel", "A": EA / 2.1e8}, "rope": {"material": "steel", "A": 1e-6}}
    post = model(nodes, members, dict.fromkeys("ALR", "pinned"), nodal("B", fy=-20), order=1, **tables)
    return post, 2 * rope / cable["length"]


def test_cables_hold_a_post_as_springs():
    post, spring = stayed_post(masses={"B": 3})
    assert femcore.buckle(post, "q", 1).factors[0] == pytest.approx(spring * 5 / 20, rel=1e-6)
    assert femcore.limit_load(post, "q").factor == pytest.approx(spring * 5 / 20, rel=1e-5)
    frequency = math.sqrt((spring - 20 / 5) / 3) / (2 * math.pi)
    assert femcore.modes(post, 1, preload="q").frequencies[0] == pytest.approx(frequency, rel=1e-6)


def test_a_guyed_mast_has_a_critical_factor_near_its_limit_load():
    mast = guyed_mast(order=1, wind=0.0)
    assert femcore.buckle(mast, "q", 1).factors[0] == pytest.approx(femcore.limit_load(mast, "q").factor, rel=0.01)
    assert femcore.solve(mast).stability.factor == pytest.approx(femcore.buckle(mast, "q", 1).factors[0])
    weight = 78.5 * (12 * EA / 2.1e8 + 30 * 1e-4)
    assert femcore.modes(mast, 2, preload="dead").mass == pytest.approx(weight / 9.80665, rel=1e-4)
