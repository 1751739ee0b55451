"""The straight prismatic member under axial force, with neither ground nor inertia.

Only bending needs a series here, and only in four columns. Summing them side by side, without keeping the terms,
is several times as fast as the general march, and second-order theory spends most of its time here.
"""

import numpy as np

from femcore.arrays import Floats, Ints1, Record, Vector
from femcore.kernels import records as r
from femcore.kernels.elements import series as s
from femcore.kernels.elements.piece_loads import apply_jumps, rows_of_case, spread_loads
from femcore.kernels.elements.prismatic import piece_shape, shares
from femcore.kernels.jit import kernel, subroutine, variable

# Of a column: deflection, rotation and moment; of a term also the two latest slopes.
_Term = tuple[float, float, float, float, float]
_STEPS = 1 / np.arange(1.0, r.TERMS + 1)


@subroutine
def _next(
    term: _Term, total: Vector, drive: Vector, n: Vector, flexibility: Vector, step: float
) -> tuple[_Term, Vector]:
    """`drive` is this term of the transverse force, the initial slope and the imposed curvature."""
    _, rotation, moment, last, older = term
    force, lean, curvature = drive
    bending, shear, softened = flexibility
    known = force - n[0] * lean - n[2] * older - n[1] * last
    slope = (rotation + shear * known) * softened
    new = slope * step, (bending * moment + curvature) * step, (n[0] * slope - known) * step, slope + lean, last
    return new, (total[0] + new[0], total[1] + new[1], total[2] + new[2])


@subroutine
def _cross(
    columns: tuple[Vector, Vector, Vector],
    state: Floats,
    w: Floats,
    h: float,
    n: Vector,
    axial: float,
    bending: float,
    shear: float,
) -> tuple[Vector, Vector, Vector]:
    """Advance over one piece: a unit rotation, force and moment at the span's start, and the loads' `state`."""
    flexibility, still = (bending, shear, 1 / (1 + shear * n[0])), (0.0, 0.0, 0.0)
    turned, pushed, bent = columns
    loaded = state[s.DY], state[s.DR], state[s.MOMENT]
    a, b, d, e = (*turned, 0.0, 0.0), (*pushed, 0.0, 0.0), (*bent, 0.0, 0.0), (*loaded, 0.0, 0.0)
    force = state[s.FY], -w[s.QY, 0] * h, -w[s.QY, 1] * h / 2
    for j in range(3):
        unit, step = 1.0 if j == 0 else 0.0, h * _STEPS[j]
        drive = force[j], w[s.LEAN, j] if j < 2 else 0.0, unit * w[s.CURVATURE, 0]
        a, turned = _next(a, turned, (0.0, unit, 0.0), n, flexibility, step)
        b, pushed = _next(b, pushed, (unit, 0.0, 0.0), n, flexibility, step)
        d, bent = _next(d, bent, still, n, flexibility, step)
        e, loaded = _next(e, loaded, drive, n, flexibility, step)
        couple = w[s.COUPLE, j] * step if j < 2 else 0.0
        e, loaded = (e[0], e[1], e[2] - couple, e[3], e[4]), (loaded[0], loaded[1], loaded[2] - couple)
    for j in range(3, r.TERMS - 1):
        step = h * _STEPS[j]
        a, turned = _next(a, turned, still, n, flexibility, step)
        b, pushed = _next(b, pushed, still, n, flexibility, step)
        d, bent = _next(d, bent, still, n, flexibility, step)
        e, loaded = _next(e, loaded, still, n, flexibility, step)
    state[s.DY], state[s.DR], state[s.MOMENT] = loaded
    state[s.FY] = force[0] + force[1] + force[2]
    state[s.DX] += h * (axial * (state[s.FX] - h * (w[s.QX, 0] / 2 + w[s.QX, 1] / 6)) + w[s.STRAIN, 0])
    state[s.FX] -= h * (w[s.QX, 0] + w[s.QX, 1] / 2)
    return turned, pushed, bent


@subroutine
def _as_cantilever(
    columns: tuple[Vector, Vector, Vector], state: Floats, axial: float, form: Record, out: Record
) -> None:
    turned, pushed, bent = columns
    f, per_moment = form.flexibility, 1 / bent[2]
    fx, fy, moment = state[s.FX], state[s.FY], state[s.MOMENT]
    f[0, 0], out.deformation[0] = axial, state[s.DX] - axial * fx
    for i in (1, 2):
        f[i, 2] = bent[i - 1] * per_moment
        f[i, 1] = pushed[i - 1] - f[i, 2] * pushed[2]
        form.transfer[i, 2] = turned[i - 1] - f[i, 2] * turned[2]
        out.deformation[i] = state[i] - f[i, 1] * fy - f[i, 2] * moment
    form.restraint[2, 2] = turned[2] * per_moment
    out.resultant[0], out.resultant[1], out.resultant[2] = -fx, -fy, (pushed[2] * fy - moment) * per_moment


@kernel
def condense_beam_columns(
    spans: r.Spans, pieces: r.Pieces, effects: r.EffectTable, loads: r.MemberLoads, pending: Ints1, out: r.Response
) -> None:
    """Fill `out` for the `pending` members of this kind, and strike them off.

    Each case has its own `effects`; if there is no case, there is one set of them.
    """
    w, shapes, unused = np.zeros((s.WORK_ROWS, r.TERMS + 1)), np.zeros(1, r.SHAPE), np.zeros(1, r.LOADING)
    state, cases = np.zeros(s.STATE_ROWS), len(effects) // len(pieces.table)
    along, yes, one = (1.0, 0.0), cases > 0, variable(1)
    for number in range(len(spans.properties)):
        member, first_span = spans.properties[number], spans.of_member[number]
        if not pending[number] or member.kind == r.SHAPED or member.ground > 0:
            continue
        pending[number] = 0
        piece_shape(member, shapes[0])
        factors, chord = shares(member, 0.0), (spans.geometry[first_span].cos, spans.geometry[first_span].sin)
        axial, bending, shear = factors[0] * member.axial, factors[1] * member.bending, factors[1] * member.shear
        for case in range(cases):
            first, last = rows_of_case(loads.of_member, number, case, cases)
            rows = loads.table[first:last]
            for span in range(first_span, spans.of_member[number + 1]):
                columns = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 1.0)
                for row in range(s.STATE_ROWS):
                    state[row] = 0.0
                for piece in range(pieces.of_span[span], pieces.of_span[span + 1]):
                    start, end = pieces.table[piece].start, pieces.table[piece].end
                    n = effects[case * len(pieces.table) + piece].axial_force
                    apply_jumps(state, rows, case, start, chord, along, yes)
                    spread_loads(w, rows, case, start, end, chord, shapes[0], one, yes)
                    columns = _cross(columns, state, w, end - start, (n[0], n[1], n[2]), axial, bending, shear)
                    if end == member.length:
                        apply_jumps(state, rows, case, end, chord, along, yes)
                loading = out.loading[case, span] if len(out.loading) else unused[0]
                form = out.form[case * len(spans.geometry) + span]
                _as_cantilever(columns, state, axial * spans.geometry[span].reach[0], form, loading)
