"""The hall's cross-section as snow and wind see it: walls, roofs and their spans, steps and lanterns."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from femcore.errors import ModelError

Point = tuple[float, float]

_STEEPEST_ROOF = 75.0  # degrees
_LEVEL = 0.5  # degrees: a flatter roof neither rises nor falls
_IN_LINE = 0.05  # degrees: rounded coordinates kink a straight rafter by less
_BESIDE = 0.5  # m: a column this near to a wall's foot carries it


class Segment(NamedTuple):
    """A straight part of the skin, from left to right. `shares` are those of the member's length at its two ends."""

    member: str
    shares: tuple[float, float]
    start: Point
    end: Point
    curved: bool
    pitch: float = 0.0  # in degrees: 90 up a wall on the left, and -90 down one on the right

    @property
    def is_wall(self) -> bool:
        return abs(self.pitch) > _STEEPEST_ROOF

    @property
    def fall(self) -> int:
        """1 if it falls to the right, -1 if to the left, and 0 if it is level."""
        return (self.pitch < -_LEVEL) - (self.pitch > _LEVEL)

    @property
    def middle(self) -> float:
        return (self.start[0] + self.end[0]) / 2

    def cut(self, places: Sequence[float]) -> Iterator["Segment"]:
        """Its parts between these values of x."""
        (left, low), (right, high) = self.start, self.end
        inner = sorted({round(x, 9) for x in places if left + 1e-6 < x < right - 1e-6})
        steps = [0.0, *((x - left) / (right - left) for x in inner), 1.0]
        points = [(left + t * (right - left), low + t * (high - low)) for t in steps]
        shares = [(1 - t) * self.shares[0] + t * self.shares[1] for t in steps]
        for ends, (start, end) in zip(pairwise(shares), pairwise(points), strict=True):
            yield self._replace(shares=ends, start=start, end=end)


@dataclass(frozen=True)
class Span:
    """The roof between two valleys or edges."""

    segments: tuple[Segment, ...]

    @property
    def edges(self) -> tuple[float, float]:
        return self.segments[0].start[0], self.segments[-1].end[0]

    @property
    def width(self) -> float:
        return self.edges[1] - self.edges[0]

    @cached_property
    def is_vault(self) -> bool:
        return self.has_ridge and any(segment.curved for segment in self.segments)

    @cached_property
    def has_ridge(self) -> bool:
        return {-1, 1} <= {segment.fall for segment in self.segments}

    @cached_property
    def ridge(self) -> float:
        """Its x; or that of the middle, if the span has none."""
        if not self.has_ridge:
            return sum(self.edges) / 2
        rising, falling = ([segment for segment in self.segments if segment.fall == way] for way in (-1, 1))
        return (rising[-1].end[0] + falling[0].start[0]) / 2

    @property
    def rise(self) -> float:
        heights = [y for segment in self.segments for _, y in (segment.start, segment.end)]
        return max(heights) - min(heights)

    def slope(self, side: int) -> list[Segment]:
        """The segments that fall alike from the left (0) or the right (1) edge inwards, in that order."""
        inwards = self.segments[::-1] if side else self.segments
        return list(next(groupby(inwards, lambda segment: segment.fall))[1])


@dataclass(frozen=True)
class Roof:
    """The spans between two walls. `steps` are how much higher the neighbouring roofs stand, on the left and right:
    negative if lower, and None at an outer wall."""

    spans: tuple[Span, ...]
    steps: tuple[float | None, float | None] = (None, None)

    @property
    def segments(self) -> list[Segment]:
        return [segment for span in self.spans for segment in span.segments]

    @property
    def edges(self) -> tuple[float, float]:
        return self.spans[0].edges[0], self.spans[-1].edges[1]

    @property
    def width(self) -> float:
        return self.edges[1] - self.edges[0]


class Lantern(NamedTuple):
    """A raised part that stands on the roof number `host`, with walls of these heights."""

    roof: Roof
    heights: tuple[float, float]
    host: int


@dataclass(frozen=True)
class Outline:
    """`roofs` run from left to right, and on beneath their lanterns."""

    walls: list[Segment]
    roofs: list[Roof]
    lanterns: list[Lantern]
    height: float
    width: float

    @property
    def all_roofs(self) -> list[Roof]:
        return [*self.roofs, *(lantern.roof for lantern in self.lanterns)]


def read_outline(segments: list[Segment], ground: float, columns: list[Point]) -> Outline:
    """`columns` are the lower ends of the frame's upright beams. A raised part without any beneath it is a lantern."""
    segments = _with_pitches(segments)
    runs = [list(run) for _, run in groupby(segments, lambda segment: segment.is_wall)]
    runs = runs[runs[0][0].is_wall : len(runs) - runs[-1][0].is_wall]  # now roofs and inner walls alternate
    if not runs:
        raise ModelError("site.skin: all of these members are walls. List those of the roof too.")
    covers, steps = [runs[0]], []
    lanterns, number = [], 1
    while number < len(runs):
        if _is_lantern(runs[number : number + 4], columns):
            heights = (_climb(runs[number]), -_climb(runs[number + 2]))
            lanterns.append(Lantern(_roof(runs[number + 1]), heights, len(covers) - 1))
            covers[-1] = covers[-1] + runs[number + 3]
            number += 4
        else:
            steps.append(_climb(runs[number]))
            covers.append(runs[number + 1])
            number += 2
    sides = zip([None, *(-step for step in steps)], [*steps, None], strict=True)
    roofs = [replace(_roof(cover), steps=pair) for cover, pair in zip(covers, sides, strict=True)]
    x, y = zip(*(point for segment in segments for point in (segment.start, segment.end)), strict=True)
    return Outline([each for each in segments if each.is_wall], roofs, lanterns, max(y) - ground, max(x) - min(x))


def _with_pitches(segments: list[Segment]) -> list[Segment]:
    """Members in one line share the pitch of that line."""
    lines = [[segments[0]]]
    for before, segment in pairwise(segments):
        if abs(_angle(before.start, before.end) - _angle(segment.start, segment.end)) > _IN_LINE:
            lines.append([])
        lines[-1].append(segment)
    pitched = []
    for line in lines:
        # A line that a rigid arm interrupts keeps its direction.
        run = tuple(sum(each.end[axis] - each.start[axis] for each in line) for axis in (0, 1))
        pitch = round(_angle((0.0, 0.0), (run[0], run[1])), 2)
        if abs(pitch) > 180 - _STEEPEST_ROOF:
            raise ModelError(
                f"site.skin: '{line[0].member}' runs back to the left. List the members from the left foot over the "
                "roof to the right foot, and load a canopy in a case of your own."
            )
        pitched += [segment._replace(pitch=pitch) for segment in line]
    return pitched


def _angle(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def _climb(wall: list[Segment]) -> float:
    return wall[-1].end[1] - wall[0].start[1]


def _is_lantern(runs: list[list[Segment]], columns: list[Point]) -> bool:
    if len(runs) < 4 or not _climb(runs[0]) > 0 > _climb(runs[2]):
        return False
    feet = (runs[0][0].start, runs[2][-1].end)
    return not any(abs(x - foot[0]) < _BESIDE and y < foot[1] - _BESIDE for foot in feet for x, y in columns)


def _roof(segments: list[Segment]) -> Roof:
    spans = [[segments[0]]]
    for before, segment in pairwise(segments):
        if before.fall > segment.fall and not (before.curved and before.member == segment.member):
            spans.append([])
        spans[-1].append(segment)
    return Roof(tuple(Span(tuple(span)) for span in spans))
