"""The lowest values of a parameter at which the exact stiffness matrix turns singular.

On spans too short to buckle or resonate by themselves the matrix has no poles, so its negative pivots count the
eigenvalues below the parameter (Wittrick and Williams). Bisection on that count can miss none, and finds repeated
ones as often as they occur. The stationary mixed energy of each mode then removes what round-off and the finite
stiffness of rigid parts have left.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Ints, superpose
from femcore.errors import ConvergenceError
from femcore.kernels import records as r
from femcore.kernels.records import State
from femcore.system.pencil import Pencil
from femcore.system.solution import Solution

_BRACKET = 1e-10
_WIDE_BRACKETS = (1e-2, 1e-5)
_REPEATED = 1e-8
_GROWTH = 3.0
_MOST_SPANS = 20_000
_MOST_POLISHES = 8
_POLISHED = 1e-7  # what is then left is of the order of its square


class Mode(NamedTuple):
    value: float
    solution: Solution  # of one case, in arbitrary scale


class Spectrum(NamedTuple):
    modes: list[Mode]
    pencil: Pencil
    searched_to: float


def lowest_modes(
    counts_at: Callable[[float], Ints],
    pencil_on: Callable[[Ints], Pencil],
    wanted: int,
    guess: float,
    ceiling: float,
    rough_shape: bool = False,
) -> Spectrum:
    """The `wanted` lowest modes, or all that lie below `ceiling` or can be resolved.

    For one mode whose shape may be rough, the value comes as exactly in half the time.
    """
    high = min(guess, ceiling / 2)
    counts = counts_at(high)
    pencil = pencil_on(counts)
    # A member in high tension can call for spans without end, which a small model should not wait for.
    most_spans = counts.sum() + min(4000 + 200 * len(counts) + 10 * wanted, _MOST_SPANS)
    while (below := pencil.equations(high).negative) < wanted and high < ceiling * (1 - 1e-5):
        higher = min(_GROWTH * high, (high + ceiling) / 2)
        finer = counts_at(higher)
        if finer.sum() > most_spans:
            break
        high = higher
        if (finer > counts).any():
            counts, pencil = finer, pencil_on(finer)
    counted = {0.0: 0, high: below}
    if rough_shape and wanted == 1 and below and (first := _from_wide_bracket(pencil, counted)):
        return Spectrum([first], pencil, high)
    values = _bisect(pencil, min(wanted, below), counted)
    modes: list[Mode] = []
    while len(modes) < len(values):
        repeated = [value for value in values[len(modes) :] if value <= values[len(modes)] * (1 + _REPEATED)]
        polished = [_polish(pencil, repeated[0], mode) for mode in _shapes(pencil, repeated[0], len(repeated))]
        if any(mode is None for mode in polished):
            high = repeated[0]
            break
        modes += [mode for mode in polished if mode is not None]
    return Spectrum(sorted(modes, key=lambda mode: mode.value), pencil, high)


def _from_wide_bracket(pencil: Pencil, counted: dict[float, int]) -> Mode | None:
    """Polishing may end at another mode than the first, which one more count shows."""
    for bracket in _WIDE_BRACKETS:
        (value,) = _bisect(pencil, 1, counted, bracket)
        try:
            mode = _polish(pencil, value, _shapes(pencil, value, 1)[0])
        except ConvergenceError:
            continue
        if mode and abs(mode.value / value - 1) < bracket and not pencil.equations(mode.value * (1 - 1e-6)).negative:
            return mode
    return None


def _bisect(pencil: Pencil, wanted: int, counted: dict[float, int], bracket: float = _BRACKET) -> list[float]:
    values = []
    for number in range(1, wanted + 1):
        high = min(value for value, below in counted.items() if below >= number)
        low = max(value for value, below in counted.items() if below < number and value < high)
        while high - low > bracket * high:
            if high < 1e-30 * max(counted):
                raise ConvergenceError(
                    "The structure has next to no stiffness in one motion, so its eigenvalues cannot be found. "
                    'In place of a huge A or I use axial = "rigid" or bending = "rigid".'
                )
            middle = (low + high) / 2 if low else high / 8
            counted[middle] = pencil.equations(middle).negative
            low, high = (low, middle) if counted[middle] >= number else (middle, high)
        values.append((low + high) / 2)
    return values


def _shapes(pencil: Pencil, value: float, count: int) -> list[Solution]:
    """So close to an eigenvalue, the response to any load is the mode."""
    equations, size = pencil.equations(value), pencil.problem.frame.size
    random, levers = np.random.default_rng(0), np.array([1.0, 1.0, size])
    loads = pencil.problem.loads.nothing(count)
    loads = loads._replace(nodal=random.standard_normal(loads.nodal.shape) * levers)
    loading = np.zeros((count, len(pencil.mesh.ends)), r.LOADING)
    loading["resultant"] = random.standard_normal((*loading.shape, 3)) * levers
    state = equations.at_rest(loads)
    equations.round(loads, loading, state)
    moves = np.concatenate([state.elements[field] * levers for field in ("start_move", "end_move")], axis=1)
    problem, effects = replace(pencil.problem, loads=loads.nothing(1)), pencil.effects(value).pieces
    return [
        Solution(
            problem,
            pencil.mesh,
            pencil.numbering,
            effects,
            State(*(superpose(mix[None], part) for part in state)),
            0.0,
        )
        for mix in _untangle(moves.reshape(count, -1))
    ]


def _untangle(vectors: Floats) -> Floats:
    """Rows that mix the vectors into echelon form, in which separate structures get separate modes."""
    both = np.hstack([vectors, np.eye(len(vectors))])
    for number, row in enumerate(both):
        pivot = np.abs(row[: vectors.shape[1]]).argmax()
        row /= row[pivot]
        others = np.arange(len(both)) != number
        both[others] -= both[others, pivot, None] * row
    return both[:, vectors.shape[1] :]


def _polish(pencil: Pencil, value: float, shape: Solution) -> Mode | None:
    """None for a mode in which only rigid parts deform: that has no finite eigenvalue."""
    unloaded, found = shape.problem.loads, value
    for number in range(_MOST_POLISHES):
        (energy, rigid_work), (nearby, _) = (pencil.energy(at, shape.state) for at in (value, value * (1 - 1e-4)))
        if nearby == energy:
            break
        shift = 1e-4 * energy / (nearby - energy)
        if number == 0 and shift > 0.3 and rigid_work > 0.5 * energy:
            return None
        value *= 1 + shift
        if not abs(value / found - 1) < 0.3:
            break
        if abs(shift) < _POLISHED:
            return Mode(float(value), replace(shape, effects=pencil.effects(value).pieces))
        pencil.equations(value).round(unloaded, np.zeros((1, len(pencil.mesh.ends)), r.LOADING), shape.state)
    raise ConvergenceError(
        "The structure's stiffnesses differ too much to find its eigenvalues with 16 digits. "
        'In place of a huge A or I use axial = "rigid" or bending = "rigid", and join very short members.'
    )
