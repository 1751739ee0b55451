"""First-order theory: one factorisation for all cases, and combinations by superposition."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.governing import Shortlist, linear_shortlist, names_of_results, narrowed
from femcore.arrays import Ints
from femcore.kernels import records as r
from femcore.model.combination_sets import Combinations, Some
from femcore.results.envelope import Bounds, Envelope, StandingLoads
from femcore.results.picked import PickedLoads
from femcore.results.result import Result
from femcore.results.results import OnDemand, Results
from femcore.results.stability import Stability
from femcore.structure.structure import Structure
from femcore.system.solution import Problem, Solution

if TYPE_CHECKING:
    from femcore.analysis.moving.trains import Train

_NO_ENVELOPES = OnDemand("envelope", [], dict[str, Envelope]().__getitem__)


def solve_linear(structure: Structure, notes: list[str]) -> Results:
    solution = Problem(structure.frame, structure.supports, structure.loads).solve()
    listed = structure.listed_combinations
    moving = [*structure.data.moving, *filter(structure.is_moving, listed)] if structure.paths else []
    picked: dict[str, PickedLoads] = {}
    if structure.sets:
        structure, picked = _shortlisted(structure, solution)
    notes = notes + warnings.about_accuracy(solution.error)
    rotations = solution.state.norms["rotation"].tolist()
    if listed or picked or sum(rotations) > warnings.LARGE_ROTATION:
        notes += warnings.about_rotation(_rotations(structure, solution, rotations))
    results = OnDemand(
        "case or combination", names_of_results(structure, moving), partial(_result, structure, solution)
    )
    envelopes = _NO_ENVELOPES
    if structure.envelopes or moving:
        names = _names_of_envelopes(structure, moving)
        envelopes = OnDemand("envelope", names, partial(_envelope, structure, solution, picked, {}))
    return Results(structure, results, envelopes, notes, None, partial(_stability, structure))


def _shortlisted(structure: Structure, solution: Solution) -> tuple[Structure, dict[str, PickedLoads]]:
    picked = {name: PickedLoads(solution, each) for name, each in structure.sets.items()}
    choose = partial(_shortlist, structure, solution, picked)
    return narrowed(
        structure, {name: Shortlist(structure.sets[name], partial(choose, name)) for name in picked}
    ), picked


def _result(structure: Structure, solution: Solution, name: str) -> Result:
    share = structure.cases[name] if name in structure.cases else structure.factors(name)
    return Result(name, structure, solution, share)


def _envelope(
    structure: Structure, solution: Solution, picked: dict[str, PickedLoads], trains: "dict[str, Train]", name: str
) -> Envelope:
    """All envelopes share the `trains`, and fill them as they need them."""
    if name in picked and structure.sets[name].trains:
        from femcore.analysis.moving.picked import PickedMovingLoads

        return Envelope(name, structure, [PickedMovingLoads(structure, solution, structure.sets[name], trains)])
    if name in picked:
        return Envelope(name, structure, [picked[name]])
    names = structure.envelopes.get(name, (name,))
    parts: list[Bounds] = []
    if fixed := [part for part in names if not structure.is_moving(part)]:
        parts.append(StandingLoads(solution, structure.factor_rows(fixed), fixed))
    if travelling := [part for part in names if structure.is_moving(part)]:
        from femcore.analysis.moving.bounds import MovingLoads

        parts.append(MovingLoads(structure, solution, travelling, trains))
    return Envelope(name, structure, parts)


def _stability(structure: Structure) -> Stability:
    from femcore.analysis.modal.stability import stability_of

    return stability_of(structure)


def _names_of_envelopes(structure: Structure, moving: list[str]) -> Iterable[str]:
    """A numbered combination that holds a train can be looked up, but a loop does not meet it."""
    names = [*structure.envelopes, *moving]
    if not (sets := [each for each in structure.sets.values() if each.trains]):
        return names
    every = Combinations({name: {} for name in names}, sets, [])
    return Some(every, lambda name: name in names or structure.is_moving(name))


def _shortlist(structure: Structure, solution: Solution, picked: dict[str, PickedLoads], name: str) -> Ints:
    """Those that can govern, and each that the envelope names for an extreme."""
    combinations = structure.sets[name]
    at_nodes = np.hstack([solution.reactions, solution.displacements]).reshape(len(structure.cases), -1)
    named = [picked[name].peak_combinations(row) for row in range(len(r.QUANTITIES))]
    named.append(combinations.governing(np.hstack([-at_nodes, at_nodes])))
    return np.union1d(linear_shortlist(structure, solution, combinations), np.concatenate(named))


def _rotations(structure: Structure, solution: Solution, of_cases: list[float]) -> Iterator[tuple[float, str]]:
    of_case = dict(zip(structure.cases, of_cases, strict=True))
    yield from zip(of_case.values(), of_case, strict=True)
    listed = structure.listed_combinations
    largest = max(map(abs, chain.from_iterable(map(dict.values, listed.values()))), default=0.0)
    if largest * sum(of_case.values()) <= warnings.LARGE_ROTATION and not structure.sets:
        return
    spans = solution.state.elements[:, : len(solution.mesh.member_of)]
    turns = np.hstack([spans["start_move"][..., 2], spans["end_move"][..., 2]])
    for combinations in structure.sets.values():
        best, indices = combinations.best_of_blocks(np.hstack([-turns, turns]))
        yield float(best.max()), combinations[int(indices.flat[best.argmax()])]
    for name, factors in listed.items():
        if sum(abs(factor) * of_case.get(case, 0.0) for case, factor in factors.items()) > warnings.LARGE_ROTATION:
            yield float(np.abs(structure.factors(name) @ turns).max()), name
