"""Each element's stiffness matrix between its two nodes.

Offsets, inclined supports, releases and end springs are one transformation here, whatever the element is.
"""

import numpy as np

from femcore.arrays import Floats, Floats2, Floats3, Ints, Ints1, Record
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine

# How an element's two ends move, in chord axes: a column for each unknown of its nodes, then for each released joint.
_COLUMNS = r.record(start=(3, 12), end=(3, 12), force=(3, 12), matrix=(12, 12))


@kernel
def find_releases(geometry: r.GeometryTable, release_row: Ints1) -> int:
    """Give a row to each element whose joints are not all fixed, and -1 to the others."""
    count = 0
    for element in range(len(geometry)):
        release_row[element] = -1
        for joint in range(6):
            if geometry[element].joint[joint // 3, joint % 3] < np.inf:
                release_row[element] = count
        if release_row[element] >= 0:
            count += 1
    return count


@kernel
def element_stiffnesses(
    system: r.System, stand_in: r.FormTable, softness: float, blocks: Floats3, diagonal: Floats2
) -> int:
    """Fill each element's inverted flexibility, the factorised stiffness of its released joints, and its 6 x 6 matrix
    in the supports' axes; and the nodes' own stiffness. Return how many eliminated pivots were not positive.

    Rigid parts are given `softness` times their stand-in's flexibility. `form` may hold a set for each case.
    """
    records, joints, ends, nodes = np.empty(1, _COLUMNS), np.empty(6, np.int64), system.ends, system.nodes
    columns, negative, count = records[0], 0, len(ends)
    for own in range(len(system.form) // count):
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
    start, deformation, force, restraint = columns.start, columns.end, columns.force, form.restraint
    for j in range(size):
        turn = start[2, j]
        deformation[0, j] = deformation[0, j] - start[0, j] + row.reach[1] * turn - _entry(form.transfer, start, 0, j)
        deformation[1, j] = deformation[1, j] - start[1, j] - row.reach[0] * turn - _entry(form.transfer, start, 1, j)
        deformation[2, j] = deformation[2, j] - turn - _entry(form.transfer, start, 2, j)
        for i in range(3):
            force[i, j] = _entry(k, deformation, i, j)
        for i in range(j + 1):
            columns.matrix[i, j] = columns.matrix[j, i] = _work(deformation, force, i, j)
    if restraint[0, 0] != 0 or restraint[1, 1] != 0 or restraint[2, 2] != 0:
        for j in range(size):
            for i in range(3):
                force[i, j] = _entry(restraint, start, i, j)
            for i in range(j + 1):
                columns.matrix[i, j] = columns.matrix[j, i] = columns.matrix[i, j] + _work(start, force, i, j)


@subroutine
def _entry(left: Floats, right: Floats, i: int, j: int) -> float:
    return float(left[i, 0] * right[0, j] + left[i, 1] * right[1, j] + left[i, 2] * right[2, j])


@subroutine
def _work(moves: Floats, forces: Floats, i: int, j: int) -> float:
    return float(moves[0, i] * forces[0, j] + moves[1, i] * forces[1, j] + moves[2, i] * forces[2, j])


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
