"""From the members that `site.skin` lists to one line of straight segments, from left to right."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from femcore.errors import ModelError
from femcore.site.outline import Point, Segment

_CHORD_TURN = 6.5  # degrees that an arc turns along one segment, at most
_TOUCH = 2e-3  # m


class Axis(NamedTuple):
    """A member's two nodes, and the points of its flexible part at shares of its length. `turn` is in degrees."""

    nodes: tuple[Point, Point]
    points: Callable[[NDArray[np.float64]], NDArray[np.float64]]
    turn: float


def trace(skin: Sequence[str], axes: dict[str, Axis]) -> list[Segment]:
    """A member that its neighbour meets between its ends is part of the skin only up to there."""
    if len(set(skin)) < len(skin):
        twice = next(name for name in skin if skin.count(name) > 1)
        raise ModelError(f"site.skin: '{twice}' is listed twice. List it once.")
    joints = [_joint(before, after, axes) for before, after in pairwise(skin)]
    entries: list[float | None] = [None, *(entry for _, entry in joints)]
    exits: list[float | None] = [*(leaving for leaving, _ in joints), None]
    segments = []
    for name, entry, leaving in zip(skin, entries, exits, strict=True):
        first, last = _stretch(axes[name], entry, leaving)
        if first == last:
            raise ModelError(f"site.skin: both neighbours of '{name}' meet it at one point. Leave it out of the list.")
        curved = axes[name].turn > 0
        count = 2 * math.ceil(axes[name].turn / _CHORD_TURN / 2) if curved else 1
        shares = np.linspace(first, last, count + 1)
        points = [(x, y) for x, y in axes[name].points(shares).tolist()]
        for ends, (start, end) in zip(pairwise(shares.tolist()), pairwise(points), strict=True):
            segments.append(Segment(name, ends, start, end, curved))
    return segments


def _stretch(axis: Axis, entry: float | None, leaving: float | None) -> tuple[float, float]:
    """The shares of the length at which the skin comes onto the member and leaves it."""
    if entry is not None and leaving is not None:
        return entry, leaving
    if leaving is not None:
        return _free_end(axis, leaving), leaving
    if entry is not None:
        return entry, _free_end(axis, entry)
    return (0.0, 1.0) if axis.nodes[0] < axis.nodes[1] else (1.0, 0.0)


def _free_end(axis: Axis, joint: float) -> float:
    return 1 - joint if joint in (0, 1) else float(axis.nodes[1][1] < axis.nodes[0][1])


def _joint(before: str, after: str, axes: dict[str, Axis]) -> tuple[float, float]:
    """Where two members meet, as a share of each one's length."""
    for end in (1, 0):
        if (share := _share_at(axes[after], axes[before].nodes[end])) is not None:
            return float(end), share
    for end in (0, 1):
        if (share := _share_at(axes[before], axes[after].nodes[end])) is not None:
            return share, float(end)
    raise ModelError(
        f"site.skin: '{before}' and '{after}' do not meet. List the members behind the cladding without a gap, from "
        "the left foot over the roof to the right foot."
    )


def _share_at(axis: Axis, point: Point) -> float | None:
    for end in (0, 1):
        if math.dist(axis.nodes[end], point) <= _TOUCH:
            return float(end)
    start, finish = axis.points(np.array([0.0, 1.0]))
    share = float((point - start) @ (finish - start) / ((finish - start) @ (finish - start)))
    on_it = not axis.turn and 0 < share < 1 and math.dist(start + share * (finish - start), point) <= _TOUCH
    return share if on_it else None
