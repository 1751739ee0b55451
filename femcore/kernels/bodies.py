"""Merges rigidly joined parts into bodies, and lists the constraints between the bodies.

A mechanism is a matter of geometry alone: a spring of any stiffness holds its direction as a fixed joint does.
"""

from typing import Annotated, TypeAlias

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints, Ints1, Ints2, Records
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.numbering import turns_with_node

EARTH, _CLAMPED = -1, -2
_CLEARLY_HELD, _FEW_BODIES = 1e-4, 60
# The direction that is held, the point at which it acts on each of the two bodies, and how much it holds of their
# rotation.
CONSTRAINT = r.record(direction=2, points=(2, 2), twist=float)
Constraints: TypeAlias = Annotated[Records, CONSTRAINT, 1]


@subroutine
def _root(parents: Ints, part: int) -> int:
    while parents[part] != part:
        parents[part] = parents[parents[part]]
        part = parents[part]
    return part


@subroutine
def _is_pin_bar(joint: Floats, ground: float) -> bool:
    holds_both_ends = min(joint[0, 0], joint[0, 1], joint[1, 0], joint[1, 1]) > 0
    return bool(holds_both_ends and joint[0, 2] == 0 and joint[1, 2] == 0 and ground == 0)


@kernel
def is_clearly_held(
    coordinates: Floats2,
    ends: Ints2,
    geometry: r.GeometryTable,
    spans: int,
    support: Floats2,
    axes: Floats2,
    size: float,
) -> bool:
    """Whether the supports hold all bodies beyond doubt, with no help from the ground. False where there are many."""
    parents, body = np.arange(len(coordinates) + spans), np.empty(len(coordinates) + spans, np.int64)
    bodies, clamped = _find_bodies(ends, geometry, np.zeros(spans), support, parents, body)
    if clamped == bodies or bodies > _FEW_BODIES:
        return clamped == bodies
    room, turned = 6 * len(ends) + 3 * len(coordinates), np.zeros(len(coordinates), np.bool_)
    pairs, rows = np.empty((room, 2), np.int64), np.zeros(room, CONSTRAINT)
    count = _find_constraints(coordinates, ends, geometry, support, axes, body, turned, pairs, rows)
    entries, triangle = np.zeros((count, 2, 3)), np.zeros((3 * bodies + 1, 3 * bodies))
    _fill_entries(pairs, rows, size, np.full((bodies, 2), np.nan), entries)
    return _weakest_hold(pairs, entries, triangle) > _CLEARLY_HELD


@kernel
def list_constraints(
    coordinates: Floats2,
    ends: Ints2,
    geometry: r.GeometryTable,
    grounded: Floats1,
    support: Floats2,
    axes: Floats2,
    body: Ints1,
    pairs: Ints2,
    rows: Constraints,
) -> tuple[int, int]:
    """Fill `body` for the nodes, then the spans, and as many constraints as there is room for. Count both."""
    bodies, _ = _find_bodies(ends, geometry, grounded, support, np.arange(len(body)), body)
    turned = np.zeros(len(coordinates), np.bool_)
    return bodies, _find_constraints(coordinates, ends, geometry, support, axes, body, turned, pairs, rows)


@kernel
def measure_constraints(pairs: Ints2, rows: Constraints, size: float, centres: Floats2, entries: Floats3) -> bool:
    """Fill `centres` and `entries`. Tell whether the constraints hold all bodies beyond doubt, if these are few."""
    _fill_entries(pairs, rows, size, centres, entries)
    count = 3 * len(centres)
    return len(centres) <= _FEW_BODIES and _weakest_hold(pairs, entries, np.zeros((count + 1, count))) > _CLEARLY_HELD


@subroutine
def _find_bodies(
    ends: Ints, geometry: Records, grounded: Floats, support: Floats, parents: Ints, body: Ints
) -> tuple[int, int]:
    """Count the bodies, and those that one support holds outright. Each part comes as its own parent.

    A pin-ended bar or a cable is no body, only a constraint between two.
    """
    members = len(grounded)
    nodes = len(body) - members
    for member in range(members):
        if geometry[member].reach[0] == 0 or _is_pin_bar(geometry[member].joint, grounded[member]):
            parents[nodes + member] = EARTH
            continue
        for side in range(2):
            joint = geometry[member].joint[side]
            if min(joint[0], joint[1], joint[2]) > 0:
                one, other = _root(parents, nodes + member), _root(parents, ends[member, side])
                parents[max(one, other)] = min(one, other)
    count = 0
    for part in range(len(body)):
        if parents[part] == part:
            body[part] = count
            count += 1
        else:
            body[part] = EARTH if parents[part] == EARTH else body[_root(parents, part)]
    clamped = 0
    for node in range(nodes):
        if min(support[node, 0], support[node, 1], support[node, 2]) > 0 and parents[body[node]] != _CLAMPED:
            parents[body[node]], clamped = _CLAMPED, clamped + 1
    return count, clamped


@subroutine
def _hold(
    pairs: Ints,
    rows: Records,
    count: int,
    bodies: tuple[int, int],
    axes: tuple[float, float],
    direction: int,
    points: tuple[float, float, float, float],
) -> int:
    if count < len(rows):
        row = rows[count]
        pairs[count, 0], pairs[count, 1] = bodies
        row.points[0, 0], row.points[0, 1], row.points[1, 0], row.points[1, 1] = points
        if direction == 2:
            row.twist = 1.0
        else:
            row.direction[0], row.direction[1] = axes if direction == 0 else (-axes[1], axes[0])
    return count + 1


@subroutine
def _find_constraints(
    coordinates: Floats,
    ends: Ints,
    geometry: Records,
    support: Floats,
    support_axes: Floats,
    body: Ints,
    turned: Records,
    pairs: Ints,
    rows: Records,
) -> int:
    """Count the constraints of joints, bars, links and supports, and fill as many rows as there is room for."""
    nodes, count = len(coordinates), variable(0)
    for element in range(len(ends)):
        row, first, second = geometry[element], ends[element, 0], ends[element, 1]
        x0, y0 = coordinates[first, 0] + row.arm[0, 0], coordinates[first, 1] + row.arm[0, 1]
        x1, y1 = coordinates[second, 0] + row.arm[1, 0], coordinates[second, 1] + row.arm[1, 1]
        cos, sin = row.cos, row.sin
        own = body[nodes + element] if nodes + element < len(body) else EARTH
        for side in range(2):
            node = ends[element, side]
            turned[node] |= turns_with_node(row, side)
            if own == EARTH or own == body[node]:
                continue
            along, across = row.tangent[side, 0], row.tangent[side, 1]
            axes = cos * along - sin * across, sin * along + cos * across
            points = (x0, y0, x0, y0) if side == 0 else (x1, y1, x1, y1)
            for direction in range(3):
                if row.joint[side, direction] > 0:
                    count = _hold(pairs, rows, count, (own, body[node]), axes, direction, points)
        if own == EARTH:
            for direction in range(3 if row.reach[0] == 0 else 1):
                if row.joint[1, direction] > 0:
                    count = _hold(
                        pairs, rows, count, (body[first], body[second]), (cos, sin), direction, (x0, y0, x1, y1)
                    )
    for node in range(nodes):
        x, y, axes = coordinates[node, 0], coordinates[node, 1], (support_axes[node, 0], support_axes[node, 1])
        for direction in range(3):
            if support[node, direction] > 0 or (direction == 2 and not turned[node]):
                count = _hold(pairs, rows, count, (body[node], variable(EARTH)), axes, direction, (x, y, x, y))
    return count


@subroutine
def _fill_entries(pairs: Ints, rows: Records, size: float, centres: Floats, entries: Floats) -> None:
    """Fill each constraint's coefficients (2, 3) on its bodies' motions: two shifts, and a rotation times `size`
    about the body's centre, which is the first point that holds it. `centres` comes filled with NaN."""
    for number in range(len(entries)):
        row = rows[number]
        for side in range(2):
            body, sign = pairs[number, side], 1.0 - 2 * side
            x, y = row.points[side, 0], row.points[side, 1]
            if body == EARTH:
                continue
            if centres[body, 0] != centres[body, 0]:
                centres[body, 0], centres[body, 1] = x, y
            lever = row.direction[1] * (x - centres[body, 0]) - row.direction[0] * (y - centres[body, 1])
            entries[number, side, 0], entries[number, side, 1] = sign * row.direction[0], sign * row.direction[1]
            entries[number, side, 2] = sign * (lever / size + row.twist)


@subroutine
def _weakest_hold(pairs: Ints, entries: Floats, upper: Floats) -> float:
    """The smallest diagonal of the constraints' QR factor, by Givens rotations: zero for a mechanism."""
    count, row = upper.shape[1], upper[-1]
    for number in range(len(entries)):
        for side in range(2):
            if pairs[number, side] != EARTH:
                for direction in range(3):
                    row[3 * pairs[number, side] + direction] += entries[number, side, direction]
        for i in range(count):
            if abs(row[i]) > 1e-100:
                radius = np.sqrt(upper[i, i] ** 2 + row[i] ** 2)
                cos, sin = upper[i, i] / radius, row[i] / radius
                for j in range(i, count):
                    upper[i, j], row[j] = cos * upper[i, j] + sin * row[j], cos * row[j] - sin * upper[i, j]
            row[i] = 0.0
    weakest = np.inf
    for i in range(count):
        weakest = min(weakest, upper[i, i])
    return weakest
