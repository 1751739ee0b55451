"""The lengths of members between their restraints."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats

_NEGLIGIBLE = 0.04  # of the critical force: 6.3.1.2(4)


class Length(NamedTuple):
    """The elements of one member that lie in one part, or in none (-1) if they are held altogether."""

    member: int
    elements: slice
    part: int


def as_cantilever(mesh: LateralMesh, length: Length) -> float:
    """Euler's force for bending sideways."""
    first = length.elements.start
    stiffness = mesh.E[first, 0] * mesh.sections.plate_inertia[first, 0].sum()
    return float(stiffness * (math.pi / 2 / mesh.length[length.elements].sum()) ** 2)


def bystanding_up_to(cantilever: Floats | float, greatest: Floats) -> Floats:
    """The compression below which a length does not answer for the buckling of a part that has this `greatest`."""
    return np.minimum(_NEGLIGIBLE * cantilever, 0.25 * greatest)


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
