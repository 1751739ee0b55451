"""The member equations on one piece, solved as power series in the fraction of the piece.

With tangent t, normal n, displacement u, section force F, N = F·t, the slope w' = u'·n and the shear force
Q = F·n - N0 (w' + initial slope) across the deformed axis:

    u' = (N/EA + ε0 + e φ') t + (φ + Q/GAs) n        φ' = (M + N e)/EI + κ0
    F' = -q + k (u·n) n - ω² m u                     M' = -Q - couple

M and u are those of the axis, above which the centroid lies by e.

The rigid-body motion of the span's start is carried apart from the deformation, so that neither drowns the other.
"""

import numpy as np

from femcore.arrays import Floats, Record, Vector
from femcore.kernels import records as r
from femcore.kernels.jit import subroutine, variable

# Rows of the work array. First the state: deformation, section force, and position from the span's start.
DX, DY, DR, FX, FY, MOMENT, RX, RY = range(8)
STATE_ROWS = 8
# The loads on the piece.
QX, QY, COUPLE, STRAIN, CURVATURE, LEAN = range(8, 14)
# What follows from the state.
TOTAL_X, TOTAL_Y, NORMAL, SHEAR, ACROSS, STRETCH, SLOPE, TOTAL_SLOPE = range(14, 22)
PRESSURE, CENTROID_MOMENT, BEND = range(22, 25)
WORK_ROWS = 25

_STEPS = 1 / np.arange(1.0, r.TERMS + 1)


@subroutine
def product(a: Floats, b: Floats, term: int, width: int) -> float:
    """One term of the product of two series, of which `b` has only `width` terms."""
    total = 0.0
    for i in range(min(term + 1, width) - 1, -1, -1):  # the latest term of `a` comes last, so that none waits for it
        total += a[term - i] * b[i]
    return total


@subroutine
def expand_prismatic(
    w: Floats, terms: int, h: float, rigid: Vector, flexibility: Vector, ground: Floats, effects: Record, loaded: float
) -> None:
    """The recurrence for constant coefficients, with N0 at most quadratic and loads, ground and mass linear."""
    axial, bending, shear = flexibility
    n0, n1, n2 = effects.axial_force[0], effects.axial_force[1], effects.axial_force[2]
    m0, m1 = effects.inertia[0], effects.inertia[1]
    k0, k1 = ground[0], ground[1]
    dx, dy, dr, fx, fy, moment = w[DX, 0], w[DY, 0], w[DR, 0], w[FX, 0], w[FY, 0], w[MOMENT, 0]
    softened = 1 / (1 + shear * n0)
    last_x = last_y = last_slope = older_slope = 0.0
    for j in range(terms):
        ux, uy, lean, reach = dx, dy, 0.0, 0.0
        qx = qy = couple = strain = curvature = 0.0
        if j < 2:
            qx, qy, strain, curvature, lean = w[QX, j], w[QY, j], w[STRAIN, j], w[CURVATURE, j], w[LEAN, j]
            couple, reach = w[COUPLE, j], w[RX, 0] if j == 0 else h
            uy += rigid[2] * reach
            if j == 0:
                ux, uy, lean = ux + rigid[0], uy + rigid[1], lean + rigid[2]
        lean += loaded * effects.lean[j]
        known = fy - n0 * lean - n1 * last_slope - n2 * older_slope
        slope = (dr + shear * known) * softened
        across = known - n0 * slope
        w[DX, j], w[DY, j], w[DR, j], w[FX, j], w[FY, j], w[MOMENT, j] = dx, dy, dr, fx, fy, moment
        w[TOTAL_X, j], w[TOTAL_Y, j], w[NORMAL, j], w[SHEAR, j], w[ACROSS, j] = ux, uy, fx, across, uy
        pressure = -k0 * uy - k1 * last_y
        w[RX, j], w[RY, j], w[PRESSURE, j], w[CENTROID_MOMENT, j] = reach, 0.0, pressure, moment
        w[TOTAL_SLOPE, j], step = slope + lean, h * _STEPS[j]
        dx, dy, dr = (axial * fx + strain) * step, slope * step, (bending * moment + curvature) * step
        fx = (-qx - m0 * ux - m1 * last_x) * step
        fy = (-qy - pressure - m0 * uy - m1 * last_y) * step
        moment = (-across - couple) * step
        last_x, last_y, older_slope, last_slope = ux, uy, last_slope, slope + lean


@subroutine
def expand_shaped(
    w: Floats, shape: Record, piece: Record, rigid: Vector, factors: tuple[float, float], effects: Record, loaded: float
) -> None:
    """The recurrence for coefficients that are series themselves."""
    axial, bending = factors
    tx, ty, h, ground = shape.tangent_x, shape.tangent_y, piece.end - piece.start, piece.ground
    shear, n0 = bending * shape.shear[0], effects.axial_force[0]
    # How many terms each factor has. Most are short on most members.
    of_tx, of_ty = (r.TERMS, r.TERMS) if piece.law == r.CURVED else (1, 0)
    of_mass = r.TERMS if effects.inertia[0] != 0 or effects.inertia[1] != 0 else 0
    of_force, of_shear = r.TERMS if of_ty or of_mass else 4, r.TERMS if shear != 0 else 0
    eccentric = shape.centroid_moments[0] != 0
    for j in range(r.TERMS):
        first = 1.0 if j == 0 else 0.0
        w[TOTAL_X, j] = w[DX, j] + first * rigid[0] - rigid[2] * w[RY, j]
        w[TOTAL_Y, j] = w[DY, j] + first * rigid[1] + rigid[2] * w[RX, j]
        w[ACROSS, j] = product(w[TOTAL_Y], tx, j, of_tx) - product(w[TOTAL_X], ty, j, of_ty)
        w[NORMAL, j] = product(w[FX], tx, j, of_tx) + product(w[FY], ty, j, of_ty)
        w[PRESSURE, j] = -product(w[ACROSS], ground, j, variable(2))
        w[CENTROID_MOMENT, j] = w[MOMENT, j] + product(shape.centroid, w[NORMAL], j, of_force * eccentric)
        w[BEND, j] = bending * product(w[CENTROID_MOMENT], shape.bending, j, variable(r.TERMS)) + w[CURVATURE, j]
        w[STRETCH, j] = axial * product(shape.axial, w[NORMAL], j, of_force) + w[STRAIN, j]
        w[STRETCH, j] += product(w[BEND], shape.centroid, j, r.TERMS * eccentric)
        # Slope and shear force depend on each other through this term alone.
        w[TOTAL_SLOPE, j], w[SHEAR, j] = w[LEAN, j] + first * rigid[2] + loaded * effects.lean[j], 0.0
        known = product(w[FY], tx, j, of_tx) - product(w[FX], ty, j, of_ty)
        known -= product(w[TOTAL_SLOPE], effects.axial_force, j, of_force)
        slope = w[DR, j]
        if of_shear:
            slope = (slope + bending * product(w[SHEAR], shape.shear, j, of_shear) + shear * known) / (1 + shear * n0)
        w[SLOPE, j], w[SHEAR, j] = slope, known - n0 * slope
        w[TOTAL_SLOPE, j] += slope
        step = h * _STEPS[j]
        w[DX, j + 1] = step * (product(w[STRETCH], tx, j, of_tx) - product(w[SLOPE], ty, j, of_ty))
        w[DY, j + 1] = step * (product(w[STRETCH], ty, j, of_ty) + product(w[SLOPE], tx, j, of_tx))
        w[DR, j + 1] = step * w[BEND, j]
        inertia_x = product(w[TOTAL_X], effects.inertia, j, of_mass)
        inertia_y = product(w[TOTAL_Y], effects.inertia, j, of_mass)
        w[FX, j + 1] = step * (-w[QX, j] + product(w[PRESSURE], ty, j, of_ty) - inertia_x)
        w[FY, j + 1] = step * (-w[QY, j] - product(w[PRESSURE], tx, j, of_tx) - inertia_y)
        w[MOMENT, j + 1] = -step * (w[SHEAR, j] + w[COUPLE, j])
        w[RX, j + 1], w[RY, j + 1] = step * tx[j], step * ty[j]


@subroutine
def end_value(series: Floats, terms: int) -> float:
    total = 0.0
    for j in range(terms - 1, -1, -1):
        total += series[j]
    return total
