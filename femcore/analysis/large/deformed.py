"""The equations of a whole structure in its deformed position, and Newton's step on them.

A state is one vector: the movements of the nodes, the forces of the connectors, the states at the points of all pieces,
and last the load factor. Forces are unknowns of their own, which lets Newton's method take long steps.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.large.collocation import POINTS, interpolation
from femcore.analysis.large.connectors import Connectors
from femcore.analysis.large.rods import FACTOR, FX, REST, Rods
from femcore.analysis.large.stand_ins import stand_ins
from femcore.analysis.non_linear.cables import Cables, catenary_of
from femcore.arrays import Floats, Ints
from femcore.errors import MechanismError
from femcore.structure.structure import Loads, Structure
from femcore.system.factor import factorise
from femcore.system.mesh import Mesh, span_counts
from femcore.system.numbering import number_graph

_UNIT = np.eye(8)


class Case:
    """One load on a structure. `lengths` are the unstressed ones of cables and tightened bars."""

    def __init__(self, structure: Structure, name: str, loads: Loads, lengths: Mapping[int, float]) -> None:
        self.structure, self.frame, self.name = structure, structure.frame, name
        self.loads, self.lengths, self.stand_ins = loads, lengths, stand_ins(structure)
        self.connectors = Connectors(structure, loads, self.stand_ins.stiffness)
        self.stiffest = float(self.stand_ins.stiffness[:, 0].max())

    def cables(self, moves: Floats, factor: float) -> Cables:
        """Hung between nodes that have moved so."""
        frame, loads = self.frame, self.loads.combined(np.array([factor]))
        shifts = {}
        for cable in frame.cables:
            (x, y, _), (cos, sin) = moves[frame.ends[cable, 1]] - moves[frame.ends[cable, 0]], frame.chord(cable)
            shifts[cable] = np.array([cos * x + sin * y, cos * y - sin * x])
        catenaries = {cable: catenary_of(frame, loads, cable, self.lengths[cable]) for cable in frame.cables}
        return Cables(frame, catenaries, float(self.loads.sway[0]), shifts)


class Step(NamedTuple):
    """Newton's `correction` at a fixed load factor, and the `rate` of the state per load factor."""

    correction: Floats
    rate: Floats
    negative: int  # eigenvalues of the tangent stiffness


class Deformed:
    """A case on one mesh."""

    def __init__(self, case: Case, counts: Ints | None = None, breaks: Mapping[int, Floats] | None = None) -> None:
        frame, connectors = case.frame, case.connectors
        self.case, self.breaks = case, dict(breaks or {})
        self.mesh = mesh = Mesh(
            frame, case.loads.table, span_counts(frame) if counts is None else counts, {}, self.breaks
        )
        self.rods = rods = Rods(mesh, case.loads, case.lengths, case.stand_ins)
        own, (member, side) = len(frame.nodes), connectors.joined
        ends = mesh.ends + (mesh.ends >= own) * (connectors.nodes - own)
        ends[mesh.first_span[member + side] - side, side] = connectors.end_nodes
        self.span_ends, self.nodes = ends[rods.spans], len(mesh.coordinates) - own + connectors.nodes
        self._ends = np.vstack([self.span_ends, connectors.ends, frame.ends[frame.cables]])
        self._places = (3 * self._ends[:, :, None] + np.arange(3)).ravel()
        self.free = np.tile([True, True, False], (self.nodes, 1))
        self.free[np.append(self.span_ends, connectors.turning_nodes()), 2] = True
        self.free[connectors.earth] = False
        self._numbering = number_graph(self._ends, self.free)
        self._unknowns = self._numbering.unknowns[self.free]
        self.nodal = np.zeros((self.nodes, 3))
        self.nodal[:own] = case.loads.nodal[0]
        np.add.at(self.nodal, self.span_ends[:, 0], rods.at_starts[rods.first])
        for node in np.flatnonzero(self.nodal[:, 2] * ~self.free[:, 2]):
            raise MechanismError(
                f"A moment acts on node '{frame.node_names[node]}', where every member is hinged, so nothing can carry "
                "it. Join a member rigidly there, or put the moment on a member as a point load."
            )
        self.size = 3 * (self.nodes + connectors.count) + 6 * rods.at.size + 1
        # Weights that make movements into angles, and moments into forces.
        self.of_motion, self.of_force = np.zeros((2, self.size))
        (moves, _, points), (_, forces, loaded) = self.parts(self.of_motion), self.parts(self.of_force)
        moves[:] = points[..., :FX] = 1 / frame.size, 1 / frame.size, 1.0
        forces[:] = loaded[..., FX:] = 1.0, 1.0, 1 / frame.size

    def parts(self, state: Floats) -> tuple[Floats, Floats, Floats]:
        """Views of the nodes (nodes, 3), the connectors (connectors, 3) and the pieces (pieces, points, 6)."""
        first, second = 3 * self.nodes, 3 * (self.nodes + self.case.connectors.count)
        points = state[second:-1].reshape(self.rods.count, len(POINTS), 6)
        return state[:first].reshape(-1, 3), state[first:second].reshape(-1, 3), points

    def largest(self, state: Floats) -> Floats:
        """The largest movement, as an angle, and the largest force."""
        return np.array([np.abs(state * self.of_motion).max(), np.abs(state * self.of_force).max()])

    def scales(self, state: Floats) -> Floats:
        """As `largest`, but each at least so large that the round-off of the other does not count."""
        (motion, force), stiffness = self.largest(state), self.case.stiffest * self.case.frame.size
        return np.array([max(motion, force / stiffness), max(force, 1e-6 * motion * stiffness)]) + 1e-150

    def step(self, state: Floats, spring: float = 0.0, push: Any = 0.0) -> Step:
        """A `spring` holds each node in the matrix alone; a `push` acts on each."""
        (moves, forces, points), factor, rods = self.parts(state), state[-1], self.rods
        changes = rods.changes(points, factor)
        from_start, to_end = self._along_spans(moves, points, factor, changes)
        # The change of the state at each span's start, from that of its two nodes.
        start = np.tile(_UNIT, (len(to_end), 1, 1))
        wanted = -to_end[:, :FX]
        wanted[:, :, FX:FACTOR] = np.eye(3)
        start[:, FX:FACTOR] = np.linalg.solve(to_end[:, :FX, FX:FACTOR], wanted)
        on_spans = np.concatenate([-start[:, FX:FACTOR], to_end[:, FX:FACTOR] @ start], axis=1)
        on_spans[:, :FX, REST] -= points[rods.first, 0, FX:]
        joined = self.case.connectors.linearised(moves, forces, factor)
        on_nodes = np.concatenate([on_spans, joined.on_nodes, self._on_cables(moves, factor)])

        diagonal = np.full((self.nodes, 3), spring) * [1.0, 1.0, 1e-3 * self.case.frame.size**2]
        matrix = factorise(self._numbering, np.ascontiguousarray(on_nodes[..., :6]), diagonal)
        loads, solved = np.empty((2, self._numbering.count)), np.zeros((self.nodes, 3, 2))
        for row, (column, applied) in enumerate(((FACTOR, self.nodal), (REST, factor * self.nodal + push))):
            resisted = np.bincount(self._places, on_nodes[..., column].ravel(), 3 * self.nodes).reshape(-1, 3)
            loads[row, self._unknowns] = (applied - resisted)[self.free]
        matrix.solve(loads)
        solved[self.free] = loads.T[self._unknowns]

        of_elements = np.empty((len(self._ends), 8, 2))
        of_elements[:, :6], of_elements[:, 6:] = solved[self._ends].reshape(-1, 6, 2), np.eye(2)
        of_forces = joined.change @ of_elements[len(start) : len(start) + len(forces)]
        of_pieces = from_start @ (start @ of_elements[: len(start)])[rods.span]
        of_points = changes.reshape(rods.count, 6 * len(POINTS), 8) @ of_pieces
        both = np.concatenate([each.reshape(-1, 2) for each in (solved, of_forces, of_points, np.array([1.0, 0.0]))])
        return Step(both[:, 1], both[:, 0], matrix.negative)

    def unbalance(self, state: Floats) -> float:
        """The largest force that is out of balance at a node."""
        (moves, forces, points), factor, rods = self.parts(state), state[-1], self.rods
        at_ends = points[rods.last, -1, FX:] - factor * rods.at_ends[rods.last]
        joined = self.case.connectors.linearised(moves, forces, factor)
        on_connectors = np.einsum("cij,ci->cj", joined.rates, forces)
        on_spans = np.hstack([-points[rods.first, 0, FX:], at_ends])
        on_nodes = np.vstack([on_spans, on_connectors, self._on_cables(moves, factor)[..., REST]])
        left = factor * self.nodal - np.bincount(self._places, on_nodes.ravel(), 3 * self.nodes).reshape(-1, 3)
        return float(np.abs(left * self.free * [1, 1, 1 / self.case.frame.size]).max())

    def _along_spans(self, moves: Floats, points: Floats, factor: float, changes: Floats) -> tuple[Floats, Floats]:
        """Linear in the change at a span's start: that at the start of each piece; and for each span, that of the
        node at its end, with the whole force there."""
        rods = self.rods
        following = np.roll(points[:, 0], -1, axis=0)
        following[rods.last, :FX], following[rods.last, FX:] = moves[self.span_ends[:, 1]], 0.0
        across = np.tile(_UNIT, (rods.count, 1, 1))
        from_start = across.copy()
        from_start[rods.first, :FX, REST] = moves[self.span_ends[:, 0]] - points[rods.first, 0, :FX]
        across[:, :6] = changes[:, -1]
        across[:, :6, REST] += points[:, -1] - following
        across[:, FX:FACTOR, FACTOR] -= rods.at_ends
        across[:, FX:FACTOR, REST] -= factor * rods.at_ends
        for pieces in rods.by_rank:
            from_start[pieces] = across[pieces - 1] @ from_start[pieces - 1]
        return from_start, across[rods.last] @ from_start[rods.last]

    def _on_cables(self, moves: Floats, factor: float) -> Floats:
        frame = self.case.frame
        out = np.zeros((len(frame.cables), 6, 8))
        if frame.cables:
            nudge = 1e-6 * (abs(factor) or 1.0)
            now, later = self.case.cables(moves, factor), self.case.cables(moves, factor + nudge)
            for block, cable in zip(out, frame.cables, strict=True):
                forces, stiffness = now.on_nodes(cable)
                block[:, :6], block[:, REST] = stiffness, forces
                block[:, FACTOR] = (later.on_nodes(cable)[0] - forces) / nudge
        return out

    def taken_from(self, other: "Deformed", state: Floats) -> Floats:
        """A state of the same case on another mesh."""
        new, old, lengths = self.rods, other.rods, self.case.frame.properties["length"]
        out, kept = np.zeros(self.size), self.case.connectors.nodes
        (moves, forces, points), (old_moves, old_forces, old_points) = self.parts(out), other.parts(state)
        starts = old.member + old.at[:, 0] / lengths[old.member]
        inside = new.at[:, :1] + new.length[:, None] * POINTS.clip(0.01, 0.99)
        source = starts.searchsorted(new.member[:, None] + inside / lengths[new.member, None], side="right") - 1
        source = np.minimum(source, old.member.searchsorted(new.member, side="right")[:, None] - 1)
        weights = interpolation(((new.at - old.at[source, 0]) / old.length[source]).clip(0.0, 1.0))
        points[:] = np.einsum("pij,pijk->pik", weights, old_points[source])
        moves[self.span_ends[:, 0]] = points[new.first, 0, :FX]
        moves[:kept], forces[:], out[-1] = old_moves[:kept], old_forces, state[-1]
        return out
