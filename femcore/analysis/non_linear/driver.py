"""The one loop of all non-linear analyses: solve a linear problem, let each non-linear part answer, and repeat.

A new kind of non-linearity is an `update(solution)`, which adapts to the solution and names what has not settled.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from femcore.analysis.non_linear.cables import Cables, catenary_of
from femcore.analysis.non_linear.contact import Contact
from femcore.analysis.non_linear.one_way import Off, OneWayParts
from femcore.analysis.non_linear.second_order import SecondOrder, past_buckling
from femcore.arrays import Floats
from femcore.errors import ConvergenceError, MechanismError, listing
from femcore.kernels import records as r
from femcore.results.member import MemberState
from femcore.structure.structure import Loads, Structure, load_rows
from femcore.system.critical import Stressed
from femcore.system.equilibrium import UnstableError
from femcore.system.mechanism import free_motion, require_stable
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_Solved = TypeVar("_Solved")

_BALANCED = 1e-9  # a larger residual in a loose frame means that the load drives the mechanism
_LAST_CONTACT, _EDGE = 1e-4, 0.05  # of a member's length: as good as no contact; so little that digits may run out
_MOST_SPAN_ROUNDS = 400_000  # for one member on ground without tension


class PastLimitError(MechanismError):
    """The load lies past a limit point or a bifurcation of its path."""


def iterate(
    solve: Callable[[], _Solved], updates: Sequence[Callable[[_Solved], list[str]]], rounds: int, name: str, cure: str
) -> _Solved:
    for _ in range(rounds):
        solution = solve()
        changing = [part for update in updates for part in update(solution)]
        if not changing:
            return solution
    raise ConvergenceError(
        f"Under '{name}' the state of {listing(dict.fromkeys(changing))} keeps changing, so there is no result. {cure}"
    )


def settle(structure: Structure, name: str, loads: Loads, order: int, lengths: Mapping[int, float]) -> "State":
    """The state under one case. `lengths` are the unstressed ones of cables and tightened bars."""
    state = State(structure, name, loads, lengths, braced=order > 1)
    state.settle()
    if order == 2:  # first order has found the parts that brace the frame: only now can it be called unstable
        state.second_order = SecondOrder(state.solution)
        state.settle()
    if structure.frame.cables:  # once more, on pieces that follow the cables' final curves
        state.breaks = state.cables.breaks()
        state.settle()
    return state


class State:
    """One case on its way to a consistent `solution`.

    A `braced` structure takes up its free play, so that it has a stiffness; any other rests in the middle of it.
    """

    solution: Solution

    def __init__(self, structure: Structure, name: str, loads: Loads, lengths: Mapping[int, float], braced: bool):
        self.frame, self.name, self._braced = structure.frame, name, braced
        self._bar_lengths = {bar: lengths[bar] for bar in self.frame.tightened}
        self.parts, self.contact = OneWayParts(structure, self._with_tightening(loads)), Contact(self.frame)
        catenaries = {cable: catenary_of(self.frame, loads, cable, lengths[cable]) for cable in self.frame.cables}
        self.cables = Cables(self.frame, catenaries, float(loads.sway[0]))
        self.second_order: SecondOrder | None = None
        self.breaks: dict[int, Floats] = {}
        self.free_play = False
        self._problem: Problem | None = None

    def settle(self) -> None:
        self._seen: set[Off] = set()
        self._singly, self._problem = False, self._problem if not self.breaks else None
        cure = "Check that the structure can carry this load without the parts that go slack or lift off."
        if self.second_order:
            cure = "The load is probably near the limit of stability: check it with buckle, and stiffen the structure."
        elif self.frame.lifting_ground:
            cure += " A long member settles on its ground sooner with its weight."
        try:
            self.solution = iterate(self._solve, [self._update], self._most_rounds(), self.name, cure)
        except ConvergenceError:
            if self._free_motion(self.parts.off, _EDGE) is not None and self.contact.touching_less_than(_EDGE):
                raise self._no_equilibrium(_EDGE) from None
            raise
        if self.solution.problem.loose and self.solution.error > _BALANCED:
            raise self._no_equilibrium()
        if self._braced and not self.second_order and not self.parts.loads.sway.any():
            self.free_play = any(self._free_motion(self.parts.off | {part}) is not None for part in self.parts.idle())

    def cross_free_play(self) -> None:
        """Sway to the other side of it."""
        for part in self.parts.idle():
            if self._free_motion(self.parts.off | {part}) is not None:
                self._switch_to(self.parts.take_up_play(self.parts.off | {part}, self._free_motion, opening=part))
                self.settle()

    def member_states(self) -> dict[int, MemberState]:
        bars = {p.number: MemberState(active=p not in self.parts.off) for p in self.parts.parts if not p.is_support}
        grounded = {member: MemberState(contact=self.contact.touching(member)) for member in self.contact.lifted}
        for bar, length in self._bar_lengths.items():
            bars[bar] = bars.get(bar, MemberState())._replace(unstressed_length=length)
        return bars | grounded | self.cables.states()

    def _with_tightening(self, loads: Loads) -> Loads:
        """A tightened bar is too short by the same amount under any load factor."""
        rows = [loads.table]
        for bar, unstressed in self._bar_lengths.items():
            length = self.frame.properties["length"][bar]
            rows.append(load_rows(bar, r.STRAIN, 0.0, length, ((unstressed - length) / length, 0, 0, 0), r.GLOBAL))
        return loads.with_table(np.concatenate(rows)) if self._bar_lengths else loads

    def _solve(self) -> Solution:
        problem = self._problem = self._problem or self._present_problem()
        if self.second_order is None:
            return problem.solve()
        try:
            return self.second_order.solve(problem)
        except UnstableError:
            if problem.loose:
                raise self._no_equilibrium() from None
        # With parts off this is only a trial: the frame sways in its buckling mode until one of them engages.
        spectrum = Stressed(problem, self.second_order.forces).modes(1) if self.parts.off else None
        if spectrum and spectrum.modes:
            sway, off = spectrum.modes[0].solution.displacements[0], self.parts.off
            self.parts.off = self._last_solved
            caught = self.parts.take_up_play(off, lambda trial: sway if trial == off else None)
            if caught != off and caught not in self._seen:
                self._switch_to(caught)
                return self._solve()
        raise past_buckling(problem, self.name)

    def _update(self, solution: Solution) -> list[str]:
        if changing := self.contact.update(solution):
            self._problem = None
        changing += self.cables.update(solution)
        if self.second_order:
            changing += self.second_order.update(solution)
        wrong, old = self.parts.contradicted(solution), self.parts.off
        self._last_solved = old
        if not wrong or (changing and self.second_order):  # a small force shows its sign only once N has settled
            return changing
        # Switch all wrong parts at once; once a state recurs, only the first one, which cannot cycle (Murty).
        self._singly = self._singly or old in self._seen
        self._seen.add(old)
        off = old.symmetric_difference(wrong[:1] if self._singly else wrong)
        self._switch_to(self.parts.take_up_play(off, self._free_motion) if self._braced else off)
        return changing + [self.parts.name(part) for part in self.parts.parts if part in old ^ self.parts.off]

    def _switch_to(self, off: Off) -> None:
        self.parts.off, self._problem = off, None

    def _present_problem(self) -> Problem:
        problem = replace(self.parts.problem(self.parts.off), lifted=self.contact.lifted, extra_breaks=self.breaks)
        problem.cables = self.cables if self.frame.cables else None
        problem.loose = self._free_motion(self.parts.off) is not None
        if problem.loose and any(map(self.contact.touching, self.contact.touching_less_than(_LAST_CONTACT))):
            raise self._no_equilibrium()  # the contact has shrunk to an edge, over which the structure tips
        return problem

    def _free_motion(self, off: Off, least_contact: float = _LAST_CONTACT) -> Floats | None:
        airborne = self.contact.touching_less_than(least_contact)
        if not (off or airborne):
            return None
        problem = self.parts.problem(off)
        found = free_motion(problem.frame, problem.supports, airborne)
        return None if found is None else found[0]

    def _most_rounds(self) -> int:
        """A weightless member peels off its ground by about a span a round, which on thousands would take hours."""
        switching = (100 if self.second_order else 10) * len(self.parts.parts)
        if not self.frame.lifting_ground:
            return switching + 200
        spans = span_counts(self.frame)[self.frame.lifting_ground]
        return switching + min(200 + 3 * int(spans.sum()), max(_MOST_SPAN_ROUNDS // int(spans.max()), 8))

    def _no_equilibrium(self, least_contact: float = _LAST_CONTACT) -> MechanismError:
        airborne, problem = self.contact.touching_less_than(least_contact), self.parts.problem(self.parts.off)
        off = [part for part in self.parts.parts if part in self.parts.off]
        names = listing([*map(self.parts.name, off), *(self.frame.element_names[member] for member in airborne)])
        if airborne or any(part.is_support for part in off):
            without_bars = frozenset(part for part in off if part.is_support)
            if (motion := self._free_motion(without_bars, least_contact)) is not None:
                return MechanismError(
                    f"Under '{self.name}' the structure overturns or lifts off: once {names} lose contact, nothing "
                    "balances the load. Add weight, widen the footing, or anchor it.",
                    motion,
                )
        cause = f"Under '{self.name}' there is no equilibrium once {names} went slack or lifted off."
        try:
            require_stable(problem.frame, problem.supports, airborne)
        except MechanismError as error:
            return MechanismError(f"{cause} {error}", error.motion)
        return MechanismError(cause)
