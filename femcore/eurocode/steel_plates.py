"""Slender plates: EN 1993-1-5. All functions take numbers or arrays.

ψ is the stress at one edge over the larger compression at the other.
"""

from typing import Any

import numpy as np


def internal_buckling_factor(psi: Any) -> Any:
    """kσ of table 4.1, which ends at ψ = -3."""
    psi = np.maximum(psi, -3.0)
    return np.where(
        psi > 0,
        8.2 / (1.05 + np.abs(psi)),
        np.where(psi > -1 + 1e-9, 7.81 - 6.29 * psi + 9.78 * psi**2, np.maximum(5.98 * (1 - psi) ** 2 - 0.02, 23.9)),
    )


def outstand_buckling_factor(psi: Any, tip_leads: Any = True) -> Any:
    """kσ of table 4.2; `tip_leads` if the free edge has the larger compression."""
    at_tip, at_root = np.maximum(psi, -3.0), np.maximum(psi, -1.0)
    root_leads = np.where(psi > 0, 0.578 / (np.abs(psi) + 0.34), 1.7 - 5 * at_root + 17.1 * at_root**2)
    return np.where(tip_leads, 0.57 - 0.21 * at_tip + 0.07 * at_tip**2, root_leads)


def plate_slenderness(c_over_t: Any, eps: Any, k_sigma: Any) -> Any:
    """λp of 4.4(2)."""
    return c_over_t / (28.4 * eps * np.sqrt(k_sigma))


def internal_reduction(slenderness: Any, psi: Any) -> Any:
    """ρ of (4.2)."""
    psi = np.maximum(psi, -3.0)
    slenderness = np.maximum(slenderness, 0.5 + np.sqrt(0.085 - 0.055 * psi))
    return np.minimum((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1.0)


def outstand_reduction(slenderness: Any) -> Any:
    """ρ of (4.3)."""
    slenderness = np.maximum(slenderness, 0.748)
    return np.minimum((slenderness - 0.188) / slenderness**2, 1.0)


def compressed_width(c: Any, psi: Any) -> Any:
    return c / (1 - np.minimum(psi, 0.0))


def effective_widths(c: Any, rho: Any, psi: Any) -> tuple[Any, Any]:
    """be1, at the more compressed edge, and be2 of table 4.1."""
    effective = rho * compressed_width(c, psi)
    first = effective * 2 / (5 - np.maximum(psi, 0.0))
    return first, effective - first


def needs_shear_buckling_check(hw: Any, tw: Any, eps: Any, eta: float) -> Any:
    """EN 1993-1-1, 6.2.6(6)."""
    return hw / tw > 72 * eps / eta


def web_slenderness(hw: Any, tw: Any, eps: Any) -> Any:
    """λw of (5.5), with stiffeners at the supports only."""
    return hw / (86.4 * tw * eps)


def shear_buckling_reduction(slenderness: Any, eta: float) -> Any:
    """χw of table 5.1, without rigid end posts."""
    return np.minimum(eta, 0.83 / slenderness)


def shear_buckling_resistance(chi_w: Any, web_area: Any, fy: Any, gamma_M1: float = 1.0) -> Any:
    """Vbw,Rd of (5.2)."""
    return chi_w * fy * web_area / (np.sqrt(3) * gamma_M1)
