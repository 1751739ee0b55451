"""The linear envelope of combinations that are not listed: at each point, the worst of each choice is picked."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.model.combination_sets import CombinationSet
from femcore.results.envelope import StandingLoads
from femcore.results.fields import Fields
from femcore.results.values import Extremes
from femcore.system.solution import Solution

_ROUND_OFF = 1e-14
_MOST_HALVINGS = 60


class PickedLoads:
    """The bounds of a whole set of combinations of the cases of one solution."""

    def __init__(self, solution: Solution, combinations: CombinationSet) -> None:
        self._solution, self._set = solution, combinations
        self._cases = Fields(solution.mesh, solution.polynomials)
        self._peaks: dict[int, tuple[Ints, StandingLoads]] = {}

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        values = self._cases.at(member, x, before).take(rows, axis=1)
        flat = values.reshape(len(values), -1)
        low, high = self._set.greatest(np.hstack([-flat, flat])).reshape(2, *values.shape[1:])
        return -low, high

    def extremes(self, member: int, row: int) -> Extremes:
        self.peak_combinations(row)
        return self._peaks[row][1].extremes(member, row)

    def at(self, member: int, row: int, x: float, before: bool) -> Extremes:
        values = self._cases.at(member, np.array([x]), before)[:, row, 0]
        return self._governing(values).at(member, row, x, before)

    def reaction(self, node: int, direction: int) -> Extremes:
        return self._governing(self._solution.reactions[:, node, direction]).reaction(node, direction)

    def displacement(self, node: int, direction: int) -> Extremes:
        return self._governing(self._solution.displacements[:, node, direction]).displacement(node, direction)

    def peak_combinations(self, row: int) -> Ints:
        """Those that give some member its least or its greatest value of this quantity."""
        if row not in self._peaks:
            of_member = self._solution.mesh.pieces.of_member
            owners = np.arange(len(of_member) - 1).repeat(np.diff(of_member))
            series = self._solution.polynomials[:, :, row]
            peaks = _peaks(self._set, np.hstack([-series, series]), np.append(owners, owners + len(of_member) - 1))
            indices = np.unique(self._set.governing(peaks))
            self._peaks[row] = indices, self._only(indices)
        return self._peaks[row][0]

    def _governing(self, values: Floats) -> StandingLoads:
        return self._only(self._set.governing(np.stack([-values, values], axis=1)))

    def _only(self, indices: Ints) -> StandingLoads:
        return StandingLoads(self._solution, self._set.rows(indices), [self._set[i] for i in indices.tolist()])


def _peaks(combinations: CombinationSet, series: Floats, owners: Ints) -> Floats:
    """The cases' values (cases, owners) at the point where the envelope of each owner's pieces is greatest.

    No polynomial exceeds its greatest Bernstein coefficient, and these are linear in the cases. So their envelope
    bounds all combinations over a whole interval. Intervals that could beat the best point yet are halved.
    """
    terms = 1 + int(np.flatnonzero(series.any(axis=(0, 1))).max(initial=0))
    to_bernstein, left, right = _bernstein(terms)
    hulls = series[..., :terms] @ to_bernstein
    slack = _ROUND_OFF * np.abs(hulls).max(axis=(1, 2)).sum()
    best = np.full(owners[-1] + 1, -np.inf)
    found = np.zeros((len(series), len(best)))
    for _ in range(_MOST_HALVINGS):
        bounds = combinations.greatest(hulls.reshape(len(hulls), -1)).reshape(-1, terms)
        for end in (0, -1):  # the first and the last coefficient are the values at the ends
            np.maximum.at(best, owners, bounds[:, end])
            leads = bounds[:, end] == best[owners]
            found[:, owners[leads]] = hulls[:, leads, end]
        open_ = bounds.max(axis=1) > best[owners] + slack
        if not open_.any():
            break
        hulls, owners = np.hstack([hulls[:, open_] @ left, hulls[:, open_] @ right]), np.tile(owners[open_], 2)
    return found


@cache
def _bernstein(terms: int) -> tuple[Floats, Floats, Floats]:
    """The matrices from powers to Bernstein coefficients, and from those to the ones of the left and right half."""
    binomials = np.array([[math.comb(i, k) for i in range(terms)] for k in range(terms)], dtype=float)
    left = binomials / 2.0 ** np.arange(terms)
    return binomials / binomials[:, -1:], left, left[::-1, ::-1].copy()
