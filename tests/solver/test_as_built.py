"""Nodes on members, cut haunches, varying ground and distributed couples, against closed forms and integrals."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp

import femcore
from tests.solver.helpers import EI, E, assert_close, beam, build, changed, model, nodal, portal, solve, uniform

H, B, TW, TF = 0.45, 0.19, 0.0094, 0.0146
PLATES = {"shape": "i", "h": H, "b": B, "tw": TW, "tf": TF, "material": "steel"}


def haunched(loads, start="fixed", end=None, **haunch):
    data = beam(5, start, end, loads, {"haunches": {"start": {"length": 3} | haunch}})
    data["sections"]["s"] = PLATES
    return data


def three_flanges(added):
    """The area, the centroid's height and I, plate by plate."""
    flange = min(added, TF)
    plates = [(B, TF, (H - TF) / 2), (TW, H - 2 * TF, 0), (B, TF, (TF - H) / 2)]
    plates += [(TW, added - flange, -(H + added - flange) / 2), (B, flange, -H / 2 - added + flange / 2)]
    area = sum(b * t for b, t, _ in plates)
    centroid = sum(b * t * y for b, t, y in plates) / area
    return area, centroid, sum(b * t * (t**2 / 12 + (y - centroid) ** 2) for b, t, y in plates)


def test_a_cut_haunch_bends_about_its_own_centroid():
    N, P, depth = -480.0, -26.0, 0.4
    result = solve(haunched([nodal("B", fx=N, fy=P)], depth=depth))["q"]

    def work(x, normal, moment):
        area, e, inertia = three_flanges(depth * max(1 - x / 3, 0))
        return (N * normal / area + (P * (5 - x) + N * e) * (moment(x) + normal * e) / inertia) / E

    units = (1, lambda x: 0), (0, lambda x: 5 - x), (0, lambda x: 1)
    expected = [quad(work, 0, 5, unit, points=[3 * (1 - TF / depth), 3], epsabs=1e-16)[0] for unit in units]
    assert_close(result.displacements[1], expected)
    area, e, inertia = three_flanges(depth)
    levels = np.array([H / 2, -H / 2 - depth]) - e
    member = result.member("AB")
    assert_close([member.stress_top(0), member.stress_bottom(0)], N / area - (5 * P + N * e) * levels / inertia)


def test_a_cut_haunch_follows_its_rafter():
    loads = [nodal("B", fy=-10)]
    assert_close(*(solve(haunched(loads, **keys))["q"].displacements for keys in ({}, {"depth": H - TF})))


def test_a_cut_haunch_has_the_plastic_moment_of_three_flanges():
    data = haunched([nodal("B", fy=-1.0)], length=5, depth=H - TF)
    data["materials"]["steel"]["fy"] = 235e3
    modulus = B * TF * 2 * (H - TF) + B * TF**2 / 4 + TW * (H - 2 * TF) * (H - TF)
    assert femcore.collapse(build(data), "q").factor == pytest.approx(235e3 * modulus / 5, rel=1e-6)


@pytest.mark.parametrize(
    ("haunch", "section", "message"),
    [
        ({"section": "s", "depth": 0.2}, PLATES, "belong to a haunch cut"),
        ({"depth": 400}, PLATES, "Check its unit"),
        ({}, PLATES | {"shape": "box"}, "only from an I"),
    ],
)
def test_a_haunch_that_cannot_be_cut_is_refused(haunch, section, message):
    with pytest.raises(femcore.ModelError, match=message):
        build(haunched([], **haunch) | {"sections": {"s": section}})


def test_a_pile_in_ground_that_stiffens_with_depth():
    data = beam(9, {"ux": "fixed"}, None, [nodal("A", fy=10)], {"foundation": [0, 9e4]})
    x = np.linspace(0, 9, 10)
    exact = solve_bvp(
        lambda x, w: [w[1], w[2], w[3], -1e4 * x * w[0] / EI],
        lambda a, b: [a[2], a[3] - 1, b[2], b[3]],
        x, np.zeros((4, 10)), tol=1e-9, max_nodes=10_000,
    ).sol(x)[0] * 10 / EI  # fmt: skip
    pile = solve(data)["q"].member("AB")
    assert_close(pile.uy(x), exact, 1e-8)
    assert_close(pile.pressure(x), -1e4 * x * exact, 1e-8)
    line = femcore.influence(build(data), "AB", "pressure", member="AB", at=3, load=(0, 10))
    assert_close(line(0), -3e4 * exact[3], 1e-8)


@pytest.mark.parametrize("member", [{}, {"foundation": 1e-9}])
@pytest.mark.parametrize("order", [1, 2])
def test_a_distributed_couple_bends_a_cantilever_without_shear(member, order):
    data = beam(4, "fixed", None, [uniform(mz=[0, 6])], member, analysis={"order": order})
    found, x = solve(data)["q"].member("AB"), np.linspace(0, 4, 5)
    assert_close(found.M(x), 0.75 * (16 - x**2))
    assert_close(found.V(x), 0, scale=12)
    assert_close(found.rz(4), 32 / EI)


def with_node(data, **keys):
    return changed(data, nodes=data["nodes"] | {"M": {"on": "AB"} | keys})


@pytest.mark.parametrize("at", [2, "200 cm", {"fraction": 0.4}, {"y": 2}])
def test_a_node_lies_at_any_form_of_position(at):
    model = build(with_node(portal(), at=at))
    assert model.nodes["M"] == pytest.approx((0, 2))
    assert femcore.Model.from_dict(model.to_dict()) == model and not femcore.diagnose(model).warnings


def test_a_node_may_lie_on_a_member_that_ends_on_another():
    model = build(portal()).add_node("N", on="MC", at={"x": 6}).add_node("M", on="AB", at=3)
    assert list(model.nodes)[-2:] == ["N", "M"]
    model.add_member("MC", ["M", "C"], "s")
    assert model.nodes["N"] == pytest.approx((6, 4))
    assert femcore.diagnose(model).indeterminacy == 4
    with pytest.raises(femcore.ModelError, match="depend on the node itself"):
        femcore.solve(model.add_node("M", on="MC", at=1, replace=True))


def test_a_hinged_member_is_held_through_its_node():
    data = with_node(beam(8, "pinned", None, [nodal("B", fy=-3)], {"hinges": "both"}), at=2)
    with pytest.raises(femcore.MechanismError):
        solve(data)
    data["supports"]["M"] = "roller"
    assert_close(solve(data)["q"].reactions[:, 1], [-9, 0, 12])


@pytest.mark.parametrize(
    ("member", "at", "message"),
    [
        ({}, 0, "already has the node 'A'"),
        ({}, 9, "lies off member"),
        ({"type": "cable", "length": 8}, 2, "is a cable"),
        ({"type": "truss", "only": "tension"}, 2, "one-way bar"),
        ({"type": "truss", "section": "rod"}, 2, "has no I"),
    ],
)
def test_a_node_that_its_member_cannot_carry_is_refused(member, at, message):
    with pytest.raises(femcore.ModelError, match=message):
        build(with_node(beam(8, "pinned", "pinned", member=member), at=at))


def test_a_batch_moves_a_node_with_its_member_and_counts_couples():
    data = with_node(beam(8, "pinned", None, [uniform(mz=5)]), at={"fraction": 0.5})
    data["supports"]["M"] = "roller"
    batch = femcore.solve_batch(build(data), coordinates=[[[0, 0], [6, 0], [3, 0]]])
    assert_close(batch["q"].reactions[0, :, 1], [10, 0, -10])
    plain = femcore.solve_batch(build(beam(8, "pinned", "roller", [uniform(mz=5)])), factors={"q": [2]})
    assert_close(plain["q"].reactions[0, :, 1], [10, -10])


def test_a_batch_refuses_to_put_a_node_where_its_member_does_not():
    data = with_node(beam(8, "pinned", None, [nodal("B", fy=-6)]), at=4)
    data["supports"]["M"] = "roller"
    left_alone = [[0, 0], [10, 0], [4, 0]]
    assert_close(femcore.solve_batch(build(data), coordinates=[left_alone])["q"].reactions[0, :, 1], [-9, 0, 15])
    with pytest.raises(femcore.ModelError, match=r"coordinates\[1, 2\]: node 'M' .* at \(4, 0\) and not at \(5, 0\)"):
        femcore.solve_batch(build(data), coordinates=[left_alone, [[0, 0], [10, 0], [5, 0]]])


def test_a_load_or_ground_on_the_wrong_side_is_noticed():
    def warned(data):
        return " ".join(femcore.diagnose(build(data)).warnings)

    def roof(second):
        nodes, pressure = {"A": [0, 0], "B": [5, 1], "C": [10, 0]}, uniform(["AB", second], qy=-2, axes="local")
        return model(nodes, {"AB": {}, second: {}}, {"A": "pinned", "C": "roller"}, [pressure])

    assert not warned(roof("BC"))
    assert "'AB' and 'CB', which run against each other" in warned(roof("CB"))
    data = beam(8, "pinned", "roller", member={"foundation": {"k": 1e4, "tension": False}})
    assert not warned(data)
    data["nodes"]["B"] = [-8, 0]
    assert "this ground lies above it" in warned(data)


def test_collapse_says_that_it_takes_a_gap_as_closed():
    data = with_node(beam(8, "pinned", "roller", [uniform(qy=-10)]), at=4)
    data["sections"]["s"] = data["sections"]["s"] | {"Mp": 100}
    data["supports"]["M"] = {"uy": "fixed", "only": "compression", "gap": 0.5}
    with pytest.warns(femcore.FemcoreWarning, match="gaps at the supports 'M' as closed"):
        assert femcore.collapse(build(data), "q").factor == pytest.approx((6 + 4 * 2**0.5) * 100 / (10 * 4**2))


def test_a_haunch_that_is_too_shallow_or_upside_down_is_noticed():
    data = haunched([], section="knee")
    data["sections"]["knee"] = PLATES | {"h": 0.4}
    assert "shallower than the member's" in femcore.diagnose(build(data)).warnings[0]
    data = haunched([])
    data["nodes"]["B"] = [-5, 1]
    assert 'add side = "top"' in femcore.diagnose(build(data)).warnings[0]
