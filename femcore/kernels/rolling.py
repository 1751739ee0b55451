"""Rolls wheels over influence lines, and finds the exact extremes of their sum.

Between the positions at which some wheel crosses a break of the line, the sum is one polynomial. Its extremes lie
at the ends of those intervals, on either side of a jump, or where its slope vanishes.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Floats5, Ints, Ints1
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.polynomials import horner, sign_changes

# A stretch of one line: where it lies on the path, and the origin and width of its polynomials' variable.
_FROM, _TO, _ORIGIN, _WIDTH = range(4)
# A candidate: the train's position, a position inside the same interval, and the value.
_AT, _INSIDE, _VALUE = range(3)
# What is found for each side: the positions of both cranes as above, then the value of each line.
FIRST_AT, SECOND_AT, FOUND_VALUES = 0, 2, 4

_REACH = 1e-11  # the path's ends are this much longer, so that a wheel can stand on the very end
_Cubic = tuple[float, float, float, float]


class Lines(NamedTuple):
    """The influence lines along a path, as `analysis.moving.surface` describes them."""

    breaks: Floats1
    spans: Ints1
    lines: Floats5
    jumps: Floats4


class Queries(NamedTuple):
    sources: Ints1
    cuts: Floats1  # where on the path the section lies
    senses: Floats1
    weights: Floats3  # (queries, rank, lines)


class Wheels(NamedTuple):
    table: Floats2  # offset, fx and fy, in order of offset: the first crane's, then the second's, closed up to it
    own: int  # how many belong to the first
    stay_on: bool
    qy: float


@subroutine
def _build_line(
    breaks: Floats,
    spans: Ints,
    lines: Floats,
    jumps: Floats,
    span: int,
    cut: float,
    sense: float,
    weights: Floats,
    extent: Floats,
    line: Floats,
) -> int:
    """Fill `line` (lines, fx and fy, stretches, terms), with the stretch under the section cut in two."""
    count, last, margin = 0, len(spans) - 1, _REACH * breaks[-1]
    for stretch in range(len(spans)):
        low, high = breaks[stretch] - margin * (stretch == 0), breaks[stretch + 1] + margin * (stretch == last)
        own = sense != 0 and spans[stretch] == span
        middle = min(max(cut, low), high) if own else high
        for part in range(2):
            first, final = (low, middle) if part == 0 else (middle, high)
            if final <= first:
                continue
            behind = 1.0 if own and (part == 0) == (sense > 0) else 0.0
            extent[count, _FROM], extent[count, _TO] = first, final
            extent[count, _ORIGIN], extent[count, _WIDTH] = breaks[stretch], breaks[stretch + 1] - breaks[stretch]
            for row in range(len(line)):
                for direction in range(2):
                    total = line[row, direction, count]
                    for j in range(len(total)):
                        total[j] = 0.0
                    for k in range(len(lines)):
                        plain, jump, weight = (
                            lines[k, direction, stretch],
                            jumps[k, direction, stretch],
                            weights[k, row],
                        )
                        for j in range(len(total) if weight else 0):
                            total[j] += weight * (plain[j] + behind * jump[j])
            count += 1
    return count


@subroutine
def _add_wheel(
    line: Floats, stretch: int, wheel: Floats, start: float, scale: float, shifted: Floats, total: Floats
) -> None:
    terms = len(total)
    for j in range(terms):
        shifted[j] = wheel[1] * line[0, stretch, j] + wheel[2] * line[1, stretch, j]
    power = 1.0
    for i in range(terms):  # Horner's scheme, repeated, moves the origin
        for j in range(terms - 2, i - 1, -1):
            shifted[j] += start * shifted[j + 1]
        total[i] += shifted[i] * power
        power *= scale


@subroutine
def _read_wheel(wheel: Floats) -> tuple[float, float, float]:
    return wheel[0], wheel[1], wheel[2]


@subroutine
def _plus_cubic(total: _Cubic, cubic: _Cubic, start: float, scale: float) -> _Cubic:
    a, b, c, d = cubic
    return (
        total[0] + (a + start * (b + start * (c + start * d))),
        total[1] + (b + start * (2 * c + 3 * start * d)) * scale,
        total[2] + (c + 3 * start * d) * (scale * scale),
        total[3] + d * (scale * scale * scale),
    )


@subroutine
def _roll(
    extent: Floats,
    line: Floats,
    wheels: Floats,
    start: float,
    end: float,
    alone: bool,
    on: Ints,
    work: Floats,
    found: Floats,
) -> int:
    """List the candidates in order of position. `on` keeps the stretch under each wheel.

    Of a crane that is `alone`, only those count that beat all before them.
    """
    least, most = np.inf, -np.inf
    stretches, terms, count, at = len(extent), line.shape[2], 0, start
    total, shifted, zeros = work[-1, :terms], work[-2], work[-3]
    for wheel in range(len(wheels)):
        on[wheel] = -1
    while at < end:
        following = end
        for wheel in range(len(wheels)):
            while on[wheel] < stretches:
                edge = (extent[0, _FROM] if on[wheel] < 0 else extent[on[wheel], _TO]) - wheels[wheel, 0]
                if edge > at:
                    following = min(following, edge)
                    break
                on[wheel] += 1
        if terms == 4:  # the cubics of prismatic members, in registers
            cubic = 0.0, 0.0, 0.0, 0.0
            for wheel in range(len(wheels)):
                if 0 <= on[wheel] < stretches:
                    (offset, fx, fy), own = _read_wheel(wheels[wheel]), extent[on[wheel]]
                    per_width, x, y = 1 / own[_WIDTH], line[0, on[wheel]], line[1, on[wheel]]
                    force = fx * x[0] + fy * y[0], fx * x[1] + fy * y[1], fx * x[2] + fy * y[2], fx * x[3] + fy * y[3]
                    origin = (at + offset - own[_ORIGIN]) * per_width
                    cubic = _plus_cubic(cubic, force, origin, (following - at) * per_width)
            total[0], total[1], total[2], total[3] = cubic
        else:
            for j in range(terms):
                total[j] = 0.0
            for wheel in range(len(wheels)):
                if 0 <= on[wheel] < stretches:
                    own = extent[on[wheel]]
                    origin, scale = (at + wheels[wheel, 0] - own[_ORIGIN]) / own[_WIDTH], (following - at) / own[_WIDTH]
                    _add_wheel(line, on[wheel], wheels[wheel], origin, scale, shifted, total)
        lowest = highest = total[0]
        for j in range(1, terms):
            lowest, highest = lowest + min(total[j], 0.0), highest + max(total[j], 0.0)
        hopeless = alone and least <= lowest and highest <= most
        stationary = -2 if hopeless else sign_changes(total, variable(1), work, zeros)
        for i in range(-1, stationary + 1):
            t = 0.0 if i < 0 else (zeros[i] if i < stationary else 1.0)
            found[count, _AT], found[count, _INSIDE] = at + t * (following - at), (at + following) / 2
            found[count, _VALUE] = horner(total, terms, t)
            least, most = min(least, found[count, _VALUE]), max(most, found[count, _VALUE])
            count += 1
        at = following
    return count


@subroutine
def _keep_best(first: Floats, second: Floats, paired: bool, out: Floats) -> None:
    """Closed up, the cranes share their candidates. Apart, each stands at one of its own, the second ahead."""
    for side in range(2):
        sign, best, behind, leader = 2.0 * side - 1, out[side], 0, -1
        for number in range(len(second)):
            value = second[number, _VALUE]
            if paired:
                while behind < len(first) and first[behind, _AT] < second[number, _AT]:
                    if leader < 0 or sign * first[behind, _VALUE] > sign * first[leader, _VALUE]:
                        leader = behind
                    behind += 1
                if leader < 0:
                    continue
                value += first[leader, _VALUE]
            if sign * value > sign * best[FOUND_VALUES]:
                other = first[leader] if paired else second[number]
                best[FIRST_AT], best[FIRST_AT + 1], best[FOUND_VALUES] = other[_AT], other[_INSIDE], value
                best[SECOND_AT], best[SECOND_AT + 1] = second[number, _AT], second[number, _INSIDE]


@subroutine
def _add_companions(extent: Floats, line: Floats, wheels: Floats, own: int, best: Floats) -> None:
    for wheel in range(len(wheels)):
        crane, (offset, fx, fy) = FIRST_AT if wheel < own else SECOND_AT, _read_wheel(wheels[wheel])
        for stretch in range(len(extent)):
            if extent[stretch, _FROM] - offset <= best[crane + 1] < extent[stretch, _TO] - offset:
                t, terms = (best[crane] + offset - extent[stretch, _ORIGIN]) / extent[stretch, _WIDTH], line.shape[3]
                for row in range(1, len(line)):
                    best[FOUND_VALUES + row] += fx * horner(line[row, 0, stretch], terms, t) + fy * horner(
                        line[row, 1, stretch], terms, t
                    )


@subroutine
def _add_uniform(extent: Floats, line: Floats, qy: float, work: Floats, out: Floats) -> None:
    """Each stretch between two zeros of the line goes to the side that it worsens."""
    terms, zeros = line.shape[3], work[-3]
    for stretch in range(len(extent)):
        origin, width = extent[stretch, _ORIGIN], extent[stretch, _WIDTH]
        low, end = (
            max((extent[stretch, _FROM] - origin) / width, 0.0),
            min((extent[stretch, _TO] - origin) / width, 1.0),
        )
        count = sign_changes(line[0, 1, stretch], variable(0), work, zeros)
        for i in range(count + 1):
            high, side = min(zeros[i], end) if i < count else end, 0
            if high <= low:
                continue
            for row in range(len(line)):
                upper = lower = 0.0
                for j in range(terms - 1, -1, -1):
                    upper = (upper + line[row, 1, stretch, j] / (j + 1)) * high
                    lower = (lower + line[row, 1, stretch, j] / (j + 1)) * low
                area = qy * width * (upper - lower)
                if row == 0:
                    side = 1 if area > 0 else 0
                out[side, FOUND_VALUES + row] += area
            low = high


@kernel
def roll(lines_of: Lines, queries: Queries, train: Wheels, out: Floats3) -> None:
    """Fill `out` (queries, least and greatest, FOUND_VALUES + lines); the first line governs, the others go with it."""
    (breaks, spans, lines, jumps), (sources, cuts, senses, weights), (wheels, own, stay_on, qy) = (
        lines_of,
        queries,
        train,
    )
    terms, total, length = lines.shape[4], len(wheels), breaks[-1]
    extent, line = np.empty((len(spans) + 1, 4)), np.empty((weights.shape[2], 2, len(spans) + 1, terms))
    on, work = np.empty(total, np.int64), np.empty((terms + 4, terms + 2))
    found = np.empty((3, (total * (len(spans) + 2) + 1) * (terms + 1), 3))
    counts = np.zeros(3, np.int64)
    for query in range(len(sources)):
        count = _build_line(
            breaks,
            spans,
            lines[sources[query]],
            jumps,
            sources[query],
            cuts[query],
            senses[query],
            weights[query],
            extent,
            line,
        )
        best = out[query]
        if total:
            best[0, FOUND_VALUES], best[1, FOUND_VALUES] = np.inf, -np.inf
            for group in range(3 if own < total else 1):  # both cranes closed up, the first, the second
                first, last = own if group == 2 else 0, own if group == 1 else total
                start, end = -wheels[total - 1, 0] - length / 100, 1.01 * length - wheels[0, 0]
                if stay_on:
                    start, end = extent[0, _FROM] - wheels[first, 0], extent[count - 1, _TO] - wheels[last - 1, 0]
                counts[group] = _roll(
                    extent[:count], line[0], wheels[first:last], start, end, group == 0, on, work, found[group]
                )
            for paired in range(2 if own < total else 1):
                _keep_best(found[1, : counts[1]], found[2 * paired, : counts[2 * paired]], paired == 1, best)
            for side in range(2):
                _add_companions(extent[:count], line, wheels, own, best[side])
        if qy != 0:
            _add_uniform(extent[:count], line, qy, work, best)
