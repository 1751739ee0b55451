"""The factors on a frame's axial forces at which it buckles."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.errors import MechanismError, ModelError
from femcore.structure.structure import Frame, Supports
from femcore.system.axial_forces import AxialForces, tension_rods
from femcore.system.eigen import Spectrum, lowest_modes
from femcore.system.mesh import span_counts
from femcore.system.pencil import Pencil
from femcore.system.solution import Problem

_LARGEST_STRAIN = 1e6  # where the search ends if only bars and rigid parts are compressed
_RESOLVED_SHARE = 0.99  # of G·As; nearer to it, the spans cannot follow a varying N


def shear_shares(forces: AxialForces) -> Floats:
    """Each member's compression over the most it can take: G·As, or a little less where N varies along it."""
    properties, N = forces.mesh.frame.properties, forces.effects.pieces["axial_force"]
    shares = forces.compression * properties["shear"] * (1 - properties["rigid_bending"])
    if shares.any():
        change = np.maximum.reduceat(np.abs(N[:, 1:]).sum(axis=1), forces.mesh.pieces.of_member[:-1])
        shares[change > 1e-9 * forces.largest] /= _RESOLVED_SHARE
    return np.asarray(shares)


def pin_ended_bars(frame: Frame, supports: Supports) -> Ints:
    """The straight members that bend, but pass no moment to anything: they buckle without moving their nodes."""
    members, p, geometry = len(frame.members), frame.properties, frame.geometry
    stiff = geometry["joint"][:, :, 2] > 0
    stiff[members:] = stiff[members:].all(axis=1, keepdims=True)
    has_arm = geometry["arm"].any(axis=2)
    sharing = np.bincount(frame.ends[stiff | has_arm], minlength=len(frame.nodes)) + (supports.stiffness[:, 2] > 0)
    inner = [node for nodes in frame.inner_nodes.values() for _, node in nodes]
    sharing[inner] += 2
    passing = np.zeros(len(frame.nodes), np.int64)  # members that run through the node
    passing[[node for nodes in frame.inner_nodes.values() for _, node in nodes]] = 1
    hinged = ~stiff | (((sharing + passing)[frame.ends] == 1) & ~has_arm)
    joined = (
        np.bincount(frame.ends.ravel(), minlength=len(frame.nodes)) + supports.stiffness[:, :2].any(axis=1) + passing
        > 1
    )
    joined[inner] = True
    plain = (hinged & joined[frame.ends] & np.isinf(geometry["joint"][:, :, 1])).all(axis=1)[:members]
    plain &= (p["rigid_bending"] == 0) & (p["ground"] == 0)
    plain[list(frame.inner_nodes)] = False
    plain[list(frame.inner_nodes)] = False
    return np.array(
        [member for member in np.flatnonzero(plain).tolist() if not frame.curvature(member)], dtype=np.int64
    )


@dataclass(eq=False)
class Stressed:
    """A frame under axial forces that are `raised` by a factor, on top of any that are `held`.

    The `straight` members cannot buckle between their nodes, nor can a rod that takes only tension.
    """

    problem: Problem
    raised: AxialForces
    held: AxialForces | None = None
    straight: Sequence[int] = ()
    _pencils: list[Pencil] = field(default_factory=list)  # the last one made, which `replace` shares

    def __post_init__(self) -> None:
        frame = self.problem.frame
        straight = [*self.straight, *tension_rods(frame)]
        if not frame.properties["rigid_bending"][straight].all():
            frame = replace(frame, properties=frame.properties.copy())
            frame.properties["rigid_bending"][straight] = 1.0
            self.problem = replace(self.problem, frame=frame)

    def forces_at(self, factor: float) -> AxialForces:
        mesh, effects = self.raised.mesh, self.raised.effects.times(factor)
        if self.held is not None:
            effects = effects.plus(self.held.on(mesh))
        return AxialForces.of(mesh, effects, factor * self.raised.largest.max())

    def is_stable(self, factor: float) -> bool:
        """Whether one count of negative pivots shows that it does not buckle below this factor."""
        if self._shear_limits().min() <= factor:
            return False
        try:
            counts = self._counts_at(factor)
        except ModelError:  # too many waves to resolve
            return False
        return not self._pencil_on(counts).equations(factor).negative

    def modes(self, count: int, near: float = np.inf, rough_shape: bool = False) -> Spectrum | None:
        """None if nothing is in compression. The search starts `near` a factor, if one is known."""
        forces, frame, properties = self.raised, self.problem.frame, self.problem.frame.properties
        if not forces.compression.any() and not (forces.effects.nodes < 0).any():
            return None
        flexible = properties["rigid_bending"] == 0
        slenderness = (flexible * forces.largest * properties["bending"] * properties["length"] ** 2).max()
        strain = max((forces.largest * properties["axial"]).max(), 1e-30)
        limits = self._shear_limits()
        ceiling = limits.min() if (flexible * forces.compression).any() else _LARGEST_STRAIN / strain
        guess = near if near < np.inf else 1.5 / slenderness if slenderness else 1 / strain
        spectrum = lowest_modes(self._counts_at, self._pencil_on, count, guess, ceiling, rough_shape)
        if not spectrum.modes and spectrum.searched_to > 0.9 * limits.min():
            raise MechanismError(
                f"Member '{frame.element_names[int(limits.argmin())]}' buckles in shear, in waves of no length, at the "
                f"critical factor {ceiling:.4g}, where its compression reaches G·As, or 99 % of that if it varies. "
                "Check its shear area."
            )
        return spectrum

    def _shear_limits(self) -> Floats:
        """For each member, the factor at which its compression reaches G·As. The modes pile up below it."""
        shares = shear_shares(self.raised) * (1 - self.problem.frame.properties["rigid_bending"])
        room = 1.0 if self.held is None else 1 - shear_shares(self.held)
        return np.asarray(np.divide(room, shares, out=np.full(len(shares), np.inf), where=shares > 0))

    def _counts_at(self, factor: float) -> Ints:
        largest, compression = factor * self.raised.largest, factor * self.raised.compression
        if self.held is not None:
            largest, compression = largest + self.held.largest, compression + self.held.compression
        return span_counts(self.problem.frame, 1.02 * largest, compression)

    def _pencil_on(self, counts: Ints) -> Pencil:
        known = next((each for each in self._pencils if (each.mesh.span_counts >= counts).all()), None)
        pencil = copy(known) if known else Pencil(self.problem, *self.problem.discretise(counts), self.raised.effects)
        pencil.unit, pencil.base = self.raised.on(pencil.mesh), self.held and self.held.on(pencil.mesh)
        self._pencils[:] = [pencil]
        return pencil
