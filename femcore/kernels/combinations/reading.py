"""The results along the members of settled combinations. Only `trace` keeps their polynomials."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Ints1, Record, Records
from femcore.kernels import records as r
from femcore.kernels.combinations import beams as b
from femcore.kernels.combinations.beams import STATE, STEPS, Beams, convolve, cross, own_axial_force
from femcore.kernels.elements.series import FX
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.octets import WIDTH, load, store
from femcore.kernels.polynomials import horner, sign_changes

_ROWS = len(r.QUANTITIES)
_TIE = 1e-13  # of a polynomial's size
# By at most so much does tʲ fall short of t, between 0 and 1. It is rounded up.
_SAGS = np.array([0.0, 0.0, *(1.001 * (1 - 1 / j) * j ** (-1 / (j - 1)) for j in range(2, r.TERMS))])

# `rigid` is the movement of the span's start. The line through the member's ends lies at `height` there, with `tilt`.
_WALK = r.record(
    state=(STATE, WIDTH),
    rigid=(3, WIDTH),
    height=WIDTH,
    tilt=WIDTH,
    normal=(b.FORCE_TERMS, WIDTH),
    polynomials=(_ROWS, r.TERMS, WIDTH),
    bounds=(3, WIDTH),
)


class Settled(NamedTuple):
    factors: Floats2
    states: r.ElementStates
    cases: Ints1  # the rows of both that are asked for
    first_member: int
    last_member: int
    rows: int  # N, V and M alone, or all quantities


class Stations(NamedTuple):
    """Positions in the order of their pieces, as fractions of those."""

    of_piece: Ints1  # each piece's first position, and the total
    fractions: Floats1
    places: Ints1  # of each in the output
    rows: Ints1


@kernel
def read(beams: Beams, settled: Settled, traced: Floats4, stations: Stations, values: Floats3, peaks: Floats4) -> None:
    """Fill those outputs that are not empty.

    `traced` (cases, pieces, rows, terms) takes the polynomials, and `values` (cases, rows, positions) those at the
    `stations`. `peaks` (rows, members, 2, 6) takes the least and the greatest value: with its position, its case, and
    N, V and M there.
    """
    walks, series = np.zeros(1, _WALK), np.zeros(1, b.SERIES)
    factors, loads = np.zeros((settled.factors.shape[1], WIDTH)), np.zeros((len(beams.pieces), b.LOAD_ROWS, WIDTH))
    work = np.empty((r.TERMS + 3, r.TERMS))
    for first in range(0, len(settled.cases), WIDTH):
        walk = walks[0]  # within the loop, since a record does not keep its table from being freed
        state, normal = walk.state[:], walk.normal[:]
        cases = settled.cases[first : first + WIDTH]
        for lane in range(len(cases)):
            for case in range(len(factors)):
                factors[case, lane] = settled.factors[cases[lane], case]
        b.combine_loads(beams.loads, factors, loads)
        for member in range(settled.first_member, settled.last_member):
            spans = beams.first_span[member], beams.first_span[member + 1]
            for span in range(spans[0], spans[1]):
                _enter(beams.geometry, spans, span, settled.states, cases, walk)
                for at in range(beams.of_span[span], beams.of_span[span + 1]):
                    piece, shape = beams.pieces[at], beams.shapes[at]
                    own_axial_force(state, loads[at], normal)
                    cross(state, walk.rigid[2], normal, loads[at], piece, shape, variable(r.TERMS), series[0])
                    _forces(series[0], walk.polynomials)
                    if settled.rows > r.UX:
                        _movements(series[0], loads[at, b.STRAIN], piece, shape, beams.geometry[span], walk)
                        _stresses(series[0], piece, shape, walk.polynomials)
                    if len(traced):
                        _copy(walk.polynomials, at, traced[first : first + len(cases)])
                    if len(values):
                        _evaluate(walk, stations, at, values[first : first + len(cases)])
                    for row in range(len(peaks)):
                        _search(walk, row, piece, first, len(cases), work, peaks[row, member])


@subroutine
def _enter(geometry: Records, spans: tuple[int, int], span: int, states: Records, cases: Ints1, walk: Record) -> None:
    length = way = 0.0
    for other in range(spans[0], spans[1]):
        way = length if other == span else way
        length += geometry[other].reach[0]
    for lane in range(len(cases)):
        own = states[cases[lane]]
        for i in range(3):
            walk.rigid[i, lane], walk.state[FX + i, lane] = own[span].start_move[i], own[span].start_force[i]
            walk.state[i, lane] = 0.0
        walk.tilt[lane] = (own[spans[1] - 1].end_move[1] - own[spans[0]].start_move[1]) / length
        walk.height[lane] = own[spans[0]].start_move[1] + walk.tilt[lane] * way


@subroutine
def _forces(series: Record, out: Floats) -> None:
    for j in range(r.TERMS):
        store(out[r.N, j], load(series.along[j]))
        store(out[r.V, j], load(series.across[j]))
        store(out[r.M, j], load(series.moment[j]))


@subroutine
def _movements(series: Record, strain: Floats, piece: Record, shape: Record, chord: Record, walk: Record) -> None:
    out, h, turn, tilt = walk.polynomials, piece.end - piece.start, load(walk.rigid[2]), load(walk.tilt)
    ux = load(series.origin[0]) + load(walk.rigid[0])
    uy = load(series.origin[1]) + load(walk.rigid[1]) + turn * piece.offset
    for j in range(r.TERMS):
        store(out[r.UX, j], chord.cos * ux - chord.sin * uy)
        store(out[r.UY, j], chord.sin * ux + chord.cos * uy)
        store(out[r.RZ, j], load(series.rotation[j]) + (0.0 if j else 1.0) * turn)
        store(out[r.DEFLECTION, j], uy - tilt * (piece.offset if j == 0 else (h if j == 1 else 0.0)))
        stretch = (0.0 if j else 1.0) * load(strain)
        for i in range(0 if piece.tapered else j, min(j + 1, b.FORCE_TERMS)):
            stretch = stretch + load(series.along[i]) * (piece.axial * shape.axial[j - i])
        if shape.centroid_moments[0] != 0:
            stretch = stretch + convolve(series.bend, shape.centroid, j)
        ux, uy = stretch * (h * STEPS[j]), (load(series.slope[j]) + (0.0 if j else 1.0) * turn) * (h * STEPS[j])
    store(out[r.DEFLECTION, 0], load(out[r.DEFLECTION, 0]) - load(walk.height))


@subroutine
def _stresses(series: Record, piece: Record, shape: Record, out: Floats) -> None:
    for j in range(r.TERMS):
        top = bottom = 0.0 * load(series.along[j])
        for i in range(0 if piece.tapered else j, min(j + 1, b.FORCE_TERMS)):
            top = bottom = top + load(series.along[i]) * shape.per_area[j - i]
        if piece.tapered:
            top = top - convolve(series.centred, shape.per_w_top, j)
            bottom = bottom + convolve(series.centred, shape.per_w_bottom, j)
        else:
            moment = load(series.centred[j])
            top, bottom = top - moment * shape.per_w_top[0], bottom + moment * shape.per_w_bottom[0]
        store(out[r.STRESS_TOP, j], top)
        store(out[r.STRESS_BOTTOM, j], bottom)


@subroutine
def _copy(polynomials: Floats, piece: int, out: Floats) -> None:
    for lane in range(len(out)):
        for row in range(out.shape[2]):
            for j in range(r.TERMS):
                out[lane, piece, row, j] = polynomials[row, j, lane]


@subroutine
def _evaluate(walk: Record, stations: Stations, piece: int, out: Floats) -> None:
    for number in range(stations.of_piece[piece], stations.of_piece[piece + 1]):
        t = stations.fractions[number]
        for row in range(len(stations.rows)):
            p = walk.polynomials[stations.rows[row]]
            value = load(p[r.TERMS - 1])
            for j in range(r.TERMS - 2, -1, -1):
                value = value * t + load(p[j])
            store(walk.bounds[0], value)
            for lane in range(len(out)):
                out[lane, row, stations.places[number]] = walk.bounds[0, lane]


@subroutine
def _search(walk: Record, row: int, piece: Record, first: int, count: int, work: Floats, best: Floats) -> None:
    """A polynomial strays from its chord by no more than its terms do, which rules nearly all of them out."""
    p, bounds = walk.polynomials[row], walk.bounds
    rises, lifts = load(p[1]), 0.0 * load(p[1])
    for j in range(2, r.TERMS):
        rises, lifts = rises + load(p[j]), lifts + load(p[j]) * _SAGS[j]
    store(bounds[0], rises)
    store(bounds[1], lifts)
    for lane in range(WIDTH):
        total = 0.0
        for j in range(2, r.TERMS):
            total += abs(p[j, lane]) * _SAGS[j]
        bounds[2, lane] = total
    least, greatest = best[0, 0], best[1, 0]
    for lane in range(count):
        start, rise, lift, sag = p[0, lane], bounds[0, lane], bounds[1, lane], bounds[2, lane]
        low, high = start + min(rise, 0.0) - (sag + lift) / 2, start + max(rise, 0.0) + (sag - lift) / 2
        margin, case = _TIE * (abs(start) + abs(rise) + sag), first + lane
        if low - margin > least and high + margin < greatest:
            continue
        if _beats(low, case, margin, 0, best) or _beats(high, case, margin, 1, best):
            _take_peaks(walk.polynomials, row, lane, case, margin, piece, work, best)


@subroutine
def _beats(value: float, case: int, margin: float, side: int, best: Floats) -> bool:
    """Of values that differ by round-off alone, the earliest case has it."""
    lead = value - best[1, 0] if side else best[0, 0] - value
    return lead >= -margin if case < best[side, 2] else lead > margin


@subroutine
def _take_peaks(
    polynomials: Floats, row: int, lane: int, case: int, margin: float, piece: Record, work: Floats, best: Floats
) -> None:
    p, zeros, terms = work[-1], work[-2], variable(r.TERMS)
    for j in range(r.TERMS):
        p[j] = polynomials[row, j, lane]
    count = sign_changes(p, variable(1), work, zeros)
    for i in range(-1, count + 1):
        t = 0.0 if i < 0 else (zeros[i] if i < count else 1.0)
        value = horner(p, terms, t)
        for side in range(2):
            if _beats(value, case, margin, side, best):
                best[side, 0], best[side, 1], best[side, 2] = value, (1 - t) * piece.start + t * piece.end, case
                for force in range(3):
                    best[side, 3 + force] = horner(polynomials[force, :, lane], terms, t)
