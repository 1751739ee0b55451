"""Joins the lines and arcs of a plane drawing into nodes and members. A point is x + iy, in metres."""

import cmath
import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from femcore.errors import ModelError
from femcore.present.text import counted

_MOST_NEIGHBOURS = 20_000_000  # pairs of a line and a node near it, each of which is looked at


class Segment(NamedTuple):
    """`bulge` is the tangent of a quarter of the arc's angle: 0 for a line, positive if it runs anticlockwise."""

    start: complex
    end: complex
    bulge: float
    layer: str


Members = dict[tuple[int, int, int], Segment]  # by their two nodes and their rise


def join(segments: list[Segment], tolerance: float, notes: list[str]) -> tuple[np.ndarray, Members]:
    """The nodes, from left to right, and the members."""
    from scipy.spatial import KDTree

    long = [segment for segment in segments if abs(segment.end - segment.start) > tolerance]
    if not long:
        raise ModelError("it holds no line or arc longer than the tolerance. Draw the members' axes in model space.")
    ends = np.array([end for segment in long for end in segment[:2]])
    tree, leader = KDTree(as_pairs(ends)), np.full(len(ends), -1)
    for index, end in enumerate(tree.data):
        if leader[index] < 0:  # the end drawn first stays, so none moves further than the tolerance
            leader[[other for other in tree.query_ball_point(end, tolerance) if leader[other] < 0]] = index
    nodes, node_of = np.unique(ends[leader], return_inverse=True)
    if moved := np.count_nonzero(abs(nodes[node_of] - ends) > 1e-9):
        notes.append(
            f"Joined {counted(int(moved), 'end')} to a node at most {abs(nodes[node_of] - ends).max():.2g} m away."
        )
    tree = KDTree(as_pairs(nodes))
    _refuse_a_tangle(tree, ends, tolerance)
    members: Members = {}
    dropped = len(segments) - len(long)
    for segment, (first, last) in zip(long, node_of.reshape(-1, 2).tolist(), strict=True):
        middle, radius = (segment.start + segment.end) / 2, abs(segment.end - segment.start) / 2 + 2 * tolerance
        near = [node for node in tree.query_ball_point([middle.real, middle.imag], radius) if node not in (first, last)]
        stops = [(0.0, first), *sorted(_stops(segment, nodes, near, tolerance)), (1.0, last)]
        for (low, start), (high, end) in pairwise(stops):
            bulge = math.tan(math.atan(segment.bulge) * (high - low))
            if start > end:  # from left to right, so that sagging moments are positive
                start, end, bulge = end, start, -bulge
            piece = Segment(nodes[start], nodes[end], bulge, segment.layer)
            key = (start, end, round(rise_of(piece) / tolerance))
            if start == end or key in members:
                dropped += 1
            if key in members and members[key].layer != piece.layer:
                raise ModelError(
                    f"the layers '{members[key].layer}' and '{piece.layer}' both have a member that starts at "
                    f"({piece.start.real:g}, {piece.start.imag:g}) m and runs the same way. Delete one, or pick layers."
                )
            if start != end:
                members[key] = piece
    if dropped:
        notes.append(f"Left out {counted(dropped, 'piece')} drawn twice, or shorter than the tolerance.")
    return nodes, dict(sorted(members.items()))


def _refuse_a_tangle(nodes: Any, ends: np.ndarray, tolerance: float) -> None:
    """The work grows with the square of the number of lines that lie across one another. A sample tells."""
    step = len(ends) // 1000 + 1
    starts, finishes = ends.reshape(-1, 2)[::step].T
    near = nodes.query_ball_point(
        as_pairs((starts + finishes) / 2), abs(finishes - starts) / 2 + tolerance, return_length=True
    )
    if step * near.sum() > _MOST_NEIGHBOURS:
        raise ModelError(
            f"its {len(ends) // 2:,} lines lie too densely to be the axes of a frame. Pick the axes' layers (--layer)."
        )


def _stops(segment: Segment, nodes: np.ndarray, near: list[int], tolerance: float) -> list[tuple[float, int]]:
    """The nodes that lie on the segment, each with its share of the way along."""
    shares, misses = along_and_across(segment, nodes[near])
    return [(t, node) for t, miss, node in zip(shares, misses, near, strict=True) if 0 < t < 1 and miss <= tolerance]


def along_and_across(segment: Segment, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each point's share of the way along the segment's line or circle, and its distance from that."""
    chord, sweep = segment.end - segment.start, 4 * math.atan(segment.bulge)
    if abs(sweep) < 1e-6:
        local = (points - segment.start) / chord
        return local.real, abs(local.imag * chord)
    centre = segment.start + chord / (1 - cmath.exp(1j * sweep))
    local = (points - centre) / (segment.start - centre)
    return 0.5 + np.angle(local * cmath.exp(-0.5j * sweep)) / sweep, abs((abs(local) - 1) * (segment.start - centre))


def middle_of(segment: Segment) -> complex:
    return (segment.start + segment.end) / 2 - 0.5j * segment.bulge * (segment.end - segment.start)


def rise_of(segment: Segment) -> float:
    """Towards the left of the chord, where a clockwise arc lies."""
    return float(-segment.bulge * abs(segment.end - segment.start) / 2)


def as_pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
