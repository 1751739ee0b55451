"""L D Lᵀ of a block of band matrices. Each column keeps 1/D in front of its part of L."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.kernels.batch.lanes import fill
from femcore.kernels.jit import subroutine


@subroutine
def _subtract(target: Floats, first: Floats, second: Floats, lanes: int) -> None:
    for v in range(lanes):
        target[v] -= first[v] * second[v]


@subroutine
def factorise(band: Floats, reach: Ints, ratio: Floats, lanes: int) -> None:
    """A pivot that is not positive becomes NaN."""
    for j in range(len(band)):
        column, pivot = band[j], band[j, 0]
        for v in range(lanes):
            pivot[v] = 1 / pivot[v] if pivot[v] > 0 else np.nan
        for i in range(1, reach[j]):
            entry = column[i]
            for v in range(lanes):
                ratio[v] = entry[v] * pivot[v]
            for k in range(i, reach[j]):
                _subtract(band[j + i, k - i], ratio, column[k], lanes)
            for v in range(lanes):
                entry[v] = ratio[v]


@subroutine
def substitute(band: Floats, reach: Ints, loads: Floats, lanes: int) -> None:
    for j in range(len(band)):
        for i in range(1, reach[j]):
            _subtract(loads[j + i], band[j, i], loads[j], lanes)
    for j in range(len(band) - 1, -1, -1):
        value, pivot = loads[j], band[j, 0]
        for v in range(lanes):
            value[v] *= pivot[v]
        for i in range(1, reach[j]):
            _subtract(value, band[j, i], loads[j + i], lanes)


@subroutine
def add_condition(band: Floats, reach: Ints, scale: Floats, inverse: Floats, condition: Floats, lanes: int) -> None:
    """Add the trace of the scaled inverse, from the inverse within the band (Takahashi's recurrence).

    It is no estimate: the trace is never less than the largest eigenvalue, so no soft motion can hide from it, as one
    can from the pivots.
    """
    for j in range(len(band) - 1, -1, -1):
        diagonal, pivot, size = inverse[j, 0], band[j, 0], scale[j]
        for v in range(lanes):
            diagonal[v] = pivot[v]
        for i in range(1, reach[j]):
            fill(inverse[j, i], 0.0)
            for k in range(1, reach[j]):
                _subtract(inverse[j, i], band[j, k], inverse[j + min(i, k), abs(i - k)], lanes)
            _subtract(diagonal, band[j, i], inverse[j, i], lanes)
        for v in range(lanes):
            condition[v] += size[v] * abs(diagonal[v])
