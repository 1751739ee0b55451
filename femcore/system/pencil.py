"""The exact stiffness of one mesh as a function of a load factor or of ω²."""

from dataclasses import dataclass

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels.records import State
from femcore.structure.structure import Loads
from femcore.system.axial_forces import Effects
from femcore.system.condense import NO_EFFECTS, Elements
from femcore.system.equations import Equations
from femcore.system.equilibrium import equilibrate
from femcore.system.mesh import Mesh
from femcore.system.numbering import Numbering
from femcore.system.solution import Problem

# The flexibility of a rigid part, as a share of the whole structure's: too little drowns the pivots in round-off,
# too much shifts the eigenvalues.
_RIGID_SHARE = (1e-11, 1e-7)


@dataclass(eq=False)
class Pencil:
    """`unit` acts times the parameter, and `base` acts as it is."""

    problem: Problem
    mesh: Mesh
    numbering: Numbering
    unit: Effects
    base: Effects | None = None

    def effects(self, value: float) -> Effects:
        scaled = self.unit.times(value)
        return scaled if self.base is None else self.base.plus(scaled)

    def equations(self, value: float) -> Equations:
        effects = self.effects(value)
        elements = self._elements(effects)
        if elements.stand_in is not None:
            elements.stand_in.form["flexibility"] = self._rigid_flexibility
        return Equations(self.mesh, self.numbering, elements, effects.nodes, 1.0)

    def energy(self, value: float, state: State) -> tuple[float, float]:
        """Twice the Hellinger-Reissner energy, and the work done on the deformation of rigid parts."""
        effects = self.effects(value)
        elements, nodes = self._elements(effects), self.numbering.nodes
        form, geometry = elements.response.form, elements.geometry
        start, end, force = (state.elements[field][0] for field in ("start_move", "end_move", "end_force"))
        deformation = end - start - np.einsum("eij,ej->ei", form["transfer"], start)
        deformation[:, 0] += geometry["reach"][:, 1] * start[:, 2]
        deformation[:, 1] -= geometry["reach"][:, 0] * start[:, 2]
        elastic = np.einsum("eij,ej->ei", form["flexibility"], force)
        joints = geometry["joint"].reshape(-1, 6)[np.isfinite(geometry["joint"]).any(axis=(1, 2))]
        (x, y, turn), (cos, sin) = state.moves[0].T, (nodes["cos"], nodes["sin"])
        in_support_axes = np.column_stack([cos * x + sin * y, cos * y - sin * x, turn])
        total = (
            np.sum(force * (2 * deformation - elastic))
            + np.einsum("ei,eij,ej->", start, form["restraint"], start)
            + np.sum(np.where(np.isfinite(joints), joints, 0.0) * state.slips[0] ** 2)
            + np.sum((nodes["spring"] + effects.nodes) * in_support_axes**2)
        )
        return float(total), float(np.sum(force * (deformation - elastic))) if elements.stand_in else 0.0

    def _elements(self, effects: Effects) -> Elements:
        return self.problem.elements(self.mesh, self._unloaded, effects.pieces)

    @cached_property
    def _unloaded(self) -> Loads:
        return self.problem.loads.nothing(0)

    @cached_property
    def _rigid_flexibility(self) -> Floats:
        """Eigenvalues do not depend on how rigid parts share a force, so each can be as stiff as suits it."""
        loads = self.problem.loads.nothing(1)
        loads = loads._replace(nodal=np.random.default_rng(0).standard_normal(loads.nodal.shape) * [1, 1, 0])
        elements = self.problem.elements(self.mesh, loads, NO_EFFECTS)
        moves = equilibrate(self.mesh, self.numbering, elements, loads)[0].moves[:, : loads.nodal.shape[1]]
        spans = elements.response.form["flexibility"][: len(self.mesh.member_of)]
        real = (elements.stand_in or elements.response).form["flexibility"]
        own = real.diagonal(axis1=1, axis2=2) * [1, 1, self.mesh.frame.size**2]
        whole = max(
            np.vdot(moves, loads.nodal) / np.vdot(loads.nodal, loads.nodal), spans[:, :2, :2].max(), 1e-6 * own.max()
        )
        straight, members = real[:, 0, 2] == 0, slice(len(spans))
        own[members, 2] = own[members, 1]
        own[~straight] = own[~straight, :2].max(axis=1, keepdims=True)
        scale = np.sqrt(np.clip(1e-3 * own, *np.multiply(whole, _RIGID_SHARE)) / np.where(own > 0, own, np.inf))
        return np.asarray(real * scale[:, :, None] * scale[:, None, :])
