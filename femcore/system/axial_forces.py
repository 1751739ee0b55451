"""The axial forces of a solution, as second-order theory needs them."""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Records
from femcore.kernels import records as r
from femcore.kernels.axial_forces import stiffen_arms
from femcore.structure.structure import Frame
from femcore.system.mesh import Mesh
from femcore.system.solution import Solution

_ROUND_OFF = 1e-11  # of the largest force: less is no axial force
_SAMPLES = np.vander(np.linspace(0, 1, 5), r.TERMS, increasing=True).T
_BINOMIALS = np.array([[math.comb(n, k) for k in range(r.TERMS)] for n in range(r.TERMS)], float)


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
    mesh: Mesh
    effects: Effects
    largest: Floats  # (members,): |N|
    compression: Floats  # (members,): the largest -N, or zero

    @staticmethod
    def of(mesh: Mesh, effects: Effects, force_scale: float) -> "AxialForces":
        """Takes over the effects, and clears the round-off from them."""
        noise, N, pieces = _ROUND_OFF * force_scale, effects.pieces["axial_force"], mesh.pieces.of_member
        largest, compression = (np.where(values > noise, values, 0.0) for values in force_ranges(mesh, N[None]))
        N *= (largest > 0).repeat(pieces[1:] - pieces[:-1])[:, None]
        effects.nodes[np.abs(effects.nodes) <= noise * mesh.frame.size] = 0.0
        return AxialForces(mesh, effects, largest, compression)

    def on(self, mesh: Mesh) -> Effects:
        """The same forces on another mesh of the frame, with the same places of loads."""
        if mesh is self.mesh:
            return self.effects
        old, new, effects = self.mesh.pieces, mesh.pieces, Effects.none(mesh)
        nodes, known = len(mesh.frame.nodes), self.effects.pieces["axial_force"]
        effects.nodes[:nodes] = self.effects.nodes[:nodes]
        source = _places(self.mesh, 0.0).searchsorted(_places(mesh, 0.5), side="right") - 1
        source = np.minimum(source, np.repeat(old.of_member[1:] - 1, np.diff(new.of_member)))
        start, length = old.table["start"][source], (old.table["end"] - old.table["start"])[source]
        shift, scale = (new.table["start"] - start) / length, (new.table["end"] - new.table["start"]) / length
        effects.pieces["axial_force"] = N = known[source]
        if len(cut := np.flatnonzero((shift != 0) | (scale != 1))):
            terms = np.flatnonzero(N[cut].any(axis=0)).max(initial=0) + 1
            powers = np.arange(terms)
            weights = (shift[cut, None] ** powers)[:, np.maximum(powers[:, None] - powers, 0)] * _BINOMIALS[
                :terms, :terms
            ]
            moved = np.einsum("pi,pij->pj", N[cut, :terms], weights) * scale[cut, None] ** powers
            effects.pieces["axial_force"][cut, :terms] = moved
        return effects


def _places(mesh: Mesh, share: float) -> Floats:
    """A number for that share of each piece, which rises through all members."""
    table, member = mesh.pieces.table, np.arange(len(mesh.frame.members)).repeat(np.diff(mesh.pieces.of_member))
    at = table["start"] + share * (table["end"] - table["start"])
    return np.asarray(member + at / mesh.frame.properties["length"][member])


def axial_forces(solution: Solution) -> AxialForces:
    """Of a solution with one case."""
    mesh, pull = solution.mesh, solution.problem.pull_on_arms
    effects = effects_of(mesh, solution.forces[:, :, r.N], solution.state.elements)
    if pull is not None:
        effects.nodes[: len(pull), 2] += pull
    if rods := tension_rods(mesh.frame):
        _relieve_rods(mesh, effects.pieces["axial_force"], rods)
    return AxialForces.of(mesh, effects, solution.state.norms["force_scale"][0])


def tension_rods(frame: Frame) -> list[int]:
    return [element for element, sign in frame.one_way.items() if sign > 0 and element < len(frame.members)]


def _relieve_rods(mesh: Mesh, N: Floats, rods: list[int]) -> None:
    """A rod's own weight compresses its lower end on paper only: it hangs, and cannot buckle. Take its mean N."""
    pieces, compression = mesh.pieces, force_ranges(mesh, N[None])[1]
    integrals = (pieces.table["end"] - pieces.table["start"]) * (N @ (1 / np.arange(1, r.TERMS + 1)))
    for rod in rods:
        if compression[rod]:
            own = slice(*pieces.of_member[rod : rod + 2])
            N[own] = 0.0
            N[own, 0] = max(integrals[own].sum() / mesh.frame.properties["length"][rod], 0.0)


def force_ranges(mesh: Mesh, polynomials: Floats, factors: Floats | None = None) -> tuple[Floats, Floats]:
    """Each member's largest |N| and largest -N over all cases, or all their combinations, from N as (cases, pieces,
    terms)."""
    cases, pieces, terms = polynomials.shape
    samples: Floats = (_SAMPLES[:terms].T @ polynomials.reshape(-1, terms).T).reshape(-1, cases, pieces)
    if factors is not None:
        parts = (factors[first : first + 256] @ samples for first in range(0, len(factors), 256))
        samples = np.array([(part.min(axis=(0, 1)), part.max(axis=(0, 1))) for part in parts])
    samples = samples.reshape(-1, pieces)
    tension = np.maximum.reduceat(samples.max(axis=0), mesh.pieces.of_member[:-1])
    compression = -np.minimum.reduceat(samples.min(axis=0), mesh.pieces.of_member[:-1])
    return np.maximum(tension, compression), np.maximum(compression, 0.0)


def effects_of(mesh: Mesh, polynomials: Floats, states: Records) -> Effects:
    """A set for each case of the element `states`, whose N is (cases, pieces, terms)."""
    effects, terms = Effects.none(mesh, len(states)), polynomials.shape[2]
    effects.pieces["axial_force"][:, :terms] = polynomials.reshape(-1, terms)
    stiffen_arms(mesh.ends, mesh.geometry, states, 0.0, effects.nodes)
    return effects
