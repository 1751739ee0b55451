"""Carries a member's state along its pieces: to condense spans to their ends, and to trace results."""

import numpy as np

from femcore.arrays import Floats, Floats4, Ints1, Record, Records, Vector
from femcore.kernels import records as r
from femcore.kernels.elements import series as s
from femcore.kernels.elements.piece_loads import apply_jumps, rows_of_case, spread_loads
from femcore.kernels.elements.prismatic import piece_shape, shares
from femcore.kernels.jit import flag, kernel, subroutine, variable

# So small that the response of rigid parts is linear in it to the last digit.
_STAND_IN = 2.0**-200


@subroutine
def _cross_piece(
    state: Floats,
    w: Floats,
    rigid: Vector,
    piece: Record,
    shape: Record,
    effects: Record,
    terms: int,
    factors: tuple[float, float],
    loads: Records,
    case: int,
    chord: tuple[float, float],
    length: float,
    strains: bool,
) -> None:
    """Advance `state` over one piece, leaving the piece's series in `w`. A `case` of -1 is unloaded."""
    start, end, ground = piece.start, piece.end, piece.ground
    shaped, loaded = piece.law != r.UNIFORM, 1.0 if case >= 0 else 0.0
    shape_terms = r.TERMS if shaped else 1
    apply_jumps(state, loads, case, start, chord, (shape.tangent_x[0], shape.tangent_y[0]), strains)
    _apply_lump(state, rigid, effects.lumps[0])
    spread_loads(w, loads, case, piece, chord, shape, strains)
    for row in range(s.STATE_ROWS):
        w[row, 0] = state[row]
    if shaped:
        s.expand_shaped(w, shape, piece, rigid, factors, effects, loaded)
    else:
        flexibility = factors[0] * shape.axial[0], factors[1] * shape.bending[0], factors[1] * shape.shear[0]
        s.expand_prismatic(w, terms, end - start, rigid, flexibility, ground, effects, loaded)
    for row in range(s.STATE_ROWS):
        state[row] = s.end_value(w[row], terms)
    _apply_lump(state, rigid, effects.lumps[1])
    if end == length:
        tangent = s.end_value(shape.tangent_x, shape_terms), s.end_value(shape.tangent_y, shape_terms)
        apply_jumps(state, loads, case, end, chord, tangent, strains)


@subroutine
def _apply_lump(state: Floats, rigid: Vector, inertia: float) -> None:
    state[s.FX] -= inertia * (state[s.DX] + rigid[0] - rigid[2] * state[s.RY])
    state[s.FY] -= inertia * (state[s.DY] + rigid[1] + rigid[2] * state[s.RX])


@kernel
def condense_by_marching(
    spans: r.Spans,
    pieces: r.Pieces,
    effects: r.EffectTable,
    loads: r.MemberLoads,
    stand_in: bool,
    pending: Ints1,
    out: r.Response,
) -> None:
    """Fill `out` for the `pending` members. `effects` is empty, or is one set, or one for each case."""
    has_effects, sets = len(effects) > 0, max(len(effects) // len(pieces.table), 1)
    cases = len(out.loading) // sets
    w, prismatic, still = np.zeros((s.WORK_ROWS, r.TERMS + 1)), np.zeros(1, r.SHAPE), np.zeros(1, r.EFFECTS)
    states = np.zeros((6 + cases, s.STATE_ROWS))
    for turn in range(sets * len(pending)):
        own, number = divmod(turn, len(pending))
        if not pending[number]:
            continue
        member = spans.properties[number]
        piece_shape(member, prismatic[0])
        factors, resists_motion = shares(member, _STAND_IN if stand_in else 0.0), has_effects or member.ground > 0
        first_load, last_load = rows_of_case(loads.of_member, number, own, sets)
        for span in range(spans.of_member[number], spans.of_member[number + 1]):
            chord = spans.geometry[span].cos, spans.geometry[span].sin
            # Columns: unit displacements and unit forces at the start, then the cases.
            for column in range(6 + cases):
                state = states[column]
                for row in range(s.STATE_ROWS):
                    state[row] = 1.0 if 3 <= row < 6 and row == column else 0.0
                if (column < 3 and not resists_motion) or (column >= 6 and first_load == last_load and not has_effects):
                    continue
                rigid = 1.0 if column == 0 else 0.0, 1.0 if column == 1 else 0.0, 1.0 if column == 2 else 0.0
                rows = loads.table[first_load : last_load if column >= 6 else first_load]
                for at in range(pieces.of_span[span], pieces.of_span[span + 1]):
                    piece = pieces.table[at]
                    _cross_piece(
                        state, w, rigid, piece, pieces.shapes[piece.series] if piece.series >= 0 else prismatic[0],
                        effects[own * len(pieces.table) + at] if has_effects else still[0], variable(r.TERMS), factors,
                        rows, own + column - 6 if column >= 6 else -1, chord, member.length, not stand_in,
                    )  # fmt: skip
            form = out.form[own * len(spans.geometry) + span]
            _as_cantilever(states, 1 / _STAND_IN if stand_in else 1.0, form, out.loading[own:, span])


@subroutine
def _as_cantilever(states: Floats, scale: float, form: Record, loading: Records) -> None:
    """From the transfer of the start's state to the form in which the force at the end is given."""
    t00, t01, t02 = states[3, s.FX], states[4, s.FX], states[5, s.FX]
    t10, t11, t12 = states[3, s.FY], states[4, s.FY], states[5, s.FY]
    t20, t21, t22 = states[3, s.MOMENT], states[4, s.MOMENT], states[5, s.MOMENT]
    cofactors = (
        (t11 * t22 - t12 * t21, t02 * t21 - t01 * t22, t01 * t12 - t02 * t11),
        (t12 * t20 - t10 * t22, t00 * t22 - t02 * t20, t02 * t10 - t00 * t12),
        (t10 * t21 - t11 * t20, t01 * t20 - t00 * t21, t00 * t11 - t01 * t10),
    )
    per_determinant = 1 / (t00 * cofactors[0][0] + t01 * cofactors[1][0] + t02 * cofactors[2][0])
    f = form.flexibility
    for i in range(3):
        for j in range(3):
            total = states[3, i] * cofactors[0][j] + states[4, i] * cofactors[1][j] + states[5, i] * cofactors[2][j]
            f[i, j] = total * per_determinant * scale
    for column in range(len(states)):
        if 3 <= column < 6:
            continue
        fx, fy, moment = states[column, s.FX], states[column, s.FY], states[column, s.MOMENT]
        for i in range(3):
            deformation = states[column, i] * scale - f[i, 0] * fx - f[i, 1] * fy - f[i, 2] * moment
            force = (cofactors[i][0] * fx + cofactors[i][1] * fy + cofactors[i][2] * moment) * per_determinant
            if column < 3:
                form.transfer[i, column], form.restraint[i, column] = deformation, force
            else:
                loading[column - 6].deformation[i], loading[column - 6].resultant[i] = deformation, -force


@kernel
def trace(
    spans: r.Spans,
    pieces: r.Pieces,
    effects: r.EffectTable,
    loads: r.MemberLoads,
    states: r.ElementStates,
    out: Floats4,
) -> None:
    """Fill `out` (cases, pieces, quantities, terms) from the state of each span. It may hold N, V and M alone, or all
    quantities, or those and the total slope."""
    terms, sets = out.shape[3], len(effects) // len(pieces.table)
    w, prismatic, still = np.zeros((s.WORK_ROWS, r.TERMS + 1)), np.zeros(1, r.SHAPE), np.zeros(1, r.EFFECTS)
    state = np.zeros(s.STATE_ROWS)
    for number in range(len(spans.properties)):
        member = spans.properties[number]
        if member.kind == r.CABLE:
            continue
        piece_shape(member, prismatic[0])
        first, last = spans.of_member[number], spans.of_member[number + 1]
        chord, factors, reach = (spans.geometry[first].cos, spans.geometry[first].sin), shares(member, 0.0), 0.0
        for span in range(first, last):
            reach += spans.geometry[span].reach[0]
        for case in range(len(out)):
            first_load, last_load = rows_of_case(loads.of_member, number, case, sets)
            base, own = states[case, first].start_move[1], case * len(pieces.table) if sets > 1 else 0
            tilt = (states[case, last - 1].end_move[1] - base) / reach
            for span in range(first, last):
                move, force = states[case, span].start_move, states[case, span].start_force
                rigid = move[0], move[1], move[2]
                for row in range(s.STATE_ROWS):
                    state[row] = force[row - s.FX] if s.FX <= row <= s.MOMENT else 0.0
                for at in range(pieces.of_span[span], pieces.of_span[span + 1]):
                    piece = pieces.table[at]
                    shape = pieces.shapes[piece.series] if piece.series >= 0 else prismatic[0]
                    _cross_piece(
                        state, w, rigid, piece, shape, effects[own + at] if sets else still[0], terms, factors,
                        loads.table[first_load:last_load], case, chord, member.length, flag(True),
                    )  # fmt: skip
                    _write(w, shape, piece.law != r.UNIFORM, chord, (base, tilt, rigid[2]), out[case, at])
                base += tilt * spans.geometry[span].reach[0]


@subroutine
def _write(w: Floats, shape: Record, shaped: bool, chord: tuple[float, float], line: Vector, out: Floats) -> None:
    cos, sin = chord
    base, tilt, rotation = line
    for j in range(out.shape[1]):
        out[r.N, j], out[r.V, j], out[r.M, j] = w[s.NORMAL, j], -w[s.SHEAR, j], w[s.MOMENT, j]
    if len(out) <= r.UX:
        return
    for j in range(out.shape[1]):
        ux, uy = w[s.TOTAL_X, j], w[s.TOTAL_Y, j]
        if len(out) > r.TOTAL_SLOPE:
            out[r.TOTAL_SLOPE, j] = w[s.TOTAL_SLOPE, j]
        out[r.UX, j], out[r.UY, j] = cos * ux - sin * uy, sin * ux + cos * uy
        out[r.RZ, j], out[r.PRESSURE, j] = w[s.DR, j], w[s.PRESSURE, j]
        out[r.DEFLECTION, j] = uy - tilt * w[s.RX, j]
        direct = top = bottom = 0.0
        for i in range(j + 1 if shaped else 1):
            direct += shape.per_area[i] * w[s.NORMAL, j - i]
            top += shape.per_w_top[i] * w[s.CENTROID_MOMENT, j - i]
            bottom += shape.per_w_bottom[i] * w[s.CENTROID_MOMENT, j - i]
        out[r.STRESS_TOP, j], out[r.STRESS_BOTTOM, j] = direct - top, direct + bottom
    out[r.RZ, 0] += rotation
    out[r.DEFLECTION, 0] -= base


@kernel
def weigh_pieces(spans: r.Spans, pieces: r.Pieces, loads: r.MemberLoads, out: r.EffectTable) -> None:
    """Fill the inertia and the lumps of `out` with the downward load of case 0."""
    w, prismatic = np.zeros((s.WORK_ROWS, r.TERMS + 1)), np.zeros(1, r.SHAPE)
    state, case, strains = np.zeros(s.STATE_ROWS), variable(0), flag(False)
    for member in range(len(spans.properties)):
        piece_shape(spans.properties[member], prismatic[0])
        cos, sin = spans.geometry[spans.of_member[member]].cos, spans.geometry[spans.of_member[member]].sin
        rows = loads.table[loads.of_member[member] : loads.of_member[member + 1]]
        for at in range(pieces.of_member[member], pieces.of_member[member + 1]):
            piece = pieces.table[at]
            shape = pieces.shapes[piece.series] if piece.series >= 0 else prismatic[0]
            terms = 1 if piece.law == r.UNIFORM else r.TERMS
            spread_loads(w, rows, case, piece, (cos, sin), shape, strains)
            for j in range(min(terms + 1, r.TERMS)):
                out[at].inertia[j] = -sin * w[s.QX, j] - cos * w[s.QY, j]
            for side in range(2 if at == pieces.of_member[member + 1] - 1 else 1):
                state[s.FX] = state[s.FY] = 0.0
                used = terms if side else 1
                tangent = s.end_value(shape.tangent_x, used), s.end_value(shape.tangent_y, used)
                apply_jumps(state, rows, case, piece.end if side else piece.start, (cos, sin), tangent, strains)
                out[at].lumps[side] = sin * state[s.FX] + cos * state[s.FY]
