"""The critical factor of linear buckling, to set beside a limit load.

The general search takes several times as long as a whole load path. Where it can, the path's own matrix serves: that
of the undeformed structure, under its first-order axial forces alone.
"""

import math

import numpy as np

from femcore.analysis.large.deformed import Deformed
from femcore.analysis.large.layout import Layout
from femcore.analysis.large.newton import Point, counted, unloaded
from femcore.analysis.large.refining import with_spans_for
from femcore.analysis.modal.least_factor import least_factor
from femcore.arrays import Floats
from femcore.errors import FemcoreError
from femcore.kernels.large.tables import FX, FY


def critical_factor_below(point: Point, ceiling: float) -> str | None:
    """To three digits, for the load of that point. None if it is no less than the `ceiling`, or there is none."""
    setting = point.system.case.setting
    if setting.is_loose:
        return None
    slides = np.isfinite(setting.frame.geometry["joint"][: len(setting.frame.members), :, :2]).any()
    try:
        if setting.is_plain and not slides and ceiling < math.inf and (found := _stressed(point, ceiling)):
            return _by_counting(*found, ceiling)
        factor = least_factor(setting.structure, [point.system.case.name]).factor
    except FemcoreError:
        return None
    return f"{factor:.3g}" if factor < ceiling else None


def _stressed(point: Point, ceiling: float) -> tuple[Deformed, Floats] | None:
    """The perfect structure on spans that are short enough, and its axial forces per load factor."""
    layout: Layout | None = point.system.layout
    while layout is not None:
        system, rods = Deformed(point.system.case, layout), layout.rods.copy()
        cos, sin = system.loading.rods["cos"], system.loading.rods["sin"] = rods["cos"], rods["sin"]
        rods["axial"] = rods["bending"] = 0.0  # forces strain nothing; the matrix has its own flexibilities
        system.elements, system.loading = system.elements._replace(rods=rods), system.loading._replace(sway=0.0)
        if (first := unloaded(system)) is None:
            return None
        state = np.zeros(layout.size)
        (_, forces, points), (_, first_forces, first_points) = layout.parts(state), layout.parts(first.tangent)
        N = first_points[:, FX] * cos + first_points[:, FY] * sin
        forces[:], points[:, FX], points[:, FY] = first_forces, N * cos, N * sin
        layout = with_spans_for(layout, ceiling * state)
    return system, state


def _by_counting(system: Deformed, state: Floats, ceiling: float) -> str | None:
    if not counted(system, ceiling * state):
        return None
    low, high = 0.0, ceiling
    while f"{low:.3g}" != f"{high:.3g}" and high - low > 1e-6 * high:
        middle = (low + high) / 2
        low, high = (low, middle) if counted(system, middle * state) else (middle, high)
    return f"{high:.3g}"
