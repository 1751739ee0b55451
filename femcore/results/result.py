"""The result of one case or combination."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats, superpose
from femcore.caching import cached_property
from femcore.display import Displayed
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.results.fields import Fields, check_listing, positions
from femcore.results.member import MemberResult, MemberState
from femcore.results.values import Displacement, Force
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

__all__ = ["Result"]

_LINEAR = MemberState()


def index_of(names: Mapping[str, int], name: str | int, what: str) -> int:
    try:
        return names[str(name)]
    except KeyError:
        raise unknown("results", what, str(name), names) from None


class Result(Displayed):
    """Arrays follow the model's order of nodes and members, and cannot be changed."""

    def __init__(
        self,
        name: str,
        structure: Structure,
        solution: Solution,
        share: int | Floats,
        states: Mapping[int, MemberState] | None = None,
    ) -> None:
        self.name, self._structure = name, structure
        self._solution, self._share, self._states = solution, share, states or {}
        self._frame = solution.mesh.frame

    @cached_property
    def displacements(self) -> Floats:
        """(nodes, 3): ux, uy, rz. A rotation that nothing holds is 0 here, and None in `displacement`."""
        return self._published(self._solution.displacements)

    @cached_property
    def reactions(self) -> Floats:
        """(nodes, 3): fx, fy, mz, in global axes; zero where there is no support."""
        return self._published(self._solution.reactions)

    @cached_property
    def end_forces(self) -> Floats:
        """(members, 6): N, V, M just inside the start, then just inside the end."""
        return self._published(self._solution.end_forces)

    @property
    def residual(self) -> float:
        """The largest force that is out of balance at a node, relative to the largest force in the structure."""
        norms = self._solution.state.norms
        scale, residual = norms["force_scale"], norms["residual"]
        if isinstance(self._share, int):
            return float(residual[self._share])
        weights = np.abs(self._share) * scale
        return float(weights @ residual / (weights.sum() or 1.0))

    def displacement(self, node: str | int) -> Displacement:
        index = index_of(self._frame.nodes, node, "node")
        ux, uy, rz = self.displacements[index].tolist()
        return Displacement(ux, uy, None if index in self._solution.pins else rz)

    def reaction(self, node: str | int) -> Force:
        return Force(*self.reactions[index_of(self._frame.nodes, node, "node")].tolist())

    def link(self, name: str) -> Force:
        """In the link's axes; positive where its second node has moved ahead of its first."""
        index = index_of(self._frame.links, name, "link") - len(self._frame.members)
        return Force(*self._own(self._solution.link_forces)[index].tolist())

    def member(self, name: str | int) -> MemberResult:
        index = index_of(self._frame.members, name, "member")
        return MemberResult(self._fields, index, self._states.get(index, _LINEAR))

    def along(self, fractions: ArrayLike) -> dict[str, Floats]:
        """N, V, M, ux, uy, rz, pressure and deflection as arrays (members, fractions), at shares of each length."""
        shares, lengths = np.array(fractions, dtype=float).ravel(), self._frame.properties["length"]
        if not ((shares >= 0) & (shares <= 1)).all():
            raise ModelError(f"fractions: give numbers from 0 to 1, not {fractions!r}.")
        members, rows = np.arange(len(lengths)).repeat(len(shares)), np.arange(r.DEFLECTION + 1)
        values, _ = self._fields.rows_at(members, np.outer(lengths, shares).ravel(), np.zeros_like(members), rows)
        return dict(zip(r.QUANTITIES, values.reshape(len(rows), len(lengths), -1), strict=False))

    def at(self, members: ArrayLike, x: ArrayLike, before: ArrayLike = False) -> dict[str, Floats]:
        """The quantities of `along` at any positions x. `members` count from 0 in the model's order, and `before`
        picks the value just before a jump. The three arrays broadcast to one shape, which the values have."""
        lengths = self._frame.properties["length"]
        numbers, x, before = np.broadcast_arrays(members, np.asarray(x, float), np.asarray(before, bool))
        if numbers.size and not (numbers.dtype.kind in "iu" and 0 <= numbers.min() <= numbers.max() < len(lengths)):
            raise ModelError(f"members: give their numbers, from 0 to {len(lengths) - 1}, not {members!r}.")
        shape, numbers, x = x.shape, numbers.astype(np.int64).ravel(), x.flatten()
        if not (on_member := np.abs(x / lengths[numbers] - 0.5) <= 0.5 + 1e-6).all():
            positions(self._frame, numbers[on_member.argmin()], float(x[on_member.argmin()]))  # refuses it by name
        values, _ = self._fields.rows_at(numbers, x, before.astype(np.int64).ravel(), np.arange(r.DEFLECTION + 1))
        return dict(zip(r.QUANTITIES, values.reshape(r.DEFLECTION + 1, *shape), strict=False))

    def release(self) -> None:
        """Free the memory of the curves, when going through many results. They are made again if they are needed."""
        self.__dict__.pop("_fields", None)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        frame = self._frame
        check_listing(stations, frame)
        moves = [dict(zip(Displacement._fields, row, strict=True)) for row in (self.displacements + 0.0).tolist()]
        for node in self._solution.pins:
            moves[node]["rz"] = None
        supported = (frame.node_names[node] for node in self._solution.unloaded.supports.nodes)
        result = {
            "displacements": dict(zip(frame.nodes, moves, strict=True)),
            "reactions": {node: self.reaction(node)._asdict() for node in supported},
            "members": {name: self.member(name).to_dict(stations) for name in frame.members},
            "residual": self.residual,
        }
        if frame.links:
            result["links"] = {name: self.link(name)._asdict() for name in frame.links}
        return result

    def __repr__(self) -> str:
        return f"<Result '{self.name}': {len(self._frame.nodes)} nodes, {len(self._frame.members)} members>"

    @cached_property
    def _fields(self) -> Fields:
        if isinstance(self._share, int):
            return Fields(self._solution.mesh, self._solution.traced(np.array([self._share])))
        return Fields(self._solution.mesh, superpose(self._share[None], self._solution.polynomials))

    def _own(self, values: Floats) -> Floats:
        return values[self._share] if isinstance(self._share, int) else superpose(self._share, values)

    def _published(self, values: Floats) -> Floats:
        own = values[self._share] if type(self._share) is int else self._own(values)
        own.setflags(write=False)
        return own
