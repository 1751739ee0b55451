"""Space-frame twins of pylons and towers."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from validation.checks.twins.spatial import Array, Solution, SpaceFrame, X, Y, Z

# Seen from above, anticlockwise. The wall k runs from corner k - 1 to corner k.
_CORNERS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


def lattice_tube(levels: Sequence[tuple[float, float, float]], crossed: bool, leg_area: float) -> SpaceFrame:
    """Four walls through levels of (height, width in x, width in y), from the top; joints are (level, corner).

    Diagonals and horizontals have unit area. Single diagonals rise towards +x and +y.
    """
    tube = SpaceFrame()
    for level, (z, a, b) in enumerate(levels):
        for k, (x, y) in enumerate(_CORNERS):
            tube.node((level, k), x * a / 2, y * b / 2, z)
    for upper, lower in pairwise(range(len(levels))):
        for k in range(4):
            high, low = sorted((k, (k - 1) % 4), key=lambda corner: -sum(_CORNERS[corner]))
            tube.bar((upper, k), (lower, k), leg_area)
            tube.bar((upper, high), (upper, low))
            tube.bar((upper, high), (lower, low))
            if crossed:
                tube.bar((upper, low), (lower, high))
    for k in range(4):
        tube.hold((len(levels) - 1, k), X, Y, Z)
    return tube


def wall_shear(tube: SpaceFrame, solution: Solution, wall: int) -> Array:
    """The horizontal force that a straight wall's crossed diagonals take from the top level."""
    shear = np.zeros(3)
    for top, foot in ((wall, (wall - 1) % 4), ((wall - 1) % 4, wall)):
        chord = tube.points[0, top] - tube.points[1, foot]
        shear += solution.force((0, top), (1, foot))[0] * chord / np.linalg.norm(chord)
    return shear[:2]


def staggered_leg(half_spacings: int, E: float = 1.0, I_min: float = 1.0, node_spacing: float = 2.0) -> float:
    """Buckling load of an angle with I_max = 3.8 I_min, held alternately in x and y at every half-spacing."""
    leg, last = SpaceFrame(), 2 * half_spacings
    for k in range(last + 1):
        leg.node(k, 0, 0, k * node_spacing / 4)
        leg.hold_rotation(k, Z)
    for k in range(last):
        leg.beam(k, k + 1, EA=1e3 * E, EI=3.8 * E * I_min, EI_side=E * I_min, GJ=E * I_min, up=(1, 1, 0))
    for k in range(2, last, 2):
        leg.hold(k, X if k % 4 else Y)
    leg.hold(0, X, Y, Z)
    leg.hold(last, X, Y)
    return leg.buckling_factor({last: (0, 0, -1)})
