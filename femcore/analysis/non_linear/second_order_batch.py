"""Second-order theory for many combinations at once, which spares the Python work of taking them in turn.

A combination's first-order solution comes by superposition. What second-order theory adds to it obeys the same
equations with no load but one: the first-order slope, acting as an initial slope. That addition is iterated here,
each combination with its own axial forces and its own matrix. Whatever does not settle quickly and stably is left to
the driver, which takes more care and can say what is wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from femcore.analysis.non_linear.second_order import MARGIN
from femcore.arrays import Floats, Ints, Records, superpose
from femcore.caching import cached_property
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.kernels.axial_forces import shift_axial_forces, stiffen_arms
from femcore.kernels.records import State
from femcore.progress import counted_off
from femcore.structure.structure import Frame, Loads, Structure
from femcore.system.axial_forces import Effects, effects_of, force_ranges
from femcore.system.condense import ALL_ROWS, FORCE_ROWS, NO_EFFECTS, condense, trace_members
from femcore.system.equations import STIFFENINGS, Equations
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_SETTLED = 1e-10
_MOST_ROUNDS = 30
_SLOW = 0.3  # a round that gains less calls for a fresh factorisation
_MOST_SPANS = 100  # so taut a member cancels nearly all its first-order bending, and as many digits
_PIECES_AT_A_TIME = 6000
_WIDEST_SHARED_BAND = 48


def solve_together(structure: Structure, names: Sequence[str]) -> Iterator[tuple[str, Solution, int]]:
    """Those of the cases and combinations that could be solved, each with its solution and its place in that."""
    if not names or structure.non_linear_parts() or not is_ordinary(structure.frame):
        return
    factors = structure.factor_rows(names)
    try:
        first = FirstOrder(Problem(structure.frame, structure.supports, structure.loads), factors)
    except (MechanismError, ConvergenceError):
        return
    if first.mesh.span_counts.max() > _MOST_SPANS:
        return
    step = first.at_a_time
    for start in counted_off(range(0, len(names), step), "combinations in second order", len(names), step):
        solution = first.in_second_order(factors[start : start + step])
        if solution is None and first.spans_needed is not None and first.spans_needed.max() <= _MOST_SPANS:
            first = FirstOrder(first.solution.problem, factors, first.spans_needed)
            solution = first.in_second_order(factors[start : start + step])
        if solution is not None:
            yield from ((name, solution, number) for number, name in enumerate(names[start : start + step]))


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
        traced = trace_members(self.mesh, problem.loads, NO_EFFECTS, solution.state.elements, r.TOTAL_SLOPE + 1)
        self.effects = effects_of(self.mesh, traced[:, :, r.N], solution.state.elements)
        self.effects.pieces["lean"][:, : traced.shape[3]] = traced[:, :, r.TOTAL_SLOPE].reshape(-1, traced.shape[3])
        narrow = numbering.pattern is None and numbering.bandwidth <= _WIDEST_SHARED_BAND
        self.at_a_time = max(_PIECES_AT_A_TIME // pieces, 1) if narrow else 1

    def in_second_order(self, factors: Floats) -> "Combinations | None":
        state = State(*(superpose(factors, part) for part in self.solution.state))
        effects = self.superposed_effects(factors)
        with np.errstate(all="ignore"):
            added = self._iterate(factors, state, effects)
        if added is None or not self._spans_suffice(effects):
            return None
        addition, counted, error = added
        for total, part in zip(state[:-1], addition[:-1], strict=True):
            total.view(float)[...] += part.view(float)
        spans = state.elements[:, self.mesh.geometry["reach"][:, 0] != 0]
        turns = np.abs([spans["start_move"][..., 2], spans["end_move"][..., 2], factors @ self._bending / 20])
        addition.norms["rotation"] = turns.max(axis=(0, 2), initial=0.0)
        return Combinations(self, factors, state._replace(norms=addition.norms), counted, error)

    def superposed_effects(self, factors: Floats) -> Effects:
        pieces, nodes = (superpose(factors, part.reshape(factors.shape[1], -1)) for part in self.effects)
        return Effects(pieces.reshape(-1), nodes.reshape(-1, 3))

    def combined_loads(self, factors: Floats) -> Loads:
        loads, values = self._merged_loads
        return loads.with_values(factors, superpose(factors, values))

    @cached_property
    def _merged_loads(self) -> tuple[Loads, Floats]:
        return self.solution.problem.loads.merged()

    @cached_property
    def _bending(self) -> Floats:
        """Of each span as a cantilever under each case, as refinement counts it among the rotations."""
        loading = condense(self.mesh, self.solution.problem.loads).response.loading
        return np.asarray(loading["deformation"][:, self.mesh.geometry["reach"][:, 0] != 0, 2])

    def _iterate(self, factors: Floats, first: State, effects: Effects) -> tuple[State, Floats, float] | None:
        """What second-order theory adds, the forces of it that `effects` then hold, and its error."""
        mesh, count, nodes = self.mesh, len(factors), len(self.mesh.coordinates)
        loads, on_arms = self.solution.problem.loads.nothing(count), effects.nodes.copy()
        loads = loads._replace(nodal=np.zeros((count, nodes, 3)))
        leaning = (factors @ self.solution.problem.loads.sway)[:, None] - first.moves[..., 2]
        state, counted = (
            State(*(np.zeros(part.shape, part.dtype) for part in first)),
            np.zeros((count, len(mesh.ends), 2)),
        )
        scales = superpose(np.abs(factors), self.solution.state.norms)
        state.norms["move_scale"], state.norms["force_floor"] = scales["move_scale"], scales["force_scale"] + 1e-300
        equations, previous, has_arms = None, 3.0, mesh.geometry["arm"].any()
        for number in range(_MOST_ROUNDS):
            elements, fresh = condense(mesh, loads, effects.pieces), equations is None
            equations = equations or Equations(mesh, self.solution.numbering, elements, effects.nodes, STIFFENINGS[0])
            equations.system = equations.system._replace(form=elements.response.form)
            if has_arms:
                loads.nodal[..., 2] = leaning * effects.nodes[:, 2].reshape(count, nodes)
            change = equations.round(loads, elements.response.loading, state)
            if equations.negative or not change < 1e3:
                return None
            rate = min(3 * change / previous, 1.0)
            # Only a fresh factorisation shows that the final axial forces leave the frame stable.
            if fresh and number >= 2 and change * rate <= _SETTLED:
                return state, counted, max(change * rate, self.solution.error)
            shift_axial_forces(mesh.pieces, state.elements, counted, effects.pieces)
            if has_arms:
                effects.nodes[:] = on_arms
                stiffen_arms(mesh.ends, mesh.geometry, state.elements, 0.0, effects.nodes)
            if rate > _SLOW or change * rate**2 <= 10 * _SETTLED:  # or the next round may well be the last
                equations = None
            previous = change or 1e-300
        return None

    def _spans_suffice(self, effects: Effects) -> bool:
        mesh = self.mesh
        largest, compression = force_ranges(
            mesh, effects.pieces["axial_force"].reshape(-1, len(mesh.pieces.table), r.TERMS)
        )
        near_shear_buckling = (compression * mesh.frame.properties["shear"]).max() > 0.5
        if near_shear_buckling:
            return False
        if (span_counts(mesh.frame, largest, compression) > mesh.span_counts).any():
            self.spans_needed = np.maximum(span_counts(mesh.frame, MARGIN * largest, compression), mesh.span_counts)
            return False
        return True


class Combinations(Solution):
    """Keeps only the state at the nodes. Loads, axial forces and polynomials are made from it when they are needed."""

    def __init__(self, first: FirstOrder, factors: Floats, state: State, added_forces: Floats, error: float) -> None:
        self.mesh, self.numbering, self.state, self.error = first.mesh, first.solution.numbering, state, error
        self._first, self._factors, self._added_forces = first, factors, added_forces

    is_of_second_order = True

    @property
    def unloaded(self) -> Problem:
        return self._first.solution.problem

    @cached_property
    def problem(self) -> Problem:  # type: ignore[override]
        return replace(self._first.solution.problem, loads=self._first.combined_loads(self._factors))

    @property
    def effects(self) -> Records:  # type: ignore[override]
        return self._effects(np.arange(len(self._factors)))

    def traced(self, cases: Ints, rows: int = ALL_ROWS, member: int | None = None) -> Floats:
        if rows <= FORCE_ROWS and "forces" in self.__dict__:
            return self.forces[cases]
        loads, states = self._first.combined_loads(self._factors[cases]), self.state.elements.take(cases, axis=0)
        return trace_members(self.mesh, loads, self._effects(cases), states, rows, member)

    def traced_once(self) -> Floats:
        """Keeps N, V and M alone, which are asked for most and take a third of the memory."""
        polynomials = self.traced(np.arange(len(self._factors)))
        self.forces = polynomials[:, :, :FORCE_ROWS].copy()
        return polynomials

    def _effects(self, cases: Ints) -> Records:
        effects = self._first.superposed_effects(self._factors[cases]).pieces
        effects["lean"] = 0.0
        added = np.zeros((len(cases), len(self.mesh.ends)), r.ELEMENT_STATE)
        added["start_force"][..., :2] = self._added_forces[cases]
        shift_axial_forces(self.mesh.pieces, added, np.zeros((*added.shape, 2)), effects)
        return effects
