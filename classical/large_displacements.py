"""The elastica and the two-bar truss, whose displacements and rotations may be of any size.

The material is elastic, and loads keep their direction. The elastica does not stretch; a bar's force is EA times its
change of length over its original length.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, between, finite, positive

__all__ = ["Elastica", "SnapThrough", "elastica", "two_bar_load", "two_bar_snap_through"]

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(64)


@dataclass(frozen=True)
class Elastica:
    """The load on the head, how far the head has moved sideways, and its height above the foot."""

    load: Real
    sway: Real
    height: Real


@dataclass(frozen=True)
class SnapThrough:
    """The greatest load on the apex, and how far the apex has sunk under it."""

    load: Real
    deflection: Real


def elastica(*, EI: ArrayLike, length: ArrayLike, angle: ArrayLike) -> Elastica:
    """A buckled column, fixed at its foot and free at its head, which has turned by `angle`, from 0 to 170 degrees.

    With p = sin(angle/2) and the complete elliptic integrals K and E of the modulus p: load = K² EI/l²,
    sway = 2 p l/K and height = (2 E/K - 1) l. The load keeps the direction of the straight column.

    Source: Euler (1744); Timoshenko and Gere, Theory of Elastic Stability, 2nd ed., section 2.7.
    """
    EI, length = positive(EI=EI, length=length)
    (angle,) = between(0, 170, angle=angle)
    modulus = np.sin(np.radians(angle) / 2)
    root = np.sqrt(1 - np.multiply.outer(modulus, np.sin(np.pi / 4 * (1 + _POINTS))) ** 2)
    first, second = np.pi / 4 * (1 / root) @ _WEIGHTS, np.pi / 4 * root @ _WEIGHTS
    return Elastica(first**2 * EI / length**2, 2 * modulus * length / first, (2 * second / first - 1) * length)


def two_bar_load(*, EA: ArrayLike, span: ArrayLike, rise: ArrayLike, deflection: ArrayLike) -> Real:
    """The downward load on the apex of two equal bars between fixed pins, at a downward deflection of it.

    P = 2 EA (rise - deflection) (1/l - 1/l0), with a bar's original length l0 and its present length l.
    With no rise, the bars carry by stretching alone.

    Source: von Mises, Über die Stabilitätsprobleme der Elastizitätstheorie, ZAMM 3 (1923).
    """
    EA, span = positive(EA=EA, span=span)
    rise, deflection = finite(rise=rise, deflection=deflection)
    height = rise - deflection
    return 2 * EA * height * (1 / np.hypot(span / 2, height) - 1 / np.hypot(span / 2, rise))


def two_bar_snap_through(*, EA: ArrayLike, span: ArrayLike, rise: ArrayLike) -> SnapThrough:
    """The limit point of `two_bar_load`, at which l³ = l0 (span/2)².

    The bars stay straight. A truss steeper than about 67 degrees tips sideways first.

    Source: von Mises, Über die Stabilitätsprobleme der Elastizitätstheorie, ZAMM 3 (1923).
    """
    EA, span, rise = positive(EA=EA, span=span, rise=rise)
    deflection = rise - span / 2 * np.sqrt(np.cbrt(1 + (2 * rise / span) ** 2) - 1)
    return SnapThrough(two_bar_load(EA=EA, span=span, rise=rise, deflection=deflection), deflection)
