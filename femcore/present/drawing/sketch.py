"""The structure itself: members, joints, supports and ground, on which every other picture is drawn."""

import math
from collections import Counter

import numpy as np

from femcore.arrays import Floats, Points, as_points
from femcore.caching import cached_property
from femcore.model import schema
from femcore.present.drawing import inside, symbols
from femcore.present.drawing.lettering import text_width
from femcore.present.drawing.scene import GREEN, GREY, INK, Scene, dot, unit
from femcore.present.text import figure
from femcore.results.view import StructureView

_STEP = 9.0  # points between the positions at which results are drawn
_MOST_NAMES = 150
_STYLES = {"beam": "beam", "truss": "bar", "cable": "cable"}


class Sketch:
    """The geometry of one structure as pictures need it."""

    def __init__(self, structure: StructureView, pt: float | None = None) -> None:
        """`pt` is the length in the model of one typographic point; by default the structure fills a page's width."""
        self.structure, self.members = structure, structure.members
        self.nodes: Points = as_points(structure.coordinates)
        self.lengths = [member.length for member in self.members]
        self.axes: list[Points] = [
            as_points(member.point(np.linspace(0, member.length, 49 if member.given.arc else 2)))
            for member in self.members
        ]
        extent = np.concatenate([self.nodes, *self.axes])
        self._middle = float(extent.real.min() + extent.real.max()) / 2
        self.pt = pt or Scene.around(extent).pt
        self._backgrounds: dict[bool, Scene] = {}

    def points(self, member: int, x: Floats | float) -> Points:
        axis = self.axes[member]
        if len(axis) > 2:
            return as_points(self.members[member].point(x))
        return axis[0] + (axis[1] - axis[0]) / self.lengths[member] * x

    def tangents(self, member: int, x: Floats | float) -> Points:
        axis = self.axes[member]
        if len(axis) > 2:
            return as_points(self.members[member].tangent(x))
        return (axis[1] - axis[0]) / self.lengths[member] + 0 * x

    def on_member(self, scene: Scene, member: int) -> Scene:
        return scene.on("members", self.members[member].name)

    def on_node(self, scene: Scene, node: int) -> Scene:
        return scene.on("nodes", self.structure.node_names[node])

    def outward(self, at: complex, direction: complex) -> complex:
        """Of the direction and its opposite, the one that leads away from the building; upwards on a roof."""
        if abs(direction.imag) > 0.4:
            return direction if direction.imag > 0 else -direction
        return direction if (direction.real > 0) == (at.real > self._middle + self.pt) else -direction

    @cached_property
    def spokes(self) -> list[list[complex]]:
        """For each node, the directions in which members leave it."""
        spokes: list[list[complex]] = [[] for _ in self.nodes]
        for axis, member in zip(self.axes, self.members, strict=True):
            for node, (near, far) in zip(member.nodes, (axis[:2], axis[:-3:-1]), strict=True):
                arm = near - self.nodes[node]
                spokes[node].append(unit(arm if abs(arm) > self.pt else far - near))
            for x, node in member.inner_nodes:
                tangent = complex(self.tangents(member.index, x))
                spokes[node] += [tangent, -tangent]
        return spokes

    @cached_property
    def senses(self) -> list[int]:
        return inside.senses(self)

    def away(self, node: int) -> complex:
        """The direction from the node in which there is most room."""
        pull = sum(self.spokes[node])
        return unit(-pull) if abs(pull) > 0.2 else -1j

    @cached_property
    def positions(self) -> list[Floats]:
        """Where to read each member's results."""
        positions = []
        for member in self.members:
            fewest = min(4 if member.type == "beam" else 2, math.ceil(member.length / self.pt / 6))
            positions.append(member.positions(2 * max(math.ceil(member.length / self.pt / _STEP / 2), fewest)))
        return positions

    def scene(self, title: str, caption: str = "", faint: bool = False) -> Scene:
        """A new picture of the structure; `faint` for one that is drawn over by its displaced shape."""
        if faint not in self._backgrounds:
            self._backgrounds[faint] = self._background(faint)
        return Scene(
            self.pt, title, caption, {k: list(shapes) for k, shapes in self._backgrounds[faint].shapes.items()}
        )

    def joints(self, scene: Scene, axes: list[Points]) -> None:
        """Hinges and other connections on the members' `axes`, which may be displaced ones."""
        ends = [(member, side, joint) for member in self.members for side, joint in enumerate(member.joints)]
        stiff = Counter(member.nodes[side] for member, side, joint in ends if joint[2])
        stiff.update([node for member in self.members for _, node in member.inner_nodes] * 2)
        stiff.update(node for node, support in self.structure.supports.items() if support.stiffness[2])
        drawn = set()
        for member, side, joint in ends:
            if member.type == "cable" or min(joint) == math.inf:
                continue
            path, pen = axes[member.index][:: -1 if side else 1], scene.on("members", member.name)
            inward = unit(path[min(2, len(path) - 1)] - path[0])
            symbols.connection(pen, path[0], inward, joint)
            if joint[2] == 0:
                # Where other members stay rigidly joined, the hinge belongs to this one alone.
                at = path[0] + 5.5 * self.pt * inward * (stiff[member.nodes[side]] > 1)
                if (spot := (round(at.real / self.pt), round(at.imag / self.pt))) not in drawn:
                    drawn.add(spot)
                    pen.stamp("hinge", at, 2.2 * symbols.CIRCLE)

    def describe(self, scene: Scene) -> None:
        """Add the names, the members' depths and directions, and the masses."""
        named, data = len(self.axes) <= _MOST_NAMES, self.structure.data
        for index, member in enumerate(self.members):
            pen, middle = self.on_member(scene, index), member.length / 2
            self.depth(pen, index)
            at, tangent = complex(self.points(index, middle)), complex(self.tangents(index, middle))
            side, rank = self.outward(at, 1j * tangent), member.length / self.structure.size / 9
            if named and member.type == "beam":
                pen.wish(at, member.name, GREY, side, rank)
                pen.stamp("dot", at, [3.5, -3 + 2.6j, -3 - 2.6j], tangent)
            elif named and text_width(member.name) + 16 < member.length / self.pt:  # a short bar is known by its nodes
                pen.wish(at, member.name, GREY, side, rank, along=tangent * member.length)
        for name, node in self.structure.node_numbers.items():
            notes, pen = _support_notes(data.supports.get(name), data.units), scene.on("nodes", name)
            if mass := data.masses.get(name):
                notes.append(f"mass {figure(mass)}")
            pen.stamp("dot", self.nodes[node], (4.5 if mass else 1.9) * symbols.CIRCLE)
            if named:
                text = f"{name} ({', '.join(notes)})" if notes else name
                pen.wish(self.nodes[node], text, INK, self.away(node), rank=2)
        for name, link in self.structure.links.items() if named else ():
            scene.on("links", name).wish(self.nodes[link.nodes].mean(), name, GREEN)

    def depth(self, scene: Scene, index: int) -> None:
        """To scale. Within a cut haunch, the member's own flange runs on."""
        member = self.members[index]
        x = np.union1d(np.linspace(0, member.length, len(self.axes[index])), member.knots)
        for haunched in (True, False) if member.given.haunches else (True,):
            if member.type == "beam" and (faces := member.faces(x, haunched)):
                top, bottom = (self.points(index, x) + 1j * self.tangents(index, x) * face for face in faces)
                scene.draw("depth", np.concatenate([top, bottom[::-1]]))

    def _background(self, faint: bool) -> Scene:
        scene = Scene(self.pt)
        for member, axis in zip(self.members, self.axes, strict=True):
            pen, style = scene.on("members", member.name), "one-way" if member.given.only else _STYLES[member.type]
            pen.draw("undeformed" if faint else style, axis)
            for node, end in zip(member.nodes, (axis[0], axis[-1]), strict=True):
                if abs(end - self.nodes[node]) > 0.1 * self.pt:
                    pen.draw("undeformed" if faint else "offset", [self.nodes[node], end])
            if member.on_ground:
                self._foundation(pen, member.index)
        for node, (stiffness, turn) in self.structure.supports.items():
            symbols.support(self.on_node(scene, node), self.nodes[node], stiffness, complex(*turn), self.away(node))
        for name, link in self.structure.links.items():
            symbols.link(scene.on("links", name), self.nodes[link.nodes[0]], self.nodes[link.nodes[1]], link.stiffness)
        if not faint:
            self.joints(scene, self.axes)
        return scene

    def _foundation(self, scene: Scene, index: int) -> None:
        x = np.linspace(0, self.lengths[index], max(round(self.lengths[index] / self.pt / 11), 2) + 1)
        points, normals = self.points(index, x), -1j * self.tangents(index, x)
        for at, normal in zip(points, normals, strict=True):
            scene.stamp("ground", at, symbols.zigzag(11, 2), normal)
        scene.draw("ground", points + 11 * self.pt * normals)

    def is_blocked(self, node: int, direction: complex) -> bool:
        """Whether a member leaves the node that way."""
        return any(dot(spoke, direction) > 0.97 for spoke in self.spokes[node])


def _support_notes(support: object, units: schema.Units) -> list[str]:
    only, gap = getattr(support, "only", None), getattr(support, "gap", 0)
    notes = [{"tension": "in tension only"}.get(only, "lifts off")] if only else []
    return notes + [f"gap {figure(gap or 0)} {units.length}"] * bool(gap)
