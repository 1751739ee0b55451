"""Models of the braced barrel vault: unfolded into one plane for femcore, and in space for PyNite."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from validation.checks.twins import building as twins
from validation.checks.twins.spatial import Array, Solution, SpaceFrame, X, Y, Z

Joint = tuple[int, int]  # ridge, and number from the gable


@dataclass(frozen=True)
class Vault:
    """Warren facets with posts; each first diagonal starts from the lower ridge. An EA of None is rigid."""

    slopes: tuple[float, ...]
    depths: tuple[float, ...]
    panels: int
    length: float
    EA: float = 1.0
    diagonal_EA: float | None = 0.5
    post_EA: float | None = 0.7

    @property
    def ridges(self) -> range:
        return range(len(self.slopes) + 1)

    @property
    def directions(self) -> Array:
        """Each facet's direction from left to right, in the cross-section."""
        return np.column_stack([np.cos(np.radians(self.slopes)), np.sin(np.radians(self.slopes))])

    @property
    def section(self) -> Array:
        return np.cumsum(np.vstack([(0, 0), self.directions * np.array(self.depths)[:, None]]), axis=0)

    @property
    def statics(self) -> dict[str, Any]:
        return {"slopes": self.slopes, "depths": self.depths, "panels": self.panels, "length": self.length}

    @property
    def bending(self) -> dict[str, Any]:
        return {"depth": self.depths[0], "panels": self.panels, "length": self.length, "EA": self.EA}

    def bars(self, kind: str) -> Iterator[tuple[int, Joint, Joint]]:
        """The "ridges", "diagonals" or "posts": each with a facet that it lies in, counted from 0, and its ends."""
        for k in self.ridges if kind == "ridges" else self.ridges[:-1]:
            for i in range(self.panels):
                if kind == "ridges":
                    yield max(k - 1, 0), (k, i), (k, i + 1)
                elif kind == "posts" and i:
                    yield k, (k, i), (k + 1, i)
                elif kind == "diagonals":
                    start = (i + (self.slopes[k] < 0)) % 2
                    yield k, (k + start, i), (k + 1 - start, i + 1)

    def stiffnesses(self) -> dict[str, Any]:
        return {"ridges": self.EA, "diagonals": self.diagonal_EA, "posts": self.post_EA}

    def planes(self, ridge: int) -> Array:
        """Rows: the directions of the two facets, or the facet and the prop, that meet at a ridge."""
        return np.vstack([(0, 1), self.directions, (0, -1)])[ridge : ridge + 2]


def circular(facets: int, half_angle: float, panels: int, length: float, radius: float = 1.0, **EA: Any) -> Vault:
    fold = 2 * half_angle / facets
    slopes = tuple(half_angle - fold * (k + 0.5) for k in range(facets))
    return Vault(slopes, (float(2 * radius * np.sin(np.radians(fold / 2))),) * facets, panels, length, **EA)


def plan_loads(vault: Vault, pressure: float) -> Array:
    """The load on each ridge's inner joints from a pressure on plan."""
    return pressure * vault.length / vault.panels * np.convolve(np.diff(vault.section[:, 0]), [0.5, 0.5])


# The book's example, in t and cm. It gives no web areas: 19.2 cm2 is assumed, and the posts are its I 18.
EXAMPLE = circular(
    6, np.degrees(np.arcsin(2 / 3)), 8, 3000, 1500, EA=2100 * 38.4, diagonal_EA=2100 * 19.2, post_EA=2100 * 27.9
)
EXAMPLE_LOADS = plan_loads(EXAMPLE, 0.130e-4)
EXAMPLE_WIND = np.array([1.5, 0, 0, 0, 0, 0, 0])
EXAMPLE_EI_RING = 2100 * 1446.0


def node(facet: int, joint: Joint) -> str:
    return f"f{facet}r{joint[0]}j{joint[1]}"


class Unfolded:
    """The facets side by side in one plane, tied along their ridges only; gables and props are rigid."""

    def __init__(self, vault: Vault) -> None:
        self.vault = vault
        n, across = vault.panels, np.cumsum([0, *vault.depths])
        joints = [(k, (ridge, i)) for k in vault.ridges[:-1] for ridge in (k, k + 1) for i in range(n + 1)]
        points = {node(k, joint): (joint[1] * vault.length / n, across[joint[0]]) for k, joint in joints}
        members: dict[str, Any] = {}
        self.rows: dict[str, slice] = {}
        for kind, EA in vault.stiffnesses().items():
            first = len(members)
            for k, start, end in vault.bars(kind):
                members[f"b{len(members)}"] = twins.bar(node(k, start), node(k, end), EA)
            self.rows[kind] = slice(first, len(members))
        supports = {node(k, joint): "roller" for k, joint in joints if joint[1] in (0, n)} | {node(0, (0, 0)): "pinned"}
        links = {
            f"tie_{node(k, joint)}": {"nodes": [node(k - 1, joint), node(k, joint)], "ux": "fixed"}
            for k, joint in joints
            if joint[0] == k > 0
        }
        self.model = twins.frame(points, members, supports, links=links)

    def loads(self, vertical: ArrayLike, horizontal: ArrayLike = 0) -> list[dict[str, Any]]:
        """Loads on all inner joints of each ridge, in the components that the facets beside it take."""
        vault, loads = self.vault, []
        for ridge, down, right in np.broadcast(vault.ridges, vertical, horizontal):
            shares = np.linalg.solve(vault.planes(ridge).T, (right, -down))
            for facet, share in zip((ridge - 1, ridge), shares, strict=True):
                if facet in vault.ridges[:-1]:
                    loads.append(twins.nodal([node(facet, (ridge, i)) for i in range(1, vault.panels)], fy=share))
        return loads

    def solve(self, vertical: ArrayLike, horizontal: ArrayLike = 0) -> Any:
        return twins.solve(self.model, *self.loads(vertical, horizontal))

    def forces(self, result: Any) -> dict[str, Array]:
        return {kind: result.end_forces[rows, 0] for kind, rows in self.rows.items()}

    def drops(self, result: Any) -> Array:
        """The downward movement of each ridge at midspan."""
        vault, drops = self.vault, []
        for ridge in vault.ridges:
            middle, facets = (ridge, vault.panels // 2), vault.ridges[:-1]
            along = [result.displacement(node(k, middle)).uy if k in facets else 0 for k in (ridge - 1, ridge)]
            drops.append(-np.linalg.solve(vault.planes(ridge), along)[1])
        return np.array(drops)


@cache
def in_space(vault: Vault, EI_ring: float = 0) -> SpaceFrame:
    """The vault on rigid gables and props, with x along the ridges. With `EI_ring` the posts form continuous rings."""
    frame = SpaceFrame()
    for ridge, (y, z) in enumerate(vault.section):
        for i in range(vault.panels + 1):
            frame.node((ridge, i), i * vault.length / vault.panels, y, z)
            if i in (0, vault.panels):
                frame.hold((ridge, i), Y, Z)
            elif ridge in (0, vault.ridges[-1]):
                frame.hold((ridge, i), Z)
    frame.hold((0, 0), X)
    for kind, EA in vault.stiffnesses().items():
        for _, start, end in vault.bars(kind):
            if kind == "posts" and EI_ring:
                frame.beam(start, end, EA=EA, EI=EI_ring, up=Z)
            else:
                frame.bar(start, end, EA)
    return frame


def space_loads(vault: Vault, vertical: ArrayLike, horizontal: ArrayLike = 0) -> Mapping[Joint, ArrayLike]:
    loads = np.broadcast(vault.ridges, vertical, horizontal)
    return {(ridge, i): (0, right, -down) for ridge, down, right in loads for i in range(1, vault.panels)}


@cache
def unit_solution(vault: Vault, EI_ring: float = 0) -> Solution:
    """A load case for a unit downward load along each ridge, then for one to the right."""
    unit = np.eye(len(vault.ridges))
    cases = [space_loads(vault, row) for row in unit] + [space_loads(vault, 0, row) for row in unit]
    return in_space(vault, EI_ring).solve(cases)


def space_forces(vault: Vault, EI_ring: float = 0) -> dict[str, Array]:
    """A row for each bar and a column for each case of `unit_solution`."""
    solution = unit_solution(vault, EI_ring)
    return {kind: np.array([solution.force(a, b) for _, a, b in vault.bars(kind)]) for kind in vault.stiffnesses()}


@cache
def space_ring_moments(vault: Vault, EI_ring: float) -> Array:
    """(ridge from 1, ring, case of `unit_solution`)"""
    solution = unit_solution(vault, EI_ring)
    moments = [solution.moments(start, end)[:, 1] for _, start, end in vault.bars("posts")]
    return np.reshape(moments, (len(vault.slopes), vault.panels - 1, -1))
