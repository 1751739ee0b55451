"""The axial forces of a solution, as second-order theory needs them."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Records
from femcore.kernels import records as r
from femcore.kernels.axial_forces import shift_axial_forces, stiffen_arms
from femcore.system.mesh import Mesh
from femcore.system.solution import Solution

_ROUND_OFF = 1e-11  # of the largest force: less is no axial force
_SAMPLES = np.vander(np.linspace(0, 1, 5), r.TERMS, increasing=True).T


class Effects(NamedTuple):
    """What axial force and inertia add to the equations of one mesh: one set, or a set for each case in turn."""

    pieces: Records  # of `records.EFFECTS`
    nodes: Floats  # (nodes, 3): stiffness

    @staticmethod
    def none(mesh: Mesh, sets: int = 1) -> "Effects":
        return Effects(np.zeros(sets * len(mesh.pieces.table), r.EFFECTS), np.zeros((sets * len(mesh.coordinates), 3)))

    def times(self, factor: float) -> "Effects":
        return Effects((factor * self.pieces.view(float)).view(r.EFFECTS), factor * self.nodes)

    def plus(self, other: "Effects") -> "Effects":
        return Effects((self.pieces.view(float) + other.pieces.view(float)).view(r.EFFECTS), self.nodes + other.nodes)


class AxialForces(NamedTuple):
    effects: Effects
    largest: Floats  # (members,): |N|
    compression: Floats  # (members,): the largest -N, or zero


def axial_forces(solution: Solution) -> AxialForces:
    """Of a solution with one case."""
    mesh, noise = solution.mesh, _ROUND_OFF * solution.state.norms["force_scale"][0]
    polynomials = solution.polynomials[:, :, r.N]
    largest, compression = (np.where(values > noise, values, 0.0) for values in force_ranges(mesh, polynomials))
    pieces = mesh.pieces.of_member
    polynomials = polynomials * (largest > 0).repeat(pieces[1:] - pieces[:-1])[:, None]
    effects, pull = effects_of(mesh, polynomials, solution.state.elements, noise), solution.problem.pull_on_arms
    if pull is not None:
        effects.nodes[: len(pull), 2] += pull
    return AxialForces(effects, largest, compression)


def force_ranges(mesh: Mesh, polynomials: Floats) -> tuple[Floats, Floats]:
    """Each member's largest |N| and largest -N over all cases, from N as (cases, pieces, terms)."""
    _, pieces, terms = polynomials.shape
    samples = (_SAMPLES[:terms].T @ polynomials.reshape(-1, terms).T).reshape(-1, pieces)
    tension = np.maximum.reduceat(samples.max(axis=0), mesh.pieces.of_member[:-1])
    compression = -np.minimum.reduceat(samples.min(axis=0), mesh.pieces.of_member[:-1])
    return np.maximum(tension, compression), np.maximum(compression, 0.0)


def effects_of(mesh: Mesh, polynomials: Floats, states: Records, noise: float = 0.0) -> Effects:
    """A set for each case of the element `states`, whose N is (cases, pieces, terms)."""
    effects, terms = Effects.none(mesh, len(states)), polynomials.shape[2]
    effects.pieces["axial_force"][:, :terms] = polynomials.reshape(-1, terms)
    stiffen_arms(mesh.ends, mesh.geometry, states, noise, effects.nodes)
    return effects


def follow(effects: Effects, mesh: Mesh, before: Records, after: Records) -> None:
    """Bring the effects from one state of the elements to the next. Ground must not push along a member."""
    shift_axial_forces(mesh.pieces, before, after, effects.pieces)
    effects.nodes[:] = 0.0
    stiffen_arms(mesh.ends, mesh.geometry, after, 0.0, effects.nodes)
