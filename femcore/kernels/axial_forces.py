"""What the axial forces of a state do in second-order theory."""

from femcore.arrays import Floats2, Ints2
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
def shift_axial_forces(
    pieces: r.Pieces, before: r.ElementStates, after: r.ElementStates, effects: r.EffectTable
) -> None:
    for case in range(len(after)):
        for span in range(len(pieces.of_span) - 1):
            along = after[case, span].start_force[0] - before[case, span].start_force[0]
            across = after[case, span].start_force[1] - before[case, span].start_force[1]
            for piece in range(pieces.of_span[span], pieces.of_span[span + 1]):
                force, row = effects[case * len(pieces.table) + piece].axial_force, pieces.table[piece].shape
                if row < 0:
                    force[0] += along
                for j in range(r.TERMS if row >= 0 else 0):
                    force[j] += along * pieces.shapes[row].tangent_x[j] + across * pieces.shapes[row].tangent_y[j]
