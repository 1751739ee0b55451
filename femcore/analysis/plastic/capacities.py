"""What limits the forces along each member and at its joints."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from femcore.analysis.plastic.yielding import TWO_FLANGES, Outline
from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.model.profiles import find_profile
from femcore.model.schema import Member
from femcore.model.sections import SectionProperties, resolve_section
from femcore.model.shapes import geometry, layers, plastic_modulus
from femcore.structure.structure import Structure
from femcore.system.fitting import fit, fit_points
from femcore.system.mesh import Mesh

SAMPLES = np.linspace(0.0, 1.0, 13)  # of a piece
_SHARES = fit_points(8)


@dataclass(frozen=True)
class Capacity:
    """Of a piece, or of the `joint` at a member's start (0) or end (1).

    `outline` (3, rectangles, terms) holds polynomials in the share of the piece. `per_force` turns N and M into the
    area and the modulus that they use up; it is zero for a force that is not limited.
    """

    member: int
    piece: int
    outline: Floats
    per_force: tuple[float, float]
    joint: int | None = None

    @cached_property
    def linear(self) -> Floats:
        """At the `SAMPLES`: 1/Np, 1/Mp, and the moment of a unit N about the centroid over Mp."""
        terms = self.outline.shape[-1]
        at = np.vander(SAMPLES if terms > 1 else SAMPLES[:1], terms, increasing=True)
        outline, (per_N, per_M) = Outline(*(self.outline @ at.T).swapaxes(1, 2)), self.per_force
        centroid = (outline.width * (outline.top**2 - outline.bottom**2)).sum(axis=-1) / (2 * outline.area)
        modulus = outline.plastic_modulus
        values = np.array([per_N / outline.area, per_M / modulus, per_N * centroid / modulus])
        return np.broadcast_to(values, (3, len(SAMPLES)))


def capacities(structure: Structure, mesh: Mesh, interaction: bool, strings: Collection[int]) -> Iterator[Capacity]:
    """The `strings` are ties so slender that they carry a load across them by their tension."""
    frame, pieces = structure.frame, mesh.pieces
    for index, (name, member) in enumerate(structure.data.members.items()):
        section_name, section = list(frame.sections.items())[frame.section_index[index]]
        if member.type == "beam" and member.bending == "elastic" and section.Mp is None:
            raise ModelError(
                f"members.{name}: its section '{section_name}' has no Mp. Give it one, "
                "or give it a profile or a shape and a material with an fy."
            )
        own = range(*pieces.of_member[index : index + 2])
        Np = section.Np if interaction or member.type == "truss" else None
        Mp = None if index in strings else section.Mp
        plain = _outline(structure, section_name, section)
        if index in frame.shapes and frame.shapes[index].dimensions is not None:
            _require_one_strength(name, member, frame.sections)
            start, end = (pieces.table[key][own, None] for key in ("start", "end"))
            along = _stacked(str(section.shape), frame.dimensions_at(index, start + (end - start) * _SHARES))
            outlines = list(fit(np.moveaxis(along, (0, 2), (1, 3))))
        else:
            outlines = [np.array(plain if Np and Mp and interaction else TWO_FLANGES)[..., None]] * len(own)
            plain = Outline(*outlines[0][..., 0])
        per_N, per_M = float(plain.area) / (Np or np.inf), float(plain.plastic_modulus) / (Mp or np.inf)
        for per_force in filter(any, [(per_N, per_M)] if interaction else [(per_N, 0.0), (0.0, per_M)]):
            yield from (Capacity(index, piece, each, per_force) for piece, each in zip(own, outlines, strict=True))
        for side, joint in enumerate((member.start, member.end)):
            if joint and joint.Mp:
                per_force = 0.0, float(TWO_FLANGES.plastic_modulus) / joint.Mp
                yield Capacity(index, own[-side], np.array(TWO_FLANGES)[..., None], per_force, side)


def _stacked(shape: str, dimensions: dict[str, Floats] | dict[str, float]) -> Floats:
    """(3, ..., rectangles)"""
    values = np.array(np.broadcast_arrays(*(value for layer in layers(shape, dimensions) for value in layer)), float)
    return np.moveaxis(values.reshape(-1, 3, *values.shape[1:]), 0, -1)


def _outline(structure: Structure, name: str, section: SectionProperties) -> Outline:
    """Only its proportions matter: it is scaled to the section's Np and Mp."""
    data, given = structure.data, structure.data.sections[name]
    if section.shape is None and given.As:
        section = resolve_section(replace(data, sections={name: replace(given, As=None)}), name)
    if section.shape is not None:
        return Outline(*_stacked(section.shape, dict(section.dimensions)))
    profile = given.profile and find_profile(given.profile, f"sections.{name}.profile")
    if not profile or profile.shape == "angle":  # an angle on edge is no stack of rectangles
        return TWO_FLANGES
    # Its flanges slope: take their mean thickness.
    shape = "weak " * (given.axis == "weak") + ("channel" if profile.family == "UPN" else "i")
    return Outline(*_stacked(shape, dict(zip(("h", "b", "tw", "tf"), profile.dimensions, strict=False))))


def _require_one_strength(name: str, member: Member, sections: dict[str, SectionProperties]) -> None:
    """All sections of a tapered member must imply the same yield stress."""
    haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
    names = [member.section] if isinstance(member.section, str) else list(member.section)
    names += [haunch.section for haunch in haunches if haunch and haunch.section]
    along = [sections[section] for section in names]
    measures = [(plastic_modulus(str(s.shape), s.dimensions), geometry(str(s.shape), s.dimensions).A) for s in along]
    implied = np.divide([(s.Mp or 0.0, s.Np or 0.0) for s in along], measures)
    if not np.allclose(implied, implied[0], rtol=1e-9, atol=0.0):
        raise ModelError(
            f"members.{name}: the Mp or Np of its sections do not say what it carries between them. "
            "Remove them, and give the material an fy."
        )
