"""The critical factors out of the plane that member checks ask for: of N alone, of M alone, and of both.

A length takes the factor of its part, cut out at its forks; or the whole frame's, if that is higher. Each starts
as a quick lower bound, and is made exact only where it may govern.
"""

import math
from typing import Literal

import numpy as np

from femcore.analysis.design.lengths import Length
from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.parts import ALL_FORCES, AXIAL, BENDING, Part
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property

Problem = Literal["N", "M", "both"]
_SHARES = {"N": AXIAL, "M": BENDING, "both": ALL_FORCES}
_ROUGH, _EXACT = 0.05, 1e-4
_LARGEST_STRAIN = 0.1  # a factor that strains steel more is as good as infinite: its λ is below 0.15


class CriticalFactors:
    def __init__(self, system: LateralSystem, forces: Forces) -> None:
        self._system, self._forces = system, Forces(*map(np.ascontiguousarray, forces))
        shape = (len(system.parts), len(forces.N))
        self._bounds = {problem: np.full(shape, math.nan) for problem in _SHARES}
        self._exact: set[tuple[int, Problem, int]] = set()
        self._wholes: dict[tuple[Part, Problem, int], float] = {}
        self._hosts = {
            member: number for number, part in enumerate(system.parts) for member in system.strings_of(part).tolist()
        }
        self._uncompressed = {
            host: (forces.N[:, system.elements_of(system.parts[host])] >= 0).all(axis=(1, 2))
            for host in set(self._hosts.values())
        }

    def bounds(self, length: Length, problem: Problem, rows: Ints) -> Floats:
        """The best that is known so far."""
        found = np.full(len(rows), math.inf) if length.part < 0 else self._bounds_of(length.part, problem, rows)
        if (host := self._host(length, problem)) is not None and (leans := self._uncompressed[host][rows]).any():
            found[leans] = np.minimum(found[leans], self._bounds_of(host, problem, rows[leans]))
        return found

    def refine(self, length: Length, problem: Problem, row: int) -> None:
        host = self._host(length, problem)
        for number in [length.part] if host is None or not self._uncompressed[host][row] else [length.part, host]:
            if number < 0 or (number, problem, row) in self._exact:
                continue
            part, factor = self._system.parts[number], float(self._bounds_of(number, problem, np.array([row]))[0])
            if 0 < factor < math.inf:
                below = factor * (1 + 2 * _ROUGH)
                factor = part.least_factor(
                    self._forces, row, _EXACT, above=factor, below=below, shares=_SHARES[problem]
                )
            if factor < math.inf:
                factor = max(factor, self._of_whole(part, problem, row, factor))
            self._bounds[problem][number, row] = factor
            self._exact.add((number, problem, row))

    def _host(self, length: Length, problem: Problem) -> int | None:
        """A hinged bar leans on another part. It answers for that too, if nothing there is in compression."""
        return None if problem == "M" else self._hosts.get(length.member)

    def _bounds_of(self, number: int, problem: Problem, rows: Ints) -> Floats:
        known = self._bounds[problem][number]
        if len(new := rows[np.isnan(known[rows])]):
            known[new] = self._system.parts[number].least_factors(
                self._forces, new, _ROUGH, strain=_LARGEST_STRAIN, shares=_SHARES[problem]
            )
        return np.asarray(known[rows])

    def _of_whole(self, part: Part, problem: Problem, row: int, known: float) -> float:
        """0 unless it is above the factor that is known."""
        elements = self._system.elements_of(part)
        whole = self._whole.get(int(elements[0])) if len(elements) else None
        if whole is None:
            return 0.0
        if (whole, problem, row) not in self._wholes:
            shares = _SHARES[problem]
            factor = whole.least_factor(self._forces, row, _EXACT, above=known, strain=_LARGEST_STRAIN, shares=shares)
            if factor == known:
                return 0.0
            self._wholes[whole, problem, row] = factor
        return self._wholes[whole, problem, row]

    @cached_property
    def _whole(self) -> dict[int, Part]:
        """By element, its part of the frame that is not cut."""
        system = LateralSystem(self._system.mesh)
        return {element: part for part in system.parts for element in system.elements_of(part).tolist()}
