"""The factorised equations of a mesh, and their solution to full accuracy."""

import numpy as np

from femcore.arrays import Floats, Records, blank
from femcore.kernels import records as r
from femcore.kernels.first_attempt import settle_at_once
from femcore.kernels.numbering import move_supports
from femcore.kernels.records import State
from femcore.kernels.refinement import SETTLED, SMALL_SHARE, close_gaps, has_settled, take_step
from femcore.kernels.stiffness import count_releases, element_stiffnesses, find_releases
from femcore.structure.structure import Loads
from femcore.system.condense import Elements
from femcore.system.factor import factorise
from femcore.system.mesh import Mesh
from femcore.system.numbering import Numbering

# Rigid parts enter the matrix this much stiffer than they really are; refinement then removes the rest of
# their deformation. The first ratio nearly always serves.
STIFFENINGS = (1e3, 1e6, 1e9, 1e12, 1e15, 1e18, 1e21)
_MOST_ROUNDS = 60
_STEADYING = 1e-10  # of the largest stiffness


class Equations:
    """`extra` (nodes, 3) is stiffness at the nodes that is no support: of inertia, and of force on rigid arms.

    Where each case has elements and `extra` of its own, all their matrices are factorised in one go.

    If the frame is `loose`, a trace of stiffness at each node, in the matrix alone, keeps its mechanism at rest
    where the load lets it rest, and otherwise shows the way it would go.
    """

    def __init__(
        self,
        mesh: Mesh,
        numbering: Numbering,
        elements: Elements,
        extra: Floats,
        stiffening: float,
        loose: bool = False,
    ) -> None:
        self.mesh, self.numbering, self.elements = mesh, numbering, elements
        self.softness = 1 / stiffening if elements.stand_in else 0.0
        count, geometry, form = len(mesh.ends), elements.geometry, elements.response.form
        release_row, self.copies = np.empty(count, np.int64), len(form) // count
        inverses, blocks, diagonal = np.empty((len(form), 3, 3)), np.empty((len(form), 6, 6)), np.empty(extra.shape)
        releases = np.zeros((self.copies, find_releases(geometry, release_row), 6, 6))
        small_share = SMALL_SHARE * min(STIFFENINGS[0] / stiffening, 1.0)
        nodes, unknowns, size = numbering.nodes, numbering.unknowns, mesh.frame.size
        self.system = system = r.System(
            mesh.ends, geometry, nodes, unknowns, extra, form, inverses, release_row, releases, size, small_share
        )
        stand_in = (elements.stand_in or elements.response).form
        self.negative = element_stiffnesses(system, stand_in, self.softness, blocks, diagonal)
        if self.copies > 1:
            numbering = _side_by_side(numbering, self.copies)
        if loose:
            lever = mesh.frame.properties["length"].min()
            diagonal += _STEADYING * system.inverses[:, 0, 0].max() * np.array([1.0, 1.0, lever**2])
        self.factor = factorise(numbering, blocks, diagonal)
        self.negative += self.factor.negative

    def at_rest(self, loads: Loads) -> State:
        """No force anywhere, and the fixed supports at their settlement."""
        state = _empty_state(self.numbering, loads.cases, self.system.releases.shape[1])
        move_supports(self.numbering.nodes, self.numbering.unknowns, loads.settlement, state.moves)
        return state

    def round(self, loads: Loads, loading: Records, state: State) -> float:
        """Improve the state once, and return by how much it changed."""
        actions = r.Actions(loading, loads.nodal, loads.settlement)
        close_gaps(self.system, actions, state)
        self.factor.solve(state.load_vector.reshape(1, -1) if self.copies > 1 else state.load_vector)
        return take_step(self.system, actions, state)

    def solve(self, loads: Loads, of_stand_in: Floats | float = 0.0) -> tuple[State, float]:
        """The refined state and its relative error. `of_stand_in` is a further free deformation of the stand-in.

        The first round treats rigid parts as merely stiff, loads included. Later rounds only add corrections in
        proportion to the stand-in, so rigid parts share a redundant force as they do in the limit.
        """
        state, loading, stand_in = self.at_rest(loads), self.elements.response.loading, self.elements.stand_in
        first = loading
        if stand_in is not None:
            first = loading.copy()
            first["deformation"] += self.softness * (stand_in.loading["deformation"] + of_stand_in)
        previous = min(self.round(loads, first, state), 1.0)
        slowest = 0.8 if stand_in is None else 0.5
        for number in range(_MOST_ROUNDS):
            change = self.round(loads, loading, state)
            if has_settled(change, previous):
                break
            if not change < slowest * previous and number > (change > SETTLED):
                break
            previous = change
        if change > SETTLED and self._raise_empty_floors(first, state):
            change = self.round(loads, loading, state)
        return state, change

    def _raise_empty_floors(self, loading: Records, state: State) -> bool:
        """Where joints take up a free deformation whole, no force arises against which round-off could be measured.

        Such a case is measured, like any other, against the forces that would hold the deformation back.
        """
        if not self.system.releases.shape[1]:
            return False
        inverses = self.system.inverses.reshape(self.copies, -1, 3, 3)
        holding = np.abs(inverses @ loading["deformation"][..., None])[..., 0] @ [1.0, 1.0, 1 / self.system.size]
        floors = self.system.small_share * holding.max(axis=1)
        empty = state.norms["force_scale"] < SETTLED * floors
        state.norms["force_floor"][empty] = floors[empty]
        return bool(empty.any())


def solve_at_once(mesh: Mesh, numbering: Numbering, response: r.Response, loads: Loads) -> tuple[State, float]:
    """As `Equations.solve` in first order, for a band without rigid parts; but it gives up after two rounds."""
    unknowns, _, bandwidth, nodes, ends, _ = numbering
    state, size = _empty_state(numbering, len(loads.nodal), count_releases(mesh.geometry)), mesh.frame.size
    return state, settle_at_once(
        ends, mesh.geometry, nodes, unknowns, bandwidth, size, response, loads.nodal, loads.settlement, state
    )


def _empty_state(numbering: Numbering, cases: int, released: int) -> State:
    at_nodes = cases, len(numbering.nodes), 3
    return State(
        np.zeros(at_nodes),
        np.zeros((cases, released, 6)),
        blank(r.ELEMENT_STATE, len(numbering.ends), cases),
        np.empty(at_nodes),
        np.empty((cases, numbering.count)),
        blank(r.NORMS, cases),
    )


def _side_by_side(numbering: Numbering, copies: int) -> Numbering:
    """So many unconnected copies of a frame, whose matrices make one band."""
    copy, unknowns = np.arange(copies)[:, None, None], numbering.unknowns
    return numbering._replace(
        unknowns=(unknowns + copy * numbering.count * (unknowns >= 0)).reshape(-1, 3),
        count=copies * numbering.count,
        nodes=np.tile(numbering.nodes, copies),
        ends=(numbering.ends + copy * len(unknowns)).reshape(-1, 2),
    )
