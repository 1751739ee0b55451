"""Nodes that lie on members: where they are, and which members can carry them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.caching import cached_property
from femcore.errors import ModelError, listing, unknown
from femcore.kernels import records as r
from femcore.model.schema import ModelData, NodeOnMember
from femcore.structure.axis import Course
from femcore.structure.positions import position_along
from femcore.structure.shaping import axis_of
from femcore.structure.structure import Frame

_CLOSEST = 1e-6  # of the member's length


class Located(NamedTuple):
    """`points` has every node, in the model's order; `positions` has those on members."""

    points: dict[str, tuple[float, float]]
    positions: dict[str, float]


class NodePoints(Mapping[str, tuple[float, float]]):
    """The coordinates of a model's nodes. It lists their names even while a node's member is still missing."""

    def __init__(self, data: ModelData) -> None:
        self._data = data

    @cached_property
    def _located(self) -> Located:
        return locate(self._data)

    def __getitem__(self, name: str) -> tuple[float, float]:
        node = self._data.nodes[name]
        return self._located.points[name] if isinstance(node, NodeOnMember) else node

    def __contains__(self, name: object) -> bool:
        return name in self._data.nodes

    def __iter__(self) -> Iterator[str]:
        return iter(self._data.nodes)

    def __len__(self) -> int:
        return len(self._data.nodes)

    def __repr__(self) -> str:
        return repr(self._data.nodes)


def locate(data: ModelData) -> Located:
    """A member may itself end at a node on another, so each node waits for the ends of its member."""
    carried = {name: node for name, node in data.nodes.items() if isinstance(node, NodeOnMember)}
    points = {name: (0.0, 0.0) if isinstance(node, NodeOnMember) else node for name, node in data.nodes.items()}
    for name, node in carried.items():
        if node.on not in data.members:
            raise unknown(f"nodes.{name}.on", "member", node.on, data.members)
    try:
        order = list(TopologicalSorter({n: data.members[node.on].nodes for n, node in carried.items()}).static_order())
    except CycleError as error:
        circle = error.args[1][1:]
        raise ModelError(
            f"nodes.{circle[0]}: its member's ends depend on the node itself, through {listing(circle)}. "
            "Give one of these its coordinates."
        ) from None
    positions = {}
    for name in filter(carried.__contains__, order):
        course = _course(data, carried[name].on, points)
        positions[name] = position_along(course, carried[name].at, f"nodes.{name}.at")
        points[name] = tuple(course.points(positions[name]).tolist())
    return Located(points, positions)


def set_inner_nodes(frame: Frame, data: ModelData, positions: dict[str, float]) -> None:
    by_member = defaultdict(list)
    for name, node in data.nodes.items():
        if isinstance(node, NodeOnMember):
            _check_carrier(frame, frame.members[node.on], name)
            by_member[frame.members[node.on]].append((positions[name], frame.nodes[name]))
    for member, nodes in sorted(by_member.items()):
        frame.inner_nodes[member] = sorted(nodes)
        length, (start, end) = frame.properties["length"][member], frame.ends[member]
        for (low, one), (high, other) in pairwise([(0.0, start), *sorted(nodes), (length, end)]):
            if high - low <= _CLOSEST * length:
                inner, kept = (frame.node_names[node] for node in ((one, other) if other == end else (other, one)))
                raise ModelError(
                    f"nodes.{inner}.at: member '{frame.element_names[member]}' already has the node '{kept}' there. "
                    f"Use '{kept}', or move '{inner}'."
                )


def _check_carrier(frame: Frame, member: int, node: str) -> None:
    kind, place = frame.properties["kind"][member], f"nodes.{node}.on: '{frame.element_names[member]}'"
    if kind == r.CABLE or member in frame.one_way:
        what = "a cable" if kind == r.CABLE else "a one-way bar"
        raise ModelError(f"{place} is {what}, which cannot carry a node. Split it into two that meet at the node.")
    if kind == r.BAR:
        raise ModelError(f"{place} has no I, so it cannot hold a node sideways. Give its section an I, or split it.")


def _course(data: ModelData, name: str, points: dict[str, tuple[float, float]]) -> Course:
    member = data.members[name]
    for node in member.nodes:
        if node not in points:
            raise unknown(f"members.{name}.nodes", "node", node, points)
    arms = [end.offset if end else (0.0, 0.0) for end in (member.start, member.end)]
    first, last = np.array([points[node] for node in member.nodes]) + arms
    dx, dy = (last - first).tolist()
    if not (chord := math.sqrt(dx * dx + dy * dy)):
        raise ModelError(f"members.{name}: its two ends lie at one point, so no node can lie on it. Move one of them.")
    return Course(name, first, dx / chord, dy / chord, axis_of(f"members.{name}.arc", member.arc, chord))
