"""Every result at every point, as a function of where on a path a unit load stands.

The state at the start of a span fixes all results along it. So a result at x under a load at p is a short sum:

    Σ basis(x) · (line(p) + jump(p) if the load stands on the same span before x)

The lines are the spans' start states, and the jump is the load carried back to the span's start. Both are
polynomials on each piece of the path, and are read from the solver at as many load positions as they have terms.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.structure.structure import Leg, Loads, Structure
from femcore.system.condense import NO_EFFECTS, trace_members
from femcore.system.fitting import fit, fit_points
from femcore.system.mesh import Mesh
from femcore.system.solution import Problem, Solution

# The start state's six, and the displacements across the chord at the member's two ends, for its deflection.
RANK = 8
_CUBIC, _SMOOTH = 4, 14
_MOST_VALUES = 200_000_000
_MOTION_AND_FORCE = np.array([r.UX, r.UY, r.RZ, r.N, r.V, r.M])


class _Stretch(NamedTuple):
    """A piece of the path; `first` and `last` are positions on its leg's member, or along its arms."""

    leg: Leg
    span: int
    first: float
    last: float

    def at(self, shares: Floats) -> Floats:
        return self.first + (self.last - self.first) * shares


@dataclass(frozen=True)
class Surface:
    """`lines` is (sources, RANK, fx and fy, stretches, terms): the sources are the spans, the nodes and the
    supports. A node's first three lines are its displacements, a support's its reactions. `jumps` is one source."""

    basis: Fields
    span_of_piece: Ints
    breaks: Floats
    spans: Ints  # of each stretch; -1 on rigid arms
    origins: Floats  # of each member: the path position of its start
    senses: Floats  # of each member: +1 or -1 along the path, 0 off it
    lines: Floats
    jumps: Floats


def influence_surface(structure: Structure, legs: list[Leg], directions: tuple[int, ...], place: str) -> Surface:
    """`directions` says which of fx (0) and fy (1) are needed; the other's lines stay zero."""
    frame = structure.frame
    mesh, _ = Problem(frame, structure.supports, structure.loads.nothing(0)).discretise()
    basis, span_of_piece = _basis(structure, mesh), np.arange(len(mesh.member_of)).repeat(np.diff(mesh.pieces.of_span))
    stretches = [stretch for leg in legs for stretch in _stretches(leg, mesh, span_of_piece)]
    plain = all(
        leg.member < 0 or (leg.member not in frame.shapes and not frame.properties["ground"][leg.member])
        for leg in legs
    )
    shares = fit_points(_CUBIC if plain else _SMOOTH)
    shape = (
        len(mesh.member_of) + len(frame.nodes) + len(structure.supports.nodes),
        RANK,
        2,
        len(stretches),
        len(shares),
    )
    if np.prod(shape) > _MOST_VALUES:
        raise ModelError(f"{place}: the structure and the path are too large for a wheel train. Shorten the path.")
    lines, jumps = np.zeros(shape), np.zeros(shape[1:])
    # Off the closed form each load position cuts the member for all cases, so few are solved at a time.
    step = max(1, 200_000 // len(mesh.ends) // len(shares)) if plain else 2
    for first in range(0, len(stretches), step):
        group = stretches[first : first + step]
        solution = Problem(frame, structure.supports, _unit_loads(structure, group, shares, directions)).solve()
        values = _sources(solution).reshape(len(directions), len(group), len(shares), -1, RANK)
        lines[:, :, directions, first : first + step] = values.transpose(3, 4, 0, 1, 2)
    on_members = [number for number, stretch in enumerate(stretches) if stretch.span >= 0]
    jumps[:6, :, on_members] = _jumps(basis, [stretches[number] for number in on_members], shares)
    origins, senses = np.zeros((2, len(frame.members)))
    for leg in legs:
        if leg.member >= 0:
            origins[leg.member], senses[leg.member] = leg.start + leg.length * leg.backwards, 1 - 2 * leg.backwards
    starts = [s.leg.start + (s.leg.length - s.first if s.leg.backwards else s.first) for s in stretches]
    breaks = np.array([*starts, legs[-1].start + legs[-1].length])
    return Surface(
        basis, span_of_piece, breaks, np.array([s.span for s in stretches]), origins, senses, fit(lines), fit(jumps)
    )


def _basis(structure: Structure, mesh: Mesh) -> Fields:
    states, unit = np.zeros((RANK, len(mesh.ends)), r.ELEMENT_STATE), np.eye(3)[:, None]
    states["start_move"][:3] = states["start_force"][3:6] = unit
    states["end_move"][7, :, 1] = 1.0
    polynomials = trace_members(mesh, structure.loads.nothing(RANK), NO_EFFECTS, states)
    chords = mesh.frame.geometry[: len(mesh.frame.members)].repeat(np.diff(mesh.pieces.of_member))
    cos, sin = chords["cos"], chords["sin"]
    deflection = polynomials[:, :, r.DEFLECTION]
    deflection[:6] = cos[:, None] * polynomials[:6, :, r.UY] - sin[:, None] * polynomials[:6, :, r.UX]
    deflection[6] = -deflection[7]
    deflection[6, :, 0] -= 1.0
    return Fields(mesh, polynomials)


def _stretches(leg: Leg, mesh: Mesh, span_of_piece: Ints) -> list[_Stretch]:
    if leg.member < 0:
        return [_Stretch(leg, -1, 0.0, leg.length)]
    sense, pieces = -1 if leg.backwards else 1, range(*mesh.pieces.of_member[leg.member : leg.member + 2])
    return [
        _Stretch(leg, span_of_piece[piece], *mesh.pieces.table[["start", "end"]][piece].item()[::sense])
        for piece in pieces[::sense]
    ]


def _unit_loads(structure: Structure, stretches: list[_Stretch], shares: Floats, directions: tuple[int, ...]) -> Loads:
    cases = np.arange(len(directions) * len(stretches) * len(shares)).reshape(len(directions), len(stretches), -1)
    loads, table = structure.loads.nothing(cases.size), np.zeros(cases.shape, r.LOAD)
    nodal = np.zeros_like(loads.nodal)
    table["case"] = cases
    for number, stretch in enumerate(stretches):
        leg = stretch.leg
        table["member"][:, number] = leg.member
        table["start"][:, number] = table["end"][:, number] = stretch.at(shares)
        for row, direction in enumerate(directions):
            table["values"][row, number, :, direction] = 1.0
            if leg.ends is not None:
                arm = leg.ends[0] + np.outer(shares, leg.ends[1] - leg.ends[0]) - structure.frame.coordinates[leg.node]
                nodal[cases[row, number], leg.node, direction] = 1.0
                nodal[cases[row, number], leg.node, 2] = arm[:, 0] if direction else -arm[:, 1]
    return loads._replace(nodal=nodal).with_table(table[table["member"] >= 0])


def _sources(solution: Solution) -> Floats:
    mesh, states, supported = solution.mesh, solution.state.elements, solution.problem.supports.nodes
    spans = len(mesh.member_of)
    at_nodes = np.hstack([solution.displacements, solution.reactions[:, supported]])
    values = np.zeros((len(states), spans + at_nodes.shape[1], RANK))
    values[:, :spans, :3], values[:, :spans, 3:6] = states["start_move"][:, :spans], states["start_force"][:, :spans]
    values[:, :spans, 6] = states["start_move"][:, mesh.first_span[mesh.member_of], 1]
    values[:, :spans, 7] = states["end_move"][:, mesh.first_span[mesh.member_of + 1] - 1, 1]
    values[:, spans:, :3] = at_nodes
    return values


def _jumps(basis: Fields, stretches: list[_Stretch], shares: Floats) -> Floats:
    """(6, fx and fy, stretches, shares): the start states that grow into the jump under each unit load."""
    members = np.array([stretch.leg.member for stretch in stretches]).repeat(len(shares))
    at = np.concatenate([stretch.at(shares) for stretch in stretches])
    transfer = basis.rows_at(members, at, np.zeros_like(members), _MOTION_AND_FORCE)[0][:6].transpose(2, 1, 0)
    tangents = np.concatenate([basis.frame.tangents(stretch.leg.member, stretch.at(shares)) for stretch in stretches])
    jump = np.zeros((len(at), 6, 2))
    jump[:, 3], jump[:, 4] = -tangents, tangents[:, ::-1] * [-1, 1]  # of N, and of V
    return np.asarray(np.linalg.solve(transfer, jump), float).transpose(1, 2, 0).reshape(6, 2, len(stretches), -1)
