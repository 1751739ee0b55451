"""What the axial forces of a state do in second-order theory."""

from femcore.arrays import Floats2, Floats3, Ints2
from femcore.kernels import records as r
from femcore.kernels.jit import kernel
from femcore.kernels.records import GeometryTable


@kernel
def stiffen_arms(ends: Ints2, geometry: GeometryTable, states: r.ElementStates, noise: float, nodes: Floats2) -> None:
    """A pull along a rigid arm resists its turning."""
    for element in range(len(ends)):
        row = geometry[element]
        for side in range(2):
            arm_x, arm_y, sign = row.arm[side, 0], row.arm[side, 1], 1.0 - 2 * side
            for case in range(len(states) if arm_x != 0 or arm_y != 0 else 0):
                force = states[case, element].end_force if side else states[case, element].start_force
                x, y = row.cos * force[0] - row.sin * force[1], row.sin * force[0] + row.cos * force[1]
                if abs(x) + abs(y) > noise:
                    nodes[case * (len(nodes) // len(states)) + ends[element, side], 2] += sign * (arm_x * x + arm_y * y)


@kernel
def shift_axial_forces(pieces: r.Pieces, states: r.ElementStates, counted: Floats3, effects: r.EffectTable) -> None:
    """Add to each case's axial forces what the states hold beyond the forces `counted` so far, and count those."""
    for case in range(len(states)):
        for span in range(len(pieces.of_span) - 1):
            now, before = states[case, span].start_force, counted[case, span]
            along, across, before[0], before[1] = now[0] - before[0], now[1] - before[1], now[0], now[1]
            for at in range(pieces.of_span[span], pieces.of_span[span + 1]):
                force, piece = effects[case * len(pieces.table) + at].axial_force, pieces.table[at]
                if piece.law != r.CURVED:
                    force[0] += along
                    continue
                shape = pieces.shapes[piece.series]
                for j in range(r.TERMS):
                    force[j] += along * shape.tangent_x[j] + across * shape.tangent_y[j]
