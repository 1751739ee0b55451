"""Gauss collocation on a piece, in the fraction of its length. It keeps a conservative structure's matrix symmetric."""

import numpy as np
from numpy.polynomial import legendre

from femcore.arrays import Floats

STAGES = 10
_ROOTS, _WEIGHTS = legendre.leggauss(STAGES)
POINTS = np.concatenate([[0.0], (1 + _ROOTS) / 2, [1.0]])  # the start, the stages and the end
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(_ROOTS, STAGES - 1))
# From the slopes at the stages to the change from the start, at each of the points.
INTEGRAL = legendre.legvander(2 * POINTS - 1, STAGES) @ legendre.legint(_TO_LEGENDRE, lbnd=-1) / 2
_THROUGH_POINTS = np.linalg.inv(legendre.legvander(2 * POINTS - 1, STAGES + 1))
_POWERS = np.vander(POINTS, increasing=True)


def interpolation(fractions: Floats) -> Floats:
    """The weights, along a new last axis, of the values at the `POINTS`."""
    return np.asarray(legendre.legvander(2 * fractions - 1, STAGES + 1) @ _THROUGH_POINTS)


def as_polynomials(values: Floats) -> Floats:
    """The power series through values at the `POINTS`, both along the last axis."""
    return np.linalg.solve(_POWERS, values.reshape(-1, len(POINTS)).T).T.reshape(values.shape)


def tails(values: Floats) -> Floats:
    """The size of the last terms of values (pieces, points, fields), which bounds what is left out after them."""
    terms = np.abs(_THROUGH_POINTS[STAGES - 1 : STAGES + 1] @ values)
    return np.asarray(0.1 * terms[:, 0] + terms[:, 1])
