"""Beams of one span: simple, propped, fixed and cantilever, under the usual loads, with their deflections.

A is the left end and B the right. A propped beam and a cantilever are fixed at A.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, finite, one_of, positive, require
from classical._bisection import rising_root
from classical._frames import fraction_of

__all__ = ["Beam", "System", "end_couple", "point_load", "triangular_load", "uniform_load"]

System: TypeAlias = Literal["simple", "propped", "fixed", "cantilever"]
# c, a and n of a term c <x - a>^n / n! in the moment, where <x - a> is zero left of a (Macaulay). The span is 1.
_Term: TypeAlias = tuple[Real, Real, int]


@dataclass(frozen=True)
class Beam:
    """Reactions are positive upwards, moments sagging, and deflections downwards.

    `span_moment` is the extreme on the side to which the load bends a simple beam, and 0 for a cantilever under
    forces. `moment` and `deflection` are those at x.
    """

    reaction_left: Real
    reaction_right: Real
    moment_left: Real
    moment_right: Real
    span_moment: Real
    largest_deflection: Real
    moment: Real
    deflection: Real


def uniform_load(
    *,
    span: ArrayLike,
    EI: ArrayLike,
    q: ArrayLike,
    system: System = "simple",
    q_from: ArrayLike = 0.0,
    q_to: ArrayLike | None = None,
    x: ArrayLike | None = None,
) -> Beam:
    """Beam under a uniform downward load q, from `q_from` to `q_to`. Over the whole span, which is the default:

                     A          MA           MB           span moment    largest deflection
        simple       q l/2      0            0            q l^2/8        5 q l^4/(384 EI)
        propped      5 q l/8    -q l^2/8     0            9 q l^2/128    q l^4/(184.6 EI)
        fixed        q l/2      -q l^2/12    -q l^2/12    q l^2/24       q l^4/(384 EI)
        cantilever   q l        -q l^2/2     0            0              q l^4/(8 EI)

    A is the left end, which is the fixed one of a propped beam or a cantilever. x is measured from it, and is
    midspan by default. Constant EI, first order, no shear strain.

    Source: integration of EI w'' = -M, by Macaulay's method (1919).
    """
    (l,), (q,) = positive(span=span), finite(q=q)
    first, last = fraction_of(l, "span", q_from=q_from), 1.0 if q_to is None else fraction_of(l, "span", q_to=q_to)
    require(first <= last, "q_from must not lie beyond q_to")
    return _beam(l, EI, system, x, q * l**2, [(-1.0, first, 2), (1.0, last, 2)])


def point_load(
    *,
    span: ArrayLike,
    EI: ArrayLike,
    force: ArrayLike,
    at: ArrayLike,
    system: System = "simple",
    x: ArrayLike | None = None,
) -> Beam:
    """Beam under a downward point load P, a from the left end and b from the right.

                     MA                       MB                deflection under the load
        simple       0                        0                 P a^2 b^2/(3 EI l)
        propped      -P a b (l + b)/(2 l^2)   0                 P a^3 b^2 (3 l + b)/(12 EI l^3)
        fixed        -P a b^2/l^2             -P a^2 b/l^2      P a^3 b^3/(3 EI l^3)
        cantilever   -P a                     0                 P a^3/(3 EI)

        at midspan:  simple P l/4 and P l^3/(48 EI);  fixed P l/8 and P l^3/(192 EI)

    Symbols and assumptions as in `uniform_load`.

    Source: integration of EI w'' = -M, by Macaulay's method (1919).
    """
    (l,), (force,) = positive(span=span), finite(force=force)
    return _beam(l, EI, system, x, force * l, [(-1.0, fraction_of(l, "span", at=at), 1)])


def triangular_load(
    *,
    span: ArrayLike,
    EI: ArrayLike,
    q: ArrayLike,
    peak: ArrayLike,
    system: System = "simple",
    x: ArrayLike | None = None,
) -> Beam:
    """Beam under a downward load that rises from nothing at the ends to q at `peak`, which may be an end itself.

        peak at A    A          MA           MB           span moment         largest deflection
        simple       q l/3      0            0            q l^2/(9 sqrt 3)    q l^4/(153.3 EI)
        propped      2 q l/5    -q l^2/15    0            q l^2/33.54         q l^4/(419.3 EI)
        fixed        7 q l/20   -q l^2/20    -q l^2/30    q l^2/46.64         q l^4/(764.2 EI)
        cantilever   q l/2      -q l^2/6     0            0                   q l^4/(30 EI)

        peak at midspan, simple:  q l^2/12 and q l^4/(120 EI)

    Symbols and assumptions as in `uniform_load`.

    Source: integration of EI w'' = -M, by Macaulay's method (1919).
    """
    (l,), (q,) = positive(span=span), finite(q=q)
    a = fraction_of(l, "span", peak=peak)
    # A peak at an end has a step in place of a slope.
    rising, falling = (np.divide(1.0, run, out=np.zeros(np.shape(run)), where=run > 1e-7) for run in (a, 1 - a))
    terms = [(-1.0 * (rising == 0), 0.0, 2), (-rising, 0.0, 3), (rising + falling, a, 3)]
    return _beam(l, EI, system, x, q * l**2, terms)


def end_couple(
    *, span: ArrayLike, EI: ArrayLike, couple: ArrayLike, system: System = "simple", x: ArrayLike | None = None
) -> Beam:
    """Beam under a couple C on its right end, anticlockwise, so that the moment there is sagging.

                     A             MA      largest deflection
        simple       C/l           0       C l^2/(9 sqrt(3) EI)
        propped      3 C/(2 l)     -C/2    C l^2/(27 EI)
        cantilever   0             C       -C l^2/(2 EI)

    Symbols and assumptions as in `uniform_load`.

    Source: integration of EI w'' = -M.
    """
    (l,), (couple,) = positive(span=span), finite(couple=couple)
    require(system != "fixed", "a fixed end takes a couple itself: choose another system")
    return _beam(l, EI, system, x, couple, [], end_moment=1.0)


def _beam(
    l: Real, EI: ArrayLike, system: str, x: ArrayLike | None, unit: Real, load: list[_Term], end_moment: float = 0.0
) -> Beam:
    """`load` acts on a span of 1, and `unit` turns its moments into true ones."""
    one_of(get_args(System), system=system)
    (EI,) = positive(EI=EI)
    at = 0.5 if x is None else fraction_of(l, "span", x=x)
    weight = -sum(c * (1 - a) ** (n - 1) / math.factorial(n - 1) for c, a, n in load)
    moment, slope, offset = (_integral(load, 1.0, times) for times in range(3))
    moment_left: Real
    if system == "simple":
        moment_left, left = 0.0, end_moment - moment
    elif system == "propped":
        left = 3 * (end_moment - moment) / 2 + 3 * offset
        moment_left = end_moment - moment - left
    elif system == "fixed":
        moment_left, left = 2 * slope - 6 * offset, 12 * offset - 6 * slope
    else:
        moment_left, left = end_moment - moment - weight, weight
    terms = [*load, (moment_left, 0.0, 0), (left, 0.0, 1)]
    turn = _integral(terms, 1.0, 2) * (system == "simple")  # of the left end, clockwise

    def deflection(x: Real) -> Real:
        return (turn * x - _integral(terms, x, 2)) * unit * l**2 / EI

    start, end = np.zeros(np.shape(left)), np.ones(np.shape(left))
    crest = rising_root(lambda x: -_integral(terms, x, -1), start, end)
    lowest = 1.0 if system == "cantilever" else rising_root(lambda x: _integral(terms, x, 1) - turn, start, end)
    moments = (unit * _integral(terms, place, 0) for place in (0.0, 1.0, crest))
    values = unit * left / l, unit * (weight - left) / l, *moments, deflection(lowest)
    return Beam(*(v + 0.0 for v in np.broadcast_arrays(*values, unit * _integral(terms, at, 0), deflection(at))))


def _integral(terms: Sequence[_Term], x: Real, times: int) -> Real:
    """The moment integrated so many times from the left end; -1 gives the shear."""
    powers = [(c, a, n + times) for c, a, n in terms if n + times >= 0]
    return sum(c * (x >= a) * (x - a) ** n / math.factorial(n) for c, a, n in powers)
