"""A tapered, haunched or curved member: its axis and its section as functions of the position on it."""

import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from femcore.arrays import Floats, Records, blank
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.elements.pieces import cut_pieces
from femcore.structure.axis import Line, Parabola
from femcore.structure.section_law import SectionLaw, section_row
from femcore.structure.stretches import polynomials

_PIECES_PER_STRETCH = 6  # a first guess
_SERIES = len(r.SHAPE.names or ())
_pack_stretch = struct.Struct(f"qddqqq{r.STRETCH['samples'].itemsize}s").pack  # quicker than numpy makes a record


def cut(spans: r.Spans, loads: Records, stretches: Records, breaks: Records) -> r.Pieces:
    """The pieces between all that is not smooth, short enough for the series of shaped members."""
    room = len(spans.starts) + min(len(loads), 64) + len(breaks) + (shaped := _PIECES_PER_STRETCH * len(stretches))
    while True:
        of_span, of_member = np.empty(len(spans.starts) + 1, np.int64), np.empty(len(spans.of_member), np.int64)
        rows = np.empty((shaped, _SERIES, r.TERMS))
        table, shapes = blank(r.PIECE, room), np.ndarray(shaped, r.SHAPE, rows)
        needed = cut_pieces(spans, loads, stretches, breaks, r.Pieces(table, of_span, of_member, shapes), rows)
        if needed[0] <= room and needed[1] <= shaped:
            return r.Pieces(table[: needed[0]], of_span, of_member, shapes[: needed[1]])
        room, shaped = needed


@dataclass(eq=False)
class Shape:
    """`knots` are the positions of the law's on this member."""

    name: str
    axis: Line
    direction: float  # of the chord, in radians
    law: SectionLaw
    knots: list[float]
    secant: bool

    @property
    def dimensions(self) -> dict[str, Floats] | None:
        return self.law.dimensions

    def dimensions_at(self, s: Any) -> dict[str, Any]:
        if self.dimensions is None:
            return dict(self.law.section.dimensions)
        return {key: np.interp(s, self.knots, column) for key, column in self.dimensions.items()}

    def values(self, s: Floats) -> dict[str, Floats]:
        """The fields `records.VARYING` at the positions s."""
        values: Sequence[Any] = (*section_row(self.law.section, self.law.shear), 0.0)
        if self.law.sizes:
            ratios = polynomials(self.law.tapers[0], self.dimensions_at(s))
            values = [above / below for above, below in map(ratios.__getitem__, r.VARYING)]
        fields = {name: value + 0 * s for name, value in zip(r.VARYING, values, strict=True)}
        for name in ("bending", "per_w_top", "per_w_bottom") if self.secant else ():
            fields[name] *= self.axis.tangent(s)[0]
        return fields

    @cached_property
    def stretches(self) -> list[tuple[float, float, Floats]]:
        """Each one's start, end and samples."""
        if not self.law.stretches:
            raise self.too_steep()
        table = stretch_table({0: self})
        return list(zip(table["start"].tolist(), table["end"].tolist(), table["samples"], strict=True))

    def too_steep(self) -> ModelError:
        return ModelError(
            f"members.{self.name}: its section changes too abruptly to integrate. Check the dimensions at its ends."
        )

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
        spans, stretches = r.Spans(properties, geometry, np.arange(2), np.zeros(1)), stretch_table({0: self})
        return np.append(0.0, cut(spans, np.zeros(0, r.LOAD), stretches, np.zeros(0, r.BREAK)).table["end"])

    @property
    def weight(self) -> float:
        """By Simpson's rule, which is exact on a taper."""
        rule = np.zeros(r.SAMPLES)
        rule[[0, r.SAMPLES // 2, -1]] = 1 / 6, 4 / 6, 1 / 6
        field = r.VARYING.index("weight")
        return float(sum((end - start) * rule @ samples[0, :, field] for start, end, samples in self.stretches))


def stretch_table(shapes: Mapping[int, Shape]) -> Records:
    """Of `records.STRETCH`, from the shapes in the order of their members."""
    rows = bytearray()
    for member, shape in shapes.items():
        parabolic, knots = type(shape.axis) is Parabola, shape.knots
        for knot, first, last, tapered, samples in shape.law.packed:
            start, end = knots[knot], knots[knot + 1]
            start, end = start + (end - start) * first, end if last == 1 else start + (end - start) * last
            rows += _pack_stretch(member, start, end, tapered, parabolic, shape.secant, samples)
    return np.frombuffer(rows, r.STRETCH)
