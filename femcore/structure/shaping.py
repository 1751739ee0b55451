"""Turns a member's arc, taper and haunches into a `Shape`."""

import math
from typing import Any

from msgspec.structs import replace

from femcore.errors import ModelError, unknown
from femcore.model.schema import Arc, Haunch, Member
from femcore.model.sections import SectionProperties
from femcore.model.shapes import HAUNCH, bottom_flange
from femcore.structure.axis import Circle, Line, Parabola
from femcore.structure.section_law import SectionLaw
from femcore.structure.shape import Shape

_FLATTEST, _STEEPEST = 1e-9, 1e3  # rise over chord
_MOST_LAWS = 1000
_NO_HAUNCH = dict.fromkeys(HAUNCH, 0.0)
_SHORTEST_HAUNCH = 1e-6  # of the member; a toe that merged with its end would taper the whole member


def shape_of(
    name: str,
    member: Member,
    sections: dict[str, SectionProperties],
    chord: tuple[float, float],
    shear: bool,
    laws: dict[Any, SectionLaw | None] | None = None,
) -> Shape | None:
    """None for a straight prismatic member. `chord` is its length, and its direction in radians.

    `laws` remembers what members of these sections have in common.
    """
    arc, haunches, section = member.arc, member.haunches, member.section
    varies = (haunches is not None and (haunches.start or haunches.end)) or (
        not isinstance(section, str) and section[0] != section[1]
    )
    if arc is None and not varies:
        return None
    axis = Line(chord[0]) if arc is None else axis_of(f"members.{name}.arc", arc, chord[0])
    length, laws = axis.length, {} if laws is None or len(laws) > _MOST_LAWS else laws
    names = (section, section) if isinstance(section, str) else section
    try:
        law = laws[section, haunches]
    except KeyError:
        law = laws[section, haunches] = _shared_law(f"members.{name}", member, names, sections, shear)
    knots = []
    if law and law.lengths[0] < length < law.lengths[1]:
        for share, distance in law.knots:
            knots.append(share * length + distance)
    else:
        knots, sizes = _taper(f"members.{name}", member, names, sections, length)
        law = SectionLaw(sections[names[0]], shear, sizes, [(0.0, knot) for knot in knots], (length, length))
    return Shape(name, axis, chord[1], law, knots, arc is not None and arc.inertia == "secant")


def _shared_law(
    place: str, member: Member, names: tuple[str, str], sections: dict[str, SectionProperties], shear: bool
) -> SectionLaw | None:
    """For all lengths at which the haunches stay apart. None for a haunch on a taper, whose sizes depend on it."""
    haunches = [haunch for haunch in (member.haunches.start, member.haunches.end) if haunch] if member.haunches else []
    if not haunches and names[0] == names[1]:
        return SectionLaw(sections[names[0]], shear)
    if haunches and names[0] != names[1]:
        return None
    shortest = max([sum(haunch.length for haunch in haunches), *(haunch.depth or 0.0 for haunch in haunches)])
    longest = min((haunch.length / _SHORTEST_HAUNCH for haunch in haunches), default=math.inf)
    length = 2.0 ** math.ceil(math.log2(3 * shortest or 1.0))
    if length >= longest:
        return None
    knots, sizes = _taper(place, member, names, sections, length)
    from_ends = [(0.0, knot) if knot < length / 2 else (1.0, knot - length) for knot in knots]
    return SectionLaw(sections[names[0]], shear, sizes, from_ends, (shortest * (1 + 1e-6), longest))


def axis_of(place: str, arc: Arc | None, chord: float) -> Line:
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
) -> tuple[list[float], list[dict[str, float]]]:
    """The knots, and the dimensions at each."""
    haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
    _check_haunches(f"{place}.haunches", haunches, length)
    own = [_dimensions(f"{place}.section", name, names[0], sections) for name in names]
    knots = [0.0, length]
    runs = {at_end: haunch for at_end, haunch in enumerate(haunches) if haunch}
    toes = {end: _knot(knots, length - haunch.length if end else haunch.length) for end, haunch in runs.items()}
    wide = {
        end: _dimensions(f"{place}.haunches", h.section, names[0], sections) for end, h in runs.items() if h.section
    }
    cut = {end: haunch for end, haunch in runs.items() if not haunch.section}
    if cut and sections[names[0]].shape != "i":
        raise ModelError(
            f"{place}.haunches: a haunch is cut only from an I section with parallel flanges that bends about its "
            f"strong axis, and '{names[0]}' is none. Give the haunch a 'section' of the member's shape."
        )
    _complete([*own, *wide.values()])
    tees = [_tee(haunch, own[end], own[1 - end], end * length, toes[end], knots) for end, haunch in cut.items()]
    knots.sort()
    along = []
    for at in knots:
        sizes = own[0] | _NO_HAUNCH if tees else dict(own[0])
        if names[0] != names[1]:
            sizes |= {key: first + (own[1][key] - first) * at / length for key, first in own[0].items()}
        for end, widest in wide.items():
            if share := _run_out(at, end * length, toes[end]):
                sizes |= {key: sizes[key] + (widest[key] - size) * share for key, size in own[end].items()}
        for side, depth, root, toe in tees:
            added = depth * _run_out(at, root, toe)
            flange = min(added, sizes["tf"] if side == "over" else bottom_flange(sizes)[1])
            sizes[f"{side}_flange"] += flange
            sizes[f"{side}_web"] += added - flange
        along.append(sizes)
    return knots, along


def _complete(along: list[dict[str, float]]) -> None:
    """Give all the dimensions that any has: a flange like its other one, or a sharp corner."""
    keys = dict.fromkeys(key for sizes in along for key in sizes)
    for sizes in along:
        if "b_bottom" in keys:
            sizes["b_bottom"], sizes["tf_bottom"] = bottom_flange(sizes)
        sizes |= {key: 0.0 for key in keys if key not in sizes}


def _tee(
    haunch: Haunch, near: dict[str, float], far: dict[str, float], root: float, toe: float, knots: list[float]
) -> tuple[str, float, float, float]:
    """A cut haunch's side, depth, root and toe. Adds the knot at which its web has run out, and its flange thins."""
    on_top, length = haunch.side == "top", knots[1]
    flange, far_flange = (sizes["tf"] if on_top else bottom_flange(sizes)[1] for sizes in (near, far))
    depth = haunch.depth or near["h"] - flange - near["r"]
    if depth > flange:
        _knot(
            knots, root + (toe - root) * (depth - flange) / (depth + (far_flange - flange) * abs(toe - root) / length)
        )
    return "over" if on_top else "under", depth, root, toe


def _run_out(at: float, root: float, toe: float) -> float:
    """The share of a haunch's depth, without the round-off of the member's length: equal haunches stay equal."""
    return round(max((at - toe) / (root - toe), 0.0), 13)


def _knot(knots: list[float], wanted: float) -> float:
    """The knot at a position: one that is there, or a new one. The first two are the member's ends."""
    for knot in knots:
        if abs(knot - wanted) <= 1e-9 * knots[1]:
            return knot
    knots.append(wanted)
    return wanted


def _check_haunches(place: str, haunches: tuple[Haunch | None, ...], length: float) -> None:
    taken = sum(haunch.length for haunch in haunches if haunch)
    if taken > length * (1 + 1e-9):
        raise ModelError(f"{place}: they take {taken:g} of a member {length:g} long. Shorten them.")
    for haunch in filter(None, haunches):
        if haunch.length < _SHORTEST_HAUNCH * length:
            raise ModelError(
                f"{place}: a length of {haunch.length:g} is next to nothing on a member {length:g} long. "
                "Check it, or leave that haunch out."
            )
        if haunch.depth and haunch.depth > length:
            raise ModelError(
                f'{place}: a depth of {haunch.depth:g} is more than the member is long. Check its unit, as in "400 mm".'
            )
        if haunch.section and (haunch.depth or haunch.side != "bottom"):
            raise ModelError(
                f"{place}: 'depth' and 'side' belong to a haunch cut from the member, which has no 'section'. "
                "Remove one or the other."
            )


def _dimensions(place: str, name: str, base_name: str, sections: dict[str, SectionProperties]) -> dict[str, float]:
    if name not in sections:
        raise unknown(place, "section", name, sections)
    section, base = sections[name], sections[base_name]
    if section.shape is None:
        raise ModelError(
            f"{place}: section '{name}' has no dimensions that could vary. Give it a shape and its dimensions."
        )
    if section.shape != base.shape:
        raise ModelError(
            f"{place}: '{base_name}' ({base.shape}) and '{name}' ({section.shape}) differ in shape, "
            "so there is no taper between them. Use two sections of one shape."
        )
    if replace(section.material, fy=None) != replace(base.material, fy=None):  # fy falls with thickness
        raise ModelError(f"{place}: '{base_name}' and '{name}' differ in material. Use one material along a member.")
    return dict(section.dimensions)
