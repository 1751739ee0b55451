"""The critical factors out of the plane that member checks ask for: of N alone, of M alone, and of both.

A length takes the factor of its part, cut out at its forks; or the whole frame's, if that is higher. Each starts
as a quick lower bound, and is made exact only where it may govern.
"""

import math
from typing import Literal

import numpy as np

from femcore.analysis.design.screening import Length
from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.system import LateralSystem, Part, Work
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property

Problem = Literal["N", "M", "both"]
_ROUGH, _EXACT = 0.1, 1e-4
_LARGEST_STRAIN = 0.1  # a factor that strains steel more is as good as infinite: its λ is below 0.15


class CriticalFactors:
    def __init__(self, system: LateralSystem, forces: Forces) -> None:
        self._system, self._forces = system, forces
        self._works: dict[tuple[Problem, bool], Work] = {}
        self._bounds: dict[tuple[int, Problem, int], float] = {}
        self._exact: dict[tuple[int, Problem, int], float] = {}
        self._wholes: dict[tuple[Part, Problem, int], float] = {}
        self._hosts = {
            int(system.members[item]): number for number, part in enumerate(system.parts) for item in part.strings
        }

    def bounds(self, length: Length, problem: Problem, rows: Ints) -> Floats:
        """The best that is known so far."""
        return np.array(
            [min(self._bound(part, problem, row) for part in self._parts(length, problem, row)) for row in rows]
        )

    def is_exact(self, length: Length, problem: Problem, row: int) -> bool:
        return all(part < 0 or (part, problem, row) in self._exact for part in self._parts(length, problem, row))

    def refine(self, length: Length, problem: Problem, row: int) -> None:
        for number in self._parts(length, problem, row):
            if number < 0 or (number, problem, row) in self._exact:
                continue
            part, factor = self._system.parts[number], self._bound(number, problem, row)
            if 0 < factor < math.inf:
                factor = part.least_factor(self._work(problem, False), row, _EXACT, factor, factor * (1 + 2 * _ROUGH))
            if factor < math.inf:
                factor = max(factor, self._of_whole(part, problem, row, factor))
            self._exact[number, problem, row] = factor

    def _parts(self, length: Length, problem: Problem, row: int) -> list[int]:
        """A hinged bar leans on another part. It answers for that too, if nothing there is in compression."""
        host = self._hosts.get(length.member)
        if host is None or problem == "M" or (self._forces.N[row, self._system.parts[host].elements] < 0).any():
            return [length.part]
        return [length.part, host]

    def _bound(self, number: int, problem: Problem, row: int) -> float:
        key = (number, problem, row)
        if number < 0 or key in self._exact:
            return self._exact.get(key, math.inf)
        if key not in self._bounds:
            part, work = self._system.parts[number], self._work(problem, False)
            self._bounds[key] = part.least_factor(work, row, _ROUGH, below=_highest(part, work, row))
        return self._bounds[key]

    def _of_whole(self, part: Part, problem: Problem, row: int, known: float) -> float:
        """0 unless it is above the factor that is known."""
        if not len(part.elements):
            return 0.0
        whole = next((each for each in self._whole.parts if part.elements[0] in each.elements), None)
        if whole is None:
            return 0.0
        if (whole, problem, row) not in self._wholes:
            work = self._work(problem, True)
            factor = whole.least_factor(work, row, _EXACT, known, max(_highest(whole, work, row), 2 * known))
            if factor == known:
                return 0.0
            self._wholes[whole, problem, row] = factor
        return self._wholes[whole, problem, row]

    @cached_property
    def _whole(self) -> LateralSystem:
        return LateralSystem(self._system.mesh)

    def _work(self, problem: Problem, whole: bool) -> Work:
        if (problem, whole) not in self._works:
            forces, none = self._forces, np.zeros(self._forces.N.shape)
            if problem != "both":
                forces = Forces(forces.N, none, none, none) if problem == "N" else forces._replace(N=none)
            self._works[problem, whole] = (self._whole if whole else self._system).work(forces)
        return self._works[problem, whole]


def _highest(part: Part, work: Work, row: int) -> float:
    return _LARGEST_STRAIN / (float(work.strain[row, part.items].max()) or 1e-300)
