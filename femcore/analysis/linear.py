"""First-order theory: one factorisation for all cases, and combinations by superposition."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from femcore.analysis import warnings
from femcore.results.envelope import Bounds, Envelope, StandingLoads
from femcore.results.result import Result
from femcore.results.results import OnDemand, Results
from femcore.results.stability import Stability
from femcore.structure.structure import Structure
from femcore.system.solution import Problem, Solution

if TYPE_CHECKING:
    from femcore.analysis.moving.trains import Train


def solve_linear(structure: Structure, notes: list[str]) -> Results:
    solution = Problem(structure.frame, structure.supports, structure.loads).solve()
    moving = (
        [name for name in (*structure.data.moving, *structure.combinations) if structure.is_moving(name)]
        if structure.paths
        else []
    )
    standing = [name for name in (*structure.cases, *structure.combinations) if name not in moving]

    trains: dict[str, Train] = {}  # shared by the envelopes, and filled as they need them

    def result(name: str) -> Result:
        share = structure.cases[name] if name in structure.cases else structure.factors(name)
        return Result(name, structure, solution, share)

    def envelope(name: str) -> Envelope:
        names = structure.envelopes.get(name, (name,))
        parts: list[Bounds] = []
        if fixed := [part for part in names if part not in moving]:
            parts.append(StandingLoads(solution, structure.factor_rows(fixed), fixed))
        if travelling := [part for part in names if part in moving]:
            from femcore.analysis.moving.bounds import MovingLoads

            parts.append(MovingLoads(structure, solution, travelling, trains))
        return Envelope(name, structure, parts)

    def stability() -> Stability:
        from femcore.analysis.modal.stability import stability_of

        return stability_of(structure)

    notes = notes + warnings.about_accuracy(solution.error) + warnings.about_rotation(_rotations(structure, solution))
    return Results(
        structure,
        OnDemand("case or combination", standing, result),
        OnDemand("envelope", [*structure.envelopes, *moving], envelope),
        notes,
        stability=stability,
    )


def _rotations(structure: Structure, solution: Solution) -> Iterator[tuple[float, str]]:
    of_case = dict(zip(structure.cases, solution.state.norms["rotation"].tolist(), strict=True))
    yield from zip(of_case.values(), of_case, strict=True)
    largest = max(map(abs, chain.from_iterable(map(dict.values, structure.combinations.values()))), default=0.0)
    if largest * sum(of_case.values()) <= warnings.LARGE_ROTATION:
        return
    spans = solution.state.elements[:, : len(solution.mesh.member_of)]
    turns = np.hstack([spans["start_move"][..., 2], spans["end_move"][..., 2]])
    for name, factors in structure.combinations.items():
        if sum(abs(factor) * of_case.get(case, 0.0) for case, factor in factors.items()) > warnings.LARGE_ROTATION:
            yield float(np.abs(structure.factors(name) @ turns).max()), name
