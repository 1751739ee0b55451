"""Solves a mesh under its loads: finds how stiff its rigid parts must be made, and judges the accuracy."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Records, numbers
from femcore.errors import ConvergenceError, FemcoreError, ModelError
from femcore.kernels.records import State
from femcore.kernels.refinement import SETTLED
from femcore.structure.structure import Loads
from femcore.system.condense import Elements
from femcore.system.equations import STIFFENINGS, Equations, solve_at_once
from femcore.system.mesh import Mesh
from femcore.system.numbering import Numbering
from femcore.system.sharing import needs_passes, share

_LEAST_ACCURACY = 1e-5
_LOST_IN_ROUND_OFF = 1e-5  # displacements this far below the largest of the iteration


class UnstableError(Exception):
    """The stiffness matrix of second-order theory is not positive definite."""


class _Attempt(NamedTuple):
    equations: Equations
    state: State
    error: float


def equilibrate(
    mesh: Mesh, numbering: Numbering, elements: Elements, loads: Loads, extra: Floats | None = None, loose: bool = False
) -> tuple[State, float]:
    """The state under all cases, from one factorisation, and its relative error.

    With `extra` given the theory is of second order, and an indefinite matrix raises `UnstableError`. For a
    `loose` frame the error is the equilibrium residual, which stays large if the load drives the mechanism.
    """
    if extra is None and not loose and elements.stand_in is None and numbering.pattern is None:
        state, error = solve_at_once(mesh, numbering, elements.response, loads)
        if error <= SETTLED:
            return state, error
    attempts = _attempts(mesh, numbering, elements, loads, extra, loose)
    best = first = next(attempts, None)
    if best is None or first is None:
        raise UnstableError
    if loose:
        found = best.state.norms
        return best.state, float(max(found["residual"].max(), (found["gap"] / found["move_scale"]).max()))
    norms = [first.state.norms]
    while best.error > SETTLED and (stiffer := next(attempts, None)):
        norms.append(stiffer.state.norms)
        best = stiffer if stiffer.error < best.error else best
    if elements.stand_in is not None and best.error <= _LEAST_ACCURACY:
        best = _without_overshoot(best, attempts, loads)
        if needs_passes(mesh, elements.stand_in):
            best = _Attempt(
                best.equations, *share(mesh, loads, elements.stand_in, best.state, partial(best.equations.solve, loads))
            )
        if best.equations is not first.equations:
            best = best._replace(error=max(best.error, _sensitivity(best, loads)))
    if not best.error <= _LEAST_ACCURACY:
        raise _failure(mesh, elements, np.concatenate(norms[:3]))
    return best.state, best.error


def _attempts(
    mesh: Mesh, numbering: Numbering, elements: Elements, loads: Loads, extra: Floats | None, loose: bool
) -> Iterator[_Attempt]:
    """With ever stiffer rigid parts. In second-order theory only those count whose matrix is definite."""
    at_nodes, definite = np.zeros((len(numbering.nodes), 3)) if extra is None else extra, False
    for number, stiffening in enumerate(STIFFENINGS if elements.stand_in else STIFFENINGS[:1]):
        if number > 2 and not definite:
            return
        equations = Equations(mesh, numbering, elements, at_nodes, stiffening, loose)
        if extra is None or not equations.negative:
            definite, (state, error) = True, equations.solve(loads)
            yield _Attempt(equations, state, error if error < math.inf else math.inf)


def _without_overshoot(best: _Attempt, attempts: Iterator[_Attempt], loads: Loads) -> _Attempt:
    """Rigid parts may first give way so much that the true displacements are lost in its round-off.

    Stiffer ones are taken only while that helps, because they share redundant forces less accurately.
    """
    while (lost := _moved_share(best.state) < _LOST_IN_ROUND_OFF).any():
        stiffer = next(attempts, None) if best.state.moves[lost].any() else None
        if stiffer is None or max(stiffer.error, _sensitivity(stiffer, loads)) > SETTLED:
            break
        shrunk = stiffer.state.norms["move_scale"] < 0.1 * best.state.norms["move_scale"]
        if not (lost & shrunk & (_moved_share(stiffer.state) > 1e-14)).any():  # or else they are truly zero
            break
        best = stiffer
    return best


def _moved_share(state: State) -> Floats:
    ends = np.abs(state.elements["end_move"]).max(axis=(1, 2), initial=0.0)
    return np.asarray(np.maximum(ends, np.abs(state.moves).max(axis=(1, 2), initial=0.0)) / state.norms["move_scale"])


def _sensitivity(attempt: _Attempt, loads: Loads) -> float:
    """How much the state changes if each element is misfit by the round-off of its own displacement."""
    equations, state = attempt.equations, State(*(part.copy() for part in attempt.state))
    loading, moves = equations.elements.response.loading.copy(), state.elements["end_move"]
    loading["deformation"] += 2e-16 * moves * np.random.default_rng(0).uniform(-1, 1, moves.shape)
    return equations.round(loads, loading, state)


def _failure(mesh: Mesh, elements: Elements, norms: Records) -> FemcoreError:
    """A gap that stays open in a rigid part, although the forces balance, is one that no force can close."""
    frame = mesh.frame
    gaps = np.nan_to_num(norms["gap"] / norms["move_scale"]) * (norms["residual"] < SETTLED)
    row = int(norms["worst_element"][gaps.argmax()])
    if elements.stand_in and numbers(elements.stand_in.form)[row].any() and gaps.max() > SETTLED:
        element = mesh.frame_element(row)
        return ModelError(
            f"{'members' if element < len(frame.members) else 'links'}.{frame.element_names[element]}: it is rigid, "
            "but temperature, misfit or settlement force it to deform, which would take an infinite force. "
            "Make it elastic, or let a support give way."
        )
    p = frame.properties
    stiffness = np.maximum(
        1 / (p["axial"] * p["length"]),
        12 / (np.where(p["bending"], p["bending"], np.inf) * p["length"] ** 3),
    )
    return ConvergenceError(
        "The structure's stiffnesses differ too much for 16 digits, or it is very nearly a mechanism, so no result "
        f"can be trusted. The stiffest member is '{frame.element_names[int(stiffness.argmax())]}'. "
        'In place of a huge A or I use axial = "rigid" or bending = "rigid", and join very short members.'
    )
