"""The lengths between restraints, and the loadings that can govern them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats, Ints

# Weights on the compressive stress N/A and on the bending stress. Buckling makes either count for more.
_MIXES = np.array([(1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (4, 1), (4, -1), (-1, 1), (-1, -1)], dtype=float)
_MATTERS = 0.25  # of the largest stress in a length


class Length(NamedTuple):
    """The elements of one member that lie in one part, or in none (-1) if they are held altogether."""

    member: int
    elements: slice
    part: int


def lengths_of(system: LateralSystem) -> list[Length]:
    mesh = system.mesh
    part_of = np.full(len(mesh.member), -1)
    for number, part in enumerate(system.parts):
        part_of[part.elements] = number
    changes = np.flatnonzero((np.diff(part_of) != 0) | (np.diff(mesh.member) != 0)) + 1
    return [
        Length(int(mesh.member[first]), slice(first, stop), int(part_of[first]))
        for first, stop in pairwise([0, *changes.tolist(), len(part_of)])
    ]


def demands(mesh: LateralMesh, lengths: list[Length], forces: Forces) -> Floats:
    """(loadings, lengths, kinds): the peak and the mean of several mixes of stress, and of the shear.

    A long stretch of a flange in moderate compression can govern buckling where a short, high peak does not.
    """
    s, starts = mesh.sections, [length.elements.start for length in lengths]
    axial, bending = -forces.N / s.A, (forces.M + forces.N * s.centroid) / np.sqrt(s.A * s.I)
    weights = mesh.weight / np.add.reduceat(mesh.length, starts).repeat(np.diff([*starts, len(mesh.length)]))[:, None]
    peaks, means = [], []
    for stress in (*(on_N * axial + on_M * bending for on_N, on_M in _MIXES), 4 * np.abs(forces.V) / s.A):
        stress = np.maximum(stress, 0.0)
        peaks.append(np.maximum.reduceat(stress.reshape(len(stress), -1), np.array(starts) * stress.shape[2], axis=1))
        means.append(np.sqrt(np.add.reduceat(np.einsum("les,les,es->le", stress, stress, weights), starts, axis=1)))
    return np.stack(peaks + means[:7], axis=2)


def most_demanding(found: Floats) -> Ints:
    """The loadings that lead in some kind of demand on some length. Compression counts however small it is."""
    greatest, leaders = found.max(axis=0), found.argmax(axis=0)
    matters = greatest > _MATTERS * greatest[:, 1:3].max(axis=1, keepdims=True) / 4
    matters[:, 0] = greatest[:, 0] > 0
    return np.union1d(leaders[matters], [0] if not matters.any() else []).astype(np.int64)
