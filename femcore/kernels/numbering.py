"""Numbers the unknowns in a given order of the nodes."""

import numpy as np

from femcore.arrays import Floats2, Floats3, Ints, Ints1, Ints2, Record
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.records import GeometryTable


@subroutine
def turns_with_node(row: Record, side: int) -> bool:
    """Whether an element's end feels the rotation of its node."""
    if row.reach[0] == 0 and row.reach[1] == 0:  # a link or a cable
        return bool(row.joint[1, 2] > 0)
    return bool(row.arm[side, 0] != 0 or row.arm[side, 1] != 0 or row.joint[side, 2] > 0)


@kernel
def number_in_turn(
    ends: Ints2, geometry: GeometryTable, stiffness: Floats2, axes: Floats2, unknowns: Ints2, nodes: r.NodeTable
) -> tuple[int, int]:
    for node in range(len(unknowns)):
        row = nodes[node]
        unknowns[node, 0], unknowns[node, 1], unknowns[node, 2] = 0, 0, r.PIN
        row.cos, row.sin, row.spring[0], row.spring[1], row.spring[2] = 1.0, 0.0, 0.0, 0.0, 0.0
    for element in range(len(ends)):
        for side in range(2):
            if turns_with_node(geometry[element], side):
                unknowns[ends[element, side], 2] = 0
    for node in range(len(stiffness)):
        nodes[node].cos, nodes[node].sin = axes[node, 0], axes[node, 1]
        for direction in range(3):
            if stiffness[node, direction] == np.inf:
                unknowns[node, direction] = r.HELD
            elif stiffness[node, direction] > 0:
                unknowns[node, direction], nodes[node].spring[direction] = 0, stiffness[node, direction]
    return _count_off(ends, ends[0, :0], unknowns)


@kernel
def loaded_pin(unknowns: Ints2, nodal: Floats3) -> int:
    """A node under a moment that nothing is joined to carry, or else -1."""
    for node in range(nodal.shape[1]):
        for case in range(len(nodal) if unknowns[node, 2] == r.PIN else 0):
            if nodal[case, node, 2] != 0:
                return node
    return -1


@kernel
def move_supports(nodes: r.NodeTable, unknowns: Ints2, settlement: Floats3, moves: Floats3) -> None:
    """Put the settlement of each fixed direction into the displacements, which are in global axes."""
    for case in range(len(settlement)):
        for node in range(settlement.shape[1]):
            given, own, cos, sin = settlement[case, node], moves[case, node], nodes[node].cos, nodes[node].sin
            x = given[0] if unknowns[node, 0] == r.HELD else 0.0
            y = given[1] if unknowns[node, 1] == r.HELD else 0.0
            own[0], own[1] = cos * x - sin * y + 0.0, sin * x + cos * y + 0.0
            own[2] = given[2] if unknowns[node, 2] == r.HELD else 0.0


@kernel
def renumber(ends: Ints2, order: Ints1, unknowns: Ints2) -> tuple[int, int]:
    return _count_off(ends, order, unknowns)


@subroutine
def _count_off(ends: Ints, order: Ints, unknowns: Ints) -> tuple[int, int]:
    """Number the unknowns with the nodes in `order`, or as they come if it is empty. Return count and bandwidth."""
    count = bandwidth = 0
    for at in range(len(unknowns)):
        node = order[at] if len(order) else at
        for direction in range(3):
            if unknowns[node, direction] >= 0:
                unknowns[node, direction] = count
                count += 1
    for element in range(len(ends)):
        low, high = count, -1
        for side in range(2):
            for direction in range(3):
                unknown = unknowns[ends[element, side], direction]
                if unknown >= 0:
                    low, high = min(low, unknown), max(high, unknown)
        bandwidth = max(bandwidth, high - low)
    return count, bandwidth


@kernel
def order_by_levels(ends: Ints2, order: Ints1) -> None:
    """Breadth first from one extremity of each connected piece (Cuthill and McKee), which keeps the band narrow."""
    count, node_at = len(order), ends.reshape(-1)
    head, following, seen = np.full(count, -1), np.empty(len(node_at), np.int64), np.zeros(count, np.int64)
    for end in range(len(node_at) - 1, -1, -1):  # a list of the element ends at each node
        following[end], head[node_at[end]] = head[node_at[end]], end
    placed = 0
    for root in range(count):
        found = placed
        for search in range(1, 1 if seen[root] else 4):  # each starts where the one before has ended
            order[placed] = root if search == 1 else order[found - 1]
            seen[order[placed]], at, found = search, placed, placed + 1
            while at < found:
                end, at = head[order[at]], at + 1
                while end >= 0:
                    other, end = node_at[end ^ 1], following[end]
                    if seen[other] < search:
                        order[found], seen[other], found = other, search, found + 1
        placed = found
