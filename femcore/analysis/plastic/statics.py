"""The equilibrium of a frame without its stiffness: linear constraints on the elements' forces and a load factor."""

from typing import TYPE_CHECKING

import numpy as np

from femcore.analysis.non_linear.one_way import OneWayParts
from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.structure.structure import Loads, Structure
from femcore.system.condense import NO_EFFECTS, condense, trace_members
from femcore.system.mesh import Mesh

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def _turning(cos: Floats, sin: Floats) -> Floats:
    """Matrices (…, 3, 3) that take a force out of axes in that direction."""
    zero = np.zeros_like(cos)
    return np.stack([cos, -sin, zero, sin, cos, zero, zero, zero, zero + 1], axis=-1).reshape(*cos.shape, 3, 3)


class Statics:
    """The unknowns are the section force at each element's end, then the load factor.

    `polynomials` (4, pieces, quantities, terms) are the results per unit of each piece's `unknowns_of_pieces`.
    """

    def __init__(self, structure: Structure, loads: Loads) -> None:
        self.frame, self.supports, self.loads = structure.frame, structure.supports, loads
        for node, bearing in self.supports.lifting.items():
            if bearing.lets_go and self.supports.stiffness[node, ::2].any():
                raise ModelError(
                    f"supports.{self.frame.node_names[node]}.only: collapse does not support a bearing that lets go of "
                    'ux or rz. Use "compression" if it stays down, or else leave the support out.'
                )
        self.own_load = OneWayParts(structure, loads).own_load
        self.mesh = Mesh(self.frame, loads.table)
        count, geometry = len(self.mesh.ends), self.mesh.geometry
        self.unknowns = np.column_stack([np.arange(3 * count).reshape(count, 3), np.full(count, 3 * count)])
        # The section forces at both ends of each element (elements, 2, 3, 4), per unit of its unknowns.
        self.at_ends = np.tile(np.eye(3, 4), (count, 2, 1, 1))
        self.at_ends[:, 0, 2, 0], self.at_ends[:, 0, 2, 1] = -geometry["reach"][:, 1], geometry["reach"][:, 0]
        self.at_ends[:, 0, :, 3] = condense(self.mesh, loads).response.loading["resultant"][0]
        states, table = np.zeros((4, count), r.ELEMENT_STATE), loads.table.copy()
        states["start_force"], table["case"] = self.at_ends[:, 0].transpose(2, 0, 1), 3
        self.polynomials = trace_members(self.mesh, loads.nothing(4).with_table(table), NO_EFFECTS, states)
        span_of_piece = np.arange(len(self.mesh.member_of)).repeat(np.diff(self.mesh.pieces.of_span))
        self.unknowns_of_pieces = self.unknowns[span_of_piece]

    def scales(self, usage: Floats) -> Floats:
        """Units that make the unknowns of order one, from the most that a unit of each uses of any capacity."""
        lever = self.frame.size
        force = 1 / (max(usage[0], usage[1], usage[2] * lever) or 1.0)
        applied = np.concatenate([self.loads.nodal[0], self.at_ends[:, 0, :, 3]]) * [1, 1, 1 / lever]
        factor = 1 / (max(usage[3], np.abs(applied).max() / force) or 1.0)
        return np.append(np.tile([force, force, force * lever], len(self.mesh.ends)), factor)

    def constraints(self, scale: Floats) -> tuple["csr_array", "csr_array"]:
        """The rows that must be zero, and those that one-way parts keep from being positive."""
        from scipy.sparse import csr_array, diags_array, vstack

        frame, mesh, geometry, nodes = self.frame, self.mesh, self.mesh.geometry, len(self.frame.nodes)
        turn = geometry["tangent"]
        in_joints = _turning(turn[..., 0], -turn[..., 1]) @ self.at_ends
        on_nodes = _turning(geometry["cos"], geometry["sin"])[:, None] @ self.at_ends * np.array([1, -1])[:, None, None]
        arms = geometry["arm"][..., None]
        on_nodes[:, :, 2] += arms[:, :, 0] * on_nodes[:, :, 1] - arms[:, :, 1] * on_nodes[:, :, 0]
        into_support = _turning(self.supports.axes[:, 0], -self.supports.axes[:, 1])

        def rows_of(values: Floats, rows: np.ndarray, count: int) -> "csr_array":
            rows, columns = np.broadcast_arrays(rows[..., None], self.unknowns[:, None, None, :])
            return csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(count, len(scale)))

        applied = (into_support @ self.loads.nodal[0, :, :, None]).ravel()
        unbalance = rows_of(into_support[mesh.ends] @ on_nodes, 3 * mesh.ends[..., None] + np.arange(3), 3 * nodes)
        unbalance += csr_array(
            (applied, (np.arange(3 * nodes), np.full(3 * nodes, len(scale) - 1))), shape=unbalance.shape
        )
        for element, force in self.own_load.items():
            row = mesh.last_element(element)
            in_joints[row, 1, 0, 3] -= force * (geometry["joint"][row, 1, 0] > 0)
        joints = rows_of(in_joints, np.arange(6 * len(geometry)).reshape(-1, 2, 3), 6 * len(geometry))
        every = vstack([unbalance, joints]).tocsr()
        every = diags_array(np.tile(1 / scale[:3], every.shape[0] // 3)) @ every @ diags_array(scale)
        free = np.append(self.supports.stiffness == 0, geometry["joint"] == 0)
        one_way = [
            *(3 * node + 1 for node in self.supports.lifting),
            *(3 * nodes + 6 * mesh.last_element(element) + 3 for element in frame.one_way),
        ]
        signs = np.array(
            [*(each.sign for each in self.supports.lifting.values()), *(-sign for sign in frame.one_way.values())]
        )
        return every[np.flatnonzero(free)], every[np.array(one_way, dtype=int)].multiply(signs[:, None]).tocsr()
