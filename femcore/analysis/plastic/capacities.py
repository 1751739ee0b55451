"""The plastic moment and yield force along each member."""

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError, listing
from femcore.kernels import records as r
from femcore.model.schema import Member
from femcore.model.sections import SectionProperties
from femcore.model.shapes import geometry, plastic_modulus
from femcore.structure.structure import Structure
from femcore.system.fitting import fit, fit_points
from femcore.system.mesh import Mesh

_SHARES = fit_points(10)


def capacities(structure: Structure, mesh: Mesh, terms: int) -> tuple[dict[int, Floats], list[str]]:
    """For the rows N and M, polynomials (pieces, terms) that are zero where nothing limits the force; and notes."""
    frame, pieces = structure.frame, mesh.pieces
    limits = {row: np.zeros((len(pieces.table), terms)) for row in (r.N, r.M)}
    sections, unlimited = list(frame.sections.items()), []
    for index, (name, member) in enumerate(structure.data.members.items()):
        section_name, section = sections[frame.section_index[index]]
        if member.type == "beam" and member.bending == "elastic" and section.Mp is None:
            raise ModelError(
                f"members.{name}: its section '{section_name}' has no Mp. Give it one, or give its material an fy."
            )
        if member.type == "truss" and section.Np is None:
            unlimited.append(name)
        own, shape = slice(*pieces.of_member[index : index + 2]), frame.shapes.get(index)
        for row, capacity in ((r.M, section.Mp), (r.N, section.Np if member.type == "truss" else None)):
            if capacity is None:
                continue
            if shape is None or shape.dimensions is None:
                limits[row][own, 0] = capacity
                continue
            start, end = pieces.table["start"][own], pieces.table["end"][own]
            dimensions = shape.dimensions_at(start[:, None] + np.outer(end - start, _SHARES))
            strength = _strength(name, member, frame.sections, row)
            limits[row][own, : len(_SHARES)] = fit(strength * _measure(str(section.shape), dimensions, row))
    notes = [f"The bars {listing(unlimited)} have neither Np nor fy, so they never yield here."] if unlimited else []
    return limits, notes


def _measure(shape: str, dimensions: dict[str, Floats] | dict[str, float], row: int) -> Floats:
    return np.asarray(plastic_modulus(shape, dimensions) if row == r.M else geometry(shape, dimensions).A)


def _strength(name: str, member: Member, sections: dict[str, SectionProperties], row: int) -> float:
    """The one yield stress that all sections of a tapered member imply."""
    haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
    names = [member.section] if isinstance(member.section, str) else list(member.section)
    along = [
        sections[section] for section in (*names, *(haunch.section for haunch in haunches if haunch and haunch.section))
    ]
    implied = [((s.Mp if row == r.M else s.Np) or 0.0) / _measure(str(s.shape), dict(s.dimensions), row) for s in along]
    if not np.allclose(implied, implied[0], rtol=1e-9, atol=0.0):
        raise ModelError(
            f"members.{name}: the Mp or Np of its sections do not say what it carries between them. "
            "Remove them, and give the material an fy."
        )
    return float(implied[0])
