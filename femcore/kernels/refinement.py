"""The two half-steps of mixed iterative refinement.

The unknowns are the nodes' displacements u, the joints' slips s, and each element's end force F. With B taking
displacements to an element's deformation, and f its flexibility, they obey

    B (u, s) - f F = free deformation           each element is compatible
    Bᵀ F + K (u, s) = loads                     each node and joint is in equilibrium

K holds the springs and the elements' `restraint`. `close_gaps` corrects F by k times the residual of the first line,
where k is about 1/f. The stiffness matrix Bᵀ k B + K turns the residual of the second line into a step of u, and
`take_step` corrects F by k B times that step. Forces are only ever corrected, never recomputed from displacements.
So they stay in equilibrium however stiff a member is, and a rigid member, whose f is zero, is like any other.
"""

import numpy as np

from femcore.arrays import Floats, Ints, Record, Vector
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.records import Actions, State, System
from femcore.kernels.stiffness import solve_release

SETTLED = 1e-10
SMALL_SHARE = 1e-4  # see `System`
_STILL = (0.0, 0.0, 0.0)


@subroutine
def has_settled(change: float, previous: float) -> bool:
    """Whether a further round, at the rate of the last, would change only round-off."""
    return change <= SETTLED and change * change <= 1e-15 * previous


@kernel
def close_gaps(system: System, actions: Actions, state: State) -> None:
    """With the nodes held, make each element's force fit its deformation."""
    joint, count = np.zeros(6), len(system.ends)
    for case in range(len(state.moves)):
        norms, first = state.norms[case], count * _own_set(system, case)
        norms.gap = 0.0
        for element in range(count):
            row, form, own = system.geometry[element], system.form[first + element], state.elements[case, element]
            nodes, free = system.ends[element], actions.loading[case, element].deformation
            start, end = _end_moves(row, nodes, state.moves[case], state.slips[case], system.release_row[element])
            gap, force = _deformation(row, form, start, end), _read(own.trial_force)
            gap = _plus((gap[0] - free[0], gap[1] - free[1], gap[2] - free[2]), -1.0, form.flexibility, force)
            if _size(gap, system.size) > norms.gap:
                norms.gap, norms.worst_element = _size(gap, system.size), element
            _store(own.trial_force, _plus(force, 1.0, system.inverses[first + element], gap))
        norms.move_scale = max(norms.move_scale, norms.gap, 1e-300)
        _balance(system, actions, state, case, joint)


@kernel
def take_step(system: System, actions: Actions, state: State) -> float:
    """Move the nodes by the solution in the load vector. Return the largest relative change of the round."""
    step, joint, count, change = np.zeros((len(system.nodes), 3)), np.zeros(6), len(system.ends), 0.0
    for case in range(len(state.moves)):
        norms, first = state.norms[case], count * _own_set(system, case)
        largest_step = _move_nodes(system, state.load_vector[case], step, state.moves[case], norms)
        for element in range(count):
            row, nodes, force = (
                system.geometry[element],
                system.ends[element],
                state.elements[case, element].trial_force,
            )
            near, far = (
                _end_move(row, 0, _read(step[nodes[0]]), _STILL),
                _end_move(row, 1, _read(step[nodes[1]]), _STILL),
            )
            gap = _deformation(row, system.form[first + element], near, far)
            _store(force, _plus(_read(force), 1.0, system.inverses[first + element], gap))
        _balance(system, actions, state, case, joint)
        largest_change = _accept(system, actions, state, case)
        change = max(change, max(largest_step, norms.gap) / norms.move_scale, largest_change / norms.force_scale)
    return change


@subroutine
def _own_set(system: System, case: int) -> int:
    return case if len(system.form) > len(system.ends) else 0


@subroutine
def _size(vector: Vector, lever: float) -> float:
    return abs(vector[0]) + abs(vector[1]) + abs(vector[2]) * lever


@subroutine
def _read(values: Floats) -> Vector:
    return values[0], values[1], values[2]


@subroutine
def _store(values: Floats, vector: Vector) -> None:
    values[0], values[1], values[2] = vector


@subroutine
def _plus(base: Vector, sign: float, m: Floats, v: Vector) -> Vector:
    """base + sign · m v"""
    return (
        base[0] + sign * (m[0, 0] * v[0] + m[0, 1] * v[1] + m[0, 2] * v[2]),
        base[1] + sign * (m[1, 0] * v[0] + m[1, 1] * v[1] + m[1, 2] * v[2]),
        base[2] + sign * (m[2, 0] * v[0] + m[2, 1] * v[1] + m[2, 2] * v[2]),
    )


@subroutine
def _end_move(row: Record, side: int, node: Vector, slip: Vector) -> Vector:
    """The displacement of an end of the flexible part, in chord axes."""
    x, y = node[0] - node[2] * row.arm[side, 1], node[1] + node[2] * row.arm[side, 0]
    along, across = row.tangent[side, 0], row.tangent[side, 1]
    return (
        row.cos * x + row.sin * y + (along * slip[0] - across * slip[1]),
        row.cos * y - row.sin * x + (across * slip[0] + along * slip[1]),
        node[2] + slip[2],
    )


@subroutine
def _end_moves(row: Record, nodes: Ints, moves: Floats, slips: Floats, released: int) -> tuple[Vector, Vector]:
    near, far = (_read(slips[released]), _read(slips[released, 3:])) if released >= 0 else (_STILL, _STILL)
    return _end_move(row, 0, _read(moves[nodes[0]]), near), _end_move(row, 1, _read(moves[nodes[1]]), far)


@subroutine
def _deformation(row: Record, form: Record, start: Vector, end: Vector) -> Vector:
    relative = (
        (end[0] - start[0]) + row.reach[1] * start[2],
        (end[1] - start[1]) - row.reach[0] * start[2],
        end[2] - start[2],
    )
    return _plus(relative, -1.0, form.transfer, start)


@subroutine
def _start_force(row: Record, form: Record, resultant: Vector, move: Vector, force: Vector) -> Vector:
    fx, fy, moment = force
    t, lever = form.transfer, row.reach[0] * fy - row.reach[1] * fx
    carried = (
        fx + resultant[0] + (t[0, 0] * fx + t[1, 0] * fy + t[2, 0] * moment),
        fy + resultant[1] + (t[0, 1] * fx + t[1, 1] * fy + t[2, 1] * moment),
        moment + lever + resultant[2] + (t[0, 2] * fx + t[1, 2] * fy + t[2, 2] * moment),
    )
    return _plus(carried, -1.0, form.restraint, move)


@subroutine
def _unbalance_of_joint(row: Record, side: int, force: Vector, slips: Floats, out: Floats) -> None:
    sign, along, across = 1.0 - 2 * side, row.tangent[side, 0], row.tangent[side, 1]
    local = along * force[0] + across * force[1], along * force[1] - across * force[0], force[2]
    for i in range(3):
        stiffness = row.joint[side, i]
        out[3 * side + i] = sign * local[i] - stiffness * slips[3 * side + i] if stiffness < np.inf else 0.0


@subroutine
def _load_node(row: Record, side: int, force: Vector, node: Floats) -> None:
    sign = 1.0 - 2 * side
    x, y = row.cos * force[0] - row.sin * force[1], row.sin * force[0] + row.cos * force[1]
    node[0] += sign * x
    node[1] += sign * y
    node[2] += sign * (force[2] + row.arm[side, 0] * y - row.arm[side, 1] * x)


@subroutine
def _move_nodes(system: System, solution: Floats, step: Floats, moves: Floats, norms: Record) -> float:
    """Add the solved step to the displacements, and return its size."""
    largest, unknowns = 0.0, system.unknowns
    for node in range(len(system.nodes)):
        x = solution[unknowns[node, 0]] if unknowns[node, 0] >= 0 else 0.0
        y = solution[unknowns[node, 1]] if unknowns[node, 1] >= 0 else 0.0
        turn = solution[unknowns[node, 2]] if unknowns[node, 2] >= 0 else 0.0
        cos, sin = system.nodes[node].cos, system.nodes[node].sin
        _store(step[node], (cos * x - sin * y, sin * x + cos * y, turn))
        for direction in range(3):
            moves[node, direction] += step[node, direction]
        largest = max(largest, _size((x, y, turn), system.size))
        norms.move_scale = max(norms.move_scale, _size(_read(moves[node]), system.size))
    return largest


@subroutine
def _balance(system: System, actions: Actions, state: State, case: int, joint: Floats) -> None:
    """Let the joints slip until they balance the trial forces, and gather what is left over at the nodes."""
    moves, unbalance, norms, own_set = (
        state.moves[case],
        state.unbalance[case],
        state.norms[case],
        _own_set(system, case),
    )
    largest, per_size, first = 0.0, 1 / system.size, own_set * len(system.ends)
    for node in range(len(system.nodes)):
        load = _read(actions.nodal[case, node]) if node < actions.nodal.shape[1] else _STILL
        _store(unbalance[node], load)
        largest = max(largest, _size(load, per_size))
    for element in range(len(system.ends)):
        row, form, own = system.geometry[element], system.form[first + element], state.elements[case, element]
        nodes, released = system.ends[element], system.release_row[element]
        resultant, force = _read(actions.loading[case, element].resultant), _read(own.trial_force)
        start, end = _end_moves(row, nodes, moves, state.slips[case], released)
        start_force = _start_force(row, form, resultant, start, force)
        if released >= 0:
            slip = state.slips[case, released]
            _unbalance_of_joint(row, 0, start_force, slip, joint)
            _unbalance_of_joint(row, 1, force, slip, joint)
            solve_release(system.releases[own_set, released], joint)
            for i in range(6):
                slip[i] += joint[i]
            near, far = _end_move(row, 0, _STILL, _read(joint)), _end_move(row, 1, _STILL, _read(joint[3:]))
            force = _plus(force, 1.0, system.inverses[first + element], _deformation(row, form, near, far))
            start = start[0] + near[0], start[1] + near[1], start[2] + near[2]
            end = end[0] + far[0], end[1] + far[1], end[2] + far[2]
            start_force = _start_force(row, form, resultant, start, force)
            norms.move_scale = max(norms.move_scale, _size(end, system.size))
        _store(own.start_move, start)
        _store(own.start_force, start_force)
        _store(own.end_move, end)
        _store(own.trial_force, force)
        _load_node(row, 0, start_force, unbalance[nodes[0]])
        _load_node(row, 1, force, unbalance[nodes[1]])
        largest = max(largest, _size(force, per_size) + _size(resultant, per_size))
    if norms.force_floor == 0:
        norms.force_floor = max(system.small_share * largest, 1e-300)
    norms.force_scale = max(norms.force_floor, largest)
    extra = system.extra[own_set * len(system.nodes) :]
    residual = _gather(system, extra, actions.settlement[case], moves, unbalance, state.load_vector[case])
    norms.residual = residual / norms.force_scale


@subroutine
def _gather(
    system: System, extra: Floats, settlement: Floats, moves: Floats, unbalance: Floats, load_vector: Floats
) -> float:
    """Take the unbalanced forces into the supports' axes, less what the springs carry. Return the largest."""
    largest = 0.0
    for node in range(len(system.nodes)):
        support, u, r = system.nodes[node], moves[node], unbalance[node]
        for direction in range(3):
            r[direction] -= extra[node, direction] * u[direction]
        force = support.cos * r[0] + support.sin * r[1], support.cos * r[1] - support.sin * r[0], r[2]
        move = support.cos * u[0] + support.sin * u[1], support.cos * u[1] - support.sin * u[0], u[2]
        for direction in range(3):
            if system.unknowns[node, direction] >= 0:
                foot = settlement[node, direction] if node < len(settlement) else 0.0
                value = force[direction] - support.spring[direction] * (move[direction] - foot)
                load_vector[system.unknowns[node, direction]] = value
                largest = max(largest, abs(value) / (system.size if direction == 2 else 1.0))
    return largest


@subroutine
def _accept(system: System, actions: Actions, state: State, case: int) -> float:
    """Make the trial forces the elements' own, and return the largest change: infinite if one is no number."""
    largest = total = rotation = 0.0
    for element in range(len(system.ends)):
        own = state.elements[case, element]
        new, old = _read(own.trial_force), _read(own.end_force)
        change = _size((new[0] - old[0], new[1] - old[1], new[2] - old[2]), 1 / system.size)
        largest, total = max(largest, change), total + change
        _store(own.end_force, new)
        if system.geometry[element].reach[0] != 0:  # a clamped beam's slope is about a twentieth of a cantilever's
            bent = abs(actions.loading[case, element].deformation[2]) / 20
            rotation = max(rotation, abs(own.start_move[2]), abs(own.end_move[2]), bent)
    state.norms[case].rotation = rotation
    return largest if total < np.inf else np.inf
