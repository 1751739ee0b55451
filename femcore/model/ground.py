"""A member's foundation, however it is written, as a modulus per length of member."""

from collections.abc import Mapping
from typing import NamedTuple

from femcore.errors import ModelError
from femcore.model.schema import Foundation, Member
from femcore.model.sections import SectionProperties


class Ground(NamedTuple):
    """Force per length per deflection at the member's start and end. `width` is None if the model does not tell."""

    first: float = 0.0
    last: float = 0.0
    tension: bool = True
    width: float | None = None


def ground_of(name: str, member: Member, sections: Mapping[str, SectionProperties]) -> Ground:
    given, place = member.foundation or 0.0, f"members.{name}.foundation"
    given = given if isinstance(given, Foundation) else Foundation(given)
    if (given.k is None) == (given.modulus is None):
        raise ModelError(f"{place}: give either 'k', per length of member, or the subgrade 'modulus', per area.")
    width, scale = given.width, 1.0
    if given.modulus is not None:
        width = scale = width or _width(place, member, sections)
    values = given.k or given.modulus or 0.0
    first, last = values if isinstance(values, tuple) else (values, values)
    return Ground(scale * first, scale * last, given.tension, width)


def _width(place: str, member: Member, sections: Mapping[str, SectionProperties]) -> float:
    names = [member.section] if isinstance(member.section, str) else list(member.section)
    haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
    names += [haunch.section for haunch in haunches if haunch and haunch.section and haunch.section in sections]
    widths = {_underside(sections[name]) for name in names}
    if len(widths) > 1 or not (width := widths.pop()):
        raise ModelError(
            f"{place}: a modulus per area needs a width, and section '{names[0]}' has no one width on its underside. "
            'Give it, as in { modulus = "30 MN/m3", width = 1.2 }.'
        )
    return width


def _underside(section: SectionProperties) -> float | None:
    if section.shape in ("rectangle", "box", "i", "channel"):
        return section.dimensions.get("b_bottom", section.dimensions["b"])
    return section.dimensions.get("diameter")
