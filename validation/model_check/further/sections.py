"""The moduli and capacities of a member's section, anywhere along it."""

from typing import Any

import numpy as np

from femcore.model.shapes import geometry, plastic_modulus
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array


class Sections:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    def elastic(self, member: int, s: Array) -> Array:
        """A, the moduli of the top and the bottom face, and the height of the centroid above the line of the nodes."""
        section, dimensions = self._at(member, s)
        if dimensions is None:
            values = [section.A, section.W_top or np.inf, section.W_bottom or np.inf, 0.0]
        else:
            size = geometry(section.shape, dimensions)
            values = [size.A, size.I / size.top, size.I / size.bottom, size.centroid]
        return np.array([value + 0 * s for value in values])

    def plastic(self, member: int, s: Array) -> Array:
        """Np and Mp; NaN where the model gives none."""
        section, dimensions = self._at(member, s)
        Np, Mp = section.Np or np.nan, section.Mp or np.nan
        if dimensions is not None:
            Np *= geometry(section.shape, dimensions).A / section.A
            Mp *= plastic_modulus(section.shape, dimensions) / plastic_modulus(section.shape, section.dimensions)
        return np.array([Np + 0 * s, Mp + 0 * s])

    def _at(self, member: int, s: Array) -> tuple[Any, Any]:
        frame, shape = self.frame, self.frame.shapes.get(member)
        name = frame.model.members[frame.names[member]].section
        section = frame.sections[name if isinstance(name, str) else name[0]]
        return section, shape.dimensions(s) if shape and shape.varies else None
