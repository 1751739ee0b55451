"""The critical factors out of the plane that member checks ask for: of N alone, of M alone, and of both.

A length takes the factor of its part, cut out at its forks; or the whole frame's, if that is higher. Each starts
as a quick lower bound, and is made exact only where it may govern.
"""

import math
from functools import partial
from typing import Literal

import numpy as np

from femcore.analysis.design.lengths import Length
from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.parts import ALL_FORCES, AXIAL, BENDING, Part
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats, Ints
from femcore.kernels.octets import WIDTH

Problem = Literal["N", "M", "both"]
_SHARES = {"N": AXIAL, "M": BENDING, "both": ALL_FORCES}
_ROUGH, _EXACT = 0.01, 1e-4
_LARGEST_STRAIN = 0.1  # a factor that strains steel more is as good as infinite: its λ is below 0.15


class _Known:
    """Lower bounds on one part's factors in one problem, by loading. They are within `_ROUGH`, or not known yet."""

    def __init__(self, part: Part, problem: Problem, forces: Forces, strain: float) -> None:
        self._search = partial(part.least_factors, forces, strain=strain, shares=_SHARES[problem])
        self.factors, self._exact = np.full(len(forces.N), math.nan), set[int]()

    def rough(self, rows: Ints) -> Floats:
        if len(new := rows[np.isnan(self.factors[rows])]):
            self.factors[new] = self._search(new, _ROUGH)
        return np.asarray(self.factors[rows])

    def make_exact(self, row: int, beside: float) -> None:
        """Unless it is sure to stay below another factor."""
        factor = float(self.factors[row])
        if row in self._exact or not 0 < factor < math.inf or factor * (1 + _ROUGH) < beside:
            return
        self._exact.add(row)
        self.factors[row] = self._search(np.array([row]), _EXACT, above=factor, below=factor * (1 + 1.5 * _ROUGH))[0]


class CriticalFactors:
    def __init__(self, system: LateralSystem, forces: Forces) -> None:
        self._system, self._forces = system, Forces(*map(np.ascontiguousarray, forces))
        self._known: dict[tuple[Part, Problem], _Known] = {}
        self._wholes = [system.uncut(part) for part in system.parts]
        self._hosts = {
            member: number for number, part in enumerate(system.parts) for member in system.strings_of(part).tolist()
        }
        self._uncompressed = {
            host: np.asarray((forces.N[:, system.elements_of(system.parts[host])] >= 0).all(axis=(1, 2)))
            for host in set(self._hosts.values())
        }

    def bounds(self, length: Length, problem: Problem, rows: Ints) -> Floats:
        """The best that is known so far."""
        found = np.full(len(rows), math.inf) if length.part < 0 else self._bounds_of(length.part, problem, rows)
        if (host := self._host(length, problem)) is not None and (leans := self._uncompressed[host][rows]).any():
            found[leans] = np.minimum(found[leans], self._bounds_of(host, problem, rows[leans]))
        return found

    def refine(self, length: Length, problem: Problem, rows: Ints) -> None:
        """Make the first loading's factor exact, or else far better. The others are the next in line."""
        row, host = int(rows[0]), self._host(length, problem)
        for number in [length.part] if host is None or not self._uncompressed[host][row] else [length.part, host]:
            if number < 0 or not (own := self._of(self._system.parts[number], problem)).factors[row] < math.inf:
                continue
            if (part := self._wholes[number]) is None:
                own.make_exact(row, 0.0)
                continue
            whole = self._of(part, problem)
            if math.isnan(whole.factors[row]):
                whole.rough(rows[np.isnan(whole.factors[rows])][:WIDTH])  # as cheap as one alone
                if whole.factors[row] > own.factors[row] * (1 + _ROUGH):
                    continue
            own.make_exact(row, whole.factors[row])
            whole.make_exact(row, own.factors[row])

    def _host(self, length: Length, problem: Problem) -> int | None:
        """A hinged bar leans on another part. It answers for that too, if nothing there is in compression."""
        return None if problem == "M" else self._hosts.get(length.member)

    def _of(self, part: Part, problem: Problem) -> _Known:
        if (part, problem) not in self._known:
            # The most strained member of the whole frame says nothing of how slender the others are.
            strain = _LARGEST_STRAIN if part in self._system.parts else math.inf
            self._known[part, problem] = _Known(part, problem, self._forces, strain)
        return self._known[part, problem]

    def _bounds_of(self, number: int, problem: Problem, rows: Ints) -> Floats:
        found = self._of(self._system.parts[number], problem).rough(rows)
        whole = self._wholes[number]
        return found if whole is None else np.fmax(found, self._of(whole, problem).factors[rows])
