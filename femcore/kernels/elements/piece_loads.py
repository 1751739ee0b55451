"""The loads on one piece: series along it, and jumps at its ends."""

from femcore.arrays import Floats, Ints, Record, Records
from femcore.kernels import records as r
from femcore.kernels.elements import series as s
from femcore.kernels.jit import subroutine


@subroutine
def rows_of_case(first_row: Ints, member: int, case: int, separate: int) -> tuple[int, int]:
    """Where a member's loads lie in the table. Of several `separate` cases each has an equal run of rows."""
    if separate <= 1:
        return first_row[member], first_row[member + 1]
    run = (first_row[member + 1] - first_row[member]) // separate
    return first_row[member] + case * run, first_row[member] + (case + 1) * run


@subroutine
def spread_loads(
    w: Floats, loads: Records, case: int, piece: Record, chord: tuple[float, float], shape: Record, strains: bool
) -> None:
    """Fill the load rows of `w` in chord axes: two terms on a uniform piece, and otherwise all."""
    start, end, terms = piece.start, piece.end, 1 if piece.law == r.UNIFORM else r.TERMS
    for row in range(s.QX, s.LEAN + 1):
        for j in range(terms + 1):
            w[row, j] = 0.0
    for number in range(len(loads)):
        load = loads[number]
        if load.case != case or load.start > start or load.end < end:
            continue
        low = (start - load.start) / (load.end - load.start)
        width = (end - start) / (load.end - load.start)
        v0, v1, v2, v3 = load.values[0], load.values[1], load.values[2], load.values[3]
        first, second = (v0 + (v1 - v0) * low, (v1 - v0) * width), (v2 + (v3 - v2) * low, (v3 - v2) * width)
        if load.kind == r.DISTRIBUTED:
            _add_distributed(w, load.axes, first, second, chord, shape, terms if piece.law == r.CURVED else 1)
        elif load.kind == r.SELF_WEIGHT:
            for j in range(terms):
                w[s.QX, j] -= v0 * shape.weight[j] * chord[1]
                w[s.QY, j] -= v0 * shape.weight[j] * chord[0]
        elif load.kind in (r.IMPERFECTION, r.COUPLE):
            row = s.LEAN if load.kind == r.IMPERFECTION else s.COUPLE
            w[row, 0] += first[0]
            w[row, 1] += first[1]
        elif load.kind == r.STRAIN and strains:
            w[s.STRAIN, 0] += v0
            for j in range(terms):
                w[s.CURVATURE, j] -= v1 * shape.per_depth[j]


@subroutine
def _add_distributed(
    w: Floats,
    axes: int,
    qx: tuple[float, float],
    qy: tuple[float, float],
    chord: tuple[float, float],
    shape: Record,
    terms: int,
) -> None:
    cos, sin = chord
    mean_x = mean_y = 0.0  # of the tangent; pieces end where a global component of it changes sign
    for j in range(terms):
        mean_x += shape.tangent_x[j] / (j + 1)
        mean_y += shape.tangent_y[j] / (j + 1)
    rightwards = 1.0 if cos * mean_x - sin * mean_y >= 0 else -1.0
    upwards = 1.0 if sin * mean_x + cos * mean_y >= 0 else -1.0
    for j in range(1 if axes == r.GLOBAL else terms):
        tx, ty = shape.tangent_x[j], shape.tangent_y[j]
        for power in range(2):
            x, y = qx[power], qy[power]
            if axes == r.PROJECTED:
                x, y = x * upwards * (sin * tx + cos * ty), y * rightwards * (cos * tx - sin * ty)
            if axes == r.LOCAL:
                x, y = x * tx - y * ty, x * ty + y * tx
            else:
                x, y = cos * x + sin * y, cos * y - sin * x
            w[s.QX, j + power] += x
            w[s.QY, j + power] += y


@subroutine
def apply_jumps(
    state: Floats,
    loads: Records,
    case: int,
    at: float,
    chord: tuple[float, float],
    tangent: tuple[float, float],
    strains: bool,
) -> None:
    """Carry the state across the point loads and dislocations at one position."""
    for number in range(len(loads)):
        load = loads[number]
        if load.case != case or load.start != at or load.end != at:
            continue
        cos, sin = (tangent[0], -tangent[1]) if load.axes == r.LOCAL else chord
        x, y, turn = load.values[0], load.values[1], load.values[2]
        x, y = cos * x + sin * y, cos * y - sin * x
        if load.kind == r.POINT:
            state[s.FX] -= x
            state[s.FY] -= y
            state[s.MOMENT] -= turn
        elif strains:
            state[s.DX] += x
            state[s.DY] += y
            state[s.DR] += turn
