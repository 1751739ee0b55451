"""The exact N-M interaction of any section that is made of rectangles.

A section is fully plastic when it is in tension on one side of a level and in compression on the other. So it carries
N and M as long as, for every level y0 and both signs, ±(M + N·y0) ≤ fy ∫|y - y0| dA. Each of these conditions is
linear in the forces, and the one that governs has the level at which the stresses add up to N.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats


class Outline(NamedTuple):
    """Rectangles, along the last axis. They may overlap, and one of negative width is a hole."""

    bottom: Floats
    top: Floats
    width: Floats

    @property
    def area(self) -> Floats:
        return np.asarray((self.width * (self.top - self.bottom)).sum(axis=-1))

    def neutral_level(self, surplus: Floats | float) -> Floats:
        """The level with so much more area below it than above, or else the nearer face."""
        edges, steps = np.concatenate([self.bottom, self.top], -1), np.concatenate([self.width, -self.width], -1)
        order = edges.argsort(axis=-1)
        edges, widths = np.take_along_axis(edges, order, -1), np.take_along_axis(steps, order, -1).cumsum(-1)
        depths = np.diff(edges)
        areas = widths[..., :-1] * depths
        missing = ((self.area + surplus) / 2)[..., None] - (areas.cumsum(-1) - areas)
        filled = np.clip(missing / np.maximum(areas, 1e-14 * self.area[..., None]), 0.0, 1.0)
        return np.asarray(edges[..., 0] + (filled * depths).sum(axis=-1))

    def modulus_about(self, level: Floats) -> Floats:
        """∫|y - level| dA"""
        level = level[..., None]
        cut = np.clip(level, self.bottom, self.top)
        above = (self.top - cut) * ((self.top + cut) / 2 - level)
        below = (cut - self.bottom) * (level - (cut + self.bottom) / 2)
        return np.asarray((self.width * (above + below)).sum(axis=-1))

    @property
    def plastic_modulus(self) -> Floats:
        return self.modulus_about(self.neutral_level(0.0))


# All area in two thin flanges gives N/Np + M/Mp ≤ 1, which is safe for any section (EN 1993-1-1, 6.2.1 (7)).
_THIN = 2.0**-24
TWO_FLANGES = Outline(np.array([-1.0, 1 - _THIN]), np.array([_THIN - 1, 1.0]), np.full(2, 0.5 / _THIN))
