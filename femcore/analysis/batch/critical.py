"""The least critical factor of each copy in a stack, by bisecting all at once on their own counts of pivots."""

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Floats, Ints, numbers, superpose
from femcore.kernels import records as r
from femcore.system.axial_forces import AxialForces, Effects, effects_of
from femcore.system.factor import Band
from femcore.system.mesh import span_counts
from femcore.system.numbering import banded
from femcore.system.pencil import Pencil
from femcore.system.solution import Solution

_BRACKET = 1e-8
_GROWTH = 3.0
_MOST_SPANS = 40  # of a member; a variant that needs more is left to `solve`


def least_factors(solution: Solution, factors: Floats, copies: int) -> Floats:
    """Over the rows of `factors`. Infinite without compression, and NaN where this cannot tell."""
    least, frame = np.full(copies, np.inf), solution.mesh.frame
    if frame.properties["shear"].any():  # the factors may pile up below G·As
        return least * np.nan
    counter = _Counter(solution, copies)
    for share in factors[:, None]:
        N, states = superpose(share, solution.forces[:, :, r.N]), superpose(share, solution.state.elements)
        scale = float(np.abs(share[0]) @ solution.state.norms["force_scale"])
        least = counter.lower(least, AxialForces.of(solution.mesh, effects_of(solution.mesh, N, states), scale))
    return least


class _Counter:
    def __init__(self, solution: Solution, copies: int) -> None:
        self._problem, self._copies, self._frame = solution.problem, copies, solution.mesh.frame
        self._counts = np.zeros(len(self._frame.members), np.int64)

    def lower(self, least: Floats, forces: AxialForces) -> Floats:
        """Each copy's factor on these forces, where it is below its `least`."""
        self._forces = forces
        self._unit: Effects | None = None
        p, per_copy = self._frame.properties, (self._copies, -1)
        slenderness = ((1 - p["rigid_bending"]) * forces.largest * p["bending"] * p["length"] ** 2).reshape(per_copy)
        pushed = (forces.effects.nodes[: len(self._frame.nodes)] < 0).reshape(per_copy).any(axis=1)
        compressed = (pushed | forces.compression.reshape(per_copy).any(axis=1)) & ~np.isnan(least)
        with np.errstate(divide="ignore"):
            high, ceiling = (bound / slenderness.max(axis=1) for bound in (1.5, _MOST_SPANS**2))
        lost = compressed & np.isinf(high)
        low, high = np.zeros(self._copies), np.where(np.isfinite(least), least * (1 - _BRACKET), high)
        rising, found = compressed & ~lost, np.zeros(self._copies, bool)
        while True:
            lost |= rising & (high > ceiling)
            if not (rising := rising & ~lost).any():
                break
            found |= self._buckles(np.where(rising, high, 0.0))
            rising &= ~found & np.isinf(least)
            low, high = np.where(rising, high, low), np.where(rising, _GROWTH * high, high)
        high = np.where(found, high, 0.0)
        while (found & (high - low > _BRACKET * high)).any():
            buckles = self._buckles(middle := found * (low + high) / 2)
            low, high = np.where(buckles, low, middle), np.where(buckles, middle, high)
            found &= high > 1e-12
            lost |= (high > 0) & ~found
        return np.where(lost, np.nan, np.where(found, (low + high) / 2, least))

    def _buckles(self, factors: Floats) -> NDArray[np.bool_]:
        on_members = factors.repeat(len(self._counts) // self._copies)
        counts = span_counts(self._frame, 1.02 * on_members * self._forces.largest)
        if (counts > self._counts).any():
            self._divide(np.maximum(counts, self._counts))
        pencil = self._pencil
        self._unit = unit = self._unit or self._forces.on(pencil.mesh)
        pieces = (numbers(unit.pieces) * factors[self._of_piece, None]).reshape(-1).view(r.EFFECTS)
        pencil.unit = Effects(pieces, unit.nodes * factors[self._of_node, None])
        equations, unknowns = pencil.equations(1.0), pencil.numbering.unknowns
        assert isinstance(equations.factor, Band)
        pivots = np.append(equations.factor.values[:: equations.factor.width], 1.0)
        at_nodes = ~(pivots[np.where(unknowns >= 0, unknowns, -1)] > 0).all(axis=1)
        in_joints = (equations.system.releases[0].diagonal(axis1=1, axis2=2) < 0).any(axis=1)
        released = self._of_span[equations.system.release_row >= 0]
        return np.bincount(np.append(self._of_node[at_nodes], released[in_joints]), minlength=self._copies) > 0

    def _divide(self, counts: Ints) -> None:
        mesh, numbering = self._problem.discretise(counts)
        if numbering.pattern is not None:
            numbering = banded(numbering._replace(pattern=None))
        self._counts, self._unit = counts, None
        self._pencil = Pencil(self._problem, mesh, numbering, self._forces.effects)
        self._of_span = mesh.member_of // (len(counts) // self._copies)
        self._of_piece = self._of_span.repeat(np.diff(mesh.pieces.of_span))
        self._of_node = np.zeros(len(mesh.coordinates), np.int64)
        self._of_node[mesh.ends] = self._of_span[:, None]
