"""Second-order theory: equilibrium in the deformed position, under the axial forces of the round before."""

import numpy as np

from femcore.errors import MechanismError
from femcore.structure.structure import Loads
from femcore.system.axial_forces import AxialForces, Effects, axial_forces
from femcore.system.critical import Stressed, shear_shares
from femcore.system.equilibrium import UnstableError, equilibrate
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_SETTLED = 1e-10  # of the largest force
MARGIN = 1.15  # on the axial forces, so that their redistribution seldom calls for more spans


class SecondOrder:
    """Starts from a first-order solution of one case."""

    def __init__(self, first: Solution) -> None:
        self.forces, self._last, self._change = axial_forces(first), first, np.inf

    def solve(self, problem: Problem) -> Solution:
        """Raises `UnstableError` if the axial forces leave the structure no stiffness."""
        forces, mesh, numbering = self.forces, self._last.mesh, self._last.numbering
        if shear_shares(forces).max() > 1 - 1e-5:
            raise UnstableError
        too_long = (span_counts(problem.frame, forces.largest, forces.compression) > mesh.span_counts).any()
        if too_long or problem is not self._last.problem:
            counts = span_counts(problem.frame, MARGIN * forces.largest, forces.compression) if too_long else 1
            mesh, numbering = problem.discretise(np.maximum(counts, mesh.span_counts))
        self._used = effects = forces.on(mesh)
        loads = leaning_arms(problem.loads, effects)
        elements = problem.elements(mesh, loads, effects.pieces)
        state, error = equilibrate(mesh, numbering, elements, loads, effects.nodes, problem.loose)
        self._last = Solution(problem, mesh, numbering, effects.pieces, state, error)
        return self._last

    def update(self, solution: Solution) -> list[str]:
        mesh, self.forces = solution.mesh, axial_forces(solution)
        moved = np.abs(self.forces.effects.pieces["axial_force"] - self._used.pieces["axial_force"]).max(axis=1)
        on_arms = np.abs(self.forces.effects.nodes - self._used.nodes).max() / mesh.frame.size
        previous, self._change = self._change, max(moved.max(), on_arms) / solution.state.norms["force_scale"][0]
        if self._change <= _SETTLED or previous <= self._change <= 100 * max(solution.error, _SETTLED):
            return []
        return [mesh.frame.element_names[mesh.pieces.of_member.searchsorted(moved.argmax(), side="right") - 1]]


def leaning_arms(loads: Loads, effects: Effects) -> Loads:
    """The loads, with the moments of rigid arms that lean with the rest of the structure."""
    if not np.count_nonzero(loads.sway):
        return loads
    nodal = loads.nodal.copy()
    nodal[..., 2] += loads.sway[:, None] * effects.nodes[:, 2].reshape(loads.cases, -1)[:, : nodal.shape[1]]
    return loads._replace(nodal=nodal)


def past_buckling(problem: Problem, name: str, forces: AxialForces | None = None) -> MechanismError:
    spectrum = Stressed(problem, forces or axial_forces(problem.solve())).modes(1)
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
