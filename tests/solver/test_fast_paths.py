"""Each path that exists only for speed gives what the general one does, and is shown to have run."""

import numpy as np
import pytest

import femcore
from femcore.analysis.non_linear.lanes import CombinationsInLanes
from femcore.analysis.non_linear.second_order_batch import Together
from femcore.builder import structure_of
from femcore.system import condense
from femcore.system.axial_forces import effects_of
from femcore.system.solution import Problem
from tests import random_models
from tests.solver.helpers import solve

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

STRAIGHT = ["plain", "truss", "bar", "taper", "haunch", "cut haunch", "rigid axial"]
CROSSED = [(7 * k + e, kind, ends) for k, kind in enumerate(STRAIGHT) for e, ends in enumerate(random_models.ENDS)]


def straight_frame(seed, kind, ends):
    shear = kind in ("plain", "truss", "rigid axial") and seed % 2 == 0
    data = random_models.frame(seed, kind, ends, shear)
    data["members"]["other"] = {"nodes": ["E2", "E1"], "section": "slim"}
    if shear:
        data["members"]["column1"]["section"] = "slim"
    if seed % 3 == 0:
        data = random_models.as_built(data)
    if seed % 4 == 0 and kind != "rigid axial":
        data["links"] = {"l": {"nodes": ["E0", "E2"], "ux": 900.0, "uy": "fixed"}}
    lean = [{"type": "sway", "angle": 0.005}, {"type": "bow", "member": "column0", "ratio": 99}]
    data["cases"]["lean"], data["analysis"]["order"] = {"loads": lean}, 2
    data["combinations"]["all"]["lean"] = 1.0
    data["combinations"]["heavy"] = {"weight": 4 if kind == "bar" else 40, "lean": -1, "nodal": 1}
    return data | {"envelopes": {"e": ["heavy", "point", "all", "temperature", "local"]}}


def assert_same(found, expected):
    assert np.abs(np.subtract(found, expected)).max() <= 2e-9 * np.abs(expected).max() + 1e-13


def in_turn(data, monkeypatch):
    monkeypatch.setattr(Together, "solve", lambda *_: ())
    results = solve(data)
    assert not any(isinstance(result._solution, CombinationsInLanes) for result in results.values())
    return results


@pytest.mark.parametrize(("seed", "kind", "ends"), CROSSED[::2])
def test_combinations_in_lanes_equal_those_solved_in_turn(seed, kind, ends, monkeypatch):
    data = straight_frame(seed, kind, ends)
    fast, general = solve(data), in_turn(data, monkeypatch)
    assert all(isinstance(fast[name]._solution, CombinationsInLanes) for name in data["envelopes"]["e"])
    assert fast.warnings == general.warnings
    for name in ("all", "heavy"):
        for table in ("displacements", "reactions", "end_forces"):
            assert_same(getattr(fast[name], table), getattr(general[name], table))
        found, expected = (each[name].along(np.linspace(0, 1, 14)) for each in (fast, general))
        for quantity, values in expected.items():
            assert_same(found[quantity], values)
        for link in data.get("links", ()):
            assert_same(fast[name].link(link), general[name].link(link))
        assert fast[name].residual < 1e-12
    for member in ("it", "column0"):
        one, other = (each.envelopes["e"].member(member) for each in (fast, general))
        for quantity in (*other.quantities, "ux", "uy", "rz"):
            x = np.linspace(0, one.length, 9)
            size = np.abs(other.bounds(quantity, x)).max()
            if size < 1e-9:  # a bar's moment
                continue
            assert_same(one.bounds(quantity, x, "before"), other.bounds(quantity, x, "before"))
            assert_same(*([peak.value for peak in each.extreme(quantity)] for each in (one, other)))
            for peak in one.extreme(quantity):
                own, side = general[peak.by].member(member), ("before", "after")
                at = np.array([[own.value(key, peak.x, s) for key in (quantity, *peak.forces)] for s in side])
                assert np.isclose(at, [peak.value, *peak.forces.values()], 1e-7, 1e-7).all(axis=1).any()


def test_a_combination_past_buckling_is_refused_and_spoils_no_other_lane():
    data = straight_frame(1, "cut haunch", "fixed")
    data["combinations"] |= {f"times {n}": {"weight": n} for n in (5, 10, 20, 1e5, 30)}
    names = list(data["combinations"])
    structure = structure_of(femcore.Model.from_dict(data))
    ((_, solved),) = Together(structure).solve(names)
    assert solved == [name for name in names if name != "times 100000.0"]
    with pytest.raises(femcore.MechanismError, match=r"'times 100000\.0' lies past the first buckling load"):
        solve(data)


def test_of_equal_combinations_the_first_governs():
    data = straight_frame(1, "haunch", "fixed")
    data["combinations"] = {f"C{n}": {"weight": 1 + (n % 5 == 3), "global": 1} for n in range(20)}
    results = solve(data | {"envelopes": {"e": list(data["combinations"])}})
    assert results.envelopes["e"].member("column0").extreme("N").min.by == "C3"


ARCS = [(seed, kind, "fixed") for seed in range(3) for kind in ("circle", "parabola", "tapered arc", "rigid arc")]


@pytest.mark.parametrize(("seed", "kind", "ends"), CROSSED[::4] + ARCS)
def test_beam_columns_condense_as_the_general_march_does(seed, kind, ends, monkeypatch):
    data = straight_frame(seed, kind, ends)
    if "arc" in data["members"]["it"] and seed == 2 and kind != "tapered arc":
        data["members"]["it"]["haunches"] = {"start": {"length": 2.0}}  # whose centroid leaves the axis
    structure = structure_of(femcore.Model.from_dict(data))
    first = Problem(structure.frame, structure.supports, structure.loads).solve()
    weight = first.forces[:1, :, 0], first.state.elements[:1]
    effects, left, quick = effects_of(first.mesh, *weight).times(40.0).pieces, [], condense.condense_beam_columns
    monkeypatch.setattr(condense, "condense_beam_columns", lambda *given: left.append(quick(*given)))
    fast = condense.condense(first.mesh, structure.loads, effects).response
    assert left == [0]
    monkeypatch.setattr(condense, "condense_beam_columns", lambda *_: 1)
    general = condense.condense(first.mesh, structure.loads, effects).response
    for found, expected in zip(fast, general, strict=True):
        for field in expected.dtype.names:
            assert np.abs(found[field] - expected[field]).max() <= 1e-12 * np.abs(expected[field]).max()
