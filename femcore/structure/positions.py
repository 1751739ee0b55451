"""Positions on a member, given by length, by fraction or by global x."""

from itertools import pairwise

from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.schema import Place
from femcore.structure.structure import Frame

_OVERRUN = 1e-6  # a typed length may pass an irrational one by this much


def position_on(frame: Frame, member: int, position: float | Place, place: str) -> float:
    """The length along the member's flexible part."""
    length = float(frame.properties["length"][member])
    if not isinstance(position, Place):
        s = position
    elif position.fraction is not None and position.x is None:
        s = position.fraction * length
    elif position.x is not None and position.fraction is None:
        s = _at_global_x(frame, member, position.x, place)
    else:
        raise ModelError(f"{place}: give either 'fraction' or 'x'.")
    if not -_OVERRUN * length <= s <= (1 + _OVERRUN) * length:
        raise ModelError(
            f"{place}: {s:g} lies off member '{frame.element_names[member]}', which is {length:.9g} long. "
            "Give a position from 0 to that length, or { fraction = 1 } for its end."
        )
    if s < r.SNAP * length:
        return 0.0
    return length if s > (1 - r.SNAP) * length else s


def _at_global_x(frame: Frame, member: int, x: float, place: str) -> float:
    length, name = float(frame.properties["length"][member]), frame.element_names[member]
    shape = frame.shapes.get(member)
    knots = [0.0, *(shape.corners if shape else ()), length]
    offsets = frame.points(member, knots)[:, 0] - x
    offsets[abs(offsets) <= r.SNAP * length] = 0.0
    found = [knot for knot, offset in zip(knots, offsets, strict=True) if offset == 0]
    for (low, high), (first, last) in zip(pairwise(knots), pairwise(offsets), strict=True):
        if first * last < 0:
            found.append(_crossing(frame, member, x, low, high) if shape else length * first / (first - last))
    if not found:
        raise ModelError(
            f"{place}: member '{name}' does not reach x = {x:g}. "
            f"Give an x from {offsets.min() + x:g} to {offsets.max() + x:g}."
        )
    if len(found) > 1:
        raise ModelError(f"{place}: member '{name}' passes x = {x:g} more than once. Give a length or a fraction.")
    return float(found[0])


def _crossing(frame: Frame, member: int, x: float, low: float, high: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(lambda s: frame.points(member, s)[0] - x, low, high, xtol=1e-15 * high))
