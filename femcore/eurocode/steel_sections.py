"""The resistance of steel sections: EN 1993-1-1, 6.2. All functions take numbers or arrays.

n and m are the axial force and the moment over their plastic resistances, without sign.
"""

from typing import Any

import numpy as np


def rolled_i_shear_area(A: Any, h: Any, b: Any, tw: Any, tf: Any, r: Any, eta: float = 1.0) -> Any:
    """6.2.6(3)a."""
    return np.maximum(A - 2 * b * tf + (tw + 2 * r) * tf, eta * (h - 2 * tf) * tw)


def welded_shear_area(web_area: Any, eta: float = 1.0) -> Any:
    """6.2.6(3)d: an I or a box, along its webs."""
    return eta * web_area


def hollow_shear_area(A: Any, h: Any, b: Any) -> Any:
    """6.2.6(3)f: a rolled rectangular hollow section, along its depth h."""
    return A * h / (b + h)


def tube_shear_area(A: Any) -> Any:
    """6.2.6(3)g."""
    return 2 * A / np.pi


def shear_resistance(Av: Any, fy: Any, gamma_M0: float = 1.0) -> Any:
    """Vpl,Rd of (6.18)."""
    return Av * fy / (np.sqrt(3) * gamma_M0)


def shear_reduction(shear_ratio: Any) -> Any:
    """ρ of 6.2.8(3), from VEd / VRd: the share of the web's strength that shear takes."""
    return np.clip(2 * shear_ratio - 1, 0.0, 1.0) ** 2


def web_share(A: Any, flange_area: Any) -> Any:
    """a of 6.2.9.1(5); `flange_area` is that of both flanges."""
    return np.minimum((A - flange_area) / A, 0.5)


def strong_axis_interaction(n: Any, m: Any, a: Any) -> Any:
    """(6.36) and (6.39), an I or a box, as the ratio of the forces to those that it can bear."""
    return np.maximum(m, n + (1 - a / 2) * m)


def weak_axis_interaction(n: Any, m: Any, a: Any) -> Any:
    """(6.37) and (6.38), an I about its weak axis."""
    return np.maximum(n, m + (np.maximum(n - a, 0.0) / (1 - a)) ** 2)


def power_interaction(n: Any, m: Any, power: float) -> Any:
    """MN,Rd = Mpl,Rd·(1 - n^power): 2 for a solid section (6.32), and 1.7 for a tube."""
    return np.maximum(n, m + n**power)
