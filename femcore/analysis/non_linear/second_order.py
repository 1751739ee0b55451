"""Second-order theory: equilibrium in the deformed position, with the axial forces iterated."""

from dataclasses import replace

import numpy as np

from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.structure.structure import Loads
from femcore.system.axial_forces import Effects, axial_forces
from femcore.system.critical import critical_modes, shear_shares
from femcore.system.equilibrium import UnstableError, equilibrate
from femcore.system.mesh import span_counts
from femcore.system.solution import Solution

_SETTLED = 1e-10  # of the largest force
_MOST_ROUNDS = 100
MARGIN = 1.15  # on the axial forces, so that their redistribution seldom calls for more spans
_TRACE = 2.0**-100


def second_order(first: Solution, name: str) -> Solution:
    """From the first-order solution of one case."""
    problem, solution, forces = first.problem, first, axial_forces(first)
    frame, previous = problem.frame, np.inf
    for _ in range(_MOST_ROUNDS):
        try:
            if shear_shares(solution.mesh, forces).max() > 1 - 1e-5:
                raise UnstableError
            if (span_counts(frame, forces.largest, forces.compression) > solution.mesh.span_counts).any():
                counts = span_counts(frame, MARGIN * forces.largest, forces.compression)
                solution = problem.solve(np.maximum(counts, solution.mesh.span_counts))
                forces, previous = axial_forces(solution), np.inf
            solution = _solve_with(solution, forces.effects)
        except UnstableError:
            raise _past_buckling(first, name) from None
        used, forces = forces, axial_forces(solution)
        moved = np.abs(forces.effects.pieces["axial_force"] - used.effects.pieces["axial_force"]).max(axis=1)
        on_arms = np.abs(forces.effects.nodes - used.effects.nodes).max() / frame.size
        change = max(moved.max(), on_arms) / solution.state.norms["force_scale"][0]
        if change <= _SETTLED or previous <= change <= 100 * max(solution.error, _SETTLED):
            return solution
        previous = change
    member = int(solution.mesh.pieces.of_member.searchsorted(moved.argmax(), side="right")) - 1
    raise ConvergenceError(
        f"Under '{name}' the axial force in member '{frame.element_names[member]}' keeps changing in second-order "
        "theory. The load is probably close to the limit of stability: check it with buckle, and stiffen the structure."
    )


def with_imperfections(first: Solution) -> Solution:
    """The first-order solution plus the forces that the imperfections cause, with no loss of stiffness.

    It tells which one-way parts engage, where the state without them would be unstable.
    """
    loads = first.problem.loads
    imperfect = loads.table["kind"] == r.IMPERFECTION
    if not loads.table["values"][imperfect].any():
        return first
    table, effects = loads.table.copy(), axial_forces(first).effects
    table["values"][imperfect] /= _TRACE
    magnified = replace(first.problem, loads=loads._replace(table=table, sway=loads.sway / _TRACE))
    try:
        return _solve_with(replace(first, problem=magnified), effects.times(_TRACE))
    except UnstableError:  # even a trace of the axial forces is too much, which second-order theory will report
        return first


def leaning_arms(loads: Loads, effects: Effects) -> Loads:
    """The loads, with the moments of rigid arms that lean with the rest of the structure."""
    if not np.count_nonzero(loads.sway):
        return loads
    nodal = loads.nodal.copy()
    nodal[..., 2] += loads.sway[:, None] * effects.nodes[:, 2].reshape(loads.cases, -1)[:, : nodal.shape[1]]
    return loads._replace(nodal=nodal)


def _solve_with(previous: Solution, effects: Effects) -> Solution:
    problem, mesh, numbering = previous.problem, previous.mesh, previous.numbering
    loads = leaning_arms(problem.loads, effects)
    elements = problem.elements(mesh, loads, effects.pieces)
    state, error = equilibrate(mesh, numbering, elements, loads, effects.nodes, problem.loose)
    return Solution(problem, mesh, numbering, effects.pieces, state, error)


def _past_buckling(first: Solution, name: str) -> MechanismError:
    if first.problem.loose:
        return MechanismError(
            f"Under '{name}' the one-way parts that would brace the structure are slack, so in second-order theory "
            "it is unstable (critical factor 0). Add a sway imperfection or a side load, or pretension the bracing."
        )
    spectrum = critical_modes(first, 1)
    factor = spectrum.modes[0].value if spectrum and spectrum.modes else np.inf
    cure = "Stiffen or brace the structure, or reduce the load; buckle shows the mode."
    if factor <= 1 + 1e-6:
        return MechanismError(
            f"'{name}' lies past the first buckling load: its critical factor is {factor:.4g}. {cure}"
        )
    return MechanismError(
        f"'{name}' turns unstable as deflection redistributes the axial forces, although the critical factor of "
        f"its first-order forces is {factor:.4g}. {cure}"
    )
