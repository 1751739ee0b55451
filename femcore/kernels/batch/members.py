"""The stiffness of a straight prismatic member with its joints, for a block of variants.

As in `records.FORM`, a member is a cantilever with the force at its end as unknown. It can give in bending in
four ways, one after another: by turning at its middle, at its start or at its end, and by sliding across. Inverting
that sum in closed form takes no difference, so a release is exact and a soft spring costs no digits.
"""

import numpy as np

from femcore.arrays import Floats, Ints, Record, Vector
from femcore.kernels.batch import lanes as w
from femcore.kernels.batch.lanes import LANES, dot, read, store
from femcore.kernels.batch.tapers import tapered_end_force
from femcore.kernels.jit import subroutine

_SHORT = 1e-6  # of the model's extent; whether less is a length at all is for the general solver to say


@subroutine
def set_chord(row: Floats, constants: Record, points: Floats, ends: Ints, extent: Floats, lanes: int) -> None:
    x0, y0, x1, y1 = points[2 * ends[0]], points[2 * ends[0] + 1], points[2 * ends[1]], points[2 * ends[1] + 1]
    arms = constants.arm[0], constants.arm[1], constants.arm[2], constants.arm[3]
    for v in range(lanes):
        start_x = x0[v] + arms[0]
        dx, dy = (x1[v] + arms[2]) - start_x, (y1[v] + arms[3]) - (y0[v] + arms[1])
        length = np.sqrt(dx * dx + dy * dy)
        length = length if length > _SHORT * extent[v] else np.nan
        row[w.COS + v], row[w.SIN + v], row[w.LENGTH + v], row[w.START_X + v] = (
            dx / length,
            dy / length,
            length,
            start_x,
        )


@subroutine
def set_stiffness(row: Floats, constants: Record, condition: Floats, lanes: int) -> None:
    """`row` comes with I in place of its bending flexibility."""
    modulus, shear = constants.modulus, constants.shear
    x_both, x_start, x_held = constants.joint_x[0], constants.joint_x[1], constants.joint_x[2]
    y_both, y_start, y_held = constants.joint_y[0], constants.joint_y[1], constants.joint_y[2]
    n0, d0, n1, d1 = constants.hinges[0], constants.hinges[1], constants.hinges[2], constants.hinges[3]
    for v in range(lanes):
        length, inertia = row[w.LENGTH + v], row[w.BENDING + v]
        axial, bending = 1 / (modulus * row[w.AREA + v]), 1 / (modulus * inertia) if inertia > 0 else 0.0
        row[w.AXIAL + v], row[w.BENDING + v] = axial, bending
        per_stretch = 1 / (length * axial * x_held + x_both)
        middle, square = length * bending, length * length
        slide = (middle * square * (1 / 12) + length * shear) * y_held + y_both
        at_middle, at_start, at_end = middle * d0 * d1, n0 * d1, n1 * d0
        turns = at_middle + at_start + at_end
        share = 1 / (slide * turns + y_held * square * (0.25 * middle * (at_start + at_end) + n0 * n1))
        held = y_held * share
        row[w.STRETCH + v] = x_held * per_stretch
        store(row, w.TURNS + v, (at_middle * held, at_start * held, at_end * held))
        row[w.TURNS + 3 * LANES + v] = slide * d0 * d1 * share
        across = y_start * share
        store(
            row,
            w.HANDOVER + v,
            (x_start * per_stretch, across * turns, -across * length * (0.5 * at_middle + at_start)),
        )
        row[w.HANDOVER + 3 * LANES + v] = held * length * (0.5 * middle * at_start + n0 * n1)
        row[w.HANDOVER + 4 * LANES + v] = at_start * (slide * share - 0.25 * held * middle * square)
        condition[v] += 0.0 * (per_stretch + share)  # NaN if the member is loose between its own joints


@subroutine
def end_force(row: Floats, v: int, gap: Vector) -> Vector:
    """The force at the end that closes a gap."""
    length, (middle, start, end) = row[w.LENGTH + v], read(row, w.TURNS + v)
    middle, start = middle * (gap[1] - 0.5 * length * gap[2]), start * (gap[1] - length * gap[2])
    moment = row[w.TURNS + 3 * LANES + v] * gap[2] - length * (0.5 * middle + start)
    return row[w.STRETCH + v] * gap[0], middle + start + end * gap[1], moment


@subroutine
def set_columns(row: Floats, constants: Record, side: int, axes: Floats, scales: Floats, lanes: int) -> None:
    """How one end's node deforms the member. `scales` takes the stiffness that it meets in shifting and in turning,
    whatever the direction and with nothing cancelled."""
    columns, sign = row[w.COLUMNS + 9 * LANES * side :], 2.0 * side - 1
    arm_x, arm_y, node_cos, node_sin = constants.arm[2 * side], constants.arm[2 * side + 1], axes[0], axes[1]
    for v in range(lanes):
        cos, sin, reach = row[w.COS + v], row[w.SIN + v], row[w.LENGTH + v] * (1 - side)
        along, across = sign * (cos * node_cos + sin * node_sin), sign * (cos * node_sin - sin * node_cos)
        store(columns, v, (along, across, 0.0))
        store(columns, 3 * LANES + v, (-across, along, 0.0))
        store(
            columns,
            6 * LANES + v,
            (sign * (sin * arm_x - cos * arm_y), sign * (cos * arm_x + sin * arm_y) - reach, sign),
        )
    for v in range(lanes):
        middle, start, end = read(row, w.TURNS + v)
        shifting = row[w.STRETCH + v] + middle + start + end
        turning = row[w.TURNS + 3 * LANES + v] + (middle + start + end) * row[w.LENGTH + v] ** 2
        store(scales, v, (shifting, shifting, turning + shifting * (arm_x * arm_x + arm_y * arm_y)))


@subroutine
def assemble(row: Floats, tapered: bool, ends: Ints, slots: Ints, forces: Floats, band: Floats, lanes: int) -> None:
    for j in range(6):
        first, column = slots[ends[j // 3], j % 3], row[w.COLUMNS + 3 * LANES * j :]
        if first >= len(band):
            continue
        for v in range(0 if tapered else lanes):
            store(forces, v, end_force(row, v, read(column, v)))
        for v in range(lanes if tapered else 0):
            store(forces, v, tapered_end_force(row, v, read(column, v)))
        for i in range(6):
            second = slots[ends[i // 3], i % 3]
            if first <= second < len(band):
                entry, other = band[first, second - first], row[w.COLUMNS + 3 * LANES * i :]
                for v in range(lanes):
                    entry[v] += dot(read(other, v), read(forces, v))
