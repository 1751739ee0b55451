"""Member loads for a block of variants: the free deformation of the cantilever, and the resultant at its start."""

import numpy as np

from femcore.arrays import Floats, Ints, Record, Vector
from femcore.kernels import records as r
from femcore.kernels.batch import lanes as w
from femcore.kernels.batch import plan as p
from femcore.kernels.batch.lanes import LANES, add, read, store
from femcore.kernels.elements.prismatic import GAUSS_POINTS, GAUSS_WEIGHTS, to_chord
from femcore.kernels.jit import subroutine
from femcore.kernels.records import SNAP


@subroutine
def add_load(load: Record, places: Ints, row: Floats, constants: Record, at: Floats, state: Floats, lanes: int) -> None:
    kind, axes, shear = load.kind, load.axes, constants.shear
    v0, v1, v2, v3 = load.values[0], load.values[1], load.values[2], load.values[3]
    if kind == r.STRAIN:
        curvature, strain = -v1 * constants.per_depth, 0.0 if v2 else v0  # a misfit is a length, not a strain
        for v in range(lanes):
            length = row[w.LENGTH + v]
            add(state, w.GAP + v, -1.0, (strain * length + v2, 0.5 * curvature * length * length, curvature * length))
        return
    for side in range(2):
        _locate(places[side], load.end if side else load.start, row, at[side * LANES :], lanes)
    if kind == r.POINT:
        for v in range(lanes):
            fx, fy = to_chord(axes, row[w.COS + v], row[w.SIN + v], v0, v1)
            _add_point(row, v, shear, at[v], (fx, fy, v2), state)
            add(state, w.ON_START + v, 1.0 if at[v] == 0 else 0.0, (fx, fy, v2))
            add(state, w.ON_END + v, 1.0 if at[v] == row[w.LENGTH + v] else 0.0, (fx, fy, v2))
        return
    weight = 0.0
    if kind == r.SELF_WEIGHT:
        weight, v0 = v0 * constants.unit_weight, 0.0
    for point in range(3):  # exact, since a linear load times the cubic response is a quartic
        share, size = GAUSS_POINTS[point], GAUSS_WEIGHTS[point]
        qx, qy = v0 + (v1 - v0) * share, v2 + (v3 - v2) * share
        for v in range(lanes):
            width = at[LANES + v] - at[v]
            width = width if width > 0 else np.nan
            fx, fy = to_chord(axes, row[w.COS + v], row[w.SIN + v], qx, qy - weight * row[w.AREA + v])
            _add_point(row, v, shear, at[v] + width * share, (fx * width * size, fy * width * size, 0.0), state)


@subroutine
def _locate(how: int, value: float, row: Floats, at: Floats, lanes: int) -> None:
    """As `positions.position_on`, with NaN for whatever is not plainly on the member."""
    for v in range(lanes):
        length = row[w.LENGTH + v]
        at[v] = value * length if how == p.BY_FRACTION else value
    if how == p.BY_X:
        for v in range(lanes):
            length, first = row[w.LENGTH + v], row[w.START_X + v] - value
            last = first + length * row[w.COS + v]
            on_start, on_end = abs(first) <= SNAP * length, abs(last) <= SNAP * length
            if on_start != on_end:
                at[v] = 0.0 if on_start else length
            else:
                at[v] = length * first / (first - last) if first * last < 0 and not on_start else np.nan
    for v in range(lanes):
        length, s = row[w.LENGTH + v], at[v]
        s = 0.0 if abs(s) < SNAP * length else s
        s = length if abs(s - length) < SNAP * length else s
        at[v] = s if (s >= 0) & (s <= length) else np.nan


@subroutine
def _add_point(row: Floats, v: int, shear: float, x: float, force: Vector, state: Floats) -> None:
    fx, fy, mz = force
    bending = row[w.BENDING + v]
    rotation = (0.5 * fy * x + mz) * x * bending
    across = (fy * x * (1 / 3) + 0.5 * mz) * x * x * bending + fy * x * shear + rotation * (row[w.LENGTH + v] - x)
    add(state, w.GAP + v, -1.0, (fx * x * row[w.AXIAL + v], across, rotation))
    add(state, w.RESULTANT + v, 1.0, (fx, fy, mz + fy * x))


@subroutine
def hand_over(row: Floats, state: Floats, lanes: int) -> None:
    """The end force that comes of the resultant's moving the joints at the start."""
    for v in range(lanes):
        (fx, fy, mz), (along, across, turn) = read(state, w.RESULTANT + v), read(row, w.HANDOVER + v)
        by_moment = row[w.HANDOVER + 3 * LANES + v] * mz, row[w.HANDOVER + 4 * LANES + v] * mz
        store(state, w.FORCE + v, (-along * fx, -across * fy - by_moment[0], -turn * fy - by_moment[1]))
