"""PyNite, by the calls with which `crosscheck model --against pynite` drives it."""

from typing import Any

import numpy as np
from Pynite import FEModel3D

import femcore
from benchmarks.adapters.meshes import once
from benchmarks.answers import FROM_LOCAL_FORCES, Reading, static_answer
from benchmarks.workloads import Workload
from validation.peers.calls import Call, run
from validation.peers.loading import load_on
from validation.peers.mesh import Mesh
from validation.peers.pynite import load_calls, structure_calls


def linear(workload: Workload, sparse: bool, calls: list[Call] | None = None) -> Reading:
    """A single run in a process of its own is given `calls_for(workload)`, so that it is not charged for them."""
    model = _solved(calls or calls_for(workload), sparse)
    moves = [(node.DX["load"], node.DY["load"], node.RZ["load"]) for node in model.nodes.values()]
    forces = [member.f("load") for member in model.members.values()]
    return lambda: static_answer(moves, np.array(forces)[:, [0, 1, 5, 6, 7, 11], 0] * FROM_LOCAL_FORCES)


def envelope(workload: Workload, sparse: bool) -> Reading:
    model = _solved(calls_for(workload), sparse)
    # Combination by combination, since a member keeps the diagrams of only one.
    raw = [
        [
            (
                (-member.max_axial(name), -member.min_axial(name)),
                (member.min_shear("Fy", name), member.max_shear("Fy", name)),
                (-member.max_moment("Mz", name), -member.min_moment("Mz", name)),
            )
            for name in workload["combinations"]
        ]
        for member in model.members.values()
    ]
    values = np.array(raw)
    bounds = np.stack([values[..., 0].min(axis=1), values[..., 1].max(axis=1)], axis=-1)
    return lambda: {quantity: bounds[:, column] for column, quantity in enumerate("NVM")}


@once
def calls_for(workload: Workload) -> list[Call]:
    mesh = Mesh(femcore.Model.from_dict(workload))
    calls = structure_calls(mesh)
    for case in workload["cases"]:
        calls += load_calls(mesh, case, load_on(mesh, {case: 1.0}, lump_axial=False))
    combinations = workload.get("combinations", {"load": {"load": 1.0}})
    return calls + [("add_load_combo", name, factors) for name, factors in combinations.items()]


def _solved(calls: list[Call], sparse: bool) -> Any:
    model = FEModel3D()
    run(model, calls)
    model.analyze_linear(check_stability=False, sparse=sparse)
    return model
