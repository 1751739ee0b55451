"""Nested dissection of the node graph.

Only the graph is used, so coincident nodes and odd shapes do no harm. Cuts are levels of a breadth-first search
(A. George and J. Liu's automatic nested dissection), which cross a grid of bays diagonally, where it is cheapest.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Ints, Ints1, Ints2
from femcore.kernels.jit import kernel, subroutine

_LEAF = 4  # nodes that are not worth cutting apart
PLACED = 1 << 62  # in place of the number of the last search that met a node
_NONE = -1


class Incidence(NamedTuple):
    """Node n's element ends, each as 2 · element + side, are `ends[pointer[n] : pointer[n + 1]]`."""

    pointer: Ints1
    ends: Ints1


@kernel
def connect(node_at: Ints1, unknowns: Ints2, incidence: Incidence, twin: Ints1, degree: Ints1, seen: Ints1) -> None:
    """Sort the element ends by node, and give each its `twin` at the other node if both nodes can move."""
    pointer, ends = incidence
    for node in range(len(unknowns)):
        if unknowns[node, 0] < 0 and unknowns[node, 1] < 0 and unknowns[node, 2] < 0:
            seen[node] = PLACED
    for end in range(len(node_at)):
        node, other = node_at[end], node_at[end ^ 1]
        pointer[node] += 1
        twin[end] = _NONE
        if node != other and seen[node] == 0 and seen[other] == 0:
            twin[end] = end ^ 1
            degree[node] += 1
    for node in range(len(unknowns)):
        pointer[node + 1] += pointer[node]
    for end in range(len(node_at) - 1, -1, -1):
        pointer[node_at[end]] -= 1
        ends[pointer[node_at[end]]] = end


@kernel
def peel(
    node_at: Ints1, incidence: Incidence, twin: Ints1, degree: Ints1, seen: Ints1, order: Ints1, neighbours: Ints1
) -> int:
    """Place the nodes of chains and trees first, which costs next to no fill, and count them.

    `neighbours` takes the graph that is left, in which a chain has become one edge.
    """
    pointer, ends = incidence
    placed = done = 0
    for start in range(len(seen)):
        if seen[start] == 0 and degree[start] <= 2:
            order[placed], seen[start] = start, PLACED
            placed += 1
        while done < placed:
            node, one, other = order[done], _NONE, _NONE
            done += 1
            for slot in range(pointer[node], pointer[node + 1]):
                if twin[ends[slot]] != _NONE:
                    one, other = twin[ends[slot]], one
            if other != _NONE and node_at[one] != node_at[other]:
                twin[one], twin[other] = other, one
                continue
            for end in (one, other):
                if end != _NONE:
                    neighbour, twin[end] = node_at[end], _NONE
                    degree[neighbour] -= 1
                    if seen[neighbour] == 0 and degree[neighbour] <= 2:
                        order[placed], seen[neighbour] = neighbour, PLACED
                        placed += 1
    for slot in range(len(ends)):
        end = ends[slot]
        neighbours[slot] = node_at[end if twin[end] == _NONE else twin[end]]
    return placed


@subroutine
def _search(pointer: Ints, neighbours: Ints, seen: Ints, number: int, root: int, queue: Ints, levels: Ints) -> int:
    """Breadth first through the nodes not yet placed. Level n is `queue[levels[n] : levels[n + 1]]`; count them."""
    queue[0], seen[root], levels[0] = root, number, 0
    depth, found = 0, 1
    while levels[depth] < found:
        depth += 1
        levels[depth] = found
        for at in range(levels[depth - 1], found):
            node = np.uint64(queue[at])  # unsigned indices spare numba the test for negative ones
            for slot in range(np.uint64(pointer[node]), np.uint64(pointer[node + np.uint64(1)])):
                other = np.uint64(neighbours[slot])
                if seen[other] < number:
                    queue[np.uint64(found)], seen[other] = other, number
                    found += 1
    return depth


@subroutine
def _best_level(levels: Ints, depth: int) -> int:
    """The level that is smallest for the size of the parts it leaves; the root itself if none lies between two."""
    best, least = 0, np.inf
    for level in range(1, depth - 1):
        before, after = levels[level], levels[depth] - levels[level + 1]
        cost = (levels[level + 1] - before) / (before * after)
        if cost < least:
            best, least = level, cost
    return best


@subroutine
def _take_cut(
    pointer: Ints, neighbours: Ints, seen: Ints, number: int, queue: Ints, levels: Ints, depth: int, piece: Ints
) -> int:
    """Fill `piece` with the searched nodes, those of the cut last, and return how many are not in the cut."""
    level, rest, kept = _best_level(levels, depth), len(piece), 0
    for at in range(levels[level + 1], levels[level + 2]):
        seen[queue[at]] = number + 1
    for at in range(levels[level], levels[level + 1]):
        node = queue[at]
        for slot in range(pointer[node], pointer[node + 1]):
            if seen[neighbours[slot]] == number + 1:  # only a node that touches the next level separates anything
                rest -= 1
                piece[rest], seen[node] = node, PLACED
                break
    for at in range(len(piece)):
        if seen[queue[at]] != PLACED:
            piece[kept] = queue[at]
            kept += 1
    return rest


@kernel
def cut_up(
    pointer: Ints1, neighbours: Ints1, seen: Ints1, first: int, last: int, order: Ints1, starts: Ints1, work: Ints2
) -> None:
    """Rearrange `order[first:last]` so that each cut follows the pieces it separates, and flag the groups' starts."""
    queue, levels, nodes, pending = work[0], work[1], work[2], work[3]
    pending[0], pending[1] = first, last
    top, number = 2, int(np.int64(1))  # a literal would have the subroutines compiled twice
    while top:
        top -= 2
        low, size, before = pending[top], pending[top + 1] - pending[top], number
        for at in range(size):
            nodes[at] = order[low + at]
        for at in range(size):
            if seen[nodes[at]] >= before:
                continue
            depth = _search(pointer, neighbours, seen, number, nodes[at], queue, levels)
            count = levels[depth]
            starts[low] = 1
            if count <= _LEAF:
                for i in range(count):
                    order[low + i] = queue[i]
            else:
                depth = _search(pointer, neighbours, seen, number + 1, queue[count - 1], queue, levels)
                rest = _take_cut(pointer, neighbours, seen, number + 1, queue, levels, depth, order[low : low + count])
                pending[top], pending[top + 1], starts[low + rest] = low, low + rest, 1
                top += 2
            low += count
            number += 3
