"""Thin-walled beam theory as an eigenvalue problem: the twin of the formulas whose mode leaves the plane.

The sway v of the shear centre and the twist phi are polynomials along the bar, so no sine shape is assumed, and the
work of the stresses is integrated over the section's plates, so no section constant is taken from the formulas.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.polynomial import Legendre, legendre
from scipy.linalg import eigh

E, G = 2100.0, 810.0
_GAUSS = np.array([-1.0, 1.0]) / np.sqrt(12)


@dataclass(frozen=True)
class Bar:
    """An I-bar of thin plates, in t and cm. Flange 1 lies `depth` above flange 2; `tau` scales its modulus."""

    depth: float
    widths: tuple[float, float]
    thicknesses: tuple[float, float]
    web: float
    tau: float = 1.0

    @cached_property
    def areas(self) -> Any:
        return np.array([*np.multiply(self.widths, self.thicknesses), self.web * self.depth])

    @cached_property
    def distances(self) -> tuple[float, float]:
        centroid = self.depth * (self.areas[0] + self.areas[2] / 2) / self.areas.sum()
        return self.depth - centroid, centroid

    @cached_property
    def stiffnesses(self) -> Any:
        return E * np.array([self.tau, 1.0]) * self.areas[:2] * np.square(self.widths) / 12

    @cached_property
    def torsion(self) -> float:
        return float(G * self.areas @ np.square([*self.thicknesses, self.web]) / 3)

    def fibres(self) -> tuple[Any, Any, Any]:
        """x, y and area of two Gauss points a plate."""
        top, bottom = self.distances[0], -self.distances[1]
        x = np.r_[top, top, bottom, bottom, (top + bottom) / 2 + self.depth * _GAUSS]
        return x, np.outer([*self.widths, 0], _GAUSS).ravel(), np.repeat(self.areas / 2, 2)


@cache
def _integrals(terms: int) -> tuple[Any, Any]:
    """Integrals of products of slopes and of curvatures, over a unit length, of polynomials that vanish at its ends."""
    points, weights = legendre.leggauss(terms + 2)
    shapes = [Legendre.basis(k + 2) - Legendre.basis(k) for k in range(terms)]
    slopes, curvatures = (np.array([shape.deriv(order)(points) for shape in shapes]) * 2**order for order in (1, 2))
    return slopes * weights @ slopes.T / 2, curvatures * weights @ curvatures.T / 2


def _stress_work(bar: Bar, compression: float, moment: float) -> tuple[Any, Any, float]:
    """The 2 x 2 matrices on (v, phi) of bending and of the stresses' work, and the shear centre's x."""
    (b1, b2), (eta1, eta2) = bar.stiffnesses, bar.distances
    centre = (b1 * eta1 - b2 * eta2) / (b1 + b2)
    x, y, areas = bar.fibres()
    forces, arm = areas * (compression / areas.sum() + moment * x / (areas @ x**2)), x - centre
    work = np.array([[forces.sum(), forces @ arm], [forces @ arm, forces @ (arm**2 + y**2)]])
    return np.diag([b1 + b2, b1 * b2 * bar.depth**2 / (b1 + b2)]), work, centre


def load_factor(
    bar: Bar, length: float, compression: float, moment: float, *, held: bool = False, terms: int = 9
) -> float:
    """The lowest buckling factor; `held` ties flange 2 sideways along its length."""
    bending, work, centre = _stress_work(bar, compression, moment)
    free = np.array([[centre + bar.distances[1]], [1.0]]) if held else np.eye(2)
    bending, torsion, work = (free.T @ matrix @ free for matrix in (bending, np.diag([0, bar.torsion]), work))
    slopes, curvatures = _integrals(terms)
    stiffness = np.kron(bending, curvatures) / length**2 + np.kron(torsion, slopes)
    return float(1 / eigh(np.kron(work, slopes), stiffness, eigvals_only=True)[-1])


def buckling_length(bar: Bar, compression: float, moment: float, terms: int = 9) -> float:
    """The shortest length that buckles under the loads."""
    bending, work, _ = _stress_work(bar, compression, moment)
    slopes, curvatures = _integrals(terms)
    net = np.kron(work - np.diag([0, bar.torsion]), slopes)
    return float(eigh(net, np.kron(bending, curvatures), eigvals_only=True)[-1] ** -0.5)
