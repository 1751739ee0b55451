"""A structure as the kernels of large displacements take it, whatever the combination of its cases."""

from collections.abc import Mapping

import numpy as np

from femcore.analysis.large.connectors import Connectors
from femcore.analysis.large.stand_ins import stand_ins
from femcore.analysis.non_linear.cables import load_on_cable
from femcore.analysis.non_linear.one_way import Off, OneWayParts
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.kernels.large import tables as t
from femcore.kernels.large.setting_up import make_rods
from femcore.kernels.large.surveying import interpolate
from femcore.structure.structure import Loads, Structure
from femcore.system.mechanism import free_motion
from femcore.system.mesh import Mesh, span_counts
from femcore.system.numbering import banded, number_graph

_NOISE = 3e-10  # of the largest stiffness: the round-off that fixed joints leave in the matrix
_MOST_IN_BAND = 500_000_000  # numbers, which take 4 GB


class Setting:
    """What holds on every mesh. `lengths` are the unstressed ones of cables and tightened bars."""

    def __init__(self, structure: Structure, loads: Loads, lengths: Mapping[int, float]) -> None:
        self.structure, self.frame, self.loads, self.lengths = structure, structure.frame, loads, lengths
        frame, self.stand_ins = self.frame, stand_ins(structure)
        self.connectors = Connectors(structure, loads, self.stand_ins.stiffness)
        self.stiffest = float(self.stand_ins.stiffness[:, 0].max())
        self.noise = _NOISE * self.stiffest
        self.switches = len(self.connectors.one_way) + 10 * len(frame.lifting_ground)
        self.is_loose = free_motion(frame, structure.supports) is not None
        self._is_loose: dict[Off, bool] = {frozenset(): self.is_loose}
        self.is_plain = not structure.non_linear_parts()
        self.members = np.zeros(len(frame.members), t.MEMBER)
        self.members["axial"], self.members["bending"] = self.stand_ins.axial, self.stand_ins.bending
        for member in frame.lifting_ground:
            self.members["lifts"][member] = 1
        for bar in frame.tightened:
            self.members["tightening"][bar] = lengths[bar] / frame.properties["length"][bar] - 1
        self.cables, on_cables = np.zeros(len(frame.cables), t.CABLE), np.zeros((loads.cases, len(frame.cables), 3))
        for row, cable in enumerate(frame.cables):
            own = frame.properties[cable]
            self.cables[row] = (*frame.chord(cable), own["length"], lengths[cable], own["axial"])
            on_cables[:, row] = load_on_cable(frame, loads, cable, lengths[cable])
        self.cases = t.Cases(
            loads.table, loads.of_member, np.ascontiguousarray(loads.nodal), self.connectors.loads, on_cables
        )

    def is_loose_with(self, off: Off) -> bool:
        """Whether it is a mechanism to first order once these parts are off."""
        if off not in self._is_loose:
            problem = OneWayParts(self.structure, self.loads.nothing(1)).problem(off)
            self._is_loose[off] = free_motion(problem.frame, problem.supports) is not None
        return self._is_loose[off]


class Layout:
    """A setting on one mesh. Its nodes are those of the connectors, then those between spans."""

    def __init__(
        self, setting: Setting, counts: Ints | None = None, breaks: Mapping[int, Floats] | None = None
    ) -> None:
        frame, connectors = setting.frame, setting.connectors
        self.setting, self.breaks = setting, dict(breaks or {})
        if counts is None and np.count_nonzero(frame.properties["ground"]):
            counts = span_counts(frame)
        self.mesh = mesh = Mesh(frame, setting.loads.table, counts, {}, self.breaks)
        pieces, members = mesh.pieces, setting.members
        if self.breaks and frame.shapes:
            members = members.copy()
            members["is_cut"][list(self.breaks)] = 1
        rods, of_span = np.empty(len(pieces.table), t.ROD), np.empty(len(mesh.member_of) + 1, np.int64)
        count, spans, kept = make_rods(mesh.spans, pieces, frame.stretches, setting.cases, members, rods, of_span)
        mesh.pieces = pieces._replace(table=pieces.table[:kept])
        self.rods, self.nodes = rods[:count], len(mesh.coordinates) - len(frame.nodes) + connectors.nodes
        self.span_ends = self._span_ends()
        self.free = np.ones((self.nodes, 3), bool)
        self.free[:, 2] = False
        self.free[self.span_ends, 2] = self.free[connectors.turning_nodes, 2] = True
        self.free[connectors.earth] = False
        ends = np.concatenate([self.span_ends, connectors.ends, frame.ends[frame.cables]])
        self.elements = t.Elements(
            self.rods, of_span[: spans + 1], connectors.table, setting.cables, ends, *self._numbered(ends),
            float(frame.size), setting.stiffest,
        )  # fmt: skip
        self.size = 3 * (self.nodes + connectors.count) + 6 * t.POINTS * count + 1
        self.metric = np.zeros(self.size)
        moves, _, points = self.parts(self.metric)
        moves[:, : t.RZ] = points[:, : t.RZ] = 1 / frame.size**2
        moves[:, t.RZ] = points[:, t.RZ] = 1.0

    def _span_ends(self) -> Ints:
        mesh, frame, connectors = self.mesh, self.setting.frame, self.setting.connectors
        ends, own, (member, side) = mesh.ends[: len(mesh.member_of)], len(frame.nodes), connectors.joined
        ends = np.where(ends < own, ends, ends + (connectors.nodes - own))
        if len(member):
            ends[mesh.first_span[member + side] - side, side] = connectors.end_nodes
        return np.delete(ends, mesh.first_span[frame.cables], axis=0) if frame.cables else ends

    def _numbered(self, ends: Ints) -> tuple[Ints, int, int]:
        numbering = number_graph(ends, self.free)
        numbering = numbering if numbering.pattern is None else banded(numbering)
        if numbering.count * numbering.bandwidth > _MOST_IN_BAND:
            raise ModelError(
                f"analysis.order: with large displacements the matrix of these {numbering.count:,} unknowns would take "
                f"{8e-9 * numbering.count * numbering.bandwidth:.0f} GB. Use order = 2, or a part of the structure."
            )
        return numbering.unknowns, numbering.count, numbering.bandwidth

    def parts(self, state: Floats) -> tuple[Floats, Floats, Floats]:
        """Views of the nodes (nodes, 3), the connectors (connectors, 3) and the rods (rods, 6, points)."""
        first, second = 3 * self.nodes, 3 * (self.nodes + self.setting.connectors.count)
        points = state[second:-1].reshape(len(self.rods), 6, t.POINTS)
        return state[:first].reshape(-1, 3), state[first:second].reshape(-1, 3), points

    def taken_from(self, other: "Layout", state: Floats) -> Floats:
        """A state of the same setting on another mesh."""
        out, kept = np.empty(self.size), self.setting.connectors.nodes
        (moves, forces, points), (old_moves, old_forces, old_points) = self.parts(out), other.parts(state)
        interpolate(other.rods, old_points, self.rods, points)
        moves[self.span_ends[:, 0]] = points[self.elements.of_span[:-1], : t.FX, 0]
        moves[:kept], forces[:], out[-1] = old_moves[:kept], old_forces, state[-1]
        return out

    @cached_property
    def of_member(self) -> Ints:
        """Each member's first rod, and the total."""
        return self.rods["member"].searchsorted(np.arange(len(self.setting.members) + 1))

    @cached_property
    def places(self) -> Floats:
        """(rods, 4, points): x and y in the axes of the member's chord, and that chord's cosine and sine."""
        frame, members, at = self.setting.frame, self.rods["member"], self.rods["at"]
        along, across = at.copy(), np.zeros(at.shape)
        for member, shape in frame.shapes.items():
            if frame.curvature(member):
                along[members == member], across[members == member] = shape.axis.point(at[members == member])
        cos, sin = frame.geometry["cos"][members, None], frame.geometry["sin"][members, None]
        return np.ascontiguousarray(np.stack(np.broadcast_arrays(along, across, cos, sin), axis=1))
