"""Newton's step along the rods of a span, reduced to its two nodes and expanded again.

The linearised equations of a rod are integrated from its start, again and again, each sweep with the values of the
one before (Picard). On a rod short of buckling that converges quickly, and it needs no pivots, so that a small
flexibility keeps its digits beside a large one.
"""

import math

from femcore.arrays import Floats, Record, Records
from femcore.kernels.jit import subroutine, variable
from femcore.kernels.large import tables as t
from femcore.kernels.large.rods import eight, largest
from femcore.kernels.large.tables import END, FACTOR, FX, FY, MOMENT, REST, RZ, STAGES, UNIT, UX, UY
from femcore.kernels.octets import Octet, load, store

_SWEPT = 1e-8  # of what the forces add to the stiffness of a span
_SLOWEST = 0.008  # the square of the largest eigenvalue of `INTEGRAL`
_MOST_SWEEPS = 80


@subroutine
def _sweeps_needed(rod: Record, work: Record) -> int:
    """From the terms of the series that the sweeps sum, in the square of the rod's length times its wave number."""
    slopes = work.slopes
    bending = largest(slopes[MOMENT, RZ])
    wave, skew = bending * largest(slopes[RZ, MOMENT]), 2 * largest(slopes[RZ, RZ])
    if rod.is_grounded:
        giving = load(slopes[UX, FX]) * load(slopes[FX, UX]) + load(slopes[UY, FY]) * load(slopes[FY, UY])
        store(work.rows[0], giving + 2.0 * load(slopes[UX, FY]) * load(slopes[FY, UX]))  # by shear, or by stretching
        ground = largest(slopes[UX, FX]) + largest(slopes[UY, FY])
        wave += largest(work.rows[0]) + rod.length * math.sqrt(ground * bending)
    term, sweeps, enough = 1.0, 0, _SWEPT * min((wave + skew) / rod.share**2, 1.0) / rod.share + 1e-16
    while not term <= enough and sweeps <= _MOST_SWEEPS:
        sweeps += 1
        term *= wave * max(1 / (2 * sweeps * (2 * sweeps - 1)), _SLOWEST) + skew / (2 * sweeps)
    return sweeps


@subroutine
def _integral(slope: Floats) -> Octet:
    """From the start to each stage."""
    even, odd = slope[0] * load(t.INTEGRAL[0]), slope[1] * load(t.INTEGRAL[1])
    for stage in range(2, STAGES, 2):
        even, odd = even + slope[stage] * load(t.INTEGRAL[stage]), odd + slope[stage + 1] * load(t.INTEGRAL[stage + 1])
    return even + odd


@subroutine
def _whole_integral(slope: Floats) -> float:
    total = 0.0
    for stage in range(STAGES // 2):
        total += t.WEIGHTS[stage] * (slope[stage] + slope[STAGES - 1 - stage])
    return total


@subroutine
def _follow_bending(row: int, first_column: int, work: Record, change: Record) -> None:
    """The slopes of a movement or of the moment, from the present values."""
    by_turn, by_x = load(work.slopes[RZ, row]), load(work.slopes[FX, row])
    by_y, by_moment = load(work.slopes[FY, row]), load(work.slopes[MOMENT, row])
    for column in range(max(first_column, 0), 8):
        values = work.values[column]
        slope = by_turn * load(values[RZ]) + by_x * load(values[FX]) + by_y * load(values[FY])
        slope = slope + by_moment * load(values[MOMENT])
        store(change.slopes[column, row], slope + load(work.slopes[column, row]) if column >= FACTOR else slope)


@subroutine
def _follow_ground(row: int, first_column: int, work: Record, change: Record) -> None:
    """The slopes of a force."""
    for column in range(max(first_column, 0), 8):
        values = work.values[column]
        slope = load(work.slopes[UX, row]) * load(values[UX]) + load(work.slopes[UY, row]) * load(values[UY])
        store(change.slopes[column, row], slope + load(work.slopes[column, row]) if column >= FACTOR else slope)


@subroutine
def _integrate(row: int, first_column: int, work: Record, change: Record) -> None:
    for column in range(max(first_column, 0), 8):
        store(work.values[column, row], load(work.known[column, row]) + _integral(change.slopes[column, row]))


@subroutine
def sweep(rod: Record, state: Floats, work: Record, change: Record) -> bool:
    """Fill `change`, but for what is always zero. False if the rod is far too long for its force."""
    sweeps = _sweeps_needed(rod, work)
    if sweeps > _MOST_SWEEPS:
        return False
    # Without ground a shift changes nothing, and only rotation and moment act back on each other.
    first, of_forces = (UX, UX) if rod.is_grounded else (RZ, FACTOR)
    for row in range(6):
        store(work.known[REST, row], state[row, 0] - eight(state[row], variable(1)))
    for column in range(first, 8):  # the rest starts from nothing, so that equilibrium is met whatever the `sweeps`
        for row in range(6):
            store(work.values[column, row], load(work.known[min(column, FACTOR), row]))
    for number in range(sweeps + rod.is_grounded):
        for row in range(FX, MOMENT if rod.is_grounded or not number else FX):
            _follow_ground(row, of_forces, work, change)
            _integrate(row, of_forces, work, change)
        for row in (MOMENT, RZ, UY, UX):
            if row >= RZ or rod.is_grounded or number == sweeps - 1:
                _follow_bending(row, first, work, change)
            if row >= RZ or rod.is_grounded:
                _integrate(row, first, work, change)
    for row in range(6):
        for column in range(of_forces if FX <= row <= FY else first, 8):
            change.gains[column, row] = _whole_integral(change.slopes[column, row])
    return True


@subroutine
def condense(
    first: int, last: int, loads: Records, start: Floats, end: Floats, points: Floats, factor: float,
    changes: Records, start_force: Floats, work: Record,
) -> None:  # fmt: skip
    """The rods from `first` to `last`, between nodes that have moved by `start` and `end`. Linear in the change of
    those: that of the force at the start, and in `work.block` the whole forces on the two ends."""
    block = work.block  # it first carries the change at the start along, to the node and the force at the end
    for row in range(6):
        store(block[row], load(UNIT[row]))
        block[row, REST] = start[row] - points[first, row, 0] if row < FX else 0.0
    for rod in range(first, last + 1):
        gains = changes[rod].gains
        for row in range(6):
            at_end = loads[rod].at_end[row - FX] if row >= FX else 0.0
            following = points[rod + 1, row, 0] if rod < last else end[row] if row < FX else 0.0
            rest = gains[REST, row] + (points[rod, row, 0] - following) - factor * at_end
            total = load(block[row]) + (gains[FACTOR, row] - at_end) * load(UNIT[FACTOR]) + rest * load(UNIT[REST])
            for cause in range(6):
                total = total + gains[cause, row] * load(block[cause])
            store(work.rows[row], total)
        for row in range(6):
            store(block[row], load(work.rows[row]))
    for row in range(3):
        for column in range(8):
            work.rows[row, column] = UNIT[FX + row, column] if FX <= column < FACTOR else -block[row, column]
    _divide(work)
    for row in range(3):
        x, y, moment = block[FX + row, FX], block[FX + row, FY], block[FX + row, MOMENT]
        block[FX + row, FX] = block[FX + row, FY] = block[FX + row, MOMENT] = 0.0
        added = x * load(work.rows[0]) + y * load(work.rows[1]) + moment * load(work.rows[2])
        store(block[FX + row], load(block[FX + row]) + added)
        store(start_force[row], load(work.rows[row]))
        store(block[row], -1.0 * load(work.rows[row]))
        block[row, REST] -= points[first, FX + row, 0]


@subroutine
def _divide(work: Record) -> None:
    """Three `rows` by the flexibility in the `block`, which is used up: Gauss and Jordan, with pivoting."""
    block, rows = work.block, work.rows
    for pivot in range(3):
        best = pivot
        for row in range(pivot + 1, 3):
            if abs(block[row, FX + pivot]) > abs(block[best, FX + pivot]):
                best = row
        scale = 1 / block[best, FX + pivot]
        left, right = scale * load(block[best]), scale * load(rows[best])
        store(block[best], load(block[pivot]))
        store(rows[best], load(rows[pivot]))
        for row in range(3):
            ratio = block[row, FX + pivot]
            store(block[row], left if row == pivot else load(block[row]) - ratio * left)
            store(rows[row], right if row == pivot else load(rows[row]) - ratio * right)


@subroutine
def expand(
    first: int, last: int, loads: Records, points: Floats, factor: float, changes: Records, work: Record, out: Floats
) -> None:
    """The step at all points of these rods, from its eight values at their start in `work.block[0]`."""
    start, stages = work.block[0], variable(1)
    for rod in range(first, last + 1):
        slopes, x, y, turn, fx, fy = changes[rod].slopes, start[UX], start[UY], start[RZ], start[FX], start[FY]
        moment, per_factor, rest = start[MOMENT], start[FACTOR], start[REST]
        for row in range(6):
            slope = x * load(slopes[UX, row]) + y * load(slopes[UY, row]) + turn * load(slopes[RZ, row])
            more = fx * load(slopes[FX, row]) + fy * load(slopes[FY, row]) + moment * load(slopes[MOMENT, row])
            store(
                work.rows[row], slope + more + (per_factor * load(slopes[FACTOR, row]) + rest * load(slopes[REST, row]))
            )
        for row in range(6):
            own, now, here = out[rod, row], points[rod, row], start[row]
            whole, own[0] = _whole_integral(work.rows[row]) + here, here
            own[END] = whole + rest * (now[0] - now[END])
            store(own[stages:], _integral(work.rows[row]) + (here + rest * (now[0] - eight(now, stages))))
            if rod < last:
                at_end = loads[rod].at_end[row - FX] if row >= FX else 0.0
                start[row] = whole + rest * (now[0] - points[rod + 1, row, 0]) - (per_factor + rest * factor) * at_end
