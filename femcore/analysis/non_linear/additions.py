"""Second-order theory for many combinations of a frame with arcs or ground, or with too wide a band for `lanes`.

A combination's first-order solution comes by superposition. What second-order theory adds to it obeys the same
equations with no load but one: the first-order slope, acting as an initial slope. That addition is iterated here,
each combination with its own axial forces and its own matrix.
"""

import numpy as np

from femcore.analysis.non_linear.combined import Combinations, Outcome
from femcore.arrays import Floats, Ints, Records, superpose
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.kernels.axial_forces import shift_axial_forces, stiffen_arms
from femcore.kernels.combinations.settling import MOST_ROUNDS, SLOW
from femcore.kernels.records import State
from femcore.structure.structure import Loads
from femcore.system.axial_forces import Effects, effects_of, force_ranges
from femcore.system.condense import ALL_ROWS, NO_EFFECTS, condense, trace_members
from femcore.system.equations import STIFFENINGS, Equations
from femcore.system.solution import Solution


class Additions:
    """What all combinations of the cases of `first` share."""

    def __init__(self, first: Solution) -> None:
        self.first, mesh = first, first.mesh
        traced = trace_members(mesh, first.problem.loads, NO_EFFECTS, first.state.elements, r.TOTAL_SLOPE + 1)
        self.effects = effects_of(mesh, traced[:, :, r.N], first.state.elements)
        self.effects.pieces["lean"][:, : traced.shape[3]] = traced[:, :, r.TOTAL_SLOPE].reshape(-1, traced.shape[3])

    def settle(self, factors: Floats, tolerance: float) -> Outcome | None:
        """They settle or fail together."""
        mesh, state = self.first.mesh, State(*(superpose(factors, part) for part in self.first.state))
        effects = self.superposed_effects(factors)
        if (added := self._iterate(factors, tolerance, state, effects)) is None:
            return None
        addition, counted, error = added
        for total, part in zip(state[:-1], addition[:-1], strict=True):
            total.view(float)[...] += part.view(float)
        solution = _WithAdditions(self, factors, state._replace(norms=addition.norms), counted, error)
        ranges = force_ranges(mesh, effects.pieces["axial_force"].reshape(len(factors), -1, r.TERMS))
        return Outcome(solution, np.ones(len(factors), bool), *ranges)

    def superposed_effects(self, factors: Floats) -> Effects:
        pieces, nodes = (superpose(factors, part.reshape(factors.shape[1], -1)) for part in self.effects)
        return Effects(pieces.reshape(-1), nodes.reshape(-1, 3))

    def combined_loads(self, factors: Floats) -> Loads:
        loads, values = self._merged_loads
        return loads.with_values(factors, superpose(factors, values))

    @cached_property
    def _merged_loads(self) -> tuple[Loads, Floats]:
        return self.first.problem.loads.merged()

    def _iterate(
        self, factors: Floats, tolerance: float, first: State, effects: Effects
    ) -> tuple[State, Floats, float] | None:
        """What second-order theory adds, the forces of it that `effects` then hold, and its error."""
        mesh, count, nodes = self.first.mesh, len(factors), len(self.first.mesh.coordinates)
        loads, on_arms = self.first.problem.loads.nothing(count), effects.nodes.copy()
        loads = loads._replace(nodal=np.zeros((count, nodes, 3)))
        leaning = (factors @ self.first.problem.loads.sway)[:, None] - first.moves[..., 2]
        state = State(*(np.zeros(part.shape, part.dtype) for part in first))
        counted = np.zeros((count, len(mesh.ends), 2))
        scales = superpose(np.abs(factors), self.first.state.norms)
        state.norms["move_scale"], state.norms["force_floor"] = scales["move_scale"], scales["force_scale"] + 1e-300
        equations, previous, has_arms = None, 3.0, mesh.geometry["arm"].any()
        for number in range(MOST_ROUNDS):
            elements, fresh = condense(mesh, loads, effects.pieces), equations is None
            equations = equations or Equations(mesh, self.first.numbering, elements, effects.nodes, STIFFENINGS[0])
            equations.system = equations.system._replace(form=elements.response.form)
            if has_arms:
                loads.nodal[..., 2] = leaning * effects.nodes[:, 2].reshape(count, nodes)
            change = equations.round(loads, elements.response.loading, state)
            if equations.negative or not change < 1e3:
                return None
            rate = min(3 * change / previous, 1.0)
            # Only a fresh factorisation shows that the final axial forces leave the frame stable.
            if fresh and number >= 2 and change * rate <= tolerance:
                return state, counted, max(change * rate, self.first.error)
            shift_axial_forces(mesh.pieces, state.elements, counted, effects.pieces)
            if has_arms:
                effects.nodes[:] = on_arms
                stiffen_arms(mesh.ends, mesh.geometry, state.elements, 0.0, effects.nodes)
            if rate > SLOW or change * rate**2 <= 10 * tolerance:  # or the next round may well be the last
                equations = None
            previous = change or 1e-300
        return None


class _WithAdditions(Combinations):
    def __init__(self, shared: Additions, factors: Floats, state: State, added_forces: Floats, error: float) -> None:
        super().__init__(shared.first, factors, state, error)
        self._shared, self._added_forces = shared, added_forces

    @property
    def effects(self) -> Records:  # type: ignore[override]
        return self._effects(np.arange(len(self._factors)))

    def traced(self, cases: Ints, rows: int = ALL_ROWS, member: int | None = None) -> Floats:
        loads, states = self._shared.combined_loads(self._factors[cases]), self.state.elements.take(cases, axis=0)
        return trace_members(self.mesh, loads, self._effects(cases), states, rows, member)

    def _effects(self, cases: Ints) -> Records:
        effects = self._shared.superposed_effects(self._factors[cases]).pieces
        effects["lean"] = 0.0
        added = np.zeros((len(cases), len(self.mesh.ends)), r.ELEMENT_STATE)
        added["start_force"][..., :2] = self._added_forces[cases]
        shift_axial_forces(self.mesh.pieces, added, np.zeros((*added.shape, 2)), effects)
        return effects
