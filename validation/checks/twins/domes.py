"""Models shared by the checks of domes and pyramids. Joint (k, j) is on ring k, from the top, and rib j."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from validation import Integers
from validation.checks.twins.spatial import RIGID, Array, Solution, SpaceFrame, Z

PATTERN = Integers(0, 10**6)
CACHED = "PyNite solves each of a few geometries once, for unit loads, and the draws combine those with random loads."


def scatter(pattern: int, *shape: int) -> Array:
    """Numbers from -1 to 1 that the formula and its twin both get from one drawn integer."""
    return np.random.default_rng(pattern).uniform(-1, 1, shape)


def outward(turns: float) -> Array:
    """The level unit vector at this fraction of a full turn."""
    return np.array([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns), 0.0])


def radial_axes(turns: float) -> Array:
    """Rows: down, inwards, and to the right as seen from outside."""
    return np.array([(0, 0, -1), -outward(turns), outward(turns + 0.25)])


@dataclass(frozen=True)
class Dome:
    """A regular Schwedler dome or pyramid."""

    sides: int
    radii: tuple[float, ...]
    heights: tuple[float, ...]

    @property
    def arguments(self) -> dict[str, Any]:
        return {"sides": self.sides, "radii": self.radii, "heights": self.heights}

    def bars(self, kind: str) -> list[tuple[Any, Any]]:
        """The "ribs", "rings" or "diagonals", ring by ring."""
        down, across = {"ribs": (1, 0), "rings": (0, 1), "diagonals": (1, 1)}[kind]
        n = self.sides
        return [((k, j), (k + down, (j + across) % n)) for k in range(len(self.radii) - down) for j in range(n)]

    def joints(self) -> SpaceFrame:
        frame = SpaceFrame()
        for k, (radius, height) in enumerate(zip(self.radii, self.heights, strict=True)):
            for j in range(self.sides):
                frame.node((k, j), *(radius * outward(j / self.sides) + (0, 0, height)))
        return frame

    def truss(self, closed: bool = False) -> SpaceFrame:
        """The unsupported truss; `closed` carries the top ribs on to an apex."""
        frame = self.joints()
        for pair in self.bars("ribs") + self.bars("rings") + self.bars("diagonals"):
            frame.bar(*pair)
        if closed:
            (r0, r1), (z0, z1) = self.radii[:2], self.heights[:2]
            frame.node("apex", 0, 0, z0 + r0 * (z0 - z1) / (r1 - r0))
            for j in range(self.sides):
                frame.bar("apex", (0, j))
        return frame

    def along_side(self, side: int) -> Array:
        return outward((side + 0.5) / self.sides + 0.25)

    def support(self, frame: SpaceFrame, guided: Sequence[int] | None = None) -> SpaceFrame:
        """A prop under each foot, and a link at the right end of each guided foot bar (by default, of all)."""
        foot = len(self.radii) - 1
        for side in range(self.sides):
            frame.hold((foot, side), Z)
            if guided is None or side in guided:
                frame.hold((foot, (side + 1) % self.sides), self.along_side(side))
        return frame

    def unit_loads(self) -> list[Mapping[Any, ArrayLike]]:
        """In the order of an array of shape (3, rings, sides): down, inwards, to the right."""
        joints = [joint for joint, _ in self.bars("rings")]
        return [{joint: radial_axes(joint[1] / self.sides)[axis]} for axis in range(3) for joint in joints]

    def influences(self, frame: SpaceFrame) -> dict[str, Array]:
        """Forces and reactions, a column for each of the `unit_loads`."""
        solution, n = frame.solve(self.unit_loads()), self.sides
        feet = [solution.reactions[len(self.radii) - 1, j][:, :3] for j in range(n)]
        found = {kind: forces(solution, self.bars(kind)) for kind in ("ribs", "rings", "diagonals")}
        if "apex" in frame.points:
            found["apex"] = forces(solution, [("apex", (0, j)) for j in range(n)])
        links = np.array([feet[(j + 1) % n] @ self.along_side(j) for j in range(n)])
        return found | {"links": links, "props": np.array(feet)[:, :, 2]}

    def stiff_top_ring(self, EI_ring: float, diagonal_EA: float) -> SpaceFrame:
        """On fixed feet, with ribs and lower rings of EA = 1 and an inextensible top ring that bends in plan."""
        frame, n = self.joints(), self.sides
        for side, pair in enumerate(self.bars("rings")[:n]):
            frame.beam(*pair, EA=RIGID, EI=EI_ring, up=outward((side + 0.5) / n))
        for pair in self.bars("ribs") + self.bars("rings")[n:-n]:
            frame.bar(*pair)
        for pair in self.bars("diagonals"):
            frame.bar(*pair, diagonal_EA)
        for foot, _ in self.bars("rings")[-n:]:
            frame.hold(foot, *np.eye(3))
        return frame


def pyramid(sides: int, radius: float, height: float, ring_heights: Sequence[float]) -> Dome:
    return Dome(sides, tuple(radius * (1 - z / height) for z in ring_heights), tuple(ring_heights))


def forces(solution: Solution, pairs: Sequence[tuple[Any, Any]]) -> Array:
    """A row for each bar and a column for each load case."""
    return np.array([solution.force(*pair) for pair in pairs])


def joint_loads(loads: Array) -> dict[str, Any]:
    """An array of shape (3, rings, sides) as the formulas' arguments."""
    return dict(zip(("vertical", "inward", "tangential"), loads, strict=True))


def axial_forces(result: Any, names: Sequence[str]) -> Array:
    """The axial forces of femcore bars."""
    return np.array([result.member(name).N(0.0) for name in names])


def ring_spring(sides: int, radius: float, EA: float) -> float:
    """The radial stiffness of each corner of a regular ring that expands evenly, from the strain energy of a side."""
    side = np.linalg.norm(radius * (outward(1 / sides) - outward(0)))
    return float(EA * side / radius**2)


def plan(turns: float, radius: float = 1.0) -> tuple[float, float]:
    x, y, _ = radius * outward(turns)
    return x, y


def held_along(turns: float) -> dict[str, Any]:
    """A femcore roller that holds its node in this direction, and lets it slide square to it."""
    return {"ux": "fixed", "angle": 360 * turns}
