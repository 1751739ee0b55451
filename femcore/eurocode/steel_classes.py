"""The classes of steel sections: EN 1993-1-1, 5.5 and table 5.2. All functions take numbers or arrays.

A `slenderness` is c/t, or d/t of a tube. Compression is positive.
"""

from typing import Any

import numpy as np

Limits = tuple[Any, Any, Any]  # the greatest slenderness in classes 1, 2 and 3


def epsilon(fy_in_mpa: Any) -> Any:
    return np.sqrt(235 / fy_in_mpa)


def compressed_share(compression: Any, c: Any, thickness: Any, fy: Any) -> Any:
    """α of the webs of a doubly symmetric section when it is plastic. `thickness` is that of all webs together."""
    return np.clip((1 + compression / (c * thickness * fy)) / 2, 0.0, 1.0)


def internal_limits(eps: Any, alpha: Any = 1.0, psi: Any = 1.0) -> Limits:
    """A part held along both edges, with the plastic share α in compression and the elastic stress ratio ψ."""
    alpha = np.maximum(alpha, 1e-9)
    more_than_half = np.maximum(13 * alpha - 1, 5.5)
    first = np.where(alpha > 0.5, 396 / more_than_half, 36 / alpha)
    second = np.where(alpha > 0.5, 456 / more_than_half, 41.5 / alpha)
    third = np.where(psi > -1, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - psi) * np.sqrt(np.abs(psi)))
    return first * eps, second * eps, third * eps


def plastic_share_limit(slenderness: Any, eps: Any) -> Any:
    """The α above which such a part is no longer of class 2, if that is more than a half."""
    return (456 * eps / slenderness + 1) / 13


def outstand_limits(eps: Any, k_sigma: Any = None) -> Limits:
    """A part held along one edge. Under a gradient, class 3 takes its buckling factor, and classes 1 and 2 keep the
    stricter limits of uniform compression."""
    return 9 * eps, 10 * eps, 14 * eps if k_sigma is None else 21 * eps * np.sqrt(k_sigma)


def tube_limits(eps: Any) -> Limits:
    return 50 * eps**2, 70 * eps**2, 90 * eps**2


def class_of(slenderness: Any, limits: Limits) -> Any:
    first, second, third = limits
    return np.where(slenderness <= first, 1, np.where(slenderness <= second, 2, np.where(slenderness <= third, 3, 4)))
