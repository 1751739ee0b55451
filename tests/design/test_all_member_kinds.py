"""Lateral buckling and the member checks on random frames, with every kind of member, end and load."""

import math

import numpy as np
import pytest

import femcore
from femcore.analysis.lateral.forces import Sampler
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.builder import structure_of
from femcore.structure.restraints import place_restraints
from tests import random_models
from tests.design.frames import assert_workings_add_up

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def restrained(seed, kind, ends):
    data, draw = random_models.frame(seed, kind, ends), np.random.default_rng(seed)
    data = random_models.as_built(data) if seed % 2 else data
    data["restraints"] = {
        "heads": {"node": ["E0", "E1", "E2"]},
        "purlins": {"member": ["it", "other"], "every": draw.uniform(1.5, 3), "level": "top"},
        "stays": {"member": ["it", "column1"], "at": {"fraction": draw.uniform(0.2, 0.8)}, "twist": "fixed"},
        "wall": {"member": "column2", "level": "bottom", "lateral": "fixed" if seed % 3 else 50.0},
    }
    return femcore.Model.from_dict(data | {"design": {"ultimate": "all"}})


def on_the_first_mesh(model, apart):
    structure = structure_of(model)
    mesh = LateralMesh(structure, place_restraints(structure.data, structure.frame), structure.loads)
    system = LateralSystem(mesh, apart)
    forces = Sampler(structure, structure.loads, structure.factor_rows(["all"]), ["all"]).forces(mesh)
    return min(part.least_factor(forces, 0, 1e-5) for part in system.parts)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(random_models.KINDS)))
def test_the_checks_mesh_is_fine_enough_and_cutting_at_forks_is_safe(seed, kind):
    model = restrained(seed, kind, random_models.ENDS[seed % len(random_models.ENDS)])
    converged = femcore.buckle_out_of_plane(model, "all", 1).factors[0]
    assert on_the_first_mesh(model, apart=False) == pytest.approx(converged, rel=2e-3)
    assert on_the_first_mesh(model, apart=True) <= converged * 1.002
    found = femcore.design(model)
    assert 0 < found.utilisation < math.inf
    assert set(found.members) == set(model.members)
    assert_workings_add_up(found)
