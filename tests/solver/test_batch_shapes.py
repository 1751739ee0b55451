"""Batches of tapered, curved and bedded members, in second order, with other sections, and with their extremes."""

import copy
import itertools
import math

import numpy as np
import pytest

import femcore
from femcore.analysis.batch import solving
from femcore.analysis.batch.general import GeneralSolver
from tests import random_models
from tests.solver.helpers import EI, assert_close, beam, build, model, nodal, solve, uniform
from tests.solver.test_batch import assert_like_solve, assert_variant, draw, written_out

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


@pytest.fixture
def general(monkeypatch):
    """The variants that were solved one after another."""
    sent, original = [], GeneralSolver.solve
    monkeypatch.setattr(GeneralSolver, "solve", lambda self, variant: sent.append(variant) or original(self, variant))
    return sent


@pytest.fixture
def stacked(monkeypatch):
    """The variants that went into stacks."""
    sent, original = [], solving.solve_stacked
    monkeypatch.setattr(solving, "solve_stacked", lambda *given: sent.extend(given[3]) or original(*given))
    return sent


def gable(rafter, order=1):
    plates = {"material": "S235", "shape": "i", "b": 0.2, "tw": 0.01, "tf": 0.015}
    roof = {"type": "distributed", "member": ["BC", "CD"]}
    return {
        "sections": {
            "column": {"material": "S235", "profile": "HEA 400"},
            "ipe": {"material": "S235", "profile": "IPE 450"},
            "low": plates | {"h": 0.4},
            "high": plates | {"h": 0.9, "b": 0.25},
        },
        "nodes": {"A": [0, 0], "B": [0, 6], "C": [10, 7.5], "D": [20, 6], "E": [20, 0]},
        "members": {
            "AB": {"nodes": ["A", "B"], "section": "column"},
            "BC": {"nodes": ["B", "C"], **rafter},
            "CD": {"nodes": ["C", "D"], "section": "ipe", "haunches": {"end": {"length": 2.0}}},
            "DE": {"nodes": ["D", "E"], "section": "column"},
        },
        "supports": {"A": "pinned", "E": "fixed"},
        "cases": {
            "dead": {"self_weight": True},
            "snow": {"loads": [roof | {"qy": [-4.0, -9.0], "qx": 1.0, "axes": "projected"}]},
            "wind": {"loads": [roof | {"qy": 2.0, "qx": [0.5, -1.0], "axes": "local"}, nodal("B", fx=20)]},
            "heat": {"loads": [{"type": "temperature", "member": ["BC", "CD"], "uniform": 20, "gradient": 15}]},
            "fit": {"loads": [{"type": "misfit", "member": "BC", "elongation": 0.01}]},
        },
        "combinations": {"one": {"dead": 1.35, "snow": 1.5, "fit": 1}, "two": {"dead": 1, "wind": 1.5, "heat": 1}},
        "envelopes": {"both": ["one", "two"]},
        "analysis": {"order": order},
    }


CUT = {"section": "ipe", "haunches": {"start": {"length": 2.5}, "end": {"length": 1.0, "depth": 0.2, "side": "top"}}}
RAFTERS = {
    "cut haunches": CUT,
    "taper": {"section": ["high", "low"]},
    "welded haunch": {"section": "low", "haunches": {"start": {"length": 3.0, "section": "high"}}},
}
JOINTS = [{}, {"hinges": "end"}, {"start": {"rz": 9e3, "offset": [0.2, 0.1]}, "end": {"rz": 2e4}}]


def moved(data, count=3):
    return {"coordinates": draw(data, count)["coordinates"]}


@pytest.mark.parametrize(("rafter", "joints", "shear"), list(itertools.product(RAFTERS, JOINTS, (False, True))))
def test_the_kernel_takes_tapers_and_haunches(rafter, joints, shear, general, stacked):
    data = gable(RAFTERS[rafter] | joints)
    data["analysis"]["shear"] = shear
    assert_like_solve(data, moved(data))
    assert not general and not stacked


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("kind", ["haunch", "cut haunch", "circle", "parabola", "tapered arc", "foundation", "bar"])
def test_stacks_take_every_ordinary_member_under_every_load(kind, order, general, stacked):
    data = random_models.frame(order, kind, random_models.ENDS[len(kind) % 3])
    data["members"]["other"] = {"nodes": ["E2", "E1"], "section": "slim", "foundation": 900.0}
    data["analysis"]["order"] = order
    assert_like_solve(data, moved(data))
    assert stacked == [0, 1, 2] and not general


def test_a_variant_too_short_for_its_haunches_is_flagged():
    data = gable(CUT)
    points = moved(data, 4)["coordinates"]
    points[2, 2] = 3.0, 6.5
    for order in (1, 2):
        batch = femcore.solve_batch(build(data | {"analysis": {"order": order}}), points)
        assert batch.status.tolist() == ["solved", "solved", "invalid", "solved"]
        assert "haunches" in str(batch.errors[2])


@pytest.mark.parametrize("order", [1, 2])
def test_profiles_and_plates_vary_with_extremes_and_critical_factors(order, general):
    data, count = gable(RAFTERS["welded haunch"], order), 5
    profiles, depths = ["IPE 400", "IPE 500", "IPE 400", "HEA 360", "IPE 9"], np.linspace(0.7, 1.0, count)
    sections = {"ipe": {"profile": profiles}, "high": {"h": depths}, "column": {"profile": ["HEB 300"] * count}}
    points, wanted = moved(data, count), {"both": ["M", "stress_top", "uy"], "snow": "N"}
    batch = femcore.solve_batch(build(data), **points, sections=sections, extremes=wanted, stability=True)
    assert general == [4] and batch.status[4] == "invalid" and "IPE 9" in str(batch.errors[4])
    assert np.isnan(batch.critical_factors[4]) and np.isnan(batch.extremes["both"]["M"][4]).all()
    for variant in range(4):
        own = written_out(copy.deepcopy(data), variant, **points)
        for name, keys in sections.items():
            own["sections"][name] |= {key: np.asarray(values)[variant].item() for key, values in keys.items()}
        results = solve(own)
        assert_variant(batch, variant, results)
        assert_close(batch.critical_factors[variant], results.stability.factor, 1e-6)
        for name, source in (("both", results.envelopes["both"]), ("snow", results["snow"])):
            for quantity, found in batch.extremes[name].items():
                peaks = [[peak.value for peak in source.member(m).extreme(quantity)] for m in data["members"]]
                assert_close(found[variant], peaks)


@pytest.mark.parametrize("supports", [{}, {"B": {"uy": "fixed", "only": "compression"}}], ids=["stack", "in turn"])
def test_a_strut_has_eulers_factor_and_the_moment_between_its_ends(supports):
    lengths, force = np.array([4.0, 6.0, 9.0]), 0.01 * EI
    data = beam(6, "pinned", "roller", [nodal("B", fx=-force), uniform(qy=-3)])
    data["supports"] |= supports
    points = np.zeros((3, 2, 2))
    points[:, 1, 0] = lengths
    batch = femcore.solve_batch(build(data), points, extremes={"q": "M"}, stability=True)
    assert_close(batch.critical_factors, math.pi**2 * EI / lengths**2 / force, 1e-7)
    assert_close(batch.extremes["q"]["M"][:, 0, 1], 3 * lengths**2 / 8)
    pulled = femcore.solve_batch(build(beam(6, "pinned", "roller", [nodal("B", fx=5)])), points, stability=True)
    assert np.isinf(pulled.critical_factors).all()


def test_variants_that_buckle_are_warned_of_in_first_order():
    model = build(beam(6, "pinned", "roller", [nodal("B", fx=-(math.pi**2) * EI / 36)]))
    batch = femcore.solve_batch(model, factors={"q": [0.5, 0.9, 1.1]}, stability=True)
    assert "1 of 3 variants buckle under their loads. The first is variant 2" in batch.warnings[0]


def test_a_flat_roof_among_the_variants_is_warned_of():
    nodes, supports = {"A": [0, 0], "B": [10, 2], "C": [20, 0]}, {"A": "pinned", "C": "pinned"}
    data = model(nodes, {"AB": {}, "BC": {}}, supports, [nodal("B", fy=-10)])
    data["members"]["AB"]["hinges"], data["analysis"] = "end", {"order": 2}
    points = np.tile(np.array(list(data["nodes"].values()), float), (3, 1, 1))
    points[1, 1, 1] = 0.3
    (warning,) = femcore.solve_batch(build(data), points).warnings
    assert "1 of 3 variants" in warning and "variant 1" in warning and "snap through" in warning


def test_variants_of_very_different_size_each_keep_their_digits():
    data, factors = gable(CUT, 2), np.array([1.0, 1e-9, 0.5, 2e-9])
    batch = femcore.solve_batch(build(data), factors=dict.fromkeys(data["cases"], factors))
    first_order = solve(gable(CUT))["one"].end_forces
    assert_close(batch["one"].end_forces[1] / factors[1], first_order)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sections": {"ipee": {"profile": ["IPE 300"]}}}, "Did you mean 'ipe'"),
        ({"sections": {"ipe": {"material": ["S355"]}}}, "no key to vary 'material'"),
        ({"sections": {"ipe": {"profile": "IPE 300"}}}, "one name a variant"),
        ({"sections": {"low": {"h": [0.4, -0.4]}}}, "in variant 1 it is -0.4"),
        ({"sections": {"column": {"profile": ["IPE 300"]}}, "A": {"AB": [0.01]}}, "in one way"),
        ({"factors": {"dead": [1]}, "extremes": {"boht": "M"}}, "Did you mean 'both'"),
        ({"factors": {"dead": [1]}, "extremes": {"both": "Mx"}}, "no quantity 'Mx'"),
        ({"I": {"AB": [1e-4]}, "extremes": {"both": "stress_top"}}, "do not give an edge stress"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(femcore.ModelError, match=message):
        femcore.solve_batch(build(gable(CUT)), **arguments)
