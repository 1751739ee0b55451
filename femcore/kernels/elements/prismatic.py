"""The straight prismatic member in first-order theory, in closed form."""

import math

from femcore.arrays import Ints1, Record, Vector
from femcore.kernels import records as r
from femcore.kernels.jit import kernel, subroutine

GAUSS_POINTS = (0.5 - 0.15**0.5, 0.5, 0.5 + 0.15**0.5)
GAUSS_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)


@subroutine
def to_chord(axes: int, cos: float, sin: float, x: float, y: float) -> tuple[float, float]:
    """A load on a straight member, in its own axes and per its own length."""
    if axes == r.LOCAL:
        return x, y
    if axes == r.PROJECTED:
        x, y = x * abs(sin), y * abs(cos)
    return cos * x + sin * y, cos * y - sin * x


@subroutine
def shares(member: Record, stand_in: float) -> tuple[float, float]:
    """The factors on a member's axial and bending flexibility.

    With `stand_in` zero they switch its rigid parts off. Otherwise only its rigid parts count, at that factor.
    """
    axial, bending = member.rigid_axial, member.rigid_bending
    return (axial * stand_in, bending * stand_in) if stand_in > 0 else (1 - axial, 1 - bending)


@subroutine
def piece_shape(member: Record, shape: Record) -> None:
    """Write a prismatic member's properties as series of one term."""
    shape.tangent_x[0], shape.tangent_y[0], shape.weight[0] = 1.0, 0.0, member.weight
    shape.axial[0], shape.bending[0], shape.shear[0] = member.axial, member.bending, member.shear
    shape.per_depth[0], shape.per_area[0] = member.per_depth, member.per_area
    for power in range(4):
        shape.axial_moments[power] = member.axial / (power + 1)
    shape.per_w_top[0], shape.per_w_bottom[0] = member.per_w_top, member.per_w_bottom


@subroutine
def _is_closed_form(member: Record, stand_in: bool, has_effects: bool) -> bool:
    if member.kind == r.SHAPED:
        return False
    # The stand-in of a bar, or of axial strain alone, does not depend on what else acts on the member.
    if stand_in and (member.kind == r.BAR or member.rigid_bending == 0):
        return True
    return member.ground == 0 and not has_effects


@kernel
def condense_prismatic(
    spans: r.Spans, loads: r.MemberLoads, stand_in: bool, has_effects: bool, pending: Ints1, out: r.Response
) -> int:
    """Fill `out` for the members that have a closed form, and mark and count those left `pending`."""
    others = 0
    for number in range(len(spans.properties)):
        member = spans.properties[number]
        axial, bending = shares(member, 1.0 if stand_in else 0.0)
        if member.kind == r.CABLE or (stand_in and axial + bending == 0):
            continue
        if not _is_closed_form(member, stand_in, has_effects):
            pending[number], others = 1, others + 1
            continue
        flexibility = axial * member.axial, bending * member.bending, bending * member.shear
        first, last = spans.of_member[number], spans.of_member[number + 1]
        for span in range(first, last):
            f, length = out.form[span].flexibility, spans.geometry[span].reach[0]
            f[0, 0], f[2, 2] = length * flexibility[0], length * flexibility[1]
            f[1, 1] = length**3 / 3 * flexibility[1] + length * flexibility[2]
            f[1, 2] = f[2, 1] = length**2 / 2 * flexibility[1]
            stretch = spans.starts[span], spans.starts[span + 1] if span < last - 1 else math.inf, length
            for row in range(loads.of_member[number], loads.of_member[number + 1]):
                load = loads.table[row]
                if load.kind <= r.SELF_WEIGHT or load.kind == r.COUPLE:
                    _add_force(
                        load, spans.geometry[span], member.weight, stretch, flexibility, out.loading[load.case, span]
                    )
                elif not stand_in:
                    _add_strain(load, member.per_depth, stretch, out.loading[load.case, span])
    return others


@subroutine
def _add_force(
    load: Record, geometry: Record, weight: float, stretch: Vector, flexibility: Vector, out: Record
) -> None:
    start, next_start, length = stretch
    cos, sin, first, final = geometry.cos, geometry.sin, load.start - start, load.end - start
    v0, v1, v2, v3 = load.values[0], load.values[1], load.values[2], load.values[3]
    if load.kind == r.POINT:
        if start <= load.start < next_start:
            fx, fy = to_chord(load.axes, cos, sin, v0, v1)
            _add_point((fx, fy, v2), first, length, flexibility, out)
        return
    if load.kind == r.SELF_WEIGHT:
        v0, v1, v2, v3 = 0.0, 0.0, -v0 * weight, -v0 * weight
    low = max(first, 0.0)
    width = min(final, length) - low
    if width <= 0:
        return
    for point in range(3):  # exact, since a linear load times the cubic response is a quartic
        x = low + width * GAUSS_POINTS[point]
        share, size = (x - first) / (final - first), width * GAUSS_WEIGHTS[point]
        if load.kind == r.COUPLE:
            _add_point((0.0, 0.0, (v0 + (v1 - v0) * share) * size), x, length, flexibility, out)
            continue
        fx, fy = to_chord(load.axes, cos, sin, v0 + (v1 - v0) * share, v2 + (v3 - v2) * share)
        _add_point((fx * size, fy * size, 0.0), x, length, flexibility, out)


@subroutine
def _add_point(force: Vector, x: float, length: float, flexibility: Vector, out: Record) -> None:
    fx, fy, mz = force
    axial, bending, shear = flexibility
    rotation = (fy * x / 2 + mz) * x * bending
    out.deformation[0] += fx * x * axial
    out.deformation[1] += (fy * x / 3 + mz / 2) * x * x * bending + fy * x * shear + rotation * (length - x)
    out.deformation[2] += rotation
    out.resultant[0] += fx
    out.resultant[1] += fy
    out.resultant[2] += mz + fy * x


@subroutine
def _add_strain(load: Record, per_depth: float, stretch: Vector, out: Record) -> None:
    start, next_start, length = stretch
    if load.kind == r.STRAIN:
        curvature = -load.values[1] * per_depth
        out.deformation[0] += load.values[0] * length
        out.deformation[1] += curvature * length**2 / 2
        out.deformation[2] += curvature * length
    elif load.kind == r.DISLOCATION and start <= load.start < next_start:
        out.deformation[0] += load.values[0]
        out.deformation[1] += load.values[1] + load.values[2] * (start + length - load.start)
        out.deformation[2] += load.values[2]
