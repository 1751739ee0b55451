"""The stiffness of an element, and L D Lᵀ of a band, for eight matrices at a time."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.kernels.elements.series import MOMENT
from femcore.kernels.jit import subroutine
from femcore.kernels.octets import WIDTH, Octet, load, store

# States at an element's end, from a unit axial force, shear force and moment at its start, and a unit rotation.
PULLED, PUSHED, BENT, TURNED = range(1, 5)


@subroutine
def _reciprocal(value: Octet, room: Floats) -> Octet:
    store(room, value)
    for lane in range(WIDTH):
        room[lane] = 1 / room[lane]
    return load(room)


@subroutine
def element_stiffness(columns: Floats, stand_in: Floats, length: float, out: Floats) -> None:
    """Fill `out` (6, 6, lanes), in chord axes, by way of the cantilever's `FORM`."""
    pulled, pushed, bent, turned, room = columns[PULLED], columns[PUSHED], columns[BENT], columns[TURNED], out[0, 0]
    per_moment = _reciprocal(load(bent[MOMENT]), room)
    d, g, h = load(bent[0]) * per_moment, load(bent[1]) * per_moment, load(bent[2]) * per_moment
    a = load(pulled[0]) - d * load(pulled[MOMENT]) + stand_in[0, 0]
    b = load(pushed[0]) - d * load(pushed[MOMENT]) + stand_in[0, 1]
    e = load(pushed[1]) - g * load(pushed[MOMENT]) + stand_in[1, 1]
    moment = load(turned[MOMENT])
    carried = load(turned[0]) - d * moment, load(turned[1]) - g * moment + length, load(turned[2]) - h * moment + 1.0
    d, g, per_h = d + stand_in[0, 2], g + stand_in[1, 2], _reciprocal(h + stand_in[2, 2], room)
    # The inverse, by elimination from the rotation upwards.
    lever_x, lever_y = d * per_h, g * per_h
    a, b, per_e = a - lever_x * d, b - lever_x * g, _reciprocal(e - lever_y * g, room)
    slant = -1.0 * b * per_e
    xx = _reciprocal(a + slant * b, room)
    xy, yy = slant * xx, per_e + slant * slant * xx
    xr, yr = -1.0 * (lever_x * xx + lever_y * xy), -1.0 * (lever_x * xy + lever_y * yy)
    inverse = (xx, xy, xr), (xy, yy, yr), (xr, yr, per_h - lever_x * xr - lever_y * yr)
    for i in range(3):
        x, y, turn = inverse[i]
        row = -1.0 * x, -1.0 * y, -1.0 * (x * carried[0] + y * carried[1] + turn * carried[2]), x, y, turn
        for j in range(6):
            store(out[3 + i, j], row[j])
    for j in range(6):
        x, y, turn = -1.0 * load(out[3, j]), -1.0 * load(out[4, j]), -1.0 * load(out[5, j])
        store(out[0, j], x)
        store(out[1, j], y)
        store(out[2, j], x * carried[0] + y * carried[1] + turn * carried[2])
    store(out[2, 2], load(out[2, 2]) + moment * per_moment)


@subroutine
def factorise(band: Floats, reach: Ints, flags: Floats) -> None:
    """Row j of `band` holds column j from the diagonal down. A lane with a pivot that is not positive gets an
    infinite flag."""
    for j in range(len(band)):
        column = band[j]
        for lane in range(WIDTH):
            flags[lane] = flags[lane] if column[0, lane] > 0 else np.inf
        per_pivot = _reciprocal(load(column[0]), column[0])
        for i in range(1, reach[j]):
            ratio, target = load(column[i]) * per_pivot, band[j + i]
            for k in range(reach[j] - i):
                store(target[k], load(target[k]) - ratio * load(column[i + k]))
            store(column[i], ratio)


@subroutine
def substitute(band: Floats, reach: Ints, loads: Floats) -> None:
    """Overwrite the loads with the displacements."""
    for j in range(len(band)):
        known = load(loads[j])
        for i in range(1, reach[j]):
            store(loads[j + i], load(loads[j + i]) - known * load(band[j, i]))
    for j in range(len(band) - 1, -1, -1):
        total = load(loads[j]) * load(band[j, 0])
        for i in range(reach[j] - 1, 0, -1):
            total = total - load(band[j, i]) * load(loads[j + i])
        store(loads[j], total)
