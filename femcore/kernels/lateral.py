"""Buckling out of the plane: the factors on many loadings at which a part's stiffness is lost.

A matrix is its lower triangle by columns, with room for what elimination fills in. An *item* is an element, a
string, an arm or a spring; a *part* is a run of items that shares no unknown with the others. Eight loadings
are worked through at once, each in a lane.
"""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Ints, Ints1, Ints2, Ints3
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.octets import WIDTH, load, store

TERMS = 5  # the coefficients of θ², φ·θ, θ·τ - φ·χ, τ² and φ²
GAUGES = TERMS + 4  # then two values whose sizes add up to the load as N·size²/EIz, and two for the strain
NO_PIVOT = 1e-13  # of its diagonal term: what is left of a movement that nothing resists
# Bounds on the load. Below the first the part is a mechanism; above the second it does not buckle.
LOOSE, NEVER = 1e-3, 1e10
# The rows of `Room.lanes`. A rung is a factor's place on the ladder of whole powers; `_FORCES` takes four rows.
_LOAD, _STRAIN, _LEAST, _MOST, _LOW, _HIGH, _RUNG, _FACTOR, _BEARS, _INVERSE, _FORCES = range(11)
_ITERATIONS = 3
LANE_ROWS = _FORCES + 4


class Pattern(NamedTuple):
    """Column j has the entries from `starts[j]`, its diagonal, to `starts[j + 1]`, in these `rows`.

    Eliminating it changes the entries that `targets` lists from `first_target[j]` on.
    """

    starts: Ints1
    rows: Ints1
    first_target: Ints1
    targets: Ints1


class Items(NamedTuple):
    """Item i has `widths[i]` unknowns, and entry (a, b) of its block, with b ≤ a, goes to `places[i, a, b]`.

    `shapes` is θ, φ, χ and τ as (items, unknowns, stations, 4). The item's forces are read at the sources from
    `first[i]` to `first[i + 1]`: each has a station of the mesh, the item's station on which it acts, and `gauges`
    that turn N, V, M and the lift there into its terms.
    """

    widths: Ints1
    places: Ints3
    shapes: Floats4
    first: Ints1
    sources: Ints2
    gauges: Floats3


class Search(NamedTuple):
    """`shares` multiplies N, V, M and the lift. Factors are tried at whole powers of 1 + `precision`, from `above`
    up to `below`, or to that which causes the `strain`. So an answer does not depend on where the search began."""

    shares: Floats1
    precision: float
    above: float
    below: float
    strain: float


class Forces(NamedTuple):
    """Each (loadings, stations of the mesh)."""

    N: Floats2
    V: Floats2
    M: Floats2
    lift: Floats2


class Room(NamedTuple):
    """The `stiffness`, and what the search works in, with the lanes along the last axis.

    `geometric` and `values` are matrices, and `geometric` is left with the last loadings' own. `terms` has the gauges
    of each of an item's stations, and `work` four rows for each.
    """

    stiffness: Floats1
    geometric: Floats2
    values: Floats2
    terms: Floats3
    work: Floats3
    lanes: Floats2
    rows: Ints1


@kernel
def walk_parts(unknowns: Ints2, first: Ints1, touching: Ints1, order: Ints1, part_of: Ints1) -> int:
    """List the items that have unknowns, part by part and breadth first. Return how many there are.

    Unknown u belongs to the items `touching[first[u] : first[u + 1]]`. `part_of` comes filled with -1.
    """
    listed = parts = 0
    for start in range(len(unknowns)):
        if part_of[start] >= 0 or unknowns[start, 0] < 0:
            continue
        order[listed], part_of[start] = start, parts
        visited, listed = listed, listed + 1
        while visited < listed:
            for column in range(unknowns.shape[1]):
                unknown = unknowns[order[visited], column]
                if unknown < 0:
                    break
                for at in range(first[unknown], first[unknown + 1]):
                    if part_of[touching[at]] < 0:
                        order[listed], part_of[touching[at]] = touching[at], parts
                        listed += 1
            visited += 1
        parts += 1
    return listed


@kernel
def trace_fill(first: Ints1, earliest: Ints1, work: Ints2, cursor: Ints1, rows: Ints1) -> None:
    """Advance each column's `cursor` by its entries, and note their `rows` unless that is empty.

    `earliest[first[u] : first[u + 1]]` holds the first unknown of each item that has the unknown u.
    """
    parent, seen = work[0], work[1]
    for row in range(len(cursor)):
        parent[row], seen[row] = -1, row
        if len(rows):
            rows[cursor[row]] = row
        cursor[row] += 1
        for at in range(first[row], first[row + 1]):
            column = earliest[at]
            while seen[column] != row:
                if parent[column] < 0:
                    parent[column] = row
                if len(rows):
                    rows[cursor[column]] = row
                cursor[column] += 1
                seen[column] = row
                column = parent[column]


@kernel
def find_targets(pattern: Pattern) -> None:
    starts, rows, first_target, targets = pattern
    for column in range(len(starts) - 1):
        count = first_target[column]
        for entry in range(starts[column] + 1, starts[column + 1]):
            target = starts[rows[entry]]
            for below in range(entry, starts[column + 1]):
                while rows[target] != rows[below]:
                    target += 1
                targets[count] = target
                count += 1


@subroutine
def _eliminate(pattern: Pattern, values: Floats, column: int, inverses: Floats) -> None:
    """`inverses` are those of the pivots. Unsigned indices spare the test for negative ones."""
    one, count, inverse = np.uint64(1), np.uint64(pattern.first_target[column]), load(inverses)
    stop = np.uint64(pattern.starts[column + 1])
    for entry in range(np.uint64(pattern.starts[column] + 1), stop):
        ratio = load(values[entry]) * inverse
        for below in range(entry, stop):
            target = values[np.uint64(pattern.targets[count])]
            store(target, load(target) - ratio * load(values[below]))
            count += one


@kernel
def steady(pattern: Pattern, stiffness: Floats1, values: Floats2, inverses: Floats1) -> None:
    """Give a faint spring to each movement that nothing resists. `values` comes with `stiffness` in each lane."""
    for column in range(len(pattern.starts) - 1):
        diagonal = pattern.starts[column]
        pivot = values[diagonal, 0]
        if not pivot >= NO_PIVOT * stiffness[diagonal]:
            spring = 10 * NO_PIVOT * stiffness[diagonal] + 2 * abs(pivot)
            stiffness[diagonal] += spring
            pivot += spring
        inverses[0] = 1 / pivot
        _eliminate(pattern, values, column, inverses)


@subroutine
def _try_factors(pattern: Pattern, part: Ints, room: Room) -> None:
    """Clear `_BEARS` in each lane whose matrix is not positive definite at its `_FACTOR`."""
    values, bears, inverses, factors = room.values, room.lanes[_BEARS], room.lanes[_INVERSE], load(room.lanes[_FACTOR])
    for entry in range(np.uint64(pattern.starts[part[2]]), np.uint64(pattern.starts[part[3]])):
        store(values[entry], room.stiffness[entry] + factors * load(room.geometric[entry]))
    for column in range(part[2], part[3]):
        pivots, left = values[pattern.starts[column]], 0.0
        for lane in range(WIDTH):
            borne = bears[lane] * (pivots[lane] > 0)
            bears[lane], inverses[lane] = borne, borne / max(pivots[lane], 1e-300)
            left += borne
        if not left:
            return
        _eliminate(pattern, values, column, inverses)


@subroutine
def _read_terms(items: Items, item: int, forces: Forces, rows: Ints, shares: Floats, room: Room) -> None:
    """Fill `room.terms` for the loading of each lane, and raise the lanes' load and strain."""
    terms, lanes = room.terms, room.lanes
    for station in range(len(terms)):
        for term in range(GAUGES):
            for lane in range(WIDTH):
                terms[station, term, lane] = 0.0
    for source in range(items.first[item], items.first[item + 1]):
        at, own, gauges = items.sources[source, 0], terms[items.sources[source, 1]], items.gauges[source]
        for lane in range(WIDTH):
            row = rows[lane]
            lanes[_FORCES, lane], lanes[_FORCES + 1, lane] = forces.N[row, at], forces.V[row, at]
            lanes[_FORCES + 2, lane], lanes[_FORCES + 3, lane] = forces.M[row, at], forces.lift[row, at]
        N, V = shares[0] * load(lanes[_FORCES]), shares[1] * load(lanes[_FORCES + 1])
        M, lift = shares[2] * load(lanes[_FORCES + 2]), shares[3] * load(lanes[_FORCES + 3])
        for term in range(GAUGES):
            added = gauges[term, 0] * N + gauges[term, 1] * V + gauges[term, 2] * M + gauges[term, 3] * lift
            store(own[term], load(own[term]) + added)
    for station in range(len(terms)):
        own = terms[station]
        for lane in range(WIDTH):
            lanes[_LOAD, lane] = max(lanes[_LOAD, lane], abs(own[TERMS, lane]) + abs(own[TERMS + 1, lane]))
            lanes[_STRAIN, lane] = max(lanes[_STRAIN, lane], abs(own[TERMS + 2, lane]) + abs(own[TERMS + 3, lane]))


@subroutine
def _add_item(items: Items, item: int, room: Room) -> None:
    shapes, terms, work = items.shapes[item], room.terms, room.work
    for a in range(items.widths[item]):
        for station in range(len(terms)):
            own, on = terms[station], work[station]
            N, V, M, wagner, lift = load(own[0]), 0.5 * load(own[1]), 0.5 * load(own[2]), load(own[3]), load(own[4])
            shape = shapes[a, station]
            theta, phi, chi, tau = shape[0], shape[1], shape[2], shape[3]
            store(on[0], N * theta + V * phi + M * tau)
            store(on[1], V * theta + lift * phi - M * chi)
            store(on[2], M * -phi)
            store(on[3], M * theta + wagner * tau)
        for b in range(a + 1):
            entry = room.geometric[items.places[item, a, b]]
            total = load(entry)
            for station in range(len(terms)):
                on, shape = work[station], shapes[b, station]
                total = total + (
                    load(on[0]) * shape[0] + load(on[1]) * shape[1] + load(on[2]) * shape[2] + load(on[3]) * shape[3]
                )
            store(entry, total)


@subroutine
def _narrow(pattern: Pattern, part: Ints, search: Search, room: Room, count: int) -> None:
    """Close in on the rungs `_LOW`, which is borne, and `_HIGH`, which is not, for the first `count` lanes.

    Lanes that have no loading of their own repeat one, and divide its range further.
    """
    lanes, step, each = room.lanes, math.log1p(search.precision), WIDTH // count
    low, high, tried = lanes[_LOW], lanes[_HIGH], lanes[_RUNG]
    is_first = True
    while True:
        is_open = False
        for lane in range(WIDTH):
            own, turn = lane % count, min(lane // count, each - 1)
            tried[lane] = low[own] + np.ceil((high[own] - low[own] - 1) * (turn + 1) / (each + 1))
            if is_first and each > 1 and turn == 0:  # a bound that is known is mostly the answer
                tried[lane] = low[own] + 1
            lanes[_BEARS, lane] = high[own] - low[own] > 1
            lanes[_FACTOR, lane] = min(max(math.exp(tried[lane] * step), lanes[_LEAST, own]), lanes[_MOST, own])
            is_open = is_open or high[own] - low[own] > 1
        if not is_open:
            return
        is_first = False
        _try_factors(pattern, part, room)
        for lane in range(WIDTH):
            own = lane % count
            if low[own] < tried[lane] < high[own]:
                lanes[_LOW if lanes[_BEARS, lane] else _HIGH, own] = tried[lane]


@kernel
def least_factors(
    pattern: Pattern,
    items: Items,
    part: Ints1,
    forces: Forces,
    loadings: Ints1,
    search: Search,
    room: Room,
    found: Floats2,
) -> None:
    """For each loading, a factor that the part still bears, next to one that it does not; and its load.

    The factor is infinite if the part bears the highest that is tried, and `above` if it does not bear the lowest.
    `part` is its items and its columns, as two ranges.
    """
    lanes, step = room.lanes, math.log1p(search.precision)
    for first in range(0, len(loadings), WIDTH):
        count = min(len(loadings) - first, WIDTH)
        for lane in range(WIDTH):
            room.rows[lane], lanes[_LOAD, lane], lanes[_STRAIN, lane] = loadings[first + lane % count], 0.0, 1e-300
        for entry in range(pattern.starts[part[2]], pattern.starts[part[3]]):
            store(room.geometric[entry], 0.0 * load(lanes[_LOAD]))
        for item in range(part[0], part[1]):
            _read_terms(items, item, forces, room.rows, search.shares, room)
            _add_item(items, item, room)
        for lane in range(count):
            driven = lanes[_LOAD, lane]
            most = min(search.below, max(search.strain / lanes[_STRAIN, lane], 2 * search.above), NEVER / driven)
            least = min(max(search.above, LOOSE / driven), most)
            lanes[_LEAST, lane], lanes[_MOST, lane], lanes[_LOW, lane], lanes[_HIGH, lane] = least, most, 0.0, 0.0
            if driven > 0:
                lanes[_LOW, lane] = np.floor(math.log(least) / step) - 1
                lanes[_HIGH, lane] = np.ceil(math.log(most) / step) + 1
        _narrow(pattern, part, search, room, count)
        for lane in range(count):
            rung, least, driven = lanes[_LOW, lane], lanes[_LEAST, lane], lanes[_LOAD, lane]
            if not driven > 0 or rung >= np.ceil(math.log(lanes[_MOST, lane]) / step):
                found[first + lane, 0] = np.inf
            elif rung < np.floor(math.log(least) / step):
                found[first + lane, 0] = search.above
            else:
                found[first + lane, 0] = max(math.exp(rung * step), least)
            found[first + lane, 1] = driven


@kernel
def find_modes(pattern: Pattern, part: Ints1, factors: Floats1, room: Room, modes: Floats2, loads: Floats2) -> None:
    """Turn `modes`, as (columns, lanes), towards the first modes of the last loadings searched, by inverse iteration.

    `factors` are borne, and near the critical ones.
    """
    starts, rows = pattern.starts, pattern.rows
    values, geometric, lanes = room.values, room.geometric, room.lanes
    for lane in range(WIDTH):
        lanes[_FACTOR, lane], lanes[_BEARS, lane] = factors[lane], 1.0
    _try_factors(pattern, part, room)
    for _ in range(_ITERATIONS):
        for column in range(part[2], part[3]):
            store(loads[column], load(geometric[starts[column]]) * load(modes[column]))
        for column in range(part[2], part[3]):
            total, own = load(loads[column]), load(modes[column])
            for entry in range(starts[column] + 1, starts[column + 1]):
                total = total + load(geometric[entry]) * load(modes[rows[entry]])
                store(loads[rows[entry]], load(loads[rows[entry]]) + load(geometric[entry]) * own)
            store(loads[column], total)
        for column in range(part[2], part[3]):
            for lane in range(WIDTH):
                loads[column, lane] /= values[starts[column], lane]
            for entry in range(starts[column] + 1, starts[column + 1]):
                store(loads[rows[entry]], load(loads[rows[entry]]) - load(values[entry]) * load(loads[column]))
        for column in range(part[3] - 1, part[2] - 1, -1):
            total = 0.0 * load(loads[column])
            for entry in range(starts[column] + 1, starts[column + 1]):
                total = total + load(values[entry]) * load(modes[rows[entry]])
            store(modes[column], total)
            for lane in range(WIDTH):
                modes[column, lane] = loads[column, lane] - modes[column, lane] / values[starts[column], lane]
