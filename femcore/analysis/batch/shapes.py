"""How a shaped member follows its chord from one variant to the next."""

from functools import cache
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Records
from femcore.kernels.batch.plan import INTEGRALS, POWERS
from femcore.structure.shape import Shape


class Stretching(NamedTuple):
    """A shape whose stretches keep their sections as its length changes. `rates` are those of their ends."""

    shape: Shape
    rates: Floats

    def ends_at(self, lengths: Floats) -> Floats:
        """(lengths, stretches, start and end)"""
        ends = _ends(self.shape) + self.rates * (lengths - self.shape.axis.length)[:, None, None]
        ends[:, -1, 1] = lengths
        return ends


def stretching(short: Shape, long: Shape) -> Stretching | None:
    """None for a haunch on a taper, whose sections depend on the length."""
    gain = long.axis.length - short.axis.length
    if short.law.sizes != long.law.sizes:
        return None
    return Stretching(short, (_ends(long) - _ends(short)) / (gain or 1.0))


def _ends(shape: Shape) -> Floats:
    return np.array([(start, end) for start, end, _ in shape.stretches])


def integrals(member: Stretching) -> Records:
    """For the kernel of `kernels.batch.tapers`."""
    shape, (points, rule, weight_fit) = member.shape, _rule()
    ends, table = _ends(shape), np.zeros(len(member.rates), INTEGRALS)
    for side, key in enumerate(("start", "end")):
        table[key] = np.column_stack([ends[:, side] - member.rates[:, side] * shape.axis.length, member.rates[:, side]])
    along = shape.values(ends[:, 1:] - np.diff(ends) * points)
    bending, centroid = along["bending"], along["centroid"]
    fields = {
        "bending": bending,
        "coupling": bending * centroid,
        "axial": along["axial"] + bending * centroid**2,
        "shear": along["shear"],
        "per_depth": along["per_depth"],
        "centroid_per_depth": along["per_depth"] * centroid,
    }
    for key, values in fields.items():
        table[key] = values @ rule
    table["weight"] = along["weight"] @ weight_fit
    return table


@cache
def _rule() -> tuple[Floats, Floats, Floats]:
    """Enough Gauss points for the steepest stretch; their weights times the powers; and the fit of a parabola."""
    points, weights = np.polynomial.legendre.leggauss(64)
    powers = np.vander((points + 1) / 2, POWERS, increasing=True)
    return (points + 1) / 2, powers * weights[:, None] / 2, np.linalg.pinv(powers[:, :3]).T.astype(float)
