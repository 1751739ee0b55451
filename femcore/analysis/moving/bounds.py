"""The part of an envelope that comes from wheel trains, and from the combinations that hold them."""

from collections.abc import Sequence

import numpy as np

from femcore.analysis.moving.search import peak_positions
from femcore.analysis.moving.trains import Placed, Train
from femcore.arrays import Floats, Ints, superpose
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.results.values import FORCES, Displacement, Extremes, Force, Peak
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

# One search for several quantities costs much less than one for each, and listings ask for all of these.
_WANTED_TOGETHER = ((r.N, r.V, r.M, r.DEFLECTION), (r.STRESS_TOP, r.STRESS_BOTTOM))
SIGNS = np.array([-1.0, 1.0])
_SMALL_FORCE = 1e-3  # of the trains' weight: an envelope below it is not searched to its own last digits


class MovingLoads:
    """Each train takes its own worst position, on top of the combination's standing loads.

    `known` keeps the trains that other envelopes have already prepared.
    """

    def __init__(self, structure: Structure, solution: Solution, names: Sequence[str], known: dict[str, Train]) -> None:
        parts = [structure.combinations.get(name, {name: 1.0}) for name in names]
        used = [train for train in structure.data.moving if any(train in factors for factors in parts)]
        known.update({name: Train(structure, name) for name in used if name not in known})
        self._names, self._trains = names, [known[name] for name in used]
        self._standing = structure.factor_rows(names)
        self._travelling = np.array([[factors.get(train, 0.0) for factors in parts] for train in used])
        self._reversed = bool((self._travelling < 0).any())
        self._solution, self._cases = solution, Fields(solution.mesh, solution.polynomials)
        self._supports = {node: number for number, node in enumerate(structure.supports.nodes)}
        self._on_members: dict[int, list[Extremes]] = {}
        self._on_nodes: dict[int, tuple[list[Extremes], list[Extremes]]] = {}

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        count = len(rows) * len(x)
        heights = self._heights(
            np.repeat(rows, len(x)), np.full(count, member), np.tile(x, len(rows)), np.full(count, int(before))
        )
        return -heights[:, 0].reshape(len(rows), -1), heights[:, 1].reshape(len(rows), -1)

    def extremes(self, member: int, row: int) -> Extremes:
        if row not in self._on_members:
            rows = next((group for group in _WANTED_TOGETHER if row in group), (row,))
            self._on_members.update(zip(rows, self._search(rows), strict=True))
        return self._on_members[row][member]

    def at(self, member: int, row: int, x: float, before: bool) -> Extremes:
        rows = np.array([row, r.N, r.V, r.M])
        sample = self._sample(np.array([member]), np.array([x]), np.array([int(before)]), rows[:, None])
        return self._peaks(*sample, [(x, 0, 0), (x, 0, 1)], FORCES)[0]

    def reaction(self, node: int, direction: int) -> Extremes:
        if node not in self._supports:
            return Extremes(*[Peak(0.0, None, dict.fromkeys(Force._fields, 0.0), self._names[0])] * 2)
        return self._at_nodes(direction)[1][self._supports[node]]

    def displacement(self, node: int, direction: int) -> Extremes:
        return self._at_nodes(direction)[0][node]

    def _at_nodes(self, direction: int) -> tuple[list[Extremes], list[Extremes]]:
        """Of each node's displacement, and of each support's reaction."""
        if direction not in self._on_nodes:
            moves, reactions = self._solution.displacements, self._solution.reactions[:, list(self._supports)]
            standing = np.hstack([moves, reactions])[..., [direction, 0, 1, 2]]
            placed, first = [train.on_nodes(direction) for train in self._trains], 2 * moves.shape[1]
            places = [(None, number, side) for number in range(standing.shape[1]) for side in range(2)]
            self._on_nodes[direction] = (
                self._peaks(standing, placed, places[:first], Displacement._fields),
                self._peaks(standing, placed, places[first:], Force._fields),
            )
        return self._on_nodes[direction]

    def _sample(self, members: Ints, x: Floats, before: Ints, rows: Ints) -> tuple[Floats, list[Placed]]:
        standing = self._cases.rows_at(members, x, before, rows)[0].transpose(0, 2, 1)
        return standing, [train.on_members(members, x, before, rows) for train in self._trains]

    def _combine(self, standing: Floats, placed: list[Placed]) -> Floats:
        """(combinations, places, least and greatest, rows)"""
        total = superpose(self._standing, standing)[:, :, None]
        for factors, found in zip(self._travelling[:, :, None, None, None], placed, strict=True):
            total = total + factors * (
                np.where(factors >= 0, found.values, found.values[:, ::-1]) if self._reversed else found.values
            )
        return np.asarray(total)

    def _heights(self, rows: Ints, members: Ints, x: Floats, before: Ints) -> Floats:
        totals = self._combine(*self._sample(members, x, before, rows[None]))[..., 0] * SIGNS
        return np.asarray(totals[0] if len(totals) == 1 else totals.max(axis=0))

    def _search(self, rows: Sequence[int]) -> list[list[Extremes]]:
        frame, small = self._cases.frame, _SMALL_FORCE * sum(train.weight for train in self._trains)
        least_scales = {r.N: small, r.V: small, r.M: small * frame.size}
        count = len(frame.members)
        row_of, member_of = np.repeat(rows, count), np.tile(np.arange(count), len(rows))
        where, before = peak_positions(
            lambda curves, x, sides: self._heights(row_of[curves], member_of[curves], x, sides),
            self._cases.pieces,
            np.array([least_scales.get(row, 0.0) for row in rows]),
        )
        wanted = np.array(np.broadcast_arrays(row_of.repeat(2), r.N, r.V, r.M))
        sample = self._sample(member_of.repeat(2), where.ravel(), before.ravel(), wanted)
        found = self._peaks(
            *sample, [(x, number, number % 2) for number, x in enumerate(where.ravel().tolist())], FORCES
        )
        return [found[first : first + count] for first in range(0, len(found), count)]

    def _peaks(
        self,
        standing: Floats,
        placed: list[Placed],
        places: Sequence[tuple[float | None, int, int]],
        keys: Sequence[str],
    ) -> list[Extremes]:
        """`places` gives the position, the row of the samples and the side of each peak, least and greatest in turn."""
        total = self._combine(standing, placed)
        governing = (total[..., 0] * SIGNS).argmax(axis=0)
        values = (np.take_along_axis(total, governing[None, :, :, None], axis=0)[0] + 0.0).tolist()
        wheels, factors, peaks = [found.wheels.tolist() for found in placed], self._travelling.T.tolist(), []
        for x, place, side in places:
            combination, (value, *forces) = governing[place, side], values[place][side]
            position = {
                train.name: at[place][side if factor > 0 else 1 - side]
                for train, at, factor in zip(self._trains, wheels, factors[combination], strict=True)
                if factor
            }
            peaks.append(Peak(value, x, dict(zip(keys, forces, strict=True)), self._names[combination], position))
        return [Extremes(*pair) for pair in zip(peaks[::2], peaks[1::2], strict=True)]
