"""L D Lᵀ of a band, four pivots at a time."""

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints, Ints2
from femcore.kernels.factor.dense import STEP, backward, eliminate, forward
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.octets import WIDTH, load, store


@kernel
def assemble(ends: Ints2, unknowns: Ints2, blocks: Floats3, diagonal: Floats2, values: Floats1, width: int) -> None:
    """Each `width` of `values` takes a column of the matrix, from the diagonal down."""
    for element in range(len(ends)):
        for side in range(2):
            for direction in range(3):
                column, row = unknowns[ends[element, side], direction], blocks[element, 3 * side + direction]
                if column >= 0:
                    _add_node(values, column * width, column, unknowns[ends[element, 0]], row)
                    _add_node(values, column * width, column, unknowns[ends[element, 1]], row[3:])
    for node in range(len(unknowns)):
        for direction in range(3):
            if unknowns[node, direction] >= 0:
                values[unknowns[node, direction] * width] += diagonal[node, direction]


@subroutine
def _add_node(values: Floats, start: int, column: int, unknowns: Ints, entries: Floats) -> None:
    for direction in range(3):
        if unknowns[direction] >= column:
            values[np.uint64(start + unknowns[direction] - column)] += entries[direction]


@kernel
def factorise(values: Floats1, width: int) -> int:
    return _eliminate_all(values, width, np.zeros((STEP, width + WIDTH)))


@subroutine
def _eliminate_all(values: Floats, width: int, pivots: Floats) -> int:
    count, negative = len(values) // width, 0
    for j in range(0, count, STEP):
        reach, rows = min(width, count - j), values[j * width :]
        if width < 2 * WIDTH or reach < width:
            negative += eliminate(rows, width - 1, reach, reach)
        else:
            negative += eliminate(rows, width - 1, variable(STEP), reach)
            _update_by_octets(rows, width, pivots)
    return negative


@subroutine
def _update_by_octets(rows: Floats, width: int, pivots: Floats) -> None:
    """As `eliminate` updates the later rows. The copies in `pivots` end in zeros, so an octet may overrun its row."""
    stride = width - 1
    for p in range(STEP):
        source, copy = rows[p * stride :], pivots[p]
        for j in range(width):
            copy[j] = source[j]
    a, b, c, d = pivots[0], pivots[1], pivots[2], pivots[3]
    pa, pb, pc, pd = 1 / a[0], 1 / b[1], 1 / c[2], 1 / d[3]
    for i in range(STEP, width):
        ra, rb, rc, rd, row = pa * a[i], pb * b[i], pc * c[i], pd * d[i], rows[i * stride :]
        for at in range(i, width, WIDTH):
            taken = load(a[at:]) * ra + load(b[at:]) * rb + load(c[at:]) * rc + load(d[at:]) * rd
            store(row[at:], load(row[at:]) - taken)


@kernel
def solve(values: Floats1, width: int, loads: Floats2) -> None:
    count = len(values) // width
    for case in range(len(loads)):
        for j in range(0, count, STEP):
            forward(values[j * width :], width - 1, count - j, min(width, count - j), loads[case, j:])
        for j in range((count - 1) // STEP * STEP, -1, -STEP):
            backward(values[j * width :], width - 1, count - j, min(width, count - j), loads[case, j:])
