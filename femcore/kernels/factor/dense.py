"""Elimination and substitution on a few rows of the upper factor U = D Lᵀ, four at a time.

`rows` starts at the first pivot, and entry (i, j) from there is `rows[i * stride + j]`. That describes a dense
panel and a band alike. There is no pivoting, so the signs of D are those of the matrix's eigenvalues.
"""

from femcore.arrays import Floats
from femcore.kernels.jit import subroutine, summing_subroutine

STEP = 4


@subroutine
def eliminate(rows: Floats, stride: int, height: int, width: int) -> int:
    """Eliminate up to `STEP` pivots from the `height` rows. Return how many were not positive."""
    negative = 0
    for p in range(min(STEP, height)):
        row = rows[p * stride + p : p * stride + width]
        negative += not row[0] > 0
        if row[0] == 0:  # exactly on an eigenvalue: step aside by round-off
            for j in range(1, len(row)):
                row[0] = min(row[0], -1e-16 * abs(row[j]))
            row[0] -= 1e-100
        for i in range(p + 1, min(STEP, height)):
            ratio, source, target = row[i - p] / row[0], row[i - p :], rows[i * stride + i :]
            for j in range(width - i):
                target[j] -= ratio * source[j]
    if height > STEP:
        pa, pb, pc, pd = 1 / rows[0], 1 / rows[stride + 1], 1 / rows[2 * stride + 2], 1 / rows[3 * stride + 3]
        for i in range(STEP, height):
            a, b, c, d = rows[i:], rows[stride + i :], rows[2 * stride + i :], rows[3 * stride + i :]
            ra, rb, rc, rd, target = pa * a[0], pb * b[0], pc * c[0], pd * d[0], rows[i * stride + i :]
            for j in range(width - i):
                target[j] -= ra * a[j] + rb * b[j] + rc * c[j] + rd * d[j]
    return negative


@subroutine
def forward(rows: Floats, stride: int, height: int, width: int, x: Floats) -> None:
    """Pass the loads of up to `STEP` rows on to the later unknowns, and divide them by their pivots."""
    reach = STEP if height >= STEP else width
    for p in range(min(STEP, height)):
        ratio = x[p] = x[p] / rows[p * stride + p]
        row, later = rows[p * stride + p + 1 :], x[p + 1 :]
        for j in range(reach - p - 1):
            later[j] -= ratio * row[j]
    if height >= STEP:
        a, b, c, d = rows[STEP:], rows[stride + STEP :], rows[2 * stride + STEP :], rows[3 * stride + STEP :]
        ra, rb, rc, rd, later = x[0], x[1], x[2], x[3], x[STEP:]
        for j in range(width - STEP):
            later[j] -= ra * a[j] + rb * b[j] + rc * c[j] + rd * d[j]


@summing_subroutine
def backward(rows: Floats, stride: int, height: int, width: int, x: Floats) -> None:
    """Finish up to `STEP` unknowns, once the later ones are known."""
    reach, sa, sb, sc, sd = width, 0.0, 0.0, 0.0, 0.0
    if height >= STEP:
        a, b, c, d = rows[STEP:], rows[stride + STEP :], rows[2 * stride + STEP :], rows[3 * stride + STEP :]
        reach, later = STEP, x[STEP:]
        for j in range(width - STEP):
            sa, sb, sc, sd = sa + a[j] * later[j], sb + b[j] * later[j], sc + c[j] * later[j], sd + d[j] * later[j]
    for p in range(min(STEP, height) - 1, -1, -1):
        total, row, later = (sa, sb, sc, sd)[p], rows[p * stride + p + 1 :], x[p + 1 :]
        for j in range(reach - p - 1):
            total += row[j] * later[j]
        x[p] -= total / rows[p * stride + p]
