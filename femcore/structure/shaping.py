"""Turns a member's arc, taper and haunches into a `Shape`."""

import math

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from femcore.errors import ModelError, unknown
from femcore.model.schema import Arc, Member
from femcore.model.sections import SectionProperties
from femcore.structure.axis import Circle, Line, Parabola
from femcore.structure.shape import Shape
from femcore.structure.structure import Frame

_FLATTEST, _STEEPEST = 1e-9, 1e3  # rise over chord
_SHORTEST_HAUNCH = 1e-6  # of the member; a toe that merged with its end would taper the whole member


def shape_of(frame: Frame, index: int, member: Member, shear: bool) -> Shape | None:
    """None for a straight prismatic member."""
    names = (member.section, member.section) if isinstance(member.section, str) else member.section
    haunched = member.haunches is not None and bool(member.haunches.start or member.haunches.end)
    varies = haunched or names[0] != names[1]
    if member.arc is None and not varies:
        return None
    name, row = frame.element_names[index], frame.geometry[index]
    axis = _axis(f"members.{name}.arc", member.arc, float(row["reach"][0]))
    knots, dimensions = np.array([0.0, axis.length]), None
    if varies:
        knots, dimensions = _taper(f"members.{name}", member, names, frame.sections, axis.length)
    secant = member.arc is not None and member.arc.inertia == "secant"
    direction = math.atan2(row["sin"], row["cos"])
    return Shape(name, axis, direction, frame.sections[names[0]], knots, dimensions, secant, shear)


def _axis(place: str, arc: Arc | None, chord: float) -> Line:
    if arc is None:
        return Line(chord)
    if not _FLATTEST <= abs(arc.rise) / chord <= _STEEPEST:
        raise ModelError(
            f"{place}.rise: no arc has a rise of {arc.rise:g} over a chord of {chord:g}. "
            "Check the rise; for a straight member, leave 'arc' out."
        )
    if arc.shape == "parabola":
        return Parabola(chord, arc.rise)
    if arc.inertia == "secant" and 2 * abs(arc.rise) > chord * (1 + 1e-12):
        raise ModelError(
            f"{place}.inertia: the secant law gives a negative I on more than a half circle. "
            f"Keep the rise within {chord / 2:g}, or leave 'inertia' out."
        )
    return Circle(chord, arc.rise)


def _taper(
    place: str, member: Member, names: tuple[str, str], sections: dict[str, SectionProperties], length: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    first, last = (_dimensions(f"{place}.section", name, names[0], sections) for name in names)
    rows = {0.0: first, length: last}
    haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
    taken = sum(haunch.length for haunch in haunches if haunch)
    if taken > length * (1 + 1e-9):
        raise ModelError(f"{place}.haunches: they take {taken:g} of a member {length:g} long. Shorten them.")
    for at_end, haunch in enumerate(haunches):
        if haunch is not None:
            if haunch.length < _SHORTEST_HAUNCH * length:
                raise ModelError(
                    f"{place}.haunches: a length of {haunch.length:g} is next to nothing on a member {length:g} long. "
                    "Check it, or leave that haunch out."
                )
            toe = length - haunch.length if at_end else haunch.length
            toe = next((knot for knot in rows if abs(knot - toe) <= 1e-9 * length), toe)
            rows[toe] = first + (last - first) * toe / length
            rows[length * at_end] = _dimensions(f"{place}.haunches", haunch.section, names[0], sections)
    knots = sorted(rows)
    return np.array(knots), np.array([rows[knot] for knot in knots])


def _dimensions(place: str, name: str, base_name: str, sections: dict[str, SectionProperties]) -> NDArray[np.float64]:
    if name not in sections:
        raise unknown(place, "section", name, sections)
    section, base = sections[name], sections[base_name]
    if section.shape is None:
        raise ModelError(
            f"{place}: section '{name}' has no dimensions that could vary. Give it a shape and its dimensions."
        )
    if section.shape != base.shape or section.dimensions.keys() != base.dimensions.keys():
        raise ModelError(
            f"{place}: '{base_name}' ({base.shape}) and '{name}' ({section.shape}) differ in shape, "
            "so there is no taper between them. Use two sections of one shape."
        )
    if replace(section.material, fy=None) != replace(base.material, fy=None):  # fy falls with thickness
        raise ModelError(f"{place}: '{base_name}' and '{name}' differ in material. Use one material along a member.")
    return np.array([section.dimensions[key] for key in base.dimensions])
