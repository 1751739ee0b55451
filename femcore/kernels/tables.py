"""Fills and searches the tables of a compiled model, where numpy would take a dozen calls for each."""

import numpy as np

from femcore.arrays import Floats2, Ints1, Ints2
from femcore.kernels import records as r
from femcore.kernels.jit import kernel

# What `traits` finds among the members and their loads.
ON_GROUND, RIGID, OFFSET, IMPERFECT, LOCALLY_LOADED = (1 << bit for bit in range(5))


@kernel
def traits(properties: r.PropertyTable, geometry: r.GeometryTable, loads: r.LoadTable) -> int:
    found = 0
    for member in properties:
        found |= ON_GROUND * (member.ground != 0) | RIGID * (member.rigid_axial + member.rigid_bending != 0)
    for row in geometry:
        found |= OFFSET * (abs(row.arm[0, 0]) + abs(row.arm[0, 1]) + abs(row.arm[1, 0]) + abs(row.arm[1, 1]) != 0)
    for load in loads:
        found |= IMPERFECT * (load.kind == r.IMPERFECTION) | LOCALLY_LOADED * (load.axes == r.LOCAL)
    return found


@kernel
def fill_straight(
    coordinates: Floats2,
    ends: Ints2,
    sections: r.PropertyTable,
    section_index: Ints1,
    geometry: r.GeometryTable,
    properties: r.PropertyTable,
) -> tuple[float, float]:
    """Make each element straight and rigidly joined, and each member prismatic.

    Return the model's size, and the length of its shortest member.
    """
    for member in range(len(properties)):
        properties[member] = sections[section_index[member]]
    for row in geometry:
        row.cos, row.sin = 1.0, 0.0
        for side in range(2):
            row.tangent[side, 0] = 1.0
            row.reach[side] = row.tangent[side, 1] = row.arm[side, 0] = row.arm[side, 1] = 0.0
            row.joint[side, 0] = row.joint[side, 1] = row.joint[side, 2] = np.inf
    size = 0.0
    for axis in range(2):
        low, high = np.inf, -np.inf
        for node in range(len(coordinates)):
            low, high = min(low, coordinates[node, axis]), max(high, coordinates[node, axis])
        size = max(size, high - low)
    return size, fill_chords(coordinates, ends, geometry, properties)[1]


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
def fill_loads(
    templates: r.LoadTable, members: Ints1, properties: r.PropertyTable, table: r.LoadTable, first: Ints1
) -> None:
    """In the order of the members. Each template's `member` counts how many of the listed `members` it is for.

    `first` comes as zeros, and takes each member's first row.
    """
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
            table[first[member]] = templates[number]
            row = table[first[member]]
            row.member, row.end = member, min(row.end, properties[member].length)
