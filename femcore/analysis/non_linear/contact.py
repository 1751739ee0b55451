"""Where members touch ground that takes no tension."""

from itertools import groupby

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.kernels.polynomials import evaluate, find_zeros
from femcore.structure.structure import Frame
from femcore.system.solution import Solution

Stretches = list[tuple[float, float]]

_NOISE = 1e-11  # of the largest displacement
_SETTLED = 1e-10  # of the member's length
_BEYOND = 1e-8  # a lifted stretch reaches so much further, so that round-off leaves no pull at its edge
_NEARLY_SETTLED = 1e-7  # enough where round-off allows no more: forces depend on its square


class Contact:
    """`lifted` holds the stretches of each member that do not touch its ground."""

    def __init__(self, frame: Frame) -> None:
        self._lengths, self._shift = frame.properties["length"], np.inf
        self._names = frame.element_names
        self.lifted: dict[int, Stretches] = {member: [] for member in frame.lifting_ground}

    def update(self, solution: Solution) -> list[str]:
        found = {member: _above_ground(solution, member) for member in self.lifted}
        shifts = {member: self._shift_of(member, stretches) for member, stretches in found.items()}
        previous, self._shift = self._shift, max(shifts.values(), default=0.0)
        if self._shift <= _SETTLED or previous / 2 <= self._shift <= _NEARLY_SETTLED:
            return []
        self.lifted = found
        return [self._names[member] for member, shift in shifts.items() if shift > _SETTLED]

    def touching(self, member: int) -> list[list[float]]:
        ends = [0.0, *np.ravel(self.lifted[member]).tolist(), float(self._lengths[member])]
        return [[first, last] for first, last in zip(ends[::2], ends[1::2], strict=True) if last > first]

    def touching_less_than(self, share: float) -> list[int]:
        """The members that touch over less than that share of their length."""
        return [m for m in self.lifted if sum(b - a for a, b in self.touching(m)) < share * self._lengths[m]]

    def _shift_of(self, member: int, stretches: Stretches) -> float:
        if len(stretches) != len(self.lifted[member]):
            return np.inf
        return float(np.abs(np.subtract(stretches, self.lifted[member])).max(initial=0.0) / self._lengths[member])


def _above_ground(solution: Solution, member: int) -> Stretches:
    pieces = solution.mesh.pieces
    first, last = pieces.of_member[member : member + 2]
    table, height = pieces.table[first:last], _normal_displacement(solution, member, first, last)
    zeros = np.empty(height.size)
    zeros = zeros[: find_zeros(table, height, zeros)]
    ends = np.union1d(np.append(zeros, table["end"][-1]), table["start"])
    middles = np.empty((1, 1, len(ends) - 1))
    evaluate(table, height[None, :, None], 0, len(table), (ends[:-1] + ends[1:]) / 2, False, middles)
    stretches: Stretches = []
    length, heights = float(ends[-1]), middles[0, 0]
    for _, run in groupby(range(len(heights)), key=(heights > 0).__getitem__):
        rows = list(run)
        if heights[rows].max() > _NOISE * solution.state.norms["move_scale"][0]:
            start = max(float(ends[rows[0]]) - _BEYOND * length, 0.0)
            end = min(float(ends[rows[-1] + 1]) + _BEYOND * length, length)
            stretches.append((stretches.pop()[0] if stretches and start <= stretches[-1][1] else start, end))
    return stretches


def _normal_displacement(solution: Solution, member: int, first: int, last: int) -> Floats:
    pieces, (cos, sin) = solution.mesh.pieces, solution.mesh.frame.chord(member)
    ux, uy = solution.polynomials[0, first:last, r.UX], solution.polynomials[0, first:last, r.UY]
    along, across = cos * ux + sin * uy, cos * uy - sin * ux
    if member not in solution.mesh.frame.shapes:
        return np.asarray(across)
    series = pieces.shapes[pieces.table["series"][first:last]]
    return np.array(
        [
            (np.convolve(y, shape["tangent_x"]) - np.convolve(x, shape["tangent_y"]))[: r.TERMS]
            for x, y, shape in zip(along, across, series, strict=True)
        ]
    )
