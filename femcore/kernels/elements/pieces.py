"""Cuts members into pieces, and expands the section and the tangent of shaped ones into power series."""

import math

import numpy as np

from femcore.arrays import Floats, Floats3, Record, Records
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.octets import WIDTH, load, store
from femcore.kernels.polynomials import sign_changes

_FIELDS = len(r.VARYING)
_CENTROID = _FIELDS - 1  # the last field, which has an octet to itself
_SECTION_AT = 2  # among the rows of a `SHAPE`, after its tangent
_TAIL = 2e-13  # of a series' first two terms
# A deflection is a product of a flexibility and up to four tangents, which converges more slowly than each.
_CURVED_TAIL, _MOST_TURN = 1e-15, 0.3
_STEPS = 1 / np.arange(1.0, 2 * r.TERMS + 1)
_PER_GAP = 1 / (r.SAMPLE_POINTS[:, None] - r.SAMPLE_POINTS + np.eye(r.SAMPLES))
# Eight fields side by side. The polynomials end in a row of zeros.
_RATIOS = r.record(ratio=(2, r.SAMPLES + 1, WIDTH), per_first=WIDTH, series=(r.TERMS, WIDTH))


@kernel
def cut_pieces(
    spans: r.Spans, loads: r.LoadTable, stretches: r.StretchTable, breaks: r.BreakTable, out: r.Pieces, rows: Floats3
) -> tuple[int, int]:
    """Count the pieces and the shaped ones among them, and fill as many as `out` has room for.

    `rows` are the numbers of `out.shapes`. All tables are in the order of the members; the last two also along each.
    """
    ratio, work = np.zeros(1, _RATIOS), np.empty((r.TERMS + 3, r.TERMS))
    count = shaped = stretch = next_break = next_load = 0
    for number in range(len(spans.properties)):
        first_load = next_load
        while next_load < len(loads) and loads[next_load].member == number:
            next_load += 1
        member, own = spans.properties[number], loads[first_load:next_load]
        out.of_member[number], last = count, spans.of_member[number + 1] - 1
        for span in range(spans.of_member[number], last + 1):
            out.of_span[span], at = count, spans.starts[span]
            span_end = spans.starts[span + 1] if span < last else member.length
            while at < span_end:
                while next_break < len(breaks) and (breaks[next_break].member, breaks[next_break].at) <= (number, at):
                    next_break += 1
                piece = out.table[min(count, len(out.table) - 1)]
                piece.start, piece.end, piece.series, piece.law = at, _next_load(own, at, span_end), -1, r.UNIFORM
                piece.ground[0], piece.ground[1] = member.ground, 0.0
                if next_break < len(breaks) and breaks[next_break].member == number:
                    piece.end = min(piece.end, breaks[next_break].at)
                if member.kind == r.SHAPED:
                    while stretches[stretch].member < number or stretches[stretch].end <= at:
                        stretch += 1
                    piece.series, shaped = min(shaped, len(rows) - 1), shaped + 1
                    first = spans.geometry[spans.of_member[number]]
                    shape, series = out.shapes[piece.series], rows[piece.series]
                    _shape_piece(piece, member, first, stretches[stretch], shape, series, ratio[0], work)
                at, count = piece.end, count + 1
    out.of_member[-1] = out.of_span[-1] = count
    return count, shaped


@subroutine
def _next_load(loads: Records, at: float, end: float) -> float:
    for row in loads:
        if at < row.start < end:
            end = row.start
        if at < row.end < end:
            end = row.end
    return end


@subroutine
def _shape_piece(
    piece: Record,
    member: Record,
    first: Record,
    stretch: Record,
    shape: Record,
    rows: Floats,
    ratio: Record,
    work: Floats,
) -> None:
    """Fill the piece's series, and shorten it until they converge."""
    piece.end, curved = min(piece.end, stretch.end), member.curvature > 0
    piece.law = r.CURVED if curved else (r.TAPERED if stretch.tapered else r.UNIFORM)
    reach, h = stretch.end - stretch.start, piece.end - piece.start
    if stretch.tapered:
        _expand_section(stretch.samples, (piece.start - stretch.start) / reach, h / reach, ratio, rows[_SECTION_AT:])
    else:
        _constant_section(stretch.samples, rows[_SECTION_AT:])
    for j in range(r.TERMS):
        shape.tangent_x[j], shape.tangent_y[j] = 1.0 if j == 0 else 0.0, 0.0
    share = 1.0
    if curved:
        start_angle = math.atan2(first.tangent[0, 1], first.tangent[0, 0])
        turn = _expand_tangent(member, stretch.parabolic, start_angle, piece.start, h, shape, work)
        share = min(_MOST_TURN / abs(turn), 1.0)
        if stretch.secant:
            for series in (shape.bending, shape.per_w_top, shape.per_w_bottom):
                _multiply(series, shape.tangent_x)
    if piece.law != r.UNIFORM:
        share = min(share, _converging_share(rows[: _SECTION_AT + _FIELDS], _CURVED_TAIL if curved else _TAIL))
    if share < 1:  # two even pieces, rather than one and a sliver
        _shorten(piece, rows, min(share, 0.5))
    if curved:
        _stop_at_corner(piece, first, shape, rows, work)
    _integrate(shape.axial, shape.axial_moments[:4])
    _integrate(shape.centroid, shape.centroid_moments[: r.TERMS if shape.centroid[0] or shape.centroid[1] else 1])


@subroutine
def _expand_section(samples: Floats, start: float, width: float, work: Record, out: Floats) -> None:
    """Each field is the ratio of two polynomials, which are given by their values at `SAMPLE_POINTS`."""
    above, below, series = work.ratio[0], work.ratio[1], work.series
    for first in range(0, _FIELDS, WIDTH):
        fields = min(_FIELDS - first, WIDTH)
        if first == _CENTROID and _is_nought(samples[0, :, first]):  # but for a cut haunch
            for j in range(r.TERMS):
                out[first, j] = 0.0
            continue
        for field in range(fields):
            for k in range(r.SAMPLES):
                above[k, field], below[k, field] = samples[0, k, first + field], samples[1, k, first + field]
        _to_powers(above, start, width)
        _to_powers(below, start, width)
        for field in range(WIDTH):
            work.per_first[field] = 1 / below[0, field] if field < fields else 0.0
        for j in range(r.TERMS):
            total = load(above[min(j, r.SAMPLES)])
            for k in range(min(j, r.SAMPLES - 1), 0, -1):
                total = total - load(below[k]) * load(series[j - k])
            store(series[j], total * load(work.per_first))
        for field in range(fields):
            for j in range(r.TERMS):
                out[first + field, j] = series[j, field]


@subroutine
def _is_nought(values: Floats) -> bool:
    total = 0.0
    for value in values:
        total += abs(value)
    return total == 0


@subroutine
def _to_powers(p: Floats, start: float, width: float) -> None:
    """From the samples of eight polynomials to their coefficients in the fraction of the piece."""
    top = r.SAMPLES - 1
    for level in range(1, r.SAMPLES):  # Newton's divided differences
        for k in range(top, level - 1, -1):
            store(p[k], (load(p[k]) - load(p[k - 1])) * (width * _PER_GAP[k, k - level]))
    for level in range(top - 1, -1, -1):
        root = (r.SAMPLE_POINTS[level] - start) / width
        for k in range(level, top):
            store(p[k], load(p[k]) - load(p[k + 1]) * root)


@subroutine
def _constant_section(samples: Floats, out: Floats) -> None:
    for field in range(_FIELDS):
        for j in range(r.TERMS):
            out[field, j] = 0.0
        out[field, 0] = samples[0, 0, field] / samples[1, 0, field]


@subroutine
def _expand_tangent(
    member: Record, parabolic: int, start_angle: float, at: float, h: float, shape: Record, work: Floats
) -> float:
    """The tangent turns at a constant rate, or on a parabola by the cube of its x. Return the rate at the start."""
    x, y, rate, square = shape.tangent_x, shape.tangent_y, work[0], work[1]
    crown = -math.copysign(member.curvature, start_angle)
    if parabolic:
        z = _parabola_parameter(4 * crown * (at - member.length / 2))
        x[0], y[0] = 1 / math.cosh(z), math.tanh(z)
    else:
        angle = start_angle * (1 - 2 * at / member.length)
        x[0], y[0] = math.cos(angle), math.sin(angle)
    for j in range(r.TERMS - 1):
        square[j] = _term(x, x, j)
        rate[j] = h * crown * (_term(square, x, j) if parabolic else (0.0 if j else 1.0))
        x[j + 1], y[j + 1] = -_term(rate, y, j) * _STEPS[j], _term(rate, x, j) * _STEPS[j]
    return rate[0]


@subroutine
def _parabola_parameter(target: float) -> float:
    """z with sinh 2z + 2z = target. The slope is then sinh z."""
    z = math.asinh(target / 2) / 2
    for _ in range(40):
        step = (math.sinh(2 * z) + 2 * z - target) / (2 * math.cosh(2 * z) + 2)
        z -= step
        if abs(step) < 1e-9:  # Newton squares what is left
            break
    return z


@subroutine
def _term(a: Floats, b: Floats, term: int) -> float:
    total = 0.0
    for i in range(term + 1):
        total += a[i] * b[term - i]
    return total


@subroutine
def _multiply(series: Floats, factor: Floats) -> None:
    for j in range(r.TERMS - 1, -1, -1):
        series[j] = _term(series, factor, j)


@subroutine
def _converging_share(rows: Floats, tail: float) -> float:
    """Of the piece, on which the last two terms of every series are negligible."""
    excess = 1.0
    for row in rows:
        size = abs(row[0]) + abs(row[1])
        if abs(row[-1]) + abs(row[-2]) > tail * size * excess:
            excess = (abs(row[-1]) + abs(row[-2])) / (tail * size + 1e-300)
    return 1.0 if excess == 1 else max(excess ** (-1 / (r.TERMS - 2)), 1e-9)


@subroutine
def _shorten(piece: Record, rows: Floats, share: float) -> None:
    end = piece.start + share * (piece.end - piece.start)
    if end > piece.start:
        share, piece.end, power = (end - piece.start) / (piece.end - piece.start), end, 1.0
        for j in range(r.TERMS):
            for row in range(_SECTION_AT + _FIELDS):
                rows[row, j] *= power
            power *= share


@subroutine
def _stop_at_corner(piece: Record, chord: Record, shape: Record, rows: Floats, work: Floats) -> None:
    """Where the tangent is level or plumb, a projected load has a kink."""
    component, zeros = work[-1], work[-2]
    for along, across in ((chord.cos, -chord.sin), (chord.sin, chord.cos)):
        for j in range(r.TERMS):
            component[j] = along * shape.tangent_x[j] + across * shape.tangent_y[j]
        if sign_changes(component, variable(0), work, zeros) and 1e-9 < zeros[0] < 1 - 1e-9:
            _shorten(piece, rows, zeros[0])


@subroutine
def _integrate(series: Floats, moments: Floats) -> None:
    for power in range(len(moments)):
        total = 0.0
        for j in range(r.TERMS):
            total += series[j] * _STEPS[j + power]
        moments[power] = total
