"""The least and greatest effect of one wheel train at given places."""

from typing import NamedTuple

import numpy as np

from femcore.analysis.moving.surface import RANK, influence_surface
from femcore.arrays import Floats, Ints
from femcore.kernels import rolling
from femcore.model import schema
from femcore.structure.structure import Structure


class Placed(NamedTuple):
    """For each place and each of least and greatest: the `values` of the rows asked for, of which the first
    governs, and the path positions of the `wheels` in the model's order."""

    values: Floats
    wheels: Floats


class _Arrangement(NamedTuple):
    wheels: Floats  # offset, fx, fy; in order of offset
    own: int  # how many belong to the crane behind
    cranes: Ints  # for each wheel of the model: the column that holds its crane's position, and its offset from that
    offsets: Floats


class Train:
    def __init__(self, structure: Structure, name: str) -> None:
        self.name, self._train = name, structure.data.moving[name]
        self._arrangements = _arrangements(self._train)
        wheels = self._arrangements[0].wheels
        directions = (0, 1) if wheels[:, 1].any() else (1,)
        self.surface = influence_surface(structure, structure.paths[name], directions, f"moving.{name}")
        self.weight = float(np.abs(wheels[:, 1:]).sum() + abs(self._train.qy) * self.surface.breaks[-1])
        self._nodes_and_supports = len(structure.frame.nodes) + len(structure.supports.nodes)

    def on_members(self, members: Ints, x: Floats, before: Ints, rows: Ints) -> Placed:
        surface = self.surface
        weights, pieces = surface.basis.rows_at(members, x, before, rows)
        senses = surface.senses[members]
        cuts = surface.origins[members] + senses * x
        return self._roll(surface.span_of_piece[pieces], cuts, senses, weights.transpose(2, 0, 1))

    def on_nodes(self, direction: int) -> Placed:
        """For each node its displacement in that direction, then its ux, uy and rz; after them, for each support,
        the same of its reaction."""
        count, weights = self._nodes_and_supports, np.eye(RANK)[:, [direction, 0, 1, 2]]
        sources = np.arange(len(self.surface.lines) - count, len(self.surface.lines))
        return self._roll(sources, np.zeros(count), np.zeros(count), weights[None].repeat(count, axis=0))

    def _roll(self, sources: Ints, cuts: Floats, senses: Floats, weights: Floats) -> Placed:
        surface, results = self.surface, []
        lines = rolling.Lines(surface.breaks, surface.spans, surface.lines, surface.jumps)
        queries = rolling.Queries(sources, cuts, senses, np.ascontiguousarray(weights))
        for wheels, own, cranes, offsets in self._arrangements:
            out = np.zeros((len(sources), 2, rolling.FOUND_VALUES + weights.shape[2]))
            rolling.roll(lines, queries, rolling.Wheels(wheels, own, self._train.stay_on, float(self._train.qy)), out)
            results.append(Placed(out[..., rolling.FOUND_VALUES :], out.take(cranes, axis=2) + offsets))
        if len(results) == 1:
            return results[0]
        as_given, mirrored = results
        worse = ((mirrored.values[..., 0] - as_given.values[..., 0]) * [-1, 1] > 0)[..., None]
        return Placed(
            np.where(worse, mirrored.values, as_given.values), np.where(worse, mirrored.wheels, as_given.wheels)
        )


def _arrangements(train: schema.Train) -> list[_Arrangement]:
    def table(wheels: tuple[schema.Wheel, ...]) -> Floats:
        return np.array([(wheel.offset, wheel.fx, wheel.fy) for wheel in wheels], dtype=float).reshape(-1, 3)

    first, second = table(train.wheels), table(train.second.wheels if train.second else ())
    if train.second:
        second[:, 0] += first[:, 0].max() + train.second.gap - second[:, 0].min()
    wheels, ahead = np.concatenate([first, second]), np.arange(len(first) + len(second)) >= len(first)
    arrangements = []
    for sense in (1, -1) if train.reversible else (1,):
        order = np.lexsort((sense * wheels[:, 0], sense * ahead.astype(int)))
        own = len(second) if sense < 0 and train.second else len(first)
        cranes = np.where(order.argsort() < own, rolling.FIRST_AT, rolling.SECOND_AT)
        arrangements.append(_Arrangement(wheels[order] * [sense, 1, 1], own, cranes, sense * wheels[:, 0]))
    return arrangements
