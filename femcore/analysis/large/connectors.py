"""Supports, links, and the joints and rigid arms at the ends of members, as one kind of element.

A connector has three gaps between two nodes, each with a force. A fixed direction is stiff in the matrix alone:
its force is an unknown, which Newton's method corrects until the gap is closed.
"""

from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.large.rods import FACTOR, REST, TRACE
from femcore.analysis.non_linear.one_way import OneWayParts
from femcore.arrays import Floats, Ints, as_points
from femcore.structure.structure import Loads, Structure

_FIXED = np.array([1e6, 1e6, 1e7])  # times the stiffness of what it joins
_FIXED_SUPPORT = 1e3  # more still, where no round-off comes of it


class Linearised(NamedTuple):
    """Each has the eight columns of `rods`, with the movements of the two nodes as the first six."""

    on_nodes: Floats  # (connectors, 6, 8): the forces that the nodes exert
    change: Floats  # (connectors, 3, 8): of its own forces
    rates: Floats  # (connectors, 3, 6): of its gaps
    off: Any  # (connectors, 3): one-way directions that are open


class Connectors:
    """The rows are the joints, the links, then the supports. The nodes are the model's, the earth, then one for each
    of the member ends that are `joined` by a connector.

    A joint's axes turn with the end of its member. Those of links and supports keep their direction. `own` is the
    stiffness of each member.
    """

    def __init__(self, structure: Structure, loads: Loads, own: Floats) -> None:
        frame, supports, members = structure.frame, structure.supports, len(structure.frame.members)
        geometry, links, held = frame.geometry[:members], frame.geometry[members:], np.array(supports.nodes, np.int64)
        needed = np.isfinite(geometry["joint"]).any(axis=2) | geometry["arm"].any(axis=2)
        needed[frame.cables] = False
        member, side = self.joined = np.nonzero(needed)
        self.earth, joints = len(frame.nodes), len(member)
        self.end_nodes = self.earth + 1 + np.arange(joints)
        self.nodes = self.earth + 1 + joints
        of_joints = np.column_stack([frame.ends[member, side], self.end_nodes])
        self.ends: Ints = np.vstack([of_joints, frame.ends[members:], np.column_stack([0 * held + self.earth, held])])
        self.count = len(self.ends)
        self.links, self.supports = slice(joints, joints + len(links)), slice(joints + len(links), None)
        lean = np.exp(-1j * loads.sway[0])
        along = (geometry["cos"] + 1j * geometry["sin"])[member] * as_points(geometry["tangent"][member, side]) * lean
        self.axes = np.concatenate([along, links["cos"] + 1j * links["sin"], as_points(supports.axes[held])])
        self.arms, self.turns = np.zeros(self.count, complex), (np.arange(self.count) < joints).astype(float)
        self.arms[:joints] = as_points(geometry["arm"][member, side]) * lean
        self.stiffness = np.vstack([geometry["joint"][member, side], links["joint"][:, 1], supports.stiffness[held]])
        springs = np.where(np.isfinite(self.stiffness), self.stiffness, 0.0)
        self.scales = np.tile(
            own.max(axis=0) + np.array([0, 0, 1e-6 * own[:, 0].max() * frame.size**2]), (self.count, 1)
        )
        self.scales[:joints] = own[member]
        fixed = np.tile(_FIXED, (self.count, 1))
        fixed[self.supports][(self.axes.real * self.axes.imag)[self.supports] == 0] *= _FIXED_SUPPORT
        self._in_matrix = np.where(np.isinf(self.stiffness), fixed * self.scales, springs)
        self._flexibility = np.divide(1.0, springs, out=np.zeros(springs.shape), where=springs > 0)
        self.settlement, self._play, self._sign, self._own_load = np.zeros((4, self.count, 3))
        self.settlement[self.supports] = loads.settlement[0, held]
        self._lets_go = np.zeros(self.count, bool)
        self.one_way: dict[int, int] = {}  # the connector of each bar or link
        if frame.one_way or supports.lifting:
            self._set_one_way(structure, loads)

    def _set_one_way(self, structure: Structure, loads: Loads) -> None:
        frame, (member, side) = structure.frame, self.joined
        own_load = OneWayParts(structure, loads).own_load
        for element, sign in frame.one_way.items():
            if element < len(frame.members):  # the joint at its end, whose force is -N
                row = int(np.flatnonzero((member == element) & (side == 1))[0])
                self._sign[row, 0], self._own_load[row, 0] = -sign, -own_load[element]
            else:
                row = self.links.start + element - len(frame.members)
                self._sign[row, 0] = sign
            self.one_way[element] = row
        for node, bearing in structure.supports.lifting.items():
            row = self.supports.start + structure.supports.nodes.index(node)
            self._sign[row, 1], self._play[row, 1] = -bearing.sign, -bearing.sign * bearing.gap
            self._lets_go[row] = bearing.lets_go

    def turning_nodes(self) -> Ints:
        """Those whose rotation a connector takes part in."""
        return np.append(self.ends[self.stiffness[:, 2] > 0], self.ends[self.arms != 0, 0])

    def linearised(self, moves: Floats, forces: Floats, factor: float) -> Linearised:
        first, second = moves[self.ends[:, 0]], moves[self.ends[:, 1]]
        back, swing = self.axes.conj() * np.exp(-1j * self.turns * second[:, 2]), np.expm1(1j * first[:, 2])
        shift = second - first
        gap, arm = back * (shift[:, 0] + 1j * shift[:, 1] - self.arms * swing), back * self.arms * (1 + swing)
        rates = np.stack([-back, -1j * back, -1j * arm, back, 1j * back, -1j * self.turns * gap], axis=1)
        gaps = np.zeros((self.count, 3, 8))
        gaps[:, 0, :6], gaps[:, 1, :6], gaps[:, 2, 2], gaps[:, 2, 5] = rates.real, rates.imag, -1.0, 1.0
        miss = np.column_stack([gap.real, gap.imag, shift[:, 2]]) - factor * self.settlement - self._play
        gaps[..., FACTOR], gaps[..., REST] = -self.settlement, miss - self._flexibility * forces
        excess = forces - factor * self._own_load
        trial = excess + np.minimum(self.scales, self._in_matrix) * gaps[..., REST]
        off = self._sign * trial < -1e-11 * np.abs(forces[:, :2]).max(initial=0.0)
        off |= (self._lets_go & off[:, 1])[:, None]
        change = self._in_matrix[..., None] * gaps
        if off.any():
            change[off] = (TRACE * np.minimum(self.scales, self._in_matrix))[off, None] * gaps[off]
            change[off, FACTOR], change[off, REST] = self._own_load[off], -excess[off]
        total = change.copy()
        total[..., REST] += forces
        on_nodes = gaps[..., :6].swapaxes(1, 2) @ total
        # The force turns with the axes, and acts on an arm that turns.
        against = forces[:, 0] - 1j * forces[:, 1]
        turning = (against[:, None] * rates).imag * self.turns[:, None]
        on_nodes[:, 5, :6] += turning
        on_nodes[:, :5, 5] += turning[:, :5]
        on_nodes[:, 2, 2] += (against * arm).real
        return Linearised(on_nodes, change, gaps[..., :6], off)
