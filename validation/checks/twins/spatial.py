"""Space trusses and frames for the twins that no plane model can stand in for, built in PyNite.

    frame = SpaceFrame()
    frame.node("top", 0, 0, 5)  # any hashable key
    frame.bar("top", "foot", EA=2e5)
    frame.hold("foot", X, Y, Z)  # any directions, skew ones too
    solution = frame.solve([{"top": (1, 0, 0)}, {"top": (0, 0, -1)}])
    solution.force("top", "foot")  # one value for each load case

PyNite supplies the elements and assembles the stiffness matrix. Its own analysis factorises that matrix anew for
each load case and knows neither skew supports nor rigid bars, so the matrix is solved here, once for all cases.
A direction in which nothing stiffens a joint (a truss joint's rotations, the normal of a plane joint) needs no
support, and a load in such a direction is refused.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Loads: TypeAlias = Mapping[Any, ArrayLike]  # joint: (fx, fy, fz) or (fx, fy, fz, mx, my, mz)
Pair: TypeAlias = tuple[Hashable, Hashable]

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
RIGID = math.inf
_CASE = "Combo 1"
_NEGLIGIBLE = 1e-13


class SpaceMechanismError(ValueError):
    """The structure can move freely."""


@dataclass(frozen=True)
class Solution:
    """Results; the first axis of each is the load case."""

    displacements: dict[Hashable, Array]  # (cases, 6), global
    reactions: dict[Hashable, Array]  # (cases, 6), global
    forces: dict[Pair, Array]  # (cases,), tension positive, bars and beams in the order they were added
    end_forces: dict[Pair, Array]  # beams: (cases, 12), on the beam, in its local axes

    def force(self, start: Hashable, end: Hashable) -> Array:
        return self.forces[(start, end) if (start, end) in self.forces else (end, start)]

    def moments(self, start: Hashable, end: Hashable) -> Array:
        """(cases, 2): a beam's main moment at its start and end, positive when it stretches the face opposite `up`."""
        return self.end_forces[start, end][:, [5, 11]] * (-1.0, 1.0)


class SpaceFrame:
    """Joints, pinned bars and beams in three dimensions, loaded at the joints."""

    def __init__(self) -> None:
        from Pynite import FEModel3D

        self.model = FEModel3D()
        self.model.add_material("unit", 1.0, 1.0, 0.3, 0.0)
        self.points: dict[Hashable, Array] = {}
        self._index: dict[Hashable, int] = {}
        self._stiffness: dict[Pair, float] = {}  # EA/L
        self._beams: dict[Pair, Any] = {}
        self._holds: list[tuple[Hashable, int, Array]] = []
        self._assembled: dict[tuple[int, int, int], tuple[Array, Array, Array]] = {}

    def node(self, key: Hashable, x: float, y: float, z: float) -> None:
        if key in self.points:
            raise ValueError(f"joint {key} exists already")
        index = self._index[key] = len(self.points)
        self.points[key] = np.array([x, y, z], dtype=float)
        self.model.nodes[self.model.add_node(f"N{index}", float(x), float(y), float(z))].ID = index

    def bar(self, start: Hashable, end: Hashable, EA: float = 1.0) -> None:
        """A pinned bar; `EA=RIGID` makes it inextensible. A spring is PyNite's fastest element for it."""
        name = self.model.add_spring(*self._connect(start, end, EA), self._elastic(start, end))
        self.model.springs[name].active[_CASE] = True

    def beam(
        self, start: Hashable, end: Hashable, *, EA: float, EI: float, up: ArrayLike, EI_side: float = 0, GJ: float = 0
    ) -> None:
        """A rigidly joined beam. Local y points towards `up`, and EI resists bending in the local xy plane."""
        name, first, second = self._connect(start, end, EA)
        self.model.add_section(name, self._elastic(start, end) * self._chord(start, end)[0], EI_side, EI, GJ)
        member = self.model.members[self.model.add_member(name, first, second, "unit", name)]
        _, along_y, along_z = member.T()[:3, :3] @ np.asarray(up, dtype=float)
        member.rotation = math.degrees(math.atan2(along_z, along_y))
        member.active[_CASE] = True
        member.descritize()  # now, so that joints added later do not cut the beam
        if len(member.sub_members) != 1:
            raise ValueError(f"beam {start}-{end} runs through another joint: enter its parts one by one")
        self._beams[start, end] = member

    def hold(self, key: Hashable, *directions: ArrayLike) -> None:
        """Stop a joint from moving along each direction."""
        self._holds += [(key, 0, np.asarray(direction, dtype=float)) for direction in directions]

    def hold_rotation(self, key: Hashable, *axes: ArrayLike) -> None:
        self._holds += [(key, 3, np.asarray(axis, dtype=float)) for axis in axes]

    def solve(self, cases: Sequence[Loads]) -> Solution:
        stiffness, free, idle = self._system()
        loads = np.zeros((len(stiffness), len(cases)))
        for column, case in enumerate(cases):
            for key, load in case.items():
                loads[self._dofs(key)[: np.size(load)], column] = load
        reduced = free.T @ stiffness @ free
        if _nullity(reduced):
            raise SpaceMechanismError("the space frame is a mechanism")
        movements = free @ np.linalg.solve(reduced, free.T @ loads)
        # What the elastic members leave unbalanced is taken by the supports and the rigid bars.
        ties = self._constraints()
        taken = np.linalg.lstsq(np.vstack([ties, idle]).T, loads - stiffness @ movements, rcond=None)[0]
        if np.abs(taken[len(ties) :]).max(initial=0) > 1e-6 * np.abs(loads).max():
            raise SpaceMechanismError("a load acts in a direction in which nothing holds its joint")
        return self._solution(movements, taken)

    def mechanisms(self) -> int:
        """The number of independent ways to move without straining a member."""
        stiffness, free, _ = self._system()
        return _nullity(free.T @ stiffness @ free)

    def redundants(self) -> int:
        """The number of independent states of self-stress of a truss of elastic bars."""
        stiffness, free, _ = self._system()
        return len(self._stiffness) - free.shape[1] + _nullity(free.T @ stiffness @ free)

    def buckling_factor(self, case: Loads) -> float:
        """The lowest positive factor of linear buckling. Beams have cubic shapes, so divide any that bow."""
        from scipy.linalg import eigh

        stiffness, free, _ = self._system()
        geometric = np.zeros_like(stiffness)
        for pair, (force,) in self.solve([case]).forces.items():
            dofs = self._dofs(*pair)
            geometric[np.ix_(dofs, dofs)] += force * self._unit_geometric(pair)
        inverse = eigh(-free.T @ geometric @ free, free.T @ stiffness @ free, eigvals_only=True)[-1]
        return float(1 / inverse) if inverse > 0 else math.inf

    def _unit_geometric(self, pair: Pair) -> Array:
        length, axis = self._chord(*pair)
        ends = np.array([[1, 0, -1, 0], [0, 0, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 0]]) / length
        if pair in self._beams:
            # PyNite's matrix also softens the beam axially, which classical buckling leaves out.
            return self._beams[pair].Kg(1.0) - np.kron(ends, np.outer(axis, axis))
        return np.kron(ends, np.eye(3) - np.outer(axis, axis))

    def _connect(self, start: Hashable, end: Hashable, EA: float) -> tuple[str, str, str]:
        if (start, end) in self._stiffness or (end, start) in self._stiffness:
            raise ValueError(f"member {start}-{end} exists already")
        self._stiffness[start, end] = EA / self._chord(start, end)[0]
        return f"M{len(self._stiffness)}", f"N{self._index[start]}", f"N{self._index[end]}"

    def _elastic(self, start: Hashable, end: Hashable) -> float:
        """A rigid member never stretches, so any stiffness serves for it."""
        stiffness = self._stiffness[start, end]
        return 1.0 if stiffness == RIGID else stiffness

    def _chord(self, start: Hashable, end: Hashable) -> tuple[float, Array]:
        chord = self.points[end] - self.points[start]
        length = math.hypot(*chord)
        return length, chord / length

    def _dofs(self, *keys: Hashable) -> list[int]:
        return [6 * self._index[key] + offset for key in keys for offset in range(6)]

    def _constraints(self) -> Array:
        """A row for each support, then the elongation of each rigid member."""
        rigid = [pair for pair, stiffness in self._stiffness.items() if stiffness == RIGID]
        rows = np.zeros((len(self._holds) + len(rigid), 6 * len(self.points)))
        for row, (key, offset, direction) in zip(rows, self._holds, strict=False):
            row[self._dofs(key)[offset : offset + 3]] = direction
        for row, (start, end) in zip(rows[len(self._holds) :], rigid, strict=True):
            axis = self._chord(start, end)[1]
            row[self._dofs(start)[:3]], row[self._dofs(end)[:3]] = -axis, axis
        return rows

    def _system(self) -> tuple[Array, Array, Array]:
        """PyNite's stiffness matrix, a basis of the movements left free, and the idle directions as rows."""
        from scipy.linalg import null_space

        parts = len(self.points), len(self._stiffness), len(self._holds)  # a frame only ever grows
        if parts not in self._assembled:
            stiffness = np.asarray(self.model.Ke(_CASE, check_stability=False, sparse=False))
            ties = self._constraints()
            bases, idle = _joint_directions(stiffness, ties)
            self._assembled = {parts: (stiffness, bases.T @ null_space(ties @ bases.T), idle)}
        return self._assembled[parts]

    def _solution(self, movements: Array, taken: Array) -> Solution:
        moved = {key: movements[self._dofs(key)].T for key in self.points}
        reactions = {key: np.zeros_like(moved[key]) for key, _, _ in self._holds}
        shares = iter(taken)
        for key, offset, direction in self._holds:
            reactions[key][:, offset : offset + 3] -= np.outer(next(shares), direction)
        forces = {
            (a, b): next(shares) if k == RIGID else k * (moved[b] - moved[a])[:, :3] @ self._chord(a, b)[1]
            for (a, b), k in self._stiffness.items()
        }
        ends = {pair: (beam.ke() @ beam.T() @ movements[self._dofs(*pair)]).T for pair, beam in self._beams.items()}
        for pair, values in ends.items():
            values[:, 0], values[:, 6] = -forces[pair], forces[pair]
        return Solution(moved, reactions, forces, ends)


def _joint_directions(stiffness: Array, ties: Array) -> tuple[Array, Array]:
    """The principal directions of every joint as rows: those that something acts on, and the idle ones."""
    count = len(stiffness) // 3
    each = np.arange(count)
    blocks = stiffness.reshape(count, 3, count, 3)[each, :, each, :]
    sizes = np.trace(blocks, axis1=1, axis2=2)[:, None, None]
    held = ties.reshape(-1, count, 3)
    values, vectors = np.linalg.eigh(blocks / np.where(sizes > 0, sizes, 1) + np.einsum("rji,rjk->jik", held, held))
    rows = np.zeros((count, 3, count, 3))
    rows[each, :, each, :] = vectors.transpose(0, 2, 1)
    directions, used = rows.reshape(3 * count, 3 * count), values.ravel() > _NEGLIGIBLE
    return directions[used], directions[~used]


def _nullity(stiffness: Array) -> int:
    values = np.linalg.eigvalsh(stiffness)
    return int(np.sum(values <= _NEGLIGIBLE * values.max(initial=0)))
