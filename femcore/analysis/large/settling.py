"""The state under the whole load, reached by raising it from nothing."""

from collections.abc import Mapping

import numpy as np

from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.newton import Point, corrected
from femcore.analysis.large.path import LIMIT_POINT, Path
from femcore.analysis.large.refining import refined
from femcore.analysis.large.solution import DeformedSolution
from femcore.analysis.non_linear.contact import Contact
from femcore.analysis.non_linear.driver import PastLimitError, iterate
from femcore.errors import ConvergenceError
from femcore.results.member import MemberState
from femcore.structure.structure import Loads, Structure

ACCURACY = 1e-8  # of the largest movement and of the largest force, anywhere along a member


def settle_deformed(
    structure: Structure, name: str, loads: Loads, lengths: Mapping[int, float]
) -> tuple[DeformedSolution, dict[int, MemberState]]:
    path = Path(Case(structure, name, loads, lengths), 1.0)
    for point, kind in path:
        if kind is not None:
            what = "snaps through or gives way" if kind == LIMIT_POINT else "buckles"
            raise PastLimitError(
                f"'{name}' lies past the first {kind}: the structure {what} at the factor {point.factor:.6g}. "
                "Stiffen or brace it, or reduce the load; limit_load shows the path."
            )
    finish = _Finish(path.point)
    solution = iterate(finish.solve, [finish.update], 60, name, "Check the foundations, and very slender members.")
    grounded = {member: MemberState(contact=finish.contact.touching(member)) for member in finish.contact.lifted}
    return solution, solution.member_states() | grounded


class _Finish:
    """Cuts the members at the edges of contact, along the curves of cables, and wherever accuracy asks for it."""

    def __init__(self, point: Point) -> None:
        self._point, self._case = point, point.system.case
        self.contact, self._kept = Contact(self._case.frame), point.system.breaks
        self._system, self._hung = point.system, not self._case.frame.cables

    def solve(self) -> DeformedSolution:
        if self._system is not self._point.system:
            point = corrected(self._system, self._point.on(self._system).state)
            if point is None or point.negative:
                raise ConvergenceError(
                    f"'{self._case.name}' lies so near to a limit point or bifurcation that its state cannot be found "
                    "accurately. Reduce the load; limit_load gives the factor."
                )
            self._point = point
        return DeformedSolution(self._point)

    def update(self, solution: DeformedSolution) -> list[str]:
        counts = self._system.mesh.span_counts
        if changing := self.contact.update(solution):
            lifted = self.contact.lifted.items()
            edges = {member: np.append(self._kept.get(member, []), stretches) for member, stretches in lifted}
            self._system = Deformed(self._case, counts, self._kept | edges)
            return changing
        if finer := refined(self._point, ACCURACY):
            self._system, self._kept = finer, finer.breaks
        elif solution.cables is not None and not self._hung:
            self._kept, self._hung = self._system.breaks | solution.cables.breaks(), True
            self._system = Deformed(self._case, counts, self._kept)
        else:
            return []
        return ["the subdivision of the members"]
