"""Finds what looks joined on a drawing and is not, and members that lie on top of each other."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.kernels.proximity import NEAR, is_any_close, members_between_the_same_nodes, nodes_on_straight_members
from femcore.model.units import metres
from femcore.structure.structure import Frame, Structure

_GAP = 0.02  # metres: less than any real clearance between two axes
_TOUCHING = 1e-9  # of a member's length
_PARALLEL = 2e-3  # radians
_MOST_NAMED = 10


def may_be_misjoined(structure: Structure) -> bool:
    """False only if `near_misses` and `doubled_members` have nothing to say."""
    frame = structure.frame
    gap = _GAP / metres(structure.data.units)
    return is_any_close(frame.coordinates, frame.ends, frame.geometry, len(frame.members), frame.size, gap)


def near_misses(structure: Structure) -> dict[str, int]:
    """A sentence for each node that lies on or near a member without being joined to it, with that node."""
    frame, per_metre = structure.frame, 1 / metres(structure.data.units)
    notes: dict[str, int] = {}
    for node, member in _nodes_near_members(frame, _GAP * per_metre):
        for note in (_overlap(frame, node, member), _unjoined(frame, node, member, per_metre)):
            if note and len(notes) < _MOST_NAMED:
                notes[note] = node
    return notes


def doubled_members(frame: Frame) -> list[str]:
    """Straight members between the same two points. A pair of one-way bars, or a cable, may be meant so."""
    pairs, notes = np.empty((200, 2), np.int64), []
    count = members_between_the_same_nodes(frame.ends[: len(frame.members)], len(frame.nodes), pairs)
    for pair in pairs[:count].tolist():
        if any(frame.curvature(member) or member in frame.one_way or member in frame.cables for member in pair):
            continue
        one, other = (frame.points(member, frame.properties["length"][member] / 2) for member in pair)
        if np.hypot(*(one - other)) <= NEAR[0] * frame.properties["length"][pair[0]]:
            notes.append(_overlapping(frame, *pair))
    return notes[:_MOST_NAMED]


def _nodes_near_members(frame: Frame, gap: float) -> list[list[int]]:
    hits = np.empty((200 + 8 * (len(frame.links) + sum(map(len, frame.inner_nodes.values()))), 2), np.int64)
    count = nodes_on_straight_members(
        frame.coordinates, frame.ends, frame.geometry, len(frame.members), frame.size, gap, hits
    )
    found: list[list[int]] = hits[:count].tolist() if count else []
    for member, shape in frame.shapes.items():
        if shape.axis.start_angle and len(frame.nodes) > 2:
            found += [[node, member] for node in _nodes_on_arc(frame, member, gap)]
    return found


def _reach(frame: Frame, member: int, gap: float) -> float:
    return float(np.clip(gap, *np.multiply(NEAR, frame.properties["length"][member])))


def _unjoined(frame: Frame, node: int, member: int, per_metre: float) -> str | None:
    names, length, point = frame.node_names, frame.properties["length"][member], frame.coordinates[node]
    own = [*frame.ends[member].tolist(), *(inner for _, inner in frame.inner_nodes.get(member, ()))]
    distances = np.hypot(*(frame.coordinates[own] - point).T)
    nearest, apart = own[distances.argmin()], distances.min()
    if node in own:
        return None
    if apart <= 1.5 * _reach(frame, member, _GAP * per_metre):
        if _are_joined(frame, node, nearest):
            return None
        first, second = sorted((node, nearest))
        where = "coincide" if apart <= _TOUCHING * length else f"lie {1e3 * apart / per_metre:.3g} mm apart"
        return (
            f"Nodes '{names[first]}' and '{names[second]}' {where} but are not joined. "
            "If they are one joint, use one node; for a partial joint, use a hinge or a link."
        )
    name, at = frame.element_names[member], _nearest(frame, member, np.array([node]), np.linspace(0, length, 17))[0]
    apart = np.hypot(*(frame.points(member, at) - point))
    where = "on" if apart <= 1e-6 * length else f"{1e3 * apart / per_metre:.3g} mm from"
    return (
        f"Node '{names[node]}' lies {where} member '{name}' but is not joined to it. "
        f'If they are meant to meet, write {names[node]} = {{ on = "{name}", at = {at:.6g} }}.'
    )


def _are_joined(frame: Frame, node: int, other: int) -> bool:
    return bool((np.sort(frame.ends) == sorted((node, other))).all(axis=1).any())


def _overlap(frame: Frame, node: int, member: int) -> str | None:
    """Whether a straight member runs from the node along this one."""
    if frame.curvature(member) or member in frame.cables:
        return None
    length, direction = frame.properties["length"][member], np.array(frame.chord(member))
    for other in np.flatnonzero((frame.ends[: len(frame.members)] == node).any(axis=1)).tolist():
        (cos, sin), its_length = frame.chord(other), frame.properties["length"][other]
        if frame.curvature(other) or other in frame.cables or abs(direction @ (sin, -cos)) > _PARALLEL:
            continue
        along = (frame.points(other, [0.0, its_length]) - frame.points(member, 0.0)) @ direction
        if np.ptp(np.clip(along, 0.0, length)) > 2 * NEAR[1] * length:
            return _overlapping(frame, *sorted((member, other)))
    return None


def _overlapping(frame: Frame, member: int, other: int) -> str:
    return (
        f"Members '{frame.element_names[member]}' and '{frame.element_names[other]}' overlap, so their stiffness and "
        "their weight both count there. Unless that is meant, remove or shorten one."
    )


def _nodes_on_arc(frame: Frame, member: int, gap: float) -> list[int]:
    length = frame.properties["length"][member]
    stations = np.linspace(0, length, 17)
    distances = np.linalg.norm(frame.coordinates[:, None] - frame.points(member, stations), axis=2)
    nodes = np.setdiff1d(np.flatnonzero(distances.min(axis=1) < length / 30), frame.ends[member])
    if not len(nodes):
        return []
    apart = frame.coordinates[nodes] - frame.points(member, _nearest(frame, member, nodes, stations))
    return list(nodes[np.linalg.norm(apart, axis=1) <= _reach(frame, member, gap)].tolist())


def _nearest(frame: Frame, member: int, nodes: Ints, stations: Floats) -> Floats:
    """The positions on a member that are nearest to nodes close by it."""
    points = frame.coordinates[nodes]
    at = stations[np.linalg.norm(points[:, None] - frame.points(member, stations), axis=2).argmin(axis=1)]
    for _ in range(4):
        at = np.clip(
            at + ((points - frame.points(member, at)) * frame.tangents(member, at)).sum(axis=1), 0, stations[-1]
        )
    return at
