"""Second-order theory for many combinations at once, which spares the Python work of taking them in turn.

Each starts from its first-order solution, which comes by superposition. Whatever does not settle quickly and stably is
left to the driver, which takes more care and can say what is wrong.
"""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from femcore.analysis.non_linear.additions import Additions
from femcore.analysis.non_linear.combined import Outcome
from femcore.analysis.non_linear.lanes import Lanes, fits_lanes
from femcore.analysis.non_linear.second_order import MARGIN
from femcore.arrays import Floats, Ints
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.progress import counted_off
from femcore.structure.structure import Frame, Structure
from femcore.system.axial_forces import force_ranges
from femcore.system.condense import condense
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_SETTLED = 1e-10
MOST_SPANS = 100  # so taut a member cancels nearly all its first-order bending, and as many digits
_PIECES_AT_A_TIME = 6000
_PIECES_IN_LANES = 100_000
_WIDEST_SHARED_BAND = 48


class Together:
    """Solves cases and combinations of one structure. What they share is kept from one call to the next."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._first: FirstOrder | None = None

    def solve(self, names: Sequence[str]) -> Iterator[tuple[Solution, list[str]]]:
        """Solutions, each with the names of its cases."""
        structure = self._structure
        if not names or structure.non_linear_parts() or not is_ordinary(structure.frame):
            return
        factors = structure.factor_rows(names)
        try:
            first = self._first or FirstOrder(Problem(structure.frame, structure.supports, structure.loads), factors)
        except (MechanismError, ConvergenceError):
            return
        if first.mesh.span_counts.max() > MOST_SPANS:
            return
        self._first, step = first, first.at_a_time
        for start in counted_off(range(0, len(names), step), "combinations in second order", len(names), step):
            some = slice(start, start + step)
            outcome = first.in_second_order(factors[some])
            if outcome is None and first.spans_needed is not None and first.spans_needed.max() <= MOST_SPANS:
                first = self._first = FirstOrder(first.solution.problem, factors, first.spans_needed)
                outcome = first.in_second_order(factors[some])
            if outcome is not None:
                yield outcome.solution, list(compress(names[some], outcome.settled.tolist()))


def is_ordinary(frame: Frame) -> bool:
    """In bedded arcs the ground changes N, and rigid beams and ties need the passes of `sharing`."""
    p = frame.properties
    unusual = p["ground"] * p["curvature"] + p["rigid_bending"] * (p["kind"] != r.BAR)
    return not (frame.has_ties_among_rigid_members or np.count_nonzero(unusual))


class FirstOrder:
    """The solution of all cases, on spans short enough for every combination of `factors`."""

    def __init__(self, problem: Problem, factors: Floats, least_spans: Ints | int = 1) -> None:
        solution, frame = problem.solve(), problem.frame
        largest, compression = force_ranges(solution.mesh, solution.forces[:, :, r.N], factors)
        counts = span_counts(
            frame, MARGIN * largest, np.minimum(compression, 0.5 / (frame.properties["shear"] + 1e-300))
        )
        counts = np.maximum(counts, least_spans)
        self.spans_needed: Ints | None = None  # where second order has raised a force far above that of first order
        self.solution = solution = problem.solve(counts) if (counts > solution.mesh.span_counts).any() else solution
        self.mesh, numbering, pieces = solution.mesh, solution.numbering, len(solution.mesh.pieces.table)
        elements, self._of_members = condense(self.mesh, problem.loads), self.mesh.geometry["reach"][:, 0] != 0
        # Of each span as a cantilever under each case, as refinement counts it among the rotations.
        self._bending = elements.response.loading["deformation"][:, self._of_members, 2] / 20
        narrow = numbering.pattern is None and numbering.bandwidth <= _WIDEST_SHARED_BAND
        in_lanes = narrow and fits_lanes(frame)
        self._solver = Lanes(solution, elements) if in_lanes else Additions(solution)
        self.at_a_time = max((_PIECES_IN_LANES if in_lanes else _PIECES_AT_A_TIME * narrow) // pieces, 1)

    def in_second_order(self, factors: Floats) -> Outcome | None:
        with np.errstate(all="ignore"):
            outcome = self._solver.settle(factors, _SETTLED)
        if outcome is None or not self._spans_suffice(outcome.largest, outcome.compression):
            return None
        state = outcome.solution.state
        first, last = (np.abs(state.elements[end][:, self._of_members, 2]) for end in ("start_move", "end_move"))
        turns = np.maximum(np.maximum(first, last), np.abs(factors[outcome.settled] @ self._bending))
        state.norms["rotation"] = turns.max(axis=1, initial=0.0)
        return outcome

    def _spans_suffice(self, largest: Floats, compression: Floats) -> bool:
        mesh = self.mesh
        near_shear_buckling = (compression * mesh.frame.properties["shear"]).max() > 0.5
        if near_shear_buckling:
            return False
        if (span_counts(mesh.frame, largest, compression) > mesh.span_counts).any():
            self.spans_needed = np.maximum(span_counts(mesh.frame, MARGIN * largest, compression), mesh.span_counts)
            return False
        return True
