"""Supports, links, and the joints and rigid arms at the ends of members, as one kind of element.

A connector has three gaps between two nodes, each with a force. A fixed direction is stiff in the matrix alone:
its force is an unknown, which Newton's method corrects until the gap is closed.
"""

import numpy as np

from femcore.analysis.non_linear.one_way import OneWayParts, Part
from femcore.arrays import Floats, Ints, as_points
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.kernels.large.tables import CONNECTOR, OWN_LOAD, SETTLEMENT
from femcore.structure.structure import Loads, Structure

_FIXED = np.array([1e6, 1e6, 1e7])  # times the stiffness of what it joins
_FIXED_SUPPORT = 1e3  # more still, where no round-off comes of it


class Connectors:
    """The rows are the joints, the links, then the supports. The nodes are the model's, the earth, then one for each
    of the member ends that are `joined` by a connector.

    A joint's axes turn with the end of its member. Those of links and supports keep their direction. `own` is the
    stiffness of each member.
    """

    def __init__(self, structure: Structure, loads: Loads, own: Floats) -> None:
        frame, supports, members = structure.frame, structure.supports, len(structure.frame.members)
        geometry, held = frame.geometry[:members], np.array(supports.nodes, np.int64)
        needed = (np.isfinite(geometry["joint"]) | (geometry["arm"] != 0).take([0, 1, 1], axis=2)).any(axis=2)
        needed[frame.cables] = False
        member, side = self.joined = needed.nonzero()
        self.earth, joints, links = len(frame.nodes), len(member), len(frame.links)
        self.nodes, self.count = self.earth + 1 + joints, joints + links + len(held)
        self.end_nodes = np.arange(self.earth + 1, self.nodes)
        self.links, self.supports = slice(joints, joints + links), slice(joints + links, None)
        self.table, self.ends = np.zeros(self.count, CONNECTOR), np.empty((self.count, 2), np.int64)
        axes, stiffness, scales = np.empty((self.count, 2)), np.empty((self.count, 3)), np.empty((self.count, 3))
        scales[:] = own.max(axis=0)
        scales[:, 2] += 1e-6 * scales[:, 0] * frame.size**2
        if joints:
            along = (geometry["cos"] + 1j * geometry["sin"])[member] * as_points(geometry["tangent"][member, side])
            self.ends[:joints, 0], self.ends[:joints, 1] = frame.ends[member, side], self.end_nodes
            axes[:joints, 0], axes[:joints, 1], scales[:joints] = along.real, along.imag, own[member]
            stiffness[:joints] = geometry["joint"][member, side]
            self.table["arm"][:joints], self.table["is_joint"][:joints] = geometry["arm"][member, side], 1
        if links:
            rows, self.ends[self.links] = frame.geometry[members:], frame.ends[members:]
            axes[self.links, 0], axes[self.links, 1], stiffness[self.links] = (
                rows["cos"],
                rows["sin"],
                rows["joint"][:, 1],
            )
        self.ends[self.supports, 0], self.ends[self.supports, 1] = self.earth, held
        axes[self.supports], stiffness[self.supports] = supports.axes[held], supports.stiffness[held]
        self._set_stiffness(axes, stiffness, scales)
        self.loads = np.zeros((loads.cases, self.count, 6))
        self.loads[:, self.supports, SETTLEMENT:OWN_LOAD] = loads.settlement[:, held]
        self.one_way: dict[Part, int] = {}  # the connector of each
        if frame.one_way or supports.lifting:
            self._set_one_way(structure, loads)

    def _set_stiffness(self, axes: Floats, stiffness: Floats, scales: Floats) -> None:
        table, fixed = self.table, _FIXED * scales
        table["cos"], table["sin"] = cos, sin = axes.T
        fixed[self.supports][(cos * sin)[self.supports] == 0] *= _FIXED_SUPPORT
        table["in_matrix"] = in_matrix = np.where(stiffness == np.inf, fixed, stiffness)
        table["gentle"] = np.minimum(scales, in_matrix)
        np.divide(1.0, stiffness, out=table["flexibility"], where=stiffness > 0)

    def _set_one_way(self, structure: Structure, loads: Loads) -> None:
        frame, (member, side), table = structure.frame, self.joined, self.table
        for part in OneWayParts(structure, loads.nothing(1)).parts:
            if part.is_support:
                row, bearing = (
                    self.supports.start + structure.supports.nodes.index(part.number),
                    structure.supports.lifting[part.number],
                )
                table["sign"][row, 1], table["play"][row, 1] = -part.sign, -part.sign * bearing.gap
                table["lets_go"][row] = bearing.lets_go
            elif part.number < len(frame.members):  # the joint at its end, whose force is -N
                row = int(np.flatnonzero((member == part.number) & (side == 1))[0])
                table["sign"][row, 0] = -part.sign
            else:
                row = self.links.start + part.number - len(frame.members)
                table["sign"][row, 0] = part.sign
            self.one_way[part] = row
        on_bars = np.isin(loads.table["member"], list(frame.one_way)) & (loads.table["kind"] <= r.SELF_WEIGHT)
        for case in np.unique(loads.table["case"][on_bars]).tolist():
            own_load = OneWayParts(structure, loads.combined(np.eye(loads.cases)[case])).own_load
            for part, row in self.one_way.items():
                self.loads[case, row, OWN_LOAD] = 0.0 if part.is_support else -own_load[part.number]

    @cached_property
    def turning_nodes(self) -> Ints:
        """Those whose rotation a connector takes part in."""
        with_arm = self.ends[self.table["arm"].any(axis=1), 0]
        return np.concatenate([self.ends[self.table["in_matrix"][:, 2] > 0].ravel(), with_arm])
