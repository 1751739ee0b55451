"""Newton's method, from a guess to a point of equilibrium."""

from typing import NamedTuple

import numpy as np

from femcore.analysis.large.deformed import Deformed
from femcore.analysis.large.layout import Layout
from femcore.arrays import Floats
from femcore.kernels.large.newton import correct

_NONE = np.zeros(0)


class Point(NamedTuple):
    """A state of equilibrium, with the path's direction there and its count of negative eigenvalues."""

    system: Deformed
    state: Floats
    tangent: Floats
    negative: int

    @property
    def factor(self) -> float:
        return self.state.item(-1)

    def heading(self, onwards: Floats) -> "Point":
        """With the tangent that leads on. A stable path leads to more load."""
        return self._replace(tangent=-self.tangent) if self.negative and self.tangent @ onwards < 0 else self

    def on(self, layout: Layout) -> "Point":
        state, tangent = (layout.taken_from(self.system.layout, each) for each in (self.state, self.tangent))
        return Point(Deformed(self.system.case, layout), state, tangent, self.negative)


class Step(NamedTuple):
    """Newton's `correction` at a fixed load factor, and the `rate` of the state per load factor."""

    correction: Floats
    rate: Floats
    negative: int  # eigenvalues of the tangent stiffness


def tried(system: Deformed, state: Floats, spring: float, push: float) -> Step | None:
    """None where the equations are singular. A `spring` holds each node in the matrix alone; a `push` acts on each."""
    correction, rate = np.empty(len(state)), np.empty(len(state))
    negative = correct(system.elements, system.loading, state, _NONE, 0, (True, spring, push), correction, rate)
    return Step(correction, rate, negative) if negative >= 0 else None


def unloaded(system: Deformed) -> Point | None:
    """None unless the structure is stable there."""
    state, rate = np.zeros(system.layout.size), np.empty(system.layout.size)
    negative = correct(system.elements, system.loading, state, _NONE, 0, (True, 0.0, 0.0), _NONE, rate)
    return None if negative else Point(system, state, rate, 0)


def counted(system: Deformed, state: Floats, spring: float = 0.0) -> int:
    """The negative eigenvalues. Singular equations count as one."""
    negative = correct(system.elements, system.loading, state, _NONE, 0, (True, spring, 0.0), _NONE, _NONE)
    return negative if negative >= 0 else 1


def corrected(system: Deformed, guess: Floats, normal: Floats = _NONE) -> Point | None:
    """Within the plane of that `normal`, or else at the same load factor. None if it does not converge."""
    state, rate, switches = guess.copy(), np.empty(len(guess)), system.case.setting.switches
    negative = correct(
        system.elements, system.loading, state, normal, switches, (False, 0.0, 0.0), np.empty(len(guess)), rate
    )
    return Point(system, state, rate, truly_negative(system, state, negative)) if negative >= 0 else None


def truly_negative(system: Deformed, state: Floats, negative: int) -> int:
    """Free play that no load acts on has no stiffness at all, and round-off must not count that as negative."""
    setting = system.case.setting
    if not (negative and setting.connectors.one_way):
        return negative
    return counted(system, state, setting.noise if setting.is_loose_with(system.parts_off(state)) else 0.0)
