"""Plastic collapse against the mechanisms of the textbooks."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import femcore
from tests.solver.helpers import assert_close, beam, build, model, nodal, point, portal, uniform

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

L, MP = 8.0, 250.0


def collapse(data, **options):
    return femcore.collapse(build(data), "q", **options)


def test_the_hinge_inside_a_propped_cantilever():
    found = collapse(beam(L, "fixed", "roller", [uniform(qy=-1), {"type": "settlement", "node": "B", "uy": -0.1}]))
    assert_close(found.factor, (6 + 4 * 2**0.5) * MP / L**2, 1e-8)
    assert_close([(hinge.x, hinge.value) for hinge in found.hinges], [(0, -MP), ((2 - 2**0.5) * L, MP)], 1e-5)
    assert_close(sum(hinge.work for hinge in found.hinges), 1)


@pytest.mark.parametrize("side", [5, 60, 400])
def test_a_portal_takes_the_lowest_of_its_three_mechanisms(side):
    found = collapse(portal("fixed", [nodal("B", fx=side), point(6, "BC", fy=-100)]))
    assert_close(found.factor, MP * min(4 / 600, 4 / (5 * side), 6 / (600 + 5 * side)))


def test_three_bars_all_yield():
    bar = {"type": "truss"}
    nodes = {"A": [-3, 3], "B": [0, 3], "C": [3, 3], "D": [0, 0]}
    found = collapse(
        model(
            nodes, {"AD": bar, "BD": bar, "CD": bar}, dict.fromkeys("ABC", "pinned"), [nodal("D", fy=-1)], {"Np": 90.0}
        )
    )
    assert_close(found.factor, 90 * (1 + 2**0.5))
    assert {hinge.quantity for hinge in found.hinges} == {"N"}


def test_a_tension_rod_helps_one_way_only():
    for side, rod in ((1, 90 * 12 / 13), (-1, 0)):
        data = portal(
            loads=[nodal("B", fx=side)], keys={"AC": {"type": "truss", "only": "tension"}}, section={"Np": 90.0}
        )
        assert_close(collapse(data, interaction=False).factor, 2 * MP / 5 + rod)


def test_a_support_that_lifts_off_gives_no_restraint():
    nodes, supports = (
        {"A": [0, 0], "B": [L, 0], "C": [12, 0]},
        {"A": "pinned", "B": "roller", "C": {"uy": "fixed", "only": "compression"}},
    )
    assert_close(collapse(model(nodes, {"AB": {}, "BC": {}}, supports, [point(4, fy=-1)])).factor, 4 * MP / L)


def test_a_tapered_cantilever_yields_where_its_depth_has_doubled():
    sections = {
        name: {"material": "S235", "shape": "rectangle", "b": 0.02, "h": h} for name, h in (("s", 0.1), ("deep", 0.5))
    }
    found = collapse(beam(L, None, "fixed", [nodal("A", fy=-1)], {"section": ["s", "deep"]}, sections=sections))
    assert_close(found.factor, 235e3 * 0.02 * 0.2**2 / 4 / 2, 1e-8)
    assert_close([hinge.x for hinge in found.hinges], [2], 1e-3)


def test_a_pinched_ring_and_rigid_offsets():
    half = {"arc": {"shape": "circle", "rise": 2.0}}
    ring = model(
        {"A": [0, -2], "B": [0, 2]},
        {"AB": half, "BA": half},
        {"A": "pinned", "B": {"ux": "fixed"}},
        [nodal("B", fy=-1)],
    )
    assert_close(collapse(ring).factor, 4 * MP / 2, 1e-8)
    arms = {"start": {"offset": [1, 0]}, "end": {"offset": [-1, 0]}}
    assert_close(collapse(beam(L, "pinned", "roller", [uniform(qy=-1)], arms)).factor, MP / (3 * 4 - 9 / 2), 1e-8)


def test_the_factor_does_not_depend_on_the_units():
    data = beam(8000, "fixed", "fixed", [uniform(qy=-1)], section={"Mp": 2.5e8}, units={"force": "N", "length": "mm"})
    assert_close(collapse(data).factor, 16 * MP / L**2, 1e-8)


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"loads": [nodal("B", fx=-math.pi)]}, "no factor on 'q'"), ({"section": {"Mp": None}}, "section 's' has no Mp")],
)
def test_what_cannot_collapse_is_refused(keys, words):
    with pytest.raises(femcore.ModelError, match=words):
        collapse(beam(L, "fixed", None, **keys))


FY = 235e3
STEEL = {"steel": {"E": 2.1e8, "fy": FY, "unit_weight": 78.5}}
WELDED = {"shape": "i", "h": 0.2, "b": 0.2, "tw": 0.01, "tf": 0.02}


def column(section, N, M, **keys):
    """Under a constant N and M."""
    sections = {"s": {"material": "steel"} | section}
    return beam(2, "fixed", None, [nodal("B", fx=N, mz=M)], sections=sections, materials=STEEL, **keys)


def by_fibres(width_at, low, high, N, M):
    """The factor at which fibres that all yield add up to N and M, about the centroid."""
    y = low + (high - low) * (np.arange(60_000) + 0.5) / 60_000
    areas = width_at(y) * (high - low) / 60_000
    y -= areas @ y / areas.sum()
    forces, moments = FY * (2 * areas.cumsum() - areas.sum()), 2 * FY * abs((areas * y).cumsum())
    return brentq(lambda f: np.interp(f * N * np.sign(M), forces, moments) - f * abs(M), 0, 99)


@pytest.mark.parametrize(("N", "M"), [(-300, 20), (-300, -20), (900, 3)])
@pytest.mark.parametrize(
    ("section", "width_at", "tolerance"),
    [
        ({"shape": "rectangle", "h": 0.2, "b": 0.05}, lambda y: 0.05 + 0 * y, 1e-7),
        (WELDED, lambda y: np.where(abs(y) > 0.08, 0.2, 0.01), 1e-7),
        (WELDED | {"shape": "t"}, lambda y: np.where(y > 0.08, 0.2, 0.01), 1e-7),
        (  # a round section is cut into slices
            {"shape": "tube", "diameter": 0.2, "t": 0.01},
            lambda y: 2 * (np.sqrt(0.01 - y**2) - np.sqrt(np.maximum(0.0081 - y**2, 0))),
            1e-3,
        ),
    ],
    ids=["rectangle", "i", "t", "tube"],
)
def test_axial_force_lowers_the_plastic_moment_as_the_fibres_say(section, width_at, tolerance, N, M):
    found = collapse(column(section, N, M))
    assert_close(found.factor, by_fibres(width_at, -0.1, 0.1, N, M), tolerance)
    assert_close([found.axial_forces[0], found.hinges[0].value], [found.factor * N, found.factor * M], 1e-7)


def test_a_section_without_a_shape_takes_the_linear_interaction():
    data = column({"A": 0.01, "I": 2e-4, "Mp": MP}, -470, 50)
    assert_close(collapse(data).factor, 1 / (470 / 2350 + 50 / MP), 1e-7)
    assert_close(collapse(data, interaction=False).factor, MP / 50)


def test_an_angle_on_edge_carries_no_more_than_its_two_thin_legs():
    """About its minor axis they cover the depth evenly, like a rectangle, which has M/Mp = 1 - (N/Np)²."""
    angle = {"profile": "L 100x10", "axis": "weak"}
    section = build(column(angle, 0, 0)).section_properties("s")
    assert 0.8 <= collapse(column(angle, 0.5 * section.Np, 0.75 * section.Mp)).factor <= 1


def test_a_column_is_squashed():
    found = collapse(column({"shape": "rectangle", "h": 0.2, "b": 0.05}, -470, 0))
    assert_close(found.factor, 5)
    critical = math.pi**2 * 2.1e8 * 0.05 * 0.2**3 / 12 / 4**2 / 470
    assert f"about {1 / (1 / 5 + 1 / critical):.3g} (Merchant-Rankine)" in found.warnings[-1]
    assert [hinge.quantity for hinge in found.hinges] == ["N"]


def test_a_cut_haunch_yields_with_its_three_flanges():
    data = column(WELDED | {"h": 0.4}, -500, 0, member={"haunches": {"start": {"length": 1.9, "depth": 0.2}}})
    data["cases"]["q"]["loads"].append(point(0.1, fy=-3000))

    def width_at(y):
        return np.where((y > 0.18) | (abs(y + 0.19) < 0.01) | (y < -0.38), 0.2, 0.01)

    centroid = (0.0018 * -0.29 + 0.004 * -0.39) / (3 * 0.004 + 0.0036 + 0.0018)
    assert_close(collapse(data).factor, by_fibres(width_at, -0.4, 0.2, -500, -300 - 500 * centroid), 1e-7)


def test_a_joint_yields_before_its_member():
    found = collapse(beam(L, "fixed", "fixed", [uniform(qy=-1)], {"start": {"Mp": 100.0}, "end": {"Mp": 100.0}}))
    assert_close(found.factor, 8 * (MP + 100) / L**2, 1e-8)
    assert_close([(hinge.x, hinge.value) for hinge in found.hinges], [(0, -100), (L / 2, MP), (L, -100)], 1e-4)


@pytest.mark.parametrize("tie", [{"type": "truss"}, {"hinges": "both"}, {"type": "truss", "only": "tension"}])
def test_a_tie_yields_in_tension_and_not_under_its_own_weight(tie):
    bar, area = {"type": "truss", "section": "rod"}, math.pi * 0.015**2
    members, supports = {"AC": bar, "CB": bar, "AB": tie}, {"A": "pinned", "B": "roller"}
    data = model({"A": [0, 0], "B": [16, 0], "C": [8, 4]}, members, supports, [nodal("C", fy=-40)])
    data["materials"] = STEEL | {"light": {"E": 2.1e8, "unit_weight": 0.0}}
    data["sections"]["s"] = {"material": "steel", "shape": "circle", "diameter": 0.03}
    data["sections"]["rod"]["material"], data["cases"]["q"]["self_weight"] = "light", True
    found = collapse(data)
    assert_close(found.factor, FY * area / 40, 1e-8)
    assert [hinge.quantity for hinge in found.hinges] == ["N"]


def test_an_envelope_gives_its_least_factor():
    data = portal("fixed", [nodal("B", fx=1)])
    data["cases"]["roof"] = {"loads": [point(6, "BC", fy=-1)]}
    loads = [(5, 100), (60, 100), (130, 10), (-90, 95), (20, 20)]
    data["combinations"] = {f"c{side}": {"q": side, "roof": roof} for side, roof in loads}
    data["envelopes"] = {"all": list(data["combinations"])}
    found = femcore.collapse(build(data), "all", interaction=False)
    assert (found.name, found.envelope) == ("c-90", "all")
    assert_close(found.factor, MP * 6 / (6 * 95 + 5 * 90))


def test_a_bracket_collapses_while_the_forces_in_the_hall_stay_open():
    nodes = {f"{x}{i}": [10.0 * i, y] for i in range(4) for x, y in (("f", 0), ("t", 6 + i % 2))} | {"tip": [-1, 6]}
    ends = [*((f"f{i}", f"t{i}") for i in range(4)), *((f"t{i}", f"t{i + 1}") for i in range(3))]
    members = {a + b: {"nodes": [a, b]} for a, b in ends}
    loads = [uniform(list(members), qx=1.5, qy=-7), nodal("tip", fy=-100)]
    members["bracket"] = {"nodes": ["t0", "tip"]}
    assert_close(collapse(model(nodes, members, {f"f{i}": "fixed" for i in range(4)}, loads)).factor, 2.5)
