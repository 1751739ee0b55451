"""What the `span` of a distributed load covers of one member and of its rigid arms."""

from itertools import pairwise
from typing import Any

import numpy as np

from femcore.model.schema import Place
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AT_THE_END, coordinate

Pair = tuple[Any, Any]


def covered(frame: Frame, member: int, span: Any) -> tuple[list[tuple[Pair, Pair]], list[tuple[int, Pair, Pair]]]:
    """Stretches of the member by their positions, and of its arms by a node and two points measured from that.

    Each comes with how far the load has come there from its first value to its last.
    """
    length, (start, end), (first, last) = frame.lengths[member], frame.ends[:, member], frame.arms[:, member]
    if span is None:
        return [((0.0, length), (0.0, 1.0))], []
    if span == "nodes":
        low, high = np.array([abs(first), abs(first) + length]) / (abs(first) + length + abs(last))
        return [((0.0, length), (low, high))], [(start, (0j, first), (0.0, low)), (end, (last, 0j), (high, 1.0))]
    limits = [coordinate(limit) for limit in span if isinstance(limit, Place) and limit.fraction is None]
    axis = frame.axis(member)
    crossings = [axis.crossings(*limit) for limit in limits]
    is_zone = len(limits) == 2 and limits[0][0] == limits[1][0]
    if not is_zone or (len(crossings[0]) == len(crossings[1]) == 1 and crossings[0] < crossings[1]):
        return [((frame.position(member, span[0]), frame.position(member, span[1])), (0.0, 1.0))], []

    def shares(points: Any) -> Any:
        return ((points / limits[0][0]).real - limits[0][1]) / (limits[1][1] - limits[0][1])

    cuts = np.unique([0.0, length, *axis.turning_points, *crossings[0], *crossings[1]])
    pairs = zip(pairwise(cuts), pairwise(shares(axis.start + axis.at(cuts)[0])), strict=True)
    on_arms = []
    for node, near, far in ((start, 0j, first), (end, last, 0j)):
        whole = shares(frame.points[node] + np.array([near, far]))
        within = np.clip(whole, 0, 1)
        if abs(within[1] - within[0]) > AT_THE_END:
            points = near + (far - near) * (within - whole[0]) / (whole[1] - whole[0])
            on_arms.append((node, tuple(points), tuple(within)))
    return [(ends, reached) for ends, reached in pairs if 0 < sum(reached) < 2], on_arms
