"""Solves stacks of variants, and reads from each copy what the batch is asked for."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.batch.critical import least_factors
from femcore.analysis.batch.request import Findings, Request
from femcore.analysis.batch.stack import Stack
from femcore.analysis.batch.variants import Variants
from femcore.analysis.geometry_change import MATTERS, neglected_share
from femcore.analysis.non_linear.second_order_batch import MOST_SPANS, FirstOrder
from femcore.arrays import Floats, Ints, superpose
from femcore.errors import FemcoreError
from femcore.results.fields import Fields
from femcore.structure.structure import Structure
from femcore.system.condense import FORCE_ROWS
from femcore.system.mechanism import require_stable
from femcore.system.solution import Problem, Solution

_MEMBERS_AT_A_TIME = 1200
_MOST_APART = 100  # a stack's accuracy is measured against its largest force and displacement


class _Solved(NamedTuple):
    """A case or combination: `share` are its factors on the solution's cases."""

    solution: Solution
    share: Floats


def stack_size(structure: Structure) -> int:
    return max(_MEMBERS_AT_A_TIME // len(structure.frame.members), 2)


def solve_stacked(structure: Structure, variants: Variants, request: Request, wanted: Ints, found: Findings) -> None:
    """Fill `found` for those of the wanted variants that give no trouble."""
    if len(wanted) < 2:  # alone, it is as quickly solved by `solve`, which can also say what is wrong
        return
    stack = Stack(structure, variants, wanted)
    if stack.problem is None:
        return
    try:
        again = _read(structure, stack.problem, request, stack.numbers, found)
    except FemcoreError:
        again = stack.numbers
    for part in np.array_split(again, 2) if len(again) == len(stack.numbers) else [again]:
        solve_stacked(structure, variants, request, part, found)


def _read(structure: Structure, problem: Problem, request: Request, numbers: Ints, found: Findings) -> Ints:
    """Return the variants that should be tried in another stack."""
    require_stable(problem.frame, problem.supports)
    first, solved = _solve(structure, problem, request.names)
    if len(solved) < len(request.names) or any(warnings.about_accuracy(each.error) for each, _ in solved.values()):
        return numbers
    count, supported = len(numbers), problem.supports.nodes
    copy_of_span, rotations = first.mesh.member_of // len(structure.frame.members), np.zeros(count)
    for row, name in enumerate(request.stored):
        solution, share = solved[name]
        reactions = superpose(share, solution.reactions)[supported]
        for out, values in zip(found.output, (solution.displacements, solution.end_forces), strict=False):
            out[row, numbers] = superpose(share, values).reshape(count, -1)
        found.output.reactions[row, numbers] = reactions.reshape(count, -1)
        spans = superpose(share, solution.state.elements)
        np.maximum.at(rotations, copy_of_span, np.abs([spans["start_move"][:, 2], spans["end_move"][:, 2]]).max(axis=0))
    for name, (parts, rows) in request.extremes.items():
        for quantity, extremes in _extremes([solved[part] for part in parts], rows):
            found.extremes[name][quantity][numbers] = extremes.reshape(count, -1, 2)
    sound = _of_like_size(first, copy_of_span)
    for solution, _ in () if structure.is_linear else solved.values():
        sound &= neglected_share(solution, count) <= MATTERS
    if request.stability is not None:
        factors = found.critical_factors[numbers] = least_factors(
            first, structure.factor_rows(request.stability), count
        )
        sound &= ~np.isnan(factors)
    found.output.rotations[numbers[sound]], found.complete[numbers[sound]] = rotations[sound], True
    return numbers[~sound]


def _solve(structure: Structure, problem: Problem, names: Sequence[str]) -> tuple[Solution, dict[str, _Solved]]:
    """The first-order solution of the cases, and those of the names that could be solved."""
    factors = structure.factor_rows(names)
    if structure.is_linear:
        solution = problem.solve()
        return solution, {name: _Solved(solution, share) for name, share in zip(names, factors, strict=True)}
    first, solved = FirstOrder(problem, factors), {}
    for name, row in zip(names, factors, strict=True):
        if (second := in_second_order(first, row[None])) is None:
            break
        solved[name] = _Solved(second, np.ones(1))
    return first.solution, solved


def in_second_order(first: FirstOrder, factors: Floats) -> Solution | None:
    """None unless all rows settle. As in `solve`, a very taut member is left to the driver, which keeps its digits."""
    outcome = first.in_second_order(factors) if first.mesh.span_counts.max() <= MOST_SPANS else None
    return outcome.solution if outcome and outcome.settled.all() else None


def _extremes(parts: Sequence[_Solved], rows: Mapping[str, int]) -> Iterator[tuple[str, Floats]]:
    found: dict[str, list[Floats]] = {quantity: [] for quantity in rows}
    for solution, share in parts:
        polynomials = solution.forces if max(rows.values()) < FORCE_ROWS else solution.polynomials
        fields = Fields(solution.mesh, superpose(share[None], polynomials))
        for quantity, row in rows.items():
            found[quantity].append(fields.all_extremes(row)[:, :, 0])
    for quantity, each in found.items():
        yield quantity, np.column_stack([np.min(each, axis=0)[:, 0], np.max(each, axis=0)[:, 1]])


def _of_like_size(solution: Solution, copy_of_span: Ints) -> np.ndarray:
    firsts, states = np.flatnonzero(np.diff(copy_of_span, prepend=-1)), solution.state.elements
    alike = np.ones(len(firsts), bool)
    for field, lever in (("end_move", solution.mesh.frame.size), ("end_force", 1 / solution.mesh.frame.size)):
        sizes = np.abs(states[field]) + np.abs(states[field.replace("end", "start")])
        sizes = np.maximum.reduceat(sizes @ [1.0, 1.0, lever], firsts, axis=1).sum(axis=0)
        alike &= _MOST_APART * sizes >= sizes.max()
    return alike
