"""The structure in space, the planes in it that hold frames, and the view of one of them."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from femcore.errors import ModelError
from femcore.exchange.planes import Plane, parse_plane, plane_listing, planes_of
from femcore.exchange.saf.sheets import Row, Workbook

TOLERANCE = 1e-3  # metres
SQUARE = 1e-3  # the sine of the angle within which two directions count as one
_UPWARDS = [f"{sign}{axis} vertical" for sign in ("", "minus ") for axis in "XYZ"]
# By `LCS of cross-section`: the local axis that points to a profile's top, and its sign.
_TOPS = {
    "ZYX": (2, 1), "ZMinusYMinusX": (2, 1), "MinusZMinusYX": (2, -1), "MinusZYMinusX": (2, -1),
    "YMinusZX": (1, 1), "YZMinusX": (1, 1), "MinusYZX": (1, -1), "MinusYMinusZMinusX": (1, -1),
}  # fmt: skip


class Space:
    def __init__(self, book: Workbook) -> None:
        self.nodes = {name: _coordinates(row) for name, row in book.named("StructuralPointConnection").items()}
        self.members = book.named("StructuralCurveMember")
        if not self.members:
            raise ModelError("it has no row in the sheet StructuralCurveMember. Export a model that has members.")
        self.corners = {name: self._corners(row) for name, row in self.members.items()}
        book.settings.required("Global coordinate system")
        choice = _UPWARDS.index(book.settings.choice("Global coordinate system", *_UPWARDS))
        self.vertical, self.up = choice % 3, np.eye(3)[choice % 3] * (1 if choice < 3 else -1)
        self.top_axis, self.top_sign = _TOPS[book.settings.choice("LCS of cross-section", *_TOPS)]
        supports = [*book.rows("StructuralPointSupport"), *book.rows("StructuralCurveConnection")]
        self._held_nodes, self._held_members = ({row.text(key) for row in supports} for key in ("Node", "Member"))

    def _corners(self, row: Row) -> list[str]:
        names = row.names("Nodes") or [row.required("Begin node"), row.required("End node")]
        if len(names) < 2:
            raise row.error("Nodes", "a member needs two nodes. Part them by a semicolon.")
        for name in names:
            row.find("Nodes", self.nodes, name)
        for name in row.names("Internal nodes"):
            row.find("Internal nodes", self.nodes, name)
        return names

    def points(self, member: str) -> list[np.ndarray]:
        return [self.nodes[node] for node in self.corners[member]]

    def nodes_of(self, member: str) -> list[str]:
        return [*self.corners[member], *self.members[member].names("Internal nodes")]

    def frames(self) -> dict[Plane, list[str]]:
        """The upright planes that hold all members; or else those with a support and more than columns."""
        names = list(self.members)
        lines = [[point.tolist() for point in self.points(name)] for name in names]
        planes = {
            plane: [names[number] for number in sorted(numbers)]
            for axis in (1, 0, 2)
            if axis != self.vertical
            for plane, numbers in planes_of(lines, axis, TOLERANCE).items()
        }
        for plane, held in planes.items():
            if len(held) == len(names):
                return {plane: held}
        spanning = {plane: held for plane, held in planes.items() if any(map(self._spans, held))}
        return {plane: held for plane, held in spanning.items() if any(map(self._is_held, held))} or spanning

    def _spans(self, member: str) -> bool:
        return bool(np.delete(np.ptp(self.points(member), axis=0), self.vertical).max() > TOLERANCE)

    def _is_held(self, member: str) -> bool:
        return member in self._held_members or not self._held_nodes.isdisjoint(self.nodes_of(member))

    def view(self, wanted: str | None) -> "View":
        frames = self.frames()
        choice = f"Planes with frames, in metres: {plane_listing(frames, 'member') or 'none square to a global axis'}."
        if wanted is None and len(frames) != 1:
            raise ModelError(f"{choice} Choose one with --plane." if frames else f"{choice} Turn the model.")
        plane = next(iter(frames)) if wanted is None else parse_plane(wanted)
        if plane.axis == self.vertical:
            raise ModelError(f"plane: {plane} is level, since that axis is the file's vertical one. {choice}")
        members = [name for name in self.members if plane.holds(map(list, self.points(name)), TOLERANCE)]
        if not members:
            raise ModelError(f"plane: no member lies in {plane}. {choice}")
        right = np.eye(3)[3 - plane.axis - self.vertical]
        return View(plane, members, right, self.up, np.cross(right, self.up))


@dataclass(frozen=True)
class View:
    """femcore's x, y and the axis of its rotations, as vectors in the file's axes. A plane vector is x + iy."""

    plane: Plane
    members: list[str]
    right: np.ndarray
    up: np.ndarray
    normal: np.ndarray

    def flat(self, vector: np.ndarray) -> complex:
        return complex(vector @ self.right + 0.0, vector @ self.up + 0.0)

    def lifted(self, vector: complex) -> np.ndarray:
        return vector.real * self.right + vector.imag * self.up


class LocalAxes(NamedTuple):
    """`across` is 1 or 2 as the local y or z lies in the plane, and `sign` 1 if it points along femcore's local y."""

    across: int
    sign: int
    skew: bool  # neither lies in the plane
    assumed: bool  # the file's vector tells no direction

    @property
    def about(self) -> int:
        return 3 - self.across

    @property
    def turning_sign(self) -> int:
        """1 if a rotation about the local axis `about` is anticlockwise."""
        return self.sign if self.across == 1 else -self.sign


def local_axes(row: Row, start: np.ndarray, tangent: complex, view: View) -> LocalAxes:
    x, ours = view.lifted(tangent), view.lifted(1j * tangent)
    kind = row.choice("LCS", "z by vector", "y by vector", "z by point", "y by point")
    given = _coordinates(row, 0.0) - (start if "point" in kind else 0)
    square = given - (given @ x) * x
    if assumed := bool(np.linalg.norm(square) <= 1e-6 * np.linalg.norm(given)):
        y = view.normal  # as such programs have it by default: y level, and so z in the upright plane
    else:
        square /= np.linalg.norm(square)
        y = square if kind[0] == "y" else np.cross(square, x)
    turn = math.radians(row.number("LCS Rotation", default=0.0))
    y = math.cos(turn) * y + math.sin(turn) * np.cross(x, y)
    shares = float(y @ ours), float(np.cross(x, y) @ ours)
    across = 1 if abs(shares[0]) > abs(shares[1]) else 2
    return LocalAxes(across, 1 if shares[across - 1] > 0 else -1, abs(shares[2 - across]) > SQUARE, assumed)


def _coordinates(row: Row, default: float | None = None) -> np.ndarray:
    return np.array([row.number(f"Coordinate {axis}", "length", default) for axis in "XYZ"])


class Segment(NamedTuple):
    """A straight or curved stretch of a member, from `s` along it."""

    nodes: tuple[str, str]
    start: complex
    chord: complex
    s: float
    shape: str | None = None
    rise: float = 0.0

    @property
    def _end_angle(self) -> float:
        slope = 4 * self.rise / abs(self.chord)
        return 2 * math.atan(slope / 2) if self.shape == "circle" else math.atan(slope)

    @property
    def tangent(self) -> complex:
        """At the start."""
        return self.chord / abs(self.chord) * cmath.exp(1j * self._end_angle)

    @property
    def length(self) -> float:
        span, angle = abs(self.chord), self._end_angle
        if not angle:
            return span
        if self.shape == "circle":
            return span * angle / math.sin(angle)
        return span * _from_crown(math.tan(angle)) / math.tan(angle)

    def point(self, s: float) -> complex:
        """At the length s from this segment's start."""
        share, angle = s / self.length, self._end_angle
        if not angle:
            return self.start + share * self.chord
        if self.shape == "circle":
            way = math.sin(angle * share) / math.sin(angle) * cmath.exp(1j * angle * (1 - share))
            return self.start + way * self.chord
        along, slope = share, math.tan(angle)
        for _ in range(20):  # Newton's method, for the share of the chord
            here = slope * (1 - 2 * along)
            covered = (_from_crown(slope) - _from_crown(here)) / (2 * slope)
            along -= (covered - s / abs(self.chord)) / math.hypot(1, here)
        return self.start + complex(along, slope * along * (1 - along)) * self.chord


def _from_crown(slope: float) -> float:
    """The length of the parabola y = x²/2 up to that slope."""
    return (slope * math.hypot(1, slope) + math.asinh(slope)) / 2


def segments_of(row: Row, corners: list[str], points: list[complex]) -> Iterator[Segment]:
    kinds = [Row(row.place, {"segments": kind}, False) for kind in row.names("Segments") or ["Line"]]
    shapes = [kind.choice("Segments", "Line", "Circular Arc", "Parabolic Arc", "Polyline") for kind in kinds]
    if set(shapes) <= {"Line", "Polyline"}:
        shapes = ["Line"] * (len(corners) - 1)
    if sum(2 if "Arc" in shape else 1 for shape in shapes) != len(corners) - 1:
        raise row.error("Segments", "they do not fit the nodes. A line takes one more node, and an arc two.")
    first, s = 0, 0.0
    for shape in shapes:
        last = first + (2 if "Arc" in shape else 1)
        segment = Segment((corners[first], corners[last]), points[first], points[last] - points[first], s)
        if abs(segment.chord) < 1e-6:
            raise row.error("Nodes", f"'{corners[first]}' and '{corners[last]}' coincide. Move one, or delete the row.")
        if "Arc" in shape:
            segment = _curved(row, segment, points[first + 1], shape == "Circular Arc")
        yield segment
        first, s = last, s + segment.length


def _curved(row: Row, segment: Segment, between: complex, circular: bool) -> Segment:
    local = (between - segment.start) / segment.chord
    if abs(local.imag) < 1e-9:
        return segment
    if circular:
        angle = math.copysign(math.pi, local.imag) - cmath.phase((1 - local) / -local)
        return segment._replace(shape="circle", rise=abs(segment.chord) * math.tan(angle / 2) / 2)
    if abs(local.real - 0.5) > SQUARE and (abs(segment.chord.imag) > TOLERANCE or not 0 < local.real < 1):
        raise row.error("Nodes", "this parabola is not symmetric about its chord. Divide it into straight members.")
    return segment._replace(
        shape="parabola", rise=abs(segment.chord) * local.imag / (4 * local.real * (1 - local.real))
    )
