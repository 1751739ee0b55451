"""The states under whole loads, each reached by raising its load from nothing."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.layout import Layout, Setting
from femcore.analysis.large.newton import Point, corrected, unloaded
from femcore.analysis.large.path import LIMIT_POINT, Path
from femcore.analysis.large.refining import refined
from femcore.analysis.large.solution import DeformedSolution, member_states
from femcore.analysis.non_linear.contact import Contact
from femcore.analysis.non_linear.driver import PastLimitError, State, iterate
from femcore.arrays import Floats
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels.records import IMPERFECTION
from femcore.results.member import MemberState
from femcore.structure.structure import Loads, Structure

ACCURACY = 1e-8  # of the largest movement and of the largest force, anywhere along a member
_MOST_IN_A_SOLUTION = 6000  # rods of all its cases


class Settled(NamedTuple):
    """A case in its place in a solution. With `free_play` it has swayed until its bracing engaged, to a side that no
    load decides."""

    solution: DeformedSolution
    case: int
    states: Mapping[int, MemberState]
    free_play: bool


class _Reached(NamedTuple):
    case: Case
    state: Floats
    states: Mapping[int, MemberState]
    free_play: bool


class Settler:
    """Takes combinations of the `loads` in turn. Each starts on the mesh that those before it have needed.

    `count` says how many will come.
    """

    def __init__(self, structure: Structure, loads: Loads, lengths: Mapping[int, float], count: int = 1) -> None:
        self._setting = Setting(structure, loads, lengths)
        self._layout = Layout(self._setting)
        self._reached: dict[tuple[Layout, bool], list[_Reached]] = {}  # by the mesh, and by being loose
        is_perfect = not (loads.table["kind"] == IMPERFECTION).any()
        self._starts_alike = (
            count > 3 * loads.cases and is_perfect and self._setting.is_plain and not self._setting.is_loose
        )
        self._rates: dict[Layout, Floats | None] = {}

    def add(self, name: str, factors: Floats) -> None:
        case = Case(self._setting, name, factors)
        finish = _Finish(_raised(system := Deformed(case, self._layout), self._first_point(system)))
        point = iterate(finish.solve, [finish.update], 60, name, "Check the foundations, and very slender members.")
        frame, is_plain = self._setting.frame, self._setting.is_plain
        states = {} if is_plain else member_states(point) | finish.grounded()
        free_play, loose = (False, False) if is_plain else self._play(point)
        self._reached.setdefault((point.system.layout, loose), []).append(
            _Reached(case, point.state, states, free_play)
        )
        if not (frame.cables or frame.lifting_ground):  # whose cuts serve one load alone
            self._layout = point.system.layout

    def _first_point(self, system: Deformed) -> Point | None:
        """Without imperfections all paths start from one stiffness, so their first directions can be superposed."""
        layout, cases = system.layout, self._setting.loads.cases
        if not self._starts_alike or len(self._reached.get((layout, False), ())) < 2:  # the mesh may yet change
            return None
        if layout not in self._rates:
            self._rates[layout] = None
            with suppress(MechanismError):  # which the case itself then raises
                points = [unloaded(Deformed(Case(self._setting, "", unit), layout)) for unit in np.eye(cases)]
                self._rates[layout] = np.array([point.tangent for point in points if point]) if all(points) else None
        if (rates := self._rates[layout]) is None:
            return None
        rate = system.case.factors @ rates
        rate[-1] = rates[0, -1]  # the load factor's own
        return Point(system, np.zeros(layout.size), rate, 0)

    def settled(self) -> Iterator[tuple[str, Settled]]:
        for (layout, loose), reached in self._reached.items():
            step = max(_MOST_IN_A_SOLUTION // max(len(layout.rods), 1), 1)
            for start in range(0, len(reached), step):
                some = reached[start : start + step]
                solution = DeformedSolution(
                    layout, [each.case for each in some], np.array([each.state for each in some]), loose
                )
                yield from ((each.case.name, Settled(solution, row, *each[2:])) for row, each in enumerate(some))

    def _play(self, point: Point) -> tuple[bool, bool]:
        """Whether it has free play, and whether the parts that are off leave it loose.

        As in second order, first order tells the former.
        """
        setting, case = self._setting, point.system.case
        if not setting.connectors.one_way or setting.is_loose or not (off := point.system.parts_off(point.state)):
            return False, False
        if setting.is_loose_with(off) or case.sway:
            return False, setting.is_loose_with(off)
        first = State(setting.structure, case.name, setting.loads.combined(case.factors), setting.lengths, braced=True)
        with suppress(MechanismError, ConvergenceError):
            first.settle()
        return first.free_play, False


def _raised(system: Deformed, first: Point | None) -> Point:
    """To the whole load."""
    setting = system.case.setting
    if not (setting.is_plain or setting.is_loose or setting.lengths or system.case.has_load):
        state = np.append(np.zeros(system.layout.size - 1), 1.0)  # round-off alone would switch the one-way parts
        return Point(system, state, state, 0)
    for point, kind in Path(system, 1.0, first):
        if kind is not None:
            what = "snaps through or gives way" if kind == LIMIT_POINT else "buckles"
            raise PastLimitError(
                f"'{system.case.name}' lies past the first {kind}: the structure {what} at the factor "
                f"{point.factor:.6g}. Stiffen or brace it, or reduce the load; limit_load shows the path."
            )
    return point


def settle_deformed(
    structure: Structure, name: str, loads: Loads, lengths: Mapping[int, float]
) -> tuple[DeformedSolution, Mapping[int, MemberState]]:
    """Under one case."""
    settler = Settler(structure, loads, lengths)
    settler.add(name, np.ones(1))
    _, found = next(settler.settled())
    return found.solution, found.states


class _Finish:
    """Cuts the members at the edges of contact, along the curves of cables, and wherever accuracy asks for it."""

    def __init__(self, point: Point) -> None:
        self._point, self._layout, frame = point, point.system.layout, point.system.case.setting.frame
        self._contact = Contact(frame) if frame.lifting_ground else None
        self._kept, self._hung = self._layout.breaks, not frame.cables

    def solve(self) -> Point:
        if self._layout is not self._point.system.layout:
            point = corrected(*self._point.on(self._layout)[:2])
            if point is None or point.negative:
                raise ConvergenceError(
                    f"'{self._point.system.case.name}' lies so near to a limit point or bifurcation that its state "
                    "cannot be found accurately. Reduce the load; limit_load gives the factor."
                )
            self._point = point
        return self._point

    def update(self, point: Point) -> list[str]:
        setting, counts = self._layout.setting, self._layout.mesh.counts
        if self._contact and (changing := self._contact.update(DeformedSolution.at(point))):
            lifted = self._contact.lifted.items()
            edges = {member: np.append(self._kept.get(member, []), stretches) for member, stretches in lifted}
            self._layout = Layout(setting, counts, self._kept | edges)
            return changing
        if finer := refined(point, ACCURACY):
            self._layout, self._kept = finer, finer.breaks
        elif not self._hung:
            self._kept, self._hung = self._layout.breaks | DeformedSolution.at(point).cables(0).breaks(), True
            self._layout = Layout(setting, counts, self._kept)
        else:
            return []
        return ["the subdivision of the members"]

    def grounded(self) -> dict[int, MemberState]:
        contact = self._contact
        return {member: MemberState(contact=contact.touching(member)) for member in contact.lifted} if contact else {}
