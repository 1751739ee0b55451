"""The parts of a frame that buckle out of the plane by themselves, and the factors at which they do."""

import math
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.lateral.forces import Forces
from femcore.arrays import Floats, Ints
from femcore.errors import ConvergenceError
from femcore.kernels import lateral
from femcore.kernels.octets import WIDTH

# Shares of N, V, M and the lift.
ALL_FORCES, AXIAL, BENDING = np.array([(1.0, 1, 1, 1), (1, 0, 0, 0), (0, 1, 1, 1)])
_NEAR = 5e-3
_DENSE = 300  # unknowns


class Sources(NamedTuple):
    """Each reads the forces at a `station` of the mesh, and drives an `item` at its station `own` by its `gauges`."""

    item: Ints
    station: Ints
    own: Ints
    gauges: Floats


class _Shared(NamedTuple):
    """By all parts of a system, as `lateral.least_factors` takes them."""

    pattern: lateral.Pattern
    items: lateral.Items
    room: lateral.Room
    columns: Ints  # of each item's unknowns, filled up with the number of all columns


class Part:
    def __init__(self, shared: _Shared, items: Ints, unknowns: Ints, ranges: Ints) -> None:
        self._shared, self.items, self.unknowns, self._ranges = shared, items, unknowns, ranges

    def least_factors(
        self,
        forces: Forces,
        rows: Ints,
        precision: float,
        above: float = 0.0,
        below: float = math.inf,
        strain: float = math.inf,
        shares: Floats = ALL_FORCES,
    ) -> Floats:
        """Factors that the part still bears, within `precision` of the critical ones; 0 for a mechanism.

        One is infinite if the part bears `below` or that `strain`, and `above` if it does not bear that. `shares`
        multiplies N, V, M and the lift.
        """
        return self._search(forces, rows, lateral.Search(shares, precision, float(above), float(below), strain))[:, 0]

    def least_factor(self, forces: Forces, row: int, precision: float, **bounds: Any) -> float:
        return float(self.least_factors(forces, np.array([row]), precision, **bounds)[0])

    def drives(self, cases: Forces, factors: Floats, shares: Floats) -> Floats | None:
        """How much each case drives the first mode of each of up to eight loadings, as (modes, cases).

        A loading's factors times a row give one over its critical factor in that mode's shape: Rayleigh's quotient,
        which is never too high. A loading under which the part does not buckle has no row. None for a mechanism.
        """
        pattern, items, room, columns = self._shared
        own = slice(*self._ranges[:2])
        sources = slice(items.first[own.start], items.first[own.stop])
        at, station = items.sources[sources].T
        read = np.stack([values.reshape(len(values), -1)[:, at] for values in cases])
        forces = np.zeros((4, len(factors), cases.N[0].size))
        forces[:, :, at] = factors @ read
        found = self.least_factors(Forces(*forces), np.arange(len(factors)), _NEAR, shares=shares)
        if not found.all():
            return None
        if not (buckles := found < math.inf).any():
            return np.empty((0, len(cases.N)))
        modes = np.zeros((len(pattern.starts), WIDTH))
        modes[self._ranges[2] : self._ranges[3]] = np.sin(np.arange(len(self.unknowns)) ** 2 + 1.0)[:, None]
        tried = np.resize(np.where(buckles, found, 0.0), WIDTH)
        lateral.find_modes(pattern, self._ranges, tried, room, modes, np.empty(modes.shape))
        shapes, moves = items.shapes[own], modes[:, : len(found)][:, buckles][columns[own]]
        strains = (shapes.reshape(*shapes.shape[:2], -1).swapaxes(1, 2) @ moves).reshape(
            len(moves), *shapes.shape[2:], -1
        )
        item = np.arange(len(moves)).repeat(np.diff(items.first[own.start : own.stop + 1]))
        theta, phi, chi, tau = strains[item, station].swapaxes(0, 1)
        terms = np.stack([theta**2, phi * theta, theta * tau - phi * chi, tau**2, phi**2], axis=1)
        by_force = (items.gauges[sources, : lateral.TERMS] * shares).swapaxes(1, 2) @ terms
        work = (read @ by_force.swapaxes(0, 1)).sum(axis=0).T
        at_critical = (work * factors[buckles]).sum(axis=1) * found[buckles]
        return np.asarray(work[at_critical < 0] / at_critical[at_critical < 0, None])

    def modes(self, forces: Forces, row: int, borne: float, count: int) -> list[tuple[float, Floats]]:
        """The lowest factors and their vectors. `borne` is a little below the first."""
        from scipy.linalg import eigh
        from scipy.sparse.linalg import ArpackNoConvergence, eigsh

        load = self._search(forces, np.array([row]), lateral.Search(ALL_FORCES, 1.0, 0.0, borne, math.inf))[0, 1]
        stiffness, geometric = self._shared.room.stiffness, self._shared.room.geometric[:, 0]
        shift, size = 0.9 * borne, len(self.unknowns)
        driving, resisting = -self._full(geometric), self._full(stiffness + shift * geometric)
        if size <= max(_DENSE, 3 * count):
            values, vectors = eigh(
                driving.toarray(), resisting.toarray(), subset_by_index=(max(size - count, 0), size - 1)
            )
        else:
            try:
                values, vectors = eigsh(
                    driving, count, resisting, Minv=_inverse(resisting), which="LA", v0=np.sin(np.arange(size) + 1.0),
                    tol=1e-8, ncv=min(size, 2 * count + 30), maxiter=300,
                )  # fmt: skip
            except ArpackNoConvergence:
                raise ConvergenceError(
                    f"The lowest {count} factors out of the plane could not be told apart. Ask for fewer."
                ) from None
        return [
            (shift + 1 / value, vector)
            for value, vector in zip(values, vectors.T, strict=True)
            if value * lateral.NEVER > load
        ]

    def _search(self, forces: Forces, rows: Ints, search: lateral.Search) -> Floats:
        (pattern, items, room, _), found = self._shared, np.empty((len(rows), 2))
        flat = lateral.Forces(*[np.ascontiguousarray(values).reshape(len(values), -1) for values in forces])
        lateral.least_factors(pattern, items, self._ranges, flat, rows, search, room, found)
        return found

    def _full(self, values: Floats) -> Any:
        from scipy.sparse import csc_array, diags_array

        (starts, rows, *_), (first, stop) = self._shared.pattern, self._ranges[2:]
        own, size = slice(starts[first], starts[stop]), stop - first
        lower = csc_array((values[own], rows[own] - first, starts[first : stop + 1] - own.start), shape=(size, size))
        return csc_array(lower + lower.T - diags_array(lower.diagonal()))


def _inverse(matrix: Any) -> Any:
    """Of a positive definite matrix that is in the order of its elimination."""
    from scipy.sparse.linalg import LinearOperator, splu

    factors = splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return LinearOperator(matrix.shape, factors.solve, dtype=float)


def split(unknowns: Ints, shapes: Floats, stiffness: Floats, sources: Sources, floor: float) -> list[Part]:
    """The parts that share no unknown. Items that are held altogether belong to none.

    `floor` is a faint spring on every unknown: a movement that nothing resists is no buckling unless forces drive it.
    """
    order, part_of = _walk(unknowns)
    if not len(order):
        return []
    unknowns, used = unknowns[order], unknowns[order] >= 0
    # An unknown is eliminated with the last item that has it, and those of that item alone come first.
    last, sharing = np.full(unknowns.max() + 1, -1), np.bincount(unknowns[used])
    last[unknowns[used]] = np.nonzero(used)[0]
    in_turn = np.lexsort((sharing, last))[np.count_nonzero(last < 0) :]
    numbers = np.full(len(last) + 1, len(in_turn))
    numbers[in_turn] = np.arange(len(in_turn))
    pattern, places, lower = _pattern(numbers[unknowns], used, len(in_turn))
    summed = np.bincount(places[lower], stiffness[order][lower], len(pattern.rows)).astype(float)
    summed[pattern.starts[:-1]] += floor
    geometric, values = np.zeros((2, len(summed), WIDTH))
    terms, work = (np.zeros((shapes.shape[2], rows, WIDTH)) for rows in (lateral.GAUGES, 4))
    lanes, rows = np.zeros((lateral.LANE_ROWS, WIDTH)), np.zeros(WIDTH, np.int64)
    room = lateral.Room(summed, geometric, values, terms, work, lanes, rows)
    room.values[:] = summed[:, None]
    lateral.steady(pattern, summed, room.values, np.zeros(WIDTH))
    rank = np.full(len(part_of), len(order))
    rank[order] = np.arange(len(order))
    first, by_item = _grouped(rank[sources.item], len(order))
    stations = np.column_stack([sources.station, sources.own])[by_item]
    shapes, gauges = np.ascontiguousarray(shapes[order]), np.ascontiguousarray(sources.gauges[by_item])
    items = lateral.Items(used.sum(axis=1), places, shapes, first, stations, gauges)
    shared, labels = _Shared(pattern, items, room, numbers[unknowns]), part_of[order]
    of_items = labels.searchsorted(np.arange(labels[-1] + 2))
    of_columns = last[in_turn].searchsorted(of_items)
    return [
        Part(shared, order[ranges[0] : ranges[1]], in_turn[ranges[2] : ranges[3]], ranges)
        for ranges in np.column_stack([of_items[:-1], of_items[1:], of_columns[:-1], of_columns[1:]])
    ]


def _grouped(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Where each of `count` keys starts among the sorted ones, and the order that sorts them."""
    order = keys.argsort(kind="stable")
    return keys[order].searchsorted(np.arange(count + 1)), order


def _walk(unknowns: Ints) -> tuple[Ints, Ints]:
    """The items part by part, each from its far end inwards, which fills in least; and each item's part."""
    items, columns = np.nonzero(unknowns >= 0)
    first, by_unknown = _grouped(unknowns[items, columns], unknowns.max(initial=0) + 1)
    order, part_of = np.full((2, len(unknowns)), -1)
    order = order[: lateral.walk_parts(unknowns, first, items[by_unknown], order, part_of)][::-1]
    return order[part_of[order].argsort(kind="stable")], part_of


def _pattern(numbers: Ints, used: np.ndarray, count: int) -> tuple[lateral.Pattern, Ints, np.ndarray]:
    """With the place of each entry of the items' blocks, and which entries are those of their lower triangles."""
    first, by_unknown = _grouped(numbers[used], count)
    earliest = numbers.min(axis=1)[np.nonzero(used)[0][by_unknown]]
    starts, work = np.zeros(count + 1, np.int64), np.empty((2, count), np.int64)
    lateral.trace_fill(first, earliest, work, starts[1:], starts[:0])
    starts = starts.cumsum()
    rows = np.empty(starts[-1], np.int64)
    lateral.trace_fill(first, earliest, work, starts[:-1].copy(), rows)
    lower = np.tril(used[:, :, None] & used[:, None, :])
    one, other = (side[lower] for side in np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :]))
    keys, places = np.arange(count).repeat(np.diff(starts)) * count + rows, np.zeros(lower.shape, np.int64)
    places[lower] = keys.searchsorted(np.minimum(one, other) * count + np.maximum(one, other))
    heights = np.diff(starts)
    first_target = np.append(0, (heights * (heights - 1) // 2).cumsum())
    pattern = lateral.Pattern(starts, rows, first_target, np.empty(first_target[-1], np.int64))
    lateral.find_targets(pattern)
    return pattern, places, lower
