"""Rectangular portals of several bays, with pinned or fixed feet."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, finite, one_of, positive, require, single_count

__all__ = ["MultiBayPortal", "portal", "portal_method"]


@dataclass(frozen=True)
class MultiBayPortal:
    """One value for each column or each beam, from left to right.

    Reactions are positive to the right and upwards. A column's moments are positive when they stretch its right
    face, and a beam's when sagging. `drift` is the heads' movement to the right.
    """

    horizontal: Real
    vertical: Real
    feet: Real
    heads: Real
    beam_left: Real
    beam_right: Real
    drift: Real


def portal(
    *,
    spans: ArrayLike,
    height: ArrayLike,
    EI_beam: ArrayLike,
    EI_column: ArrayLike,
    q: ArrayLike = 0.0,
    force: ArrayLike = 0.0,
    system: Literal["pinned", "fixed"] = "pinned",
) -> MultiBayPortal:
    """Multi-bay portal under uniform downward loads q on its beams, and a force T to the right at the eaves.

    By slope deflection, with a clockwise rotation theta of each head and one sway angle psi. Clockwise end moments:

        beam:            (2 EI/l) (2 theta + theta_far) -+ q l^2/12
        column's head:   pinned (3 EI/h) (theta - psi);  fixed (EI/h) (4 theta - 6 psi)
        fixed foot:      (EI/h) (2 theta - 6 psi)
        they sum to 0 at each head, and over all columns to -T h

    Two equal bays with q on both, k = (I_beam/I_column) h/l, and c = 3 on pins or 4 on fixed feet:

        outer corners  -(q l^2/12) c/(c + 4 k);   over the middle column  -(q l^2/12) (c + 6 k)/(c + 4 k)

    `spans`, `EI_beam` and `q` run over the bays, and `EI_column` over the columns; one value stands for all.
    Bending strain only. It solves one frame a call.

    Source: the slope-deflection method (Maney 1915).
    """
    one_of(("pinned", "fixed"), system=system)
    l, h, EI_beam, EI_column = positive(spans=spans, height=height, EI_beam=EI_beam, EI_column=EI_column)
    (q, force), l = finite(q=q, force=force), np.atleast_1d(l)
    bays = len(l)
    require(l.ndim == 1 and bays > 0 and np.ndim(h) == np.ndim(force) == 0, "give one frame: a list of spans")
    require({np.shape(EI_beam), np.shape(q)} <= {(), (bays,)}, "EI_beam and q need one value, or one for each bay")
    require(np.shape(EI_column) in ((), (bays + 1,)), "EI_column needs one value, or one for each column")

    # Each end moment is a row of coefficients: of the rotations, of psi, and of 1.
    unknowns = np.eye(bays + 3)
    theta, psi, one = unknowns[:-2], unknowns[-2], unknowns[-1]
    beam, column = (2 * EI_beam / l)[:, None], np.reshape(EI_column / h, (-1, 1))
    clamping = np.outer(q * l**2 / 12, one)
    left, right = beam * (2 * theta[:-1] + theta[1:]) - clamping, beam * (2 * theta[1:] + theta[:-1]) + clamping
    heads = column * (4 * theta - 6 * psi) if system == "fixed" else 3 * column * (theta - psi)
    feet = column * (2 * theta - 6 * psi) * (system == "fixed")

    joints = heads + np.pad(left, ((0, 1), (0, 0))) + np.pad(right, ((1, 0), (0, 0)))
    equations = np.vstack([joints, (heads + feet).sum(axis=0) + force * h * one])
    state = np.append(np.linalg.solve(equations[:, :-1], -equations[:, -1]), 1.0)
    left, right, heads, feet = (rows @ state for rows in (left, right, heads, feet))
    shift = (left + right) / l
    vertical = np.pad(q * l / 2 - shift, (0, 1)) + np.pad(q * l / 2 + shift, (1, 0))
    return MultiBayPortal((heads + feet) / h, vertical, feet + 0.0, -heads, left, -right, state[-2] * h)


def portal_method(*, bays: int, force: ArrayLike) -> Real:
    """The columns' shears under a force T at the eaves of n equal bays, by the portal method.

        outer columns T/(2 n);   inner columns T/n

    It takes the beams' moments to vanish at midspan, which holds where an inner column is twice as stiff as an outer
    one. With columns all alike it gives the outer ones too little, which is unsafe. The last axis runs over columns.

    Source: the portal method (A. Smith 1915).
    """
    n, (force,) = single_count(1, bays=bays), finite(force=force)
    return np.multiply.outer(force, [0.5, *[1.0] * (n - 1), 0.5]) / n
