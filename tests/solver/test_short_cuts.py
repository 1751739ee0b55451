"""What makes a small solve quick gives what the long way gives."""

import math
from types import MappingProxyType

import numpy as np
import pytest

import femcore
from femcore.builder import structure_of
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.structure import shaping
from femcore.system.condense import NO_EFFECTS
from femcore.system.equations import STIFFENINGS, Equations, solve_at_once
from femcore.system.solution import Problem
from tests import random_models

ELASTIC = [kind for kind in random_models.KINDS if "rigid" not in kind and kind != "bar"]


def test_one_call_settles_as_the_rounds_do():
    settled = 0
    for seed in range(60):
        data = random_models.frame(seed, ELASTIC[seed % len(ELASTIC)])
        structure = structure_of(femcore.Model.from_dict(data))
        problem = Problem(structure.frame, structure.supports, structure.loads)
        mesh, numbering = problem.discretise()
        elements = problem.elements(mesh, problem.loads, NO_EFFECTS)
        if elements.stand_in is not None:
            continue
        state, error = solve_at_once(mesh, numbering, elements.response, problem.loads)
        if error < math.inf:
            settled += 1
            extra = np.zeros((len(mesh.coordinates), 3))
            expected, _ = Equations(mesh, numbering, elements, extra, STIFFENINGS[0]).solve(problem.loads)
            forces = expected.elements["end_force"]
            np.testing.assert_allclose(state.moves, expected.moves, atol=1e-13 * np.abs(expected.moves).max())
            np.testing.assert_allclose(state.elements["end_force"], forces, atol=1e-13 * np.abs(forces).max())
    assert settled > 20


def rafter(length, haunches):
    return {
        "sections": {
            "rafter": {"material": "S235", "profile": "IPE 400"},
            "knee": {"material": "S235", "profile": "IPE 600"},
        },
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "section": "rafter", "haunches": haunches}},
        "supports": {"A": "fixed", "B": "fixed"},
        "cases": {"q": {"self_weight": True, "loads": [{"type": "distributed", "member": "AB", "qy": [-3, -9]}]}},
    }


@pytest.mark.parametrize(
    "haunches",
    [
        {"start": {"length": 2}},
        {"end": {"length": 3, "depth": 0.25, "side": "top"}},
        {"start": {"length": 1.1, "section": "knee"}, "end": {"length": 1.9}},
    ],
)
def test_members_of_any_length_share_a_haunch(haunches, monkeypatch):
    lengths = [3.0, 3.00001, 4.7, 12.3, 400.0]  # the haunches fill the first
    models = [femcore.Model.from_dict(rafter(length, haunches)) for length in lengths]
    assert len({id(structure_of(model).frame.shapes[0].law) for model in models[1:]}) == 1
    monkeypatch.setattr(shaping, "_MOST_LAWS", -1)
    monkeypatch.setattr(shaping, "_shared_law", lambda *_: None)
    with pytest.warns(femcore.FemcoreWarning, match="small-rotation"):  # of the longest
        for length, model in zip(lengths, models, strict=True):
            alone = femcore.solve(femcore.Model.from_dict(rafter(length, haunches)))["q"].end_forces
            np.testing.assert_allclose(femcore.solve(model)["q"].end_forces, alone, atol=1e-11 * np.abs(alone).max())


def test_a_shared_haunch_is_still_refused_on_a_member_too_short_for_it():
    femcore.Model.from_dict(rafter(9.0, {"start": {"length": 2}}))
    with pytest.raises(ModelError, match=r"they take 2 of a member 1\.5 long"):
        femcore.Model.from_dict(rafter(1.5, {"start": {"length": 2}}))


def test_a_misspelt_key_is_found_in_a_member_that_is_no_dictionary():
    data = rafter(9.0, {})
    data["members"] = {"AB": MappingProxyType({"nodes": ["A", "B"], "section": "rafter", "hinge": "end"})}
    with pytest.raises(ModelError, match="unknown key 'hinge'"):
        femcore.Model.from_dict(data)


def test_the_records_that_are_packed_as_bytes_keep_their_layout():
    assert r.GEOMETRY.names[:3] == ("cos", "sin", "reach")
    assert r.PROPERTIES.names[: 1 + len(r.SECTION)] == ("length", *r.SECTION)
    assert r.LOAD.names == ("member", "case", "kind", "axes", "start", "end", "values")
    assert r.STRETCH.names == ("member", "start", "end", "tapered", "parabolic", "secant", "samples")
