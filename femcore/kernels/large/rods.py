"""The geometrically exact equations of beams and bars, at eight points of a rod at once.

A point has the state (ux, uy, rz, Fx, Fy, M) in global axes. With the deformed axis's tangent t and normal n,
N = F·t, Q = F·n, and the centroid's height e:

    rz' = (M + N e)/EI + κ0        u' = (1 + ε) t - t0        ε = N/EA + ε0 + e rz'
    M' = -(1 + ε) Q - couple       F' = -q + k (u·n0) n0

Shear strain turns the axis against the section by (1 + ε) Q/GAs, as in second-order theory. A rod's `state` is
(6, points), and its `slopes` are these right sides times its length.
"""

import math
from typing import NamedTuple

from femcore.arrays import Floats, Record
from femcore.kernels.jit import subroutine, variable
from femcore.kernels.large.tables import FACTOR, FX, FY, MOMENT, REST, RZ, STAGES, TRACE, UNIT, UX, UY
from femcore.kernels.octets import Octet, load, store

_SMALL_TURN = 0.25  # up to which six terms give all digits of the sine and the cosine


class Strained(NamedTuple):
    """`cos` and `sin` are those of the deformed axis, and `drift` is how much the two have changed."""

    cos: Octet
    sin: Octet
    drift_x: Octet
    drift_y: Octet
    N: Octet
    Q: Octet
    curvature: Octet
    strain: Octet


@subroutine
def eight(values: Floats, first: int) -> Octet:
    """From the point `first` on. With 1, these are the stages."""
    return load(values[first:])


@subroutine
def largest(values: Floats) -> float:
    """In magnitude, of an octet's values."""
    found = 0.0
    for lane in range(STAGES):
        found = max(found, abs(values[lane]))
    return found


@subroutine
def _turned(turn: Octet, work: Record) -> tuple[Octet, Octet]:
    """The cosine less 1, which keeps the digits of a small turn, and the sine."""
    store(work.rows[0], turn)
    if largest(work.rows[0]) <= _SMALL_TURN:
        z = turn * turn
        even = 1 / 24 + z * (-1 / 720 + z * (1 / 40320 + z * (-1 / 3628800 + z * (1 / 479001600))))
        odd = -1 / 6 + z * (1 / 120 + z * (-1 / 5040 + z * (1 / 362880 + z * (-1 / 39916800))))
        return z * (z * even - 0.5), turn + turn * z * odd
    for lane in range(STAGES):
        cos, sin = math.cos(work.rows[0, lane] / 2), math.sin(work.rows[0, lane] / 2)
        work.rows[0, lane], work.rows[1, lane] = -2 * sin * sin, 2 * sin * cos
    return load(work.rows[0]), load(work.rows[1])


@subroutine
def _inverse(values: Octet, work: Record) -> Octet:
    store(work.rows[0], values)
    for lane in range(STAGES):
        work.rows[0, lane] = 1 / work.rows[0, lane]
    return load(work.rows[0])


@subroutine
def strained(rod: Record, loads: Record, state: Floats, factor: float, first: int, work: Record) -> Strained:
    x, y, e = eight(loads.cos, first), eight(loads.sin, first), eight(rod.centroid, first)
    fx, fy, moment = eight(state[FX], first), eight(state[FY], first), eight(state[MOMENT], first)
    turn, rounds = eight(state[RZ], first), 0
    while True:
        less, sine = _turned(turn, work)
        drift_x, drift_y = less * x - sine * y, less * y + sine * x
        cos, sin = x + drift_x, y + drift_y
        N, Q = fx * cos + fy * sin, fy * cos - fx * sin
        curvature = eight(rod.bending, first) * (moment + e * N) + factor * eight(loads.curvature, first)
        strain = eight(rod.axial, first) * N + factor * eight(loads.strain, first) + rod.tightening + e * curvature
        found, rounds = Strained(cos, sin, drift_x, drift_y, N, Q, curvature, strain), rounds + 1
        if not rod.is_sheared or rounds > 30:
            return found
        shear = eight(rod.shear, first) * (1.0 + strain)
        miss = eight(state[RZ], first) + shear * Q - turn
        store(work.rows[0], miss)
        store(work.rows[1], turn)
        if largest(work.rows[0]) <= 1e-15 * largest(work.rows[1]):
            return found
        turn = turn + miss * _inverse(1.0 + shear * N, work)


@subroutine
def pressure(rod: Record, state: Floats, point: int) -> tuple[float, float]:
    """The ground's push along the undeformed normal, and its modulus in the matrix."""
    height = state[UY, point] * rod.cos[point] - state[UX, point] * rod.sin[point]
    if rod.lifts and height > 0:
        return 0.0, TRACE * rod.ground[point]
    return -rod.ground[point] * height, rod.ground[point]


@subroutine
def right_sides(
    rod: Record, loads: Record, state: Floats, factor: float, first: int, at: Strained, work: Record
) -> None:
    """Into the column `REST` of `work.slopes`."""
    h, slopes = rod.length, work.slopes[REST]
    store(slopes[UX], h * (at.drift_x + at.strain * at.cos))
    store(slopes[UY], h * (at.drift_y + at.strain * at.sin))
    store(slopes[RZ], h * at.curvature)
    store(slopes[FX], -h * factor * eight(loads.qx, first))
    store(slopes[FY], -h * factor * eight(loads.qy, first))
    store(slopes[MOMENT], -h * ((1.0 + at.strain) * at.Q + factor * eight(loads.couple, first)))
    if rod.is_grounded:
        for lane in range(STAGES):
            push = h * pressure(rod, state, first + lane)[0]
            slopes[FX, lane] += push * rod.sin[first + lane]
            slopes[FY, lane] -= push * rod.cos[first + lane]


@subroutine
def linearise(rod: Record, loads: Record, state: Floats, factor: float, work: Record) -> None:
    """Fill `work.slopes`, but for those that are always zero."""
    first, h, slopes = variable(1), rod.length, work.slopes
    at = strained(rod, loads, state, factor, first, work)
    right_sides(rod, loads, state, factor, first, at, work)
    cos, sin, N, Q, stretch, e = at.cos, at.sin, at.N, at.Q, 1.0 + at.strain, eight(rod.centroid, first)
    axial, bending, shear = eight(rod.soft_axial, first), eight(rod.soft_bending, first), eight(rod.shear, first)
    extend_by_turn = (axial + e * e * bending) * Q
    lever_by_turn = Q * extend_by_turn - stretch * N
    softening = _inverse(1.0 - shear * lever_by_turn, work) if rod.is_sheared else 1.0 + shear
    for column in range(RZ, REST):  # first at a fixed direction of the axis, then with its turning
        unit = UNIT[column]
        normal, across = unit[FX] * cos + unit[FY] * sin, unit[FY] * cos - unit[FX] * sin
        bend = bending * (unit[MOMENT] + e * normal) + unit[FACTOR] * eight(loads.curvature, first)
        extend = axial * normal + e * bend + unit[FACTOR] * eight(loads.strain, first)
        lever = stretch * across + Q * extend
        turning = (unit[RZ] + shear * lever) * softening
        extend, swing = h * (extend + extend_by_turn * turning), h * stretch * turning
        store(slopes[column, UX], cos * extend - sin * swing)
        store(slopes[column, UY], sin * extend + cos * swing)
        store(slopes[column, RZ], h * (bend + bending * e * Q * turning))
        store(
            slopes[column, MOMENT], -h * (lever + lever_by_turn * turning + unit[FACTOR] * eight(loads.couple, first))
        )
    store(slopes[FACTOR, FX], -h * eight(loads.qx, first))
    store(slopes[FACTOR, FY], -h * eight(loads.qy, first))
    for stage in range(STAGES if rod.is_grounded or work.is_grounded else 0):
        modulus, x, y = h * pressure(rod, state, stage + 1)[1], -rod.sin[stage + 1], rod.cos[stage + 1]
        slopes[UX, FX, stage], slopes[UY, FY, stage] = modulus * x * x, modulus * y * y
        slopes[UX, FY, stage] = slopes[UY, FX, stage] = modulus * x * y
    work.is_grounded = rod.is_grounded  # or the next rod would inherit this ground
