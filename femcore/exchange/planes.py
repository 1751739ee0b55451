"""A plane square to a global axis, as in `--plane y=5`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from femcore.errors import ModelError
from femcore.present.text import counted


class Plane(NamedTuple):
    axis: int
    position: float

    def __str__(self) -> str:
        return f"{'xyz'[self.axis]}={round(self.position, 6) + 0.0:.12g}"

    def holds(self, points: Iterable[Sequence[float]], tolerance: float) -> bool:
        return all(abs(point[self.axis] - self.position) <= tolerance for point in points)


def parse_plane(text: str) -> Plane:
    letter, _, number = str(text).lower().replace(" ", "").replace(",", ".").partition("=")
    try:
        if math.isfinite(position := float(number)):
            return Plane(["x", "y", "z"].index(letter), position)
    except ValueError:
        pass
    raise ModelError(f"plane: give an axis and its coordinate in metres, as in y=5, not '{text}'.")


def planes_of(lines: Sequence[Sequence[Sequence[float]]], axis: int, tolerance: float) -> dict[Plane, list[int]]:
    """The planes square to the axis, each with the numbers of the lines, given by their points, that lie in it."""
    planes: dict[Plane, list[int]] = {}
    plane = Plane(axis, math.inf)
    for position, number in sorted((line[0][axis], number) for number, line in enumerate(lines)):
        if Plane(axis, position).holds(lines[number], tolerance):
            if abs(position - plane.position) > tolerance:
                plane = Plane(axis, position)
            planes.setdefault(plane, []).append(number)
    return planes


def plane_listing(planes: Mapping[Plane, Sequence[object]], thing: str, most: int = 40) -> str:
    entries = [f"{plane} ({counted(len(held), thing)})" for plane, held in planes.items()]
    return ", ".join(entries[:most]) + (f" and {len(entries) - most} more" if len(entries) > most else "")
