"""The buckling resistance of steel members: EN 1993-1-1, 6.3 and annex B. Numbers or arrays, but for the curves."""

from typing import Any

import numpy as np

IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # α of table 6.1


def rolled_i_curves(h_over_b: float, tf_in_mm: float, is_s460: bool = False) -> tuple[str, str]:
    """Table 6.2, about the strong and the weak axis."""
    if tf_in_mm > 100:
        return ("c", "c") if is_s460 else ("d", "d")
    if h_over_b > 1.2 and tf_in_mm <= 40:
        return ("a0", "a0") if is_s460 else ("a", "b")
    return ("a", "a") if is_s460 else ("b", "c")


def welded_i_curves(tf_in_mm: float) -> tuple[str, str]:
    """Table 6.2, about the strong and the weak axis."""
    return ("b", "c") if tf_in_mm <= 40 else ("c", "d")


def hollow_curve(hot_finished: bool, is_s460: bool = False) -> str:
    """Table 6.2."""
    return ("a0" if is_s460 else "a") if hot_finished else "c"


def lateral_torsional_curve(rolled: bool, h_over_b: float, clause: str = "6.3.2.3") -> str:
    """Of an I section: table 6.4 for 6.3.2.2, and table 6.5 for 6.3.2.3. Other shapes take curve d."""
    stocky, deep = ("ab" if clause == "6.3.2.2" else "bc") if rolled else "cd"
    return stocky if h_over_b <= 2 + 1e-9 else deep


def slenderness(resistance: Any, critical: Any) -> Any:
    """(6.50), (6.56) and (6.64)."""
    return np.sqrt(resistance / critical)


def reduction(relative_slenderness: Any, curve: str, plateau: float = 0.2, beta: float = 1.0) -> Any:
    """χ of (6.49) and χLT of (6.56); with a `plateau` of 0.4 and β = 0.75, χLT of (6.57)."""
    bar = np.maximum(relative_slenderness, max(plateau, 1e-9))
    phi = (1 + IMPERFECTION[curve] * (bar - plateau) + beta * bar**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - beta * bar**2)), np.minimum(1.0, 1 / bar**2))


def gradient_factor(relative_slenderness: Any, kc: Any) -> Any:
    """f of 6.3.2.3(2), by which χLT may be divided. `design` takes 1, which is safe."""
    return np.minimum(1 - (1 - kc) * (1 - 2 * (relative_slenderness - 0.8) ** 2) / 2, 1.0)


def moment_factor(end: Any, other_end: Any, span: Any) -> Any:
    """Cm of table B.3 for a distributed load, which is the greater. `end` is the larger end moment."""
    size, least = np.maximum(np.abs(end), np.abs(span)), 1e-300
    psi = other_end * np.sign(end) / np.maximum(np.abs(end), least)
    alpha_s = np.where(size > 0, span * np.sign(end) / np.maximum(size, least), 1.0)
    alpha_h, reversal = end * np.sign(span) / np.maximum(size, least), np.minimum(psi, 0.0)
    end_governs = np.where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, 0.1 * (1 - reversal) - 0.8 * alpha_s)
    span_governs = 0.95 + 0.05 * alpha_h * np.where(alpha_h < 0, 1 + 2 * reversal, 1.0)
    return np.where(np.abs(span) > np.abs(end), span_governs, np.maximum(end_governs, 0.4))


def in_plane_factor(Cmy: Any, lambda_y: Any, ny: Any, plastic: Any) -> Any:
    """kyy of table B.1; `plastic` in classes 1 and 2."""
    bounded = np.minimum(lambda_y, 1.0)
    return Cmy * (1 + np.where(plastic, bounded - 0.2, 0.6 * bounded) * np.minimum(ny, 1.0))


def twisting_factor(CmLT: Any, lambda_z: Any, nz: Any, plastic: Any) -> Any:
    """kzy of table B.2, for a member that can twist."""
    kzy = 1 - np.where(plastic, 0.1, 0.05) * np.minimum(lambda_z, 1.0) * np.minimum(nz, 1.0) / (CmLT - 0.25)
    return np.where(plastic & (lambda_z < 0.4), np.minimum(kzy, 0.6 + lambda_z), kzy)


def untwisting_factor(kyy: Any, plastic: Any) -> Any:
    """kzy of table B.1, for a member that cannot twist."""
    return np.where(plastic, 0.6, 0.8) * kyy


def general_method(axial_share: Any, bending_share: Any, chi_z: Any, chi_LT: Any, gamma_M1: float = 1.0) -> Any:
    """(6.66). The shares add up to 1/αult,k, and both reductions are taken at λop."""
    return gamma_M1 * (axial_share / chi_z + bending_share / chi_LT)
