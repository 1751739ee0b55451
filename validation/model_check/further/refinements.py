"""Deflection lines by hand with ever more chords, until they settle."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from validation.model_check.further.finding import NotChecked
from validation.model_check.hand.flexibility import Flexibility, chord_counts
from validation.model_check.hand.statics import Statics

AGREES = 0.01
_SETTLED = 0.15  # of a difference: if halving the chords changes it by less, they are not its cause

_Found = TypeVar("_Found")


class Refinements:
    """Flexibilities with ever more chords, each made once."""

    def __init__(self, statics: Statics) -> None:
        self.statics = statics
        self._made: dict[int, Flexibility] = {}

    def __iter__(self) -> Iterator[Flexibility]:
        for count in chord_counts(self.statics):
            if count not in self._made:
                self._made[count] = Flexibility(self.statics, count)
            yield self._made[count]

    def settle(self, work: Callable[[Flexibility], tuple[float, _Found]]) -> tuple[bool, _Found]:
        """Refines until the difference from the solver, which `work` returns first, is small, or no more chords fit."""
        differences: list[float] = []
        for flexibility in self:
            difference, found = work(flexibility)
            if abs(difference) <= AGREES / 2:
                return True, found
            differences.append(difference)
        if not differences:
            raise NotChecked("the model has too many members for a deflection line by hand")
        last = differences[-1]
        if abs(last) <= AGREES or np.isnan(last):
            return bool(abs(last) <= AGREES), found
        if len(differences) > 1 and abs(last - differences[-2]) <= _SETTLED * abs(last):
            return False, found
        raise NotChecked(f"the deflection line by hand did not settle; it ended {100 * last:+.1f} % off")
