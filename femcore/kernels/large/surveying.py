"""What a state shows along its rods: how well they resolve it, and how far it strains them."""

import math

import numpy as np

from femcore.arrays import Floats, Floats1, Floats3
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.large import tables as t
from femcore.kernels.large.measures import first_point, scales_of
from femcore.kernels.large.rods import right_sides, strained
from femcore.kernels.large.tables import END, FRACTIONS, FX, FY, POINTS, REST, RZ, STAGES
from femcore.kernels.octets import load, store

# Between the stages the equations are missed by about a multiple of Legendre's eighth polynomial, which is greatest at
# the rod's ends. Its integral, the error, reaches 0.02 of that.
_ERROR_PER_DEFECT = 0.05


@kernel
def estimate_errors(elements: t.Elements, loading: t.Loading, state: Floats1, errors: Floats1) -> float:
    """Along each rod, as a share of the largest movement or the largest force. Return the worst."""
    points = state[first_point(elements) : -1].reshape((len(errors), 6, POINTS))
    work, worst = loading.work[0], 0.0
    motion, force = scales_of(elements, state)
    shift, moment = motion * elements.size, force * elements.size
    for number in range(len(errors)):
        rod, loads, error = elements.rods[number], loading.rods[number], 0.0
        for side in range(2):  # the two octets overlap: from the start on, and up to the end
            at = strained(rod, loads, points[number], state[-1], 2 * side, work)
            right_sides(rod, loads, points[number], state[-1], 2 * side, at, work)
            for row in range(0 if side else 6):
                store(work.block[row], load(work.slopes[REST, row]))
        for row, scale in enumerate((shift, shift, motion, force, force, moment)):
            early, late = work.block[row], work.slopes[REST, row]
            at_start, at_end = early[0], late[STAGES - 1]
            for stage in range(STAGES):
                slope = late[stage - 1] if stage else early[1]
                at_start, at_end = at_start - t.TO_END[STAGES - 1 - stage] * slope, at_end - t.TO_END[stage] * slope
            error = max(error, _ERROR_PER_DEFECT * max(abs(at_start), abs(at_end)) / scale)
        errors[number], worst = error, max(worst, error)
    return worst


@kernel
def largest_strains(elements: t.Elements, loading: t.Loading, state: Floats1) -> tuple[float, float, float, float]:
    """That of an axis; that of an edge, where the section has a depth; what a force would cause if no part were
    rigid; and the largest rotation."""
    points = state[first_point(elements) : -1].reshape((len(elements.rods), 6, POINTS))
    work, axis, edge, nominal, turn = loading.work[0], 0.0, 0.0, 0.0, 0.0
    for number in range(len(points)):
        rod, own = elements.rods[number], points[number]
        for first in range(0, 3, 2):
            at = strained(rod, loading.rods[number], own, state[-1], first, work)
            store(work.rows[0], at.strain)
            store(work.rows[1], at.curvature)
            for lane in range(STAGES):
                point, strain = first + lane, abs(work.rows[0, lane])
                bending = abs(work.rows[1, lane]) / (2 * rod.per_depth[point]) if rod.per_depth[point] > 0 else 0.0
                axis, edge, turn = max(axis, strain), max(edge, strain + bending), max(turn, abs(own[RZ, point]))
                nominal = max(nominal, math.sqrt(own[FX, point] ** 2 + own[FY, point] ** 2) * rod.nominal_axial[point])
    return axis, edge, nominal, turn


@kernel
def interpolate(old: t.RodTable, old_points: Floats3, new: t.RodTable, points: Floats3) -> None:
    """The values at the points of other rods on the same members."""
    source, weights = 0, np.empty(POINTS)
    for number in range(len(new)):
        rod = new[number]
        for point in range(POINTS):
            inside = rod.at[0] + rod.length * min(max(FRACTIONS[point], 0.01), 0.99)
            while old[source].member < rod.member or old[source].at[END] < inside:
                source += 1
            _weigh(min(max((rod.at[point] - old[source].at[0]) / old[source].length, 0.0), 1.0), weights)
            for row in range(6):
                total = 0.0
                for known in range(POINTS):
                    total += weights[known] * old_points[source, row, known]
                points[number, row, point] = total


@subroutine
def _weigh(fraction: float, weights: Floats) -> None:
    """Lagrange's polynomials of the points."""
    for point in range(POINTS):
        above = below = 1.0
        for other in range(POINTS):
            if other != point:
                above, below = above * (fraction - FRACTIONS[other]), below * (FRACTIONS[point] - FRACTIONS[other])
        weights[point] = above / below
