"""What `system.equations` does with a band, for the frame that settles in two rounds, as nearly all do.

The steps are the same kernels. Run from here they spare Python a dozen arrays and calls, which are a fifth of the time
of a small frame.
"""

import numpy as np

from femcore.arrays import Floats3, Ints2
from femcore.kernels import records as r
from femcore.kernels.factor import band
from femcore.kernels.factor.dense import STEP
from femcore.kernels.jit import kernel
from femcore.kernels.numbering import move_supports
from femcore.kernels.refinement import SMALL_SHARE, close_gaps, has_settled, take_step
from femcore.kernels.stiffness import element_stiffnesses, find_releases


@kernel
def settle_at_once(
    ends: Ints2,
    geometry: r.GeometryTable,
    nodes: r.NodeTable,
    unknowns: Ints2,
    bandwidth: int,
    size: float,
    response: r.Response,
    nodal: Floats3,
    settlement: Floats3,
    state: r.State,
) -> float:
    """Solve from an empty `state`, and return its relative error: infinite unless it has settled."""
    count, width = len(ends), bandwidth + STEP
    extra, diagonal, blocks = np.zeros((len(nodes), 3)), np.empty((len(nodes), 3)), np.empty((count, 6, 6))
    release_row = np.empty(count, np.int64)
    find_releases(geometry, release_row)
    move_supports(nodes, unknowns, settlement, state.moves)
    inverses, releases = np.empty((count, 3, 3)), np.zeros((1, state.slips.shape[1], 6, 6))
    system = r.System(
        ends, geometry, nodes, unknowns, extra, response.form, inverses, release_row, releases, size, SMALL_SHARE
    )
    values, actions = np.zeros(state.load_vector.shape[1] * width), r.Actions(response.loading, nodal, settlement)
    element_stiffnesses(system, response.form, 0.0, blocks, diagonal)
    band.assemble(ends, unknowns, blocks, diagonal, values, width)
    band.factorise(values, width)
    previous = change = 1.0
    for _ in range(2):
        close_gaps(system, actions, state)
        band.solve(values, width, state.load_vector)
        previous, change = min(change, 1.0), take_step(system, actions, state)
    return change if has_settled(change, previous) else np.inf
