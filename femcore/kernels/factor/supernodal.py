"""Sparse L D Lᵀ on the panels of a `Pattern`, assembled straight from the elements' blocks.

Each panel in turn gathers what the earlier ones owe it (left-looking), so that nearly all work is products of tiles.
"""

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints, Ints1, Ints2
from femcore.kernels.factor.dense import STEP, backward, eliminate, forward
from femcore.kernels.factor.pattern import Pattern
from femcore.kernels.factor.tile import COLUMNS, ROWS, multiply_tile
from femcore.kernels.jit import kernel, subroutine

_HEIGHT, _DEPTH = 96, 128  # rows and pivots of one product, so that it stays in the cache
_BLOCK = 12  # pivots between two products within a panel
_TILE = ROWS * COLUMNS
_NONE = -1
_Places = NDArray[np.uint64]  # unsigned indices spare numba the test for negative ones


@kernel
def assemble(
    pattern: Pattern, ends: Ints2, unknowns: Ints2, blocks: Floats3, diagonal: Floats2, values: Floats1
) -> None:
    """Overwrite the panels in `values`."""
    first_unknown, first_column, first_value, columns, first_node, order, (pointer, ends_at_node) = pattern
    position = np.empty(first_unknown[-1], np.int64)
    for group in range(len(first_node) - 1):
        width = first_column[group + 1] - first_column[group]
        for j in range(width):
            position[columns[first_column[group] + j]] = j
        panel = values[first_value[group] : first_value[group + 1]]
        for j in range(len(panel)):
            panel[j] = 0.0
        for at in range(first_node[group], first_node[group + 1]):
            node = order[at]
            for i in range(3):
                if unknowns[node, i] >= 0:
                    panel[(unknowns[node, i] - first_unknown[group]) * (width + 1)] += diagonal[node, i]
            for slot in range(pointer[node], pointer[node + 1]):
                element, side = ends_at_node[slot] >> 1, ends_at_node[slot] & 1
                own, rows = unknowns[node], blocks[element, 3 * side :]
                for other in range(2):
                    theirs = unknowns[ends[element, other]]
                    if max(theirs[0], theirs[1], theirs[2]) >= max(own[0], own[1], own[2]):
                        _add_block(panel, width, first_unknown[group], own, theirs, position, rows, 3 * other)


@subroutine
def _add_block(
    panel: Floats, width: int, first: int, own: Ints, theirs: Ints, position: Ints, rows: Floats, column: int
) -> None:
    """Of a node with itself or with a later one. Entries left of the diagonal are not used."""
    for j in range(3):
        if theirs[j] >= 0:
            place = position[np.uint64(theirs[j])]
            for i in range(3):
                if own[i] >= 0:
                    panel[np.uint64((own[i] - first) * width + place)] += rows[i, column + j]


@subroutine
def _scale(rows: Floats, width: int, depth: int, shift: int, height: int, scaled: Floats) -> None:
    """Copy `height` columns of the rows, from `shift` beyond the first pivot, over their pivots and tile by tile."""
    for p in range(depth):
        inverse, source = 1 / rows[p * width + p], rows[p * width + shift :]
        for top in range(0, height, ROWS):
            at = top * depth + p * ROWS
            for i in range(ROWS):
                scaled[np.uint64(at + i)] = inverse * source[np.uint64(top + i)] if top + i < height else 0.0


@subroutine
def _subtract_product(
    scaled: Floats,
    rows: Floats,
    width: int,
    depth: int,
    height: int,
    places: _Places,
    target: Floats,
    stride: int,
    tile: Floats,
) -> None:
    """From the diagonal on, and a little to its left, where a panel's entries are not used."""
    for left in range(0, len(places), COLUMNS):
        spots, columns = places[left : left + COLUMNS], rows[left:]
        for top in range(0, min(height, left + COLUMNS), ROWS):
            multiply_tile(scaled[top * depth :], columns, width, depth, tile)
            a = places[np.uint64(top)] * np.uint64(stride)
            b = places[np.uint64(min(top + 1, height - 1))] * np.uint64(stride)  # a row too many holds zeros
            c = places[np.uint64(min(top + 2, height - 1))] * np.uint64(stride)
            for j in range(len(spots)):
                spot = spots[j]
                target[a + spot] -= tile[j]
                target[b + spot] -= tile[COLUMNS + j]
                target[c + spot] -= tile[2 * COLUMNS + j]


@subroutine
def _update(
    panel: Floats, width: int, pivots: int, count: int, places: _Places, target: Floats, stride: int, room: Floats
) -> None:
    """Subtract the share of a panel's first `pivots` rows from the `target` panel.

    `places` are the positions in the target of the panel's last columns, and the first `count` are its rows too.
    """
    tile, scaled = room[:_TILE], room[_TILE:]
    for top in range(0, count, _HEIGHT):
        first, height = width - len(places) + top, min(_HEIGHT, count - top)
        for p in range(0, pivots, _DEPTH):
            depth = min(_DEPTH, pivots - p)
            _scale(panel[p * width + p :], width, depth, first - p, height, scaled)
            _subtract_product(
                scaled, panel[p * width + first :], width, depth, height, places[top:], target, stride, tile
            )


@subroutine
def _update_by_node(panel: Floats, width: int, count: int, places: _Places, target: Floats, stride: int) -> None:
    """As `_update`, by the panel of a single node. Most are, and are too small for tiles."""
    first = width - len(places)
    a, b, c = panel[first:], panel[width + first :], panel[2 * width + first :]
    pa, pb, pc = 1 / panel[0], 1 / panel[width + 1], 1 / panel[2 * width + 2]
    for i in range(count):
        ra, rb, rc, row = pa * a[i], pb * b[i], pc * c[i], places[i] * np.uint64(stride)
        for j in range(np.uint64(i), np.uint64(len(places))):
            target[row + places[j]] -= ra * a[j] + rb * b[j] + rc * c[j]


@subroutine
def _factorise_panel(panel: Floats, width: int, pivots: int, places: _Places, room: Floats) -> int:
    negative = 0
    if pivots <= STEP:
        return eliminate(panel, width, pivots, width)
    for j in range(width):
        places[j] = j
    for first in range(0, pivots, _BLOCK):
        last = min(first + _BLOCK, pivots)
        _update(panel, width, first, last - first, places[first:width], panel, width, room)
        for p in range(first, last, STEP):
            negative += eliminate(panel[p * width + p :], width, last - p, width - p)
    return negative


@kernel
def factorise(pattern: Pattern, owner: Ints1, widest: int, values: Floats1) -> int:
    """A finished panel waits in the list of the next group that it touches, with the column it has `reached`."""
    first_unknown, first_column, first_value, columns = pattern[:4]
    position, lists = np.empty(len(owner), np.int64), np.full((3, len(first_unknown) - 1), _NONE)
    places, room = np.empty(widest, np.uint64), np.empty(_TILE + _HEIGHT * _DEPTH)
    waiting, following, reached = lists[0], lists[1], lists[2]
    negative = 0
    for group in range(len(waiting)):
        target, stride = values[first_value[group] :], first_column[group + 1] - first_column[group]
        for j in range(stride):
            position[columns[first_column[group] + j]] = j
        while reached[group] == _NONE:
            earlier = group if waiting[group] == _NONE else waiting[group]
            own, panel = columns[first_column[earlier] : first_column[earlier + 1]], values[first_value[earlier] :]
            width, pivots = len(own), first_unknown[earlier + 1] - first_unknown[earlier]
            if earlier == group:
                negative += _factorise_panel(panel, width, pivots, places, room)
                reached[group] = pivots
            else:
                waiting[group], first, count = following[earlier], reached[earlier], 0
                for j in range(width - first):
                    places[j] = position[own[first + j]]
                    count += own[first + j] < first_unknown[group + 1]
                if pivots == ROWS:
                    _update_by_node(panel, width, count, places[: width - first], target, stride)
                else:
                    _update(panel, width, pivots, count, places[: width - first], target, stride, room)
                reached[earlier] += count
            if reached[earlier] < width:
                later = owner[own[reached[earlier]]]
                following[earlier], waiting[later] = waiting[later], earlier
    return negative


@kernel
def solve(pattern: Pattern, values: Floats1, loads: Floats2, x: Floats1) -> None:
    first_unknown, first_column, first_value, columns = pattern[:4]
    groups = len(first_unknown) - 1
    for turn in range(2 * groups):
        group = turn if turn < groups else 2 * groups - 1 - turn
        own, panel = columns[first_column[group] : first_column[group + 1]], values[first_value[group] :]
        width, pivots = len(own), first_unknown[group + 1] - first_unknown[group]
        for case in range(len(loads)):
            if pivots == ROWS:
                if turn < groups:
                    _forward_by_node(panel, own, loads[case])
                else:
                    _backward_by_node(panel, own, loads[case])
                continue
            for j in range(width):
                x[j] = loads[case, np.uint64(own[j])]
            if turn < groups:
                for p in range(0, pivots, STEP):
                    forward(panel[p * width + p :], width, pivots - p, width - p, x[p:])
            else:
                for p in range((pivots - 1) // STEP * STEP, -1, -STEP):
                    backward(panel[p * width + p :], width, pivots - p, width - p, x[p:])
            for j in range(width if turn < groups else pivots):
                loads[case, np.uint64(own[j])] = x[j]


@subroutine
def _forward_by_node(panel: Floats, columns: Ints, x: Floats) -> None:
    """As `forward`, on the panel of a single node and without gathering."""
    width, at = len(columns), columns[0]
    a, b, c = panel, panel[width:], panel[2 * width :]
    ra = x[at] / a[0]
    rb = (x[at + 1] - ra * a[1]) / b[1]
    rc = (x[at + 2] - ra * a[2] - rb * b[2]) / c[2]
    x[at], x[at + 1], x[at + 2] = ra, rb, rc
    for j in range(np.uint64(ROWS), np.uint64(width)):
        x[np.uint64(columns[j])] -= ra * a[j] + rb * b[j] + rc * c[j]


@subroutine
def _backward_by_node(panel: Floats, columns: Ints, x: Floats) -> None:
    width, at, sa, sb, sc = len(columns), columns[0], 0.0, 0.0, 0.0
    a, b, c = panel, panel[width:], panel[2 * width :]
    for j in range(np.uint64(ROWS), np.uint64(width)):
        known = x[np.uint64(columns[j])]
        sa, sb, sc = sa + a[j] * known, sb + b[j] * known, sc + c[j] * known
    x[at + 2] -= sc / c[2]
    x[at + 1] -= (sb + b[2] * x[at + 2]) / b[1]
    x[at] -= (sa + a[1] * x[at + 1] + a[2] * x[at + 2]) / a[0]
