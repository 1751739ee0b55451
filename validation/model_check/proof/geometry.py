"""A member's axis and section as functions of the length s along it. A plane vector is a complex number x + iy."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from femcore.model.schema import Arc, Haunch, Member, Place
from femcore.model.sections import SectionProperties
from femcore.model.shapes import HAUNCH, bottom_flange, geometry

Array: TypeAlias = NDArray[Any]

# The rows of `section_numbers`: 1/EA, 1/EI, 1/GAs, the weight per length, and 1/h.
AXIAL, BENDING, SHEAR, WEIGHT, PER_DEPTH = range(5)

AT_THE_END = 1e-9  # of the length


def cross(a: Any, b: Any) -> Any:
    return (np.conj(a) * b).imag


def coordinate(place: Place) -> tuple[complex, float]:
    """The direction of the global coordinate that gives a place, and its value."""
    return (1j, place.y or 0.0) if place.x is None else (1, place.x)


def section_numbers(
    section: SectionProperties, shear: bool, dimensions: Mapping[str, Array] | None = None
) -> list[Any]:
    """Zero stands for what the section does not give."""
    material = section.material
    size = section if dimensions is None else geometry(str(section.shape), dimensions)
    return [
        1 / (material.E * size.A),
        0.0 if size.I is None else 1 / (material.E * size.I),
        1 / (material.G * size.As) if shear and material.G and size.As is not None else 0.0,
        (material.unit_weight or 0.0) * size.A,
        0.0 if size.h is None else 1 / size.h,
    ]


@dataclass(frozen=True)
class Axis:
    start: complex
    chord: complex
    arc: Arc | None = None

    @cached_property
    def length(self) -> float:
        span = abs(self.chord)
        if self.arc is None:
            return span
        if self.arc.shape == "circle":
            return span * self._half_angle / math.sin(self._half_angle)
        return float(span * _parabola_length(self._end_slope) / self._end_slope)

    def at(self, s: Any) -> tuple[Any, Any]:
        """The way from the start to s, and the unit tangent there."""
        span, share = abs(self.chord), np.asarray(s) / self.length
        if self.arc is None:
            way, tangent = span * share, np.ones_like(share)
        elif self.arc.shape == "circle":
            angle = self._half_angle
            way = s * np.sinc(angle * share / math.pi) * np.exp(1j * angle * (1 - share))
            tangent = np.exp(1j * angle * (1 - 2 * share))
        else:
            slope = _parabola_slope((1 - 2 * share) * _parabola_length(self._end_slope))
            from_crown = slope / self._end_slope
            way = span * (1 - from_crown) / 2 + 1j * self.arc.rise * (1 - from_crown**2)
            tangent = (1 + 1j * slope) / np.hypot(1, slope)
        return way * self.chord / span, tangent * self.chord / span

    @cached_property
    def turning_points(self) -> list[float]:
        """Where the tangent is level or plumb. A projected load has a kink there."""
        if self.arc is None:
            return []
        grid = np.linspace(0, self.length, 8).tolist()
        return sorted(_zeros(lambda s: self.at(s)[1].real, grid) + _zeros(lambda s: self.at(s)[1].imag, grid))

    def position(self, place: float | Place) -> float:
        if not isinstance(place, Place):
            return place
        if place.fraction is not None:
            return place.fraction * self.length
        return self.crossings(*coordinate(place))[0]

    def crossings(self, direction: complex, value: float) -> list[float]:
        """Where the global coordinate in this direction has the value."""

        def miss(s: float) -> float:
            apart = float(((self.start + self.at(s)[0]) / direction).real - value)
            return apart if s not in knots or abs(apart) > AT_THE_END * self.length else 0.0

        knots = [0.0, *self.turning_points, self.length]
        between = [_zeros(miss, [low, high]) for low, high in pairwise(knots) if miss(low) * miss(high) < 0]
        return sorted([s for s in knots if not miss(s)] + [s for zeros in between for s in zeros])

    @property
    def _half_angle(self) -> float:
        return 2 * math.atan(self._end_slope / 2)

    @property
    def _end_slope(self) -> float:
        """Of the parabola with this rise."""
        return 4 * self.arc.rise / abs(self.chord) if self.arc else 0.0


class Shape:
    """A curved, tapered or haunched member. Its section is smooth between the `knots`."""

    def __init__(self, member: Member, axis: Axis, sections: Mapping[str, SectionProperties], shear: bool) -> None:
        first, last = (member.section, member.section) if isinstance(member.section, str) else member.section
        self.axis, self.section, self._shear, self._sections = axis, sections[first], shear, sections
        haunches = (member.haunches.start, member.haunches.end) if member.haunches else ()
        self._ends, self._haunches = (first, last), {end: haunch for end, haunch in enumerate(haunches) if haunch}
        self.varies = first != last or bool(self._haunches)
        self.is_cut = any(haunch.section is None for haunch in self._haunches.values())
        knots = [0.0, axis.length]
        for end, haunch in self._haunches.items():
            root, toe = (axis.length, max(axis.length - haunch.length, 0.0)) if end else (0.0, haunch.length)
            knots.append(min(toe, axis.length))
            if haunch.section is None:  # where its web ends, and its flange begins to thin
                knots += _zeros(partial(self._web, end, haunch), sorted([root, toe]))
        self.knots = np.unique(knots)

    def dimensions(self, s: Any) -> dict[str, Any]:
        """The arguments of `femcore.model.shapes.geometry` at s."""
        if not self.varies:
            return dict(self.section.dimensions)
        sizes = self._tapered(s) | dict.fromkeys(HAUNCH if self.is_cut else (), 0 * s)
        for end, haunch in self._haunches.items():
            if haunch.section:
                wide, own = self._sizes(haunch.section), self._sizes(self._ends[end])
                sizes |= {key: sizes[key] + (wide[key] - own[key]) * self._left(end, s) for key in own}
            else:
                side, web = "over" if haunch.side == "top" else "under", self._web(end, haunch, s)
                sizes[f"{side}_web"] = sizes[f"{side}_web"] + np.maximum(web, 0)
                sizes[f"{side}_flange"] = sizes[f"{side}_flange"] + self._flange(haunch, s) + np.minimum(web, 0)
        return sizes

    def centroid(self, s: Array) -> Array:
        """Its height above the axis. The section bends by M + N times this."""
        return np.asarray(geometry("i", self.dimensions(s)).centroid) if self.is_cut else 0 * s

    def _sizes(self, name: str) -> dict[str, float]:
        named = [*self._ends, *(haunch.section for haunch in self._haunches.values() if haunch.section)]
        sizes = dict(self._sections[name].dimensions)
        keys = [key for other in named for key in self._sections[other].dimensions]
        if "b_bottom" in keys:
            sizes["b_bottom"], sizes["tf_bottom"] = bottom_flange(sizes)
        return dict.fromkeys(keys, 0.0) | sizes

    def _tapered(self, s: Any) -> dict[str, Any]:
        first, last = map(self._sizes, self._ends)
        return {key: size + (last[key] - size) * s / self.axis.length for key, size in first.items()}

    def _left(self, end: int, s: Any) -> Any:
        """The share of a haunch that is left at s."""
        return np.maximum(1 - abs(s - end * self.axis.length) / min(self._haunches[end].length, self.axis.length), 0)

    def _flange(self, haunch: Haunch, s: Any) -> Any:
        sizes = self._tapered(s)
        return sizes["tf"] if haunch.side == "top" else bottom_flange(sizes)[1]

    def _web(self, end: int, haunch: Haunch, s: Any) -> Any:
        """The depth that a cut haunch adds, less the thickness of a flange."""
        own = self._sizes(self._ends[end])
        depth = haunch.depth or own["h"] - own["r"] - self._flange(haunch, end * self.axis.length)
        return depth * self._left(end, s) - self._flange(haunch, s)

    def numbers(self, s: Array, tangent: Array) -> Array:
        """`section_numbers` at s, along a new first axis."""
        dimensions = self.dimensions(s) if self.varies else None
        numbers = np.array([number + 0 * s for number in section_numbers(self.section, self._shear, dimensions)])
        if self.axis.arc and self.axis.arc.inertia == "secant":
            numbers[BENDING] *= (tangent / self.axis.chord).real * abs(self.axis.chord)
        return numbers


def _parabola_length(slope: Any) -> Any:
    """From the crown to the point with this slope, in radii of curvature of the crown."""
    return (slope * np.hypot(1, slope) + np.arcsinh(slope)) / 2


def _parabola_slope(length: Any) -> Any:
    slope = np.sign(length) * np.minimum(abs(length), np.sqrt(2 * abs(length)))
    for _ in range(7):  # Newton's method, from a start that is at most 20 % too steep
        slope = slope - (_parabola_length(slope) - length) / np.hypot(1, slope)
    return slope


def _zeros(function: Callable[[float], float], grid: list[float]) -> list[float]:
    from scipy.optimize import brentq

    signs = [function(s) > 0 for s in grid]
    brackets = (bracket for bracket, (a, b) in zip(pairwise(grid), pairwise(signs), strict=True) if a != b)
    return [float(brentq(function, low, high, xtol=1e-16 * grid[-1])) for low, high in brackets]
