"""Each variant of a batch is what `solve` gives for the same model written out by itself."""

import copy
import itertools
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import femcore
from femcore.analysis.batch import solving
from femcore.builder import structure_of
from tests import random_models
from tests.solver.helpers import EI, A, E, I, assert_close, beam, build, model, nodal, point, portal, solve, uniform

PLAIN_KINDS = ["plain", "truss", "bar"]
FLOORS = {"displacements": 1e-4, "end_forces": 1.0, "reactions": 1.0}  # for cases that cause next to nothing

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


@pytest.fixture
def general(monkeypatch):
    """The variants that the kernel left to the general solver, in stacks or in turn."""
    sent, original = [], solving._solve_what_is_left
    monkeypatch.setattr(
        solving,
        "_solve_what_is_left",
        lambda *given: sent.extend(np.flatnonzero(~given[-1].complete)) or original(*given),
    )
    return sent


def sections_of(data):
    frame = structure_of(build(data)).frame
    return [list(frame.sections.values())[index] for index in frame.section_index]


def draw(data, count, seed=0, shift=0.3):
    random, nodes = np.random.default_rng(seed), np.array(list(data["nodes"].values()), dtype=float)
    own = np.array([(section.A, section.I or 0.0) for section in sections_of(data)])
    areas, inertias = own.T[:, None] * random.uniform(0.4, 2.5, (2, count, len(own)))
    return {"coordinates": nodes + random.uniform(-shift, shift, (count, *nodes.shape)), "A": areas, "I": inertias}


def written_out(data, variant, coordinates=None, A=None, I=None):
    own = copy.deepcopy(data)
    if coordinates is not None:
        own["nodes"] = dict(zip(data["nodes"], np.asarray(coordinates)[variant].tolist(), strict=True))
    if A is not None:
        for number, (name, section) in enumerate(zip(data["members"], sections_of(data), strict=True)):
            values = {"A": A[variant, number], "I": I[variant, number], "As": section.As, "h": section.h}
            own["sections"][f"own {name}"] = {"material": "steel"} | {k: float(v) for k, v in values.items() if v}
            own["members"][name]["section"] = f"own {name}"
    return own


def assert_variant(batch, variant, results, names=None):
    for name, (quantity, floor) in itertools.product(names or results, FLOORS.items()):
        assert_close(getattr(batch[name], quantity)[variant], getattr(results[name], quantity), 1e-9, floor)


def assert_like_solve(data, arguments, variants=None):
    batch = femcore.solve_batch(build(data), **arguments)
    for variant in variants or range(len(batch.failed)):
        assert_variant(batch, variant, solve(written_out(data, variant, **arguments)))
    return batch


def plain_frame(seed, kind, ends):
    data = random_models.frame(seed, kind, ends)
    other = random_models.frame(seed, PLAIN_KINDS[seed % 2], random_models.ENDS[seed // 3 % 7])["members"]["it"]
    data["members"]["other"], data["members"]["column1"]["section"] = other | {"nodes": ["E2", "E1"]}, "slim"
    return data


@pytest.mark.parametrize(("seed", "choice"), list(enumerate(itertools.product(PLAIN_KINDS, random_models.ENDS))))
def test_the_kernel_agrees_for_every_member_end_and_load(seed, choice, general):
    data = plain_frame(seed, *choice)
    batch = assert_like_solve(data, draw(data, 135, seed), [0, 63, 64, 134])
    assert list(batch) == [*random_models.LOADS, "all"]
    assert not general


JOINTS = ["fixed", "free", 4e4]


@pytest.mark.parametrize("direction", ["ux", "uy"])
def test_every_pair_of_joints_agrees_or_is_a_mechanism(direction, general):
    loads = [uniform("BC", qx=[1, 3], qy=[-9, -2]), point(4.0, "BC", fx=3, fy=-20, mz=7), nodal("B", fx=5, mz=2)]
    for first, last, first_rz, last_rz in itertools.product(JOINTS, repeat=4):
        ends = {"start": {direction: first, "rz": first_rz}, "end": {direction: last, "rz": last_rz}}
        data = portal("fixed", loads, {"BC": ends})
        arguments, loose = draw(data, 1), [first, last].count("free")
        general.clear()
        if loose == 2 or (direction == "uy" and loose and first_rz == last_rz == "free"):
            assert list(femcore.solve_batch(build(data), **arguments).status) == ["mechanism"]
        else:
            assert_like_solve(data, arguments)
            assert not general


def test_a_cantilever_follows_the_closed_form():
    lengths, inertias = np.linspace(2, 9, 70), np.linspace(1e-4, 5e-4, 70)
    coordinates = np.zeros((70, 2, 2))
    coordinates[:, 1, 0] = lengths
    data = beam(5, "fixed", None, [uniform(qy=-3)])
    result = femcore.solve_batch(build(data), coordinates, I=inertias[:, None])["q"]
    np.testing.assert_allclose(result.displacements[:, 1, 1], -3 * lengths**4 / (8 * E * inertias), rtol=1e-12)
    np.testing.assert_allclose(result.end_forces[:, 0, 2], -3 * lengths**2 / 2, rtol=1e-12)
    np.testing.assert_allclose(result.reactions[:, 0, 1], 3 * lengths, rtol=1e-12)


def test_a_clamped_beam_has_no_unknowns_and_its_weight_follows_the_area():
    data = beam(6, "fixed", "fixed", cases={"q": {"self_weight": True}})
    areas = np.array([0.002, 0.03])
    result = femcore.solve_batch(build(data), A={"AB": areas})["q"]
    np.testing.assert_allclose(result.end_forces[:, 0, 2], -78.5 * areas * 6**2 / 12, rtol=1e-12)


def test_positions_by_length_fraction_and_x_follow_the_geometry(general):
    loads = [
        point({"x": 7.0}, "BC", fy=-30, mz=4),
        point(2.5, ["DC", "BC"], fx=8),
        uniform("BC", qy=[-2, -7], span=[1.0, {"x": 10.0}], axes="projected"),
        uniform("AB", qx=3, span=[{"fraction": 0.2}, 4.0]),
        {"type": "misfit", "member": "BC", "elongation": 0.003},
    ]
    data = portal("fixed", loads, {"BC": {"start": {"offset": [0.3, 0.1]}}})
    assert_like_solve(data, draw(data, 5))
    assert not general


@pytest.mark.parametrize("at", [6.0, {"x": 6.0}])
def test_a_load_may_reach_the_end_of_its_member_but_not_pass_it(at):
    data = beam(8, "fixed", None, [point(at, fy=-5, mz=1)])
    coordinates = [[[0, 0], [length, 0]] for length in (7, 6, 6 + 1e-10, 5, 9)]
    batch = assert_like_solve(data, {"coordinates": coordinates}, [0, 1, 2, 4])
    assert list(batch.status) == ["solved", "solved", "solved", "invalid", "solved"]
    assert "cases.q.loads[0].at" in str(batch.errors[3])


@pytest.mark.parametrize("kind", ["plain", "foundation"])
def test_factors_scale_every_kind_of_load_before_combination(kind):
    data, random = plain_frame(3, kind, "springs"), np.random.default_rng(1)
    factors = {case: random.uniform(-2, 2, 3) for case in random_models.LOADS[1:]}
    batch = femcore.solve_batch(build(data), factors=factors)
    for variant in range(3):
        own = {case: float(factors[case][variant]) if case in factors else 1.0 for case in random_models.LOADS}
        combinations = {"all": {case: own[case] * factor for case, factor in data["combinations"]["all"].items()}}
        results = solve(data | {"combinations": combinations})
        assert_variant(batch, variant, results, ["all", "weight"])
        assert_close(batch["local"].end_forces[variant], own["local"] * results["local"].end_forces)


@pytest.mark.parametrize("kind", sorted(set(random_models.KINDS) - set(PLAIN_KINDS)))
def test_other_members_go_through_the_general_solver(kind, general):
    data = plain_frame(4, kind, "offsets")
    arguments = draw(data, 2)
    tapered = kind in ("taper", "haunch", "cut haunch", "tapered arc")
    assert_like_solve(data, {"coordinates": arguments["coordinates"]} if tapered else arguments)
    assert general == [0, 1]


def test_a_model_from_arrays_varies_like_any_other(general):
    def portal_of(coordinates, areas):
        return femcore.Model.from_arrays(
            coordinates, [[0, 1], [1, 2], [3, 2]], E=E, A=areas, I=I, supports={0: "fixed", 3: "pinned"},
            member_loads={"wind": [[2, 0], [0, 0], [1, 0]], "snow": [[0, 0], [0, -4], [0, 0]]}, axes="projected",
        )  # fmt: skip

    arguments = draw(portal(), 2)
    coordinates, areas = arguments["coordinates"], arguments["A"] * [[1], [1e8]]
    batch = femcore.solve_batch(portal_of(coordinates[0] + 1, A), coordinates, areas)
    for variant in range(2):
        assert_variant(batch, variant, femcore.solve(portal_of(coordinates[variant], areas[variant])))
    assert general == [1]


def test_links_go_through_the_general_solver():
    data = portal(loads=[nodal("B", fx=9)], links={"spring": {"nodes": ["A", "C"], "ux": 500.0}})
    assert_like_solve(data, draw(data, 2))


def test_a_tapered_member_keeps_its_sections_while_others_vary():
    data = plain_frame(5, "taper", "fixed")
    with pytest.raises(femcore.ModelError, match="member 'it' is tapered or haunched"):
        femcore.solve_batch(build(data), A=draw(data, 2)["A"])
    batch, section = femcore.solve_batch(build(data), I={"column0": [3e-4]}), sections_of(data)[0]
    data["sections"]["own"] = {"material": "steel", "A": section.A, "I": 3e-4, "As": section.As, "h": section.h}
    data["members"]["column0"]["section"] = "own"
    assert_variant(batch, 0, solve(data))


def test_second_order_is_solved_for_each_factor_and_buckling_is_flagged():
    critical = np.pi**2 * EI / (2 * 5) ** 2
    data = beam(5, "fixed", None, analysis={"order": 2}, combinations={"both": {"push": 1.0, "side": 1.0}})
    data["cases"] = {"push": {"loads": [nodal("B", fx=-critical)]}, "side": {"loads": [nodal("B", fy=1.0)]}}
    batch = femcore.solve_batch(build(data), factors={"push": [0.3, 1.2, 0.7]})
    angle = np.pi / 2 * np.sqrt([0.3, 0.7])
    np.testing.assert_allclose(batch["both"].end_forces[::2, 0, 2], 5 * np.tan(angle) / angle, rtol=1e-9)
    assert list(batch.status) == ["solved", "mechanism", "solved"]


def three_hinged(kind):
    nodes = {"A": [0, 0], "B": [4, 1], "C": [10, 0]}
    keys = {"type": "truss", "section": "rod"} if kind == "bars" else {"hinges": "end"}
    data = model(nodes, {"AB": keys, "CB": keys}, {"A": "pinned", "C": "pinned"}, [nodal("B", fy=-1)])
    return data | {"combinations": {"twice": {"q": 2.0}, "none": {"q": 0.0}}}


@pytest.mark.parametrize("kind", ["bars", "beams"])
@pytest.mark.parametrize("angle", [0.0, 0.4, np.pi / 2])
def test_mechanisms_and_members_without_length_are_flagged_and_the_others_go_on(kind, angle):
    crowns = [[4, 1], [4, 0], [4, 1e-13], [0, 0], [4, 1e-3], [4, -2]]
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    coordinates = np.array([[[0, 0], crown, [10, 0]] for crown in crowns]) @ turn
    with pytest.warns(femcore.FemcoreWarning, match="3 of 6 variants have no result.*variant 1"):
        batch = assert_like_solve(three_hinged(kind), {"coordinates": coordinates}, [0, 4, 5])
    assert list(batch.status) == ["solved", "mechanism", "mechanism", "invalid", "solved", "solved"]
    assert list(np.flatnonzero(batch.failed)) == list(batch.errors) == [1, 2, 3]
    assert "'B'" in str(batch.errors[1]) and "no length" in str(batch.errors[3])
    for name, quantity in itertools.product(batch, FLOORS):
        assert np.isnan(getattr(batch[name], quantity)[1:4]).all()


def test_an_unloaded_mechanism_is_flagged_whatever_the_stiffnesses():
    data = portal(loads=[uniform("BC", qy=-5)], keys={"BC": {"hinges": "both"}})
    arguments, random = draw(data, 40), np.random.default_rng(2)
    for key in ("A", "I"):
        arguments[key] *= 10 ** random.uniform(-6, 6, arguments[key].shape)
    assert set(femcore.solve_batch(build(data), **arguments).status) == {"mechanism"}


def test_a_moment_on_a_pin_is_not_dropped():
    data = three_hinged("bars")
    data["cases"]["q"]["loads"].append(nodal("B", mz=1))
    assert "A moment acts on node 'B'" in str(femcore.solve_batch(build(data), factors={"q": [1]}).errors[0])


def test_stiff_members_cost_no_digits(general):
    data = portal(loads=[nodal("B", fx=10), uniform("BC", qy=-4)], keys={"BC": {"hinges": "end"}})
    ratios = 10.0 ** np.arange(11)[:, None]
    arguments = {"A": A * ratios * [1, 1, 1], "I": I * ratios ** [0, 1, 0]}
    batch = assert_like_solve(data, arguments)
    assert_close(batch["q"].reactions[:, 0, 0], np.full(11, -10.0), 1e-10)  # by statics: the other leg is a strut
    assert 10 in general and 4 not in general


def test_a_slender_chain_is_caught_although_its_pivots_look_sound(general):
    count = 120
    nodes = {f"n{node}": [0.1 * node, 0] for node in range(count + 1)}
    members = {f"m{node}": {"nodes": [f"n{node}", f"n{node + 1}"]} for node in range(count)}
    data = model(dict(reversed(nodes.items())), members, {"n0": "fixed"}, [nodal(f"n{count}", fy=-1)])
    result = femcore.solve_batch(build(data), factors={"q": [1.0]})["q"]
    assert result.displacements[0, 0, 1] == pytest.approx(-(12**3) / (3 * EI), rel=1e-10)
    assert general == [0]


def test_large_rotations_are_warned_of():
    with pytest.warns(femcore.FemcoreWarning, match="In 1 of 3 variants members turn.*variant 2"):
        femcore.solve_batch(build(three_hinged("bars")), factors={"q": [1, 2, 1e5]})


def test_threads_and_concurrent_callers_change_no_bit():
    data = plain_frame(6, "plain", "offset hinge springs")
    shared, arguments = build(data), draw(data, 12_001)

    def forces(threads):
        return femcore.solve_batch(shared, **arguments, threads=threads)["all"].end_forces

    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(forces, [1, 2, 5])
    assert all(np.array_equal(first, other) for other in others)
    assert_close(first[-1], solve(written_out(data, -1, **arguments))["all"].end_forces)


def test_memory_beyond_the_results_does_not_grow_with_the_variants():
    data = portal(loads=[nodal("B", fx=1)])
    shared, count = build(data), 400_000
    points = np.broadcast_to(np.float32(list(data["nodes"].values())), (count, 4, 2))
    femcore.solve_batch(shared, points[:1])
    tracemalloc.start()
    batch = femcore.solve_batch(shared, points, threads=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - 8 * count * (12 + 18 + 6 + 1) < 4e6
    assert_variant(batch, -1, solve(data))


def test_no_variants_give_empty_arrays_and_results_cannot_be_changed():
    shared = build(portal(loads=[nodal("B", fx=1)], combinations={"c": {"q": 2.0}}))
    assert femcore.solve_batch(shared, A=np.zeros((0, 3)))["c"].reactions.shape == (0, 4, 3)
    with pytest.raises(ValueError, match="read-only"):
        femcore.solve_batch(shared, factors={"q": [1]})["q"].displacements[0] = 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "nothing varies"),
        ({"coordinates": np.zeros((4, 2))}, r"coordinates: its shape is \(4, 2\).*\(n, 4, 2\)"),
        ({"A": [A] * 3}, r"A: its shape is \(3,\).*\(n, 3\)"),
        ({"A": [[A] * 3, [A]]}, "A: its rows differ in length"),
        ({"A": [[A] * 3], "I": [[I] * 3] * 2}, "I: it has 2 variants, but A has 1"),
        ({"A": [[A] * 3, [A, 0, A]]}, "in variant 1, member 'BC' has A = 0"),
        ({"I": {"DC": [I, I, -1]}}, "in variant 2, member 'DC' has I = -1"),
        ({"I": [[I, 0, I]]}, "member 'BC' has I = 0"),
        ({"I": [[I, np.nan, I]]}, r"I\[0, 1\]: it is nan"),
        ({"A": {"bc": [A]}}, "Did you mean 'BC'"),
        ({"A": [["12 cm2"] * 3]}, "not plain real numbers"),
        ({"factors": {"snow": [1]}}, "there is no case 'snow'"),
        ({"factors": {"q": 1.5}}, r"factors\['q'\]: its shape is \(\)"),
        ({"factors": {"q": [np.inf]}}, "Give a finite number"),
        ({"factors": [[1.0]]}, "give a dictionary"),
        ({"factors": {"q": [1]}, "threads": 0}, "threads: 0"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(femcore.ModelError, match=message):
        femcore.solve_batch(build(portal()), **arguments)


def test_envelopes_trains_and_first_order_imperfections_are_refused_by_name():
    moving = {"crane": {"path": ["BC"], "wheels": [{"offset": 0, "fy": -9}]}}
    data = portal(moving=moving, combinations={"with": {"q": 1.0, "crane": 1.0}}, envelopes={"all": ["q"]})
    batch = femcore.solve_batch(build(data), factors={"q": [1]})
    assert list(batch) == ["q"]
    for name in ("crane", "with", "all"):
        with pytest.raises(femcore.ModelError, match=f"'{name}' is an envelope or holds a wheel train"):
            batch[name]
    with pytest.raises(femcore.ModelError, match="only in second-order theory"):
        femcore.solve_batch(build(portal(loads=[{"type": "sway", "angle": 0.005}])), factors={"q": [1]})
