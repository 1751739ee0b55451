"""Lattice pylons and free-standing towers: the forces in their walls and legs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, finite, non_negative, one_of, positive, require
from classical._spans import pad

__all__ = [
    "TowerLegs",
    "WallForces",
    "WallShares",
    "corner_leg_force",
    "diagonal_force",
    "overturning_moment",
    "staggered_leg_buckling",
    "tapered_wall_forces",
    "three_sided_wall_load",
    "torsion_wall_shares",
    "tower_leg_forces",
]


@dataclass(frozen=True)
class WallForces:
    """Along the last axis, from the top: each panel's diagonal, and the leg opposite that diagonal's lower end."""

    diagonals: Real
    legs: Real


@dataclass(frozen=True)
class WallShares:
    """Loads on the wall under the arm and on the far wall, in the sense of the pull, and on each of the others."""

    near: Real
    far: Real
    sides: Real


@dataclass(frozen=True)
class TowerLegs:
    """Along the last axis, from the top: the force in each panel of the two legs."""

    windward: Real
    leeward: Real


def overturning_moment(*, loads: ArrayLike, heights: ArrayLike, at: ArrayLike = 0) -> Real:
    """Moment at the height `at` of a pylon from the horizontal loads above it.

        M = sum(P_i (h_i - at))

    `loads` and `heights` run along the last axis.

    Source: Bleich 1933, Abs. 105.
    """
    P, h, at = finite(loads=np.atleast_1d(loads), heights=np.atleast_1d(heights), at=at)
    require(P.shape[-1] == h.shape[-1], "give one height for each load")
    return (P * np.maximum(h - at[..., None], 0)).sum(axis=-1)


def corner_leg_force(*, moment: ArrayLike, weight: ArrayLike, width: ArrayLike, cross_moment: ArrayLike = 0) -> Real:
    """Force in the most compressed leg of a square pylon.

        S = -(|M| + |M_cross|) / (2 e) - P / 4

    The moments act on the whole pylon, at right angles to each other; e is the distance between the legs'
    centroids. The legs' slope is neglected. Tension is positive.

    Source: Bleich 1933, Abs. 105, examples 1 and 2.
    """
    M, cross = finite(moment=moment, cross_moment=cross_moment)
    (P,), (e,) = non_negative(weight=weight), positive(width=width)
    return -(abs(M) + abs(cross)) / (2 * e) - P / 4


def diagonal_force(*, loads: ArrayLike, depths: ArrayLike, lever_arm: ArrayLike) -> Real:
    """Force in a single diagonal of a tapered wall, by moments about the apex where the legs meet.

        D = sum(P_i z_i) / r,   r = z1 b2 / d

    The wall's loads above the cut and their depths z below the apex run along the last axis. The diagonal, of
    length d, runs from the depth z1 down to where the wall is b2 wide. Its sign alternates from panel to panel.

    Source: Bleich 1933, Abs. 105, eq. (4), (5).
    """
    P, z = finite(loads=np.atleast_1d(loads), depths=np.atleast_1d(depths))
    require(P.shape[-1] == z.shape[-1], "give one depth for each load")
    (r,) = positive(lever_arm=lever_arm)
    return (P * z).sum(axis=-1) / r


def tapered_wall_forces(
    *, loads: ArrayLike, panel_heights: ArrayLike, top_width: ArrayLike, taper: ArrayLike
) -> WallForces:
    """Bar forces of a straight-tapered lattice wall with zigzag diagonals.

        |D| = sum(P_i z_i) / r = (d / dz) (M2/b2 - M1/b1);   |S| = (M/b) sqrt(1 + k^2 / 4)

    The width b grows by k (`taper`) per unit of depth; the second form of D holds for k = 0 too. Panels run from
    the top along the last axis, each with a horizontal load at the upper end of its diagonal. The first diagonal
    starts on the windward leg. Tension is positive. A four-sided pylon gives half its load to each of two walls.

    Source: Bleich 1933, Abs. 105, eq. (4), (5).
    """
    dz, moments = _level_moments(loads, panel_heights)
    (top,), (k,) = positive(top_width=top_width), non_negative(taper=taper)
    k = k[..., None]
    widths = top[..., None] + k * _from_zero(dz)
    couple = moments / widths
    sign = (-1.0) ** np.arange(dz.shape[-1])
    lengths = np.hypot(dz, widths[..., 1:] - k * dz / 2)
    return WallForces(-sign * lengths / dz * np.diff(couple), sign * couple[..., 1:] * np.hypot(1, k / 2))


def tower_leg_forces(
    *, loads: ArrayLike, panel_heights: ArrayLike, widths: ArrayLike, bracing: str, square: bool = False
) -> TowerLegs:
    """Leg forces of a symmetric tower wall of any outline, with horizontals and single or crossed diagonals.

        "single":   S = (M / h) cosec(alpha),      about the node where the diagonal meets the other leg
        "crossed":  S = (M / (2 h)) cosec(alpha),  about the diagonals' crossing

    h is that point's distance from the leg. Panels run from the top along the last axis, each with the wall's
    horizontal load at its top; `widths` has one value more. Single diagonals rise from the windward leg. Crossed
    ones need each load shared equally by the legs. A plane wall has cosec(alpha) = 1; in a `square` tower it leans
    as its legs do. Tension is positive. In a square tower crossed on all faces the result is
    about 5 % high, as the diagonals of the other faces help the legs.

    Source: Bleich 1933, Abs. 107a, eq. (1), (2).
    """
    one_of(("single", "crossed"), bracing=bracing)
    dz, moments = _level_moments(loads, panel_heights)
    (b,) = positive(widths=np.atleast_1d(widths))
    require(b.shape[-1] == dz.shape[-1] + 1, "give one width for each level: one more than the panels")
    secant = np.hypot(1, np.diff(b) / (2 * dz)) ** (2 if square else 1)
    couple = moments / b
    upper, lower = couple[..., :-1] * secant, couple[..., 1:] * secant
    if bracing == "single":
        return TowerLegs(upper, -lower)
    # M/b at the crossing is the mean of its values at the two ends of the panel.
    return TowerLegs((upper + lower) / 2, -(upper + lower) / 2)


def three_sided_wall_load(*, force: ArrayLike) -> Real:
    """Load on each of two walls of an equilateral tower from a load along the bisector between them.

        P_wall = P / (2 cos(30 degrees))

    Source: Bleich 1933, Abs. 107a.
    """
    (P,) = finite(force=force)
    return P / np.sqrt(3)


def torsion_wall_shares(*, pull: ArrayLike, arm: ArrayLike, a: ArrayLike, b: ArrayLike) -> WallShares:
    """Loads on the four walls of a pylon when one conductor pulls at the end of a cross-arm.

        Md = Z arm;   near = Md / (2 a) + Z/2;   far = Z/2 - Md / (2 a);   sides = Md / (2 b)

    The section is a along the arm by b; `arm` is measured from the pylon's axis. Needs plan bracing at the arm, and
    sides in a ratio of at most 2. Exact for a square. Otherwise the feet restrain warping:
    with a = 2 b on a shaft only 3.3 b high the near wall's load is 14 % too low, and the far wall's 33 %.

    Source: Bleich 1933, Abs. 105, eq. (3), (3'); V.S.F. 1930, section 23.
    """
    (Z,), (arm,) = finite(pull=pull), non_negative(arm=arm)
    a, b = positive(a=a, b=b)
    require((a <= 2 * b) & (b <= 2 * a), "a and b must be within a factor of 2 of each other")
    return WallShares(Z * arm / (2 * a) + Z / 2, Z / 2 - Z * arm / (2 * a), Z * arm / (2 * b))


def staggered_leg_buckling(*, E: ArrayLike, I_min: ArrayLike, node_spacing: ArrayLike) -> Real:
    """Buckling load of an equal angle leg that is held alternately in the planes of its two walls.

        S = pi^2 E I_min / (1.54 l/2)^2 = pi^2 E I_x / (1.19 l)^2,   with I_x = 2.4 I_min

    l is the node spacing in one wall; the other wall's nodes lie half-way between. Beyond the elastic range put
    the buckling modulus for E. Torsion is ignored. On the safe side: 2 to 8 % low for five or more half-spacings.
    The customary pi^2 E I_x / l^2 is 42 % higher than this.

    Source: Bleich 1933, Abs. 105, eq. (11), (12).
    """
    E, I, l = positive(E=E, I_min=I_min, node_spacing=node_spacing)
    return np.pi**2 * E * I / (1.54 * l / 2) ** 2


def _from_zero(steps: Real) -> Real:
    return pad(np.cumsum(steps, axis=-1), 1, 0)


def _level_moments(loads: ArrayLike, panel_heights: ArrayLike) -> tuple[Real, Real]:
    """The panel heights, and the cantilever's moment at each level from the top."""
    (P,), (dz,) = finite(loads=np.atleast_1d(loads)), positive(panel_heights=np.atleast_1d(panel_heights))
    require(P.shape[-1] == dz.shape[-1], "give one load for each panel")
    return dz, _from_zero(np.cumsum(P, axis=-1) * dz)
