"""Positions on a member, given by length, by fraction or by a global coordinate."""

from itertools import pairwise

from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.schema import Place
from femcore.structure.axis import Course
from femcore.structure.structure import Frame

_OVERRUN = 1e-6  # a typed length may pass an irrational one by this much


def position_on(frame: Frame, member: int, position: float | Place, place: str) -> float:
    """The length along the member's flexible part."""
    if isinstance(position, Place):
        return position_along(frame.course(member), position, place)
    return _within(position, float(frame.properties["length"][member]), frame.element_names[member], place)


def position_along(course: Course, position: float | Place, place: str) -> float:
    if not isinstance(position, Place):
        s = position
    elif coordinate := coordinate_of(position, place):
        s = _at_coordinate(course, *coordinate, place)
    else:
        s = (position.fraction or 0.0) * course.axis.length
    return _within(s, course.axis.length, course.name, place)


def coordinate_of(position: float | Place, place: str) -> tuple[int, float] | None:
    """0 for x or 1 for y, and the value; None for a length or a fraction."""
    if not isinstance(position, Place):
        return None
    if [position.fraction, position.x, position.y].count(None) != 2:
        raise ModelError(f"{place}: give either 'fraction' or 'x' or 'y'.")
    return (0, position.x) if position.x is not None else None if position.y is None else (1, position.y)


def crossings(course: Course, coordinate: int, value: float) -> list[float]:
    """The positions at which global x (0) or y (1) has a value."""
    knots, length = course.knots, course.axis.length
    offsets = course.points(knots)[:, coordinate] - value
    offsets[abs(offsets) <= r.SNAP * length] = 0.0
    found = [knot for knot, offset in zip(knots, offsets, strict=True) if offset == 0]
    for (low, high), (first, last) in zip(pairwise(knots), pairwise(offsets), strict=True):
        if first * last < 0 and course.axis.start_angle:
            from scipy.optimize import brentq

            found.append(float(brentq(lambda s: course.points(s)[coordinate] - value, low, high, xtol=1e-15 * high)))
        elif first * last < 0:
            found.append(float(length * first / (first - last)))
    return found


def _within(s: float, length: float, name: str, place: str) -> float:
    if not -_OVERRUN * length <= s <= (1 + _OVERRUN) * length:
        raise ModelError(
            f"{place}: {s:g} lies off member '{name}', which is {length:.9g} long. "
            "Give a position from 0 to that length, or { fraction = 1 } for its end."
        )
    if s < r.SNAP * length:
        return 0.0
    return length if s > (1 - r.SNAP) * length else s


def _at_coordinate(course: Course, coordinate: int, value: float, place: str) -> float:
    found, key = crossings(course, coordinate, value), "xy"[coordinate]
    if not found:
        reach = course.points(course.knots)[:, coordinate]
        raise ModelError(
            f"{place}: member '{course.name}' does not reach {key} = {value:g}. "
            f"Give {'a y' if coordinate else 'an x'} from {reach.min():g} to {reach.max():g}."
        )
    if len(found) > 1:
        raise ModelError(
            f"{place}: member '{course.name}' passes {key} = {value:g} more than once. Give a length or a fraction."
        )
    return found[0]
