"""Twins for frame knees: fibre models, quadrature over a section, and a flange strip on its own hoop stiffness."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.polynomial import legendre

from validation.checks.twins import building as twins

# Width, outer radius and inner radius of each rectangle.
Rectangles: TypeAlias = Sequence[tuple[float, float, float]]

_POINTS, _WEIGHTS = legendre.leggauss(40)


def i_section(radius: float, depth: float, outer: float, inner: float, web: float, flange: float) -> Rectangles:
    """An I-section about the radius of its mid-depth; outer, inner and web are widths."""
    top, bottom = radius + depth / 2, radius - depth / 2
    return [(outer, top, top - flange), (web, top - flange, bottom + flange), (inner, bottom + flange, bottom)]


def by_quadrature(rectangles: Rectangles) -> dict[str, float]:
    """A curved section's constants from their defining integrals."""
    widths, outer, inner = np.transpose(rectangles)[..., None]
    radii, areas = (outer + inner + (outer - inner) * _POINTS) / 2, widths * (outer - inner) * _WEIGHTS / 2
    radius = np.average(radii, weights=areas)
    second = areas * (radii - radius) ** 2
    return {
        "area": areas.sum(),
        "radius": radius,
        "inertia": second.sum(),
        "section_function": (second * radius / radii).sum(),
    }


def fibre_stresses(levels: Any, areas: Any, lengths: Any, axial: float, moment: float) -> Any:
    """Stresses in parallel bars between a wall and a rigid arm, loaded at level zero; M stretches the lowest."""
    reach = 2 * np.max(lengths)
    bars = {
        f"f{i}": twins.bar("wall", "arm", area)
        | {"start": {"offset": [reach - length, level]}, "end": {"offset": [0, level]}}
        for i, (level, area, length) in enumerate(zip(levels, areas, lengths, strict=True))
    }
    model = twins.frame({"wall": (-reach, 0), "arm": (0, 0)}, bars, {"wall": "fixed", "arm": "roller"})
    return twins.solve(model, twins.nodal("arm", fx=axial, mz=moment)).end_forces[:, 0] / areas


def sector_stresses(rectangles: Rectangles, axial: float, moment: float, fibres: int = 14) -> Any:
    """Stresses at the outer and inner edge of each rectangle of a short sector, its fibres at Lobatto points."""
    polynomial = legendre.Legendre.basis(fibres - 1)
    points = np.r_[1.0, polynomial.deriv().roots()[::-1], -1.0]
    weights = 1 / (fibres * (fibres - 1) * polynomial(points) ** 2)
    widths, outer, inner = np.transpose(rectangles)[..., None]
    radii = ((outer + inner + (outer - inner) * points) / 2).ravel()
    areas = (widths * (outer - inner) * weights).ravel()
    centroid = np.average(radii, weights=areas)
    return fibre_stresses(radii - centroid, areas, radii / centroid, axial, moment).reshape(-1, fibres)[:, [0, -1]]


def flange_strip(outstand: float, thickness: float, radius: float, stress: float = 1.0) -> tuple[dict[str, float], Any]:
    """What a unit strip across a curved flange gives (E = 1), and its member results."""
    strip = twins.beam([outstand], thickness**3 / 12, {0: "fixed", 1: None}, foundation=thickness / radius**2)
    load = stress * thickness / radius
    result = twins.solve(strip, twins.distributed("s0", qy=-load))
    root = result.reaction("n0")
    return {
        "width_ratio": root.fy / (load * outstand),
        "bending_ratio": 6 * root.mz / (thickness**2 * stress),
        "root_moment": root.mz,
        "force": 2 * root.fy * radius,
    }, result.member("s0")


def integral(function: Callable[[Any], Any], low: float, high: float) -> float:
    return float(function((low + high + (high - low) * _POINTS) / 2) @ _WEIGHTS * (high - low) / 2)
