"""Combinations that are too many to list, against their full enumeration."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

import femcore
from femcore import Model, ModelError
from femcore.analysis.governing import candidates
from femcore.builder import structure_of
from femcore.present.analysis_tables import buckling_tables, collapse_tables

QUANTITIES = ("N", "V", "M", "uy", "deflection", "stress_top")
pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def hall(seed, *, order=1, rods=False, symmetric=False, **site):
    """Two slender bays with a step, and a crane in the first."""
    draw = random.Random(seed).uniform
    left, low, high = draw(10, 16), draw(6, 7), draw(8, 10)
    right, high = (left, low) if symmetric else (draw(10, 16), high)
    nodes = {"A0": [0, 0], "A1": [0, 5], "A": [0, low], "B0": [left, 0], "B1": [left, 5], "B": [left, low]}
    nodes |= {"C0": [left + right, 0], "C": [left + right, high], "r": [left / 2, low + 1]}
    nodes |= {"s": [left + right / 2, high + 1]} | ({} if symmetric else {"T": [left, high]})
    top = ["B"] if symmetric else ["B", "T"]
    chain = ["A0", "A1", "A", "r", *top, "s", "C", "C0"]
    if symmetric:
        nodes["C1"] = [2 * left, 5]
        chain.insert(-1, "C1")
    pairs = [*pairwise(chain), ("B0", "B1"), ("B1", "B")]
    members = {a + b: {"nodes": [a, b], "section": "frame"} for a, b in pairs}
    if rods:
        members |= {a + b: {"nodes": [a, b], "section": "rod", "type": "truss", "only": "tension"} for a, b in RODS}
    lean = {"lean": {"kind": "imperfection", "loads": [{"type": "sway", "angle": 0.004}]}} if order == 2 else {}
    return {
        "spacing": 6,
        "sections": {
            "frame": {"profile": "IPE 330", "material": "S355"},
            "rod": {"profile": "RD 12", "material": "S355"},
        },
        "nodes": nodes,
        "members": members,
        "supports": dict.fromkeys(("A0", "B0", "C0"), "pinned"),
        "site": {"length": 36, "skin": [a + b for a, b in pairs[:-2]], "roofing": draw(0.3, 0.6), "imposed": 0.4}
        | {"snow": {"ground": draw(0.6, 1.5)}, "wind": {"pressure": draw(0.2, 0.5)}}
        | site,
        "cases": {"dead": {"kind": "permanent", "self_weight": True}} | lean,
        "rules": {"serviceability": []},
        "analysis": {"order": order},
    }


RODS = (("A0", "B"), ("B0", "A"))
CRANE = {"cranes": {"crane": {"rails": ["A1", "B1"], "capacity": 80}}}


def listed(data):
    """The same hall with its cases written out, and so with a list of all its combinations."""
    cases = Model.from_dict(data).cases
    model = Model.from_dict({key: table for key, table in data.items() if key != "site"} | {"cases": cases})
    assert isinstance(model.envelopes["ULS"], tuple)
    return model


def extremes(model, envelope):
    """(places, 2), with the least values negated."""
    found = [envelope.member(name).extreme(quantity) for name in model.members for quantity in QUANTITIES]
    found += [envelope.reaction(node, key) for node in model.supports for key in ("fx", "fy")]
    found += [envelope.displacement(node, "ux") for node in model.nodes]
    return np.array([(-each.min.value, each.max.value) for each in found])


def assert_envelopes_agree(data, share):
    model, every = Model.from_dict(data), listed(data)
    results, reference = femcore.solve(model), femcore.solve(every)
    assert not isinstance(model.envelopes["ULS"], tuple)
    assert len(results) < len(reference) / 2
    ours, theirs = extremes(model, results.envelopes["ULS"]), extremes(every, reference.envelopes["ULS"])
    assert (np.abs(ours - theirs) <= share * np.abs(theirs).max(axis=1, keepdims=True) + 1e-9).all()
    assert results.stability.factor == pytest.approx(reference.stability.factor, rel=5e-3)
    return results, reference


@pytest.mark.parametrize("seed", range(40))
def test_the_numbered_combinations_are_the_listed_ones(seed):
    draw = random.Random(seed)
    cases = {name: {"kind": "permanent", "source": draw.choice("ab")} for name in "GH"}
    for name in "pqrstu":
        kind, groups = draw.choice(["snow", "wind", "crane", "roof", "imposed"]), draw.sample("xyz", draw.randrange(3))
        alike = [other for other, keys in cases.items() if keys["kind"] == kind and not keys["group"]]
        cases[name] = {
            "kind": kind,
            "group": groups,
            "requires": alike[:1] if not groups and draw.random() < 0.4 else [],
        }
    cases["lean"] = {"kind": "imperfection", "loads": [{"type": "sway", "angle": 0.005}]}
    found = []
    for is_listed in (True, False):
        model = Model().set_rules(ultimate=("6.10", "6.10ab")[seed % 2], listed=is_listed)
        for name, keys in cases.items():
            model.add_case(name, **keys)
        every = model.combinations
        found.append({key: {frozenset(every[n].items()) for n in names} for key, names in model.envelopes.items()})
    assert found[0] == found[1]


@pytest.mark.parametrize(("seed", "site"), [(0, {}), (1, CRANE | {"wind": None}), (2, CRANE | {"snow": None})])
def test_a_linear_envelope_equals_that_of_the_full_list(seed, site):
    results, reference = assert_envelopes_agree(hall(seed, **site) | {"rules": {"ultimate": "6.10ab"}}, 1e-11)
    ours, theirs = (each.envelopes["ULS"].member("Ar") for each in (results, reference))
    x = np.linspace(0, ours.length, 7)
    assert np.array(ours.bounds("M", x)) == pytest.approx(np.array(theirs.bounds("M", x)), rel=1e-11)
    for peak in (*ours.extreme("M"), *ours.at("M", 2.5)):
        assert results[peak.by].member("Ar").M(peak.x) == pytest.approx(peak.value, rel=1e-11)
    assert {peak.by for peak in ours.extreme("M")} <= set(results)


@pytest.mark.parametrize(("seed", "site"), [(3, {}), (4, {}), (36, CRANE | {"snow": None})])
def test_second_order_finds_what_governs(seed, site):
    results, _ = assert_envelopes_agree(hall(seed, order=2, **site), 5e-3)
    assert results.stability.factor < 10


def test_screening_in_parts_chooses_the_same_combinations(monkeypatch):
    data = hall(36, order=2, **CRANE)
    data["rules"] = data.get("rules", {}) | {"listed": False}
    whole = femcore.solve(Model.from_dict(data))
    monkeypatch.setattr("femcore.analysis.non_linear.screening._READINGS_AT_A_TIME", 10_000)
    in_parts = femcore.solve(Model.from_dict(data))
    assert list(in_parts) == list(whole)
    assert len({each._solution for each in in_parts.values()}) > 2 * len({each._solution for each in whole.values()})


@pytest.mark.parametrize("quantity", ["M", "uy"])
def test_an_envelope_that_keeps_only_its_forces_gives_any_section(monkeypatch, quantity):
    monkeypatch.setattr("femcore.analysis.non_linear.second_order_batch.fits_lanes", lambda _: False)
    monkeypatch.setattr("femcore.analysis.non_linear.solving._MOST_KEPT", 0)
    results = femcore.solve(Model.from_dict(hall(0, order=2)))
    each = [getattr(results[name].member("Ar"), quantity)(1.3) for name in results if name.startswith("ULS")]
    low, high = results.envelopes["ULS"].member("Ar").at(quantity, 1.3)
    assert (low.value, high.value) == pytest.approx((min(each), max(each)), rel=1e-12)


def test_rods_that_go_slack_find_what_governs():
    data = hall(6, rods=True, snow=None, wind={"pressure": 0.5, "inside": 0.2, "roof_leeward": -0.3}, **CRANE)
    assert_envelopes_agree(data, 5e-3)


def test_tightened_rods_find_what_governs():
    data = hall(4, rods=True, wind={"pressure": 0.6})
    for start, end in RODS:
        data["members"][start + end]["pretension"] = {"force": 12, "case": "dead"}
    assert_envelopes_agree(data, 5e-3)


def test_slack_cables_find_what_governs():
    data = hall(4, snow=None, wind={"pressure": 0.6, "inside": 0.2, "roof_leeward": -0.3}, **CRANE)
    for start, end in RODS:
        length = 1.0005 * math.dist(data["nodes"][start], data["nodes"][end])
        data["members"][start + end] = {"nodes": [start, end], "section": "rod", "type": "cable", "length": length}
    model = Model.from_dict(data)
    results = femcore.solve(model)
    others = sorted(set(model.envelopes["ULS"]) - set(results))
    assert len(others) > 2 * len(results)
    envelope = results.envelopes["ULS"]
    for name in random.Random(0).sample(others, 30):
        for member, quantity in (("A0B", "N"), ("B0A", "N"), ("Ar", "M"), ("B0B1", "M")):
            whole, one = (each.member(member).extreme(quantity) for each in (envelope, results[name]))
            room = 5e-3 * abs(whole.largest.value)
            assert whole.min.value - room <= one.min.value <= one.max.value <= whole.max.value + room


def test_a_foot_that_lifts_under_few_combinations_is_found():
    data = hall(1, snow=None, wind={"pressure": 0.7, "inside": 0.2, "roof_leeward": -0.3}, **CRANE)
    data["supports"] |= {"A0": "fixed", "B0": {"ux": "fixed", "uy": "fixed", "only": "compression"}}
    _, reference = assert_envelopes_agree(data, 5e-3)
    assert 0 < sum(result.reaction("B0").fy == 0 for result in reference.values()) < len(reference) / 20


@pytest.mark.parametrize("order", [1, 2])
def test_member_checks_find_what_governs(order):
    data = hall(7, order=order)
    data["restraints"] = {"all": {"member": list(data["members"]), "every": 2.5, "twist": "fixed"}}
    ours, theirs = femcore.design(Model.from_dict(data)), femcore.design(listed(data))
    for name, member in theirs.members.items():
        assert ours.members[name].utilisation == pytest.approx(member.utilisation, rel=5e-3)


def test_the_choice_for_a_hall_that_cannot_be_solved_leans_both_ways():
    model = Model.from_dict(hall(8, order=2, snow={"ground": 15}))
    leans = [model.combinations[name]["lean"] for name in candidates(structure_of(model), "ULS")]
    assert leans.count(1) == leans.count(-1) > 0
    with pytest.raises(femcore.MechanismError):
        femcore.solve(model)


@pytest.mark.parametrize("order", [1, 2])
def test_a_symmetric_hall_has_symmetric_envelopes(order):
    cranes = {name: {"rails": rails, "capacity": 50} for name, rails in (("a", ["A1", "B1"]), ("b", ["B1", "C1"]))}
    envelope = femcore.solve(Model.from_dict(hall(9, order=order, symmetric=True, cranes=cranes))).envelopes["ULS"]
    for left, right in (("A0A1", "C1C0"), ("Ar", "sC"), ("rB", "Bs")):
        x = np.linspace(0, envelope.member(left).length, 14)
        one, other = (np.array(envelope.member(name).bounds("M", x)) for name in (left, right))
        assert one == pytest.approx(other[:, ::-1], abs=1e-6)


def test_any_combination_is_solved_when_asked_for():
    model = Model.from_dict(hall(10, order=2, **CRANE) | {"envelopes": {"own": ["ULS-4321"]}})
    results = femcore.solve(model)
    name = next(name for name in model.envelopes["ULS"] if name not in set(results))
    model.add_combination("copy", model.combinations[name])
    assert results[name].end_forces == pytest.approx(femcore.solve(model)["copy"].end_forces, abs=1e-6)
    assert results.envelopes["own"].reaction("A0", "fy").max.by == "ULS-4321"
    for wrong in ("ULS-0", "ULS-01", f"ULS-{len(model.envelopes['ULS']) + 1}"):
        with pytest.raises(ModelError, match="there is no case or combination"):
            results[wrong]


def test_a_train_outside_the_rules_needs_no_list():
    model = Model().add_section("beam", profile="IPE 300", material="S235").add_node("A", 0, 0).add_node("B", 8, 0)
    model.add_member("AB", ["A", "B"], "beam").add_support("A", "pinned").add_support("B", "roller")
    for number in range(15):
        model.add_case(f"q{number}", kind="imposed").add_load(f"q{number}", "distributed", member="AB", qy=-1)
    model.add_train("hoist", "AB", wheels=[{"offset": 0, "fy": -10}], kind="none")
    results = femcore.solve(model.add_combination("lift", {"q0": 1, "hoist": 2}))
    assert "lift" not in results
    assert results.envelopes["lift"].member("AB").extreme("M").max.value == pytest.approx(8**2 / 8 + 2 * 10 * 8 / 4)
    assert results.envelopes["ULS"].member("AB").extreme("M").max.value == pytest.approx(15 * 1.5 * 8**2 / 8)


def test_a_train_among_numbered_combinations_has_the_envelope_of_the_full_list():
    data = hall(2, wind={"pressure": 0.4, "inside": 0.2, "roof_leeward": -0.3}, imposed=0)
    data["moving"] = {
        "hoist": {"path": ["Ar", "rB"], "wheels": [{"fy": -30}, {"offset": 2, "fy": -20}], "kind": "crane"}
    }
    data["restraints"] = {"all": {"member": list(data["members"]), "every": 2.5, "twist": "fixed"}}
    data["rules"]["listed"] = False
    model, every = Model.from_dict(data), listed(data | {"rules": {"serviceability": []}})
    results, reference = femcore.solve(model), femcore.solve(every)
    ours, theirs = extremes(model, results.envelopes["ULS"]), extremes(every, reference.envelopes["ULS"])
    assert ours == pytest.approx(theirs, rel=1e-7, abs=1e-8)
    assert results.stability.factor == pytest.approx(reference.stability.factor, rel=5e-3)
    peak = results.envelopes["ULS"].member("Ar").extreme("M").max
    assert "hoist" in peak.position
    assert peak.by not in results
    assert results.envelopes[peak.by].member("Ar").extreme("M").max.value == pytest.approx(peak.value)
    assert not any("hoist" in model.combinations.get(name, ()) for name in results)
    with pytest.raises(ModelError, match="holds a wheel train"):
        femcore.collapse(model, "ULS")


@pytest.mark.parametrize(
    ("analyse", "tables"), [(femcore.buckle, buckling_tables), (femcore.collapse, collapse_tables)]
)
def test_a_factor_from_a_shortlist_says_so(analyse, tables):
    data = hall(1)
    del data["site"]["wind"]
    some = analyse(Model.from_dict(data | {"rules": {"serviceability": [], "listed": False}}), "ULS")
    every = analyse(listed(data), "ULS")
    least = [found.factor if analyse is femcore.collapse else found.factors[0] for found in (some, every)]
    assert least[0] == pytest.approx(least[1], rel=5e-3)
    assert "too many to list" in some.to_dict()["notes"][0]
    assert some.notes[0] in tables(some)
    assert not every.notes
