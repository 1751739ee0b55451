"""Where a haunch meets the face of a column: the section for which its joint is designed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femcore.model.schema import Member
from femcore.model.shapes import geometry
from femcore.structure.structure import Frame

_LEAST_SINE = 0.5  # a member at a flatter angle continues this one, as at a ridge


class Face(NamedTuple):
    """The position `x` at which a member's axis leaves the face `of` another."""

    x: float
    of: str


def faces(frame: Frame, member: int) -> dict[str, Face]:
    """By "start" and "end", for the haunched ends that meet a member of known depth."""
    found, length = {}, float(frame.properties["length"][member])
    for side in frame.haunched.get(member, ()):
        node, sense = frame.ends[member, side], 1 - 2 * side
        tip, inwards = frame.points(member, side * length), sense * frame.tangents(member, side * length)
        meetings = []
        for other, s in _passing(frame, node):
            normal = frame.tangents(other, s)[::-1] * [-1, 1]
            sine = float(inwards @ normal)
            if abs(sine) >= _LEAST_SINE and (level := _level(frame, other, s, sine > 0)):
                x = (level - (tip - frame.points(other, s)) @ normal) / sine
                meetings.append((round(abs(sine), 6), max(float(x), 0.0), frame.element_names[other]))
        if meetings and (best := max(meetings))[1] < length:
            found[("start", "end")[side]] = Face(side * length + sense * best[1], best[2])
    return found


def haunched_sides(member: Member) -> tuple[int, ...]:
    haunches = member.haunches
    return (0,) * bool(haunches.start) + (1,) * bool(haunches.end) if haunches else ()


def _passing(frame: Frame, node: int) -> Iterator[tuple[int, float]]:
    """The members at a node, with its position on each; not those that end in a haunch or a hinge there."""
    for member, side in np.argwhere(frame.ends[: len(frame.members)] == node).tolist():
        if side not in frame.haunched.get(member, ()) and frame.geometry["joint"][member, side, 2]:
            yield member, side * float(frame.properties["length"][member])
    for member, nodes in frame.inner_nodes.items():
        yield from ((member, s) for s, inner in nodes if inner == node)


def _level(frame: Frame, member: int, s: float, top: bool) -> float:
    """The local y of a face; zero if the section does not tell."""
    section = frame.section_of(member)
    if section.shape is None:
        return (0.5 if top else -0.5) * (section.h or 0.0)
    g = geometry(section.shape, frame.dimensions_at(member, s))
    return float(g.centroid + (g.top if top else -g.bottom))
