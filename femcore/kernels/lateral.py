"""Buckling out of the plane: the factors on many loadings at which a part's stiffness is lost.

A matrix is its lower triangle by columns, with room for what elimination fills in. An *item* is an element, a
string, an arm or a spring; a *part* is a run of items that shares no unknown with the others.
"""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Ints, Ints1, Ints2, Ints3
from femcore.kernels.jit import kernel, subroutine

TERMS = 5  # the coefficients of θ², φ·θ, θ·τ - φ·χ, τ² and φ²
GAUGES = TERMS + 4  # then two values whose sizes add up to the load as N·size²/EIz, and two for the strain
NO_PIVOT = 1e-13  # of its diagonal term: what is left of a movement that nothing resists
# Bounds on the load. Below the first the part is a mechanism; above the second it does not buckle.
LOOSE, NEVER = 1e-3, 1e10


class Pattern(NamedTuple):
    """Column j has the entries from `starts[j]`, its diagonal, to `starts[j + 1]`, in these `rows`."""

    starts: Ints1
    rows: Ints1


class Items(NamedTuple):
    """Item i has `widths[i]` unknowns, and entry (a, b) of its block, with b ≤ a, goes to `places[i, a, b]`.

    `shapes` is θ, φ, χ and τ as (items, stations, 4, unknowns). The item's forces are read at the sources from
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
    up to `below`, or to that which causes the `strain`, if it is less but at least twice `above`."""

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


@subroutine
def _eliminate(pattern: Pattern, values: Floats, column: int) -> None:
    starts, rows = pattern
    stop, inverse = starts[column + 1], 1 / values[starts[column]]
    for entry in range(starts[column] + 1, stop):
        ratio, target = values[entry] * inverse, starts[rows[entry]]
        for below in range(entry, stop):
            while rows[target] != rows[below]:
                target += 1
            values[target] -= ratio * values[below]
            target += 1


@kernel
def steady(pattern: Pattern, stiffness: Floats1, values: Floats1) -> None:
    """Give a faint spring to each movement that nothing resists. `values` comes as a copy of `stiffness`."""
    for column in range(len(pattern.starts) - 1):
        diagonal = pattern.starts[column]
        if not values[diagonal] >= NO_PIVOT * stiffness[diagonal]:
            spring = 10 * NO_PIVOT * stiffness[diagonal] + 2 * abs(values[diagonal])
            stiffness[diagonal] += spring
            values[diagonal] += spring
        _eliminate(pattern, values, column)


@subroutine
def _bears(pattern: Pattern, part: Ints, matrices: Floats, factor: float) -> bool:
    stiffness, geometric, values = matrices[0], matrices[1], matrices[2]
    for entry in range(pattern.starts[part[2]], pattern.starts[part[3]]):
        values[entry] = stiffness[entry] + factor * geometric[entry]
    for column in range(part[2], part[3]):
        if not values[pattern.starts[column]] > 0:
            return False
        _eliminate(pattern, values, column)
    return True


@subroutine
def _add_item(items: Items, item: int, terms: Floats, block: Floats, geometric: Floats) -> None:
    width = items.widths[item]
    for a in range(width):
        for b in range(width):
            block[a, b] = 0.0
    for station in range(len(terms)):
        N, V, M = terms[station, 0], terms[station, 1], terms[station, 2]
        wagner, lift, shapes = terms[station, 3], terms[station, 4], items.shapes[item, station]
        if N == 0 and V == 0 and M == 0 and wagner == 0 and lift == 0:
            continue
        for a in range(width):
            theta, phi, chi, tau = shapes[0, a], shapes[1, a], shapes[2, a], shapes[3, a]
            on_theta, on_phi, on_tau = N * theta + V * phi + M * tau, lift * phi - M * chi, wagner * tau
            for b in range(width):
                block[a, b] += on_theta * shapes[0, b] + on_phi * shapes[1, b] + on_tau * shapes[3, b]
    for a in range(width):
        for b in range(a + 1):
            geometric[items.places[item, a, b]] += (block[a, b] + block[b, a]) / 2


@kernel
def least_factors(
    pattern: Pattern,
    items: Items,
    part: Ints1,
    forces: Forces,
    loadings: Ints1,
    search: Search,
    matrices: Floats2,
    scratch: Floats3,
    found: Floats2,
) -> None:
    """For each loading, a factor that the part still bears, next to one that it does not; and its load.

    The factor is infinite if the part bears the highest that is tried, and `above` if it does not bear the lowest.
    `part` is its first and last items and columns, as two ranges. `matrices` holds the stiffness, then takes the
    last loading's geometric stiffness, and has a third row to work in.
    """
    terms, block, geometric = scratch[0, : items.shapes.shape[1]], scratch[1], matrices[1]
    shares, step = search.shares, math.log1p(search.precision)
    for number in range(len(loadings)):
        row, load, strain = loadings[number], 0.0, 1e-300
        for entry in range(pattern.starts[part[2]], pattern.starts[part[3]]):
            geometric[entry] = 0.0
        for item in range(part[0], part[1]):
            for station in range(len(terms)):
                for term in range(GAUGES):
                    terms[station, term] = 0.0
            for source in range(items.first[item], items.first[item + 1]):
                at, own, gauges = items.sources[source, 0], terms[items.sources[source, 1]], items.gauges[source]
                N, V = shares[0] * forces.N[row, at], shares[1] * forces.V[row, at]
                M, lift = shares[2] * forces.M[row, at], shares[3] * forces.lift[row, at]
                for term in range(GAUGES):
                    own[term] += gauges[term, 0] * N + gauges[term, 1] * V + gauges[term, 2] * M + gauges[term, 3] * lift
            for station in range(len(terms)):
                load = max(load, abs(terms[station, TERMS]) + abs(terms[station, TERMS + 1]))
                strain = max(strain, abs(terms[station, TERMS + 2]) + abs(terms[station, TERMS + 3]))
            _add_item(items, item, terms, block, geometric)
        found[number, 0], found[number, 1] = np.inf, load
        if load == 0:
            continue
        lowest = max(search.above, LOOSE / load)
        highest = min(search.below, max(search.strain / strain, 2 * search.above), NEVER / load)
        found[number, 0] = _search(pattern, part, matrices, lowest, highest, step, search.above)


@subroutine
def _search(
    pattern: Pattern, part: Ints, matrices: Floats, lowest: float, highest: float, step: float, above: float
) -> float:
    """On a fixed ladder of factors, so that the answer does not depend on where the search began."""
    if above > 0 and lowest < highest and not _bears(pattern, part, matrices, lowest):
        return above
    if _bears(pattern, part, matrices, highest):
        return np.inf
    if lowest >= highest:
        return above
    floor, high = np.floor(math.log(lowest) / step), np.ceil(math.log(highest) / step)
    low, stride = floor, np.ceil(3 / step)
    while high - low > 1:  # from the top, near which most factors lie
        middle = max(np.floor((low + high) / 2), high - stride)
        if _bears(pattern, part, matrices, math.exp(middle * step)):
            low = middle
        else:
            high = middle
    if low == floor and above == 0 and not _bears(pattern, part, matrices, lowest):
        return above
    return max(math.exp(low * step), lowest)
