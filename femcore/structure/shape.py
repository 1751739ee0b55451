"""A tapered, haunched or curved member: its axis and its section as functions of the position on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from femcore.arrays import Floats, Records
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.elements.pieces import cut_pieces
from femcore.model.sections import SectionProperties
from femcore.structure.axis import Line, Parabola
from femcore.structure.stretches import Stretch, Taper, constant_stretch, polynomials, stretches_of

_PIECES_PER_STRETCH = 6  # a first guess


def section_row(section: SectionProperties, shear: bool) -> tuple[float, ...]:
    """The fields `records.SECTION` of a prismatic member."""
    material = section.material
    return (
        1 / (material.E * section.A),
        1 / (material.E * section.I) if section.I else 0.0,
        1 / (material.G * section.As) if shear and material.G and section.As else 0.0,
        (material.unit_weight or 0.0) * section.A,
        1 / section.h if section.h else 0.0,
        1 / section.A,
        1 / section.W_top if section.W_top else 0.0,
        1 / section.W_bottom if section.W_bottom else 0.0,
    )


def cut(spans: r.Spans, loads: Records, stretches: Records, breaks: Records) -> r.Pieces:
    """The pieces between all that is not smooth, short enough for the series of shaped members."""
    room = len(spans.starts) + min(len(loads), 64) + len(breaks) + (shaped := _PIECES_PER_STRETCH * len(stretches))
    while True:
        of_span, of_member = np.empty(len(spans.starts) + 1, np.int64), np.empty(len(spans.of_member), np.int64)
        rows = np.empty((shaped, len(r.SHAPE.names or ()), r.TERMS))
        table, shapes = np.empty(room, r.PIECE), rows.reshape(-1).view(r.SHAPE)
        needed = cut_pieces(spans, loads, stretches, breaks, r.Pieces(table, of_span, of_member, shapes), rows)
        if needed[0] <= room and needed[1] <= shaped:
            return r.Pieces(table[: needed[0]], of_span, of_member, shapes[: needed[1]])
        room, shaped = needed


@dataclass(frozen=True)
class Shape:
    """`sizes` are the section's dimensions at each of the `knots`, between which they vary linearly. There are none
    where the section is constant."""

    name: str
    axis: Line
    direction: float  # of the chord, in radians
    section: SectionProperties
    knots: Sequence[float]
    sizes: Sequence[dict[str, float]]
    secant: bool
    shear: bool

    @cached_property
    def dimensions(self) -> dict[str, Floats] | None:
        """Each dimension at the knots."""
        return {key: np.array([sizes[key] for sizes in self.sizes]) for key in self.sizes[0]} if self.sizes else None

    def dimensions_at(self, s: Any) -> dict[str, Any]:
        if self.dimensions is None:
            return dict(self.section.dimensions)
        return {key: np.interp(s, self.knots, column) for key, column in self.dimensions.items()}

    def values(self, s: Floats) -> dict[str, Floats]:
        """The fields `records.VARYING` at the positions s."""
        values: Sequence[Any] = (*section_row(self.section, self.shear), 0.0)
        if self.sizes:
            ratios = polynomials(self.tapers[0], self.dimensions_at(s))
            values = [above / below for above, below in map(ratios.__getitem__, r.VARYING)]
        fields = {name: value + 0 * s for name, value in zip(r.VARYING, values, strict=True)}
        for name in ("bending", "per_w_top", "per_w_bottom") if self.secant else ():
            fields[name] *= self.axis.tangent(s)[0]
        return fields

    @property
    def tapers(self) -> list[Taper]:
        """From each knot to the next."""
        material, shape, keys = (
            self.section.material,
            str(self.section.shape),
            tuple(self.sizes[0] if self.sizes else ()),
        )
        constants = material.E, (self.shear and material.G) or 0.0, material.unit_weight or 0.0
        return [Taper(shape, keys, *ends, *constants) for ends in pairwise([tuple(at.values()) for at in self.sizes])]

    @cached_property
    def stretches(self) -> list[tuple[float, float, Stretch]]:
        """Each with its start and its end."""
        if not self.sizes:
            return [(0.0, self.axis.length, constant_stretch(section_row(self.section, self.shear)))]
        along = stretches_of(self.tapers)
        if not all(along):
            raise ModelError(
                f"members.{self.name}: its section changes too abruptly to integrate. Check the dimensions at its ends."
            )
        return [
            (start + (end - start) * part.start, end if part.end == 1 else start + (end - start) * part.end, part)
            for (start, end), parts in zip(pairwise(self.knots), along, strict=True)
            for part in parts
        ]

    @property
    def largest(self) -> list[float]:
        """Of the fields `records.SECTION`."""
        return list(map(max, zip(*[part.largest for _, _, part in self.stretches], strict=True)))

    def rows(self, member: int) -> list[tuple[Any, ...]]:
        """Of `records.STRETCH`."""
        arc = isinstance(self.axis, Parabola), self.secant
        return [(member, start, end, part.tapered, *arc, part.samples) for start, end, part in self.stretches]

    @cached_property
    def corners(self) -> list[float]:
        """The positions at which the tangent is level or plumb, between which global x and y are monotonic."""
        return self.axis.corners(self.direction)

    @cached_property
    def breaks(self) -> Floats:
        """Positions, ends included, so close that a power series converges between them."""
        properties, geometry, angle = np.zeros(1, r.PROPERTIES), np.zeros(1, r.GEOMETRY), self.axis.start_angle
        properties[["length", "kind", "curvature"]] = self.axis.length, r.SHAPED, self.axis.curvature
        geometry["cos"], geometry["sin"] = math.cos(self.direction), math.sin(self.direction)
        geometry["tangent"] = math.cos(angle), math.sin(angle)
        spans, stretches = r.Spans(properties, geometry, np.arange(2), np.zeros(1)), np.array(self.rows(0), r.STRETCH)
        return np.append(0.0, cut(spans, np.zeros(0, r.LOAD), stretches, np.zeros(0, r.BREAK)).table["end"])

    @property
    def weight(self) -> float:
        """By Simpson's rule, which is exact on a taper."""
        rule = np.zeros(r.SAMPLES)
        rule[[0, r.SAMPLES // 2, -1]] = 1 / 6, 4 / 6, 1 / 6
        field = r.VARYING.index("weight")
        return float(sum((end - start) * rule @ part.samples[0, :, field] for start, end, part in self.stretches))
