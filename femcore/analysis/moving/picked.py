"""Wheel trains in combinations that are not listed: at each point, a train is one more case, at its worst there."""

from collections.abc import Sequence
from copy import copy

import numpy as np

from femcore.analysis import governing
from femcore.analysis.moving.bounds import SIGNS, MovingLoads
from femcore.analysis.moving.trains import Placed, Train
from femcore.arrays import Floats, Ints
from femcore.kernels import records as r
from femcore.model.combination_sets import CombinationSet
from femcore.results.values import Extremes
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

_ROWS = (r.N, r.V, r.M, r.UX, r.UY, r.DEFLECTION, r.STRESS_TOP, r.STRESS_BOTTOM)
_FLOOR = 0.1  # of a quantity's greatest on the member: a smaller value is measured against this


class PickedMovingLoads(MovingLoads):
    """The bounds of a whole set of combinations, in which trains take part."""

    def __init__(
        self, structure: Structure, solution: Solution, combinations: CombinationSet, known: dict[str, Train]
    ) -> None:
        super().__init__(structure, solution, combinations.trains, known)
        self._names = self._set = combinations.with_trains()

    def shortlist(self) -> Ints:
        """As `governing.linear_shortlist`."""
        members, x = governing.stations(self._cases.frame)
        *forces, top, bottom = (self._signed_at(row, members, x) for row in _ROWS)
        values = np.stack([*forces, top, bottom, 2 * top + bottom, top + 2 * bottom], axis=1)  # these weigh N more
        best = np.abs(self._set.greatest(values.reshape(len(values), -1))).reshape(values.shape[1:])
        own = np.maximum.reduceat(best.max(axis=2), np.unique(members, return_index=True)[1], axis=1)[:, members, None]
        tolerances = governing.TOLERANCE * np.maximum(best, _FLOOR * own) + 1e-9 * best.max(axis=(1, 2), keepdims=True)
        chosen = governing.enough(self._set, values.reshape(len(values), -1), tolerances.ravel())
        return np.union1d(chosen, self.most_compressed())

    def most_compressed(self) -> Ints:
        frame = self._cases.frame
        middles = frame.properties["length"] / 2
        compression = self._signed_at(r.N, np.arange(len(middles)), middles)[..., 0]
        return self._set.governing(governing.buckling_objectives(frame, compression))

    def _signed_at(self, row: int, members: Ints, x: Floats) -> Floats:
        return _signed(*self._sample(members, x, np.zeros_like(members), np.full((1, len(x)), row)))

    def _heights(self, rows: Ints, members: Ints, x: Floats, before: Ints) -> Floats:
        values = _signed(*self._sample(members, x, before, rows[None]))
        return self._set.greatest(values.reshape(len(values), -1)).reshape(-1, 2)

    def _peaks(
        self,
        standing: Floats,
        placed: list[Placed],
        places: Sequence[tuple[float | None, int, int]],
        keys: Sequence[str],
    ) -> list[Extremes]:
        values, few = _signed(standing, placed), copy(self)
        indices = np.unique(self._set.governing(values.reshape(len(values), -1)))
        few._names = [self._set[index] for index in indices.tolist()]
        few._standing, travelling = np.hsplit(self._set.rows(indices), [len(standing)])
        few._travelling = travelling.T
        return MovingLoads._peaks(few, standing, placed, places, keys)


def _signed(standing: Floats, placed: list[Placed]) -> Floats:
    """(cases and trains, places, 2): the negated least values and the greatest. No generated factor is negative."""
    return np.concatenate([standing[..., :1] * SIGNS, [found.values[..., 0] * SIGNS for found in placed]])
