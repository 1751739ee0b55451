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
_BENDING, _FLANGES, _MEANS = [1, 2], [3, 4], [10, 13, 14]  # kinds of demand: the last are N and both flanges
_MATTERS = 0.1  # of the largest bending stress in a length
_NEIGHBOURS = 0.4


class Length(NamedTuple):
    """The elements of one member that lie in one part, or in none (-1) if they are held altogether."""

    member: int
    elements: slice
    part: int


def lengths_of(system: LateralSystem) -> list[Length]:
    mesh = system.mesh
    part_of = np.full(len(mesh.member), -1)
    for number, part in enumerate(system.parts):
        part_of[system.elements_of(part)] = number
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


def most_demanding(found: Floats, lengths: list[Length]) -> Ints:
    """The loadings that lead in some kind of demand on some length. Compression counts however small it is.

    A length shares its critical factor with the rest of its part, so its peak is also tried with their means.
    """
    greatest = found.max(axis=0)
    matters = greatest > _MATTERS * greatest[:, _BENDING].max(axis=1, keepdims=True)
    matters[:, 0] = greatest[:, 0] > 0
    leaders = [found.argmax(axis=0)[matters], [] if matters.any() else [0]]
    shares, parts = found / np.maximum(greatest, 1e-300), np.array([length.part for length in lengths])
    for part in np.flatnonzero(np.bincount(parts[parts >= 0]) > 1):
        own = parts == part
        around = found[:, own][..., _MEANS].max(axis=1)
        around = around / np.maximum(around.max(axis=0), 1e-300)
        peaks = shares[:, own][..., _FLANGES][:, matters[own][:, _FLANGES]]
        leaders.append((peaks[:, :, None] + _NEIGHBOURS * around[:, None]).argmax(axis=0).ravel())
    return np.unique(np.concatenate(leaders)).astype(np.int64)
