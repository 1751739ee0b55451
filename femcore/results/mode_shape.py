"""The shape of a buckling or vibration mode."""

from typing import Any

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.results.member import MemberResult
from femcore.results.result import Result
from femcore.results.values import Displacement
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

__all__ = ["ModeShape"]


class ModeShape:
    """Scaled so that its largest ux or uy, wherever on a member that lies, is +1."""

    def __init__(self, name: str, structure: Structure, solution: Solution) -> None:
        fields = Fields(solution.mesh, solution.polynomials)
        peaks = np.concatenate([fields.all_extremes(row)[:, :, 0].ravel() for row in (r.UX, r.UY)])
        peaks = np.append(peaks, solution.displacements[0, :, :2])
        self.name = name
        self._result = Result(name, structure, solution, np.array([1 / peaks[np.abs(peaks).argmax()]]))

    @property
    def displacements(self) -> Floats:
        """(nodes, 3)"""
        return self._result.displacements

    def displacement(self, node: str | int) -> Displacement:
        return self._result.displacement(node)

    def member(self, name: str | int) -> MemberResult:
        return self._result.member(name)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        whole = self._result.to_dict(stations)
        members = {name: {key: member[key] for key in ("x", "ux", "uy")} for name, member in whole["members"].items()}
        return {"displacements": whole["displacements"], "members": members}
