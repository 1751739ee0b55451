"""Each element's stiffness matrix between its two nodes.

Offsets, inclined supports, releases and end springs are one transformation here, whatever the element is.
"""

import numpy as np

from femcore.arrays import Floats, Floats2, Floats3, Ints, Ints1, Record
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.octets import WIDTH, Octet, load, store

# How an element's two ends move, in chord axes: a column for each unknown of its nodes, then for each released joint.
_COLUMNS = r.record(start=(3, 2 * WIDTH), end=(3, 2 * WIDTH), forces=(6, 2 * WIDTH), matrix=(12, 2 * WIDTH))


@kernel
def count_releases(geometry: r.GeometryTable) -> int:
    count = 0
    for row in geometry:
        count += _is_released(row)
    return count


@kernel
def find_releases(geometry: r.GeometryTable, release_row: Ints1) -> int:
    """Give a row to each element whose joints are not all fixed, and -1 to the others."""
    count = 0
    for element in range(len(geometry)):
        release_row[element] = count if _is_released(geometry[element]) else -1
        count += release_row[element] >= 0
    return count


@subroutine
def _is_released(row: Record) -> bool:
    joint = row.joint
    return bool(min(joint[0, 0], joint[0, 1], joint[0, 2], joint[1, 0], joint[1, 1], joint[1, 2]) < np.inf)


@kernel
def element_stiffnesses(
    system: r.System, stand_in: r.FormTable, softness: float, blocks: Floats3, diagonal: Floats2
) -> int:
    """Fill each element's inverted flexibility, the factorised stiffness of its released joints, and its 6 x 6 matrix
    in the supports' axes; and the nodes' own stiffness. Return how many eliminated pivots were not positive.

    Rigid parts are given `softness` times their stand-in's flexibility. `form` may hold a set for each case.
    """
    records, joints, ends, nodes = np.zeros(1, _COLUMNS), np.empty(6, np.int64), system.ends, system.nodes
    negative, count = 0, len(ends)
    for own in range(len(system.form) // count):
        columns = records[0]  # within the loop, since a record does not keep its table from being freed
        for element in range(count):
            number, row = own * count + element, system.geometry[element]
            form, k = system.form[number], system.inverses[number]
            _invert(form.flexibility, stand_in[element].flexibility, softness, k)
            _move_with_nodes(row, nodes[ends[element, 0]], nodes[ends[element, 1]], columns)
            released = system.release_row[element]
            size = 6 if released < 0 else _move_with_joints(row, joints, columns)
            _fill_matrix(row, form, k, columns, size)
            if released >= 0:
                negative += _eliminate(columns.matrix, size, row, joints, system.releases[own, released])
            for i in range(6):
                for j in range(6):
                    blocks[number, i, j] = columns.matrix[i, j]
        for node in range(len(nodes)):
            for direction in range(3):
                at = own * len(nodes) + node
                diagonal[at, direction] = nodes[node].spring[direction] + system.extra[at, direction]
    return negative


@subroutine
def _fill_matrix(row: Record, form: Record, k: Floats, columns: Record, size: int) -> None:
    """Eight columns at a time."""
    start, strained, forces, transfer = columns.start, columns.end, columns.forces, form.transfer
    for at in range(0, size, WIDTH):
        move = x, y, turn = load(start[0, at:]), load(start[1, at:]), load(start[2, at:])
        deformation = (
            load(strained[0, at:]) - x + turn * row.reach[1] - _times(transfer[0], move),
            load(strained[1, at:]) - y - turn * row.reach[0] - _times(transfer[1], move),
            load(strained[2, at:]) - turn - _times(transfer[2], move),
        )
        store(strained[0, at:], deformation[0])
        store(strained[1, at:], deformation[1])
        store(strained[2, at:], deformation[2])
        for i in range(3):
            store(forces[i, at:], _times(k[i], deformation))
            store(forces[3 + i, at:], _times(form.restraint[i], move))
    for at in range(0, size, WIDTH):
        force = load(forces[0, at:]), load(forces[1, at:]), load(forces[2, at:])
        restraint = load(forces[3, at:]), load(forces[4, at:]), load(forces[5, at:])
        for i in range(size):
            store(columns.matrix[i, at:], _times(strained[:, i], force) + _times(start[:, i], restraint))


@subroutine
def _times(factors: Floats, vector: tuple[Octet, Octet, Octet]) -> Octet:
    return vector[0] * factors[0] + vector[1] * factors[1] + vector[2] * factors[2]


@subroutine
def _invert(f: Floats, stand_in: Floats, softness: float, out: Floats) -> None:
    a, b, d = (
        f[0, 0] + softness * stand_in[0, 0],
        f[0, 1] + softness * stand_in[0, 1],
        f[0, 2] + softness * stand_in[0, 2],
    )
    e, g, h = (
        f[1, 1] + softness * stand_in[1, 1],
        f[1, 2] + softness * stand_in[1, 2],
        f[2, 2] + softness * stand_in[2, 2],
    )
    # By elimination from the rotation upwards: a determinant would lose the small axial part of a flat arc.
    lever_x, lever_y = d / h, g / h
    a, b, e = a - lever_x * d, b - lever_x * g, e - lever_y * g
    slant = b / e
    xx = 1 / (a - slant * b)
    xy, yy = -slant * xx, 1 / e + slant * slant * xx
    xr, yr = -lever_x * xx - lever_y * xy, -lever_x * xy - lever_y * yy
    out[0, 0], out[1, 1], out[2, 2] = xx, yy, 1 / h - lever_x * xr - lever_y * yr
    out[0, 1] = out[1, 0] = xy
    out[0, 2] = out[2, 0] = xr
    out[1, 2] = out[2, 1] = yr


@subroutine
def _move_with_nodes(row: Record, first: Record, second: Record, columns: Record) -> None:
    for i in range(3):
        for j in range(12):
            columns.start[i, j] = columns.end[i, j] = 0.0
    _move_with_node(row, 0, first, columns.start)
    _move_with_node(row, 1, second, columns.end)


@subroutine
def _move_with_node(row: Record, side: int, node: Record, moves: Floats) -> None:
    cos, sin, arm_x, arm_y, j = row.cos, row.sin, row.arm[side, 0], row.arm[side, 1], 3 * side
    along, across = cos * node.cos + sin * node.sin, cos * node.sin - sin * node.cos
    moves[0, j], moves[1, j], moves[0, j + 1], moves[1, j + 1] = along, across, -across, along
    moves[0, j + 2], moves[1, j + 2], moves[2, j + 2] = sin * arm_x - cos * arm_y, cos * arm_x + sin * arm_y, 1.0


@subroutine
def _move_with_joints(row: Record, joints: Ints, columns: Record) -> int:
    """List the released joints, and give each a column after the nodes' six. Count all columns."""
    j = 6
    for side in range(2):
        moves, along, across = columns.start if side == 0 else columns.end, row.tangent[side, 0], row.tangent[side, 1]
        for direction in range(3):
            if row.joint[side, direction] == np.inf:
                continue
            if direction == 2:
                moves[2, j] = 1.0
            else:
                moves[0, j], moves[1, j] = (along, across) if direction == 0 else (-across, along)
            joints[j - 6], j = 3 * side + direction, j + 1
    return j


@subroutine
def _eliminate(matrix: Floats, size: int, row: Record, joints: Ints, release: Floats) -> int:
    """Eliminate the released joints, and keep their L D Lᵀ in `release`, with 1/D on its diagonal.

    An inverse would be shorter, but not accurate where a soft spring holds a stiff member.
    """
    negative = 0
    for p in range(6, size):
        joint = joints[p - 6]
        pivot = matrix[p, p] + row.joint[joint // 3, joint % 3]
        negative += not pivot > 0
        release[joint, joint] = 1 / pivot if pivot != 0 else -1e16 / abs(matrix[p, p] + 1e-100)
        for i in range(size):
            if i < 6 or i > p:
                ratio = matrix[i, p] * release[joint, joint]
                if i > p:
                    release[joints[i - 6], joint] = ratio
                for j in range(size):
                    if j < 6 or j > p:
                        matrix[i, j] -= ratio * matrix[p, j]
    return negative


@subroutine
def solve_release(release: Floats, joint: Floats) -> None:
    """Overwrite the unbalanced forces at an element's joints with the slips that balance them."""
    for i in range(6):
        for j in range(i):
            joint[i] -= release[i, j] * joint[j]
    for i in range(5, -1, -1):
        joint[i] *= release[i, i]
        for j in range(i + 1, 6):
            joint[i] -= release[j, i] * joint[j]
