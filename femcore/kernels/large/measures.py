"""The sizes of a state, and of its parts."""

from femcore.arrays import Floats, Floats1
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.large import tables as t
from femcore.kernels.large.tables import FX, FY, MOMENT, POINTS, RZ, UX, UY


@subroutine
def first_point(elements: t.Elements) -> int:
    """Where the rods begin in a state."""
    return 3 * (len(elements.unknowns) + len(elements.connectors))


@subroutine
def largest_of(elements: t.Elements, state: Floats) -> tuple[float, float]:
    """The largest movement, as an angle, and the largest force. Four points of each rod stand for all."""
    shift = turn = force = moment = 0.0
    for at in range(0, 3 * len(elements.unknowns), 3):
        shift, turn = max(shift, abs(state[at]), abs(state[at + 1])), max(turn, abs(state[at + 2]))
    for at in range(3 * len(elements.unknowns), first_point(elements), 3):
        force, moment = max(force, abs(state[at]), abs(state[at + 1])), max(moment, abs(state[at + 2]))
    for rod in range(first_point(elements), len(state) - 1, 6 * POINTS):
        for at in range(rod, rod + POINTS, 3):
            shift = max(shift, max(abs(state[at + UX * POINTS]), abs(state[at + UY * POINTS])))
            force = max(force, max(abs(state[at + FX * POINTS]), abs(state[at + FY * POINTS])))
            turn, moment = max(turn, abs(state[at + RZ * POINTS])), max(moment, abs(state[at + MOMENT * POINTS]))
    return max(shift / elements.size, turn), max(force, moment / elements.size)


@subroutine
def scales_of(elements: t.Elements, state: Floats) -> tuple[float, float]:
    """As `largest_of`, but each at least so large that the round-off of the other does not count."""
    (motion, force), stiffness = largest_of(elements, state), elements.stiffest * elements.size
    return max(motion, force / stiffness) + 1e-150, max(force, 1e-6 * motion * stiffness) + 1e-150


@kernel
def measure(elements: t.Elements, state: Floats1) -> tuple[tuple[float, float], tuple[float, float]]:
    return largest_of(elements, state), scales_of(elements, state)
