"""Straight members without ground, under the loads and the axial forces of eight combinations.

The equations are those of `elements.series`. The section force follows from statics, so only bending needs a series.
"""

from typing import Annotated, NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats3, Ints1, Record, Records
from femcore.kernels import records as r
from femcore.kernels.elements import series as s
from femcore.kernels.elements.piece_loads import apply_jumps, spread_loads
from femcore.kernels.elements.prismatic import piece_shape
from femcore.kernels.jit import flag, kernel, subroutine
from femcore.kernels.octets import WIDTH, Octet, load, store

STATE = s.MOMENT + 1  # the deformation and the section force
FORCE_TERMS = 4  # the weight of a taper is at most quadratic, and so a section force cubic
STEPS = 1 / np.arange(1.0, r.TERMS + 1)
_ONE = np.uint64(1)

# The loads on a piece: the jumps of the state at its start (6) and at its end (6), the later terms of the section
# force (3 and 3), those of the couple (2) and of the initial slope (2), the strain, and the curvature times the depth.
AT_START, AT_END, ALONG, ACROSS, COUPLE, LEAN, STRAIN, GRADIENT, LOAD_ROWS = 0, 6, 12, 15, 18, 20, 22, 23, 24

# `axial` and `bending` are 0 for a rigid member, else 1. `offset` is the way from the start of the span.
PIECE = r.record(start=float, end=float, offset=float, axial=float, bending=float, tapered=int)
LOAD = r.record(case=int, piece=int, row=int, value=float)

# The series on one piece. `across` is V, `centred` the moment about the centroid, and `origin` the first deformation.
SERIES = r.record(
    origin=(2, WIDTH),
    softened=WIDTH,
    **dict.fromkeys(("along", "across", "moment", "centred", "bend", "rotation", "slope"), (r.TERMS, WIDTH)),
)


class Beams(NamedTuple):
    pieces: Annotated[Records, PIECE, 1]
    shapes: r.ShapeTable  # one for each piece
    of_span: Ints1  # each span's first piece, and the total
    first_span: Ints1  # of each member, and the total
    geometry: r.GeometryTable
    loads: Annotated[Records, LOAD, 1]  # those that are not zero


@kernel
def tabulate_loads(spans: r.Spans, pieces: r.Pieces, loads: r.MemberLoads, shapes: r.ShapeTable, out: Floats3) -> None:
    """Fill `out` (cases, pieces, load rows), and the `shapes` of the prismatic pieces."""
    w = np.zeros((s.WORK_ROWS, r.TERMS + 1))
    for number in range(len(spans.properties)):
        member, row = spans.properties[number], spans.geometry[spans.of_member[number]]
        chord, rows = (row.cos, row.sin), loads.table[loads.of_member[number] : loads.of_member[number + 1]]
        for at in range(pieces.of_member[number], pieces.of_member[number + 1]):
            piece, shape = pieces.table[at], shapes[at]
            if piece.series < 0:
                piece_shape(member, shape)
            for case in range(len(out) if len(rows) else 0):
                own = out[case, at]
                apply_jumps(own[AT_START:], rows, case, piece.start, chord, (1.0, 0.0), flag(True))
                if piece.end == member.length:
                    apply_jumps(own[AT_END:], rows, case, piece.end, chord, (1.0, 0.0), flag(True))
                spread_loads(w, rows, case, piece, chord, shape, flag(True))
                for j in range(2 if piece.law == r.UNIFORM else FORCE_TERMS - 1):
                    step = (piece.start - piece.end) * STEPS[j]
                    own[ALONG + j], own[ACROSS + j] = w[s.QX, j] * step, w[s.QY, j] * step
                for j in range(2):
                    own[COUPLE + j], own[LEAN + j] = w[s.COUPLE, j], w[s.LEAN, j]
                own[STRAIN] = w[s.STRAIN, 0]
                own[GRADIENT] = w[s.CURVATURE, 0] / shape.per_depth[0] if w[s.CURVATURE, 0] else 0.0


@subroutine
def take_lanes(rows: Floats, first: int, out: Floats) -> None:
    """Turn eight rows into the lanes of `out`. Past the end of the table, its last row is repeated."""
    for lane in range(WIDTH):
        row = rows[min(first + lane, len(rows) - 1)]
        for column in range(len(out)):
            out[column, lane] = row[column]


@subroutine
def clear(values: Floats) -> None:
    for row in range(len(values)):
        for lane in range(WIDTH):
            values[row, lane] = 0.0


@subroutine
def combine_loads(loads: Records, factors: Floats, out: Floats) -> None:
    """Fill `out` (pieces, load rows, lanes) from the `factors` (cases, lanes)."""
    for piece in range(len(out)):
        clear(out[piece])
    for entry in loads:
        total = out[entry.piece, entry.row]
        store(total, load(total) + entry.value * load(factors[entry.case]))


@subroutine
def own_axial_force(state: Floats, loads: Floats, out: Floats) -> None:
    """The series of N on the piece that `state` is about to cross."""
    store(out[0], load(state[s.FX]) + load(loads[AT_START + s.FX]))
    for j in range(1, FORCE_TERMS):
        store(out[j], load(loads[ALONG + j - 1]))


@subroutine
def convolve(octets: Floats, numbers: Floats, term: int) -> Octet:
    """One term of the product of two series. It keeps two sums, so that neither waits for the other."""
    even = odd = 0.0 * load(octets[0])
    for pair in range((term + 1) // 2):
        i, k = np.uint64(2 * pair), np.uint64(term - 2 * pair)  # unsigned, or numba tests each for being negative
        even, odd = even + load(octets[i]) * numbers[k], odd + load(octets[i + _ONE]) * numbers[k - _ONE]
    return even + odd if term % 2 else even + odd + load(octets[term]) * numbers[0]


@subroutine
def cross(
    state: Floats, turn: Floats, n: Floats, loads: Floats, piece: Record, shape: Record, terms: int, series: Record
) -> None:
    """Advance `state` over a piece whose axial force is `n`, in a span whose start has turned by `turn`."""
    h, shear = piece.end - piece.start, piece.bending * shape.shear[0]
    eccentric, flexibility = shape.centroid_moments[0] != 0, piece.bending * shape.bending[0]
    for lane in range(WIDTH if shear else 0):
        series.softened[lane] = 1 / (1 + shear * n[0, lane])
    own_axial_force(state, loads, series.along[:])
    dx, dy = load(state[s.DX]) + load(loads[s.DX]), load(state[s.DY]) + load(loads[s.DY])
    rotation, moment = load(state[s.DR]) + load(loads[s.DR]), load(state[s.MOMENT]) + load(loads[s.MOMENT])
    store(series.origin[0], dx)
    store(series.origin[1], dy)
    fx = last = older = oldest = 0.0 * load(loads[STRAIN])  # the last three are terms of the total slope
    fy, end_rotation, end_moment = load(state[s.FY]) + load(loads[s.FY]), rotation, moment
    tapered, gradient, flexibilities, centred_terms = (
        piece.tapered,
        load(loads[GRADIENT]),
        shape.bending,
        series.centred,
    )
    for j in range(terms):
        centred = moment
        for i in range(min(j + 1, FORCE_TERMS) if eccentric else 0):
            centred = centred + load(series.along[i]) * shape.centroid[j - i]
        store(centred_terms[j], centred)
        if tapered:
            bend = convolve(centred_terms, flexibilities, j) * piece.bending + gradient * shape.per_depth[j]
        else:
            bend = centred * flexibility + gradient * (0.0 if j else shape.per_depth[0])
        across = load(n[3]) * oldest + load(n[2]) * older + load(n[1]) * last
        last, older, oldest = rotation, last, older
        if j < FORCE_TERMS:
            force = load(loads[ACROSS + j - 1]) if j else fy
            across, fx, fy = across - force, fx + load(series.along[j]), fy + force if j else fy
            dx = dx + load(series.along[j]) * (h * piece.axial * shape.axial_moments[j])
            if j < 2:
                last = last + load(loads[LEAN + j]) + (0.0 if j else 1.0) * load(turn)
        across, slope = across + load(n[0]) * last, rotation
        if shear:
            across = across * load(series.softened)
            slope, last = slope - shear * across, last - shear * across
        store(series.across[j], across)
        store(series.moment[j], moment)
        store(series.bend[j], bend)
        store(series.rotation[j], rotation)
        store(series.slope[j], slope)
        step = h * STEPS[j]
        rotation, moment = bend * step, (across - load(loads[COUPLE + j]) if j < 2 else across) * step
        dx, dy = dx + bend * (h * shape.centroid_moments[j] if eccentric else 0.0), dy + slope * step
        end_rotation, end_moment = end_rotation + rotation, end_moment + moment
    ends = dx + h * load(loads[STRAIN]), dy, end_rotation, fx, fy, end_moment
    for row in range(STATE):
        store(state[row], ends[row] + load(loads[AT_END + row]))
