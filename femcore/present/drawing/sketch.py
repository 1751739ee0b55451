"""The structure itself: members, joints, supports and ground, on which every other picture is drawn."""

import math

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.present.drawing import symbols
from femcore.present.drawing.lettering import text_width
from femcore.present.drawing.scene import GREEN, GREY, INK, Points, Scene, as_points, dot, unit
from femcore.present.text import figure
from femcore.structure.structure import Structure

_STEP = 9.0  # points between the positions at which results are drawn
_BESIDE = 1e-9  # of the length: how far to each side of a jump its two values are read
_MOST_NAMES = 150


class Sketch:
    """The geometry of one structure as pictures need it."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.frame = structure, structure.frame
        self.nodes: Points = as_points(self.frame.coordinates)
        self.lengths: list[float] = self.frame.properties["length"].tolist()
        self.members = list(structure.data.members.values())
        self.axes = [
            self.points(index, np.linspace(0, length, 49 if member.arc else 2))
            for index, (member, length) in enumerate(zip(self.members, self.lengths, strict=True))
        ]
        self._extent = np.concatenate([self.nodes, *self.axes])
        self.pt = Scene.around(self._extent).pt

    def points(self, member: int, x: Floats | float) -> Points:
        return as_points(self.frame.points(member, x))

    def tangents(self, member: int, x: Floats | float) -> Points:
        return as_points(self.frame.tangents(member, x))

    def outward(self, at: complex, direction: complex) -> complex:
        """Of the direction and its opposite, the one that leads away from the building; upwards on a roof."""
        if abs(direction.imag) > 0.4:
            return direction if direction.imag > 0 else -direction
        middle = (self._extent.real.min() + self._extent.real.max()) / 2
        return direction if (direction.real > 0) == (at.real > middle + self.pt) else -direction

    @cached_property
    def spokes(self) -> list[list[complex]]:
        """For each node, the directions in which members leave it."""
        spokes: list[list[complex]] = [[] for _ in self.nodes]
        for axis, ends in zip(self.axes, self.frame.ends.tolist(), strict=False):
            for node, (near, far) in zip(ends, (axis[:2], axis[:-3:-1]), strict=True):
                arm = near - self.nodes[node]
                spokes[node].append(unit(arm if abs(arm) > self.pt else far - near))
        return spokes

    def away(self, node: int) -> complex:
        """The direction from the node in which there is most room."""
        pull = sum(self.spokes[node])
        return unit(-pull) if abs(pull) > 0.2 else -1j

    @cached_property
    def positions(self) -> list[Floats]:
        """Where to read each member's results: closely spaced, at every kink, and on both sides of every jump."""
        loads, positions = self.structure.loads, []
        for index, length in enumerate(self.lengths):
            rows = loads.table[loads.of_member[index] : loads.of_member[index + 1]]
            jumps = rows["start"][rows["kind"] == r.POINT]
            fewest = min(4 if self.members[index].type == "beam" else 2, math.ceil(length / self.pt / 6))
            steps = 2 * max(math.ceil(length / self.pt / _STEP / 2), fewest)
            parts = [np.linspace(0, length, steps + 1), rows["start"], rows["end"], self._knots(index)]
            if self.frame.properties["ground"][index]:  # results may die away within a short reach of any load
                reach = (4 / (self.frame.properties["bending"][index] * self.frame.properties["ground"][index])) ** 0.25
                if reach < 3 * length / steps:
                    near = reach * np.linspace(-5, 5, 31)
                    parts.append((np.unique([0, length, *parts[1], *parts[2]])[:, None] + near).ravel())
            positions.append(np.unique(np.concatenate([*parts, jumps - _BESIDE * length]).clip(0, length)))
        return positions

    def scene(self, title: str, caption: str = "", faint: bool = False) -> Scene:
        """A new picture of the structure; `faint` for one that is drawn over by its displaced shape."""
        scene = Scene(self.pt, title, caption)
        for index, axis in enumerate(self.axes):
            scene.draw("undeformed" if faint else self._style(index), axis)
            for node, end in zip(self.frame.ends[index], axis[[0, -1]], strict=True):
                if abs(end - self.nodes[node]) > 0.1 * self.pt:
                    scene.draw("undeformed" if faint else "offset", [self.nodes[node], end])
            if self.frame.properties["ground"][index]:
                self._foundation(scene, index)
        supports = self.structure.supports
        for node in supports.nodes:
            turn = complex(*supports.axes[node])
            symbols.support(scene, self.nodes[node], supports.stiffness[node].tolist(), turn, self.away(node))
        self._links(scene)
        if not faint:
            self.joints(scene, self.axes)
        return scene

    def joints(self, scene: Scene, axes: list[Points]) -> None:
        """Hinges and other connections on the members' `axes`, which may be displaced ones."""
        joints = self.frame.geometry["joint"][: len(axes)]
        ends = self.frame.ends[: len(axes)]
        stiff = np.bincount(ends[joints[:, :, 2] > 0], minlength=len(self.nodes))
        stiff += self.structure.supports.stiffness[:, 2] > 0
        drawn = set()
        for index, side in np.argwhere((joints < math.inf).any(axis=2)).tolist():
            if self.members[index].type == "cable":
                continue
            path = axes[index][::-1] if side else axes[index]
            inward = unit(path[min(2, len(path) - 1)] - path[0])
            symbols.connection(scene, path[0], inward, joints[index, side].tolist())
            if joints[index, side, 2] == 0:
                # Where other members stay rigidly joined, the hinge belongs to this one alone.
                at = path[0] + 5.5 * self.pt * inward * (stiff[ends[index, side]] > 1)
                if (spot := (round(at.real / self.pt), round(at.imag / self.pt))) not in drawn:
                    drawn.add(spot)
                    scene.stamp("hinge", at, 2.2 * symbols.CIRCLE)

    def describe(self, scene: Scene) -> None:
        """Add the names, the members' depths and directions, and the masses."""
        named = len(self.axes) <= _MOST_NAMES
        for index, name in enumerate(self.frame.members):
            self._depth(scene, index)
            middle = self.lengths[index] / 2
            at, tangent = complex(self.points(index, middle)), complex(self.tangents(index, middle))
            side, rank = self.outward(at, 1j * tangent), self.lengths[index] / self.frame.size / 9
            if named and self.members[index].type == "beam":
                scene.wish(at, name, GREY, side, rank)
                scene.stamp("dot", at, [3.5, -3 + 2.6j, -3 - 2.6j], tangent)
            elif named and text_width(name) + 16 < self.lengths[index] / self.pt:  # a short bar is known by its nodes
                scene.wish(at, name, GREY, side, rank, along=tangent * self.lengths[index])
        for name, node in self.frame.nodes.items():
            notes = ["lifts off"] * (node in self.structure.supports.lifting)
            if mass := self.structure.data.masses.get(name):
                notes.append(f"mass {figure(mass)}")
            scene.stamp("dot", self.nodes[node], (4.5 if mass else 1.9) * symbols.CIRCLE)
            if named:
                text = f"{name} ({', '.join(notes)})" if notes else name
                scene.wish(self.nodes[node], text, INK, self.away(node), rank=2)
        for name, link in self.frame.links.items() if named else ():
            scene.wish(self.nodes[self.frame.ends[link]].mean(), name, GREEN)

    def _knots(self, index: int) -> Floats:
        return self.frame.shapes[index].knots if index in self.frame.shapes else np.empty(0)

    def _style(self, index: int) -> str:
        member = self.members[index]
        return "one-way" if member.only else {"beam": "beam", "truss": "bar", "cable": "cable"}[member.type]

    def _depth(self, scene: Scene, index: int) -> None:
        """To scale, about the axis."""
        x = np.union1d(np.linspace(0, self.lengths[index], len(self.axes[index])), self._knots(index))
        shape = self.frame.shapes.get(index)
        per_depth = shape.values(x)["per_depth"] if shape else self.frame.properties["per_depth"][index]
        if self.members[index].type == "beam" and np.all(per_depth > 0):
            axis, half = self.points(index, x), 0.5j * self.tangents(index, x) / per_depth
            scene.draw("depth", np.concatenate([axis + half, (axis - half)[::-1]]))

    def _foundation(self, scene: Scene, index: int) -> None:
        x = np.linspace(0, self.lengths[index], max(round(self.lengths[index] / self.pt / 11), 2) + 1)
        points, normals = self.points(index, x), -1j * self.tangents(index, x)
        for at, normal in zip(points, normals, strict=True):
            scene.stamp("ground", at, symbols.zigzag(11, 2), normal)
        scene.draw("ground", points + 11 * self.pt * normals)

    def _links(self, scene: Scene) -> None:
        for link in self.frame.links.values():
            first, second = self.nodes[self.frame.ends[link]]
            gap, joint = abs(second - first) / self.pt, self.frame.geometry["joint"][link, 1]
            if gap < 8:
                scene.stamp("cable", (first + second) / 2, 4 * np.append(symbols.SQUARE, 1 + 1j), unit(1 + 1j))
            elif ((joint > 0) & (joint < math.inf)).any():
                coil = min(gap, 26.0)
                scene.stamp("cable", first, [0, *((gap - coil) / 2 + symbols.zigzag(coil)), gap], unit(second - first))
            else:
                scene.draw("link", [first, second])

    def is_blocked(self, node: int, direction: complex) -> bool:
        """Whether a member leaves the node that way."""
        return any(dot(spoke, direction) > 0.97 for spoke in self.spokes[node])
