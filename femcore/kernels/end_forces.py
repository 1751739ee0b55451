"""The forces at the ends of straight members, without tracing them."""

from femcore.arrays import Floats3
from femcore.kernels import records as r
from femcore.kernels.jit import kernel


@kernel
def read_end_forces(
    spans: r.Spans, loads: r.LoadTable, states: r.ElementStates, second_order: bool, out: Floats3
) -> bool:
    """False if a load stands on an end, where the forces inside differ, if a member's shape matters, or if an
    imperfection covers only a part of its member.

    `out` (cases, members, 6) comes as zeros; the columns of V first gather the initial slopes.
    """
    for own in spans.properties:
        if own.curvature or own.kind == r.CABLE or (second_order and own.kind == r.SHAPED and own.shear):
            return False
    for load in loads:
        if load.start == load.end and (load.start == 0 or load.start == spans.properties[load.member].length):
            return False
        if load.kind == r.IMPERFECTION:
            if load.start != 0:
                return False
            out[load.case, load.member, 1] += load.values[0]
            out[load.case, load.member, 4] += load.values[1]
    for case in range(len(out)):
        for member in range(out.shape[1]):
            shear = spans.properties[member].shear * (1 - spans.properties[member].rigid_bending)
            for side in range(2):
                state, forces = states[case, spans.of_member[member + side] - side], out[case, member, 3 * side :]
                move, force = (state.end_move, state.end_force) if side else (state.start_move, state.start_force)
                normal, across = force[0], force[1]
                if second_order:
                    across = (across - normal * (move[2] + forces[1])) / (1 + shear * normal)
                forces[0], forces[1], forces[2] = normal + 0.0, 0.0 - across, force[2] + 0.0
    return True
