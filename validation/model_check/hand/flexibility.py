"""The flexibility of the whole structure at many points, by the force method, for deflection lines."""

from functools import cached_property

import numpy as np

from validation.model_check.hand.parts import M, N, Part, gauss
from validation.model_check.hand.statics import State, Statics
from validation.model_check.hand.work import Work
from validation.model_check.proof.geometry import Array

_MOST_FORCES = 3600


class Flexibility:
    """`matrix` gives the movements from unit forces. These are fx, fy and mz at each node, and then fx and fy at each
    of the evenly spaced `points` of each part, which cut it into `chords` chords."""

    def __init__(self, statics: Statics, chords: int) -> None:
        self.statics, self.chords, self._at_nodes = statics, chords, 3 * len(statics.node_names)
        self.points = {part: np.linspace(part.start, part.end, chords + 1) for part in statics.parts}
        width = 2 * (chords + 1)
        self.size = self._at_nodes + width * len(statics.parts)
        self.places = {part: self._at_nodes + width * i + np.arange(width) for i, part in enumerate(statics.parts)}
        self._ways = np.tile([1, 1j], chords + 1)
        forces = self._primary_forces()
        # The strains' work on each end force: `linked` from the unit forces' own part, `own` from the end forces.
        own, linked = np.diag(statics.give), np.zeros((statics.size, self.size))
        self.matrix = np.zeros((self.size, self.size))
        for part in statics.parts:
            s, weights = (values.ravel() for values in gauss(part.cuts(self.points[part])))
            basis = self._basis(part, s).reshape(4 * len(s), -1)
            work = basis.T @ ((part.compliances(s) * weights).reshape(-1, 1) * basis)
            ends, places = statics.ends[part], self.places[part]
            own[np.ix_(ends, ends)] += work[:6, :6]
            linked[np.ix_(ends, places)] += work[:6, 6:]
            self.matrix[np.ix_(places, places)] += work[6:, 6:]
        if count := statics.units.shape[1]:
            inverse, _ = Work(statics, [State(unit) for unit in statics.units.T], count, None).inverse
            forces -= statics.units @ (inverse @ ((statics.units.T @ own) @ forces + statics.units.T @ linked))
        half = forces.T @ (own @ forces / 2 + linked)
        self.matrix += half + half.T
        self.end_forces = forces

    def in_chords(self, loads: Array) -> tuple[Array, Array]:
        """N and the curvature in the middle of each chord, (chords of all parts, ...), under these forces."""
        ends, axial, curvatures = self.end_forces @ loads, [], []
        for part, (basis, compliances) in self._in_the_middles.items():
            forces = basis @ np.concatenate([ends[self.statics.ends[part]], loads[self.places[part]]])
            axial.append(forces[N])
            curvatures.append((forces[M].T * compliances[M]).T)
        return np.concatenate(axial), np.concatenate(curvatures)

    @cached_property
    def _in_the_middles(self) -> dict[Part, tuple[Array, Array]]:
        middles = {part: (points[1:] + points[:-1]) / 2 for part, points in self.points.items()}
        return {part: (self._basis(part, s), part.compliances(s)) for part, s in middles.items()}

    def _basis(self, part: Part, s: Array) -> Array:
        from_forces = part.from_forces(self.points[part].repeat(2), self._ways, s)
        return part.about_centroid(np.concatenate([part.from_ends(s), from_forces], axis=-1), s)

    def _primary_forces(self) -> Array:
        statics, on_members = self.statics, {}
        units = np.eye(self._at_nodes, self.size).reshape(-1, 3, self.size)
        for part, points in self.points.items():
            levers, wrench = part.at(points)[0].repeat(2) - part.tips[0], np.zeros((3, self.size))
            wrench[:, self.places[part]] = self._ways.real, self._ways.imag, (levers.conj() * self._ways).imag
            on_members[part.key] = wrench[0], wrench[1], wrench[2]
        on_nodes = dict(zip(statics.node_names, map(tuple, units), strict=True))
        return statics.vector(statics.primary.load_state(on_nodes=on_nodes, on_members=on_members), self.size)


def chord_counts(statics: Statics) -> list[int]:
    """The numbers of chords to a part that are worth trying, and small enough for dense matrices."""
    parts, nodes = len(statics.parts), len(statics.node_names)
    counts = [count for count in (4, 8, 16, 32) if 3 * nodes + 2 * (count + 1) * parts <= _MOST_FORCES]
    return counts[len(counts) > 2 :]
