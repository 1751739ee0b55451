"""One member of the user's model as a piece of a line, whichever way it was drawn. Points are complex numbers."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import Any

import femcore
from femcore.model.ground import ground_of
from validation.model_check.textbook.sheet import NoMatch


@dataclass(frozen=True)
class Part:
    """It runs from `start` to `end` in the line's coordinate s: the length, but the chord's length on a parabola."""

    name: str
    nodes: tuple[str, str]
    points: tuple[complex, complex]
    hinged: tuple[bool, bool]
    shape: str
    rise: float  # to the left of the chord
    secant: bool
    EI: float
    EA: float  # infinite if the member is rigid
    ground: float
    section: Any
    backwards: bool = False
    start: float = 0.0

    @property
    def chord(self) -> complex:
        return self.points[1] - self.points[0]

    @property
    def sweep(self) -> float:
        """The angle through which a circle turns, clockwise."""
        return 4 * math.atan(2 * self.rise / abs(self.chord))

    @property
    def extent(self) -> float:
        return abs(self.chord) * (self.sweep / 2 / math.sin(self.sweep / 2) if self.shape == "circle" else 1.0)

    @property
    def end(self) -> float:
        return self.start + self.extent

    @property
    def centre(self) -> complex:
        return self.points[0] + self.chord / (1 - cmath.exp(-1j * self.sweep))

    def reversed(self) -> "Part":
        ends: dict[str, Any] = {key: getattr(self, key)[::-1] for key in ("nodes", "points", "hinged")}
        return replace(self, **ends, rise=-self.rise, backwards=not self.backwards)

    def point(self, s: float) -> complex:
        u = (s - self.start) / self.extent
        if self.shape == "circle":
            return self.centre + (self.points[0] - self.centre) * cmath.exp(-1j * self.sweep * u)
        return self.points[0] + self.chord * (u + 4j * self.rise * u * (1 - u) / abs(self.chord))

    @property
    def length(self) -> float:
        return self._length_to(self.extent)

    def on_member(self, s: float) -> float:
        """The member's own position at s."""
        return self._length_to(min(max(self.end - s if self.backwards else s - self.start, 0.0), self.extent))

    def locate(self, position: Any) -> float:
        """The s of a position as the model file gives it."""
        if getattr(position, "x", None) is not None:
            return self._at_x(position.x)
        if getattr(position, "y", None) is not None:
            raise NoMatch(f"a load on member {self.name!r} is placed by its y")
        length = position.fraction * self.length if hasattr(position, "fraction") else position
        along = length
        if self.shape == "parabola":
            from scipy.optimize import brentq

            along = brentq(
                lambda x: self._length_to(x) - length, -self.extent, 2 * self.extent, xtol=1e-15 * self.extent
            )
        return self.end - along if self.backwards else self.start + along

    def _length_to(self, along: float) -> float:
        if self.shape != "parabola":
            return along
        slope = 4 * self.rise / self.extent
        first, last = (t * math.hypot(1, t) + math.asinh(t) for t in (slope, slope * (1 - 2 * along / self.extent)))
        return (first - last) * self.extent / (4 * slope)

    def _at_x(self, x: float) -> float:
        if self.shape != "circle":  # a parabola gets here only if its chord is level
            return self.start + self.extent * ((x - self.points[0].real) / self.chord.real if self.chord.real else 0.0)
        for s, point in zip((self.start, self.end), self.points, strict=True):
            if x == point.real:
                return s
        middle = (self.start + self.end) / 2
        spoke = self.point(middle) - self.centre
        angle = math.acos(min(max((x - self.centre.real) / abs(spoke), -1.0), 1.0))
        turn = min((cmath.phase(cmath.exp(1j * side * angle) / spoke) for side in (1, -1)), key=abs)
        return middle - self.extent * turn / self.sweep


def read_part(model: "femcore.Model", name: str) -> Part:
    member = model.members[name]
    _require_plain(name, member)
    if any(node.on == name for node in model.nodes_on_members.values()):
        raise NoMatch(f"member {name!r} has a node on it")
    section = model.section_properties(member.section if isinstance(member.section, str) else member.section[0])
    first, last = (
        member.type == "truss" or member.hinges in (side, "both") or (end is not None and end.rz == "free")
        for side, end in (("start", member.start), ("end", member.end))
    )
    arc = member.arc if member.arc and member.arc.rise else None
    ground = ground_of(
        name, member, {key: model.section_properties(key) for key in model.sections if member.foundation}
    )
    if ground.first != ground.last:
        raise NoMatch(f"member {name!r} lies on ground that varies")
    return Part(
        name=name,
        nodes=member.nodes,
        points=(complex(*model.nodes[member.nodes[0]]), complex(*model.nodes[member.nodes[1]])),
        hinged=(first, last),
        shape=arc.shape if arc else "straight",
        rise=arc.rise if arc else 0.0,
        secant=arc is not None and arc.inertia == "secant",
        EI=section.material.E * (section.I or 0.0),
        EA=math.inf if is_rigid(model, name) else section.material.E * section.A,
        ground=ground.first,
        section=section,
    )


def is_rigid(model: "femcore.Model", name: str) -> bool:
    """Axially. The analysis sets the default for beams, and not for bars."""
    member = model.members[name]
    return (member.axial or (model.analysis.axial if member.type == "beam" else "elastic")) == "rigid"


def _require_plain(name: str, member: Any) -> None:
    ends = [end for end in (member.start, member.end) if end is not None]
    features = {
        "is a cable, which is not linear": member.type == "cable",
        "acts one way only, which is not linear": member.only is not None,
        "has a pretension, which is not linear": member.pretension is not None,
        "can lift off the ground, which is not linear": not getattr(member.foundation, "tension", True),
        "is tapered": not isinstance(member.section, str) and member.section[0] != member.section[1],
        "has haunches": member.haunches is not None and (member.haunches.start or member.haunches.end),
        "is rigid in bending": member.bending == "rigid",
        "has a rigid offset": any(any(end.offset) for end in ends),
        "is joined by a spring": any(not isinstance(way, str) for end in ends for way in (end.ux, end.uy, end.rz)),
        "has a sliding joint": any("free" in (end.ux, end.uy) for end in ends),
    }
    for feature, present in features.items():
        if present:
            raise NoMatch(f"member {name!r} {feature}")
