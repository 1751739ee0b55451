"""One linear problem, and its solution."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from femcore.arrays import Floats, Ints, Records
from femcore.caching import cached_property
from femcore.errors import MechanismError
from femcore.kernels import records as r
from femcore.kernels.end_forces import read_end_forces
from femcore.kernels.numbering import loaded_pin
from femcore.kernels.polynomials import evaluate_rows, find_extremes
from femcore.kernels.records import State
from femcore.kernels.tables import ON_GROUND, traits
from femcore.model.limits import MAX_CASE_ENTRIES, check_count
from femcore.structure.structure import Frame, Loads, Supports
from femcore.system.condense import ALL_ROWS, FORCE_ROWS, NO_EFFECTS, Elements, condense, trace_members
from femcore.system.equilibrium import equilibrate
from femcore.system.mesh import Mesh, span_counts
from femcore.system.numbering import Numbering, number_unknowns


@dataclass(eq=False)
class Problem:
    """A frame with each one-way part either on or off, under one or more cases.

    `cables` writes the cables' present tangents into the elements. A `loose` frame is a mechanism in this state.
    `pull_on_arms` is, for each node, arm · force of those nodal loads that really act at the tip of a rigid arm.
    """

    frame: Frame
    supports: Supports
    loads: Loads
    lifted: Mapping[int, Sequence[tuple[float, float]]] = field(default_factory=dict)
    extra_breaks: Mapping[int, Floats] = field(default_factory=dict)
    cables: Callable[[Mesh, Elements], None] | None = None
    loose: bool = False
    pull_on_arms: Floats | None = None

    def discretise(self, counts: Ints | None = None) -> tuple[Mesh, Numbering]:
        if counts is None and traits(self.frame.properties, self.frame.geometry, self.loads.table) & ON_GROUND:
            counts = span_counts(self.frame)
            entries, cure = self.loads.cases * int(counts.sum()), "Check the foundations, or solve fewer cases at once."
            check_count("cases", entries, MAX_CASE_ENTRIES, "cases times internal spans", cure)
        mesh = Mesh(self.frame, self.loads.table, counts, self.lifted, self.extra_breaks)
        return mesh, number_unknowns(mesh, self.supports)

    def elements(self, mesh: Mesh, loads: Loads, effects: Records) -> Elements:
        elements = condense(mesh, loads, effects)
        if self.cables is not None:
            self.cables(mesh, elements)
        return elements

    def solve(self, counts: Ints | None = None) -> "Solution":
        """In first-order theory."""
        mesh, numbering = self.discretise(counts)
        if (node := loaded_pin(numbering.unknowns, self.loads.nodal)) >= 0:
            raise MechanismError(
                f"A moment acts on node '{self.frame.node_names[node]}', where every member is hinged, so nothing "
                "can carry it. Join a member rigidly there, or put the moment on a member as a point load."
            )
        elements = self.elements(mesh, self.loads, NO_EFFECTS)
        return Solution(
            self, mesh, numbering, NO_EFFECTS, *equilibrate(mesh, numbering, elements, self.loads, None, self.loose)
        )


@dataclass(eq=False)
class Solution:
    """All arrays have the problem's cases along their first axis."""

    problem: Problem
    mesh: Mesh
    numbering: Numbering
    effects: Records
    state: State
    error: float

    reads_cheaply = False  # whether `values_at` and `peaks` are quicker than keeping the polynomials

    @property
    def unloaded(self) -> Problem:
        """The problem, for whoever does not read its loads."""
        return self.problem

    @property
    def is_of_second_order(self) -> bool:
        return len(self.effects) > 0

    @cached_property
    def displacements(self) -> Floats:
        moves, nodes = self.state.moves, len(self.mesh.frame.nodes)
        return moves if len(self.mesh.coordinates) == nodes else moves[:, :nodes]

    @cached_property
    def pins(self) -> Ints:
        """The nodes whose rotation nothing holds."""
        return np.flatnonzero(self.numbering.unknowns[: len(self.mesh.frame.nodes), 2] == r.PIN)

    @cached_property
    def reactions(self) -> Floats:
        supports = self.unloaded.supports
        x, y, moment = np.moveaxis(-self.state.unbalance[:, : len(supports.axes)], 2, 0)
        (cos, sin), holds = supports.axes.T, supports.stiffness.T > 0
        x, y = (cos * x + sin * y) * holds[0], (cos * y - sin * x) * holds[1]
        return np.stack([cos * x - sin * y, sin * x + cos * y, moment * holds[2]], axis=2) + 0.0

    @cached_property
    def polynomials(self) -> Floats:
        """(cases, pieces, quantities, terms)"""
        return trace_members(self.mesh, self.problem.loads, self.effects, self.state.elements)

    @cached_property
    def forces(self) -> Floats:
        """The polynomials of N, V and M at least, which are quicker to trace than all."""
        if "polynomials" in self.__dict__ or self.mesh.frame.cables:
            return self.polynomials
        return trace_members(self.mesh, self.problem.loads, self.effects, self.state.elements, FORCE_ROWS)

    def traced(self, cases: Ints, rows: int = ALL_ROWS, member: int | None = None) -> Floats:
        """The polynomials of some cases: at least so many rows of them, on that member at least."""
        if len(cases) == len(self.polynomials) and (cases == np.arange(len(cases))).all():
            return self.polynomials
        return self.polynomials[cases[0]][None] if len(cases) == 1 else self.polynomials[cases]

    def values_at(self, cases: Ints, members: Ints, x: Floats, before: bool, rows: Ints) -> Floats:
        """(cases, rows, positions), on any members."""
        needed = FORCE_ROWS if rows.max() < FORCE_ROWS else ALL_ROWS
        polynomials = self.traced(cases, needed, int(members[0]) if len(np.unique(members)) == 1 else None)
        return values_on(self.mesh, polynomials, members, x, before, rows)[0]

    def peaks(self, cases: Ints, rows: int) -> Floats:
        """(rows, members, least and greatest, 6): the value, its position, its place in `cases`, and N, V and M."""
        pieces, polynomials = self.mesh.pieces, self.traced(cases, rows)
        out = np.zeros((rows, len(self.mesh.frame.members), 2, 3 + ALL_ROWS))
        for row in range(rows):
            find_extremes(pieces.table, polynomials, pieces.of_member, row, out[row])
        return out[..., : 3 + FORCE_ROWS]

    @cached_property
    def end_forces(self) -> Floats:
        frame, loads = self.problem.frame, self.problem.loads
        out = np.zeros((len(loads.nodal), len(frame.members), 6))
        if read_end_forces(self.mesh.spans, loads.table, self.state.elements, self.is_of_second_order, out):
            return out
        first, forces = self.mesh.pieces.of_member, self.forces[:, :, :FORCE_ROWS]
        return np.concatenate([forces[:, first[:-1]][..., 0], forces[:, first[1:] - 1].sum(axis=3)], axis=2)

    @cached_property
    def link_forces(self) -> Floats:
        """In the links' axes; positive where the second node has moved ahead of the first."""
        return self.state.elements["end_force"][:, len(self.mesh.member_of) :]


def values_on(
    mesh: Mesh, polynomials: Floats, members: Ints, x: Floats, before: bool, rows: Ints
) -> tuple[Floats, Ints]:
    """The values (cases, rows, positions), and the piece of each position."""
    pieces, out, found = mesh.pieces, np.empty((len(polynomials), len(rows), len(x))), np.empty(len(x), np.int64)
    sides = np.full(len(x), int(before))
    evaluate_rows(pieces.table, polynomials, pieces.of_member, members, x, sides, rows.reshape(-1, 1), found, out)
    return out, found
