"""How rigid parts share a force that statics leaves open, where one solution is not enough to tell.

They share it as they would if all were elastic and grew stiffer by one factor. Ties are constraints like fixed
supports, and so are stiffer still.
"""

from collections.abc import Callable

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.records import Response, State
from femcore.structure.structure import Loads
from femcore.system.mesh import Mesh

_SETTLED = 1e-11
_MOST_PASSES = 12


def needs_passes(mesh: Mesh, stand_in: Response) -> bool:
    return mesh.frame.has_ties_among_rigid_members or bool(np.count_nonzero(stand_in.form["transfer"]))


def share(
    mesh: Mesh, loads: Loads, stand_in: Response, state: State, solve: Callable[[Floats], tuple[State, float]]
) -> tuple[State, float]:
    """`solve` takes a further deformation (cases, elements, 3) of the stand-in.

    Ground pressure and second-order moments load the stand-in too, but are known only from a solution. And each
    pass takes back what the ties gave way in the one before.
    """
    flexibility, links = stand_in.form["flexibility"], slice(len(mesh.member_of), None)
    for _ in range(_MOST_PASSES):
        start, force = state.elements["start_move"], state.elements["end_force"]
        deformation = np.einsum("eij,cej->cei", stand_in.form["transfer"], start)
        deformation[:, links] -= np.einsum("eij,cej->cei", flexibility[links], force[:, links])
        previous, (state, error) = state, solve(deformation)
        change = _difference(mesh, state, previous) if mesh.frame.has_ties_among_rigid_members else 0.0
        if change <= max(_SETTLED, 10 * error):
            break
    for member in _self_deforming(mesh, loads, stand_in):
        spans, probe = slice(*mesh.first_span[member : member + 2]), deformation.copy()
        probe[:, spans] += state.norms["force_scale"][:, None, None] * (
            flexibility[spans] @ [0.7, 1.1, mesh.frame.size]
        )
        if _difference(mesh, solve(probe)[0], state) > max(1e-7, 10 * error):
            raise ModelError(
                f"members.{mesh.frame.element_names[member]}: it is rigid in bending and shares a redundant force "
                "with other rigid parts, while it bends or stretches against ground or an axial force. "
                "That is not supported: make it elastic."
            )
    return state, max(error, change)


def _difference(mesh: Mesh, one: State, other: State) -> float:
    forces = np.abs(one.elements["end_force"] - other.elements["end_force"]) * [1, 1, 1 / mesh.frame.size]
    return float((forces.max(axis=(1, 2)) / one.norms["force_scale"]).max(initial=0.0))


def _self_deforming(mesh: Mesh, loads: Loads, stand_in: Response) -> list[int]:
    """The members whose stand-in misses what their own remaining deformation makes ground or axial force do."""
    frame, found = mesh.frame, []
    coupled = stand_in.form["transfer"][: len(mesh.member_of)].any(axis=(1, 2))
    for member in np.unique(mesh.member_of[coupled]).tolist():
        rows = loads.table[loads.of_member[member] : loads.of_member[member + 1]]
        strains = np.abs(rows["values"][rows["kind"] == r.STRAIN, :2]).sum(axis=0)
        bedded_arc = frame.curvature(member) and frame.properties["ground"][member]
        stretches = strains[0] or not frame.properties["rigid_axial"][member]
        if frame.properties["rigid_bending"][member] and (strains[1] or (bedded_arc and stretches)):
            found.append(member)
    return found
