"""Three-hinged and fixed arches, and the parabolic tied arch; `classical.circular_arches` has the circular one.

Span l, rise f. `EI` holds at the crown. For `EA_arch` and `EA_tie`, None means inextensible; an inextensible tie
makes a two-hinged arch, whose thrust is the tie force.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arches import circle_radius, flexibilities
from classical._arguments import Real, finite, non_negative, positive, require
from classical._frames import fraction_of

__all__ = [
    "CrownDeflection",
    "Influence",
    "JackedArch",
    "TiedArch",
    "concrete_tie_area",
    "crown_jacking",
    "three_hinged_thrust",
    "tied_parabolic",
    "tied_parabolic_deflection",
    "tied_parabolic_influence",
    "tied_parabolic_shortening",
]


@dataclass(frozen=True)
class JackedArch:
    """The added compression, the moments (sagging positive) and the crown's rise."""

    thrust: Real
    crown_moment: Real
    springing_moment: Real
    lift: Real


@dataclass(frozen=True)
class TiedArch:
    """`nu` is the axial over the bending flexibility; the moment, sagging positive, varies as the height."""

    nu: Real
    tie_force: Real
    crown_moment: Real
    tie_extension: Real


@dataclass(frozen=True)
class CrownDeflection:
    """The crown's downward movement, and its parts from bending, axial force and free strain."""

    total: Real
    bending: Real
    axial: Real
    free_strain: Real


@dataclass(frozen=True)
class Influence:
    """Tie force and moment (sagging positive) under a unit downward force."""

    nu: Real
    tie_force: Real
    moment: Real


def three_hinged_thrust(*, span: ArrayLike, rise: ArrayLike, left: ArrayLike, right: ArrayLike) -> Real:
    """Thrust or tie force of a three-hinged arch or truss under uniform loads per length of plan on its halves.

        H = (left + right) l^2 / (16 f)

    Any shape; the crown hinge is at midspan, f above the level feet or above the tie. Loads are positive downward.

    Source: Bleich 1933, Abs. 81 C.
    """
    l, f = positive(span=span, rise=rise)
    left, right = finite(left=left, right=right)
    return (left + right) * l**2 / (16 * f)


def crown_jacking(*, span: ArrayLike, rise: ArrayLike, EI: ArrayLike, opening: ArrayLike) -> JackedArch:
    """Fixed parabolic arch whose crown joint is jacked open by D, with its faces kept parallel.

        H = 45 E I D / (4 f^2 l);  crown -H f/3;  springings 2 H f/3;  lift = 15 l D / (64 f)

    I cos(slope) is constant; bending strain only. A shrinkage eps acts as an opening of eps l, the lift aside.

    Source: Freyssinet's method, Deutsche Bauzeitung 1921, no. 18, in words; the formulas by the elastic centre.
    """
    l, f, stiffness = positive(span=span, rise=rise, EI=EI)
    (opening,) = finite(opening=opening)
    thrust = 45 * stiffness * opening / (4 * f**2 * l)
    lift = 15 * l * opening / (64 * f) + np.zeros_like(thrust)
    return JackedArch(thrust, -thrust * f / 3, 2 * thrust * f / 3, lift)


def tied_parabolic(
    *,
    span: ArrayLike,
    rise: ArrayLike,
    EI: ArrayLike,
    EA_arch: ArrayLike | None,
    EA_tie: ArrayLike | None,
    q: ArrayLike = 0.0,
    strain: ArrayLike = 0.0,
    tie_shortening: ArrayLike = 0.0,
) -> TiedArch:
    """Parabolic tied arch under a uniform load q on plan, a free strain eps of the arch, and a tie made dz short.

        nu = (15 E I / (8 f^2)) (1/EA_arch + 1/EA_tie);  H0 = q l^2 / (8 f)
        Z = (H0 + 15 E I (eps + dz/l) / (8 f^2)) / (1 + nu);  M = (H0 - Z) y

    I cos(slope) is constant. Shrinkage is a negative eps. Exact for an inextensible arch. Otherwise the arch
    shortens as if it were only l long, so for a constant area the moment is too low, which is unsafe: at f = l/4
    by 10 % with a tie three times as stiff as the arch, and by 13 % with an inextensible one.

    Source: Beyer 1956, sect. 55, bridge example, part A.
    """
    l, f = positive(span=span, rise=rise)
    bending, arch, tie = flexibilities(EI, EA_arch, EA_tie)
    q, strain, shortening = finite(q=q, strain=strain, tie_shortening=tie_shortening)
    spring = 15 * bending / (8 * f**2)
    nu, funicular = spring * (arch + tie), q * l**2 / (8 * f)
    change = (spring * (strain + shortening / l) - nu * funicular) / (1 + nu)
    return TiedArch(nu, funicular + change, -f * change, (funicular + change) * l * tie)


def tied_parabolic_shortening(
    *,
    span: ArrayLike,
    rise: ArrayLike,
    EA_arch: ArrayLike | None,
    EA_tie: ArrayLike | None,
    q: ArrayLike,
    strain: ArrayLike = 0.0,
) -> Real:
    """The tie shortening that frees a parabolic tied arch of bending under its uniform load.

        dz = H0 l (1/EA_arch + 1/EA_tie) - eps l

    Symbols and assumptions as in `tied_parabolic`, but for an arch of constant area dz is too small, which is unsafe:
    by up to 10 % at f = l/4.

    Source: Beyer 1956, sect. 55, bridge example, solution 3.
    """
    l, f = positive(span=span, rise=rise)
    _, arch, tie = flexibilities(1.0, EA_arch, EA_tie)
    q, strain = finite(q=q, strain=strain)
    return q * l**3 / (8 * f) * (arch + tie) - strain * l


def tied_parabolic_deflection(
    *,
    span: ArrayLike,
    rise: ArrayLike,
    EI: ArrayLike,
    EA_arch: ArrayLike | None,
    EA_tie: ArrayLike | None,
    q: ArrayLike = 0.0,
    strain: ArrayLike = 0.0,
    tie_shortening: ArrayLike = 0.0,
) -> CrownDeflection:
    """Crown deflection of the arch of `tied_parabolic`, positive downward.

        bending = 5 Mc l^2 / (48 E I);  axial = -H0 r ln(1 - f/r) / EA_arch;  free strain = -eps f

    Mc is the crown moment, and r the radius of the circle through crown and springings, which stands in for the
    parabola in the axial part. Exact for an inextensible arch. For a constant area it is too low, which is unsafe:
    by up to 8.4 % at f = l/4.

    Source: Beyer 1956, sect. 55, bridge example, solution 1.
    """
    l, f = positive(span=span, rise=rise)
    require(f < l / 2, "rise must be less than half the span")
    stiffness, arch, _ = flexibilities(EI, EA_arch, EA_tie)
    q, strain = finite(q=q, strain=strain)
    solved = tied_parabolic(
        span=l,
        rise=f,
        EI=stiffness,
        EA_arch=EA_arch,
        EA_tie=EA_tie,
        q=q,
        strain=strain,
        tie_shortening=tie_shortening,
    )
    radius = circle_radius(l, f)
    bending = 5 * solved.crown_moment * l**2 / (48 * stiffness)
    axial = -q * l**2 / (8 * f) * radius * np.log1p(-f / radius) * arch
    return CrownDeflection(bending + axial - strain * f, bending, axial, -strain * f)


def tied_parabolic_influence(
    *,
    span: ArrayLike,
    rise: ArrayLike,
    EI: ArrayLike,
    EA_arch: ArrayLike | None,
    EA_tie: ArrayLike | None,
    at: ArrayLike,
    x: ArrayLike | None = None,
    sickle: bool = False,
) -> Influence:
    """Influence lines of a parabolic tied arch: the tie force, and the moment at `x` (by default the crown).

        u = position/l;  c = 1/EA_arch + 1/EA_tie;  M = M0 - Z y
        I cos(slope) constant:         Z = (5 l/(8 f)) (u - 2 u^3 + u^4)/(1 + nu);  nu = 15 E I c/(8 f^2)
        sickle, I cos(slope) = I y/f:  Z = (3 l/(4 f)) u (1 - u)/(1 + nu);          nu = 3 E I c/(2 f^2)

    Distances are in plan from the left springing; M0 is the simple beam's moment. Each line is exact for its own
    inextensible arch. The text also offers the sickle's parabola as a simplification for the other arch; there it
    gives a tie force up to 4 % too low under a load at midspan, and a crown moment up to 6 % of its largest too low,
    which is unsafe. With a constant area the first line's crown moment is up to 0.7 % low.

    Source: Beyer 1956, sect. 55, bridge example, parts B and C.
    """
    l, f = positive(span=span, rise=rise)
    bending, arch, tie = flexibilities(EI, EA_arch, EA_tie)
    u = fraction_of(l, "span", at=at)
    v = 0.5 if x is None else fraction_of(l, "span", x=x)
    nu = (3 / 2 if sickle else 15 / 8) * bending * (arch + tie) / f**2
    shape = 3 / 4 * u * (1 - u) if sickle else 5 / 8 * (u - 2 * u**3 + u**4)
    tie_force = shape * l / (f * (1 + nu))
    return Influence(nu, tie_force, l * (np.minimum(u, v) - u * v) - tie_force * 4 * f * v * (1 - v))


def concrete_tie_area(
    *, force: ArrayLike, steel_area: ArrayLike, concrete_area: ArrayLike, concrete_stress: ArrayLike
) -> Real:
    """The steel area that stretches as much as a cracked reinforced-concrete tie.

        Az = As Z / (Z - sigma Ac)

    Between the cracks the concrete keeps a mean tension sigma, which the text puts at 80 t/m2 (0.8 MPa).

    Source: Beyer 1956, sect. 55, bridge example, solution 2, after Mörsch.
    """
    force, steel = positive(force=force, steel_area=steel_area)
    concrete, stress = non_negative(concrete_area=concrete_area, concrete_stress=concrete_stress)
    require(force > stress * concrete, "force must exceed concrete_stress * concrete_area, or the tie is not cracked")
    return steel * force / (force - stress * concrete)
