"""Compatibility: around every independent loop, the unit-load integrals and the joints' slips add up to nothing."""

import networkx as nx
import numpy as np

from validation.model_check.proof.findings import Ledgers
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array
from validation.model_check.proof.joints import Joints, columns, vectors
from validation.model_check.proof.members import Members
from validation.model_check.proof.tolerances import Tolerances

_MOST_NAMED = 8


class Loops:
    """A spanning tree of the structure's graph, rooted in the ground. Each edge outside it closes one loop.

    An edge's deformation is kept as the rigid-body motion that it gives to all beyond it, measured at one centre.
    Such motions simply add, so one running sum from the root gives the gap of every loop. After the frame's
    edges comes one from a member's start to each node on it.
    """

    def __init__(self, frame: Frame) -> None:
        self._frame, ground = frame, len(frame.nodes)
        self._inner = [(member, node) for member, nodes in frame.inner.items() for _, node in nodes]
        self._carriers, carried = np.array(self._inner, int).reshape(-1, 2).T
        self._edges = np.hstack([frame.edges, [frame.ends[0, self._carriers], carried]])
        graph = nx.Graph()
        graph.add_node(ground)
        graph.add_edges_from((*ends, {"edge": edge}) for edge, ends in enumerate(self._edges.T.tolist()))
        self._parent, self._edge = np.arange(ground + 1), np.full(ground + 1, -1)
        for part in nx.connected_components(graph):  # a part that rests on foundations alone is a tree of its own
            for parent, child in nx.bfs_edges(graph, max(part)):
                self._parent[child], self._edge[child] = parent, graph[parent][child]["edge"]
        self._closing = np.setdiff1d(np.arange(self._edges.shape[1]), self._edge)
        self._centre = frame.points.mean()

    def __len__(self) -> int:
        return len(self._closing)

    def check(self, ledgers: Ledgers, members: Members, joints: Joints, tolerances: Tolerances, turns: Array) -> None:
        """`turns` are the published rotations of the nodes."""
        if not len(self):
            return
        first, second = self._edges[:, self._closing]
        motion = self._motions(members, joints, turns)
        onwards = np.where(self._edges[0, self._edge] == self._parent, 1, -1)
        reached = self._summed_from_root(motion[:, self._edge] * onwards[:, None])
        gap = reached[:, first] + motion[:, self._closing] - reached[:, second]
        shift = vectors(gap) + 1j * gap[..., 2] * (self._frame.points[second] - self._centre)
        allowed = self._allowances(joints, tolerances)
        gathered = self._summed_from_root(allowed[:, self._edge])
        limit = gathered[:, first] + allowed[:, self._closing] + gathered[:, second]
        ledgers.enter("loops", "it does not close in rotation", gap[..., 2], limit[..., 1], self._place)
        ledgers.enter("loops", "it does not close in translation", shift, limit[..., 0], self._place)

    def _motions(self, members: Members, joints: Joints, turns: Array) -> Array:
        frame, count = self._frame, len(self._frame.names)
        shift = vectors(joints.slip) * frame.joint_axes
        # A link compares the displacements of its two nodes as if they lay at one point.
        first, second = frame.edges[:, count + len(frame.supports) :]
        shift[:, 2 * count + len(frame.supports) :] -= (
            1j * turns[:, first] * (frame.points[second] - frame.points[first])
        )
        slips = self._at_centre(shift, joints.slip[..., 2], np.append(frame.tips, frame.points[frame.edges[1, count:]]))
        slips[:, count : 2 * count] += slips[:, :count] + self._at_centre(members.shift, members.turn, frame.tips[1])
        inner = {node.node: self._at_centre(node.shift, node.turn, frame.points[node.node]) for node in members.inner}
        to_inner = ((slips[:, member] + inner[node])[:, None] for member, node in self._inner)
        return np.hstack([slips[:, count:], *to_inner])

    def _at_centre(self, shift: Array, turn: Array, points: Array) -> Array:
        return columns(shift + 1j * turn * (self._centre - points), turn)

    def _allowances(self, joints: Joints, tolerances: Tolerances) -> Array:
        """Each edge's share of a loop's tolerance, in translation and in rotation."""
        count, slip = len(self._frame.names), joints.slip_tolerance
        allowed = np.stack([slip[..., 0] + slip[..., 1], slip[..., 2]], axis=-1)
        allowed[:, count : 2 * count] += allowed[:, :count] + np.stack(tolerances.members[2:], axis=-1)
        allowed[..., 0] += allowed[..., 1] * self._frame.size
        return np.hstack([allowed[:, count:], allowed[:, count + self._carriers]])

    def _summed_from_root(self, steps: Array) -> Array:
        """Each round doubles the number of steps that a vertex's sum reaches back."""
        total, ancestor = np.where(self._edge[:, None] >= 0, steps, 0.0), self._parent
        while (self._edge[ancestor] >= 0).any():
            total, ancestor = total + total[:, ancestor], ancestor[ancestor]
        return total

    def _place(self, loop: int) -> str:
        closing = int(self._closing[loop])
        back, forth = (self._path_to_root(vertex) for vertex in self._edges[:, closing])
        shared = set(back) & set(forth)
        edges = [edge for edge in (closing, *forth, *reversed(back)) if edge not in shared]
        own = self._frame.edges.shape[1]
        edges = list(dict.fromkeys(edge if edge < own else int(self._carriers[edge - own]) for edge in edges))
        more = f" and {len(edges) - _MOST_NAMED} more" if len(edges) > _MOST_NAMED else ""
        return f"the loop through {', '.join(map(self._frame.edge_place, edges[:_MOST_NAMED]))}{more}"

    def _path_to_root(self, vertex: int) -> list[int]:
        edges = []
        while self._edge[vertex] >= 0:
            edges.append(int(self._edge[vertex]))
            vertex = self._parent[vertex]
        return edges
