"""Newton's method, from a guess to a point of equilibrium."""

from typing import NamedTuple

import numpy as np

from femcore.analysis.large.deformed import Deformed, Step
from femcore.arrays import Floats

SETTLED = 1e-7  # the last correction, which leaves far less
_NOISY = 1e-6  # enough where round-off allows no more
_MOST_ROUNDS = 14


class Point(NamedTuple):
    """A state of equilibrium, with the path's direction there and its count of negative eigenvalues."""

    system: Deformed
    state: Floats
    tangent: Floats
    negative: int

    @property
    def factor(self) -> float:
        return float(self.state[-1])

    def heading(self, onwards: Floats) -> "Point":
        """With the tangent that leads on. A stable path leads to more load."""
        return self._replace(tangent=-self.tangent) if self.negative and self.tangent @ onwards < 0 else self

    def on(self, system: Deformed) -> "Point":
        state, tangent = (system.taken_from(self.system, each) for each in (self.state, self.tangent))
        return Point(system, state, tangent, self.negative)


def tried(system: Deformed, state: Floats, spring: float = 0.0, push: Floats | float = 0.0) -> Step | None:
    """None where the equations are singular."""
    try:
        with np.errstate(all="ignore"):
            step = system.step(state, spring, push)
    except np.linalg.LinAlgError:
        return None
    return step if np.isfinite(step.correction).all() and np.isfinite(step.rate).all() else None


def corrected(system: Deformed, state: Floats, normal: Floats | None = None) -> Point | None:
    """Within the plane of that `normal`, or else at the same load factor. None if it does not converge."""
    previous, frame = np.inf, system.case.frame
    switches = len(frame.one_way) + len(system.case.structure.supports.lifting) + 10 * len(frame.lifting_ground)
    for rounds in range(_MOST_ROUNDS + min(2 * switches, 40)):
        if (step := tried(system, state)) is None:
            return None
        change = step.correction
        if normal is not None:
            change = change - step.rate * (normal @ change) / (normal @ step.rate)
        state, sizes = state + change, system.largest(change)
        size = (sizes / system.scales(state)).max()
        if size <= SETTLED or previous / 2 <= size <= _NOISY:
            return Point(system, state, step.rate, step.negative)
        if not sizes[0] < 1 or (rounds > 2 and size > 2 * previous and not switches):
            return None
        previous = size
    return None
