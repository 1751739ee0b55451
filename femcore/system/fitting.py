"""Polynomials on a piece from values along it."""

import numpy as np

from femcore.arrays import Floats


def fit_points(terms: int) -> Floats:
    """Chebyshev points inside (0, 1)."""
    return np.asarray((1 - np.cos(np.pi * (np.arange(terms) + 0.5) / terms)) / 2)


def fit(values: Floats) -> Floats:
    """The polynomials through values at the `fit_points`, both along the last axis."""
    terms = values.shape[-1]
    powers = np.vander(fit_points(terms), increasing=True)
    return np.ascontiguousarray(np.linalg.solve(powers, values.reshape(-1, terms).T).T).reshape(values.shape)
