"""The elastic catenary under a uniform load per unstressed length, in any direction."""

import math
from dataclasses import dataclass

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property

_SLACK = 1e9  # a weightless cable that is slack stands in the matrix as this much softer than a taut one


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
        return math.hypot(*self.load)

    @cached_property
    def _axes(self) -> Floats:
        x, y = (-self.load[0] / self.weight, -self.load[1] / self.weight) if self.weight else (0.0, 1.0)
        return np.array([[y, -x], [x, y]])

    def force_at(self, middle: Floats, s: Floats | float) -> Floats:
        return middle - np.multiply.outer(s - self.length / 2, self.load)

    def hang(self, chord: Floats) -> tuple[Floats, Floats]:
        """The force at mid-length that spans the chord, and the flexibility (2, 2) there."""
        span = math.hypot(*chord)
        tension = (span / self.length - self.stretch) / self.axial
        if self.weight * self.length <= 1e-14 * max(tension, 0.0):
            along, taut = np.outer(chord, chord) / (span**2 or 1.0), self.length * self.axial
            if tension < -1e-14 / self.axial:
                return np.zeros(2), _SLACK * taut * np.eye(2)
            across = span / max(tension, 1 / (_SLACK * self.axial))
            return max(tension, 0.0) * chord / span, taut * along + across * (np.eye(2) - along)
        target = self._axes @ chord
        force = (max(tension, 0.0) + 0.3 * self.weight * self.length) * target / (span or 1.0)
        reach, flexibility, energy = self._stretch_of(force, self.length)
        for _ in range(200):
            miss = math.hypot(*(target - reach))
            if miss <= 2e-16 * self.length:
                break
            step, merit = np.linalg.solve(flexibility, target - reach), energy - force @ target
            for _ in range(60):  # the complementary energy is convex, so a shorter step always gains
                trial = self._stretch_of(force + step, self.length)
                gained = trial[2] - (force + step) @ target < merit - 1e-14 * energy
                if gained or math.hypot(*(target - trial[0])) < 0.9 * miss:
                    break
                step = step / 2
            else:
                break
            force, (reach, flexibility, energy) = force + step, trial
        return self._axes.T @ force, self._axes.T @ flexibility @ self._axes

    def points(self, middle: Floats, chord: Floats, s: Floats) -> Floats:
        """Where the material points s lie, from the start."""
        if not self.weight:
            return np.multiply.outer(s / self.length, chord)
        return np.array([self._stretch_of(self._axes @ self.force_at(middle, at / 2), at)[0] for at in s]) @ self._axes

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

    def _stretch_of(self, middle: Floats, length: float) -> tuple[Floats, Floats, float]:
        """Chord, flexibility and complementary energy, in forms that hold as the weight tends to zero."""
        w, g, elastic = self.weight, self.stretch, length * self.axial
        h, v = float(middle[0]), abs(float(middle[1]))
        sign, h_squared = math.copysign(1.0, middle[1]), max(h * h, (1e-13 * w * self.length) ** 2)
        low, high = v - w * length / 2, v + w * length / 2
        t_low, t_high = math.sqrt(h_squared + low**2), math.sqrt(h_squared + high**2)
        sine = 2 * v / (t_low + t_high)
        ratio = length * (1 + sine) / (low + t_low if low > 0 else h_squared / (t_low - low))
        per_tension = math.log1p(w * ratio) / w  # ∫ ds / T
        if low > 0:  # ∫ H² ds / T³
            flat = h_squared * length * 2 * v / (t_low * t_high * (high * t_low + low * t_high))
        else:
            flat = (high / t_high - low / t_low) / w
        skew = -g * sign * h * length * sine / (t_low * t_high)
        energy = g * (length * (t_high + low * sine) + h_squared * per_tension) / 2 + elastic * (h * h + v * v) / 2
        return (
            np.array([h * (elastic + g * per_tension), sign * (v * elastic + g * length * sine)]),
            np.array([[elastic + g * (per_tension - flat), skew], [skew, elastic + g * flat]]),
            energy,
        )
