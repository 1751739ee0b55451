"""The member, prismatic, tapered or curved, with neither ground nor inertia: nearly every member of a hall.

Its section force follows from statics, so only bending needs a series. Eight columns of the transfer matrix are
summed side by side, without keeping their terms: four unit states at the span's start, and up to four load cases.
The equations are those of `series`.
"""

import numpy as np

from femcore.arrays import Floats, Ints1, Record, Records
from femcore.kernels import records as r
from femcore.kernels.elements import series as s
from femcore.kernels.elements.piece_loads import apply_jumps, rows_of_case, spread_loads
from femcore.kernels.elements.prismatic import piece_shape, shares
from femcore.kernels.jit import flag, kernel, subroutine, variable
from femcore.kernels.octets import WIDTH, Octet, load, store

# The columns: a unit axial force, shear force and moment, a unit rotation of the whole span, and the first case.
_PULLED, _PUSHED, _BENT, _TURNED, _LOADED = range(5)
_CASES_AT_ONCE = WIDTH - _LOADED
_FORCE_TERMS = 4  # the weight of a taper is at most quadratic, and so a section force cubic
_STEPS = 1 / np.arange(1.0, r.TERMS + 1)

# The series of all columns on one piece. `moments` are those about the centroid.
_COLUMNS = r.record(
    state=(s.STATE_ROWS, WIDTH),
    strain=WIDTH,
    **dict.fromkeys(("fx", "fy", "couple", "curvature", "lean", "moments"), (r.TERMS, WIDTH)),
    **dict.fromkeys(("normal", "bend", "stretch", "slope", "total_slope"), (r.TERMS, WIDTH)),  # only on an arc
)


@kernel
def condense_beam_columns(
    spans: r.Spans, pieces: r.Pieces, effects: r.EffectTable, loads: r.MemberLoads, pending: Ints1, out: r.Response
) -> int:
    """Fill `out` for the `pending` members of this kind, and strike them off. Count those that are left.

    `effects` is empty, or is one set, or one for each case.
    """
    w, prismatic, still = np.zeros((s.WORK_ROWS, r.TERMS + 1)), np.zeros(1, r.SHAPE), np.zeros(1, r.EFFECTS)
    work, sets, left = np.zeros(1, _COLUMNS), max(len(effects) // len(pieces.table), 1), 0
    cases = len(out.loading) // sets
    work[0].lean[0, _TURNED] = 1.0
    for number in range(len(pending)):
        member, first_piece = spans.properties[number], pieces.of_member[number]
        if not pending[number] or not _is_beam_column(member, effects[first_piece : pieces.of_member[number + 1]]):
            left += pending[number]
            continue
        pending[number] = 0
        piece_shape(member, prismatic[0])
        _unload(work[0])
        for own in range(sets):
            first_load, last_load = rows_of_case(loads.of_member, number, own, sets)
            rows = loads.table[first_load:last_load]
            for span in range(spans.of_member[number], spans.of_member[number + 1]):
                chord, tangent = (spans.geometry[span].cos, spans.geometry[span].sin), (1.0, 0.0)
                for first in range(0, max(cases, 1), _CASES_AT_ONCE):
                    count, columns = min(cases - first, _CASES_AT_ONCE), work[0]
                    _start(columns.state)
                    for at in range(pieces.of_span[span], pieces.of_span[span + 1]):
                        piece = pieces.table[at]
                        shape = pieces.shapes[piece.series] if piece.series >= 0 else prismatic[0]
                        acting = effects[own * len(pieces.table) + at] if len(effects) else still[0]
                        for case in range(count):
                            _load(columns, _LOADED + case, w, rows, own + first + case, piece, shape, acting, chord)
                        if piece.law == r.CURVED:
                            _cross_arc(columns, piece, shape, acting.axial_force, shares(member, 0.0))
                            tangent = _at_end(shape.tangent_x), _at_end(shape.tangent_y)
                        else:
                            _cross(columns, piece, shape, acting.axial_force, shares(member, 0.0))
                    for case in range(count if span + 1 == spans.of_member[number + 1] else 0):
                        state = columns.state[:, _LOADED + case]
                        apply_jumps(state, rows, own + first + case, member.length, chord, tangent, flag(True))
                    form, loading = out.form[own * len(spans.geometry) + span], out.loading[own + first :, span]
                    _as_cantilever(columns.state, form, loading[:count])
    return left


@subroutine
def _is_beam_column(member: Record, effects: Records) -> bool:
    for piece in effects:
        if piece.inertia[0] != 0 or piece.inertia[1] != 0 or piece.lumps[0] != 0 or piece.lumps[1] != 0:
            return False
    return member.ground == 0 and (member.kind != r.SHAPED or member.shear == 0)


@subroutine
def _start(state: Floats) -> None:
    for row in range(s.STATE_ROWS):
        for column in range(WIDTH):
            state[row, column] = 0.0
    state[s.FX, _PULLED] = state[s.FY, _PUSHED] = state[s.MOMENT, _BENT] = 1.0


@subroutine
def _load(
    columns: Record,
    column: int,
    w: Floats,
    rows: Records,
    case: int,
    piece: Record,
    shape: Record,
    effects: Record,
    chord: tuple[float, float],
) -> None:
    """Put one case's loads on the piece into its column."""
    h, terms = piece.end - piece.start, 1 if piece.law == r.UNIFORM else r.TERMS
    for j in range(r.TERMS):
        columns.lean[j, column] = effects.lean[j]
    if not len(rows):
        return
    tangent = shape.tangent_x[0], shape.tangent_y[0]
    apply_jumps(columns.state[:, column], rows, case, piece.start, chord, tangent, flag(True))
    spread_loads(w, rows, case, piece, chord, shape, flag(True))
    columns.strain[column] = w[s.STRAIN, 0]
    for j in range(2):
        columns.couple[j, column] = w[s.COUPLE, j]
        columns.lean[j, column] += w[s.LEAN, j]
    for j in range((r.TERMS if piece.law == r.CURVED else _FORCE_TERMS) - 1):
        step = -h * _STEPS[j] if j <= terms else 0.0
        columns.fx[j + 1, column], columns.fy[j + 1, column] = w[s.QX, j] * step, w[s.QY, j] * step
    for j in range(r.TERMS):
        columns.curvature[j, column] = w[s.CURVATURE, j] if j < terms else 0.0


@subroutine
def _unload(columns: Record) -> None:
    for column in range(_LOADED, WIDTH):
        columns.strain[column] = 0.0
        for j in range(r.TERMS):
            columns.fx[j, column] = columns.fy[j, column] = 0.0
            columns.couple[j, column] = columns.curvature[j, column] = 0.0


@subroutine
def _cross(columns: Record, piece: Record, shape: Record, n: Floats, factors: tuple[float, float]) -> None:
    """Advance all columns over one piece."""
    state, h, tapered = columns.state, piece.end - piece.start, piece.law != r.UNIFORM
    n0, n1, n2, n3 = n[0], n[1], n[2], n[3]
    bending, shear = factors[1], factors[1] * shape.shear[0]
    softened, eccentric = 1 / (1 + shear * n0), tapered and shape.centroid_moments[0] != 0
    store(columns.fx[0], load(state[s.FX]))
    store(columns.fy[0], load(state[s.FY]))
    rotation, moment = load(state[s.DR]), load(state[s.MOMENT])
    dx, dy, end_rotation, end_moment = load(state[s.DX]) + h * load(columns.strain), load(state[s.DY]), rotation, moment
    last = older = oldest = load(columns.fx[_FORCE_TERMS])  # terms of the slope, from zeros
    for j in range(r.TERMS - 1):
        centred, bend = moment, load(columns.curvature[j])
        if tapered:
            for i in range(min(j + 1, _FORCE_TERMS) if eccentric else 0):
                centred = centred + load(columns.fx[i]) * shape.centroid[j - i]
            store(columns.moments[j], bending * centred)
            for i in range(j):
                bend = bend + load(columns.moments[i]) * shape.bending[j - i]
        bend = bend + centred * (bending * shape.bending[0])
        if eccentric:
            dx = dx + bend * (h * shape.centroid_moments[j])
        lean, step = load(columns.lean[j]), h * _STEPS[j]
        known = load(columns.fy[j]) - n0 * lean - n3 * oldest - n2 * older - n1 * last
        slope = (rotation + shear * known) * softened
        rotation, moment = bend * step, (n0 * slope - (known + load(columns.couple[j]))) * step
        dy, end_rotation, end_moment = dy + slope * step, end_rotation + rotation, end_moment + moment
        last, older, oldest = slope + lean, last, older
    for j in range(_FORCE_TERMS):
        dx = dx + load(columns.fx[j]) * (h * factors[0] * shape.axial_moments[j])
        if j:
            _add(state[s.FX], load(columns.fx[j]))
            _add(state[s.FY], load(columns.fy[j]))
    store(state[s.DX], dx)
    store(state[s.DY], dy)
    store(state[s.DR], end_rotation)
    store(state[s.MOMENT], end_moment)


@subroutine
def _cross_arc(columns: Record, piece: Record, shape: Record, n: Floats, factors: tuple[float, float]) -> None:
    """As `_cross`, where the tangent turns, so that every factor is a whole series."""
    state, h, tx, ty, fx, fy = (
        columns.state,
        piece.end - piece.start,
        shape.tangent_x,
        shape.tangent_y,
        columns.fx,
        columns.fy,
    )
    eccentric = shape.centroid_moments[0] != 0
    store(fx[0], load(state[s.FX]))
    store(fy[0], load(state[s.FY]))
    rotation, moment = load(state[s.DR]), load(state[s.MOMENT])
    for j in range(r.TERMS - 1):
        store(columns.normal[j], _term(fx, tx, j) + _term(fy, ty, j))
        store(columns.moments[j], moment + _term(columns.normal, shape.centroid, j) if eccentric else moment)
        bend = _term(columns.moments, shape.bending, j) * factors[1] + load(columns.curvature[j])
        store(columns.bend[j], bend)
        stretch = _term(columns.normal, shape.axial, j) * factors[0]
        if eccentric:
            stretch = stretch + _term(columns.bend, shape.centroid, j)
        store(columns.stretch[j], stretch + load(columns.strain) if j == 0 else stretch)
        store(columns.slope[j], rotation)
        store(columns.total_slope[j], rotation + load(columns.lean[j]))
        shear = _term(fy, tx, j) - _term(fx, ty, j) - _term(columns.total_slope, n, j)
        step = h * _STEPS[j]
        rotation, moment = bend * step, (shear + load(columns.couple[j])) * -step
        _add(state[s.DX], (_term(columns.stretch, tx, j) - _term(columns.slope, ty, j)) * step)
        _add(state[s.DY], (_term(columns.stretch, ty, j) + _term(columns.slope, tx, j)) * step)
        _add(state[s.DR], rotation)
        _add(state[s.MOMENT], moment)
        _add(state[s.FX], load(fx[j + 1]))
        _add(state[s.FY], load(fy[j + 1]))


@subroutine
def _term(columns: Floats, factor: Floats, term: int) -> Octet:
    """Of the product of each column's series and one other."""
    total = load(columns[0]) * factor[term]
    for i in range(1, term + 1):
        total = total + load(columns[i]) * factor[term - i]
    return total


@subroutine
def _add(values: Floats, octet: Octet) -> None:
    store(values, load(values) + octet)


@subroutine
def _at_end(series: Floats) -> float:
    return s.end_value(series, variable(r.TERMS))


@subroutine
def _as_cantilever(state: Floats, form: Record, loadings: Records) -> None:
    """From the transfer of the start's state to the form in which the force at the end is given."""
    f, moments = form.flexibility, state[s.MOMENT]
    per_moment = 1 / moments[_BENT]
    for i in range(3):
        f[i, 2] = state[i, _BENT] * per_moment
        f[i, 0], f[i, 1] = (
            state[i, _PULLED] - f[i, 2] * moments[_PULLED],
            state[i, _PUSHED] - f[i, 2] * moments[_PUSHED],
        )
        form.transfer[i, 2] = state[i, _TURNED] - f[i, 2] * moments[_TURNED]
    form.restraint[2, 2] = moments[_TURNED] * per_moment
    for case in range(len(loadings)):
        own, loading = state[:, _LOADED + case], loadings[case]
        fx, fy, moment = own[s.FX], own[s.FY], own[s.MOMENT]
        for i in range(3):
            loading.deformation[i] = own[i] - f[i, 0] * fx - f[i, 1] * fy - f[i, 2] * moment
        loading.resultant[0], loading.resultant[1] = -fx, -fy
        loading.resultant[2] = (moments[_PULLED] * fx + moments[_PUSHED] * fy - moment) * per_moment
