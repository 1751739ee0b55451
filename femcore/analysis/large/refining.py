"""Cuts members finer where a state calls for it."""

import numpy as np

from femcore.analysis.large.collocation import STAGES, tails
from femcore.analysis.large.deformed import Deformed
from femcore.analysis.large.newton import Point
from femcore.analysis.large.rods import FX, FY
from femcore.arrays import Floats
from femcore.system.mesh import span_counts

# Below 2π no span buckles between clamped ends, so that the nodes' matrix has all the negative eigenvalues.
_MOST_WAVE, _AIMED_WAVE = 4.0, 2.5
_SHORTEST = 1e-5  # of its member: a piece that is cut no further


def _largest_forces(system: Deformed, state: Floats) -> Floats:
    points, forces = system.parts(state)[2], np.zeros(len(system.case.frame.members))
    np.maximum.at(forces, system.rods.member, np.hypot(points[..., FX], points[..., FY]).max(axis=1))
    return forces


def waves(system: Deformed, state: Floats) -> Floats:
    """Each member's length times its wave number."""
    p, force = system.case.frame.properties, _largest_forces(system, state)
    softening = np.maximum(1 - p["shear"] * force, 0.01)
    return np.asarray(p["length"] * np.sqrt(force * p["bending"] * (1 - p["rigid_bending"]) / softening))


def with_spans_for(system: Deformed, state: Floats) -> Deformed | None:
    """None if the spans are short enough for the forces of that state."""
    needed, counts = waves(system, state), system.mesh.span_counts
    if not (needed > _MOST_WAVE * counts).any():
        return None
    span_counts(system.case.frame, _largest_forces(system, state))  # refuses more waves than can be resolved
    return Deformed(system.case, np.maximum(counts, np.ceil(needed / _AIMED_WAVE).astype(np.int64)), system.breaks)


def refined(point: Point, accuracy: float) -> Deformed | None:
    """None if all is resolved to that share of the largest movement and the largest force."""
    system, rods = point.system, point.system.rods
    motion, force = system.scales(point.state)
    weighted = system.parts(point.state * (system.of_motion / motion + system.of_force / force))[2]
    excess = tails(weighted).max(axis=1) / accuracy
    coarse = (excess > 1) & (rods.length > _SHORTEST * system.case.frame.properties["length"][rods.member])
    if not coarse.any():
        return None
    breaks = dict(system.breaks)
    for piece in np.flatnonzero(coarse).tolist():
        member, parts = int(rods.member[piece]), int(np.ceil(1.2 * excess[piece] ** (1 / STAGES)))
        added = np.linspace(rods.at[piece, 0], rods.at[piece, -1], parts + 1)[1:-1]
        breaks[member] = np.append(breaks.get(member, []), added)
    return Deformed(system.case, system.mesh.span_counts, breaks)
