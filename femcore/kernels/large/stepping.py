"""How long a step along the load path may be, and whether it has stayed on it.

A `metric` holds the squared weights that make the movements of a state into angles, and zeros for the rest.
"""

import math

import numpy as np

from femcore.arrays import Floats, Floats1, Ints1, Records
from femcore.kernels.jit import kernel, subroutine, summing_subroutine, variable
from femcore.kernels.large import tables as t
from femcore.kernels.large.measures import first_point, largest_of, scales_of
from femcore.kernels.large.rods import eight, largest, strained
from femcore.kernels.large.tables import FX, FY, POINTS, STAGES
from femcore.kernels.octets import store
from femcore.kernels.records import PropertyTable

# Below 2π no span buckles between clamped ends, so that the nodes' matrix has all the negative eigenvalues.
LONGEST_WAVE = 4.0
_MOST_TURN, _MOST_STRAIN, _MOST_WAVE = 0.3, 0.1, 3.0  # that one step adds
_CORNER = 0.02  # of the state: a step that is shorter may turn a corner, as where a gap closes


@kernel
def find_waves(
    elements: t.Elements, properties: PropertyTable, state: Floats1, forces: Floats1, waves: Floats1
) -> None:
    """Each member's largest force, and its length times its wave number."""
    for member in range(len(forces)):
        forces[member] = 0.0
    for rod in range(len(elements.rods)):
        first, squared = first_point(elements) + 6 * POINTS * rod, 0.0
        for at in range(first, first + POINTS, 3):
            squared = max(squared, state[at + FX * POINTS] ** 2 + state[at + FY * POINTS] ** 2)
        member = elements.rods[rod].member
        forces[member] = max(forces[member], math.sqrt(squared))
    for member in range(len(forces)):
        own, force = properties[member], forces[member]
        softening = max(1 - own.shear * force, 0.01)
        waves[member] = own.length * math.sqrt(force * own.bending * (1 - own.rigid_bending) / softening)


@summing_subroutine
def _squared(values: Floats, metric: Floats) -> float:
    total = 0.0
    for at in range(len(values)):
        total += values[at] * values[at] * metric[at]
    return total


@kernel
def predict(
    elements: t.Elements, loading: t.Loading, properties: PropertyTable, span_counts: Ints1, metric: Floats1,
    state: Floats1, tangent: Floats1, bounds: tuple[float, float], reach: Floats1, guess: Floats1, normal: Floats1,
) -> tuple[float, float, bool]:  # fmt: skip
    """A `guess` along the tangent, no further than the `bounds`: a length, and a load factor.

    Movement and load factor count alike in a length, each by its `reach` so far. Return the length, the squared
    weight of the load factor in it, and whether the spans are short enough for the guess.
    """
    measured = state if state[-1] else tangent
    motion, factor = max(math.sqrt(_squared(measured, metric)), scales_of(elements, measured)[0]), abs(measured[-1])
    if state[-1]:
        motion, factor = reach[0], reach[1] = max(reach[0], motion), max(reach[1], factor)
    weight, (longest, end) = (motion / factor) ** 2, bounds
    norm = math.sqrt(_squared(tangent, metric) + weight * tangent[-1] ** 2)
    forces, waves = np.empty(len(properties)), np.empty(len(properties))
    find_waves(elements, properties, state, forces, waves)
    doubling = abs(tangent[-1]) / (1e6 * max(abs(state[-1]), 1.0))
    haste, shape = max(largest_of(elements, tangent)[0] / _MOST_TURN, doubling), (len(elements.rods), 6, POINTS)
    points, rates = state[first_point(elements) : -1].reshape(shape), tangent[first_point(elements) : -1].reshape(shape)
    haste = max(haste, _haste(elements, loading, properties, waves, points, rates, (state[-1], tangent[-1])))
    times = min(longest / norm, 1 / haste)
    lands = state[-1] + times * tangent[-1] >= end
    times = (end - state[-1]) / tangent[-1] if lands else times
    for at in range(len(state)):
        guess[at], normal[at] = state[at] + times * tangent[at], tangent[at] * metric[at]
    guess[-1], normal[-1] = end if lands else guess[-1], tangent[-1] * weight
    find_waves(elements, properties, guess, forces, waves)
    suffice = True
    for member in range(len(waves)):
        suffice &= not waves[member] > LONGEST_WAVE * span_counts[member]
    return times * norm, weight, suffice


@subroutine
def _haste(
    elements: t.Elements, loading: t.Loading, properties: Records, waves: Floats, points: Floats, rates: Floats,
    factors: tuple[float, float],
) -> float:  # fmt: skip
    """By how much these `rates` strain a member, or bring it nearer to its own buckling, over what one step may."""
    haste, first, work = 0.0, variable(1), loading.work[0]
    for number in range(len(points)):
        rod, loads = elements.rods[number], loading.rods[number]
        at = strained(rod, loads, points[number], factors[0], first, work)
        along = eight(rates[number, FX], first) * at.cos + eight(rates[number, FY], first) * at.sin
        store(work.rows[0], eight(rod.nominal_axial, first) * along + factors[1] * eight(loads.strain, first))
        store(work.rows[1], along * eight(rod.bending, first))
        pushing = 0.0
        for stage in range(STAGES):
            pushing = max(pushing, -work.rows[1, stage])
        room = ((waves[rod.member] + _MOST_WAVE) / properties[rod.member].length) ** 2
        haste = max(haste, largest(work.rows[0]) / _MOST_STRAIN, pushing / room)
    return haste


@kernel
def astray(elements: t.Elements, start: Floats1, guess: Floats1, found: Floats1) -> float:
    """The distance from the tangent as a share of the step, in movements or in forces."""
    between = np.empty(len(start))
    for at in range(len(start)):
        between[at] = guess[at] - start[at]
    step, whole = scales_of(elements, between), scales_of(elements, start)
    for at in range(len(start)):
        between[at] = found[at] - guess[at]
    motion, force = largest_of(elements, between)
    return max(motion / (step[0] + _CORNER * whole[0]), force / (step[1] + _CORNER * whole[1]))
