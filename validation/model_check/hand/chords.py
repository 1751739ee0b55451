"""The deflection line as a chain of chords, each of which its axial force turns further, or back."""

import numpy as np
from scipy import linalg, sparse

import femcore
from validation.model_check.hand.flexibility import Flexibility
from validation.model_check.hand.statics import loads_of
from validation.model_check.proof.geometry import Array
from validation.model_check.proof.loads import Loads

_ROUNDS = 50  # of bringing the axial forces up to date
_IN_A_CHORD = (np.arange(16) + 0.5) / 16


class Chords:
    """The chords of all parts, and after them the rigid arms. `pairs` holds for each the forces of a unit couple on
    it, and `matrix` how far each turns under each couple."""

    def __init__(self, flexibility: Flexibility, straight_bars: bool = False) -> None:
        self.flexibility, statics = flexibility, flexibility.statics
        self._frame = frame = statics.frame
        self.parts = [part for part in statics.parts for _ in range(flexibility.chords)]
        self.count, self.members = len(self.parts), np.array([part.member for part in self.parts])
        # The points at the ends of each chord. A bar that is kept straight has them all between its two ends.
        first, last = np.arange(flexibility.chords), np.arange(flexibility.chords) + 1
        self._bends = np.array([not (straight_bars and part.is_bar) for part in self.parts])
        first = np.where(self._bends, np.tile(first, len(statics.parts)), 0)
        last = np.where(self._bends, np.tile(last, len(statics.parts)), flexibility.chords)
        self.vectors = np.concatenate([np.diff(part.at(s)[0]) for part, s in flexibility.points.items()])
        self.lengths = abs(self.vectors)
        self._ends = np.concatenate([[s[:-1], s[1:]] for s in flexibility.points.values()], axis=1)
        self._within = self._ends[0][:, None] + np.diff(self._ends, axis=0).T * _IN_A_CHORD
        self._arm_nodes = frame.ends[frame.arms != 0]
        across, arms = 1j / (self.vectors * (last - first)).conj(), len(self._arm_nodes)
        entries = np.column_stack([-across.real, -across.imag, across.real, across.imag])
        origins = np.array([flexibility.places[part][0] for part in self.parts])
        places = origins[:, None] + 2 * np.column_stack([first, first, last, last]) + [0, 1, 0, 1]
        rows = np.append(np.arange(self.count).repeat(4), self.count + np.arange(arms))
        self.pairs = sparse.csr_array(
            (np.append(entries, np.ones(arms)), (rows, np.append(places, 3 * self._arm_nodes + 2))),
            shape=(self.count + arms, flexibility.size),
        )
        self.matrix = self.pairs @ (self.pairs @ flexibility.matrix).T

    def thrusts(self, result: "femcore.Result") -> Array:
        """The compression in each chord times its length: the couple that a turn of 1 brings about."""
        thrusts = -self._read(result, "N", self._within).mean(axis=1) * self.lengths
        frame = self._frame
        ends = result.end_forces[frame.rows].reshape(-1, 2, 3).transpose(2, 1, 0)
        pulls = (ends[0] - 1j * ends[1]) * frame.tangents * np.array([[1], [-1]])
        for row in loads_of(frame, result.name).points if len(self._arm_nodes) else ():
            for side in np.flatnonzero(row["start"] == np.array([0.0, frame.lengths[row["member"]]])):
                pulls[side, row["member"]] += row["first"] * (
                    frame.tangents[side, row["member"]] if row["local"] else 1
                )
        return np.append(thrusts, -(pulls * frame.arms.conj()).real[frame.arms != 0])

    def turns(self, result: "femcore.Result") -> Array:
        moves = self._read(result, "ux", self._ends.T) + 1j * self._read(result, "uy", self._ends.T)
        return np.append((np.diff(moves)[:, 0] / self.vectors).imag, result.displacements[self._arm_nodes, 2])

    def _added_thrusts(self, couples: Array) -> Array:
        axial, _ = self.flexibility.in_chords(self.pairs.T @ couples)
        return np.append(-axial * self.lengths, np.zeros(len(self._arm_nodes)))

    def imperfection(self, name: str) -> Array:
        """How far each chord and arm is turned before any load, in that case or combination."""
        loads = loads_of(self._frame, name)
        lean = np.full(len(self.matrix), -loads.sway)
        lean[: self.count] = self.mean_lean(loads)
        return lean

    def mean_lean(self, loads: Loads) -> Array:
        """Of each chord."""
        return np.asarray(loads.lean(self._frame, self.members[:, None], self._within).mean(axis=1))

    def second_order(self, linear: "femcore.Result") -> Array:
        """The couples N·w' that, added to a first-order result, make it one of second order."""
        thrusts = first = self.thrusts(linear)
        turns = self.turns(linear) + self.imperfection(linear.name)
        for _ in range(_ROUNDS):
            couples = thrusts * np.linalg.solve(np.eye(len(turns)) - self.matrix * thrusts, turns)
            before, thrusts = thrusts, first + self._added_thrusts(couples)
            if abs(thrusts - before).max() <= 1e-5 * abs(first).max():
                break
        return couples

    def line(self, couples: Array) -> tuple[float, Array]:
        """Of the deflection line under these couples, scaled to a largest turn of 1: ∫ M²/EI ds and the like, and the
        mean of w'² on each chord."""
        couples = couples / abs(self.matrix @ couples).max()
        turns, (_, curvatures) = self.matrix @ couples, self.flexibility.in_chords(self.pairs.T @ couples)
        slopes = turns**2
        slopes[: self.count] += self._bends * (curvatures * self.lengths) ** 2 / 12  # the bulge between the points
        return float(couples @ turns), slopes

    def buckled(self, thrusts: Array, count: int = 6) -> list[Array]:
        """The couples of the lowest few lines that their own turns bring about: where Vianello's iteration ends."""
        values, vectors = linalg.eigh(self.matrix)
        kept = values > 1e-14 * values.max()
        root = vectors[:, kept] * np.sqrt(values[kept])
        lowest = [max(root.shape[1] - count, 0), root.shape[1] - 1]
        inverses, modes = linalg.eigh(root.T @ (thrusts[:, None] * root), subset_by_index=lowest)
        return [thrusts * (root @ mode) for mode in modes.T[inverses > 1e-12 * abs(root**2 * thrusts[:, None]).sum()]]

    def _read(self, result: "femcore.Result", quantity: str, s: Array) -> Array:
        return result.at(self._frame.rows[self.members, None], s)[quantity]
