"""A tapered, haunched or curved member: its axis and its section as functions of the position on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Records
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.sections import SectionProperties
from femcore.model.shapes import geometry
from femcore.structure.axis import Line

_SAMPLES = 32
_UNIT_CIRCLE = np.exp(2j * np.pi * np.arange(_SAMPLES) / _SAMPLES)
_TAIL = 2e-13
_MOST_HALVINGS = 40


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


@dataclass(frozen=True)
class Shape:
    """`dimensions` has a value of each at each of the `knots`, between which they vary linearly. It is None
    where the section is constant."""

    name: str
    axis: Line
    direction: float  # of the chord, in radians
    section: SectionProperties
    knots: NDArray[np.float64]
    dimensions: dict[str, NDArray[np.float64]] | None
    secant: bool
    shear: bool

    def dimensions_at(self, s: Any, near: Any = None) -> dict[str, Any]:
        """The section's dimensions at s, by the linear law that holds at the real position `near` (default: s)."""
        if self.dimensions is None:
            return dict(self.section.dimensions)
        stretch = np.searchsorted(self.knots[1:-1], s if near is None else near, side="right")
        share = (s - self.knots[stretch]) / (self.knots[stretch + 1] - self.knots[stretch])
        return {
            key: column[stretch] + share * (column[stretch + 1] - column[stretch])
            for key, column in self.dimensions.items()
        }

    def values(self, s: Any, near: Any = None) -> dict[str, NDArray[Any]]:
        """The fields of `records.SHAPE` at the positions s."""
        values = (*self.axis.tangent(s), *self._section_rows(s, near))
        fields = {name: value + 0 * s for name, value in zip(r.SHAPE.names or (), values, strict=True)}
        for name in ("bending", "per_w_top", "per_w_bottom") if self.secant else ():
            fields[name] *= fields["tangent_x"]
        return fields

    def series(self, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> Records:
        """Power series in the fraction of each piece, for pieces that no break cuts."""
        terms = np.fft.fft(np.stack(list(self._on_circles(starts, ends).values()), axis=1), norm="forward")
        return np.ascontiguousarray(terms[..., : r.TERMS].real).reshape(-1).view(r.SHAPE)

    @cached_property
    def corners(self) -> list[float]:
        """The positions at which the tangent is level or plumb, between which global x and y are monotonic."""
        return self.axis.corners(self.direction)

    @cached_property
    def breaks(self) -> NDArray[np.float64]:
        """Positions, ends included, so close that each series has converged between them."""
        breaks = np.union1d(self.knots, self.corners)
        for _ in range(_MOST_HALVINGS):
            with np.errstate(all="ignore"):
                settled = self._converges(breaks[:-1], breaks[1:])
            if settled.all():
                return breaks
            if len(breaks) > 5000:
                break
            breaks = np.union1d(breaks, ((breaks[:-1] + breaks[1:]) / 2)[~settled])
        raise ModelError(
            f"members.{self.name}: its section or curvature changes too abruptly to integrate. "
            "Check the dimensions at its ends, and the rise."
        )

    def _converges(self, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> NDArray[np.bool_]:
        samples = self._on_circles(starts, ends)
        # A deflection is a product of a flexibility and up to four tangents, which converges more slowly than each.
        tangent = samples["tangent_x"] + 1j * samples["tangent_y"]
        softness = samples["per_area"] * samples["bending"]
        samples["tangent_x"], samples["tangent_y"] = tangent**4, softness / tangent**4
        samples["centroid"] = 1 + samples["centroid"] * samples["per_depth"]  # where it is zero, round-off is all
        size = np.abs(np.fft.fft(list(samples.values())))
        return np.asarray((size[..., r.TERMS - 1 :].max(axis=2) <= _TAIL * size.max(axis=2)).all(axis=0))

    def _on_circles(self, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> dict[str, NDArray[Any]]:
        # Cauchy's formula: the Fourier coefficients on a circle are the Taylor coefficients at its centre.
        circles = starts[:, None] + (ends - starts)[:, None] * _UNIT_CIRCLE
        return self.values(circles, near=((starts + ends) / 2)[:, None])

    def _section_rows(self, s: Any, near: Any) -> Sequence[Any]:
        if self.dimensions is None or self.section.shape is None:
            return (*section_row(self.section, self.shear), 0.0)
        g = geometry(self.section.shape, self.dimensions_at(s, near))
        material = self.section.material
        shear = 1 / (material.G * g.As) if self.shear and material.G else 0.0
        weight = (material.unit_weight or 0.0) * g.A
        return (
            1 / (material.E * g.A),
            1 / (material.E * g.I),
            shear,
            weight,
            1 / g.h,
            1 / g.A,
            g.top / g.I,
            g.bottom / g.I,
            g.centroid,
        )
