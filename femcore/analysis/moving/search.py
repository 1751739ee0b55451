"""Finds where along each member an envelope is least and greatest, by branch and bound.

An envelope is smooth but for kinks. So between two points it exceeds both by no more than a few times the bulge
that the last halving showed. Intervals that could still beat their member's best are halved until none can.
"""

from collections.abc import Callable

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.kernels.records import Pieces

# From curves, positions and sides to (positions, 2): the negated least values, and the greatest.
Heights = Callable[[Ints, Floats, Ints], Floats]

_ACCURACY = 1e-10
_FIRST_PARTS, _BLIND_HALVINGS = 4, 2  # a member is cut so finely, whatever its values show
_MOST_HALVINGS = 40
_MOST_INTERVALS = 48  # for each member, on average; only round-off fills as many


def _first_intervals(pieces: Pieces, quantities: int) -> tuple[Ints, Floats, Floats]:
    start, end, count = pieces.table["start"], pieces.table["end"], len(pieces.of_member) - 1
    owners = np.arange(count).repeat(np.diff(pieces.of_member))
    parts = np.ceil(_FIRST_PARTS * (end - start) / end[pieces.of_member[1:] - 1][owners]).astype(np.int64)
    part = np.arange(parts.sum()) - (parts.cumsum() - parts).repeat(parts)
    shares = np.array([part, part + 1]) / parts.repeat(parts)
    low, high = np.tile(start.repeat(parts) * (1 - shares) + end.repeat(parts) * shares, quantities)
    return (owners.repeat(parts) + count * np.arange(quantities)[:, None]).ravel(), low, high


def peak_positions(heights: Heights, pieces: Pieces, least_scales: Floats) -> tuple[Floats, Ints]:
    """For each curve, and for its least and greatest value: the position, and whether it is just before a jump.

    The curves are those of all members for one quantity, then for the next. Each quantity has a least scale.
    """
    curves, low, high = _first_intervals(pieces, len(least_scales))
    per_quantity = len(pieces.of_member) - 1
    count = per_quantity * len(least_scales)
    best, where, before = np.full((count, 2), -np.inf), np.zeros((count, 2)), np.zeros((count, 2), np.int64)

    def visit(owners: Ints, x: Floats, sides: Ints) -> Floats:
        values = heights(owners, x, sides)
        previous = best[owners]
        np.maximum.at(best, owners, values)
        point, which = np.nonzero((values == best[owners]) & (values > previous))
        where[owners[point], which], before[owners[point], which] = x[point], sides[point]
        return values

    at_low, at_high = np.split(visit(np.tile(curves, 2), np.append(low, high), np.arange(2).repeat(len(low))), 2)
    bulge = np.zeros_like(at_low)
    for level in range(_MOST_HALVINGS):
        middle = (low + high) / 2
        at_middle = visit(curves, middle, np.zeros_like(curves))
        scales = np.maximum(np.abs(best).reshape(len(least_scales), -1).max(axis=1), least_scales)
        tolerance = (_ACCURACY * scales + 1e-300).repeat(per_quantity)
        seen = np.abs(at_middle - (at_low + at_high) / 2)
        bulge = np.where(seen > tolerance[curves, None] / 100, np.maximum(seen, bulge / 4), 0.0)
        curves, bulge = np.concatenate([curves, curves]), np.concatenate([bulge, bulge])
        low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        at_low, at_high = np.concatenate([at_low, at_middle]), np.concatenate([at_middle, at_high])
        # A parabola through both ends with that bulge rises above the higher end only if they differ little.
        rise = bulge * (np.maximum(4 * bulge - np.abs(at_high - at_low), 0.0) / (4 * bulge + 1e-300)) ** 2
        hope = (np.maximum(at_low, at_high) + rise - best[curves]).max(axis=1).clip(min=0.0) / tolerance[curves]
        keep = ((hope > 1) | (level < _BLIND_HALVINGS)).nonzero()[0]
        if level > _BLIND_HALVINGS and len(keep) > _MOST_INTERVALS * count:
            keep = keep[np.argsort(-hope[keep])[: _MOST_INTERVALS * count]]
        if not len(keep):
            break
        curves, bulge, low, high = curves[keep], bulge[keep], low[keep], high[keep]
        at_low, at_high = at_low[keep], at_high[keep]
    return where, before
