"""Where a distributed load lies: on a stretch of each member, from node to node, or in a zone over several."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError, listing
from femcore.kernels import records as r
from femcore.model.schema import DistributedLoad, Position
from femcore.structure.axis import Course
from femcore.structure.positions import coordinate_of, crossings, position_on
from femcore.structure.structure import Frame

_UNNOTICED = 1e-6  # of a zone: a gap this small is the rounding of a typed coordinate


class OnMember(NamedTuple):
    """`shares` tell how far the load has come from its first value to its last, at the two `ends`."""

    member: int
    ends: tuple[float, float]
    shares: tuple[float, float] = (0.0, 1.0)


class OnArm(NamedTuple):
    """`ends` are two points, as rows, measured from the node and in the member's direction."""

    node: int
    ends: Floats
    shares: tuple[float, float]


Stretch = OnMember | OnArm


def stretches(frame: Frame, members: Sequence[int], load: DistributedLoad, place: str) -> list[Stretch]:
    if load.span is None:
        return [OnMember(member, (0.0, frame.properties["length"][member])) for member in members]
    if isinstance(load.span, str):
        return [stretch for member in members for stretch in _from_node_to_node(frame, member)]
    first, last = (coordinate_of(end, place) for end in load.span)
    try:
        return [_within_member(frame, member, load.span, place) for member in members]
    except ModelError:
        if isinstance(load.member, str) or not (first and last and first[0] == last[0] and first[1] != last[1]):
            raise
    varies = any(isinstance(values, tuple) and values[0] != values[1] for values in (load.qx, load.qy, load.mz))
    return _Zone(frame, first[0], (first[1], last[1]), place).over(members, varies)


def arm_load(arm: OnArm, values: Floats, axes: str) -> Floats:
    """The fx, fy and mz on its node. `values` has a row of qx, qy and mz for each of the arm's two ends."""
    way = arm.ends[1] - arm.ends[0]
    length = np.hypot(*way)
    turning = {"global": length * np.eye(2), "local": [way, [-way[1], way[0]]], "projected": np.diag(abs(way[::-1]))}
    forces = values[:, :2] @ np.array(turning[axes]) / 2
    # A trapezoid is two triangles, each of which acts a third of the way from its high end.
    x, y = (np.array([[2, 1], [1, 2]]) @ arm.ends / 3).T
    return np.append(forces.sum(axis=0), x @ forces[:, 1] - y @ forces[:, 0] + length * values[:, 2].mean())


def _within_member(frame: Frame, member: int, span: tuple[Position, Position], place: str) -> OnMember:
    first, last = (position_on(frame, member, end, place) for end in span)
    if first >= last:
        raise ModelError(
            f"{place}: on member '{frame.element_names[member]}' it runs from {first:g} to {last:g}. "
            "Give the position nearer the member's start first, and some length between the two."
        )
    return OnMember(member, (first, last))


def _arms(frame: Frame, member: int) -> list[tuple[int, Floats]]:
    (start, end), (first, last) = frame.ends[member].tolist(), frame.geometry["arm"][member]
    return [(start, np.array([0 * first, first])), (end, np.array([last, 0 * last]))]


def _from_node_to_node(frame: Frame, member: int) -> Iterator[Stretch]:
    length, (before, after) = frame.properties["length"][member], np.hypot(*frame.geometry["arm"][member].T)
    low, high = np.array([before, before + length]) / (before + length + after)
    yield OnMember(member, (0.0, length), (low, high))
    for (node, ends), shares in zip(_arms(frame, member), ((0.0, low), (high, 1.0)), strict=True):
        if ends.any():
            yield OnArm(node, ends, shares)


class _Zone(NamedTuple):
    """Between two values of global x (`coordinate` 0) or y (1)."""

    frame: Frame
    coordinate: int
    limits: tuple[float, float]
    place: str

    def over(self, members: Sequence[int], varies: bool) -> list[Stretch]:
        found: list[Stretch] = []
        for member in members:
            course = self.frame.course(member)
            on_member = list(self._on_member(member, course))
            if varies and on_member and course.axis.start_angle:
                raise ModelError(
                    f"{self.place}: a load that varies over several members cannot lie on the arc '{course.name}'. "
                    "Give that member a load of its own, which varies along its length."
                )
            found += [*on_member, *self._on_arms(member)]
        self._require_covered(sorted(sorted(stretch.shares) for stretch in found), members)
        return found

    def _shares(self, points: Floats) -> Floats:
        return (points[:, self.coordinate] - self.limits[0]) / (self.limits[1] - self.limits[0])

    def _on_member(self, member: int, course: Course) -> Iterator[OnMember]:
        if np.ptp(course.points(course.knots)[:, self.coordinate]) <= r.SNAP * course.axis.length:
            key = "xy"[self.coordinate]
            raise ModelError(
                f"{self.place}: member '{course.name}' lies at one {key}, so a span in {key} covers none of it. "
                "Take it off the list."
            )
        cuts = {*course.knots, *(s for limit in self.limits for s in crossings(course, self.coordinate, limit))}
        for ends in pairwise(sorted(cuts)):
            first, last = self._shares(course.points(ends)).tolist()
            if 0 < (first + last) / 2 < 1:
                yield OnMember(member, ends, (first, last))

    def _on_arms(self, member: int) -> Iterator[OnArm]:
        for node, ends in _arms(self.frame, member):
            whole = self._shares(ends + self.frame.coordinates[node])
            first, last = np.clip(whole, 0.0, 1.0).tolist()
            if abs(last - first) > r.SNAP:
                along = (np.array([first, last]) - whole[0]) / (whole[1] - whole[0])
                yield OnArm(node, ends[0] + np.outer(along, ends[1] - ends[0]), (first, last))

    def _require_covered(self, covered: list[list[float]], members: Sequence[int]) -> None:
        """A member left off the list would silently lose its part of the load."""
        reached = 0.0
        for low, high in [*covered, [1.0, 1.0]]:
            if low > reached + _UNNOTICED:
                first, last = sorted(np.interp([reached, low], [0, 1], self.limits))
                raise ModelError(
                    f"{self.place}: from {'xy'[self.coordinate]} = {first:.9g} to {last:.9g} it lies on none of "
                    f"{listing(self.frame.element_names[member] for member in members)}, so that part of the load "
                    "would be lost. List the member that is missing, or shorten the span."
                )
            reached = max(reached, high)
