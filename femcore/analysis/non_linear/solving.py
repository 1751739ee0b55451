"""Solves each case and combination by itself: results of a non-linear analysis are never superposed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import count, repeat
from typing import NamedTuple

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.geometry_change import MATTERS, about_second_order, hanging_members, neglected_share
from femcore.analysis.governing import every_name, names_of_results, narrowed, with_rods_for_cables
from femcore.analysis.modal.stability import stability_of
from femcore.analysis.non_linear.driver import PastLimitError, settle
from femcore.analysis.non_linear.pretension import unstressed_lengths
from femcore.analysis.non_linear.screening import screen
from femcore.analysis.non_linear.second_order_batch import Together
from femcore.errors import ConvergenceError, FemcoreError, MechanismError, ModelError, listing
from femcore.model.combination_sets import CombinationSet
from femcore.progress import counted_off
from femcore.results.envelope import Envelope, SolvedLoads
from femcore.results.member import MemberState
from femcore.results.result import Result
from femcore.results.results import OnDemand, Results
from femcore.structure.structure import Structure
from femcore.system.axial_forces import tension_rods
from femcore.system.mechanism import free_motion
from femcore.system.solution import Problem, Solution

_MOST_KEPT = 40_000  # pieces of all combinations of an envelope, whose polynomials take 64 MB


class _Solved(NamedTuple):
    solution: Solution
    case: int = 0
    states: Mapping[int, MemberState] | None = None
    free_play: bool = False


def solve_non_linear(structure: Structure, notes: list[str]) -> Results:
    _refuse_trains(structure)
    solved: dict[str, _Solved] = {}
    if structure.sets:
        structure = narrowed(structure, _shortlists(structure, solved))
    names = [*structure.cases, *structure.combinations]
    cited = [part for parts in structure.data.envelopes.values() for part in parts]
    unsolved = _solve(structure, [*names, *cited], solved)

    def result(name: str) -> Result:
        if name not in solved:  # one that cannot govern
            _solve(structure, [name], solved)
        return Result(name, structure, *solved[name][:3])

    def envelope(name: str) -> Envelope:
        groups: dict[Solution, list[str]] = {}
        for part in structure.envelopes[name]:
            groups.setdefault(solved[part].solution, []).append(part)
        keep = sum(len(group) * len(solution.mesh.pieces.table) for solution, group in groups.items()) <= _MOST_KEPT
        parts = [
            SolvedLoads(each, [solved[part].case for part in group], group, keep) for each, group in groups.items()
        ]
        return Envelope(name, structure, parts)

    return Results(
        structure,
        OnDemand("case or combination", names_of_results(structure, unsolved), result),
        OnDemand("envelope", structure.envelopes, envelope),
        notes + _notes(solved, unsolved, structure.data.analysis.order) + _about_geometry(structure, solved),
        unsolved,
        lambda: stability_of(structure),
    )


def _shortlists(structure: Structure, solved: dict[str, _Solved]) -> dict[str, Sequence[str]]:
    """For each set, its combinations that can govern. Finding them adds them to `solved`."""
    guide = with_rods_for_cables(structure)
    if free_motion(guide.frame, guide.supports) is not None:
        return {name: every_name(each) for name, each in structure.sets.items()}
    first = Problem(guide.frame, guide.supports, guide.loads).solve()
    return {name: screened(structure, first, each, solved) for name, each in structure.sets.items()}


def screened(
    structure: Structure, first: Solution, combinations: CombinationSet, solved: dict[str, _Solved]
) -> list[str]:
    guide, together = replace(structure, frame=first.problem.frame), Together(structure)
    return screen(guide, first, combinations, lambda names: solve_named(structure, names, solved, together))


def solve_named(
    structure: Structure, names: list[str], solved: dict[str, _Solved], together: Together | None = None
) -> list[tuple[Solution, int]]:
    """Each name's solution, and its case in that."""
    _solve(structure, names, solved, together)
    return [solved[name][:2] for name in names]


def _solve(
    structure: Structure, names: list[str], solved: dict[str, _Solved], together: Together | None = None
) -> dict[str, FemcoreError]:
    names = [name for name in dict.fromkeys(names) if name not in solved]
    if structure.data.analysis.order < 3:
        for solution, own in (together or Together(structure)).solve(names):
            solved.update(zip(own, map(_Solved, repeat(solution), count()), strict=False))
    return _solve_in_turn(structure, [name for name in names if name not in solved], solved)


def _solve_in_turn(structure: Structure, names: list[str], solved: dict[str, _Solved]) -> dict[str, FemcoreError]:
    """Add to `solved`, and return why the cases that have no result by themselves have none.

    Wind without the dead load may well overturn a hall, and must not stop the combinations that it is part of.
    """
    if not names:
        return {}
    lengths, settler = unstressed_lengths(structure), None
    if structure.data.analysis.order == 3:
        from femcore.analysis.large.settling import Settler

        settler = Settler(structure, structure.loads, lengths, len(names))
        factors = dict(zip(names, structure.factor_rows(names), strict=True))
    unsolved: dict[str, FemcoreError] = {}
    for name in counted_off(names, "non-linear combinations", len(names)):
        try:
            if settler:
                settler.add(name, structure.standing_factors(name, "solve") if structure.paths else factors[name])
            else:
                solved[name] = _solve_one(structure, name, lengths)
        except (MechanismError, ConvergenceError) as error:
            if name not in _only_parts(structure):
                raise
            unsolved[name] = error
    if settler:
        solved |= {name: _Solved(*found) for name, found in settler.settled()}
    return unsolved


def _solve_one(structure: Structure, name: str, lengths: Mapping[int, float]) -> _Solved:
    loads, order = structure.loads_of(name, "solve"), structure.data.analysis.order
    found = settle(structure, name, loads, order, lengths)
    if structure.frame.cables:
        found.cables.write_results(found.solution)
    return _Solved(found.solution, 0, found.member_states(), found.free_play)


def _only_parts(structure: Structure) -> set[str]:
    """The cases that act in combinations, and in no envelope by themselves."""
    listed = structure.listed_combinations
    parts = {case for factors in listed.values() for case in factors}
    if structure.sets:
        parts |= {name for name, case in structure.data.cases.items() if case.kind != "none"}
    return parts - {name for names in structure.data.envelopes.values() for name in names}


def _refuse_trains(structure: Structure) -> None:
    for name in structure.data.moving:
        cause = [
            *structure.non_linear_parts(),
            "second-order theory" if structure.data.analysis.order == 2 else "order = 3",
        ][0]
        raise ModelError(
            f"moving.{name}: a wheel train needs superposition, which {cause} rules out. Find the governing "
            "position in a linear model, and put the wheels there into a case as point loads."
        )


def _about_geometry(structure: Structure, solved: dict[str, _Solved]) -> list[str]:
    if structure.data.analysis.order != 2:
        return []
    shares = {solution: neglected_share(solution) for solution in {found.solution for found in solved.values()}}
    if not any(each.max() > MATTERS for each in shares.values()):
        return []
    return about_second_order(*max((shares[found.solution][found.case], name) for name, found in solved.items()))


def _notes(solved: dict[str, _Solved], unsolved: dict[str, FemcoreError], order: int) -> list[str]:
    solutions = {found.solution for found in solved.values()}
    slack = {solution for solution in solutions if solution.unloaded.loose}
    notes = [
        f"Case '{name}' has no result by itself, although its combinations are solved. {error}"
        if isinstance(error, PastLimitError)
        else f"Case '{name}' has no result by itself, because it needs the other loads of its combinations. "
        "That is usual for wind without the dead load; its combinations are solved."
        for name, error in unsolved.items()
    ]
    if loose := [name for name, found in solved.items() if found.solution in slack] if slack else []:
        notes.append(
            f"Under {listing(loose)} so many one-way parts are off that the structure has free play. "
            "The forces hold, but the displacements are only one of several possible."
        )
    if swayed := [name for name, found in solved.items() if found.free_play and name not in loose]:
        notes.append(
            f"Under {listing(swayed)} the structure has free play, and sways until its bracing engages. "
            "No load decides the side, so the mirror image of that sway is as likely. Pretension would remove it."
        )
    notes += warnings.about_accuracy(max((solution.error for solution in solutions), default=0.0))
    if order < 3 and any(solution.state.norms["rotation"].max() > warnings.LARGE_ROTATION for solution in solutions):
        notes += _about_rotation(solved)
    return notes


def _about_rotation(solved: dict[str, _Solved]) -> list[str]:
    """A slack rod that bends under its own weight is told apart from a frame that turns."""
    rotations, rods = [], set[str]()
    largest = cache(lambda solution: solution.state.norms["rotation"].tolist())
    for name, (solution, case, _, _) in solved.items():
        if largest(solution)[case] > warnings.LARGE_ROTATION:
            frame, member_of = solution.unloaded.frame, solution.mesh.member_of
            spans = solution.state.elements[case, : len(member_of)]
            turns = np.maximum(np.abs(spans["start_move"][:, 2]), np.abs(spans["end_move"][:, 2]))
            of_rod = np.isin(member_of, tension_rods(frame)) & hanging_members(frame)[member_of]
            rods.update(frame.element_names[rod] for rod in member_of[of_rod & (turns > warnings.LARGE_ROTATION)])
            rotations.append((turns[~of_rod].max(initial=0.0), name))
    notes = warnings.about_rotation(rotations)
    if rods:
        notes.append(
            f"The rods {listing(sorted(rods))} have an I, so when slack they bend under their own weight like beams. "
            "That sag and its stress mean nothing, and do not affect the frame. Give their section an A alone."
        )
    return notes
