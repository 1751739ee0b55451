"""The elastic catenary. H is the force across its load and V the force against it, both at mid-length.

A `line` is its unstressed length, its 1/EA, its free length over the unstressed one, and its weight per length.
A flexibility is symmetric, and given by its entries xx, xy and yy.
"""

import math

from femcore.arrays import Vector
from femcore.kernels.jit import kernel, subroutine

Line = tuple[float, float, float, float]
Pair = tuple[float, float]

WEIGHTLESS = 1e-40  # its whole weight over EA, below which the formulas run out of digits
_SLACK = 1e9  # a weightless cable that is slack stands in the matrix as this much softer than a taut one


@kernel
def reach(line: Line, force: Pair, length: float) -> Pair:
    """Of a part of that `length`, with that force in its middle."""
    return _stretched(line, force[0], force[1], length)[0]


@kernel
def hang(length: float, axial: float, stretch: float, load: Pair, chord: Pair) -> tuple[Pair, Vector]:
    """The force at mid-length that spans the chord, and the flexibility there, in the axes of `load` and `chord`."""
    weight, span = math.hypot(load[0], load[1]), math.hypot(chord[0], chord[1])
    tension = (span / length - stretch) / axial
    x, y = (chord[0] / span, chord[1] / span) if span else (0.0, 0.0)
    if weight * length <= max(1e-14 * tension, WEIGHTLESS / axial):
        taut = length * axial
        if tension < -1e-14 / axial:
            return (0.0, 0.0), (_SLACK * taut, 0.0, _SLACK * taut)
        across, tension = span / max(tension, 1 / (_SLACK * axial)), max(tension, 0.0)
        return (tension * x, tension * y), _turned((taut, 0.0, across), x, y)
    cos, sin = -load[1] / weight, load[0] / weight
    target = cos * chord[0] + sin * chord[1], cos * chord[1] - sin * chord[0]
    first = max(tension, 0.0) + 0.3 * weight * length
    (h, v), flexibility = _spanning(
        (length, axial, stretch, weight), target, first * (cos * x + sin * y), first * (cos * y - sin * x)
    )
    return (cos * h - sin * v, sin * h + cos * v), _turned(flexibility, cos, sin)


@subroutine
def _turned(matrix: Vector, cos: float, sin: float) -> Vector:
    xx, xy, yy = matrix
    return (
        cos * cos * xx - 2 * cos * sin * xy + sin * sin * yy,
        cos * sin * (xx - yy) + (cos * cos - sin * sin) * xy,
        sin * sin * xx + 2 * cos * sin * xy + cos * cos * yy,
    )


@subroutine
def solved(matrix: Vector, x: float, y: float) -> Pair:
    xx, xy, yy = matrix
    ratio = xy / xx
    second = (y - ratio * x) / (yy - ratio * xy)
    return x / xx - ratio * second, second


@subroutine
def _spanning(line: Line, target: Pair, h: float, v: float) -> tuple[Pair, Vector]:
    """Newton's method from the force (h, v)."""
    (run, rise), length = target, line[0]
    (x, y), flexibility, energy = _stretched(line, h, v, length)
    for _ in range(200):
        miss = math.hypot(run - x, rise - y)
        if miss <= 2e-16 * length:
            break
        (more_h, more_v), merit, gained = solved(flexibility, run - x, rise - y), energy - h * run - v * rise, False
        for _ in range(60):  # the complementary energy is convex, so a shorter step always gains
            end, trial, work = _stretched(line, h + more_h, v + more_v, length)
            gained = work - (h + more_h) * run - (v + more_v) * rise < merit - 1e-14 * energy
            gained = gained or math.hypot(run - end[0], rise - end[1]) < 0.9 * miss
            if gained:
                h, v, (x, y), flexibility, energy = h + more_h, v + more_v, end, trial, work
                break
            more_h, more_v = more_h / 2, more_v / 2
        if not gained:
            break
    return (h, v), flexibility


@subroutine
def _stretched(line: Line, h: float, vertical: float, length: float) -> tuple[Pair, Vector, float]:
    """Chord, flexibility and complementary energy, in forms that hold as the weight tends to zero."""
    whole, axial, g, w = line
    elastic, v, sign = length * axial, abs(vertical), math.copysign(1.0, vertical)
    h_squared = max(h * h, (1e-13 * w * whole) ** 2)
    low, high = v - w * length / 2, v + w * length / 2
    t_low, t_high = math.sqrt(h_squared + low**2), math.sqrt(h_squared + high**2)
    sine = 2 * v / (t_low + t_high)
    ratio = length * (1 + sine) / (low + t_low if low > 0 else h_squared / (t_low - low))
    per_tension = math.log1p(w * ratio) / w  # ∫ ds / T
    if low > 0:  # ∫ H² ds / T³
        flat = h_squared * length * 2 * v / (t_low * t_high * (high * t_low + low * t_high))
    else:
        flat = (high / t_high - low / t_low) / w
    skew = -g * sign * h * length * sine / (t_low * t_high)
    energy = g * (length * (t_high + low * sine) + h_squared * per_tension) / 2 + elastic * (h * h + v * v) / 2
    return (
        (h * (elastic + g * per_tension), sign * (v * elastic + g * length * sine)),
        (elastic + g * (per_tension - flat), skew, elastic + g * flat),
        energy,
    )
