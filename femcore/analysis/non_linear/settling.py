"""Finds the state of one case in which every one-way part, all ground contact and every cable is consistent."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from femcore.analysis.non_linear.cables import Cables, catenary_of
from femcore.analysis.non_linear.one_way import Engagement, OneWayParts
from femcore.analysis.non_linear.second_order import second_order, with_imperfections
from femcore.errors import ConvergenceError, MechanismError, listing
from femcore.results.member import MemberState
from femcore.structure.structure import Loads, Structure
from femcore.system.mechanism import free_motion, require_stable
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

_BALANCED = 1e-9  # a larger residual in a loose frame means that the load drives the mechanism
_LAST_CONTACT = 1e-4  # of a member's length
_MOST_SPAN_ROUNDS = 400_000  # for one member on ground without tension
_FULL_STEPS = 30  # after which the cables' steps are damped


@dataclass(frozen=True)
class Settled:
    solution: Solution
    engagement: Engagement
    cables: Cables

    def member_states(self) -> dict[int, MemberState]:
        return self.engagement.member_states(self.cables.frame) | self.cables.states()


def settle(structure: Structure, name: str, loads: Loads, order: int, lengths: Mapping[int, float]) -> Settled:
    """`lengths` are the cables' unstressed ones."""
    frame = structure.frame
    cables = Cables(frame, {member: catenary_of(frame, loads, member, length) for member, length in lengths.items()})
    if not structure.non_linear_parts():
        first = Problem(frame, structure.supports, loads).solve()
        return Settled(first if order == 1 else second_order(first, name), Engagement(), cables)
    search = _Search(structure, name, loads, Engagement(), cables)
    if order == 1:
        solution = search.run(Problem.solve)
    else:  # find the parts that brace the frame before asking whether it is stable
        search.run(lambda problem: with_imperfections(problem.solve()))
        solution = search.run(lambda problem: second_order(problem.solve(), name))
    return Settled(solution, search.engagement, search.cables)


class _Search:
    def __init__(self, structure: Structure, name: str, loads: Loads, engagement: Engagement, cables: Cables) -> None:
        self.frame, self.name, self.parts = structure.frame, name, OneWayParts(structure, loads)
        self.engagement, self.cables = engagement, cables

    def run(self, solve: Callable[[Problem], Solution]) -> Solution:
        """Switch all wrong parts at once; once a state recurs, only the first one, which cannot cycle (Murty)."""
        frame, seen, singly = self.frame, set(), False
        for number in range(self._most_rounds()):
            old, problem = self.engagement, self._problem()
            solution = solve(problem)
            elements, nodes = self.parts.contradicted(old, solution)
            lifted = self.parts.lifted(solution)
            moved = self.cables.following(solution, 1.0)
            changing = [*elements, *self.parts.shifted_contact(old.lifted, lifted), *moved.unsettled(solution)]
            if not changing and not nodes:
                if problem.loose and solution.error > _BALANCED:
                    raise self._collapse(problem)
                return self._finish(solve, solution, moved)
            if elements or nodes:
                singly = singly or (old.slack, old.raised) in seen
                seen.add((old.slack, old.raised))
            if singly:
                elements, nodes = elements[:1], [] if elements else nodes[:1]
            self.engagement = Engagement(old.slack ^ set(elements), old.raised ^ set(nodes), lifted)
            self.cables = moved if number < _FULL_STEPS else self.cables.following(solution, 0.5)
        names = [*(frame.element_names[element] for element in changing), *(frame.node_names[node] for node in nodes)]
        raise ConvergenceError(
            f"Under '{self.name}' the state of {listing(dict.fromkeys(names))} keeps changing, so there is no result. "
            "Check that the structure can carry this load without the parts that go slack or lift off."
            + (" A long member settles on its ground sooner with its weight." if frame.lifting_ground else "")
        )

    def _most_rounds(self) -> int:
        """A weightless member peels off its ground by about a span a round, which on thousands would take hours."""
        switches = len(self.frame.one_way) + len(self.parts.supports.lifting)
        spans = span_counts(self.frame)[self.frame.lifting_ground]
        affordable = max(_MOST_SPAN_ROUNDS // int(spans.max()), 8) if len(spans) else 200
        return 10 * switches + min(200 + 3 * int(spans.sum()), affordable)

    def _problem(self) -> Problem:
        frame, engagement = self.frame, self.engagement
        problem = self.parts.problem(engagement)
        problem.cables = self.cables if frame.cables else None
        barely = self._airborne()
        if barely or engagement.slack or engagement.raised:
            problem.loose = free_motion(problem.frame, problem.supports, barely) is not None
        if problem.loose and any(engagement.contact_share(frame, member) for member in barely):
            raise self._collapse(problem)  # the contact has shrunk to an edge, over which the structure tips
        return problem

    def _airborne(self) -> list[int]:
        return [m for m in self.engagement.lifted if self.engagement.contact_share(self.frame, m) < _LAST_CONTACT]

    def _finish(self, solve: Callable[[Problem], Solution], solution: Solution, cables: Cables) -> Solution:
        self.cables = cables
        if not self.frame.cables:
            return solution
        return solve(replace(solution.problem, cables=cables, extra_breaks=cables.breaks()))

    def _collapse(self, problem: Problem) -> MechanismError:
        frame, engagement, airborne = self.frame, self.engagement, self._airborne()
        off = [frame.element_names[element] for element in (*sorted(engagement.slack), *airborne)]
        off += [frame.node_names[node] for node in sorted(engagement.raised)]
        cause = f"Under '{self.name}' there is no equilibrium once {listing(off)} went slack or lifted off."
        try:
            require_stable(problem.frame, problem.supports, airborne)
        except MechanismError as error:
            return MechanismError(f"{cause} {error}", error.motion)
        return MechanismError(cause)
