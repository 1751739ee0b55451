"""The structure as arrays, read from the model's public tables."""

import bisect
import cmath
import math
from typing import Any

import numpy as np

import femcore
from femcore.model.ground import ground_of
from femcore.model.schema import Connection, Link, Member, Place, Support
from validation.model_check.proof.geometry import AT_THE_END, BENDING, SHEAR, Array, Axis, Shape, section_numbers

_NAMED_SUPPORTS = {
    "fixed": Support("fixed", "fixed", "fixed"),
    "pinned": Support("fixed", "fixed"),
    "roller": Support(uy="fixed"),
}
_RESTRAINTS = {"fixed": math.inf, "free": 0.0}
_SIGNS = {None: 0.0, "tension": 1.0, "compression": -1.0, "contact": -1.0}


class Frame:
    """Members are all but the cables; `rows` gives their places in the published arrays.

    A joint passes a force from one side to the other, with a stiffness in each of its three directions. The joints
    are the members' starts, the members' ends, the supports and the links, in this order. An edge of the structure's
    graph is a member, a support (from the ground, the last vertex) or a link.
    """

    def __init__(self, model: "femcore.Model") -> None:
        self.model = model
        self.nodes = {name: index for index, name in enumerate(model.nodes)}
        self.points = np.array(list(model.nodes.values()), dtype=float).view(complex).ravel()
        self.sections = {name: model.section_properties(name) for name in model.sections}
        self.cables = {name: member for name, member in model.members.items() if member.type == "cable"}
        members = {name: member for name, member in model.members.items() if member.type != "cable"}
        self.names = list(members)
        self.index = {name: index for index, name in enumerate(members)}
        self.rows = np.flatnonzero([member.type != "cable" for member in model.members.values()])
        self.supports = {name: _NAMED_SUPPORTS[s] if isinstance(s, str) else s for name, s in model.supports.items()}
        self._read_members(list(members.values()))
        self._read_joints(list(members.values()))
        reach = max(np.ptp(self.points.real), np.ptp(self.points.imag))
        self.size = float(max(reach, self.lengths.max(initial=0.0), abs(self.arms).max(initial=0.0)))
        self.inner: dict[int, list[tuple[float, int]]] = {}  # the positions and nodes on each member, in order
        for name, node in model.nodes_on_members.items():
            member = self.index[node.on]
            bisect.insort(self.inner.setdefault(member, []), (self.position(member, node.at), self.nodes[name]))
        self.tightened = [index for index, member in enumerate(members.values()) if member.pretension]
        self.second_order, self.large = model.analysis.order == 2, model.analysis.order == 3
        self.linear = model.analysis.order == 1 and not (
            self.cables or self.tightened or self.one_way.any() or self.lifts.any()
        )

    def axis(self, member: int) -> Axis:
        if member in self.shapes:
            return self.shapes[member].axis
        return Axis(complex(self.tips[0, member]), complex(self.chords[member]))

    def position(self, member: int, place: float | Place) -> float:
        """The length along the member; at an end, exactly that end."""
        s, length = self.axis(member).position(place), float(self.lengths[member])
        return 0.0 if s < AT_THE_END * length else length if s > (1 - AT_THE_END) * length else s

    def ground_at(self, member: Any, s: Any) -> Any:
        """The modulus of the foundation; `ground` is its largest on each member."""
        first, last = self.ground_ends[:, member]
        return first + (last - first) * s / self.lengths[member]

    def links_across_gaps(self) -> list[str]:
        """Those that can pass a force which does not lie along the line between their nodes."""
        found = []
        for edge, name in enumerate(self.model.links, len(self.names) + len(self.supports)):
            joint, (first, second) = edge + len(self.names), self.points[self.edges[:, edge]]
            gap = (second - first) / self.joint_axes[joint]
            if (abs(np.array([gap.imag, gap.real]))[self.stiffness[joint, :2] > 0] > AT_THE_END * self.size).any():
                found.append(name)
        return found

    def member_place(self, member: int) -> str:
        return f"member '{self.names[member]}'"

    def node_place(self, node: int) -> str:
        return f"node '{list(self.nodes)[node]}'"

    def edge_place(self, edge: int) -> str:
        if edge < len(self.names):
            return self.member_place(edge)
        others = [*(f"support '{name}'" for name in self.supports), *(f"link '{name}'" for name in self.model.links)]
        return others[edge - len(self.names)]

    def joint_place(self, joint: int) -> str:
        count = len(self.names)
        if joint < 2 * count:
            return f"the {'end' if joint >= count else 'start'} of {self.member_place(joint % count)}"
        return self.edge_place(joint - count)

    def _read_members(self, members: list[Member]) -> None:
        analysis, order = self.model.analysis, {name: index for index, name in enumerate(self.sections)}
        section = np.array([order[m.section if isinstance(m.section, str) else m.section[0]] for m in members], int)
        self.ends = np.array([self.nodes[node] for m in members for node in m.nodes], int).reshape(-1, 2).T
        offsets = [complex(*end.offset) if end else 0j for m in members for end in (m.start, m.end)]
        self.arms = np.array(offsets, complex).reshape(-1, 2).T
        self.tips = self.points[self.ends] + self.arms
        self.chords = self.tips[1] - self.tips[0]
        self.lengths = abs(self.chords)
        self.tangents = np.tile(self.chords / self.lengths, (2, 1))
        self.numbers = np.array([section_numbers(s, analysis.shear) for s in self.sections.values()]).T[:, section]
        self.numbers[SHEAR, self.numbers[BENDING] == 0] = 0.0  # a bar without I stays straight
        self.expansion = np.array([s.material.alpha or 0.0 for s in self.sections.values()])[section]
        default = {"beam": analysis.axial, "truss": "elastic"}
        self.rigid_axial = np.array([(m.axial or default[m.type]) == "rigid" for m in members], bool)
        self.rigid_bending = np.array([m.bending == "rigid" for m in members], bool)
        self.ground_ends, self.lifts = np.zeros((2, len(members))), np.zeros(len(members), bool)
        for index in (index for index, member in enumerate(members) if member.foundation):
            ground = ground_of(self.names[index], members[index], self.sections)
            self.ground_ends[:, index], self.lifts[index] = ground[:2], any(ground[:2]) and not ground.tension
        self.ground = self.ground_ends.max(axis=0)
        self.shapes: dict[int, Shape] = {}
        for index, member in enumerate(members):
            if member.arc or member.haunches or not isinstance(member.section, str):
                axis = Axis(complex(self.tips[0, index]), complex(self.chords[index]), member.arc)
                self.shapes[index] = Shape(member, axis, self.sections, analysis.shear)
                self.lengths[index] = axis.length
                self.tangents[:, index] = axis.at(np.array([0.0, axis.length]))[1]

    def _read_joints(self, members: list[Member]) -> None:
        count, links = len(members), list(self.model.links.values())
        others: list[Support | Link] = [*self.supports.values(), *links]
        self.stiffness = np.full((2 * count + len(others), 3), math.inf)
        self.one_way = np.zeros(self.stiffness.shape)  # +1 where a joint only pulls, -1 where it only pushes
        for index, member in enumerate(members):
            if member.start or member.end or member.hinges or member.type == "truss":
                self._read_connections(member, index, count + index)
        for joint, other in enumerate(others, 2 * count):
            self.stiffness[joint] = _stiffness(other)
            self.one_way[joint, int(isinstance(other, Support))] = _SIGNS[other.only]
        self.gaps, self.lets_go = np.zeros(len(self.stiffness)), np.zeros(len(self.stiffness), bool)
        for joint, support in enumerate(self.supports.values(), 2 * count):
            self.gaps[joint], self.lets_go[joint] = support.gap, support.only == "contact"
        self.joint_axes = np.append(self.tangents, [cmath.rect(1, math.radians(other.angle)) for other in others])
        self.supported = np.array([self.nodes[name] for name in self.supports], int)
        linked = np.array([self.nodes[node] for link in links for node in link.nodes], int).reshape(-1, 2).T
        grounded = np.array([np.full_like(self.supported, len(self.nodes)), self.supported])
        self.edges: Array = np.hstack([self.ends, grounded, linked])

    def _read_connections(self, member: Member, start: int, end: int) -> None:
        for joint, side, connection in ((start, "start", member.start), (end, "end", member.end)):
            if connection:
                self.stiffness[joint] = _stiffness(connection)
            if member.type == "truss" or member.hinges in (side, "both"):
                self.stiffness[joint, 2] = 0.0
        self.one_way[end, 0] = _SIGNS[member.only] if self.stiffness[end, 0] else 0.0


def _stiffness(joint: Connection | Support | Link) -> list[float]:
    return [_RESTRAINTS[k] if isinstance(k, str) else k for k in (joint.ux, joint.uy, joint.rz)]
