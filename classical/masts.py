"""Masts on several levels of guys, pinned at the foot, under uniform wind.

Heights count from the foot, where the anchors lie too. Levels run upwards along the last axis. The guys' arguments
are those of `classical.guys`. First-order theory: the mast's compression is not considered, here or in
the errors quoted. It adds to the sway and to the moments between the levels, which is unsafe for a slender mast.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import OutOfRangeError, Real, finite, non_negative, positive, require
from classical._spans import pad
from classical.continuous_beams import three_moment
from classical.guys import GuyLevel, level_for_sway, level_response

__all__ = [
    "TwoLevelMast",
    "rigid_support_reactions",
    "straight_mast_guys",
    "two_level_mast_on_guys",
    "two_level_mast_on_springs",
]


@dataclass(frozen=True)
class TwoLevelMast:
    """The moments, support forces and sways at the lower and the upper level, along the last axis."""

    moments: Real
    reactions: Real
    sways: Real


def rigid_support_reactions(*, wind: ArrayLike, heights: ArrayLike, overhang: ArrayLike) -> Real:
    """Reactions of a mast as a continuous beam on rigid supports: the foot's first, then each level's.

        l_k M_(k-1) + 2 (l_k + l_(k+1)) M_k + l_(k+1) M_(k+1) = -w (l_k^3 + l_(k+1)^3) / 4;   M_top = -w c^2 / 2

    Constant EI; c is the overhang above the top level. The reactions oppose the wind.

    Source: Bleich 1933, Abs. 107b, preliminary design of multiply guyed masts.
    """
    w, z = finite(wind=wind, heights=np.atleast_1d(heights))
    (c,) = non_negative(overhang=overhang)
    spans = np.diff(z, prepend=0.0)
    require(spans > 0, "heights must be above the foot and in rising order")
    beam = three_moment(spans=spans, q=w[..., None], moment_right=-w * c**2 / 2)
    return beam.reactions + pad((w * c)[..., None], spans.shape[-1], 0)


def straight_mast_guys(
    *,
    wind: ArrayLike,
    heights: ArrayLike,
    overhang: ArrayLike,
    top_prestress: ArrayLike,
    layout: str,
    run: ArrayLike,
    area: ArrayLike,
    E: ArrayLike,
    unit_weight: ArrayLike,
) -> GuyLevel:
    """Prestresses that keep the guy points of a mast on a straight line under the design wind.

        W_i from rigid_support_reactions;   u_top from guys.level_response
        u_i = u_top z_i / z_top;   sigma0_i from guys.level_for_sway

    The mast then bends as on rigid supports, whatever its EI, but at this wind only. For a three-sided mast use
    "one_windward", and only as a first sizing. Against elastic catenaries the prestresses are up to 0.9 % low.

    Source: Bleich 1933, Abs. 107b, preliminary design of multiply guyed masts.
    """
    loads = rigid_support_reactions(wind=wind, heights=heights, overhang=overhang)[..., 1:]
    top_prestress, *given = positive(
        top_prestress=top_prestress, heights=heights, run=run, area=area, E=E, unit_weight=unit_weight
    )
    loads, *levels = np.broadcast_arrays(loads, *given)
    guys = dict(zip(("rise", "run", "area", "E", "unit_weight"), levels, strict=True))
    highest = {name: value[..., -1] for name, value in guys.items()}
    top = level_response(force=loads[..., -1], layout=layout, prestress=top_prestress, **highest)
    sways = (top.sway / highest["rise"])[..., None] * guys["rise"]
    return level_for_sway(sway=sways, force=loads, layout=layout, **guys)


def two_level_mast_on_springs(
    *, wind: ArrayLike, span: ArrayLike, overhang: ArrayLike, EI: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> TwoLevelMast:
    """Mast with two equal spans and an overhang, on springs of the stiffness `lower` (Ta) and `upper` (Tb).

        k = 6 EI / l^3;   Mb = -w c^2 / 2
        Ma = (w/2) (c^2 - l^2 + k (2 (2 l^2 - c^2) / Ta - (l + c)^2 / Tb)) / (4 + k (4/Ta + 1/Tb))
        Wa = w (2 l^2 - c^2) / (2 l) - 2 Ma / l;   Wb = w (l + c)^2 / (2 l) + Ma / l

    Constant EI. A moment that hogs over a support is negative. Reactions oppose the wind and sways follow it.

    Source: Bleich 1933, Abs. 107b, refined calculation, eq. (a)-(c).
    """
    (w,), (c,) = finite(wind=wind), non_negative(overhang=overhang)
    l, EI, Ta, Tb = positive(span=span, EI=EI, lower=lower, upper=upper)
    k = 6 * EI / l**3
    Ma = w / 2 * (c**2 - l**2 + k * (2 * (2 * l**2 - c**2) / Ta - (l + c) ** 2 / Tb)) / (4 + k * (4 / Ta + 1 / Tb))
    Wa, Wb = w * (2 * l**2 - c**2) / (2 * l) - 2 * Ma / l, w * (l + c) ** 2 / (2 * l) + Ma / l
    return TwoLevelMast(_levels(Ma, -w * c**2 / 2), _levels(Wa, Wb), _levels(Wa / Ta, Wb / Tb))


def two_level_mast_on_guys(
    *,
    wind: ArrayLike,
    span: ArrayLike,
    overhang: ArrayLike,
    EI: ArrayLike,
    layout: str,
    run: ArrayLike,
    area: ArrayLike,
    E: ArrayLike,
    unit_weight: ArrayLike,
    prestress: ArrayLike,
) -> TwoLevelMast:
    """The mast of `two_level_mast_on_springs` on sagging guys, by repeated secant springs.

        T = W / u from guys.level_response at the current reactions;   repeat until they settle

    The book stops after two passes; this goes on to round-off. The guys' arguments are one value for both levels, or
    two. Against catenaries on a first-order mast the reactions are from 0.2 % low, which is unsafe, to 0.4 % high,
    and the moments and sways up to 2 % high.

    Source: Bleich 1933, Abs. 107b, refined calculation.
    """
    (w, l), (c,) = positive(wind=wind, span=span), non_negative(overhang=overhang)
    guys = {"run": run, "rise": _levels(l, 2 * l), "area": area, "E": E, "unit_weight": unit_weight}
    loads = _levels(w * l, w * (l / 2 + c))
    for _ in range(200):
        springs = level_response(force=abs(loads), layout=layout, prestress=prestress, **guys).stiffness
        mast = two_level_mast_on_springs(
            wind=w, span=l, overhang=c, EI=EI, lower=springs[..., 0], upper=springs[..., 1]
        )
        if np.all(abs(mast.reactions - loads) <= 1e-11 * (w * l)[..., None]):
            require(mast.reactions >= 0, "a guy level is pushed against the wind: shorten the overhang")
            return mast
        loads = mast.reactions
    raise OutOfRangeError("the secant springs do not settle: raise the prestress, or solve the mast with catenaries")


def _levels(lower: Real, upper: Real) -> Real:
    return np.stack(np.broadcast_arrays(lower, upper), axis=-1)
