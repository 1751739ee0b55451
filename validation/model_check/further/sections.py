"""The moduli and the plastic capacity of a member's section, anywhere along it."""

from typing import Any

import numpy as np

from femcore.model.shapes import geometry, layers, plastic_modulus
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array

_LEVELS = np.linspace(0, 1, 129)  # of the plastic neutral axis, over the depth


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
        found, axis = np.array([value + 0 * s for value in values]), self.frame.axis(member)
        if axis.arc and axis.arc.inertia == "secant":
            found[1:3] /= (axis.at(s)[1] / axis.chord).real * abs(axis.chord)
        return found

    def yield_conditions(self, member: int, s: Array, interaction: bool) -> Array:
        """(2, stations, conditions): a and b of |a·N + b·M| ≤ 1. Each is a way in which a hinge can yield.

        A hinge that turns about the height y does the work M + N·y, and takes fy·∫|z - y| dA.
        """
        section, dimensions = self._at(member, s)
        is_truss = self.frame.model.members[self.frame.names[member]].type == "truss"
        per_N, per_M = 1 / (section.Np or np.inf) * (interaction or is_truss), 1 / (section.Mp or np.inf)
        if section.shape is None:  # two flanges, or each force by itself
            pairs = [[per_N, -per_N], [per_M, per_M]] if interaction else [[per_N, 0], [0, per_M]]
            return np.array(pairs)[:, None] * np.ones((len(s), 1))
        per_N, per_M = per_N * section.A, per_M * plastic_modulus(section.shape, section.dimensions)
        sizes = dimensions or section.dimensions
        if not (interaction and per_N and per_M):
            area, modulus = geometry(section.shape, sizes).A + 0 * s, plastic_modulus(section.shape, sizes) + 0 * s
            return np.array([[per_N / area, 0 * s], [0 * s, per_M / modulus]]).transpose(0, 2, 1)
        along = 0 * s if dimensions else np.zeros(1)
        plates = np.array([[value + along for value in layer] for layer in layers(section.shape, sizes)])
        bottom, top, width = plates.transpose(1, 0, 2)[..., None]
        y = bottom.min(axis=0) + (top.max(axis=0) - bottom.min(axis=0)) * _LEVELS
        taken = (width * ((top - y) * abs(top - y) - (bottom - y) * abs(bottom - y))).sum(axis=0) / 2
        return np.array([per_N * y / taken, per_M / taken]) * np.ones((len(s), 1))

    def has_outline(self, name: str) -> bool:
        """False for a section whose shape the solver knows, and `section_properties` does not tell."""
        given = self.frame.model.sections[name]
        return bool(self.frame.sections[name].shape) or not (given.shape or given.profile)

    def _at(self, member: int, s: Array) -> tuple[Any, Any]:
        frame, shape = self.frame, self.frame.shapes.get(member)
        name = frame.model.members[frame.names[member]].section
        section = frame.sections[name if isinstance(name, str) else name[0]]
        return section, shape.dimensions(s) if shape and shape.varies else None
