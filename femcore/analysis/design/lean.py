"""The frame's lean, as the forces that stand for it: EN 1993-1-1, 5.3.2."""

import math

import numpy as np

from femcore.analysis.design.system_lengths import stretches_of
from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.arrays import Floats
from femcore.model.units import metres
from femcore.structure.loads import en_1993_sway
from femcore.structure.structure import Loads

STEEP = math.sin(math.radians(60))  # a member that rises more is a column


def height_of(mesh: LateralMesh) -> float:
    """Of the columns' tops above the lowest support."""
    frame = mesh.frame
    columns = np.unique(mesh.member[np.abs(mesh.tangent[..., 1]).min(axis=1) > STEEP])
    tops = frame.coordinates[frame.ends[columns], 1] if len(columns) else frame.coordinates[:, 1]
    feet = frame.coordinates[mesh.structure.supports.nodes, 1]
    return float(tops.max() - (feet.min() if feet.size else 0.0))


def angle_of(mesh: LateralMesh, reactions: Floats) -> float:
    """φ of (5.5). A support counts as a column if it bears half as much as the average, under these loadings."""
    borne = np.maximum(reactions[:, mesh.structure.supports.nodes, 1], 0).sum(axis=0)
    columns = max(int((borne >= borne.mean() / 2).sum()), 1) if borne.size else 1
    return en_1993_sway(height_of(mesh) * metres(mesh.structure.data.units), columns)


def pushes_of(mesh: LateralMesh, forces: Forces) -> Loads:
    """For each loading, a case that stands for a lean of one radian to the right: 5.3.2(7)."""
    upward = ((forces.N * mesh.tangent[..., 1] - forces.V * mesh.tangent[..., 0]) * mesh.weight).sum(axis=2)
    nodal = np.zeros((len(upward), len(mesh.frame.nodes), 3))
    for _, own, (start, end) in stretches_of(mesh):
        push = upward[:, own.start : own.stop].sum(axis=1) / mesh.length[own.start : own.stop].sum()
        nodal[:, start, 0] += push
        nodal[:, end, 0] -= push
    return mesh.structure.loads.nothing(len(nodal))._replace(nodal=nodal)
