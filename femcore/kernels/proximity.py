"""Finds the nodes that lie on straight members."""

import numpy as np

from femcore.arrays import Floats2, Ints2
from femcore.kernels.jit import kernel
from femcore.kernels.records import GeometryTable

NEAR = (1e-4, 1e-2)  # of the member's length: the least and the most that counts as near it


@kernel
def is_any_close(
    coordinates: Floats2, ends: Ints2, geometry: GeometryTable, members: int, size: float, gap: float
) -> bool:
    """Whether either search finds anything, or there is an arc, which neither looks at."""
    for row in geometry:
        if row.tangent[0, 1] != 0:
            return True
    found = np.empty((1, 2), np.int64)
    on_members = nodes_on_straight_members(coordinates, ends, geometry, members, size, gap, found)
    return on_members + members_between_the_same_nodes(ends[:members], len(coordinates), found) > 0


@kernel
def nodes_on_straight_members(
    coordinates: Floats2, ends: Ints2, geometry: GeometryTable, members: int, size: float, gap: float, hits: Ints2
) -> int:
    """Fill `hits` with pairs of node and member within the `gap`, by way of a grid of about one node a cell."""
    nodes = len(coordinates)
    left, bottom, right, top = np.inf, np.inf, -np.inf, -np.inf
    for node in range(nodes):
        left, right = min(left, coordinates[node, 0]), max(right, coordinates[node, 0])
        bottom, top = min(bottom, coordinates[node, 1]), max(top, coordinates[node, 1])
    per_cell = 1 / max(np.sqrt((right - left) * (top - bottom) / nodes), size / nodes)
    columns, rows = int((right - left) * per_cell) + 1, int((top - bottom) * per_cell) + 1
    head, following = np.zeros(columns * rows, np.int64), np.zeros(nodes + 1, np.int64)  # lists of node + 1
    for node in range(nodes):
        cell = int((coordinates[node, 1] - bottom) * per_cell) * columns + int((coordinates[node, 0] - left) * per_cell)
        following[node + 1], head[cell] = head[cell], node + 1
    count = 0
    for member in range(members):
        row, first, second = geometry[member], ends[member, 0], ends[member, 1]
        cos, sin, length = row.cos, row.sin, row.reach[0]
        if length == 0 or row.tangent[0, 1] != 0:
            continue
        x0, y0 = coordinates[first, 0] + row.arm[0, 0], coordinates[first, 1] + row.arm[0, 1]
        near = min(max(gap, NEAR[0] * length), NEAR[1] * length)
        x, y, half_x, half_y = (
            x0 + cos * length / 2 - left,
            y0 + sin * length / 2 - bottom,
            abs(cos) * length / 2 + near,
            abs(sin) * length / 2 + near,
        )
        for j in range(max(int((y - half_y) * per_cell), 0), min(int((y + half_y) * per_cell) + 1, rows)):
            for i in range(max(int((x - half_x) * per_cell), 0), min(int((x + half_x) * per_cell) + 1, columns)):
                entry = head[j * columns + i]
                while entry:
                    node, entry = entry - 1, following[entry]
                    dx, dy = coordinates[node, 0] - x0, coordinates[node, 1] - y0
                    on_member = abs(cos * dy - sin * dx) <= near and -near <= cos * dx + sin * dy <= length + near
                    if on_member and node != first and node != second and count < len(hits):
                        hits[count, 0], hits[count, 1] = node, member
                        count += 1
    return count


@kernel
def members_between_the_same_nodes(ends: Ints2, nodes: int, pairs: Ints2) -> int:
    """Fill `pairs` with each member that repeats an earlier one, after that one, and count them."""
    head, following, count = np.full(nodes, -1), np.empty(len(ends), np.int64), 0
    for member in range(len(ends) - 1, -1, -1):  # a list of the members at each lower node
        low = min(ends[member, 0], ends[member, 1])
        following[member], head[low] = head[low], member
    last = np.full(nodes, -1)  # the latest member that reaches each higher node
    for low in range(nodes):
        member = head[low]
        while member >= 0:
            high = max(ends[member, 0], ends[member, 1])
            other, last[high] = last[high], member
            if other >= 0 and min(ends[other, 0], ends[other, 1]) == low and count < len(pairs):
                pairs[count, 0], pairs[count, 1], count = other, member, count + 1
            member = following[member]
    return count
