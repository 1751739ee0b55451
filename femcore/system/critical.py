"""The factors on a solution's axial forces at which the structure buckles."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.errors import MechanismError
from femcore.system.axial_forces import AxialForces, axial_forces
from femcore.system.eigen import Spectrum, lowest_modes
from femcore.system.mesh import Mesh, span_counts
from femcore.system.pencil import Pencil
from femcore.system.solution import Solution

_LARGEST_STRAIN = 1e6  # where the search ends if only bars and rigid parts are compressed
_RESOLVED_SHARE = 0.99  # of G·As; nearer to it, the spans cannot follow a varying N


def shear_shares(mesh: Mesh, forces: AxialForces) -> Floats:
    """Each member's compression over the most it can take: G·As, or a little less where N varies along it."""
    properties, N = mesh.frame.properties, forces.effects.pieces["axial_force"]
    shares = forces.compression * properties["shear"] * (1 - properties["rigid_bending"])
    if shares.any():
        change = np.maximum.reduceat(np.abs(N[:, 1:]).sum(axis=1), mesh.pieces.of_member[:-1])
        shares[change > 1e-9 * forces.largest] /= _RESOLVED_SHARE
    return np.asarray(shares)


def critical_modes(solution: Solution, count: int) -> Spectrum | None:
    """None if nothing is in compression."""
    problem, forces = solution.problem, axial_forces(solution)
    frame, properties = problem.frame, problem.frame.properties
    if not forces.compression.any() and not (forces.effects.nodes < 0).any():
        return None

    def counts_at(factor: float) -> Ints:
        return span_counts(frame, 1.02 * factor * forces.largest, factor * forces.compression)

    def pencil_on(counts: Ints) -> Pencil:
        fine = problem.solve(counts)
        return Pencil(problem, fine.mesh, fine.numbering, axial_forces(fine).effects)

    flexible = properties["rigid_bending"] == 0
    slenderness = (flexible * forces.largest * properties["bending"] * properties["length"] ** 2).max()
    strain = max((forces.largest * properties["axial"]).max(), 1e-30)
    shares = shear_shares(solution.mesh, forces)
    shear_strain = shares.max()
    if shear_strain:
        ceiling = 1 / shear_strain  # the factors pile up below the load G·As
    else:
        ceiling = np.inf if (flexible * forces.compression).any() else _LARGEST_STRAIN / strain
    spectrum = lowest_modes(counts_at, pencil_on, count, 1.5 / slenderness if slenderness else 1 / strain, ceiling)
    if shear_strain and not spectrum.modes and spectrum.searched_to > 0.9 * ceiling:
        member = frame.element_names[int(shares.argmax())]
        raise MechanismError(
            f"Member '{member}' buckles in shear, in waves of no length, at the critical factor {ceiling:.4g}, "
            "where its compression reaches G·As, or 99 % of that if it varies. Check its shear area."
        )
    return spectrum
