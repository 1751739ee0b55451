"""A straight member with tapers or haunches, for a block of variants.

On each stretch the section force is a polynomial, so a deformation is a short sum of its coefficients times
integrals of the section, which all variants share. τ runs from 0 at a stretch's far end to 1 at its near one.
"""

import numpy as np

from femcore.arrays import Floats, Record, Records, Vector
from femcore.kernels import records as r
from femcore.kernels.batch import lanes as w
from femcore.kernels.batch.lanes import LANES, add, dot, read, store
from femcore.kernels.elements.prismatic import to_chord
from femcore.kernels.jit import subroutine


@subroutine
def _extent(stretch: Record, length: float) -> tuple[float, float]:
    """Its own length, or NaN if it has none; and that of the member beyond it."""
    start, end = stretch.start[0] + stretch.start[1] * length, stretch.end[0] + stretch.end[1] * length
    return end - start if end - start > 1e-6 * length else np.nan, length - end


@subroutine
def set_tapered_stiffness(row: Floats, constants: Record, stretches: Records, condition: Floats, lanes: int) -> None:
    first, second = row[w.MATRIX :], row[w.MATRIX + 3 * LANES :]  # xx, xy, xr and yy, yr, rr
    for v in range(lanes):
        store(first, v, (0.0, 0.0, 0.0))
        store(second, v, (0.0, 0.0, 0.0))
    for stretch in stretches:
        b0, b1, b2, e0, e1 = (
            stretch.bending[0],
            stretch.bending[1],
            stretch.bending[2],
            stretch.coupling[0],
            stretch.coupling[1],
        )
        axial, shear = stretch.axial[0], stretch.shear[0]
        for v in range(lanes):
            l, d = _extent(stretch, row[w.LENGTH + v])
            add(first, v, l, (axial, d * e0 + l * e1, e0))
            add(second, v, l, (d * d * b0 + l * (2 * d * b1 + l * b2) + shear, d * b0 + l * b1, b0))
    hinges = constants.hinges[0], constants.hinges[1], constants.hinges[2], constants.hinges[3]
    for v in range(lanes):
        along, across = _inverted(read(first, v), read(second, v))
        row[w.STRETCH + v], row[w.TURNS + 3 * LANES + v] = along[0], across[2]  # what round-off is measured against
        store(row, w.TURNS + v, (across[0], 0.0, 0.0))
        along, across, share = _hinged(along, across, (0.0, 0.0, 0.0), row[w.LENGTH + v], 1.0, hinges[0], hinges[1])
        along, across, share = _hinged(along, across, share, 0.0, 0.0, hinges[2], hinges[3])
        store(first, v, along)
        store(second, v, across)
        store(row, w.HANDOVER + v, share)
        condition[v] += 0.0 * along[0]


@subroutine
def _inverted(first: Vector, second: Vector) -> tuple[Vector, Vector]:
    """By elimination from the rotation upwards."""
    per_turn = 1 / second[2]
    lever_x, lever_y = first[2] * per_turn, second[1] * per_turn
    per_slide = 1 / (second[0] - lever_y * second[1])
    slant = (first[1] - lever_x * second[1]) * per_slide
    xx = 1 / (first[0] - lever_x * first[2] - slant * (first[1] - lever_x * second[1]))
    xy, yy = -slant * xx, per_slide + slant * slant * xx
    xr, yr = -lever_x * xx - lever_y * xy, -lever_x * xy - lever_y * yy
    return (xx, xy, xr), (yy, yr, per_turn - lever_x * xr - lever_y * yr)


@subroutine
def _times(first: Vector, second: Vector, gap: Vector) -> Vector:
    return dot(first, gap), dot((first[1], second[0], second[1]), gap), dot((first[2], second[1], second[2]), gap)


@subroutine
def _hinged(
    first: Vector, second: Vector, share: Vector, lever: float, loaded: float, give: float, hold: float
) -> tuple[Vector, Vector, Vector]:
    """With a joint of flexibility give / hold, at that lever from the end. `share` is the end force that a unit
    moment of the loads takes away; the joint at the start is `loaded` by it."""
    x, y, turn = _times(first, second, (0.0, lever, 1.0))
    soft = give / (give * (lever * y + turn) + hold)
    passed = soft * (loaded - lever * share[1] - share[2])
    return (
        (first[0] - soft * x * x, first[1] - soft * x * y, first[2] - soft * x * turn),
        (second[0] - soft * y * y, second[1] - soft * y * turn, second[2] - soft * turn * turn),
        (share[0] + passed * x, share[1] + passed * y, share[2] + passed * turn),
    )


@subroutine
def tapered_end_force(row: Floats, v: int, gap: Vector) -> Vector:
    return _times(read(row, w.MATRIX + v), read(row, w.MATRIX + 3 * LANES + v), gap)


@subroutine
def hand_over_tapered(row: Floats, state: Floats, lanes: int) -> None:
    for v in range(lanes):
        (x, y, turn), moment = read(row, w.HANDOVER + v), state[w.RESULTANT + 2 * LANES + v]
        store(state, w.FORCE + v, (-x * moment, -y * moment, -turn * moment))


@subroutine
def add_tapered_load(load: Record, row: Floats, stretches: Records, carried: Floats, state: Floats, lanes: int) -> None:
    """A strain, the self weight, or a distributed load on the whole member."""
    v0, v1, v2, v3, axes = load.values[0], load.values[1], load.values[2], load.values[3], load.axes
    if load.kind == r.STRAIN:
        _add_strain(0.0 if v2 else v0, v1, v2, row, stretches, state, lanes)  # a misfit is a length, not a strain
        return
    heavy, spread = (v0, 0.0) if load.kind == r.SELF_WEIGHT else (0.0, 1.0)
    loads = carried[3 * LANES :]  # in chord axes: at the member's end, and their growth per length towards its start
    for v in range(lanes):
        first_x, first_y = to_chord(axes, row[w.COS + v], row[w.SIN + v], spread * v0, spread * v2)
        x, y = to_chord(axes, row[w.COS + v], row[w.SIN + v], spread * v1, spread * v3)
        store(carried, v, (0.0, 0.0, 0.0))
        store(loads, v, (x, y, (first_x - x) / row[w.LENGTH + v]))
        loads[3 * LANES + v] = (first_y - y) / row[w.LENGTH + v]
    for number in range(len(stretches) - 1, -1, -1):
        _carry_over(stretches[number], heavy, row, carried, state, lanes)
    for v in range(lanes):
        add(state, w.RESULTANT + v, 1.0, read(carried, v))


@subroutine
def _carry_over(stretch: Record, heavy: float, row: Floats, carried: Floats, state: Floats, lanes: int) -> None:
    """Take the section force from a stretch's far end to its near one, and add what it deforms there."""
    w0, w1, w2 = heavy * stretch.weight[0], heavy * stretch.weight[1], heavy * stretch.weight[2]
    b, e, a, s = _six(stretch.bending), _six(stretch.coupling), _six(stretch.axial), _six(stretch.shear)
    for v in range(lanes):
        (l, d), cos, sin = _extent(stretch, row[w.LENGTH + v]), row[w.COS + v], row[w.SIN + v]
        (fx, fy, moment), (p, q, p_rate), q_rate = (
            read(carried, v),
            read(carried, 3 * LANES + v),
            carried[6 * LANES + v],
        )
        x = fx, l * (p + d * p_rate - sin * w0), l * (l * p_rate - sin * w1) * 0.5, -l * sin * w2 * (1 / 3), 0.0
        y = fy, l * (q + d * q_rate - cos * w0), l * (l * q_rate - cos * w1) * 0.5, -l * cos * w2 * (1 / 3), 0.0
        m = moment, l * y[0], l * y[1] * 0.5, l * y[2] * (1 / 3), l * y[3] * 0.25
        turn, lever = _sum(m, b[:5]) + _sum(x, e[:5]), _sum(m, b[1:]) + _sum(x, e[1:])
        add(state, w.GAP + v, -l, (_sum(m, e[:5]) + _sum(x, a[:5]), d * turn + l * lever + _sum(y, s[:5]), turn))
        store(carried, v, (x[0] + x[1] + x[2] + x[3], y[0] + y[1] + y[2] + y[3], m[0] + m[1] + m[2] + m[3] + m[4]))


@subroutine
def _six(values: Floats) -> tuple[float, ...]:
    return values[0], values[1], values[2], values[3], values[4], values[5]


@subroutine
def _sum(a: tuple[float, ...], b: tuple[float, ...]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4]


@subroutine
def _add_strain(
    strain: float, difference: float, misfit: float, row: Floats, stretches: Records, state: Floats, lanes: int
) -> None:
    for v in range(lanes):
        state[w.GAP + v] -= strain * row[w.LENGTH + v] + misfit
    for stretch in stretches:
        first, second, stretching = stretch.per_depth[0], stretch.per_depth[1], stretch.centroid_per_depth[0]
        for v in range(lanes):
            l, d = _extent(stretch, row[w.LENGTH + v])
            add(state, w.GAP + v, difference * l, (stretching, d * first + l * second, first))
