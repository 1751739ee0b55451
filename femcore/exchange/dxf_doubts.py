"""Where a drawing's lines were likely meant to meet, and do not."""

import math
from collections import Counter
from itertools import islice

import numpy as np

from femcore.errors import listing
from femcore.exchange.dxf_joining import Members, along_and_across, as_pairs
from femcore.present.text import figure

_FREE_END_GAP, _JOINT_GAP = 0.25, 0.02  # metres; a free end may have been drawn up to a column's face
_APART = 1e-9  # of a member's length
_MOST_NOTES = 10  # of one kind
_PROLONGED = 0.25  # of a member's length: how far beyond its free end another member is looked for
_MOST_FREE_ENDS = 200  # that are set against all members

_Gaps = dict[int, tuple[float, int]]  # of a node, its distance from a member, and that member's index


def missed_joints(nodes: np.ndarray, members: Members) -> list[str]:
    meeting = Counter(node for key in members for node in key[:2])
    gaps = _shortfalls(nodes, members, meeting) | _gaps(nodes, members, meeting)
    notes = [
        f"Node N{node + 1}, at ({nodes[node].real:g}, {nodes[node].imag:g}) m, is {figure(gap * 1e3, 3)} mm from "
        f"member M{member + 1} and not joined to it. If it should be, close the gap or raise the tolerance "
        "(--tolerance)."
        for node, (gap, member) in sorted(gaps.items())
    ]
    notes = notes[:_MOST_NOTES] + [f"So are {len(notes) - _MOST_NOTES} more nodes."] * (len(notes) > _MOST_NOTES)
    notes += _overshoots(members, meeting)
    if sum(count == 1 for count in meeting.values()) > _MOST_FREE_ENDS:
        notes.append(f"Over {_MOST_FREE_ENDS} lines have a free end, and not all were searched for missed joints.")
    return notes or _separate_parts(len(nodes), members)


def _gaps(nodes: np.ndarray, members: Members, meeting: Counter[int]) -> _Gaps:
    """The nodes that come close to a member without being joined to it."""
    from scipy.spatial import KDTree

    shortest = np.full(len(nodes), math.inf)
    for key, segment in members.items():
        shortest[list(key[:2])] = np.minimum(shortest[list(key[:2])], abs(segment.end - segment.start))
    reach = np.minimum(
        [_FREE_END_GAP if meeting[node] == 1 else _JOINT_GAP for node in range(len(nodes))], shortest / 10
    )
    tree, gaps = KDTree(as_pairs(nodes)), {}
    for number, (key, segment) in enumerate(members.items()):
        middle, radius = (segment.start + segment.end) / 2, abs(segment.end - segment.start) / 2 + _FREE_END_GAP
        near = [node for node in tree.query_ball_point([middle.real, middle.imag], radius) if node not in key[:2]]
        for node, share, miss in zip(near, *along_and_across(segment, nodes[near]), strict=True):
            gap = miss if 0 < share < 1 else min(abs(nodes[node] - segment.start), abs(nodes[node] - segment.end))
            if gap < reach[node]:
                reach[node], gaps[node] = gap, number
    return {node: (float(reach[node]), number) for node, number in gaps.items()}


def _overshoots(members: Members, meeting: Counter[int]) -> list[str]:
    """Braces cross on purpose. A line that crosses another and then ends in the air was likely meant to rest on it."""
    starts, ends, bulges = (np.array([segment[field] for segment in members.values()]) for field in range(3))
    loose = (index for index, key in enumerate(members) if not bulges[index] and 1 in map(meeting.get, key[:2]))
    crossings: dict[tuple[int, ...], complex] = {}
    for index in islice(loose, _MOST_FREE_ENDS):
        start, chord = starts[index], ends[index] - starts[index]
        shares = _where_crossed((starts - start) / chord, (ends - start) / chord)
        for other in np.flatnonzero((shares > _APART) & (shares < 1 - _APART) & (bulges == 0)).tolist():
            crossings[tuple(sorted((index, other)))] = complex(start + shares[other] * chord)
        if len(crossings) > _MOST_NOTES:
            break
    notes = [
        f"Members M{first + 1} and M{second + 1} cross at ({round(at.real, 6) + 0:g}, {round(at.imag, 6) + 0:g}) m "
        "without a joint, and one has a free end. If they should be joined, end a line there."
        for (first, second), at in sorted(crossings.items())
    ]
    return notes[:_MOST_NOTES] + ["More members cross in this way."] * (len(notes) > _MOST_NOTES)


def _shortfalls(nodes: np.ndarray, members: Members, meeting: Counter[int]) -> _Gaps:
    """The free ends that point at a member, or at where the free end of another one points."""
    ends = np.array([key[:2] for key in members])
    chords = nodes[ends[:, 1]] - nodes[ends[:, 0]]
    turns = np.exp(2j * np.arctan([segment.bulge for segment in members.values()]))
    onwards = _PROLONGED * np.column_stack([-chords / turns, chords * turns])  # along the tangents
    free = np.argwhere(np.vectorize(meeting.get)(ends) == 1)
    # All that a free end may point at: the straight members, and the free ends prolonged.
    straight = np.flatnonzero(turns == 1)
    owners = np.append(straight, free[:, 0])
    starts = np.append(nodes[ends[straight, 0]], nodes[ends[*free.T]])
    ways = np.append(chords[straight], onwards[*free.T])
    found = {}
    for member, side in free[:_MOST_FREE_ENDS].tolist():
        node, way = int(ends[member, side]), onwards[member, side]
        first, last = (starts - nodes[node]) / way, (starts + ways - nodes[node]) / way
        shares = np.minimum(_where_crossed(first, last), _where_passed(first, last, _JOINT_GAP / abs(way)))
        shares[(owners == member) | (shares < _APART)] = np.inf
        if shares.min() <= 1:
            found[node] = float(shares.min() * abs(way)), int(owners[shares.argmin()])
    return found


def _where_crossed(first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """The x at which each line, from its first point to its last, crosses y = 0; or else infinity."""
    low, high = np.minimum(first.imag, last.imag), np.maximum(first.imag, last.imag)
    crosses = (low < -_APART) & (high > _APART)
    return np.divide(
        (first.conjugate() * last).imag, (last - first).imag, out=np.full(len(first), np.inf), where=crosses
    )


def _where_passed(first: np.ndarray, last: np.ndarray, reach: float) -> np.ndarray:
    """The least positive x of each line's ends that lie within reach of y = 0; or else infinity."""
    return np.minimum(*(np.where((abs(end.imag) < reach) & (end.real > 0), end.real, np.inf) for end in (first, last)))


def _separate_parts(count: int, members: Members) -> list[str]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    starts, ends = np.array([key[:2] for key in members]).T
    labels = connected_components(coo_array((np.ones(len(starts)), (starts, ends)), (count, count)), directed=False)[1]
    firsts = np.sort(np.unique(labels[starts], return_index=True)[1])
    if len(firsts) == 1:
        return []
    names = listing(f"M{member + 1}" for member in firsts)
    return [
        f"The frame falls into {len(firsts):,} parts that do not touch, those of {names}. If they should be one, close "
        "the gaps."
    ]
