"""The static theorem as a linear programme: the largest load factor with equilibrium and no section overstressed.

The programme limits the forces at a few places, by a few tangents to the section's interaction curve. Wherever the
true forces then lie outside the curve, that tangent at that place is added. The multipliers are the mechanism.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.plastic.capacities import SAMPLES, Capacity
from femcore.analysis.plastic.statics import Statics
from femcore.analysis.plastic.yielding import Outline
from femcore.arrays import Floats, Ints
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r

_OVERSTRESS = 2e-9
_MOST_ROUNDS = 200
_ROOM = 0.2  # of a capacity: what sections outside the mechanism are asked to leave unused
_NEAR = 0.9  # of a capacity: a piece whose samples use less has no overstress between them
_ZOOMS = 6  # each narrows the place of the largest stress sixfold
# The first limits: a share of the piece, and N over Np.
_FIRST = np.array([*((share, 0.0) for share in np.linspace(0, 1, 5)), *((end, n) for end in (0, 1) for n in (-1, 1))])


class Limits(NamedTuple):
    """At a share of a capacity's piece, `weights` (limits, 2) times N and M must not pass 1."""

    capacity: Ints
    shares: Floats
    weights: Floats

    def plus(self, other: "Limits") -> "Limits":
        return Limits(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Mechanism(NamedTuple):
    """For each limit that is reached: its capacity, its position on the member, N and M, and its share of the work."""

    factor: float
    capacities: list[Capacity]
    x: Floats
    forces: Floats
    work: Floats


class Programme:
    def __init__(self, statics: Statics, capacities: Sequence[Capacity], name: str) -> None:
        self.statics, self.capacities, self.name = statics, capacities, name
        pieces = [capacity.piece for capacity in capacities]
        self._columns = statics.unknowns_of_pieces[pieces]
        self._forces = statics.polynomials[:, pieces][:, :, [r.N, r.M]].transpose(1, 2, 0, 3).copy()
        self._per_force = np.array([capacity.per_force for capacity in capacities]).reshape(-1, 2)
        alike: dict[tuple[int, ...], list[int]] = {}
        for number, capacity in enumerate(capacities):
            alike.setdefault(capacity.outline.shape, []).append(number)
            if capacity.joint is not None:
                self._forces[number] = 0.0
                self._forces[number, 1, :, 0] = statics.at_ends[self._columns[number, 0] // 3, capacity.joint, 2]
        self._groups = [(np.array(rows), np.array([capacities[n].outline for n in rows])) for rows in alike.values()]

    def solve(self, known: float = np.inf) -> Mechanism | None:
        """None if no factor below the one that is `known` makes a mechanism."""
        limits, previous = self._first_limits(), np.inf
        if not len(limits.shares):
            return None
        for _ in range(_MOST_ROUNDS):
            if known < np.inf and (safe := self._with_most_room(limits, known)) is not None:
                if not len((added := self.overstressed(safe)).shares):
                    return None
                limits = limits.plus(added)
                continue
            known = np.inf
            if (found := self._largest_factor(limits)) is None:
                return None
            unknowns, work = found
            added, stalled = self.overstressed(unknowns), unknowns[-1] > previous * (1 - 1e-10)
            # Outside the mechanism the forces are not unique, and the programme may overstress ever new places.
            if stalled and len(added.shares):
                safe = self._with_most_room(limits, unknowns[-1] * (1 - _OVERSTRESS / 2))
                added = added if safe is None else self.overstressed(safe)
            if not len(added.shares):
                return self._mechanism(limits, unknowns, work)
            limits, previous = limits.plus(added), unknowns[-1]
        member = self.statics.frame.element_names[self.capacities[added.capacity[0]].member]
        raise ConvergenceError(f"Under '{self.name}' the plastic hinge in member '{member}' keeps moving.")

    def overstressed(self, unknowns: Floats) -> Limits:
        """The limits that these forces pass furthest on each piece."""
        forces, near = self._polynomials(unknowns), self.usage(unknowns) > _NEAR
        found = Limits(np.zeros(0, int), np.zeros(0), np.zeros((0, 2)))
        for rows, outlines in self._groups:
            own = np.flatnonzero(near[rows]).repeat(2)
            signs, low, high = np.resize([-1.0, 1.0], len(own)), np.zeros(len(own)), np.ones(len(own))
            for zoom in range(_ZOOMS):
                if not len(own):
                    break
                shares, each = low[:, None] + (high - low)[:, None] * SAMPLES, np.arange(len(own))
                at = _evaluate(forces[rows[own]], shares)
                weights, reach = self._tangents(rows[own], outlines[own], shares, signs, at[:, 0])
                usage = (weights * at).sum(axis=1)
                best, step = ((usage - 1) * reach).argmax(axis=1), (high - low) / (len(SAMPLES) - 1)
                shares, weights, usage = shares[each, best], weights[each, :, best], usage[each, best]
                keep = usage > (1 + _OVERSTRESS if zoom == _ZOOMS - 1 else _NEAR)
                own, signs, shares, weights, step = (values[keep] for values in (own, signs, shares, weights, step))
                low, high = np.maximum(shares - step, 0.0), np.minimum(shares + step, 1.0)
            else:
                found = found.plus(Limits(rows[own], shares, weights))
        return found

    def usage(self, unknowns: Floats) -> Floats:
        """N/Np + M/Mp of each capacity, at its worst sample: at least what the forces use of it there."""
        if not self.capacities:
            return np.zeros(0)
        at = _evaluate(self._polynomials(unknowns), np.tile(SAMPLES, (len(self.capacities), 1)))
        per_N, per_M, centroid = np.array([capacity.linear for capacity in self.capacities]).swapaxes(0, 1)
        return np.asarray((np.abs(at[:, 0] * per_N) + np.abs(at[:, 1] * per_M + at[:, 0] * centroid)).max(axis=1))

    def _polynomials(self, unknowns: Floats) -> Floats:
        return np.asarray(np.einsum("ck,cqkt->cqt", unknowns[self._columns], self._forces))

    def _tangents(
        self, rows: Ints, outlines: Floats, shares: Floats, signs: Floats, N: Floats
    ) -> tuple[Floats, Floats]:
        """The weights (rows, 2, shares) of the limits that govern under N, and the moduli that they stand for."""
        outline = Outline(*np.moveaxis(_evaluate(outlines, shares), (1, 2), (0, 3)))
        per_N, per_M = (signs * self._per_force[rows].T)[..., None]
        level = outline.neutral_level(per_N * N)
        modulus = outline.modulus_about(level)
        return np.stack([per_N * level / modulus, per_M / modulus], axis=1), modulus / outline.plastic_modulus

    def _first_limits(self) -> Limits:
        limits = Limits(np.zeros(0, int), np.zeros(0), np.zeros((0, 2)))
        for (rows, outlines), sign in ((group, sign) for group in self._groups for sign in (-1.0, 1.0)):
            shares, (per_N, per_M) = np.tile(_FIRST[:, 0], (len(rows), 1)), self._per_force[rows].T[..., None]
            area = Outline(*outlines[..., 0].swapaxes(0, 1)).area[:, None]
            N = 10 * _FIRST[:, 1] * area / np.where(per_N, per_N, 1.0)
            weights = self._tangents(rows, outlines, shares, np.full(len(rows), sign), N)[0].swapaxes(1, 2)
            useful = np.where(_FIRST[:, 1], per_N, per_M) > 0
            limits = limits.plus(Limits(rows[useful.nonzero()[0]], shares[useful], weights[useful]))
        return limits

    def _largest_factor(self, limits: Limits) -> tuple[Floats, Floats] | None:
        found, scale = self._optimise(limits)
        if found.status in (2, 3):  # zero load is always feasible, so either means unbounded
            return None
        if found.status:
            raise ConvergenceError(f"Under '{self.name}' the collapse load was not found: {found.message}")
        if found.x[-1] < 1e-9:
            raise MechanismError(
                f"'{self.name}' cannot be carried at all: it acts on a hinge, or one-way parts give way."
            )
        return found.x * scale, -found.ineqlin.marginals[: len(limits.shares)] / found.x[-1]

    def _with_most_room(self, limits: Limits, factor: float) -> Floats | None:
        """Forces that carry this factor, as far inside the limits as they can be."""
        found, scale = self._optimise(limits, factor)
        return None if found.status else found.x[: len(scale)] * scale

    def _optimise(self, limits: Limits, factor: float | None = None) -> tuple[Any, Floats]:
        """The unknowns are those of the statics; with a `factor`, then also the room that each capacity leaves."""
        from scipy.optimize import linprog
        from scipy.sparse import csr_array, vstack

        count, columns = len(limits.shares), self._columns[limits.capacity]
        usage = np.einsum("lq,lqk->lk", limits.weights, self._forces_at(limits))
        scale = self.statics.scales(np.abs(usage).max(axis=0))
        size, values = len(scale) + (0 if factor is None else len(self.capacities)), usage * scale[columns]
        costs, bounds = np.zeros(size), np.tile([-np.inf, np.inf], (size, 1))
        if factor is None:
            costs[-1] = -1.0
        else:
            costs[len(scale) :], bounds[len(scale) :], bounds[len(scale) - 1] = -1.0, (0, _ROOM), factor / scale[-1]
            values = np.column_stack([values, np.ones(count)])
            columns = np.column_stack([columns, len(scale) + limits.capacity])
        within = csr_array((values.ravel(), (np.indices(columns.shape)[0].ravel(), columns.ravel())), (count, size))
        equal, one_way = self.statics.constraints(scale)
        for rows in (equal, one_way):
            rows.resize((rows.shape[0], size))
        found = linprog(
            costs, vstack([within, one_way]), np.append(np.ones(count), np.zeros(one_way.shape[0])),
            equal, np.zeros(equal.shape[0]), bounds=bounds, method="highs-ds",
            options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
        )  # fmt: skip
        return found, scale

    def _forces_at(self, limits: Limits) -> Floats:
        """N and M per unit of each unknown: (limits, 2, 4)."""
        return _evaluate(self._forces[limits.capacity], limits.shares[:, None])[..., 0]

    def _mechanism(self, limits: Limits, unknowns: Floats, work: Floats) -> Mechanism:
        active = work > 1e-7
        limits, work = Limits(limits.capacity[active], limits.shares[active], limits.weights[active]), work[active]
        reached = [self.capacities[number] for number in limits.capacity]
        pieces = self.statics.mesh.pieces.table[[capacity.piece for capacity in reached]]
        shares = [at if each.joint is None else each.joint for each, at in zip(reached, limits.shares, strict=True)]
        forces = np.einsum("lqk,lk->lq", self._forces_at(limits), unknowns[self._columns[limits.capacity]])
        x = pieces["start"] + np.array(shares) * (pieces["end"] - pieces["start"])
        return Mechanism(float(unknowns[-1]), reached, x, forces, work)


def _evaluate(polynomials: Floats, shares: Floats) -> Floats:
    """(rows, ..., terms) at (rows, shares) gives (rows, ..., shares)."""
    powers = shares[:, None, :] ** np.arange(polynomials.shape[-1])[:, None]
    values = polynomials.reshape(len(shares), -1, polynomials.shape[-1]) @ powers
    return np.asarray(values.reshape(*polynomials.shape[:-1], shares.shape[1]))
