"""Estimates what first- and second-order theory leave out: a member that turns or bends also shortens its chord.

That shortening, ∫ θ²/2 ds, is put on the structure as a misfit. In most frames it moves next to nothing. A flat roof
or arch sinks under it, and so turns further, until it snaps through.
"""

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.structure.structure import Frame
from femcore.system.condense import NO_EFFECTS
from femcore.system.equations import STIFFENINGS, Equations
from femcore.system.solution import Solution

SLENDER = 250.0  # length over radius of gyration
MATTERS = 0.03  # of the largest displacement
_SNAPS_FIRST = 0.15  # the same at the critical load; two flat bars have 0.5, and snap at a fifth of that load
_NO_ROTATION = 1e-4  # radians
_CURE = "Set order = 3 in [analysis], which counts it; limit_load finds the load at which it snaps through."


def hanging_members(frame: Frame) -> np.ndarray:
    """Flags for cables and thin pin-ended rods, whose sag says nothing about the frame."""
    p, hinged = frame.properties, ~frame.geometry["joint"][: len(frame.members), :, 2].any(axis=1)
    hanging = hinged & (p["length"] ** 2 * p["bending"] > SLENDER**2 * p["axial"]) & (p["rigid_bending"] == 0)
    hanging &= p["kind"] != r.SHAPED
    hanging[frame.cables] = True
    return np.asarray(hanging)


def neglected_share(solution: Solution, copies: int = 1) -> Floats:
    """For each case, and within it each of the frame's equal `copies`: the displacement left out, over the largest."""
    mesh, frame = solution.mesh, solution.mesh.frame
    spans, cases = len(mesh.member_of), len(solution.state.moves)
    # (directions, spans, cases), so that each step runs along the cases
    start, end = (solution.state.elements[field][:, :spans].T.copy() for field in ("start_move", "end_move"))
    along, across = mesh.geometry["reach"][:spans].T[..., None]
    counted = ~hanging_members(frame)[mesh.member_of, None]
    lengths = np.hypot(along, across)
    turn = (along * (end[1] - start[1]) - across * (end[0] - start[0])) / np.where(lengths, lengths, 1.0) ** 2
    first, last = start[2] - turn, end[2] - turn
    strain = (turn**2 / 2 + (2 * first**2 - first * last + 2 * last**2) / 30) * counted
    if strain.max() < _NO_ROTATION**2:
        return np.zeros(cases * copies)
    moves = _shortened(solution, np.eye(spans)) @ strain if spans < cases else _shortened(solution, strain)
    sag = np.maximum(np.abs(first), np.abs(last)) * lengths / 4
    own = np.maximum(np.abs(start[:2]), np.abs(end[:2])).max(axis=0) + sag
    left_out = np.abs(moves).max(axis=0)[mesh.ends[:spans].T].max(axis=0)
    firsts = mesh.first_span[: -1 : len(frame.members) // copies]
    largest, added = (np.maximum.reduceat(each * counted, firsts) for each in (own, left_out))
    return np.ravel((added / np.where(largest > 0, largest, np.inf)).T)


def _shortened(solution: Solution, strain: Floats) -> Floats:
    """The displacements (x and y, nodes, cases) where the spans shorten by `strain` (spans, cases)."""
    mesh, problem, spans = solution.mesh, solution.unloaded, len(strain)
    loads = problem.loads.nothing(strain.shape[1])
    elements = problem.elements(mesh, loads, NO_EFFECTS)
    loading = np.zeros_like(elements.response.loading)
    loading["deformation"][:, :spans, :2] = -strain.T[..., None] * mesh.geometry["reach"][:spans]
    extra = np.zeros((len(mesh.coordinates), 3))
    equations = Equations(mesh, solution.numbering, elements, extra, STIFFENINGS[0], problem.loose)
    state = equations.at_rest(loads)
    equations.round(loads, loading, state)
    return state.moves[..., :2].T.copy()


def about_second_order(share: float, name: str) -> list[str]:
    """For a neglected share that matters."""
    return [
        f"Under '{name}' the change of geometry that second-order theory leaves out adds {100 * share:.0f} % or "
        f"more to the displacements, and a flat roof or arch may snap through. {_CURE}"
    ]


def about_critical_factor(name: str, solution: Solution, factor: float, order: int = 1) -> list[str]:
    """From the first-order `solution` of the load to which the factor applies."""
    share = neglected_share(solution)[0]
    if not (share * factor > _SNAPS_FIRST and share > MATTERS / 3):
        return []
    return [
        f"Under '{name}' the geometry changes much before the critical factor {factor:.3g} is reached, which linear "
        f"buckling leaves out: a flat roof or arch may snap through at a fraction of it. "
        + (_CURE if order < 3 else "limit_load finds that load.")
    ]
