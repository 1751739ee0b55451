"""Second-order theory for many combinations at once, which spares the Python work of taking them in turn.

Each combination still has its own axial forces and its own matrix. All start from first-order theory, and each
round corrects the solution and the axial forces together. Whatever does not settle quickly and stably here is left
to `second_order`, which takes more care and can say what is wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from femcore.analysis.non_linear.second_order import MARGIN, leaning_arms
from femcore.arrays import Floats, superpose
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.kernels.records import State
from femcore.structure.structure import Structure
from femcore.system.axial_forces import effects_of, follow, force_ranges
from femcore.system.condense import condense
from femcore.system.equations import STIFFENINGS, Equations
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_SETTLED = 1e-10
_MOST_ROUNDS = 30
_SLOW = 0.3  # a round that gains less calls for a fresh factorisation
_ELEMENTS_AT_A_TIME = 4000
_WIDEST_SHARED_BAND = 48


def solve_together(structure: Structure, names: Sequence[str]) -> Iterator[tuple[str, Solution, int]]:
    """Those of the cases and combinations that could be solved, each with its solution and its place in that."""
    if not names or not _is_ordinary(structure):
        return
    factors = structure.factor_rows(names)
    try:
        first = _first_order(structure, factors)
    except (MechanismError, ConvergenceError):
        return
    narrow = first.numbering.pattern is None and first.numbering.bandwidth <= _WIDEST_SHARED_BAND
    step = max(_ELEMENTS_AT_A_TIME // len(first.mesh.ends), 1) if narrow else 1
    for start in range(0, len(names), step):
        solution = _iterate(first, factors[start : start + step])
        if solution is not None:
            yield from ((name, solution, number) for number, name in enumerate(names[start : start + step]))


def _is_ordinary(structure: Structure) -> bool:
    """In bedded arcs the ground changes N, and rigid beams and ties need the passes of `sharing`."""
    frame, p = structure.frame, structure.frame.properties
    bedded_arcs = any(p["ground"][member] and frame.curvature(member) for member in frame.shapes)
    return not (
        structure.non_linear_parts()
        or frame.has_ties_among_rigid_members
        or bedded_arcs
        or np.count_nonzero(p["rigid_bending"] * (p["kind"] != r.BAR))
    )


def _first_order(structure: Structure, factors: Floats) -> Solution:
    """Of all cases, on spans short enough for every combination."""
    problem = Problem(structure.frame, structure.supports, structure.loads)
    first = problem.solve()
    largest, compression = force_ranges(first.mesh, superpose(factors, first.polynomials[:, :, r.N]))
    counts = span_counts(
        structure.frame,
        MARGIN * largest,
        np.minimum(compression, 0.5 / (structure.frame.properties["shear"] + 1e-300)),
    )
    return problem.solve(counts) if (counts > first.mesh.span_counts).any() else first


def _iterate(first: Solution, factors: Floats) -> Solution | None:
    mesh, numbering = first.mesh, first.numbering
    loads, state = first.problem.loads.combined(factors), State(*(superpose(factors, part) for part in first.state))
    state.norms[:] = superpose(np.abs(factors), first.state.norms)
    effects = effects_of(mesh, superpose(factors, first.polynomials[:, :, r.N]), state.elements)
    equations, previous = None, 3.0
    with np.errstate(all="ignore"):
        for number in range(_MOST_ROUNDS):
            elements, fresh = condense(mesh, loads, effects.pieces), equations is None
            equations = equations or Equations(mesh, numbering, elements, effects.nodes, STIFFENINGS[0])
            equations.system, before = equations.system._replace(form=elements.response.form), state.elements.copy()
            change = equations.round(leaning_arms(loads, effects), elements.response.loading, state)
            if equations.negative or not change < 1e3:
                return None
            rate = min(3 * change / previous, 1.0)
            # Only a fresh factorisation shows that the final axial forces leave the frame stable.
            if fresh and number >= 2 and change * rate <= _SETTLED:
                break
            follow(effects, mesh, before, state.elements)
            if rate > _SLOW or change * rate**2 <= 10 * _SETTLED:  # or the next round may well be the last
                equations = None
            previous = change or 1e-300
        else:
            return None
    forces = effects.pieces["axial_force"].reshape(len(factors), -1, r.TERMS)
    largest, compression = force_ranges(mesh, forces)
    near_shear_buckling = (compression * mesh.frame.properties["shear"]).max() > 0.5
    if near_shear_buckling or (span_counts(mesh.frame, largest, compression) > mesh.span_counts).any():
        return None
    return Solution(replace(first.problem, loads=loads), mesh, numbering, effects.pieces, state, first.error)
