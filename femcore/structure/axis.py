"""The axis of a member in chord axes, as a function of the length s along it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass
class Line:
    chord: float

    @property
    def length(self) -> float:
        return self.chord

    @property
    def start_angle(self) -> float:
        return 0.0

    @property
    def curvature(self) -> float:
        """The largest, in magnitude."""
        return 0.0

    def tangent(self, s: Any) -> tuple[Any, Any]:
        return np.ones_like(s), np.zeros_like(s)

    def point(self, s: Any) -> tuple[Any, Any]:
        return s, np.zeros_like(s)

    def where_angle(self, angle: float) -> float:
        """The position at which the tangent has this angle, which lies within ±start_angle."""
        return 0.0

    def corners(self, direction: float) -> list[float]:
        """The positions at which the tangent is level or plumb, if the chord has this direction in radians."""
        angles = (quarter * math.pi / 2 - direction for quarter in range(-4, 5))
        return sorted(self.where_angle(angle) for angle in angles if abs(angle) < abs(self.start_angle) * (1 - 1e-12))


@dataclass
class Circle(Line):
    rise: float

    @property
    def start_angle(self) -> float:
        return 2 * math.atan(2 * self.rise / self.chord)

    @property
    def length(self) -> float:
        return self.chord * self.start_angle / math.sin(self.start_angle)

    @property
    def curvature(self) -> float:
        return 2 * abs(self.start_angle) / self.length

    def tangent(self, s: Any) -> tuple[Any, Any]:
        angle = self.start_angle * (1 - 2 * s / self.length)
        return np.cos(angle), np.sin(angle)

    def point(self, s: Any) -> tuple[Any, Any]:
        half_turn = self.start_angle * s / self.length
        secant = s * np.sinc(half_turn / np.pi)
        return secant * np.cos(self.start_angle - half_turn), secant * np.sin(self.start_angle - half_turn)

    def where_angle(self, angle: float) -> float:
        return self.length * (1 - angle / self.start_angle) / 2


@dataclass
class Parabola(Line):
    """With the slope written as sinh z, the length from the crown is proportional to sinh 2z + 2z."""

    rise: float

    @property
    def _start_slope(self) -> float:
        return 4 * self.rise / self.chord

    @property
    def start_angle(self) -> float:
        return math.atan(self._start_slope)

    @property
    def length(self) -> float:
        return 2 * self._to_crown(self._start_slope)

    @property
    def curvature(self) -> float:
        return 2 * abs(self._start_slope) / self.chord

    def tangent(self, s: Any) -> tuple[Any, Any]:
        z = self._parameter(s)
        return 1 / np.cosh(z), np.tanh(z)

    def point(self, s: Any) -> tuple[Any, Any]:
        ratio = np.sinh(self._parameter(s)) / self._start_slope
        return self.chord * (1 - ratio) / 2, self.rise * (1 - ratio**2)

    def where_angle(self, angle: float) -> float:
        return self.length / 2 - self._to_crown(math.tan(angle))

    def _to_crown(self, slope: float) -> float:
        z = math.asinh(slope)
        return (math.sinh(2 * z) + 2 * z) * self.chord / (8 * self._start_slope)

    def _parameter(self, s: Any) -> Any:
        target = (self.length / 2 - s) * 8 * self._start_slope / self.chord
        z = np.arcsinh(target / 2) / 2
        for _ in range(40):
            step = (np.sinh(2 * z) + 2 * z - target) / (2 * np.cosh(2 * z) + 2)
            z = z - step
            if not np.any(np.abs(step) > 1e-9):  # Newton squares what is left
                break
        return z


class Course(NamedTuple):
    """A member's axis where it lies in the plane."""

    name: str
    origin: NDArray[np.float64]
    cos: float
    sin: float
    axis: Line

    @property
    def knots(self) -> list[float]:
        """Positions, ends included, between which global x and y are monotonic."""
        return [0.0, *self.axis.corners(math.atan2(self.sin, self.cos)), self.axis.length]

    def points(self, s: ArrayLike) -> NDArray[np.float64]:
        return self.origin + self._from_chord(*self.axis.point(np.asarray(s, dtype=float)))

    def tangents(self, s: ArrayLike) -> NDArray[np.float64]:
        return self._from_chord(*self.axis.tangent(np.asarray(s, dtype=float)))

    def _from_chord(self, along: NDArray[np.float64], across: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.stack([self.cos * along - self.sin * across, self.sin * along + self.cos * across], axis=-1)
