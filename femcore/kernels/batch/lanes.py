"""How a block of variants is stored.

Each value is a run of `LANES` numbers, one a variant, and every innermost loop goes along such runs, so that it
compiles to vector instructions. A member's values lie in one row, at the fixed offsets below: the compiler can then
see that they do not overlap.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Vector
from femcore.kernels.jit import subroutine

LANES = 64


def _offsets(*runs: int) -> list[int]:
    return [LANES * sum(runs[:number]) for number in range(len(runs) + 1)]


# A member. START_X is where its flexible part begins; AXIAL and BENDING are 1/EA and 1/EI. STRETCH is its axial
# stiffness, and TURNS (4) its bending stiffness as `members.end_force` reads it. HANDOVER (5) is how much of its
# load the joints at the start pass to the end. COLUMNS (6, 3) is its deformation for each of its nodes' motions.
# MATRIX (6) is the stiffness of a tapered member.
COS, SIN, LENGTH, START_X, AREA, AXIAL, BENDING, STRETCH, TURNS, HANDOVER, COLUMNS, MATRIX, MEMBER_ROW = _offsets(
    1, 1, 1, 1, 1, 1, 1, 1, 4, 5, 18, 6
)
# A member under one case: the force at its end, the deformation that is still to be turned into force, the load
# resultant at its start, and the point loads that stand right on its start and on its end.
FORCE, GAP, RESULTANT, ON_START, ON_END, STATE_ROW = _offsets(3, 3, 3, 3, 3)


class Work(NamedTuple):
    """The memory of one thread. Vectors have a row for each slot: the unknowns, then the other directions."""

    points: Floats2  # (2 · nodes, LANES)
    members: Floats2
    states: Floats2
    band: Floats3  # (unknowns, width, LANES): each column of the matrix, from the diagonal down
    inverse: Floats3
    scale: Floats2  # the stiffness against which round-off in a slot is measured
    moves: Floats2
    load: Floats2
    load_vector: Floats2
    table: Floats2  # results on their way out
    scratch: Floats1
    measures: Floats2  # (3, LANES)


CONDITION, ROTATION, EXTENT = range(3)


def work_shapes(nodes: int, members: int, unknowns: int, width: int) -> list[tuple[int, ...]]:
    vector, band = (3 * nodes, LANES), (unknowns, width, LANES)
    return [
        (2 * nodes, LANES), (members, MEMBER_ROW), (members, STATE_ROW), band, band, vector, vector, vector, vector,
        (max(3 * nodes, 6 * members), LANES), (7 * LANES,), (3, LANES),
    ]  # fmt: skip


def allocate(shapes: list[tuple[int, ...]]) -> Work:
    """Aligned to cache lines, so that no vector straddles two."""
    sizes = [int(np.prod(shape)) for shape in shapes]
    memory = np.zeros(sum(sizes) + 8)
    parts = np.split(memory[-memory.ctypes.data // 8 % 8 :], np.cumsum(sizes))
    return Work(*(part.reshape(shape) for part, shape in zip(parts, shapes, strict=False)))


@subroutine
def read(row: Floats, at: int) -> Vector:
    return row[at], row[at + LANES], row[at + 2 * LANES]


@subroutine
def store(row: Floats, at: int, vector: Vector) -> None:
    row[at], row[at + LANES], row[at + 2 * LANES] = vector


@subroutine
def add(row: Floats, at: int, factor: float, vector: Vector) -> None:
    row[at] += factor * vector[0]
    row[at + LANES] += factor * vector[1]
    row[at + 2 * LANES] += factor * vector[2]


@subroutine
def dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@subroutine
def fill(run: Floats, value: float) -> None:
    for at in range(len(run)):
        run[at] = value
