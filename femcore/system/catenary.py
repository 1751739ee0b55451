"""The elastic catenary under a uniform load per unstressed length, in any direction."""

import math
from dataclasses import dataclass

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels.catenary import WEIGHTLESS, hang, reach


@dataclass(frozen=True)
class Catenary:
    """`stretch` is the free length over the unstressed `length`, and `axial` is 1/EA.

    Its state is the force at mid-length. Inside, H is the force across the load and V the force against it.
    """

    length: float
    axial: float
    stretch: float
    load: tuple[float, float]

    @cached_property
    def weight(self) -> float:
        weight = math.hypot(*self.load)
        return weight if weight * self.length * self.axial > WEIGHTLESS else 0.0

    @cached_property
    def _axes(self) -> Floats:
        x, y = (-self.load[0] / self.weight, -self.load[1] / self.weight) if self.weight else (0.0, 1.0)
        return np.array([[y, -x], [x, y]])

    def force_at(self, middle: Floats, s: Floats | float) -> Floats:
        return middle - np.multiply.outer(s - self.length / 2, self.load)

    def hang(self, chord: Floats) -> tuple[Floats, Floats]:
        """The force at mid-length that spans the chord, and the flexibility (2, 2) there."""
        force, (xx, xy, yy) = hang(self.length, self.axial, self.stretch, self.load, (chord[0], chord[1]))
        return np.array(force), np.array([[xx, xy], [xy, yy]])

    def points(self, middle: Floats, chord: Floats, s: Floats) -> Floats:
        """Where the material points s lie, from the start."""
        if not self.weight:
            return np.multiply.outer(s / self.length, chord)
        line, forces = (self.length, self.axial, self.stretch, self.weight), self.force_at(middle, s / 2) @ self._axes.T
        return (
            np.array([reach(line, (h, v), at) for (h, v), at in zip(forces.tolist(), s.tolist(), strict=True)])
            @ self._axes
        )

    def sag(self, middle: Floats, chord: Floats) -> float:
        """The largest distance from the chord, along the load."""
        (horizontal, vertical), (run, rise) = self._axes @ middle, self._axes @ chord
        if not self.weight or abs(run) < 1e-12 * self.length:
            return 0.0
        parallel = np.clip(self.length / 2 + (horizontal * rise / run - vertical) / self.weight, 0.0, self.length)
        x, y = self._axes @ self.points(middle, chord, np.array([parallel]))[0]
        return float(x * rise / run - y)

    def breaks(self, middle: Floats) -> Floats:
        """Inner positions that crowd towards the lowest point, so that polynomials fit between them."""
        if not self.weight:
            return np.zeros(0)
        horizontal, vertical = self._axes @ middle / self.weight
        at = [0.0]
        while at[-1] < self.length:
            at.append(
                at[-1] + max(0.25 * math.hypot(horizontal, at[-1] - self.length / 2 + vertical), 1e-9 * self.length)
            )
        return np.array(at[1:-1])
