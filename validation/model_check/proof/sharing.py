"""How rigid members share a force that they could also carry among themselves.

Such a state of self-stress deforms nothing, so no loop sees it. Rigid is the limit of stiffnesses that grow by one
factor; hence each such state must do no work on the strains that the sections' own stiffnesses would give.
"""

from collections import defaultdict

import numpy as np
from scipy.linalg import null_space

from validation.model_check.proof.findings import Ledgers
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, Array, cross
from validation.model_check.proof.joints import columns
from validation.model_check.proof.members import Members
from validation.model_check.proof.tolerances import Tolerances

MOST_UNKNOWNS = 1500
_RANK = 1e-12
_SHARE = 1e-7  # the solver finds the sharing as a limit, less exactly than the rest
_SHARE_OF_MOTION = 1e-8  # where rigid parts move without force, what they share is the round-off of that motion


class Sharing:
    """An edge's force is (fx, fy, mz / size) at its second end. `too_large` tells that the states were not found."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self.too_large = frame, False
        self._bases: dict[int, Array] = {}  # for each edge, the forces that it passes without deforming
        self._states = np.zeros((0, 0))
        if not (frame.rigid_axial.any() or frame.rigid_bending.any()):
            return
        count = len(frame.names)
        rigid = np.flatnonzero(frame.rigid_axial | frame.rigid_bending).tolist()
        bases = {edge: self._basis(edge) for edge in (*rigid, *range(count, frame.edges.shape[1]))}
        self._bases = {edge: basis for edge, basis in bases.items() if basis.size}
        actions = self._actions()
        self._drop_determinate(actions)
        self.too_large = sum(basis.shape[1] for basis in self._bases.values()) > MOST_UNKNOWNS
        if self._bases and not self.too_large:
            self._states = self._self_stresses(actions)

    def check(self, ledgers: Ledgers, members: Members, tolerances: Tolerances) -> None:
        if not self._states.size:
            return
        frame, count = self._frame, len(self._frame.names)
        strains = np.zeros((len(ledgers.each), frame.edges.shape[1], 3))
        strains[:, :count] = columns(members.nominal_shift, members.nominal_turn * frame.size)
        conjugate = np.hstack([strains[:, edge] @ basis for edge, basis in self._bases.items()])
        owners = [edge for edge, basis in self._bases.items() for _ in basis.T]
        bending = frame.numbers[BENDING] * frame.rigid_bending * frame.size**2
        noise = tolerances.floor.force * ((frame.numbers[AXIAL] + bending) * frame.lengths).max()
        noise += _SHARE_OF_MOTION * tolerances.scales.shift
        incompatible = conjugate @ self._states @ self._states.T * (np.array(owners) < count)
        limit = (_SHARE * abs(conjugate).max(axis=1, keepdims=True) + noise).repeat(len(owners), axis=1)
        fault = "its share of a redundant force is wrong; the gap with the sections' own stiffness"
        ledgers.enter("sharing", fault, incompatible, limit, lambda index: frame.edge_place(owners[index]))

    def _moment_at(self, lever: complex) -> list[float]:
        """The moment, over the size, at a point `lever` behind the edge's second end."""
        return [cross(lever, 1) / self._frame.size, cross(lever, 1j) / self._frame.size, 1.0]

    def _basis(self, edge: int) -> Array:
        frame, count = self._frame, len(self._frame.names)
        zero = [[0.0, 0.0, 0.0]]  # the components that must vanish
        joints = [(edge, frame.chords[edge]), (count + edge, 0j)] if edge < count else [(count + edge, 0j)]
        for joint, lever in joints:
            x, y = frame.joint_axes[joint].real, frame.joint_axes[joint].imag
            rows = [x, y, 0.0], [-y, x, 0.0], self._moment_at(lever)
            zero += [row for row, k in zip(rows, frame.stiffness[joint], strict=True) if k < np.inf]
        if edge < count:
            axis = frame.axis(edge)
            shape = frame.shapes.get(edge)
            s = np.union1d(np.linspace(0, axis.length, 4), shape.knots if shape and shape.is_cut else [])
            for way, tangent, centroid in zip(*axis.at(s), shape.centroid(s) if shape else 0 * s, strict=True):
                if not frame.rigid_axial[edge]:
                    zero.append([tangent.real, tangent.imag, 0.0])
                if not frame.rigid_bending[edge]:
                    zero.append(self._moment_at(axis.chord - way - 1j * tangent * centroid))
        _, values, directions = np.linalg.svd(zero)
        return directions[np.count_nonzero(values > _RANK) :].T

    def _actions(self) -> dict[int, dict[int, Array]]:
        """For each node, what the basis of each of its edges does to it."""
        frame, actions = self._frame, defaultdict[int, dict[int, Array]](dict)
        for edge, basis in self._bases.items():
            for node, sign in zip(frame.edges[:, edge].tolist(), (1, -1), strict=True):
                if node < len(frame.nodes):
                    lever = frame.tips[1, edge] - frame.points[node] if edge < len(frame.names) else 0j
                    actions[node][edge] = sign * np.array([[1, 0, 0], [0, 1, 0], self._moment_at(lever)]) @ basis
        return actions

    def _drop_determinate(self, actions: dict[int, dict[int, Array]]) -> None:
        """The method of joints: forces that cannot balance one another at a node are in no state of self-stress."""
        waiting = list(actions)
        while waiting:
            edges = actions[waiting.pop()]
            unknowns = sum(action.shape[1] for action in edges.values())
            if not 0 < unknowns <= 3 or np.linalg.matrix_rank(np.hstack(list(edges.values())), _RANK) < unknowns:
                continue
            for edge in list(edges):
                del self._bases[edge]
                for node in self._frame.edges[:, edge].tolist():
                    if actions.get(node, {}).pop(edge, None) is not None:
                        waiting.append(node)

    def _self_stresses(self, actions: dict[int, dict[int, Array]]) -> Array:
        widths = [basis.shape[1] for basis in self._bases.values()]
        first = dict(zip(self._bases, np.cumsum([0, *widths]).tolist(), strict=False))
        nodes = [edges for edges in actions.values() if edges]
        balance = np.zeros((len(nodes), 3, sum(widths)))
        for rows, edges in zip(balance, nodes, strict=True):
            for edge, action in edges.items():
                rows[:, first[edge] : first[edge] + action.shape[1]] = action
        return null_space(balance.reshape(-1, sum(widths)), _RANK)
