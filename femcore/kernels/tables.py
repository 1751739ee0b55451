"""Fills the tables of a compiled model, where numpy would take a dozen calls for each."""

import numpy as np

from femcore.arrays import Floats2, Ints1, Ints2
from femcore.kernels import records as r
from femcore.kernels.jit import kernel


@kernel
def fill_straight(coordinates: Floats2, geometry: r.GeometryTable) -> float:
    """Make each row, which comes as zeros, that of a rigidly joined straight element. Return the model's size."""
    for row in geometry:
        row.cos = row.tangent[0, 0] = row.tangent[1, 0] = 1.0
        for side in range(2):
            row.joint[side, 0] = row.joint[side, 1] = row.joint[side, 2] = np.inf
    size = 0.0
    for axis in range(2):
        low, high = np.inf, -np.inf
        for node in range(len(coordinates)):
            low, high = min(low, coordinates[node, axis]), max(high, coordinates[node, axis])
        size = max(size, high - low)
    return size


@kernel
def fill_chords(
    coordinates: Floats2, ends: Ints2, geometry: r.GeometryTable, properties: r.PropertyTable
) -> tuple[int, float]:
    """Give each member the direction and the length of its flexible part. Return the shortest, and its length."""
    shortest, least = 0, np.inf
    for member in range(len(properties)):
        row, first, second = geometry[member], coordinates[ends[member, 0]], coordinates[ends[member, 1]]
        dx = (second[0] + row.arm[1, 0]) - (first[0] + row.arm[0, 0])
        dy = (second[1] + row.arm[1, 1]) - (first[1] + row.arm[0, 1])
        row.reach[0] = properties[member].length = length = np.sqrt(dx * dx + dy * dy)
        row.cos, row.sin = dx / length, dy / length
        if length < least:
            shortest, least = member, length
    return shortest, least


@kernel
def fill_loads(templates: r.LoadTable, members: Ints1, properties: r.PropertyTable, out: r.MemberLoads) -> None:
    """In the order of the members. Each template's `member` counts how many of the listed `members` it is for."""
    first = out.of_member  # comes as zeros
    for member in members:
        first[member] += 1
    for member in range(len(properties)):
        first[member + 1] += first[member]
    at = len(members)
    for number in range(len(templates) - 1, -1, -1):
        for _ in range(templates[number].member):
            at -= 1
            member = members[at]
            first[member] -= 1
            out.table[first[member]] = templates[number]
            row = out.table[first[member]]
            row.member, row.end = member, min(row.end, properties[member].length)
