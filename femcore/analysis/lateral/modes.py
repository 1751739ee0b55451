"""The shape in which a frame buckles out of its plane."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.arrays import Floats
from femcore.model.shapes import HAUNCH, bottom_flange
from femcore.model.torsion import outline_of
from femcore.results.fields import station_fractions


class Flange(NamedTuple):
    """Its height above the axis, its width, and its stress under the load, along a member."""

    height: Floats
    width: Floats
    stress: Floats


class MemberMode(NamedTuple):
    """At the positions s. The first two `flanges` are the top and the bottom face; a haunch has more."""

    name: str
    s: Floats
    points: Floats
    tangents: Floats
    lateral: Floats
    twist: Floats
    flanges: list[Flange]


class LateralMode(NamedTuple):
    """At the stations of `mesh`: the axis moves by `lateral` towards the viewer, and a fibre at the height z by
    `lateral + z·twist`. The largest movement of a face is 1."""

    mesh: LateralMesh
    forces: Forces
    lateral: Floats
    twist: Floats

    @property
    def sway(self) -> Floats:
        """The movement of the face that moves more. A section without a depth is taken as a rectangle."""
        return np.asarray(np.abs(self.lateral + self._faces() * self.twist).max(axis=0))

    @property
    def place(self) -> tuple[str, float]:
        """The member and the position on it that move most."""
        element, station = np.unravel_index(self.sway.round(6).argmax(), self.lateral.shape)
        return self.mesh.frame.element_names[self.mesh.member[element]], float(self.mesh.s[element, station])

    def members(self) -> list[MemberMode]:
        mesh, frame, found = self.mesh, self.mesh.frame, []
        section, N, faces = mesh.sections, self.forces.N[0], self._faces()
        mean, gradient = N / section.A, -(self.forces.M[0] + N * section.centroid) / section.I
        for name, member in frame.members.items():
            own = mesh.of(member)
            s, heights = mesh.s[own].ravel(), [face[own].ravel() for face in faces]
            shape, d = outline_of(mesh.structure.data, mesh.section_names[member])
            d = {**d, **frame.dimensions_at(member, s)}
            plain = np.sqrt(12 * section.plate_inertia[own].sum(axis=2) / section.A[own]).ravel()
            widths = [d.get("b", d.get("diameter", plain))] * 2
            if shape == "i":
                widths[1] = bottom_flange(d)[0]
            elif shape in ("t", "angle", "double angle"):
                widths[1] = 0.0
            elif str(shape).startswith("weak"):
                widths = [d["h"]] * 2
            if HAUNCH[0] in d:
                under, over = d["under_web"] + d["under_flange"], d["over_web"] + d["over_flange"]
                heights += [heights[0] - over, heights[1] + under]
                widths += [widths[0] * (over > 0), widths[1] * (under > 0)]
            flanges = [
                Flange(
                    z, width + 0 * s, mean[own].ravel() + gradient[own].ravel() * (z - section.centroid[own].ravel())
                )
                for z, width in zip(heights, widths, strict=True)
            ]
            moves = self.lateral[own].ravel(), self.twist[own].ravel()
            found.append(MemberMode(name, s, frame.points(member, s), frame.tangents(member, s), *moves, flanges))
        return found

    def restraints(self) -> Iterator[tuple[Floats, Floats, float, bool]]:
        """Each place that is held: its point on the axis, the tangent, the height, and whether it holds the twist."""
        mesh, frame = self.mesh, self.mesh.frame
        stated = {hold.node for hold in mesh.holds}
        for node in mesh.structure.supports.nodes:
            if node not in stated:
                yield frame.coordinates[node], np.array([0.0, 1.0]), 0.0, True
        for hold in mesh.holds:
            if hold.node >= 0:
                yield frame.coordinates[hold.node], np.array([0.0, 1.0]), 0.0, bool(hold.twist)
                continue
            for s in np.linspace(hold.start, hold.end, 1 if hold.start == hold.end else 25):
                element, side = mesh.point(hold.member, s)
                z = mesh.heights(hold.level, slice(element, element + 1), "")[0, -side]
                yield frame.points(hold.member, s), frame.tangents(hold.member, s), float(z), bool(hold.twist)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        mesh, members = self.mesh, {}
        for name, member in mesh.frame.members.items():
            s = mesh.s[mesh.of(member)].ravel()
            x = s[-1] * station_fractions(stations)
            lateral, twist = (np.interp(x, s, values[mesh.of(member)].ravel()) + 0.0 for values in self[2:])
            members[name] = {"x": x.tolist(), "lateral": lateral.tolist(), "twist": twist.tolist()}
        return {"member": self.place[0], "x": self.place[1], "members": members}

    def _faces(self) -> Floats:
        section = self.mesh.sections
        guess = np.sqrt(3 * section.I / section.A)
        return np.where(np.isnan(section.top), [guess, -guess], [section.top, section.bottom])
