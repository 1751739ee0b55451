"""Gaps, anchors, bearings that lift, and bars that are tightened. Each result is also proved."""

import math

import pytest

import femcore
from tests.solver.helpers import EA, EI, assert_close, beam, build, changed, nodal, portal, solve, uniform
from validation.model_check.proof import prove


def proved(data):
    results = solve(data)
    found = prove(build(data), results)
    assert found.passed, found.text()
    return results


@pytest.mark.parametrize(("only", "sign"), [("compression", 1), ("contact", 1), ("tension", -1)])
@pytest.mark.parametrize("spring", ["fixed", 2000.0])
def test_a_support_acts_once_its_gap_has_closed(only, sign, spring):
    factors = {"little": 0.2, "much": 3.0, "away": -1.0}
    data = beam(4, "fixed", {"uy": spring, "only": only, "gap": 0.005}, [uniform(qy=-10 * sign)])
    data["combinations"] = {name: {"q": factor} for name, factor in factors.items()}
    results, give = proved(data), 4**3 / (3 * EI) + (0 if spring == "fixed" else 1 / spring)
    for name, factor in factors.items():
        assert_close(
            results[name].reaction("B").fy, sign * max(factor * 10 * 4**4 / (8 * EI) - 0.005, 0) / give, scale=1
        )
    assert not prove(
        build(changed(data, supports=data["supports"] | {"B": data["supports"]["B"] | {"gap": 0.004}})), results
    ).passed


def test_a_bearing_holds_sideways_only_while_it_is_pressed():
    data = beam(4, "fixed", {"ux": "fixed", "uy": "fixed", "only": "contact"}, [uniform(qy=1), nodal("B", fx=5)])
    results = proved(data | {"combinations": {"down": {"q": -1}}})
    assert_close([results[name].reaction("B") for name in ("q", "down")], [[0, 0, 0], [5, 1.5, 0]])
    holding = changed(data, supports=data["supports"] | {"B": {"ux": "fixed", "uy": "fixed", "only": "compression"}})
    assert not prove(build(data), solve(holding)).passed
    with pytest.raises(femcore.ModelError, match=r"supports\.B\.only: collapse"):
        femcore.collapse(build(data), "q")


def test_an_anchor_raises_the_collapse_load_only_when_it_is_pulled():
    data = beam(4, "fixed", {"uy": "fixed", "only": "tension"}, [uniform(qy=1)], combinations={"down": {"q": -1}})
    factors = [femcore.collapse(build(data), name).factor for name in ("q", "down")]
    assert factors == pytest.approx([(6 + 4 * math.sqrt(2)) * 250 / 16, 2 * 250 / 16], rel=1e-6)


def test_a_gap_needs_its_side():
    with pytest.raises(femcore.ModelError, match="on which side"):
        build(beam(4, "fixed", {"uy": "fixed", "gap": 0.01}))


def tightened(loads, **keys):
    bar = {"type": "truss", "section": "rod", "pretension": {"force": 20, "case": "q"}} | keys
    return portal("fixed", loads, {"BC": bar}, combinations={"twice": {"q": 2}})


@pytest.mark.parametrize("keys", [{}, {"only": "tension"}])
def test_a_bar_is_tightened_under_its_case_and_the_turns_take_no_factor(keys):
    results = proved(tightened([nodal("B", fx=-8)], **keys))
    column = 5**3 / (3 * EI)
    from_load = 8 * column / (2 * column + 12 / EA)
    assert_close([results[name].member("BC").N(0) for name in ("q", "twice")], [20, 20 + from_load])
    assert_close(results["q"].member("BC").unstressed_length - 12, -(20 - from_load) * (2 * column + 12 / EA))


def test_buckling_raises_the_load_and_not_the_pretension():
    """The tie pulls along the strut, which so buckles at Euler's load less the tie's force, however soft the tie."""
    data = beam(6, "pinned", "roller", [nodal("B", fx=-1000)])
    data["nodes"]["C"], data["supports"]["C"], data["cases"]["none"] = [-6, 0], "pinned", {}
    data["sections"]["rod"]["A"] = 1e-3
    data["members"]["CB"] = {"nodes": ["C", "B"], "section": "rod", "type": "truss"}
    data["members"]["CB"]["pretension"] = {"force": 300, "case": "none"}
    with pytest.warns(femcore.FemcoreWarning):
        factor = femcore.buckle(build(data), "q", 1).factors[0]
    assert factor == pytest.approx((math.pi**2 * EI / 36 - 300) / (1000 / 1.05), rel=1e-6)


def test_a_bar_whose_force_statics_fixes_cannot_be_tightened():
    data = beam(4, "pinned", "roller", member={"type": "truss", "pretension": {"force": 20, "case": "q"}})
    with pytest.raises(femcore.ConvergenceError, match="'AB' their pretension"):
        solve(data)
