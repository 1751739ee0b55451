"""Sections as sums of plates and fillets. Heights are measured upwards from any datum.

`moments` is plain arithmetic, so it also takes complex arrays.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

# A fillet of unit radius: its area, and its first and second moments about one of its straight sides.
FILLET = (1 - math.pi / 4, 5 / 6 - math.pi / 4, 1 - 5 * math.pi / 16)


class Layer(NamedTuple):
    """A rectangle. One of negative width is taken away from those that it lies in."""

    bottom: Any
    top: Any
    width: Any

    def moments(self) -> tuple[Any, Any, Any]:
        depth, middle = self.top - self.bottom, (self.top + self.bottom) / 2
        area = self.width * depth
        return area, area * middle, area * (middle**2 + depth**2 / 12)

    def as_layer(self) -> "Layer":
        return self


class Fillets(NamedTuple):
    """They stand on the level `face` and point up (+1) or down (-1). A negative `number` rounds corners off."""

    number: int
    radius: Any
    face: Any
    sense: int

    def moments(self) -> tuple[Any, Any, Any]:
        area, first, second = (self.number * unit * self.radius**power for power, unit in enumerate(FILLET, 2))
        first = self.sense * first
        return area, area * self.face + first, area * self.face**2 + 2 * first * self.face + second

    def as_layer(self) -> Layer:
        """The rectangle of the same area and centroid."""
        share = 2 * FILLET[1] / FILLET[0]
        tip, width = self.face + self.sense * share * self.radius, self.number * FILLET[0] / share * self.radius
        return Layer(self.face, tip, width) if self.sense > 0 else Layer(tip, self.face, width)


def moments(parts: Iterable[Layer | Fillets]) -> tuple[Any, Any, Any]:
    """The area, the height of the centroid, and the second moment about it."""
    area, first, second = map(sum, zip(*(part.moments() for part in parts), strict=True))
    return area, first / area, second - first**2 / area


def plastic_modulus_of(layers: Sequence[Layer]) -> Any:
    """The least of ∫|y - level| dA over all levels, which is found where the level halves the area."""
    values = np.broadcast_arrays(*(value for layer in layers for value in layer))
    bottom, top, width = (np.array(values[column::3], float) for column in range(3))
    edges = np.sort(np.concatenate([bottom, top]), axis=0)
    below = (width * (np.clip(edges[:, None], bottom, top) - bottom)).sum(axis=1)
    gained = np.diff(below, axis=0)
    filled = np.clip((below[-1] / 2 - below[:-1]) / np.where(gained > 0, gained, 1.0), 0.0, 1.0)
    level = edges[0] + (filled * np.diff(edges, axis=0)).sum(axis=0)
    low, high = bottom - level, top - level
    return (width * (high * abs(high) - low * abs(low))).sum(axis=0)[()] / 2
