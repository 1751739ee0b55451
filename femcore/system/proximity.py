"""Finds nodes that look joined on a drawing and are not."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.kernels.proximity import NEAR, nodes_on_straight_members
from femcore.structure.structure import Frame

_MOST_NAMED = 10


def unjoined(frame: Frame) -> list[str]:
    """A sentence for each node that lies on a member, or on its end, without being joined to it."""
    joined = {(node, member) for member, nodes in frame.inner_nodes.items() for _, node in nodes}
    hits = np.empty((200 + 8 * (len(frame.links) + len(joined)), 2), np.int64)
    count = nodes_on_straight_members(
        frame.coordinates, frame.ends, frame.geometry, len(frame.members), frame.size, hits
    )
    found = hits[:count].tolist() if count else []
    for member, shape in frame.shapes.items():
        if shape.axis.start_angle and len(frame.nodes) > 2:
            found += [[node, member] for node in _nodes_on_arc(frame, member)]
    if not (found := [pair for pair in found if tuple(pair) not in joined]):
        return []
    linked = {frozenset(pair) for pair in frame.ends[len(frame.members) :].tolist()}
    notes = dict.fromkeys(_note(frame, node, member, linked) for node, member in found)
    return [note for note in notes if note][:_MOST_NAMED]


def _note(frame: Frame, node: int, member: int, linked: set[frozenset[int]]) -> str | None:
    names = frame.node_names
    for end in (*frame.ends[member].tolist(), *(inner for _, inner in frame.inner_nodes.get(member, ()))):
        if (
            np.hypot(*(frame.coordinates[end] - frame.coordinates[node]))
            <= 2 * NEAR * frame.properties["length"][member]
        ):
            joined = frozenset((node, end)) in linked or bool(
                (np.sort(frame.ends) == sorted((node, end))).all(axis=1).any()
            )
            first, second = sorted((node, end))
            return None if joined else (
                f"Nodes '{names[first]}' and '{names[second]}' coincide but are not joined. "
                "If they are one joint, use one node; for a partial joint, use a hinge or a link."
            )  # fmt: skip
    name, stations = frame.element_names[member], np.linspace(0, frame.properties["length"][member], 17)
    at = _nearest(frame, member, np.array([node]), stations)[0]
    return (
        f"Node '{names[node]}' lies on member '{name}' but is not joined to it. "
        f'If they are meant to meet, write {names[node]} = {{ on = "{name}", at = {at:.6g} }}.'
    )


def _nodes_on_arc(frame: Frame, member: int) -> list[int]:
    length = frame.properties["length"][member]
    stations = np.linspace(0, length, 17)
    distances = np.linalg.norm(frame.coordinates[:, None] - frame.points(member, stations), axis=2)
    nodes = np.setdiff1d(np.flatnonzero(distances.min(axis=1) < length / 30), frame.ends[member])
    if not len(nodes):
        return []
    apart = frame.coordinates[nodes] - frame.points(member, _nearest(frame, member, nodes, stations))
    return list(nodes[np.linalg.norm(apart, axis=1) <= NEAR * length].tolist())


def _nearest(frame: Frame, member: int, nodes: Ints, stations: Floats) -> Floats:
    """The positions on a member that are nearest to nodes close by it."""
    points = frame.coordinates[nodes]
    at = stations[np.linalg.norm(points[:, None] - frame.points(member, stations), axis=2).argmin(axis=1)]
    for _ in range(4):
        at = np.clip(
            at + ((points - frame.points(member, at)) * frame.tangents(member, at)).sum(axis=1), 0, stations[-1]
        )
    return at
