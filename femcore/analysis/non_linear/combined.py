"""The second-order solution of many combinations."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels.records import State
from femcore.system.condense import FORCE_ROWS
from femcore.system.solution import Problem, Solution


class Combinations(Solution):
    """Rows of `factors` on the cases of `first`. It keeps only the state at the nodes: loads, axial forces and
    polynomials are made when they are needed, by the `traced` of each kind."""

    is_of_second_order = True

    def __init__(self, first: Solution, factors: Floats, state: State, error: float) -> None:
        self.mesh, self.numbering, self.state, self.error = first.mesh, first.numbering, state, error
        self._cases, self._factors = first.problem, factors

    @property
    def unloaded(self) -> Problem:
        return self._cases

    @cached_property
    def problem(self) -> Problem:  # type: ignore[override]
        return replace(self._cases, loads=self._cases.loads.combined(self._factors))

    @cached_property
    def polynomials(self) -> Floats:
        return self.traced(np.arange(len(self._factors)))

    @cached_property
    def forces(self) -> Floats:
        return self.traced(np.arange(len(self._factors)), FORCE_ROWS)


class Outcome(NamedTuple):
    """`solution` holds those of the wanted combinations that have `settled`."""

    solution: Combinations
    settled: NDArray[np.bool_]
    largest: Floats  # each member's |N|
    compression: Floats  # each member's -N, or zero
