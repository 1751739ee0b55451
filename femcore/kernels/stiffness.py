"""Each element's stiffness matrix between its two nodes.

Offsets, inclined supports, releases and end springs are one transformation here, whatever the element is.
"""

import numpy as np

from femcore.arrays import Floats, Floats3, Ints, Ints1, Record
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine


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
def element_stiffnesses(system: r.System, stand_in: r.FormTable, softness: float, blocks: Floats3) -> int:
    """Fill each element's inverted flexibility, the factorised stiffness of its released joints, and
    its 6 x 6 matrix in the supports' axes. Return how many eliminated pivots were not positive.

    Rigid parts are given `softness` times their stand-in's flexibility. `form` may hold a set for each case.
    """
    start, deformation, force, matrix = np.empty((3, 12)), np.empty((3, 12)), np.empty((3, 12)), np.empty((12, 12))
    joints, ends, nodes, form = np.empty(6, np.int64), system.ends, system.nodes, system.form
    negative = 0
    for number in range(len(form)):
        own, element = divmod(number, len(ends))
        row, k = system.geometry[element], system.inverses[number]
        _invert(form[number].flexibility, stand_in[element].flexibility, softness, k)
        size = _kinematics(row, nodes[ends[element, 0]], nodes[ends[element, 1]], joints, start, deformation)
        transfer, restraint = form[number].transfer, form[number].restraint
        resists_motion = restraint[0, 0] != 0 or restraint[1, 1] != 0 or restraint[2, 2] != 0
        for j in range(size):
            x, y, turn = start[0, j], start[1, j], start[2, j]
            dx = deformation[0, j] - x + row.reach[1] * turn
            dy = deformation[1, j] - y - row.reach[0] * turn
            dr = deformation[2, j] - turn
            if resists_motion:
                dx -= transfer[0, 0] * x + transfer[0, 1] * y + transfer[0, 2] * turn
                dy -= transfer[1, 0] * x + transfer[1, 1] * y + transfer[1, 2] * turn
                dr -= transfer[2, 0] * x + transfer[2, 1] * y + transfer[2, 2] * turn
            deformation[0, j], deformation[1, j], deformation[2, j] = dx, dy, dr
            for i in range(3):
                force[i, j] = k[i, 0] * dx + k[i, 1] * dy + k[i, 2] * dr
            for i in range(j + 1):
                value = (
                    deformation[0, i] * force[0, j] + deformation[1, i] * force[1, j] + deformation[2, i] * force[2, j]
                )
                if resists_motion:
                    for a in range(3):
                        value += start[a, i] * (restraint[a, 0] * x + restraint[a, 1] * y + restraint[a, 2] * turn)
                matrix[i, j] = matrix[j, i] = value
        if size > 6:
            negative += _eliminate(matrix, size, row, joints, system.releases[own, system.release_row[element]])
        for i in range(6):
            for j in range(6):
                blocks[number, i, j] = matrix[i, j]
    return negative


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
def _kinematics(row: Record, first: Record, second: Record, joints: Ints, start: Floats, end: Floats) -> int:
    """Columns of how the two ends move, in chord axes: per unknown of the nodes, then per released joint."""
    size = 6
    for joint in range(6):
        if row.joint[joint // 3, joint % 3] < np.inf:
            joints[size - 6] = joint
            size += 1
    for i in range(3):
        for j in range(size):
            start[i, j] = end[i, j] = 0.0
    cos, sin = row.cos, row.sin
    for side in range(2):
        node, moves, j = (first, start, 0) if side == 0 else (second, end, 3)
        along = cos * node.cos + sin * node.sin
        across = cos * node.sin - sin * node.cos
        arm_x, arm_y = row.arm[side, 0], row.arm[side, 1]
        moves[0, j], moves[1, j], moves[0, j + 1], moves[1, j + 1] = along, across, -across, along
        moves[0, j + 2], moves[1, j + 2], moves[2, j + 2] = sin * arm_x - cos * arm_y, cos * arm_x + sin * arm_y, 1.0
    for j in range(6, size):
        side, direction = joints[j - 6] // 3, joints[j - 6] % 3
        moves = start if side == 0 else end
        along, across = row.tangent[side, 0], row.tangent[side, 1]
        if direction == 2:
            moves[2, j] = 1.0
        else:
            moves[0, j], moves[1, j] = (along, across) if direction == 0 else (-across, along)
    return size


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
