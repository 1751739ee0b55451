"""Makes the rods of a mesh, and puts a combination's loads on them."""

import math

from femcore.arrays import Floats, Floats1, Ints1, Record, Records
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.large import tables as t
from femcore.kernels.large.tables import END, FRACTIONS, POINTS

# Rigid parts are this much less flexible in the matrix alone; Newton's method removes the rest.
_RIGID_AXIAL, _RIGID_BENDING, _RIGID_BAR = 1e-4, 1e-7, 1e-3


@kernel
def make_rods(
    spans: r.Spans, pieces: r.Pieces, stretches: r.StretchTable, cases: t.Cases, members: t.MemberTable,
    rods: t.RodTable, of_span: Ints1,
) -> tuple[int, int, int]:  # fmt: skip
    """Return how many rods, spans and pieces there are.

    A rod follows a taper twice as far as a power series does. It then takes two `pieces`, which become one.
    """
    count = made = kept = piece = stretch = 0
    for number in range(len(members)):
        own, member, pieces.of_member[number] = spans.properties[number], members[number], kept
        for span in range(spans.of_member[number], spans.of_member[number + 1]):
            last, of_span[made], made = pieces.of_span[span + 1] - 1, count, made + (own.kind != r.CABLE)
            reach, pieces.of_span[span] = pieces.table[last].end - pieces.table[piece].start, kept
            while piece <= last:
                one = other = pieces.table[piece]
                if one.law == r.TAPERED and piece < last and not (member.is_cut or own.ground):
                    while stretches[stretch].member < number or stretches[stretch].end < one.end:
                        stretch += 1
                    if one.end < stretches[stretch].end and not _load_changes(cases, number, one.end):
                        other, piece = pieces.table[piece + 1], piece + 1
                if own.kind != r.CABLE:
                    rod, count = rods[count], count + 1
                    rod.member, rod.piece, rod.share = number, kept, (other.end - one.start) / reach
                    _make_rod(rod, one, other, pieces.shapes, own, spans.geometry[span], member)
                one.end = other.end
                pieces.table[kept], kept, piece = one, kept + 1, piece + 1
    of_span[made], pieces.of_span[-1], pieces.of_member[-1] = count, kept, kept
    return count, made, kept


@subroutine
def _load_changes(cases: t.Cases, member: int, at: float) -> bool:
    for row in range(cases.of_member[member], cases.of_member[member + 1]):
        if cases.table[row].start == at or cases.table[row].end == at:
            return True
    return False


@subroutine
def _make_rod(
    rod: Record, one: Record, other: Record, shapes: Records, own: Record, chord: Record, member: Record
) -> None:
    rod.length = other.end - one.start
    for point in range(POINTS):
        at = rod.at[point] = one.start + rod.length * FRACTIONS[point] if point < END else other.end
        rod.ground[point] = one.ground[0] + one.ground[1] * FRACTIONS[point]
        if one.series < 0:
            _set_prismatic(rod, point, own)
        else:
            piece = one if at <= one.end else other
            _set_shaped(rod, point, shapes[piece.series], (at - piece.start) / (piece.end - piece.start))
        _turn_and_stiffen(rod, point, own, chord, member)
    rod.tightening, rod.lifts = member.tightening, member.lifts
    rod.is_sheared, rod.is_grounded = rod.shear[1] != 0, rod.ground[1] != 0


@subroutine
def _set_prismatic(rod: Record, point: int, own: Record) -> None:
    rod.cos[point], rod.sin[point], rod.centroid[point] = 1.0, 0.0, 0.0
    rod.axial[point], rod.bending[point], rod.shear[point] = own.axial, own.bending, own.shear
    rod.weight[point], rod.per_depth[point], rod.per_area[point] = own.weight, own.per_depth, own.per_area
    rod.per_w_top[point], rod.per_w_bottom[point] = own.per_w_top, own.per_w_bottom


@subroutine
def _set_shaped(rod: Record, point: int, shape: Record, at: float) -> None:
    rod.cos[point], rod.sin[point] = _value(shape.tangent_x, at), _value(shape.tangent_y, at)
    rod.axial[point], rod.bending[point] = _value(shape.axial, at), _value(shape.bending, at)
    rod.shear[point], rod.centroid[point] = _value(shape.shear, at), _value(shape.centroid, at)
    rod.weight[point], rod.per_depth[point] = _value(shape.weight, at), _value(shape.per_depth, at)
    rod.per_w_top[point], rod.per_w_bottom[point] = _value(shape.per_w_top, at), _value(shape.per_w_bottom, at)
    rod.per_area[point] = _value(shape.per_area, at)


@subroutine
def _value(series: Floats, at: float) -> float:
    total = 0.0
    for term in range(r.TERMS - 1, -1, -1):
        total = total * at + series[term]
    return total


@subroutine
def _turn_and_stiffen(rod: Record, point: int, own: Record, chord: Record, member: Record) -> None:
    x, y, axial, bending = rod.cos[point], rod.sin[point], rod.axial[point], rod.bending[point]
    rod.cos[point], rod.sin[point] = chord.cos * x - chord.sin * y, chord.sin * x + chord.cos * y
    rod.nominal_axial[point], rod.soft_axial[point], rod.soft_bending[point] = axial * member.axial, axial, bending
    if own.rigid_axial:
        rod.axial[point], rod.soft_axial[point] = 0.0, axial * member.axial * _RIGID_AXIAL
    if own.rigid_bending:
        softness = _RIGID_BAR * member.axial if own.kind == r.BAR else _RIGID_BENDING * member.bending
        rod.bending[point], rod.shear[point], rod.soft_bending[point] = 0.0, 0.0, bending * softness


@kernel
def apply_loads(elements: t.Elements, cases: t.Cases, factors: Floats1, out: t.Loading) -> int:
    """`out` comes as zeros. Return a node at which a moment meets nothing that could carry it, or else -1."""
    for case in range(len(factors)):
        if factors[case]:
            _add(cases.nodal[case], factors[case], out.nodal)
            _add(cases.connectors[case], factors[case], out.connectors)
            _add(cases.cables[case], factors[case], out.cables)
    for number in range(len(elements.rods)):
        load_rod(elements.rods[number], cases, factors, out.rods[number])
    for span in range(len(elements.of_span) - 1):
        for way in range(3):
            out.nodal[elements.ends[span, 0], way] += out.rods[elements.of_span[span]].at_start[way]
    for node in range(len(out.nodal)):
        if out.nodal[node, 2] and elements.unknowns[node, 2] < 0:
            return node
    return -1


@subroutine
def _add(values: Floats, factor: float, total: Floats) -> None:
    for row in range(len(values)):
        for column in range(values.shape[1]):
            total[row, column] += factor * values[row, column]


@subroutine
def load_rod(rod: Record, cases: t.Cases, factors: Floats, out: Record) -> None:
    for row in range(cases.of_member[rod.member], cases.of_member[rod.member + 1]):
        load = cases.table[row]
        factor = factors[load.case]
        if factor and load.kind == r.POINT:
            _add_point_load(rod, load, factor, out)
        elif factor and covers(load, rod) and load.kind != r.IMPERFECTION:
            _add_spread_load(rod, load, factor, out)
    first, last = initial_slopes(rod, cases, factors)
    cos, sin = math.cos(first), math.sin(first)
    for point in range(POINTS):
        if last != first:
            slope = first + (last - first) * FRACTIONS[point]
            cos, sin = math.cos(slope), math.sin(slope)
        x, y = rod.cos[point], rod.sin[point]
        out.cos[point], out.sin[point] = cos * x - sin * y, sin * x + cos * y


@subroutine
def covers(load: Record, rod: Record) -> bool:
    return bool(load.start <= rod.at[0] and load.end >= rod.at[END])


@subroutine
def initial_slopes(rod: Record, cases: t.Cases, factors: Floats) -> tuple[float, float]:
    """At the rod's start and at its end."""
    first = last = 0.0
    for row in range(cases.of_member[rod.member], cases.of_member[rod.member + 1]):
        load = cases.table[row]
        if load.kind == r.IMPERFECTION and factors[load.case] and covers(load, rod):
            rate = (load.values[1] - load.values[0]) / (load.end - load.start)
            first += factors[load.case] * (load.values[0] + rate * (rod.at[0] - load.start))
            last += factors[load.case] * (load.values[0] + rate * (rod.at[END] - load.start))
    return first, last


@subroutine
def _add_point_load(rod: Record, load: Record, factor: float, out: Record) -> None:
    point = END if load.start > 0 else 0
    if load.start == rod.at[point]:
        cos, sin = (rod.cos[point], rod.sin[point]) if load.axes == r.LOCAL else (1.0, 0.0)
        total, x, y = out.at_end if point else out.at_start, factor * load.values[0], factor * load.values[1]
        total[0] += cos * x - sin * y
        total[1] += sin * x + cos * y
        total[2] += factor * load.values[2]


@subroutine
def _add_spread_load(rod: Record, load: Record, factor: float, out: Record) -> None:
    a, b, c, d = factor * load.values[0], factor * load.values[1], factor * load.values[2], factor * load.values[3]
    per_reach = 1 / (load.end - load.start)
    for point in range(POINTS):
        share, cos, sin = (rod.at[point] - load.start) * per_reach, rod.cos[point], rod.sin[point]
        x, y = a + (b - a) * share, c + (d - c) * share
        if load.kind == r.DISTRIBUTED:
            if load.axes == r.LOCAL:
                x, y = cos * x - sin * y, sin * x + cos * y
            elif load.axes == r.PROJECTED:
                x, y = x * abs(sin), y * abs(cos)
            out.qx[point] += x
            out.qy[point] += y
        elif load.kind == r.SELF_WEIGHT:
            out.qy[point] -= a * rod.weight[point]
        elif load.kind == r.COUPLE:
            out.couple[point] += x
        elif load.kind == r.STRAIN:
            out.strain[point] += a
            out.curvature[point] -= b * rod.per_depth[point]
