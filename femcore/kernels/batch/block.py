"""Solves the variants block by block, and says of each whether its result can be trusted.

The kernel never calls a variant a mechanism. It vouches only for those whose matrix is provably far from singular,
and leaves all others to the general solver with its geometric test.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints
from femcore.kernels.batch import lanes as w
from femcore.kernels.batch.band import add_condition, factorise, substitute
from femcore.kernels.batch.lanes import LANES, Work, add, dot, fill, read, store
from femcore.kernels.batch.loading import add_load, hand_over
from femcore.kernels.batch.members import assemble, end_force, set_chord, set_columns, set_stiffness
from femcore.kernels.batch.plan import Plan
from femcore.kernels.batch.tapers import add_tapered_load, hand_over_tapered, set_tapered_stiffness, tapered_end_force
from femcore.kernels.jit import kernel, subroutine

# Round-off is amplified by at most about the condition. Up to the first limit that leaves eleven digits; up to the
# second, one round of refinement restores them.
_REFINE_FROM, _TRUSTED_UP_TO = 1e5, 1e8


class Chunk(NamedTuple):
    """Consecutive variants. An input with one row holds for all of them."""

    coordinates: Floats2  # (variants, 2 · nodes)
    areas: Floats2
    inertias: Floats2
    factors: Floats2  # (variants, cases)


class Output(NamedTuple):
    """Of the whole batch. The first three are (cases, variants, values)."""

    displacements: Floats3
    end_forces: Floats3
    reactions: Floats3  # of the supported nodes
    rotations: Floats1  # (variants,): the largest under any case; NaN where the kernel does not vouch


@kernel
def solve_chunk(plan: Plan, chunk: Chunk, start: int, count: int, work: Work, out: Output) -> None:
    """The chunk's `count` variants are those from `start` on in the output."""
    condition, rotation, factor = work.measures[w.CONDITION], work.measures[w.ROTATION], np.empty(LANES)
    for first in range(0, count, LANES):
        lanes = min(LANES, count - first)
        fill(condition, 0.0)
        fill(rotation, 0.0)
        _read_variants(chunk, first, work.points, work.members, work.measures[w.EXTENT], lanes)
        _build_matrix(plan, work, lanes)
        factorise(work.band, plan.reach, work.scratch, lanes)
        add_condition(work.band, plan.reach, work.scale, work.inverse, condition, lanes)
        rounds = 1
        for v in range(lanes):
            if _REFINE_FROM < condition[v] <= _TRUSTED_UP_TO:
                rounds = 2
        for case in range(len(plan.nodal)):
            _take(chunk.factors, first, case, factor, lanes)
            _solve_case(plan, case, rounds, work, lanes)
            _nodal_table(plan.axes, plan.slots, plan.supported[:0], work.moves, work.table, lanes)
            _put(work.table, factor, out.displacements[case, start + first :], lanes)
            _nodal_table(plan.axes, plan.slots, plan.supported, work.load_vector, work.table, lanes)
            _put(work.table, factor, out.reactions[case, start + first :], lanes)
            _force_table(work.members, work.states, work.table, condition, lanes)
            _put(work.table, factor, out.end_forces[case, start + first :], lanes)
            _measure_rotation(plan.ends, plan.slots, work.members, work.moves, factor, rotation, lanes)
        for v in range(lanes):
            out.rotations[start + first + v] = rotation[v] if condition[v] <= _TRUSTED_UP_TO else np.nan


@subroutine
def _is_tapered(plan: Plan, member: int) -> bool:
    return bool(plan.first_stretch[member + 1] > plan.first_stretch[member])


@subroutine
def _take(values: Floats, first: int, column: int, run: Floats, lanes: int) -> None:
    step = 1 if len(values) > 1 else 0
    source = values[first * step :]
    for v in range(lanes):
        run[v] = source[v * step, column]


@subroutine
def _put(table: Floats, factor: Floats, out: Floats, lanes: int) -> None:
    for v in range(lanes):
        row, size = out[v], factor[v]
        for column in range(len(row)):
            row[column] = size * table[column, v] + 0.0


@subroutine
def _read_variants(chunk: Chunk, first: int, points: Floats, members: Floats, extent: Floats, lanes: int) -> None:
    fill(extent, 0.0)
    for column in range(len(points)):
        run, origin = points[column], points[column % 2]
        _take(chunk.coordinates, first, column, run, lanes)
        for v in range(lanes):
            extent[v] = max(extent[v], abs(run[v] - origin[v]))
    for member in range(len(members)):
        _take(chunk.areas, first, member, members[member, w.AREA :], lanes)
        _take(chunk.inertias, first, member, members[member, w.BENDING :], lanes)


@subroutine
def _build_matrix(plan: Plan, work: Work, lanes: int) -> None:
    band, scale, scratch = work.band, work.scale, work.scratch
    for unknown in range(len(band)):
        fill(scale[unknown], plan.springs[unknown])
        for entry in range(plan.reach[unknown]):
            fill(band[unknown, entry], 0.0 if entry else plan.springs[unknown])
    for member in range(len(plan.ends)):
        row, constants, ends = work.members[member], plan.constants[member], plan.ends[member]
        set_chord(row, constants, work.points, ends, work.measures[w.EXTENT], lanes)
        if _is_tapered(plan, member):
            stretches = plan.stretches[plan.first_stretch[member] : plan.first_stretch[member + 1]]
            set_tapered_stiffness(row, constants, stretches, work.measures[w.CONDITION], lanes)
        else:
            set_stiffness(row, constants, work.measures[w.CONDITION], lanes)
        for side in range(2):
            set_columns(row, constants, side, plan.axes[ends[side]], scratch, lanes)
            for direction in range(3):
                slot = plan.slots[ends[side], direction]
                if slot < len(band):
                    total, part = scale[slot], scratch[direction * LANES :]
                    for v in range(lanes):
                        total[v] += part[v]
        assemble(row, _is_tapered(plan, member), ends, plan.slots, scratch, band, lanes)


@subroutine
def _solve_case(plan: Plan, case: int, rounds: int, work: Work, lanes: int) -> None:
    """Forces are corrected, never recomputed from the displacements. the load vector ends with the reactions."""
    moves, load_vector, unknowns, feet = work.moves, work.load_vector, len(work.band), plan.settlement[case]
    _apply_loads(plan, case, work, lanes)
    for step in range(rounds):
        _unbalance(plan.ends, plan.slots, plan.holds[:0], unknowns, work, lanes)
        for unknown in range(unknowns):
            force, move, spring, foot = load_vector[unknown], moves[unknown], plan.springs[unknown], feet[unknown]
            if spring:
                for v in range(lanes):
                    force[v] -= spring * (move[v] - foot)
        substitute(work.band, plan.reach, load_vector, lanes)
        for unknown in range(unknowns):
            move, change = moves[unknown], load_vector[unknown]
            for v in range(lanes):
                move[v] = move[v] + change[v] if step else change[v]
        for member in range(len(plan.ends)):
            row, state = work.members[member], work.states[member]
            for j in range(6):
                slot = plan.slots[plan.ends[member, j // 3], j % 3]
                if slot < unknowns:
                    _open_gap(row[w.COLUMNS + 3 * LANES * j :], load_vector[slot], state, lanes)
            _close_gap(row, _is_tapered(plan, member), state, lanes)
    _unbalance(plan.ends, plan.slots, plan.holds, unknowns, work, lanes)
    for slot in range(len(load_vector)):
        force = load_vector[slot]
        for v in range(lanes):
            force[v] = -force[v] if plan.holds[slot] else 0.0


@subroutine
def _apply_loads(plan: Plan, case: int, work: Work, lanes: int) -> None:
    """The members' forces with every unknown held and the fixed supports settled, and the load on the nodes."""
    unknowns, feet = len(work.band), plan.settlement[case]
    for slot in range(len(work.load)):
        fill(work.load[slot], plan.nodal[case, slot])
        fill(work.moves[slot], 0.0 if slot < unknowns else feet[slot])
    for member in range(len(plan.ends)):
        fill(work.states[member], 0.0)
    for number in range(plan.first_load[case], plan.first_load[case + 1]):
        member = plan.loads[number].member
        row, state = work.members[member], work.states[member]
        if _is_tapered(plan, member):
            stretches = plan.stretches[plan.first_stretch[member] : plan.first_stretch[member + 1]]
            add_tapered_load(plan.loads[number], row, stretches, work.scratch, state, lanes)
        else:
            add_load(plan.loads[number], plan.places[number], row, plan.constants[member], work.scratch, state, lanes)
    for member in range(len(plan.ends)):
        row, state = work.members[member], work.states[member]
        for j in range(6):
            slot, column = plan.slots[plan.ends[member, j // 3], j % 3], row[w.COLUMNS + 3 * LANES * j :]
            if slot >= unknowns and feet[slot]:
                _open_gap(column, work.moves[slot], state, lanes)
            if j < 3:  # the start's columns take a force at the end, so move the resultant there
                load = work.load[slot]
                for v in range(lanes):
                    fx, fy, mz = read(state, w.RESULTANT + v)
                    load[v] -= dot(read(column, v), (fx, fy, mz - row[w.LENGTH + v] * fy))
        if _is_tapered(plan, member):
            hand_over_tapered(row, state, lanes)
        else:
            hand_over(row, state, lanes)
        _close_gap(row, _is_tapered(plan, member), state, lanes)


@subroutine
def _open_gap(column: Floats, move: Floats, state: Floats, lanes: int) -> None:
    for v in range(lanes):
        add(state, w.GAP + v, move[v], read(column, v))


@subroutine
def _close_gap(row: Floats, tapered: bool, state: Floats, lanes: int) -> None:
    for v in range(lanes if tapered else 0):
        add(state, w.FORCE + v, 1.0, tapered_end_force(row, v, read(state, w.GAP + v)))
        store(state, w.GAP + v, (0.0, 0.0, 0.0))
    for v in range(0 if tapered else lanes):
        add(state, w.FORCE + v, 1.0, end_force(row, v, read(state, w.GAP + v)))
        store(state, w.GAP + v, (0.0, 0.0, 0.0))


@subroutine
def _unbalance(ends: Ints, slots: Ints, wanted: Ints, unknowns: int, work: Work, lanes: int) -> None:
    """Put what loads and members leave over into the load vector, for the `wanted` slots or else for the unknowns."""
    for slot in range(len(wanted) or unknowns):
        force, load = work.load_vector[slot], work.load[slot]
        for v in range(lanes):
            force[v] = load[v]
    for member in range(len(ends)):
        state = work.states[member]
        for j in range(6):
            slot = slots[ends[member, j // 3], j % 3]
            if wanted[slot] != 0 if len(wanted) else slot < unknowns:
                force, column = work.load_vector[slot], work.members[member, w.COLUMNS + 3 * LANES * j :]
                for v in range(lanes):
                    force[v] -= dot(read(column, v), read(state, w.FORCE + v))


@subroutine
def _nodal_table(axes: Floats, slots: Ints, nodes: Ints, vector: Floats, table: Floats, lanes: int) -> None:
    """A vector in global axes, at the given nodes or else at all."""
    for number in range(len(nodes) or len(slots)):
        node = nodes[number] if len(nodes) else number
        cos, sin, x, y = axes[node, 0], axes[node, 1], vector[slots[node, 0]], vector[slots[node, 1]]
        for direction in range(3):
            run, turn = table[3 * number + direction], vector[slots[node, 2]]
            of_x, of_y = (sin, cos) if direction else (cos, -sin)
            for v in range(lanes):
                run[v] = turn[v] if direction == 2 else of_x * x[v] + of_y * y[v]


@subroutine
def _force_table(members: Floats, states: Floats, table: Floats, condition: Floats, lanes: int) -> None:
    for member in range(len(members)):
        row, state = members[member], states[member]
        for direction in range(3):
            start, end, part = (
                table[6 * member + direction],
                table[6 * member + 3 + direction],
                state[direction * LANES :],
            )
            sign, lever = -1.0 if direction == 1 else 1.0, 1.0 if direction == 2 else 0.0
            for v in range(lanes):
                carried = part[w.FORCE + v] + lever * row[w.LENGTH + v] * state[w.FORCE + LANES + v]
                start[v] = sign * (carried + part[w.RESULTANT + v] - part[w.ON_START + v])
            for v in range(lanes):
                end[v] = sign * (part[w.FORCE + v] + part[w.ON_END + v])
                condition[v] += 0.0 * start[v]  # NaN if a load lies off its member


@subroutine
def _measure_rotation(
    ends: Ints, slots: Ints, members: Floats, moves: Floats, factor: Floats, rotation: Floats, lanes: int
) -> None:
    """Of the nodes, and of the line between each member's nodes."""
    for member in range(len(ends)):
        row, first, second = members[member], slots[ends[member, 0]], slots[ends[member, 1]]
        x0, y0, r0 = moves[first[0]], moves[first[1]], moves[first[2]]
        x1, y1, r1 = moves[second[0]], moves[second[1]], moves[second[2]]
        across = row[w.COLUMNS + LANES :]
        for v in range(lanes):
            sway = across[v] * x0[v] + across[3 * LANES + v] * y0[v]
            sway += across[9 * LANES + v] * x1[v] + across[12 * LANES + v] * y1[v]
            turn = max(abs(sway) / row[w.LENGTH + v], abs(r0[v]), abs(r1[v]))
            rotation[v] = max(rotation[v], abs(factor[v]) * turn)
