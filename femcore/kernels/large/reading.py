"""The results in states of equilibrium. Each row of `states` goes with a row of `factors` on the cases."""

import math

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Ints1, Record
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.large import tables as t
from femcore.kernels.large.connectors import is_off, noise, open_gaps
from femcore.kernels.large.measures import first_point
from femcore.kernels.large.rods import pressure
from femcore.kernels.large.setting_up import initial_slopes
from femcore.kernels.large.tables import END, FRACTIONS, FX, FY, MOMENT, POINTS, RZ, UX, UY

_PER_GAP = 1 / (FRACTIONS[:, None] - FRACTIONS + np.eye(POINTS))


@subroutine
def _section_forces(rod: Record, state: Floats, slopes: tuple[float, float], point: int) -> tuple[float, float]:
    """N and V, along and across the deformed section."""
    turn = slopes[0] + (slopes[1] - slopes[0]) * FRACTIONS[point] + state[RZ, point]
    cos, sin, fx, fy = math.cos(turn), math.sin(turn), state[FX, point], state[FY, point]
    along, across = fx * rod.cos[point] + fy * rod.sin[point], fy * rod.cos[point] - fx * rod.sin[point]
    return along * cos + across * sin, along * sin - across * cos


@kernel
def read_ends(
    elements: t.Elements, of_member: Ints1, cases: t.Cases, factors: Floats2, states: Floats2, out: Floats3
) -> None:
    """`of_member` is each member's first rod, and the total. A cable has none."""
    for row in range(len(states)):
        points = states[row, first_point(elements) : -1].reshape((len(elements.rods), 6, POINTS))
        for member in range(len(of_member) - 1):
            for side in range(2 if of_member[member] < of_member[member + 1] else 0):
                number = of_member[member + side] - side
                rod, point = elements.rods[number], side * END
                N, V = _section_forces(rod, points[number], initial_slopes(rod, cases, factors[row]), point)
                out[row, member, 3 * side], out[row, member, 3 * side + 1] = N, V
                out[row, member, 3 * side + 2] = points[number, MOMENT, point]


@kernel
def trace(
    elements: t.Elements, of_member: Ints1, places: Floats3, cases: t.Cases, factors: Floats2, states: Floats2,
    chosen: Ints1, out: Floats4,
) -> None:  # fmt: skip
    """The polynomials (chosen, pieces, quantities, terms) on the members whose rods `of_member` bounds.

    `places` (rods, 4, points) are x and y in the axes of the undeformed chord, and that chord's cosine and sine.
    """
    values = np.empty((POINTS, len(r.QUANTITIES)))
    for case in range(len(chosen)):
        points = states[chosen[case], first_point(elements) : -1].reshape((len(elements.rods), 6, POINTS))
        for member in range(len(of_member) - 1):
            first, last = of_member[member], of_member[member + 1] - 1
            for number in range(first, last + 1):
                rod = elements.rods[number]
                _evaluate(rod, points[number], initial_slopes(rod, cases, factors[chosen[case]]), values)
                _deflect(places, points, number, first, last, values)
                _to_powers(values)
                for quantity in range(out.shape[2]):
                    for term in range(POINTS):
                        out[case, rod.piece, quantity, term] = values[term, quantity]


@subroutine
def _evaluate(rod: Record, state: Floats, slopes: tuple[float, float], values: Floats) -> None:
    for point in range(POINTS):
        own, (N, V) = values[point], _section_forces(rod, state, slopes, point)
        own[r.N], own[r.V], own[r.M], own[r.PRESSURE] = N, V, state[MOMENT, point], pressure(rod, state, point)[0]
        own[r.UX], own[r.UY], own[r.RZ] = state[UX, point], state[UY, point], state[RZ, point]
        direct, bending = N * rod.per_area[point], state[MOMENT, point] + N * rod.centroid[point]
        own[r.STRESS_TOP] = direct - bending * rod.per_w_top[point]
        own[r.STRESS_BOTTOM] = direct + bending * rod.per_w_bottom[point]


@subroutine
def _deflect(places: Floats, points: Floats, rod: int, first: int, last: int, values: Floats) -> None:
    """What the distance from the chord has gained, with the chord between the displaced ends."""
    cos, sin, from_x, from_y = places[rod, 2, 0], places[rod, 3, 0], points[first, UX, 0], points[first, UY, 0]
    x, y = points[last, UX, END] - from_x, points[last, UY, END] - from_y
    turn = math.atan2(cos * y - sin * x, places[last, 0, END] + cos * x + sin * y)
    less, sine = -2 * math.sin(turn / 2) ** 2, math.sin(turn)  # the cosine less 1 keeps a small deflection's digits
    for point in range(POINTS):
        x, y = points[rod, UX, point] - from_x, points[rod, UY, point] - from_y
        along, moved = places[rod, 0, point] + cos * x + sin * y, cos * y - sin * x
        values[point, r.DEFLECTION] = moved + less * (places[rod, 1, point] + moved) - sine * along


@subroutine
def _to_powers(values: Floats) -> None:
    """Newton's divided differences, and from his form to the powers of the rod's fraction."""
    for level in range(1, POINTS):
        for k in range(END, level - 1, -1):
            for quantity in range(len(r.QUANTITIES)):
                values[k, quantity] = (values[k, quantity] - values[k - 1, quantity]) * _PER_GAP[k, k - level]
    for level in range(END - 1, -1, -1):
        for k in range(level, END):
            for quantity in range(len(r.QUANTITIES)):
                values[k, quantity] -= FRACTIONS[level] * values[k + 1, quantity]


@kernel
def balance(elements: t.Elements, loading: t.Loading, state: Floats1, left: Floats2, off: Ints1) -> None:
    """Take from the forces `left` on the nodes what spans and connectors carry, and flag the connectors that are
    `off`."""
    nodes, spans, factor = 3 * len(left), len(elements.of_span) - 1, state[-1]
    moves, forces = state[:nodes].reshape(left.shape), state[nodes : first_point(elements)].reshape((len(off), 3))
    points = state[first_point(elements) : -1].reshape((len(elements.rods), 6, POINTS))
    for span in range(spans):
        first, last = elements.of_span[span], elements.of_span[span + 1] - 1
        for way in range(3):
            left[elements.ends[span, 0], way] += points[first, FX + way, 0]
            left[elements.ends[span, 1], way] -= points[last, FX + way, END] - factor * loading.rods[last].at_end[way]
    least, work = noise(forces), loading.work[0]
    for number in range(len(off)):
        own, loads, ends = elements.connectors[number], loading.connectors[number], elements.ends[spans + number]
        open_gaps(own, loads, loading.sway, moves[ends[0]], moves[ends[1]], forces[number], factor, work)
        off[number] = 0
        for way in range(3):
            off[number] |= is_off(own, loads, forces[number], factor, work, way, least)
            for column in range(6):
                left[ends[column // 3], column % 3] -= work.rows[way, column] * forces[number, way]
