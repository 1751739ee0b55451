"""Buckling out of the plane, against closed forms and its own invariances. See also tests/published."""

import copy
import math

import numpy as np
import pytest

import femcore
from tests.design.frames import (
    CLAMPED,
    PLAIN,
    E,
    G,
    beam,
    constants,
    ends,
    factor,
    point,
    portal,
)

EIZ, GIT, EIW = E * PLAIN["Iz"], G * PLAIN["It"], E * PLAIN["Iw"]
POLAR = (PLAIN["I"] + PLAIN["Iz"]) / PLAIN["A"]


def critical_moment(length):
    wave = (math.pi / length) ** 2
    return math.sqrt(wave * EIZ * (GIT + wave * EIW))


def test_the_first_three_modes_under_uniform_moment():
    found = femcore.buckle_out_of_plane(femcore.Model.from_dict(beam(PLAIN, 8, ends(1, 1))), "q")
    assert found.factors == pytest.approx([critical_moment(8 / waves) for waves in (1, 2, 3)], rel=1e-6)
    assert found.accuracy < 1e-4
    shape = found.to_dict(stations=5)["shapes"][0]["members"]["AB"]
    assert shape["lateral"][2] + 0.24 * shape["twist"][2] == pytest.approx(1)  # the compressed flange moves most
    assert shape["lateral"][2] / shape["twist"][2] == pytest.approx(critical_moment(8) / (EIZ * (math.pi / 8) ** 2))


def test_clamped_ends_halve_the_length():
    held = {"ends": CLAMPED | {"node": ["A", "B"]}}
    assert factor(beam(PLAIN, 8, ends(1, 1), restraints=held)) == pytest.approx(critical_moment(4), rel=1e-6)


@pytest.mark.parametrize(("moment", "compression"), [(-50, 0), (0, 100), (-30, 60)])
def test_a_flange_that_is_held_all_along(moment, compression):
    """Timoshenko and Gere, Theory of Elastic Stability, 5.6: buckling about a prescribed axis."""
    z, wave = 0.24, (math.pi / 8) ** 2
    expected = (GIT + wave * (EIW + EIZ * z**2)) / (compression * (POLAR + z**2) - 2 * z * moment)
    data = beam(PLAIN, 8, ends(moment, moment, compression), restraints={"deck": {"level": "top"}})
    assert factor(data) == pytest.approx(expected, rel=1e-6)


def test_springs_at_a_point_and_all_along():
    wave = (math.pi / 8) ** 2
    bed = beam(PLAIN, 8, ends(compression=1), restraints={"bed": {"lateral": 20.0, "twist": "fixed"}})
    assert factor(bed) == pytest.approx(wave * EIZ + 20 / wave, rel=1e-6)
    twisting = beam(PLAIN, 8, ends(1, 1), restraints={"bed": {"lateral": "free", "twist": 5.0}})
    assert factor(twisting) == pytest.approx(math.sqrt(wave * EIZ * (GIT + wave * EIW + 5 / wave)), rel=1e-6)
    u = 2.5  # half the length times √(P/EI); the spring that goes with it is from Timoshenko and Gere, 2.6
    load = EIZ * (u / 4) ** 2
    spring = {"at": 4, "lateral": 4 * load / 8 / (1 - math.tan(u) / u)}
    assert factor(beam(PLAIN, 8, ends(compression=1), restraints={"prop": spring})) == pytest.approx(load, rel=1e-6)


@pytest.mark.parametrize("sense", [1, -1])
def test_a_circular_bar_under_uniform_moment(sense):
    """Timoshenko and Gere, 7.9."""
    radius, angle = 10.0, 1.2
    arc = {"arc": {"shape": "circle", "rise": radius * (1 - math.cos(angle / 2))}}
    data = beam(PLAIN | {"Iw": 0, "It": 2e-5}, 2 * radius * math.sin(angle / 2), ends(sense, sense), member=arc)
    C = G * 2e-5
    root = math.hypot((EIZ - C) / 2 / radius, math.sqrt(EIZ * C) * math.pi / (radius * angle))
    assert factor(data) == pytest.approx(root - sense * (EIZ + C) / 2 / radius, rel=1e-5)


@pytest.mark.parametrize(
    ("profile", "Iz", "It", "Iw", "within"),
    [
        ("IPE 200", 142, 6.92, 13_000, 0.006), ("IPE 300", 604, 19.9, 126_000, 0.006),
        ("IPE 450", 1680, 66.7, 791_000, 0.006), ("IPE 600", 3390, 165, 2_850_000, 0.006),
        ("HEA 200", 1340, 21.0, 108_000, 0.006), ("HEB 300", 8560, 189, 1_690_000, 0.006),
        ("HEM 300", 19_400, 1410, 4_390_000, 0.006), ("HF SHS 200x6.3", 3010, 4650, 0, 0.006),
        ("HF RHS 250x150x16", 3870, 8870, 0, 0.006), ("HF CHS 114.3x8", 379.5, 759, 0, 0.006),
    ],
)  # fmt: skip
def test_the_constants_of_section_tables(profile, Iz, It, Iw, within):
    found = constants(beam({"profile": profile}, 1))
    assert (found.Iz * 1e8, found.It * 1e8, found.Iw * 1e12) == pytest.approx((Iz, It, Iw), rel=within)


def test_a_haunch_against_a_ritz_solution_on_its_plates():
    """Each plate moves by v + z·φ, and the stresses are summed fibre by fibre: nothing is shared with the solver."""
    from scipy.linalg import eigh

    h, b, tw, tf, depth, length, M0, N = 0.4, 0.18, 0.009, 0.014, 0.4, 3.0, -300.0, -100.0
    x = (np.arange(600) + 0.5) * length / 600
    added, k = depth * (1 - x / length), np.arange(1, 13)[:, None] * math.pi / length
    tee = np.minimum(added, tf)
    low = -h / 2 - added
    rectangles = [
        (h / 2 - tf, h / 2, b),
        (-h / 2 + tf, h / 2 - tf, tw),
        (-h / 2, -h / 2 + tf, b),
        (low + tee, -h / 2, tw),
        (low, low + tee, b),
    ]
    shares = (np.arange(60)[:, None] + 0.5) / 60
    z = np.concatenate([bottom + shares * (top - bottom) + 0 * x for bottom, top, _ in rectangles])
    dA = np.concatenate([width * (top - bottom) / 60 + 0 * shares + 0 * x for bottom, top, width in rectangles])
    across = np.repeat([width**2 / 12 for *_, width in rectangles], 60)[:, None]
    A, M = dA.sum(axis=0), M0 * (1 - x / length)
    centroid = (dA * z).sum(axis=0) / A
    stress = N / A - (M + N * centroid) * (z - centroid) / (dA * (z - centroid) ** 2).sum(axis=0)
    M1, M2 = (stress * z * dA).sum(axis=0), (stress * (z**2 + across) * dA).sum(axis=0)
    wave = [np.sin(k * x), k * np.cos(k * x), -(k**2) * np.sin(k * x)]
    v, phi = [np.vstack([each, 0 * each]) for each in wave], [np.vstack([0 * each, each]) for each in wave]
    It = (2 * b * tf**3 + b * tee**3 + (h - 2 * tf + added - tee) * tw**3) / 3
    K = (phi[1] * G * It) @ phi[1].T
    for bottom, top, width in rectangles:
        middle = (bottom + top) / 2 + 0 * x
        bend = v[2] + middle * phi[2] + 2 * np.gradient(middle, x) * phi[1]
        K += (bend * E * (top - bottom) * width**3 / 12) @ bend.T
    coupling = v[1] @ (M1 * phi[1] + np.gradient(M1, x) * phi[0]).T
    work = N * v[1] @ v[1].T + coupling + coupling.T + (phi[1] * M2) @ phi[1].T
    section = {"shape": "i", "h": h, "b": b, "tw": tw, "tf": tf}
    data = beam(section, length, ends(M0, 0, -N), member={"haunches": {"start": {"length": length, "depth": depth}}})
    assert factor(data) == pytest.approx(1 / eigh(-work, K, eigvals_only=True)[-1], rel=2e-3)


def test_a_rigid_offset_acts_like_a_very_stiff_member():
    data = beam(PLAIN, 6, restraints={"root": CLAMPED}, supports={"A": "fixed"})
    data["nodes"]["C"] = [6.5, 0.7]
    data["cases"]["q"]["loads"] = [{"type": "nodal", "node": "C", "fx": -4, "fy": -3}]
    stiff = copy.deepcopy(data)
    stiff["sections"]["stiff"] = {"material": "S355", "A": 1e3, "I": 1e2, "Iz": 10, "It": 10, "Iw": 0}
    stiff["members"]["BC"] = {"nodes": ["B", "C"], "section": "stiff"}
    del data["nodes"]["B"]
    data["members"]["AB"] |= {"nodes": ["A", "C"], "end": {"offset": [-0.5, -0.7]}}
    assert factor(data) == pytest.approx(factor(stiff), rel=1e-4)


def test_a_pin_ended_post_leans_on_a_spring():
    for section in (PLAIN, {"A": 0.01}):
        data = beam(
            section,
            5,
            ends(compression=1),
            member={"type": "truss"},
            restraints={"head": {"node": "B", "lateral": 40.0}},
        )
        with pytest.warns(femcore.FemcoreWarning) if "I" not in section else np.errstate():
            assert factor(data) == pytest.approx(40 * 5, rel=1e-6)


def test_the_factor_does_not_depend_on_how_the_frame_is_described():
    data = portal()
    expected = factor(data, "ULS-3")
    turned = copy.deepcopy(data)
    turned["members"]["east"]["nodes"] = ["E", "D"]
    turned["restraints"]["rails"]["member"] = "west"
    turned["restraints"]["more"] = {"member": "east", "at": {"fraction": 0.5}, "level": "bottom"}
    for load in (load for case in turned["cases"].values() for load in case["loads"] if load["member"] == "east"):
        load |= {"qy": -load["qy"], "level": "bottom"}
    assert factor(turned, "ULS") == pytest.approx(factor(data, "ULS"), rel=1e-5)
    data["nodes"]["M"] = {"on": "left", "at": 4.4}
    assert factor(data, "ULS-3") == pytest.approx(expected, rel=1e-5)


def test_a_purlin_on_the_ridge_counts_once_though_both_rafters_list_it():
    data = portal(stays=())
    once = copy.deepcopy(data)
    places = once["restraints"]["purlins"]["at"]
    once["restraints"]["purlins"]["member"] = "left"
    once["restraints"]["others"] = {"member": "right", "at": places[1:], "level": "top"}
    assert factor(data) == pytest.approx(factor(once), rel=1e-6)


def test_an_envelope_and_a_train_give_their_least_factor():
    model = femcore.Model.from_dict(portal())
    each = {name: femcore.buckle_out_of_plane(model, name, 1).factors[0] for name in model.envelopes["ULS"][:8]}
    found = femcore.buckle_out_of_plane(model.add_envelope("some", list(each)), "some", 1)
    assert found.factors[0] == pytest.approx(min(each.values())) == each[found.name]
    rolling = beam(PLAIN, 6, moving={"crane": {"path": "AB", "wheels": [{"fy": -10}]}})
    assert factor(rolling, "crane") == pytest.approx(factor(beam(PLAIN, 6, point(10, 3, "top"))), rel=1e-5)


def test_a_frame_that_nothing_holds_is_refused():
    data = portal() | {"restraints": {}}
    with pytest.raises(femcore.MechanismError, match=r"nothing keeps 'west'.*restraints"):
        factor(data, "dead")


def test_a_beam_that_cannot_buckle_has_no_factor():
    data = beam(PLAIN, 6, ends(1, 1), restraints={"deck": {"level": "top"}})
    with pytest.warns(femcore.FemcoreWarning, match="no buckling factor"):
        assert femcore.buckle_out_of_plane(femcore.Model.from_dict(data), "q").factors == []


@pytest.mark.parametrize(
    ("section", "restraint", "words"),
    [
        ({"A": 0.01, "I": 1e-4}, {}, "sections.s0: beam 'AB' needs Iz"),
        ({key: value for key, value in PLAIN.items() if key != "Iw"}, {}, "no Iw"),
        ({key: value for key, value in PLAIN.items() if key != "h"}, {"level": "top"}, "r.level: .* no depth"),
        (PLAIN, {"at": 7}, "r.at: 7 lies off member"),
        (PLAIN, {"at": 1, "every": 2}, "r.every: 'at' already"),
        (PLAIN, {"every": 1e-4}, "r.every: this makes over"),
        (PLAIN, {"member": "BA"}, "no member 'BA'"),
        (PLAIN, {"node": "A", "at": 1}, "r.at: a node has no positions"),
        (PLAIN, {"clamped": True}, "only a point"),
    ],
)
def test_bad_input_is_named(section, restraint, words):
    with pytest.raises(femcore.ModelError, match=words):
        factor(beam(section, 6, ends(1, 1), restraints={"r": restraint}))
