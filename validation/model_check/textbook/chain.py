"""The canonical form: the members as one line, walked clockwise or left to right, whatever their names and order."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import femcore
from femcore.model.units import metres
from validation.model_check.textbook.parts import Part
from validation.model_check.textbook.sheet import NoMatch, Reader

# Relative. A looser match would leave a remainder that is not round-off.
CLOSE = 1e-10
# How far rounded coordinates may leave a node off its place: in metres, and as a share of the members' length.
_ROUNDING, _MOST_ROUNDING = 0.95e-3, 1e-4

_NAMED = {
    "fixed": ("fixed", "fixed", "fixed"),
    "pinned": ("fixed", "fixed", "free"),
    "roller": ("free", "fixed", "free"),
}


@dataclass(frozen=True)
class Support:
    node: str
    s: float
    held: tuple[complex, ...]  # directions
    clamped: bool
    fit: float = CLOSE

    def holds(self, direction: complex) -> bool:
        return len(self.held) == 2 or any(abs((way / direction).imag) < self.fit for way in self.held)

    def reaction(self, direction: complex) -> Reader:
        return lambda result: (complex(*result.reaction(self.node)[:2]) / direction).real

    def couple(self, sign: float) -> Reader:
        return lambda result: sign * result.reaction(self.node).mz


class Chain:
    """Parts end to end. `sides` groups those that lie on one straight line or one circle, to within `fit`."""

    def __init__(self, model: "femcore.Model", parts: Sequence[Part], rounded: bool = False) -> None:
        self.model, self.parts = model, _clockwise(_walk(parts))
        first, last = self.parts[0], self.parts[-1]
        self.closed, self.length = first.nodes[0] == last.nodes[1], last.end
        self.slack = CLOSE * self.length
        self.fit = min(_ROUNDING / metres(model.units), _MOST_ROUNDING * self.length) if rounded else self.slack
        self.nodes = {last.nodes[1]: last.end} | {part.nodes[0]: part.start for part in self.parts}
        ends = ((node, hinged) for part in self.parts for node, hinged in zip(part.nodes, part.hinged, strict=True))
        self.released = {node: self.nodes[node] for node, hinged in ends if hinged}
        self.hinges = {node: s for node, s in self.released.items() if self.closed or 0 < s < self.length}
        supports = (self._support(node) for node in sorted(self.nodes, key=self.nodes.__getitem__))
        self.supports = [support for support in supports if support.held or support.clamped]
        self.sides = [[first]]
        for part in self.parts[1:]:
            if self._continues(self.sides[-1][0], part):
                self.sides[-1].append(part)
            else:
                self.sides.append([part])

    def fit_of(self, line: complex) -> float:
        """On a sloping line, the rounding of both coordinates at both ends adds up."""
        return self.fit * (2.5 if min(abs(line.real), abs(line.imag)) > 2 * self.fit else 1.0)

    def between(self, start: float, end: float) -> list[Part]:
        return [part for part in self.parts if start < (part.start + part.end) / 2 < end]

    def part_at(self, s: float, side: int = 1) -> Part:
        """The part just after s, or just before it if `side` is -1."""
        return next((part for part in self.parts if s + side * self.slack < part.end), self.parts[-1])

    def point(self, s: float) -> complex:
        return self.part_at(s).point(s)

    def snapped(self, s: float, marks: Iterable[float], slack: float = 0.0) -> float:
        return next((mark for mark in marks if abs(mark - s) <= (slack or self.slack)), s)

    def reader(self, quantity: str, s: float, side: int = 1) -> Reader:
        """The solver's result just after or before s. M is positive when it stretches the right of the walk."""
        part = self.part_at(s, side)
        after = (side > 0) != part.backwards

        def read(result: "femcore.Result") -> float:
            member = result.member(part.name)
            x = min(max(part.on_member(s), 0.0), member.length)
            # Round-off in x must not put us on the wrong side of a jump.
            near = [float(mark) for mark in member.breaks if abs(mark - x) <= self.slack] or [x]
            value = member.value(quantity, max(near) if after else min(near), "after" if after else "before")
            return -value if quantity == "M" and part.backwards else value

        return read

    def movement(self, s: float, direction: complex) -> Reader:
        ux, uy = self.reader("ux", s), self.reader("uy", s)
        return lambda result: (complex(ux(result), uy(result)) / direction).real

    def _continues(self, first: Part, part: Part) -> bool:
        if first.shape != part.shape or part.shape == "parabola":
            return False
        if part.shape == "circle":
            lever = abs(first.centre - first.points[0]) / min(abs(first.rise), abs(part.rise))  # on an error in a rise
            reach = self.fit * lever if self.fit > self.slack else self.slack
            return abs(first.centre - part.centre) <= reach and first.rise * part.rise > 0
        line = part.points[1] - first.points[0]
        joint = (part.points[0] - first.points[0]) * line.conjugate()
        return abs(joint.imag) <= self.fit_of(line) * abs(line) and 0 < joint.real < abs(line) ** 2

    def _support(self, node: str) -> Support:
        given = self.model.supports.get(node)
        if given is None:
            return Support(node, self.nodes[node], (), False)
        ux, uy, rz = _NAMED[given] if isinstance(given, str) else (given.ux, given.uy, given.rz)
        if getattr(given, "only", None):
            raise NoMatch(f"the support at {node!r} can lift off, which is not linear")
        if not all(isinstance(way, str) for way in (ux, uy, rz)):
            raise NoMatch(f"the support at {node!r} is a spring")
        axis = support_axis(self.model, node)
        held = tuple(direction for direction, way in ((axis, ux), (1j * axis, uy)) if way == "fixed")
        hinged_end = node in self.released and node not in self.hinges
        return Support(node, self.nodes[node], held, rz == "fixed" and not hinged_end, self.fit / self.length)


def support_axis(model: "femcore.Model", node: str) -> complex:
    return cmath.exp(1j * math.radians(getattr(model.supports[node], "angle", 0.0)))


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=CLOSE)


def one_value(parts: Sequence[Part], key: str, what: str) -> float:
    """The value of a property that the formula takes as constant."""
    for before, after in pairwise(parts):
        if not same(getattr(before, key), getattr(after, key)):
            raise NoMatch(f"{what} changes from member {before.name!r} to {after.name!r}")
    return getattr(parts[0], key)


def require_one_line(parts: Iterable[Part]) -> dict[str, list[Part]]:
    """The parts that meet at each node, which must not be more than two."""
    meeting = defaultdict(list)
    for part in parts:
        for node in part.nodes:
            meeting[node].append(part)
    for node, found in meeting.items():
        if len(found) > 2:
            raise NoMatch(f"{len(found)} members meet at node {node!r}, and the formulas are for a single line of them")
    return meeting


def _walk(parts: Sequence[Part]) -> list[Part]:
    meeting = require_one_line(parts)
    points = {node: point for part in parts for node, point in zip(part.nodes, part.points, strict=True)}
    node = min(meeting, key=lambda node: (len(meeting[node]), points[node].real, points[node].imag))
    walked: dict[str, Part] = {}
    while part := next((part for part in meeting[node] if part.name not in walked), None):
        walked[part.name] = part if part.nodes[0] == node else part.reversed()
        node = walked[part.name].nodes[1]
    if len(walked) < len(parts):
        raise NoMatch("the members form separate structures")
    return list(walked.values())


def _clockwise(parts: list[Part]) -> list[Part]:
    origin = parts[0].points[0]
    # Only the sign counts, so an arc's segment may be taken as a parabola's.
    area = sum(((p.points[0] - origin).conjugate() * p.chord).imag / 2 - 2 * p.rise * abs(p.chord) / 3 for p in parts)
    if area > CLOSE * sum(part.extent for part in parts) ** 2:
        parts = [part.reversed() for part in reversed(parts)]
    placed = parts[:1]
    for part in parts[1:]:
        placed.append(replace(part, start=placed[-1].end))
    return placed
