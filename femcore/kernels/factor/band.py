"""L D Lᵀ of a band, four pivots at a time."""

from femcore.arrays import Floats1, Floats2, Floats3, Ints2
from femcore.kernels.factor.dense import STEP, backward, eliminate, forward
from femcore.kernels.jit import kernel


@kernel
def assemble(ends: Ints2, unknowns: Ints2, blocks: Floats3, diagonal: Floats2, band: Floats2) -> None:
    """Row j of `band` takes column j of the matrix, from the diagonal down."""
    for element in range(len(ends)):
        first, second = ends[element, 0], ends[element, 1]
        numbers = (
            unknowns[first, 0], unknowns[first, 1], unknowns[first, 2],
            unknowns[second, 0], unknowns[second, 1], unknowns[second, 2],
        )  # fmt: skip
        for j in range(6):
            for i in range(j, 6):  # the blocks are symmetric
                low, high = min(numbers[i], numbers[j]), max(numbers[i], numbers[j])
                if low >= 0:
                    band[low, high - low] += blocks[element, j, i] * (2 if low == high and i != j else 1)
    for node in range(len(unknowns)):
        for direction in range(3):
            if unknowns[node, direction] >= 0:
                band[unknowns[node, direction], 0] += diagonal[node, direction]


@kernel
def factorise(values: Floats1, width: int) -> int:
    count, negative = len(values) // width, 0
    for j in range(0, count, STEP):
        reach = min(width, count - j)
        negative += eliminate(values[j * width :], width - 1, reach, reach)
    return negative


@kernel
def solve(values: Floats1, width: int, loads: Floats2) -> None:
    count = len(values) // width
    for case in range(len(loads)):
        for j in range(0, count, STEP):
            forward(values[j * width :], width - 1, count - j, min(width, count - j), loads[case, j:])
        for j in range((count - 1) // STEP * STEP, -1, -STEP):
            backward(values[j * width :], width - 1, count - j, min(width, count - j), loads[case, j:])
