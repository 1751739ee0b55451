"""Factorises the stiffness matrix, by the method that suits its size and shape."""

from typing import Protocol

import numpy as np

from femcore.arrays import Floats
from femcore.kernels.factor import band, supernodal
from femcore.kernels.factor.dense import STEP
from femcore.kernels.factor.pattern import Pattern
from femcore.kernels.factor.tile import COLUMNS
from femcore.system.numbering import Numbering

# Multiplications over unknowns^1.5. A plane grid takes 20 to 45; many long members that cross take far more.
_TANGLED = 250


class Factor(Protocol):
    negative: int  # pivots that were not positive: by Sylvester's law, as many eigenvalues are not

    def solve(self, loads: Floats) -> None:
        """Overwrite the loads (cases, unknowns) with the displacements."""


def factorise(numbering: Numbering, blocks: Floats, diagonal: Floats) -> Factor:
    """The matrix is the elements' `blocks` plus `diagonal` (nodes, 3). It need not be definite."""
    if numbering.pattern is None:
        return Band(numbering, blocks, diagonal)
    if numbering.pattern.work > _TANGLED * numbering.count**1.5:
        from femcore.system.cholmod import try_cholmod

        if (factor := try_cholmod(numbering, blocks, diagonal)) is not None:
            return factor
    return Supernodal(numbering, numbering.pattern, blocks, diagonal)


class Band:
    def __init__(self, numbering: Numbering, blocks: Floats, diagonal: Floats) -> None:
        self.width = numbering.bandwidth + STEP  # the first row of a step is padded to the reach of its last
        self.values = np.zeros(numbering.count * self.width)
        band.assemble(numbering.ends, numbering.unknowns, blocks, diagonal, self.values, self.width)
        self.negative = band.factorise(self.values, self.width)

    def solve(self, loads: Floats) -> None:
        band.solve(self.values, self.width, loads)


class Supernodal:
    def __init__(self, numbering: Numbering, pattern: Pattern, blocks: Floats, diagonal: Floats) -> None:
        if pattern.first_unknown[-1] != numbering.count:  # the kernels would write out of bounds
            raise ValueError("The pattern belongs to another numbering.")
        heights, self.widest = np.diff(pattern.first_unknown), int(np.diff(pattern.first_column).max(initial=0))
        self.pattern, self.values = pattern, np.empty(pattern.first_value[-1] + COLUMNS)
        self.values[-COLUMNS:] = 0.0  # a tile reads beyond the end
        supernodal.assemble(pattern, numbering.ends, numbering.unknowns, blocks, diagonal, self.values)
        self.negative = supernodal.factorise(pattern, np.arange(len(heights)).repeat(heights), self.widest, self.values)

    def solve(self, loads: Floats) -> None:
        supernodal.solve(self.pattern, self.values, loads, np.empty(self.widest))
